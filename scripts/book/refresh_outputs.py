"""Rerun the notebooks named (all, by default), and store their outputs."""

import os
import sys
import time
from importlib import import_module
from pathlib import Path

import nbformat
from nbclient import NotebookClient

os.environ |= {"TQDM_DISABLE": "1", "JUPYTER_PREFER_ENV_PATH": "1"}
os.environ.pop("MPLBACKEND", None)
import_module("matplotlib.font_manager")  # or a notebook might say that it lists the fonts
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}

for path in map(Path, sys.argv[1:] or sorted(Path("notebooks").glob("*.ipynb"))):
    notebook, start = nbformat.read(path, as_version=4), time.perf_counter()
    notebook.metadata.kernelspec = nbformat.from_dict(KERNEL)
    NotebookClient(notebook, record_timing=False, coalesce_streams=True).execute()
    notebook.metadata.language_info.pop("version")
    nbformat.write(notebook, path)
    print(f"{path}: {time.perf_counter() - start:.0f} s")
