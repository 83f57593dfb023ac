"""Finding the matrices in a text, however a tool printed them. Nothing is evaluated.

A statement must be rows of bits, a literal inside known constructors, prose, or program
text that cannot change a matrix. Anything else is refused with its line.
"""

import re

import numpy as np

from ..engines import gf2
from ..engines.gf2 import Bits
from . import rows, statements
from .programs import ASSIGNMENT, OPERATOR, first_change, unwrapped
from .rows import NOT_A_ROW, NOT_EVALUATED, Found, Row, kind_of, words_of
from .statements import Line

_PROGRAM = r"\w[(\[]|=.*[\[A-Za-z]|= ?\d++$"
_UNFINISHED = rf"\w\($|\w\(\[|=.*(?:{OPERATOR}|[~^])$"
_ELIDED = r"(?m)^[\W\d]*(\\[cvdl]?dots|[⋮⋯⋱])|[01][\s,\]]*\.\.\.|^\.\.\.$"
_MAGMA = r"(?i)\[(\d{1,9}), *(\d{1,9})(?:, *\d+)?\] .*code over"
_COLUMNS = r"Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?"
_FIELD = r"(?:\b(?:GF|Z)\(|order=|Field (?:in \w+ )?of size )(?!2\b(?!\^))(\d+(?:\^\d+)?)"


def _is_prose(line: str) -> bool:
    """Tell words and column names from a row of bits, even a damaged or labelled one."""
    line = re.sub(r"\b\d{1,4}([-/.])\d\d?\1\d{2,4}\b|\b[nkd] ?= ?\d+", "text", line)  # dates, sizes
    words = words_of(re.sub(r"[][(){}']", " ", line.lower()))
    if not re.search(r"[^\W\d_eE]", line) or len(words) > 3 >= len(set(words)):
        return False
    marks = "".join("-b"[bool(re.fullmatch(r"[01](\.0*)?|\.|true|false|nan?", w))] for w in words)
    if "bbb" in marks or marks.count("b") > max(1, marks.count("-") - 1):
        return False
    symbols = re.findall(r"[^\W_]", line)
    few_bits = 2 * sum(s in "01" for s in symbols) < len(symbols) and not re.search("[01]{5}", line)
    return few_bits or (len(words) > 1 and all(word[0].isalpha() for word in words))


def _start_of_dual(bits: Bits, gaps: set[int], *, named: bool) -> int:
    """Return the row where G ends and H starts, or 0 if these rows are one matrix."""
    n = bits.shape[1]
    if len(gaps) == 1:
        cuts = [gap for gap in gaps if gf2.are_duals(bits[:gap], bits[gap:])]
    elif not named and len(bits) == n < bits.sum():  # an identity's blocks are always duals
        cuts = [c for c in gf2.dual_cuts(bits) if c * (n - c) >= 12]  # and small ones by chance
    else:
        return 0
    self_dual = cuts and 2 * len(gf2.row_reduce(bits).pivots) == n  # both give the same code
    return cuts[0] if cuts and not self_dual else 0


class _Matrix:
    """A matrix as it is met, in the blocks of columns that MATLAB prints."""

    def __init__(self, name: str = "") -> None:
        self.name, self.title, self.blocks = name, list[str](), [list[Row]()]
        self.gaps = set[int]()  # the rows that follow a blank line
        self.width = 0  # as the heading of the last block gives it
        self.start = self.ended = 0  # its first line, and the line of the text below it
        self.shared = False  # a nested list, so Python's and not MATLAB's

    def read(self, others: list[Line], size: tuple[int, int] | None) -> Found:
        """Check the rows, and those of the `others` statements that come after them."""
        later = [other for other in others if other[0] >= self.start]
        outputs = set() if kind_of(self.name) else {"G", "H"}
        if change := first_change(later, self.name, outputs, shared=self.shared):
            line, statement = change
            raise ValueError(
                f"line {line}, {statement!r:.40}, could change the matrix, {NOT_EVALUATED}"
            )
        parts = [rows.to_matrix(block, self.title) for block in self.blocks if block]
        if len(set(map(len, parts))) > 1 or self.width not in (0, sum(p.shape[1] for p in parts)):
            raise ValueError("the blocks under 'Columns' do not fit together; copy all of them")
        bits, gaps = np.hstack(parts), self.gaps - {0, len(self.blocks[0])}
        if len(parts) == 1 and (cut := _start_of_dual(bits, gaps, named=bool(self.name))):
            raise ValueError(
                f"line {self.blocks[0][cut - len(bits)].line} starts a second matrix, the dual of "
                "the first; write 'G =' above one and 'H =' above the other"
            )
        return Found(bits, kind_of(self.name), size)


