"""From text to numbered lines, without comments, prompts, and the spellings of LaTeX and GAP."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..spreadsheets import ERROR

ROW_END = "\\\\"  # in LaTeX, where the end of a line ends no row
OPENS_LATEX, CLOSES_LATEX = "⟦", "⟧"  # stand for the two ends of a matrix's environment

_COMMENT = re.compile(
    rf"""(?P<operator> \) \s*+ (?:%|//) | \] \s*+ (?:%|//) \s*+ \d+\b )  # as in array(...) % 2
       | (?P<block> (?<!\S) /\* )
       | (?!{ERROR}) \# | % | (?<!:) //""",
    re.VERBOSE,
)
_PROMPT = re.compile(r"\s*+(?:>{1,3}|(?:gap|julia|octave:\d+)>|sage:|In ?\[\d*\]:=?|\.\.\.+:)")
_OUTPUT = re.compile(r"^\s*+Out ?\[\d+\](?://\w+)?[:=]")
_WRAPPED_BY_GAP = re.compile(r"[\s01.,\[\]Z(2)^*]++\\")

_Z_OF_2 = r"Z\s*\(\s*2\s*\)"
_ENVIRONMENT = r"\{(?:[bBpv]?matrix|smallmatrix|array|tabular)\}"
_COLUMN_TYPES = r"(?:\{(?:[^{}\n]|\{[^{}\n]*\})*+\})?"  # as in {ccc|ccc} or {*{7}{c}}
_LAYOUT = r"""
    \\(?:left|right) [()\[\].|] \.?
    | \\(?:begin|end) \{ (?:equation|align|aligned|displaymath|center|table|document) \*? \}
    | \\label \{ [^{}\n]* \}
    | \\(?:hline|toprule|midrule|bottomrule|centering|nonumber)\b
    | (?: (?<!\\) \\[\[\]()] | \$ ) \.?  | [⎡⎢⎣⎤⎥⎦]
"""
_RESPELT = {
    rf"0\s*\*\s*{_Z_OF_2}": "0",
    rf"{_Z_OF_2}\s*\^\s*0": "1",
    rf"\\begin\{{(?:array|tabular)\}}{_COLUMN_TYPES}|\\begin{_ENVIRONMENT}": OPENS_LATEX,
    rf"\\end{_ENVIRONMENT}": CLOSES_LATEX,
    r"(?<=\\\\)\[[-\d.]+\w\w\]": "",  # extra space below a row
    r"&(?= *=)": "",
    f"(?x){_LAYOUT}": " ",
}


class Line(NamedTuple):
    """A line's number, what is left of its text, and whether it was typed at a prompt."""

    number: int
    text: str
    is_typed: bool = False


def _without_matlab_blocks(lines: list[str]) -> list[str]:
    """Blank the lines from %{ to %}. One that never closes becomes text, and hides nothing."""
    kept, opened = [], []
    for at, line in enumerate(lines):
        kept.append(line)
        if line.strip() == "%{":
            opened.append(at)
            kept[at] = "(a comment that never closes)"
        elif line.strip() == "%}" and opened:
            start = opened.pop()
            kept[start:] = [""] * (at + 1 - start)
    return kept


def _without_comments(lines: list[str]) -> Iterator[str]:
    """Drop each comment. A /* that never closes stays as text."""
    closes = ((at, line.rfind("*/")) for at, line in enumerate(lines) if "*/" in line)
    last_close = max(closes, default=(-1, 0))
    is_open = False
    for at, line in enumerate(lines):
        kept, start = [], 0
        while start < len(line):
            if is_open:
                close = line.find("*/", start)
                start, is_open = (len(line), True) if close < 0 else (close + 2, False)
            elif not (mark := _COMMENT.search(line, start)):
                kept.append(line[start:])
                break
            elif mark["operator"] or (mark["block"] and (at, mark.end()) > last_close):
                kept.append(line[start : mark.end()])
                start = mark.end()
            else:
                kept.append(line[start : mark.start()] + " ")
                start, is_open = (mark.end(), True) if mark["block"] else (len(line), False)
        yield "".join(kept)


def _with_line_ends(new: str, old: re.Match[str]) -> str:
    return new + "\n" * old[0].count("\n")


def _respelt(text: str) -> str:
    """Apply `_RESPELT`, and keep each line's number, though GAP may wrap within an entry."""
    for pattern, new in _RESPELT.items():
        text = re.sub(pattern, partial(_with_line_ends, new), text)
    return text


def _unwrapped(lines: list[str]) -> list[str]:
    """Join the lines that GAP broke with a backslash. Each leaves an empty line after it."""
    joined: list[str] = []
    parts: list[str] = []
    for line in lines:
        if _WRAPPED_BY_GAP.fullmatch(line):
            parts.append(line[:-1])
        else:
            joined += ["".join([*parts, line])] + [""] * len(parts)
            parts = []
    return joined + parts


def lines_of(lines: list[str]) -> list[Line]:
    """Keep of each line what could bear on a matrix."""
    is_python = any(line.startswith(">>>") for line in lines)
    lines = [_OUTPUT.sub("", line) for line in _without_matlab_blocks(lines)]
    text = _respelt("\n".join(_unwrapped(list(_without_comments(lines)))))
    found = []
    for number, line in enumerate(text.split("\n"), 1):
        prompt = _PROMPT.match(line) or (re.match(r"\.\.\. ", line) if is_python else None)
        found.append(Line(number, line[prompt.end() if prompt else 0 :].rstrip(), bool(prompt)))
    return found
