"""The commands `send` and `decide`, which run the keyed test on files."""

import json
import sys
import tempfile
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from .. import arguments
from ..display.remarks import Note
from ..engines.arrays import Bits
from ..files import designs, messages, records, streams
from ..files.records import Batch
from ..keyed import ranges
from ..keyed.design import MAX_KEY, KeyedDesign, Verdicts
from . import parsing, record_files

_EXAMPLES = f"""examples:
  dhtlib design 64 --length 1024 --within 80 --output design.json
  dhtlib send design.json today.bin --key 2026 > messages.txt
  dhtlib decide design.json messages.txt enrolled.bin --key 2026

{record_files.HELP}"""
_PIECE = 1 << 16  # characters of held-back output that are printed at a time
# The note on order needs so many records, of which at most this share is related, or so many
# times what chance would give. Higher values would remark on files that are meant to be mixed.
_FEWEST_FOR_NOTE, _HARDLY_ANY, _TIMES_BY_CHANCE = 4, 0.05, 2


class _Verdict(NamedTuple):
    related: bool
    distance: float
    low: int
    high: int
    at_least: bool | None  # whether the estimate has saturated, or None if it cannot
    label: str | None


def key(text: str) -> int:
    """Read a key in decimal, or in hexadecimal after 0x."""
    return int(text, 16 if text.lower().startswith("0x") else 10)


def add_commands(commands: Any) -> None:
    """Add the two commands."""
    summary = "be the sensor: print a message for each record"
    send = parsing.add_command(commands, "send", summary, _send, epilog=_EXAMPLES)
    summary = "be the centre: compare each message with its own record"
    decide = parsing.add_command(commands, "decide", summary, _decide, epilog=_EXAMPLES)
    for node in (send, decide):
        node.add_argument("design", metavar="DESIGN", help="from 'dhtlib design'")
        meaning = "a shared seed, below 2^64. It is no secret, and hides nothing."
        node.add_argument("--key", type=key, required=True, help=meaning)
        record_files.add_options(node)
    send.add_argument("records", metavar="RECORDS", help="the sensor's records")
    decide.add_argument("messages", metavar="MESSAGES", help="from 'dhtlib send'")
    decide.add_argument("records", metavar="RECORDS", help="the centre's records, or more messages")
    decide.add_argument("--label", metavar="COLUMN", help="a column to print with each verdict")
    decide.add_argument("--json", action="store_true", help="print JSON, a line for each record")


def _load(options: Namespace) -> tuple[KeyedDesign, str]:
    arguments.whole("the key", options.key, 0, MAX_KEY)
    if options.design == "-":
        raise ValueError("the design cannot be -, which is standard input; give its file's name")
    design, digest = designs.load(options.design)
    if not isinstance(design, KeyedDesign):
        raise ValueError(
            f"{options.design} is a plain design, which has no key; run it in Python with "
            "read_design and decide, or make a keyed one with 'dhtlib design'"
        )
    return design, digest


def _keys(file_key: int, first: int, count: int) -> Any:
    from ..engines import keys

    return keys.of_records(np.uint64(file_key), first, count)


def _send(options: Namespace) -> Iterator[str]:
    design, digest = _load(options)

    def sent(reading: record_files.Reading) -> Iterator[Bits]:
        done = 0
        for batch in reading.batches("Sending"):
            yield design.send(batch.bits, _keys(options.key, done, len(batch)))
            done += len(batch)
        reading.check(design)

    with streams.opened(options.records) as source:
        reading = record_files.Reading(source, record_files.request(options, design.length))
        yield from messages.write(sent(reading), digest, options.key)


def _verdicts(design: KeyedDesign, digest: str, options: Namespace) -> Iterator[_Verdict]:
    parsing.check_one_input(options.messages, options.records)
    size, limit, done = records.batch_size(design.length), design.saturation, 0

    def messages_in(source: streams.Input) -> Iterator[Bits]:
        return messages.read(source, digest, options.key, design.code.k, size)

    judge: Callable[[Bits, Bits, Any], Verdicts]
    seconds: Iterator[Batch]
    with streams.opened(options.messages) as sent, streams.opened(options.records) as own:
        reading = record_files.Reading(own, record_files.request(options, design.length))
        if messages.are_in(own):
            design.check_two_sensors()
            if options.label is not None:
                raise ValueError(f"{own.name} holds messages, which have no labels; drop --label")
            judge, seconds = design.verdicts_of_two, (Batch(v, []) for v in messages_in(own))
        else:
            judge, seconds = design.verdicts, reading.batches("Deciding")
        for u, y in record_files.side_by_side(messages_in(sent), seconds, sent.name, own.name):
            related, seen = judge(u, y.bits, _keys(options.key, done, len(y)))
            distances, (low, high) = design.estimates(seen), design.ranges(seen)
            at_least = [] if limit is None else (distances >= limit).tolist()
            numbers = (column.tolist() for column in (related, distances, low, high))
            columns = *numbers, at_least, y.labels
            yield from map(_Verdict._make, zip_longest(*columns))
            done += len(y)
    reading.check(design)


def _printable(label: str) -> str:
    """Escape all in a user's text that could move the cursor, or that the output cannot encode."""
    shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in label)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return shown.encode(encoding, "backslashreplace").decode(encoding)


def _json_line(number: int, verdict: _Verdict) -> str:
    related, distance, low, high, at_least, label = verdict
    fields: dict[str, Any] = {"record": number, "related": related, "distance": round(distance, 3)}
    fields |= {"low": low, "high": high}
    if at_least is not None:
        fields["at_least"] = at_least
    if label is not None:
        fields["label"] = label
    return json.dumps(fields)


def _heading(design: KeyedDesign) -> str:
    basis = "estimated " if design.samples else ""
    return f"record  verdict    bits that differ, {basis}{ranges.CONFIDENCE:.0%} range"


def _text_line(width: int, number: int, verdict: _Verdict) -> str:
    related, _, low, high, _, label = verdict
    line = f"{number:<7} {'related' if related else 'unrelated':<10} {low} to {high}"
    return line if label is None else f"{line:<{width}}  {_printable(label)}".rstrip()


def _hardly_any(design: KeyedDesign) -> float:
    """Return the share of accepted pairs that independent records could well explain."""
    by_chance = _TIMES_BY_CHANCE * float(design.acceptance(design.length // 2))
    return min(max(_HARDLY_ANY, by_chance), (1 - design.epsilon) / 2)


def _verdict_lines(options: Namespace) -> Iterator[str]:
    design, digest = _load(options)
    heading = _heading(design)
    if not options.json:
        yield heading if options.label is None else f"{heading}  label"
    line_of = _json_line if options.json else partial(_text_line, len(heading))
    count = accepted = 0
    for verdict in _verdicts(design, digest, options):
        yield line_of(count, verdict)
        count += 1
        if verdict.related:
            accepted += 1
    if count >= _FEWEST_FOR_NOTE and accepted <= _hardly_any(design) * count:
        warnings.warn(
            "hardly any record is related. If you expected otherwise: records are paired in "
            "order, and both nodes must order the bits of a record alike",
            Note,
            stacklevel=2,
        )
    if not options.json:
        yield f"{accepted:,} of {count:,} records are related."


def _decide(options: Namespace) -> Iterator[str]:
    """Print verdicts only once both inputs have ended, in case their counts turn out to differ."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as held:
        held.writelines(line + "\n" for line in _verdict_lines(options))
        held.seek(0)
        while lines := held.readlines(_PIECE):
            yield "".join(lines).removesuffix("\n")
