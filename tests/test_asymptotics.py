"""The exponents at any p1, against searches and against exact errors."""

from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dhtlib as dht

TILTS = 2.0 ** -np.linspace(0, 14, 3001)


def shell(tau, p, d):
    cumulant = d * np.log2(p + (1 - p) * TILTS) + (1 - d) * np.log2(1 - p + p * TILTS)
    return (tau * np.log2(TILTS) - cumulant).max()


@given(st.floats(0.02, 1), st.floats(0.05, 0.95), st.floats(0.02, 1))
@pytest.mark.slow
def test_the_closed_form_against_a_search(share, p1, rate):
    tau, d = share * max(0.5, p1), dht.distortion(rate)
    lighter = np.linspace(0, d, 201)
    found = min(dht.entropy(d) - dht.entropy(x) + shell(tau, p1, x) for x in lighter)
    assert dht.exponents(tau, 0.01, rate, p1=p1)[1] == pytest.approx(found, abs=2e-4)


@pytest.mark.parametrize(
    ("tau", "p1", "rate", "e1"), [(0.16, 0.3, 0.5, 0.132698), (0.25, 0.1, 0.1, 0.088722)]
)
def test_exact_errors_settle_on_the_exponent(tau, p1, rate, e1):
    assert dht.exponents(tau, 0.05, rate, p1=p1)[1] == pytest.approx(e1, abs=1e-6)
    spectrum = dht.Spectrum.sphere_filling(4000, round(4000 * rate))
    exact = -dht.type2_error(spectrum, round(4000 * tau), p1, log2=True) / 4000
    assert 0 < exact - e1 < 0.002


@pytest.mark.parametrize("p1", [0.2, 0.8])
def test_the_threshold_zero(p1):
    exact = -dht.type2_error(dht.Spectrum.sphere_filling(4000, 2000), 0, p1, log2=True) / 4000
    assert dht.exponents(0, 0.05, 0.5, p1=p1)[1] == pytest.approx(exact, abs=0.003)


@pytest.mark.parametrize(
    ("p0", "p1", "rate", "han"),
    [(0.05, 0.5, 0.5, 0.39260), (0.05, 0.3, 0.5, 0.15072), (0.01, 0.1, 0.1, 0.00908)],
)
def test_han(p0, p1, rate, han):
    assert dht.han(p0, p1, rate) == pytest.approx(han, abs=6e-6)
    assert dht.han(p0, p1, 1) == pytest.approx(dht.divergence(p0, p1))
    assert dht.han(p0, p1, 0) == pytest.approx(0, abs=1e-12)


def test_ranges():
    with pytest.raises(ValueError, match="at most 1/2 for this exponent, not 0.6"):
        dht.han(0.05, 0.6, 0.5)
    with pytest.raises(ValueError, match="from 0 to p1 = 0.6, not 0.7"):
        dht.exponents(0.7, 0.05, 0.5, p1=0.6)


@pytest.mark.parametrize("p0", [0, 0.05, 0.3])
def test_ahlswede_and_csiszar_at_both_ends_of_the_rate(p0):
    entropy = -sum(p * np.log2(p) for p in (p0, 1 - p0) if p)
    assert dht.ahlswede_csiszar(p0, 1) == pytest.approx(1 - entropy)
    assert dht.ahlswede_csiszar(p0, 0) == 0


@pytest.mark.parametrize("rate", [0, 0.1, 0.5, 1])
@pytest.mark.parametrize(("p0", "p1"), [(0, 0.01), (0, 0.5), (0.05, 0.95), (0.49, 0.999)])
@pytest.mark.slow
def test_both_exponents_against_exact_errors_at_the_ends(p0, p1, rate):
    n = 3000
    curve = dht.roc(dht.Spectrum.sphere_filling(n, round(n * rate)), p0, p1=p1)
    for tau in {0, 0.25, 0.5, max(0.5, p1)}:
        exact = -curve.log2_alpha[round(n * tau)] / n, -curve.log2_beta[round(n * tau)] / n
        assert dht.exponents(tau, p0, rate, p1=p1) == pytest.approx(exact, abs=0.012, rel=0.005)


@pytest.mark.parametrize("rate", [0, 1])
@pytest.mark.parametrize(("p0", "p1"), [(0, 0.01), (0, 0.5), (0.05, 0.3), (0.49, 0.5)])
@pytest.mark.slow
def test_the_exponents_at_a_level_against_exact_errors_at_the_ends(p0, p1, rate):
    """At these two rates bins add nothing, and at epsilon = 1/2 there is no term in root n."""
    n = 4000
    result = dht.evaluate(dht.Spectrum.sphere_filling(n, n * rate), p0, 0.5, "randomized", p1=p1)
    for exponent in (dht.han, dht.shimokawa_han_amari):
        assert exponent(p0, p1, rate) == pytest.approx(-result.log2_beta / n, abs=0.003)


@pytest.mark.parametrize(
    ("function", "rest"),
    [
        (dht.entropy, ()),
        (dht.distortion, ()),
        (dht.divergence, (0.3,)),
        (dht.divergence, (0,)),
        (dht.ahlswede_csiszar, (0.5,)),
        (dht.han, (0.45, 0.5)),
        (dht.shimokawa_han_amari, (0.45, 0.5)),
    ],
)
def test_arrays_give_what_their_numbers_do(function, rest):
    grid = [[0, 0.05], [0.2, 0.4]]
    assert function(grid, *rest).tolist() == [[function(p, *rest) for p in row] for row in grid]
    assert type(function(np.float64(0.2), *rest)) is float
    assert function(np.empty(0), *rest).shape == (0,)
    with pytest.raises(ValueError, match="not 1.5"):
        function([0.1, 1.5], *rest)


def test_arrays_broadcast_and_give_a_pair():
    e0, e1 = dht.exponents([[0.1], [0.25]], 0.05, 0.5, p1=np.array([0.3, 0.5, 0.9]))
    assert e0.shape == e1.shape == (2, 3)
    assert (e0[1, 0], e1[1, 0]) == dht.exponents(0.25, 0.05, 0.5, p1=0.3)


@pytest.mark.parametrize("p", [1e-300, 1e-20, 1e-12, 0.3])
def test_entropy_and_divergence_keep_their_digits_near_zero(p):
    with localcontext(prec=400):
        rare, bit = Decimal(p), Decimal(2).ln()
        entropy = -(rare * rare.ln() + (1 - rare) * (1 - rare).ln()) / bit
        divergence = -(1 - rare).ln() / bit
    assert dht.entropy([p, 1 - Fraction(p)]) == pytest.approx(float(entropy), rel=1e-13, abs=0)
    assert dht.divergence(0, p) == pytest.approx(float(divergence), rel=1e-13, abs=0)
