"""What every reader returns, and the limits that all of them keep."""

import math
import re
from typing import NamedTuple

from ...arguments import MAX_LENGTH
from ...engines.arrays import Bits

GENERATOR, PARITY_CHECK = KINDS = ("generator", "parity-check")

SAVE_THE_DESIGN = "save it with recommend --output design.json, and read that with read_design"

# A larger limit would admit longer codes, and let a small damaged file take more memory.
MAX_ENTRIES = 1 << 24


class Found(NamedTuple):
    """A matrix, with what its file says of it."""

    bits: Bits
    kind: str | None = None
    size: tuple[int, int] | None = None  # the [n, k] in a heading


def kind_of(name: str | None) -> str | None:
    r"""Tell what a variable's name says its matrix is.

    >>> kind_of("H"), kind_of(r"\mathbf{G}"), kind_of("A")
    ('parity-check', 'generator', None)
    """
    without_latex = re.sub(r"\\[a-z]+|[{}$]", "", name or "")
    plain = without_latex.removesuffix("_matrix")
    if plain in ("H", "parity-check", "parity_check") or without_latex == "check_matrix":
        return PARITY_CHECK
    if plain in ("G", "generator"):
        return GENERATOR
    return None


def check_shape(*shape: int) -> None:
    """Refuse an oversized array, before it is allocated."""
    too_long = len(shape) > 1 and max(shape) > MAX_LENGTH
    if too_long or math.prod(shape) > MAX_ENTRIES:
        raise ValueError(
            f"an array of {' by '.join(map(str, shape))} is past the limit for files, "
            f"{MAX_ENTRIES:,} entries and {MAX_LENGTH:,} a side; keep it as a numpy array"
        )


def own_heading(n: int, k: int, *, with_checks: bool) -> str:
    """Return the first line that `write_code` writes. In version 2, it promises H below G."""
    return f"# [{n},{k}] binary linear code" + (", with G and H" if with_checks else "")


OWN_HEADING = re.compile(
    r"^# \[(?P<n>\d{1,9}),(?P<k>\d{1,9})\] binary linear code(?P<both>, with G and H)?",
    re.MULTILINE | re.IGNORECASE,
)
