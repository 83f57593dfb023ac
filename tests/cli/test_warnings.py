"""The control, which warns when a file's records would pass for each other."""

from pathlib import Path

import numpy as np
import pytest

import dhtlib as dht

RNG = np.random.default_rng(0)
GOOD = RNG.integers(2, size=(300, 64), dtype=np.uint8)
STAMPS = np.unpackbits((1766400067 + np.arange(300)).astype(">u8").view(np.uint8)).reshape(-1, 64)
DESIGN = dht.keyed_design(dht.codes.uncoded(24), 64, 0.06, within=5)


def save(name, records):
    digits = (row.tobytes().hex() for row in np.packbits(records, axis=1))
    Path(name).write_text("name,hash\n" + "".join(f"a,{each}\n" for each in digits))


def send(run, records):
    dht.write_design(DESIGN, "d.json")
    save("x.csv", records)
    status, out, err = run("send d.json x.csv --key 1 --column hash")
    Path("m.txt").write_text(out)
    assert status == 0 and out.splitlines()[-1].startswith(f"end {len(records)} ")
    return err


@pytest.mark.slow
def test_each_command_warns_once_and_goes_on(run):
    errors = [send(run, STAMPS)]
    for line in (
        "decide d.json m.txt x.csv --key 1 --column hash",
        "design 12 --length 64 --related x.csv y.csv --column hash --output e.json",
    ):
        save("y.csv", STAMPS ^ (RNG.random(STAMPS.shape) < 0.05))
        status, out, err = run(line)
        assert status == 0 and out and "warning" not in out
        errors.append(err)
    for err in errors:
        (line,) = err.splitlines()
        assert line.startswith("dhtlib: warning: x.csv: one of these records passes for another")
        assert "column 2 ('hash')" in line and f"{1766400067:016x}" in line
        assert "wrong column or format, too few bits sent, or readings of one thing" in line


@pytest.mark.parametrize("count", [1, 2, 300])
def test_real_strangers_get_no_warning(run, count):
    assert send(run, GOOD[:count]) == ""
    assert run("decide d.json m.txt x.csv --key 1 --column hash")[::2] == (0, "")


@pytest.mark.parametrize(("related", "has_note"), [(0, True), (15, True), (16, False)])
def test_a_note_on_the_order_when_hardly_any_is_related(run, related, has_note):
    send(run, GOOD)
    save("y.csv", np.vstack([GOOD[:related], 1 - GOOD[related:]]))
    status, out, err = run("decide d.json m.txt y.csv --key 1 --column hash")
    assert status == 0 and out.endswith(f"{related} of 300 records are related.\n")
    assert ("note: hardly any" in err and "paired in order" in err) == has_note == bool(err)


def test_the_control_refuses_a_column_that_we_chose_beside_a_wide_one(run):
    dht.write_design(DESIGN, "d.json")
    stamps, hashes = (
        [row.tobytes().hex() for row in np.packbits(x, axis=1)] for x in (STAMPS, GOOD)
    )
    Path("x.csv").write_text("".join(f"{s},d:{h}\n" for s, h in zip(stamps, hashes, strict=True)))
    status, out, err = run("send d.json x.csv --key 1")
    assert status == 2 and "\nend " not in out and "name the right one with --column" in err
    status, out, err = run("send d.json x.csv --key 1 --column 1")
    assert status == 0 and "\nend 300" in out and "warning" in err
    Path("m.txt").write_text(out)
    assert run("decide d.json m.txt x.csv --key 1")[:2] == (2, "")
