"""From one field of text to a record.

In bits and hexadecimal, a field is one or more *groups* of digits, as in `0xb9, 0xb5` or
`[1 0 1]`. A number, or base64, is a single group.
"""

import base64
import re
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import numpy as np

from ...engines.arrays import Bits
from .. import decoding
from .request import Request

NUMBERS = ("integer", "hex-number")  # the formats that pad whatever is too short
HEXADECIMAL = re.compile("[0-9a-fA-F]+")

_INTEGER = re.compile("[-+]?[0-9]+")
_QUICK_NUMBER = 64  # bits, which numpy holds in one word
_PLAIN_NUMBERS = re.compile(r"-?[0-9]{1,20}(?:,-?[0-9]{1,20})*+")
_GROUP = re.compile(r"""[^\s,;:"'\[\]]+""")
_SPELT_BIT = re.compile(
    r"""(?P<one>true|1(?:\.0*)?(?:e[-+]?0+)?)
      | false|-?0(?:\.0*)?(?:e[-+]?0+)?""",
    re.IGNORECASE | re.VERBOSE,
)
# Numbers fill a record if they leave less than this share of it unused. A smaller share would
# refuse hashes of 63 bits, and a larger one would take more ids and time stamps for records.
_UNUSED_SHARE = 1 / 8
_URL_SAFE = str.maketrans("-_", "+/")


def groups(field: str) -> list[str]:
    """Return a field's groups, up to its comment."""
    return _GROUP.findall(decoding.plain(field).partition("#")[0])


def digits_of(found: list[str]) -> str:
    """Join groups, each without its 0x, or the \\x of Postgres."""
    return "".join([group[2:] if group[:2] in ("0x", "0X", "\\x") else group for group in found])


def bit_of(word: str) -> str | None:
    """Return "0" or "1" for a word that spells one bit, such as 1.0 or False."""
    if spelt := _SPELT_BIT.fullmatch(word):
        return "1" if spelt["one"] else "0"
    return None


def _is_in_range(number: int, length: int) -> bool:
    """Tell whether so many bits hold a number, signed or unsigned."""
    return -(1 << (length - 1)) <= number < 1 << length


