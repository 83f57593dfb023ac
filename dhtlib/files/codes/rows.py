"""From the words of rows to a matrix of bits."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engines.arrays import Bits
from .found import check_shape
from .markup import Line
from .prose import ELLIPSIS, words_of

NOT_A_ROW = "start the line with # if it is not a row"

_BIT_WORDS = {"0": 0, "1": 1, ".": 0, "false": 0, "true": 1}
_NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)(e[+-]?\d+)?", re.I)
_COMMA_NUMBER = re.compile(r"\d+(,\d+(e[+-]\d+)?)?", re.I)
_PLAIN_ROW = re.compile(r'[\s,;&"]*+[01][01\s,;&".]*+')
_ONCE_A_BIT_STRING = 1e5  # a number this large was hardly meant as an entry
_SHORTEST_NUMBERING = 4  # 0 1 2 could be a damaged row, and 0 1 2 3 could hardly be


class Row(NamedTuple):
    """The words of one row."""

    line: int
    words: Sequence[str]
    indent: int = 0  # empty cells before the first word


def is_row(text: str) -> bool:
    """Tell whether a text has bits, and nothing else but separators."""
    return bool(_PLAIN_ROW.fullmatch(text))


def _empty_cell(line: int) -> ValueError:
    """Blame a gap in a row."""
    return ValueError(f"line {line} has an empty cell; write 0 or 1 there")


def elided(line: int) -> ValueError:
    """Blame the dots that stand for entries."""
    return ValueError(
        f"line {line}: the matrix was printed with '...', so entries are missing; "
        "print or save it in full"
    )


def labelled_row(line: int, text: str) -> ValueError:
    """Blame the word that stands before a row."""
    return ValueError(f"line {line} holds {_not_a_bit(words_of(text)[0])}")


def _with_decimal_points(text: str) -> str:
    """Turn decimal commas into points, where they cannot be separators."""
    text = re.sub(r'"(\d+),(\d+)"', r"\1.\2", text.replace("'", '"'))
    if "," not in text:
        return text
    cells = text.replace(";", " ").split()
    if len(cells) > 1 and all(map(_COMMA_NUMBER.fullmatch, set(cells))):
        return text.replace(",", ".")
    return text


def _cells(text: str) -> list[str]:
    """Split at the separators that can leave a cell empty, which spaces cannot."""
    if re.search("[,;&]", text):
        return re.split("[,;&]", text)
    return text.split("\t") if "\t" in text.strip() else [text]


def of_line(line: int, text: str) -> list[Row]:
    """Take a line as one row, or as several if semicolons part groups of entries."""
    text = _with_decimal_points(text.replace("|", " "))
    groups = [words for group in text.split(";") if (words := words_of(group))]
    if len(groups) > 1 and max(map(len, groups)) > 1:
        return [Row(line, words) for words in groups]
    filled = [at for at, cell in enumerate(_cells(text)) if cell.strip(' \t\n"')]
    if not filled:
        return []
    if filled[-1] - filled[0] >= len(filled):
        raise _empty_cell(line)
    return [Row(line, [word for words in groups for word in words], indent=filled[0])]


def in_brackets(line: int, text: str) -> Row:
    """Take all of a text as one row. Within brackets, a comma always parts two entries."""
    if re.search(r"[,&]\s*+[,&]|^\s*+[,&]|&\s*+$", text):
        raise _empty_cell(line)
    return Row(line, words_of(text.replace("|", " ")))


def _counts_up(words: Sequence[str]) -> bool:
    numbers = [float(word) if _NUMBER.fullmatch(word) else None for word in words]
    return any(numbers == list(range(start, start + len(words))) for start in (0, 1))


def _without_labels(rows: list[Row], title: list[str]) -> list[Row]:
    """Drop a spreadsheet's column numbers and row numbers, where they cannot be bits."""
    top, width = rows[0], max(len(row.words) for row in rows[-2:])
    spans_the_rows = len(rows) > 1 and len(top.words) >= width - 1
    numbered = width >= _SHORTEST_NUMBERING and spans_the_rows and _counts_up(top.words)
    if numbered:
        rows = rows[1:]
        for row in rows:
            if row.indent + len(row.words) < top.indent + len(top.words):
                raise _empty_cell(row.line)
    if width == 1 or not _counts_up([row.words[0] for row in rows]):
        return rows
    named = len(title) in (width - 1, width)
    first_has_no_heading = numbered and len(top.words) < width
    passes_one = float(rows[-1].words[0]) > 1
    is_table = numbered or named or len(rows) >= _SHORTEST_NUMBERING
    if first_has_no_heading or (passes_one and is_table):
        return [row._replace(words=row.words[1:]) for row in rows]
    if named:
        raise ValueError(
            f"line {rows[0].line} may start with a bit or with a row number; "
            "remove the headings and any row numbers"
        )
    return rows


