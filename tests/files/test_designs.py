import json
from pathlib import Path

import numpy as np
import pytest

import dhtlib as dht
from dhtlib import codes
from dhtlib.engines.quantizing import running, viterbi
from dhtlib.files import designs

HERE = Path(__file__).parent
TRELLIS = codes.trellis(30, [0o133, 0o171])
MIXED = codes.direct_sum(TRELLIS, codes.golay(), codes.uncoded(3))
DESIGNS = {
    "keyed": lambda: dht.keyed_design(codes.hamming(4), 100, 0.06, within=5),
    "keyed trellis": lambda: dht.keyed_design(TRELLIS, 100, 0.1, related=[3] * 200, samples=200),
    "keyed sum": lambda: dht.keyed_design(MIXED, 100, 0.06, within=5, samples=300),
    "folded": lambda: dht.keyed_design(TRELLIS, 50, 0.06, within=5, buckets=61, samples=300),
    "plain": lambda: dht.evaluate(codes.golay(), 0, 0.06),
    "likelihood": lambda: dht.evaluate(codes.reed_muller(1, 3), 0.05, 0.06, "likelihood"),
    "another p1": lambda: dht.evaluate(codes.golay(), 0.05, 0.06, p1=0.3, samples=200),
    "sampled": lambda: dht.evaluate(codes.random(60, 30, seed=0), 0.05, 0.06, samples=200),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "design.json"


@pytest.mark.parametrize("name", DESIGNS)
def test_round_trip_without_sampling(name, path, monkeypatch):
    design = DESIGNS[name]()
    dht.write_design(design, path)
    monkeypatch.setattr(running, "sample", pytest.fail)
    again = dht.read_design(path)
    assert again == design and repr(again) == repr(design) and path.stat().st_size < 2000
    assert (again.code.generator == design.code.generator).all()
    with pytest.raises(FileExistsError, match="overwrite"):
        dht.write_design(design, path)


@pytest.mark.parametrize("name", ["keyed", "plain"])
def test_version_1(name, path):
    stored = HERE / f"version-1-{name}.json"
    design = dht.read_design(stored)
    assert design.code == {"keyed": TRELLIS, "plain": MIXED}[name] and design.samples == 1000
    dht.write_design(design, path)
    assert path.read_text() == stored.read_text()


def test_version_2(path):
    stored = HERE / "version-2-keyed.json"
    design = dht.read_design(stored)
    assert (design.code, design.buckets, design.within) == (codes.golay(), 30, 3)
    dht.write_design(design, path)
    assert path.read_text() == stored.read_text()


def test_version_3(path):
    stored = HERE / "version-3-plain.json"
    design = dht.read_design(stored)
    fresh = dht.evaluate(codes.reed_muller(1, 3), 0.02, 0.06, "likelihood", p1=0.2)
    assert design.p1 == 0.2 and design.beta == pytest.approx(fresh.beta)
    pairs = dht.all_words(4)[:, None], dht.all_words(8)
    assert (dht.decide(design, *pairs, seed=0) == dht.decide(fresh, *pairs, seed=0)).all()
    dht.write_design(design, path)
    assert path.read_text() == stored.read_text()


def test_layout_and_encoding_change_nothing(path):
    stored = HERE / "version-1-keyed.json"
    text = json.dumps(json.loads(stored.read_text()), indent=4, sort_keys=True)
    path.write_text(text, "utf-16", newline="\r\n")
    assert designs.load(path) == designs.load(stored)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        (lambda text: text[:-30], "cut short"),
        (lambda text: text.replace('"version": 1', '"version": 5'), "version 5.*upgrade"),
        (lambda text: text.replace('"length": 100', '"length": 101'), "damaged or was edited"),
        (lambda text: "[1, 2]", "not a design"),
        (lambda text: "", "not a design"),
    ],
)
def test_refusals(change, why, path):
    path.write_text(change((HERE / "version-1-keyed.json").read_text()))
    with pytest.raises(ValueError, match=f"design.json: .*{why}"):
        dht.read_design(path)


def test_no_changed_character_gives_another_design(path):
    dht.write_design(DESIGNS["keyed"](), path)
    text = path.read_text()
    for at in (at for at, character in enumerate(text) if character != "7"):
        path.write_text(text[:at] + "7" + text[at + 1 :])
        with pytest.raises(ValueError, match="design.json: .*design"):
            dht.read_design(path)


def test_a_quantizer_that_has_changed(monkeypatch):
    monkeypatch.setattr(viterbi, "_MOST_TRIES", 1)
    with pytest.raises(ValueError, match="does not answer as the writer's 'Viterbi'"):
        dht.read_design(HERE / "version-1-keyed.json")