def of_number(number: int, length: int) -> bytes | None:
    """Pack a number, highest bit first. A negative one is in two's complement."""
    if not _is_in_range(number, length):
        return None
    padded = (number & ((1 << length) - 1)) << (-length % 8)
    return padded.to_bytes((length + 7) // 8)


def _of_bits(found: list[str], length: int) -> bytes | None:
    digits = digits_of(found).removeprefix("0b")
    if len(found) == length != len(digits):
        spelt = {word: bit_of(word) or "?" for word in set(found)}
        digits = "".join(map(spelt.__getitem__, found))
    if len(digits) != length or digits.strip("01"):
        return None
    return of_number(int(digits, 2), length)


def _of_hexadecimal(found: list[str], length: int, width: int) -> bytes | None:
    digits = digits_of(found)
    if len(digits) != width or not HEXADECIMAL.fullmatch(digits):
        return None
    first, *later = [len(digits_of([group])) for group in found]
    is_even = set(later[:-1]) <= {first} and max(later, default=0) <= first
    if later and (not is_even or 4 * first >= length):  # as with a number beside the record
        return None
    return bytes.fromhex(digits.ljust(2 * ((length + 7) // 8), "0"))


def _of_base64(word: str, length: int) -> bytes | None:
    bare = word.translate(_URL_SAFE).rstrip("=")
    padded = bare + "=" * (-len(bare) % 4)
    with suppress(ValueError):
        data = base64.b64decode(padded, validate=True)
        if len(data) == (length + 7) // 8 and base64.b64encode(data).decode() == padded:
            return data
    return None


class Notation(NamedTuple):
    """One way to write records of some length. Bits and hexadecimal have a fixed `width`."""

    name: str
    length: int
    width: int = 0

    def packed(self, field: str) -> bytes | None:
        """Return the bytes that a field spells, or None. Their padding is not checked."""
        found = groups(field)
        match self.name, found:
            case "bits", _:
                return _of_bits(found, self.length)
            case "hex", _:
                return _of_hexadecimal(found, self.length, self.width)
            case "hex-number", [_] if HEXADECIMAL.fullmatch(digits := digits_of(found)):
                return of_number(int(digits, 16), self.length)
            case "integer", [word] if _INTEGER.fullmatch(word) and len(word) <= self.length + 1:
                return of_number(int(Decimal(word)), self.length)  # int() limits its digits
            case "base64", [word]:
                return _of_base64(word, self.length)
        return None

    def fits(self, field: str) -> bool:
        """Tell whether a field has the form of a record."""
        return self.packed(field) is not None

    def is_filled_by(self, fields: list[str]) -> bool:
        """Tell whether some fields are records, and not numbers that are far too short for one."""
        records = [record for record in map(self.packed, fields) if record is not None]
        if self.name not in NUMBERS or not records:
            return bool(records)
        padding = -self.length % 8
        numbers = [int.from_bytes(record, signed=True) >> padding for record in records]
        has_highest_bit = min(numbers) < 0
        has_minus = any("-" in field for field in fields if self.fits(field))
        if has_highest_bit and not has_minus:  # then that bit is no sign, and all bits are in use
            return True
        used = max(map(abs, numbers)).bit_length() + has_highest_bit
        return self.length - used < _UNUSED_SHARE * self.length

    def _all_numbers(self, fields: list[str]) -> Bits | None:
        joined = ",".join(fields)  # one match for all is quicker than one for each
        has_own_comma = joined.count(",") >= len(fields)
        if self.length > _QUICK_NUMBER or has_own_comma or not _PLAIN_NUMBERS.fullmatch(joined):
            return None
        numbers = list(map(int, fields))
        if not all(_is_in_range(end, self.length) for end in (min(numbers), max(numbers))):
            return None
        words = np.array([number % 2**_QUICK_NUMBER for number in numbers], ">u8")
        return np.unpackbits(words.view(np.uint8)).reshape(len(fields), -1)[:, -self.length :]

    def all_at_once(self, fields: list[str]) -> Bits | None:
        """Read fields quickly if they are all bare digits. Otherwise return None."""
        if self.name == "integer":
            return self._all_numbers(fields)
        if not self.width or set(map(len, fields)) != {self.width}:
            return None
        if self.name == "bits":
            codes = np.frombuffer("".join(fields).encode("ascii", "replace"), np.uint8)
            bits = codes.reshape(len(fields), -1) - np.uint8(ord("0"))
            return bits if bits.max() <= 1 else None
        padding = "0" * (self.width % 2)
        with suppress(ValueError):
            data = bytes.fromhex(padding.join(fields) + padding)
            if 2 * len(data) == len(fields) * (self.width + len(padding)):  # no space was skipped
                bits = np.unpackbits(np.frombuffer(data, np.uint8)).reshape(len(fields), -1)
                return None if bits[:, self.length :].any() else bits[:, : self.length]
        return None


def candidates(request: Request) -> list[Notation]:
    """List the notations to try. Unless the user names another, they are bits and hexadecimal."""
    length = request.length
    bits = [Notation("bits", length, length)]
    widths = sorted({(length + 3) // 4, 2 * request.size})  # to whole digits, or to whole bytes
    hexadecimal = [Notation("hex", length, width) for width in widths]
    match request.format:
        case None:
            return bits + [notation for notation in hexadecimal if notation.width != length]
        case "bits":
            return bits
        case "hex":
            return hexadecimal
        case name:
            return [Notation(name, length)]


@cache
def every(length: int) -> list[Notation]:
    """List the notations of all formats."""
    formats = (None, *NUMBERS, "base64")
    return [each for name in formats for each in candidates(Request(length, format=name))]
