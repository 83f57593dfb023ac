"""Counting coset leaders: the size limit, the choice of path, and sharing the work out."""

import itertools
import math
from concurrent.futures import Executor, ThreadPoolExecutor
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from .. import batches, gf2
from ..arrays import Integers
from ..parts import Part
from ..pascal import binomials
from ..quantizing import leaders
from . import products

if TYPE_CHECKING:
    from .kernel import Layout

# Higher limits would let a slip of the hand start a job of days, or fill the memory.
MAX_CHECKS = 40
MAX_LOG2_BYTES = 32
# Even by force, a syndrome is one signed 64-bit word, and no machine has over 4 TiB to spare.
_FORCED_LIMITS = 62, 42

# Work is counted in columns, of which the loop's own upkeep is worth this many.
_UPKEEP = 8
_LANE_BITS = 8  # as in `tiles`, which is not imported until the compiler is needed
_WORK_PER_HOUR = 120 * 10**12  # cosets x columns, on one core
_TINY_WORK = 1 << 19  # cosets x columns that numpy always takes
_FIRST_WORK = 1 << 30  # cosets x columns that numpy does while the kernel would compile
_SHORT_WORK = 1 << 17  # rows x columns done before threads could start
_BATCH_WORK = 1 << 22  # rows x columns done in a few hundredths of a second
_SHARED_WORK = 4 * _BATCH_WORK  # past this, a piece is shared so that Ctrl-C stays quick

# An executor gets batches of 2^31 cosets, or about a second. But it gets at least 2^4,
# to keep its workers busy, and at most 2^16, to spare its scheduler.
_LOG2_BATCH_COSETS, _LOG2_FEWEST_BATCHES, _LOG2_MOST_BATCHES = 31, 4, 16

_earlier_jobs = itertools.count()  # a process that has had one is likely to have more


class TooLargeError(ValueError):
    """A spectrum would take too long, or too much memory."""

    def __init__(self, cause: str, n: int, k: int, can_be_forced: bool) -> None:
        super().__init__(cause, n, k, can_be_forced)

    def advice(self, force: str | None) -> str:
        """Word the error, given how the caller's user can lift the limit, if at all."""
        cause, n, k, can_be_forced = self.args
        lift = f", or lift the limit with {force}" if force and can_be_forced else ""
        return (
            f"the [{n},{k}] code is too large to enumerate: {cause}, and the limit is "
            f"n - k <= {MAX_CHECKS} and 4 GiB. Design from sampled words with "
            f"evaluate(..., samples=10000) (--samples 10000){lift}. For the optimum "
            f"of this size, use optimize({n}, {k}, p0, epsilon) or 'dhtlib optimize {n} {k}'"
        )

    def __str__(self) -> str:
        return self.advice("spectrum(force=True)")


def _log2_bytes(part: Part) -> int:
    """A piece has two sets of cosets, at an eighth of a byte for each coset."""
    return min(part.n - part.k, part.k + _LANE_BITS) - 2


def _fits(part: Part, checks: int, log2_bytes: int) -> bool:
    return part.k == 1 or (part.n - part.k <= checks and _log2_bytes(part) <= log2_bytes)


def _check_sizes(parts: list[Part], n: int, k: int, force: bool) -> None:
    """Refuse an [n, k] code with a part whose cosets would take too long, or too much memory."""
    limits = _FORCED_LIMITS if force else (MAX_CHECKS, MAX_LOG2_BYTES)
    if too_large := [part for part in parts if not _fits(part, *limits)]:
        part = max(too_large, key=lambda each: each.n - each.k)
        checks = part.n - part.k
        hours = Decimal(2) ** checks * (part.k + _UPKEEP) / _WORK_PER_HOUR
        gib = Decimal(2) ** (_log2_bytes(part) - 30)
        cause = f"2^{checks} cosets need about {hours:.2g} core-hours and {gib:.3g} GiB"
        raise TooLargeError(cause, n, k, all(_fits(each, *_FORCED_LIMITS) for each in too_large))


def _count_plainly(columns: Integers, checks: int) -> Integers:
    weight = leaders.weights(columns, checks)
    return np.array([np.count_nonzero(weight == i) for i in range(weight.max() + 1)])


