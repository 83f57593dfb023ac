import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import brute
import numpy as np
import pytest
import scipy.sparse
import sympy
from hypothesis import given

import dhtlib as dht
from dhtlib.engines.quantizing import leaders


@given(brute.codes(8))
def test_quantizer_and_spectrum_match_brute_force(code):
    x = dht.all_words(code.n)
    expected = brute.errors(code)
    assert [brute.as_int(e) for e in x ^ code.encode(code.quantize(x))] == expected
    assert [brute.as_int(e) for e in leaders.scan(code.generator, x)] == expected
    assert {brute.as_int(e) for e in code.leaders()} == set(expected)
    assert (code.syndrome(code.leaders()) == dht.all_words(code.n - code.k)).all()
    assert code.spectrum().counts == brute.spectrum(code)


@given(brute.codes(8))
def test_relatives_and_duals(code):
    words = brute.codewords(code.generator)
    assert dht.LinearCode.from_parity_check(code.parity_check) == code
    assert brute.codewords(code.extended().generator) == {2 * w + w.bit_count() % 2 for w in words}
    assert code.is_lcd() == (words & brute.codewords(code.parity_check) == {0})
    if code.n > 1:
        assert brute.codewords(code.punctured(code.n - 1).generator) == {w // 2 for w in words}
        even = {w // 2 for w in words if w % 2 == 0}
        assert brute.codewords(code.shortened(code.n - 1).generator) == even


def test_batches_of_any_shape():
    code = dht.codes.golay()
    u = np.random.default_rng(0).integers(2, size=(3, 4, 12))
    assert (code.quantize(code.encode(u)) == u).all()
    assert code.quantize(np.zeros(23)).shape == (12,)
    assert code.quantize(np.zeros((0, 23))).shape == (0, 12)


def test_low_rate_codes_quantize_without_a_table():
    x = np.random.default_rng(0).integers(2, size=(50, 101))
    assert (dht.codes.repetition(101).quantize(x)[:, 0] == (x.sum(axis=1) > 50)).all()


@pytest.mark.parametrize(
    "convert",
    [
        list,
        np.matrix,
        sympy.Matrix,
        scipy.sparse.csr_array,
        scipy.sparse.coo_matrix,
        lambda m: np.array(m, bool),
        lambda m: np.array(m, float),
    ],
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_matrix_types(convert):
    rows = [[1, 1, 0], [0, 1, 1]]
    assert dht.LinearCode.from_generator(convert(rows)).generator.tolist() == rows


def test_a_code_keeps_its_own_copy():
    matrix = np.ones((1, 3), np.uint8)
    code = dht.LinearCode.from_generator(matrix)
    matrix[0, 0] = 0
    assert code.generator.tolist() == [[1, 1, 1]]
    with pytest.raises(ValueError, match="read-only"):
        code.generator[0, 0] = 0


class Ternary(np.ndarray):
    order = 3


@pytest.mark.parametrize(
    ("matrix", "why"),
    [
        ([[1, 2]], r"2 at index \(0, 1\)"),
        ([[1, 257]], "257"),
        ([[0.5, 1]], "0.5"),
        ([[np.nan, 1]], "nan"),
        ([[1, None]], "None"),
        ([[1, 0], [1]], "differ in length"),
        ([1, 0], "list of rows"),
        ([[]], "length"),
        ("101", "numbers 0 and 1"),
        (np.ones((1, 2)).view(Ternary), r"GF\(3\)"),
        (scipy.sparse.coo_array((10**6, 10**6)), "14000"),
    ],
)
def test_bad_matrices(matrix, why):
    with pytest.raises((ValueError, TypeError), match=why):
        dht.LinearCode.from_generator(matrix)


def test_words_of_the_wrong_length():
    with pytest.raises(ValueError, match="must have 7 bits"):
        dht.codes.hamming(3).quantize([0] * 14)


def test_a_generator_in_columns_is_refused():
    columns = dht.codes.hamming(3).generator.T
    with pytest.raises(ValueError, match=r"7 by 4 matrix.*\[4,4\].*transpose"):
        dht.LinearCode.from_generator(columns)
    assert dht.LinearCode.from_generator(columns.T) == dht.codes.hamming(3)
    with warnings.catch_warnings(action="error"):
        assert dht.codes.uncoded(4).punctured(0) == dht.codes.uncoded(3)


class NAType:
    """As pandas's NA, which is neither equal nor unequal to anything."""

    def __ne__(self, other):
        raise TypeError("boolean value of NA is ambiguous")


@pytest.mark.parametrize(
    ("x", "way_out"),
    [
        (b"\x12\x34\x56", "np.unpackbits"),
        (np.uint8([[0x12, 0x34, 0x56]]), "np.unpackbits"),
        (np.uint8([[0, 1, 0]]), "np.unpackbits"),
        ("0" * 23, r"int\(digit\)"),
        (["0", "1"] * 11 + ["0"], r"int\(digit\)"),
        (np.array(["1"] * 23, object), r"int\(digit\)"),
        (np.frombuffer(b"01" * 11 + b"0", np.uint8), r"subtract ord\('0'\)"),
        ([0] * 46, r"reshape\(-1, 23\)"),
        (np.zeros((23, 5)), r"x\.T"),
        ([NAType()] + [0] * 22, "dropna"),
        ([None] + [0] * 22, "dropna"),
        ([np.nan] + [0] * 22, "dropna"),
    ],
)
def test_data_in_another_form_is_told_the_way_out(x, way_out):
    with pytest.raises((ValueError, TypeError), match=way_out):
        dht.codes.golay().quantize(x)


def test_tables_stay_out_of_pickles():
    code, x = dht.codes.random(40, 20, seed=0), np.random.default_rng(0).integers(2, size=(9, 40))
    u = code.quantize(x)
    assert len(pickle.dumps(code)) < 3000 and len(pickle.dumps(code.quantizer)) < 500
    assert (pickle.loads(pickle.dumps(code)).quantize(x) == u).all()
    first, second = (pickle.loads(pickle.dumps(code.quantizer)) for _ in range(2))
    assert first is second  # so a worker builds its table once


@pytest.mark.parametrize("change", ["punctured", "shortened"])
@pytest.mark.parametrize(("n", "position"), [(7, -1), (7, 7), (8, 8)])
def test_a_position_outside_the_code(change, n, position):
    with pytest.raises(ValueError, match=f"position.*from 0 to {n - 1}, not {position}"):
        getattr(dht.codes.repetition(n), change)(position)


def test_a_spectrum_is_remembered_unless_an_executor_is_given():
    code = dht.codes.random(9, 4, seed=0)
    first = code.spectrum()
    assert code.spectrum() is first
    with ThreadPoolExecutor(1) as executor:
        again = code.spectrum(executor=executor)
    assert again == first and again is not first


@pytest.mark.parametrize("k", range(1, 12))
def test_codes_are_compared_by_their_smaller_matrix(k):
    assert len(dht.codes.random(12, k, seed=0)._identity) == 2 + min(k, 12 - k)
