"""Credentials from the environment, as the headers that carry them."""

import base64
import os
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Credentials:
    """What signs a request in. `advice` says where they come from, for when the service wants others."""

    advice: str
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    secrets: tuple[str, ...] = field(default=(), repr=False)


def token(*variables: str) -> str:
    """The value of the first of these environment variables that has one."""
    for name in variables:
        if value := os.environ.get(name, "").strip():
            if not (value.isascii() and value.isprintable()):
                raise ValueError(f"{name} holds a character that no token has. Copy it again.")
            return value
    return ""


def bearer(secret: str, advice: str) -> Credentials:
    return Credentials(advice, {"Authorization": f"Bearer {secret}"}, (secret,)) if secret else Credentials(advice)


def basic(user: str, secret: str, advice: str) -> Credentials:
    pair = base64.b64encode(f"{user}:{secret}".encode()).decode()
    return Credentials(advice, {"Authorization": f"Basic {pair}"}, (pair, secret))