def test_a_hypothetical_code_cannot_be_saved(path):
    with pytest.raises(ValueError, match="only a spectrum"):
        dht.write_design(dht.optimize(7, 4, 0.05, 0.06), path)


def test_an_own_quantizer_decides_and_is_asked_for(path):
    def first_bit(words):
        return np.repeat(words[:, :1], 5, axis=1)

    mine = codes.repetition(5).with_quantizer(first_bit)
    design = dht.keyed_design(mine, 20, 0.3, within=1, samples=300)
    dht.write_design(design, path)
    x, keys = np.random.default_rng(0).integers(2, size=(50, 20)), np.arange(50)
    u, bare = design.send(x, keys), dht.read_design(path)
    assert (bare.decide(u, x[::-1], keys) == design.decide(u, x[::-1], keys)).all()
    with pytest.raises(ValueError, match="'first_bit'.*quantizer=function"):
        bare.send(x, keys)
    assert (dht.read_design(path, quantizer=first_bit).send(x, keys) == u).all()
    with pytest.raises(ValueError, match="pass the same function"):
        dht.read_design(path, quantizer=lambda words: 0 * words)


@pytest.mark.parametrize(
    ("kind", "change", "why"),
    [
        ("keyed", {"threshold": 1000}, "threshold .* from 0 to 60, not 1000"),
        ("keyed", {"threshold": "39"}, "threshold must be a whole number, not '39'"),
        ("keyed", {"boundary": 7}, "boundary .* not 7"),
        ("keyed", {"length": 0}, "length .* not 0"),
        ("keyed", {"within": 101}, "within .* not 101"),
        ("keyed", {"pairs": 300}, "exactly one of within and pairs"),
        ("keyed", {"samples": 5}, "add up to 1000"),
        ("keyed", {"samples": None}, "exact design"),
        ("keyed", {"version": 0}, "version .* not 0"),
        ("keyed", {"code": {"n": 61, "k": 30, "polynomials": ["133", "171"]}}, "61,30"),
        ("keyed", {"code": {"n": 60, "k": 30, "rows": ["59:ff"] * 30}}, "longer than n"),
        ("keyed", {"code": {"n": 60, "k": 30, "rows": ["0:ff"] * 30}}, "rank 1"),
        ("keyed", {"quantizer": {}}, "no field 'name'"),
        ("keyed", {"buckets": 100}, "buckets needs version 2"),
        ("keyed", {"version": 2, "buckets": 60}, "buckets .* from 61"),
        ("keyed", {"version": 3, "buckets": 100}, "version 3 is for plain designs"),
        ("plain", {"p1": 0.3}, "p1 needs version 3"),
        ("plain", {"version": 3}, "no field 'p1'"),
        ("plain", {"version": 3, "p1": 0.01}, "p1 must lie above p0"),
        ("plain", {"scheme": {"sensors": 2, "bins": None}}, "scheme needs version 4"),
        ("plain", {"version": 4, "p1": 0.3}, "no field 'scheme'"),
        ("plain", {"rule": "best"}, "rule must be"),
        ("plain", {"alpha_interval": [0]}, "two ends"),
    ],
)
def test_a_wrong_field_under_a_right_digest(kind, change, why, path):
    record = json.loads((HERE / f"version-1-{kind}.json").read_text()) | change
    path.write_text(json.dumps(record | {"digest": designs._digest(record)}))
    with pytest.raises(ValueError, match=f"design.json: .*{why}"):
        dht.read_design(path)


@pytest.mark.parametrize("kind", ["keyed", "plain"])
def test_no_field_takes_a_value_of_another_type(kind, path):
    stored = json.loads((HERE / f"version-1-{kind}.json").read_text())
    for name in stored.keys() - {"digest"}:
        for value in ("text", [], {}, True, float("nan")):
            record = stored | {name: value}
            path.write_text(json.dumps(record | {"digest": designs._digest(record)}))
            with pytest.raises(ValueError, match="design.json: "):
                dht.read_design(path)


def test_a_saved_exact_design_whose_quantizer_is_not_keeps_its_verdicts(tmp_path):
    design = dht.read_design(Path(__file__).with_name("version-1-inexact.json"))
    assert "alpha may exceed epsilon" in repr(design) and "In doubt" in repr(dht.report(design))
    x = np.random.default_rng(0).integers(2, size=(200, 42))
    y = x ^ (np.arange(42) < np.arange(200)[:, None] % 10)
    with pytest.warns(UserWarning, match="nearest codeword"):
        assert dht.decide(design, design.scheme.send(x), y).sum() == 138
    dht.write_design(design, tmp_path / "again.json")
    assert dht.read_design(tmp_path / "again.json") == design
