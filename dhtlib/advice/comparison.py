"""A design beside its two yardsticks."""

from ..display.tables import Report, Table
from ..result import RULES, Result, describe, settings
from ..rules.evaluation import evaluate
from ..spectrum import Spectrum


def report(result: Result) -> Table:
    """Set a result beside the paper's optimum of its size, and beside k raw bits.

    The optimum is sphere filling (Theorem 5.2). For p1 < 1/2 it no longer has the least beta,
    so its column then has that name, and that of `optimize` is headed "least beta". Sphere filling
    has no leaders, so it meets the likelihood rule with the randomized one. A scheme with bins or
    two sensors stands beside raw bits of the same number.

    Args:
        result: From `evaluate` or `optimize`. It gives p0, p1, epsilon and the rule.

    Returns:
        A `Table`, with a column for each. Its `rows` hold the errors as rounded text. The values
        are the result's `alpha` and `beta`, and `evaluate` gives those of the other columns.

    >>> dht.report(dht.evaluate(dht.Spectrum(7, [1, 7]), 0.05, 0.06))
    [7,4] code, p0 = 0.05, epsilon = 0.06, threshold rule
    spectrum: 1, 7
                     this code  paper's optimum  4 raw bits
    covering radius  1          1                0
    threshold        2          2                1
    alpha            0.0278104  0.0278104        0.0140187
    beta             0.226562   0.226562         0.3125
    """
    if not isinstance(result, Result):
        raise TypeError(f"expected the result of evaluate or optimize, not {result!r:.60}")
    rule = result.rule if RULES[result.rule].by_distance else "randomized"
    if result.iterations:
        results = {"paper's optimum" if result.p1 >= 0.5 else "least beta": result}
    else:
        results = {f"this {result.encoder.kind}": result}
    for name, spectrum in _yardsticks(result).items():
        results[name] = evaluate(spectrum, result.p0, result.epsilon, rule, p1=result.p1)
    columns = [describe(each) for each in results.values()]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    return Report(["", *results], rows, title=_title(result, others_rule=rule))


def _yardsticks(result: Result) -> dict[str, Spectrum]:
    found, optimum = {}, result.encoder.optimum()
    if optimum and (result.p1 < 0.5 or not result.iterations):
        found["sphere filling" if result.p1 < 0.5 else "paper's optimum"] = optimum
    if result.bits:
        found[f"{result.bits} raw bits"] = Spectrum(result.bits, [1])
    return found


def _title(result: Result, others_rule: str) -> str:
    subject = f"{result.encoder.heading} optimum" if result.iterations else result.encoder
    model = ", ".join(f"{name} = {value}" for name, value in settings(result).items())
    first = f"{subject}, {model}, {result.rule} rule"
    if others_rule != result.rule:
        first += f" (the others {others_rule})"
    lines = [first]
    for label, value in result.method.basis(result).items():
        lines.append(f"{label}: {value}")
    if warning := result.method.caution(result):
        lines.append(warning)
    return "\n".join(lines)
