"""The command `design`, which chooses a keyed test and saves it."""

import os
import warnings
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from .. import arguments
from ..display.remarks import Doubt
from ..files import designs, whole_files
from ..keyed.choosing import best_design
from . import outputs, parsing, record_files
from .design_summary import summary

_EXAMPLES = f"""examples:
  dhtlib design 64 --length 1024 --within 80 --output design.json
  dhtlib design 64 --length 65536 --within 100 --beyond 400 --output near.json
  dhtlib design --beta 1e-6 --length 65536 --within 100 --beyond 400 --output fewest.json

{record_files.HELP}"""


def add_commands(commands: Any) -> None:
    """Add the command."""
    purpose = "choose a keyed test for K bits a record, or for the fewest bits, and save it"
    command = parsing.add_command(commands, "design", purpose, _design, epilog=_EXAMPLES)
    add, pair = command.add_argument, dict[str, Any](nargs=2, metavar="RECORDS")
    add("k", type=int, nargs="?", metavar="K", help="bits sent for each record")
    add("--beta", type=float, help="in place of K: the chance of accepting a stranger")
    add("--length", type=int, required=True, metavar="L", help="bits in a record")
    promise = command.add_mutually_exclusive_group(required=True)
    promise.add_argument("--within", type=int, metavar="D", help="accept all pairs this close")
    promise.add_argument("--related", help="accept pairs like those of these two files", **pair)
    strangers = command.add_mutually_exclusive_group()
    strangers.add_argument("--beyond", type=int, metavar="F", help="reject pairs this far apart")
    strangers.add_argument("--unrelated", help="give beta on the pairs of these two files", **pair)
    add("--tune", action="store_true", help="choose the design for the --unrelated pairs")
    add("--two-sensors", action="store_true", help="let the centre compare two messages")
    add("--output", required=True, metavar="DESIGN", help="the file to write")
    add("--plot", metavar="FILE", help="draw the chance of acceptance, as .png, .svg or .pdf")
    add("--overwrite", action="store_true", help="let --output and --plot replace files")
    record_files.add_options(command)
    parsing.add_epsilon(command)
    parsing.add_sampling(command)
    parsing.add_max_memory(command)


def _check(options: Namespace) -> None:
    """Refuse now what would fail after the long work."""
    if (options.k is None) == (options.beta is None):
        raise ValueError("give either K, the bits to send, or --beta, to find the fewest bits")
    if options.tune and not options.unrelated:
        raise ValueError("--tune needs --unrelated A B, the strangers to choose for")
    inputs = [*(options.related or []), *(options.unrelated or [])]
    parsing.check_one_input(*inputs)
    check = partial(outputs.checked, overwrite=options.overwrite, inputs=inputs)
    output = check("--output", options.output)
    if options.plot is not None:
        from . import design_plot

        if os.path.realpath(options.plot) == os.path.realpath(output):
            raise ValueError(f"--plot and --output are both {options.plot}; give two names")
        design_plot.check_name(check("--plot", options.plot))


def _design(options: Namespace) -> Iterator[str]:
    length = arguments.whole("length", options.length, 1, arguments.MAX_RECORD)
    _check(options)

    def measure(names: list[str] | None) -> record_files.PairDistances | tuple[None, tuple[()]]:
        wanted = record_files.request(options, length)
        return record_files.measure(names[0], names[1], wanted) if names else (None, ())

    (related, readings), (unrelated, _) = measure(options.related), measure(options.unrelated)
    if related is not None and all(each.has_strangers_like(related) for each in readings):
        raise ValueError(
            f"the --related pairs differ in {related.mean():.1f} of {length} bits on average, and "
            "so are no closer than different records of one file. The two files may be in "
            "different orders; sort both alike, since they are paired in order"
        )
    is_tuned = options.tune or options.beta is not None
    choose = partial(
        best_design,
        length=length,
        epsilon=options.epsilon,
        within=options.within,
        related=related,
        beyond=options.beyond,
        unrelated=unrelated if is_tuned else None,
        samples=options.samples,
        seed=options.seed,
        max_memory=options.max_memory,
    )
    design = choose(options.k, beta=options.beta, two_sensors=options.two_sensors)
    raw = choose(design.code.k, two_sensors=True) if design.code.n > design.code.k else None
    doubts = [reading.doubt(design) for reading in readings]
    if doubt := next(filter(None, doubts), None):  # one warning is enough
        warnings.warn(doubt, Doubt, stacklevel=2)
    if options.plot is not None:  # first, so that its failure leaves no design in the way
        from . import design_plot

        picture = design_plot.picture(Path(options.plot), design, related, unrelated)
        whole_files.write(Path(options.plot), picture, overwrite=options.overwrite)
    try:
        designs.write_design(design, options.output, overwrite=options.overwrite)
    except (ValueError, OSError):
        if options.plot is not None and not options.overwrite:
            Path(options.plot).unlink()
        raise
    yield summary(design, raw, related, unrelated, is_tuned=is_tuned)
