"""The Duane view: growth along a power law."""

from .view import VIEW

__all__ = ["VIEW"]
