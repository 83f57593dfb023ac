"""Writing a code, as text or as an alist."""

import os
from pathlib import Path

import numpy as np

from ...engines.arrays import Bits
from ...linear_code import LinearCode
from .. import whole_files
from ..whole_files import MAX_BYTES
from . import alist
from .found import check_shape, own_heading


def bit_strings(matrix: Bits) -> list[str]:
    """Write each row as a string of 0 and 1."""
    return [row.tobytes().decode() for row in matrix + np.uint8(ord("0"))]


def is_alist(path: Path) -> bool:
    """Tell whether a file of this name gets H as an alist."""
    return path.suffix.lower() == ".alist"


def _check_matrix(path: Path, rows: int, n: int, way_out: str) -> None:
    if len(own_heading(n, n, with_checks=True) + "\nG =\n") + rows * (n + 1) > MAX_BYTES:
        raise ValueError(f"{path} would be too large to read back; {way_out}")


def check_fits(path: Path, n: int, k: int) -> None:
    """Refuse a name or a size of code that could not be read back."""
    if path.suffix.lower() in (".npy", ".mat"):
        raise ValueError(f"cannot write {path.suffix.lower()}; name the file .txt or .alist")
    check_shape(n - k if is_alist(path) else k, n)
    if not is_alist(path):
        _check_matrix(path, k, n, "keep code.generator with numpy.save")


def _at_least_one_row(matrix: Bits) -> Bits:
    """A row of zeros changes no code, and keeps its length."""
    return matrix if len(matrix) else np.zeros((1, matrix.shape[1]), np.uint8)


def _as_text(code: LinearCode, path: Path) -> str:
    """Write G, and H too unless the reader would work out the same one."""
    matrices = {"G": code.generator}
    if not code.has_derived_checks():
        way_out = "name it .alist to keep only H, or save the test with write_design"
        _check_matrix(path, code.n - code.k, code.n, way_out)
        matrices["H"] = code.parity_check
    lines = [own_heading(code.n, code.k, with_checks="H" in matrices)]
    for name, matrix in matrices.items():
        lines += [f"{name} =", *bit_strings(_at_least_one_row(matrix))]
    return "\n".join(lines) + "\n"


def write_code(code: LinearCode, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write H as an alist if the name ends in .alist, and otherwise plain text.

    Text keeps G, and H too if it would come back different. So each message and each syndrome
    keeps its meaning. An alist holds only H: it reads back as an equal code with another G, which
    takes a message for another codeword. So a sensor and its centre must both read the alist, or
    neither. No file keeps a quantizer of your own.

    Args:
        code: The code.
        path: The file, which appears whole or not at all.
        overwrite: Replace an existing file, and do not raise FileExistsError.
    """
    if not isinstance(code, LinearCode):
        raise TypeError(f"code must be a LinearCode, not {code!r:.60}")
    path = whole_files.path_of(path)
    check_fits(path, code.n, code.k)
    if is_alist(path):
        text = alist.render(_at_least_one_row(code.parity_check))
        if len(text) > MAX_BYTES:
            raise ValueError(f"{path} would be too large to read back; write plain text")
    else:
        text = _as_text(code, path)
    whole_files.write(path, text, overwrite=overwrite)
