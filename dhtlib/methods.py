"""What a rule returns: an operating point, and the method by which it was found.

A method knows how its rule decides, what its errors rest on, its laws, and what must be saved.
Nothing else asks which method a result has. Those here need no more than a result's public
fields. Those of sampled schemes are in `rules/monte_carlo` and `rules/importance_sampling`.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import laws
from .display.numerals import power_of_two
from .encoders import Encoder, Runnable
from .engines.effective_samples import Costs
from .spectrum import Spectrum

RATIO_TIE = 1e-12  # ratios this close, relatively, are equal but for rounding
LEAST_SAMPLES = 0.999  # a chance must be worth one sample, but for rounding, to be on a curve
# Information sets whose mean error passes sphere filling's by this factor earn a caution.
# A lower one would also flag short codes, where they do find the nearest codeword.
_FAR = 1.05
# A sampled beta is doubted if fewer errors than this carry it. A higher number would doubt more
# sound estimates, and a lower one would pass more that are off by a factor of four.
_FEWEST_EFFECTIVE = 25

_MAY_MISS = (
    "this exact design assumes the nearest codeword, which quantize may miss for {}, so alpha may "
    "exceed epsilon"
)

Marks = NDArray[np.bool_]


@dataclass(frozen=True, repr=False, kw_only=True)
class OperatingPoint:
    """Where a rule draws its line, and the errors that follow."""

    threshold: int | float
    """H0 is accepted below this distance or, for "likelihood", above this ratio. A sampled ratio
    beyond a float's range shows here as 2^1023, and `decide` still uses the true one."""
    boundary: float
    """The chance of accepting H0 exactly at the threshold. It is 1 for the "threshold" rule."""
    alpha: float
    """The type I error. It is an estimate, if the result is sampled."""
    beta: float
    """The type II error. It is an estimate, if the result is sampled, except for a plain code
    at p1 = 1/2. It underflows to 0.0 below about 1e-308."""
    log2_alpha: float
    """The logarithm of alpha, which never underflows."""
    log2_beta: float
    """The logarithm of beta, which never underflows."""
    samples: int | None = None
    """The number of words or pairs sampled, or None for an exact result."""
    alpha_interval: tuple[float, float] | None = None
    """If sampled, an interval, ending at or below epsilon, that holds the true alpha."""
    confidence: float | None = None
    """If sampled, the least chance, over samples, that each interval holds its error."""
    log2_beta_interval: tuple[float, float] | None = None
    """For a sampled scheme, an interval that holds the true `log2_beta`. Otherwise None."""
    method: "Method"
    """How the point was found.

    :meta private:
    """


@dataclass(frozen=True, repr=False, kw_only=True)
class Judged(OperatingPoint):
    """An operating point, with the encoder and the model that it belongs to."""

    spectrum: Spectrum | None
    """The spectrum of the quantizer, or None for a sampled result."""
    p0: float
    """The flip probability under H0, which the rule was designed for."""
    p1: float = 0.5
    """The flip probability under H1, at which beta holds. At 1/2, H1 is independence."""
    error_weights: tuple[int, ...] = ()
    """How many leaders, or how many sampled errors, have weight 0, 1, 2 and so on."""
    quantizer: str | None = None
    """If sampled, the name of the quantizer that the words went through."""
    encoder: Encoder
    """What was judged.

    :meta private:
    """


@dataclass(frozen=True)
class Method:
    """The answers of an exact rule on the distance. Each other method changes some of them."""

    def sides(
        self, result: Judged, scheme: Runnable, u: ArrayLike, y: ArrayLike
    ) -> tuple[Marks, Marks]:
        """Mark the pairs that are accepted outright, and those that are left to the coin."""
        distance = scheme.distance(u, y)
        return distance < result.threshold, distance == result.threshold

    def basis(self, result: Judged) -> dict[str, object]:
        """Say what the errors rest on, by label."""
        return {"spectrum": result.spectrum}

    def caution(self, result: Judged) -> str | None:
        """Say why the result may mislead, if it may."""
        return self.doubt(result)

    def check_runs(self, result: Judged) -> None:
        """Raise if the errors are not those that the nodes would make."""
        code = result.encoder.code
        if code and not result.samples and not code.quantizer.exact:
            raise ValueError(f"{_MAY_MISS.format(code)}; design with evaluate(..., samples=10000)")

    def doubt(self, result: Judged) -> str | None:
        """Say why an error may be far from the truth, if it may. `caution` says this too."""
        return None

    def threshold_shown(self, result: Judged) -> object:
        return result.threshold

    def errors_shown(self, result: Judged) -> tuple[str, str]:
        return power_of_two(result.log2_alpha), power_of_two(result.log2_beta)

    def distance_laws(self, result: Judged) -> list[laws.DistanceLaw]:
        """Return the law of the distance under H0 and under H1."""
        return [result.encoder.distance_law(p) for p in (result.p0, result.p1)]

    def curve(self, result: Judged) -> tuple[list[laws.DistanceLaw], Marks, Marks]:
        """Return those laws for an ROC, and the thresholds at which alpha, and beta, are known."""
        everywhere = np.ones(result.encoder.size[0] + 1, bool)
        return self.distance_laws(result), everywhere, everywhere

    def saved(self, result: Judged) -> dict[str, object]:
        """Return what a saved design needs, beyond the keys that all have."""
        return {}


class ExactDistance(Method):
    """A threshold on the distance, from its exact laws: the paper's rule, with a coin or not."""


class SavedInDoubt(ExactDistance):
    """That rule, from a file whose quantizer may miss the nearest codeword. Its verdicts stay."""

    def check_runs(self, result: Judged) -> None:
        return

    def doubt(self, result: Judged) -> str:
        return f"In doubt: {_MAY_MISS.format(result.encoder.code)}.\nDesign it again, with samples."


