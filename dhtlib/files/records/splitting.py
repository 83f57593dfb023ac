"""Choosing how a text's lines are cut into fields, from its first rows."""

from functools import cache
from itertools import chain, islice

from . import columns, fields, json_rows
from .columns import SAMPLE
from .fields import Numbered
from .request import Request

_SNIFFED = 1 << 13  # characters that tell the separator. More would slow the start.


def _separator(lines: list[str], possible: list[str]) -> list[str]:
    """Return the one separator of a table, or none."""
    if len(possible) < 2:
        return possible
    import clevercsv

    dialect = clevercsv.Detector().detect("\n".join(lines)[-_SNIFFED:], possible)
    return [dialect.delimiter] if dialect and dialect.delimiter else []


def _are_records(lines: list[str], request: Request) -> bool:
    """Tell whether most lines are a record each, from the first that is. The rest are titles."""
    notation = columns.notation_of(lines, request)
    fit = list(map(notation.fits, lines))
    return True in fit and 2 * sum(fit) > len(fit) - fit.index(True)


def split(text: str, request: Request) -> tuple[str, Numbered]:
    """Return a splitter, and the first rows under it. Stray quotes are forgiven, for now."""
    # csv must not see the comments at the top. The last of them may hold headings, or be a row.
    comments = fields.PREAMBLE.findall(text)[0].rstrip()
    above = comments.count("\n") + 1 if comments else 0

    @cache
    def rows_of(splitter: str) -> Numbered:
        last_comment = above, fields.split_line(comments.rpartition("\n")[2], splitter)
        batches = fields.split([text], splitter, SAMPLE, skip=above, strict=False)
        pairs = chain.from_iterable(zip(each.numbers, each.rows, strict=True) for each in batches)
        filled = (pair for pair in chain([last_comment], pairs) if not fields.is_empty(pair[1]))
        return list(islice(filled, SAMPLE))

    whole = rows_of(fields.WHOLE)
    lines = fields.column_at(fields.data_of(whole), 0)
    is_whole = request.column is None and request.label is None and _are_records(lines, request)
    has_fields = json_rows.FIELDS.search(fields.COMMENT.sub("", text))
    if json_rows.START.match(text) and (has_fields or not is_whole):
        return fields.JSON, []
    if is_whole or not lines:
        return fields.WHOLE, whole

    @cache
    def records_under(splitter: str) -> int:
        return columns.most_records(fields.data_of(rows_of(splitter)), request)

    # Names such as "Smith, J." make a comma look as regular as the mark beside the records.
    present = [each for each in fields.DELIMITERS if any(each in line for line in lines)]
    possible = list(filter(records_under, present)) or present
    splitter = max([*_separator(lines, possible), *fields.SPACINGS], key=records_under)
    return splitter, rows_of(splitter)
