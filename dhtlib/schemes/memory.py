"""The last large table that was worked out, so that `decide` need not do it for each batch.

It is kept here and not in its scheme, which is frozen, shared by threads, and pickled. Only one
is kept, since it can take a gigabyte, and it goes when its scheme does.
"""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

T = TypeVar("T")

_last: WeakKeyDictionary[Hashable, tuple[Hashable, Any]] = WeakKeyDictionary()


def remembered(owner: Hashable, key: Hashable, work: Callable[[], T]) -> T:
    """Return ``work()``, or what it gave the last time. That must not refer to its owner."""
    kept = _last.get(owner)
    if kept is None or kept[0] != key:
        kept = None  # so that the old table is freed before the new one is made
        _last.clear()
        kept = _last[owner] = key, work()
    table: T = kept[1]
    return table
