"""Puts the dashboard, the library and the guard together."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .config import Config
from .guard import protect

if TYPE_CHECKING:
    from dash import Dash

    from .store import Library


def assemble(config: Config, dashboard: Callable[[Config, "Library | None"], "Dash"]) -> "Dash":
    """Put the app together with its guards and its library.

    Raises ValueError if the library can't be used. A server that is away may come back, so that only warns.
    """
    if not config.library:
        return protect(dashboard(config, None), config)
    with needing_the_extra():
        from .store import Library, add_routes
        from .store.errors import Unavailable

        library = Library(config)
    try:
        library.database.check()
    except Unavailable as error:
        if library.database.is_file:
            raise
        print(f"Warning: {error} Saving will work once it can.", file=sys.stderr)
    app = dashboard(config, library)
    add_routes(app.server, library, config)
    return protect(app, config)


@contextmanager
def needing_the_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        mend = 'In the project\'s folder, run: pip install ".[library]"'
        raise ValueError(f"The library needs the package {error.name}, which is not installed. {mend}") from None
