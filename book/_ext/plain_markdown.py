"""Turn Markdown that reads well in JupyterLab into the book's boxes and references.

CONTRIBUTING.md lists the conventions. Only the built pages change: a notebook
downloaded from the book is the plain one.
"""

import json
import re

from sphinx.application import Sphinx

KINDS = "Algorithm|Corollary|Definition|Exercise|Lemma|Problem|Proposition|Remark|Theorem"
QUOTE = re.compile(
    rf"""^>\ \*\*
    (?P<name>Proof|(?:{KINDS})\ [\d.]*\d)  # Theorem 5.1
    (?:\ \((?P<source>.+?)\))?             # (our extension)
    \.\*\*\ *
    (?P<body>.*(?:\n>.*)*)                 # to the end of the quote
    """,
    re.M | re.VERBOSE,
)
ONE_LINE_MATHS = re.compile(r"^\$\$ (.+) \$\$$", re.M)
EQUATION_TAG = re.compile(r"\\tag\{(\d+)\.(\d+)\}\n\$\$")  # \tag{5.1}, and the closing $$
EQUATION_LINK = re.compile(r"\[\((\d+)\.(\d+)\)\]\([^()]+\.ipynb#[^()]+\)")  # [(5.1)](page#...)
CELL_LINK = re.compile(r"\]\([^()]+\.ipynb#(?:cell-id=)?([\w-]+)\)")  # a label needs no page
WORK_LINK = re.compile(r"\]\([^()]+\.md(#(?:cite|on)-[\w-]+)\)")  # to a work that is cited
HEADING_LINK = re.compile(r"(?<=\.md#)[A-Z][^()]*")  # JupyterLab's name for a heading
LABELLED_ITEM = re.compile(r'^- <a id="([\w-]+)"></a>', re.M)  # an anchor that opens a list's item
LABELLED_HEADING = re.compile(r'^<a id="([\w-]+)"></a>\n\n(?=#)', re.M)  # an anchor above a heading


def box(quote: re.Match[str]) -> str:
    """Turn a quote into an admonition, whose classes are its kind and its source's words."""
    name, source = quote["name"], quote["source"] or ""
    classes = [name.split()[0].lower(), *source.replace(",", "").split()]
    title = f"{name} ({source})" if source else name
    label = "" if name == "Proof" else f":name: {re.sub('[ .]', '-', name.lower())}\n"
    body = re.sub("^> ?", "", quote["body"], flags=re.M)
    body = ONE_LINE_MATHS.sub(r"$$\n\1\n$$", body)
    return f":::{{admonition}} {title}\n:class: box {' '.join(classes)}\n{label}\n{body}\n:::"


def convert(text: str) -> str:
    text = QUOTE.sub(box, text)
    text = LABELLED_HEADING.sub(r"(\1)=\n", text)
    text = LABELLED_ITEM.sub(r"- (\1)=\n  ", text)
    text = WORK_LINK.sub(r"](\1)", text)
    text = EQUATION_TAG.sub(r"\n$$ (eq-\1-\2)", text)
    text = EQUATION_LINK.sub(r"{eq}`eq-\1-\2`", text)
    text = HEADING_LINK.sub(lambda name: re.sub(r"[^\w-]", "", name[0].lower()), text)
    return CELL_LINK.sub(r"](#\1)", text)


def on_read(app: Sphinx, page: str, source: list[str]) -> None:
    if not str(app.env.doc2path(page)).endswith(".ipynb"):
        source[0] = convert(source[0])
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = convert("".join(cell["source"]))
    source[0] = json.dumps(notebook)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", on_read)
    return {"parallel_read_safe": True}
