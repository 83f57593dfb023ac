"""Put each numbered statement and each term of the glossary into Sphinx's index.

Sphinx's search ranks an exact match in the index above every match in the text. Chapters and
figures get their numbers too late for the index, so `search-names.js` looks those up itself.
"""

import html
import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

GLOSSARY = "book/notation", "glossary"  # its page, and its section
NAMED_SECTIONS = {"table-i": "Table I"}
OF_THE_PAPER = {  # what a reader may type, and its label
    "table 1": "table-i",
    "figure 1": "fig-system",
    "figure 2": "fig-2a",
    "figure 3": "fig-3",
}
BETWEEN_TERMS = re.compile(r"[,;:.]\s+|[()]")
# How a reader may type what the page has. Each change makes one more spelling.
SPELLINGS = [("–", "-"), ("’", "'"), ("-", " ")]
LETTERS = {r"\alpha": "α", r"\beta": "β", r"\varepsilon": "ε", r"\log": "log", "_": ""}


def index(place: nodes.Element, label: str, names: set[str]) -> None:
    for old, new in SPELLINGS:
        names = names | {name.replace(old, new) for name in names}
    entries = [("single", name, label, "main", None) for name in sorted(names)]
    place.insert(len(place), addnodes.index(entries=entries))


def texts_of(cell: nodes.Element) -> list[str]:
    """Return a cell's text with its maths spelt out, and with its maths left out."""
    spelt = "".join(text.astext() for text in cell.findall(nodes.Text))
    for command, letter in LETTERS.items():
        spelt = spelt.replace(command, letter)
    plain = (t.astext() for t in cell.findall(nodes.Text) if not isinstance(t.parent, nodes.math))
    return [spelt, "".join(plain)]


def terms_of(cell: nodes.Element) -> set[str]:
    pieces = (piece for text in texts_of(cell) for piece in [text, *BETWEEN_TERMS.split(text)])
    terms = {" ".join(piece.split()).strip(" .,").lower().replace(";", ",") for piece in pieces}
    return {each for term in terms for each in (term, term.removeprefix("the ")) if each}


def glossary_places(section: nodes.section) -> dict[str, str]:
    """Index each row under its terms. A word of ours belongs to the row that it heads."""
    rows = [row for body in section.findall(nodes.tbody) for row in body.children]
    places, taken = {}, set()
    for column in range(len(rows[0].children)):
        for row in rows:
            head = texts_of(row[0])[0]
            label = nodes.make_id(f"term-{head}")
            row[0][0]["ids"], places[label] = [label], head
            index(row[0], label, terms_of(row[column]) - taken)
            taken |= terms_of(row[column])
    return places


def index_page(app: Sphinx, tree: nodes.document) -> None:
    page, places = app.env.docname, {}
    for box in tree.findall(nodes.admonition):
        if "box" in box["classes"] and box["ids"]:
            places[box["ids"][0]] = name = box[0].astext().partition(" (")[0]
            index(box, box["ids"][0], {name})
    for section in tree.findall(nodes.section):
        for label in NAMED_SECTIONS.keys() & section["ids"]:
            index(section, label, {NAMED_SECTIONS[label]})
            places[label] = NAMED_SECTIONS[label]
        if (page, section["ids"][0]) == GLOSSARY:
            places |= glossary_places(section)
    app.env.metadata[page]["places"] = places


def figure_names(env: BuildEnvironment) -> dict[tuple[str, str], str]:
    """Return each figure's name, such as "Fig. 6.1", by its page and label."""
    return {
        (page, label): "Fig. " + ".".join(map(str, number))
        for page, kinds in env.toc_fignumbers.items()
        for label, number in kinds.get("figure", {}).items()
    }


def numbered_places(env: BuildEnvironment) -> dict[str, tuple[str, str]]:
    """Return the page and anchor of each chapter and figure, by the words of its name."""
    places = {}
    for page, numbers in env.toc_secnumbers.items():
        if len(number := numbers.get("") or ()) == 1:
            places[f"chapter {number[0]}"] = page, ""
    for (page, label), name in figure_names(env).items():
        places["figure " + " ".join(re.findall(r"\d+", name))] = page, f"#{label}"
    labels = env.domaindata["std"]["anonlabels"]
    for name, label in OF_THE_PAPER.items():
        if label in labels:  # a book of a few chapters may lack it
            places[name] = labels[label][0], f"#{label}"
    return places | {name.replace("figure", "fig"): place for name, place in places.items()}


def write_names(app: Sphinx, page: str, *_: Any) -> None:
    if page == "search":
        names = {
            f"{each}#{label}": html.escape(name)
            for each, metadata in sorted(app.env.metadata.items())
            for label, name in metadata.get("places", {}).items()
        }
        names |= {"#".join(place): name for place, name in figure_names(app.env).items()}
        tables = {"PLACES": names, "NUMBERED": numbered_places(app.env)}
        script = Path(app.outdir, "_static/search-places.js")
        lines = [f"const {name} = {json.dumps(table)};\n" for name, table in tables.items()]
        script.write_text("".join(lines), "utf-8")
        for name in (script.name, "search-names.js"):
            app.add_js_file(name, loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", index_page)
    app.connect("html-page-context", write_names)
    return {"parallel_read_safe": True}
