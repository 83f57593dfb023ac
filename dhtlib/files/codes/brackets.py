"""A matrix that is written out in brackets, perhaps inside one of a few wrappers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import rows
from .markup import CLOSES_LATEX, OPENS_LATEX, ROW_END, Line
from .prose import ELLIPSIS, words_of
from .rows import Row

NO_PROGRAMS = "we read no programs, so keep only the matrix, or print it and read that"

_TYPE = r"(?:np\.|numpy\.)?(?:u?int|float|bool)\d*_?"
_DETAILS = rf"""(?:,(?:(?:dtype=)?["']?{_TYPE}["']?|shape=\(\d+,\d+\)))*,?"""
# What may stand before the brackets, and what must then follow them. Neither has its spaces.
_WRAPPERS = {
    "": r"(?:\*(?:Z\(2\)|1|One\(GF\(2\)\)))?",  # GAP's way into the field
    r"(?:np\.|numpy\.)?(?:array|asarray|matrix|tensor)\(": rf"{_DETAILS}\)",
    r"(?:sp\.|sympy\.)?Matrix\(|logical\(|gf\(|[Mm]atrix\(GF\(2\),": r",?\)",
    r"(?:galois\.)?(?:GF\(2\)|GF2)\(": r",?\)",
    r"GF\(": r"(?:,order=2)?\)",
    r"(?:komm\.)?BlockCode\((?P<name>generator_matrix|check_matrix)=": r",?\)",
}
_OPENING = re.compile(rf"[\[{{{OPENS_LATEX}]|(?<![^ \t])\((?=[(01])")  # but no call's bracket
_BRACKET = re.compile(f"[][(){{}}{OPENS_LATEX}{CLOSES_LATEX}]")
_OPENERS = "[({" + OPENS_LATEX
_NEXT_ROW = re.compile(r"[ \t,]*+(?=[\[{])")
_INNER = re.compile(r"[\[({]([^][(){}]*+)[\])}]")
_STRINGS = re.compile(r"""(?:[\s,;]*+(?:'[01 ]++'|"[01 ]++"))++[\s,;]*+""")
_CONTINUED = re.compile(r"\.\.\.\n")
_ENDING = ";,."  # what may follow a statement, or a formula
_WRAP_INDENT = " " * 4  # Magma's, on the later lines of a row


class Bracketed(NamedTuple):
    """The rows within one pair of brackets."""

    rows: list[Row]
    name: str = ""  # as komm's wrapper gives it
    as_row: Row | None = None  # all of its entries, if it could be one row among others


def _opening(text: str) -> tuple[int, re.Match[str], str] | None:
    """Return where a matrix opens, the wrapper before it, and the pattern of what must follow."""
    if bracket := _OPENING.search(text):
        before = "".join(text[: bracket.start()].split())
        for start, end in _WRAPPERS.items():
            if wrapper := re.fullmatch(start, before):
                return bracket.start(), wrapper, end
    return None


def opens(text: str) -> bool:
    """Tell whether a text starts with a bracket, or with a wrapper and a bracket."""
    return _opening(text) is not None


def _balanced(first: Line, rest: Iterator[Line]) -> str:
    """Take lines until every bracket has closed."""
    taken, depth, line = [], 0, first
    while True:
        taken.append(line.text)
        depth += sum(1 if mark in _OPENERS else -1 for mark in _BRACKET.findall(line.text))
        if depth <= 0:
            return "\n".join(taken)
        if (following := next(rest, None)) is None:
            raise ValueError(
                f"a bracket is still open from line {first.number}; is the end missing?"
            )
        line = following


def _closing(text: str, start: int) -> int:
    """Find the bracket that closes the one at `start`."""
    depth = 0
    for mark in _BRACKET.finditer(text, start):
        depth += 1 if mark[0] in _OPENERS else -1
        if not depth:
            return mark.start()
    return len(text)


def _stray(line: int, text: str) -> ValueError:
    return ValueError(f"line {line} has a stray {text.strip()!r:.30}; {NO_PROGRAMS}")


def _cut(line: int, body: str, row_end: str) -> list[Row]:
    """Cut a text into rows at a pattern. Lines within a row are joined."""
    found = []
    for part in re.split(f"({row_end})", body):
        if words_of(part) and not re.fullmatch(row_end, part):
            above = part[: len(part) - len(part.lstrip())].count("\n")
            found.append(rows.in_brackets(line + above, part))
        line += part.count("\n") + part.count("\r")
    return found


def _nested(line: int, body: str) -> list[Row]:
    """Read a list of rows, each in brackets of its own."""
    found = []
    parts = _INNER.split(body.replace("\r", "\n"))  # what parts the rows, and the rows, by turns
    for at, part in enumerate(parts):
        is_row, stray = at % 2 == 1, part.strip(" \t\n,;")
        if is_row and ";" in part:
            raise _stray(line, ";")
        if is_row:
            found.append(rows.in_brackets(line, part))
        elif stray:
            raise _stray(line, stray)
        elif 0 < at < len(parts) - 1 and not part.strip(" \t"):  # which MATLAB would join
            raise ValueError(f"line {line} has two rows with no comma between them; put one there")
        line += part.count("\n")
    return found


def _flat(line: int, body: str) -> Bracketed:
    """Read rows that end at a semicolon or with their line, as in MATLAB."""
    if _STRINGS.fullmatch(body):
        return Bracketed(_cut(line, body.replace("'", '"'), "[,;\n]"))
    if re.search(r"[^\s,;],[ \t]*\n\s*\S", body):
        raise ValueError(
            f"line {line} opens a flat list over several lines; put each row in its own brackets"
        )
    found = _cut(line, body, "[;\n]")
    is_wrapped = len({len(row.words) for row in found}) > 1 or f"\n{_WRAP_INDENT}" in body
    if ";" in body or not found or (len(found) > 1 and not is_wrapped):
        return Bracketed(found)
    return Bracketed(found, as_row=rows.in_brackets(line, body))


def _one(line: int, text: str, wrapper: re.Match[str]) -> Bracketed:
    """Read what stands from a bracket up to the one that closes it."""
    body = text[1:]
    if text.startswith(OPENS_LATEX):
        return Bracketed(_cut(line, body, re.escape(ROW_END)))
    if re.search(rf"\n[ \t]*+(?:{ELLIPSIS})", body):
        raise rows.elided(line)
    body = _CONTINUED.sub("\r", body)  # a line's end that ends no row
    if _BRACKET.search(body):
        return Bracketed(_nested(line, body), wrapper.groupdict().get("name", ""))
    return _flat(line, body)


def read(first: Line, rest: Iterator[Line]) -> list[Bracketed]:
    """Read the matrix that `opens` in a line, or the rows that stand side by side there."""
    opening = _opening(first.text)
    assert opening is not None
    start, wrapper, end = opening
    text, line, found = _balanced(first, rest), first.number, []
    while True:
        close = _closing(text, start)
        found.append(_one(line, text[start:close], wrapper))
        line += text.count("\n", start, close)
        if wrapper[0] or not (following := _NEXT_ROW.match(text, close + 1)):
            break
        start = following.end()
    after = text[close + 1 :]
    if not re.fullmatch(end, "".join(after.replace(ROW_END, "").split()).rstrip(_ENDING)):
        raise _stray(line, after.removesuffix(")") or after)
    is_statement = wrapper[0] or after.strip(" ,")
    return [each._replace(as_row=None) for each in found] if is_statement else found
