"""The process of failure-mode removal, played out one activation at a time. It uses none of the formulas."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from srgm_core.common.arrays import Array, Ints, Mask
from srgm_core.data.failures import FailureData

from .mixing import MIXINGS
from .mode_type import ModeType


@dataclass(frozen=True, eq=False)
class Activations:
    """When each activation came, the index of its mode, and whether its fix worked."""

    times: Array
    modes: Ints
    fixed: Mask


def draw_modes(kind: ModeType, end: float, random: np.random.Generator) -> tuple[Array, Array]:
    """The time at which each mode enters the system, and its activation rate."""
    candidates = random.uniform(0, end, random.poisson(kind.arrival_rate * end))
    arrivals = candidates[random.random(len(candidates)) < np.exp(-math.log(2) * candidates / kind.half_life)]
    entries = np.concatenate([np.zeros(random.poisson(kind.modes)), arrivals])
    return entries, kind.rate * MIXINGS[kind.mixing].draw(random, len(entries), kind.shape)


def activate(entries: Array, rates: Array, removal: float, end: float, random: np.random.Generator) -> Activations:
    """Run each mode from its entry until a fix works or the test ends."""
    clock, live = entries.copy(), np.flatnonzero(rates > 0)
    rounds: list[tuple[Array, Ints, Mask]] = []
    while len(live) or not rounds:
        clock[live] += random.standard_exponential(len(live)) / rates[live]
        live = live[clock[live] <= end]
        fixed = random.random(len(live)) < removal
        rounds.append((clock[live], live, fixed))
        live = live[~fixed]
    return Activations(*map(np.concatenate, zip(*rounds, strict=True)))


def simulate_log(kinds: Sequence[ModeType], end: float, random: np.random.Generator) -> tuple[FailureData, list[int]]:
    """A test's log, and for each type the number of modes that never appeared in it."""
    rows, unseen = [], []
    for index, kind in enumerate(kinds):
        entries, rates = draw_modes(kind, end, random)
        run = activate(entries, rates, kind.removal, end, random)
        unseen.append(len(rates) - len(set(run.modes)))
        for time, mode, fixed in zip(run.times, run.modes, run.fixed, strict=True):
            rows.append((time, (index, mode), kind.name, "yes" if fixed else "no"))
    times, modes, types, fixes = zip(*sorted(rows), strict=True)
    names = {mode: f"M{number}" for number, mode in enumerate(dict.fromkeys(modes), 1)}
    marks = {"mode": tuple(names[mode] for mode in modes), "type": types, "fixed": fixes}
    return replace(FailureData.from_times(times, end), marks=marks), unseen
