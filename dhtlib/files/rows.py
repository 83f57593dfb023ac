"""From the text of rows to a matrix of bits."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arguments import MAX_LENGTH
from ..engines.gf2 import Bits
from .statements import breaks

MAX_ENTRIES = 1 << 24
NOT_A_ROW = "start the line with # if it is not a row"
NOT_EVALUATED = "and nothing is evaluated; save or print the final matrix"

_BIT_WORDS = {"0": 0, "1": 1, ".": 0, "false": 0, "true": 1}
_NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)(e[+-]?\d+)?", re.I)
_COMMA_NUMBER = re.compile(r"\d+(,\d+(e[+-]\d+)?)?", re.I)


class Found(NamedTuple):
    """A matrix, with what its file says of it."""

    bits: Bits
    kind: str | None = None
    size: tuple[int, int] | None = None  # the [n, k] in a heading


class Row(NamedTuple):
    """The words of one row."""

    line: int
    words: Sequence[str]
    indent: int = 0  # empty cells before the first word


def kind_of(name: str | None) -> str | None:
    """Tell what a variable's name says its matrix is."""
    name = re.sub(r"\\[a-z]+|[{}$]|_matrix$", "", name or "")
    if name in ("H", "parity-check", "parity_check"):
        return "parity-check"
    return "generator" if name in ("G", "generator") else None


def check_shape(*shape: int) -> None:
    """Refuse an oversized array, before it is allocated."""
    if math.prod(shape) > MAX_ENTRIES or (len(shape) > 1 and max(shape) > MAX_LENGTH):
        raise ValueError(
            f"an array of {' by '.join(map(str, shape))} is past the limit for files, "
            f"{MAX_ENTRIES:,} entries and {MAX_LENGTH:,} a side; keep it as a numpy array"
        )


def words_of(text: str) -> list[str]:
    """Split at every separator."""
    return re.findall(r'[^\s,;&"]+', text)


def _empty_cell(number: int) -> ValueError:
    return ValueError(f"line {number} has an empty cell; write 0 or 1 there")


def of_literal(number: int, text: str) -> list[Row]:
    """Take the inner brackets as rows or, in a lone pair, semicolons and line ends."""
    text = re.sub(r"""(["'])([01]{2,})\1""", r"[\2]", text)  # a list of bit strings
    text = text.translate(str.maketrans("({})", "[[]]"))
    whole = re.match(r"\[[^][]*+\]|\[(?P<nested>[\s,;]*+\[[^][;]*+\])++[\s,;]*+\]", text)
    if text.count("[") > text.count("]"):
        raise ValueError(f"a bracket is still open from line {number}; is the end missing?")
    if not whole or whole.end() < len(text):
        stray = text[whole.end() :].strip() if whole else ";" if ";" in text else text
        raise ValueError(
            f"line {number + breaks(whole[0] if whole else '')} has a stray {stray!r:.30}, which "
            f"could change the matrix, {NOT_EVALUATED}"
        )
    found, at = [], 0
    for row in re.finditer(r"[^][\s,;][^][]*" if whole["nested"] else r"[^][\s;][^][;\n\f]*", text):
        number, at = number + breaks(text[at : row.start()]), row.start()
        if re.search(r"[,&]\s*+[,&]|^&|&\s*$", row[0]):
            raise _empty_cell(number)
        if not whole["nested"] and row[0].rstrip()[-1] == "," and text[row.end()] == "\n":
            raise ValueError(f"line {number} continues a flat list; put each row in brackets")
        found.append(Row(number, words_of(row[0])))
    return [row for row in found if row.words]


def of_line(number: int, line: str) -> list[Row]:
    """Take a line as one row, or as several if semicolons part groups of entries."""
    line = re.sub(r'"(\d+),(\d+)"', r"\1.\2", line.replace("'", '"'))  # decimal commas
    spaced = line.replace(";", " ").split()
    if len(spaced) > 1 and all(map(_COMMA_NUMBER.fullmatch, spaced)):
        line = line.replace(",", ".")
    groups = [words_of(group) for group in line.split(";")]
    if sum(map(bool, groups)) > 1 and max(map(len, groups)) > 1:
        return [Row(number, words) for words in groups if words]
    separator = "[,;&]" if re.search("[,;&]", line) else "\t" if "\t" in line.strip() else "\n"
    filled = [at for at, cell in enumerate(re.split(separator, line)) if words_of(cell)]
    if filled and filled[-1] - filled[0] >= len(filled):
        raise _empty_cell(number)
    return [Row(number, words_of(line), filled[0])] if filled else []


