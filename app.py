"""The Dash app. `python app.py` serves it, and takes the flags of `srgm serve`."""

from argparse import ArgumentParser
from typing import TYPE_CHECKING

from dash import Dash

if TYPE_CHECKING or not __package__:
    import server
    from pages.team import team_dashboard
else:
    from . import server
    from .pages.team import team_dashboard


def create_app(config: server.Config | None = None) -> Dash:
    """The dashboard. Its `server` is a WSGI application."""
    return server.assemble(config or server.Config(), team_dashboard)


if __name__ == "__main__":
    parser = ArgumentParser(description="Serve the dashboard.", allow_abbrev=False)
    server.add_arguments(parser)
    try:
        chosen = server.Config.from_arguments(parser.parse_args())
        server.serve(create_app(chosen), chosen)
    except (ValueError, OSError) as error:
        parser.exit(2, f"srgm: {error}\n")
