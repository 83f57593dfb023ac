"""Finding one's way in the built book: search, links, a phone, and accessibility."""

import json
import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
FIRST_ANSWERS = """queries => queries.map(query => {
    const [page, , anchor] = Search._performSearch(...Search._parseQuery(query)).at(-1) ?? [];
    return page + anchor;
})"""


def first_answers(page, queries):
    page.goto((SITE / "search.html").as_uri())
    page.wait_for_function("Search.hasIndex()")
    return page.evaluate(FIRST_ANSWERS, queries)


def test_every_numbered_statement_finds_its_own_place_first(page):
    places = {"Table I": "notebooks/05-optimum#table-i"}
    for path in ROOT.glob("notebooks/*.ipynb"):
        for name in re.findall(r'"> \*\*(\w+ [\d.]*\d)', path.read_text("utf-8")):
            places[name] = f"notebooks/{path.stem}#{re.sub('[ .]', '-', name.lower())}"
    assert len(places) > 100
    assert dict(zip(places, first_answers(page, list(places)), strict=True)) == places


def test_every_term_of_the_glossary_finds_a_row_that_has_it(page):
    page.goto((SITE / "book/notation.html").as_uri())
    glossary = (ROOT / "book/notation.md").read_text("utf-8").partition("## Symbols")[0]
    rows = [line.strip("|") for line in glossary.splitlines() if line.startswith("| ")][1:]
    labels = page.locator("#glossary [id^=term-]").evaluate_all("all => all.map(e => e.id)")
    places = {}
    for row, label in zip(rows, labels, strict=True):
        for term in re.split(r"[|;,]", row):
            if re.fullmatch(r"[\w '–-]+", term.strip()):
                places.setdefault(term.strip().lower(), []).append(f"book/notation#{label}")
    found = dict(zip(places, first_answers(page, list(places)), strict=True))
    assert len(places) > 80
    assert {term: place for term, place in found.items() if place not in places[term]} == {}


def test_titles_and_numbers_find_their_places_first(page):
    places = {
        "sympy": "notebooks/04-lemma-1?mark=sympy",
        "Chapter 17": "notebooks/17-any-p1",
        "chapter 7": "notebooks/07-exponents",
        "Fig. 6.1": "notebooks/06-real-codes#fig-2a",
        "Figure 6.1": "notebooks/06-real-codes#fig-2a",
        "Figure 3": "notebooks/07-exponents#fig-3",
        "Table 1": "notebooks/05-optimum#table-i",
    }
    assert dict(zip(places, first_answers(page, list(places)), strict=True)) == places


@pytest.mark.parametrize("query", ["sympy", "Lemma 1", "binning", "Table I", "evaluate"])
def test_no_link_is_listed_twice(query, page, base):
    page.goto(f"{base}search.html?q={query}")
    expect(page.locator("p.search-summary")).to_contain_text("found")
    links = page.locator("ul.search a").evaluate_all("all => all.map(link => link.href)")
    assert len(links) == len(set(links)) > 1


def test_a_hit_in_the_text_is_marked_and_in_view(page, base):
    page.goto(f"{base}search.html?q=Neyman-Pearson")
    page.locator("ul.search a[href*='09-decisions.html?mark=']").click()
    expect(page.locator("article span.highlighted", has_text="Neyman").first).to_be_in_viewport()
    assert page.locator(".math:not(:has(mjx-container))").count() == 0


def test_a_search_from_the_files_on_disk(page):
    page.goto((SITE / "search.html").as_uri() + "?q=side+information")
    expect(page.locator("ul.search a").first).to_contain_text("Notation > the centre")
    expect(page.locator("ul.search p.context")).to_have_count(0)
    page.locator("ul.search a").first.click()
    expect(page.get_by_role("cell", name="side information", exact=True)).to_be_in_viewport()
    page.goto((SITE / "search.html").as_uri() + "?q=coset")
    expect(page.locator("ul.search a[href*='02-codes']").first).to_be_visible()


def test_no_link_to_a_cited_work_ends_at_the_top_of_its_page():
    for path in ROOT.glob("notebooks/*.ipynb"):
        prose = "".join("".join(c["source"]) for c in json.loads(path.read_text("utf-8"))["cells"])
        assert re.findall(r"\[[^]]*\]\(\S*(?:related|bibliography)\.md\)", prose) == [], path


