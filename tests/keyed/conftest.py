from contextlib import contextmanager

import pytest

from dhtlib.engines import batches


@pytest.fixture
def bars(monkeypatch):
    """Keep the total and the steps of each progress bar, by its name."""
    seen = {}

    @contextmanager
    def progress(name, total):
        seen[name] = total, []
        yield seen[name][1].append

    monkeypatch.setattr(batches, "progress", progress)
    return seen
