"""The two panels of the explorer, against dhtlib."""

import re
from functools import partial
from itertools import compress, pairwise
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import dhtlib as dht
from dhtlib.cli import main

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"


@pytest.fixture
def no_plots(page):
    """Serve an empty plotting script, to a test that reads no plot. The real one is slow."""
    page.route("**/plotly.min.js", lambda route: route.fulfill(body=""))


def traces(page, name):
    return page.wait_for_function(f"document.getElementById('{name}').data").json_value()


def assert_explorer_shows(page, code, p0, epsilon, p1=0.5):
    expect(page.locator("#explorer-p0-value")).to_have_text(str(p0))
    expect(page.locator("#explorer-epsilon-value")).to_have_text(str(epsilon))
    cells = [float(text) for text in page.locator("#explorer-results tbody td").all_inner_texts()]
    bars, curves = (traces(page, f"explorer-{plot}") for plot in ("distances", "roc"))
    close = partial(pytest.approx, rel=1e-5, abs=0)
    ideal = dht.Spectrum.sphere_filling(code.n, code.k)
    assert bars[0]["y"] == close(dht.distance_distribution(code, p0))
    assert bars[2]["y"] == close(dht.distance_distribution(ideal, p0))
    for at, source in enumerate([code, ideal, dht.codes.uncoded(code.k)]):
        plain, mixed = (
            dht.evaluate(source, p0, epsilon, r, p1=p1) for r in ("threshold", "randomized")
        )
        assert cells[at::3] == close([plain.threshold, plain.alpha, plain.beta, mixed.beta])
        alphas, betas = (curves[3 + at][axis][::-1] for axis in "xy")
        assert np.interp(epsilon, alphas, betas) == pytest.approx(mixed.beta, rel=1e-4)
        assert curves[at]["x"] == close(dht.roc(source, p0).alpha)
        assert curves[at]["y"] == close(dht.roc(source, p0, p1=p1).beta)
    assert bars[1]["y"] == close(dht.distance_distribution(code, p1))
    line = page.evaluate("document.getElementById('explorer-distances').layout.shapes[0].x0")
    assert line == cells[0] + 0.5


def test_the_explorer_from_a_file_and_the_keyboard(page):
    page.goto((SITE / "book/explorer.html").as_uri())
    assert_explorer_shows(page, dht.codes.reed_muller(1, 4), 0.05, 0.06)
    page.focus("#explorer-code")
    for key in ["ArrowDown", "ArrowDown", "Tab", "ArrowRight", "ArrowRight", "Tab", "Tab", "Home"]:
        page.keyboard.press(key)
    assert_explorer_shows(page, dht.codes.golay(), 0.08, 0.001)
    page.select_option("#explorer-code", "BCH [31,11]")
    page.keyboard.press("End")
    assert_explorer_shows(page, dht.codes.bch(31, 11), 0.08, 0.3)
    page.focus("#explorer-p1")
    for _ in range(4):
        page.keyboard.press("ArrowLeft")
    assert_explorer_shows(page, dht.codes.bch(31, 11), 0.08, 0.3, p1=0.3)
    page.keyboard.press("Home")
    expect(page.locator("#explorer-error")).to_contain_text("p₁")
    expect(page.locator("#explorer-results")).to_be_hidden()


