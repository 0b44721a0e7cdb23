"""Serving the dashboard to one person or a team. Importing this imports neither Dash nor SQLAlchemy."""

from .assembly import assemble
from .config import Config, add_arguments
from .guard import protect
from .serving import serve
from .upkeep import add_upkeep_arguments
from .users import ask_password, user_line

__all__ = [
    "Config",
    "add_arguments",
    "add_upkeep_arguments",
    "ask_password",
    "assemble",
    "protect",
    "serve",
    "user_line",
]