def _refuse_emptied_column(title: Line, row: Row) -> None:
    """Raise if each entry of a row has a heading above it, and one more heading has no entry."""
    headings = [cell.strip(' "') for cell in _cells(title.text)]
    if len(headings) == 1:  # words with spaces between are headings only if they are numbered
        headings = title.text.split()
        if not _counts_up([re.sub(r"^\D+", "", heading) for heading in headings]):
            return
    filled = range(row.indent, row.indent + len(row.words))
    if (
        len(filled) == 1
        or filled.stop > len(headings)
        or not all(headings[filled.start + 1 : filled.stop])
    ):
        return
    for at, heading in enumerate(headings):
        if heading and at not in filled:
            raise ValueError(
                f"the column {heading!r:.30} has a heading, on line {title.number}, and no "
                "entries; fill it in, or remove its heading"
            )


def _not_a_bit(word: str) -> str:
    return f"{word!r:.30}, which is not a bit; correct it, or {NOT_A_ROW}"


def _bit(word: str, line: int) -> int:
    if word.lower() in _BIT_WORDS:
        return _BIT_WORDS[word.lower()]
    if re.fullmatch("[01]+", word):
        fault = f"{word:.30} among other entries; write one string of bits, or separate them all"
    elif not _NUMBER.fullmatch(word):
        fault = _not_a_bit(word)
    elif float(word) in (0, 1):
        return int(float(word))
    elif float(word) > _ONCE_A_BIT_STRING:
        fault = (
            f"{word:.30}: the entries are not bits. If a spreadsheet turned bit strings "
            "into numbers, export one bit per cell"
        )
    else:
        fault = f"a {word:.30}, and only binary codes are supported; use 0 and 1, or {NOT_A_ROW}"
    raise ValueError(f"line {line} holds {fault}")


def _spelled_out(row: Row) -> Row:
    """Take a lone string of bits as that many entries."""
    if len(row.words) == 1 and re.fullmatch("[01]+", row.words[0]):
        return row._replace(words=row.words[0])
    return row


def _entries(row: Row, usual: Row) -> bytearray:
    """Read a row, which must be laid out as the `usual` one is."""
    fits = len(row.words) == len(usual.words)
    is_heading = not fits and len(row.words) > 1 and "".join(row.words).isdigit()
    # A heading of numbers is blamed for its length, and not for its numbers.
    words = [] if is_heading else dict.fromkeys(row.words)
    bit_of = {word: _bit(word, row.line) for word in words}
    if not fits:
        text = " ".join(row.words)
        quoted = f", {text!r:.32}," if is_heading and text.strip("01 ") else ""
        raise ValueError(
            f"line {row.line} has {len(row.words)} entries{quoted} where the others have "
            f"{len(usual.words)}; correct it, or {NOT_A_ROW}"
        )
    if row.indent != usual.indent:
        raise _empty_cell(row.line)
    return bytearray(map(bit_of.__getitem__, row.words))


def to_matrix(rows: list[Row], title: Line | None) -> Bits:
    """Read rows of one length. The `title` is the text just above them."""
    for row in rows:
        if any(re.search(ELLIPSIS, word) for word in set(row.words)):
            raise elided(row.line)
    top, size = rows[0], " ".join(rows[0].words)
    has_size = re.fullmatch(r"\d{1,9} \d{1,9}", size) and rows[1:] and len(rows[1].words) != 2
    if title:
        _refuse_emptied_column(title, max(rows, key=lambda row: len(row.words)))
    headings = words_of(title.text.replace("|", " ")) if title else []
    rows = [_spelled_out(row) for row in _without_labels(rows[1:] if has_size else rows, headings)]
    times = Counter(len(row.words) for row in rows)
    check_shape(len(rows), max(times))
    usual = max(rows, key=lambda row: (times[len(row.words)], len(row.words)))
    bits = np.array([_entries(row, usual) for row in rows], np.uint8)
    if has_size and sorted(map(int, top.words)) != sorted(bits.shape):
        raise ValueError(
            f"line {top.line} has 2 entries, '{size}', but is not the size of the {len(bits)} by "
            f"{bits.shape[1]} matrix below it; check that all rows are there, or {NOT_A_ROW}"
        )
    return bits
