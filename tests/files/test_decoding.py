"""Codes, records and designs are all read in each encoding that a release has read."""

import io

import pytest

import dhtlib as dht
from dhtlib.files import records
from dhtlib.files.streams import Input

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_each_kind_of_file(encoding, line_end, tmp_path):
    def saved(name, text):
        (tmp_path / name).write_text(text, encoding, newline=line_end)
        return tmp_path / name

    code = dht.read_code(saved("g.txt", "% Müller’s\nG = [1\xa01 0;\n0 1 1];\n"))
    assert code.generator.tolist() == [[1, 1, 0], [0, 1, 1]]
    table = saved("r.csv", "name,clé\nZoë’s,00ff\nrésumé,a001\n")
    assert dht.read_records(table, 16, "clé").sum(axis=1).tolist() == [8, 3]
    result = dht.evaluate(code, 0.05, 0.06)
    dht.write_design(result, tmp_path / "d.json")
    assert dht.read_design(saved("again.json", (tmp_path / "d.json").read_text())) == result


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("is_piped", [False, True])
def test_a_first_accent_that_comes_late(encoding, is_piped):
    names = ["plain.jpg"] * 40_000 + ["café à Orléans.jpg", "crème brûlée.jpg"]
    content = "".join(f"{name},00ff\r\n" for name in names).encode(encoding)
    source = Input("r", io.BytesIO(content), None if is_piped else len(content))
    batches = records.read(source, records.Request(16, label=1))
    assert [label for batch in batches for label in batch.labels] == names
