"""The two promises: what they take, and what they set aside and sample."""

from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import dhtlib as dht
from dhtlib.keyed import promises

WITHIN = promises.checked(100, 0.06, 7, None)
PAIRS = promises.checked(100, 0.06, None, np.arange(200) % 9)


def test_what_a_promise_rests_on():
    assert not WITHIN.rests_on_pairs and PAIRS.rests_on_pairs
    assert [WITHIN.evidence(None), WITHIN.evidence(450), PAIRS.evidence(450)] == [None, 450, 200]
    assert [PAIRS.words_to_sample(n) for n in (200, 201, 450)] == [200, 400, 600]


@pytest.mark.parametrize(
    ("length", "within", "related", "why"),
    [
        (0, 0, None, "length.*from 1 to"),
        (9, -1, None, "within.*from 0 to 9"),
        (9, None, [1] * 199, "199 pairs are too few.*at least 200"),
        (9, None, 1, r"shape \(\)"),
    ],
)
def test_refusals(length, within, related, why):
    with pytest.raises(ValueError, match=why):
        promises.checked(length, 0.06, within, related)


@pytest.mark.parametrize("promise", [WITHIN, PAIRS])
def test_a_promise_cannot_change_after_its_check(promise):
    with pytest.raises(FrozenInstanceError):
        promise.epsilon = 2


def test_the_seed_is_zero_unless_given():
    def weights(**seed):
        code = dht.codes.golay()
        return dht.keyed_design(code, 40, 0.06, within=1, samples=300, **seed).error_weights

    assert weights() == weights(seed=0) != weights(seed=1)
