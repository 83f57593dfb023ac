"""Searching for the best scheme: raw bits, a code, a syndrome, or a code with bins.

All four are matrices of parity checks. Chains of simulated annealing start from many, with
each number of the quantizer's checks. After each round, only the better chains go on.
Past 20 bits, `long_schemes` takes over.
"""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from .. import arguments, codes
from ..arguments import Probability, Seed
from ..asymptotics import entropy
from ..engines import batches, gf2
from ..engines.arrays import Bits, Integers
from ..linear_code import LinearCode
from ..rules.evaluation import evaluate
from ..schemes.limits import MAX_TABLE_BITS
from ..schemes.scheme import Scheme
from . import atlas, long_schemes, sums

if TYPE_CHECKING:
    from ..engines.scheme_chains import Chain, Goal

MAX_BITS = 1024  # more would take the search many minutes
_SHORT_BITS = 20  # the most for annealing. More would leave too few steps to search with.
_RIVAL_LENGTH = 24  # of the best plain code, which is always among the candidates

# Each of these trades time for a better scheme. Work is counted in table entries x positions.
_WORK_PER_ROUND = 7 * 10**9
_CHAINS_IN_ROUNDS = (24, 12, 6, 2)
_MOST_CHECKS, _USUAL_TABLE_BITS, _FEWEST_CHECKS = 10, 18, 3
_LENGTHS = 8  # that are tried for each number of checks
_LONGEST, _ENTROPY_PER_BIT = 1024, 4  # n H(p1) need not pass this many times the table's bits
_STEP_WORK = 20_000  # the cost of a step beyond its tables
_MOST_STEPS = 20_000  # of a chain in a round: small tables are soon exhausted

_TEMPERATURES = (3e-3, 1e-4)  # of log beta, at a round's start and end. Hotter chains roam more.
_TASK_WORK = 2 * 10**8  # before a chain reports. More would delay Ctrl-C.


def _columns(code: LinearCode, bins: Bits) -> Integers:
    """Stack the code's checks on those of the bins, for a code with G = [I | P]."""
    return gf2.to_index(
        np.vstack([code.parity_check, np.pad(bins, [(0, 0), (0, code.n - code.k)])]).T
    )


def _scheme(chain: "Chain", goal: "Goal") -> Scheme:
    """Turn a chain's best columns into a code and its bins."""
    stacked = gf2.from_index(chain.best, chain.checks + goal.bits).T
    n, own, sent = len(chain.best), stacked[: chain.checks], stacked[chain.checks :]
    code = LinearCode.from_parity_check(own) if chain.checks else codes.uncoded(n)
    if code.k == goal.bits:
        return Scheme(code, None, goal.sensors)
    bins = LinearCode.from_parity_check(gf2.multiply(sent, code.generator.T))
    return Scheme(code, bins, goal.sensors)


def _longest(goal: "Goal", checks: int) -> int:
    if goal.sensors == 2 and checks:
        return MAX_TABLE_BITS
    enough = _ENTROPY_PER_BIT * (checks + goal.bits) / entropy(min(goal.p1, 0.5))
    return math.ceil(min(_LONGEST, enough))


def _starts(goal: "Goal", checks: int, rng: np.random.Generator) -> Iterator[Integers]:
    """Yield pairs of the atlas's codes, and random checks for the lengths past it."""
    height, longest = checks + goal.bits, _longest(goal, checks)
    spread = np.geomspace(height, longest, _LENGTHS).round().astype(int).tolist()
    for n in sorted({min(height + 1, longest), *spread}):
        k = n - checks
        if n <= atlas.MAX_LENGTH:
            code = atlas.best(n, k, goal.p0, goal.epsilon).code
            bins = np.eye(k, dtype=np.uint8)
            if k > goal.bits:
                bins = atlas.best(k, k - goal.bits, goal.p0, goal.epsilon).code.parity_check
            yield _columns(code, bins[:, rng.permutation(k)])
        else:  # the quantizer's columns take all their values in turn
            own = 1 + np.arange(n) % (2**checks - 1) if checks else np.zeros(n, np.int64)
            yield own << goal.bits | rng.integers(2**goal.bits, size=n)


def _work(chain: "Chain", goal: "Goal") -> int:
    """Return the work of one step."""
    return (len(chain.columns) << (chain.checks + goal.bits)) + _STEP_WORK


def _first_chains(goal: "Goal", rng: np.random.Generator) -> list["Chain"]:
    from ..engines import scheme_chains

    most = min(_MOST_CHECKS, max(_FEWEST_CHECKS, _USUAL_TABLE_BITS - goal.bits))
    tasks = [
        (columns, checks, goal._replace(longest=_longest(goal, checks)))
        for checks in range(most + 1)
        for columns in _starts(goal, checks, rng)
    ]
    scores = batches.run(scheme_chains.score, tasks)
    return [
        scheme_chains.Chain(checks, score, columns, score, columns)
        for (columns, checks, _), score in zip(tasks, scores, strict=True)
    ]


def _leading(chains: list["Chain"], count: int) -> list["Chain"]:
    """Return the best chains, and then the best plain syndrome, which is simpler if it ties."""
    ranked = sorted(chains, key=lambda chain: chain.least)
    syndrome = next(at for at, chain in enumerate(ranked) if not chain.checks)
    return ranked[:count] + ([ranked[syndrome]] if syndrome >= count else [])


