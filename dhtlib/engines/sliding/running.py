"""Feeding words to a table of cosets: a centre's own, and random ones."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any, Protocol

import numpy as np

from .. import batches
from ..arrays import Bits, Floats, Integers
from ..quantizing import running
from ..quantizing.quantizers import Quantizer

Flips = tuple[float, float]  # the chance of a flip under H0, and under H1


class Table(Protocol):
    """What it takes to share a table's work out among threads."""

    batch: int  # the words that make a task
    thread_bytes: int  # the memory that each thread needs


class WeightTable(Table, Protocol):
    """Tells the least weight in a word's coset."""

    def weights_of(self, words: Bits) -> Integers: ...


class CosetTable(Table, Protocol):
    """Tells the chance of a word's coset."""

    def log2_chances_of(self, words: Bits, p: float) -> Floats: ...


def log2_ratios(table: CosetTable, flips: Flips, words: Bits) -> Floats:
    """Return log2 of the likelihood ratio of each row's coset."""
    return table.log2_chances_of(words, flips[0]) - table.log2_chances_of(words, flips[1])


def on_words(measure: Callable[[Bits], Any], words: Bits, table: Table) -> Any:
    """Measure each word, with its bits on the last axis, on all threads."""
    rows = words.reshape(-1, words.shape[-1])
    found = [measure(rows[:0])]
    tasks = ((rows[start:stop],) for start, stop in batches.spans(len(rows), table.batch))
    with batches.progress("Sliding", len(rows)) as advance:
        for part in batches.run(measure, tasks, None, batches.threads_for(table.thread_bytes)):
            found.append(part)
            advance(len(part))
    return np.concatenate(found).reshape(words.shape[:-1])


def _in_tasks(
    work: Callable[[int, int], Any], samples: int, batch: int, executor: Executor | None, most: int
) -> Any:
    """Run ``work(start, stop)`` over all the samples, and join its arrays along their last axis."""
    found = []
    with batches.progress("Sampling", samples) as advance:
        for part in batches.run(work, batches.spans(samples, batch), executor, most):
            found.append(part)
            advance(batch)
    return np.concatenate(found, axis=-1)


def _ratios(table: CosetTable, n: int, flips: Flips, seed: int, start: int, stop: int) -> Floats:
    noise = np.random.default_rng([seed, 0, start]).random((stop - start, n)) < flips[0]
    return log2_ratios(table, flips, noise.view(np.uint8))


def sample_ratios(
    table: CosetTable, n: int, flips: Flips, samples: int, seed: int, executor: Executor | None
) -> Floats:
    """Draw the noise on n bits under H0, and return log2 of the ratio of its syndrome."""
    work = partial(_ratios, table, n, flips, seed)
    most = batches.threads_for(table.thread_bytes)
    return np.asarray(_in_tasks(work, samples, table.batch, executor, most))


def _distances(
    table: WeightTable,
    quantizer: Quantizer,
    n: int,
    sensors: int,
    flips: Flips,
    seed: int,
    start: int,
    stop: int,
) -> Integers:
    rows = []
    for hypothesis, p in enumerate(flips):
        rng = np.random.default_rng([seed, hypothesis, start])
        x = rng.integers(2, size=(stop - start, n), dtype=np.uint8)
        y, x_q = x ^ (rng.random(x.shape) < p), quantizer.codewords(x)
        rows.append(table.weights_of(x_q ^ (quantizer.codewords(y) if sensors == 2 else y)))
    return np.array([*rows, (x ^ x_q).sum(axis=1, dtype=np.int64)])


def sample_distances(
    table: WeightTable,
    quantizer: Quantizer,
    n: int,
    sensors: int,
    flips: Flips,
    samples: int,
    seed: int,
    executor: Executor | None,
) -> Integers:
    """Return three rows: distances under H0, those under H1, and weights of quantization errors."""
    if executor is None:
        running.warm_up(quantizer, n)
    work = partial(_distances, table, quantizer, n, sensors, flips, seed)
    most = running.most_threads(quantizer, table.thread_bytes)
    return np.asarray(_in_tasks(work, samples, table.batch, executor, most))
