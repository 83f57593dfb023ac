"""From the built site to a notebook that runs."""

import re
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

import dhtlib as dht

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]


def saved(page, link, folder):
    with page.expect_download() as download:
        link.click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def test_the_download_button_saves_the_notebook(page, base, tmp_path):
    page.goto(f"{base}notebooks/05-optimum.html")
    page.locator(".dropdown-download-buttons > button").click()
    path = saved(page, page.locator("a.btn-download-source-button"), tmp_path)
    assert path.name == "05-optimum.ipynb"
    assert path.read_bytes() == (ROOT / "notebooks" / path.name).read_bytes()


def test_the_front_pages_steps_in_a_new_environment(page, base, tmp_path, first_run):
    page.goto(f"{base}book/index.html")
    saved(page, page.get_by_role("link", name="wheel"), tmp_path)
    archive = saved(page, page.get_by_role("link", name="all the notebooks"), tmp_path)
    shutil.unpack_archive(archive, tmp_path)
    blocks = page.locator("#run-it-yourself pre").all_inner_texts()
    enter, install, lab, compare = map(shlex.split, "\n".join(map(str.strip, blocks)).splitlines())
    assert enter[0] == "cd" and lab[:2] == ["jupyter", "lab"]
    assert "On Python 3.15 or later, leave out -c constraints.txt" in page.inner_text("article")
    if sys.version_info >= (3, 15):
        install = [word for word in install if word not in ("-c", "constraints.txt")]

    builder = venv.EnvBuilder(with_pip=True)
    builder.create(tmp_path / "new")
    python = builder.ensure_directories(tmp_path / "new").env_exec_cmd
    only_two = ["-k", "01-problem or 05-optimum"]
    for command in ([*install, "--no-compile"], ["jupyterlab", "--version"], compare + only_two):
        job = subprocess.run(
            [python, "-I", "-m", *command],
            cwd=tmp_path / enter[1],
            env=first_run,
            capture_output=True,
        )
        assert job.returncode == 0, job.stdout + job.stderr
    assert b" passed" in job.stdout


def test_one_version_everywhere():
    named = re.findall(r"dhtlib-([\d.]+)-py3", (ROOT / "book/index.md").read_text("utf-8"))
    assert set(named) == {dht.__version__}
    assert f"\nversion: {dht.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
