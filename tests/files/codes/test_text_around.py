"""What may stand above, among and below the rows. A program is never misread."""

import itertools

import numpy as np
import pytest
from test_matrix_text import PLAIN, ROWS, lines

import dhtlib as dht

MATLAB = "[" + PLAIN.strip().replace("\n", "; ") + "]"
LISTED = "[\n" + lines(", ", each="    [{}],") + "]"
BODIES = {
    "spaced": PLAIN,
    "strings": lines(""),
    "labelled": "G =\n" + lines(""),
    "Magma": lines(each="[{}]"),
}
IN_BRACKETS = {"MATLAB": f"G = {MATLAB};\n", "numpy": f"G = np.array({LISTED})\n"}
TITLES = [
    "Kept in D:\\work\\",
    "Kept in D:\\\\work\\\\",
    "from trials/*.out",
    "# from trials/*.out",
    "% see results/*.mat, and */old",
    "// /* is no comment here",
    "/* a comment\n1 1 1 1 1 1\n*/",
    "/* never closed",
    "%{\n%{\n%}\n1 1 1 1 1 1\n%}",
    "Subfield subcode of a code over GF(16)",
    "BCH code, with roots in GF(2^4)",
    "Gray image of a code over Z(4), order=8",
    "Code A (see the note",
    "k = 3 (see the note",
    "folder = results/",
    "see https://example.org/codes#table",
    "Alice's code, 50% done",
    'the "short" one',
    "rows 1... of the table",
]
FOOTERS = [
    "G = [I | P]",
    "G = (I_3 | A)",
    "H = [P^T | I]",
    "G = generator of the code",
    "- systematic",
    "* systematic",
    "C",
    "end of the note)",
    "made by */run.sh",
    "Total: 3 rows",
    "d = 3",
    "ans = 3",
    "G: generator",
    "G*H' = 0",
    "from numpy import *",
    "A(z) = 1 + 4z^3 + 3z^4",
    "%{\nnotes that never end",
]
WRITTEN_OUT = [
    f"G = galois.GF(2)({ROWS})",
    f"G = {ROWS} % the generator",
    f"G = {ROWS} // generator",
    f"G = \\\n    {ROWS}",
    f"code = komm.BlockCode(generator_matrix={LISTED})",
    "Generator matrix:\n" + lines(each="[{}]").replace(" 0]", "\n    0]").replace(" 1]", "\n 1]"),
    "".join(f"[{row[:5]}\n    {row[6:]}]\n" for row in PLAIN.splitlines()),
    "G = " + lines(" & ", each="{} \\\\"),
    lines(", ", each="{{{}}},"),
    lines(each="[{}]").replace("\n", " "),
]


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.slow
def test_no_title_or_footer_changes_the_rows(body):
    for title, footer in itertools.product(TITLES, FOOTERS):
        text = f"{title}\n{BODIES[body]}{footer}\n"
        if "/* never" in title and "*/" in footer:  # then the comment does close
            continue
        assert dht.parse_code(text, "generator").generator.tolist() == ROWS, text


@pytest.mark.parametrize("body", IN_BRACKETS)
def test_below_brackets_a_footer_must_be_a_comment(body):
    for title, footer in zip(TITLES, itertools.cycle(FOOTERS[:8])):
        text = f"{title}\n{IN_BRACKETS[body]}"
        with pytest.raises(ValueError, match="follows the matrix.*start it with #"):
            dht.parse_code(text + footer)
        assert dht.parse_code(f"{text}# {footer}").generator.tolist() == ROWS, text


@pytest.mark.parametrize("text", WRITTEN_OUT, ids=lambda text: text[:30])
def test_a_matrix_that_is_written_out(text):
    assert dht.parse_code(text, "generator").generator.tolist() == ROWS


def rows_unless_refused(text):
    try:
        return dht.parse_code(text, "generator").generator.tolist()
    except ValueError:
        return None


@pytest.mark.parametrize("between", TITLES + FOOTERS)
def test_a_row_is_read_or_refused_whatever_stands_above_it(between):
    top, *rest = PLAIN.splitlines()
    found = rows_unless_refused("\n".join([top, between, *rest]))
    is_comment = between.startswith(("#", "% ", "//"))
    assert found == ROWS or (found is None and not is_comment)


