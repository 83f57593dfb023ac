"""The commands design, send and decide."""

import io
import json
import re
import shutil
import sys
import tracemalloc
from contextlib import chdir, redirect_stdout
from pathlib import Path

import numpy as np
import pytest

import dhtlib as dht
from dhtlib.cli import main

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests/files"
DECIDE = "decide d.json m.txt y.bin --key 5"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Biased records x, their noisy copies y, strangers z, a design, and x's messages."""
    folder, rng = tmp_path_factory.mktemp("files"), np.random.default_rng(0)
    x, z = rng.random((2, 5000, 256)) < 0.3
    for name, bits in {"x": x, "y": x ^ (rng.random(x.shape) < 0.05), "z": z}.items():
        np.packbits(bits).tofile(folder / f"{name}.bin")
    design = "design 12 --length 256 --related x.bin y.bin --unrelated x.bin z.bin --output d.json"
    for line, output in [(design, "report.txt"), ("send d.json x.bin --key 5", "m.txt")]:
        with chdir(folder), open(output, "w") as stream, redirect_stdout(stream):
            assert main(line.split()) == 0
    return folder


@pytest.fixture
def files(run, folder):
    """Copy them to where the commands run, and return the design's report."""
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    return Path("report.txt").read_text()


def verdicts(run, line):
    status, out, err = run(line + " --json")
    found = [json.loads(line) for line in out.splitlines()]
    are_strangers = np.mean([verdict["related"] for verdict in found]) < 0.05
    assert status == 0
    assert err.startswith("dhtlib: note: hardly any") if are_strangers else err == ""
    return found


@pytest.mark.slow
def test_the_promise_and_the_prediction(run, files):
    related, strangers = verdicts(run, DECIDE), verdicts(run, DECIDE.replace("y.bin", "z.bin"))
    assert [v["record"] for v in related] == list(range(5000))
    assert dht.estimate(sum(not v["related"] for v in related), 5000).low < 0.06
    assert np.mean([v["distance"] for v in related]) == pytest.approx(0.05 * 256, abs=1)
    ours, raw = map(float, re.search(r"unrelated pairs +(\S+) +(\S+)", files).groups())
    beta = dht.estimate(sum(v["related"] for v in strangers), 5000)
    assert beta.low < ours < beta.high and ours < raw
    assert f"{sum(v['related'] for v in related):,} of 5,000" in run(DECIDE)[1].splitlines()[-1]


def test_equal_records_get_different_keys(run, files):
    Path("zeros.bin").write_bytes(bytes(32 * 200))
    first, second = (run(f"send d.json zeros.bin --key {k}")[1].split("\n")[1:-2] for k in (1, 2))
    assert len(set(first)) > 180 and len(set(first) & set(second)) < 30


@pytest.mark.parametrize(
    ("line", "why"),
    [
        (DECIDE.replace("5", "6"), "another key than 6"),
        (DECIDE.replace("d.json", "other.json"), "use the sensor's design"),
        (DECIDE.replace("y.bin", "fewer.bin"), "5000 in m.txt, and 4999 in fewer.bin"),
        (DECIDE.replace("y.bin", "more.bin"), "5000 in m.txt, and 10000 in more.bin"),
        (DECIDE.replace("y.bin", "cut.bin"), "record 4999 is cut off"),
        (DECIDE.replace("m.txt", "cut.txt"), "cut off"),
        (DECIDE.replace("m.txt", "lost.txt"), "lost or changed"),
        (DECIDE.replace("m.txt", "swapped.txt"), "lost or changed"),
        (DECIDE.replace("m.txt", "twice.txt"), "after the end"),
        (DECIDE.replace("m.txt", "newer.txt"), "version 2"),
        (DECIDE.replace("m.txt", "x.bin"), "x.bin: .*(not text|not as 'dhtlib send' starts)"),
        (DECIDE.replace("m.txt", "empty.txt"), "there are no messages"),
        (DECIDE + " --label 1", "no columns"),
        ("send - x.bin --key 5", "the design cannot be -"),
        ("decide d.json - - --key 5", "only one input"),
        ("send d.json cut.bin --key 5", "cut off"),
        ("send d.json x.bin --key -1", "not -1"),
        ("send d.json x.bin --key secret", "'secret'"),
        ("send plain.json x.bin --key 5", "plain design"),
        ("send m.txt x.bin --key 5", "not a design"),
        ("design 12 --length 256 --within 9 --output d.json", "--overwrite"),
        ("design 12 --length 256 --output new.json", "--within"),
        ("design 12 --length 8 --within 1 --output new.json", "not 8"),
        ("design 12 --length 128000 --related x.bin y.bin --output new.json", "10 pairs.*--within"),
        ("design 12 --length 256 --related x.bin fewer.bin --output new.json", "counts differ"),
    ],
)
@pytest.mark.slow
def test_mistakes_give_one_line_and_no_verdict(run, files, line, why):
    y, sent = Path("y.bin").read_bytes(), Path("m.txt").read_text()
    top, first, second, *rest = sent.splitlines(keepends=True)
    for name, content in {"fewer": y[32:], "more": 2 * y, "cut": y[:-1]}.items():
        Path(f"{name}.bin").write_bytes(content)
    texts = {
        "cut": [top, first, second],
        "lost": [top, second, *rest],
        "swapped": [top, second, first, *rest],
        "empty": [],
        "twice": [sent, sent],
        "newer": [sent.replace("messages 1", "messages 2")],
    }
    for name, lines in texts.items():
        Path(f"{name}.txt").write_text("".join(lines))
    dht.write_design(dht.keyed_design(dht.codes.golay(), 256, 0.06, within=9), "other.json")
    dht.write_design(dht.evaluate(dht.codes.golay(), 0.05, 0.06), "plain.json")
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1) and re.search(why, err)
    assert not Path("new.json").exists()


