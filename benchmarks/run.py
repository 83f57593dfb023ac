"""Time dhtlib beside its peers, and print the tables of the book's Speed page."""

import json
import os
import platform
import subprocess
import sys
import tempfile
from ctypes.util import find_library
from importlib.metadata import version
from pathlib import Path
from statistics import median
from time import perf_counter

from jobs import make

COMMANDS = [
    "optimize 31 11 --p1 0.3",
    "optimize 255 131 --p1 0.3",
    "design 64 --length 1024 --within 80",
    "design 64 --length 65536 --within 100 --beyond 400",
    "design 64 --length 65536 --within 100 --beyond 1000",
    "design 64 --length 1024 --within 10 --beyond 40",
    "design 64 --length 1024 --within 80 --beyond 256",
    "design --beta 1e-6 --length 65536 --within 100 --beyond 400",
    "recommend 128 --samples 10000",
    "recommend 1024 --samples 10000",
    "recommend 1024 --samples 10000 --max-memory 18",
    "recommend 3500 --samples 1000",
]
RECOMMENDED = [
    (14, 0.03, 0.25),
    (24, 0.02, 0.15),
    (90, 0.1, 0.5),
    (90, 0.02, 0.2),
    (480, 0.1, 0.5),
    (512, 0.03, 0.27),
]
BESIDE_KOMM = ["BCH 31 11", "BCH 127 106", "BCH 63 39", "RM 1 5"]


def measure(*job: object, **environment: str) -> dict:
    command = [sys.executable, Path(__file__).with_name("jobs.py"), *map(str, job)]
    environment = {**os.environ, "TQDM_DISABLE": "1", **environment}
    return json.loads(subprocess.check_output(command, env=environment))


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1e3:.3g} ms"


def label(name: str) -> str:
    return f"{name.split()[0]} [{make(name).n},{make(name).k}]"


def table(title: str, headings: list[str], rows) -> None:
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def side_by_side(name: str) -> list[str]:
    ours, peer = measure("ours", name), measure("peer", name)
    if ours["answer"] != peer["answer"]:
        sys.exit(f"{name}: our counts {ours['answer']} differ from komm's {peer['answer']}")
    times = [duration(run["seconds"]) for run in (peer, ours)]
    ratio = f"{peer['seconds'] / ours['seconds']:,.0f}×"
    return [label(name), *times, ratio, *(f"{run['megabytes']:.0f} MB" for run in (peer, ours))]


def growth(name: str) -> list[object]:
    run, checks = measure("ours", name), make(name).n - make(name).k
    each = f"{run['seconds'] / 2**checks * 1e9:.2f} ns"
    return [label(name), checks, duration(run["seconds"]), each, f"{run['megabytes']:,.0f} MB"]


def scaling(name: str) -> list[str]:
    one, two = (measure("ours", name, NUMBA_NUM_THREADS=count)["seconds"] for count in "12")
    return [label(name), duration(one), duration(two), f"{one / two:.2f}×"]


def long_block(n: int) -> list[str]:
    runs = (measure("long_block", function, n) for function in ("optimize", "type1_bounds"))
    return [f"{n:,}", *(duration(run["seconds"]) for run in runs)]


def whole_processes():
    """Time a first answer as a person meets it, from the command to its end."""
    peer = "import komm; komm.BCHCode(5, 11).coset_leader_weight_distribution()"
    commands = {"komm": ["-c", peer], "dhtlib": ["-m", "dhtlib", "evaluate", "bch:31,11"]}
    times = {name: [] for name in commands}
    for name in [*commands] * 9:
        with tempfile.TemporaryDirectory() as empty:
            start, environment = perf_counter(), {**os.environ, "NUMBA_CACHE_DIR": empty}
            subprocess.check_output([sys.executable, *commands[name]], env=environment)
            times[name].append(perf_counter() - start)
    yield ["BCH [31,11]", *(duration(median(runs)) for runs in times.values())]


def decoders():
    ours = measure("viterbi_ours", 1024, NUMBA_NUM_THREADS="1")["seconds"]
    times = {"dhtlib": ours, "dhtlib, all cores": measure("viterbi_ours", 1024)["seconds"]}
    for peer in ["libfec", "komm"] if find_library("fec") else ["komm"]:
        times[peer] = measure(f"viterbi_{peer}", 1024)["seconds"]
    return [[name, f"{1 / time:,.0f}", f"{time / ours:.3g}"] for name, time in times.items()]


def trellis_growth(k: int) -> list[str]:
    seconds = measure("viterbi_ours", k, NUMBA_NUM_THREADS="1")["seconds"]
    return [f"{k:,}", f"{seconds * 1e6:.3g} µs", f"{seconds / k * 1e9:.3g} ns"]


def microseconds(run: dict) -> str:
    return f"{run['seconds'] * 1e6:,.1f} µs"


def beside_libosmocore():
    for count, size in [(2048, "a batch"), (1, "one word")]:
        for k in (40, 128, 1024):
            ours, peer = (
                measure(job, "LTE", k, count, NUMBA_NUM_THREADS="1")
                for job in ("quantize_ours", "quantize_libosmocore")
            )
            cells = [f"{microseconds(run)} ({run['error']:.1f})" for run in (ours, peer)]
            yield size, f"{k:,}", *cells, f"{peer['seconds'] / ours['seconds']:.2f}"


def one_word(k: int) -> list[str]:
    alone, batch = (measure("quantize_ours", 14, k, n, NUMBA_NUM_THREADS="1") for n in (1, 256))
    ratio = alone["seconds"] / batch["seconds"]
    return [f"{k:,}", duration(alone["seconds"]), duration(batch["seconds"]), f"{ratio:.2f}"]


