"""A sampled beta is refused when it is far off. Sums of short codes have an exact one."""

import json
from pathlib import Path

import numpy as np
import pytest
from requests_for_audit import command, one_of, seeds

import dhtlib as dht
from dhtlib import codes, laws

MAJORITIES = codes.direct_sum(*[codes.repetition(3)] * 256)


def error_and_doubt(code, p1, samples, seed):
    """Return by how many bits the estimate is off, and whether it was refused."""
    at_half = dht.evaluate(code, 0.05, 0.06, samples=samples, seed=seed)
    law = laws.of_errors(code.n, at_half.error_weights, p1)
    exact = dht.type2_error(code, at_half.threshold, p1, log2=True)
    error = abs(law.log2_within[at_half.threshold] - exact)
    try:
        result = dht.evaluate(code, 0.05, 0.06, p1=p1, samples=samples, seed=seed)
    except ValueError as refusal:
        return error, "carry this beta" in str(refusal)
    assert result.threshold == at_half.threshold  # as the refusal says
    assert abs(result.log2_beta - exact) == pytest.approx(error, abs=1e-9)
    return error, False


@pytest.mark.slow
def test_wrong_estimates_are_doubted_and_sound_ones_seldom():
    parts = codes.repetition(3), codes.repetition(5), codes.hamming(3)
    sums = [codes.direct_sum(*[part] * copies) for part in parts for copies in (8, 64, 200)]
    found = []
    for seed in seeds(200):
        rng = np.random.default_rng([11, seed])
        p1 = one_of(rng, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.95)
        found.append(error_and_doubt(sums[seed % len(sums)], p1, one_of(rng, 500, 3000), seed))
    wrong = [is_doubted for error, is_doubted in found if error > 2]
    sound = [is_doubted for error, is_doubted in found if error < 0.5]
    assert len(wrong) >= 20 and np.mean(wrong) >= 0.95
    assert len(sound) >= 50 and np.mean(sound) <= 0.1


def test_the_refusal_and_its_ways_out():
    with pytest.raises(ValueError, match="10,000 sampled errors carry.*Leave samples.*p1 = 0.5"):
        dht.evaluate(MAJORITIES, 0.05, 0.06, p1=0.95, samples=10_000)
    exact = dht.evaluate(MAJORITIES, 0.05, 0.06, p1=0.95)
    assert abs(dht.evaluate(MAJORITIES, 0.05, 0.06, samples=10_000).threshold - exact.threshold) < 2
    dht.write_code(MAJORITIES, "code.txt")
    status, out, err = command("evaluate code.txt --p1 0.95 --samples 1000 --json")
    assert (status, out) == (2, "") and err.startswith("dhtlib: Only about")


def test_a_saved_design_opens_and_shows_its_doubt():
    result = dht.read_design(Path(__file__).parents[1] / "files/version-3-doubted.json")
    assert "carry this beta" in repr(result) and "carry this beta" in repr(dht.report(result))
    drawn, exact = (
        dht.roc(each).log2_beta for each in (result, dht.evaluate(result.code, 0.05, 0.06, p1=0.95))
    )
    assert np.isnan(drawn[: result.threshold + 1]).all() and not np.isnan(drawn[-1])
    assert np.nanmax(abs(drawn - exact)) < 2


@pytest.mark.slow
def test_no_code_is_chosen_by_such_a_figure():
    code = dht.best_code(256, 1024, 0.05, 0.06, p1=0.95, samples=1000, max_memory=4)
    assert code.quantizer.exact
    for options in ("0.95 --samples 1000", "0.95", "0.4 --samples 1000"):
        status, out, err = command(f"recommend 256 --max-memory 4 --json --p1 {options}")
        assert status == 0 and "warning" not in err and json.loads(out)["caution"] is None
