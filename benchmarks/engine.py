"""CPU time and memory of fitting, forecasting, reading and the report: python benchmarks/engine.py"""

import os

os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import srgm_core as srgm
from srgm_core.analysis.analysis import Analysis
from srgm_core.common import cache
from srgm_core.output.writers import report_pdf, report_workbook
from srgm_core.reading import read_content
from srgm_core.stats.models import PRESETS
from srgm_core.views.registry import VIEWS
from srgm_core.views.report import report

SYS1 = srgm.read(Path(__file__).parents[1] / "sample_data" / "sys1.csv")


def synthetic(failures: int) -> srgm.FailureData:
    return srgm.FailureData.from_times(np.sort(np.random.default_rng(0).weibull(0.8, 2 * failures))[:failures])


def measure(label: str, work: Callable[[], object]) -> None:
    """The best of three uncached runs, and the peak memory of a fourth."""
    times = []
    for _ in range(3):
        cache.clear()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    cache.clear()
    tracemalloc.start()
    work()
    print(f"{label:44} {min(times):7.3f} s {tracemalloc.get_traced_memory()[1] / 1e6:7.1f} MB", flush=True)
    tracemalloc.stop()


def fit_all(data: srgm.FailureData, preset: str) -> list[srgm.Fit]:
    return [srgm.fit(data, name) for name in PRESETS[preset]]


def main() -> None:
    measure("All models on SYS1", partial(fit_all, SYS1, "all"))
    for failures in (1000, 10_000, 100_000):
        measure(f"SFRAT's five on {failures:,} failures", partial(fit_all, synthetic(failures), "sfrat"))
    large = synthetic(100_000)
    measure("All models on 100,000 failures", partial(fit_all, large, "all"))
    measure("1,000 Weibull refits on SYS1", partial(srgm.intervals, srgm.fit(SYS1, "weibull"), method="bootstrap"))
    measure("A forecast on SYS1", partial(srgm.forecast, SYS1, 20_000))
    measure("The PDF report on SYS1", lambda: report_pdf(report(Analysis(SYS1))))
    measure("The XLSX report on 10,000 failures", lambda: report_workbook(report(Analysis(synthetic(10_000)))))
    stamps = np.datetime_as_string(np.datetime64("2020-01-01") + (large.times * 1e8 + 99).astype("timedelta64[s]"))
    export = "Issue id,Status,Created\n" + "".join(f"{row},Open,{stamp}Z\n" for row, stamp in enumerate(stamps))
    measure("Reading a 100,000-row export", partial(read_content, export.encode(), {}))
    for view in VIEWS.values():
        if view.standard:
            measure(f"The view {view.name} on 100,000 failures", partial(view.build, Analysis(large)))


if __name__ == "__main__":
    main()
