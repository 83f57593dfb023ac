"""Linear algebra over GF(2), on arrays of bits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint8]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


def from_index(numbers: Integers, width: int) -> Bits:
    """Write integers as words of `width` bits, first bit most significant."""
    octets = numbers.astype(">u8").view(np.uint8).reshape(-1, 8)[:, (64 - width) // 8 :]
    return np.unpackbits(octets, axis=1)[:, -width % 8 :]


def to_index(bits: Bits) -> Integers:
    """Read words of up to 63 bits as integers, first bit most significant."""
    places = 1 << np.arange(bits.shape[-1], dtype=np.int64)[::-1]
    return np.asarray(np.einsum("...i,i->...", bits, places))


def pack(bits: Bits) -> NDArray[np.uint64]:
    """Pack each row into 64-bit words, first bit most significant."""
    padded = np.zeros((len(bits), -(-bits.shape[1] // 64) * 64), np.uint8)
    padded[:, : bits.shape[1]] = bits
    return np.packbits(padded, axis=1).view(">u8").astype(np.uint64)


def multiply(a: Bits, b: Bits) -> Bits:
    """Multiply matrices. Sums of bits are exact in float32, and fast."""
    product = a.astype(np.float32) @ b.astype(np.float32)
    return product.astype(np.uint16).astype(np.uint8) & np.uint8(1)


class Echelon(NamedTuple):
    """A reduced row echelon form, its pivot columns, and which rows span it."""

    rows: Bits
    pivots: list[int]
    independent: list[int]


def row_reduce(matrix: Bits) -> Echelon:
    """Eliminate, with each row held as one Python integer."""
    packed = np.packbits(matrix, axis=1, bitorder="little")
    basis: dict[int, int] = {}  # lowest set bit -> row
    independent = []
    for number, octets in enumerate(packed):
        row = int.from_bytes(octets.tobytes(), "little")
        while (pivot := (row & -row).bit_length() - 1) in basis:
            row ^= basis[pivot]
        if row:
            basis[pivot] = row
            independent.append(number)
    pivots, later = sorted(basis), 0
    for pivot in reversed(pivots):
        while clash := basis[pivot] & later:
            basis[pivot] ^= basis[clash.bit_length() - 1]
        later |= 1 << pivot
    data = b"".join(basis[p].to_bytes(packed.shape[1], "little") for p in pivots)
    packed = np.frombuffer(data, np.uint8).reshape(len(pivots), packed.shape[1])
    rows = np.unpackbits(packed, axis=1, count=matrix.shape[1], bitorder="little")
    return Echelon(rows, pivots, independent)


def null_space(echelon: Echelon) -> Bits:
    """Return a basis of the words orthogonal to every row."""
    n = echelon.rows.shape[1]
    free = np.delete(np.arange(n), echelon.pivots)
    basis = np.zeros((len(free), n), np.uint8)
    basis[np.arange(len(free)), free] = 1
    basis[:, echelon.pivots] = echelon.rows[:, free].T
    return basis


def are_duals(a: Bits, b: Bits) -> bool:
    """Tell whether the rows of each span all that is orthogonal to the other."""
    rank = len(row_reduce(a).pivots) + len(row_reduce(b).pivots)
    return rank == a.shape[1] == b.shape[1] and not multiply(a, b.T).any()


def dual_cuts(square: Bits) -> list[int]:
    """List each c where the first c rows and the rest are bases of dual codes."""
    n = len(square)
    last_met = np.maximum.accumulate((multiply(square, square.T) * np.arange(n)).max(axis=1))
    orthogonal = [c for c in range(1, n) if last_met[c - 1] < c]
    if not orthogonal:
        return []
    above, below = (  # how many rows are independent, from each end
        sum(row == place for place, row in enumerate(row_reduce(rows).independent))
        for rows in (square, square[::-1])
    )
    return [c for c in orthogonal if n - below <= c <= above]


def _linked(systematic: Bits) -> list[Integers]:
    """Group the columns that the rows of a matrix like [I | A] link, directly or not."""
    n, groups, seen = systematic.shape[1], set[int](), 0
    for octets in np.packbits(systematic, axis=1):
        group = int.from_bytes(octets.tobytes())
        met = {other for other in groups if other & group} if group & seen else set()
        groups -= met
        groups.add(group | sum(met))
        seen |= group
    masks = (np.frombuffer(group.to_bytes((n + 7) // 8), np.uint8) for group in sorted(groups))
    return [np.flatnonzero(np.unpackbits(mask)) for mask in masks]


def parts(generator: Bits, parity_check: Bits) -> Iterator[tuple[Integers, Echelon]]:
    """Yield the positions and the checks of each independent part, but for raw bits."""
    rows, pivots, _ = echelon = row_reduce(min(parity_check, generator, key=len))
    row_of = np.full(rows.shape[1], -1)
    if len(generator) < len(parity_check):
        rows, pivots = null_space(echelon), np.delete(np.arange(len(row_of)), pivots).tolist()
    row_of[pivots] = np.arange(len(pivots))
    for columns in _linked(rows):
        own = np.flatnonzero(row_of[columns] >= 0)
        yield columns, Echelon(rows[row_of[columns[own]]].take(columns, axis=1), own.tolist(), [])
