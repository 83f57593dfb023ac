"""Where a text's records stand, and in what notation."""

from typing import NamedTuple

from .fields import Row
from .notations import Notation
from .request import Column


class Layout(NamedTuple):
    """What every row is held to."""

    splitter: str  # what splits a line
    notation: Notation
    span: range  # the columns that hold the record
    width: int  # the columns in all
    titles: int = 0  # the lines of titles and headings
    headings: Row = []
    has_rivals: bool = False  # whether other columns look like records too
    is_doubtful: bool = False  # whether we chose the column, and another is wide enough too
    is_headed: bool = False  # whether words, and no comment, are the last of the titles
    advice: str = ""  # a sentence on other formats, for a field that is no record

    def field(self, row: Row) -> str:
        """Return the text of a row's record."""
        if len(self.span) == 1:
            return "".join(row[self.span.start : self.span.stop])
        cells = row[self.span.start : self.span.stop]
        return " ".join(cell.strip() or "NaN" for cell in cells).replace(",", ".")

    def holds(self, row: Row) -> bool:
        """Tell whether a row has something in the form of a record, where records stand."""
        return self.notation.fits(self.field(row))

    @property
    def place(self) -> str:
        """Where the records stand, unless they are the whole row."""
        if len(self.span) == self.width:
            return ""
        if len(self.span) > 1:
            return f"columns {self.span.start + 1} to {self.span.stop}"
        return f"column {self.column_name(self.span.start)}"

    @property
    def spare_bits(self) -> int:
        """By how many bits a record's hexadecimal digits are too long."""
        return 4 * self.notation.width - self.notation.length if self.notation.name == "hex" else 0

    def column_name(self, at: int) -> str:
        """Name a column for the user."""
        heading = "".join(self.headings[at : at + 1]).strip()
        return f"{at + 1} ({heading!r:.40})" if heading else str(at + 1)

    def find(self, column: Column) -> int:
        """Find a column by its heading, or by its number from 1."""
        found = [at for at, heading in enumerate(self.headings) if heading.strip() == column]
        if len(found) > 1:
            raise ValueError(f"{len(found)} columns are headed {column!r}; give a number from 1")
        if found:
            return found[0]
        if str(column).isdecimal() and 1 <= int(column) <= self.width:
            return int(column) - 1
        there = f"{', '.join(map(self.column_name, range(self.width))):.200}"
        raise ValueError(f"there is no column {column!r}; give one of {there}")
