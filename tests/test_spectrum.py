from collections import Counter

import numpy as np
import pytest

import dhtlib as dht


@pytest.mark.parametrize("k", range(10))
def test_sphere_filling_takes_the_lightest_words(k):
    weights = Counter(sorted(w.bit_count() for w in range(2**9))[: 2 ** (9 - k)])
    spectrum = dht.Spectrum.sphere_filling(9, k)
    assert (spectrum.k, spectrum.counts) == (k, tuple(weights.values()))


def test_counts_become_python_integers_without_trailing_zeros():
    counts = dht.Spectrum(7, np.array([1, 7, 0, 0])).counts
    assert counts == (1, 7) and {type(c) for c in counts} == {int}


@pytest.mark.parametrize(
    ("counts", "why"),
    [
        ([], "start with 1"),
        ([2, 6], "start with 1"),
        ([1, 15], "only 7 words"),
        ([1, 6], "not 7"),
        ([1, 0, 7], "skip"),
        ([1, -1, 8], "not -1"),
        ([1, 6.5, 0.5], "not 6.5"),
        ([1, 1, 1, 1], "radius 3 cannot exceed n - k = 2$"),
    ],
)
def test_impossible_spectra(counts, why):
    with pytest.raises(ValueError, match=why):
        dht.Spectrum(7, counts)


def test_long_spectra_print_briefly():
    assert len(repr(dht.Spectrum.sphere_filling(14_000, 1))) < 120


@pytest.mark.parametrize("n", range(1, 7))
def test_with_no_bits_sent_the_covering_radius_is_the_length(n):
    assert dht.Spectrum.sphere_filling(n, 0).covering_radius == n


def test_a_long_spectrum_is_shown_by_its_ends():
    assert str(dht.Spectrum.sphere_filling(40, 0)) == "1, 40, 780, 9880, ..., 40, 1"
