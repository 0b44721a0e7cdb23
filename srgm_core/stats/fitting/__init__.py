"""Likelihoods, the one optimiser, and the fits that come of them."""

from .result import Fit
from .single import fit

__all__ = ["Fit", "fit"]
