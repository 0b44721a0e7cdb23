"""The view of the fitted models."""

from .view import VIEW

__all__ = ["VIEW"]
