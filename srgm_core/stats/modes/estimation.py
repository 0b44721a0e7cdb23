"""What a log says about each type of failure mode, including the modes that it never shows."""

import math
from dataclasses import dataclass, field
from typing import Literal

from scipy import special

from srgm_core.common.errors import DataError
from srgm_core.common.presentable import Presentable
from srgm_core.data.checks import require_failure_data, require_failures, require_probability
from srgm_core.data.failures import FailureData

from .likelihood import LEAST_SEEN, ModeSample, Profile, expected_unseen, profile, unseen_range
from .log import ModeHistories, mode_histories
from .mixing import MIXINGS, require_mixing
from .mode_type import ModeType

# Chosen: a shape that gains less log-likelihood than this over one common rate is not there.
_NO_GAIN = 1e-4
_NEAR_TIE = 2


@dataclass(frozen=True)
class MixingFit(Presentable):
    """One mixing distribution fitted to a type's modes.

    Attributes
    ----------
    mixing : {"exponential", "gamma", "stable"}
        The distribution.
    status : {"ok", "one-rate", "unbounded", "skipped"}
        It is "one-rate" where the best shape makes every mode alike, which is the exponential case. It is "unbounded"
        where ever more unseen modes fit ever better, and "skipped" where a mode activates too often to compute with.
        The numbers that these two lack are NaN.
    rate, shape : float
        Its parameters. The rate is per unit of time.
    unseen : float
        The modes expected never to have activated.
    loglik : float
        The log-likelihood.

    Examples
    --------
    >>> types = srgm.failure_modes(srgm.read("sample_data/failure-modes.csv"))
    >>> [each.mixing for each in types[0].fits]
    ['exponential', 'gamma', 'stable']
    """

    mixing: str
    status: Literal["ok", "one-rate", "unbounded", "skipped"]
    rate: float = math.nan
    shape: float = math.nan
    unseen: float = math.nan
    loglik: float = math.nan

    @property
    def aic(self) -> float:
        """Akaike's information criterion.

        The parameters are the modes, the removal probability, the rate and any shape.
        """
        return 2 * (4 if MIXINGS[self.mixing].span else 3) - 2 * self.loglik


@dataclass(frozen=True)
class ModeEstimate(Presentable):
    """The estimates for one type of failure mode.

    Attributes
    ----------
    name : str
        The type.
    seen, removed : int
        The modes that activated, and those of them that were removed.
    activations : int
        Their failures.
    fit : MixingFit
        The mixing distribution in use.
    fits : tuple of MixingFit
        Every mixing distribution.

    Examples
    --------
    >>> types = srgm.failure_modes(srgm.read("sample_data/failure-modes.csv"))
    >>> types[0].name, types[0].seen, round(types[0].removal, 2)
    ('Logic', 54, 0.55)
    """

    name: str
    seen: int
    removed: int
    activations: int
    fit: MixingFit
    fits: tuple[MixingFit, ...] = field(repr=False)
    _profiles: tuple[Profile, ...] = field(repr=False, compare=False)

    @property
    def removal(self) -> float:
        """The probability that a fix works."""
        return self.removed / self.activations

    @property
    def unremoved(self) -> int:
        """The modes that were seen and are still there."""
        return self.seen - self.removed

    @property
    def unseen(self) -> float:
        """The modes expected never to have activated; inf where the log can't bound them."""
        return self.fit.unseen

    @property
    def mode_type(self) -> ModeType:
        """The estimates, for `project_modes` and `phase_outcomes`."""
        fit = self.fit
        if fit.status == "unbounded":
            raise DataError(f"New modes still appear too steadily in “{self.name}” for the log to bound their number.")
        mixing, shape = ("exponential", 1.0) if math.isnan(fit.shape) else (fit.mixing, fit.shape)
        return ModeType(self.seen + fit.unseen, fit.rate, self.removal, mixing=mixing, shape=shape, name=self.name)

    def unseen_range(self, level: float = 0.9) -> tuple[float, float]:
        """A profile-likelihood range for the unseen modes, under all mixing distributions or the one chosen.

        Parameters
        ----------
        level : float, default 0.9
            The chance that the range holds the true value, above 0 and below 1.

        Returns
        -------
        low, high : float
            Modes.

        Examples
        --------
        >>> types = srgm.failure_modes(srgm.read("sample_data/failure-modes.csv"))
        >>> low, high = types[0].unseen_range()
        >>> low < types[0].unseen < high
        True
        """
        require_probability(level=level)
        return unseen_range(self._profiles, self.seen, level)


