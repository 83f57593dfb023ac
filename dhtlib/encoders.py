"""What is judged: a spectrum, a code or a scheme. Each answers the same few questions.

This is the package's waist. Rules, printers and plots ask an `Encoder`, and never test its type.
"""

from abc import ABC, abstractmethod
from concurrent.futures import Executor
from fractions import Fraction
from typing import NamedTuple

from numpy.typing import ArrayLike

from . import exact_sums, laws
from .arguments import Probability
from .engines.arrays import Bits, Floats, Integers
from .linear_code import LinearCode, as_spectrum, refuse_own_quantizer
from .spectrum import Spectrum

Flips = tuple[float, float]  # p0 and p1


class Outcomes(NamedTuple):
    """What the centre may see. Chances are relative to a uniform law, so their mean is 1."""

    h0: Floats  # the chance of each outcome under H0
    ratios: Floats  # that, over its chance under H1. Against independence it is the same array.


class Sample(NamedTuple):
    """What random words showed. The weights of its errors are all that a plain code needs."""

    error_weights: tuple[int, ...]  # how many had each weight
    distances: tuple[Integers, Integers] | None = None  # of each pair under H0, and under H1


class Encoder(ABC):
    """A new kind needs only `bits`, `distance_law` and a `__str__`."""

    kind = "scheme"  # what reports call it
    code: LinearCode | None = None  # that quantizes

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

    @property
    def scheme(self) -> "Runnable | None":
        """The `Scheme` that runs it, if it can be run."""
        return None

    def optimum(self) -> Spectrum | None:
        """Return sphere filling of its size, if the paper's optimum is a rival of it."""
        return None

    def spectrum_for_bounds(self) -> Spectrum:
        """Return its spectrum, if the paper's bounds apply."""
        raise ValueError(f"the bounds do not hold for {self}; leave bounds_from out")

    def check_exact(self, by_distance: bool = True) -> None:
        """Raise at once, if it is too large for an exact answer under this kind of rule."""
        return

    def simplest(self) -> "Encoder":
        """Return the encoder that answers for this one."""
        return self

    def spectrum(self, executor: Executor | None = None) -> Spectrum | None:
        """Return the quantizer's spectrum, for an exact result."""
        return None

    def within(self, t: int, p: Fraction) -> Fraction | None:
        """Return P(distance <= t) with no rounding, if that can be done."""
        return None

    def outcomes(self, flips: Flips) -> Outcomes:
        """List all that the centre may see."""
        raise ValueError(
            "the likelihood rule depends on the leaders themselves; "
            "pass a LinearCode, or use the randomized rule"
        )

    def sample(self, flips: Flips, samples: int, seed: int, executor: Executor | None) -> Sample:
        """Run the scheme on random words."""
        raise ValueError(f"samples= needs a LinearCode, and this {self} has none; leave it out")

    def sample_ratios(
        self, flips: Flips, samples: int, seed: int, executor: Executor | None
    ) -> Floats:
        """Return log2 of the likelihood ratio of random pairs under H0."""
        raise ValueError(
            f"samples= needs a LinearCode, and this {self} has none; leave it out, and use the "
            "randomized rule"
        )


class Runnable(Encoder):
    """A `Scheme`, as the modules that come before it know it: one that can be run on real bits."""

    code: LinearCode
    bins: LinearCode | None
    sensors: int

    @abstractmethod
    def send(self, x: ArrayLike) -> Bits:
        """Return the bits that a sensor sends."""

    @abstractmethod
    def distance(self, u: ArrayLike, y: ArrayLike) -> Integers:
        """Return the centre's distance."""

    @abstractmethod
    def ratio(self, u: ArrayLike, y: ArrayLike, flips: Flips) -> Floats:
        """Return the likelihood ratio, as `outcomes` has it."""

    @abstractmethod
    def log2_ratio(self, u: ArrayLike, y: ArrayLike, flips: Flips) -> Floats:
        """Return log2 of a plain syndrome's likelihood ratio, as `sample_ratios` has it."""


class Plain(Encoder):
    """The paper's scheme, which is known by its code, its spectrum, or both."""

    kind = "code"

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

    def optimum(self) -> Spectrum | None:
        n, k = self._size
        return Spectrum.sphere_filling(n, k) if n > k else None

    def spectrum_for_bounds(self) -> Spectrum:
        return self.spectrum()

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