class ExactRatio(Method):
    """A cutoff on the likelihood ratio, from a list of all that the centre may see."""

    def sides(
        self, result: Judged, scheme: Runnable, u: ArrayLike, y: ArrayLike
    ) -> tuple[Marks, Marks]:
        ratios, cutoff = scheme.ratio(u, y, (result.p0, result.p1)), result.threshold
        above = ratios > cutoff * (1 + RATIO_TIE)
        return above, ~above & (ratios >= cutoff * (1 - RATIO_TIE))

    def threshold_shown(self, result: Judged) -> str:
        return f"ratio {result.threshold:.6g}"

    def curve(self, result: Judged) -> tuple[list[laws.DistanceLaw], Marks, Marks]:
        raise ValueError(
            "an ROC is for a rule on the distance, not 'likelihood'; "
            'evaluate the quantizer under the "randomized" rule'
        )


def _mean(counts: Sequence[int]) -> float:
    return sum(i * count for i, count in enumerate(counts)) / sum(counts)


class Sampled(Method):
    """What all sampled methods share."""

    def sample_shown(self, result: Judged, of_alpha: str, confidence: str) -> str:
        """Say what was sampled, and what that shows."""
        raise NotImplementedError

    def basis(self, result: Judged) -> dict[str, object]:
        assert result.alpha_interval is not None
        of_alpha = "put alpha between {:.3g} and {:.3g}".format(*result.alpha_interval)
        sampled = self.sample_shown(result, of_alpha, f"with {result.confidence:.0%} confidence")
        if result.quantizer:
            return {"sampled": sampled, "quantizer": result.quantizer}
        return {"sampled": sampled}

    def caution(self, result: Judged) -> str | None:
        """Say so if a poor result may be the fault of our quantizer, and not of the code."""
        code = result.encoder.code
        if not (code and code.quantizer.uses_information_sets):
            return None
        mean = _mean(result.error_weights)
        least = _mean(Spectrum.sphere_filling(code.n, code.k).counts)
        if mean <= _FAR * least:
            return None
        return (
            f"Information sets left a mean error of {mean:.1f} bits, where sphere filling has "
            f"{least:.1f}.\nSo this verdict may be the quantizer's, and not the code's. To judge "
            "the code, pass its\nown encoder to code.with_quantizer(function). Give a trellis "
            "code with its outputs interleaved."
        )

    def errors_shown(self, result: Judged) -> tuple[str, str]:
        return f"about {result.alpha:.3g}", f"about {power_of_two(result.log2_beta, digits=3)}"


def _is_few(effective: float, samples: float) -> bool:
    """A sample that is small anyway is judged by the share of it that counts."""
    return effective < min(_FEWEST_EFFECTIVE, samples / 2)


def doubt_of_beta(n: int, counts: Sequence[float], p1: float, point: OperatingPoint) -> str | None:
    """Say so if a few of these sampled errors carry the estimate of beta."""
    if p1 == 0.5:
        return None
    effective = Costs(n, counts, p1).effective_size(int(point.threshold), point.boundary)
    if not _is_few(effective, sum(counts)):
        return None
    return (
        f"Only about {effective:.0f} of the {sum(counts):,.0f} sampled errors carry this beta. "
        "Rarer weights of the error\nmay carry far more, so the true beta may be many times larger."
    )


class SampledErrors(Sampled):
    """A threshold on the distance, from the weights of a plain code's sampled errors.

    Against independence, beta is still exact, by Lemma 1.
    """

    def sample_shown(self, result: Judged, of_alpha: str, confidence: str) -> str:
        of_beta = "exact" if result.p1 == 0.5 else "sampled too, with no interval"
        return f"{result.samples:,} words {of_alpha}, {confidence}; beta is {of_beta}"

    def doubt(self, result: Judged) -> str | None:
        return doubt_of_beta(result.encoder.size[0], result.error_weights, result.p1, result)

    def caution(self, result: Judged) -> str | None:
        return "\n".join(filter(None, [self.doubt(result), super().caution(result)])) or None

    def errors_shown(self, result: Judged) -> tuple[str, str]:
        alpha, beta = super().errors_shown(result)
        return alpha, power_of_two(result.log2_beta) if result.p1 == 0.5 else beta

    def distance_laws(self, result: Judged) -> list[laws.DistanceLaw]:
        n = result.encoder.size[0]
        return [laws.of_errors(n, result.error_weights, p) for p in (result.p0, result.p1)]

    def curve(self, result: Judged) -> tuple[list[laws.DistanceLaw], Marks, Marks]:
        (h0, h1), samples = self.distance_laws(result), sum(result.error_weights)
        has_alpha = h0.above * samples >= LEAST_SAMPLES
        if result.p1 == 0.5:
            return [h0, h1], has_alpha, np.ones_like(has_alpha)
        # Beta is a mean over the sampled errors, which reach no further down than under H0.
        has_beta = h0.within * samples >= LEAST_SAMPLES
        has_beta[: self._least_sound_threshold(result)] = False
        return [h0, h1], has_alpha, has_beta

    def _least_sound_threshold(self, result: Judged) -> int:
        """The lower the threshold, the more the costs differ, and the fewer errors carry beta."""
        n, counts = result.encoder.size[0], result.error_weights
        costs = Costs(n, counts, result.p1)

        def is_sound(t: int) -> bool:
            return not _is_few(costs.effective_size(t), sum(counts))

        first = int(result.threshold) + 1 if self.doubt(result) else 0
        return bisect_left(range(n + 1), True, lo=first, key=is_sound)
