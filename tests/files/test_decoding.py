"""Codes, records and designs are all read in each encoding that a release has read."""

import pytest

import dhtlib as dht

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
