"""Reliability growth by failure-mode removal. Gaver and Jacobs (2014), sections 2 to 4."""

from .estimation import MixingFit, ModeEstimate, ModeEstimates, failure_modes
from .mode_type import ModeType
from .phases import PhaseOutcomes, phase_outcomes
from .projection import ModeProjection, project_modes

__all__ = [
    "MixingFit",
    "ModeEstimate",
    "ModeEstimates",
    "ModeProjection",
    "ModeType",
    "PhaseOutcomes",
    "failure_modes",
    "phase_outcomes",
    "project_modes",
]
