"""Seeded properties: any layout reads back equal, and damage never gives other records."""

import base64
import csv
import gzip
import io
import json
import random

import numpy as np
import pytest

import dhtlib as dht
from dhtlib.files import records


def number(bits):
    return int("".join(map(str, bits)), 2)


NOTATIONS = {
    "bits": lambda bits: "".join(map(str, bits)),
    "hex": lambda bits: np.packbits(bits).tobytes().hex(),
    "hex-number": lambda bits: f"{number(bits):x}",
    "integer": lambda bits: str(number(bits) - (bits[0] << len(bits))),
    "base64": lambda bits: base64.b64encode(np.packbits(bits).tobytes()).decode(),
}
NAMES = ["photo {}.jpg", "a, b {}.png", 'the "{}".gif', "café{}.jpg", "two\nlines {}.jpg"]
MISSING = ["", "NaN", "#N/A", "null", "None", "<NA>"]


class Table:
    """Random records in a random table, whose `rows` can be damaged before it is saved."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.length = rng.choice([49, 64, 100, 256])
        count = rng.choice([2, 3, 12, 70])
        self.bits = [[rng.getrandbits(1) for _ in range(self.length)] for _ in range(count)]
        self.format = rng.choice([*NOTATIONS, "hex", "hex"])
        self.kind = rng.choice(["csv", "csv", "csv", "objects", "object lines"])
        name = rng.choice(NAMES)
        columns = {
            "file": [name.format(i) for i in range(count)],
            "id": [str(1000 + i) for i in range(count)],
            "time": [f"{i / 30:.3f}" for i in range(count)],
        }
        columns = {key: columns[key] for key in rng.sample(sorted(columns), rng.randrange(4))}
        columns["hash"] = [NOTATIONS[self.format](row) for row in self.bits]
        self.headings = rng.sample(sorted(columns), len(columns))
        self.at = self.headings.index("hash")
        self.rows = [[columns[key][i] for key in self.headings] for i in range(count)]

    def text(self):
        if self.kind != "csv":
            objects = [dict(zip(self.headings, row, strict=False)) for row in self.rows]
            if self.kind == "objects":
                return json.dumps(objects, indent=self.rng.choice([None, 2]))
            return "\n".join(map(json.dumps, objects))
        stream = io.StringIO()
        quoting = self.rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        writer = csv.writer(stream, delimiter=self.rng.choice(",;\t"), quoting=quoting)
        stream.write(self.rng.choice(["", "# made on Monday\n", "\n"]))
        writer.writerows([self.headings] * self.rng.randrange(2))
        for row in self.rows:
            writer.writerows([row] + [[]] * (self.rng.random() < 0.1 and len(row) > 1))
        return stream.getvalue()

    def read(self, path):
        data = self.text().encode(self.rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
        path.write_bytes(gzip.compress(data) if self.rng.random() < 0.2 else data)
        is_plain = self.format in ("bits", "hex")
        options = {} if is_plain else {"format": self.format, "column": self.at + 1}
        return dht.read_records(path, self.length, **options).tolist()


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(records.request, "_MOST_IN_BATCH", 16)


@pytest.mark.slow
def test_any_table_reads_back_equal(tmp_path):
    for seed in range(400):
        table = Table(seed)
        assert table.read(tmp_path / "table") == table.bits, seed


@pytest.mark.slow
def test_a_missing_or_damaged_cell_never_gives_other_records(tmp_path):
    refused = 0
    for seed in range(800):
        table = Table(seed)
        rng, at = table.rng, table.at
        row = rng.choice([table.rows[0], rng.choice(table.rows)])
        damage = rng.choice(["missing", "stray", "cut", "removed"])
        has_one_width = table.format in ("bits", "hex")  # a number that is cut is another number
        if damage == "removed" and len(row) > 1:
            del row[rng.randrange(len(row))]
        elif damage == "cut" and has_one_width:
            row[at] = row[at][: rng.randrange(1, len(row[at]))]
        elif damage == "stray":
            place = rng.randrange(len(row[at]))
            row[at] = row[at][:place] + "?" + row[at][place + 1 :]
        else:
            row[at] = rng.choice(MISSING if len(row) > 1 else MISSING[1:])
        try:
            found = table.read(tmp_path / "table")
        except ValueError:
            refused += 1
        else:
            assert found == table.bits, seed
    assert 600 < refused < 800


BITS = np.random.default_rng(0).integers(2, size=(20, 64)).tolist()
HEX = [NOTATIONS["hex"](row) for row in BITS]
CELLS = [",".join(map(str, row)) for row in BITS]
NUMBERED = ",".join(map(str, range(64)))
TEXTS = {
    "a checksum's": [f"{h}  my photo {i}.jpg" for i, h in enumerate(HEX)],
    "names first": [f"{'my ' * (i % 3)}photo{i}.jpg {h}" for i, h in enumerate(HEX)],
    "a title": ["March;;", "Name;Hash;Size", *(f"p{i}.jpg;{h};0,5" for i, h in enumerate(HEX))],
    "lines of spaces": [line for h in HEX for line in (f"p.jpg, {h}", "  ")],
    "a column for each bit": [NUMBERED, *CELLS],
    "and an index": [f",{NUMBERED}", *(f"{i},{row}" for i, row in enumerate(CELLS))],
    "floats": [" ".join(f"{bit:.18e}" for bit in row) for row in BITS],
    "booleans": [",".join(str(bool(bit)) for bit in row) for row in BITS],
    "by name": [json.dumps({f"p{i}.jpg": h for i, h in enumerate(HEX)})],
    "by column": [json.dumps({"file": {i: f"p{i}" for i in range(20)}, "h": dict(enumerate(HEX))})],
    "lists of bits": [json.dumps(BITS)],
    "a long comment": ["# " + "память " * 30_000, *HEX],
}


@pytest.mark.parametrize("name", TEXTS)
def test_other_layouts(name, tmp_path):
    (tmp_path / "r").write_text("\n".join(TEXTS[name]), "utf-8")
    assert dht.read_records(tmp_path / "r", 64).tolist() == BITS


def test_a_column_by_heading_or_number(tmp_path):
    path, rows = tmp_path / "r", [f"p.jpg,{a},{b}" for a, b in zip(HEX[::-1], HEX, strict=True)]
    for headings in ("file,ahash,phash", "# file,ahash,phash"):
        path.write_text("\n".join([headings, *rows]))
        for column in ("phash", 3, "3"):
            assert dht.read_records(path, 64, column).tolist() == BITS
        with pytest.raises(ValueError, match="no column 'dhash'.*'phash'"):
            dht.read_records(path, 64, "dhash")
    with pytest.raises(ValueError, match="column.* not 0"):
        dht.read_records(path, 64, 0)
    with pytest.raises(ValueError, match="format must be"):
        dht.read_records(path, 64, format="octal")


@pytest.mark.parametrize("format", ["hex-number", "integer", "base64"])
def test_a_refusal_names_the_format(format, tmp_path):
    rows = [[0] * 8 + BITS[0][8:], *BITS]
    (tmp_path / "r").write_text("\n".join(NOTATIONS[format](row) for row in rows[::-1]))
    with pytest.raises(ValueError, match=f"--format {format}"):
        dht.read_records(tmp_path / "r", 64)


@pytest.mark.parametrize("format", ["hex", "hex-number", "integer"])
def test_the_heading_of_an_unnamed_series_is_no_record(format, tmp_path):
    (tmp_path / "r").write_text("\n".join(["0", *map(NOTATIONS[format], BITS)]))
    with pytest.raises(ValueError, match="line 1 .*--column 0"):
        dht.read_records(tmp_path / "r", 64, format=format)
    assert dht.read_records(tmp_path / "r", 64, "0", format).tolist() == BITS


def test_a_title_over_two_lines_in_a_table_with_no_records(tmp_path):
    (tmp_path / "r").write_text('"two\nlines","words"\n"more\nlines","words"\n')
    with pytest.raises(ValueError, match="no hexadecimal digit"):
        dht.read_records(tmp_path / "r", 64, column=1)


@pytest.mark.parametrize("gap", [" ", "\t"])
def test_one_bit_too_many_is_no_label_unless_the_user_says_so(tmp_path, gap):
    bits = np.random.default_rng(0).integers(0, 2, (50, 65))
    np.savetxt(tmp_path / "labelled.txt", bits, fmt="%d", delimiter=gap)
    with pytest.raises(ValueError, match="65 bits"):
        dht.read_records(tmp_path / "labelled.txt", 64)
    assert np.array_equal(dht.read_records(tmp_path / "labelled.txt", 64, 2), bits[:, 1:])
