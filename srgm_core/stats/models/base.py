"""What every model declares, and what the fitting code asks of it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from srgm_core.common.arrays import Array

from .rows import StackedData
from .shape import Shape

Limits = tuple[type["Model"], ...]
Needs = Literal["times", "counts"] | None


class Since(NamedTuple):
    """The time since the start of testing and since the last failure, and for counts the mean length of an interval."""

    start: Array
    failure: Array
    interval: Array


@dataclass(frozen=True)
class Model(ABC):
    """A software reliability growth model.

    A model is a scale times a shape. The best scale has a closed form, so only the shape is searched for.

    All methods work on a clock that reads 1 at the end of testing, and on arrays that broadcast: `theta` holds one
    array for each of `shape`, and `n` is the number of failures fitted. Fields, if any, are the user's options.

    `parameters` gives the meaning of each value that `report` returns. `limits` are the models that this one tends to
    as its parameters run off, simplest first. `nests` names the models that it holds as a special case, each with
    whether that case lies on a boundary. `starts` is how many of the grid's best points are climbed from.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    family: ClassVar[str] = ""
    assumes: ClassVar[str]
    parameters: ClassVar[Mapping[str, str]]
    shape: ClassVar[tuple[Shape, ...]] = ()
    limits: ClassVar[Limits] = ()
    nests: ClassVar[Mapping[str, Literal["inside", "boundary"]]] = {}
    needs: ClassVar[Needs] = None
    starts: ClassVar[int] = 1
    # Whether the likelihood hardly changes when neighbouring rows of a large data set are averaged.
    can_condense: ClassVar[bool] = True

    @property
    def shapes(self) -> tuple[Shape, ...]:
        return self.shape

    @property
    def n_params(self) -> int:
        return len(self.shapes) + 1

    @abstractmethod
    def profile(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        """The log-likelihood at the best scale, less the terms of `rows.constant`; and that scale."""

    @abstractmethod
    def terms(self, rows: StackedData, *theta: Array) -> tuple[Array, Array]:
        """For a scale of 1: the log failure rate at each row's end, and the rate's integral over the row."""

    @abstractmethod
    def mean(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        """The failures expected by time t."""

    @abstractmethod
    def intensity(self, t: Array, scale: Array, n: Array, *theta: Array) -> Array:
        """The derivative of `mean`."""

    @abstractmethod
    def remaining(self, t: Array, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        """The faults left at time t, when `seen` failures have occurred."""

    def mttf(self, since: Since, seen: Array, scale: Array, n: Array, *theta: Array) -> Array:
        return 1 / self.intensity(since.start, scale, n, *theta)

    @abstractmethod
    def report(self, end: Array, scale: Array, n: Array, *theta: Array) -> tuple[Array, ...]:
        """The textbook's parameters, in the unit in which testing ends at `end`."""


def log1mexp(x: Array) -> Array:
    """log(1 - exp(-x)), accurate for small and for large x."""
    return np.asarray(-np.log1p(1 / np.expm1(x)))
