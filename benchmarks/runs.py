"""Makes the synthetic sample of test runs, and times the command on 1,000 runs of 2,000 tests.

python benchmarks/runs.py sample
python benchmarks/runs.py time [FILES_PER_RUN [zip]]
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

SAMPLE = Path(__file__).parents[1] / "sample_data" / "test-runs.zip"
SUITES = ("api", "billing", "search", "storage", "ui")
VERBS = ("create", "update", "delete", "list", "export", "import")
NOUNS = ("order", "user", "invoice", "basket", "report")
FAILURE = '<failure message="Synthetic failure">AssertionError</failure>'
RETRY = '<flakyFailure message="Synthetic timeout"/>'
START = datetime(2026, 1, 5, 2)


def _suite(name: str, started: datetime, cases: list[tuple[str, str]], seconds: float) -> str:
    body = "".join(
        f'<testcase classname="{name}" name="{test}" time="{seconds / len(cases):.3f}">{child}</testcase>\n'
        for test, child in cases
    )
    return f'<testsuite name="{name}" timestamp="{started.isoformat()}" time="{seconds:.1f}">\n{body}</testsuite>\n'


def _sample_files() -> Iterator[tuple[str, str]]:
    """120 nightly runs. Faults come ever more rarely and take a few nights to fix; one night the storage breaks."""
    rng, nights = np.random.default_rng(3), 120
    names = [f"test_{verb}_{noun}" for verb in VERBS for noun in NOUNS]
    children = np.full((nights, len(SUITES), len(names)), "", dtype=object)
    for first in rng.exponential(24, 55).astype(int):
        children[first : first + rng.geometric(0.3), rng.integers(len(SUITES)), rng.integers(len(names))] = FAILURE
    children[33, SUITES.index("storage"), :14] = FAILURE
    children[-2:, SUITES.index("billing"), names.index("test_export_invoice")] = FAILURE
    for test in (2, 11, 23):
        children[rng.random(nights) < 0.08, SUITES.index("ui"), test] = RETRY
    for night in range(nights):
        suites = (
            _suite(name, START + timedelta(days=night), list(zip(names, row, strict=True)), rng.uniform(500, 700))
            for name, row in zip(SUITES, children[night], strict=True)
        )
        yield f"nightly-{night + 1}.xml", f"<!-- Synthetic -->\n<testsuites>\n{''.join(suites)}</testsuites>\n"


def write_sample() -> None:
    with zipfile.ZipFile(SAMPLE, "w") as archive:
        for name, text in _sample_files():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 9)


def _write_runs(folder: Path, files_per_run: int) -> None:
    rng, size = np.random.default_rng(1), 2000 // files_per_run
    names = [f"test_that_the_feature_number_{number}_works" for number in range(size)]
    for run in range(1000):
        (folder / f"build-{run}").mkdir(parents=True)
        for part in range(files_per_run):
            children = np.where(rng.random(size) < 0.002 / (1 + run / 30), FAILURE, "").tolist()
            cases = list(zip(names, children, strict=True))
            text = _suite(f"com.example.shop.Part{part}Test", START + timedelta(hours=8 * run), cases, 60)
            (folder / f"build-{run}" / f"TEST-{part}.xml").write_text(text)


def time_command(files_per_run: int, is_zipped: bool) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        _write_runs(folder := Path(scratch, "runs"), files_per_run)
        megabytes = sum(each.stat().st_size for each in folder.rglob("*.xml")) / 1024**2
        path = shutil.make_archive(str(folder), "zip", folder) if is_zipped else str(folder)
        began = time.perf_counter()
        child = subprocess.Popen([sys.executable, "-m", "srgm_dash.cli", "analyze", path, "--brief", "--mttf", "5"])
        _, _, used = os.wait4(child.pid, 0)
        print(
            f"{1000 * files_per_run:,} files, {megabytes:.0f} MB of XML: {time.perf_counter() - began:.1f} s, "
            f"{used.ru_utime + used.ru_stime:.1f} s of CPU, {used.ru_maxrss / 1024:.0f} MB of memory"
        )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["sample"]:
            write_sample()
        case ["time", *more]:
            time_command(int(more[0]) if more else 1, "zip" in more)
        case _:
            sys.exit(__doc__)