def assert_keyed_panel_shows(page, code, length, within, beyond):
    cells = page.locator("#keyed-results tbody td").all_inner_texts()
    curves = traces(page, "keyed-plot")
    designs = [
        dht.keyed_design(code, length, 0.06, within=within, buckets=buckets)
        for buckets in (None, int(cells[1]))
    ]
    for at, (design, curve) in enumerate(zip(designs, curves, strict=True)):
        assert curve["y"] == pytest.approx(design.acceptance(curve["x"]), rel=1e-5, abs=1e-90)
        expected = design.acceptance([within, beyond, length // 2])
        for text, chance in zip(cells[2 + at :: 2], expected, strict=True):
            if 0 < chance < 2**-64:
                assert text == "below 2⁻⁶⁴"
            else:
                assert float(text) == pytest.approx(chance, rel=6e-3, abs=0)
    names = {"print": (printed := []).append}
    exec(page.locator("#keyed-python").inner_text(), names)
    assert np.array_equal(printed, [d.acceptance([within, beyond, length // 2]) for d in designs])
    if code.n > code.k:
        expect(page.locator("#keyed-command")).to_be_hidden()
        return
    ticks = ["✓" in text for text in page.locator("#keyed-results thead th").all_inner_texts()[1:]]
    (ticked,) = compress(designs, ticks)
    command = page.locator("#keyed-command").inner_text().split()
    assert main(command[1:]) == main(command[1:]) == 0
    made = dht.read_design(command[command.index("--output") + 1])
    assert (made.code, made.length, made.within) == (code, length, within)
    assert (made.buckets, made.threshold) == (ticked.buckets, ticked.threshold)


def test_the_keyed_panel_from_a_file_and_the_keyboard(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def type_in(*values):
        """Go on from the choice of code, by the keyboard alone."""
        page.focus("#keyed-code")
        for value in values:
            page.keyboard.press("Tab")
            page.keyboard.type(str(value))

    page.goto((SITE / "book/explorer.html").as_uri())
    assert_keyed_panel_shows(page, dht.codes.uncoded(64), 65_536, 100, 400)
    for k, *rest in [
        (64, 1024, 80, 256),
        (1, 9, 2, 9),
        (256, 2**24, 30_000, 50_000),
        (40, 900, 5, 850),
    ]:
        type_in(k, *rest)
        assert_keyed_panel_shows(page, dht.codes.uncoded(k), *rest)
    page.focus("#keyed-code")
    page.keyboard.press("ArrowDown")
    type_in(2000, 10, 40)
    assert_keyed_panel_shows(page, dht.codes.golay(), 2000, 10, 40)
    type_in(2000, 10, 7)
    expect(page.locator("#keyed-error")).to_contain_text("Beyond is 7. Give a whole number from 11")
    expect(page.locator("#keyed-results")).to_be_hidden()


def test_both_panels_follow_their_controls_after_back(page, base, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page.goto(f"{base}book/explorer.html")
    page.select_option("#explorer-code", "Golay [23,12]")
    page.fill("#keyed-k", "32")
    page.fill("#keyed-beyond", "900")
    page.get_by_role("link", name="Lemma 1", exact=True).click()
    page.wait_for_url("**/04-lemma-1.html*")
    page.go_back()
    expect(page.locator("#explorer-code")).to_have_value("Golay [23,12]")
    expect(page.locator("#keyed-command")).to_contain_text("design 32")
    assert_explorer_shows(page, dht.codes.golay(), 0.05, 0.06)
    assert_keyed_panel_shows(page, dht.codes.uncoded(32), 65_536, 100, 900)


@pytest.mark.usefixtures("no_plots")
def test_the_command_can_be_copied(page, base):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{base}book/explorer.html")
    page.click("#keyed-copy")
    expect(page.locator("#keyed-copy")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == page.inner_text("#keyed-command")


def test_the_axis_labels_its_small_ticks_in_full(page, base):
    page.goto(f"{base}book/explorer.html")
    page.fill("#keyed-beyond", "101")
    traces(page, "keyed-plot")
    labels = page.locator("#keyed-plot .ytick text").all_text_contents()
    assert len(labels) > 2 and not set(labels) & set("23456789")


def test_the_answer_to_a_readers_question_is_in_view_on_a_phone(page, base):
    page.set_viewport_size({"width": 390, "height": 664})
    page.goto(f"{base}book/explorer.html?code=golay-23-12&p0=0.1")
    verdict = page.locator("#explorer-verdict")
    expect(verdict).to_contain_text("randomized rule, this code beats 12 raw bits")
    expect(verdict).to_contain_text("0.0466 against 0.0730")
    page.fill("#explorer-epsilon", "5")
    expect(page.locator("#explorer-epsilon-value")).to_have_text("0.03")
    expect(verdict).to_contain_text("plain rule, this code loses to 12 raw bits")
    for panel, last in [("explorer", "verdict"), ("keyed", "results")]:
        page.evaluate(f"document.getElementById('{panel}-controls').scrollIntoView()")
        for part in ("controls", last):
            expect(page.locator(f"#{panel}-{part}")).to_be_in_viewport(ratio=0.99)


@pytest.mark.usefixtures("no_plots")
def test_the_python_of_every_code_prints_its_table(page, base):
    page.goto(f"{base}book/explorer.html?p0=0.02&p1=0.3&epsilon=0.1")
    for name in page.locator("#explorer-code option").all_inner_texts():
        page.select_option("#explorer-code", name)
        exec(page.inner_text("#explorer-python"), {"print": (reports := []).append})
        plain, mixed = ({row[0]: row[1:] for row in report.rows} for report in reports)
        printed = [*plain["threshold"], *plain["alpha"], *plain["beta"], *mixed["beta"]]
        shown = page.locator("#explorer-results tbody td").all_inner_texts()
        assert list(map(float, shown)) == pytest.approx(list(map(float, printed)), rel=2e-5)


@pytest.mark.usefixtures("no_plots")
def test_a_view_is_shared_and_fills_no_history(page, base, browser):
    page.goto(f"{base}book/explorer.html")
    entries = page.evaluate("history.length")
    page.select_option("#explorer-code", "BCH [31,11]")
    for place in range(8):
        page.fill("#explorer-p0", str(place))
    page.select_option("#keyed-code", "golay")
    page.fill("#keyed-within", "77")
    assert page.evaluate("history.length") == entries
    with browser.new_page() as other:
        other.route("**/plotly.min.js", lambda route: None)
        other.route("**/*.woff*", lambda route: None)  # neither ever comes
        other.goto(page.url, wait_until="domcontentloaded")
        for table in ("#explorer-results", "#keyed-results", "#keyed-python"):
            assert other.inner_text(table) == page.inner_text(table)
        assert other.input_value("#keyed-within") == "77"


@pytest.mark.parametrize(
    ("query", "panel", "message"),
    [
        ("p0=0.123", "explorer", "p0 = “0.123”, but it must be one of 0.005"),
        ("code=<img src=x>", "explorer", "“<img src=x>”"),
        ("p0=0.3&p1=0.1", "explorer", "Move it above"),
        ("epsilon=0.06&epsilon=0.1", "explorer", "more than once"),
        ("within=1e-2", "keyed", "within = “1e-2”"),
        ("keyed=golay&k=64", "keyed", "12 for the Golay code"),
        ("k=999", "keyed", "from 1 to 256"),
    ],
)
@pytest.mark.usefixtures("no_plots")
def test_a_wrong_address_gives_a_message_and_no_number(query, panel, message, page, base):
    page.goto(f"{base}book/explorer.html?{query}", wait_until="domcontentloaded")
    expect(page.locator(f"#{panel}-error")).to_contain_text(message)
    expect(page.locator(f"#{panel}-results")).to_be_hidden()
    page.fill("#explorer-p1", "12")
    page.select_option("#keyed-code", "golay")
    expect(page.locator(f"#{panel}-results")).to_be_visible()


def test_the_numbers_do_not_need_the_plotting_script(browser, base):
    with browser.new_page() as page:
        page.route("**/plotly.min.js", lambda route: route.abort())
        page.goto(f"{base}book/explorer.html")
        expect(page.locator(".explorer-unplotted")).to_have_count(3)
        page.select_option("#explorer-code", "Golay [23,12]")
        expect(page.locator("#explorer-results")).to_contain_text("0.00531827")
        expect(page.locator("#keyed-results")).to_contain_text("0.940")


@pytest.mark.parametrize(
    "query", ["code=hamming-7-4&p1=0.3&beyond=101", "p0=0.3&p1=0.35", "p1=0.8"]
)
def test_no_labels_overprint_and_no_chance_is_above_one(query, page, base):
    page.goto(f"{base}book/explorer.html?{query}")
    for plot, axis in [("explorer-roc", "x"), ("explorer-roc", "y"), ("keyed-plot", "y")]:
        traces(page, plot)
        assert (
            max(page.evaluate(f"document.getElementById('{plot}').layout.{axis}axis.tickvals")) <= 1
        )
        boxes = [tick.bounding_box() for tick in page.locator(f"#{plot} .{axis}tick text").all()]
        spans = sorted((b[axis], b[axis] + b["width" if axis == "x" else "height"]) for b in boxes)
        assert len(spans) > 1 and all(end <= start for (_, end), (start, _) in pairwise(spans))


def test_the_plots_follow_the_theme(page, base):
    page.goto(f"{base}book/explorer.html")
    traces(page, "explorer-roc")
    for theme in ("dark", "light"):
        page.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
        ink = page.locator("article").evaluate("e => getComputedStyle(e).color")
        expect(page.locator("#explorer-roc .xtick text").first).to_have_css("fill", ink)


@pytest.mark.usefixtures("no_plots")
def test_a_verdict_shows_the_digits_that_differ(page, base):
    page.goto(f"{base}book/explorer.html?code=hamming-15-11&p0=0.08&epsilon=0.01")
    shown = re.findall(r"β = (\S+) against (\S+?)\.(?: |$)", page.inner_text("#explorer-verdict"))
    assert shown and all(ours != raw for ours, raw in shown)
    ours, raw = (
        dht.evaluate(code, 0.08, 0.01, "randomized").beta
        for code in (dht.codes.hamming(4), dht.codes.uncoded(11))
    )
    assert list(map(float, shown[-1])) == pytest.approx([ours, raw], rel=1e-3)


@pytest.mark.usefixtures("no_plots")
def test_it_reads_the_address_that_it_wrote_for_a_million(page, base):
    page.goto(f"{base}book/explorer.html")
    page.fill("#keyed-length", "1e6")
    page.reload()
    expect(page.locator("#keyed-error")).to_be_empty()
    expect(page.locator("#keyed-command")).to_contain_text("--length 1000000")


@pytest.mark.usefixtures("no_plots")
def test_an_unknown_name_is_named(page, base):
    page.goto(f"{base}book/explorer.html?eps=0.01&within=50")
    expect(page.locator("#explorer-unknown")).to_contain_text("has “eps”, which this page does not")
    page.fill("#explorer-p0", "3")
    expect(page.locator("#explorer-unknown")).to_be_empty()


@pytest.mark.usefixtures("no_plots")
def test_small_chances_and_long_names_fit_a_phone(page, base):
    page.goto(f"{base}book/explorer.html?code=extended-golay-24-12&p0=0.005&p1=0.8&epsilon=0.001")
    table, menu = (page.locator(f"#explorer-{name}").bounding_box() for name in ("results", "code"))
    assert table["x"] + table["width"] <= 390
    page.add_style_tag(content="#explorer-code { width: auto !important }")
    assert page.locator("#explorer-code").bounding_box()["width"] <= menu["width"]
