"""Rerun chapters at seeded, ordinary settings, and lay each run out as a page to read.

A test can show that a notebook runs. Only reading shows that its prose still fits its figures.
"""

import argparse
import html
import os
import re
import sys
from importlib.resources import files
from pathlib import Path

import nbformat
from chapters import PATHS, ROOT, chapter, ordinary
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbclient import NotebookClient
from nbformat import NotebookNode

MATHJAX = Path(str(files("sphinx-mathjax-offline")), "static/mathjax/tex-chtml.js").as_uri()
COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's, in a traceback
STYLE = """
body { max-width: 48rem; margin: 1rem auto; padding: 0 1rem; font: 16px/1.45 sans-serif }
img { max-width: 100% }
pre { white-space: pre-wrap; background: #f3f4f5; padding: 0.5rem }
pre.error { background: #fdd }
blockquote { margin: 1rem 0; padding-left: 1rem; border-left: 3px solid #aaa }
th, td { padding: 0.1rem 0.6rem; text-align: left }
figure { margin: 1rem 0 }
"""


def parameters_of(notebook: NotebookNode) -> NotebookNode:
    return next(cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", []))


def maths_html(latex: str, options: dict[str, bool]) -> str:
    opening, closing = (r"\[", r"\]") if options["display_mode"] else (r"\(", r"\)")
    return opening + html.escape(latex) + closing


def output_html(output: NotebookNode, caption: str) -> str:
    data = output.get("data", {})
    if output.output_type == "error":
        traceback = COLOUR.sub("", "\n".join(output.traceback))
        return f'<pre class="error">{html.escape(traceback)}</pre>'
    if "image/png" in data:
        image = f'<img alt="A figure of this run" src="data:image/png;base64,{data["image/png"]}">'
        return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
    if "text/html" in data:
        return data["text/html"]
    if "text/latex" in data:
        return maths_html(data["text/latex"].strip("$"), {"display_mode": True})
    return f"<pre>{html.escape(output.get('text') or data['text/plain'])}</pre>"


def page(notebook: NotebookNode, setting: str) -> str:
    """Lay out the prose, outputs and figures in their order, and leave the code out."""
    markdown = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=maths_html)
    parts = [f"<pre>{html.escape(setting)}</pre>"]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown.render(cell.source))
        caption = cell.metadata.get("mystnb", {}).get("figure", {}).get("caption", "")
        parts += [output_html(each, markdown.render(caption)) for each in cell.get("outputs", [])]
    head = f'<meta charset="utf-8"><style>{STYLE}</style><script src="{MATHJAX}"></script>'
    return f"<!doctype html>{head}" + "\n".join(parts)


def rerun(path: Path, seed: int, folder: Path) -> list[str]:
    """Write one run's page, and its notebook. Return the errors that its cells raised."""
    notebook = nbformat.read(path, as_version=4)
    cell, setting = parameters_of(notebook), ordinary(path, seed)
    cell.source += f"\n\n{setting}"
    client = NotebookClient(notebook, allow_errors=True, coalesce_streams=True)
    client.execute(cwd=folder)
    target = folder / f"{path.stem}-{seed}.html"
    target.write_text(page(notebook, setting), "utf-8")
    nbformat.write(notebook, target.with_suffix(".ipynb"))
    print(target, "", *setting.splitlines(), sep="  ", flush=True)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [f"{each.ename}: {each.evalue}" for each in outputs if each.output_type == "error"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*", help="such as 5 or 7d; by default, all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2], help="one for each run")
    parser.add_argument("--folder", type=Path, default=ROOT / "_build/reruns")
    request = parser.parse_args()
    try:
        paths = list(map(chapter, request.chapters)) or PATHS
    except ValueError as error:
        parser.error(str(error))

    os.environ |= {"TQDM_DISABLE": "1", "JUPYTER_PREFER_ENV_PATH": "1"}
    os.environ.pop("MPLBACKEND", None)
    request.folder.mkdir(parents=True, exist_ok=True)
    has_failed = False
    for path in paths:
        for seed in request.seeds:
            for error in rerun(path, seed, request.folder):
                print(f"  {error}")
                has_failed = True
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
