"""The prose stays true on a rerun: checks name their sentences, and cells say what varies."""

import ast
import io
import re
import subprocess
import sys
from contextlib import redirect_stdout

import nbformat
import pytest
import rerun
from running_notebooks import PATHS, chapter, every_notebook, python_of, run_with

import dhtlib as dht

QUOTING = "No longer true: "
WITH_NO_SENTENCE = {"dhtlib disagrees", "the solver failed"}
AS_PRINTED = {
    r"\alpha": "α",
    r"\beta": "β",
    r"\varepsilon": "ε",
    r"\rho": "ρ",
    r"\le": "≤",
    "p_0": "p0",
    "p_1": "p1",
    "{,}": ",",
}


def prose_of(cells):
    """Return the text as a reader would type it."""
    text = " ".join(cell.source for cell in cells if cell.cell_type == "markdown")
    text = re.sub(r"\[([^][]*)\]\([^()]*\)", r"\1", text)  # a link's words
    for latex, letter in AS_PRINTED.items():
        text = text.replace(latex, letter)
    return " ".join(re.sub("[$*`]", "", text).split())


def nodes_of(cells, kind):
    trees = [ast.parse(python_of(cell)) for cell in cells if cell.cell_type == "code"]
    return [node for tree in trees for node in ast.walk(tree) if isinstance(node, kind)]


@every_notebook
def test_each_check_quotes_its_sentence(path):
    cells = nbformat.read(path, as_version=4).cells
    checks, prose = nodes_of(cells, ast.Assert), prose_of(cells)
    assert [ast.unparse(check) for check in checks if not check.msg] == []
    quotes = {check.msg.value for check in checks} - WITH_NO_SENTENCE
    assert [q for q in quotes if not q.startswith(QUOTING) or q[len(QUOTING) :] not in prose] == []


codes = dht.codes
# A chapter, its parameters, and what it must then print. The stored outputs have the other sides.
SAID = [
    (1, {"code": codes.reed_muller(1, 4)}, ["It does not beat 5 raw bits, with 0.188."]),
    (
        2,
        {"code": codes.golay()},
        ["Your code has the sphere-filling spectrum, so the bars are equal."],
    ),
    (
        2,
        {"code": codes.bch(31, 11)},
        [
            "has the least possible radius, 7, but more of its leaders have "
            "that weight than in sphere filling."
        ],
    ),
    (
        4,
        {"p1": 0.5},
        [
            "At p1 = 1/2, both proofs hold. Try another p1 to see them fail.",
            "At your p1, the cost is 0.105 at every weight.",
        ],
    ),
    (
        4,
        {"p1": 1 / 3, "code": codes.uncoded(8)},
        [
            "At p1 = 1/3, a residual is not zero",
            "the cost runs from 0.468 at the weight 0 to 0.0197 at 8",
        ],
    ),
    (5, {"n": 31, "k": 11}, ["The number in each square is its α.", "and the optimum t = 9."]),
    (5, {"n": 80, "k": 8}, ["thresholds, the squares are too narrow to show α."]),
    (
        5,
        {"n": 4, "k": 4, "epsilon": 0.2},
        [
            "Even the poorest spectrum meets the level at t = 0.",
            "The level is met at t = 0, so the printed loop never runs.",
        ],
    ),
    (5, {"n": 63, "k": 7}, ["These costs or counts are beyond the solver, so the table is exact."]),
    (
        6,
        {"p0": 0, "sizes": [(16, 5), (7, 4)], "n": 2, "k": 1, "samples": 2},
        [
            "At [16,5], these real codes need a higher threshold.",
            "The printed bounds divide by p0 = 0, so they are not drawn.",
            "Neither predictor ranks any pair of these codes rightly.",
        ],
    ),
    (
        6,
        {"p0": 0.45, "sizes": [(8, 4), (7, 4)]},
        ["Too few thresholds are in range for the bounds to make a curve."],
    ),
    (
        7,
        {"p0": 0},
        [
            "For your code, the printed bounds are not defined at this t and p0.",
            "With no noise, the distance never passes τn, so α is exactly 0.",
        ],
    ),
    (
        7,
        {"p0": 0.11, "rate": 1 / 3, "tau": 0.2, "code": codes.uncoded(8)},
        [
            "For your code, α lies outside the printed bounds, so one is false.",
            "τ = 0.2 is below p0 ∗ d = 0.246, so α tends to 1.",
        ],
    ),
    (
        7,
        {"p0": 0.25, "rate": 1},
        [
            "τ is just p0 ∗ d, so α does not fall exponentially.",
            "Proposition 1 has the same exponent here.",
        ],
    ),
    (7, {"p0": 0.3}, ["Proposition 1 says nothing, since τ is below p0."]),
    (
        "07b",
        {"code": codes.repetition(2), "t": 0, "p0": 0.2},
        ["Your upper chain is on the wrong side at (b)"],
    ),
    ("07c", {"rate": 1}, ["At the rate 1 the two curves are one, and start on the limit."]),
    (
        "07d",
        {"p0": 0.3, "epsilon": 0.01, "beta": 1e-3},
        [
            "Below n = 193, (7.7) gives β > 1. It says nothing there, and is not drawn.",
            "estimates n = 427.",
            "The exact length is 290, for 145 bits.",
        ],
    ),
    ("07d", {"p0": 0.49}, ["The exact length is over 10,000, where our search ends."]),
    (
        9,
        {"code": codes.uncoded(8), "p0": 0.001},
        ["For 8 bits, no code in the figure beats raw bits with the coin."],
    ),
    (
        12,
        {"k": 8, "p0": 0.001, "words": 1000},
        ["No code that was tried beats 8 raw bits, so send those."],
    ),
    (
        12,
        {"k": 6, "words": 200},
        ["The margin for confidence has taken the whole gain. Try more words."],
    ),
    (
        "12b",
        {"words": 200},
        ["Too few words were sampled to put the polar code ahead of raw bits."],
    ),
    (
        13,
        {"n": 2, "k": 1},
        ["Alternating found no better partition, so the figure shows that code."],
    ),
    (14, {"code": codes.uncoded(8)}, ["So your code does not beat raw bits there, with"]),
    (
        16,
        {"k": 8, "length": 1024, "within": 200, "beyond": 500},
        ["Your design picks, since no fold that was tried does better. At"],
    ),
    (17, {"p1": 0.7}, ["For your parameters, sphere filling is still the optimum."]),
    (
        17,
        {"n": 6, "k": 3, "p0": 0.06, "p1": 0.08, "tau": 0.3},
        [
            "Your optimum is heavier than sphere filling, but skips no weight.",
            "τ is not below p1 ∗ d = 0.172, so β does not tend to 0.",
        ],
    ),
    (
        20,
        {"bits": 64, "p0": 0.11, "p1": 1 / 3, "epsilon": 0.01},
        ["This band does not beat raw bits. A wider window or more bits may."],
    ),
    ("20b", {"bits": 32, "p1": 0.5}, ["From p1 = 1/2 on, bins gain nothing, so we build none."]),
    (
        "20b",
        {"bits": 32, "p0": 0.01, "p1": 0.1},
        ["No such bins fit: they would have to drop too much of the message."],
    ),
    ("20b", {"bits": 64, "p1": 0.3}, ["At the best k that was found, "]),
    (
        "20b",
        {"bits": 32, "p0": 0.499, "p1": 0.999, "epsilon": 0.9},
        ["The code alone rests on a few samples, and may be overrated."],
    ),
    (
        21,
        {"code": codes.hamming(3), "q": 0.1},
        ["Too few draws counted, so the joint rule's figure is only a bound.", "Send raw bits."],
    ),
    (
        21,
        {"code": codes.hamming(3), "q": 0},
        ["Use the code. The distance rule is enough on this link."],
    ),
    (
        21,
        {"code": codes.hamming(3), "bits": 128, "q": 0.008},
        ["The code is level with raw bits, which are simpler."],
    ),
    (22, {"rho": 0.999}, ["12 signs beat your code."]),
    (22, {"code": codes.repetition(3), "rho": 0.3}, ["Your code is level with 1 signs."]),
]


