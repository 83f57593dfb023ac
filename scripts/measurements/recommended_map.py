"""Store the answers of `recommend` that the last chapter quotes. It takes about five minutes."""

import csv
from pathlib import Path

import dhtlib as dht

OUTPUT = Path(__file__).parents[2] / "dhtlib/advice/recommended.csv"
EPSILON = 0.06
SETTINGS = [
    *((bits, 0.05, 0.5) for bits in (12, 256, 1024)),
    (256, 0.05, 0.42),
    (11, 0.05, 0.3),
    (256, 0.05, 0.3),
    (256, 0.01, 0.1),
    (1024, 0.01, 0.1),
]


def row(bits: int, p0: float, p1: float) -> dict[str, object]:
    test = dht.recommend(bits, p0, EPSILON, p1=p1)
    n, k = test.size
    found = {"n": n, "k": k, "rule": test.rule, "samples": test.samples}
    return {"bits": bits, "p0": p0, "p1": p1} | found | {"evidence": f"{-test.log2_beta:.2f}"}


if __name__ == "__main__":
    rows = [row(*setting) for setting in SETTINGS]
    with OUTPUT.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
