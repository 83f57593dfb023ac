"""One measurement in a process of its own: ``python jobs.py JOB ARGUMENTS`` prints JSON."""

import ctypes.util
import hashlib
import io
import json
import os
import resource
import sys
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

import numpy as np

import dhtlib as dht
from dhtlib import cli, laws
from dhtlib.advice import trellis_codes
from dhtlib.engines import pascal
from dhtlib.engines.sliding.trellis import Trellis


def make(name: str) -> dht.LinearCode:
    family, a, b = name.split()
    if family == "random":
        return dht.codes.random(int(a), int(b), seed=0)
    return {"BCH": dht.codes.bch, "RM": dht.codes.reed_muller}[family](int(a), int(b))


def repeat(prepare, work) -> dict:
    """Time `work` on a fresh input each time. A first run over 10 s is the only one."""
    times = []
    while len(times) < 4 or sum(times[1:]) < 2:
        fresh = prepare()
        start = perf_counter()
        answer = work(fresh)
        times.append(perf_counter() - start)
        if times[0] > 10:
            break
    return {"first": times[0], "seconds": median(times[1:] or times), "answer": answer}


def ours(name: str) -> dict:
    matrix = make(name).generator
    return repeat(
        lambda: dht.LinearCode.from_generator(matrix), lambda code: code.spectrum().counts
    )


def peer(name: str) -> dict:
    import komm

    matrix = make(name).generator.astype(int)
    return repeat(
        lambda: komm.BlockCode(generator_matrix=matrix),
        lambda code: [int(c) for c in code.coset_leader_weight_distribution() if c],
    )


