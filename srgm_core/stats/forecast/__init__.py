"""The combined forecast."""

from .counts import Forecast, forecast

__all__ = ["Forecast", "forecast"]
