"""Checks of arguments, with errors that name the value and the way out."""

import numbers
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .engines.arrays import Bits

# Counts reach 2^n, and past n = 14,284 Python refuses to print such integers.
MAX_LENGTH = 14_000
MAX_RECORD = 2**24  # bits. A batch holds at least one record, with a byte for each bit.

Probability = float | Fraction
Seed = int | np.random.Generator | None

_FROM_TEXT = "turn text digits into numbers, as in [int(digit) for digit in text]"
_FROM_BYTES = "unpack bytes with np.unpackbits(np.frombuffer(data, np.uint8))"
_FROM_PACKED = "if the bits are packed into bytes, unpack them with np.unpackbits(..., axis=-1)"
_FROM_GAPS = "drop the rows with missing values, or fill them, as with dropna() or fillna()"


def _number(name: str, value: Any) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")


def whole(name: str, value: Any, low: int, high: int | None = None) -> int:
    """Return `value` as an int, if it is a whole number from `low` to `high`."""
    _number(name, value)
    if not (value >= low and (high is None or value <= high) and value % 1 == 0):
        span = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise ValueError(f"{name} must be a whole number {span}, not {value}")
    return int(value)


def whole_array(name: str, value: Any, high: int) -> NDArray[np.uint64]:
    """Return a whole number from 0 to `high`, or an array of them, as an array."""
    # numpy would turn a list of large integers into floats, and lose their last digits.
    array = (
        np.array(value, object) if isinstance(value, list | tuple | range) else np.asarray(value)
    )
    if array.dtype.kind in "iu" and array.size:
        suspects = [int(array.min()), int(array.max())]
    else:
        suspects = array.ravel().tolist()
    for number in suspects:
        whole(name, number, 0, high)
        if isinstance(number, float) and number > 2**53:
            raise ValueError(f"{name} is the float {number}, which has lost digits; use integers")
    return array.astype(np.uint64)


def length(n: Any) -> int:
    """Check a blocklength."""
    return whole("the length n", n, 1, MAX_LENGTH)


def size(n: Any, k: Any) -> tuple[int, int]:
    """Check the length and dimension of a code."""
    return length(n), whole("k, which cannot exceed n,", k, 0, length(n))


def probability(name: str, value: Any, interval: str = "[0, 1]") -> Probability:
    """Return `value`, a Fraction if it was one, if it lies in an interval such as "[0, 1/2)"."""
    _number(name, value)
    top = 0.5 if "1/2" in interval else 1
    above = value >= 0 if interval[0] == "[" else value > 0
    below = value <= top if interval[-1] == "]" else value < top
    if not (above and below):
        raise ValueError(f"{name} must lie in {interval}, not {value}")
    if isinstance(value, numbers.Rational) and not isinstance(value, numbers.Integral):
        return Fraction(int(value.numerator), int(value.denominator))
    return float(value)


def crossover(p0: Any) -> Probability:
    """Check the flip probability under H0."""
    return probability("p0", p0, "[0, 1/2)")


def hypotheses(p0: Any, p1: Any) -> tuple[Probability, Probability]:
    """Check the flip probabilities under H0 and H1, for a test that is to be designed."""
    p0 = crossover(p0)
    _number("p1", p1)
    if not p0 < p1:
        raise ValueError(
            f"p1 must lie above p0 = {p0}, not {p1}: the test accepts H0 when the words are "
            "close, so H1 must flip more bits; if it flips fewer, swap the two hypotheses"
        )
    if not p1 < 1:
        raise ValueError(
            f"p1 must lie below 1, not {p1}: it is the chance of a flip under H1, and at 1 a "
            "likelihood ratio would divide by zero; give a number between p0 and 1"
        )
    return p0, probability("p1", p1)


def level(epsilon: Any) -> Probability:
    """Check the largest allowed type I error."""
    return probability("epsilon", epsilon, "(0, 1)")


def choice(name: str, value: Any, options: Sequence[str]) -> None:
    """Check that `value` is one of `options`."""
    if value not in options:
        listed = " or ".join(map(repr, options))
        raise ValueError(f"{name} must be {listed}, not {value!r}")


def elementwise(outputs: int = 1) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Let a function from numbers to floats take arrays too, which broadcast as in numpy."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        on_arrays = np.vectorize(function, otypes=[float] * outputs)

        @wraps(function)
        def on_either(*values: Any, **named: Any) -> Any:
            are_numbers = all(map(np.isscalar, [*values, *named.values()]))
            return (function if are_numbers else on_arrays)(*values, **named)

        return on_either

    return decorate


