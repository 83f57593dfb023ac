import shutil
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import dhtlib as dht
from dhtlib.display import latex
from dhtlib.display.numerals import power_of_two
from dhtlib.display.tables import Table


@pytest.mark.parametrize("exponent", [-14_000, -1075, -1001, 1024, 9999])
def test_powers_beyond_floats(exponent):
    assert power_of_two(exponent) == f"{Decimal(2) ** exponent:.5e}"


def test_html_is_escaped():
    assert "<td>a &lt; b</td><td>0.333333</td>" in Table("xy", [("a < b", 1 / 3)])._repr_html_()


def test_rows_must_fit():
    with pytest.raises(ValueError, match="each heading"):
        Table("xy", [(1,)])


def test_values_are_kept_as_given_and_rounded_only_for_show():
    rows = [("a", 1 / 3), ("b", Fraction(1, 3))]
    table = Table(iter(["x", 0.5]), iter(rows), digits=2)
    assert (table.headings, table.rows) == (["x", 0.5], rows)
    assert repr(table).split() == ["x", "0.5", "a", "0.33", "b", "1/3"]
    with pytest.raises(ValueError, match="digits .* not 0"):
        Table("xy", rows, digits=0)


AWKWARD = Table(
    ["50% & $5", "x_q ⊕ y", "log₁₀ β ≤ ε"],
    [("[7,4]", r"a\b^{c}~#", -1.5e-300), ("*", "<1|2>", "7.07981e-1506")],
    title="Reed–Muller\nρ − Γ",
)


def test_latex_escapes_its_text():
    assert AWKWARD.latex().splitlines()[2:9] == [
        r"\caption{Reed–Muller; $\rho$ $-$ $\Gamma$}",
        r"\begin{tabular}{lll}",
        r"\hline",
        r"50\% \& \$5 & x\_q $\oplus$ y & log$_1$$_0$ $\beta$ $\le$ $\varepsilon$ \\",
        r"\hline",
        r"{[}7,4] & a\textbackslash{}b\textasciicircum{}\{c\}\textasciitilde{}\# & "
        r"$-1.5 \times 10^{-300}$ \\",
        r"{*} & $<$1$|$2$>$ & $7.07981 \times 10^{-1506}$ \\",
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_with_every_character_that_the_books_tables_have(tmp_path):
    notebooks = Path(__file__).parents[2].glob("notebooks/*.ipynb")
    lines = (line for path in notebooks for line in path.read_text("utf-8").splitlines())
    marks = {mark for line in lines if "<td>" in line or "<th>" in line for mark in line}
    every = Table(["mark"], [(mark,) for mark in sorted({*marks, *latex._GREEK, *latex._MATHS})])
    body = "\n".join(table.latex() for table in (AWKWARD, every))
    text = f"\\documentclass{{article}}\\begin{{document}}\n{body}\n\\end{{document}}"
    (tmp_path / "t.tex").write_text(text, "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    job = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert job.returncode == 0 and "β" in marks, job.stdout[-800:]


def test_latex_that_is_latex_already():
    table = Table(["$N^*$", "flag"], [(2.5e-7, "--bins")], title=r"\emph{Mine}")
    kept, escaped = table.latex(escape=False), table.latex()
    assert r"$N^*$ & flag \\" in kept and r"$2.5 \times 10^{-7}$ & --bins" in kept
    assert r"\caption{\emph{Mine}}" in kept
    assert "-{}-bins" in escaped and "$N^*$" not in escaped


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_a_row_of_latex_may_start_with_a_bracket_or_a_star(tmp_path):
    body = Table(["code"], [("[7,4]",), ("[23,12]",), ("* marks it",)]).latex(escape=False)
    text = f"\\documentclass{{article}}\\begin{{document}}\n{body}\n\\end{{document}}"
    (tmp_path / "t.tex").write_text(text, "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
    assert "{}* marks it" in body


def test_a_power_of_ten_is_typeset_within_a_text_too():
    table = Table(["beta"], [("about 1.06e-37",), ("a1e-5 or x.1e-5",)], title="from 2e-40 on")
    for part in (
        r"about $1.06 \times 10^{-37}$",
        r"from $2 \times 10^{-40}$ on",
        "a1e-5 or x.1e-5",
    ):
        assert part in table.latex()


def test_none_leaves_a_cell_empty():
    table = dht.Table(["a", "b"], [(None, 1)])
    assert "None" not in repr(table) + table.html() + table.latex()


def test_our_own_words_are_always_escaped():
    report = dht.report(dht.evaluate(dht.codes.golay(), 0.05, 0.06, samples=500))
    assert r"99\% confidence" in report.latex(escape=False) == report.latex()
