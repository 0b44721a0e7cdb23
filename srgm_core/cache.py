"""One bounded cache of results for the whole process, keyed by content, so that no user's state rests in it."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")

_MAX_BYTES = 96 * 1024**2
_ENTRY_BYTES = 16 * 1024

_entries: OrderedDict[Hashable, tuple[object, int]] = OrderedDict()
_lock = threading.Lock()
_held = 0


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Remember a pure function's results. Arguments must be hashable or have a `digest`, as `FailureData` has."""

    @wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, *map(_key, args), *((name, _key(value)) for name, value in sorted(kwargs.items())))
        with _lock:
            if key in _entries:
                _entries.move_to_end(key)
                return cast(T, _entries[key][0])
        result = function(*args, **kwargs)
        _keep(key, result, _ENTRY_BYTES + _size((key, result), set()))
        return result

    return remembering


def fingerprint(value: object) -> str:
    """A key that is equal for dataclasses, mappings and arrays of equal content."""
    state = hashlib.sha256()

    def add(part: object) -> None:
        if is_dataclass(part):
            part = {each.name: getattr(part, each.name) for each in fields(part)}
        if isinstance(part, Mapping):
            for name, each in part.items():
                add(name)
                add(each)
        else:
            state.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
        state.update(b"|")

    add(value)
    return state.hexdigest()


def clear() -> None:
    global _held
    with _lock:
        _entries.clear()
        _held = 0


def _key(argument: Any) -> Hashable:
    return cast(Hashable, getattr(argument, "digest", argument))


def _keep(key: Hashable, result: object, size: int) -> None:
    global _held
    with _lock:
        if key in _entries or size > _MAX_BYTES:
            return
        _entries[key] = (result, size)
        _held += size
        while _held > _MAX_BYTES:
            _held -= _entries.popitem(last=False)[1][1]


def _size(value: object, seen: set[int]) -> int:
    """About how many bytes `value` keeps alive. A long sequence is judged by a sample of its items."""
    if id(value) in seen or callable(value):
        return 0
    if isinstance(value, str | bytes):
        seen.add(id(value))
        return len(value) + 48
    if isinstance(value, np.ndarray):
        seen.add(id(value))
        return value.nbytes + (64 * value.size if value.dtype == object else 0)
    if hasattr(value, "__dict__"):
        seen.add(id(value))
        value = vars(value)
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, tuple | list):
        step = len(value) // 64 + 1
        return 8 * len(value) + step * sum(_size(item, seen) for item in value[::step])
    return 32
