"""The team's library of analyses. It needs the extra `library`, so it is imported only when asked for."""

from .routes import add_routes
from .team import Library

__all__ = ["Library", "add_routes"]
