import csv
from importlib.resources import files

import numpy as np
import pytest
import scheme_map

import dhtlib as dht
from dhtlib.advice import scheme_search
from dhtlib.engines import scheme_chains


def beta(source, p0, p1, epsilon=0.06):
    return dht.evaluate(source, p0, epsilon, "likelihood", p1=p1).beta


@pytest.fixture
def short_search(monkeypatch):
    monkeypatch.setattr(scheme_search, "_WORK_PER_ROUND", 10**8)


@pytest.mark.slow
def test_a_long_syndrome_when_flips_are_rare():
    scheme = dht.best_scheme(8, 0.01, 0.06, p1=0.1)
    assert scheme.bits == 8 and scheme.code.n > 32 and beta(scheme, 0.01, 0.1) < 0.95 * 0.152


@pytest.mark.parametrize("sensors", [1, 2])
@pytest.mark.parametrize(
    ("bits", "p0", "p1", "epsilon"),
    [(1, 0, 0.1, 0.5), (4, 0.05, 0.5, 0.06), (6, 0.3, 0.9, 1e-6), (12, 0.05, 0.5, 0.06)],
)
@pytest.mark.slow
def test_never_worse_than_raw_bits_or_the_best_code(bits, p0, p1, epsilon, sensors, short_search):
    found = dht.best_scheme(bits, p0, epsilon, p1=p1, sensors=sensors)
    assert (found.bits, found.sensors) == (bits, sensors)
    best = dht.best_code(bits, min(24, dht.atlas.reach(bits)), p0, epsilon, p1=p1)
    for code in (dht.codes.uncoded(bits), best):
        rival = dht.Scheme(code, sensors=sensors)
        assert beta(found, p0, p1, epsilon) <= beta(rival, p0, p1, epsilon) * (1 + 1e-9)


@pytest.mark.slow
def test_seeds(short_search):
    first, again, other = (dht.best_scheme(6, 0.02, 0.06, p1=0.2, seed=s) for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("seed", range(12))
def test_the_quick_score_is_that_of_the_scheme_returned(seed):
    rng = np.random.default_rng(seed)
    checks, p1 = seed % 4, [0.2, 0.5, 0.7][seed % 3]
    goal = scheme_chains.Goal(4, 1 + seed // 6, 0.05, p1, 0.06, 99)
    columns = rng.permutation(np.r_[1 << np.arange(checks + 4), rng.integers(16 << checks, size=4)])
    score = scheme_chains.score(columns, checks, goal)
    scheme = scheme_search._scheme(
        scheme_chains.Chain(checks, score, columns, score, columns), goal
    )
    assert np.exp(score) == pytest.approx(beta(scheme, 0.05, p1), rel=3e-4)


def test_limits():
    with pytest.raises(ValueError, match="bits .* from 1 to 1024, not 1025"):
        dht.best_scheme(1025, 0.05, 0.06)


@pytest.mark.parametrize("sensors", [1, 2])
@pytest.mark.slow
def test_one_bit_past_the_annealing_does_no_worse(sensors, short_search, monkeypatch):
    monkeypatch.setattr(scheme_search, "_SHORT_BITS", 8)
    last, past = (dht.best_scheme(bits, 0.05, 0.06, p1=0.3, sensors=sensors) for bits in (8, 9))
    assert (past.bits, past.sensors) == (9, sensors)
    assert beta(past, 0.05, 0.3) < beta(last, 0.05, 0.3)
    assert past.code.n > last.code.n  # it is the short winner, with a fold beside it


def best_fold(bits, p0, p1, epsilon):
    sums = ([(1 - (1 - 2 * p) ** size) / 2 for p in (p0, p1)] for size in range(1, 20))
    raw = dht.Spectrum(bits, [1])
    results = (dht.evaluate(raw, q0, epsilon, "randomized", p1=q1) for q0, q1 in sums if q0 < q1)
    return min(result.log2_beta for result in results)


@pytest.mark.slow
def test_a_band_beats_the_best_fold():
    scheme = dht.best_scheme(64, 0.01, 0.06, p1=0.1)
    result = dht.evaluate(scheme, 0.01, 0.06, "likelihood", p1=0.1, samples=4000)
    assert best_fold(64, 0.01, 0.1, 0.06) == pytest.approx(-21.8, abs=0.05)
    assert scheme.bits == 64 and result.log2_beta_interval[1] < -24.8


@pytest.mark.parametrize(
    ("p0", "p1", "epsilon", "n"),
    [(0.05, 0.49, 0.5, 30), (0.01, 0.1, 1e-6, 240)],
)
def test_where_no_band_is_shown_to_win(p0, p1, epsilon, n):
    scheme = dht.best_scheme(30, p0, epsilon, p1=p1)
    assert scheme.code.n == n
    assert scheme.bins is None if n == 30 else scheme.bins == dht.codes.banded(n, 30, 1)


@pytest.mark.slow
def test_the_stored_map():
    """Each winner is stored with its checks, so its beta can be worked out again."""

    def matrix(text, width):
        rows = [np.frombuffer(bytes.fromhex(row), np.uint8) for row in text.split()]
        return np.unpackbits(rows, axis=1, count=width)

    lines = files("dhtlib").joinpath("advice/schemes.csv").read_text().splitlines()
    for row in csv.DictReader(lines):
        n, k, p0, p1 = int(row["n"]), int(row["k"]), float(row["p0"]), float(row["p1"])
        code, bins = dht.codes.uncoded(n), None
        if n > k:
            code = dht.LinearCode.from_parity_check(matrix(row["checks"], n))
        if row["bins"]:
            bins = dht.LinearCode.from_parity_check(matrix(row["bins"], k))
        scheme = dht.Scheme(code, bins)
        assert (scheme_map.kind(scheme), scheme.bits) == (row["kind"], scheme_map.BITS)
        found = beta(scheme, p0, p1), beta(dht.codes.uncoded(scheme.bits), p0, p1)
        assert found == pytest.approx((float(row["beta"]), float(row["raw"])), rel=1e-5)


@pytest.mark.parametrize("p1", [0.5, 0.8])
def test_it_refuses_where_only_raw_bits_would_be_left(p1):
    with pytest.raises(ValueError, match="ask recommend"):
        dht.best_scheme(27, 0.05, 0.06, p1=p1)
    assert dht.best_scheme(27, 0.05, 0.06, p1=p1, sensors=2).code.n == 27
