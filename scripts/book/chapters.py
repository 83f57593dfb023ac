"""The chapters, and the settings at which each is tried. CONTRIBUTING.md describes their file."""

import ast
import random
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
PATHS = sorted(ROOT.glob("notebooks/*.ipynb"))


def number_of(path: Path) -> str:
    """Return "5" for 05-optimum, and "7d" for 07d-the-length."""
    return path.name.split("-")[0].lstrip("0")


def chapter(number: object) -> Path:
    """Find a notebook by its number, with a leading zero or not."""
    for path in PATHS:
        if number_of(path) == str(number).lstrip("0"):
            return path
    raise ValueError(
        f"there is no chapter {number}; choose from {', '.join(map(number_of, PATHS))}"
    )


def settings_path(path: Path) -> Path:
    return ROOT / f"notebooks/settings/{path.stem}.toml"


def settings(path: Path) -> dict[str, Any]:
    """Read a chapter's settings. A test says so if they are missing."""
    file = settings_path(path)
    found = tomllib.loads(file.read_text("utf-8")) if file.exists() else {}
    return {"kept": [], "ends": [], "ordinary": {}, "says": []} | found


def assigned(source: str) -> set[str]:
    """Return the names that some Python assigns to."""
    names = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def ordinary(path: Path, seed: int) -> str:
    """Draw values that a new reader might type, as lines of Python."""
    rng = random.Random(f"{path.stem} {seed}")
    lists = settings(path)["ordinary"]
    return "\n".join(f"{names} = {rng.choice(values)}" for names, values in lists.items())
