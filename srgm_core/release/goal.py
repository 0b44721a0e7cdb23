"""A release goal, and its chance among the forecast's paths."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from srgm_core.common.arrays import Array, Mask
from srgm_core.stats.forecast.predictive import PredictiveSample

# A goal that was turned into another unit and back is still the same goal.
ROUNDING = 1e-12
# Chosen, as are all constants here: the shares of the reach at which a wait is first sought.
_SEARCHED = np.linspace(0, 1, 25) ** 2
_HALVINGS = 8
# Each path is blurred by a small part of the paths' spread, so that the chance moves smoothly with time.
_BLUR, _BLUR_POWER, _TINY = 0.1, 0.3, 1e-300


@dataclass(frozen=True)
class Goal:
    """A release goal: the most failures to expect within `span`, or without a span the highest failure rate."""

    most: float
    span: float | None = None

    @classmethod
    def of(cls, mission: float | None = None, **targets: float | None) -> "Goal":
        given = {name: value for name, value in targets.items() if value is not None}
        if len(given) != 1:
            raise ValueError("Give one goal: reliability (with a mission), mttf, intensity or remaining.")
        ((name, value),) = given.items()
        if not 0 < value < (1 if name == "reliability" else math.inf):
            raise ValueError(f"{name} must be above 0{' and below 1' if name == 'reliability' else ''}, not {value}.")
        if name == "remaining":
            return cls(value, math.inf)
        if name != "reliability":
            return cls(1 / value if name == "mttf" else value)
        if mission is None or not 0 < mission < math.inf:
            raise ValueError("A reliability goal needs a mission that is longer than 0.")
        return cls(-math.log(value), mission)

    @property
    def rate(self) -> float | None:
        """The steady failure rate that just meets it. None meets a limit on the faults remaining."""
        return self.most if self.span is None else self.most / self.span or None

    def measure(self, paths: PredictiveSample, after: float) -> Array:
        """What must be at most `most`, on each path."""
        return paths.intensity(after) if self.span is None else paths.failures(self.span, after)

    def equivalent_rate(self, paths: PredictiveSample, confidence: float) -> float:
        """The limit on the failure rate now that is just as hard to show as this goal."""
        if self.span is None:
            return self.most
        rate, measure = (paths.quantile(each, confidence) for each in (paths.intensity(0.0), self.measure(paths, 0.0)))
        return self.most * rate / measure

    def is_met(self, paths: PredictiveSample, after: float) -> Mask:
        return self.measure(paths, after) <= self.most * (1 + ROUNDING)

    def chance(self, paths: PredictiveSample, after: float) -> float:
        """The chance that it holds after further testing. Never quite 0 or 1, as the paths are only a sample."""
        if blur := _BLUR * min(after / paths.reach, 1) ** _BLUR_POWER:
            met = ndtr((math.log(self.most) - np.log(np.maximum(self.measure(paths, after), _TINY))) / blur)
        else:
            met = self.is_met(paths, after)
        return min(max(float(paths.weight @ met), 1e-9), 1 - 1e-9)

    def waits(self, paths: PredictiveSample, chances: tuple[float, ...]) -> list[float]:
        """The further testing after which it first has each chance: infinite, if not within the paths' reach."""
        times = paths.reach * _SEARCHED
        best = np.maximum.accumulate([self.chance(paths, time) for time in times])

        def wait(chance: float) -> float:
            first = int(np.searchsorted(best, chance))
            if first in (0, len(times)):
                return math.inf if first else 0.0
            early, late = times[first - 1 : first + 1]
            for _ in range(_HALVINGS):
                middle = (early + late) / 2
                early, late = (early, middle) if self.chance(paths, middle) >= chance else (middle, late)
            return float(late)

        return [wait(chance) for chance in chances]
