"""Plant small faults in the package with cosmic-ray, and list those that no test notices.

Each fault is planted in a copy of the project. Type annotations are left alone: they never run.
"""

import argparse
import ast
import difflib
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).parents[1]
PAPER = [
    *("asymptotics", "bounds", "codes", "curves", "exact_sums", "hollow", "laws", "linear_code"),
    *("optimum", "probabilities", "encoders", "spectrum", "symbolic", "threshold"),
]
# Each group's modules, and the tests that should notice.
GROUPS = {
    "paper": (
        [f"dhtlib/{name}.py" for name in PAPER],
        [f"tests/test_{name}.py" for name in [*PAPER, "arguments"]] + ["tests/rules/test_*.py"],
    ),
    "rules": (
        ["dhtlib/rules/*.py", "dhtlib/schemes/*.py"],
        ["tests/rules/test_*.py", "tests/schemes/test_*.py", "tests/test_encoders.py"],
    ),
    "keyed": (["dhtlib/keyed/*.py"], ["tests/keyed/test_*.py", "tests/files/test_designs.py"]),
    "records": (["dhtlib/files/records/*.py"], ["tests/files/records/test_*.py"]),
}
# A mutant hangs, and so is dead, after this many times the tests' usual time. Less could blame
# a busy machine.
PATIENCE = 4
LEAST_SHARE = 0.9  # of the mutants must die


class Mutant(NamedTuple):
    path: Path
    operator: str
    occurrence: int


def annotations_in(source: str) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    for node in ast.walk(ast.parse(source)):
        for part in filter(None, (getattr(node, name, None) for name in ("annotation", "returns"))):
            yield (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)


def mutants_of(path: Path) -> Iterator[Mutant]:
    source = path.read_text("utf-8")
    nodes, annotations = list(ast_nodes(get_ast(source))), list(annotations_in(source))
    for name in sorted(plugins.operator_names()):
        if not plugins.get_operator(name).arguments():
            operator = plugins.get_operator(name)()
            places = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, place in enumerate(places):
                if not any(start <= place < end for start, end in annotations):
                    yield Mutant(path, name, occurrence)


def copy_of(project: Path, folder: str) -> Path:
    left_out = shutil.ignore_patterns(".*", "_build")
    return shutil.copytree(project, Path(folder) / "copy", ignore=left_out)


def matching(patterns: list[str], project: Path) -> list[Path]:
    found = (path for pattern in patterns for path in sorted(project.glob(pattern)))
    return [path.relative_to(project) for path in found]


def run_tests(tests: list[Path], project: Path, seconds: float | None = None) -> str:
    """Return "survived", "failed" or "hung"."""
    command = [sys.executable, "-m", "pytest", "--exitfirst", "--tb=no", *tests]
    try:
        done = subprocess.run(command, cwd=project, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return "hung"
    return "failed" if done.returncode else "survived"


def fate(mutant: Mutant, tests: list[Path], project: Path, seconds: float) -> str:
    """Try a mutant, with its module's own tests first. Print it unless a test failed."""
    module, source = mutant.path.relative_to(project), mutant.path.read_text("utf-8")
    changed = mutate_code(source, plugins.get_operator(mutant.operator)(), mutant.occurrence)
    own_first = sorted(tests, key=lambda test: test.name != f"test_{module.name}")
    with tempfile.TemporaryDirectory() as folder:
        copy = copy_of(project, folder)
        (copy / module).write_text(changed, "utf-8")
        outcome = run_tests([module, *own_first], copy, seconds)
    if outcome != "failed":
        lines = difflib.unified_diff(source.splitlines(), changed.splitlines(), n=0, lineterm="")
        print("\n".join([f"{module}: {outcome}", *list(lines)[2:]]), flush=True)
    return outcome


def count_dead(group: str, project: Path, count: int, seed: int, workers: int) -> int:
    modules, tests = (matching(patterns, project) for patterns in GROUPS[group])
    start = time.monotonic()
    if run_tests([*modules, *tests], project) != "survived":  # this also fills numba's cache
        sys.exit(f"the tests of {group} fail with no mutant at all; mend them first")
    seconds = PATIENCE * (time.monotonic() - start)
    mutants = [mutant for module in modules for mutant in mutants_of(project / module)]
    sample = random.Random(seed).sample(mutants, count)
    with ThreadPoolExecutor(workers) as pool:
        fates = list(pool.map(lambda mutant: fate(mutant, tests, project, seconds), sample))
    dead = count - fates.count("survived")
    print(f"{group}: {dead} of {count} died, in a sample from {len(mutants)}", flush=True)
    return dead


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", nargs="+", choices=GROUPS, default=list(GROUPS))
    parser.add_argument("--count", type=int, default=70, help="mutants in each group")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=2, help="mutants tried at a time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        project = copy_of(ROOT, folder)  # so that you may go on editing
        dead = sum(
            count_dead(group, project, options.count, options.seed, options.workers)
            for group in options.groups
        )
    sys.exit(dead < LEAST_SHARE * options.count * len(options.groups))
