"""Writing a file whole or not at all, and never over another one unasked.

A symbolic link is followed, and a file that is replaced keeps its mode. What is no regular file,
such as a FIFO or a device, is written into.
"""

import errno
import os
import stat
import uuid
from contextlib import suppress
from pathlib import Path

from boltons.fileutils import atomic_save

from ..engines import ctrl_c

# Of a code or a design. More would admit longer codes, and let a damaged file take more memory.
MAX_BYTES = 16 << 20


def path_of(name: str | os.PathLike[str]) -> Path:
    """Refuse a folder's name, such as `new/`, which `Path` would make into a file's."""
    if os.path.basename(name) in ("", ".", ".."):
        raise ValueError(f"{os.fspath(name)!r} names no file; end it with the file's own name")
    return Path(name)


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def check_free(path: Path, *, overwrite: bool) -> None:
    """Raise now what `write` would raise later, so that no long job is done in vain."""
    if os.path.lexists(path) and not overwrite:
        raise FileExistsError(
            f"{path} exists; choose another name, or pass overwrite=True (--overwrite)"
        )
    old, folder = _status(path), Path(os.path.realpath(path)).parent
    if old and stat.S_ISDIR(old.st_mode):
        problem = errno.EISDIR
    elif old and not stat.S_ISREG(old.st_mode):
        problem = 0 if os.access(path, os.W_OK) else errno.EACCES
    elif not folder.is_dir():
        problem = errno.ENOENT
    else:
        problem = 0 if os.access(folder, os.W_OK) else errno.EACCES
    if problem:
        raise OSError(problem, os.strerror(problem), str(path))


def write(path: Path, content: str | bytes, *, overwrite: bool) -> None:
    """Write bytes, or ASCII text, to a draft, and then give the draft its name."""
    data = content.encode("ascii") if isinstance(content, str) else content
    check_free(path, overwrite=overwrite)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)
            return
        # Its own way to refuse a taken name needs hard links, which many drives lack.
        with ctrl_c.put_off(), atomic_save(str(target), part_file=draft.name) as stream:
            stream.write(data)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from None