def _counts_up(words: Sequence[str]) -> bool:
    numbers = [float(word) if _NUMBER.fullmatch(word) else None for word in words]
    return any(numbers == list(range(start, start + len(words))) for start in (0, 1))


def _without_labels(rows: list[Row], title: list[str]) -> list[Row]:
    """Drop a spreadsheet's column numbers and row numbers, where they cannot be bits."""
    top, width = rows[0], max(len(row.words) for row in rows[-2:])
    first = top.words
    headed = width > 3 and len(rows) > 1 and len(first) >= width - 1 and _counts_up(first)
    rows = rows[1:] if headed else rows
    for row in rows if headed else []:
        if row.indent + len(row.words) < top.indent + len(first):
            raise _empty_cell(row.line)
    if width == 1 or not _counts_up([row.words[0] for row in rows]):
        return rows
    named = len(title) in (width - 1, width)
    past_one = float(rows[-1].words[0]) > 1
    if (headed and len(first) < width) or (past_one and (headed or named or len(rows) > 3)):
        return [row._replace(words=row.words[1:]) for row in rows]
    if named:
        raise ValueError(
            f"line {rows[0].line} may start with a bit or with a row number; "
            "remove the headings and any row numbers"
        )
    return rows


def _bit(word: str, line: int) -> int:
    if word.lower() in _BIT_WORDS:
        return _BIT_WORDS[word.lower()]
    if re.fullmatch("[01]+", word):
        fault = f"{word:.30} among other entries; write one string of bits, or separate them all"
    elif not _NUMBER.fullmatch(word):
        fault = f"{word!r:.30}, which is not a bit; correct it, or {NOT_A_ROW}"
    elif float(word) in (0, 1):
        return int(float(word))
    elif float(word) > 1e5:
        fault = (
            f"{word:.30}: the entries are not bits. If a spreadsheet turned bit strings "
            "into numbers, export one bit per cell"
        )
    else:
        fault = f"a {word:.30}, and only binary codes are supported; use 0 and 1, or {NOT_A_ROW}"
    raise ValueError(f"line {line} holds {fault}")


def to_matrix(rows: list[Row], title: list[str]) -> Bits:
    """Read rows of one length. `title` holds the words just above them."""
    head, size = " ".join(rows[0].words), None
    if re.fullmatch(r"\d{1,9} \d{1,9}", head) and rows[1:] and len(rows[1].words) != 2:
        size, rows = rows[0], rows[1:]
    rows = [
        row._replace(words=row.words[0]) if re.fullmatch("[01]+", " ".join(row.words)) else row
        for row in _without_labels(rows, title)
    ]
    widths = [len(row.words) for row in rows]
    check_shape(len(rows), max(widths))
    times = np.bincount(widths)
    usual = max(rows, key=lambda row: (times[len(row.words)], len(row.words)))
    value: dict[str, int] = {}
    for row in rows:
        heading = 1 < len(row.words) != len(usual.words) and "".join(row.words).isdigit()
        if not heading:  # whose fault is its length, not its numbers
            value |= {word: _bit(word, row.line) for word in dict.fromkeys(row.words)}
        if len(row.words) != len(usual.words):
            text = " ".join(row.words)
            quoted = f", {text!r:.32}," if heading and text.strip("01 ") else ""
            raise ValueError(
                f"line {row.line} has {len(row.words)} entries{quoted} where the others have "
                f"{len(usual.words)}; correct it, or {NOT_A_ROW}"
            )
        if row.indent != usual.indent:
            raise _empty_cell(row.line)
    if size and sorted(map(int, size.words)) != sorted([len(rows), widths[0]]):
        raise ValueError(
            f"line {size.line} has 2 entries, '{head}', but is not the size of the {len(rows)} by "
            f"{widths[0]} matrix below it; check that all rows are there, or {NOT_A_ROW}"
        )
    return np.array([bytearray(map(value.__getitem__, row.words)) for row in rows], np.uint8)
