"""What stands above the first record: titles and headings, or a row that has lost its record.

Skipping such a row would pair every later record with a stranger. So a row is skipped only
if it is plainly words.
"""

import re

from . import faults, fields
from .fields import Numbered, Row, column_at
from .layouts import Layout
from .notations import HEXADECIMAL, NUMBERS, Notation, bit_of, digits_of, groups
from .request import Column, Request

_NUMBER = re.compile(r"[-+]?[\d.,]*\d(?:e[-+]?\d+)?", re.IGNORECASE)
_FILE_NAME = re.compile(r".+\.[A-Za-z]\w{1,3}")
_WORDY_SHARE = 1 / 4  # of a title's symbols are no hexadecimal digits; a damaged record has fewer
_DIGIT_BITS = 4  # a record this short is one hexadecimal digit, and so is often 0


def is_numbered(row: Row) -> bool:
    """Tell headings that count their columns, such as `0,1,2` or `b1,b2,b3`."""
    ends = [re.fullmatch(r"\D*(\d{1,9})", cell.strip()) for cell in row]
    numbers = [int(end[1]) if end else -1 for end in ends]
    return bool(row) and any(numbers == list(range(first, first + len(row))) for first in (0, 1))


def _are_from_pandas(row: Row) -> bool:
    """Tell the numbers that pandas gives as headings, after the empty one of its index."""
    return not row[0].strip() and is_numbered(row[1:])


def _has(row: Row, column: Column | None) -> bool:
    """Tell whether a row has the heading that the user named, as opposed to a column's number."""
    is_name = column == "0" or not str(column).isdecimal()  # "0" is pandas's first heading
    return is_name and column in [cell.strip() for cell in row]