class ModeEstimates(Presentable, tuple[ModeEstimate, ...]):
    """A tuple with a `ModeEstimate` for each type, from `failure_modes`. `to_frame()` has a row for each.

    Examples
    --------
    >>> types = srgm.failure_modes(srgm.read("sample_data/failure-modes.csv"))
    >>> types.to_frame()["seen"].to_dict()
    {'Logic': 54, 'Timing': 39}
    """


def failure_modes(data: FailureData, mixing: str | None = None) -> ModeEstimates:
    """Estimate the failure modes of each type in a log, with those that it never shows (Gaver and Jacobs, 2014).

    Parameters
    ----------
    data : FailureData
        Failure times whose `marks` give each failure's mode, its type and whether its fix worked.
    mixing : {"exponential", "gamma", "stable"}, optional
        How the modes' rates differ. By default, each type takes the distribution with the lowest AIC. A near tie goes
        to one that bounds the unseen modes.

    Returns
    -------
    ModeEstimates
        A tuple, with an estimate for each type.

    Examples
    --------
    >>> types = srgm.failure_modes(srgm.read("sample_data/failure-modes.csv"))
    >>> {each.name: round(each.unseen) for each in types}
    {'Logic': 10, 'Timing': 2}
    """
    require_failure_data(data)
    require_failures(data, "Failure-mode removal")
    if mixing is not None:
        require_mixing(mixing)
    return ModeEstimates(_estimate(name, modes, data.end, mixing) for name, modes in mode_histories(data).items())


def _estimate(name: str, modes: ModeHistories, end: float, mixing: str | None) -> ModeEstimate:
    sample, most = ModeSample.of(modes, end), int(modes.activations.max())
    profiles = {key: profile(sample, each) for key, each in MIXINGS.items() if most <= each.most_activations}
    if mixing and mixing not in profiles:
        raise DataError(
            f"A mode in “{name}” activates {most:,} times. The {MIXINGS[mixing].title.lower()} law can be fitted "
            f"up to {MIXINGS[mixing].most_activations}: choose another."
        )
    fits = {key: _fit(key, profiles, modes, end) for key in MIXINGS}
    chosen = mixing or min(profiles, key=lambda key: fits[key].aic + _NEAR_TIE * (fits[key].status == "unbounded"))
    plausible = (profiles[mixing],) if mixing else tuple(profiles.values())
    return ModeEstimate(name, *_counts(modes), fits[chosen], tuple(fits.values()), plausible)


def _counts(modes: ModeHistories) -> tuple[int, int, int]:
    return len(modes.names), int(modes.removed.sum()), int(modes.activations.sum())


def _fit(mixing: str, profiles: dict[str, Profile], modes: ModeHistories, end: float) -> MixingFit:
    if mixing not in profiles:
        return MixingFit(mixing, "skipped")
    shaped = profiles[mixing].loglik > profiles["exponential"].loglik + _NO_GAIN
    peak = profiles[mixing if shaped else "exponential"]
    seen, removed, activations = _counts(modes)
    fixes = sum(special.xlogy(count, count / activations) for count in (removed, activations - removed))
    loglik = float(peak.loglik + fixes + seen * (math.log(seen) - 1) - activations * math.log(end))
    if -math.expm1(-peak.hazard) < LEAST_SEEN:
        return MixingFit(mixing, "unbounded", unseen=math.inf, loglik=loglik)
    status: Literal["ok", "one-rate"] = "ok" if shaped or mixing == "exponential" else "one-rate"
    shape = peak.shape if shaped else math.nan
    return MixingFit(mixing, status, peak.rate / end, shape, expected_unseen(seen, peak.hazard), loglik)
