import subprocess
import sys

import pytest

import srgm_core as srgm


def imported_by(code):
    script = f"{code}; import sys; print(*sys.modules)"
    return set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    )


def test_the_package_alone_imports_nothing_heavy():
    assert not imported_by("import srgm_core.version") & {"numpy", "pandas", "scipy", "plotly", "dash"}


def test_every_public_name_is_there_and_no_other():
    assert all(hasattr(srgm, name) and name in dir(srgm) for name in srgm.__all__)
    with pytest.raises(AttributeError, match="no attribute 'fitt'"):
        srgm.fitt  # noqa: B018


def test_the_statistics_need_neither_pandas_nor_plotly():
    assert not imported_by("from srgm_core import *") & {"pandas", "plotly", "dash", "srgm_core.views"}
