"""Where the records stand: in the column that the user names, or in the only one that can be.

A column is taken unasked only if no other would fill a record, in any format.
"""

from collections import Counter
from itertools import groupby

from . import faults, fields, notations, titles
from .fields import Numbered, Row, column_at
from .layouts import Layout
from .notations import Notation, bit_of, digits_of, groups
from .request import OTHER_FORMATS, Request, option

Places = dict[range, Notation]  # columns that records would fill, and how they are written

SAMPLE = 100  # first rows that settle the layout. More would slow the start for wide tables.

_NAME_IT = "name the records' column with --column (column=)"
_DENSEST = 6  # bits in a character, in base64
# Digits that are all 0 or 1 are taken for bits, if there are this many and enough are 1.
_TELLING_BITS, _TELLING_SHARE = 64, 0.1
# A column may be decimal if it has no letter in as many digits as one Unix time has, and could be
# of 64-bit numbers. Fewer digits would refuse more short hexadecimal that has no letter by chance.
_TELLING_DECIMALS, _WIDEST_DECIMAL = 10, 20


def notation_of(cells: list[str], request: Request) -> Notation:
    """Of the notations that the user allows, return the one that the most cells fit."""
    return max(notations.candidates(request), key=lambda each: sum(map(each.fits, cells)))


def _usual_width(rows: list[Row]) -> int:
    counts = Counter(map(len, rows))
    return max(counts, key=lambda width: (counts[width], width))


def _long_columns(rows: list[Row], length: int) -> list[int]:
    """List the columns with a cell that is wide enough for a record."""
    return sorted(
        {at for row in rows for at, cell in enumerate(row) if _DENSEST * len(cell) >= length}
    )


def _bit_run(rows: list[Row], length: int) -> range | None:
    """Find `length` columns side by side that hold a bit each, beside others that do not."""
    width = _usual_width(rows)
    if width < max(length, 2):
        return None
    rows = [row for row in rows if len(row) == width]
    spelt = {cell: bit_of(cell.strip().replace(",", ".")) for cell in set().union(*rows)}
    data = [row for row in rows if 2 * sum(spelt[cell] is not None for cell in row) > length]
    is_bit = [2 * sum(spelt[r[at]] is not None for r in data) > len(data) for at in range(width)]
    is_index = not rows[0][0].strip() or (len(data) > 2 and titles.is_numbered(column_at(data, 0)))
    if is_index and width > length and all(is_bit[: length + 1]):  # of a table of very few rows
        is_bit[0] = False
    start = 0
    for holds_bits, run in groupby(is_bit):
        stop = start + len(list(run))
        if holds_bits and stop - start == length:
            return range(start, stop)
        start = stop
    return None


def _places(rows: list[Row], request: Request) -> Places:
    """Find all that records would fill, in a notation that the user allows."""
    found = {}
    for at in _long_columns(rows, request.length):
        notation = notation_of(cells := column_at(rows, at), request)
        if notation.is_filled_by(cells):
            found[range(at, at + 1)] = notation
    if request.format in (None, "bits") and (run := _bit_run(rows, request.length)):
        found[run] = notations.candidates(request)[0]
    return found


def most_records(rows: list[Row], request: Request) -> int:
    """Count the rows that hold a record in the best place. This rates a way of splitting."""
    layouts = [Layout("", notation, span, 0) for span, notation in _places(rows, request).items()]
    return max((sum(map(each.holds, rows)) for each in layouts), default=0)


def _could_be_record(cell: str, length: int) -> bool:
    """Tell whether a cell, or a word of it, would fill a record in any format, or once did."""
    words = {cell, *cell.split()}
    return _DENSEST * len(cell) >= length and any(
        faults.is_rounded(word) or notation.is_filled_by([word])
        for word in words
        for notation in notations.every(length)
    )


def _rivals(rows: list[Row], span: range, length: int) -> list[int]:
    """List the other columns that could hold the records, if half of the rows have such a cell."""
    others = [at for at in _long_columns(rows, length) if at not in span]
    found = []  # for each row that has anything in those columns
    for row in rows:
        cells = {at: row[at] for at in others if at < len(row)}
        if not all(map(faults.is_missing, cells.values())):
            found.append([at for at, cell in cells.items() if _could_be_record(cell, length)])
    if 2 * sum(map(bool, found)) < len(found):
        return []
    return sorted(set().union(*found))


def _no_records(rows: list[Row], blank: Layout, request: Request) -> ValueError:
    """Say what is wrong with a late row, since an early one may be a title."""
    last, notation = rows[-1], notations.candidates(request)[-1]
    numbers = [at for at, cell in enumerate(last) if notation.fits(cell)]
    if numbers:
        longest = max(numbers, key=lambda at: len(last[at]))
        return ValueError(
            f"the numbers in column {blank.column_name(longest)}, such as "
            f"{faults.shown(last[longest])}, are far too short for {request.length} bits; "
            f"{_NAME_IT}"
        )
    is_spread = request.size > 1 and (
        request.size <= len(last) or request.size == len(groups(" ".join(last)))
    )
    suspects = [" ".join(row) if is_spread else max(row, key=len) for row in rows]
    misfits = [field for field in suspects if not notation.fits(field)]
    fault = faults.of_field((misfits or suspects)[-1], notation)
    return ValueError(f"no column holds records: a row {fault}{blank.advice}")


