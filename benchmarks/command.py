"""How long the command takes, from start to exit: python benchmarks/command.py [EXPORT.csv]

The export is a tracker's, with a column Priority, for the full PDF; without one, the sample serves. Times are CPU
seconds, user and system. The commands take turns, so that a busy machine slows all alike. A first round, which does not
count, compiles the byte code, as installing does. The imports get one BLAS thread, as the command does.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

_ROUNDS = 15
_SAMPLE = Path(__file__).parents[1] / "sample_data" / "tracker-release.csv"
_SRGM = ("-m", "srgm_dash.cli")
_IMPORTS, _BRIEF = "import numpy, pandas, scipy.special", "A brief verdict on the tracker sample"


def cpu_seconds(arguments: tuple[str | Path, ...], environment: dict[str, str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 3, 4):
        sys.exit(done.stderr)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(export: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        environment = {"PYTHONPYCACHEPREFIX": folder, **os.environ, "PYTHONDONTWRITEBYTECODE": ""}
        environment["OPENBLAS_NUM_THREADS"] = "1"
        criteria, pdf = ("--criteria", _SAMPLE.with_suffix(".toml")), Path(folder, "report.pdf")
        commands: dict[str, tuple[str | Path, ...]] = {
            "srgm --version": (*_SRGM, "--version"),
            "srgm --help": (*_SRGM, "--help"),
            "srgm analyze --help": (*_SRGM, "analyze", "--help"),
            _IMPORTS: ("-c", _IMPORTS),
            _BRIEF: (*_SRGM, "analyze", _SAMPLE, *criteria, "--brief"),
            f"The short PDF on {export.name}": (*_SRGM, "analyze", export, *criteria, "--brief", "--short-report", pdf),
            f"The full PDF on {export.name}": (*_SRGM, "analyze", export, *criteria, "--report", pdf),
        }
        _, *rounds = (
            {name: cpu_seconds(each, environment) for name, each in commands.items()} for _ in range(_ROUNDS + 1)
        )
    for name in commands:
        times = [each[name] for each in rounds]
        print(f"{name:45}{statistics.median(times):6.2f} s   ({min(times):.2f} to {max(times):.2f})")
    ratio = statistics.median(each[_BRIEF] / each[_IMPORTS] for each in rounds)
    print(f"The brief verdict takes {ratio:.2f} times as long as those imports.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else _SAMPLE)
