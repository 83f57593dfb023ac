"""Compute the table that the page on quantizing and binning draws. It takes about twenty minutes.

The method is worked on that page, so we run the page's own cells: those that are tagged "method".
"""

import csv
from pathlib import Path
from typing import Any

import nbformat

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "notebooks/20b-quantize-then-bin.ipynb"
OUTPUT = ROOT / "dhtlib/advice/quantize_then_bin.csv"
EPSILON, RIVALS_SAMPLES, SEED = 0.06, 20_000, 0
SETTINGS = [
    *((256, 0.05, p1) for p1 in (0.25, 0.3, 0.36, 0.42, 0.46, 0.48, 0.5)),
    (1024, 0.05, 0.42),
    (256, 0.01, 0.1),
    (1024, 0.01, 0.1),
]


def functions_of_the_page() -> dict[str, Any]:
    _, imports, *cells = nbformat.read(PAGE, as_version=4).cells
    names: dict[str, Any] = {}
    exec(imports.source, names)
    for cell in cells:
        if "method" in cell.metadata.get("tags", []):
            exec(cell.source, names)
    return names


def binned(bits: int, p0: float, p1: float) -> dict[str, str]:
    """Design and judge the scheme. Its columns are empty where there are no bins."""
    columns = {
        "fold": "d",
        "k": "d",
        "tau": ".3f",
        "quantize and bin": ".1f",
        "effective samples": ".0f",
    }
    found = functions_of_the_page()["design"](bits, p0, p1, EPSILON, SEED)
    if found is None:
        return dict.fromkeys(columns, "")
    design, evidence, effective = found
    values = design.fold, design.runs.shape[1], design.tau, evidence, effective
    return {name: format(x, form) for (name, form), x in zip(columns.items(), values, strict=True)}


def row(bits: int, p0: float, p1: float) -> dict[str, object]:
    rivals = functions_of_the_page()["rivals"](bits, p0, p1, EPSILON, RIVALS_SAMPLES)
    evidence = dict.fromkeys(["syndrome", "code alone", "raw bits"], "")
    evidence |= {name: f"{-each.log2_beta:.1f}" for name, each in rivals.items()}
    return {"bits": bits, "p0": p0, "p1": p1} | binned(bits, p0, p1) | evidence


if __name__ == "__main__":
    rows = []
    for setting in SETTINGS:
        rows.append(row(*setting))
        print(rows[-1], flush=True)
    with OUTPUT.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
