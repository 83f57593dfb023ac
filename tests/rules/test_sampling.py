"""Sampled designs, against codes whose exact alpha is known."""

from concurrent.futures import ThreadPoolExecutor
from math import comb

import numpy as np
import pytest

import dhtlib as dht
from dhtlib import codes
from dhtlib.rules import betting, sampling


def true_alpha(code, t, boundary, p0):
    alphas = np.r_[1, dht.roc(code, p0).alpha]
    return (1 - boundary) * alphas[t] + boundary * alphas[t + 1]


@pytest.mark.parametrize("rule", ["threshold", "randomized"])
@pytest.mark.parametrize(
    ("code", "p0", "samples"),
    [
        (codes.golay(), 0.05, 2000),
        (codes.bch(15, 5), 0.01, 200),
        (codes.reed_muller(1, 4), 0, 1000),
    ],
)
@pytest.mark.slow
def test_the_confidence_holds_over_repeated_samples(code, p0, samples, rule):
    """Golay misses t = 5 by 3e-5, and at p0 = 0 each W is 0 or 1: the hardest cases."""
    failures, alphas = 0, []
    for seed in range(150):
        result = dht.evaluate(code, p0, 0.06, rule, samples=samples, seed=seed)
        alphas.append(true_alpha(code, result.threshold, result.boundary, p0))
        low, high = result.alpha_interval
        assert low <= result.alpha <= high <= 0.06
        failures += not low <= alphas[-1] <= high
    assert failures <= 1
    assert rule == "threshold" or np.mean(alphas) > 0.02  # and it does spend epsilon


def test_the_bet_exactly_for_coin_tosses():
    """With W of 0 or 1 and alpha = epsilon, add up the chances of the samples that pass."""
    passes = [
        j for j in range(301) if betting.proves_below(0.1, np.arange(2.0), [300 - j, j], 0.005)
    ]
    assert 1e-5 < sum(comb(300, j) * 0.1**j * 0.9 ** (300 - j) for j in passes) < 0.005


def test_many_samples_approach_the_exact_design():
    code = codes.bch(31, 11)
    result = dht.evaluate(code, 0.05, 0.06, "randomized", samples=100_000)
    assert 1 < result.beta / 0.0129311 < 1.01
    assert (result.samples, result.spectrum, result.size) == (100_000, None, (31, 11))
    assert dht.evaluate(code, 0.05, 0.06).samples is None
    for text in (repr(result), repr(dht.report(result)), result._repr_html_()):
        assert "100,000 words" in text and "99% confidence" in text and "about 0.0" in text


def test_a_long_design_keeps_its_promise_when_run():
    result = dht.evaluate(codes.trellis(32, [0o133, 0o171]), 0.1, 0.1, "randomized", samples=5000)
    alpha, beta = dht.simulate(result, 40_000, seed=1)
    assert alpha.low < result.alpha < alpha.high and alpha.low < 0.1
    assert beta.low < result.beta < beta.high


def test_an_exact_design_does_not_run_with_a_quantizer_that_is_not(tmp_path):
    code = codes.random(42, 17, seed=0)
    exact = dht.evaluate(code, 0.05, 0.06)
    for use in (
        lambda result: dht.simulate(result, 10, seed=0),
        lambda result: dht.decide(result, [0] * 17, [0] * 42),
        lambda result: dht.write_design(result, tmp_path / "d.json"),
    ):
        with pytest.raises(ValueError, match="nearest codeword.*samples="):
            use(exact)
        use(dht.evaluate(code, 0.05, 0.06, samples=500))


def test_the_fewest_samples_are_enough():
    assert sampling.check_samples(10_000, 0.0012) == 10_000
    for epsilon in np.arange(1, 600) / 10_000:
        assert sampling.check_samples(int(sampling.fewest(epsilon)), epsilon)


def test_only_the_seed_matters():
    def run(**options):
        return dht.evaluate(codes.trellis(40, [5, 7]), 0.05, 0.06, samples=1000, **options)

    with ThreadPoolExecutor(3) as pool:
        assert run(seed=1) == run(seed=1, executor=pool) != run(seed=2)


@pytest.mark.parametrize(
    ("source", "options", "why"),
    [
        (codes.golay(), {"samples": 100}, "100 samples are too few.*at least 200"),
        (codes.golay(), {"samples": 0}, "samples.*not 0"),
        (codes.golay(), {"samples": 500, "seed": -1}, "seed.*not -1"),
        (codes.golay(), {"samples": 500, "rule": "likelihood"}, "randomized rule"),
        (dht.Spectrum(7, [1, 7]), {"samples": 500}, "needs a LinearCode"),
    ],
)
def test_refusals(source, options, why):
    with pytest.raises(ValueError, match=why):
        dht.evaluate(source, 0.05, 0.06, **options)
