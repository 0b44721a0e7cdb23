"""One bounded cache of results for the whole process, keyed by content, so that no user's state rests in it."""

import hashlib
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np

from .presentable import Plottable

P = ParamSpec("P")
T = TypeVar("T")

# Chosen: the room for all entries, and what each is taken to need beside its measured size.
_MAX_BYTES = 96 * 1024**2
_ENTRY_BYTES = 16 * 1024
# Chosen: from this size on, a part that several entries share, such as a file or its cells, is counted only once.
_LARGE_BYTES = 256 * 1024

# Bytes, by the id of what takes them. An entry keeps its parts alive, so their ids stay theirs.
_Parts = dict[int, int]

_entries: OrderedDict[Hashable, tuple[object, int, _Parts]] = OrderedDict()
_sharers = Counter[int]()
_shared: _Parts = {}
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
        _keep(key, result)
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
        elif isinstance(part, np.ndarray):
            state.update(repr(part.tolist()).encode() if part.dtype == object else part.tobytes())
        else:
            state.update(repr(part).encode())
        state.update(b"|")

    add(value)
    return state.hexdigest()


def clear() -> None:
    global _held
    with _lock:
        for held in (_entries, _sharers, _shared):
            held.clear()
        _held = 0


def _key(argument: Any) -> Hashable:
    return cast(Hashable, getattr(argument, "digest", argument))


def _keep(key: Hashable, result: object) -> None:
    global _held
    large: _Parts = {}
    own = _ENTRY_BYTES + _size((key, result), set(), large)
    with _lock:
        if key in _entries or own + sum(large.values()) > _MAX_BYTES:
            return
        _entries[key] = (result, own, large)
        new = {part: size for part, size in large.items() if part not in _shared}
        _held += own + sum(new.values())
        _shared.update(new)
        _sharers.update(large.keys())
        while _held > _MAX_BYTES:
            _, own, large = _entries.popitem(last=False)[1]
            _held -= own
            _sharers.subtract(large.keys())
            for part in [part for part in large if not _sharers[part]]:
                _held -= _shared.pop(part)
                del _sharers[part]


def _size(value: object, seen: set[int], large: _Parts | None) -> int:
    """About how many bytes `value` keeps alive, but for its large parts, which are put in `large` instead."""
    if id(value) in seen or callable(value):
        return 0
    if isinstance(value, str | bytes):
        size = len(value) + 48
    elif isinstance(value, np.ndarray):
        size = value.nbytes + (64 * value.size if value.dtype == object else 0)
    elif isinstance(value, list):
        size = _size_of_items(value, seen, large)
    elif isinstance(value, tuple | dict):
        return _size_of_items(list(value.values()) if isinstance(value, dict) else value, seen, large)
    elif hasattr(value, "__dict__"):
        seen.add(id(value))
        # Its state includes its provenance, which holds the data and is not among its variables.
        return _size(value.__getstate__() if isinstance(value, Plottable) else vars(value), seen, large)
    else:
        return 32
    seen.add(id(value))
    if large is None or size < _LARGE_BYTES:
        return size
    large[id(value)] = size
    return 0


def _size_of_items(items: Sequence[object], seen: set[int], large: _Parts | None) -> int:
    """Size the items of a collection. Many are judged by a sample."""
    step = len(items) // 64 + 1
    return 8 * len(items) + step * sum(_size(item, seen, large if step == 1 else None) for item in items[::step])
