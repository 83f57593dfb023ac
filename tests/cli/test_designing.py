"""The command `design` for named strangers, and what `send` and `decide` do with its designs."""

import json
import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import dhtlib as dht

DESIGN = "design 24 --length 2000 --output d.json --overwrite --max-memory 6"


@pytest.fixture
def records(run):
    """Records x, copies y about 10 bits away, and near strangers z about 200 away."""
    rng = np.random.default_rng(0)
    x = rng.random((400, 2000)) < 0.5
    for name, rate in {"x": 0, "y": 0.005, "z": 0.1}.items():
        np.packbits(x ^ (rng.random(x.shape) < rate)).tofile(f"{name}.bin")


def report(run, line):
    status, out, err = run(line)
    assert (status, err) == (0, "")
    return " ".join(out.split())


@pytest.mark.parametrize("strangers", ["", "--beyond 60", "--beyond 60 --two-sensors"])
@pytest.mark.slow
def test_the_report_says_where_acceptance_falls(run, strangers):
    text = report(run, f"{DESIGN} --within 10 {strangers}")
    design = dht.read_design("d.json")
    chances = design.acceptance(np.arange(2001))
    for name, level in {"a half": 0.5, "1%": 0.01, "in a million": 1e-6}.items():
        d = np.flatnonzero(chances > level)[-1] + 1
        assert re.search(f"{name} (about )?{'never' if d > 2000 else f'{d:,} bits apart'}", text)
    assert ("--beyond" in text) == (not strangers) == (design.buckets is None)
    assert ("24 raw bits" in text) == (design.code.n > 24)


@pytest.mark.slow
def test_notes(run):
    assert "checksum" in report(run, f"{DESIGN} --within 0")
    assert "Folding" not in report(run, f"{DESIGN} --within 300")


@pytest.mark.slow
def test_a_beta_that_few_pairs_decide(run, records):
    line = f"{DESIGN} --within 10 --unrelated x.bin z.bin"
    assert "is rough" not in report(run, line) and dht.read_design("d.json").buckets is None
    assert "chose the design" in report(run, line + " --tune") and dht.read_design("d.json").buckets
    Path("z.bin").write_bytes(
        Path("y.bin").read_bytes()[:250] + np.random.default_rng(1).bytes(399 * 250)
    )
    assert "just one pair makes half of it" in report(run, line)


@pytest.mark.slow
def test_a_folded_design_at_work_with_one_sensor_and_two(run, records):
    line = DESIGN.replace("24", "--beta 1e-3")
    report(run, f"{line} --related x.bin y.bin --unrelated x.bin z.bin --two-sensors --plot a.png")
    assert plt.imread("a.png").std() > 0
    for name in "xyz":
        Path(f"{name}.txt").write_text(run(f"send d.json {name}.bin --key 5")[1])
    for name, (least, most) in {"y": (365, 400), "z": (0, 3)}.items():
        out = run(f"decide d.json x.txt {name}.bin --key 5 --json")[1]
        assert run(f"decide d.json x.txt {name}.txt --key 5 --json")[1] == out
        verdicts = [json.loads(line) for line in out.splitlines()]
        assert least <= sum(v["related"] for v in verdicts) <= most
        assert all(type(v["distance"]) is float for v in verdicts)
        assert (np.mean([v["at_least"] for v in verdicts]) > 0.5) == (name == "z")
    assert re.search(r"unrelated +\d+ to 2000\n", run("decide d.json x.txt z.txt --key 5")[1])
    assert "no labels" in run("decide d.json x.txt z.txt --key 5 --label 1")[2]


def test_two_sensors_need_raw_bits(run, records):
    dht.write_design(dht.keyed_design(dht.codes.golay(), 2000, 0.06, within=9), "d.json")
    Path("x.txt").write_text(run("send d.json x.bin --key 5")[1])
    status, out, err = run("decide d.json x.txt x.txt --key 5")
    assert (status, out) == (2, "") and "--two-sensors" in err


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ("", "either K"),
        ("8 --beta 0.1 --beyond 50", "either K"),
        ("--beta 0.1", "--beyond"),
        ("8 --tune", "needs --unrelated"),
        ("8 --beyond 50 --unrelated x.bin z.bin", "not allowed with"),
        ("8 --plot a.txt", "no kind of picture"),
        ("8 --plot taken.png", "--overwrite"),
        ("8 --plot ./d.json", "give two names"),
    ],
)
def test_mistakes_write_nothing(run, options, why):
    Path("taken.png").write_text("mine")
    status, out, err = run(f"design --length 2000 --within 10 --output d.json {options}")
    assert (status, out, err.count("\n")) == (2, "", 1) and why in err
    assert [p.name for p in Path().iterdir()] == ["taken.png"]
    assert Path("taken.png").read_text() == "mine"


def test_related_files_in_different_orders(run):
    rng = np.random.default_rng(0)
    x = rng.integers(2, size=(300, 64))
    y = x ^ (rng.random(x.shape) < 0.05)
    one_thing = x[0] ^ (rng.random((2, 300, 64)) < 0.05)
    line = "design 12 --length 64 --related x.npy y.npy --two-sensors --output d.json --overwrite"
    for first, second, status in [(x, rng.permutation(y), 2), (x, y, 0), (*one_thing, 0)]:
        np.save("x.npy", first)
        np.save("y.npy", second)
        found, _, err = run(line)
        assert found == status and ("different orders" in err) == bool(status)
        assert Path("d.json").exists() != bool(status)


def test_a_plot_that_cannot_be_written_leaves_no_design(run, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    line = "design 8 --length 64 --within 4 --two-sensors --output d.json --plot p.png"
    with monkeypatch.context() as patch:
        patch.setattr("dhtlib.cli.design_plot.picture", fail)
        assert run(line)[0] == 2 and not list(Path().iterdir())
    assert run(line)[0] == 0
