"""A few cells of each stored table that needs no outside data, worked out again."""

import csv
from importlib.resources import files

import advice_map
import folding_map
import long_designs
import long_scheme_map
import pytest
import quantize_then_bin_map
import sensor_times

import dhtlib as dht


def stored(name, **key):
    rows = csv.DictReader(files("dhtlib").joinpath(name).read_text().splitlines())
    (row,) = (row for row in rows if all(row[k] == str(value) for k, value in key.items()))
    return row


def as_text(row):
    return {name: str(value) for name, value in row.items()}


@pytest.mark.parametrize(("within", "beyond"), [(3, 9), (100, 300)])
@pytest.mark.slow
def test_near_strangers(within, beyond):
    expected = stored("advice/near_strangers.csv", within=within, beyond=beyond)
    assert as_text(folding_map.row(within, beyond)) == expected


@pytest.mark.parametrize(("k", "p0"), [(12, 0.01), (32, 0.1), (48, 0.001)])
@pytest.mark.slow
def test_winners(k, p0):
    assert as_text(advice_map.row(k, p0)) == stored("advice/winners.csv", k=k, p0=p0)


@pytest.mark.parametrize(("k", "design"), [(256, "sum"), (128, "memory 6"), (32, "best")])
@pytest.mark.slow
def test_long_designs(k, design):
    assert as_text(long_designs.row(k, design)) == stored("long_designs.csv", k=k, design=design)


@pytest.mark.slow
def test_long_schemes():
    expected = stored("advice/long_schemes.csv", bits=32, p0=0.05, p1=0.3)
    assert as_text(long_scheme_map.row(32, 0.05, 0.3)) == expected


@pytest.mark.slow
def test_quantizing_and_binning():
    expected = stored("advice/quantize_then_bin.csv", bits=256, p1=0.48)
    assert quantize_then_bin_map.binned(256, 0.05, 0.48).items() <= expected.items()


@pytest.mark.parametrize("memory", [4, 8])
def test_the_designs_of_sensor_times(memory):
    expected = stored("advice/sensor_times.csv", k=128, memory=memory)
    assert sensor_times.row(128, memory)["log2_beta"] == expected["log2_beta"]


@pytest.mark.filterwarnings("error::dhtlib.display.remarks.Doubt")
@pytest.mark.parametrize(
    ("k", "p0", "p1"), [(1024, 0.05, 0.3), (1024, 0.01, 0.1), (256, 0.05, 0.42)]
)
@pytest.mark.slow
def test_no_stored_beta_of_a_code_rests_on_a_few_samples(k, p0, p1):
    model = {"p0": p0, "epsilon": 0.06, "p1": p1, "samples": long_scheme_map.CODE_SAMPLES}
    result = dht.evaluate(dht.best_code(k, 4 * k, **model), rule="randomized", **model)
    expected = stored("advice/long_schemes.csv", bits=k, p0=p0, p1=p1)
    assert f"{result.log2_beta:.2f}" == expected["code"]
