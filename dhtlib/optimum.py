"""The paper's integer linear program (ILP), equation (12), and its Algorithm 1."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count

from . import arguments, exact_sums, hollow, laws
from .arguments import Probability
from .encoders import Plain
from .engines import highs
from .engines.pascal import binomials
from .probabilities import MAX_WEIGHTS_LENGTH, type1_weights
from .result import Iteration, Result, build
from .spectrum import Spectrum
from .threshold import at_threshold

_SOLVERS = ("exact", "pulp")
_WAY_OUT = "use solver='exact'"
# A float holds whole numbers of this many bits. With more leaders, HiGHS's search for whole counts
# can run for ever, past its time limit. It then gets the relaxation, whose corners are whole.
_BITS_OF_A_FLOAT = 53
# Of a scaled cost. A greater one would keep more of them apart, and strain HiGHS's arithmetic.
_GREATEST_COST = 1e3


def _scaled(costs: Sequence[float], radius: int) -> list[float]:
    """Measure the costs from that of one weight, in units of the step to the nearest other.

    The solver's tolerances are absolute, and the costs can all be tiny, or all near 1. The sum of
    the counts is fixed, so only their order matters. The choice is closest at the least `radius`
    that holds all leaders.
    """
    steps = [cost - costs[radius] for cost in costs]
    unit = min((abs(step) for step in steps if step), default=1.0)
    return [max(-_GREATEST_COST, min(step / unit, _GREATEST_COST)) for step in steps]


def _ask_pulp(n: int, k: int, costs: Sequence[float]) -> list[int]:
    """State the ILP, with the radius at the Singleton bound, and let HiGHS solve it."""
    import pulp

    program = pulp.LpProblem("spectrum", pulp.LpMinimize)
    counts = {
        i: program.add_variable(f"N{i}", 0, float(binomials(n)[i]), pulp.LpInteger)
        for i in range(1, n - k + 1)
    }
    scaled = _scaled(costs, Spectrum.sphere_filling(n, k).covering_radius)
    program += pulp.lpSum(scaled[i] * counts[i] for i in counts)
    program += pulp.lpSum(counts.values()) == float(2 ** (n - k) - 1)
    try:
        highs.solve(program, f"the [{n},{k}] ILP", mip=n - k <= _BITS_OF_A_FLOAT)
    except RuntimeError as error:
        raise RuntimeError(f"{error}; {_WAY_OUT}") from error
    return [1, *(round(variable.value()) for variable in counts.values())]


def _wrong(n: int, k: int, t: int, fault: str) -> RuntimeError:
    return RuntimeError(f"PuLP's answer for [{n},{k}] at threshold {t} is {fault}; {_WAY_OUT}")


def _by_pulp(n: int, k: int, t: int, costs: Sequence[float]) -> Spectrum:
    """Return PuLP's answer, if it keeps the constraints (12a) and (12b)."""
    counts = _ask_pulp(n, k, costs)
    if excess := sum(counts) - 2 ** (n - k):
        raise _wrong(n, k, t, f"infeasible (its sum is off by {excess})")
    if not all(0 <= leaders <= binomials(n)[i] for i, leaders in enumerate(counts)):
        raise _wrong(n, k, t, "infeasible (a count is out of range)")
    return Spectrum(n, counts, hollow=True)


def _check_optimal(answer: Spectrum, best: Spectrum, t: int, p0: Probability) -> None:
    """Raise unless PuLP's answer has just the alpha of the best spectrum, in exact arithmetic."""
    if exact_sums.within(answer, t, Fraction(p0)) != exact_sums.within(best, t, Fraction(p0)):
        raise _wrong(best.n, best.k, t, "not optimal")


def _costs_for_pulp(n: int, p0: Probability) -> list[list[float]]:
    """Return the ILP's coefficients, with a row for each threshold."""
    n = arguments.whole("n, for PuLP,", n, 1, MAX_WEIGHTS_LENGTH)
    return list(type1_weights(n, float(p0)).tolist())


def solve_ilp(n: int, k: int, threshold: int, p0: Probability, solver: str = "exact") -> Spectrum:
    """Solve the paper's program (12): find the spectrum with the least alpha at one threshold.

    Args:
        n: The length.
        k: The number of bits sent.
        threshold: The greatest distance at which H0 is accepted.
        p0: The chance of a flip under H0, below 1/2.
        solver: "exact" fills the spheres, by Theorem 5.2. "pulp" needs n <= 256 and works in
            floating point, so its answer is checked in exact arithmetic.

    Returns:
        The best spectrum. Where several tie, both solvers return sphere filling.

    Raises:
        RuntimeError: If PuLP fails, or its answer is wrong.

    >>> dht.solve_ilp(8, 4, 3, 0.05, solver="pulp")
    Spectrum(8, [1, 8, 7])
    """
    arguments.choice("solver", solver, _SOLVERS)
    best, p0 = Spectrum.sphere_filling(n, k), arguments.crossover(p0)
    n, k, t = best.n, best.k, arguments.whole("threshold", threshold, 0, best.n)
    if solver == "pulp" and k < n:
        _check_optimal(_by_pulp(n, k, t, _costs_for_pulp(n, p0)[t]), best, t, p0)
    return best


