import gzip
import io
import os
import pickle
import struct
import tempfile
from pathlib import Path

import brute
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import dhtlib as dht
from dhtlib.files.codes import reading, writing

CODE = dht.codes.bch(15, 5)
G, H = CODE.generator, CODE.parity_check
OCTAVE = "# name: G\n# type: global matrix\n# rows: 1\n# columns: 3\n 1 1 1\n\n"


def saved(save, value, **options):
    stream = io.BytesIO()
    save(stream, value, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    text = "Génératrice\r\n" + "\r\n".join(";".join(map(str, row)) for row in G)
    (tmp_path / "g.csv").write_bytes(text.encode(encoding))
    assert dht.read_code(tmp_path / "g.csv", "generator").spectrum().counts == (
        1,
        15,
        105,
        455,
        420,
        28,
    )


@pytest.mark.parametrize("array", [G, G.astype(bool), np.asfortranarray(G, ">f8")])
def test_npy(array):
    assert dht.parse_code(saved(np.save, array), "generator") == CODE


@pytest.mark.parametrize(
    ("variables", "matrix"),
    [
        ({"H": H, "n": 15, "note": "BCH"}, None),
        ({"G": G, "H": H}, "parity-check"),
        ({"G": G, "H": H, "msg": G[:2]}, None),
        ({"H": scipy.sparse.csc_array(H * 1.0)}, None),
        ({"mine": G, "k": 5}, "generator"),
    ],
)
@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
def test_mat(tmp_path, variables, matrix, options):
    scipy.io.savemat(tmp_path / "code.mat", variables, **options)
    assert dht.read_code(tmp_path / "code.mat", matrix) == CODE


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (saved(np.save, G.astype(object)), "Object arrays"),
        (saved(np.save, G[0]), r"shape \(15,\)"),
        (saved(np.save, G)[:-3], "cannot load"),
        (
            saved(
                np.lib.format.write_array_header_1_0,
                {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)},
            ),
            "past the limit",
        ),
        (saved(scipy.io.savemat, {"H": scipy.sparse.csc_array((9000, 9000))}), "past the limit"),
        (saved(scipy.io.savemat, {"G": G, "H": H[:, ::-1]}), "disagree"),
        (saved(scipy.io.savemat, {"G": ["101", "011"], "msg": G}), "G is of MATLAB's class char"),
        (saved(scipy.sparse.save_npz, scipy.sparse.csr_array((9000, 9000))), "past the limit"),
        (saved(np.savez_compressed, np.zeros((5000, 5000), bool)), "past the limit"),
        (b"%%MatrixMarket matrix array integer general\n90000 90000\n1\n", "past the limit"),
        (b"%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 1 1\n", "cannot load"),
        (b'{"n": 3, "k": 2, "generator": ["111"]}', r"says \[3, 2\]"),
        (b"# name: G\n# type: matrix\n# rows: 2\n# columns: 2\n 1 0\n", "should be 2 by 2"),
        (b'{"G": ["111"], "G": ["101"]}', "holds G twice"),
        (b"{'G': [[1, 1, 1]]}", "double quotes"),
        (OCTAVE.encode() * 2, "holds G twice"),
        (saved(scipy.io.savemat, {"A": G, "B": H}), "named G or H"),
        (saved(scipy.io.savemat, {"G": G})[:-20], "cannot load"),
        (gzip.compress(b"1 1 1"), "not text"),
        (b"0 " * (9 << 20), "16 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file(tmp_path, content, why):
    (tmp_path / "input").write_bytes(content)
    with pytest.raises(ValueError, match=f"input: .*{why}"):
        dht.read_code(tmp_path / "input")


@pytest.mark.parametrize(
    "text",
    [
        OCTAVE,
        '```json\n{"G": ["1 1 1"]}\n```',
        '$ dhtlib recommend 1 --json\ndhtlib: a note\n{"generator": ["111"]}',
    ],
)
def test_a_pasted_record(text):
    assert dht.parse_code(text) == dht.codes.repetition(3)


@given(brute.codes(12), st.sampled_from(["code.txt", "code.alist"]))
def test_round_trip(code, name):
    with tempfile.TemporaryDirectory() as folder:
        dht.write_code(code, Path(folder, name))
        assert os.listdir(folder) == [name]
        again = dht.read_code(Path(folder, name))
    assert again == code
    assert name == "code.alist" or again.generator.tolist() == code.generator.tolist()
    assert again.parity_check.tolist() == code.parity_check.tolist()


def test_a_matlab_string_object_beside_the_matrix():
    """MATLAB stores its string class as class 17, which has a name but no dimensions."""

    def element(kind, body):
        return struct.pack("<II", kind, len(body)) + body + bytes(-len(body) % 8)

    names = b"".join(element(1, name) for name in (b"note", b"MCOS", b"string"))
    inner = saved(scipy.io.savemat, {"x": np.uint32([[1]])})[128:]
    note = element(14, element(6, struct.pack("<II", 17, 0)) + names + inner)
    assert dht.parse_code(saved(scipy.io.savemat, {"G": G}) + note) == CODE


@pytest.mark.parametrize("name", ["version-1.txt", "version-1.alist"])
def test_files_of_each_released_format(name):
    assert dht.read_code(Path(__file__).with_name(name)) == CODE


@pytest.mark.parametrize(
    ("k", "raw", "name"),
    [(1024, 0, "g.txt"), (40, 0, "g.txt"), (40, 9, "g.txt"), (40, 0, "h.alist")],
)
@pytest.mark.slow
def test_a_saved_trellis_code_quantizes_the_same(tmp_path, k, raw, name):
    trellis = dht.codes.trellis(k, [0o463, 0o535, 0o733, 0o745])
    code = dht.codes.direct_sum(trellis, *[dht.codes.uncoded(1)] * raw)
    dht.write_code(code, tmp_path / name)
    again = dht.read_code(tmp_path / name)
    x = np.random.default_rng(0).integers(2, size=(70, code.n))
    assert (again.encode(again.quantize(x)) == code.encode(code.quantize(x))).all()
    assert name == "h.alist" or (again.quantize(x) == code.quantize(x)).all()


def fail(*_):
    raise OSError(28, "No space left on device")


@pytest.mark.parametrize("links", [True, False])
def test_nothing_is_replaced_unasked(tmp_path, monkeypatch, links):
    if not links:
        monkeypatch.setattr(os, "link", fail)
    path = tmp_path / "code.txt"
    dht.write_code(CODE, path)
    with pytest.raises(FileExistsError, match="overwrite=True"):
        dht.write_code(dht.codes.golay(), path)
    assert dht.read_code(path) == CODE
    dht.write_code(dht.codes.golay(), path, overwrite=True)
    assert dht.read_code(path) == dht.codes.golay() and list(tmp_path.iterdir()) == [path]


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "code.txt"
    path.write_text("precious")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space.*code.txt"):
        dht.write_code(CODE, path, overwrite=True)
    assert path.read_text() == "precious" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("other", [H[:, ::-1], np.full((4, 4), 0.3 + 1j), "text"])
def test_matrix_chooses_beside_an_unrelated_h(other):
    assert dht.parse_code(saved(scipy.io.savemat, {"G": G, "H": other}), "generator") == CODE


def test_g_in_columns():
    content = saved(np.save, G.T)
    with pytest.raises(ValueError, match=r"15 by 5.*transposed=True \(--transposed\)"):
        dht.parse_code(content, "generator")
    assert dht.parse_code(content, "generator", transposed=True).generator.tolist() == G.tolist()
    with pytest.raises(ValueError, match="leave transposed=True"):
        dht.parse_code(saved(np.save, G), "generator", transposed=True)
    assert dht.parse_code(saved(scipy.io.savemat, {"G": G.T, "H": H}), transposed=True) == CODE


def test_a_tall_matrix_is_refused_until_it_is_settled():
    content = saved(np.save, np.c_[G.T, G[0] ^ G[1]])
    with pytest.raises(ValueError, match="15 by 6.*transposed=True.*transposed=False"):
        dht.parse_code(content, "generator")
    assert dht.parse_code(content, "generator", transposed=True) == CODE
    assert dht.parse_code(content, "generator", transposed=False).n == 6


BINS = dht.codes.banded(20, 9, 3)


@pytest.mark.parametrize("matrix", [None, "generator", "parity-check"])
def test_text_keeps_both_matrices(tmp_path, matrix):
    dht.write_code(BINS, tmp_path / "bins.txt")
    again = pickle.loads(pickle.dumps(dht.read_code(tmp_path / "bins.txt", matrix)))
    assert again.generator.tolist() == BINS.generator.tolist()
    assert again.parity_check.tolist() == BINS.parity_check.tolist()
    dht.write_code(again, tmp_path / "again.txt")
    assert (tmp_path / "again.txt").read_text() == (tmp_path / "bins.txt").read_text()


@pytest.mark.parametrize("matrix", [None, "generator"])
def test_a_file_of_both_matrices_that_is_cut_anywhere(matrix):
    text = Path(__file__).with_name("version-2.txt").read_text()
    assert dht.parse_code(text, matrix).parity_check.tolist() == BINS.parity_check.tolist()
    for end in range(len(text) - 1):
        with pytest.raises(ValueError):
            dht.parse_code(text[:end], matrix)


def test_the_size_limit_is_for_each_matrix(tmp_path, monkeypatch):
    for module in (reading, writing):
        monkeypatch.setattr(module, "MAX_BYTES", 300)
    dht.write_code(BINS, tmp_path / "both.txt")
    assert (tmp_path / "both.txt").stat().st_size > 300 and dht.read_code(tmp_path / "both.txt")
    many_checks = dht.codes.banded(20, 16, 3)
    with pytest.raises(ValueError, match="too large.*name it .alist"):
        dht.write_code(many_checks, tmp_path / "h.txt")
    monkeypatch.undo()
    dht.write_code(many_checks, tmp_path / "h.alist")
    assert (dht.read_code(tmp_path / "h.alist").parity_check == many_checks.parity_check).all()
