"""The users file, with a name and a salted scrypt hash on each line, and the check of a password against it."""

import codecs
import getpass
import hashlib
import hmac
import os
import re
import secrets
import sys
import threading
from collections.abc import Mapping
from pathlib import Path

_NAME = r"[^\s:#][^\s:]*"
_LINE = re.compile(rf"({_NAME}):(scrypt:32768:8:1\$\w+\$[\da-f]{{128}})")
_SHORTEST_PASSWORD = 8
_PATIENCE_SECONDS = 1.0


def user_line(user: str, password: str) -> str:
    """A line for the users file. Raises ValueError for a name or a password that won't do."""
    from werkzeug.security import generate_password_hash

    if not re.fullmatch(_NAME, user):
        raise ValueError("A user's name can't be empty, start with #, or hold a space or a colon.")
    if len(password) < _SHORTEST_PASSWORD:
        raise ValueError(f"A password needs at least {_SHORTEST_PASSWORD} characters.")
    return f"{user}:{generate_password_hash(password, 'scrypt:32768:8:1')}"


def ask_password() -> str:
    """Ask twice at a terminal, or else read a line from a pipe. Raises ValueError if the two differ."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n").removeprefix("\ufeff")
    password = getpass.getpass("Password: ")
    if getpass.getpass("Again: ") != password:
        raise ValueError("The two passwords differ.")
    return password


def read_users(path: Path) -> dict[str, str]:
    """Hashes by name. A fault in the file is an error, so that it can never leave the server open to all."""
    try:
        content = path.read_bytes()
        # Windows PowerShell's > writes UTF-16.
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        lines = content.decode("utf-16" if is_wide else "utf-8-sig").splitlines()
    except OSError as error:
        is_forbidden = isinstance(error, PermissionError) and hasattr(os, "getuid")
        by = f" by user {os.getuid()}, as whom the server runs" if is_forbidden else ""
        raise ValueError(f"that file can't be read{by} ({error.strerror})") from None
    except UnicodeError:
        raise ValueError("that file is not UTF-8 or UTF-16 text") from None
    users: dict[str, str] = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line or line.startswith("#"):
            continue
        if not (match := _LINE.fullmatch(line)):
            raise ValueError(f"line {number} of that file is not one that “srgm password USER” prints")
        if match[1] in users:
            raise ValueError(f"line {number} of that file names a user for the second time")
        users[match[1]] = match[2]
    if not users:
        raise ValueError("that file lists no users: “srgm password USER” prints a line for it")
    return users


class Passwords:
    """Checks passwords.

    Every request carries its password, and scrypt is slow and large by design.

    So one hash is worked out at a time, and a right password is remembered as a digest under a key of this process.
    """

    def __init__(self, users: Mapping[str, str]) -> None:
        self._users = users
        self._key = secrets.token_bytes(32)
        self._accepted: set[tuple[str, bytes]] = set()
        self._hashing = threading.Lock()

    def accept(self, user: str, password: str) -> bool:
        """Whether a password is the user's.

        Raises TimeoutError while too many others are being checked.
        """
        from werkzeug.security import check_password_hash

        proof = (user, hmac.digest(self._key, password.encode(), hashlib.sha256))
        if proof in self._accepted:
            return True
        if not self._hashing.acquire(timeout=_PATIENCE_SECONDS):
            raise TimeoutError
        try:
            # An unknown name is checked against someone's hash too, so that the time taken doesn't give it away.
            stored = self._users.get(user) or next(iter(self._users.values()))
            if proof not in self._accepted and check_password_hash(stored, password) and user in self._users:
                self._accepted.add(proof)
            return proof in self._accepted
        finally:
            self._hashing.release()
