"""Every page of the built book, on a phone, and the PDF."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import make_pdf
import pypdf
import pytest
from playwright.sync_api import TimeoutError, expect

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
CHAPTERS = re.findall(r"(?:file|root): (\S+)", (ROOT / "_toc.yml").read_text("utf-8"))
SCROLLING_EQUATIONS = """[...document.querySelectorAll('div.math, div.math mjx-container')]
    .filter(e => e.scrollWidth > e.clientWidth + 1)
    .map(e => `${e.scrollWidth} > ${e.clientWidth}: ${e.textContent.slice(0, 60)}`)"""
# Whatever hides a part of its content at the side, and has no visible sign just above it.
CUT_OFF_UNSIGNED = """[...document.querySelectorAll('article *')]
    .filter(e => e.clientWidth > 1 && e.scrollWidth > e.clientWidth + 1)
    .filter(e => getComputedStyle(e).overflowX !== 'visible' && !e.closest('mjx-container'))
    .filter(e => {
        const sign = (e.closest('.highlight') ?? e).previousElementSibling;
        return !(sign?.matches('.scroll-sign') && sign.offsetHeight);
    })
    .map(e => `${e.tagName}.${e.className}: ${e.textContent.slice(0, 60)}`)"""
SIGNED_BUT_STILL = """[...document.querySelectorAll('article .scrolls')]
    .filter(e => e.offsetWidth && (e.scrollLeft = 99, !e.scrollLeft))
    .map(e => e.textContent.slice(0, 60))"""


@cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]+)"', path.read_text("utf-8")))


def test_the_list_of_pages_is_complete(browser):
    built = {
        p.relative_to(SITE).as_posix() for p in SITE.rglob("*.html") if "_static" not in p.parts
    }
    assert built == {f"{name}.html" for name in [*CHAPTERS, "index", "search"]}


@pytest.mark.parametrize("name", [*CHAPTERS, "index", "search"])
def test_page(page, base, name):
    page.goto(f"{base}{name}.html")
    if name == "index":
        page.wait_for_url("**/book/index.html")
    if page.locator(".math").count():
        page.wait_for_function("window.MathJax?.startup?.promise")
        page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)")
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")

    assert page.locator(".math:not(:has(mjx-container))").all_inner_texts() == []
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").all_inner_texts() == []
    prose = page.evaluate(
        """() => {
            const copy = document.querySelector('main').cloneNode(true);
            copy.querySelectorAll('pre, code, script, .math').forEach(e => e.remove());
            return copy.textContent;
        }"""
    )
    assert re.findall(r".{0,20}(?:\$|\\[a-z(\[]|\*\*|:::|`).{0,20}", prose) == []

    images = "[...document.querySelectorAll('main img')]"
    assert page.evaluate(f"{images}.filter(i => !i.naturalWidth).map(i => i.src)") == []
    assert page.evaluate(f"{images}.filter(i => !i.alt.includes(' ')).map(i => i.src)") == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(SCROLLING_EQUATIONS) == []
    with suppress(TimeoutError):  # the signs come a frame later, and the next line names any fault
        page.wait_for_function(f"!{CUT_OFF_UNSIGNED}.length", timeout=10_000)
    assert page.evaluate(CUT_OFF_UNSIGNED) == []
    assert page.evaluate(SIGNED_BUT_STILL) == []

    for link in set(page.evaluate("[...document.links].map(a => a.href)")):
        if link.startswith(base.removesuffix("html/")):
            url = urlsplit(link)
            target = SITE.parent / unquote(url.path).lstrip("/")
            assert target.is_file(), link
            assert not url.fragment or unquote(url.fragment) in anchors(target), link

    # The notebooks number their equations by hand, and the book counts them itself.
    for equation in page.locator("[id^=equation-eq-]").all():
        number = equation.get_attribute("id").removeprefix("equation-eq-").replace("-", ".")
        assert equation.locator(".eqno").text_content().startswith(f"({number})")


def test_a_sign_stands_only_where_something_is_cut_off(page, base):
    page.goto(f"{base}notebooks/05-optimum.html")
    expect(page.locator(".scroll-sign:visible").first).to_be_visible()
    rounds = page.locator(".output.text_html", has_text="PuLP's solution")
    assert rounds.evaluate("e => e.scrollWidth <= e.clientWidth + 1")
    page.set_viewport_size({"width": 1500, "height": 800})
    expect(page.locator(".scroll-sign:visible")).to_have_count(0)


def test_the_map_of_the_paper_leads_to_table_one(page, base):
    page.goto(f"{base}book/paper.html")
    page.get_by_role("link", name="Table I, computed twice").click()
    expect(page.locator("table.dht", has_text="by Algorithm 1")).to_be_in_viewport()


def test_downloads_are_the_plain_notebooks(browser):
    for path in ROOT.glob("notebooks/*.ipynb"):
        assert (SITE / "_sources/notebooks" / path.name).read_bytes() == path.read_bytes()


def test_the_pdf(browser, tmp_path):
    make_pdf.print_book(browser, tmp_path / "book.pdf")
    reader = pypdf.PdfReader(tmp_path / "book.pdf")
    pages = [" ".join(page.extract_text().split()) for page in reader.pages]
    whole, starts = " ".join(pages), make_pdf.chapter_pages(reader)
    assert len(starts) == len(CHAPTERS) - len(make_pdf.LEFT_OUT) and starts == sorted(set(starts))
    start = starts[CHAPTERS.index("notebooks/12-long-codes")]
    assert re.search(rf"Long codes {start} ", pages[0]) and "Long codes" in pages[start - 1]
    contents = " ".join(pages[: starts[0] - 1]) + " "
    assert re.search(".*".join(rf"\D {start} " for start in starts), contents)
    assert "Complementing a word pairs the weights" in whole  # a solution
    whole, exports = re.subn(r"\\begin\{tabular\}.{0,200}\\end\{tabular\}", "", whole)
    assert exports == 2  # Chapter 11 and the API page each print a table as LaTeX
    assert re.findall(r".{0,20}(?:\\frac|\\binom|\\alpha|Show the code)", whole) == []
    figures = sum(
        path.read_text("utf-8").count('"image/png": "') for path in ROOT.glob("notebooks/*.ipynb")
    )
    images = 0
    for page in reader.pages:  # by their resources, since `page.images` is slow
        drawn = page["/Resources"].get("/XObject", {}).values()
        images += sum(each.get_object()["/Subtype"] == "/Image" for each in drawn)
    assert images == figures + 1  # and the front page's
