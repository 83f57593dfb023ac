"""What each target of the Makefile installs, and how a browser is found."""

import re
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import make_pdf
import pytest
from playwright.sync_api import Error

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("target", "extras"),
    [
        ("book", ["book"]),
        ("pdf", ["pdf", "book"]),
        ("notebooks", ["nbval"]),
        ("lab", ["notebook"]),
        ("lint", ["lint"]),
    ],
)
@pytest.mark.skipif(not shutil.which("make"), reason="there is no make")
def test_a_target_installs_only_what_it_needs(target, extras, tmp_path):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "notebooks").mkdir()
    plan = subprocess.check_output(["make", "--dry-run", target], cwd=tmp_path, text=True)
    assert re.findall(r'--editable "\.\[(\w+)\]"', plan) == extras
    assert ("--nbval" in plan) == (target == "notebooks")


@pytest.mark.parametrize("installed", ["chrome", "msedge", None])
def test_a_browser_that_is_not_on_the_path(installed, monkeypatch, tmp_path):
    def launch(channel, args):
        if channel != installed:
            raise Error(f"{channel} is not found")
        return channel

    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("DHTLIB_BROWSER", raising=False)
    assert make_pdf.launch(SimpleNamespace(chromium=SimpleNamespace(launch=launch))) == installed
