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
from chapters import PATHS, settings
from running_notebooks import every_notebook, every_setting, run_with

QUOTING = "The text says: "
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
    trees = [ast.parse(cell.source) for cell in cells if cell.cell_type == "code"]
    return [node for tree in trees for node in ast.walk(tree) if isinstance(node, kind)]


@every_notebook
def test_each_check_quotes_its_sentence(path):
    cells = nbformat.read(path, as_version=4).cells
    checks, prose = nodes_of(cells, ast.Assert), prose_of(cells)
    assert [ast.unparse(check) for check in checks if not check.msg] == [], (
        f"give each assert a message, {QUOTING!r} and the words that it guards"
    )
    quotes = {check.msg.value for check in checks} - WITH_NO_SENTENCE
    assert [
        q for q in quotes if not q.startswith(QUOTING) or q[len(QUOTING) :] not in prose
    ] == [], f"each message is {QUOTING!r}, and then words of the prose"


@every_setting("says")
@pytest.mark.slow
def test_what_a_cell_says(path, entry, empty_folder):
    def unsaid():
        return [sentence for sentence in entry["sentences"] if sentence not in printed.getvalue()]

    with redirect_stdout(io.StringIO()) as printed:
        run_with(path, entry["at"], is_done=lambda _: not unsaid())
    assert unsaid() == [], printed.getvalue()


def longest_words(call):
    """Return the longest run of fixed text in what a call prints."""
    texts = [node.value for node in ast.walk(call) if isinstance(node, ast.Constant)]
    return max((text.strip() for text in texts if isinstance(text, str)), key=len, default="")


@every_notebook
def test_both_sides_of_each_condition_are_tried(path):
    cells = nbformat.read(path, as_version=4).cells
    stored = [output.get("text", "") for cell in cells for output in cell.get("outputs", [])]
    tried = [text for entry in settings(path)["says"] for text in entry["sentences"]]
    calls = [
        node
        for condition in nodes_of(cells, ast.If)
        for node in ast.walk(condition)
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "print"
    ]
    seen = "\n".join(stored + tried)
    assert [words for words in map(longest_words, calls) if words not in seen] == [], (
        "give each a setting that prints it, under [[says]]"
    )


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
    said = "AssertionError: The text says: The related word is at distance 2"
    assert rerun.rerun(tmp_path / "01-edited.ipynb", 0, tmp_path) == [said]
    assert (
        "The related word is at distance 2"
        in (tmp_path / "01-edited-0.html").read_text("utf-8").split('class="error"')[1]
    )


def test_the_command_names_the_chapters():
    job = run_the_command("99")
    assert job.returncode == 2 and "no chapter 99; choose from 1, 2, 3" in job.stderr
