"""One link of each kind, clicked in a real JupyterLab."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
PATIENCE = 60  # seconds, for the server and for each page
IN_FRONT = ".jp-MainAreaWidget:not(.lm-mod-hidden)"


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """Serve the site's archive by the front page's command, with none of this user's settings."""
    folder, home = tmp_path_factory.mktemp("notebooks"), tmp_path_factory.mktemp("jupyter")
    shutil.unpack_archive(SITE / "notebooks.zip", folder)
    env = os.environ | {f"JUPYTER_{name}_DIR": str(home) for name in ("CONFIG", "DATA", "RUNTIME")}
    (folder,) = folder.iterdir()
    (given,) = re.findall(r"(?m)^jupyter lab(.*)$", (ROOT / "book/index.md").read_text("utf-8"))
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        *given.split(),
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
    ]
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with subprocess.Popen([*command, *offline], cwd=folder, env=env) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not list(home.glob("jpserver-*-open.html")) and time.monotonic() < deadline:
                time.sleep(0.2)
            (description,) = home.glob("jpserver-*.json")
            yield json.loads(description.read_text("utf-8"))
        finally:
            server.terminate()


@pytest.mark.parametrize(
    ("start", "link", "passage"),
    [
        ("05-optimum", "(3.4)", "A code with spectrum"),
        ("04-lemma-1", "(3.5)", "There is a shorter way to say"),
        ("07b-appendix-b", "(4.2)", "The paper's Appendix A starts from the sum"),
        ("03-errors", "Theorem 2.1", "is a codeword nearest to"),
        ("17-any-p1", "test channel", "Test channels"),
        ("22-real-values", "the mean weight of the leaders", "fig, (left, right) = plt.subplots"),
        ("03-errors", "Exercise 3.2", "By how much does"),
        ("07c-the-limit", "Wyner and Ziv", "known as Mrs Gerber"),
        ("01-problem", "front page", "Run it yourself"),
    ],
)
def test_a_link_lands(start, link, passage, lab, browser):
    with browser.new_page(viewport={"width": 1200, "height": 700}) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(f"{lab['url']}lab/tree/notebooks/{start}.ipynb?reset&token={lab['token']}")
        found = page.locator(IN_FRONT).get_by_role("link", name=link, exact=True).first
        page.locator(f"{IN_FRONT} h1").wait_for()
        page.locator(f"{IN_FRONT} h1").hover()
        for _ in range(200):  # JupyterLab draws only the cells that are near the screen
            if found.count():
                break
            page.mouse.wheel(0, 400)
            page.wait_for_timeout(100)
        found.click()
        target = page.locator(IN_FRONT).get_by_text(passage).locator("visible=true").first
        expect(target).to_be_in_viewport(timeout=1000 * PATIENCE)


def test_every_place_gives_that_command():
    for name in ("README.md", "Makefile", "book/index.md"):
        assert re.findall(r"(?m)jupyter lab(.*)$", (ROOT / name).read_text("utf-8")) == [""], name
