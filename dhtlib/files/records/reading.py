"""Reading a file of records, a batch at a time or all at once."""

import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from ... import arguments
from ...display.remarks import Doubt
from ...engines.arrays import Bits
from .. import streams
from ..streams import Input
from . import arrays, columns, fields, file_types, gaps, json_rows, raw, splitting, tables
from .layouts import Layout
from .notations import groups
from .padding import Padding
from .request import FORMATS, Batch, Column, Request, batch_size, option

_FEWEST_ROWS = 4  # that decide the layout. More would hold more long records at once.
_LAST_RESORT = "To read any other form, see 'Anything else' on the book's Formats page"


def _start(blocks: Iterator[str]) -> str:
    """Take the first blocks, until they have some rows that are not comments."""
    taken, rows = [], 0
    for block in blocks:
        taken.append(block)
        rows += len(streams.BUSY_LINE.findall(block))
        if rows >= _FEWEST_ROWS:
            break
    return "".join(taken)


def _closed(blocks: Iterable[str]) -> Iterator[str]:
    """Pass on the text of a list that is read as lines, and raise if it never ends."""
    depth = 0
    for block in blocks:
        bare = fields.COMMENT.sub("", block) if "#" in block else block
        depth += bare.count("[") - bare.count("]")
        yield block
    if depth > 0:
        raise ValueError("the list is never closed, so the file is cut short; fetch it again")


def _json(blocks: Iterable[str], request: Request) -> Iterator[Batch]:
    keys, batches = json_rows.read(blocks, batch_size(request.length), request)
    if first := next(batches, None):
        rows = list(zip(first.numbers, first.rows, strict=True))
        layout = columns.layout_of(rows[: columns.SAMPLE], fields.JSON, request, keys)
        yield from tables.read(chain([first], batches), layout, request)


def _is_one_column(row: fields.Row, layout: Layout) -> bool:
    """A whole line is one column, unless it has a cell for each bit."""
    if layout.splitter != fields.WHOLE:
        return layout.width == 1
    has_cells = 1 < layout.notation.length == len(groups(row[0])) and "[" not in row[0]
    return not has_cells


def _text(source: Input, request: Request) -> Iterator[Batch]:
    rest = source.blocks()
    start = _start(rest)
    blocks: Iterable[str] = chain([start], rest)
    splitter, rows = splitting.split(start, request)
    if splitter == fields.JSON:
        yield from _json(blocks, request)
    elif data := fields.data_of(rows):
        layout = columns.layout_of(rows, splitter, request, [])
        if splitter == fields.WHOLE and start.lstrip().startswith("["):
            blocks = _closed(blocks)
        batches = fields.split(blocks, splitter, batch_size(request.length), skip=layout.titles)
        if _is_one_column(data[-1], layout):
            batches = gaps.checked(batches, is_headed=layout.is_headed)
        yield from tables.read(batches, layout, request)


def _even(batches: Iterable[Batch], size: int) -> Iterator[Batch]:
    """Regroup batches, so that each but the last has `size` records."""
    waiting: list[Bits] = []
    labels: list[str] = []
    for batch in batches:
        waiting.append(batch.bits)
        labels += batch.labels
        while sum(map(len, waiting)) >= size:
            bits = np.concatenate(waiting)
            yield replace(batch, bits=bits[:size], labels=labels[:size])
            waiting, labels = [bits[size:]], labels[size:]
    if sum(map(len, waiting)):
        yield replace(batch, bits=np.concatenate(waiting), labels=labels)


def _batches(source: Input, request: Request, padding: Padding) -> Iterator[Batch]:
    is_piped = source.is_piped
    if file_types.is_gzip(source, request):
        source = source.unzipped()
    kind = file_types.kind_of(source, request, is_piped=is_piped)
    if kind == "text":
        batches = _even(_text(source, request), batch_size(request.length))
    elif request.column is not None or request.label is not None:
        raise ValueError("raw bytes and arrays have no columns; leave out the column and the label")
    else:
        batches = (
            Batch(bits, []) for bits in (arrays if kind == "npy" else raw).read(source, request)
        )
    is_empty = True
    for batch in batches:
        is_empty = False
        padding.add(batch)
        yield batch
    if is_empty:
        raise ValueError("found no records")
    padding.refuse_either_end()


def read(source: Input, request: Request) -> Iterator[Batch]:
    """Yield the records in batches of `batch_size`. At the end, warn if they look padded."""
    padding = Padding(request)
    try:
        yield from _batches(source, request, padding)
    except streams.LimitError as error:
        raise ValueError(f"{source.name}: {error}") from None
    except ValueError as error:
        way_out = _LAST_RESORT
        is_likely_raw = not request.format and file_types.may_be_raw(source)
        if is_likely_raw and "--format bytes" not in str(error):
            way_out = f"If these are raw bytes, pass {option('format', 'bytes')}. {way_out}"
        raise ValueError(f"{source.name}: {error}. {way_out}") from None
    if doubt := padding.doubt():
        warnings.warn(f"{source.name}: {doubt}", Doubt, stacklevel=4)


def read_records(
    path: str | os.PathLike[str],
    length: int,
    column: Column | None = None,
    format: str | None = None,
) -> Bits:
    """Read records of `length` bits, as an array with a row for each.

    The file may be text, a table, JSON, raw bytes or a .npy array, with or without gzip.
    If it can be read in two ways, it is refused, and `column` or `format` settles it.
    A row that lacks its record is an error too, since records are paired in order. A
    UserWarning tells of numbers that do not fill their records.

    Args:
        path: The file.
        length: The bits in a record.
        column: A heading, or a number from 1.
        format: "bits", "hex", "hex-number", "integer", "base64" or "bytes".

    Returns:
        An array of zeros and ones, with `length` columns.
    """
    length = arguments.whole("length", length, 1, arguments.MAX_RECORD)
    if column is not None and not isinstance(column, str):
        column = arguments.whole("column, unless it is a heading,", column, 1)
    if format is not None:
        arguments.choice("format", format, FORMATS)
    with streams.opened(os.fspath(path)) as source:
        batches = read(source, Request(length, column, format))
        return np.concatenate([batch.bits for batch in batches])
