"""Checks of a saved design's fields. Its digest shows only that it is as its writer left it."""

import math
import re
import sys
from typing import Any

from .. import arguments
from ..keyed.words import MAX_BUCKETS
from ..result import RULES

Record = dict[str, Any]

_ROUNDING = 1e-9  # by which a computed chance may pass 1
_ROW = r"\d{1,5}:(?:[0-9a-fA-F]{2})+"  # where its first one is, and its bytes from there on


def _whole(name: str, value: Any, low: int, high: int | None = None) -> int:
    if not isinstance(value, int):
        raise TypeError(f"{name} must be a whole number, not {value!r:.40}")
    return arguments.whole(name, value, low, high)


def _real(name: str, value: Any, low: float, high: float) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise ValueError(f"{name} must be a number from {low:g} to {high:g}, not {value!r:.40}")


def _of_type(name: str, value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        names = {dict: "an object", list: "a list", str: "text", bool: "true or false"}
        raise TypeError(f"{name} must be {names[kind]}, not {value!r:.40}")
    return value


def _check_texts(name: str, texts: Any, form: str) -> None:
    for text in _of_type(name, texts, list):
        if not re.fullmatch(form, _of_type(f"each of the {name}", text, str)):
            raise ValueError(f"{text!r:.40} is not written as one of the {name} must be")


def _check_code(code: Record) -> tuple[int, int]:
    n = _whole("n", code["n"], 1, arguments.MAX_LENGTH)
    k = _whole("k", code["k"], 0, n)
    if "polynomials" in code:
        name, form, count = "polynomials", "[0-7]+", n / max(k, 1)
    else:
        name, form, count = "rows", _ROW, k
    _check_texts(name, code[name], form)
    if len(code[name]) != count:
        raise ValueError(f"{len(code[name])} {name} do not make a [{n},{k}] code")
    return n, k


def _check_weights(weights: Record, samples: Any, n: int, k: int) -> None:
    lightest = _whole("lightest", weights["lightest"], 0, n)
    counts = [_whole("each count", c, 0) for c in _of_type("counts", weights["counts"], list)]
    if lightest + len(counts) > n + 1:
        raise ValueError(f"error_weights has counts for weights above n = {n}")
    if samples is None and sum(counts) != 2 ** (n - k):
        raise ValueError(f"the counts of an exact design must add up to 2^{n - k}")
    if samples is not None and sum(counts) != _whole("samples", samples, 1):
        raise ValueError(f"the counts add up to {sum(counts)}, and not to samples = {samples}")


def _check_keyed(record: Record, n: int, k: int) -> None:
    _whole("k", k, 1)
    _whole("threshold", record["threshold"], 0, n)
    if record["version"] > 2:
        raise ValueError(f"version {record['version']} is for plain designs")
    if record["version"] > 1:
        _whole("buckets", record["buckets"], n + 1, MAX_BUCKETS)
    elif "buckets" in record:
        raise ValueError("buckets needs version 2")
    shortest = 1 if "buckets" in record else n
    length = _whole("length", record["length"], shortest, arguments.MAX_RECORD)
    if (record["within"] is None) == (record["pairs"] is None):
        raise ValueError("exactly one of within and pairs must be null")
    if record["pairs"] is None:
        _whole("within", record["within"], 0, length)
    else:
        _whole("pairs", record["pairs"], 1)


def _check_scheme(scheme: Record, k: int) -> None:
    _whole("sensors", scheme["sensors"], 1, 2)
    if scheme["bins"] is not None:
        _check_texts("bins", scheme["bins"], _ROW)
        _whole("the number of the bins' rows", len(scheme["bins"]), 0, k)


def _pair(name: str, value: Any) -> list[Any]:
    if len(_of_type(name, value, list)) != 2:
        raise ValueError(f"{name} must have two ends")
    return list(value)


def _check_sampled_scheme(record: Record, n: int, k: int) -> None:
    for end in _pair("log2_beta_interval", record["log2_beta_interval"]):
        if end is not None:
            _real("each end of log2_beta_interval", end, -math.inf, _ROUNDING)
    unused = "log2_cutoff" if RULES[record["rule"]].by_distance else "distance_counts"
    if record[unused] is not None:
        raise ValueError(f"{unused} must be null under the {record['rule']} rule")
    if not RULES[record["rule"]].by_distance:
        _real("log2_cutoff", record["log2_cutoff"], -sys.float_info.max, sys.float_info.max)
        _whole("k, for a sampled likelihood rule,", k, n, n)
        return
    for counts in _pair("distance_counts", record["distance_counts"]):
        _check_weights({"lightest": 0, "counts": counts}, record["samples"], n, k)


def _check_plain(record: Record, n: int) -> None:
    if record["version"] < 3 and "p1" in record:
        raise ValueError("p1 needs version 3")
    arguments.hypotheses(record["p0"], record["p1"] if record["version"] >= 3 else 0.5)
    arguments.choice("rule", record["rule"], list(RULES))
    if RULES[record["rule"]].by_distance:
        _whole("threshold", record["threshold"], 0, n)
    else:
        _real("threshold", record["threshold"], 0, math.inf)
    for name in ("alpha", "beta"):
        _real(name, record[name], 0, 1 + _ROUNDING)
        if record[f"log2_{name}"] is not None:
            _real(f"log2_{name}", record[f"log2_{name}"], -math.inf, _ROUNDING)
    confidence = record["confidence"]  # which an exact design has too, as null
    if record["samples"] is not None:
        _real("confidence", confidence, 0, 1)
        for end in _pair("alpha_interval", record["alpha_interval"]):
            _real("each end of alpha_interval", end, -_ROUNDING, 1 + _ROUNDING)


def check(record: Record, newest: int) -> None:
    """Raise a ValueError that names the first field which no design can have."""
    try:
        _whole("version", record["version"], 1, newest)
        arguments.choice("kind", record["kind"], ("keyed", "plain"))
        n, k = _check_code(_of_type("code", record["code"], dict))
        weights = _of_type("error_weights", record["error_weights"], dict)
        _check_weights(weights, record["samples"], n, k)
        arguments.level(record["epsilon"])
        _real("boundary", record["boundary"], 0, 1)
        quantizer = _of_type("quantizer", record["quantizer"], dict)
        for name, kind in {"name": str, "own": bool, "answers": str}.items():
            _of_type(f"the quantizer's {name}", quantizer[name], kind)
        if record["kind"] == "keyed":
            _check_keyed(record, n, k)
        else:
            _check_plain(record, n)
        if record["version"] >= 4:
            _check_scheme(_of_type("scheme", record["scheme"], dict), k)
            if record["samples"] is not None:
                _check_sampled_scheme(record, n, k)
        elif "scheme" in record:
            raise ValueError("scheme needs version 4")
    except KeyError as error:
        raise ValueError(
            f"the design has no field {error}; mend the program that wrote it"
        ) from None
    except (TypeError, ValueError) as error:
        raise ValueError(f"in this design, {error}; mend the program that wrote it") from None
