"""Writing a code, as text or as an alist."""

import os
from pathlib import Path

import numpy as np

from ...engines.arrays import Bits
from ...linear_code import LinearCode
from .. import whole_files
from ..whole_files import MAX_BYTES
from . import alist
from .found import check_shape


def bit_strings(matrix: Bits) -> list[str]:
    """Write each row as a string of 0 and 1."""
    return [row.tobytes().decode() for row in matrix + np.uint8(ord("0"))]


def is_alist(path: Path) -> bool:
    """Tell whether a file of this name gets H as an alist."""
    return path.suffix.lower() == ".alist"


def _heading(n: int, k: int) -> str:
    return f"# [{n},{k}] binary linear code\nG =\n"


def check_fits(path: Path, n: int, k: int) -> None:
    """Refuse a name or a size of code that could not be read back."""
    if path.suffix.lower() in (".npy", ".mat"):
        raise ValueError(f"cannot write {path.suffix.lower()}; name the file .txt or .alist")
    check_shape(n - k if is_alist(path) else k, n)
    if not is_alist(path) and len(_heading(n, k)) + k * (n + 1) > MAX_BYTES:
        raise ValueError(
            f"{path} would be too large to read back; keep code.generator with numpy.save"
        )


def write_code(code: LinearCode, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write H as an alist if the name ends in .alist, and otherwise G as plain text.

    Text keeps the rows of G, and so the meaning of each message. An alist does not: it
    reads back as an equal code with another G, which takes a message for another codeword.
    So a sensor and its centre must both read the alist, or neither. Likewise text does not keep
    H, on which a syndrome depends, and no file keeps a quantizer. Save a scheme's result, with
    its bins, by `write_design`.

    Args:
        code: The code.
        path: The file, which appears whole or not at all.
        overwrite: Replace an existing file, and do not raise FileExistsError.
    """
    if not isinstance(code, LinearCode):
        raise TypeError(f"code must be a LinearCode, not {code!r:.60}")
    path = whole_files.path_of(path)
    check_fits(path, code.n, code.k)
    bits = code.parity_check if is_alist(path) else code.generator
    if not len(bits):  # a row of zeros changes no code, and keeps its length
        bits = np.zeros((1, code.n), np.uint8)
    if is_alist(path):
        text = alist.render(bits)
    else:
        text = _heading(code.n, code.k) + "".join(row + "\n" for row in bit_strings(bits))
    if len(text) > MAX_BYTES:
        raise ValueError(f"{path} would be too large to read back; write plain text")
    whole_files.write(path, text, overwrite=overwrite)