def generator(value: Seed) -> "np.random.Generator":
    """Check a seed, and return its stream of random numbers."""
    if value is not None and not isinstance(value, np.random.Generator):
        value = whole("seed", value, 0)
    return np.random.default_rng(value)


def seed(value: Seed) -> int:
    """Turn a seed, a generator or None into an integer below 2^63."""
    return int(generator(value).integers(2**63))


def komm_hint(value: Any) -> str:
    """Return the end of an error's sentence, if a value is a code of komm."""
    way_out = "; for a code of komm, pass its .generator_matrix to LinearCode.from_generator"
    return way_out if hasattr(value, "generator_matrix") else ""


def _as_array(value: Any, name: str) -> NDArray[Any]:
    """Make an array of numbers, or say how the caller can."""
    field = getattr(type(value), "order", 2)  # arrays of galois know their field
    if isinstance(field, int) and field != 2:
        raise ValueError(f"{name} is over GF({field}); only binary codes are supported")
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill them with 0 or 1")
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length") from None
    if array.ndim and array.dtype.kind in "biuf":
        return array
    entries = array.ravel().tolist()
    if any(isinstance(entry, str) for entry in entries):
        way_out = f"; {_FROM_TEXT}"
    elif any(isinstance(entry, bytes) for entry in entries):
        way_out = f"; {_FROM_BYTES}"
    elif hint := komm_hint(value):
        way_out = hint
    elif array.ndim and array.dtype.kind == "O":
        if any(isinstance(entry, np.ndarray | list | tuple) for entry in entries):
            return _as_array(array.tolist(), name)  # as from a column of pandas, with a row a cell
        _check_present(entries, name)
        return array
    else:
        way_out = ""
    raise TypeError(f"{name} must be an array of the numbers 0 and 1, not {value!r:.60}{way_out}")


def _check_present(entries: list[Any], name: str) -> None:
    """Refuse None, and pandas's NA, which cannot even be compared with 0."""
    for entry in entries:
        if entry is None or type(entry).__name__ == "NAType":
            raise ValueError(f"{name} holds {entry}; {_FROM_GAPS}")


def _check_entries(array: NDArray[Any], name: str) -> None:
    if array.dtype.kind in "bu" and array.max(initial=0) <= 1:  # the usual case, in one pass
        return
    wrong = (array != 0) & (array != 1)
    if not wrong.any():
        return
    at = tuple(np.argwhere(wrong)[0].tolist())
    if array[at] != array[at]:  # only NaN differs from itself
        way_out = f"; {_FROM_GAPS}"
    elif array[at] in (ord("0"), ord("1")) and array.max() <= ord("1"):
        way_out = "; if these are the codes of the digits, subtract ord('0')"
    elif array.dtype == np.uint8:
        way_out = f"; {_FROM_PACKED}"
    else:
        way_out = ""
    raise ValueError(f"{name} holds {array[at]} at index {at}; entries must be 0 or 1{way_out}")


def _check_width(array: NDArray[Any], name: str, width: int) -> None:
    found = array.shape[-1]
    if found == width:
        return
    if found == (width + 7) // 8:
        way_out = f"; {_FROM_PACKED}"
    elif array.ndim == 1 and 0 < width < found:
        way_out = f"; cut a stream into whole words, with {name}.reshape(-1, {width})"
    elif array.ndim == 2 and len(array) == width:
        way_out = f"; if its words stand in columns, pass {name}.T"
    else:
        way_out = ""
    raise ValueError(
        f"{name} has shape {array.shape}; its last axis must have {width} bits{way_out}"
    )


def as_bits(value: Any, name: str, width: int | None = None) -> Bits:
    """Convert anything array-like to bits, with `width` of them on the last axis."""
    array = _as_array(value, name)
    _check_entries(array, name)
    if width is not None:
        _check_width(array, name, width)
    return array.astype(np.uint8, copy=False)


def batch_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape of several batches that go together, by numpy's broadcasting."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        counts = [f"{name} has {' by '.join(map(str, s)) or 1}" for name, s in shapes.items()]
        raise ValueError(
            f"the batches differ in size: {', '.join(counts)}; give equally many of each, "
            "or a single one to go with all the others"
        ) from None
