"""A file holds a matrix that is written out, and we read no programs.

Each line is blank, a heading, a name, rows, or text. Text may stand above the matrix. Below
brackets, only what a tool prints there is known to be safe. Below bare rows, prose is too.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import dropwhile

import numpy as np

from ...engines import gf2
from ...engines.arrays import Bits
from . import brackets, prose, rows
from .brackets import NO_PROGRAMS, Bracketed
from .found import SAVE_THE_DESIGN, Found, kind_of
from .markup import ROW_END, Line
from .rows import NOT_A_ROW, Row

# G and H with nothing between them are told apart by k (n - k) products that are all zero.
# With fewer than this, one matrix would too often look like two by chance.
_LEAST_PRODUCTS = 12
_MOST_MATRICES = 4  # G and H, each as it was typed and as it was then displayed

_NAME = re.compile(r"\s*+(?P<name>[\w\\{}.^']++)\s*+(?::=|=|<-)(?!=)")
_MAGMA_NAME = re.compile(r"(generator|parity[ -]check) matrix:", re.IGNORECASE)
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?")
_SIZE = re.compile(r"\[(\d{1,9}), *+(\d{1,9})(?:, *+\d++)?\] .*code over", re.IGNORECASE)
_OWN_REPORT = re.compile(r"\[(?P<n>\d{1,9}),(?P<k>\d{1,9})\] code, p0 = .* rule$")
_PRINTED_HEADING = re.compile(r"\d+ ?[x×] ?\d+ (?:dense matrix|sparse matrix|\w+ (?:array|matrix))")
_BLANK = re.compile(
    r"""[\s,;"]*+
        (?: \\\\ | ```\w*                    # the end of a row in LaTeX, or a fence in Markdown
          | [-+=_*|:\s]*+ | \[ [-+|\s]*+ \]  # a rule, bare or as Sage draws it
        ) [\s,;]*+""",
    re.VERBOSE,
)
_OTHER_FIELD = re.compile(
    r"""(?: \b(?:GF|Z|FiniteField|GaloisField|Integers|Zmod)\( | \bZZ/ | order=
          | Field\ (?:in\ \w+\ )?of\ size\ )
        (?! 2\b (?!\ ?[*^]) ) (?P<size> [\d*^]* \d )""",
    re.VERBOSE,
)
_ENDS_IN_OPERATOR = re.compile(r"\s(?:[-+*/@~^]|\\[a-z]++)(?: ?\.\.\.| ?\\)?$")
_ENDS_IN_BRACKET = re.compile(r"\w\($|\[$")
_OPERATOR = re.compile(r"\s*+(?:\^|'$|\.T\b|\\(?:cdot|o?times|oplus))")


@dataclass
class _Matrix:
    """A matrix while its rows come in."""

    name: str = ""
    title: Line | None = None  # the text just above it
    parts: list[list[Row]] = field(default_factory=lambda: [[]])  # MATLAB's blocks of columns
    width: int = 0  # as the heading of the last block gives it
    gaps: set[int] = field(default_factory=set)  # the rows that follow a blank line
    bracketed: list[Bracketed] = field(default_factory=list)
    line: int = 0  # on which its rows start
    text_below: Line | None = None


def _refuse_other_field(line: Line) -> None:
    if found := _OTHER_FIELD.search(line.text):
        raise ValueError(
            f"line {line.number} names GF({found['size']}); only binary codes are supported"
        )


def _statement(line: Line) -> ValueError:
    return ValueError(
        f"line {line.number}, {line.text.strip()!r:.40}, is a statement that follows the matrix; "
        f"{NO_PROGRAMS}. If it is only a remark, start it with #"
    )


class _Reader:
    """Takes the lines of a text in order."""

    def __init__(self, size: tuple[int, int] | None) -> None:
        self.matrices, self.size = [_Matrix()], size
        self.texts: list[Line] = []

    def take(self, line: Line, rest: Iterator[Line]) -> None:
        text, matrix = line.text.strip(' \t,;"'), self.matrices[-1]
        named = _NAME.match(line.text)
        value = line._replace(text=line.text[named.end() :]) if named else line
        if _BLANK.fullmatch(line.text):
            matrix.gaps.add(len(matrix.parts[0]))
        elif not self._take_heading(line, text):
            is_bracketed = brackets.opens(value.text) and prose.opens_with_entry(value.text)
            if named and value.text.strip(' \t,;"') in ("", "...", "\\"):
                self._name(named["name"])
            elif is_bracketed or (named and "&" in value.text and rows.is_row(value.text[:-2])):
                if named:
                    self._name(named["name"])
                self._take_rows(value, rest, is_bracketed=is_bracketed)
            elif named or line.is_typed or prose.is_prose(text):
                self._take_text(line, named["name"] if named else "")
            else:
                self._take_rows(line, rest, is_bracketed=False)

    def _take_heading(self, line: Line, text: str) -> bool:
        """Take what MATLAB, Magma or Sage prints above a matrix, and tell whether it was that."""
        if columns := _COLUMNS.fullmatch(text):
            self.matrices[-1].parts.append([])
            self.matrices[-1].width = int(columns[2] or columns[1])
        elif name := _MAGMA_NAME.fullmatch(text):
            self._name(name[1].lower().replace(" ", "-"))
        elif size := _SIZE.match(text):
            _refuse_other_field(line)
            self.size = int(size[1]), int(size[2])
        elif _PRINTED_HEADING.match(text):
            _refuse_other_field(line)
        else:
            return False
        return True

    def _name(self, name: str) -> None:
        if not self.matrices[-1].line:
            self.matrices.pop()
        self.matrices.append(_Matrix(name))

    def _take_rows(self, line: Line, rest: Iterator[Line], *, is_bracketed: bool) -> None:
        matrix = self.matrices[-1]
        if matrix.text_below:
            raise ValueError(
                f"line {matrix.text_below.number} is text among the rows, "
                f"{matrix.text_below.text.strip()!r:.40}; {NOT_A_ROW}"
            )
        if re.search(r"[GZ]F?\(|order=", line.text):
            _refuse_other_field(line)
        found = brackets.read(line, rest) if is_bracketed else []
        matrix.bracketed += found
        could_be_rows = all(each.as_row for each in matrix.bracketed[:1] + found)
        if (matrix.line or len(found) > 1) and not could_be_rows:
            raise _second(line.number)
        matrix.line = matrix.line or line.number
        for each in found:
            matrix.name = each.name or matrix.name
            matrix.parts[-1] += [each.as_row] if each.as_row else each.rows
        if not is_bracketed:
            matrix.parts[-1] += rows.of_line(line.number, line.text.removesuffix(ROW_END))

    def _is_in_brackets(self, matrix: _Matrix) -> bool:
        """Tell one pair of brackets around all rows from a pair around each, as Magma prints."""
        is_only_pair = len(matrix.bracketed) == 1 == sum(map(len, matrix.parts))
        is_one_row = is_only_pair and self.size is not None and self.size[1] == 1
        return any(not each.as_row for each in matrix.bracketed) or (
            is_only_pair and not is_one_row
        )

    def _take_text(self, line: Line, assigned: str) -> None:
        """Let a title or prose pass, unless it is a statement that could bear on the matrix."""
        is_name = line.is_typed and line.text.strip().isidentifier()  # which only displays it
        for matrix in self.matrices:
            is_unsafe = self._is_in_brackets(matrix) or _could_change(line, assigned, matrix.name)
            if matrix.line and is_unsafe and not is_name:
                raise _statement(line)
        is_unfinished = "=" in line.text and _ENDS_IN_OPERATOR.search(line.text)
        if is_unfinished or _ENDS_IN_BRACKET.search(line.text):
            raise ValueError(
                f"line {line.number} is unfinished, {line.text.strip()!r:.40}, and so takes in "
                f"what follows; {NO_PROGRAMS}"
            )
        if prose.holds_list_of_bits(line.text):
            _refuse_other_field(line)
            raise ValueError(
                f"line {line.number} holds the matrix within {line.text.strip()!r:.40}; "
                f"{NO_PROGRAMS}"
            )
        self.texts.append(line)
        if self.matrices[-1].line:
            self.matrices[-1].text_below = line
        else:
            self.matrices[-1].title = line

    def bits(self, matrix: _Matrix) -> Bits:
        """Read a matrix's rows. No text may hold a row of it, even a damaged one."""
        parts = [matrix.bracketed[0].rows] if self._is_in_brackets(matrix) else matrix.parts
        blocks = [rows.to_matrix(part, matrix.title) for part in parts if part]
        if not blocks:
            raise ValueError(f"line {matrix.line} has no entries; expected a matrix of 0 and 1")
        width = sum(block.shape[1] for block in blocks)
        if len(set(map(len, blocks))) > 1 or matrix.width not in (0, width):
            raise ValueError("the blocks under 'Columns' do not fit together; copy all of them")
        bits, written = np.hstack(blocks), parts[0]
        gaps = matrix.gaps - {0, len(matrix.parts[0])}
        if len(parts) == 1 and (cut := _start_of_dual(bits, gaps, named=bool(matrix.name))):
            raise ValueError(
                f"line {written[cut - len(bits)].line} starts a second matrix, the dual of "
                "the first; write 'G =' above one and 'H =' above the other"
            )
        for line in self.texts:
            if _NAME.match(line.text):  # a title may mention any field
                _refuse_other_field(line)
            if prose.longest_run_of_bits(line.text) >= max(width - 1, 2):
                raise rows.labelled_row(line.number, line.text)
        return bits


def _could_change(line: Line, assigned: str, name: str) -> bool:
    """Tell a statement from prose, below bare rows of this name."""
    if line.is_typed or _OPERATOR.match(line.text):
        return True
    if not name:
        return False
    if not kind_of(name):  # then the rows may be a part, of which the code is built
        return "=" in line.text or "<-" in line.text
    itself = rf"\b{re.escape(name)}\b"
    is_redefined = assigned == name and len(re.findall(itself, line.text)) > 1
    return is_redefined or bool(re.match(rf"\s*{itself}[(\[].*=", line.text))


def _second(line: int) -> ValueError:
    return ValueError(
        f"line {line} opens a second matrix; keep only the matrix that you mean, or name the two "
        "G and H"
    )


def _start_of_dual(bits: Bits, gaps: set[int], *, named: bool) -> int:
    """Return the row where G ends and H starts, or 0 if these rows are one matrix."""
    height, n = bits.shape
    is_identity_like = bits.sum() <= n  # whose top and bottom are always duals
    if len(gaps) == 1:
        cuts = [gap for gap in gaps if gf2.are_duals(bits[:gap], bits[gap:])]
    elif height == n and not named and not is_identity_like:
        cuts = [cut for cut in gf2.dual_cuts(bits) if cut * (n - cut) >= _LEAST_PRODUCTS]
    else:
        return 0
    if not cuts:
        return 0
    is_self_dual = 2 * gf2.rank(bits) == n  # then both give the same code
    return 0 if is_self_dual else cuts[0]


def parse(lines: list[Line], wanted: str | None, size: tuple[int, int] | None) -> list[Found]:
    """Find G, H or both, or else the only matrix. Of both, take only the `wanted` kind."""
    if any(SAVE_THE_DESIGN in line.text for line in lines):
        raise ValueError(f"this reports a scheme with bins, and has no G; {SAVE_THE_DESIGN}")
    if lines and (report := _OWN_REPORT.match(lines[0].text)):  # whose table has rows of numbers
        size = int(report["n"]), int(report["k"])
        lines = list(dropwhile(lambda line: line.text != "G =", lines))
    reader, rest = _Reader(size), iter(lines)
    for line in rest:
        reader.take(line, rest)
        if len(reader.matrices) > _MOST_MATRICES:
            raise _second(line.number)
    matrices = [matrix for matrix in reader.matrices if matrix.line]
    if not matrices:
        raise ValueError("found no rows of bits; expected a matrix of 0 and 1")
    if len(matrices) > 1 and not all(kind_of(matrix.name) for matrix in matrices):
        raise _second(matrices[1].line)
    chosen = [matrix for matrix in matrices if kind_of(matrix.name) == wanted] or matrices
    return [Found(reader.bits(matrix), kind_of(matrix.name), reader.size) for matrix in chosen]
