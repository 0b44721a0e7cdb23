"""The Activities view: what each kind of test effort finds."""

from .view import VIEW

__all__ = ["VIEW"]
