"""The built book, in a real browser. Run `make book` first."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import make_pdf
import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"


@pytest.fixture(scope="module")
def browser():
    if not SITE.exists():
        pytest.skip("browser tests skipped: the book is not built. Run make book.")
    with sync_playwright() as playwright:
        yield make_pdf.launch(playwright) or pytest.skip(make_pdf.NO_BROWSER)


@pytest.fixture(scope="module")
def base():
    """Serve the book below a path, as GitHub Pages does."""

    class Quiet(SimpleHTTPRequestHandler):
        extensions_map = {".ipynb": "application/x-ipynb+json"}

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=SITE.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html/"
        server.shutdown()


@pytest.fixture(scope="module")
def window(browser, base):
    """One window for a file's tests, since Chromium opens a tab much faster than a window."""
    with browser.new_context(viewport={"width": 390, "height": 800}) as context:
        context.new_page().goto(f"{base}_static/book.css")  # a first tab, which stays open
        yield context


@pytest.fixture
def page(window, base):
    """A phone-sized page. A script error, a missing file or an outside request fails the test."""
    page, faults = window.new_page(), []

    def block(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith((base, "file:")), block)
    page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    page.on("console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location}"))
    yield page
    page.close()
    window.pages[0].evaluate("localStorage.clear()")  # so that the next test starts afresh
    assert faults == []