def long_block(function: str, length: str) -> dict:
    n = int(length)
    ideal = dht.Spectrum.sphere_filling(n, (n + 1) // 2)
    call = {
        "optimize": lambda: dht.optimize(n, ideal.k, 0.05, 0.06),
        "type1_bounds": lambda: dht.type1_bounds(ideal, n // 4, 0.05),
    }[function]

    def forget() -> None:
        laws.log2_distribution.cache_clear()
        pascal.binomials.cache_clear()

    return repeat(forget, lambda _: bool(call()))


def golay(rule: str) -> dict:
    """Sensor and centre on a million words."""
    code = dht.codes.golay()
    design = dht.evaluate(code, 0.05, 0.06, rule)
    x, y = np.random.default_rng(0).integers(2, size=(2, 10**6, 23), dtype=np.uint8)
    return repeat(lambda: x, lambda x: dht.decide(design, code.quantize(x), y).mean())


def search(n: str, k: str) -> dict:
    return repeat(lambda: 0, lambda seed: dht.search(int(n), int(k), 0.05, 0.06, seed=seed).k)


def words(count: int, k: int) -> np.ndarray:
    return np.random.default_rng(0).integers(2, size=(count, 2 * k), dtype=np.uint8)


def per_word(x: np.ndarray, work) -> dict:
    run = repeat(lambda: x, lambda x: len(work(x)))
    return run | {"seconds": run["seconds"] / len(x)}


def viterbi_ours(k: str) -> dict:
    return per_word(words(2048, int(k)), dht.codes.trellis(int(k), [0o561, 0o753]).quantize)


def viterbi_komm(k: str) -> dict:
    import komm

    taps = komm.ConvolutionalCode([[0o561, 0o753]])
    code = komm.TerminatedConvolutionalCode(taps, int(k), mode="direct-truncation")
    return per_word(words(16, int(k)).astype(int), komm.ViterbiDecoder(code).decode)


def viterbi_libfec(k: str) -> dict:
    """One pass with traceback. Its polynomials are ours, written backwards."""
    fec, bits = ctypes.CDLL(ctypes.util.find_library("fec")), int(k) - 8  # and 8 of tail
    fec.create_viterbi29.restype = ctypes.c_void_p
    decoder, message = ctypes.c_void_p(fec.create_viterbi29(bits)), ctypes.c_buffer(bits)

    def decode(word: np.ndarray) -> None:
        fec.init_viterbi29(decoder, 0)
        fec.update_viterbi29_blk(decoder, word.tobytes(), bits + 8)
        fec.chainback_viterbi29(decoder, message, bits, 0)

    return per_word(255 * words(256, int(k)), lambda x: [decode(word) for word in x])


LTE = [0o133, 0o171, 0o165]


def trellis(name: str, k: str) -> dht.LinearCode:
    """Build LTE's code, or the table's code of four polynomials for a memory."""
    if name == "LTE":
        return dht.codes.trellis(int(k), LTE, msb_first=True)
    return dht.codes.trellis(int(k), trellis_codes.stored()[4, int(name)])


def with_error(code: dht.LinearCode, count: int, quantize) -> dict:
    """Time `quantize` on `count` words at once. The mean error is always of the same words."""
    x = np.random.default_rng(0).integers(2, size=(max(count, 256), code.n), dtype=np.uint8)
    error = (x[:256] ^ code.encode(quantize(x[:256]))).sum() / 256
    return per_word(x[:count], quantize) | {"error": error}


def quantize_ours(name: str, k: str, count: str) -> dict:
    code = trellis(name, k)
    return with_error(code, int(count), code.quantize)


class OsmoCode(ctypes.Structure):
    """libosmocore's description of a code. Its last three pointers stay null."""

    _fields_ = [(name, ctypes.c_int) for name in ("outputs", "constraint", "steps", "ending")]
    _fields_ += [(name, ctypes.c_void_p) for name in ("labels", "next_states", "a", "b", "c")]


def quantize_libosmocore(name: str, k: str, count: str) -> dict:
    code, outputs, memory, tail_biting = trellis(name, k), len(LTE), 6, 2
    registers = np.arange(2 << memory)  # a state, and then the new bit
    written = np.bitwise_count(registers[:, None] & code.quantizer.polynomials) % 2
    labels = (written @ 2 ** np.arange(outputs)[::-1]).astype(np.uint8)
    next_states = (registers % 2**memory).astype(np.uint8)
    described = OsmoCode(
        outputs, memory + 1, code.k, tail_biting, labels.ctypes.data, next_states.ctypes.data
    )
    decode = ctypes.CDLL(ctypes.util.find_library("osmocore")).osmo_conv_decode
    decode.argtypes = [ctypes.c_void_p] * 3
    soft_bits = np.array([127, -127], np.int8)

    def quantize(x: np.ndarray) -> np.ndarray:
        soft, u = soft_bits.take(x), np.empty((len(x), code.k), np.uint8)
        source, target = soft.ctypes.data, u.ctypes.data
        for row in range(len(x)):
            decode(ctypes.addressof(described), source + row * code.n, target + row * code.k)
        return u

    return with_error(code, int(count), quantize)


def keyed(name: str, node: str) -> dict:
    """Time a node of the keyed test on records of 1,024 bits, or the quantizer alone."""
    code, samples = (dht.codes.golay(), None) if name == "Golay" else (trellis("12", "64"), 1000)
    design = dht.keyed_design(code, 1024, 0.06, within=80, samples=samples)
    x, keys = (
        np.random.default_rng(0).integers(2, size=(4096, 1024), dtype=np.uint8),
        np.arange(4096),
    )
    u, picked = design.send(x, keys), x[:, : code.n].copy()
    work = {
        "quantize": lambda _: code.quantize(picked),
        "send": lambda x: design.send(x, keys),
        "decide": lambda x: design.decide(u, x, keys),
    }
    return per_word(x, work[node])


def folding(n: str, buckets: str, record: str) -> dict:
    """Time `send` on one record of 2^24 bits, and SHA-256 on the same bytes."""
    design = dht.keyed_design(
        dht.codes.uncoded(int(n)), 2**24, 0.06, within=1, buckets=int(buckets)
    )
    x = np.random.default_rng(0).integers(2, size=2**24, dtype=np.uint8) | (record == "ones")
    hashed = repeat(np.packbits(x).tobytes, lambda data: hashlib.sha256(data).hexdigest())
    return repeat(lambda: x, lambda x: len(design.send(x, 1))) | {"sha": hashed["seconds"]}


def table_of_hashes() -> dict:
    """Time `send` on a million hashes as a table, as bare lines and as raw bytes, and csv alone."""
    data = np.random.default_rng(0).bytes(32 * 10**6)
    lines = data.hex("\n", 32).split()

    def send(name: str) -> int:
        with open(os.devnull, "w") as null, redirect_stdout(null), redirect_stderr(null):
            assert cli.main(["send", "design.json", name, "--key", "1"]) == 0
        return 0

    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        dht.write_design(dht.keyed_design(dht.codes.golay(), 256, 0.06, within=20), "design.json")
        Path("raw.bin").write_bytes(data)
        Path("lines.txt").write_text("\n".join(lines))
        rows = (f"{i},photo {i}.jpg,{line}\n" for i, line in enumerate(lines))
        Path("table.csv").write_text("id,file,hash\n" + "".join(rows))
        times = {}
        for name in ("raw.bin", "lines.txt", "table.csv"):
            times[name] = repeat(lambda name=name: name, send)["seconds"]
    return times


def _binned() -> dht.Scheme:
    return dht.Scheme(dht.codes.cyclic(31, 0o107657), dht.codes.reed_muller(1, 4))


def _once(work) -> dict:
    start = perf_counter()
    return {"answer": work(), "seconds": perf_counter() - start}


def binned_ours(rule: str) -> dict:
    return _once(lambda: dht.evaluate(_binned(), 0.05, 0.06, rule, p1=0.3).beta)


def binned_numpy(rule: str) -> dict:
    """Build the table as Chapter 18 does, with one gather for each position."""

    def work() -> float:
        code, bins = _binned().code, _binned().bins
        subcode = dht.LinearCode.from_generator(code.encode(bins.generator))
        places = 2 ** np.arange(code.n - bins.k)
        cosets = np.arange(2 ** len(places))
        tables, weight = np.zeros((2, len(cosets))), np.where(cosets, code.n, 0).astype(np.uint8)
        tables[:, subcode.syndrome(code.leaders()) @ places] = 2.0 ** (code.k - code.n)
        for column in subcode.parity_check.T @ places:
            flipped = cosets ^ column
            for table, p in zip(tables, (0.05, 0.3), strict=True):
                table[:] = (1 - p) * table + p * table[flipped]
            if rule == "randomized":
                weight = np.minimum(weight, weight[flipped] + 1)
        if rule == "randomized":
            h0, h1 = (np.bincount(weight, table) for table in tables)
        else:
            h0, h1 = tables[:, np.argsort(tables[1] / tables[0])]
        return float(np.interp(0.94, h0.cumsum(), h1.cumsum()))

    return _once(work)


def binned_simulation(rule: str) -> dict:
    """Time only the trials that put both errors within 1%, with 95% confidence."""
    result = dht.evaluate(_binned(), 0.05, 0.06, rule, p1=0.3)
    rarer = min(result.alpha, result.beta)
    trials = round((1.96 / 0.01) ** 2 * (1 - rarer) / rarer)
    return _once(lambda: dht.simulate(result, trials, seed=0)[1].rate)


def scheme_search(bits: str, p0: str, p1: str) -> dict:
    model = {"p0": float(p0), "p1": float(p1), "epsilon": 0.06}
    run = _once(lambda: dht.best_scheme(int(bits), **model))
    beta = dht.evaluate(run["answer"], rule="likelihood", **model).beta
    return run | {"answer": str(run["answer"]), "beta": beta}


def long_scheme_search(bits: str, p0: str, p1: str) -> dict:
    return _once(lambda: dht.best_scheme(int(bits), float(p0), 0.06, p1=float(p1)).code.n)


def recommended(bits: str, p0: str, p1: str) -> dict:
    return _once(lambda: -dht.recommend(int(bits), float(p0), 0.06, p1=float(p1)).log2_beta)


def _slide_in_numpy(checks: np.ndarray, words: np.ndarray, p: float) -> np.ndarray:
    """Return log2 of each coset's chance. The oldest open check is the index's lowest bit."""
    n, window = checks.shape[1], 12
    firsts = np.r_[np.arange(n) * len(checks) // n, len(checks)]
    table, logs = np.zeros((len(words), 2**window)), np.zeros(len(words))
    table[:, 0], states = 1, np.arange(2**window)
    for j in range(n):
        column = checks[firsts[j] : firsts[j] + window, j]
        flip = np.where(words[:, j, None], 1 - p, p)
        table = (1 - flip) * table + flip * table[:, states ^ column @ 2 ** np.arange(len(column))]
        if firsts[j + 1] > firsts[j]:
            total = table[:, ::2].sum(axis=1, keepdims=True)
            table = np.hstack([table[:, ::2] / total, np.zeros((len(words), 2 ** (window - 1)))])
            logs += np.log2(total[:, 0])
    return logs


def sliding_pass(program: str) -> dict:
    checks = dht.codes.banded(435, 256, 12).parity_check
    words = (np.random.default_rng(0).random((32, 435)) < 0.05).astype(np.uint8)
    slide = (
        Trellis(checks).log2_chances_of if program == "ours" else partial(_slide_in_numpy, checks)
    )
    slide(words, 0.05)
    runs = [_once(lambda: float(slide(words, 0.05).sum())) for _ in range(5)]
    return runs[0] | {"seconds": median(run["seconds"] for run in runs) / len(words)}


def sampled_scheme(n: str, samples: str) -> dict:
    def work(n: int, samples: int) -> float:
        scheme = dht.Scheme(dht.codes.uncoded(n), dht.codes.banded(n, n * 256 // 435, 12))
        return dht.evaluate(scheme, 0.05, 0.06, "likelihood", p1=0.3, samples=samples).log2_beta

    work(50, 200)
    return _once(lambda: work(int(n), int(samples)))


def command(*arguments: str) -> dict:
    start = perf_counter()
    with redirect_stdout(io.StringIO()):
        status = cli.main(arguments)
    assert status == 0
    return {"seconds": perf_counter() - start}


if __name__ == "__main__":
    found = globals()[sys.argv[1]](*sys.argv[2:])
    unit = 1 if sys.platform == "darwin" else 1024
    found["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    print(json.dumps(found))
