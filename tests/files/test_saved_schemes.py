"""Version 4 of saved designs, and what counts as the same design."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path

import brute
import numpy as np
import pytest

import dhtlib as dht
from dhtlib import Scheme, codes
from dhtlib.files import designs

HERE = Path(__file__).parent
# What each stored design sent and decided when it was written.
RELEASED_VERDICTS = {"scheme": "5d26e2ab", "counted": "8f28f2f1", "weighed": "3cd0ab9e"}
HAMMING = codes.hamming(3)
# These checks are not the ones that their code's G would give back.
BINS = dht.LinearCode.from_parity_check([[1, 1, 1, 1], [0, 1, 0, 1], [0, 0, 1, 1]])
SCHEMES = {
    "bins": Scheme(HAMMING, BINS),
    "two sensors": Scheme(HAMMING, sensors=2),
    "both": Scheme(HAMMING, BINS, 2),
    "a syndrome": Scheme(codes.uncoded(7), HAMMING),
    "no bits": Scheme(HAMMING, codes.uncoded(4)),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "design.json"


@pytest.mark.parametrize("p1", [0.3, 0.5])
@pytest.mark.parametrize("rule", ["threshold", "randomized", "likelihood"])
@pytest.mark.parametrize("name", SCHEMES)
def test_a_scheme_comes_back_whole(name, rule, p1, path):
    scheme, words = SCHEMES[name], dht.all_words(7)
    result = dht.evaluate(scheme, 0.05, 0.06, rule, p1=p1)
    dht.write_design(result, path)
    again = dht.read_design(path)
    assert again == result and repr(again) == repr(result) and again.scheme == scheme
    u = scheme.send(words)
    assert (again.scheme.send(words) == u).all()
    pairs = u[:, None], u if scheme.sensors == 2 else words
    assert (dht.decide(again, *pairs, seed=1) == dht.decide(result, *pairs, seed=1)).all()
    assert json.loads(path.read_text())["version"] == 4


def test_no_changed_character_gives_another_scheme(path):
    dht.write_design(dht.evaluate(SCHEMES["both"], 0.05, 0.06), path)
    text = path.read_text()
    start = text.index('"scheme"')
    for at in range(start, text.index("\n", start)):
        path.write_text(text[:at] + ("1" if text[at] == "7" else "7") + text[at + 1 :])
        with pytest.raises(ValueError, match="damaged"):
            dht.read_design(path)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"p1": 0.01}, "p1 must lie above p0"),
        ({"p1": "0.3"}, "p1 must be a number"),
        ({"scheme": []}, "scheme must be an object"),
        ({"scheme": {"sensors": 3, "bins": None}}, "sensors .* not 3"),
        ({"scheme": {"sensors": 1}}, "no field 'bins'"),
        ({"scheme": {"sensors": 1, "bins": ["f0"]}}, "not written as one of the bins"),
        ({"scheme": {"sensors": 1, "bins": ["0:f8"]}}, "longer than n = 4"),
        ({"scheme": {"sensors": 1, "bins": ["0:f0"] * 2}}, "rank 1"),
        ({"scheme": {"sensors": 1, "bins": ["0:f0"] * 5}}, "from 0 to 4, not 5"),
    ],
)
def test_a_wrong_field_under_a_right_digest(change, why, path):
    dht.write_design(dht.evaluate(SCHEMES["bins"], 0.05, 0.06), path)
    record = json.loads(path.read_text()) | change
    path.write_text(json.dumps(record | {"digest": designs._digest(record)}))
    with pytest.raises(ValueError, match=f"design.json: .*{why}"):
        dht.read_design(path)


def test_what_sends_other_bits_is_not_equal(path):
    other_rows = dht.LinearCode.from_generator(HAMMING.generator[::-1])
    zeros = HAMMING.with_quantizer(np.zeros_like, name="mine")
    ones = HAMMING.with_quantizer(np.ones_like, name="mine")
    assert HAMMING == other_rows == zeros == ones
    keyed = dht.keyed_design(HAMMING, 20, 0.06, within=1)
    for make in (Scheme, lambda code: replace(keyed, code=code)):
        assert len({make(code) for code in (HAMMING, other_rows, zeros, ones)}) == 4
        assert make(zeros) == make(HAMMING.with_quantizer(np.zeros_like))
    assert dht.evaluate(HAMMING, 0.05, 0.06) != dht.evaluate(other_rows, 0.05, 0.06)
    assert Scheme(HAMMING, BINS) != Scheme(HAMMING, codes.repetition(4))
    result = dht.evaluate(zeros, 0.05, 0.06, samples=200)
    dht.write_design(result, path)
    assert dht.read_design(path) == result == dht.read_design(path, quantizer=np.zeros_like)


@pytest.mark.parametrize("name", ["scheme", "counted", "weighed"])
def test_version_4(name, path):
    stored = HERE / f"version-4-{name}.json"
    design = dht.read_design(stored)
    stream = hashlib.shake_128(b"pairs").digest(2 * 400 * design.size[0])
    x, noise = np.frombuffer(stream, np.uint8).reshape(2, 400, -1)
    u, y = design.scheme.send(x & 1), (x & 1) ^ (noise < 30)
    verdicts = brute.both_coins(design, u, y)
    digest = hashlib.sha256(u.tobytes() + np.array(verdicts).tobytes()).hexdigest()[:8]
    assert 0 < np.mean(verdicts) < 1 and digest == RELEASED_VERDICTS[name]
    dht.write_design(design, path)
    assert path.read_text() == stored.read_text()


@pytest.mark.parametrize("name", ["counted", "weighed"])
def test_no_field_of_a_sample_takes_another_type(name, path):
    stored = json.loads((HERE / f"version-4-{name}.json").read_text())
    for field in ("log2_beta_interval", "log2_cutoff", "distance_counts"):
        for value in ("text", [], [[1], [1]], True, float("nan")):
            record = stored | {field: value}
            path.write_text(json.dumps(record | {"digest": designs._digest(record)}))
            with pytest.raises(ValueError, match="design.json: in this design"):
                dht.read_design(path)