def _refuse_extra_bit(rows: list[Row], layout: Layout, length: int) -> None:
    """A row of single bits, with one too many, can be split into a record and a label."""
    has_single_bits = len(groups(layout.field(rows[-1]))) == length > 1
    beside = (cell for row in rows for at, cell in enumerate(row) if at not in layout.span)
    if layout.width == 2 and has_single_bits and all(map(bit_of, beside)):
        raise ValueError(
            f"a row has {length + 1} bits, where a record has {length}; check the length or, if "
            f"one is a label, {_NAME_IT}"
        )


def _taken_unasked(rows: list[Row], places: Places, blank: Layout, request: Request) -> Layout:
    if not places:
        raise _no_records(rows, blank, request)
    layouts = [blank._replace(span=span, notation=notation) for span, notation in places.items()]
    layout = max(layouts, key=lambda each: sum(map(each.holds, rows)))
    below = list(filter(layout.holds, rows))
    starts = {layout.span.start, *_rivals(below, layout.span, request.length)}
    if run := _bit_run(below, request.length):
        starts.add(run.start)
    if len(starts) > 1:
        listed = ", ".join(map(blank.column_name, sorted(starts)))
        advice = blank.advice if len(places) < len(starts) else ""
        raise ValueError(f"columns {listed:.200} may each hold the records; {_NAME_IT}{advice}")
    _refuse_extra_bit(below, layout, request.length)
    is_doubtful = any(at not in layout.span for at in _long_columns(below, request.length))
    return layout._replace(is_doubtful=is_doubtful)


def _named(rows: list[Row], places: Places, blank: Layout, request: Request) -> Layout:
    """Take the column that the user names. A column of single bits stands for its run."""
    assert request.column is not None
    at = blank.find(request.column)
    for span, notation in places.items():
        if span.start == at:
            return blank._replace(span=span, notation=notation)
    return blank._replace(
        span=range(at, at + 1), notation=notation_of(column_at(rows, at), request)
    )


def _refuse_doubtful_digits(rows: list[Row], layout: Layout, request: Request) -> None:
    """Strings of bits, decimal numbers and time stamps can all pass for hexadecimal."""
    cells = [cell for cell in map(layout.field, rows) if layout.notation.fits(cell)]
    each = [digits_of(groups(cell)) for cell in cells]
    digits, bits = "".join(each), "".join(one.removeprefix("0b") for one in each)
    is_guess = layout.notation.name == "hex" and not request.format
    is_telling = len(bits) >= _TELLING_BITS and bits.count("1") >= _TELLING_SHARE * len(bits)
    if is_guess and is_telling and not bits.strip("01"):
        raise ValueError(
            f"the lines look like strings of {len(bits) // len(each)} bits, but a record has "
            f"{request.length}; if they are hexadecimal, pass {option('format', 'hex')}"
        )
    is_decimal = digits.isdecimal() and digits.strip("0") and "x" not in "".join(cells)
    if not (layout.place and is_decimal and len(digits) >= _TELLING_DECIMALS):
        return
    is_unasked = request.format == "hex-number" and request.column is None
    if (is_guess or is_unasked) and len(each[0]) <= _WIDEST_DECIMAL:
        raise ValueError(
            f"what would be the records, such as {faults.shown(cells[0])}, may be decimal; "
            f"{_NAME_IT}, and say which they are: {option('format', 'hex')}, or --format integer"
        )


def _advice(rows: list[Row], request: Request) -> str:
    """List the other formats, unless the values are far too short: padding those is a trap."""
    cells = (cell for row in rows for cell in row)
    is_useful = not request.format and any(
        _could_be_record(cell, request.length) and not faults.is_rounded(cell) for cell in cells
    )
    return f". {OTHER_FORMATS}" if is_useful else ""


def _of_table(numbered: Numbered, rows: list[Row], blank: Layout, request: Request) -> Layout:
    """Find a table's width, its headings and its records."""
    places = _places(rows, request)
    held = [blank._replace(span=span, notation=notation) for span, notation in places.items()]
    with_record = [row for row in rows if any(each.holds(row) for each in held)]
    width = _usual_width(with_record or rows)
    names = blank.headings or titles.headings_in(
        numbered, held, blank.splitter, width, request.column
    )
    choose = _taken_unasked if request.column is None else _named
    layout = choose(rows, places, blank._replace(width=width, headings=names), request)
    others = [cell for at, cell in enumerate(rows[-1]) if at not in layout.span]
    return layout._replace(
        has_rivals=len(layout.span) > 1 or any(map(layout.notation.fits, others))
    )


def layout_of(numbered: Numbered, splitter: str, request: Request, keys: Row) -> Layout:
    """Lay out the first rows, as a `splitter` cut them. JSON has no titles, and brings `keys`."""
    rows = [row for _, row in numbered] if splitter == fields.JSON else fields.data_of(numbered)
    notation = notation_of(column_at(rows, 0), request)
    layout = Layout(splitter, notation, range(1), 1, headings=keys, advice=_advice(rows, request))
    if splitter != fields.WHOLE:
        layout = _of_table(numbered, rows, layout, request)
    if splitter != fields.JSON:
        layout = titles.skipped(numbered, layout, request)
    _refuse_doubtful_digits(rows, layout, request)
    return layout
