"""The keyed test: a sensor and a centre whose promise holds for any records."""

import math
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import arguments
from ..engines.arrays import Bits, Floats, Integers
from ..linear_code import LinearCode
from ..rules import betting
from ..rules.betting import Cut
from .claims import KEY_BITS, Bound, Claim, Pairs, sentence
from .law import Law
from .ranges import Ranges
from .words import way_of

MAX_KEY = 2**KEY_BITS - 1

Keys = NDArray[np.uint64]


class Verdicts(NamedTuple):
    """Which pairs seem related, and the distance that the centre saw in each."""

    related: NDArray[np.bool_]
    seen: Integers


@dataclass(frozen=True, repr=False, kw_only=True)
class KeyedDesign:
    """A keyed test, from `best_design`, `keyed_design` or `read_design`. It prints its promise.

    Records have their bits on the last axis. A key is a whole number below 2^64, or an
    array of them, which is broadcast against the records. The promise is a chance over a
    key chosen without sight of the data, so give each record a key of its own. One key for
    several records is refused, unless they all meet one message.
    """

    code: LinearCode
    """The code that quantizes the node's word."""
    length: int
    """The number of bits in a record."""
    epsilon: float
    """The largest allowed chance of rejecting a related pair."""
    threshold: int
    """A pair is accepted below this distance between codeword and word."""
    boundary: float
    """The chance of accepting exactly at the threshold."""
    within: int | None
    """The promise covers every pair that differs in at most this many bits, or is None."""
    pairs: int | None
    """Or else it covers pairs like this many measured ones."""
    samples: int | None
    """The number of words sampled, or None if the code's law is exact."""
    error_weights: tuple[int, ...]
    """How many leaders, or how many sampled errors, have weight 0, 1, 2 and so on."""
    buckets: int | None = None
    """The number of buckets that a record is folded into, or None if its bits are picked."""
    beyond: int | None = field(default=None, compare=False)
    """The strangers' distance that `best_design` was given. It is printed, and not saved."""

    def __eq__(self, other: object) -> bool:
        """Equal codes are not enough: they must also send the same bits."""
        if not isinstance(other, KeyedDesign) or not self.code.sends_like(other.code):
            return False
        compared = [each.name for each in fields(self) if each.compare]
        return all(getattr(self, name) == getattr(other, name) for name in compared)

    def acceptance(self, d: ArrayLike, *, log2: bool = False) -> Any:
        """Return the chance, over keys, of accepting two records that differ in d bits.

        `d` is one distance or an array. The chance is an estimate if the design is sampled.
        With `log2`, return its logarithm, which never underflows. These are the chances for an
        ideal key. With 2^64 keys, a true chance is either zero or at least 2^-64.
        """
        distances = as_distances("d", d, self.length)
        distinct, which = np.unique(distances, return_inverse=True)
        logs = self._law.log_acceptance(self._cut, distinct)
        found = (logs / math.log(2) if log2 else np.exp(logs))[which].reshape(distances.shape)
        return found if found.ndim else float(found)

    def send(self, x: ArrayLike, key: ArrayLike) -> Bits:
        """Be the sensor: return the k bits to send for each record."""
        records, keys = arguments.as_bits(x, "x", self.length), _as_keys(key)
        _refuse_one_key(keys, records.shape[:-1])
        return self.code.quantize(self._words("x", records, keys, ()))

    def decide(self, u: ArrayLike, y: ArrayLike, key: ArrayLike) -> NDArray[np.bool_]:
        """Be the centre: True where the message u and the record y seem related."""
        return self.verdicts(u, y, key).related

    def compare(self, u: ArrayLike, v: ArrayLike, key: ArrayLike) -> NDArray[np.bool_]:
        """Be the centre of two sensors: True where the messages u and v seem related.

        Only raw bits keep their promise so, as from ``best_design(..., two_sensors=True)``.
        """
        return self.verdicts_of_two(u, v, key).related

    def distance(self, u: ArrayLike, y: ArrayLike, key: ArrayLike) -> Floats:
        """Estimate in how many bits the sensor's record differs from y.

        For picking, the estimate is unbiased over keys, and so it can fall below 0 or above
        the length. For folding it is biased, and stops at `saturation`. To know how far to trust
        it, use `distance_range`.
        """
        return self.estimates(self.verdicts(u, y, key).seen)

    def distance_range(
        self, u: ArrayLike, y: ArrayLike, key: ArrayLike
    ) -> tuple[Integers, Integers]:
        """Bound the bits in which the sensor's record differs from y, with 95% confidence.

        This is Theorem 14.2. For any two records, the range lies wholly above their distance
        with chance at most 2.5% over the key, and likewise below. For a sampled design that is
        only an estimate.

        Args:
            u: The sensor's messages.
            y: The centre's records.
            key: The key of each pair.

        Returns:
            The least and the greatest distance that fit what the centre saw, as two arrays of
            whole numbers from 0 to the length. Where none fits, both are the nearest end.
        """
        return self.ranges(self.verdicts(u, y, key).seen)

    def estimates(self, seen: Integers) -> Floats:
        """Do the work of `distance`, from what the centre saw.

        :meta private:
        """
        return np.asarray(self._law.way.estimate(seen, self._law.mean_error))

    def ranges(self, seen: Integers) -> tuple[Integers, Integers]:
        """Do the work of `distance_range`, from what the centre saw.

        :meta private:
        """
        return self._ranges.of(seen)

    @property
    def saturation(self) -> float | None:
        """For folding, the greatest estimate that `distance` gives. For picking, None."""
        return self._law.way.saturation(self._law.mean_error)

    def verdicts(self, u: ArrayLike, y: ArrayLike, key: ArrayLike) -> Verdicts:
        """Compare the words once, for `decide`, `distance` and `distance_range`.

        :meta private:
        """
        codewords, keys = self.code.encode(u), _as_keys(key)
        records = arguments.as_bits(y, "y", self.length)
        words = self._words("y", records, keys, codewords.shape[:-1])
        _refuse_one_key(keys, codewords.shape[:-1], words.shape[:-1])
        return self._judged(codewords ^ words, keys)

    def check_two_sensors(self) -> None:
        """Raise unless each message stands for its sensor's very word.

        :meta private:
        """
        if not self._is_raw:
            raise ValueError(
                f"the design has a [{self.code.n},{self.code.k}] code whose quantizer can err, so "
                "its promise needs the centre's own record; to compare two messages, design with "
                "--two-sensors (two_sensors=True)"
            )

    def verdicts_of_two(self, u: ArrayLike, v: ArrayLike, key: ArrayLike) -> Verdicts:
        """Do the work of `verdicts` for two messages.

        :meta private:
        """
        self.check_two_sensors()
        first, second = (arguments.as_bits(*pair, self.code.k) for pair in [(u, "u"), (v, "v")])
        keys = _as_keys(key)
        arguments.batch_shape(u=first.shape[:-1], v=second.shape[:-1], key=keys.shape)
        _refuse_one_key(keys, first.shape[:-1], second.shape[:-1])
        return self._judged(self.code.encode(first ^ second), keys)

    def _judged(self, differences: Bits, keys: Keys) -> Verdicts:
        from ..engines.keys import coins

        seen, _ = np.broadcast_arrays(differences.sum(axis=-1, dtype=np.int64), keys)
        is_lucky = coins(keys.flatten()).reshape(keys.shape) < self.boundary
        related = (seen < self.threshold) | ((seen == self.threshold) & is_lucky)
        return Verdicts(np.asarray(related), np.asarray(seen))

    def _words(self, name: str, records: Bits, keys: Keys, messages: tuple[int, ...]) -> Bits:
        """Return the masked word that each key makes of its record."""
        batches = {name: records.shape[:-1], "key": keys.shape}
        if messages:
            arguments.batch_shape(u=messages, **batches)
        shape = arguments.batch_shape(**batches)
        flat = np.require(records.reshape(-1, self.length), requirements=["C", "W"])
        rows = np.arange(len(flat)).reshape(records.shape[:-1])
        words = self._law.way.words(
            flat, np.broadcast_to(rows, shape).flatten(), np.broadcast_to(keys, shape).flatten()
        )
        return words.reshape(*shape, self.code.n)

    def claim_promised(self) -> Claim:
        """Return the promise.

        :meta private:
        """
        confidence = betting.CONFIDENCE if self.pairs or self.samples else None
        basis = confidence, self.samples, self.code.quantizer.name if self.samples else ""
        log2_miss = math.log2(self.epsilon)
        if self.within is None:
            return Claim(
                Pairs.LIKE_MEASURED, self.pairs or 0, Bound.MISSED_AT_MOST, log2_miss, *basis
            )
        surely_accepted = self.threshold if self.boundary == 1 else self.threshold - 1
        if self._is_raw and self.within <= surely_accepted:
            # Raw words never differ in more bits than their records.
            return Claim(Pairs.WITHIN, self.within, Bound.MISSED_AT_MOST, -math.inf)
        return Claim(Pairs.WITHIN, self.within, Bound.MISSED_AT_MOST, log2_miss, *basis)

    def claim_apart(self, d: int) -> Claim:
        """Return the chance of accepting a pair at one distance.

        :meta private:
        """
        log2_chance = self.acceptance(d, log2=True)
        return Claim(Pairs.APART, d, Bound.ACCEPTED, log2_chance, samples=self.samples)

    def claim_beyond(self, d: int) -> Claim:
        """Return the largest chance of accepting a pair that is at least so far apart.

        :meta private:
        """
        log2_chance = self._law.log_most_beyond(self._cut, d) / math.log(2)
        return Claim(Pairs.BEYOND, d, Bound.ACCEPTED_AT_MOST, log2_chance, samples=self.samples)

    def claim_measured(self, distances: Integers) -> Claim:
        """Return the mean chance of accepting the pairs at these distances.

        :meta private:
        """
        count, logs = len(distances), self.acceptance(distances, log2=True)
        log2_mean = float(np.logaddexp2.reduce(logs)) - math.log2(count)
        return Claim(Pairs.MEASURED, count, Bound.ACCEPTED, log2_mean, samples=self.samples)

    def claims(self) -> tuple[Claim, Claim]:
        """Return what the design prints: its promise, and its chance of accepting strangers.

        :meta private:
        """
        if self.beyond is None:
            return self.claim_promised(), self.claim_apart(self.length // 2)
        return self.claim_promised(), self.claim_beyond(self.beyond)

    @property
    def _is_raw(self) -> bool:
        """Whether each message is its word. A user's quantizer may change even raw bits."""
        return self.code.n == self.code.k and self.code.quantizer.exact

    @property
    def _cut(self) -> Cut:
        return Cut(self.threshold, self.boundary)

    @cached_property
    def _law(self) -> Law:
        return Law(way_of(self.code.n, self.length, self.buckets), self.error_weights)

    @cached_property
    def _ranges(self) -> Ranges:
        return Ranges(self._law)

    def __getstate__(self) -> dict[str, Any]:
        """Leave the tables out of a pickle."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def __repr__(self) -> str:
        n, k = self.code.n, self.code.k
        folded = f", folded into {self.buckets:,} buckets" if self.buckets else ""
        lines = [
            f"Keyed test: {k} bits for each record of {self.length:,}{folded}.",
            f"It uses a [{n},{k}] code, and the threshold {self.threshold}.",
            *map(sentence, self.claims()),
        ]
        return "\n".join(lines)


def _as_keys(key: ArrayLike) -> Keys:
    return arguments.whole_array("key", key, MAX_KEY)


def _refuse_one_key(keys: Keys, *batches: tuple[int, ...]) -> None:
    """Raise if each of these batches has several entries, and there is one key for them all."""
    count = min(map(math.prod, batches))
    if keys.size == 1 and count > 1:
        raise ValueError(
            f"one key for {count:,} records would give them all one coin and one choice of bits, "
            "so far more than epsilon could be missed; give a key for each, as "
            f"key + np.arange({count}) does. To compare all with all, repeat it on purpose: "
            f"np.full({count}, key)"
        )


def as_distances(name: str, value: ArrayLike, length: int) -> Integers:
    """Check numbers of differing bits."""
    return arguments.whole_array(f"{name}, a number of bits,", value, length).astype(np.int64)
