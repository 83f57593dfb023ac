"""Holding every row to a layout: it gives one record or an error, unless empty or a comment."""

from collections.abc import Iterable, Iterator
from operator import itemgetter

import numpy as np

from ...engines.arrays import Bits
from . import faults, fields, notations, raw
from .fields import Row, Rows
from .layouts import Layout
from .request import Batch, Request


def _all_at_once(rows: list[Row], layout: Layout) -> Bits | None:
    """Read the usual batch quickly: even rows, bare digits and no comment. Else return None."""
    if set(map(len, rows)) != {layout.width}:
        return None
    start, stop = layout.span.start, layout.span.stop
    if start and "#" in "".join(map(itemgetter(0), rows)):
        return None
    if len(layout.span) == 1:
        return layout.notation.all_at_once(list(map(itemgetter(start), rows)))
    if not all(map(all, (row[start:stop] for row in rows))):  # an empty cell
        return None
    return layout.notation.all_at_once(["".join(row[start:stop]) for row in rows])


def _is_comment(row: Row, layout: Layout) -> bool:
    if layout.splitter == fields.JSON or not fields.is_comment(row):
        return False
    if "\n" in "".join(row):
        raise ValueError("is a comment with an open quote, which hides the next line; close it")
    if layout.span.start and layout.holds(row):
        raise ValueError(
            "starts with # and holds a record, so it may be a comment or a row; delete the line, "
            "or its #"
        )
    return True


def _packed(row: Row, layout: Layout) -> bytes:
    """Return a row's record. An error finishes a sentence that starts "line 7"."""
    field, notation = layout.field(row), layout.notation
    record = notation.packed(field)
    if record is None and faults.RULE.fullmatch("".join(row)):
        raise ValueError("is the rule of a printed table; save the table as CSV")
    # A row may lack its last fields, unless another could have slid into the record's place.
    fewest = layout.width if layout.has_rivals else layout.span.start + 1
    if len(row) < fewest or any(cell.strip() for cell in row[layout.width :]):
        shown = faults.shown(" ".join(row))
        raise ValueError(
            f"has a width of {len(row)}, where the table has {layout.width} columns: {shown}; "
            "mend it, and put quotes around a name that holds the separator"
        )
    if record is None:
        is_other_format = any(each.fits(field) for each in notations.every(notation.length))
        advice = layout.advice if is_other_format else ""
        raise ValueError(faults.of_field(field, notation) + advice)
    if record[-1] % (1 << (-notation.length % 8)):
        raise ValueError(
            f"has ones after its {notation.length} bits; check the length{layout.advice}"
        )
    return record


def _one_by_one(batch: Rows, layout: Layout) -> tuple[Bits, list[Row]]:
    """Return the records of a batch, and the rows that held them."""
    records, kept = [], []
    for number, row in zip(batch.numbers, batch.rows, strict=True):
        try:
            is_empty = layout.splitter != fields.JSON and fields.is_empty(row)
            if not is_empty and not _is_comment(row, layout):
                records.append(_packed(row, layout))
                kept.append(row)
        except ValueError as error:
            raise ValueError(f"{batch.unit} {number} {error}") from None
    if not records:
        return np.empty((0, layout.notation.length), np.uint8), kept
    return raw.unpacked(b"".join(records), layout.notation.length), kept


def read(batches: Iterable[Rows], layout: Layout, request: Request) -> Iterator[Batch]:
    """Yield the records of some batches of rows."""
    label = None if request.label is None else layout.find(request.label)
    if label is not None:  # a label must not slide either
        layout = layout._replace(has_rivals=True)
    for batch in batches:
        bits, rows = _all_at_once(batch.rows, layout), batch.rows
        if bits is None:
            bits, rows = _one_by_one(batch, layout)
        labels = [] if label is None else [row[label].strip() for row in rows]
        yield Batch(bits, labels, layout.place, layout.spare_bits, layout.is_doubtful)
