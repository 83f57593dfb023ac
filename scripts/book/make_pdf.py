"""Print the built book as one file, _build/html/book.pdf, with Chromium or Chrome."""

import io
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path

import pypdf
from playwright.sync_api import Browser, Error, Playwright, sync_playwright

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
LEFT_OUT = ["book/explorer"]  # which is nothing without its controls
FLAGS = ["--disable-quic"]
NO_BROWSER = "no Chromium, Chrome or Edge was found; install one, or set DHTLIB_BROWSER to its path"
PAGE_NUMBER = '<div style="font-size:9px;width:100%;text-align:center" class="pageNumber"></div>'
# Hidden text keeps its place, and the draft prints faster without it.
ONLY_HEADINGS = "article { visibility: hidden } article h1 { visibility: visible }"
LAYOUT = {
    "format": "A4",
    "margin": {"top": "18mm", "bottom": "18mm", "left": "18mm", "right": "18mm"},
    "print_background": True,
    "display_header_footer": True,
    "header_template": "<span></span>",
    "footer_template": PAGE_NUMBER,
    "outline": True,
    "tagged": True,
}


def launch(playwright: Playwright) -> Browser | None:
    """Start the user's browser, or Chromium from PATH, or an installed Chrome or Edge."""
    on_path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path := os.environ.get("DHTLIB_BROWSER") or on_path:
        return playwright.chromium.launch(executable_path=path, args=FLAGS)
    for channel in ("chrome", "msedge"):  # Playwright knows where each system installs these
        with suppress(Error):
            return playwright.chromium.launch(channel=channel, args=FLAGS)
    return None


def chapters() -> list[dict[str, str]]:
    """Read each built page, with the title of the part that it opens, if any."""
    found, part = [], ""
    toc = (ROOT / "_toc.yml").read_text("utf-8")
    for key, value in re.findall(r'(root|file|caption): "?([^"\n]+)', toc):
        if key == "caption":
            part = value
        elif value not in LEFT_OUT:
            path = SITE / f"{value}.html"
            found.append({"url": path.as_uri(), "html": path.read_text("utf-8"), "part": part})
            part = ""
    return found


def chapter_pages(reader: pypdf.PdfReader) -> list[int]:
    """Return the page, counted from 1, of each top heading."""
    headings = [entry for entry in reader.outline if not isinstance(entry, list)]
    return [reader.get_destination_page_number(entry) + 1 for entry in headings]


def print_book(browser: Browser, output: Path) -> None:
    """Gather all chapters in the front page. Print twice, the first time to number the contents."""
    pages, page = chapters(), browser.new_page(color_scheme="light")
    page.goto(pages[0]["url"])
    page.wait_for_function("window.MathJax?.startup?.promise")
    page.add_style_tag(path=Path(__file__).with_name("pdf.css"))
    page.add_script_tag(path=Path(__file__).with_name("pdf.js"))
    page.evaluate("pages => gather(pages)", pages)
    hiding = page.add_style_tag(content=ONLY_HEADINGS)
    draft = pypdf.PdfReader(io.BytesIO(page.pdf(**LAYOUT)))
    hiding.evaluate("style => style.remove()")
    page.evaluate("numbers => numberContents(numbers)", chapter_pages(draft))
    output.write_bytes(page.pdf(**LAYOUT))
    page.close()


if __name__ == "__main__":
    if not SITE.exists():
        raise SystemExit("the book is not built; run make pdf")
    with sync_playwright() as playwright:
        if not (browser := launch(playwright)):
            raise SystemExit(NO_BROWSER)
        print_book(browser, SITE / "book.pdf")
    print(SITE / "book.pdf")
