"""Rows of Pascal's triangle, in exact integers."""

from functools import lru_cache


@lru_cache(maxsize=16)  # more would save a little time, and the longest rows take 15 MB each
def binomials(n: int) -> tuple[int, ...]:
    """Return C(n, 0), ..., C(n, n)."""
    row = [1]
    for i in range(n):
        row.append(row[-1] * (n - i) // (i + 1))
    return tuple(row)
