"""Inference on a fitted model: confidence intervals, goodness of fit, and measures for choosing among models."""

from .intervals import METHODS, Intervals, intervals

__all__ = ["METHODS", "Intervals", "intervals"]
