"""Running a notebook's cells in this process, as a script would, with other parameters."""

import warnings

import matplotlib.pyplot as plt
import nbformat
import pytest
from chapters import PATHS, chapter, settings


def of_chapters(*paths):
    """Name a test after each chapter, so that `make check` finds it."""
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


every_notebook = of_chapters(*PATHS)


def only(*numbers):
    return of_chapters(*map(chapter, numbers))


def every_setting(key):
    """Run a test on each entry of one list in the chapters' settings."""
    cases = [
        pytest.param(path, entry, id=f"{path.stem}-{at}")
        for path in PATHS
        for at, entry in enumerate(settings(path)[key])
    ]
    return pytest.mark.parametrize(("path", "entry"), cases)


def is_parameters(cell):
    return "parameters" in cell.metadata.get("tags", [])


def is_fixed(cell):
    """Such a cell is slow, and uses no parameter but the seed. A rerun would repeat nbval."""
    return "fixed-example" in cell.metadata.get("tags", [])


def run_with(path, setting, is_done=lambda names: False):
    """Run a notebook, with the Python of `setting` after its cell of parameters."""
    names = {}
    with plt.rc_context(), warnings.catch_warnings(action="error"):
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code" and not is_fixed(cell):
                exec(cell.source, names)
            if is_parameters(cell):
                exec(setting, names)
            if is_done(names):
                break
    return names
