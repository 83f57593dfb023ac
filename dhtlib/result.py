"""The record that `evaluate` and `optimize` return, and the lines that it prints."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import laws
from .display.numerals import power_of_two
from .display.tables import Table
from .encoders import Encoder, Plain
from .linear_code import LinearCode
from .spectrum import Spectrum
from .threshold import OperatingPoint

# Information sets whose mean error passes sphere filling's by this factor earn a caution.
# A lower one would also flag short codes, where they do find the nearest codeword.
_FAR = 1.05


class Rule(NamedTuple):
    """How a result's threshold and boundary are to be read."""

    by_distance: bool  # or else by the likelihood ratio
    coin: bool  # whether a coin decides at the threshold


RULES = {
    "threshold": Rule(by_distance=True, coin=False),
    "randomized": Rule(by_distance=True, coin=True),
    "likelihood": Rule(by_distance=False, coin=True),
}


class Iteration(NamedTuple):
    """One round of Algorithm 1: a threshold, the ILP's solution, and its errors."""

    threshold: int
    spectrum: Spectrum
    alpha: float
    beta: float


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(OperatingPoint):
    """A decision rule and its errors, as `evaluate` and `optimize` return them."""

    spectrum: Spectrum | None
    """The spectrum of the quantizer, or None for a sampled result."""
    code: LinearCode | None
    """The code, or None if only a spectrum was given."""
    p0: float
    """The flip probability under H0, which the rule was designed for."""
    p1: float = 0.5
    """The flip probability under H1, at which beta holds. At 1/2, H1 is independence."""
    epsilon: float
    """The largest allowed alpha."""
    rule: str
    """The rule, as named in `evaluate`."""
    iterations: tuple[Iteration, ...] = ()
    """The rounds of Algorithm 1, for a result of `optimize`. For p1 < 1/2, a round follows for
    each threshold at which heavier leaders could win, and the best need not be the last."""
    error_weights: tuple[int, ...] = ()
    """How many leaders, or how many sampled errors, have weight 0, 1, 2 and so on."""
    quantizer: str | None = None
    """If sampled, the name of the quantizer that the words went through."""
    encoder: Encoder = None  # type: ignore[assignment]
    """What was judged. If it is left out, that is the code or the spectrum.

    :meta private:
    """

    def __post_init__(self) -> None:
        if self.encoder is None or (self.encoder.is_plain and self.encoder.code is not self.code):
            object.__setattr__(self, "encoder", Plain(self.code, self.spectrum))

    @property
    def size(self) -> tuple[int, int]:
        """The length n and the dimension k of the quantizer. With bins, `bits` is less than k."""
        return self.encoder.size

    @property
    def bits(self) -> int:
        """The number of bits that each sensor sends."""
        return self.encoder.bits

    @property
    def scheme(self) -> Any:
        """The `Scheme` that runs the test, or None if only a spectrum was given."""
        return self.encoder.scheme

    def __repr__(self) -> str:
        return repr(_table(self))

    def _repr_html_(self) -> str:
        return _table(self).html()


def settings(result: Result) -> dict[str, str]:
    """Return the model's numbers, by name. Against independence, p1 goes without saying."""
    numbers = {"p0": result.p0, "p1": result.p1, "epsilon": result.epsilon}
    if result.p1 == 0.5:
        del numbers["p1"]
    return {name: f"{number:g}" for name, number in numbers.items()}


def has_exact_beta(result: Result) -> bool:
    """Tell whether beta is exact, as by Lemma 1 it is even for a sampled plain code."""
    return not result.samples or (result.p1 == 0.5 and result.log2_beta_interval is None)


def basis(result: Result) -> dict[str, object]:
    """Say what the errors rest on: a spectrum, or a sample and its quantizer."""
    if result.alpha_interval is None:
        return {"spectrum": result.spectrum}
    low, high = result.alpha_interval
    of_alpha = f"put alpha between {low:.3g} and {high:.3g}"
    confidence = f"with {result.confidence:.0%} confidence"
    if result.log2_beta_interval:
        drawn = "each hypothesis" if result.distance_counts else "H0, weighed by their ratios,"
        least, most = (power_of_two(end, digits=3) for end in result.log2_beta_interval)
        sampled = (
            f"{result.samples:,} pairs under {drawn} {of_alpha}, and beta between {least} and "
            f"{most}, each {confidence}"
        )
    else:
        of_beta = "exact" if has_exact_beta(result) else "sampled too, with no interval"
        sampled = f"{result.samples:,} words {of_alpha}, {confidence}; beta is {of_beta}"
    if result.quantizer:
        return {"sampled": sampled, "quantizer": result.quantizer}
    return {"sampled": sampled}


def describe(result: Result) -> dict[str, object]:
    """Return the rule's settings and its errors, by their labels."""
    lines: dict[str, object] = {}
    if result.spectrum:
        lines["covering radius"] = result.spectrum.covering_radius
    if RULES[result.rule].by_distance:
        lines["threshold"] = result.threshold
    elif result.log2_cutoff is not None:
        lines["threshold"] = f"ratio {power_of_two(result.log2_cutoff)}"
    else:
        lines["threshold"] = f"ratio {result.threshold:.6g}"
    if RULES[result.rule].coin:
        lines["chance of H0 at it"] = result.boundary
    if result.samples:
        lines["alpha"] = f"about {result.alpha:.3g}"
    else:
        lines["alpha"] = power_of_two(result.log2_alpha)
    if not has_exact_beta(result):
        lines["beta"] = f"about {power_of_two(result.log2_beta, digits=3)}"
    else:
        lines["beta"] = power_of_two(result.log2_beta)
    return lines


def laws_of(result: Result) -> list[laws.DistanceLaw]:
    """Return the law of the distance under H0 and under H1, as far as the result knows them."""
    if result.distance_counts:
        return [laws.of_counts(result.size[0], counts) for counts in result.distance_counts]
    if result.log2_cutoff is not None:
        raise ValueError(
            "a sampled likelihood rule has not measured any distance; "
            'evaluate the scheme under the "randomized" rule'
        )
    if result.samples:
        return [
            laws.of_errors(result.size[0], result.error_weights, p) for p in (result.p0, result.p1)
        ]
    return [result.encoder.distance_law(p) for p in (result.p0, result.p1)]


def _mean(counts: Sequence[int]) -> float:
    return sum(i * count for i, count in enumerate(counts)) / sum(counts)


def caution(result: Result) -> str | None:
    """Say so if a poor result may be the fault of our quantizer, and not of the code."""
    if not (result.samples and result.code and result.code.quantizer.uses_information_sets):
        return None
    mean = _mean(result.error_weights)
    least = _mean(Spectrum.sphere_filling(*result.size).counts)
    if mean <= _FAR * least:
        return None
    return (
        f"Information sets left a mean error of {mean:.1f} bits, where sphere filling has "
        f"{least:.1f}.\nSo this verdict may be the quantizer's, and not the code's. To judge the "
        "code, pass its\nown encoder to code.with_quantizer(function). Give a trellis code with "
        "its outputs interleaved."
    )


def _table(result: Result) -> Table:
    model = settings(result)
    lines = [
        *basis(result).items(),
        (", ".join(model), ", ".join(model.values())),
        *describe(result).items(),
    ]
    return Table((result.encoder.kind, result.encoder.heading), lines, title=caution(result) or "")
