"""The formats that libraries read. Shapes are checked before anything is unpacked."""

import io
import json
import math
import re
import zipfile
from collections.abc import Iterable
from typing import IO, Any

import numpy as np

from ..arguments import as_bits
from .rows import Found, check_shape, kind_of

BESIDE_JSON = r"(?:```|[$#]|//|dhtlib: ).*+"  # a fence, a prompt, a comment, or the command's note


def _once(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Collect variables by name, where a second G or H must not replace the first."""
    variables: dict[str, Any] = {}
    for name, value in pairs:
        if name in variables and kind_of(name):
            raise ValueError(f"the file holds {name} twice; keep only the right one")
        variables[name] = value
    return variables


def _chosen(names: Iterable[str], matrices: list[str]) -> list[str]:
    """Take G and H, readable or not, or else the only matrix."""
    named = [name for name in names if kind_of(name)]
    if not named and len(matrices) != 1:
        raise ValueError(f"the file holds the arrays {matrices}; save one matrix, named G or H")
    return named or matrices


def _found(name: str, array: Any) -> Found:
    name = name or "the array"
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise ValueError(f"{name} has shape {array.shape} and type {array.dtype}; save a matrix")
    check_shape(*array.shape)
    if hasattr(array, "check_format"):  # a sparse matrix's indices could point anywhere
        array.check_format()
    return Found(as_bits(array, name), kind_of(name))


def _npy_shape(stream: IO[bytes]) -> tuple[int, ...]:
    npy = np.lib.format
    old = npy.read_magic(stream) == (1, 0)
    return (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)[0]


def npy(data: bytes) -> list[Found]:
    """Read numpy's one array."""
    check_shape(*_npy_shape(io.BytesIO(data)))
    return [_found("", np.load(io.BytesIO(data), allow_pickle=False))]


def npz(data: bytes) -> list[Found]:
    """Read numpy's archive of arrays, or scipy's sparse matrix."""
    from scipy.sparse import load_npz

    archive = zipfile.ZipFile(io.BytesIO(data))
    if not all(name.endswith(".npy") for name in archive.namelist()):
        raise ValueError("this archive is not text or .npz; unpack it, or export the matrix as CSV")
    check_shape(sum(member.file_size for member in archive.infolist()) // 16)
    shapes = {name[:-4]: _npy_shape(archive.open(name)) for name in archive.namelist()}
    check_shape(max(map(math.prod, shapes.values()), default=0))
    if {"format", "shape", "data"} <= shapes.keys():
        return [_found("", load_npz(io.BytesIO(data)))]
    names = _chosen(shapes, [name for name in shapes if len(shapes[name]) == 2])
    return [_found(name, np.load(io.BytesIO(data))[name]) for name in names]


def mat(data: bytes) -> list[Found]:
    """Read MATLAB's variables one by one, since scipy cannot list objects or strings."""
    from scipy.io import matlab

    stream: Any = io.BytesIO(data)
    if (version := matlab.matfile_version(stream)[0]) == 2:
        raise ValueError("this is a version 7.3 file; save it again with -v7")
    variables: Any = matlab.varmats_from_mat(stream) if version else [("", stream)]
    listing: dict[str, Any] = {}
    for name, part in variables:
        try:
            listing |= {name: (shape, kind, part) for name, shape, kind in matlab.whosmat(part)}
        except TypeError:
            listing[name] = (), "object", part
    numeric = "double|single|logical|sparse|u?int"
    matrices = [n for n, (s, kind, _) in listing.items() if re.match(numeric, kind) and s != (1, 1)]
    found = []
    for name in _chosen(listing, [name for name in matrices if name[:2] not in ("", "__")]):
        shape, kind, part = listing[name]
        if not re.match(numeric, kind):
            raise ValueError(f"{name} is of MATLAB's class {kind}; save it as a matrix of numbers")
        check_shape(*shape)
        found.append(_found(name, matlab.loadmat(part, variable_names=[name])[name]))
    return found


def octave(text: str) -> list[Found]:
    """Read the text that Octave's `save` writes."""
    blocks = _once(re.findall(r"(?ms)^# name: (\w+)\n(.*?)(?=^# name: |\Z)", text))
    kinds = {name: re.sub(r"(?s)^# type: (global )?|\n.*", "", blocks[name]) for name in blocks}
    found = []
    for name in _chosen(blocks, [name for name in blocks if "matrix" in kinds[name]]):
        shape = re.search(r"# rows: (\d+)\n# columns: (\d+)", blocks[name])
        if kinds[name] not in ("matrix", "bool matrix") or not shape:
            raise ValueError(f"{name} is a {kinds[name]}; save full(double({name})), or use -v7")
        lines = re.findall(r"(?m)^[^#\n]+", blocks[name])
        found.append(_found(name, np.array([line.split() for line in lines], float)))
        if found[-1].bits.shape != (int(shape[1]), int(shape[2])):
            raise ValueError(f"{name} should be {shape[1]} by {shape[2]}; fetch the whole file")
    return found


def matrix_market(text: str) -> list[Found]:
    """Read a Matrix Market file."""
    from scipy.io import mminfo, mmread

    height, width, entries, *_ = mminfo(io.BytesIO(text.encode()))
    check_shape(height, width)
    check_shape(entries)
    return [_found("", mmread(io.BytesIO(text.encode())))]


def record(text: str) -> list[Found]:
    """Read a JSON object, such as `dhtlib recommend --json` prints."""
    fields = json.loads(re.sub(rf"(?m)^{BESIDE_JSON}", "", text), object_pairs_hook=_once)
    size = (fields["n"], fields["k"]) if {"n", "k"} <= fields.keys() else None
    found = []
    for name in _chosen(fields, [name for name in fields if str(fields[name])[:2] in ("[[", "['")]):
        lists = [
            list(map(int, row.replace(" ", ""))) if isinstance(row, str) else row
            for row in fields[name]
        ]
        found.append(_found(name, as_bits(lists, name))._replace(size=size))
    return found
