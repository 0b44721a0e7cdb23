import gc
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from hypothesis_internals import ignore_constants_of_imported_modules

from srgm_core.data.failures import FailureData

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
ignore_constants_of_imported_modules()

SAMPLES = Path(__file__).parents[1] / "sample_data"


def pytest_collection_finish():
    """Spare the garbage collector from searching the libraries and the collected tests again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def sample():
    """Load a published sample by name, without the project's reader."""

    def load(name):
        path = SAMPLES / f"{name}.csv"
        column = path.read_text().splitlines()[0].split(",")[1]
        first, second = np.loadtxt(path, delimiter=",", skiprows=1).T
        if column in ("FC", "CFC"):
            return FailureData.from_counts(first, second if column == "FC" else np.diff(second, prepend=0))
        return FailureData.from_gaps(second) if column == "IF" else FailureData.from_times(second)

    return load
