"""Saved designs: one JSON object, which the book's page on designs specifies."""

import hashlib
import json
import math
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .. import codes
from ..display.numerals import finite
from ..encoders import Encoder, Runnable
from ..engines import gf2
from ..engines.arrays import Bits
from ..engines.quantizing import own
from ..engines.quantizing.quantizers import Viterbi
from ..keyed.design import KeyedDesign
from ..linear_code import LinearCode
from ..methods import ExactDistance, ExactRatio, Method, OperatingPoint, SampledErrors, SavedInDoubt
from ..result import RULES, Result, build
from ..rules.importance_sampling import ImportanceSampling
from ..rules.monte_carlo import MonteCarlo
from ..schemes.scheme import Coded, Scheme
from ..spectrum import Spectrum
from . import decoding, design_fields, whole_files
from .design_fields import Record
from .whole_files import MAX_BYTES

# Version 2 added `buckets`, version 3 `p1`, and version 4 `scheme`. A design is written in the
# oldest that holds it.
FORMAT, VERSION = "dhtlib design", 4

_PROBES = 32  # words that check a quantizer. More would catch rarer changes, and slow each read.
_SHARED = ("epsilon", "threshold", "boundary", "samples")
_FIELDS = {  # that are stored as they stand
    "keyed": (*_SHARED, "length", "within", "pairs"),
    "plain": (*_SHARED, "p0", "rule", "alpha", "beta", "confidence"),
}
_NO_SCHEME: Record = {"sensors": 1, "bins": None}  # the paper's, which needs no such key
_LOGARITHMS = ("log2_alpha", "log2_beta")  # JSON has null for minus infinity


def _logarithm(stored: float | None) -> float:
    return -math.inf if stored is None else stored


def _row_text(row: Bits) -> str:
    """Write where a row's first one is, and its bits from there on in hexadecimal."""
    ones = np.flatnonzero(row)
    return f"{ones[0]}:{np.packbits(row[ones[0] : ones[-1] + 1]).tobytes().hex()}"


def _code_record(code: LinearCode) -> Record:
    record: Record = {"n": code.n, "k": code.k}
    quantizer = code.quantizer
    if isinstance(quantizer, Viterbi) and quantizer.is_encoder(code.generator):
        return record | {"polynomials": [f"{p:o}" for p in quantizer.polynomials]}
    return record | {"rows": [_row_text(row) for row in code.generator]}


def _matrix_of(rows: list[str], width: int) -> Bits:
    matrix = np.zeros((len(rows), width), np.uint8)
    for row, text in zip(matrix, rows, strict=True):
        start, digits = text.split(":")
        bits = np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))
        ones = int(start) + np.flatnonzero(bits)
        if ones.max(initial=0) >= width:
            raise ValueError(
                f"the design's row {text!r:.40} is longer than n = {width}; mend its writer"
            )
        row[ones] = 1
    if (rank := gf2.rank(matrix)) < len(rows):
        raise ValueError(f"{len(rows)} rows of the design have rank {rank}; mend its writer")
    return matrix


def _code_of(record: Record) -> LinearCode:
    if "polynomials" in record:
        return codes.trellis(record["k"], [int(p, 8) for p in record["polynomials"]])
    return LinearCode.from_generator(_matrix_of(record["rows"], record["n"]))


def _scheme_record(scheme: Runnable) -> Record:
    checks = list(map(_row_text, scheme.bins.parity_check)) if scheme.bins else None
    return {"sensors": scheme.sensors, "bins": checks}


def _encoder_of(record: Record, code: LinearCode, spectrum: Spectrum | None) -> Encoder:
    scheme = record.get("scheme", _NO_SCHEME)
    if scheme["bins"] is None:
        return Coded(code, spectrum) if scheme["sensors"] == 1 else Scheme(code, None, 2)
    bins = LinearCode.from_parity_check(_matrix_of(scheme["bins"], code.k))
    return Scheme(code, bins, scheme["sensors"])