@pytest.mark.slow
def test_random_litter_never_loses_a_row():
    litter = [*"()[]{}'\"\\$&=;:|x ", "/*", "%{", "...", "f(", "x = ", "\\\\", "words here", '"""']
    rng, read = np.random.default_rng(0), 0
    for _ in range(3000):
        rows = lines(rng.choice(["", " ", ","])).splitlines()
        for _ in range(2):
            rows.insert(rng.integers(len(rows) + 1), "".join(rng.choice(litter, 3)))
        text = "\n".join(rows)
        found = rows_unless_refused(text)
        assert found in (ROWS, None), text
        read += found == ROWS
    assert read > 100


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("# [6,4] binary linear code\nG =\n" + lines(""), "promises 4 rows, and there are 3"),
        ("# [7,3] binary linear code\nG =\n" + lines(""), r"says \[7, 3\]"),
        (PLAIN + "%{\n" + PLAIN, "line 4 .*a comment that never closes"),
        (PLAIN + "row(4) = 1 1 1 1 1 1", "line 4 holds 'row"),
        (PLAIN + "extra = 111111", "line 4 holds 'extra'"),
        (f"F = galois.GF(3)\nG = F({ROWS})", "line 2 holds the matrix within"),
        (f"GF = galois.GF(2**4)\nG = GF({ROWS})", "only binary"),
        (f"G = GF({ROWS}, order=3)", r"GF\(3\)"),
        (f"G := {ROWS} * Z(3)^0;", r"GF\(3\)"),
        ("3 x 6 dense matrix over Finite Field of size 3\n" + PLAIN, r"GF\(3\)"),
        (f"code = komm.SystematicBlockCode(parity_submatrix={ROWS})", "holds the matrix within"),
        (f"code = komm.BlockCode(check_matrix={ROWS})", "says it is a parity-check"),
        (f"A = {MATLAB};\nG = gen2par(A);", "line 2.*a statement"),
        (f"P = {MATLAB};\nQ = P';\nG = [eye(6) Q];", "line 2.*a statement"),
        (f"G = np.array({ROWS})\nm = 7 % n; G = G.T", "line 2.*a statement"),
        (f"G = np.array({ROWS})\nif flip:\n    G = G[::-1, ::-1]", "line 2.*a statement"),
        (f"G = {MATLAB};\nG = [I P];", "line 2.*a statement"),
        ("[1 0 0\n0 1 0]\n[0 0 1\n1 1 1]", "line 3 opens a second matrix"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(text, why):
    with pytest.raises(ValueError, match=why):
        dht.parse_code(text, "generator")


def test_a_wrapped_row_alone_is_known_by_its_heading():
    text = "[6, 1, 6] Cyclic Linear Code over GF(2)\nGenerator matrix:\n[1 1 1\n    1 1 1]"
    assert dht.parse_code(text) == dht.codes.repetition(6)


def test_matrix_chooses_between_g_and_h():
    text = f"G = {ROWS}\nH = {ROWS}"
    with pytest.raises(ValueError, match="disagree.*choose one with matrix="):
        dht.parse_code(text)
    assert dht.parse_code(text, "parity-check").parity_check.tolist() == ROWS
    assert dht.parse_code(f"G = {MATLAB};\nH = [0.3 0.1; 0.2 0.9];", "generator").k == 3


def test_a_long_footer_of_open_comments():
    code = dht.parse_code(PLAIN + "title " + "= 2 " * 20_000 + "/* " * 2000, "generator")
    assert code.generator.tolist() == ROWS


@pytest.mark.parametrize(
    "text",
    [
        f"G := {ROWS};;\nC := GeneratorMatCode(G, GF(3));",
        f"G = {ROWS}\nF = galois.GF(3)\nC = LinearCode(F(G))",
        f"G = {ROWS}\nM = np.array(G)\nC = LinearCode(matrix(GF(5), M))",
    ],
)
def test_a_later_statement_that_puts_the_matrix_over_another_field(text):
    with pytest.raises(ValueError, match="line 2.*a statement"):
        dht.parse_code(text)
