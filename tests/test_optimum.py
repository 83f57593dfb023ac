from fractions import Fraction
from itertools import product
from math import comb

import pulp
import pytest

import dhtlib as dht
from dhtlib import optimum

TABLE_I = {
    (7, 4): (1, 7),
    (8, 4): (1, 8, 7),
    (15, 11): (1, 15),
    (23, 12): (1, 23, 253, 1771),
    (24, 12): (1, 24, 276, 2024, 1771),
    (31, 26): (1, 31),
}


@pytest.mark.parametrize("solver", ["exact", "pulp"])
@pytest.mark.parametrize(("size", "counts"), [*TABLE_I.items(), ((5, 5), (1,))])
def test_table_one(size, counts, solver):
    result = dht.optimize(*size, 0.05, 0.06, solver=solver)
    assert result.spectrum.counts == counts
    assert [step.threshold for step in result.iterations] == list(range(result.threshold + 1))
    assert [step.alpha <= 0.06 for step in result.iterations] == [False] * result.threshold + [True]


@pytest.mark.parametrize("p0", [Fraction(0), Fraction(1, 20), Fraction(9, 20)])
@pytest.mark.parametrize("t", range(7))
def test_no_feasible_point_is_better(t, p0):
    weights = [dht.printed.type1_weight(6, i, t, p0) for i in range(5)]
    points = (c for c in product(*(range(comb(6, i) + 1) for i in range(1, 5))) if sum(c) == 15)
    least = min(sum(w * n for w, n in zip(weights, (1, *c), strict=True)) for c in points)
    assert dht.type1_error(dht.solve_ilp(6, 2, t, p0), t, p0) == least / 16


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        ([1, 8, 8, 0, 0], "off by 1"),
        ([1, 9, 6, 0, 0], "out of range"),
        ([1, 7, 8, 0, 0], "not optimal"),
    ],
)
def test_a_wrong_answer_is_an_error(monkeypatch, answer, why):
    monkeypatch.setattr(optimum, "_ask_pulp", lambda *_: answer)
    with pytest.raises(RuntimeError, match=f"{why}.*solver='exact'"):
        dht.optimize(8, 4, 0.05, 0.06, solver="pulp")


@pytest.mark.parametrize(("room", "status"), [(1, "infeasible"), (None, "not set")])
def test_the_solvers_own_verdicts(monkeypatch, room, status):
    if room:
        monkeypatch.setattr(optimum, "binomials", lambda n: [room] * (n + 1))
    else:
        monkeypatch.setattr(pulp.HiGHS, "callSolver", lambda *_, **__: None)
    with pytest.raises(RuntimeError, match=f"ILP, with the status '{status}'; use solver="):
        dht.solve_ilp(8, 4, 3, 0.05, "pulp")


@pytest.mark.parametrize("p0", [0.01, 0.02, 0.05, 0.1, 0.2, 0.3])
@pytest.mark.parametrize("size", [*TABLE_I, (16, 5), (31, 11)])
def test_pulp_finishes_at_the_papers_sizes(size, p0):
    by_pulp, exact = (dht.optimize(*size, p0, 0.06, solver) for solver in ("pulp", "exact"))
    assert vars(by_pulp) | {"iterations": ()} == vars(exact) | {"iterations": ()}
    assert by_pulp.iterations[-1] == exact.iterations[-1]


def test_the_loop_runs_on_the_solvers_own_answers(monkeypatch):
    answers = iter([[1, 0, 0, 0, 15], [1, 0, 15, 0, 0], [1, 7, 8, 0, 0], [1, 8, 7, 0, 0]])
    monkeypatch.setattr(optimum, "_ask_pulp", lambda *_: next(answers))
    result = dht.optimize(8, 4, 0.05, 0.06, "pulp")
    assert [step.spectrum.counts[1] for step in result.iterations] == [0, 0, 7, 8]
    assert result.iterations[2].alpha == dht.type1_error(dht.Spectrum(8, [1, 7, 8]), 2, 0.05)
    assert result.threshold == 3 and next(answers, None) is None


def test_a_poor_answer_that_misses_the_end_is_an_error(monkeypatch):
    answers = iter([[1, 0, 0, 0, 15]] * 4 + [[1, 8, 7, 0, 0]])
    monkeypatch.setattr(optimum, "_ask_pulp", lambda *_: next(answers))
    with pytest.raises(RuntimeError, match="threshold 3 is not optimal"):
        dht.optimize(8, 4, 0.05, 0.06, "pulp")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("size", "t"), [((31, 11), 9), ((40, 12), 12), ((48, 16), 13), ((63, 30), 14), ((80, 30), 19)]
)
def test_hard_sizes_that_pulp_solves(size, t):
    by_pulp, exact = (dht.optimize(*size, 0.05, 0.06, solver) for solver in ("pulp", "exact"))
    assert (by_pulp.spectrum, by_pulp.threshold) == (exact.spectrum, t) and exact.threshold == t


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [(58, 4), (60, 6), (127, 64), (256, 8)])
def test_sizes_whose_counts_no_float_holds(size):
    """At the first two sizes, HiGHS's search for whole counts never ends."""
    with pytest.raises(RuntimeError, match="use solver='exact'"):
        dht.optimize(*size, 0.05, 0.06, "pulp")


@pytest.mark.parametrize("n", [7, 1001])
def test_a_tie_with_the_level_is_allowed(n):
    """With nothing sent, the distance is Binomial(n, 1/2), so alpha is 1/2 at (n - 1) / 2."""
    assert dht.optimize(n, 0, 0.05, 0.5).threshold == n // 2
    assert dht.optimize(n, 0, 0.05, 0.5 - 1e-12).threshold == n // 2 + 1


@pytest.mark.parametrize("solver", ["exact", "pulp"])
def test_above_a_half_sphere_filling_stays_the_optimum(solver):
    result = dht.optimize(16, 5, 0.05, 0.06, solver, p1=0.7)
    assert (result.spectrum, result.threshold) == (dht.Spectrum.sphere_filling(16, 5), 6)
    assert result.beta == pytest.approx(float(dht.type2_error(result.spectrum, 6, Fraction(7, 10))))


def test_each_round_has_the_errors_of_its_own_spectrum():
    """The solver may come back to an earlier answer."""
    spectra = dht.Spectrum(7, [1, 7]), dht.Spectrum(7, [1, 3, 3, 1])
    rounds = optimum._algorithm_1(lambda t: spectra[t % 2], 0.05, 0.5, 0.001)
    expected = [dht.type1_error(spectra[t % 2], t, 0.05) for t in range(len(rounds))]
    assert len(rounds) > 2 and [each.alpha for each in rounds] == pytest.approx(expected)


@pytest.mark.parametrize(("n", "k"), [(6, 3), (16, 5), (23, 12)])
@pytest.mark.parametrize("p0", [0.001, 0.01, 0.05])
def test_pulp_at_thresholds_where_every_cost_is_tiny(n, k, p0):
    for t in range(n + 1):
        assert dht.solve_ilp(n, k, t, p0, "pulp") == dht.Spectrum.sphere_filling(n, k)
