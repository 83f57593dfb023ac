"""Empty lines in a file of one column, each of which may be a record that is missing."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from . import fields
from .fields import Rows


def _empty_line(number: int) -> ValueError:
    return ValueError(
        f"line {number} is empty, and may be a missing record; fill it in, or else delete the line"
    )


def _is_double_spaced(batch: Rows, is_headed: bool) -> bool:
    """Tell whether every line has an empty one after it. One such gap alone could be a record."""
    is_filled = [True] * is_headed + [not fields.is_empty(row) for row in batch.rows]
    below_filled = [below for above, below in pairwise(is_filled) if above]
    return len(below_filled) > 1 and not any(below_filled)


def checked(batches: Iterable[Rows], *, is_headed: bool) -> Iterator[Rows]:
    """Pass on the rows below the titles, and raise at a gap that a record could have left."""
    batches = iter(batches)
    if (first := next(batches, None)) is None:
        return
    spacing = int(_is_double_spaced(first, is_headed))  # the empty lines that belong after a record
    gap: list[int] = []  # the empty lines since the last that was not
    first_empty, has_record = 0, is_headed
    for batch in chain([first], batches):
        if spacing or gap or fields.may_have_empty(batch.rows):
            for number, row in zip(batch.numbers, batch.rows, strict=True):
                if fields.is_empty(row):
                    gap = [*gap[: spacing + 1], number] if has_record else []
                    first_empty = first_empty or number
                elif fields.is_comment(row):
                    gap = gap[spacing:]
                elif has_record and len(gap) != spacing:
                    raise _empty_line(gap[spacing] if gap else first_empty)
                else:
                    gap, has_record = [], True
        else:
            has_record = True
        yield batch
