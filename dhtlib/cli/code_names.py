"""From an argument such as bch:31,11, a file's name or -, to a code."""

import inspect
import os
import re
from collections.abc import Callable
from typing import NamedTuple

from .. import codes
from ..files import streams
from ..files.codes.reading import MAX_FILE, parse_code, read_code
from ..linear_code import LinearCode

_FAMILIES: dict[str, Callable[..., LinearCode]] = {
    "golay": codes.golay,
    "extended-golay": lambda: codes.golay().extended(),
    "hamming": codes.hamming,
    "bch": codes.bch,
    "reed-muller": codes.reed_muller,
    "repetition": codes.repetition,
    "cyclic": codes.cyclic,
    "uncoded": codes.uncoded,
    "trellis": lambda k, *polynomials: codes.trellis(k, polynomials),
    "trellis-msb": lambda k, *polynomials: codes.trellis(k, polynomials, msb_first=True),
}
_TRELLIS_CONVENTIONS = {
    "trellis": "the lowest bit is the delay 0",
    "trellis-msb": "the highest bit is the delay 0",
}
_COULD_BE_OCTAL = "0*[1-7][0-7]+"  # and then differs from the decimal number


class Loaded(NamedTuple):
    """A code, and a line for its report if its name could be misunderstood."""

    code: LinearCode
    remark: str = ""


def _form(name: str) -> str:
    parameters = ",".join(inspect.signature(_FAMILIES[name]).parameters)
    return f"{name}:{parameters.upper()}" if parameters else name


FORMS = ", ".join(map(_form, _FAMILIES))


def _refuse_bare(polynomials: list[str]) -> None:
    """Tables give polynomials in octal, and Python's numbers are decimal."""
    if bare := [word for word in polynomials if re.fullmatch(_COULD_BE_OCTAL, word)]:
        as_octal = ",".join(f"0o{word}" for word in bare)
        as_decimal = ",".join(oct(int(word)) for word in bare)
        raise ValueError(
            f"{', '.join(bare)} could be octal or decimal; write {as_octal} for octal, as in "
            f"tables of codes, or {as_decimal} if you meant decimal"
        )


def _named(source: str, name: str, words: list[str]) -> Loaded:
    if name == "cyclic" or name in _TRELLIS_CONVENTIONS:
        _refuse_bare(words[1:])
    try:
        numbers = [int(word, 0) for word in words]
        inspect.signature(_FAMILIES[name]).bind(*numbers)
    except (ValueError, TypeError):
        raise ValueError(f"write {source} as {_form(name)}, with whole numbers") from None
    code = _FAMILIES[name](*numbers)
    if name not in _TRELLIS_CONVENTIONS:
        return Loaded(code)
    polynomials = ", ".join(map(oct, numbers[1:]))
    return Loaded(code, f"polynomials: {polynomials}, where {_TRELLIS_CONVENTIONS[name]}")


def _is_file(source: str) -> bool:
    """Tell whether an argument names a file. Unlike `Path`, this takes a name of any length."""
    return os.path.exists(source) and not os.path.isdir(source)


def _parts(source: str) -> tuple[str, list[str]]:
    """Split a name such as bch:31,11 into its family and its numbers."""
    family, _, values = source.lower().replace("_", "-").partition(":")
    return family, [word.strip() for word in values.split(",") if word]


def _is_name(source: str) -> bool:
    """Tell a code's name from a file's. A file wins."""
    return _parts(source)[0] in _FAMILIES and not _is_file(source)


def load(source: str, matrix: str | None, transposed: bool | None) -> Loaded:
    """Read or build the code that an argument stands for."""
    if source == "-":
        content = streams.standard_input().read(MAX_FILE + 1)
        return Loaded(parse_code(content, matrix, transposed=transposed))
    if _is_name(source):
        return _named(source, *_parts(source))
    if not os.path.exists(source):
        raise ValueError(f"{source:.200} is not a file, nor one of {FORMS}")
    return Loaded(read_code(source, matrix, transposed=transposed))


def load_all(
    sources: list[str], matrix: str | None, transposed: bool | None
) -> tuple[list[LinearCode], list[str]]:
    """Return some codes, and the remarks on them. The options apply to each file among them."""
    if transposed and all(map(_is_name, sources)):
        raise ValueError(f"--transposed is for files, and {sources[0]} is a name; leave it out")
    loaded = [load(source, matrix, transposed) for source in sources]
    return [each.code for each in loaded], [each.remark for each in loaded if each.remark]
