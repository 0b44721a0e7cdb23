"""Removes from the Docker image's environment what the product never loads, then tries what is left.

The packages are installed without bytecode. The trial writes it for just the modules that serving and analysing load.
It needs `strip`, from binutils.
"""

import pkgutil
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib import import_module
from pathlib import Path

PACKAGES = Path(sysconfig.get_path("purelib"))
UNUSED = (
    # For those who develop or compile against the libraries.
    "**/tests",
    "**/*.js.map",
    "**/*.pyi",
    "**/*.pxd",
    "**/*.pyx",
    "**/*.c",
    "**/*.h",
    "**/*.a",
    "matplotlib/mpl-data/sample_data",
    "dash/dash-renderer/build/*.dev.js",
    "dash/deps/react-dom@*[0-9].js",
    # Scripts of components that the page doesn't have. It brings its own, smaller Plotly, and no notebook.
    "dash/dash_table/async-*.js",
    "dash/dash_table/commons.js",
    "dash/dcc/async-mathjax.js",
    "dash_ag_grid/async-enterprise.js",
    "dash_mantine_components/async-RichTextEditor.js",
    "plotly/labextension",
    "plotly/package_data/datasets",
    "plotly/package_data/widgetbundle.js",
    # Figures are plain dictionaries.
    "plotly/graph_objs/[a-z]*/",
    "plotly/graph_objs/_[a-ceg-z]*.py",
    "plotly/validators/_validators.json",
    # Compiled twins of Python modules, whose speed doesn't matter here.
    "fontTools/**/*.so",
    "sqlalchemy/**/*.so",
    # No chart is set in these fonts, or saved as AVIF.
    "matplotlib/mpl-data/fonts/afm",
    "matplotlib/mpl-data/fonts/ttf/DejaVuSansMono*",
    "matplotlib/mpl-data/fonts/ttf/DejaVuSerif*",
    "PIL/_avif*",
    "pillow.libs/libavif*",
    "scipy/cluster",
    "scipy/io",
    "scipy/odr",
    "scipy/signal",
)
WITH_DEBUG_SYMBOLS = ("typst/*.so", "kiwisolver/*.so")
LOADED_LATER = ("psycopg", "scipy.optimize", "sqlalchemy.dialects.postgresql", "waitress")
SELDOM_LOADED = ("scipy.interpolate", "scipy.stats")


def remove_unused() -> None:
    for pattern in UNUSED:
        for path in list(PACKAGES.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    libraries = [path for pattern in WITH_DEBUG_SYMBOLS for path in PACKAGES.glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)


def try_what_is_left(folder: Path) -> None:
    from srgm_core.reading.cells.languages import languages
    from srgm_dash.app import create_app
    from srgm_dash.server import Config

    assert all(language.months for language in languages())
    client = create_app(Config(library=str(folder / "team.db"))).server.test_client()
    assert {client.get(path).status_code for path in ("/", "/_dash-layout", "/api/analyses")} == {200}
    for name in LOADED_LATER:
        import_module(name)
    analyze = [sys.executable, "-m", "srgm_dash.cli", "analyze", PACKAGES / "srgm_dash" / "sample_data" / "sys1.csv"]
    for report in ("report.pdf", "report.xlsx"):
        subprocess.run([*analyze, "--report", folder / report], check=True, stdout=subprocess.DEVNULL)

    sys.dont_write_bytecode = True
    for name in SELDOM_LOADED:
        import_module(name)
    for package in ("srgm_core", "srgm_dash"):
        for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
            if not module.name.endswith(".migrations.env"):
                import_module(module.name)


if __name__ == "__main__":
    remove_unused()
    with tempfile.TemporaryDirectory() as scratch:
        try_what_is_left(Path(scratch))
