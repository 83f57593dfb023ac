"""The control's sample, and when it raises the alarm."""

import math
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

import dhtlib as dht
from dhtlib.keyed.control import Control

RNG = np.random.default_rng(0)
GOOD = RNG.integers(2, size=(300, 64), dtype=np.uint8)
DESIGN = dht.keyed_design(dht.codes.uncoded(24), 64, 0.06, within=5)


def test_a_design_that_accepts_many_of_any_strangers_is_not_blamed_on_the_file():
    control, weak = Control(64), dht.keyed_design(dht.codes.uncoded(4), 64, 0.06, within=5)
    control.add(GOOD)
    assert weak.acceptance(control.distances()).mean() > 0.2 and control.alarm(weak) is None


@pytest.mark.parametrize(("alike", "is_high"), [(22, False), (23, True)])
def test_the_level_is_five_percent(alike, is_high):
    control = Control(64)  # 22 of 100 records make 4.7% of the pairs, and 23 make 5.1%
    control.add(np.vstack([GOOD[[0] * alike], GOOD[alike:100]]))
    assert (control.alarm(DESIGN) is not None) == is_high


@pytest.mark.parametrize("length", [1, 8, 57, 61, 64])
def test_the_distances_are_exact(length):
    control = Control(length)
    control.add(GOOD[:7, :length])
    control.add(GOOD[7:20, :length])
    expected = [np.sum(a != b) for a, b in combinations(GOOD[:20, :length], 2)]
    assert sorted(control.distances()) == sorted(expected)
    assert (control.first == GOOD[0, :length]).all()


@pytest.mark.parametrize("blank", [range(50), range(50, 100)])
def test_the_sample_is_from_all_of_the_file(blank):
    control = Control(64)
    for batch in range(100):
        control.add(RNG.integers(2, size=(1000, 64), dtype=np.uint8) * (batch not in blank))
    assert len(control) == 256 and 0.15 < np.mean(control.distances() == 0) < 0.35


@pytest.mark.parametrize(
    ("chance", "independent", "is_high"),
    [(0.05, 0, True), (0.049, 0, False), (0.201, 0.02, True), (0.199, 0.02, False)],
)
def test_a_high_chance_is_also_ten_times_that_at_half_of_the_bits(chance, independent, is_high):
    claim = SimpleNamespace(log2_chance=math.log2(chance))
    design = SimpleNamespace(length=63, acceptance={31: independent}.get)
    design.claim_measured = lambda _: claim
    control = Control(63)
    control.add(GOOD[:1, :63])
    assert control.alarm(design) is None  # one record makes no pair
    control.add(GOOD[1:2, :63])
    assert control.alarm(design) == (claim if is_high else None)


@pytest.mark.parametrize(("length", "kept"), [(2**16, 256), (100_000, 167), (2**24, 8)])
def test_the_sample_takes_two_megabytes_or_eight_records(length, kept):
    assert Control(length)._size == kept


def test_the_sample_does_not_depend_on_the_batches():
    records, samples = RNG.integers(2, size=(1000, 64), dtype=np.uint8), []
    for pieces in (1, 7, 1000):
        control = Control(64)
        for batch in np.array_split(records, pieces):
            control.add(batch)
        samples.append(control.distances().tolist())
    assert samples[0] == samples[1] == samples[2]
