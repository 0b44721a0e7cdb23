"""Software reliability growth analysis. The names below are the public interface; submodules are internal.

Each is imported at its first use, so that the command can start without NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .analysis.verdict import CriterionVerdict, Decision, Verdict, assess, decide
    from .common.errors import DataError
    from .data.failures import FailureData
    from .reading import read
    from .release.demonstration_plan import DemonstrationPlan, plan_demonstration
    from .release.growth_plan import GrowthPlan, plan_growth
    from .release.standing import Standing, standing
    from .stats.activities.fitting import ActivityFit, activities
    from .stats.backlog.forecast import Backlog, backlog
    from .stats.change_points.detection import ChangePoint, change_point
    from .stats.control.chart import ControlChart, control_chart
    from .stats.few_failures.modified_ibm import NextFault, next_fault
    from .stats.fitting import Fit, fit
    from .stats.fleets.fleet import Fleet, fleet
    from .stats.forecast.counts import Forecast, Forecasts, forecast
    from .stats.growth.crow import CrowAmsaa, crow_amsaa
    from .stats.growth.power_law import PowerLaw, duane
    from .stats.growth.power_law_tests import FitTest
    from .stats.inference import Intervals, intervals
    from .stats.inference.evaluate import evaluate
    from .stats.modes import (
        MixingFit,
        ModeEstimate,
        ModeEstimates,
        ModeProjection,
        ModeType,
        PhaseOutcomes,
        failure_modes,
        phase_outcomes,
        project_modes,
    )
    from .stats.trend import laplace, running_average

__all__ = [
    "ActivityFit",
    "Backlog",
    "ChangePoint",
    "ControlChart",
    "CriterionVerdict",
    "CrowAmsaa",
    "DataError",
    "Decision",
    "DemonstrationPlan",
    "FailureData",
    "Fit",
    "FitTest",
    "Fleet",
    "Forecast",
    "Forecasts",
    "GrowthPlan",
    "Intervals",
    "MixingFit",
    "ModeEstimate",
    "ModeEstimates",
    "ModeProjection",
    "ModeType",
    "NextFault",
    "PhaseOutcomes",
    "PowerLaw",
    "Standing",
    "Verdict",
    "__version__",
    "activities",
    "assess",
    "backlog",
    "change_point",
    "control_chart",
    "crow_amsaa",
    "decide",
    "duane",
    "evaluate",
    "failure_modes",
    "fit",
    "fleet",
    "forecast",
    "intervals",
    "laplace",
    "next_fault",
    "phase_outcomes",
    "plan_demonstration",
    "plan_growth",
    "project_modes",
    "read",
    "running_average",
    "standing",
]

_HOMES = {
    ".analysis.verdict": ("CriterionVerdict", "Decision", "Verdict", "assess", "decide"),
    ".common.errors": ("DataError",),
    ".data.failures": ("FailureData",),
    ".reading": ("read",),
    ".release.demonstration_plan": ("DemonstrationPlan", "plan_demonstration"),
    ".release.growth_plan": ("GrowthPlan", "plan_growth"),
    ".release.standing": ("Standing", "standing"),
    ".stats.activities.fitting": ("ActivityFit", "activities"),
    ".stats.backlog.forecast": ("Backlog", "backlog"),
    ".stats.change_points.detection": ("ChangePoint", "change_point"),
    ".stats.control.chart": ("ControlChart", "control_chart"),
    ".stats.few_failures.modified_ibm": ("NextFault", "next_fault"),
    ".stats.fitting": ("Fit", "fit"),
    ".stats.fleets.fleet": ("Fleet", "fleet"),
    ".stats.forecast.counts": ("Forecast", "Forecasts", "forecast"),
    ".stats.growth.crow": ("CrowAmsaa", "crow_amsaa"),
    ".stats.growth.power_law": ("PowerLaw", "duane"),
    ".stats.growth.power_law_tests": ("FitTest",),
    ".stats.inference": ("Intervals", "intervals"),
    ".stats.inference.evaluate": ("evaluate",),
    ".stats.modes": (
        "MixingFit",
        "ModeEstimate",
        "ModeEstimates",
        "ModeProjection",
        "ModeType",
        "PhaseOutcomes",
        "failure_modes",
        "phase_outcomes",
        "project_modes",
    ),
    ".stats.trend": ("laplace", "running_average"),
}

# Hidden from type checkers, which would otherwise take any misspelt name for one of ours.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(module, __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
