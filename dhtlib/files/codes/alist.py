"""MacKay's alist format: a matrix as lists of where its ones are.

It holds the number of columns and of rows, their greatest weights, each one's weight,
each column's list, and each row's list. Zeros may pad the lists.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...engines.arrays import Bits
from .found import check_shape
from .markup import Line

_HEADER = 4  # numbers before the weights
_CUT_SHORT = "the file ends before its lists do; fetch the whole alist"


class _Number(NamedTuple):
    value: int
    line: int


def looks_like(lines: list[Line]) -> bool:
    """Recognize the header, which no matrix of bits could start with."""
    head = list(islice(filter(None, (line.text.split() for line in lines)), 3))
    if len(head) < 3 or not all(re.fullmatch("[0-9]+", word) for line in head for word in line):
        return False
    could_be_rows = len(head[2]) == 2 and set("".join(head[0])) <= {"0", "1"}
    return len(head[0]) == len(head[1]) == 2 and not could_be_rows


def _numbers(lines: list[Line]) -> list[_Number]:
    found: list[_Number] = []
    for line in lines:
        words = line.text.split()
        for word in words:
            if not re.fullmatch("[0-9]{1,18}", word):
                raise ValueError(
                    f"line {line.number} holds {word!r:.30}; an alist has only whole numbers"
                )
        found += [_Number(int(word), line.number) for word in words]
    return found


def _refuse_other_field(lines: list[Line]) -> None:
    """An alist over a larger field gives its size third, on a line above the two weights."""
    head = list(islice(filter(None, (line.text.split() for line in lines)), 2))
    if [len(words) for words in head] == [3, 2] and head[0][2] != "2":
        raise ValueError(f"the alist is over GF({head[0][2]}); only binary codes are supported")


def _fill(bits: Bits, weight: int, positions: Iterator[_Number]) -> None:
    """Set the ones of a column or a row."""
    for _ in range(weight):
        position = next(positions, None)
        if position is None:
            raise ValueError(_CUT_SHORT)
        if position.value > len(bits) or bits[position.value - 1]:
            raise ValueError(
                f"line {position.line} lists {position.value}; "
                f"expected distinct positions up to {len(bits)}"
            )
        bits[position.value - 1] = 1


def parse(lines: list[Line]) -> Bits:
    """Read the matrix, checking the column lists and the row lists against each other."""
    numbers = _numbers(lines)
    _refuse_other_field(lines)
    if len(numbers) < _HEADER:
        raise ValueError(_CUT_SHORT)
    width, height = numbers[0].value, numbers[1].value
    check_shape(height, width)
    lists_start = _HEADER + width + height
    if len(numbers) < lists_start:
        raise ValueError(_CUT_SHORT)
    positions = (number for number in numbers[lists_start:] if number.value)
    by_column, by_row = np.zeros((width, height), np.uint8), np.zeros((height, width), np.uint8)
    for bits, weight in zip([*by_column, *by_row], numbers[_HEADER:lists_start], strict=True):
        _fill(bits, weight.value, positions)
    if extra := next(positions, None):
        raise ValueError(f"line {extra.line} goes on after the last list; remove the rest")
    if len(clashes := np.argwhere(by_row != by_column.T)):
        row, column = clashes[0] + 1
        raise ValueError(
            f"the alist's two halves disagree at row {row}, column {column}; export it again"
        )
    return by_row


def render(matrix: Bits) -> str:
    """Write the matrix, padding each list with zeros."""
    columns = [(np.flatnonzero(column) + 1).tolist() for column in matrix.T]
    rows = [(np.flatnonzero(row) + 1).tolist() for row in matrix]
    column_weights, row_weights = list(map(len, columns)), list(map(len, rows))
    lines = [
        [len(columns), len(rows)],
        [max(column_weights), max(row_weights)],
        column_weights,
        row_weights,
    ]
    for lists, weights in [(columns, column_weights), (rows, row_weights)]:
        longest = max(1, *weights)
        lines += [positions + [0] * (longest - len(positions)) for positions in lists]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)
