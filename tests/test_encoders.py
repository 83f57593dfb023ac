"""The waist: an encoder that the package has never met, and what every result says of its own."""

import copy
import pickle
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.stats import binom

import dhtlib as dht
from dhtlib import codes, laws
from dhtlib.encoders import Encoder


class NoisyLink(Encoder):
    """Twelve raw bits, on a link that flips one in a hundred."""

    bits = 12

    def distance_law(self, p):
        return laws.DistanceLaw(laws.log2_binomial(12, 0.01 + 0.98 * p))

    def __str__(self):
        return "a noisy link"


def test_a_new_encoder_is_evaluated_reported_and_plotted():
    result = dht.evaluate(NoisyLink(), 0.05, 0.06, "randomized")
    assert result.bits == 12 and result.beta == pytest.approx(0.015451, rel=1e-4)
    assert "12 bits: a noisy link" in repr(result)
    assert dht.report(result).headings == ["", "this scheme", "12 raw bits"]
    left, right = Figure().subplots(1, 2)
    bars = dht.plots.distances(result, ax=left).containers[0]
    assert [bar.get_height() for bar in bars] == pytest.approx(binom.pmf(range(13), 12, 0.059))
    dots = dht.plots.roc({"link": NoisyLink()}, 0.05, ax=right).lines[0]
    assert dots.get_xdata() == pytest.approx(binom.sf(range(13), 12, 0.059))


def test_bits_are_what_is_sent_and_size_is_the_quantizers():
    binned = dht.Scheme(codes.golay(), codes.repetition(12))
    for encoder, bits in [(binned, 11), (codes.golay(), 12), (codes.golay().spectrum(), 12)]:
        result = dht.evaluate(encoder, 0.05, 0.06)
        assert (result.bits, result.size) == (bits, (23, 12))
    assert result.scheme is None and dht.evaluate(binned, 0.05, 0.06).scheme == binned
    assert dht.evaluate(codes.golay(), 0.05, 0.06).scheme == dht.Scheme(codes.golay())


def test_the_errors_of_a_scheme_at_one_threshold():
    scheme = dht.Scheme(codes.cyclic(7, 0o13), codes.repetition(4))
    assert dht.type1_error(scheme, 2, Fraction(1, 20)) == pytest.approx(0.0241645, rel=4e-6)
    assert dht.type2_error(scheme, 2, 0.3, log2=True) == pytest.approx(np.log2(0.626558), rel=4e-6)
    assert dht.type2_error(dht.Scheme(codes.hamming(3)), 2, Fraction(1, 2)) == Fraction(29, 128)


def test_a_result_cannot_be_built_or_changed_by_hand():
    result = dht.evaluate(codes.reed_muller(1, 3), 0.05, 0.06, "likelihood")
    for make in (lambda: replace(result, threshold=1), lambda: dht.Result(**vars(result))):
        with pytest.raises(TypeError, match="by hand.*call evaluate"):
            make()
    assert pickle.loads(pickle.dumps(result)) == copy.copy(result) == result
