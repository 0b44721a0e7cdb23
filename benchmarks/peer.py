"""Fitting beside pysrat on the eight families that we share: python benchmarks/peer.py WORKBOOK"""

import os

os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

import sys
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

from workbook import data_sets

import srgm_core as srgm

FAMILIES = {
    "goel-okumoto": "ExponentialNHPP",
    "gamma": "GammaNHPP",
    "pareto": "Pareto2NHPP",
    "lognormal": "LogNormalNHPP",
    "inflection-s": "TruncatedLogisticNHPP",
    "log-logistic": "LogLogisticNHPP",
    "inverse-weibull": "LogExtremeValueMaxNHPP",
    "weibull": "LogExtremeValueMinNHPP",
}


def peer_data(data: srgm.FailureData) -> object:
    from_intervals = import_module("pysrat.data.nhpp").NHPPData.from_intervals
    if data.kind == "counts":
        return from_intervals(intervals=data.gaps, counts=data.counts)
    return from_intervals(intervals=data.gaps, counts=0 * data.counts, on_boundary=data.counts)


def timed(*sides: Callable[[], list[float]]) -> list[tuple[float, list[float]]]:
    """Each side's quickest pass in CPU seconds, with its log-likelihoods.

    The sides take turns for five seconds, so that a slow spell of the machine falls on both.
    """
    passes: list[list[tuple[float, list[float]]]] = [[] for _ in sides]
    deadline = time.process_time() + 5
    while time.process_time() < deadline:
        for side, made in zip(sides, passes, strict=True):
            start, found = time.process_time(), side()
            made.append((time.process_time() - start, found))
    return list(map(min, passes))


def _ours(name: str, sets: Sequence[srgm.FailureData]) -> list[float]:
    return [srgm.fit(data, name).loglik for data in sets]


def _theirs(model: Callable[[], Any], sets: Sequence[object]) -> list[float]:
    return [float(model().fit(data).llf_) for data in sets]


def main(sets: list[srgm.FailureData]) -> None:
    warnings.simplefilter("ignore")
    theirs, models = [peer_data(data) for data in sets], import_module("pysrat.nhpp.models")
    our_total = their_total = 0.0
    print(
        f"{'family':16} {'ours, s':>8} {'pysrat, s':>10} {'ratio':>6} {'lower':>6} {'higher':>7}   of {len(sets)} sets"
    )
    for name, peer in FAMILIES.items():
        sides = partial(_ours, name, sets), partial(_theirs, getattr(models, peer), theirs)
        (ours, our_logliks), (their, their_logliks) = timed(*sides)
        leads = [a - b for a, b in zip(our_logliks, their_logliks, strict=True)]
        lower, higher = sum(lead < -1e-6 for lead in leads), sum(lead > 1e-3 for lead in leads)
        print(f"{name:16} {ours:8.3f} {their:10.3f} {their / ours:6.1f} {lower:6} {higher:7}")
        our_total, their_total = our_total + ours, their_total + their
    print(f"{'all':16} {our_total:8.3f} {their_total:10.3f} {their_total / our_total:6.1f}")


if __name__ == "__main__":
    main(list(data_sets(sys.argv[1]).values()))