def _algorithm_1(
    solve: Callable[[int], Spectrum], p0: Probability, p1: Probability, epsilon: Probability
) -> list[Iteration]:
    """Solve the ILP at t = 0, 1, 2 and so on, until its solution has alpha <= epsilon."""
    rounds: list[Iteration] = []
    for t in count():
        spectrum = solve(t)
        if not rounds or spectrum is not rounds[-1].spectrum:  # a law serves all thresholds
            h0, h1 = laws.of(spectrum, p0), laws.of(spectrum, p1)
        rounds.append(Iteration(t, spectrum, float(h0.above[t]), float(h1.within[t])))
        if h0.meets_level(t, epsilon):
            break
    return rounds


def _rounds_by_pulp(
    ideal: Spectrum, p0: Probability, p1: Probability, epsilon: Probability
) -> list[Iteration]:
    """Run Algorithm 1 on PuLP's own answers, and check the round that decides.

    In earlier rounds a poor answer does no harm, unless the best one would have ended the loop.
    """
    n, k, costs = ideal.n, ideal.k, _costs_for_pulp(ideal.n, p0)
    *earlier, last = _algorithm_1(lambda t: _by_pulp(n, k, t, costs[t]), p0, p1, epsilon)
    t = last.threshold
    _check_optimal(last.spectrum, ideal, t, p0)
    h0, h1 = laws.of(ideal, p0), laws.of(ideal, p1)
    if earlier and h0.meets_level(t - 1, epsilon):
        raise _wrong(n, k, t - 1, "not optimal")
    return [*earlier, Iteration(t, ideal, float(h0.above[t]), float(h1.within[t]))]


def optimize(
    n: int,
    k: int,
    p0: Probability,
    epsilon: Probability,
    solver: str = "exact",
    *,
    p1: Probability = 0.5,
) -> Result:
    """Run the paper's Algorithm 1: find the spectrum and threshold with the least beta.

    The threshold rises from 0 until the solution of the ILP has alpha <= epsilon. For
    p1 >= 1/2 that ends the search. Below 1/2, heavier leaders lower beta, so PuLP goes on to
    solve the program of the book's equation (17.2), at each threshold that could still win.

    Args:
        n: The length, up to 14,000. With PuLP, and so for p1 < 1/2, up to 256.
        k: The number of bits sent.
        p0: The chance of a flip under H0, below 1/2.
        epsilon: The largest allowed alpha.
        solver: "exact" or "pulp", as in `solve_ilp`. Of PuLP's rounds, the deciding one is
            checked exactly. For p1 < 1/2 the name makes no difference.
        p1: The chance of a flip under H1, between p0 and 1. At 1/2, H1 is independence.

    Returns:
        A `Result` under the threshold rule, with its rounds as `iterations`. No real code need
        have its spectrum. For p1 < 1/2, that spectrum is checked to be feasible in exact
        arithmetic, and its beta is within 0.1% of the least.

    Raises:
        RuntimeError: If PuLP fails, or its answer does not pass those checks.

    >>> result = dht.optimize(16, 5, 0.05, 0.06)
    >>> result.spectrum, result.threshold, len(result.iterations)
    (Spectrum(16, [1, 16, 120, 560, 1351]), 6, 7)
    >>> dht.optimize(8, 4, 0.01, 0.06, p1=0.1).spectrum
    Spectrum(8, [1, 0, 15], hollow=True)
    """
    arguments.choice("solver", solver, _SOLVERS)
    n, k = arguments.size(n, k)
    (p0, p1), epsilon = arguments.hypotheses(p0, p1), arguments.level(epsilon)
    ideal = Spectrum.sphere_filling(n, k)
    may_be_hollow = p1 < 0.5 and k < n
    if may_be_hollow and n > MAX_WEIGHTS_LENGTH:
        raise ValueError(
            f"p1 = {p1} is below 1/2, so it needs a solver and n <= {MAX_WEIGHTS_LENGTH}, not "
            f"{n}; for sphere filling, use evaluate(Spectrum.sphere_filling(n, k), ..., p1=p1)"
        )
    if solver == "pulp" and k < n and not may_be_hollow:
        rounds = _rounds_by_pulp(ideal, p0, p1, epsilon)
    else:
        rounds = _algorithm_1(lambda t: ideal, p0, p1, epsilon)
    later = hollow.later_rounds(rounds[-1], p0, p1, epsilon) if may_be_hollow else []
    best = min([rounds[-1], *later], key=lambda each: each.beta)
    h0, h1 = laws.of(best.spectrum, p0), laws.of(best.spectrum, p1)
    return build(
        at_threshold(best.threshold, h0, h1, epsilon),
        Plain(None, best.spectrum),
        spectrum=best.spectrum,
        error_weights=best.spectrum.counts,
        p0=float(p0),
        p1=float(p1),
        epsilon=float(epsilon),
        rule="threshold",
        iterations=(*rounds, *later),
    )
