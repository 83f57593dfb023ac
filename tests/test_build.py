"""Builds of a book with one chapter, in other settings than ours."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

ROOT = Path(__file__).parents[1]
CHAPTER = "notebooks/01-problem"


def build(folder, change=lambda notebook: None, **settings):
    for name in ("book", "dhtlib"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("_config.yml", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    notebook = nbformat.read(ROOT / f"{CHAPTER}.ipynb", as_version=4)
    change(notebook)
    (folder / "notebooks").mkdir()
    nbformat.write(notebook, folder / f"{CHAPTER}.ipynb")
    toc = f"format: jb-book\nroot: book/index\nchapters:\n  - file: {CHAPTER}\n"
    (folder / "_toc.yml").write_text(toc)
    script = "from jupyter_book.cli.main import main; main(['build', '.'])"
    command = [sys.executable, "-P", "-c", script]
    env = os.environ | {"DHTLIB_STORED_OUTPUTS": "1"} | settings
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


def page(folder):
    return (folder / f"_build/html/{CHAPTER}.html").read_text("utf-8")


@pytest.mark.slow
def test_the_buttons_when_the_repository_is_known(tmp_path):
    assert build(tmp_path, GITHUB_REPOSITORY="owner/name").returncode == 0
    links = {unquote(link) for link in re.findall(r'href="(https://[^"]+)"', page(tmp_path))}
    assert f"https://github.com/owner/name/blob/main/{CHAPTER}.ipynb?plain=1" in links
    assert f"https://mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/{CHAPTER}.ipynb" in links
    assert any(link.startswith("https://github.com/owner/name/issues/new?") for link in links)
    front = (tmp_path / "_build/html/book/index.html").read_text("utf-8")
    assert 'href="https://github.com/owner/name">the book’s repository' in front


def without_outputs(notebook):
    for cell in notebook.cells:
        cell.get("outputs", []).clear()


@pytest.mark.slow
def test_with_another_backend_and_another_kernel(tmp_path):
    def change(notebook):
        without_outputs(notebook)
        notebook.metadata.kernelspec.name = "conda-env-mine-py"

    job = build(tmp_path, change, DHTLIB_STORED_OUTPUTS="", MPLBACKEND="Agg")
    assert job.returncode == 0, job.stderr
    figures = (ROOT / f"{CHAPTER}.ipynb").read_text("utf-8").count('"image/png": "')
    assert page(tmp_path).count('src="../_images/') == figures > 0


@pytest.mark.slow
def test_a_missing_figure_stops_the_build(tmp_path):
    job = build(tmp_path, without_outputs)
    assert job.returncode != 0 and f"{CHAPTER} lacks the figure fig-" in job.stderr


@pytest.mark.parametrize("is_noisy", [False, True])
@pytest.mark.slow
def test_slow_fonts_do_not_stop_a_first_build_but_standard_error_does(
    is_noisy, tmp_path, first_run
):
    def change(notebook):
        notebook.cells[2].source += "\nimport sys; sys.stderr.write('oh')" * is_noisy

    job = build(tmp_path, change, **first_run | {"DHTLIB_STORED_OUTPUTS": ""})
    assert job.returncode == 0, job.stderr
    assert ("stderr was found" in job.stdout + job.stderr) == is_noisy
