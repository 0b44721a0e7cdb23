"""Software reliability growth analysis. The names below are the public interface; submodules are internal."""

from .control import control_chart
from .data import FailureData
from .effort.covariates import activities
from .errors import DataError
from .evaluation import evaluate
from .few_failures import next_fault
from .fitting import Fit, fit
from .fixing import backlog
from .fleets.fleet import fleet
from .forecasting import forecast
from .growth import crow_amsaa, duane
from .modes import ModeType, failure_modes, phase_outcomes, project_modes
from .reading import read
from .regimes.change import change_point
from .release import decide, standing
from .trend import laplace, running_average
from .uncertainty import intervals
from .version import VERSION as __version__

__all__ = [
    "DataError",
    "FailureData",
    "Fit",
    "ModeType",
    "__version__",
    "activities",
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
    "project_modes",
    "read",
    "running_average",
    "standing",
]
