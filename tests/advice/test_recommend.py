"""`recommend`, against its rivals and against real runs."""

import numpy as np
import pytest

import dhtlib as dht
from dhtlib.advice import recommendation

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::dhtlib.display.remarks.Note")]


@pytest.mark.parametrize(("p1", "sensors"), [(0.3, 1), (0.5, 1), (0.3, 2)])
def test_a_short_answer_is_exact_and_no_rival_beats_it(p1, sensors):
    test = dht.recommend(5, 0.05, 0.06, p1=p1, sensors=sensors)
    rivals = [dht.best_scheme(5, 0.05, 0.06, p1=p1, sensors=sensors)]
    if sensors == 1:
        rivals += [dht.best_code(5, n, 0.05, 0.06, p1=p1) for n in range(5, 21)]
    least = min(dht.evaluate(each, 0.05, 0.06, "likelihood", p1=p1).beta for each in rivals)
    assert test.beta <= least * (1 + 1e-9)
    assert (test.samples, test.bits, test.scheme.sensors) == (None, 5, sensors)


@pytest.mark.parametrize(
    ("p1", "epsilon", "is_sampled"), [(0.5, 0.06, True), (0.35, 0.06, True), (0.2, 1e-4, False)]
)
def test_a_long_answer_can_be_saved_and_run(p1, epsilon, is_sampled, tmp_path):
    test = dht.recommend(30, 0.05, epsilon, p1=p1)
    raw_bits = dht.evaluate(dht.codes.uncoded(30), 0.05, epsilon, "randomized", p1=p1)
    assert bool(test.samples) == is_sampled and test.beta < 0.9 * raw_bits.beta
    dht.write_design(test, tmp_path / "d.json")
    again = dht.read_design(tmp_path / "d.json")
    alpha, beta = dht.simulate(again, 4000, seed=1, confidence=0.999)
    assert again == test and alpha.low <= epsilon and beta.low <= test.beta <= beta.high


@pytest.mark.parametrize("sensors", [1, 2])
def test_a_long_fold_has_the_errors_of_its_sums(sensors):
    fold = dht.Scheme(dht.codes.uncoded(120), dht.codes.banded(120, 40, 1), sensors)
    q0, q1 = ((1 - (1 - 2 * p) ** 3) / 2 for p in (0.02, 0.1))
    sums = dht.evaluate(dht.codes.uncoded(40), q0, 0.06, "randomized", p1=q1)
    result = dht.evaluate(fold, 0.02, 0.06, "randomized", p1=0.1)
    assert (result.threshold, result.beta) == (sums.threshold, pytest.approx(sums.beta))
    alpha, beta = dht.simulate(result, 20_000, seed=0, confidence=0.999)
    assert alpha.low < 0.06 < alpha.high and beta.low < result.beta < beta.high
    assert np.isfinite(dht.roc(result).beta).all()


def test_no_trellis_code_is_sampled_where_it_cannot_win(monkeypatch):
    monkeypatch.setattr(recommendation, "pilot_weights", lambda *_: pytest.fail("it sampled"))
    assert dht.recommend(40, 0.01, 0.06, p1=0.1).scheme.bins


@pytest.mark.parametrize("bad", [{"bits": 0}, {"bits": 14_001}, {"sensors": 3}, {"p1": 0.01}])
def test_bad_arguments(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        dht.recommend(**{"bits": 8, "p0": 0.05, "epsilon": 0.06} | bad)
