"""What nbval does not check: the notebooks' form, and that other parameters work."""

import re
import symtable
from pathlib import Path

import nbformat
import numpy as np
import pytest
from running_notebooks import chapter, every_notebook, is_fixed, is_parameters, run_with

import dhtlib as dht

OTHER = {
    "p0": 0.12,
    "epsilon": 0.01,
    "p1": 0.7,
    "n": 12,
    "k": 3,
    "rate": 0.8,
    "tau": 0.1,
    "q": 0.1,
    "rho": 0.95,
    "bits": 40,
    "rule": "likelihood",
    "samples": 50,
    "trials": 2000,
    "seed": 5,
    "max_length": 10,
    "code": dht.codes.bch(15, 7),
}


def global_names(source):
    tables, names = [symtable.symtable(source, "cell", "exec")], set()
    while tables:
        table = tables.pop()
        names |= {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global()}
        tables += table.get_children()
    return names


@every_notebook
def test_fixed_examples_use_no_parameter(path):
    cells = nbformat.read(path, as_version=4).cells
    parameters = global_names(cells[2].source) - {"dht", "seed"}
    used = set().union(*(global_names(cell.source) for cell in cells if is_fixed(cell)))
    assert parameters and not parameters & used


@every_notebook
def test_form(path):
    cells = nbformat.read(path, as_version=4).cells
    assert [at for at, cell in enumerate(cells) if is_parameters(cell)] == [2]
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert re.findall(r"```\{|:::|\{[\w:]+\}`|^\(\S+\)=", prose, re.M) == [], "book-only markup"
    maths = re.findall(r"\$\$.*?\$\$|\$.*?\$", prose, re.S)
    assert [m for m in maths if "\n>" in m] == [], "JupyterLab typesets a quote's > as maths"
    settings = [line for line in cells[2].source.splitlines() if re.match(r"[a-z][\w, ]* = ", line)]
    assert [line for line in settings if "#" not in line and '"""' not in line] == [], "no range"
    is_graded = re.match(r"(0[1-7]|1[7-9]|2[0-2])-", path.name)
    assert prose.count("> **Problem") == prose.count("<summary>Hint") == (3 if is_graded else 0)
    assert prose.count("> **Exercise") == prose.count("<summary>Solution")
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert outputs and all(output.get("name") != "stderr" for output in outputs)


@every_notebook
@pytest.mark.slow
def test_runs_with_other_parameters_in_an_empty_folder(path, empty_folder):
    run_with(path, OTHER)
    assert list(empty_folder.iterdir()) == []


codes = dht.codes
LOW = {"p0": 0, "epsilon": 1e-9, "code": codes.uncoded(1)}
HIGH = {"p0": 0.499, "epsilon": 0.999, "code": codes.repetition(31)}
SHORTEST = {"rate": 0, "tau": 0, "lengths": [1], "figure_3": [1e-9]}
# The ends of the ranges that each cell of parameters gives.
ENDS = {
    "1": [LOW, HIGH],
    "2": [LOW, HIGH],
    "3": [LOW, HIGH, {"code": codes.hamming(7)}],
    "4": [LOW | {"p1": 0.5}, {"code": codes.bch(63, 16)}, {"code": codes.bch(255, 9)}],
    "5": [LOW | {"n": 1, "k": 0}, HIGH | {"n": 300, "k": 300}, {"n": 300, "k": 0}],
    "6": [
        LOW | {"sizes": [(2, 1), (25, 1)], "n": 2, "k": 1, "samples": 2},
        HIGH | {"sizes": [(32, 16), (63, 45)], "n": 21, "k": 1, "samples": 5000},
    ],
    "7": [
        {"p0": 0},
        {"p0": 1e-7, "code": codes.hamming(7)},
        LOW | SHORTEST,
        {"p0": 1e-12, "rate": 1, "tau": 0.5, "lengths": [1, 2]},
        HIGH | {"rate": 1, "tau": 0.5, "lengths": [14_000], "figure_3": [0.499]},
    ],
    "07b": [
        {"code": codes.repetition(2), "t": 0, "p0": 0.499},
        {"code": codes.bch(63, 39), "t": 0, "p0": 1e-4},
        {"code": codes.repetition(31), "t": 29, "p0": 1e-4},
    ],
    "07c": [
        {"p0": 1e-12, "rate": 0, "tau": 0.001},
        {"p0": 1e-12, "rate": 1, "tau": 0.5},
        {"p0": 0.499, "rate": 1, "tau": 0.5},
    ],
    "07d": [
        {"p0": 1e-12, "rate": 1, "epsilon": 0.999, "beta": 0.999},
        {"p0": 0.499, "rate": 0.05, "epsilon": 1e-9, "beta": 1e-300},
    ],
    "20": [
        {"bits": 1, "p0": 0, "p1": 0.999, "epsilon": 0.003, "window": 14},
        {"bits": 1024, "p0": 0.499, "p1": 0.5, "epsilon": 0.999, "window": 1},
    ],
    "20b": [
        {"bits": 32, "p0": 0, "p1": 0.45, "epsilon": 0.01},
        {"bits": 32, "p0": 0.499, "p1": 0.999, "epsilon": 0.9},
    ],
    "21": [
        LOW | {"q": 0, "bits": 32, "epsilon": 0.005},
        {"code": codes.repetition(9), "bits": 1024, "p0": 0.499, "q": 0.5, "epsilon": 0.9},
    ],
    "22": [
        {"code": codes.uncoded(2), "rho": 1e-6, "epsilon": 0.001},
        {"code": codes.hamming(3), "rho": 0.999999, "epsilon": 0.999},
    ],
}


