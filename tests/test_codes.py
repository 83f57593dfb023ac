import brute
import pytest

from dhtlib import codes
from dhtlib.engines.quantizing.trellises import MAX_MEMORY


@pytest.mark.parametrize(
    ("n", "k", "octal"),
    [(7, 4, 0o13), (15, 11, 0o23), (15, 5, 0o2467), (31, 16, 0o107657), (31, 11, 0o5423325)],
)
def test_bch_has_the_tabulated_polynomial(n, k, octal):
    assert codes.bch(n, k) == codes.cyclic(n, octal)


@pytest.mark.parametrize(
    ("code", "k", "distance"),
    [
        (codes.golay(), 12, 7),
        (codes.golay().extended(), 12, 8),
        (codes.hamming(4), 11, 3),
        (codes.bch(63, 10), 10, 27),
        (codes.bch(255, 9), 9, 127),
        (codes.reed_muller(2, 4), 11, 4),
        (codes.reed_muller(0, 3), 1, 8),
        (codes.reed_muller(3, 3), 8, 1),
        (codes.repetition(5), 1, 5),
        (codes.uncoded(3), 3, 1),
    ],
)
def test_minimum_distance(code, k, distance):
    weights = sorted(word.bit_count() for word in brute.codewords(code.generator))
    assert (code.k, weights[1]) == (k, distance)


@pytest.mark.parametrize(
    ("code", "counts"),
    [
        (codes.hamming(10), (1, 1023)),
        (codes.bch(15, 5), (1, 15, 105, 455, 420, 28)),
        (codes.bch(31, 16), (1, 31, 465, 4495, 13020, 14756)),
        (codes.bch(63, 45), (1, 63, 1953, 39711, 160524, 59892)),
        (codes.reed_muller(2, 5), (1, 32, 496, 4960, 17515, 27776, 14756)),
        (
            codes.reed_muller(1, 5),
            (
                1,
                32,
                496,
                4960,
                35960,
                201376,
                906192,
                3365856,
                10119795,
                21288320,
                22064064,
                8693888,
                427924,
            ),
        ),
    ],
)
def test_reference_spectra(code, counts):
    assert code.spectrum().counts == counts


def test_random_codes_follow_their_seed():
    assert codes.random(20, 8, seed=1) == codes.random(20, 8, seed=1) != codes.random(20, 8, seed=2)
    assert codes.random(6, 2, seed=0, density=0).spectrum().counts == (1, 4, 6, 4, 1)


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: codes.bch(31, 12), r"\[1, 6, 11, 16, 21, 26\]"),
        (lambda: codes.bch(23, 12), "not 23"),
        (lambda: codes.cyclic(23, 5343), "0o in front"),
        (lambda: codes.hamming(40), "not 40"),
        (lambda: codes.reed_muller(4, 3), "not 4"),
    ],
)
def test_codes_that_do_not_exist(make, why):
    with pytest.raises(ValueError, match=why):
        make()


def test_the_standards_polynomials():
    """IEEE 802.16's 171 and 133 answer a single 1 with these pairs."""
    response = codes.trellis(8, [0o171, 0o133], msb_first=True).generator[0]
    assert "".join(map(str, response)) == "11 10 11 11 00 01 11 00".replace(" ", "")
    assert codes.trellis(8, [0o171, 0o133]).generator[0, :14].reshape(7, 2)[::-1].tolist() == (
        response[:14].reshape(7, 2).tolist()
    )
    short = codes.trellis(5, [0o13, 0o3], msb_first=True)  # 3 is 0011, as in MATLAB
    assert short.generator[0].tolist() == [1, 0, 0, 0, 1, 1, 1, 1, 0, 0]


@pytest.mark.parametrize(
    ("m", "primitive"), [(3, 0o13), (4, 0o23), (5, 0o45), (6, 0o103), (7, 0o203), (8, 0o435)]
)
def test_the_primitive_polynomials_that_bch_names(m, primitive):
    first_row = codes.bch(2**m - 1, 2**m - 1 - m).generator[0].tolist()
    assert sum(bit << i for i, bit in enumerate(first_row)) == primitive


def test_a_polynomial_that_does_not_divide_gets_advice_that_works():
    with pytest.raises(ValueError, match=r"does not divide x\^26 \+ 1.*shortened\(0\)") as error:
        codes.cyclic(26, 0o2671)
    assert "in front" not in str(error.value)
    code = codes.cyclic(341, 0o2671).shortened(0)
    assert (code.n, code.k) == (340, 330)
    with pytest.raises(ValueError, match="0o in front, as 0o5343"):
        codes.cyclic(23, 5343)


@pytest.mark.parametrize(
    ("call", "why"),
    [
        (lambda: codes.reed_muller(-1, 3), "order r.*from 0 to 3"),
        (lambda: codes.cyclic(7, 0), "polynomial.*1"),
        (lambda: codes.cyclic(7, 19), "for a shortened cyclic code"),  # which is no octal number
        (lambda: codes.cyclic(7, 2**20_000 + 1), "for a shortened cyclic code"),
        (lambda: codes.random(5, 2, seed=-1), "seed.*0"),
        (lambda: codes.trellis(9, []), "number of polynomials.*from 1 to"),
        (lambda: codes.trellis(7001, [0o5, 0o7]), "k.*from 1 to 7000,"),
        (lambda: codes.trellis(9, [2 ** (MAX_MEMORY + 1)]), f"to {2 ** (MAX_MEMORY + 1) - 1},"),
    ],
)
def test_arguments_just_out_of_range(call, why):
    with pytest.raises(ValueError, match=why):
        call()


def test_the_smallest_polynomials_and_a_long_trellis():
    assert codes.cyclic(7, 1) == codes.trellis(7, [1]) == codes.uncoded(7)
    assert codes.trellis(300, [0o5, 0o7, 0o1]).k == 300


def test_a_dimension_that_no_bch_code_has_is_answered_with_the_nearest():
    with pytest.raises(ValueError, match=r"try one of \[64, 71, 78, 85, 92, 99, 106, 113\]"):
        codes.bch(127, 90)
