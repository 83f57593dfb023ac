"""Plain, slow versions of the mathematics, which use no part of dhtlib but its matrices."""

from collections import Counter
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

import dhtlib as dht


def as_int(bits):
    return int("".join(map(str, bits)) or "0", 2)


def codewords(generator):
    words = {0}
    for row in np.asarray(generator).tolist():
        words |= {word ^ as_int(row) for word in words}
    return words


def errors(code):
    """For each x, its lightest and then smallest difference from a codeword."""
    words = codewords(code.generator)
    return [min((x ^ c for c in words), key=lambda e: (e.bit_count(), e)) for x in range(2**code.n)]


def spectrum(code):
    weights = Counter(e.bit_count() for e in set(errors(code)))
    return tuple(weights[i] for i in range(len(weights)))


def difference_law(code, p):
    """P(x_q + y = z) for each z, over every leader and every noise word."""
    leaders, n = set(errors(code)), code.n
    noise = [p ** w.bit_count() * (1 - p) ** (n - w.bit_count()) for w in range(2**n)]
    return [Fraction(sum(noise[z ^ e] for e in leaders), len(leaders)) for z in range(2**n)]


def within(code, t, p):
    return sum(q for z, q in enumerate(difference_law(code, p)) if z.bit_count() <= t)


def breadth_first_spectrum(code):
    """The plain version of the kernel: walk outwards from the zero syndrome."""
    columns = {as_int(column) for column in code.parity_check.T.tolist()}
    seen = np.zeros(2 ** (code.n - code.k), bool)
    frontier, counts = np.array([0]), []
    while len(frontier):
        seen[frontier] = True
        counts.append(len(frontier))
        reached = np.zeros_like(seen)
        for column in columns:
            reached[frontier ^ column] = True
        frontier = np.flatnonzero(reached & ~seen)
    return tuple(counts)


@st.composite
def matrices(draw, max_n=7):
    """Any matrix: dependent rows, zero columns and repeated columns are common."""
    n = draw(st.integers(1, max_n))
    row = st.lists(st.integers(0, 1), min_size=n, max_size=n)
    rows = draw(st.lists(row, min_size=1, max_size=n + 1))
    span = {0}
    for each in map(as_int, rows):
        span |= {word ^ each for word in span}
    return rows[:n] if len(span) == 2**n else rows  # a tall G of full rank is refused


def codes(max_n=7):
    return matrices(max_n).map(dht.LinearCode.from_generator)


flips = st.integers(0, 49).map(lambda a: Fraction(a, 100))
levels = st.integers(1, 99).map(lambda a: Fraction(a, 100))
alternatives = st.sampled_from([Fraction(1, 2), Fraction(3, 4), Fraction(99, 100), None])


@st.composite
def hypotheses(draw):
    """p0 and p1. The latter is often 1/2, and often between p0 and 1/2."""
    p0 = draw(flips)
    return p0, draw(alternatives) or p0 + (Fraction(1, 2) - p0) * draw(levels)


def every_pair(n, p):
    """The chance of each x (a row) with each y (a column)."""
    words = dht.all_words(n)
    flipped = (words[:, None] ^ words).sum(axis=-1)
    return float(p) ** flipped * (1 - float(p)) ** (n - flipped) / 2**n


def best_test(outcome, order, h0, h1, epsilon, *, coin=True):
    """Accept outcomes in the order of `order(label, chance, other)`. Return alpha and beta."""
    labels, which = np.unique(outcome, return_inverse=True)
    chances = (np.bincount(which.ravel(), each.ravel()) for each in (h0, h1))
    wanted, beta = 1 - float(epsilon), 0
    for _, chance, other in sorted(zip(labels, *chances, strict=True), key=lambda o: order(*o)):
        if wanted > 1e-13:
            part = min(1, wanted / chance) if coin and chance else 1
            wanted, beta = wanted - part * chance, beta + part * other
    return float(epsilon) + wanted, beta


def by_distance(distance, *_):
    return distance


def by_ratio(_, chance, other):
    return -chance / other


def both_coins(result, u, y):
    """Return the verdicts if the coin never accepts, and if it always does."""
    inside, tied = result.method.sides(result, result.scheme, u, y)
    return inside, inside | tied
