"""What _config.yml cannot say: how and when to run cells, live-kernel scripts, and buttons."""

import os
import re
from importlib import import_module
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

SIDE_BY_SIDE = 4  # notebooks that run at a time. More would take more memory.
EMPTY_HEADING = re.compile(r'<th(?: class="head")?>(?:<p></p>)?</th>')
NOTEBOOK_LINK = re.compile(r'<td><a href="([\w-]+)\.ipynb">')  # in a table that a cell prints
NUMBER_CELL = re.compile(r"<td>(?=[-\d.e+]+</td>)")


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book always loads sphinx-thebe, whose script fails when it is unused."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def use_stored_outputs(app: Sphinx, config: Any) -> None:
    """`make test` runs the notebooks under nbval, so its build need not run them too."""
    if os.environ.get("DHTLIB_STORED_OUTPUTS"):
        config.nb_execution_mode = "off"


def run_side_by_side(app: Sphinx, env: Any, pages: list[str]) -> None:
    """Jupyter Book has no option for Sphinx's -j. Where it cannot fork, Sphinx ignores this.

    The build from stored outputs does the same, so that `make test` notices an extension that
    would stop `make book`.
    """
    app.parallel = SIDE_BY_SIDE
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline"):
        app.extensions[name].parallel_read_safe = True  # neither acts while pages are read
    # Each process gets a run of the list. Deal the pages out, since the slow chapters come last.
    pages[:] = [page for hand in range(SIDE_BY_SIDE) for page in pages[hand::SIDE_BY_SIDE]]


def demand_figures(app: Sphinx, tree: nodes.document) -> None:
    """Stop if a cell has a figure's caption, and drew nothing."""
    for cell in tree.findall(nodes.container):
        figure = cell.get("cell_metadata", {}).get("mystnb", {}).get("figure")
        if figure and not any(cell.findall(nodes.image)):
            raise ExtensionError(
                f"{app.env.docname} lacks the figure {figure['name']}; run the notebook, and see "
                "that its cell draws inline"
            )


def mark_cells(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Mark a table's numbers, since a browser would break 1.5e-05 at its minus sign.

    An empty corner is made a plain cell, or a screen reader would announce it as a heading. A
    link to a notebook is turned to its page.
    """
    if "body" in context:
        body = NUMBER_CELL.sub(r'<td class="number">', context["body"])
        body = NOTEBOOK_LINK.sub(r'<td><a href="\1.html">', body)
        context["body"] = EMPTY_HEADING.sub("<td></td>", body)


def add_buttons(app: Sphinx, config: Any) -> None:
    """Link to the source, the issues and Binder, if GitHub's variable names the repository."""
    repository = os.environ.get("GITHUB_REPOSITORY")
    if not repository:
        return
    config.html_theme_options |= {
        "repository_url": f"https://github.com/{repository}",
        "repository_branch": "main",
        "use_repository_button": True,
        "use_source_button": True,
        "use_issues_button": True,
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }


def setup(app: Sphinx) -> dict[str, bool]:
    # The kernels inherit these. They show no bars, draw inline, and are this Python's own.
    os.environ |= {"TQDM_DISABLE": "1", "JUPYTER_PREFER_ENV_PATH": "1"}
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle ones would spin, and slow the others
    os.environ.pop("MPLBACKEND", None)
    # A first list of the fonts can be slow, and matplotlib then says so on standard error. Make the
    # list here, so that no notebook does.
    import_module("matplotlib.font_manager")
    app.connect("doctree-read", demand_figures)
    app.connect("config-inited", use_stored_outputs)
    app.connect("env-before-read-docs", run_side_by_side)
    app.connect("config-inited", add_buttons)
    app.connect("html-page-context", mark_cells)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True}
