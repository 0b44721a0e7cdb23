"""The Criteria view: the release criteria as a checklist."""

from .view import VIEW

__all__ = ["VIEW"]
