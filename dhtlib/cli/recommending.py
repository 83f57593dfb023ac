"""The command `recommend`."""

import warnings
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..advice import recommendation
from ..advice.best_test import recommend
from ..advice.comparison import report
from ..advice.converse import type2_floor
from ..advice.trellis_codes import DEFAULT_MEMORY
from ..display.numerals import power_of_two
from ..display.remarks import Note
from ..files.codes import writing
from ..files.codes.found import SAVE_THE_DESIGN
from ..files.designs import write_design
from ..linear_code import LinearCode
from ..result import Result
from ..rules.evaluation import evaluate
from . import console, outputs, parsing
from .judging import as_json

_SCREENFUL = 24 * 80  # entries of G that a terminal shows without losing the report


def add_commands(commands: Any) -> None:
    """Add the command."""
    summary = "what to send in K bits: the best known code or, for p1 < 0.5, scheme"
    command = parsing.add_command(commands, "recommend", summary, _recommend)
    parsing.add_model(command)
    parsing.add_sampling(command)
    parsing.add_max_memory(command)
    command.set_defaults(max_memory=None)  # to tell whether it was given
    add = command.add_argument
    add("k", type=int, metavar="K", help="bits sent")
    add("--max-length", type=int, metavar="N", help="most bits observed (default 4 K or so)")
    add(
        "--output",
        metavar="FILE",
        help="save the design as .json, or only the code, as text or .alist",
    )
    add("--overwrite", action="store_true", help="let --output replace a file")
    add("--show-matrix", action="store_true", help="print a large G in a terminal too")


def _longest(options: Namespace) -> int:
    if options.max_length is not None:
        return int(options.max_length)
    usual = recommendation.USUAL_LENGTH * int(options.k)
    return usual if options.samples else recommendation.usual_length(options.k)


def _is_design(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".json"


def _limit(options: Namespace, path: Path | None) -> str | None:
    """Name the option that keeps the search to plain codes, if any."""
    if options.max_length is not None:
        return "--max-length"
    if options.max_memory is not None:
        return "--max-memory"
    return "a matrix file as --output" if path and not _is_design(path) else None


def _of_codes(options: Namespace, path: Path | None) -> Result:
    """Judge the best plain code, as the file at `path` will give it."""
    k, longest, seed = options.k, _longest(options), options.seed
    p0, p1, epsilon = options.p0, options.p1, options.epsilon
    memory = DEFAULT_MEMORY if options.max_memory is None else options.max_memory
    code, sampled = recommendation.choose(
        k, longest, p0, epsilon, options.samples, seed, max_memory=memory, p1=p1
    )
    if options.max_length and not options.samples:
        recommendation.warn_of_reach(k, longest)
    if path and writing.is_alist(path):  # which holds only H
        code = LinearCode.from_parity_check(code.parity_check)
    samples = options.samples if sampled else None
    return evaluate(code, p0, epsilon, "randomized", p1=p1, samples=samples, seed=seed)


def _advice(result: Result, options: Namespace, limit: str | None) -> str:
    kind = "design" if options.samples else "exact design"
    if result.p1 == 0.5:
        advice = f"This is the best {kind} that we know."
    elif result.p1 < 0.5 and not limit:
        advice = "This is the best design that we found, among codes and schemes."
    else:
        advice = f"This is the best {kind} among our codes, which were all found for p1 = 0.5."
    if result.p1 < 0.5 and limit:
        advice += f" With {limit}, only plain codes compete, and a scheme often does far better."
    if result.p1 <= 0.5:
        floor = type2_floor(result.bits, result.p0, result.epsilon, log2=True, p1=result.p1)
        advice += f" No sensor of {result.bits} bits has beta below {power_of_two(floor)}."
    return advice


def _shown(result: Result, options: Namespace, limit: str | None) -> str:
    assert result.scheme is not None
    code = result.scheme.code
    if options.json:
        return as_json(result, generator=writing.bit_strings(code.generator))
    lines = [str(report(result)), _advice(result, options, limit)]
    if result.scheme.bins:
        lines.append(f"This scheme has bins, so G alone is not enough: {SAVE_THE_DESIGN}.")
    elif console.is_terminal() and code.k * code.n > _SCREENFUL and not options.show_matrix:
        lines.append(f"G is {code.k} by {code.n}. --show-matrix prints it, and --output saves it.")
    else:
        lines += ["G =", *writing.bit_strings(code.generator)]
    return "\n".join(lines)


def _recommend(options: Namespace) -> Iterator[str]:
    k, path = options.k, None
    if options.output is not None and k > 0:
        path = outputs.checked("--output", options.output, overwrite=options.overwrite)
        if not _is_design(path):
            writing.check_fits(path, k, k)  # no code is shorter than this
    limit = _limit(options, path)
    if options.p1 < 0.5 and not limit:
        if options.samples is not None:
            warnings.warn("for p1 < 0.5, recommend chooses its own samples", Note, stacklevel=2)
        result = recommend(k, options.p0, options.epsilon, p1=options.p1, seed=options.seed)
    else:
        result = _of_codes(options, path)
    if options.json and options.p1 < 0.5 and limit:  # the JSON has no key for this
        warnings.warn(_advice(result, options, limit), Note, stacklevel=2)
    try:
        if path and _is_design(path):
            write_design(result, path, overwrite=options.overwrite)
        elif path and result.code:
            writing.write_code(result.code, path, overwrite=options.overwrite)
    except (ValueError, OSError):  # such as a winner too long for a file: the work is not lost
        yield _shown(result, options, limit)
        raise
    yield _shown(result, options, limit)
