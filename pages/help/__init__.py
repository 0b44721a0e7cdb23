"""The manual in docs/, served by the app itself."""

from .routes import help_address, register

__all__ = ["help_address", "register"]
