"""What nbval does not check: the notebooks' form, and that other parameters work."""

import re
import symtable
from fractions import Fraction
from itertools import product
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import papermill
import pytest
from chapters import assigned, ordinary, settings, settings_path
from nbconvert import PythonExporter
from pypdf import PdfReader
from running_notebooks import every_notebook, every_setting, is_fixed, is_parameters, only, run_with
from scipy.stats import norm

import dhtlib as dht

MATHS = re.compile(r"\$\$.*?\$\$|\$.*?\$", re.S)


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


def prose_of(cells):
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def global_names(source):
    tables, names = [symtable.symtable(source, "cell", "exec")], set()
    while tables:
        table = tables.pop()
        names |= {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global()}
        tables += table.get_children()
    return names


@every_notebook
def test_fixed_examples_use_no_parameter(path):
    cells = cells_of(path)
    used = set().union(*(global_names(cell.source) for cell in cells if is_fixed(cell)))
    assert not used & assigned(cells[2].source) - {"seed"}, "a fixed example uses only the seed"


@every_notebook
def test_the_cell_of_parameters(path):
    cells = cells_of(path)
    places = [at for at, cell in enumerate(cells) if is_parameters(cell)]
    assert places == [2], "tag the third cell, and no other, as 'parameters'"
    lines = [line for line in cells[2].source.splitlines() if re.match(r"[a-z][\w, ]* = ", line)]
    bare = [line for line in lines if "#" not in line and '"""' not in line]
    assert lines and not bare, "give each parameter a comment with its range"
    parsed = set(papermill.inspect_notebook(path))
    assert parsed == assigned(cells[2].source), "papermill wants each parameter on its own line"


@every_notebook
def test_each_parameter_has_its_settings(path):
    found, file = settings(path), settings_path(path).name
    parameters = assigned(cells_of(path)[2].source) - set(found["kept"])
    assert assigned(ordinary(path, 0)) == parameters, f"settings/{file} wants [ordinary] values"
    assert assigned("\n".join(found["ends"])) == parameters, f"settings/{file} wants their ends"


@every_notebook
def test_the_markdown(path):
    prose = prose_of(cells_of(path))
    book_only = re.findall(r"```\{|:::|\{[\w:]+\}`|^\(\S+\)=", prose, re.M)
    assert not book_only, "JupyterLab cannot show this: use the forms in CONTRIBUTING.md"
    maths = list(MATHS.finditer(prose))
    assert not [m[0] for m in maths if "\n>" in m[0]], "in a quote, keep maths on one line"
    touching = [
        m[0] for m in maths if re.search(r"\w", prose[m.start() - 1] + prose[m.end() :][:1])
    ]
    assert not touching, "VS Code typesets maths only if no letter or digit touches its $"
    assert prose.count("> **Problem") == prose.count("<summary>Hint"), "give each problem a hint"
    solutions = prose.count("<summary>Solution")
    assert prose.count("> **Exercise") == solutions, "give each exercise a folded solution"


@every_notebook
def test_a_figures_settings_are_not_only_in_its_caption(path):
    """JupyterLab shows no captions."""
    cells = cells_of(path)
    for at, cell in enumerate(cells):
        caption = cell.metadata.get("mystnb", {}).get("figure", {}).get("caption", "")
        titles = " ".join(re.findall(r"(?:title|label)[=(].*\n?.*", cell.source))
        nearby = titles + prose_of(cells[max(at - 3, 0) : at + 3])
        missing = [value for value in re.findall(r"= (\d[\d.]*\d)", caption) if value not in nearby]
        assert not missing, f"put these settings of '{caption}' in the title or in the text"


@every_notebook
def test_the_stored_outputs(path):
    outputs = [output for cell in cells_of(path) for output in cell.get("outputs", [])]
    assert outputs, "store the outputs, with make page"
    assert all(output.get("name") != "stderr" for output in outputs), "no cell may warn"


@every_notebook
def test_it_exports_as_a_plain_script(path):
    script, _ = PythonExporter().from_filename(str(path))
    assert "get_ipython()." not in script, "a line that starts with % or ! would stop a script"


@every_notebook
@pytest.mark.slow
def test_runs_at_an_ordinary_setting_in_an_empty_folder(path, empty_folder):
    run_with(path, ordinary(path, 0))
    assert list(empty_folder.iterdir()) == [], "a chapter writes files only if it is asked to"


@every_setting("ends")
@pytest.mark.slow
def test_runs_at_the_ends_of_its_ranges(path, entry, empty_folder):
    run_with(path, entry)


@only(4)
@pytest.mark.parametrize("p1", [0, 1])
def test_lemma_1_at_the_ends(path, p1, empty_folder):
    assert run_with(path, f"p1 = {p1}")["residuals"][0] != 0


@only(5)
@pytest.mark.parametrize(
    "setting", ["p0 = 0.002", "epsilon = 1e-9", "n, k = 58, 4", "n, k = 63, 7", "n, k = 300, 290"]
)
@pytest.mark.slow
def test_the_optimum_past_the_solvers_limits(path, setting, empty_folder, capsys):
    names = run_with(path, setting)
    ideal = dht.Spectrum.sphere_filling(names["n"], names["k"])
    shown = {row[1] for row in names["shown"](names["rounds"])}
    assert shown <= {"", names["listed"](ideal.counts)}
    assert names["ts"][-1] == dht.evaluate(ideal, names["p0"], names["epsilon"]).threshold
    assert ("beyond the solver" in capsys.readouterr().out) == (names["source"] == "exact solution")