def _round(
    chains: list["Chain"], goal: "Goal", rng: np.random.Generator, advance: batches.Advance
) -> list["Chain"]:
    """Run each chain for an equal share of a round's work, lowering its temperature in stages."""
    from ..engines import scheme_chains

    share = _WORK_PER_ROUND / len(chains)
    stages = math.ceil(share / _TASK_WORK)
    steps = [min(_MOST_STEPS, int(share / _work(chain, goal))) for chain in chains]
    cooling = [np.array_split(np.geomspace(*_TEMPERATURES, count), stages) for count in steps]
    for stage in range(stages):
        tasks = []
        for chain, temperatures in zip(chains, cooling, strict=True):
            draws = rng.random((len(temperatures[stage]), scheme_chains.DRAWS_PER_STEP))
            own_goal = goal._replace(longest=_longest(goal, chain.checks))
            tasks.append((chain, own_goal, draws, temperatures[stage]))
        chains = list(batches.run(scheme_chains.walk, tasks))
        advance(1 / stages)
    return chains


def _annealed(
    bits: int, sensors: int, flips: tuple[float, float], epsilon: float, seed: int
) -> list[Scheme]:
    """Return the best plain syndrome that the chains find, and the best scheme of any kind."""
    from ..engines.scheme_chains import Goal

    rng, goal = np.random.default_rng(seed), Goal(bits, sensors, *flips, epsilon, _LONGEST)
    with batches.progress("Searching", len(_CHAINS_IN_ROUNDS) + 1) as advance:
        chains = _first_chains(goal, rng)
        advance(1)
        for count in _CHAINS_IN_ROUNDS:
            chains = _round(_leading(chains, count), goal, rng, advance)
    return [_scheme(chain, goal) for chain in reversed(_leading(chains, 1))]


def search(
    bits: int, p0: Probability, epsilon: Probability, p1: Probability, sensors: int, seed: int
) -> tuple[Scheme, long_schemes.Band | None]:
    """Return the best scheme with exact errors, and a band if samples show that it is better."""
    flips, level = (float(p0), float(p1)), float(epsilon)
    fold = long_schemes.best_fold(bits, flips, level)
    folding = long_schemes.folding(bits, fold.size, sensors)
    band = None
    if _SHORT_BITS < bits <= MAX_BITS:
        band = long_schemes.best_band(bits, flips, level, fold, sensors, seed)
    if bits > MAX_TABLE_BITS:
        return folding, band if band and band.at_most < fold.log2_beta else None

    def with_code(k: int) -> Scheme:
        return Scheme(sums.best_exact(k, max(k, _RIVAL_LENGTH), p0, epsilon, p1), None, sensors)

    short = min(bits, _SHORT_BITS)
    rivals = [with_code(short), *_annealed(short, sensors, flips, level, seed)]
    if bits > short:
        padding = long_schemes.folding(bits - short, fold.size, sensors)
        padded = [long_schemes.side_by_side(each, padding) for each in rivals]
        rivals = [with_code(bits), *filter(None, padded), *([band.scheme] if band else [])]
    betas = {folding: fold.log2_beta}  # raw bits are the fold of size 1
    for scheme in rivals:
        if scheme not in betas:
            betas[scheme] = evaluate(scheme, p0, epsilon, "likelihood", p1=p1).log2_beta
    return min(betas, key=lambda scheme: round(betas[scheme], atlas.DIGITS)), None


def best_scheme(
    bits: int,
    p0: Probability,
    epsilon: Probability,
    *,
    p1: Probability = 0.5,
    sensors: int = 1,
    seed: Seed = 0,
) -> Scheme:
    """Search among bins and syndromes, under the likelihood rule (Chapters 18 and 20).

    To learn what to send, ask `recommend`, in which this search competes with long codes.

    Up to 20 bits, raw bits, codes, syndromes and codes with bins compete, up to the length 1,024.
    Past that, raw bits, folds and banded syndromes do, up to the length 14,000. Up to 26 bits the
    winners for 20 compete too, with a fold beside them. Long quantizers do not. So past 26 bits,
    with one sensor and p1 >= 1/2, only raw bits would be left, and a ValueError says so.

    The result is the best found, and is not proved best. It is never worse than raw bits, than
    the best fold, or than `best_code`'s code of length up to 24, and the simpler scheme wins a
    tie. Past 26 bits, a band wins only if fresh samples put its beta below the fold's, with 99%
    confidence. That needs epsilon >= 0.0006.

    Args:
        bits: The number of bits that each sensor sends, up to 1,024.
        p0: The chance of a flip under H0, below 1/2.
        epsilon: The largest allowed alpha.
        p1: The chance of a flip under H1, between p0 and 1.
        sensors: 1 or 2, as in `Scheme`.
        seed: Fixes the search. Another seed may find a better scheme.

    Returns:
        A `Scheme`. Design its test with ``evaluate(scheme, p0, epsilon, "likelihood", p1=p1)``,
        and past 26 bits add ``samples=20_000``. At any seed, those samples are not the search's.

    >>> scheme = dht.best_scheme(3, 0.05, 0.06, p1=0.3)
    >>> raw_bits = dht.codes.uncoded(3)
    >>> [round(dht.evaluate(each, 0.05, 0.06, "likelihood", p1=0.3).beta, 2)
    ...  for each in (scheme, raw_bits)]
    [0.49, 0.61]
    """
    bits = arguments.whole("bits", bits, 1, MAX_BITS)
    sensors = arguments.whole("sensors", sensors, 1, 2)
    (p0, p1), epsilon = arguments.hypotheses(p0, p1), arguments.level(epsilon)
    if bits > MAX_TABLE_BITS and sensors == 1 and p1 >= 0.5:
        raise ValueError(
            f"with {bits} bits and p1 = {p1}, a long code beats every scheme that this search "
            "tries; ask recommend(bits, p0, epsilon, p1=p1)"
        )
    exact, band = search(bits, p0, epsilon, p1, sensors, arguments.seed(seed))
    return band.scheme if band else exact
