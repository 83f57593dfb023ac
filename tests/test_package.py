"""The package as a whole: what it loads, which way it imports, and that it installs."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAPER = """engines arguments display spectrum linear_code codes exact_sums laws encoders methods
threshold result probabilities curves hollow optimum asymptotics bounds printed symbolic""".split()  # noqa: SIM905
BEYOND = [
    "schemes",
    "rules",
    "nodes",
    "advice",
    "keyed",
    "atlas",
    "files",
    "plots",
    "cli",
    "__main__",
]
LAYERS = PAPER + BEYOND
DOORS = {"__init__", "__main__", "atlas", "plots"}


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def test_a_first_answer_loads_nothing_heavy():
    script = "import sys, dhtlib as d; d.codes.bch(31, 11).spectrum(); print(*sys.modules)"
    loaded = set(python("-c", script).split())
    assert "numpy" in loaded and not loaded & {"matplotlib", "sympy", "pulp", "numba", "scipy"}


def imports(path):
    """Yield how many folders up each import reaches, and the first name that it takes there."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for name in [getattr(node, "module", None) or alias.name for alias in node.names]:
                yield getattr(node, "level", 0), name.split(".")[0]


def test_imports_run_one_way():
    for path in set(ROOT.glob("dhtlib/**/*.py")) - {ROOT / "dhtlib/__init__.py"}:
        parts = path.relative_to(ROOT / "dhtlib").with_suffix("").parts
        used = {name for level, name in imports(path) if level == len(parts)}
        assert used <= {*LAYERS[: LAYERS.index(parts[0])], "__version__"}, path
        heavy = {name for _, name in imports(path)} & {"numba", "llvmlite", "threading"}
        assert parts[0] == "engines" or not heavy, path


def test_the_papers_modules_stand_alone():
    top = {path.stem for path in ROOT.glob("dhtlib/*.py")} - DOORS
    assert top == set(PAPER) - {"engines", "display"}
    for name in top:
        for level, used in imports(ROOT / f"dhtlib/{name}.py"):
            assert used in PAPER if level else used != "dhtlib", (name, used)


@pytest.mark.slow
def test_the_wheel_holds_the_data(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "dhtlib", source / "dhtlib")
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    python("-m", "build", "--no-isolation", source)
    shutil.unpack_archive(next(source.glob("dist/*.whl")), site, "zip")
    script = (
        "import dhtlib as d, matplotlib.style as s; s.use('dhtlib.book');"
        "print(d.__file__, d.best_code(12, 24, 0.05, 0.06, samples=200))"
    )
    assert (
        python("-c", script, cwd=site) == f"{site / 'dhtlib/__init__.py'} <[23,12] linear code>\n"
    )


@pytest.mark.slow
def test_the_readme_example():
    assert python("-m", "doctest", "-v", ROOT / "README.md").count("\nok\n") >= 4


@pytest.mark.parametrize("chapter", ["04-lemma-1", "05-optimum", "07-exponents"])
@pytest.mark.slow
def test_a_walk_through_loads_no_files_keyed_test_or_commands(chapter):
    cells = json.loads((ROOT / f"notebooks/{chapter}.ipynb").read_text("utf-8"))["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    script = f"display = print\n{code}\nimport sys; print(*sys.modules)"
    loaded = python("-", input=script, env=os.environ | {"MPLBACKEND": "agg"}).splitlines()[-1]
    assert "dhtlib.spectrum" in loaded and not re.search(r"dhtlib\.(files|keyed|cli)", loaded)


def test_the_import_alone_loads_nothing_more():
    assert "dhtlib." not in python("-c", "import sys, dhtlib; print(*sys.modules)")
