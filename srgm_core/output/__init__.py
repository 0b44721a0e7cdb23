"""Charts, tables and results as plain data, and the writers that turn them into files."""

from .chart import Axis, Band, Chart, ReferenceLine, Series
from .offer import Offer
from .result import Fact, Notice, Result, StandIn, Tone
from .style import Style
from .table import Column, Table

__all__ = [
    "Axis",
    "Band",
    "Chart",
    "Column",
    "Fact",
    "Notice",
    "Offer",
    "ReferenceLine",
    "Result",
    "Series",
    "StandIn",
    "Style",
    "Table",
    "Tone",
]
