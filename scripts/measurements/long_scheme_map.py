"""Find the long schemes and codes that Chapter 20 draws. It takes about twenty minutes."""

import csv
from pathlib import Path

import dhtlib as dht

OUTPUT = Path(__file__).parents[2] / "dhtlib/advice/long_schemes.csv"
EPSILON, SCHEME_SAMPLES, CODE_SAMPLES = 0.06, 20_000, 10_000
BY_BITS = [(k, *flips) for flips in [(0.05, 0.3), (0.01, 0.1)] for k in (32, 64, 128, 256, 1024)]
BY_P1 = [(256, 0.05, p1) for p1 in (0.42, 0.46, 0.47, 0.48, 0.5)]


def row(bits: int, p0: float, p1: float) -> dict[str, object]:
    """The scheme has the likelihood rule. A long code can have only the randomized one."""
    raw_bits = dht.Scheme(dht.codes.uncoded(bits))  # which no syndrome beats from p1 = 1/2 on
    scheme = dht.best_scheme(bits, p0, EPSILON, p1=p1) if p1 < 0.5 else raw_bits
    binned = dht.evaluate(scheme, p0, EPSILON, "likelihood", p1=p1, samples=SCHEME_SAMPLES)
    code = dht.best_code(bits, 4 * bits, p0, EPSILON, p1=p1, samples=CODE_SAMPLES)
    coded = dht.evaluate(code, p0, EPSILON, "randomized", p1=p1, samples=CODE_SAMPLES)
    low, high = binned.log2_beta_interval
    logarithms = {"scheme": binned.log2_beta, "low": low, "high": high, "code": coded.log2_beta}
    setting = {"bits": bits, "p0": p0, "p1": p1, "n": scheme.code.n}
    return setting | {name: f"{value:.2f}" for name, value in logarithms.items()}


if __name__ == "__main__":
    rows = []
    for setting in BY_BITS + BY_P1:
        rows.append(row(*setting))
        print(rows[-1], flush=True)
    with OUTPUT.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