def _method_of(record: Record, code: LinearCode) -> Method:
    """Tell from a file's fields how its errors were found."""
    by_distance = RULES[record["rule"]].by_distance
    if not record["samples"]:
        if not code.quantizer.exact:
            return SavedInDoubt()
        return ExactDistance() if by_distance else ExactRatio()
    if "scheme" not in record:
        return SampledErrors()
    if not by_distance:
        return ImportanceSampling(record["log2_cutoff"])
    under_h0, under_h1 = map(tuple, record["distance_counts"])
    return MonteCarlo((under_h0, under_h1))


def _answers(code: LinearCode) -> str:
    """Return a digest of the messages for some fixed words."""
    stream = hashlib.shake_128(FORMAT.encode()).digest(_PROBES * code.n)
    words = np.frombuffer(stream, np.uint8).reshape(_PROBES, code.n) & 1
    return hashlib.sha256(code.quantize(words).tobytes()).hexdigest()


def _digest(record: Record) -> str:
    """Digest all else in a record, in a way that no change of layout alters."""
    rest = {name: value for name, value in record.items() if name != "digest"}
    text = json.dumps(rest, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _newer_keys(result: Result) -> Record:
    """Return the keys of versions 3 and 4 that a result needs, with its version."""
    assert result.scheme is not None
    scheme, of_method = _scheme_record(result.scheme), result.method.saved(result)
    if of_method or scheme != _NO_SCHEME:
        return {"version": 4, "p1": result.p1, "scheme": scheme, **of_method}
    return {"version": 3, "p1": result.p1} if result.p1 != 0.5 else {}


def _record(design: KeyedDesign | Result, code: LinearCode) -> Record:
    kind = "keyed" if isinstance(design, KeyedDesign) else "plain"
    record: Record = {"format": FORMAT, "version": 1, "kind": kind}
    for name in _FIELDS[kind]:
        value = getattr(design, name)
        record[name] = value.item() if isinstance(value, np.generic) else value
    if isinstance(design, KeyedDesign) and design.buckets:
        record |= {"version": 2, "buckets": design.buckets}
    if isinstance(design, Result):
        record |= _newer_keys(design)
    weights = design.error_weights
    if isinstance(design, Result):
        for name in _LOGARITHMS:
            record[name] = finite(getattr(design, name))
        record["alpha_interval"] = design.alpha_interval
        weights = design.spectrum.counts if design.spectrum else weights
    lightest = next(i for i, count in enumerate(weights) if count)
    record["error_weights"] = {"lightest": lightest, "counts": weights[lightest:]}
    record["code"] = _code_record(code)
    record["quantizer"] = {
        "name": code.quantizer.name,
        "own": code.quantizer.is_own,
        "answers": _answers(code),
    }
    return record | {"digest": _digest(record)}


def write_design(
    design: KeyedDesign | Result, path: str | os.PathLike[str], *, overwrite: bool = False
) -> None:
    """Save a keyed design, or the `Result` of a code or a scheme, as a small JSON file.

    It keeps the code's G and the bins' H, and so the meaning of each message.

    Args:
        design: From `keyed_design`, `best_design`, `evaluate` or `recommend`.
        path: The file, which appears whole or not at all.
        overwrite: Replace an existing file, and do not raise FileExistsError.

    >>> import os, tempfile
    >>> result = dht.evaluate(dht.codes.golay(), 0.05, 0.06)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     dht.write_design(result, f"{folder}/golay.json")
    ...     os.listdir(folder)
    ['golay.json']
    """
    if not isinstance(design, KeyedDesign | Result):
        raise TypeError(f"expected the result of keyed_design or evaluate, not {design!r:.60}")
    if design.code is None:
        raise ValueError("this result has only a spectrum; save evaluate(code, p0, epsilon)")
    if isinstance(design, Result):
        design.method.check_runs(design)
    path = whole_files.path_of(path)
    whole_files.check_free(path, overwrite=overwrite)
    record = _record(design, design.code)
    lines = [f' "{name}": {json.dumps(value, allow_nan=False)}' for name, value in record.items()]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    if len(text) > MAX_BYTES:
        raise ValueError(f"{path} would be too large to read back; use a shorter or sparser code")
    whole_files.write(path, text, overwrite=overwrite)


def _checked(content: bytes) -> Record:
    """Parse a file, and refuse one that is foreign, newer or damaged."""
    make_one = "make one with write_design, or 'dhtlib design'"
    try:
        record = json.loads(decoding.plain(decoding.decode(content)))
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() in content:
            raise ValueError(
                f"the design is damaged or cut short ({error}); copy it again"
            ) from None
        raise ValueError(f"this is not a design, or is damaged; {make_one}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f"this is not a design; {make_one}")
    version = record.get("version")
    if isinstance(version, int) and version > VERSION:
        raise ValueError(
            f"the design has format version {version}, which is newer than the {VERSION} that "
            "this dhtlib reads; upgrade dhtlib"
        )
    if record.get("digest") != _digest(record):
        raise ValueError("the design is damaged or was edited: its digest differs; copy it again")
    design_fields.check(record, VERSION)
    return record


def _with_quantizer(
    code: LinearCode, saved: Record, function: Callable[[Bits], ArrayLike] | None
) -> LinearCode:
    """Give a code the quantizer that it was saved with, and check its answers."""
    name = saved["name"]
    if saved["own"] and function is None:
        return code.with_quantizer(own.Missing(name), name=name)
    if function is not None:
        if not saved["own"]:
            raise ValueError(f"the design uses dhtlib's quantizer, {name}; leave quantizer= out")
        code = code.with_quantizer(function, name=name)
    if _answers(code) != saved["answers"]:
        way_out = "pass the same function" if saved["own"] else "use the writer's version of dhtlib"
        raise ValueError(
            f"the quantizer here does not answer as the writer's {name!r} did, so the promise "
            f"may not hold; {way_out}, or design again"
        )
    return code


def _design(record: Record, code: LinearCode) -> KeyedDesign | Result:
    fields = {name: record[name] for name in _FIELDS[record["kind"]]}
    weights = (0,) * record["error_weights"]["lightest"] + tuple(record["error_weights"]["counts"])
    if record["kind"] == "keyed":
        return KeyedDesign(
            code=code, error_weights=weights, buckets=record.get("buckets"), **fields
        )
    model = {name: fields.pop(name) for name in ("p0", "epsilon", "rule")}
    for name in _LOGARITHMS:
        fields[name] = _logarithm(record[name])
    spectrum = None if record["samples"] else Spectrum(code.n, weights)
    if record["samples"]:
        fields["alpha_interval"] = tuple(record["alpha_interval"])
        model["quantizer"] = code.quantizer.name
    if record["samples"] and "scheme" in record:
        fields["log2_beta_interval"] = tuple(map(_logarithm, record["log2_beta_interval"]))
    point = OperatingPoint(method=_method_of(record, code), **fields)
    model |= {"p1": record.get("p1", 0.5), "spectrum": spectrum, "error_weights": weights}
    return build(point, _encoder_of(record, code, spectrum), **model)


def load(
    path: str | os.PathLike[str], quantizer: Callable[[Bits], ArrayLike] | None = None
) -> tuple[KeyedDesign | Result, str]:
    """Read a design, and return its digest too."""
    with Path(path).open("rb") as stream:
        content = stream.read(MAX_BYTES + 1)
    try:
        record = _checked(content)
        code = _with_quantizer(_code_of(record["code"]), record["quantizer"], quantizer)
        return _design(record, code), record["digest"]
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def read_design(
    path: str | os.PathLike[str], *, quantizer: Callable[[Bits], ArrayLike] | None = None
) -> KeyedDesign | Result:
    """Read what `write_design` saved. Nothing is sampled or counted again.

    A file is refused if it is damaged, if it is of a newer version, or if the quantizer
    here does not answer as the writer's did.

    Args:
        path: The file.
        quantizer: For a design that was made with `LinearCode.with_quantizer`, that function
            again. Without it, such a design can decide but not send.

    Returns:
        The `KeyedDesign` or the `Result` that was saved.

    >>> import tempfile
    >>> scheme = dht.Scheme(dht.codes.golay(), bins=dht.codes.repetition(12))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     dht.write_design(dht.evaluate(scheme, 0.05, 0.06, p1=0.3), f"{folder}/binned.json")
    ...     design = dht.read_design(f"{folder}/binned.json")
    >>> bool(dht.decide(design, design.scheme.send([0] * 23), [0] * 23))
    True
    """
    return load(path, quantizer)[0]
