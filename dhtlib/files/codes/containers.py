"""The formats that hold named arrays. Shapes are checked before anything is unpacked.

Each reader takes the kind of matrix that is `wanted`, if any, to choose between G and H.
"""

import io
import json
import math
import re
import zipfile
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...arguments import as_bits
from .. import npy_files
from .found import SAVE_THE_DESIGN, Found, check_shape, kind_of

BESIDE_JSON = r"(?:```|[$#]|//|dhtlib: ).*+"  # a fence, a prompt, a comment, or the command's note

_MATLAB_NUMBERS = "double|single|logical|sparse|u?int"
_MATLAB_HDF5 = 2  # scipy's number for the format of version 7.3
_WIDEST_ENTRY = 16  # bytes
_OCTAVE_VARIABLE = r"(?ms)^# name: (\w+)\n(.*?)(?=^# name: |\Z)"
_OCTAVE_TYPE = r"# type: (?:global )?(.*)"


def _once(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Collect variables by name, where a second G or H must not replace the first."""
    variables: dict[str, Any] = {}
    for name, value in pairs:
        if name in variables and kind_of(name):
            raise ValueError(f"the file holds {name} twice; keep only the right one")
        variables[name] = value
    return variables


def _chosen(names: Iterable[str], matrices: list[str], wanted: str | None) -> list[str]:
    """Take the wanted one of G and H, or both, readable or not. Or else take the only matrix."""
    named = [name for name in names if kind_of(name)]
    if not named and len(matrices) != 1:
        raise ValueError(f"the file holds the arrays {matrices}; save one matrix, named G or H")
    return [name for name in named if kind_of(name) == wanted] or named or matrices


def _found(name: str, array: Any) -> Found:
    name = name or "the array"
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise ValueError(f"{name} has shape {array.shape} and type {array.dtype}; save a matrix")
    check_shape(*array.shape)
    if hasattr(array, "check_format"):  # a sparse matrix's indices could point anywhere
        array.check_format()
    return Found(as_bits(array, name), kind_of(name))


def npy(data: bytes, _wanted: str | None) -> list[Found]:
    """Read numpy's one array."""
    check_shape(*npy_files.header(io.BytesIO(data))[0])
    return [_found("", np.load(io.BytesIO(data), allow_pickle=False))]


def npz(data: bytes, wanted: str | None) -> list[Found]:
    """Read numpy's archive of arrays, or scipy's sparse matrix."""
    from scipy.sparse import load_npz

    archive = zipfile.ZipFile(io.BytesIO(data))
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise ValueError("this archive is not text or .npz; unpack it, or export the matrix as CSV")
    check_shape(sum(member.file_size for member in archive.infolist()) // _WIDEST_ENTRY)
    shapes = {
        name.removesuffix(".npy"): npy_files.header(archive.open(name))[0]
        for name in archive.namelist()
    }
    check_shape(max(map(math.prod, shapes.values()), default=0))
    if {"format", "shape", "data"} <= shapes.keys():
        return [_found("", load_npz(io.BytesIO(data)))]
    matrices = [name for name, shape in shapes.items() if len(shape) == 2]
    arrays = np.load(io.BytesIO(data))
    return [_found(name, arrays[name]) for name in _chosen(shapes, matrices, wanted)]


class _MatlabVariable(NamedTuple):
    shape: tuple[int, ...]
    matlab_class: str
    stream: Any  # a file that holds it


def _matlab_variables(data: bytes) -> dict[str, _MatlabVariable]:
    """List the variables one by one, since scipy cannot list objects or strings."""
    from scipy.io import matlab

    stream: Any = io.BytesIO(data)
    version = matlab.matfile_version(stream)[0]
    if version == _MATLAB_HDF5:
        raise ValueError("this is a version 7.3 file; save it again with -v7")
    parts: Any = matlab.varmats_from_mat(stream) if version else [("", stream)]
    variables = {}
    for part_name, part in parts:
        try:
            for name, shape, matlab_class in matlab.whosmat(part):
                variables[name] = _MatlabVariable(shape, matlab_class, part)
        except TypeError:
            variables[part_name] = _MatlabVariable((), "object", part)
    return variables


def mat(data: bytes, wanted: str | None) -> list[Found]:
    """Read MATLAB's binary file."""
    from scipy.io import loadmat

    variables, matrices = _matlab_variables(data), []
    for name, (shape, matlab_class, _) in variables.items():
        is_the_users = name and not name.startswith("__")
        if is_the_users and re.match(_MATLAB_NUMBERS, matlab_class) and shape != (1, 1):
            matrices.append(name)
    found = []
    for name in _chosen(variables, matrices, wanted):
        shape, matlab_class, stream = variables[name]
        if not re.match(_MATLAB_NUMBERS, matlab_class):
            raise ValueError(
                f"{name} is of MATLAB's class {matlab_class}; save it as a matrix of numbers"
            )
        check_shape(*shape)
        found.append(_found(name, loadmat(stream, variable_names=[name], spmatrix=False)[name]))
    return found


def octave(text: str, wanted: str | None) -> list[Found]:
    """Read the text that Octave's `save` writes."""
    blocks = _once(re.findall(_OCTAVE_VARIABLE, text.lstrip()))
    types = {name: "".join(re.findall(_OCTAVE_TYPE, block)[:1]) for name, block in blocks.items()}
    matrices = [name for name in blocks if "matrix" in types[name]]
    found = []
    for name in _chosen(blocks, matrices, wanted):
        shape = re.search(r"# rows: (\d+)\n# columns: (\d+)", blocks[name])
        if types[name] not in ("matrix", "bool matrix") or not shape:
            raise ValueError(f"{name} is a {types[name]}; save full(double({name})), or use -v7")
        lines = re.findall(r"(?m)^[^#\n]+", blocks[name])
        found.append(_found(name, np.array([line.split() for line in lines], float)))
        if found[-1].bits.shape != (int(shape[1]), int(shape[2])):
            raise ValueError(f"{name} should be {shape[1]} by {shape[2]}; fetch the whole file")
    return found


def _is_list_of_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list | str)


def record(text: str, wanted: str | None) -> list[Found]:
    """Read a JSON object, such as `dhtlib recommend --json` prints."""
    bare = re.sub(rf"(?m)^{BESIDE_JSON}", "", text.lstrip())
    fields = json.loads(bare, object_pairs_hook=_once)
    if fields.get("format") == "dhtlib design":
        raise ValueError("it is a design, and no matrix; read it with read_design")
    if {"k", "bits"} <= fields.keys() and fields["bits"] != fields["k"]:
        raise ValueError(f"it reports a scheme with bins, which G would lose; {SAVE_THE_DESIGN}")
    size = (fields["n"], fields["k"]) if {"n", "k"} <= fields.keys() else None
    matrices = [name for name, value in fields.items() if _is_list_of_rows(value)]
    found = []
    for name in _chosen(fields, matrices, wanted):
        rows = [
            list(map(int, row.replace(" ", ""))) if isinstance(row, str) else row
            for row in fields[name]
        ]
        found.append(_found(name, as_bits(rows, name))._replace(size=size))
    return found
