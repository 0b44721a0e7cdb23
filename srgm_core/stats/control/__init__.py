"""The control chart of failure times."""

from .chart import control_chart

__all__ = ["control_chart"]
