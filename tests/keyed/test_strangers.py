"""The two ways to name strangers."""

from dataclasses import FrozenInstanceError
from types import SimpleNamespace

import numpy as np
import pytest

from dhtlib.keyed import promises, strangers
from dhtlib.keyed.strangers import Beyond, Measured


@pytest.mark.parametrize(
    ("chances", "deciding"),
    [
        ([0.3], 1),
        ([0, 0], 0),
        ([0, 0.1, 0], 1),
        ([0.1, 0.6, 0.1, 0.1], 1),
        ([0.1] * 9, 5),
        ([0.01] * 30 + [0.105, 0.11], 7),
        ([1] * 3, 2),
    ],
)
@pytest.mark.parametrize("log2_scale", [0, -5000])
def test_the_pairs_that_make_half_of_beta(chances, deciding, log2_scale):
    with np.errstate(divide="ignore"):
        logs = np.log2(chances) + log2_scale
    design = SimpleNamespace(acceptance=lambda d, log2: logs[d] if log2 else 2 ** logs[d])
    assert Measured(np.arange(len(chances))).deciding(design) == deciding


def test_strangers_lie_beyond_the_promise():
    pairs = promises.checked(500, 0.06, None, [3] * 200)
    assert strangers.checked(pairs, 1, None) == Beyond(1)
    with pytest.raises(ValueError, match="beyond.*from 1 to 500, not 0"):
        strangers.checked(pairs, 0, None)
    within = promises.checked(500, 0.06, 300, None)
    assert strangers.checked(within, 301, None).distances.tolist() == [301]
    for beyond in (5, 300):
        with pytest.raises(ValueError, match=f"beyond = {beyond} is not above within = 300"):
            strangers.checked(within, beyond, None)


@pytest.mark.parametrize("named", [Beyond(3), Measured(np.arange(3))])
def test_strangers_cannot_change_after_their_check(named):
    with pytest.raises(FrozenInstanceError):
        named.least = 0
