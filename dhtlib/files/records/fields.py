"""From lines to rows of fields."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice
from operator import itemgetter
from typing import NamedTuple

from ..spreadsheets import ERROR
from ..streams import EMPTY, LONGEST_LINE, lines_of

Row = list[str]
Numbered = list[tuple[int, Row]]  # rows that are not empty, with their lines

WHOLE = "whole"  # the splitter that leaves a line as it is
JSON = "JSON"  # whose rows come split, and are never empty or comments
DELIMITERS = ("\t", ",", ";", "|")
SPACINGS: dict[str, Callable[[str], Row]] = {
    "gaps": lambda line: list(filter(None, map(str.strip, line.split("  ")))),
    "words": str.split,
    "first word": lambda line: line.split(maxsplit=1),
    "last word": lambda line: line.rsplit(maxsplit=1),
}
_SPLITS = SPACINGS | {WHOLE: lambda line: [line]}

COMMENT = re.compile(rf"^[ \t]*(?!{ERROR})#.*", re.MULTILINE)
PREAMBLE = re.compile(rf"(?:{COMMENT.pattern}\n|[ \t]*\n)*+", re.MULTILINE)  # above the first row

_FILLER = re.compile(f"[{EMPTY}]*")
_EMPTY_VALUE = re.compile(r"""[\s,;\[]*(?:""|''|\[\])[\s,;\]]*""")
_AT_A_TIME = 256  # rows. More would keep the garbage collector busy, and fewer Python.


class Rows(NamedTuple):
    """Some rows, and the number of the line on which each starts, or of its entry in JSON."""

    numbers: Sequence[int]
    rows: list[Row]
    unit: str = "line"


def column_at(rows: list[Row], at: int) -> list[str]:
    """Return the cells of a column, from the rows that reach it."""
    return [row[at] for row in rows if at < len(row)]


def is_comment(row: Row) -> bool:
    """Tell a row that starts with #. Only csv knows where a row starts, so this comes after it."""
    return bool(row and COMMENT.match(row[0]))


def data_of(numbered: Numbered) -> list[Row]:
    """Return the rows that are no comments."""
    return [row for _, row in numbered if not is_comment(row)]


def may_have_empty(rows: list[Row]) -> bool:
    """Tell quickly whether any row could be empty or a comment. A record has a letter or digit."""
    return not (all(rows) and all(map(str.isalnum, map(itemgetter(0), rows))))


def is_empty(row: Row) -> bool:
    """Tell an empty row from one with a single empty value, which is a missing record."""
    if row == [""]:
        return False
    text = ",".join(row)
    return bool(_FILLER.fullmatch(text)) and not _EMPTY_VALUE.fullmatch(text)


def _parsed(reader: Iterator[Row], count: int) -> list[Row]:
    """Take rows from csv. Its limit on fields is global, so it is raised only meanwhile."""
    before = csv.field_size_limit(LONGEST_LINE)
    try:
        return list(islice(reader, count))
    finally:
        csv.field_size_limit(before)


def split_line(line: str, splitter: str) -> Row:
    """Split one line alone."""
    if splitter in _SPLITS:
        return _SPLITS[splitter](line) if line.strip() else []
    return _parsed(csv.reader([line.replace("\n", " ")], delimiter=splitter), 1)[0]


def _delimited(
    blocks: Iterable[str], splitter: str, count: int, done: int, strict: bool
) -> Iterator[Rows]:
    """Split with csv, which lets a quoted field run over several lines."""

    def ended_lines(block: str) -> list[str]:
        lines = lines_of(block)
        if any(map(str.isspace, lines)):  # csv would take a line of spaces for one empty value
            lines = [line if line.strip(" ") else "" for line in lines]
        return [line + "\n" for line in lines] if '"' in block else lines

    lines = chain.from_iterable(map(ended_lines, blocks))
    reader = csv.reader(lines, delimiter=splitter, strict=strict, skipinitialspace=True)
    while True:
        first = done + reader.line_num + 1
        try:
            rows = _parsed(reader, min(count, _AT_A_TIME))
        except csv.Error as error:
            raise ValueError(
                f"line {done + reader.line_num}, or one above it, has a stray quote ({error}); "
                "close it, or double it"
            ) from None
        if not rows:
            return
        numbers: Sequence[int] = range(first, done + reader.line_num + 1)
        if len(numbers) != len(rows):
            heights = (1 + "".join(row).count("\n") for row in rows[:-1])
            numbers = list(accumulate(heights, initial=first))
        yield Rows(numbers, rows)


def split(
    blocks: Iterable[str], splitter: str, count: int, *, skip: int = 0, strict: bool = True
) -> Iterator[Rows]:
    """Yield the rows of a text, after `skip` lines. No more than about `count` come at a time."""
    blocks = _after(iter(blocks), skip)
    if splitter in DELIMITERS:
        yield from _delimited(blocks, splitter, count, skip, strict)
        return
    split_up = _SPLITS[splitter]
    for block in blocks:
        lines = lines_of(block)
        for start in range(0, len(lines), _AT_A_TIME):
            some = lines[start : start + _AT_A_TIME]
            rows = [split_up(line) if line and not line.isspace() else [] for line in some]
            yield Rows(range(skip + 1, skip + 1 + len(rows)), rows)
            skip += len(rows)


def _after(blocks: Iterator[str], lines: int) -> Iterator[str]:
    for block in blocks:
        if lines:
            *skipped, block = block.split("\n", lines)
            lines -= len(skipped)
        yield block
