"""Writing a code, whole or not at all."""

import os
import uuid
from pathlib import Path

import numpy as np

from ..engines.gf2 import Bits
from ..linear_code import LinearCode
from . import alist
from .reading import MAX_BYTES
from .rows import check_shape


def bit_strings(matrix: Bits) -> list[str]:
    """Write each row as a string of 0 and 1."""
    return [row.tobytes().decode() for row in matrix + np.uint8(ord("0"))]


def _claim(draft: Path, path: Path) -> None:
    """Take the name `path`, or raise FileExistsError, in one step."""
    try:
        os.link(draft, path)
    except OSError:  # the name is taken, or this file system has no links
        path.touch(exist_ok=False)


def write_code(code: LinearCode, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write H as an alist if the name ends in .alist, and otherwise G as plain text.

    The file appears whole or not at all. An existing one raises FileExistsError
    unless `overwrite` is true.
    """
    if not isinstance(code, LinearCode):
        raise TypeError(f"code must be a LinearCode, not {code!r:.60}")
    path = Path(path)
    if (suffix := path.suffix.lower()) in (".npy", ".mat"):
        raise ValueError(f"cannot write {suffix}; name the file .txt or .alist")
    bits = code.parity_check if suffix == ".alist" else code.generator
    bits = bits if len(bits) else np.zeros((1, code.n), np.uint8)
    check_shape(*bits.shape)
    rows = (row + "\n" for row in bit_strings(bits))
    text = (
        alist.render(bits)
        if suffix == ".alist"
        else f"# [{code.n},{code.k}] binary linear code\nG =\n" + "".join(rows)
    )
    if len(text) > MAX_BYTES:
        advice = "write plain text" if suffix == ".alist" else "keep code.generator with numpy.save"
        raise ValueError(f"{path} would be too large to read back; {advice}")
    draft = path.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        with draft.open("x", encoding="ascii", newline="\n") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        if not overwrite:
            _claim(draft, path)
        draft.replace(path)
    except FileExistsError:
        raise FileExistsError(
            f"{path} exists; choose another name, or pass overwrite=True (--overwrite)"
        ) from None
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
