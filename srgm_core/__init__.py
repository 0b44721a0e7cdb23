"""Software reliability growth analysis. The names below are the public interface; submodules are internal.

Each is imported at its first use, so that the command can start without NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .analysis.verdict import assess, decide
    from .common.errors import DataError
    from .data.failures import FailureData
    from .reading import read
    from .release.demonstration_plan import plan_demonstration
    from .release.growth_plan import plan_growth
    from .release.standing import standing
    from .stats.activities.fitting import activities
    from .stats.backlog import backlog
    from .stats.change_points.detection import change_point
    from .stats.control import control_chart
    from .stats.few_failures import next_fault
    from .stats.fitting import Fit, fit
    from .stats.fleets.fleet import fleet
    from .stats.forecast import forecast
    from .stats.growth import crow_amsaa, duane
    from .stats.inference import intervals
    from .stats.inference.evaluate import evaluate
    from .stats.modes import ModeType, failure_modes, phase_outcomes, project_modes
    from .stats.trend import laplace, running_average

__all__ = [
    "DataError",
    "FailureData",
    "Fit",
    "ModeType",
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
    ".analysis.verdict": ("assess", "decide"),
    ".common.errors": ("DataError",),
    ".data.failures": ("FailureData",),
    ".reading": ("read",),
    ".release.demonstration_plan": ("plan_demonstration",),
    ".release.growth_plan": ("plan_growth",),
    ".release.standing": ("standing",),
    ".stats.activities.fitting": ("activities",),
    ".stats.backlog": ("backlog",),
    ".stats.change_points.detection": ("change_point",),
    ".stats.control": ("control_chart",),
    ".stats.few_failures": ("next_fault",),
    ".stats.fitting": ("Fit", "fit"),
    ".stats.fleets.fleet": ("fleet",),
    ".stats.forecast": ("forecast",),
    ".stats.growth": ("crow_amsaa", "duane"),
    ".stats.inference": ("intervals",),
    ".stats.inference.evaluate": ("evaluate",),
    ".stats.modes": ("ModeType", "failure_modes", "phase_outcomes", "project_modes"),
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
