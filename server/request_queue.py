"""Lets requests compute one at a time, without letting a slow one hold up the rest.

NumPy hands Python's interpreter lock over at every small step. Threads that compute together spend most of their time
passing it around, and all finish later than if they had queued.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class RequestQueue:
    def __init__(self, longest_seconds: float = 0.3) -> None:
        self._longest = longest_seconds
        self._changed = threading.Condition()
        self._waiting: deque[object] = deque()
        self._holder: object = None
        self._expires = 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        """Wait, in the order of arrival, until the turn before ends or has lasted too long."""
        mine = object()
        with self._changed:
            self._waiting.append(mine)
            self._changed.wait_for(lambda: self._waiting[0] is mine)
            self._changed.wait_for(lambda: not self._holder, self._expires - time.monotonic())
            self._holder, self._expires = self._waiting.popleft(), time.monotonic() + self._longest
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                if self._holder is mine:
                    self._holder = None
                    self._changed.notify_all()
