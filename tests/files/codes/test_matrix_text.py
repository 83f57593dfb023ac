"""Text as tools print it. Each form must give these very rows, or a refusal."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import dhtlib as dht

ROWS = [[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]]
G = np.array(ROWS)


def lines(separator=" ", words="01", each="{}", rows=ROWS):
    return (
        "\n".join(
            each.format(separator.join(words[b] for b in row), i=i) for i, row in enumerate(rows)
        )
        + "\n"
    )


PLAIN = lines()
BARE = {
    "bit strings": lines(""),
    "quoted bit strings": str(lines("").split()),
    "tabs": lines("\t"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "no-break spaces": lines("\xa0"),
    "comments and blank rows": "# H\n\n" + lines(each="{} % row 1\n") + "// 1 1 1 1 1 1",
    "titles": "BCH(15,11), 2024-01-10\nTable 1\nk = 11\n" + PLAIN + "[3 rows x 6 columns]",
    "Markdown fence": f"```text\n{PLAIN}```",
    "Excel": "Ma matrice;;;;;\n" + lines(";") + ";;;;;\n",
    "Excel, from column B": lines(",", each=",{},"),
    "decimal commas": lines(";", ["0,00", "1,00"]),
    "decimal commas and tabs": lines("\t", ["0,0", "1,0"]),
    "quoted decimal commas": lines(",", ['"0,0"', '"1,0"']),
    "booleans": lines(",", ["FALSE", "TRUE"]),
    "column names": "x1,x2,x3,x4,x5,x6\n" + lines(","),
    "pandas": ",0,1,2,3,4,5\n" + lines(",", each="{i},{}"),
    "pandas without index": "0,1,2,3,4,5\n" + lines(","),
    "pandas with names": ",a,b,c,d,e,f\n" + lines(",", each="{i},{}"),
    "pandas printed": "   0  1  2  3  4  5\n" + lines("  ", each="{i}  {}"),
    "savetxt": lines(" ", [f"{0:.18e}", f"{1:.18e}"]),
    "numpy": repr(G.astype(np.uint8)),
    "numpy floats": str(G.astype(float)),
    "numpy wrapped": np.array2string(G.astype(bool), max_line_width=20),
    "sympy": repr(sympy.Matrix(ROWS)),
    "galois": f"GF({ROWS}, order=2)",
    "Sage": "3 x 6 dense matrix over Finite Field of size 2\n[1 0 0|1 1 0]\n[-----+-----]\n"
    + lines(each="[{}]", rows=ROWS[1:]),
    "Sage input": f"matrix(GF(2), {ROWS})",
    "Sage vectors": "[\n" + lines(", ", each="({}),") + "]",
    "vectors": lines(", ", each="({})"),
    "Magma's vectors": lines(each="({})"),
    "tuples": str(tuple(map(tuple, ROWS))),
    "torch": f"tensor({ROWS})",
    "titles in brackets": "[1] The paper\n(6,3) code\n[6,3] code\n" + PLAIN,
    "GAP display": lines(" ", ".1"),
    "GAP print": str(ROWS).replace("0", "0*Z(2)").replace("1", "Z(2)^0").replace(" ", "\n", 8),
    "GAP input": f"M := {ROWS} * Z(2);;",
    "Mathematica": str(ROWS).replace("[", "{").replace("]", "}"),
    "LaTeX": "\\[\\left(\\begin{array}{ccc|ccc}\n"
    + lines(" & ", each="{} \\\\ \\hline")
    + "\\end{array}\\right).\\]",
    "a size": "3 6\n" + PLAIN,
    "IPython": f"In [2]: G\nOut[2]: {G!r}",
    "sympy, pretty": sympy.pretty(sympy.Matrix(ROWS), use_unicode=True),
    "GAP wrapped": lines(" ", ".1").replace(" 1", "\\\n 1"),
    "LaTeX with spacing": "\\begin{bmatrix}" + lines("&", each="{}\\\\[2pt]") + "\\end{bmatrix}",
    "Mathematica's output": "Out[3]= " + str(ROWS).replace("[", "{").replace("]", "}"),
    "a Markdown table": "| a | b | c | d | e | f |\n|---|---|---|---|---|---|\n"
    + lines(" | ", each="| {} |"),
    "semicolons between rows": PLAIN.replace("\n", "; "),
}
LABELLED = {
    "MATLAB": "G = [" + PLAIN.replace("\n", ";") + "];",
    "MATLAB on lines": f"G = [\n{PLAIN}];",
    "MATLAB display": f">> G\n\nG =\n\n  3×6 logical array\n\n{PLAIN}",
    "MATLAB in blocks": "G =\n Columns 1 through 5\n"
    + lines(rows=G[:, :5])
    + " Column 6\n"
    + lines(rows=G[:, 5:]),
    "MATLAB continued": "G = [" + lines(each="{}; ...") + "%{\n1 1 1 1 1 1\n%}\n];",
    "LaTeX aligned": "\\begin{align}\nG &= \\begin{bmatrix}"
    + lines("&", each="{}\\\\")
    + "\\end{bmatrix} \\label{eq:g}\n\\end{align}",
    "MATLAB's echo": f">> G = [{PLAIN}]\n\nG =\n\n{PLAIN}\n>> ",
    "komm": f"BlockCode(generator_matrix={ROWS})",
    "prose below": f"G =\n{PLAIN}\nHere G has k = 3 rows (see Table 2).",
    "Python": f"import numpy as np\nG = np.array({ROWS}, dtype=int)",
    "Magma": "[6, 3, 3] Linear Code over GF(2)\nGenerator matrix:\n" + lines(each="[{}]"),
    "LaTeX": "$\\mathbf{G} = \\begin{pmatrix}"
    + lines("&").replace("\n", "\\\\")
    + "\\end{pmatrix}$",
}


@pytest.mark.parametrize("name", BARE)
def test_a_bare_matrix_reads_but_must_be_declared(name):
    assert dht.parse_code(BARE[name], "generator").generator.tolist() == ROWS
    assert dht.parse_code(BARE[name], "parity-check").parity_check.tolist() == ROWS
    with pytest.raises(ValueError, match="3 by 6 matrix is G or H; give matrix="):
        dht.parse_code(BARE[name])


@pytest.mark.parametrize("name", LABELLED)
def test_a_labelled_matrix_is_believed(name):
    assert dht.parse_code(LABELLED[name]).generator.tolist() == ROWS
    with pytest.raises(ValueError, match="says it is a generator"):
        dht.parse_code(LABELLED[name], "parity-check")


@pytest.mark.parametrize(
    "label", ["Generator matrix of the dual", "% G =", "g =", "G' =", "G = f(3)", "G =\nP ="]
)
def test_hints_are_not_labels(label):
    with pytest.raises(ValueError, match="G or H"):
        dht.parse_code(f"{label}\n{PLAIN}")


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (PLAIN + "1 0 1 1 0", "line 4 has 5 entries where the others have 6"),
        ("1 0 1\n" + PLAIN, "line 1 has 3 entries"),
        (PLAIN + "2 0 1 1 0 0", "line 4 holds a 2, and only binary"),
        ("0 1 1 1\n1 1 0 1\n2 0 1 1", "line 3 holds a 2"),
        ("1 -1 1", "holds a -1"),
        (str(np.eye(40, dtype=int)), "line 1.*entries are missing"),
        (lines("&", each="{}\\\\") + "\\vdots & \\vdots", "line 4.*entries are missing"),
        ("1.11011E+14\n1.11011E+13", "not bits.*spreadsheet"),
        ("1 0 l 1 O 1\n" + PLAIN, "line 1 holds 'l'"),
        ("10O110\n" + lines(""), "line 1 holds '10O110'"),
        ("first row: 1 0 1 1 0 1\n" + PLAIN, "line 1 holds 'first'"),
        (lines(",") + "nan,nan,nan,nan,nan,nan", "line 4 holds 'nan'"),
        (lines(",") + "#REF!,1,0,0,1,1", "line 4 holds '#REF!'"),
        (PLAIN + "and its dual\n" + PLAIN, "line 4 is text among the rows"),
        (f"G = {ROWS}\nG = {ROWS[1:]}", "disagree"),
        (f"{ROWS}\n{ROWS}", "line 2 opens a second matrix"),
        (f"G = {ROWS}.T", "stray '.T'"),
        ("G = [1 0 1; 0 1 1]';", "stray"),
        ("[[1 0; 0 1] [1; 1]]", "stray ';'"),
        ("[1, 0, 1,\n0, 1, 1]", "flat list"),
        ("Matrix(GF(2), 2, 3, [1,0,1,0,1,1])", "line 1"),
        (str(ROWS)[:-1], "still open"),
        ("1,,1\n1,1,\n,1,1", "line 1 has an empty cell"),
        ("1,1,,\n,1,1,\n,,1,1", "empty cell"),
        (",0,1,2,3,4,5,6\n" + lines(",", each="{i},{},"), "line 2 has an empty cell"),
        ("id,a,b,c\n0,1,1,0\n1,0,1,1", "row number"),
        ("10 11\n11 10", "among other entries"),
        ("[6, 3] Linear Code over GF(3)\n" + PLAIN, r"GF\(3\)"),
        ("[6, 4] Linear Code over GF(2)\n" + PLAIN, r"says \[6, 4\], but the rows give \[6, 3\]"),
        ("Columns 7 through 12\n" + PLAIN, "do not fit"),
        ("1" * 14_001, "past the limit"),
        ("\n" * 100_001, "past the limit"),
        ("3 6\n" + lines(rows=ROWS[1:]), "line 1.*not the size of the 2 by 6"),
        (lines(rows=G.T), "6 by 3.*transposed"),
        (f"G = gen2par([{PLAIN}])", "line 1.*gen2par"),
        (f"np.transpose(\n{ROWS}\n)", "line 1.*np.transpose"),
        (f"G = P * ...\n[{PLAIN}]", r"line 1 is unfinished, 'G = P \*"),
        (f"G = P *\n{PLAIN}", "line 1 is unfinished"),
        (f"P = [{PLAIN}];\nG = [eye(3) P];", "line 5.*a statement"),
        (PLAIN + "^T", "line 4.*a statement"),
        (PLAIN + "r4 = 1 0 1 1 0 1", "line 4 holds 'r4'"),
        (f"{ROWS}\n1 1 1 1 1 1", "line 2 opens a second"),
        (PLAIN + "\n" + lines(rows=np.c_[G[:, 3:].T, G[:, :3]]), "line 5.*the dual"),
        ("32 80 160\n" + PLAIN, "line 1 has 3 entries, '32 80 160', where the others have 6"),
        (f"3 6\n{PLAIN}\n3 6\n{PLAIN}", "line 6 has 2 entries"),
        (f"G = np.array({ROWS}, transposed)", "line 1"),
        (f"G = Matrix({ROWS}, 2)", "line 1"),
        (f"G = gf([{PLAIN}], 2)", "line 4 has a stray ', 2'"),
        (f"G = mod([{PLAIN}], 12)", "line 1.*mod"),
        (f"G = np.array({ROWS}) // 2", "stray|within"),
        (f"G = np.array({ROWS}) % 2 @ P", "stray|within"),
        (f"P = [{PLAIN}];\ngenmat = [eye(3), P];", "line 5.*a statement"),
        (f"P =\n{PLAIN}>> G = [eye(3) P];", "line 5.*a statement"),
        (f"P =\n{PLAIN}G = [eye(3) P];", "line 5.*a statement"),
        (f"{PLAIN}sage: G = G.transpose()", "line 4.*a statement"),
        (f"G =\n{PLAIN}G = G'", "line 5.*a statement"),
        (f"K = ZZ/5\nG = {ROWS}", r"line 1 names GF\(5\)"),
        ("a,b,c,d,e,f,g\n" + lines(",", each="{},"), "column 'g' has a heading.* no entries"),
        ("a;b;c;d;e;f;g\n" + lines(";", each=";{}"), "column 'a' has a heading.* no entries"),
        ("x1 x2 x3 x4 x5 x6 x7\n" + PLAIN, "column 'x7' has a heading"),
        ("nothing here", "no rows"),
        ("", "no rows"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals_name_the_cause(text, why):
    with pytest.raises(ValueError, match=why):
        dht.parse_code(text, "generator")


@pytest.mark.parametrize(
    "later",
    [
        "G = G.T",
        "G[0, 1] = 1",
        "G[0] ^= G[1]",
        "G(:, end) = [];",
        "G @= P",
        "G, H = H, G",
        "[G, H] = deal(H, G);",
        "G <- G %*% P",
        "G := TransposedMat(G);",
        "G.append([1, 1, 1, 1, 1, 1])",
        "G.shape = 6, 3",
        "del G[0]",
        "rng.shuffle(G, axis=1)",
        "for i in range(2): G[i] = 0",
        "if flip, G = G'; end",
        "row = G[0]; row[1] = 1",
        "G = (G % 2).T",
        "for row in G: row[0] = 1",
        "A = G.T; A[0] = 0",
        "A = B = G; B.reverse()",
        "np.add(G, 1, out=G)",
        "x = G.pop()",
        "G |= P",
        "G: Matrix = dual(G)",
        "print(G := G.T)",
        "G = G % 2 ^ 1",
        "puncture(G)",
        "load('other.mat')",
        "from other import *",
        "from other import G",
        "G = mod(G', 2)",
        "for i, row in enumerate(G): row[3] ^= 1",
        "make_systematic(G)",
        "C = linearCode(K, G)",
        "print(G)",
    ],
)
def test_a_later_statement_that_could_change_the_matrix(later):
    with pytest.raises(ValueError, match="line 2.*keep only the matrix"):
        dht.parse_code(f"G = np.array({ROWS})\n{later}\n")
    assert dht.parse_code(f"G = np.array({ROWS})\n# {later}\n").generator.tolist() == ROWS


def test_g_and_h_with_nothing_between_them():
    code = dht.codes.hamming(3)
    with pytest.raises(ValueError, match="line 5 starts a second matrix, the dual"):
        dht.parse_code(lines(rows=[*code.generator, *code.parity_check]), "generator")


@pytest.mark.parametrize("between", ["", "\n"])
def test_both_matrices_of_a_self_dual_code_are_that_code(between):
    code = dht.codes.reed_muller(1, 3)
    text = lines(rows=code.generator) + between + lines(rows=code.parity_check)
    assert dht.parse_code(text, "generator") == code


def test_square_matrices_that_are_one_code():
    assert dht.parse_code(lines(rows=np.eye(9, dtype=int)), "generator").k == 9
    circulant = [np.roll([1, 0, 1, 1, 1, 0, 0], shift) for shift in range(7)]
    assert dht.parse_code(lines(rows=circulant), "parity-check").spectrum().counts == (1, 7)


@given(st.lists(st.sampled_from([*"01 ,;[]\n\t.&\"'2x", "\\\\", "G =", "Column 1\n"]), max_size=30))
def test_any_text_gives_a_code_or_a_value_error(pieces):
    try:
        code = dht.parse_code("".join(pieces), "generator")
    except ValueError as error:
        assert type(error) is ValueError and " " in str(error)
    else:
        assert code.generator.sum() <= "".join(pieces).count("1")


@pytest.mark.parametrize("prompt", ["", "sage: "])
@pytest.mark.parametrize(
    "call", ["MS({})", "MS.matrix({})", "matrix(MS, {})", "MatrixSpace(GF(2), 2, 3)({})"]
)
def test_a_flat_list_in_a_space_of_matrices(call, prompt):
    text = f"{prompt}MS = MatrixSpace(GF(2), 2, 3)\n{prompt}G = {call}"
    with pytest.raises(ValueError, match="line 2"):
        dht.parse_code(text.format([1, 0, 1, 0, 1, 1]))
