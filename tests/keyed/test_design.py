"""What a design claims, and how it treats its arguments."""

import math
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

import dhtlib as dht
from dhtlib import codes

RAW = dht.keyed_design(codes.uncoded(300), 1001, 0.06, within=5)


@pytest.mark.parametrize("threshold", range(3, 9))
@pytest.mark.parametrize("boundary", [0.5, 1.0])
def test_raw_bits_claim_no_misses_just_when_there_are_none(threshold, boundary):
    design = replace(RAW, threshold=threshold, boundary=boundary)
    assert design.claim_promised().is_zero == (design.acceptance(5) > 1 - 1e-9)


@pytest.mark.parametrize(
    ("options", "number", "confidence"),
    [
        ({"within": 5}, 5, None),
        ({"within": 5, "samples": 300}, 5, 0.99),
        ({"related": [5] * 200}, 200, 0.99),
    ],
)
def test_a_promise_from_any_sample_has_a_confidence(options, number, confidence):
    design = dht.keyed_design(codes.golay(), 101, 0.06, **options)
    promise, strangers = design.claims()
    assert (promise.number, promise.confidence) == (number, confidence)
    assert promise.log2_chance == math.log2(0.06) and strangers.number == 50
    assert bool(promise.quantizer) == ("samples" in options)


def test_the_claim_on_measured_pairs_is_their_mean():
    claim = RAW.claim_measured(np.array([5, 9, 9]))
    assert 2**claim.log2_chance == pytest.approx(RAW.acceptance([5, 9, 9]).mean())


def test_the_coin_is_tossed_only_at_the_threshold():
    design, keys = replace(RAW, threshold=2, boundary=0.25), np.arange(2000)[:, None]
    others = np.arange(300) < np.arange(4)[:, None]
    shares = design.compare([0] * 300, others, keys).mean(axis=0)
    assert shares[[0, 1, 3]].tolist() == [1, 1, 0] and shares[2] == pytest.approx(0.25, abs=0.04)


def test_batches_of_two_sensors_that_do_not_match():
    with pytest.raises(ValueError, match="u has 2, v has 3"):
        RAW.compare(np.zeros((2, 300)), np.zeros((3, 300)), 1)


def test_the_greatest_key_and_the_most_buckets():
    design = dht.keyed_design(codes.uncoded(8), 9, 0.06, within=1, buckets=2**26)
    assert design.send([0] * 9, 2**64 - 1).shape == (8,)
    assert dht.keyed.words.MAX_BUCKETS == 4 * dht.arguments.MAX_RECORD


def test_the_named_strangers_are_no_part_of_a_design():
    assert replace(RAW, beyond=99) == RAW
    with pytest.raises(FrozenInstanceError):
        RAW.threshold = 9


def test_one_key_for_several_records_is_refused():
    design = dht.best_design(24, 64, 0.06, within=4, two_sensors=True)
    rng = np.random.default_rng(0)
    x = rng.integers(2, size=(4000, 64), dtype=np.uint8)
    y = x ^ rng.permuted(np.tile(np.arange(64) < 4, (4000, 1)), axis=1)
    each, repeated = 7 + np.arange(4000), np.full(4000, 7)
    u, v = design.send(x, repeated), design.send(y, repeated)
    for use in (
        lambda key: design.send(x, key),
        lambda key: design.decide(u, y, key),
        lambda key: design.compare(u, v, key),
    ):
        for key in (7, [7]):
            with pytest.raises(ValueError, match=r"np.arange\(4000\).*np.full\(4000, key\)"):
                use(key)
        assert len(use(repeated)) == 4000
    assert np.mean(~design.decide(design.send(x, each), y, each)) < 0.075
    assert design.decide(design.send(x[0], 7), x, 7)[0] and design.compare(u[0], u, 7)[0]