def _is_wording(text: str, notation: Notation) -> bool:
    """Tell words from a record that is missing or damaged."""
    found = groups(text)
    bits = sum(bit_of(word) is not None for word in found)
    if faults.is_missing(text) or bits > max(1, notation.length // 2):
        return False
    if notation.name == "base64":
        has_usual_case = text in (text.lower(), text.upper(), text.title())
        return "=" not in text and (len(found) > 1 or has_usual_case)
    symbols = re.sub(r"[\W_]|\b0[xb]", "", " ".join(found))
    strange = len(HEXADECIMAL.sub("", symbols))
    if len(digits_of(found)) == notation.width and re.search(r"\d", symbols) and strange <= 1:
        return False
    return strange >= _WORDY_SHARE * len(symbols) or 0 < strange < len(symbols) < notation.width / 2


def _kind(cell: str) -> str:
    """Tell numbers, file names, and names that differ only in their digits, from other text."""
    if _NUMBER.fullmatch(cell.strip()):
        return "number"
    if _FILE_NAME.fullmatch(cell.strip()):
        return "file name"
    return re.sub(r"\d+", "0", cell) if re.search(r"\d", cell) else "text"


def _is_foreign(cell: str, column: list[str]) -> bool:
    """Tell whether a cell is words, above a column of numbers or of file names."""
    plain = {"number", "file name"}
    return _kind(cell) not in plain and set(map(_kind, column)) <= plain


def _are_headings(row: Row, below: list[Row], layout: Layout) -> bool:
    """Tell whether a row heads the rows below it, and is not one of them."""
    if len(row) != layout.width:
        return False
    if _are_from_pandas(row) or (len(row) > 1 and is_numbered(row)):
        return True
    own = row[layout.span.start : layout.span.stop]
    if not (len(own) > 1 and is_numbered(own)) and not _is_wording(" ".join(own), layout.notation):
        return False
    others = [at for at in range(len(row)) if at not in layout.span and _kind(row[at]) != "text"]
    return not any(_kind(row[at]) in map(_kind, column_at(below, at)) for at in others)


def _is_title(row: Row, below: list[Row], layout: Layout) -> bool:
    """Tell a comment or a lone title from a name that starts with #, or that has no record."""
    notation = layout.notation
    if fields.is_comment(row):
        is_like_rows = len(row) == layout.width and layout.span.start
        return not (is_like_rows and notation.is_filled_by([layout.field(row)]))
    if layout.splitter != fields.WHOLE:
        names = column_at(below, 0 if layout.span.start else layout.span.stop)
        is_alone = not "".join(row[1:]).strip()
        return is_alone and _is_foreign(row[0], names) and _is_wording(row[0], notation)
    words = groups(row[0])
    if len(words) == len(groups(below[-1][0])) > 1 and is_numbered(words):
        return True
    cells = re.split("[\t,;|]", row[0]) + words[:1]
    return _is_wording(row[0], notation) and not notation.is_filled_by(cells)


def _head(numbered: Numbered, layouts: list[Layout], column: Column | None) -> list[Row]:
    """Return the rows above the first record. A heading that the user names is no record."""
    rows = [row for _, row in numbered]
    for at, row in enumerate(rows):
        if fields.is_comment(row) or _are_from_pandas(row) or _has(row, column):
            continue
        if any(each.holds(row) for each in layouts):
            return rows[:at]
    return rows[:-1]


def headings_in(
    numbered: Numbered, layouts: list[Layout], splitter: str, width: int, column: Column | None
) -> Row:
    """Find the row that names the columns. It may be a last comment, as `np.savetxt` writes it."""
    head = _head(numbered, layouts, column)
    rows = [row for row in head if not fields.is_comment(row)]
    if head and fields.is_comment(head[-1]):
        first, *rest = head[-1]
        is_apart = splitter in fields.SPACINGS and first == "#"
        rows.append(rest if is_apart else [first.strip('# \t"'), *rest])
    named = [row for row in rows if _has(row, column)]
    even = [row for row in rows if len(row) == width and "".join(row[1:]).strip()]
    if not layouts:  # then any row could be the first, so only one without numbers is headings
        even = [row for row in even if "number" not in map(_kind, row)]
    return next(iter(named or even), [])


def _refuse_doubtful_row(numbered: Numbered, layout: Layout, request: Request) -> None:
    """Refuse a first record that may be headings, such as the numbers that pandas gives."""
    (number, row), notation = numbered[0], layout.notation
    field, columns = layout.field(row).strip(), zip(*fields.data_of(numbered[1:]), strict=False)
    is_zero = layout.splitter == fields.WHOLE and field.strip('"') == "0"
    has_words = any(map(_is_foreign, row, map(list, columns)))
    is_short = notation.fits(field) and not notation.is_filled_by([field])
    is_headed = len(row) > 1 and (is_numbered(row) or (has_words and is_short))
    if (is_zero and request.length > _DIGIT_BITS) or (is_headed and notation.name in NUMBERS):
        raise ValueError(
            f"line {number} may be a record, or headings such as the numbers that pandas gives; if "
            "it is headings, name one, as with --column 0 (column='0'). If not, put words above it"
        )


def skipped(numbered: Numbered, layout: Layout, request: Request) -> Layout:
    """Add to a layout the lines that may be skipped: those up to the headings, or else titles."""
    head = _head(numbered, [layout], request.column)
    below = fields.data_of(numbered[len(head) :]) or [[""]]
    rows = [] if layout.splitter == fields.WHOLE else [*enumerate(head)]
    rows = [(at, row) for at, row in rows if not fields.is_comment(row)]
    named = [at for at, row in rows if _has(row, request.column)]
    if found := named or [at for at, row in rows if _are_headings(row, below, layout)]:
        first = found[0] + 1
    else:
        kept = (at for at, row in enumerate(head) if not _is_title(row, below, layout))
        first = next(kept, len(head))
    _refuse_doubtful_row(numbered[first:], layout, request)
    if not first or fields.is_comment(head[first - 1]):
        return layout._replace(titles=numbered[first][0] - 1)
    number, last = numbered[first - 1]
    return layout._replace(titles=number + "".join(last).count("\n"), is_headed=True)
