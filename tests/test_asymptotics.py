"""The exponents at any p1, against searches and against exact errors."""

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
