"""Sampled schemes, against exact tables, against folds, and against real runs."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import brute
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.stats import binom

import dhtlib as dht
from dhtlib import Scheme, codes
from dhtlib.engines.sliding import trellis
from dhtlib.schemes import limits, tables

RM = codes.reed_muller(1, 4)


def syndrome(bins, sensors=1):
    return Scheme(codes.uncoded(bins.n), bins, sensors)


def first_bits(words):
    return RM.encode(words[:, :5])


BANDED = syndrome(codes.banded(110, 64, 6))
SHORT = {
    "a syndrome": syndrome(codes.hamming(3)),
    "bins": Scheme(codes.cyclic(7, 0o13), codes.repetition(4)),
    "two sensors": Scheme(codes.hamming(3), sensors=2),
    "both": Scheme(codes.reed_muller(1, 3), codes.repetition(4), 2),
}
LONG = {
    "bins on BCH": Scheme(codes.bch(31, 11), codes.random(11, 2, seed=0)),
    "two trellises": Scheme(codes.trellis(30, [5, 7]), sensors=2),
    "bins on a trellis": Scheme(codes.trellis(30, [5, 7]), codes.banded(30, 20, 3)),
    "an own quantizer": Scheme(RM.with_quantizer(first_bits), codes.repetition(5)),
    "two syndromes": syndrome(codes.banded(60, 30, 5), 2),
}


def test_the_band():
    checks = codes.banded(41, 10, 4, fold=2, seed=3).parity_check
    for j, column in enumerate(checks.T):
        first = j // 2 * 10 // 21
        ones = np.flatnonzero(column)
        assert ones[0] == first and (ones[-1] == first + 3 or first + 3 > 9)
        assert (column == checks[:, j // 2 * 2]).all()
    assert codes.banded(41, 10, 4, 2, 3) != codes.banded(41, 10, 4, 2, 4)
    assert (codes.banded(12, 4, 1).parity_check == np.kron(np.eye(4), [1, 1, 1])).all()
    with pytest.raises(ValueError, match="n / fold.* from 1 to 5, not 6"):
        codes.banded(10, 6, 2, fold=2)


@pytest.mark.parametrize("name", SHORT)
def test_the_sliding_distance_is_the_whole_tables(name, monkeypatch):
    scheme = SHORT[name]
    words = dht.all_words(scheme.code.n)
    pairs = scheme.send(words)[:, None], scheme.send(words) if scheme.sensors == 2 else words
    expected = scheme.distance(*pairs)
    monkeypatch.setattr(limits, "MAX_TABLE_BITS", 0)
    assert (replace(scheme).distance(*pairs) == expected).all()


@pytest.mark.parametrize("rule", ["threshold", "randomized"])
@pytest.mark.parametrize("name", SHORT)
def test_counted_errors_against_the_exact_table(name, rule):
    """Each interval may miss once in a hundred seeds, so count the misses over many."""
    curve, found, misses = dht.roc(SHORT[name], 0.05, p1=0.3), [], np.zeros(2, int)
    for seed in range(10):
        result = dht.evaluate(SHORT[name], 0.05, 0.1, rule, p1=0.3, samples=10_000, seed=seed)
        t, coin = result.threshold, result.boundary
        alpha = [1 - coin, coin] @ np.r_[1, curve.alpha][t : t + 2]
        beta = [1 - coin, coin] @ np.r_[0, curve.beta][t : t + 2]
        intervals = [(alpha, result.alpha_interval), (np.log2(beta), result.log2_beta_interval)]
        misses += [not low <= true <= high for true, (low, high) in intervals]
        assert result.alpha_interval[1] <= 0.1
        found.append([result.alpha - alpha, result.beta - beta, alpha, *dht.roc(result).beta])
    assert misses.max() <= 2  # three would come once in 9,000 runs
    alpha_error, beta_error, alpha, *betas = np.mean(found, axis=0)
    assert abs(alpha_error) < 0.006 and abs(beta_error) < 0.006
    assert rule == "threshold" or alpha > 0.085
    assert betas == pytest.approx(curve.beta, abs=0.008) and np.isnan(dht.roc(result).alpha[-1])


@pytest.mark.parametrize(
    ("bits", "size", "p0", "p1"),
    [
        (256, 9, 0.01, 0.1),
        (2000, 1, 0.05, 0.9),
        (300, 4, 1e-7, 0.01),
        (50, 3, 0, 0.2),
        (24, 1, 0.01, 1 - 1e-15),
    ],
)
def test_weighed_errors_against_a_folds_exact_ones(bits, size, p0, p1):
    source = syndrome(codes.banded(bits * size, bits, 1)) if size > 1 else codes.uncoded(bits)
    result = dht.evaluate(source, p0, 0.06, "likelihood", p1=p1, samples=4000)
    q0, q1 = ((1 - (1 - 2 * p) ** size) / 2 for p in (p0, p1))
    # Row d differs from the sensor's word in d sums.
    y = np.arange(bits * size) < size * np.arange(bits + 1)[:, None]
    y[:, np.arange(bits * size) % size > 0] = 0
    never, always = brute.both_coins(result, [0] * bits, y)
    t, coin = never.sum(), result.boundary
    assert always.tolist() == [d <= t for d in range(bits + 1)]
    alpha = binom.sf(t, bits, q0) + (1 - coin) * binom.pmf(t, bits, q0)
    logs = binom.logpmf(range(t + 1), bits, q1) + np.log(np.r_[np.ones(t), coin])
    low, high = result.log2_beta_interval
    assert result.alpha_interval[0] < alpha < result.alpha_interval[1] <= 0.06
    assert low < np.logaddexp.reduce(logs) / np.log(2) < high and low < result.log2_beta < high
    assert np.isfinite([result.threshold, low]).all() and "inf" not in repr(result)


def test_both_tables_give_the_same_ratios_and_distances(monkeypatch):
    def measured():
        scheme = syndrome(codes.golay())
        return scheme.log2_ratio(u, y, (0.01, 0.1)), scheme._tables.for_weights().weights_of(y)

    rng = np.random.default_rng(0)
    u, y = (rng.integers(2, size=(500, bits), dtype=np.uint8) for bits in (11, 23))
    sliding = measured()
    monkeypatch.setattr(tables, "_QUICK_WIDTH", 0)
    assert np.array(measured()) == pytest.approx(np.array(sliding))


@pytest.mark.parametrize("is_batch_equal", [True, False])
def test_the_two_tables_draw_one_sample_only_if_their_batches_are_equal(
    is_batch_equal, monkeypatch
):
    def design():
        return dht.evaluate(syndrome(codes.golay()), 0.01, 0.06, "likelihood", p1=0.1, samples=3000)

    if not is_batch_equal:
        monkeypatch.setattr(trellis, "_MOST_IN_TASK", 64)
    sliding = design()
    monkeypatch.setattr(tables, "_QUICK_WIDTH", 0)
    whole = design()
    assert (sliding.beta == pytest.approx(whole.beta)) == is_batch_equal
    assert [sliding.beta, whole.beta] == pytest.approx([0.268766] * 2, rel=0.08)


@pytest.mark.parametrize(
    ("scheme", "rule"),
    [*((each, "randomized") for each in LONG.values()), (LONG["two syndromes"], "likelihood")],
    ids=str,
)
@pytest.mark.slow
def test_real_runs_before_and_after_saving(scheme, rule, tmp_path):
    with pytest.raises(ValueError, match="samples=10000"):
        dht.evaluate(scheme, 0.05, 0.06, rule, p1=0.2)
    result = dht.evaluate(scheme, 0.05, 0.06, rule, p1=0.2, samples=10_000)
    alpha, beta = dht.simulate(result, 10_000, seed=1, confidence=0.999)
    low, high = np.exp2(result.log2_beta_interval)
    assert alpha.low < 0.06 and result.alpha_interval[0] < alpha.high
    assert beta.low < high and low < beta.high < 1.5 * high
    dht.write_design(result, tmp_path / "d.json")
    own = first_bits if scheme.code.has_own_quantizer else None
    again = dht.read_design(tmp_path / "d.json", quantizer=own)
    assert again == result and repr(again) == repr(result)
    assert dht.simulate(again, 300, seed=2) == dht.simulate(result, 300, seed=2)
    assert json.loads((tmp_path / "d.json").read_text())["version"] == 4


def test_a_users_own_checks_may_be_mixed_and_wide():
    checks = codes.banded(40, 30, 20).parity_check
    mixed = dht.LinearCode.from_parity_check(checks.cumsum(axis=0) % 2)
    x = np.random.default_rng(0).integers(2, size=(3, 40))
    y = x ^ (np.arange(40) == 7)
    for scheme in (syndrome(mixed), syndrome(codes.banded(40, 30, 20))):
        assert scheme.distance(scheme.send(x), y).tolist() == [1, 1, 1]
        assert scheme.distance(scheme.send(x[0]), x[0]).shape == ()


def test_refusals_and_their_ways_out():
    with pytest.raises(ValueError, match="width 63.*at most 22.*codes.banded"):
        syndrome(codes.bch(127, 64))
    assert syndrome(codes.banded(127, 63, window=12)).bits == 63
    with pytest.raises(ValueError, match=r"only 0 of 1,000 .* below 0.00528.*likelihood rule"):
        dht.evaluate(BANDED, 0.05, 0.06, p1=0.3, samples=1000)
    weighed = dht.evaluate(BANDED, 0.05, 0.06, "likelihood", p1=0.3, samples=1000)
    assert -25 < weighed.log2_beta < -17
    with pytest.raises(ValueError, match="only raw bits or a plain syndrome.*randomized rule"):
        dht.evaluate(LONG["bins on BCH"], 0.05, 0.06, "likelihood", samples=1000)
    for draw in (dht.roc, lambda result: dht.plots.distances(result, ax=Figure().subplots())):
        with pytest.raises(ValueError, match="several values of epsilon"):
            draw(weighed)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["randomized", "likelihood"])
@pytest.mark.slow
def test_only_the_seed_matters(rule):
    def run(**options):
        return dht.evaluate(BANDED, 0.05, 0.06, rule, p1=0.1, samples=1000, **options)

    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert run(seed=1) == run(seed=1, executor=pool) != run(seed=2)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.slow
def test_ctrl_c_ends_a_job_of_hours():
    script = (
        "import signal, dhtlib as dht; from dhtlib.engines import batches\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "checkpoint = batches.checkpoint\n"
        "batches.checkpoint = lambda: (print('sliding', flush=True), checkpoint())\n"
        "scheme = dht.Scheme(dht.codes.uncoded(2000), dht.codes.banded(2000, 1000, 20))\n"
        "dht.evaluate(scheme, 0.05, 0.06, 'likelihood', p1=0.3, samples=10**5)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as job:
        assert job.stdout.read(1)
        os.kill(job.pid, signal.SIGINT)
        try:
            assert b"KeyboardInterrupt" in job.communicate(timeout=120)[1]
        finally:
            job.kill()
