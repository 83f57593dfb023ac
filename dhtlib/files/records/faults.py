"""What a field holds, when it is no record. A cause is named only where it is sure."""

import re

from .notations import HEXADECIMAL, Notation, bit_of, digits_of, groups

RULE = re.compile(r"[\s|+:]*---[-\s|+:]*")  # under the headings of a printed table

_NOTHING = re.compile(
    r"[-+]?nan|<?na>?|n/a|nat|null|none|nil|undefined|missing|error|failed|\\n|-|\?+|x+",
    re.IGNORECASE,
)
_SHOWN = 40  # characters of a field. More would not fit a line.
_BYTE = re.compile("[0-9]{1,3}")
_ROUNDED = re.compile(r"\s*-?\d[.,]\d+[eE]\+\d*[1-9]\d*\s*")


def is_missing(field: str) -> bool:
    """Tell whether a field is empty, or holds a mark for no value, such as NaN."""
    return all(map(_NOTHING.fullmatch, groups(field)))


def is_rounded(field: str) -> bool:
    """Tell a long number that a spreadsheet shows as 1.2E+18."""
    return bool(_ROUNDED.fullmatch(field))


def shown(text: str) -> str:
    """Quote the start of a text."""
    return repr(text.strip()[:_SHOWN])


def of_field(field: str, notation: Notation) -> str:
    """Finish a sentence that starts "line 7"."""
    found, length, text = groups(field), notation.length, shown(field)
    if is_missing(field):
        return f"is missing its record ({text}); fill it in, or remove it from both nodes' files"
    if is_rounded(field):
        return f"holds {text}, which was rounded, as by a spreadsheet; export the records as text"
    if len(found) == (length + 7) // 8 > 1 and all(map(_BYTE.fullmatch, found)):
        return f"holds {len(found)} short numbers, {text}; save bytes as a .npy array of uint8"
    if not notation.width:
        return f"holds {text}, which is no record of {length} bits in the format {notation.name}"
    if len(found) > 1 and all(map(notation.fits, found)):
        return f"holds {len(found)} records, in {text}; give each a row of its own"
    return _of_digits(found, text, notation)


def _of_digits(found: list[str], text: str, notation: Notation) -> str:
    """Say what is wrong with the bits or the hexadecimal digits of one record."""
    digits, length = digits_of(found), notation.length
    no_bits = [word for word in found if bit_of(word) is None]
    if len(found) == length and no_bits:
        return f"holds {shown(no_bits[0])}, which is no bit; write the bits as 0 and 1"
    if bits := re.fullmatch("0b([01]+)", digits):
        return f"has {len(bits[1])} bits, where a record has {length}; write any leading zeros too"
    if len(found) > 1 and not no_bits:
        return f"has {len(found)} bits, where a record has {length}; check the length"
    if wrong := HEXADECIMAL.sub("", digits)[:1]:
        return f"holds {wrong!r} in {text}, which is no hexadecimal digit or bit"
    if notation.name == "hex" and len(digits) == notation.width:
        return f"holds {text}, whose groups are uneven and may be decimal; join the digits"
    return f"has {len(digits)} digits, where a record of {length} bits has {notation.width}: {text}"
