"""Values that a new reader might type into a chapter's cell of parameters, as Python's text."""

import random

SHORT_CODES = [
    "dht.codes.hamming(4)",
    "dht.codes.reed_muller(1, 3)",
    "dht.codes.bch(15, 7)",
    "dht.codes.repetition(5)",
    "dht.codes.uncoded(8)",
    "dht.codes.random(14, 6, seed=1)",
]
# A key with a comma holds parameters that must suit each other.
EVERYWHERE: dict[str, list[object]] = {
    "p0": [0.01, 0.02, 0.11, 0.2, 0.3, 0.4],
    "p0, p1": ["0.01, 0.1", "0.02, 0.4", "0.11, 1 / 3", "0.11, 0.45", "0.2, 0.5", "0.1, 0.7"],
    "epsilon": [0.01, 0.05, 0.1, 0.2],
    "code": SHORT_CODES,
    "n, k": ["7, 4", "12, 6", "15, 7", "23, 12", "31, 11"],
    "rate": [0.1, 0.25, "1 / 3", 0.75, 1],
    "tau": [0.1, 0.2, 0.3, 0.4],
    "beta": [1e-3, 1e-6, 1e-12, 1e-20],
    "k": [4, 8, 16, 32],
    "bits": [32, 64, 200, 256],
    "q": [0, 0.001, 0.003, 0.03, 0.1],
    "rho": [0.3, 0.7, 0.9, 0.99],
    "rule": ['"threshold"', '"randomized"', '"likelihood"'],
    "seed": [1, 7, 42, 2026],
}
IN_CHAPTER: dict[str, dict[str, list[object]]] = {
    "04": {"p1": [0.5, "1 / 3", 0.1, 0.45, 0.7]},
    "05": {"epsilon": [1e-6, 0.001, 0.01, 0.1]},
    "06": {
        "sizes": [[(8, 4), (15, 7)], [(12, 6), (23, 12)], [(16, 11), (32, 16)]],
        "n, k": ["7, 4", "12, 6", "16, 8", "24, 12"],
        "samples": [100, 300],
    },
    "07b": {
        "code, t, p0": [
            "dht.codes.hamming(3), 2, 0.1",
            "dht.codes.golay(), 6, 0.02",
            "dht.codes.reed_muller(1, 4), 7, 0.3",
            "dht.codes.repetition(2), 0, 0.2",
        ]
    },
    "08": {"p0": [0.01, 0.02, 0.11]},
    "10": {"k, max_length": ["4, 16", "8, 32", "16, 24", "20, 30"]},
    "12b": {"words": [200, 500, 2000]},
    "13": {"n, k": ["4, 2", "7, 4", "8, 2", "10, 5"]},
    "14": {"length, within": ["64, 5", "128, 30", "1024, 50"]},
    "16": {"length, within, beyond": ["1024, 100, 400", "4096, 10, 100", "8192, 50, 200"]},
    "18": {
        "quantizer, bins": [
            "dht.codes.hamming(4), dht.codes.repetition(11)",
            "dht.codes.uncoded(15), dht.codes.bch(15, 7)",
            "dht.codes.bch(15, 7), dht.codes.hamming(3)",
        ]
    },
}


def draw(chapter: str, names: list[str], rng: random.Random) -> dict[str, object]:
    """Choose a value for each of these parameters that has a list. The others keep theirs."""
    own, chosen, left = IN_CHAPTER.get(chapter, {}), {}, set(names)
    together_first = sorted(EVERYWHERE.items(), key=lambda item: "," not in item[0])
    for key, values in [*own.items(), *together_first]:
        group = set(key.split(", "))
        if group <= left:
            chosen[key] = rng.choice(values)
            left -= group
    return chosen