@pytest.mark.parametrize(
    ("number", "case"), [(number, at) for number in ENDS for at in range(len(ENDS[number]))]
)
@pytest.mark.slow
def test_a_chapter_runs_at_the_ends_of_its_ranges(number, case, empty_folder):
    run_with(chapter(number), ENDS[number][case])


@pytest.mark.parametrize("p1", [0, 1])
def test_lemma_1_at_the_ends(p1, empty_folder):
    assert run_with(chapter(4), {"p1": p1})["residuals"][0] != 0


@pytest.mark.parametrize(
    "values",
    [{"p0": 0.002}, {"epsilon": 1e-9}, {"n": 58, "k": 4}, {"n": 63, "k": 7}, {"n": 300, "k": 290}],
)
@pytest.mark.slow
def test_the_optimum_past_the_solvers_limits(values, empty_folder, capsys):
    names = run_with(chapter(5), values)
    ideal = dht.Spectrum.sphere_filling(names["n"], names["k"])
    shown = {row[1] for row in names["shown"](names["rounds"])}
    assert shown <= {"", names["listed"](ideal.counts)}
    assert names["ts"][-1] == dht.evaluate(ideal, names["p0"], names["epsilon"]).threshold
    assert ("beyond the solver" in capsys.readouterr().out) == (names["source"] == "exact solution")


@pytest.mark.slow
def test_a_readers_own_records(empty_folder):
    rng = np.random.default_rng(0)
    x = rng.random((500, 256)) < 0.4
    np.packbits(x).tofile("first.bin")
    np.packbits(x ^ (rng.random(x.shape) < 0.03)).tofile("second.bin")
    values = {"own_files": ("first.bin", "second.bin"), "own_length": 256, "k": 8}
    names = run_with(chapter(15), values)
    assert len(names["same"]) == 250 and names["same"].mean() > 0.9 > 0.3 > names["others"].mean()


@pytest.mark.parametrize("number", [15, 16])
@pytest.mark.slow
def test_a_readers_own_table_of_hashes(number, empty_folder):
    rng = np.random.default_rng(0)
    x = rng.random((500, 64)) < 0.5
    for name, bits in {"first.csv": x, "second.csv": x ^ (rng.random(x.shape) < 0.02)}.items():
        hashes = np.packbits(bits, axis=1)
        rows = [f"{i}.jpg,{rng.bytes(8).hex()},{h.tobytes().hex()}" for i, h in enumerate(hashes)]
        Path(name).write_text("\n".join(["file,ahash,phash", *rows]))
    values = {"own_files": ("first.csv", "second.csv"), "own_length": 64, "own_column": "phash"}
    names = run_with(chapter(number), values | {"k": 10})
    assert (names["enrolled" if number == 15 else "original"] == x).all()
    copies, strangers = (
        (names["same"], names["others"]) if number == 15 else names["shares"]["tuned"]
    )
    assert np.mean(copies) > 0.9 > 0.3 > np.mean(strangers)
