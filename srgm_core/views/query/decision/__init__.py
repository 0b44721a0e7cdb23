"""The Decision view: the verdict on the release goal."""

from .view import VIEW

__all__ = ["VIEW"]
