"""The search for the time at which an answer reaches a value."""

from collections.abc import Callable

import numpy as np

from srgm_core.common.arrays import Array

# Waits, with a row for each curve, to an answer after each.
Course = Callable[[Array], Array]

# Chosen, as are all constants here. Waits are sought between these multiples of the test's length. A longer one counts
# as never.
SHORTEST, LONGEST = 1e-14, 1e14
# Each step tries this many waits, so many times: one curve to every digit, or to eight where each try is dear, and a
# batch, which feeds intervals, to four.
_SINGLE_SEARCH, _DEAR_SEARCH, _BATCH_SEARCH = (63, 8), (3, 16), (1, 18)


def first_wait(value: Course, wanted: Array, now: Array, is_dear: bool = False) -> Array:
    """The wait after which `value` first reaches each of `wanted`, sought on a logarithmic scale."""
    tries, steps = _BATCH_SEARCH if len(now) > 1 else _DEAR_SEARCH if is_dear else _SINGLE_SEARCH
    low, span = np.broadcast_to(SHORTEST * now, wanted.shape), LONGEST / SHORTEST
    ever = value(low * span) >= wanted
    for _ in range(steps):
        span **= 1 / (tries + 1)
        waits = low[..., None] * span ** np.arange(1, tries + 1)
        met = value(waits.reshape(len(now), -1)).reshape(waits.shape) >= wanted[..., None]
        low = low * span ** np.where(met.any(axis=-1), met.argmax(axis=-1), tries)
    return np.where(ever, low * np.sqrt(span), np.inf)
