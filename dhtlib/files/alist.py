"""MacKay's alist format: a parity-check matrix as lists of where its ones are."""

import re

import numpy as np

from ..engines.gf2 import Bits
from .rows import check_shape


def looks_like(text: str) -> bool:
    """Recognize the header, which no matrix of bits could start with."""
    head = [line.split() for line in text.split("\n") if line.strip()][:3]
    if len(head) < 3 or not all(re.fullmatch("[0-9]+", w) for line in head for w in line):
        return False
    sizes_are_bits = len(head[2]) == 2 and set("".join(head[0])) <= {"0", "1"}
    return len(head[0]) == len(head[1]) == 2 and not sizes_are_bits


def parse(text: str) -> Bits:
    """Read the matrix, checking the column lists and the row lists against each other."""
    found = []
    for number, line in enumerate(text.split("\n"), 1):
        for word in line.split():
            if not re.fullmatch("[0-9]{1,18}", word):
                raise ValueError(
                    f"line {number} holds {word!r:.30}; an alist has only whole numbers"
                )
            found.append((int(word), number))
        if len(found) >= 2:
            check_shape(found[1][0], found[0][0])
    cut_short = ValueError("the file ends before its lists do; fetch the whole alist")
    if len(found) < 4 or len(found) < 4 + found[0][0] + found[1][0]:
        raise cut_short
    n, m = found[0][0], found[1][0]
    entries = (entry for entry in found[4 + n + m :] if entry[0])  # zeros are padding
    by_column, by_row = np.zeros((n, m), np.uint8), np.zeros((m, n), np.uint8)
    for bits, (weight, _) in zip([*by_column, *by_row], found[4:], strict=False):
        for _ in range(weight):
            index, number = next(entries, (0, 0))
            if not index:
                raise cut_short
            if index > len(bits) or bits[index - 1]:
                raise ValueError(
                    f"line {number} lists {index}; expected distinct positions up to {len(bits)}"
                )
            bits[index - 1] = 1
    if extra := next(entries, None):
        raise ValueError(f"line {extra[1]} goes on after the last list; remove the rest")
    if len(clash := np.argwhere(by_row != by_column.T)):
        row, column = clash[0] + 1
        raise ValueError(
            f"the alist's two halves disagree at row {row}, column {column}; export it again"
        )
    return by_row


def render(matrix: Bits) -> str:
    """Write the matrix, padding each list with zeros."""
    halves = [[(np.flatnonzero(line) + 1).tolist() for line in m] for m in (matrix.T, matrix)]
    weights = [[len(line) for line in half] for half in halves]
    lines = [list(matrix.shape[::-1]), [max(w) for w in weights], *weights]
    for half, widest in zip(halves, lines[1], strict=True):
        lines += [line + [0] * (max(widest, 1) - len(line)) for line in half]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)
