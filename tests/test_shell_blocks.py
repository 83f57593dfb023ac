"""The commands of the README and of the reference pages, run as they are printed."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("book/*.md"))]
BLOCK = re.compile(r"```(?:bash|sh|shell|console)\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.S)
# The front page's install and nbval lines are run by tests/book/test_getting_it.py.
INSTALLS_OR_BUILDS = re.compile(r"^make |pip install|\.venv/|--nbval", re.M)
BLOCKS = {
    f"{page.stem}-{number}": block
    for page in PAGES
    for number, block in enumerate(BLOCK.findall(page.read_text("utf-8")), 1)
}
RUN = [name for name, (script, _) in BLOCKS.items() if not INSTALLS_OR_BUILDS.search(script)]


def test_no_block_has_a_comment():
    """Pasted into zsh, a comment is an argument."""
    assert len(RUN) >= 5 and [script for script, _ in BLOCKS.values() if "#" in script] == []


def test_the_blocks_can_be_pasted_one_after_another():
    written = re.findall(r"--output (\S+\.\w+)", "".join(script for script, _ in BLOCKS.values()))
    assert len(written) == len(set(written)) > 1


@pytest.mark.skipif(sys.platform == "win32", reason="the blocks are for a POSIX shell")
@pytest.mark.parametrize("name", RUN)
@pytest.mark.slow
def test_a_block_runs_whole_and_prints_what_is_shown(name, tmp_path):
    script, shown = BLOCKS[name]
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    env = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    command = ["bash", "-e", "-o", "pipefail", "-c", script]
    job = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert (job.returncode, job.stderr) == (0, "")
    assert job.stdout and job.stdout.endswith(shown)