def test_a_trellis_is_chosen_within_the_memory_asked_for(run):
    status, out, _ = run("design 48 --length 512 --within 25 --max-memory 8 --output d.json")
    polynomials = json.loads(Path("d.json").read_text())["code"]["polynomials"]
    assert status == 0 and "sampled" in out and "48 raw bits" in out
    assert max(int(p, 8) for p in polynomials) < 2**9


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.slow
def test_stored_messages_for_each_version_of_design(run, version):
    shutil.copy(STORED / "version-1-records.txt", "records.txt")
    for name in ("keyed.json", "messages.txt"):
        shutil.copy(STORED / f"version-{version}-{name}", name)
    assert run("send keyed.json records.txt --key 2026")[1] == Path("messages.txt").read_text()
    found = verdicts(run, "decide keyed.json messages.txt records.txt --key 2026")
    assert [v["related"] for v in found] == [True] * 4


def as_table(data, label="photo.jpg"):
    return "".join(f"{label},{line}\n" for line in data.hex("\n", 32).split()).encode()


def test_a_table_gives_the_same_messages_and_says_its_column(run, files):
    Path("x.csv").write_bytes(b"file,hash\n" + as_table(Path("x.bin").read_bytes()))
    note = "dhtlib: note: x.csv: the records are read from column 2 ('hash')\n"
    assert run("send d.json x.csv --key 5") == (0, Path("m.txt").read_text(), note)
    assert run("send d.json x.csv --key 5 --column hash") == (0, Path("m.txt").read_text(), "")


def test_a_label_stays_on_its_line(run, files):
    label = "é\n\x1b[2J\u2028.jpg"
    Path("y.csv").write_bytes(b"file,hash\n" + as_table(Path("y.bin").read_bytes(), f'"{label}"'))
    line = DECIDE.replace("y.bin", "y.csv --column hash --label file")
    assert verdicts(run, line) == [v | {"label": label} for v in verdicts(run, DECIDE)]
    lines = run(line)[1].splitlines()
    assert len(lines) == 5002 and lines[1].endswith(r"  é\n\x1b[2J\u2028.jpg")


def test_a_check_in_capitals(run, files):
    top, rest = Path("m.txt").read_text().split("\n", 1)
    Path("capitals.txt").write_text(f"{top}\n{rest.upper().replace('END', 'end')}")
    assert run(DECIDE.replace("m.txt", "capitals.txt")) == run(DECIDE)


@pytest.mark.slow
def test_one_record_through_a_pipe(run, monkeypatch):
    dht.write_design(dht.keyed_design(dht.codes.golay(), 64, 0.06, within=3), "d.json")
    rng, refused = np.random.default_rng(0), 0

    def piped(data, option):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return run(f"send d.json - --key 5 {option}")

    for _ in range(100):
        Path("x.bin").write_bytes(data := rng.bytes(8))
        guessed, expected = piped(data, ""), run("send d.json x.bin --key 5")
        assert piped(data, "--format bytes") == expected
        assert guessed == expected or (guessed[0] == 2 and "--format bytes" in guessed[2])
        refused += guessed[0] == 2
    assert refused


@pytest.mark.parametrize(("name", "written"), [("big.bin", bytes), ("big.csv", as_table)])
@pytest.mark.slow
def test_memory_does_not_grow_with_the_file(run, files, name, written):
    def peak(copies):
        Path(name).write_bytes(written(Path("x.bin").read_bytes()) * copies)
        tracemalloc.start()
        for line, output in [
            (f"send d.json {name}", "sent"),
            (f"decide d.json sent {name}", "out"),
        ]:
            with open(output, "w") as stream, redirect_stdout(stream):
                assert main([*line.split(), "--key", "5"]) == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(12) < 1.1 * peak(3)
