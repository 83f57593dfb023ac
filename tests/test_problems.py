"""Solutions of the problems past Part I that compute. Students, read no further."""

import re
from itertools import product
from math import comb, log2

import numpy as np
import pulp
import pytest
import sympy as sp
from chapters import chapter
from running_notebooks import every_notebook
from scipy.special import betainc
from scipy.stats import binom, norm

import dhtlib as dht

p, z = sp.symbols("p z")
HAMMING = dht.codes.hamming(3)


@every_notebook
def test_each_problem_is_solved_once(path):
    """Part I's solutions stand in its key. Those of the others stand here, unless they prove."""
    key = re.findall(r"\*\*Solution (\d+\.\d)\.", chapter("07e").read_text("utf-8"))
    here = [".".join(pair) for pair in re.findall(r"^test_(\d+)_(\d)_", "\n".join(globals()), re.M)]
    for number, kind in re.findall(r"\*\*Problem (\d+\.\d) \((a proof)?", path.read_text("utf-8")):
        if path.name < "08":
            assert key.count(number) == 1, f"07e-answers wants one '**Solution {number}.**'"
        elif not kind:
            name = f"test_{number.replace('.', '_')}_..."
            assert here.count(number) == 1, f"tests/test_problems.py wants one {name}"


def distances(n):
    words = np.arange(2**n)
    return np.bitwise_count(words[:, None] ^ words).astype(int)


def noise(flips, n, flip=p):
    return flip**flips * (1 - flip) ** (n - flips)


def solved(program):
    program.solve(pulp.HiGHS(msg=False, gapRel=0))
    assert program.solverModel.getModelStatus().name == "kOptimal"
    return program.objective.value()


def spectrum_program(n, k, cost, relaxed=False):
    """The paper's program, with N_0 among the variables, and a mean cost for its objective."""
    program = pulp.LpProblem("spectrum", pulp.LpMinimize)
    kind = pulp.LpContinuous if relaxed else pulp.LpInteger
    counts = [program.add_variable(f"N{i}", i == 0, comb(n, i), kind) for i in range(n - k + 1)]
    program += pulp.lpSum(c * each for c, each in zip(cost, counts, strict=False))
    program += pulp.lpSum(counts) == 2 ** (n - k)
    return program, counts


def hollow_program(is_real):
    program, counts = spectrum_program(
        16, 5, [dht.printed.type2_weight(16, i, 6, 0.3) for i in range(12)]
    )
    alphas = dht.type1_weights(16, 0.05)[6]
    program += pulp.lpSum(a * each for a, each in zip(alphas, counts, strict=False)) <= 0.06 * 2048
    for i in range(11 * is_real):
        program += (i + 1) * counts[i + 1] <= (16 - i) * counts[i]
    return solved(program) / 2048


def test_17_2_constraints_that_real_codes_obey():
    hollow, tighter = hollow_program(is_real=False), hollow_program(is_real=True)
    real = dht.type2_error(dht.codes.reed_muller(1, 4), 6, 0.3)
    assert hollow == pytest.approx(dht.optimize(16, 5, 0.05, 0.06, p1=0.3).beta, rel=1e-3)
    assert (tighter - hollow) / (real - hollow) == pytest.approx(0.16, abs=0.01)


def test_17_3_a_multiplier_in_place_of_a_solver():
    optimum = dht.optimize(127, 64, 0.05, 0.06, p1=0.3)
    t, weights = optimum.threshold, range(64)
    alphas, betas = dht.type1_weights(127, 0.05)[t, :64], 1 - dht.type1_weights(127, 0.3)[t, :64]
    room = np.array([comb(127, i) / 2**63 for i in weights])

    def errors(multiplier):
        """Fill the weights in the order of their combined cost."""
        order = np.argsort(betas + multiplier * alphas)
        shares = np.diff(np.minimum(room[order].cumsum(), 1), prepend=0)
        return shares @ alphas[order], shares @ betas[order]

    low, high = 1e-12, 1e3
    for _ in range(100):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if errors(middle)[0] > 0.06 else (low, middle)
    beta = np.interp(0.06, *np.transpose([errors(high), errors(low)]))
    assert beta == pytest.approx(optimum.beta, rel=1e-3)


def test_18_2_the_zero_coset():
    table = [1] + [0] * 7
    for column in range(1, 8):
        table = [(1 - p) * table[s] + p * table[s ^ column] for s in range(8)]
    assert sp.expand(table[0] - (1 + 7 * (1 - 2 * p) ** 4) / 8) == 0


def test_18_3_time_sharing():
    def shared(exponent):
        return max(f * exponent(0.01, 0.1, min(1, 0.1 / f)) for f in np.linspace(0.1, 1, 91))

    raw = 0.1 * dht.divergence(0.01, 0.1)
    rates = 1 - np.geomspace(1e-6, 0.9, 400)
    best = 0.1 * max(dht.han(0.01, 0.1, rates) / rates)
    assert (round(best / dht.han(0.01, 0.1, 0.1), 2), round(best / raw, 3)) == (1.13, 1.001)
    binned = dht.shimokawa_han_amari(0.01, 0.1, 0.1)
    assert shared(dht.shimokawa_han_amari) == pytest.approx(binned)


