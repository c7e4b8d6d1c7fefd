"""A cache for functions of one word, or of one other small value.

A contest repeats the same few thousand words, so each is parsed once and its value shared. Unlike
`lru_cache`, this spends nothing on a hit, and keeps no long words, which a hostile file could use to fill
a long-lived service's memory.
"""

from collections.abc import Callable, Hashable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
_CAPACITY = 1 << 16
_LONGEST_WORD = 64


class _Memo(dict[K, T]):
    def __init__(self, function: Callable[[K], T]) -> None:
        self._function = function

    def __missing__(self, key: K) -> T:
        value = self._function(key)
        if not isinstance(key, str) or len(key) <= _LONGEST_WORD:
            if len(self) >= _CAPACITY:
                self.clear()
            self[key] = value
        return value


def memo(function: Callable[[K], T]) -> Callable[[K], T]:
    return _Memo(function).__getitem__
