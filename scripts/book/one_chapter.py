"""Work on one chapter: build its page, or run its checks."""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

from chapters import ROOT, chapter, number_of

OUTPUT = ROOT / "_build/page"
TOOLS = Path(sys.executable).parent


def run(*command: object) -> int:
    return subprocess.run([sys.executable, *map(str, command)], cwd=ROOT).returncode


def page(path: Path) -> int:
    """Run the notebook. The other pages are built from their stored outputs, and kept."""
    name = path.relative_to(ROOT).with_suffix("").as_posix()
    if not re.search(rf"file: {name}$", (ROOT / "_toc.yml").read_text("utf-8"), re.MULTILINE):
        sys.exit(f"_toc.yml does not list this chapter; add the line '- file: {name}'")
    if status := run("scripts/book/refresh_outputs.py", path):
        return status
    build = subprocess.run(
        [TOOLS / "jupyter-book", "build", ROOT, "--path-output", OUTPUT, "--nitpick", "--quiet"],
        env=os.environ
        | {"DHTLIB_STORED_OUTPUTS": "1", "DHTLIB_NO_DOWNLOADS": "1", "NO_COLOR": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if build.returncode:
        sys.exit(build.stdout)
    own = [line for line in build.stdout.splitlines() if path.name in line.partition(": ")[0]]
    print(*own, (OUTPUT / f"_build/html/{name}.html").as_uri(), sep="\n")
    return int(bool(own))


def check(path: Path) -> int:
    """Lint the notebook, compare its outputs, and run the tests that bear its name or number."""
    own_tests = f"{path.stem} or test_{number_of(path)}_"
    pytest = ["-m", "pytest", "--quiet", "--nbval", "--nbval-current-env", "-k", own_tests]
    tests = [f"tests/test_{name}.py" for name in ("links", "notebooks", "problems", "prose")]
    return max(
        run("-m", "ruff", "check", path),
        run("-m", "ruff", "format", "--check", path),
        run(*pytest, path, *tests),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["page", "check"])
    parser.add_argument("chapter", help="such as 5 or 7d, as in make page CHAPTER=5")
    request = parser.parse_args()
    try:
        notebook = chapter(request.chapter)
    except ValueError as error:
        parser.error(str(error))
    sys.exit((page if request.task == "page" else check)(notebook))
