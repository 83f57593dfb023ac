"""What is judged: a spectrum, a code or a scheme. Each answers the same few questions.

This is the package's waist. Rules, printers and plots ask an `Encoder`, and never test its type.
"""

from abc import ABC, abstractmethod
from concurrent.futures import Executor
from fractions import Fraction
from typing import Any, NamedTuple

from . import exact_sums, laws
from .arguments import Probability
from .engines.arrays import Floats, Integers
from .linear_code import LinearCode, as_spectrum, refuse_own_quantizer
from .spectrum import Spectrum


class Sample(NamedTuple):
    """What random words showed. The weights of its errors are all that a plain code needs."""

    error_weights: tuple[int, ...]  # how many had each weight
    distances: tuple[Integers, Integers] | None = None  # of each pair under H0, and under H1


class Encoder(ABC):
    """A new kind needs only `bits`, `distance_law` and a `__str__`."""

    kind = "scheme"  # what reports call it
    code: LinearCode | None = None  # that quantizes
    scheme: Any = None  # the `Scheme` that runs it, if it can be run
    is_plain = False  # whether it is the paper's scheme, to which its optimum and bounds apply

    @property
    @abstractmethod
    def bits(self) -> int:
        """The number of bits that each sensor sends."""

    @abstractmethod
    def distance_law(self, p: Probability) -> laws.DistanceLaw:
        """Return the law of the centre's distance, when bits flip with chance p."""

    @property
    def size(self) -> tuple[int, int]:
        """The quantizer's n and k."""
        return (self.code.n, self.code.k) if self.code else (self.bits, self.bits)

    @property
    def heading(self) -> str:
        """What stands above a printed result."""
        return f"{self.bits} bits: {self}"

    def simplest(self) -> "Encoder":
        """Return the encoder that answers for this one."""
        return self

    def spectrum(self, executor: Executor | None = None) -> Spectrum | None:
        """Return the quantizer's spectrum, for an exact result."""
        return None

    def within(self, t: int, p: Fraction) -> Fraction | None:
        """Return P(distance <= t) with no rounding, if that can be done."""
        return None

    def chances(self, p: float) -> Floats:
        """Return the law of all that the centre sees, scaled to have the mean 1."""
        raise ValueError(
            "the likelihood rule depends on the leaders themselves; "
            "pass a LinearCode, or use the randomized rule"
        )

    def sample(
        self, flips: tuple[float, float], samples: int, seed: int, executor: Executor | None
    ) -> Sample:
        """Run the scheme on random words. `flips` holds p0 and p1."""
        raise ValueError(f"samples= needs a LinearCode, and this {self} has none; leave it out")

    def sample_ratios(
        self, flips: tuple[float, float], samples: int, seed: int, executor: Executor | None
    ) -> Floats:
        """Return log2 of the likelihood ratio of random pairs under H0."""
        raise ValueError(
            f"under the likelihood rule, samples= (--samples) takes only raw bits or a plain "
            f"syndrome, not {self}; use the randomized rule, or leave samples out"
        )


class Plain(Encoder):
    """The paper's scheme, which is known by its code, its spectrum, or both."""

    kind, is_plain = "code", True

    def __init__(self, code: LinearCode | None, spectrum: Spectrum | None = None) -> None:
        quantizer = code or spectrum
        assert quantizer is not None
        self.code, self._spectrum, self._size = code, spectrum, (quantizer.n, quantizer.k)

    @property
    def bits(self) -> int:
        return self._size[1]

    @property
    def size(self) -> tuple[int, int]:
        return self._size

    @property
    def heading(self) -> str:
        return "[{},{}]".format(*self._size)

    def spectrum(self, executor: Executor | None = None) -> Spectrum:
        if self._spectrum is None:
            assert self.code is not None
            refuse_own_quantizer(self.code)
            self._spectrum = self.code.spectrum(executor=executor)
        return self._spectrum

    def distance_law(self, p: Probability) -> laws.DistanceLaw:
        return laws.of(self.spectrum(), p)

    def within(self, t: int, p: Fraction) -> Fraction:
        return exact_sums.within(self.spectrum(), t, p)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Plain):
            return False
        if self.code and other.code:
            return self.code.sends_like(other.code)
        return (self.code, self._spectrum) == (other.code, other._spectrum)

    def __hash__(self) -> int:
        return hash(self._size)

    def __str__(self) -> str:
        return f"{self.heading} code"


def of(given: LinearCode | Spectrum | Encoder) -> Encoder:
    """Turn a user's argument into an encoder."""
    if isinstance(given, Encoder):
        return given.simplest()
    return Plain(given) if isinstance(given, LinearCode) else Plain(None, as_spectrum(given))
