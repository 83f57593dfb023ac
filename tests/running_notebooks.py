"""Running a notebook's cells in this process, with other parameters."""

import re
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

PATHS = sorted(Path(__file__).parents[1].glob("notebooks/*.ipynb"))

every_notebook = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def chapter(number):
    return next(path for path in PATHS if path.name.startswith(f"{number:0>2}-"))


def is_parameters(cell):
    return "parameters" in cell.metadata.get("tags", [])


def is_fixed(cell):
    """Such a cell is slow, and uses no parameter but the seed. A rerun would repeat nbval."""
    return "fixed-example" in cell.metadata.get("tags", [])


def python_of(cell):
    return re.sub("^%.*", "", cell.source, flags=re.M)


def run_with(path, values, is_done=lambda: False):
    """Run a notebook, with those of its parameters that are among `values` replaced."""
    names = {"display": print}
    with plt.rc_context(), warnings.catch_warnings(action="error"):
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code" and not is_fixed(cell):
                exec(python_of(cell), names)
            if is_parameters(cell):
                changed = values.keys() & names.keys()
                names |= {name: values[name] for name in changed}
            if is_done():
                break
    assert changed
    return names
