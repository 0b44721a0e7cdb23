"""Software reliability growth analysis. The names below are the public interface; submodules are internal."""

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
from .version import VERSION as __version__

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
