"""Each link of a notebook names something that JupyterLab can reach."""

import re
from functools import cache

import nbformat
from running_notebooks import every_notebook

LINK = re.compile(r"\[((?:[^][]|\[[^]]*\])*)\]\(([^()#:]+)#([^()]+)\)")  # text, file, fragment


@cache
def cells_of(path):
    return {cell.id: cell for cell in nbformat.read(path, as_version=4).cells}


def opens_with(cell, label, text):
    named_by_text = re.fullmatch(r"\((\d+)\.(\d+)\)", text)
    named_by_label = re.fullmatch(r"eq-(\d+)-(\d+)", label)
    if equation := named_by_text or named_by_label:
        tag = rf"\tag{{{equation[1]}.{equation[2]}}}"
        return tag in "".join(cell.source.split("\n\n")[:2])
    if cell.cell_type == "code":
        return cell.metadata.mystnb.figure.name == label
    box = re.match(r"> \*\*(\w+ [\d.]*\d)", cell.source)
    name = box and re.sub("[ .]", "-", box[1].lower())
    return name == label or cell.source.startswith(f'<a id="{label}">')


def lands(text, target, fragment):
    if target.suffix == ".md":
        page = target.read_text("utf-8")
        headings = [heading.replace(" ", "-") for heading in re.findall("^#+ (.*)", page, re.M)]
        return fragment in headings or f'<a id="{fragment}">' in page
    kind, _, label = fragment.partition("=")
    cell = cells_of(target).get(label)
    return kind == "cell-id" and cell is not None and opens_with(cell, label, text)


@every_notebook
def test_each_link_lands(path):
    prose = "\n".join(c.source for c in cells_of(path).values() if c.cell_type == "markdown")
    links = LINK.findall(prose)
    assert links, "a chapter links to what it builds on, at least once with a #fragment"
    assert [
        (file, at) for text, file, at in links if not lands(text, path.parent / file, at)
    ] == [], (
        "link to a heading of a page, or to #cell-id=LABEL of a cell that opens with that label"
    )


@every_notebook
def test_each_notebook_says_what_it_needs(path):
    first = next(iter(cells_of(path).values()))
    assert "needs the package `dhtlib`, which is not on PyPI" in first.source, (
        "end the first cell as the other chapters do"
    )
