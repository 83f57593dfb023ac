"""What is said when the solver gives up, and its threads."""

import subprocess
import sys

import numpy as np
import pulp
import pytest

from dhtlib.engines import highs


def knapsacks():
    rng, program = np.random.default_rng(0), pulp.LpProblem("knapsacks", pulp.LpMaximize)
    chosen = [program.add_variable(f"x{i}", 0, 1, pulp.LpInteger) for i in range(60)]
    program += pulp.lpDot(rng.random(60).tolist(), chosen)
    for _ in range(10):
        program += pulp.lpDot(rng.random(60).tolist(), chosen) <= 10
    return program


def test_a_time_out_is_called_one(monkeypatch):
    monkeypatch.setattr(highs, "_PATIENCE", 1e-9)
    with pytest.raises(RuntimeError, match="ran out of time on the knapsacks"):
        highs.solve(knapsacks(), "the knapsacks")


def test_a_status_that_pulp_does_not_know():
    with pytest.raises(RuntimeError, match="the status 'solution limit reached'"):
        highs.solve(knapsacks(), "the knapsacks", mip_max_improving_sols=1)


SWEEP = """
import multiprocessing, pulp, dhtlib as dht
program = pulp.LpProblem("own")
program += program.add_variable("x", 1, 3, pulp.LpInteger)
{first}
job = (16, 5, 3, 0.05, "pulp")
in_parent = dht.solve_ilp(*job)
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.starmap_async(dht.solve_ilp, [job] * 2).get(60) == [in_parent] * 2
assert dht.solve_ilp(*job) == in_parent
"""


@pytest.mark.parametrize("first", ["", "program.solve(pulp.HiGHS(msg=False, threads=4))"])
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot fork")
@pytest.mark.slow
def test_a_forked_child_can_solve(first):
    job = subprocess.run([sys.executable, "-c", SWEEP.format(first=first)], capture_output=True)
    assert job.returncode == 0, job.stderr
