"""Opening data: from a file, pasted cells or a sample, and changing how it is read."""

from .callbacks import register
from .entry import everywhere, panel, sidebar, welcome

__all__ = ["everywhere", "panel", "register", "sidebar", "welcome"]
