"""A binary linear code, used as a quantizer."""

import copy
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import arguments
from .arguments import as_bits
from .display.remarks import Doubt
from .engines import gf2, parts
from .engines.arrays import Bits
from .engines.counting import cosets
from .engines.quantizing import leaders, own, quantizers, running
from .spectrum import Spectrum

_MAX_LISTED = 24  # bits. All words of one more would take a gigabyte.


class LinearCode:
    """A subspace of dimension k among the words of n bits (the paper's Section II-B).

    Give one of its two matrices: nested lists, a numpy array, a scipy sparse matrix,
    a sympy matrix, or a matrix from galois or komm. A row that depends on earlier
    rows is dropped. A G with more rows than columns is refused if it gives k = n, since
    it is then almost surely transposed. Two codes are equal when they have the same codewords.
    Their messages mean the same only if they also have the same `generator` and quantizer.

    Args:
        generator: A matrix G whose rows span the code.
        parity_check: Or else a matrix H whose rows are orthogonal to it.

    >>> code = dht.LinearCode.from_generator([[1, 1, 1]])
    >>> code, code.spectrum()
    (<[3,1] linear code>, Spectrum(3, [1, 3]))
    """

    def __init__(self, *, generator: Any = None, parity_check: Any = None) -> None:
        if (generator is None) == (parity_check is None):
            raise TypeError("give either generator= or parity_check=, and not both")
        value = parity_check if generator is None else generator
        for extent in getattr(value, "shape", ()):  # before a sparse matrix is filled in
            arguments.whole("each side of the matrix", extent, 0, arguments.MAX_LENGTH)
        matrix = as_bits(value, "the matrix")
        if matrix.ndim != 2:
            raise ValueError(f"the matrix must be a list of rows, not of shape {matrix.shape}")
        arguments.length(matrix.shape[1])
        self._is_generator = generator is not None
        self._basis = gf2.basis(matrix)
        self._given = matrix[self._basis.independent]
        self._given.flags.writeable = False
        self._spectrum: Spectrum | None = None
        height, width = matrix.shape
        checks = () if self._is_generator else range(height)
        self._dropped_checks = sorted(set(checks) - set(self._basis.independent))
        self._checks: Bits | None = None  # an H that came with G
        if height > width == len(self._given):
            doubt = (
                f"this {height} by {width} matrix gives the trivial {self}; if it has a row for "
                f"each of {height} bits, pass its transpose"
            )
            if self._is_generator:
                raise ValueError(f"{doubt}. For raw bits, use codes.uncoded({width})")
            warnings.warn(doubt, Doubt, stacklevel=3)

    @classmethod
    def from_generator(cls, matrix: Any) -> "LinearCode":
        """Make the code that the rows of `matrix` span.

        Args:
            matrix: Zeros and ones, with a column for each of the n positions.

        Returns:
            The code.
        """
        return cls(generator=matrix)

    @classmethod
    def from_parity_check(cls, matrix: Any) -> "LinearCode":
        """Make the code of all words orthogonal to the rows of `matrix`.

        Args:
            matrix: Zeros and ones, with a column for each of the n positions.

        Returns:
            The code.
        """
        return cls(parity_check=matrix)

    @property
    def n(self) -> int:
        """The number of bits observed."""
        return self._basis.width

    @property
    def k(self) -> int:
        """The number of bits sent."""
        return len(self._given) if self._is_generator else self.n - len(self._given)

    @property
    def generator(self) -> Bits:
        """The k by n generator matrix G, read-only."""
        return self._given if self._is_generator else self._dual

    @property
    def parity_check(self) -> Bits:
        """The n - k by n parity-check matrix H, read-only."""
        if self._checks is not None:
            return self._checks
        return self._dual if self._is_generator else self._given

    def with_checks_of(self, other: "LinearCode") -> "LinearCode":
        """Return this code, with its own G and the H of an equal code.

        :meta private:
        """
        both = copy.copy(self)
        vars(both).update(_checks=other.parity_check, _dropped_checks=other.dropped_checks)
        return both

    def has_derived_checks(self) -> bool:
        """Tell whether G alone would give the same H.

        :meta private:
        """
        if self._is_generator and self._checks is None:
            return True
        return np.array_equal(LinearCode(generator=self.generator).parity_check, self.parity_check)

    def is_lcd(self) -> bool:
        """Tell whether the code meets its dual only in zero: G G^T is invertible."""
        return gf2.rank(gf2.multiply(self.generator, self.generator.T)) == self.k

    def extended(self) -> "LinearCode":
        """Append a bit that makes the weight of every codeword even."""
        return LinearCode(generator=np.c_[self.generator, self.generator.sum(axis=1) % 2])

    def punctured(self, position: int) -> "LinearCode":
        """Delete one position, counted from 0, from every codeword.

        Args:
            position: From 0 to n - 1.

        Returns:
            A code of length n - 1.
        """
        position = arguments.whole("position", position, 0, self.n - 1)
        return LinearCode(generator=_without_column(self.generator, position))

    def shortened(self, position: int) -> "LinearCode":
        """Keep the codewords that are 0 at one position, and delete that position.

        Args:
            position: From 0 to n - 1.

        Returns:
            A code of length n - 1.
        """
        position = arguments.whole("position", position, 0, self.n - 1)
        return LinearCode(parity_check=_without_column(self.parity_check, position))

    def spectrum(self, *, executor: Executor | None = None, force: bool = False) -> Spectrum:
        """Count the coset leaders of each weight, exactly and on all cores.

        A direct sum is counted part by part. The result is remembered.

        Args:
            executor: Any `concurrent.futures.Executor`, to take the work. With one, the
                spectrum is counted afresh.
            force: Count even a part past n - k = 40, or past 4 GiB of memory.

        Returns:
            The `Spectrum`, which is the paper's Definition 2.
        """
        if self._spectrum is None or executor is not None:
            counts = cosets.count(self._parts(), self.n, self.k, executor, force)
            self._spectrum = Spectrum(self.n, counts)
        return self._spectrum

    def syndrome(self, x: ArrayLike) -> Bits:
        """Return x H^T, which names the coset of x.

        Args:
            x: Words, with their n bits on the last axis.

        Returns:
            Their syndromes, of n - k bits.
        """
        return gf2.multiply(as_bits(x, "x", self.n), self.parity_check.T)

    def leaders(self) -> Bits:
        """List the coset leaders, in the counting order of their syndromes.

        Among the lightest words of a coset, the leader is the smallest when read as
        an integer with its first bit most significant. Needs n - k <= 24, and
        n 2^(n - k) bytes.
        """
        checks = arguments.whole("n - k, to list leaders,", self.n - self.k, 0, leaders.MAX_CHECKS)
        columns = gf2.to_index(self.parity_check.T)
        return leaders.of_syndromes(
            columns, leaders.first_ones(columns, checks), np.arange(2**checks)
        )

    def encode(self, u: ArrayLike) -> Bits:
        """Return the codeword u G, along the last axis.

        Args:
            u: Messages of k bits.

        Returns:
            Their codewords, of n bits.
        """
        return gf2.multiply(as_bits(u, "u", self.k), self.generator)

    def quantize(self, x: ArrayLike) -> Bits:
        """Return the k bits u of a codeword near x, along the last axis (Theorem 2.1).

        It is exact, and the error ``x ^ encode(u)`` is the coset's leader, if each
        independent part of the code has n - k <= 24 or k <= 16. A larger part gets a near
        codeword, from Viterbi's algorithm if it is a `codes.trellis` and otherwise from
        information sets. Design its test with ``evaluate(..., samples=N)``. The codeword
        depends only on x and on the code, and not on the batch or the choice of matrix.

        Args:
            x: Words of n bits.

        Returns:
            Their messages, of k bits.

        >>> code = dht.LinearCode.from_generator([[1, 1, 1]])
        >>> code.quantize([[0, 1, 0], [1, 0, 1]]).tolist()
        [[0], [1]]
        """
        bits = as_bits(x, "x", self.n)
        found = running.messages(self.quantizer, self._find_messages, bits.reshape(-1, self.n))
        return found.reshape(*bits.shape[:-1], self.k)

    def with_quantizer(
        self, function: Callable[[Bits], ArrayLike], name: str | None = None
    ) -> "LinearCode":
        """Return this code with your own quantizer, to be judged and run like any other.

        Design its test with `samples`: a spectrum says nothing of it. Codes made from this
        one, and `write_code`, keep only the matrix.

        Args:
            function: Takes rows of n bits, and returns a codeword for each row. That is checked
                at every call. A row's codeword must not depend on the rows beside it.
            name: What reports call it. By default, the function's own name.

        Returns:
            A copy of the code, which quantizes with that function.

        >>> code = dht.LinearCode.from_generator([[1, 1, 1]])
        >>> mine = code.with_quantizer(lambda x: x[:, [0, 0, 0]], name="first bit")
        >>> mine.quantize([1, 0, 0]).tolist()
        [1]
        """
        if not callable(function):
            raise TypeError(f"expected a function from words to codewords, not {function!r:.60}")
        name = str(name or getattr(function, "__name__", "own"))
        mine = copy.copy(self)
        mine.quantizer = own.Own(function, _as_returned_bits, name, self.parity_check)
        return mine

    @property
    def has_own_quantizer(self) -> bool:
        """Whether `with_quantizer` made it. Asking does not choose a quantizer.

        :meta private:
        """
        return "quantizer" in vars(self) and self.quantizer.is_own

    @property
    def dropped_checks(self) -> list[int]:
        """The rows of a given H that depend on earlier ones, and so are not in `parity_check`.

        :meta private:
        """
        return list(self._dropped_checks)

    def sends_like(self, other: "LinearCode") -> bool:
        """Tell whether two codes give each word the same message, as equal codes need not.

        :meta private:
        """
        mine, theirs = (c.quantizer if c.has_own_quantizer else None for c in (self, other))
        return mine == theirs and np.array_equal(self.generator, other.generator)

    @cached_property
    def quantizer(self) -> quantizers.Quantizer:
        """The way from words to codewords.

        :meta private:
        """
        return quantizers.choose(self._parts(), self.n)

    @cached_property
    def _find_messages(self) -> Callable[[Bits], Bits]:
        return running.message_finder(self.quantizer, self.generator)

    @cached_property
    def _dual(self) -> Bits:
        """The matrix that was not given."""
        rows = gf2.null_space(self._basis.echelon()).rows
        rows.flags.writeable = False
        return rows

    def _parts(self) -> list[parts.Part]:
        return parts.split(self._basis, is_generator=self._is_generator)

    @cached_property
    def _identity(self) -> tuple[int, ...]:
        """The size, and the reduced form of the smaller matrix."""
        smaller = self.generator if 2 * self.k <= self.n else self.parity_check
        return self.n, self.k, *gf2.basis(smaller).masks

    def __getstate__(self) -> dict[str, Any]:
        """Leave out of a pickle all that can be worked out again quickly."""
        kept = ["_is_generator", "_basis", "_given", "_checks", "_dropped_checks", "_spectrum"]
        if self.has_own_quantizer:
            kept.append("quantizer")
        return {name: vars(self)[name] for name in kept}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LinearCode) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return f"<[{self.n},{self.k}] linear code>"