@pytest.mark.parametrize(("number", "values", "sentences"), SAID, ids=[str(s[0]) for s in SAID])
@pytest.mark.slow
def test_what_a_cell_says(number, values, sentences, empty_folder):
    def unsaid():
        return [sentence for sentence in sentences if sentence not in printed.getvalue()]

    with redirect_stdout(io.StringIO()) as printed:
        run_with(chapter(number), values, is_done=lambda: not unsaid())
    assert unsaid() == [], printed.getvalue()


def longest_words(call):
    """Return the longest run of fixed text in what a call prints."""
    texts = [node.value for node in ast.walk(call) if isinstance(node, ast.Constant)]
    return max((text.strip() for text in texts if isinstance(text, str)), key=len, default="")


@every_notebook
def test_both_sides_of_each_condition_are_tried(path):
    cells = nbformat.read(path, as_version=4).cells
    stored = [output.get("text", "") for cell in cells for output in cell.get("outputs", [])]
    tried = [text for number, _, texts in SAID if chapter(number) == path for text in texts]
    calls = [
        node
        for condition in nodes_of(cells, ast.If)
        for node in ast.walk(condition)
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "print"
    ]
    seen = "\n".join(stored + tried)
    assert [words for words in map(longest_words, calls) if words not in seen] == []


def run_the_command(*arguments):
    return subprocess.run(
        [sys.executable, rerun.__file__, *arguments], capture_output=True, text=True
    )


@pytest.mark.slow
def test_the_command_lays_out_each_run(tmp_path):
    job = run_the_command("2", "--seeds", "0", "1", "--folder", tmp_path)
    assert job.returncode == 0, job.stderr
    pages = [(tmp_path / f"02-codes-{seed}.html").read_text("utf-8") for seed in (0, 1)]
    for page in pages:
        in_order = "code = dht.codes.*<h1>Codes as quantizers.*<table.*<img.*Your code has"
        assert re.search(in_order, page, re.S)
    assert pages[0] != pages[1]


@pytest.mark.slow
def test_the_command_shows_the_sentence_that_an_edit_breaks(tmp_path):
    notebook = nbformat.read(PATHS[0], as_version=4)
    for cell in notebook.cells:
        cell.source = cell.source.replace("[0, 1, 1, 0, 0, 0, 1]", "[1, 1, 1, 0, 0, 0, 1]")
    nbformat.write(notebook, tmp_path / "01-edited.ipynb")
    said = "AssertionError: No longer true: The related word is at distance 2"
    assert rerun.rerun(tmp_path / "01-edited.ipynb", 0, tmp_path) == [said]
    assert (
        "The related word is at distance 2"
        in (tmp_path / "01-edited-0.html").read_text("utf-8").split('class="error"')[1]
    )


def test_the_command_names_the_chapters():
    job = run_the_command("99")
    assert job.returncode == 2 and "no chapter 99; choose from 1, 2, 3" in job.stderr