def test_19_2_two_majorities():
    apart, majority = distances(3).tolist(), [x.bit_count() > 1 for x in range(8)]
    pairs = (pair for pair in product(range(8), repeat=2) if majority[pair[0]] != majority[pair[1]])
    differ = sum(noise(apart[x][y], 3) for x, y in pairs) / 8
    assert sp.expand(differ - p - p * (1 - p) * (1 - 2 * p) / 2) == 0
    majority, raw = (
        dht.evaluate(
            dht.Scheme(dht.codes.repetition(n), sensors=2), 0.01, 0.06, "likelihood", p1=0.1
        )
        for n in (3, 1)
    )
    assert majority.beta < raw.beta


def test_19_3_every_short_code_with_two_sensors():
    joint = noise(distances(6), 6, 0.05) / 64

    def beta(code):
        in_cell = np.eye(8)[code.quantize(dht.all_words(6)) @ [4, 2, 1]]
        likeliest_first = np.sort(in_cell.T @ joint @ in_cell, axis=None)[::-1]
        return np.interp(0.94, np.r_[0, likeliest_first.cumsum()], np.arange(65) / 64)

    matrices = dht.all_words(9).reshape(-1, 3, 3)
    codes = [dht.LinearCode.from_generator(np.c_[np.eye(3), A]) for A in matrices]
    scheme = dht.Scheme(codes[300], sensors=2)
    assert beta(codes[300]) == pytest.approx(dht.evaluate(scheme, 0.05, 0.06, "likelihood").beta)
    raw = dht.evaluate(dht.codes.uncoded(3), 0.05, 0.06, "likelihood").beta
    betas = np.array([beta(code) for code in codes])
    ties = np.isclose(betas, raw)
    assert betas.min() == pytest.approx(raw) and ties.sum() == 64
    assert (ties == (matrices.sum(axis=2).max(axis=1) <= 1)).all()


def test_20_2_the_best_fold_when_flips_are_rare():
    x = sp.symbols("x", positive=True)
    limits = (sp.limit((1 - (1 - 2 * r * p) ** (x / (10 * p))) / 2, p, 0) for r in (1, 10))
    q0, q1 = map(sp.expand, limits)
    assert (q0, q1) == ((1 - sp.exp(-x / 5)) / 2, (1 - sp.exp(-2 * x)) / 2)
    divergence = (q0 * sp.log(q0 / q1) + (1 - q0) * sp.log((1 - q0) / (1 - q1))) / sp.log(2)
    best = sp.nsolve(divergence.diff(x), x, 1)
    assert (round(float(best), 1), round(float(divergence.subs(x, best)) / 0.81, 2)) == (1.1, 0.51)


def test_20_3_the_least_weight_by_a_slide():
    def least_weight_and_largest_table(H, syndrome):
        last, table, largest = [np.flatnonzero(check)[-1] for check in H], {(0,) * len(H): 0}, 1
        for j, column in enumerate(H.T):
            grown = dict(table)
            for s, weight in table.items():
                flipped = tuple(s ^ column)
                grown[flipped] = min(grown.get(flipped, 99), weight + 1)
            ends = np.equal(last, j)
            table = {s: w for s, w in grown.items() if all((s == syndrome)[ends])}
            largest = max(largest, len(table))
        return *table.values(), largest

    bins = dht.codes.banded(60, 30, 4)
    scheme, x = dht.Scheme(dht.codes.uncoded(60), bins), np.arange(60) % 7 == 0
    H, distance = bins.parity_check, scheme.distance(scheme.send(x), [0] * 60)
    mixed = np.vstack([H[:1], H[1:] ^ H[0]])
    found = [least_weight_and_largest_table(each, each @ x % 2) for each in (H, mixed)]
    assert found == [(distance, 16)] * 2  # all checks are open, but they move together


def test_21_2_a_majority_on_a_noisy_link():
    q, words = sp.symbols("q"), np.arange(8)
    table = np.array([sp.Rational(int(word.bit_count() <= 1), 4) for word in range(8)])
    for move, chance in [(1, p), (2, p), (4, p), (7, q)]:
        table = (1 - chance) * table + chance * table[words ^ move]
    alpha = sp.expand(sum(table[np.bitwise_count(words) > 1]))
    clean = alpha.subs(q, 0)
    assert sp.expand(alpha - clean * (1 - q) - q * (1 - clean)) == 0
    behind = alpha - p * (1 - q) - q * (1 - p)
    assert sp.expand(behind - (1 - 2 * q) * p * (1 - p) * (1 - 2 * p) / 2) == 0


