"""Gives the data and the results their frames, figures and reprs, without their knowing how those are made.

The package `srgm_core.presenting` makes them, from the views. It is imported by name when first needed: it stands above
the statistics, and pandas and Plotly are slow to import.
"""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure  # type: ignore[import-untyped]

    from srgm_core.data.failures import FailureData


@dataclass(frozen=True)
class Provenance:
    """The data that a result is about, and what else was asked, under the names of the page's settings."""

    data: "FailureData | None" = None
    settings: Mapping[str, object] = field(default_factory=dict)


class Presentable:
    """A result that can be shown as a table. A dataclass needs `repr=False` to print as one."""

    __slots__ = ()

    def to_frame(self) -> "pd.DataFrame":
        """The figures as a table, unrounded and in the data's own unit of time.

        Returns
        -------
        pandas.DataFrame
            A new frame. Each type's description says what its rows are.

        Examples
        --------
        >>> srgm.FailureData.from_gaps([3, 30]).to_frame()["time"].tolist()
        [3.0, 33.0]
        """
        frame: pd.DataFrame = _presenting("frames").frame_of(self)
        return frame

    def __repr__(self) -> str:
        return str(_presenting("reprs").as_text(self))

    def _repr_html_(self) -> str:
        return str(_presenting("reprs").as_html(self))


class Plottable(Presentable):
    """A result that also has a chart.

    Its provenance is a slot, and not a field, so that equality, `astuple` and `vars` see the figures alone.
    """

    __slots__ = ("_provenance",)

    def plot(self, chart: str | None = None) -> "Figure":
        """Draw the chart that the dashboard shows for this result.

        Parameters
        ----------
        chart : str, optional
            Which chart, where the type's description names several. By default, the first.

        Returns
        -------
        plotly.graph_objects.Figure
            A notebook shows it. Elsewhere, call its `show` or `write_html`.

        Raises
        ------
        DataError
            If the data is too little for the chart. Most charts of a model need 5 failures.

        Examples
        --------
        >>> srgm.FailureData.from_gaps([3, 30, 113]).plot("gaps").data[0].y
        (3.0, 30.0, 113.0)
        """
        return _presenting("figures").figure_of(self, chart)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_provenance": provenance_of(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)


R = TypeVar("R", bound=Plottable)


def traced(result: R, data: "FailureData | None", settings: Mapping[str, object] | None = None) -> R:
    """Copy a result, which may be shared through the cache, and give the copy its provenance."""
    own = copy(result)
    object.__setattr__(own, "_provenance", Provenance(data, settings or {}))
    return own


def provenance_of(result: Presentable) -> Provenance:
    return getattr(result, "_provenance", Provenance())


def _presenting(module: str) -> Any:
    return import_module(f"srgm_core.presenting.{module}")
