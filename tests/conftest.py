import os

import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

matplotlib.use("agg")  # on a desktop, the default would open windows

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    """Where a notebook can run with no files and no screen."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", lambda: plt.gcf().canvas.draw() or plt.close())
    plt.switch_backend("agg")
    return tmp_path


@pytest.fixture
def first_run(tmp_path_factory):
    """The environment of a machine whose fonts matplotlib has yet to list, slowly."""
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "fc-list").write_text("#!/bin/sh\nsleep 6\n")  # matplotlib speaks up after 5 s
    (folder / "fc-list").chmod(0o755)
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {"PATH": path, "MPLCONFIGDIR": str(folder)}