def _checked(number: int, statement: str) -> tuple[str, str]:
    """Return a statement's label and bare value, unless it is unfinished or not binary."""
    label = ASSIGNMENT.match(statement)
    value = unwrapped(statement[label.end() :] if label else statement)
    if field := re.search(_FIELD, statement):
        raise ValueError(f"line {number} names GF({field[1]}); only binary codes are supported")
    if re.search(_ELIDED, value):
        raise ValueError(
            f"line {number}: the matrix was printed with '...', so entries are missing; "
            "print or save it in full"
        )
    if re.search(_UNFINISHED, statements.masked(statement).strip()):
        raise ValueError(f"line {number} is unfinished, or a bracket is still open; mend it")
    return (label[1] or label[2].lower().replace(" ", "-") if label else ""), value


def parse(text: str) -> list[Found]:
    """Find G, H or both in a text without comments, or else its only matrix."""
    found, others, now, size = list[_Matrix](), list[Line](), _Matrix(), None
    for number, statement in statements.split(text):
        name, value = _checked(number, statement)
        bare = re.sub(" *\r *", " ", statement.strip()).strip(' \t,;"')
        literal = value[:1] in ("[", "(", "{") and not _is_prose(value)
        if block := re.fullmatch(_COLUMNS, bare):
            now.blocks, now.width = [*now.blocks, []], int(block[2] or block[1])
        elif magma := re.match(_MAGMA, bare):
            size = int(magma[1]), int(magma[2])
        elif not words_of(bare):
            now.gaps.add(len(now.blocks[0]))
        elif name and not value:
            now = _Matrix(name)
        elif not literal and (_is_prose(statement) or (found and re.search(_PROGRAM, bare))):
            others += [(number, bare)] if found else []
            now.ended, now.title = (number, now.title) if now.start else (0, words_of(bare))
        elif not literal and re.search(r"\w\(|=.*\[", bare):
            outline = re.sub("_{2,}", "_", statements.masked(bare))
            raise ValueError(
                f"line {number} holds the matrix within {outline!r:.50}, {NOT_EVALUATED}"
            )
        elif not (literal and name and not kind_of(name) and any(kind_of(m.name) for m in found)):
            new = rows.of_literal(number, value) if literal else rows.of_line(number, statement)
            if literal and (name or (len(new) > 1 and now.start)):
                now = _Matrix(name)
            if now.ended:
                raise ValueError(f"line {now.ended} is text among the rows; {NOT_A_ROW}")
            now.blocks[-1] += new
            now.shared = literal and bool(re.match(r"\[\s*+\[", value))
            if new and not now.start:
                now.start = number
                found.append(now)
            if literal and len(new) > 1:  # it is closed
                now = _Matrix()
    chosen = [matrix for matrix in found if kind_of(matrix.name)] or found
    for matrix in found[1:]:
        if not matrix.name or not kind_of(chosen[0].name):
            raise ValueError(
                f"line {matrix.start} opens a second matrix; keep one, or name them G and H"
            )
    if not chosen:
        raise ValueError("found no rows of bits; expected a matrix of 0 and 1")
    return [matrix.read(others, size) for matrix in chosen]