def _as_returned_bits(returned: ArrayLike) -> Bits:
    return as_bits(returned, "what the quantizer returned")


def _without_column(matrix: Bits, position: int) -> Bits:
    """Delete a column, and the row that may then depend on the others."""
    narrower = np.delete(matrix, position, axis=1)
    return narrower[gf2.basis(narrower).independent]


def all_words(n: int) -> Bits:
    """List all 2^n words of n bits in counting order, for n up to 24.

    Args:
        n: The number of bits.

    Returns:
        An array of 2^n rows, for checks by enumeration as in Chapter 3.

    >>> dht.all_words(2).tolist()
    [[0, 0], [0, 1], [1, 0], [1, 1]]
    """
    n = arguments.whole("n", n, 0, _MAX_LISTED)
    return gf2.from_index(np.arange(2**n), n)


def from_columns(n: int, columns: Sequence[int]) -> LinearCode:
    """Return the code with G = [I | A^T], each column of A given as an integer."""
    parity = gf2.from_index(np.array(columns, np.int64), n - len(columns))
    return LinearCode(generator=np.c_[np.eye(len(columns), dtype=np.uint8), parity])


def refuse_own_quantizer(source: LinearCode | Spectrum) -> None:
    """Raise for a code whose errors are not its coset leaders, by its user's choice."""
    if isinstance(source, LinearCode) and source.has_own_quantizer:
        raise ValueError(
            f"an exact answer assumes the nearest codeword, which {source.quantizer.name!r} "
            "may miss; design with evaluate(..., samples=10000)"
        )


def as_spectrum(source: LinearCode | Spectrum) -> Spectrum:
    """Let a code stand for its spectrum."""
    if isinstance(source, LinearCode):
        refuse_own_quantizer(source)
        return source.spectrum()
    if not isinstance(source, Spectrum):
        way_out = arguments.komm_hint(source)
        raise TypeError(
            f"expected a LinearCode or a Spectrum(n, counts), not {source!r:.60}{way_out}"
        )
    return source
