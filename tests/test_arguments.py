import math
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import dhtlib as dht

S = dht.Spectrum(7, [1, 7])
USES_P0 = [
    lambda p0: dht.type1_error(S, 2, p0),
    lambda p0: dht.type1_bounds(S, 2, p0),
    lambda p0: dht.type1_weights(7, p0),
    lambda p0: dht.roc(S, p0),
    lambda p0: dht.evaluate(S, p0, 0.06),
    lambda p0: dht.optimize(7, 4, p0, 0.06),
    lambda p0: dht.exponents(0.25, p0, 0.5),
    lambda p0: dht.printed.exponents(0.25, p0),
    lambda p0: dht.search(7, 4, p0, 0.06),
    lambda p0: dht.best_code(4, 7, p0, 0.06),
]


@pytest.mark.parametrize("call", USES_P0)
@pytest.mark.parametrize("p0", [-0.1, 0.5, math.nan, math.inf])
def test_p0_is_named(call, p0):
    with pytest.raises(ValueError, match=rf"p0 must lie in \[0, 1/2\), not {p0}"):
        call(p0)


@pytest.mark.parametrize("epsilon", [0, 1, -1, math.nan])
def test_epsilon_is_named(epsilon):
    with pytest.raises(ValueError, match=f"epsilon .* not {epsilon}"):
        dht.optimize(7, 4, 0.05, epsilon)


@pytest.mark.parametrize("threshold", [2.5, -1, 8, math.nan, math.inf])
def test_threshold_is_whole_and_in_range(threshold):
    with pytest.raises(ValueError, match=f"threshold .* 0 to 7, not {threshold}"):
        dht.type2_error(S, threshold)


@pytest.mark.parametrize(
    ("n", "k", "why"), [(4, 7, "exceed n"), (0, 0, "length"), (14_001, 1, "14000")]
)
def test_sizes(n, k, why):
    with pytest.raises(ValueError, match=why):
        dht.optimize(n, k, 0.05, 0.06)


@pytest.mark.parametrize("value", ["0.05", None, True, [0.05]])
def test_other_types(value):
    with pytest.raises(TypeError, match="p0 must be a number"):
        dht.roc(S, value)


CALLS = {
    dht.printed.type1_weight: (70, 1, 2, 0.25),
    dht.printed.type2_weight: (70, 1, 2, 0.25),
    dht.printed.exponents: (0.25, 0.125),
    dht.type1_weights: (70, 0.25),
    dht.type2_bounds: (70, 9),
    dht.type2_floor: (70, 0.25, 0.125),
    dht.exponents: (0.25, 0.125, 0.5),
    dht.han: (0.125, 0.25, 0.5),
    dht.solve_ilp: (70, 3, 9, 0.25),
    dht.optimize: (70, 3, 0.25, 0.125),
    dht.best_code: (4, 9, 0.25, 0.125),
    dht.estimate: (3, 70),
    dht.Spectrum.sphere_filling: (70, 3),
    dht.codes.bch: (63, 7),
    dht.codes.cyclic: (70, 0o13),
    dht.codes.reed_muller: (1, 7),
    partial(dht.printed.type1_bounds, S): (2, 0.25),
    partial(dht.type1_bounds, S): (2, 0.25),
    partial(dht.type1_error, S): (2, 0.25),
    partial(dht.type2_error, S): (2, 0.25),
    partial(dht.evaluate, S): (0.25, 0.125),
}


@pytest.mark.parametrize(("call", "values"), CALLS.items())
@pytest.mark.parametrize(("whole", "real"), [(np.int8, np.float32), (float, np.float64)])
def test_the_checked_value_is_the_one_used(call, values, whole, real):
    converted = [whole(value) if isinstance(value, int) else real(value) for value in values]
    assert repr(call(*converted)) == repr(call(*values))


def test_a_column_of_arrays():
    column = np.empty(2, object)  # as pandas gives it
    column[:] = [np.array([1, 1, 0]), np.array([0, 0, 1])]
    assert dht.codes.repetition(3).quantize(column).tolist() == [[1], [0]]


def test_a_code_of_komm_is_told_how_to_convert():
    theirs = SimpleNamespace(generator_matrix=[[1, 1, 1]])
    for use in (dht.LinearCode.from_generator, dht.Scheme, lambda c: dht.evaluate(c, 0.05, 0.06)):
        with pytest.raises(TypeError, match=r"\.generator_matrix"):
            use(theirs)


@pytest.mark.parametrize("seed", [-1, 0.5, "7"])
def test_the_nodes_check_their_seed(seed):
    result = dht.evaluate(dht.codes.repetition(3), 0.05, 0.06)
    with pytest.raises((TypeError, ValueError), match="seed must be"):
        dht.decide(result, [0], [0, 0, 0], seed=seed)
    with pytest.raises((TypeError, ValueError), match="seed must be"):
        dht.simulate(result, 10, seed=seed)


def test_a_client_of_dask_is_no_executor():
    client = SimpleNamespace(submit=print, get_executor=print)
    with pytest.raises(TypeError, match=r"client.get_executor\(\)"):
        dht.evaluate(dht.codes.golay(), 0.05, 0.06, executor=client)
