"""What the sensors send, and what the centre sees."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import arguments, laws
from ..arguments import Probability
from ..encoders import Encoder, Flips, Outcomes, Plain, Runnable, Sample
from ..engines import batches, gf2
from ..engines.arrays import Bits, Floats, Integers
from ..engines.quantizing import running as quantizing
from ..engines.sliding import running
from ..engines.sliding.trellis import MAX_WIDTH, folded
from ..linear_code import LinearCode
from ..spectrum import Spectrum
from . import limits, memory, outcomes
from .limits import MAX_TABLE_BITS
from .tables import Tables

_ONLY_BY_DISTANCE = (
    "so the likelihood rule cannot be run on it; use the randomized rule (--rule randomized), with "
    "samples=10000 (--samples 10000)"
)
_AT_A_TIME = 1 << 18  # entries that are added up. More would leave the cache.


@dataclass(frozen=True, eq=False, repr=False)
class Scheme(Runnable):
    """A quantizer, with bins or without, for one sensor or two (Chapters 18 to 20).

    A sensor quantizes its word with `code`. With `bins`, it sends only the syndrome of that
    message. So ``Scheme(codes.uncoded(k))`` sends raw bits, and ``Scheme(codes.uncoded(n), bins)``
    a plain syndrome. `evaluate`, `roc` and `plots.roc` take a scheme in place of a code.

    A scheme can be run if n - k + bits <= 26, or at any length if its table has a width of at
    most 22, as with `codes.banded` (Chapter 20). Exact errors need the former, and n - k <= 24.
    With two sensors they also need n <= 26, or a plain syndrome. Raw bits and folds have exact
    errors at any size, under the rules on the distance. For all others, pass `samples` to
    `evaluate`.

    What is sent depends on the code's `generator` and quantizer, and on the bins'
    `parity_check`. Equal schemes agree in all three.

    Args:
        code: The [n, k] code that quantizes.
        bins: A code of length k, or None to send the whole message.
        sensors: 1 if the centre sees its own word. 2 if that word, too, is sent by this scheme.

    >>> scheme = dht.Scheme(dht.codes.cyclic(7, 0o13), bins=dht.codes.repetition(4))
    >>> scheme, round(dht.evaluate(scheme, 0.05, 0.06, p1=0.3).beta, 6)
    (<scheme of 3 bits: [7,4] code, [4,1] bins, one sensor>, 0.626558)
    >>> int(scheme.distance(scheme.send([1, 1, 0, 1, 0, 0, 0]), [1, 1, 0, 1, 0, 0, 1]))
    1
    """

    code: LinearCode = field()
    """The code that quantizes."""
    bins: LinearCode | None = None
    """The code whose syndrome is sent, or None."""
    sensors: int = 1
    """The number of sensors, 1 or 2."""

    def __post_init__(self) -> None:
        code, bins = self.code, self.bins
        if not isinstance(code, LinearCode):
            raise TypeError(
                f"code must be a LinearCode, not {code!r:.60}{arguments.komm_hint(code)}"
            )
        if not isinstance(bins, LinearCode | None):
            raise TypeError(f"bins must be a LinearCode of length {code.k}, not {bins!r:.60}")
        object.__setattr__(self, "sensors", arguments.whole("sensors", self.sensors, 1, 2))
        if bins and bins.n != code.k:
            raise ValueError(
                f"the bins have length {bins.n}, but they sort the messages of a "
                f"[{code.n},{code.k}] code; give bins of length k = {code.k}"
            )
        if bins and not self._tables.has_whole and self._tables.sliding.width > MAX_WIDTH:
            raise limits.too_wide(code, bins, self._tables.sliding.width)

    def check_exact(self, by_distance: bool = True) -> None:
        """:meta private:"""
        if by_distance and self._fold:
            return
        if why := self._why_not_exact:
            if by_distance or not self._quantizes:
                raise ValueError(f"{why}; evaluate it with samples=10000 (--samples 10000)")
            raise ValueError(f"{why}, {_ONLY_BY_DISTANCE}")

    @property
    def _why_not_exact(self) -> str | None:
        return limits.why_not_exact(self.code, self.bins, self.sensors)

    @cached_property
    def _fold(self) -> int | None:
        """How many raw bits each bit sent adds up, if all add equally many and none is shared."""
        if self._quantizes or not gf2.is_identity(self.code.generator):
            return None
        if self.bins is None:
            return 1
        checks = self.bins.parity_check
        sizes = set(checks.sum(axis=1).tolist())
        return sizes.pop() if len(sizes) == 1 and checks.sum(axis=0).max() == 1 else None

    @property
    def _quantizes(self) -> bool:
        return self.code.n > self.code.k or self.code.has_own_quantizer

    @property
    def bits(self) -> int:
        """The number of bits that each sensor sends."""
        return self.code.k - (self.bins.k if self.bins else 0)

    @property
    def scheme(self) -> "Scheme":
        """:meta private:"""
        return self

    def simplest(self) -> Encoder:
        """:meta private:"""
        return Coded(self.code) if self.bins is None and self.sensors == 1 else self

    def spectrum(self, executor: Executor | None = None) -> Spectrum:
        """:meta private:"""
        self.check_exact()
        return Plain(self.code).spectrum(executor)

    def send(self, x: ArrayLike) -> Bits:
        """Be a sensor: return ``bins.syndrome(code.quantize(x))``, or with no bins the message.

        Args:
            x: Words, with their n bits on the last axis.

        Returns:
            The `bits` that are sent for each.
        """
        message = self.code.quantize(x)
        return self.bins.syndrome(message) if self.bins else message

    def distance(self, u: ArrayLike, y: ArrayLike) -> Integers:
        """Be the centre: return the Hamming distance that the threshold is set on.

        Args:
            u: What the sensor sent.
            y: The centre's own word or, with two sensors, what the second one sent.

        Returns:
            The least distance between y, or a codeword for which y is sent, and a codeword for
            which u is sent (Theorems 18.1 and 19.1).
        """
        if self.bins is None:
            return np.asarray(self._difference(u, y).sum(axis=-1, dtype=np.int16), np.int64)
        if self._tables.has_whole:
            return np.asarray(self._weights[self._outcome(u, y)], np.int64)
        table = self._tables.sliding
        return np.asarray(running.on_words(table.weights_of, self._difference(u, y), table))

    def ratio(self, u: ArrayLike, y: ArrayLike, flips: Flips) -> Floats:
        """:meta private:"""
        return np.asarray(self.outcomes(flips).ratios[self._outcome(u, y)])

    def log2_ratio(self, u: ArrayLike, y: ArrayLike, flips: Flips) -> Floats:
        """:meta private:"""
        words, table = self._difference(u, y), self._tables.for_chances(flips)
        measure = partial(running.log2_ratios, table, flips)
        return np.asarray(running.on_words(measure, words, table))

    def sample(self, flips: Flips, samples: int, seed: int, executor: Executor | None) -> Sample:
        """:meta private:"""
        table, quantizer = self._tables.for_weights(), self.code.quantizer
        executor = self._tables.workers(table, executor)
        h0, h1, errors = running.sample_distances(
            table, quantizer, self.code.n, self.sensors, flips, samples, seed, executor
        )
        return Sample(tuple(np.bincount(errors).tolist()), (h0, h1))

    def sample_ratios(
        self, flips: Flips, samples: int, seed: int, executor: Executor | None
    ) -> Floats:
        """:meta private:"""
        if self._quantizes:
            fault = (
                "under the likelihood rule, samples= (--samples) takes only raw bits or a plain "
                f"syndrome, not {self}"
            )
            if self._why_not_exact:
                raise ValueError(f"{fault}. It is too large to list, {_ONLY_BY_DISTANCE}")
            raise ValueError(f"{fault}; leave samples out, or use the randomized rule")
        if not flips[0] < flips[1] < 1:
            raise ValueError(
                f"as floats, p0 is {flips[0]} and p1 is {flips[1]}, and a sampled ratio needs "
                "p0 < p1 < 1; give floats that are so, such as p1 = 1 - 1e-15"
            )
        table = self._tables.for_chances(flips)
        executor = self._tables.workers(table, executor)
        return running.sample_ratios(table, self.code.n, flips, samples, seed, executor)

    def _outcome(self, u: ArrayLike, y: ArrayLike) -> Integers:
        """Return the number of what the centre sees: a coset, or the sum of two sensors' bits."""
        sent, seen = self._checked(u, y)
        if self.sensors == 2:
            return gf2.to_index(sent ^ seen)
        return np.asarray(self._tables.whole.of_bins(sent) ^ self._tables.whole.of_words(seen))

    def outcomes(self, flips: Flips) -> Outcomes:
        """:meta private:"""
        self.check_exact(by_distance=False)
        work = partial(outcomes.listed, self._chances, flips)
        return memory.remembered(self, ("outcomes", flips), work)

    def _chances(self, p: float) -> Floats:
        """Return the law of the outcome, scaled so that it is 1 everywhere at p = 1/2."""
        table = self._tables.whole
        return table.chances_of_bins(p) if self.sensors == 2 else table.chances(p)

    def distance_law(self, p: Probability) -> laws.DistanceLaw:
        """Return the law of the `distance`.

        :meta private:
        """
        self.check_exact()
        if self._fold and self._why_not_exact:  # the distance counts the sums that differ
            logs = laws.log2_binomial(self.bits, float(folded(float(p), self._fold)[1]))
            return laws.DistanceLaw(np.r_[logs, np.full(self.code.n - self.bits, -np.inf)])
        # At p = 1/2 all outcomes are equally likely (Theorems 18.2 and 19.2), so we only count.
        chances = None if p == 0.5 else self._chances(float(p))
        totals = np.zeros(self.code.n + 1)
        for start, stop in batches.spans(len(self._weights), _AT_A_TIME):
            part = None if chances is None else chances[start:stop]
            totals += np.bincount(self._weights[start:stop], part, len(totals))
        return laws.DistanceLaw(laws.log2_shares(totals.tolist(), math.log2(len(self._weights))))

    def _message(self, value: ArrayLike, name: str) -> Bits:
        """Check what a sensor sent. One that uses all rows of the bins' H may send too much."""
        sent = arguments.as_bits(value, name)
        dropped = self.bins.dropped_checks if self.bins else []
        if dropped and sent.shape[-1] == self.bits + len(dropped):
            raise ValueError(
                f"{name} has {sent.shape[-1]} bits, one for each row of the bins' H, but we "
                f"dropped the rows {dropped}, counted from 0, since they depend on earlier ones; "
                f"drop those bits too, with np.delete(..., {dropped}, axis=-1)"
            )
        return arguments.as_bits(sent, name, self.bits)

    def _checked(self, u: ArrayLike, y: ArrayLike) -> tuple[Bits, Bits]:
        sent = self._message(u, "u")
        if self.sensors == 2:
            seen = self._message(y, "y, the second sensor's message,")
        else:
            seen = arguments.as_bits(y, "y", self.code.n)
        arguments.batch_shape(u=sent.shape[:-1], y=seen.shape[:-1])
        return sent, seen

    def _difference(self, u: ArrayLike, y: ArrayLike) -> Bits:
        """Return a word of the coset that the centre sees."""
        sent, seen = self._checked(u, y)
        if self.sensors == 2:
            return self._tables.codewords(sent ^ seen)
        return self._tables.codewords(sent) ^ seen

    @cached_property
    def _tables(self) -> Tables:
        return Tables(self.code, self.bins)

    @cached_property
    def _weights(self) -> NDArray[np.uint8]:
        """The distance at each outcome."""
        weights = self._tables.whole.weights
        return weights[self._tables.whole.of_all_bins] if self.sensors == 2 else weights

    def __reduce__(self) -> tuple[object, ...]:
        """Leave the tables out of a pickle."""
        return Scheme, (self.code, self.bins, self.sensors)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scheme) or self.sensors != other.sensors:
            return False
        if self.bins and other.bins:
            same_bins = np.array_equal(self.bins.parity_check, other.bins.parity_check)
        else:
            same_bins = self.bins is other.bins
        return same_bins and self.code.sends_like(other.code)

    def __hash__(self) -> int:
        return hash((self.size, self.bits, self.sensors))

    def __str__(self) -> str:
        n, k = self.code.n, self.code.k
        if n > k:
            parts = [f"[{n},{k}] code", *([f"[{k},{self.bins.k}] bins"] if self.bins else [])]
        else:
            parts = [
                f"{n} bits read, {self.bits} sent as a syndrome" if self.bins else f"{n} raw bits"
            ]
        return ", ".join([*parts, "two sensors" if self.sensors == 2 else "one sensor"])

    def __repr__(self) -> str:
        return f"<scheme of {self.bits} bits: {self}>"


class Coded(Plain):
    """The paper's scheme with a real code, which can also be run, listed and sampled."""

    code: LinearCode

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme(self.code)

    def check_exact(self, by_distance: bool = True) -> None:
        if by_distance:
            return  # the count of the spectrum has its own limits, which can be lifted
        if self.code.n > MAX_TABLE_BITS:
            raise ValueError(
                f"the likelihood rule lists all 2^n words, so n can be at most {MAX_TABLE_BITS}, "
                f"not {self.code.n}; use the randomized rule, with samples= (--samples) if it is "
                "too large"
            )
        self.scheme.check_exact(by_distance)

    def outcomes(self, flips: Flips) -> Outcomes:
        return self.scheme.outcomes(flips)

    def sample(self, flips: Flips, samples: int, seed: int, executor: Executor | None) -> Sample:
        counts = quantizing.sample(self.code.quantizer, self.code.n, samples, seed, executor)
        return Sample(tuple(counts.tolist()))

    def sample_ratios(
        self, flips: Flips, samples: int, seed: int, executor: Executor | None
    ) -> Floats:
        return self.scheme.sample_ratios(flips, samples, seed, executor)
