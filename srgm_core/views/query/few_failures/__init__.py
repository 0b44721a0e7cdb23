"""The view for few failures."""

from .view import VIEW

__all__ = ["VIEW"]
