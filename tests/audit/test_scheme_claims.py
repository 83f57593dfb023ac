"""What `evaluate` claims of a sampled scheme, against the exact errors of the design it made."""

import json
import re

import brute
import numpy as np
import pytest
from requests_for_audit import command, one_of, seeds

import dhtlib as dht


def true_errors(result):
    """Run the centre on every x and y."""
    scheme, words = result.scheme, dht.all_words(result.size[0])
    pairs = scheme.send(words)[:, None], scheme.send(words) if scheme.sensors == 2 else words
    never, always = brute.both_coins(result, *pairs)
    accepted = never + result.boundary * (always & ~never)
    h0, h1 = (brute.every_pair(result.size[0], p) for p in (result.p0, result.p1))
    return 1 - np.sum(h0 * accepted), np.sum(h1 * accepted)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["threshold", "randomized", "likelihood"])
@pytest.mark.slow
def test_both_intervals_and_the_bound_of_a_refusal(rule):
    wrong_alphas, wrong_betas, trials = 0, 0, 0
    for seed in seeds(60):
        rng = np.random.default_rng([10, seed])
        p0, epsilon = one_of(rng, 0, 0.001, 0.05, 0.3), one_of(rng, 0.02, 0.06, 0.5, 0.95)
        p1, sensors = one_of(rng, p0 + 0.02, 0.4, 0.5, 0.9), one_of(rng, 1, 2)
        k = 7 if rule == "likelihood" else int(rng.integers(3, 8))
        code = dht.codes.random(7, k, seed=seed)
        bins = dht.codes.random(k, int(rng.integers(1, k)), seed=seed)
        dht.write_code(code, "code.txt", overwrite=True)
        dht.write_code(bins, "bins.txt", overwrite=True)
        samples = one_of(rng, int(np.ceil(12 / epsilon)) + 1, 2000)
        status, out, err = command(
            f"evaluate code.txt --bins bins.txt --p0 {p0} --p1 {p1} --epsilon {epsilon} --json "
            f"--rule {rule} --samples {samples} --seed {seed}{' --two-sensors' * (sensors - 1)}"
        )
        scheme, trials = dht.Scheme(code, bins, sensors), trials + 1
        if status:  # no rule on the distance that keeps the level is stricter than this one
            strictest = dht.evaluate(scheme, p0, epsilon, "randomized", p1=p1)
            wrong_betas += strictest.beta > float(re.search(r"it is below (\S+),", err)[1])
            continue
        said = json.loads(out)
        result = dht.evaluate(scheme, p0, epsilon, rule, p1=p1, samples=samples, seed=seed)
        assert (said["threshold"], said["boundary"]) == (result.threshold, result.boundary)
        alpha, beta = true_errors(result)
        low, high = said["alpha_interval"]
        assert low <= said["alpha"] <= high <= epsilon
        wrong_alphas += not low - 1e-12 <= alpha <= high + 1e-12
        low, high = (0 if end is None else 2**end for end in said["log2_beta_interval"])
        wrong_betas += not low <= beta <= high + 1e-12
    assert dht.estimate(max(wrong_alphas, wrong_betas), trials).low <= 0.01


@pytest.mark.parametrize(("k", "p0", "p1"), [(30, 0.01, 0.1), (40, 0.05, 0.3), (40, 0.05, 0.45)])
@pytest.mark.slow
def test_no_fold_beats_what_recommend_names(k, p0, p1):
    said = json.loads(command(f"recommend {k} --p0 {p0} --p1 {p1} --epsilon 1e-4 --json")[1])
    folds = []
    for size in range(1, 30):
        q0, q1 = ((1 - (1 - 2 * p) ** size) / 2 for p in (p0, p1))
        folds.append(dht.evaluate(dht.codes.uncoded(k), q0, 1e-4, "randomized", p1=q1).beta)
    assert said["samples"] is None and said["beta"] <= min(folds) * (1 + 1e-9)
    assert (said["beta"] == pytest.approx(min(folds))) == (p1 < 0.4)
