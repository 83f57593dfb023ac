"""The commands `optimize` and `evaluate`."""

import json
from argparse import BooleanOptionalAction, Namespace
from collections.abc import Iterator
from typing import Any

from ..advice.comparison import report
from ..display.numerals import finite
from ..files.codes.found import KINDS
from ..optimum import optimize
from ..result import RULES, Result
from ..rules.evaluation import evaluate
from ..schemes.scheme import Scheme
from . import code_names, parsing


def add_commands(commands: Any) -> None:
    """Add both commands."""
    summary = "the least beta of any spectrum: by default, the paper's optimum"
    command = parsing.add_command(commands, "optimize", summary, _optimize)
    command.add_argument("n", type=int, metavar="N", help="bits observed")
    command.add_argument("k", type=int, metavar="K", help="bits sent")
    parsing.add_model(command)

    command = parsing.add_command(commands, "evaluate", "how good a quantizer a code is", _evaluate)
    parsing.add_model(command)
    parsing.add_sampling(command)
    add = command.add_argument
    add("code", metavar="CODE", help=f"a file, - for standard input, or {code_names.FORMS}")
    add("--bins", metavar="CODE", help="send only the message's syndrome under this second code")
    add("--two-sensors", action="store_true", help="the centre's word is sent in the same way")
    add("--matrix", choices=KINDS, help="what the file holds, if it does not say")
    turned = "the file has a row for each of the n bits, or is tall and right as it stands"
    add("--transposed", action=BooleanOptionalAction, help=turned)
    add("--rule", choices=RULES, default="threshold", help="(default threshold)")
    add("--force", action="store_true", help="lift the size limit of the spectrum")


def as_json(result: Result, **more: object) -> str:
    """Write a result with the keys that the command line promises."""
    (n, k), spectrum, interval = result.size, result.spectrum, result.log2_beta_interval
    record = {
        "n": n,
        "k": k,
        "bits": result.bits,
        "spectrum": spectrum.counts if spectrum else None,
        "covering_radius": spectrum.covering_radius if spectrum else None,
        "p0": result.p0,
        "p1": result.p1,
        "epsilon": result.epsilon,
        "rule": result.rule,
        "threshold": result.threshold,
        "boundary": result.boundary,
        "alpha": result.alpha,
        "beta": result.beta,
        "log2_alpha": finite(result.log2_alpha),
        "log2_beta": finite(result.log2_beta),
        "samples": result.samples,
        "alpha_interval": result.alpha_interval,
        "log2_beta_interval": interval and [finite(end) for end in interval],
        "confidence": result.confidence,
        "quantizer": result.quantizer,
        "caution": result.method.caution(result),
        **more,
    }
    return json.dumps(record, allow_nan=False)


def _optimize(options: Namespace) -> Iterator[str]:
    result = optimize(options.n, options.k, options.p0, options.epsilon, p1=options.p1)
    yield as_json(result) if options.json else str(report(result))


def _evaluate(options: Namespace) -> Iterator[str]:
    names = [name for name in (options.code, options.bins) if name is not None]
    parsing.check_one_input(*names)
    (code, *bins), remarks = code_names.load_all(names, options.matrix, options.transposed)
    scheme = Scheme(code, bins[0] if bins else None, sensors=2 if options.two_sensors else 1)
    if options.force and not options.samples:
        scheme.simplest().check_exact(RULES[options.rule].by_distance)  # before a long count
        code.spectrum(force=True)
    result = evaluate(
        scheme,
        options.p0,
        options.epsilon,
        options.rule,
        p1=options.p1,
        samples=options.samples,
        seed=options.seed,
    )
    if options.json:
        yield as_json(result)
        return
    yield str(report(result))
    yield from remarks
