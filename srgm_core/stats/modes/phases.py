"""A developmental test followed by an operational one: what becomes of a mode, and how many reach the field."""

import math
from dataclasses import dataclass

from srgm_core.common.presentable import Presentable
from srgm_core.data.checks import require_not_negative, require_positive

from .mode_type import ModeType, hazard


@dataclass(frozen=True, repr=False)
class PhaseOutcomes(Presentable):
    """What becomes of a mode in two tests, from `phase_outcomes`. `to_frame()` has a row for each outcome.

    Attributes
    ----------
    a, b : float
        The chances that a mode which activated in the developmental test, and stayed, survives the operational test or
        is removed in it. Both are NaN where there can be no such mode.
    c, d : float
        The same for a mode that stayed silent in the first test.
    e : float
        The chance of removal in the first test.
    modes : dict of str to float
        The modes expected to meet each outcome.

    Examples
    --------
    >>> outcomes = srgm.phase_outcomes(srgm.ModeType(40, 0.01, 0.8), developmental=100, operational=50)
    >>> round(outcomes.e, 3), round(sum(outcomes.modes.values()))
    (0.551, 40)
    """

    a: float
    b: float
    c: float
    d: float
    e: float
    modes: dict[str, float]

    @property
    def reaching_field(self) -> float:
        """The modes expected to survive both tests."""
        return self.modes["a"] + self.modes["c"]


def phase_outcomes(
    mode_type: ModeType,
    developmental: float,
    operational: float,
    *,
    developmental_stress: float = 1.0,
    operational_stress: float = 1.0,
) -> PhaseOutcomes:
    """Find what becomes of a type's modes in a developmental test and an operational one (Gaver and Jacobs, 2014).

    Only the modes present at the start count.

    Parameters
    ----------
    mode_type : ModeType
        The modes.
    developmental, operational : float
        The length of each test, in the unit of the type's rate.
    developmental_stress, operational_stress : float, default 1
        The factor by which each test multiplies every activation rate.

    Returns
    -------
    PhaseOutcomes
        With the modes `reaching_field`.

    Examples
    --------
    >>> outcomes = srgm.phase_outcomes(srgm.ModeType(40, 0.01, 0.8), developmental=100, operational=50)
    >>> round(outcomes.reaching_field, 1)
    12.0
    """
    require_not_negative(developmental=developmental, operational=operational)
    require_positive(developmental_stress=developmental_stress, operational_stress=operational_stress)
    first = developmental_stress * developmental
    # The exposures to activations that remove a mode, in each test, and to those that don't, in the first.
    removing, later = mode_type.removal * first, mode_type.removal * operational_stress * operational
    harmless = (1 - mode_type.removal) * first

    def silent(length: float, after: float = 0.0) -> float:
        return math.exp(-hazard(mode_type, length, after))

    def active(length: float, after: float = 0.0) -> float:
        return -math.expm1(-hazard(mode_type, length, after))

    seen = active(harmless, removing)
    seen_survivor = min(seen, silent(later, removing) * active(harmless, removing + later))
    a = seen_survivor / seen if seen else math.nan
    c, d, e = silent(later, first), active(later, first), active(removing)
    kept, unseen = silent(removing), silent(first)
    shares = (kept * seen_survivor, kept * (seen - seen_survivor), unseen * c, unseen * d, e)
    modes = {outcome: mode_type.modes * share for outcome, share in zip("abcde", shares, strict=True)}
    return PhaseOutcomes(a, 1 - a, c, d, e, modes)
