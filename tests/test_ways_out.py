"""Each refusal's advice, followed until it ends in an answer or in "this cannot be done"."""

import json
import re
from fractions import Fraction

import numpy as np
import pytest

import dhtlib as dht
from dhtlib import Scheme, codes
from dhtlib.cli import main
from dhtlib.files import designs

BANDED = Scheme(codes.uncoded(110), codes.banded(110, 64, 6))


@pytest.mark.parametrize("samples", ["", "--samples 1000"])
@pytest.mark.parametrize("subject", ["bch:31,11 --bins repetition:11", "bch:31,11 --two-sensors"])
def test_the_likelihood_rule_on_a_long_scheme(subject, samples, capsys):
    line = f"evaluate {subject} --p1 0.3"
    assert main(f"{line} --rule likelihood {samples}".split()) == 2
    said = capsys.readouterr().err
    assert "cannot be run" in said and "leave samples out" not in said
    advice = re.findall(r"\((--\w+) (\w+)\)", said)
    assert main([*line.split(), *np.ravel(advice)]) == 0


def test_samples_can_be_left_out_where_we_say_so():
    model = Scheme(codes.hamming(3), codes.repetition(4)), 0.05, 0.06, "likelihood"
    with pytest.raises(ValueError, match="leave samples out"):
        dht.evaluate(*model, samples=1000)
    assert dht.evaluate(*model).alpha == 0.06


def test_the_roc_of_a_long_syndrome():
    def judged(rule, p1, epsilon=0.06):
        return dht.evaluate(BANDED, 0.05, epsilon, rule, p1=p1, samples=2000)

    with pytest.raises(ValueError, match="likelihood rule, which gives no ROC"):
        judged("randomized", 0.3)
    with pytest.raises(ValueError, match="no ROC.*several values of epsilon"):
        dht.roc(judged("likelihood", 0.3))
    assert judged("likelihood", 0.3, 0.02).beta > judged("likelihood", 0.3, 0.2).beta > 0
    with pytest.raises(ValueError, match='under the "randomized" rule'):
        dht.roc(judged("likelihood", 0.1))
    assert np.nanmin(dht.roc(judged("randomized", 0.1)).beta) < 0.1


def advised_scheme(code, bins, cause):
    with pytest.raises(ValueError, match=cause) as refusal:
        Scheme(code, bins)
    return eval(str(refusal.value).partition("as in ")[2], globals(), {"bins": bins})


def test_a_table_that_is_too_wide():
    long_code, narrowest = codes.bch(255, 131), codes.banded(131, 60, 1)
    assert advised_scheme(long_code, narrowest, "the cause is the .255,131. quantizer").bits == 60
    assert advised_scheme(codes.uncoded(127), codes.bch(127, 64), "short checks").bits == 63


@pytest.mark.slow
def test_a_whole_table_that_would_underflow():
    model = Scheme(codes.uncoded(200), codes.random(200, 176, seed=0)), 1e-13, 0.06, "likelihood"
    with pytest.raises(ValueError, match="as rare as 1e-13.*leave samples out"):
        dht.evaluate(*model, p1=0.1, samples=1000)
    assert 0 < dht.evaluate(*model, p1=0.1).beta < 1e-6


@pytest.mark.parametrize("sensors", [1, 2])
def test_a_sensor_that_sends_a_dependent_check(sensors):
    H = np.array([[1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [1, 0, 1, 0, 0], [0, 0, 0, 1, 1]])
    scheme = Scheme(codes.uncoded(5), dht.LinearCode.from_parity_check(H), sensors)
    x = dht.all_words(5)
    y = x if sensors == 1 else scheme.send(x)
    with pytest.raises(ValueError, match=r"dropped the rows \[2\].*np.delete\(..., \[2\], axis=-1"):
        scheme.distance(x @ H.T % 2, y)
    assert not scheme.distance(np.delete(x @ H.T % 2, [2], axis=-1), y).any()


@pytest.mark.parametrize("extra", ["--two-sensors", "--rule likelihood"])
def test_nothing_is_counted_before_a_certain_refusal(extra, monkeypatch, capsys):
    monkeypatch.setattr(dht.LinearCode, "spectrum", lambda *_, **__: pytest.fail("it counted"))
    assert main(f"evaluate bch:63,24 {extra} --force".split()) == 2
    assert "--samples" in capsys.readouterr().err


@pytest.mark.parametrize("p1", [1e-20, 5e-324])
@pytest.mark.slow
def test_a_search_when_flips_are_all_but_absent(p1):
    assert dht.best_scheme(27, 0, 0.06, p1=p1).bits == 27


def test_a_p1_that_rounds_to_one():
    model = BANDED, 0.05, 0.06, "likelihood"
    with pytest.raises(ValueError, match="p1 is 1.0.*1 - 1e-15"):
        dht.evaluate(*model, p1=1 - Fraction(1, 10**30), samples=1000)
    assert dht.evaluate(*model, p1=1 - 1e-15, samples=1000).log2_beta < -20


@pytest.mark.parametrize("samples", [None, 1000])
def test_a_design_that_lacks_any_one_field_is_refused_or_read_whole(samples, tmp_path):
    path, result = tmp_path / "d.json", dht.evaluate(codes.golay(), 0.05, 0.06, samples=samples)
    dht.write_design(result, path)
    stored, read = json.loads(path.read_text()), {}
    for name in stored.keys() - {"digest"}:
        record = {key: value for key, value in stored.items() if key != name}
        path.write_text(json.dumps(record | {"digest": designs._digest(record)}))
        try:
            read[name] = dht.read_design(path)
        except ValueError as error:
            read[name] = str(error)
    assert "has no field 'confidence'" in read["confidence"]
    assert all(found == result or str(path) in found for found in read.values())
