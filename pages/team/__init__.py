"""The team's library in the page. The server hands in the library itself, so nothing here imports a database."""

from .callbacks import team_dashboard

__all__ = ["team_dashboard"]
