"""Serving the dashboard to one person or a team. Importing this does not import Dash."""

from .config import Config, add_arguments
from .guard import protect
from .serving import serve
from .users import ask_password, user_line

__all__ = ["Config", "add_arguments", "ask_password", "protect", "serve", "user_line"]
