"""A scheme holds no state that changes: threads share it, and it leaves nothing behind."""

import gc
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest

import dhtlib as dht
from dhtlib import codes
from dhtlib.display.remarks import Note
from dhtlib.engines import batches

TABLE_BYTES = 8 * 2**18


def wide():
    return dht.Scheme(codes.uncoded(40), codes.random(40, 22, seed=0))


def design(scheme, p1=0.3, **options):
    return dht.evaluate(scheme, 0.05, 0.06, "likelihood", p1=p1, **options)


@pytest.mark.parametrize("samples", [None, 5000])
@pytest.mark.slow
def test_threads_share_a_scheme(samples):
    scheme, p1s = wide(), [0.2, 0.25, 0.3, 0.35] * 4

    def judged(p1):
        return design(scheme, p1, samples=samples)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(judged, p1s)) == list(map(judged, p1s))


@pytest.mark.parametrize("samples", [None, 1000])
def test_no_table_is_pickled_or_outlives_its_scheme(samples):
    dht.simulate(design(wide(), samples=samples), 10)  # which loads and compiles all that is needed
    tracemalloc.start()
    try:
        result = design(wide(), 0.2, samples=samples)
        dht.simulate(result, 10)
        assert tracemalloc.get_traced_memory()[0] > TABLE_BYTES
        saved = pickle.dumps(result)
        assert len(saved) < 20_000 and pickle.loads(saved) == result
        del result
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < TABLE_BYTES / 4
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("rule", ["randomized", "likelihood"])
def test_an_executor_is_checked_and_not_dropped_in_silence(rule):
    model = wide(), 0.05, 0.06, rule
    for samples in (None, 1000):
        with pytest.raises(TypeError, match="executor must be .* not 5"):
            dht.evaluate(*model, p1=0.1, samples=samples, executor=5)
    with ThreadPoolExecutor(1) as pool, pytest.warns(Note, match="executor= is not used") as said:
        result = dht.evaluate(*model, p1=0.1, samples=1000, executor=pool)
    assert said[0].filename == __file__ and result == dht.evaluate(*model, p1=0.1, samples=1000)


def test_the_threads_tables_have_a_cap_on_their_total(monkeypatch):
    def on_threads(work, tasks, count):
        counts.add(count)
        return (work(*task) for task in tasks)

    counts, scheme = set(), dht.Scheme(codes.uncoded(60), codes.banded(60, 30, 5))
    table_bytes = 64 * 2**scheme._tables.sliding.width
    monkeypatch.setattr(batches, "_THREADS_BYTES", int(3.5 * table_bytes))
    monkeypatch.setattr(batches, "threads", lambda: 64)
    monkeypatch.setattr(batches, "_on_threads", on_threads)
    for rule in ("randomized", "likelihood"):
        dht.simulate(dht.evaluate(scheme, 0.05, 0.06, rule, p1=0.1, samples=500), 10)
    assert counts == {3}