def _likely_rounds(n: int, checks: int) -> int:
    """Guess how many weights occur, for the progress bar: a few more than in sphere filling."""
    volumes = itertools.accumulate(math.comb(n, i) for i in range(checks))
    return 3 + len([volume for volume in volumes if volume < 2**checks])


def _count_large_pieces(
    layout: "Layout", k: int, checks: int, advance: batches.Advance
) -> Integers:
    """Count one piece after another, with all threads sharing the rows of each weight."""
    from ..vectors import aligned
    from . import kernel, tiles

    threads = batches.threads()
    chunk = max(tiles.TILE, min(_SHARED_WORK // (k + _UPKEEP), layout.rows // threads))
    chunk = 1 << (chunk.bit_length() - 1)  # whole tiles
    share_of_piece = chunk / layout.rows / _likely_rounds(k + checks, checks)
    old, new = aligned(layout.rows, tiles.WORDS), aligned(layout.rows, tiles.WORDS)
    counts = np.zeros(kernel.MOST_WEIGHTS, np.int64)
    with ThreadPoolExecutor(threads) as pool:
        for piece in range(layout.pieces):
            weight = covered = 0
            while covered < layout.cosets:
                grow = partial(kernel.grow, old, new, layout, piece, weight, covered)
                members = 0
                for found in batches.run(grow, batches.spans(layout.rows, chunk), pool):
                    members += found
                    advance(share_of_piece)
                counts[weight] += members - covered
                old, new, covered, weight = new, old, members, weight + 1
    return counts


def _count_compiled(columns: Integers, checks: int, executor: Executor | None) -> Integers:
    from . import kernel

    layout = kernel.lay_out(columns, checks, kernel.balls(checks))
    order = np.lexsort((layout.shifts, layout.shifts % 8))  # shifts within a byte cost most
    layout = layout._replace(steps=layout.steps[order], shifts=layout.shifts[order])
    pieces, threads = layout.pieces, batches.threads()
    work = layout.rows * (len(columns) + _UPKEEP)  # in one piece
    if executor is None and pieces * work <= _SHORT_WORK:
        return kernel.count(layout, 0, pieces)
    counts = np.zeros(kernel.MOST_WEIGHTS, np.int64)
    with batches.progress("Counting cosets", pieces) as advance:
        if executor is not None:
            log2_batches = max(checks - _LOG2_BATCH_COSETS, _LOG2_FEWEST_BATCHES)
            step = max(1, pieces >> min(log2_batches, _LOG2_MOST_BATCHES))
        elif pieces >= threads and work <= _SHARED_WORK:
            step = max(1, min(_BATCH_WORK // work, pieces // (2 * threads)))  # two for each thread
        else:
            return _count_large_pieces(layout, len(columns), checks, advance)
        count_pieces = partial(kernel.count, layout)
        for found in batches.run(count_pieces, batches.spans(pieces, step), executor):
            counts += found
            advance(step)
    if counts.sum() != 2**checks:
        raise RuntimeError(f"the executor returned {counts.sum()} of 2^{checks} cosets")
    return counts


def _count_repetition(n: int) -> list[int]:
    """A coset is a word and its complement, and the lighter one leads."""
    counts = list(binomials(n)[: n // 2 + 1])
    if n % 2 == 0:
        counts[-1] //= 2  # there the two weigh the same
    return counts


def _count_part(part: Part, executor: Executor | None) -> list[int]:
    if part.k == 1:
        return _count_repetition(part.n)
    checks, (rows, pivots) = part.n - part.k, part.checks()
    columns = gf2.to_index(np.delete(rows, pivots, axis=1).T)  # of A, in H = [I | A]
    work = (part.k + _UPKEEP) << checks
    if executor is None:
        if work <= _TINY_WORK:
            return list(_count_plainly(columns, checks).tolist())
        if work <= _FIRST_WORK and next(_earlier_jobs) == 0:
            return list(_count_plainly(columns, checks).tolist())
    return [count for count in _count_compiled(columns, checks, executor).tolist() if count]


def count(parts: list[Part], n: int, k: int, executor: Executor | None, force: bool) -> list[int]:
    """Count the leaders of each weight, for an [n, k] code with these parts."""
    _check_sizes(parts, n, k, force)
    distinct = {part.key(): part for part in parts}
    spectra = {key: _count_part(part, executor) for key, part in distinct.items()}
    return products.of_sum(spectra[part.key()] for part in parts)