def test_21_3_a_heavy_generator():
    code, words, places = dht.codes.trellis(10, [5, 7]), np.arange(2**20), 2 ** np.arange(20)

    def with_flips(table, moves, chance):
        for move in moves:
            table = (1 - chance) * table + chance * table[words ^ move]
        return table

    before = with_flips(np.bincount(code.leaders() @ places, minlength=2**20) / 2**10, places, 0.05)

    def betas(G):
        table = with_flips(before, G @ places, 0.01)
        within = np.bincount(np.bitwise_count(words), table).cumsum()
        by_distance = np.interp(0.94, within, binom.cdf(range(21), 20, 0.5))
        return np.array([by_distance, np.searchsorted(np.sort(table)[::-1].cumsum(), 0.94) / 2**20])

    by_distance, by_ratio = betas(np.bitwise_xor.accumulate(code.generator)) / betas(code.generator)
    assert by_distance > 1.3 > by_ratio > 1


def test_22_2_small_caps_and_the_limit():
    theta, c, R, rho = sp.symbols("theta c R rho", positive=True)
    for n, share in [(2, sp.acos(c) / sp.pi), (3, (1 - c) / 2)]:
        part, whole = (
            sp.integrate(sp.sin(theta) ** (n - 2), (theta, 0, end)) for end in (sp.acos(c), sp.pi)
        )
        assert sp.simplify(part / whole - share) == 0
        assert float(share.subs(c, 0.6)) == pytest.approx(betainc((n - 1) / 2, 0.5, 0.64) / 2)
    exponent = -sp.log(1 - rho**2 * (1 - 2 ** (-2 * R)), 2) / 2
    assert sp.simplify(sp.limit(exponent / R, R, 0)) == rho**2


def test_22_3_signs_at_either_node():
    golay, rng = dht.codes.golay(), np.random.default_rng(0)
    x, noise = rng.normal(size=(2, 4000, 23))
    y, signs = 0.5 * x + 0.75**0.5 * noise, 1.0 - 2.0 * golay.encode(dht.all_words(12))
    assert np.mean(x * y < 0) == pytest.approx(np.arccos(0.5) / np.pi, abs=0.005)
    by_values, by_signs = (signs[(each @ signs.T).argmax(axis=1)] for each in (x, np.sign(x)))
    at_neither, at_sensor = (
        norm.sf(np.quantile(np.sum(y * s, axis=1) / 23**0.5, 0.06)) for s in (by_values, by_signs)
    )
    within = np.bincount(np.sum(y * by_values < 0, axis=1), minlength=24).cumsum() / len(x)
    at_centre = np.interp(0.94, within, binom.cdf(range(24), 23, 0.5))
    at_both = dht.evaluate(golay, 1 / 3, 0.06, "randomized").beta
    assert at_neither < at_sensor < at_centre < at_both
    assert log2(at_both) / log2(at_neither) == pytest.approx(0.5, abs=0.06)


def test_10_1_sharing_two_lengths():
    spectra = [entry.spectrum for entry in dht.atlas.entries() if entry.spectrum.k == 13]
    (alpha_17, beta_17), (alpha_24, beta_24) = (
        min((dht.type1_error(s, t, 0.05), dht.type2_error(s, t)) for s in spectra if s.n == n)
        for n, t in [(17, 3), (24, 5)]
    )
    share = (alpha_24 - 0.06) / (alpha_24 - alpha_17)
    optima = (dht.Spectrum.sphere_filling(n, 13) for n in range(13, 33))
    least = min(dht.evaluate(each, 0.05, 0.06, "randomized").beta for each in optima)
    mixed = share * beta_17 + (1 - share) * beta_24
    assert (round(share, 3), round(mixed, 5), round(least, 5)) == (0.256, 0.00409, 0.00439)


@pytest.mark.slow
def test_22_4_the_posterior_rule_on_a_trellis():
    x, noise = np.random.default_rng(0).normal(size=(2, 64 + 8, 4, 2000))
    y = 0.995 * x + np.sqrt(1 - 0.995**2) * noise
    signs = 1.0 - 2 * (np.bitwise_count(np.arange(512)[:, None] & [0o431, 0o527, 0o643, 0o773]) % 2)
    match, of_sent, total = np.full((3, 256, 2000), -np.inf)
    match[0] = of_sent[0] = total[0] = 0
    for xs, ys in zip(x, y, strict=True):
        match, of_sent, total = (
            np.split(np.repeat(table, 2, axis=0) + signs @ samples, 2)
            for table, samples in [(match, xs), (of_sent, 1.6 * ys), (total, 1.6 * ys)]
        )
        of_sent = np.where(match[0] >= match[1], *of_sent)
        match, total = np.maximum(*match), np.logaddexp(*total)
    assert 55.5 < 64 + np.quantile(of_sent[0] - total[0], 0.06) / np.log(2) < 58
