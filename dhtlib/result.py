"""The record that `evaluate` and `optimize` return, and the lines that it prints."""

from dataclasses import dataclass
from typing import NamedTuple

from .display.tables import Table
from .encoders import Encoder, Runnable
from .linear_code import LinearCode
from .methods import Judged, OperatingPoint
from .spectrum import Spectrum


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


@dataclass(frozen=True, init=False, repr=False, kw_only=True)
class Result(Judged):
    """A decision rule and its errors, from `evaluate`, `optimize`, `recommend` or `read_design`.

    It cannot be built or changed by hand, since its errors would then not be those of its rule.
    """

    code: LinearCode | None
    """The code, or None if only a spectrum was given."""
    epsilon: float
    """The largest allowed alpha."""
    rule: str
    """The rule, as named in `evaluate`."""
    iterations: tuple[Iteration, ...] = ()
    """The rounds of Algorithm 1, for a result of `optimize`. For p1 < 1/2, a round follows for
    each threshold at which heavier leaders could win, and the best need not be the last."""

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError(
            "a Result cannot be built or changed by hand, since its errors would not follow; "
            "call evaluate with the code, p0, epsilon and rule that you want"
        )

    @property
    def size(self) -> tuple[int, int]:
        """The length n and the dimension k of the quantizer. With bins, `bits` is less than k."""
        return self.encoder.size

    @property
    def bits(self) -> int:
        """The number of bits that each sensor sends."""
        return self.encoder.bits

    @property
    def scheme(self) -> Runnable | None:
        """The `Scheme` that runs the test, or None if only a spectrum was given."""
        return self.encoder.scheme

    def __repr__(self) -> str:
        return repr(_table(self))

    def _repr_html_(self) -> str:
        return _table(self).html()


def build(point: OperatingPoint, encoder: Encoder, **model: object) -> Result:
    """Make the result of a rule on an encoder. The `model` has the fields that neither gives."""
    result = object.__new__(Result)
    vars(result).update(vars(point), encoder=encoder, code=encoder.code, **model)
    return result


def settings(result: Result) -> dict[str, str]:
    """Return the model's numbers, by name. Against independence, p1 goes without saying."""
    numbers = {"p0": result.p0, "p1": result.p1, "epsilon": result.epsilon}
    if result.p1 == 0.5:
        del numbers["p1"]
    return {name: f"{number:g}" for name, number in numbers.items()}


def describe(result: Result) -> dict[str, object]:
    """Return the rule's settings and its errors, by their labels."""
    lines: dict[str, object] = {}
    if result.spectrum:
        lines["covering radius"] = result.spectrum.covering_radius
    lines["threshold"] = result.method.threshold_shown(result)
    if RULES[result.rule].coin:
        lines["chance of H0 at it"] = result.boundary
    lines["alpha"], lines["beta"] = result.method.errors_shown(result)
    return lines


def _table(result: Result) -> Table:
    model = settings(result)
    lines = [
        *result.method.basis(result).items(),
        (", ".join(model), ", ".join(model.values())),
        *describe(result).items(),
    ]
    headings = result.encoder.kind, result.encoder.heading
    return Table(headings, lines, title=result.method.caution(result) or "")
