"""Put into the site all that a reader needs to run a chapter: the wheel, and the notebooks."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from sphinx.application import Sphinx

FRONT_PAGE, REPOSITORY = "book/index", "the book's repository"
FOLDER = "dht-book"  # that the archive unpacks into


def build_wheel(root: Path, site: Path) -> None:
    """Build from a copy, since setuptools leaves files in the folder that it builds."""
    with TemporaryDirectory() as copy:
        shutil.copytree(root / "dhtlib", Path(copy, "dhtlib"))
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(root / name, copy)
        command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", site]
        subprocess.run([*command, copy], check=True, stdout=subprocess.DEVNULL)


def zip_notebooks(root: Path, site: Path) -> None:
    """Pack the notebooks with nbval's settings, the pins, and the pages that they link to."""
    patterns = ["notebooks/*.ipynb", "notebooks/conftest.py", "constraints.txt", "book/*.md"]
    with ZipFile(site / "notebooks.zip", "w", ZIP_DEFLATED) as archive:
        for path in sorted(path for pattern in patterns for path in root.glob(pattern)):
            archive.write(path, Path(FOLDER, path.relative_to(root)))


def add_files(app: Sphinx, error: Exception | None) -> None:
    """A build of one file has no front page to offer them, and `make page` has no time for them."""
    is_wanted = FRONT_PAGE in app.env.found_docs and not os.environ.get("DHTLIB_NO_DOWNLOADS")
    if error is None and is_wanted:
        build_wheel(Path(app.srcdir), Path(app.outdir))
        zip_notebooks(Path(app.srcdir), Path(app.outdir))


def link_repository(app: Sphinx, page: str, source: list[str]) -> None:
    """Make the front page's words a link, if GitHub's variable names the repository."""
    if page == FRONT_PAGE and (name := os.environ.get("GITHUB_REPOSITORY")):
        source[0] = source[0].replace(REPOSITORY, f"[{REPOSITORY}](https://github.com/{name})")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", link_repository)
    app.connect("build-finished", add_files)
    return {"parallel_read_safe": True}