def keyed(name: str) -> list[str]:
    nodes = ("quantize", "send", "decide")
    runs = (measure("keyed", name, node, NUMBA_NUM_THREADS="1") for node in nodes)
    return [name, *(f"{1 / run['seconds']:,.0f}" for run in runs)]


def folding(size: tuple[int, int]) -> list[str]:
    fair, ones = (measure("folding", *size, x, NUMBA_NUM_THREADS="1") for x in ("fair", "ones"))
    ratios = [f"{run['seconds'] / run['sha']:.0f}×" for run in (fair, ones)]
    return [*(f"{number:,}" for number in size), f"{fair['seconds'] / 2**24 * 1e9:.2f} ns", *ratios]


def table_of_hashes():
    times = measure("table_of_hashes")
    yield [*map(duration, (times["raw.bin"], times["lines.txt"], times["table.csv"]))]


def binned(rule: str) -> list[str]:
    ours, plain, simulated = (
        measure(f"binned_{way}", rule) for way in ("ours", "numpy", "simulation")
    )
    if abs(ours["answer"] / plain["answer"] - 1) > 1e-6:
        sys.exit(f"{rule}: our beta {ours['answer']} differs from numpy's {plain['answer']}")
    exact = [
        f"{duration(run['seconds'])}, {run['megabytes'] / 1e3:.1f} GB" for run in (ours, plain)
    ]
    return [rule, *exact, duration(simulated["seconds"])]


def scheme_search(case: tuple[int, float, float]) -> list[object]:
    with tempfile.TemporaryDirectory() as empty:
        run = measure("scheme_search", *case, NUMBA_CACHE_DIR=empty)
    found = run["answer"].removesuffix(", one sensor")
    return [*case, found, f"{run['beta']:.3g}", duration(run["seconds"])]


def schemes() -> None:
    headings = ["rule", "dhtlib", "plain numpy", "a simulation to 1%"]
    table("BCH [31,16] with Reed–Muller bins", headings, map(binned, ("randomized", "likelihood")))
    cases = [(8, 0.05, 0.5), (8, 0.05, 0.2), (8, 0.01, 0.1), (11, 0.05, 0.3), (20, 0.05, 0.3)]
    headings = ["bits", "p₀", "p₁", "found", "β", "time, with compiling"]
    table("The search for a scheme", headings, map(scheme_search, cases))


def command(line: str) -> list[str]:
    with tempfile.TemporaryDirectory() as empty:
        output = ["--output", Path(empty, "design.json")] if line.startswith("design") else []
        run = measure("command", *line.split(), *output, NUMBA_CACHE_DIR=empty)
    return [f"`{line}`", duration(run["seconds"]), f"{run['megabytes']:,.0f} MB"]


def recommended(case: tuple[int, float, float]) -> list[object]:
    run = measure("recommended", *case)
    return [*case, f"{run['answer']:.1f}", duration(run["seconds"])]


def others():
    for rule in ("threshold", "likelihood"):
        yield f"a million Golay words, {rule} rule", measure("golay", rule)["seconds"]
    for n, k in [(22, 10), (32, 12)]:
        yield f"`search` at [{n},{k}], default budget", measure("search", n, k)["seconds"]


def main() -> None:
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "komm"))
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {sys.version.split()[0]}, {packages}"
    )
    table("A first answer, as a whole process", ["code", "komm", "dhtlib"], whole_processes())
    headings = ["code", "komm", "dhtlib", "ratio", "komm's peak", "our peak"]
    table("Beside komm", headings, map(side_by_side, BESIDE_KOMM))
    sizes = ["RM 1 5", *(f"random {n} 12" for n in (36, 40, 44)), "random 56 28", "random 64 32"]
    table(
        "Growth with n − k", ["code", "n − k", "time", "for each coset", "peak"], map(growth, sizes)
    )
    shared = ["BCH 127 106", "BCH 63 39", "RM 1 5", "random 44 12", "random 56 28"]
    table("Threads", ["code", "one", "two", "gain"], map(scaling, shared))
    lengths = (127, 1250, 2500, 5000, 10_000)
    table(
        "Growth with n, at rate 1/2",
        ["n", "`optimize`", "`type1_bounds`"],
        map(long_block, lengths),
    )
    headings = ["program", "words a second", "time, relative to ours"]
    table("Viterbi at memory 8 and k = 1,024", headings, decoders())
    headings = ["k", "for each word", "for each bit sent"]
    table("Viterbi's growth with k", headings, map(trellis_growth, (256, 512, 1024, 2048, 4096)))
    if find_library("osmocore"):
        headings = ["", "k", "dhtlib", "libosmocore", "its time over ours"]
        table("LTE's code: time for a word, and mean error", headings, beside_libosmocore())
    headings = ["k", "alone", "in a batch", "ratio"]
    table("One word at memory 14", headings, map(one_word, (128, 1024)))
    headings = ["code", "`quantize` alone", "`send`", "`decide`"]
    table("Keyed records a second", headings, map(keyed, ("Golay", "trellis [256,64]")))
    headings = ["n", "B", "for each bit", "over SHA-256", "the same, for all ones"]
    sizes = [(23, 24), (64, 65), (256, 520), (512, 40_894), (256, 2**24), (4096, 4097)]
    table("Folding a record of 2²⁴ bits", headings, map(folding, sizes))
    headings = ["raw bytes", "bare lines", "a table"]
    table("A million hashes through `send`", headings, table_of_hashes())
    schemes()
    headings = ["bits", "p₀", "p₁", "evidence", "time"]
    table("`recommend`", headings, map(recommended, RECOMMENDED))
    table("Whole commands", ["command", "time, with compiling", "peak"], map(command, COMMANDS))
    table("Other work", ["task", "time"], ((a, duration(b)) for a, b in others()))


if __name__ == "__main__":
    main()
