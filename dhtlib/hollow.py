"""The paper's program when p1 < 1/2, which is the book's equation (17.2).

Heavier leaders then lower beta. So we minimize beta subject to alpha <= epsilon, and the best
spectrum is often *hollow*: it skips the light weights. The solver works in floating point, so
we make its counts feasible in exact arithmetic, and hold their beta against a lower bound.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from . import exact_sums, laws
from .arguments import Probability
from .engines import highs
from .engines.arrays import Floats
from .engines.pascal import binomials
from .probabilities import chances_by_weight, type1_weights
from .result import Iteration
from .spectrum import Spectrum

_TOLERANCE = 1e-3  # by which beta may pass the least, relatively

# Up to 2^this many leaders, the solver counts them one by one. More would take it longer, and
# with fewer, rounding the relaxation's shares to whole leaders could cost over the tolerance.
_MOST_CHECKS_FOR_COUNTS = 18
# The relaxation leaves this share of the level unspent, so that no rounding of p0 or epsilon
# to a float can matter. More would raise beta.
_SPARE = Fraction(1, 10**9)
_FEASIBILITY = 1e-9  # HiGHS's tolerance for constraints and costs. It allows no less than 1e-10.
_LOG2_PRICES = (-600.0, 400.0)  # the multiplier's range. No beta here is below 2^-512.
_HALVINGS = 50  # of that range. Fewer would loosen the lower bound.
_NO_GAIN = 1e-9  # a threshold that could lower beta by less than this share is not solved


class _Program(NamedTuple):
    """The program at one threshold. Each array has an entry for the weights 0 to n - k."""

    n: int
    k: int
    t: int
    alpha_costs: Floats
    beta_costs: Floats
    rooms: Floats  # the largest share of all leaders that each weight can hold
    epsilon: float


def _cheapest_shares(program: _Program, costs: Floats) -> Floats:
    """Place the zero word, and then fill the weights in the order of their costs."""
    order = np.r_[0, 1 + np.argsort(costs[1:], kind="stable")]
    rooms = program.rooms[order]
    filled_before = np.r_[0, rooms.cumsum()[:-1]]
    shares = np.empty(len(order))
    shares[order] = np.clip(1 - filled_before, 0, rooms)
    return shares


def _lower_bound(program: _Program) -> float:
    """Return a beta that no feasible spectrum goes below, by Lagrangian duality.

    For any price >= 0, a feasible spectrum has beta >= beta + price (alpha - epsilon), and
    the least of the right side takes only a sort. The best price is where alpha meets epsilon.
    """
    (low, high), bound = _LOG2_PRICES, 0.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        price = 2.0**middle
        shares = _cheapest_shares(program, program.beta_costs + price * program.alpha_costs)
        excess = shares @ program.alpha_costs - program.epsilon
        bound = max(bound, shares @ program.beta_costs + price * excess)
        low, high = (middle, high) if excess > 0 else (low, middle)
    return float(bound)


def _ask_pulp(program: _Program, beta_scale: float, *, in_counts: bool) -> list[int]:
    """Solve for whole counts, or else for shares, which are then rounded down to counts."""
    import pulp

    n, k, leaders = program.n, program.k, 2 ** (program.n - program.k)
    # The solver's tolerances are absolute. So each row is scaled to end near 1, and a share is
    # measured in units of the most that could stand at its weight in a good spectrum.
    alpha_costs, beta_costs = program.alpha_costs / program.epsilon, program.beta_costs / beta_scale
    most = np.minimum(program.rooms, 1 / np.maximum(1, np.maximum(alpha_costs, beta_costs)))
    problem, shares = pulp.LpProblem("spectrum", pulp.LpMinimize), [1 / leaders]
    for i in range(1, n - k + 1):
        if in_counts:
            size = min(binomials(n)[i], math.ceil(most[i] * leaders))
            shares.append(problem.add_variable(f"N{i}", 0, size, pulp.LpInteger) / leaders)
        else:
            shares.append(problem.add_variable(f"N{i}", 0, 1) * float(most[i]))
    row_scale = leaders if in_counts else 1  # so that one leader is far above the tolerances
    problem += row_scale * pulp.lpDot(beta_costs.tolist(), shares)
    problem += row_scale * pulp.lpDot(alpha_costs.tolist(), shares) <= row_scale
    problem += row_scale * pulp.lpSum(shares) == row_scale
    kinds = ("primal", "dual", "mip")
    tolerances = {f"{kind}_feasibility_tolerance": _FEASIBILITY for kind in kinds}
    highs.solve(problem, f"the [{n},{k}] program at threshold {program.t}", **tolerances)
    whole = round if in_counts else math.floor
    found = [whole(pulp.value(share) * leaders) for share in shares]
    return [min(max(0, count), room) for count, room in zip(found, binomials(n), strict=False)]


def _make_feasible(counts: list[int], n: int, costs: list[Fraction], level: Fraction) -> None:
    """Mend the sum of the counts, and then move leaders inwards until alpha <= level.

    If even sphere filling is above the level, the counts end with its alpha.
    """
    leaders, rooms = 2 ** (len(counts) - 1), binomials(n)
    weights = range(1, len(counts))
    lightest = next((i for i in weights if counts[i]), 1)
    # The weights from the lightest in use inwards come first, so that a hollow stays hollow.
    receivers = [*range(lightest, 0, -1), *range(lightest + 1, len(counts))]
    missing = leaders - sum(counts)
    for i in receivers if missing > 0 else reversed(weights):
        change = max(-counts[i], min(missing, rooms[i] - counts[i]))
        counts[i] += change
        missing -= change
    excess = sum(cost * count for cost, count in zip(costs, counts, strict=False)) - level * leaders
    for heavy in reversed(weights):
        for light in receivers:
            if excess > 0 and counts[heavy] and costs[light] < costs[heavy]:
                saving = costs[heavy] - costs[light]
                moved = min(math.ceil(excess / saving), counts[heavy], rooms[light] - counts[light])
                counts[heavy] -= moved
                counts[light] += moved
                excess -= moved * saving


def _solve(
    program: _Program, beta_scale: float, p0: Probability, epsilon: Probability
) -> tuple[Spectrum, float]:
    """Return a feasible spectrum, and the least beta of whole counts, or 0 if that is unknown."""
    n, checks = program.n, program.n - program.k
    in_counts = checks <= _MOST_CHECKS_FOR_COUNTS
    counts = _ask_pulp(program, beta_scale, in_counts=in_counts)
    least = float(program.beta_costs @ counts) / 2**checks if in_counts else 0.0
    level = Fraction(epsilon)
    if not in_counts:
        level -= _SPARE * min(level, 1 - level)
    _make_feasible(counts, n, exact_sums.type1_costs(n, program.t, Fraction(p0)), level)
    return Spectrum(n, counts, hollow=True), least


def later_rounds(
    first: Iteration, p0: Probability, p1: Probability, epsilon: Probability
) -> list[Iteration]:
    """Solve the program at each threshold that could win, given Algorithm 1's last round.

    That round has the least feasible threshold, and sphere filling's beta there.
    """
    n, k = first.spectrum.n, first.spectrum.k
    alpha_costs = type1_weights(n, float(p0))[:, : n - k + 1]
    beta_costs = chances_by_weight(n, float(p1)).cumsum(axis=0)[:, : n - k + 1]
    rooms = np.array([min(1, room / 2 ** (n - k)) for room in binomials(n)[: n - k + 1]])
    rounds, best, floor = [], first.beta, first.beta
    for t in range(first.threshold, n + 1):
        program = _Program(n, k, t, alpha_costs[t], beta_costs[t], rooms, float(epsilon))
        bound = _lower_bound(program)
        if bound >= best * (1 - _NO_GAIN):
            continue
        # Sphere filling is feasible at t, so the best spectrum there has no greater beta.
        spectrum, least = _solve(program, laws.of(first.spectrum, p1).within[t], p0, epsilon)
        alpha, beta = laws.of(spectrum, p0).above[t], laws.of(spectrum, p1).within[t]
        rounds.append(Iteration(t, spectrum, float(alpha), float(beta)))
        best, floor = min(best, beta), min(floor, max(bound, least))
    if best > floor * (1 + _TOLERANCE):
        raise RuntimeError(
            f"PuLP's best [{n},{k}] spectrum has beta = {best:.6g}, and the least may be "
            f"{floor:.6g}; its tolerances are too coarse here, so try a slightly different epsilon"
        )
    return rounds