@pytest.mark.parametrize(
    ("start", "link", "passage"),
    [
        ("notebooks/07c-the-limit", "Wyner and Ziv", "known as Mrs Gerber"),
        ("notebooks/19-two-sensors", "Körner and Marton", "saw that two syndromes"),
        ("book/limits", "it fails", "Where floating point fails"),
    ],
)
def test_a_link_lands_on_its_passage(start, link, passage, page, base):
    page.goto(f"{base}{start}.html")
    page.get_by_role("link", name=link).first.click()
    page.wait_for_url(lambda url: start not in url)
    page.evaluate("window.MathJax?.startup?.promise?.then(() => 0)")
    expect(page.locator("article :is(p, h2)", has_text=passage)).to_be_in_viewport()


def test_on_a_phone(page, base):
    page.goto(f"{base}book/notation.html")
    widths = page.locator("#symbols td:last-child").evaluate_all("a => a.map(e => e.offsetWidth)")
    assert min(widths) > 250
    noise = page.locator("#symbols tr", has_text="the noise").first.locator("td > p").nth(1)
    label = "e => getComputedStyle(e, '::before').content"
    assert "in the paper" in noise.evaluate(label)
    same = page.locator("#symbols tr", has_text="the number of cosets").locator("td > p").nth(1)
    assert same.evaluate(label) == "none"
    second, third = (
        page.locator(f"article {tag}").first.evaluate(
            "e => parseFloat(getComputedStyle(e).fontSize)"
        )
        for tag in ("h2", "h3")
    )
    assert third < second
    page.goto(f"{base}notebooks/03-errors.html")
    hint = page.locator("figure > a").first.evaluate("e => getComputedStyle(e, '::after').content")
    assert "enlarge" in hint
    page.locator("button.secondary-toggle:visible").click()
    link = page.locator("dialog a:visible", has_text="The answer")
    link.click()
    expect(link).to_be_hidden()
    expect(page.locator("#the-answer > h2")).to_be_in_viewport()


def test_an_example_is_copied_without_prompts_or_outputs(page, base):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{base}book/api.html")
    page.locator(".highlight", has_text="dht.all_words(2)").locator("button").click()
    assert page.evaluate("navigator.clipboard.readText()").strip() == "dht.all_words(2).tolist()"


@pytest.mark.parametrize("name", ["book/explorer", "notebooks/11-your-code"])
def test_axe_finds_no_fault_in_what_is_ours(name, page, base):
    page.goto(f"{base}{name}.html")
    page.add_style_tag(content="* { transition: none !important }")
    page.evaluate("MathJax.startup.promise.then(() => 0)")
    options = {"preload": False}  # or it would ask for the theme's imports in the wrong folder
    for theme in ("light", "dark"):
        page.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
        faults = Axe().run(page, "article.bd-article", options).response["violations"]
        assert {fault["id"]: fault["nodes"][0]["html"][:100] for fault in faults} == {}, theme


def first_result(page, base, query):
    page.goto(f"{base}search.html?q={query}")
    return page.locator("ul.search a").first


@pytest.mark.parametrize("number", [5, 17, 22])
def test_a_numbered_hit_opens_at_its_own_place(number, page, base):
    first_result(page, base, f"Chapter+{number}").click()
    page.wait_for_url(f"**/{number:02}-*.html")
    page.evaluate("window.MathJax?.startup?.promise?.then(() => 0)")
    expect(page.locator("article h1")).to_be_in_viewport()
    expect(page.locator("span.highlighted")).to_have_count(0)


@pytest.mark.parametrize(
    ("query", "chapter", "words"),
    [
        ("Stein's+lemma", "07c", {"stein", "lemma"}),
        ("Korner", "19", {"körner"}),
        ("Csiszar", "07c", {"csiszár", "csiszar"}),
    ],
)
def test_the_words_go_with_the_results_address(query, chapter, words, page, base):
    first_result(page, base, query).wait_for()
    address = page.locator(f"ul.search a[href*='/{chapter}-'][href*='mark=']").first.evaluate(
        "a => a.href"
    )
    page.goto(address.partition("?")[0])  # as by a click in the sidebar
    page.evaluate("window.MathJax?.startup?.promise?.then(() => 0)")
    expect(page.locator("span.highlighted")).to_have_count(0)
    for _ in range(2):  # as in a second tab
        page.goto("about:blank")
        page.goto(address)
        marks = page.locator("article span.highlighted")
        marks.first.wait_for(state="attached")
        assert {text.lower() for text in marks.all_text_contents()} == words


def test_no_script_of_ours_looks_behind():
    for script in ROOT.glob("book/_static/*.js"):
        assert not re.search(r"\(\?<[=!]", script.read_text("utf-8")), script.name