@only(5)
@pytest.mark.parametrize("size", ["7, 4", "16, 5", "23, 12", "31, 11"])
@pytest.mark.slow
def test_each_alpha_is_shown_on_its_true_side(path, size, empty_folder):
    for p0, epsilon in product(["0.01", "0.05", "0.11"], ["0.01", "0.06", "0.1"]):
        setting = f"n, k = {size}; p0 = {p0}; epsilon = {epsilon}"
        names = run_with(path, setting, is_done=lambda names: "squares" in names)
        plt.close("all")
        spectra, rounds = list(names["spectra"].values()), names["shown"](names["rounds"])
        shown = [(spectra[row], t, text) for (row, t), text in names["squares"].items()]
        shown += [(spectra[-1], t, text) for t, listed, text, _ in rounds if listed]
        for spectrum, t, text in shown:
            alpha = dht.type1_error(spectrum, t, Fraction(p0))
            assert (Fraction(text) <= Fraction(epsilon)) == (alpha <= Fraction(epsilon)), setting


@only(5)
def test_a_students_own_error_is_not_blamed_on_the_solver(path, empty_folder):
    def plant(names):
        if "algorithm_1" in names:
            names["algorithm_1"] = lambda *_: [][0]

    with pytest.raises(IndexError):
        run_with(path, "", is_done=plant)


@only(6, 7)
@pytest.mark.slow
def test_the_papers_figures_are_saved_for_one_column(path, empty_folder):
    run_with(path, "folder = 'new'; samples = 2")
    widths = [PdfReader(pdf).pages[0].mediabox.width for pdf in Path("new").glob("figure-*.pdf")]
    assert widths and set(widths) == {3.5 * 72}


@only(6)
@pytest.mark.parametrize(("n", "k", "group"), [(16, 5, "short"), (12, 6, "long")])
@pytest.mark.slow
def test_a_readers_own_code_joins_figure_2(path, n, k, group, empty_folder):
    names = run_with(path, f"own_code = dht.codes.random({n}, {k}, seed=3); samples = 2")
    assert names[group]["your code"] is names["own_code"] and names[group]["optimum"].n == n


@only("7d")
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_each_length_meets_the_aim_under_its_own_rule(path, seed, empty_folder):
    names = run_with(path, ordinary(path, seed), is_done=lambda names: "designs" in names)
    for rule, found in names["designs"].items():
        assert found.rule == rule and found.beta <= names["beta"] * (1 + 1e-9)
        assert found.alpha <= names["epsilon"] and (rule != "threshold" or found.boundary == 1)


@only("20b")
@pytest.mark.slow
def test_a_co_author_runs_the_saved_design(path, empty_folder):
    names = run_with(path, "bits = 32", is_done=lambda names: "rivals" in names)
    chosen, *_ = names["design"](32, 0.01, 0.1, 0.06, 0)
    np.savez("design.npz", **chosen._asdict())
    send, _ = names["nodes"](chosen)
    with np.load("design.npz") as saved:
        _, accepts = names["nodes"](names["Design"](**saved))
    rng = np.random.default_rng(0)
    x = rng.integers(2, size=(1000, 4 * chosen.runs.shape[1] * chosen.fold))
    copies, strangers = (x ^ (rng.random(x.shape) < p) for p in (0.01, 0.1))
    verdicts = accepts(send(x), copies)
    assert chosen.fold > 1 and verdicts.mean() > 0.92 and accepts(send(x), strangers).mean() < 0.01
    assert accepts(send(x[0]), copies[0]).tolist() == verdicts[0]


@only(21)
def test_bits_out_of_range_are_refused(path, empty_folder):
    with pytest.raises(ValueError, match="12 bits are not from 32"):
        run_with(path, "bits = 12; code = dht.codes.hamming(3)")


@only(22)
@pytest.mark.slow
def test_no_sign_beats_the_floor_for_one_bit(path, empty_folder):
    names = run_with(path, "code = dht.codes.repetition(2)", lambda names: "floors" in names)
    sizes = norm.isf(np.arange(0.5, 20_000) / 40_000)  # the quantiles of |X|
    for rho, epsilon in product([0.01, 0.5, 0.9, 0.9999], [0.001, 0.06, 0.5, 0.95]):
        floor = min(names["floors"](1, rho, epsilon).values())
        assert names["by_T"](sizes, rho, epsilon) <= floor * 1.001, (rho, epsilon)


@only(15)
@pytest.mark.slow
def test_a_readers_own_records(path, empty_folder):
    rng = np.random.default_rng(0)
    x = rng.random((500, 256)) < 0.4
    np.packbits(x).tofile("first.bin")
    np.packbits(x ^ (rng.random(x.shape) < 0.03)).tofile("second.bin")
    names = run_with(path, "own_files = 'first.bin', 'second.bin'; own_length = 256; k = 8")
    assert len(names["same"]) == 250 and names["same"].mean() > 0.9 > 0.3 > names["others"].mean()


@only(15, 16)
@pytest.mark.slow
def test_a_readers_own_table_of_hashes(path, empty_folder):
    rng = np.random.default_rng(0)
    x = rng.random((500, 64)) < 0.5
    for name, bits in {"first.csv": x, "second.csv": x ^ (rng.random(x.shape) < 0.02)}.items():
        hashes = np.packbits(bits, axis=1)
        rows = [f"{i}.jpg,{rng.bytes(8).hex()},{h.tobytes().hex()}" for i, h in enumerate(hashes)]
        Path(name).write_text("\n".join(["file,ahash,phash", *rows]))
    setting = "own_files = 'first.csv', 'second.csv'; own_length = 64; own_column = 'phash'; k = 10"
    names, number = run_with(path, setting), int(path.name[:2])
    assert (names["enrolled" if number == 15 else "original"] == x).all()
    copies, strangers = (
        (names["same"], names["others"]) if number == 15 else names["shares"]["tuned"]
    )
    assert np.mean(copies) > 0.9 > 0.3 > np.mean(strangers)
