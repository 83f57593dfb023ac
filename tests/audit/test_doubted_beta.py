"""A sampled beta is doubted when it is far off. Sums of short codes have an exact one."""

import json
import warnings

import numpy as np
import pytest
from requests_for_audit import command, one_of, seeds

import dhtlib as dht
from dhtlib import codes
from dhtlib.display.remarks import Doubt

MAJORITIES = codes.direct_sum(*[codes.repetition(3)] * 256)


def error_and_doubt(code, p1, samples, seed):
    """Return by how many bits the estimate is off, and whether it was doubted."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = dht.evaluate(code, 0.05, 0.06, p1=p1, samples=samples, seed=seed)
    is_doubted = [each.category for each in caught] == [Doubt]
    assert is_doubted == ("carry this beta" in repr(result))
    exact = dht.type2_error(code, result.threshold, p1, log2=True)
    return abs(result.log2_beta - exact), is_doubted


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


def test_the_result_its_report_and_its_curve_say_so(tmp_path):
    with pytest.warns(Doubt, match="of the 10,000 sampled errors carry this beta.*Leave samples"):
        result = dht.evaluate(MAJORITIES, 0.05, 0.06, p1=0.95, samples=10_000)
    exact = dht.evaluate(MAJORITIES, 0.05, 0.06, p1=0.95)  # the way out
    assert exact.log2_beta > result.log2_beta + 30 and "carry" not in repr(exact)
    dht.write_design(result, tmp_path / "d.json")
    for shown in (result, dht.report(result), dht.read_design(tmp_path / "d.json")):
        assert "carry this beta" in repr(shown)
    drawn = dht.roc(result).log2_beta
    assert np.isnan(drawn[: result.threshold + 1]).all() and not np.isnan(drawn[-1])
    assert np.nanmax(abs(drawn - dht.roc(exact).log2_beta)) < 2


def test_the_command_says_so():
    dht.write_code(MAJORITIES, "code.txt")
    _, out, err = command("evaluate code.txt --p1 0.95 --samples 1000 --json")
    assert err.startswith("dhtlib: warning: Only about") and "carry" in json.loads(out)["caution"]


@pytest.mark.slow
def test_no_code_is_chosen_by_such_a_figure_in_silence():
    with pytest.warns(Doubt, match="was ranked.*leave samples="):
        dht.best_code(256, 1024, 0.05, 0.06, p1=0.95, samples=1000, max_memory=4)
    line = "recommend 256 --max-memory 4 --p1"
    assert "was ranked" in command(f"{line} 0.95 --samples 1000")[2]
    for sound in ("0.95", "0.4 --samples 1000"):
        status, _, err = command(f"{line} {sound}")
        assert status == 0 and "warning" not in err
