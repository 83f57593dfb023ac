"""nbval skips images, so the numbers that figures draw are tested here."""

import re
from fractions import Fraction

import matplotlib.style
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import dhtlib as dht

BCH = {"BCH": dht.codes.bch(31, 11)}


@pytest.fixture
def ax():
    return Figure().subplots()


def test_spectra(ax):
    assert dht.plots.spectra({"RM": dht.codes.reed_muller(1, 3)}, ax=ax) is ax
    assert [bar.get_height() for bar in ax.patches] == [1 / 16, 8 / 16, 7 / 16]


def test_distances(ax):
    dht.plots.distances(dht.evaluate(dht.codes.hamming(3), 0.05, 0.06), ax=ax)
    h0, h1 = ([bar.get_height() for bar in bars] for bars in ax.containers)
    assert (sum(h0[3:]), sum(h1[:3])) == pytest.approx((0.02781043066, 29 / 128))
    assert ax.lines[0].get_xdata()[0] == 2.5


@pytest.mark.parametrize(("source", "upper"), [("printed", 2.88e3), ("corrected", 0.148)])
def test_roc(ax, source, upper):
    exact, coin, low, high = dht.plots.roc(BCH, 0.05, bounds_from=source, ax=ax).lines[:4]
    assert [line.get_linestyle() for line in (coin, low, high)] == ["-", "-.", "--"]
    left, right = ax.get_xlim()
    assert left == 1e-5 if source == "corrected" else 1e-17 < left < 1e-5
    assert all(((left < b.get_xdata()) & (b.get_xdata() < right)).any() for b in (low, high))
    assert exact.get_xydata()[9] == pytest.approx((0.04162815912, 0.01472468674))
    assert high.get_xdata()[7] == pytest.approx(upper, rel=4e-3)  # thresholds start at 2
    assert low.get_ydata()[7] < 0.0147 < high.get_ydata()[7]


@pytest.mark.parametrize("epsilon", [0.001, 0.02, 0.06, 0.3, 0.9])
def test_the_curve_between_thresholds_is_what_the_coin_reaches(ax, epsilon):
    code = dht.codes.hamming(3)
    alphas, betas = dht.plots.roc({"Hamming": code}, 0.05, ax=ax).lines[1].get_xydata().T
    shown = (alphas > 0) & (betas > 0)
    drawn = np.interp(-np.log(epsilon), -np.log(alphas[shown]), np.log(betas[shown]))
    reached = dht.evaluate(code, 0.05, epsilon, "randomized").beta
    assert np.exp(drawn) == pytest.approx(reached, rel=0.02)


def test_plots_say_why_they_show_little():
    left, right = Figure().subplots(1, 2)
    assert "no noise" in dht.plots.roc(BCH, 0, ax=left).texts[0].get_text()
    assert "infinite" in dht.plots.tradeoff([0], rate=0.5, ax=right).texts[0].get_text()


def test_tradeoff(ax):
    curve, limit = dht.plots.tradeoff([0.05], rate=0.5, ax=ax).lines
    assert curve.get_xydata()[0] == pytest.approx((0, 0.392605), abs=1e-6)
    assert limit.get_ydata()[0] == pytest.approx(0.392605, abs=1e-6)


def test_acceptance(ax):
    design = dht.keyed_design(dht.codes.golay(), 256, 0.06, within=20)
    curve, promise = dht.plots.acceptance(design, ax=ax).lines
    assert curve.get_xdata().tolist() == list(range(257))
    assert curve.get_ydata()[[20, 128]] == pytest.approx([0.94, 0.013635], rel=1e-4)
    assert promise.get_xydata().tolist() == [[20, 0.94]]


def test_plots_follow_p1():
    code = dht.codes.hamming(3)
    left, middle, right = Figure().subplots(1, 3)
    dht.plots.distances(dht.evaluate(code, 0.05, 0.06, p1=0.3), ax=left)
    assert sum(bar.get_height() for bar in left.containers[1][:3]) == pytest.approx(0.533622)
    assert "0.3" in left.get_legend_handles_labels()[1][-1]
    curve = dht.plots.roc({"Hamming": code}, 0.05, p1=0.3, ax=middle).lines[0]
    assert curve.get_xydata()[2] == pytest.approx((0.0278104, 0.533622), rel=2e-6)
    curve, limit = dht.plots.tradeoff([0.05], rate=0.5, p1=0.3, ax=right).lines
    assert limit.get_ydata()[0] == pytest.approx(dht.han(0.05, 0.3, 0.5))
    assert curve.get_ydata()[-1] == pytest.approx(0, abs=1e-12)
    with pytest.raises(ValueError, match="only at p1 = 1/2"):
        dht.plots.roc(BCH, 0.05, p1=0.3, bounds_from="corrected")


def test_fractions_are_drawn_as_their_floats():
    def drawn(p0, rate):
        left, right = Figure().subplots(1, 2)
        dht.plots.tradeoff([p0], rate=rate, ax=left)
        dht.plots.roc(BCH, p0, bounds_from="printed", ax=right)
        return [(line.get_label(), line.get_xydata().tolist()) for line in left.lines + right.lines]

    assert drawn(Fraction(1, 20), Fraction(1, 2)) == drawn(0.05, 0.5)


def test_an_roc_opens_on_a_useful_range(ax):
    dht.plots.roc(BCH, 0.05, ax=ax)
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    assert 1e-5 == left < 0.0416 < right and 1e-6 < bottom < 0.0147 < top
    ax.autoscale()
    assert ax.get_xlim()[0] < 1e-20


@pytest.mark.parametrize("kind", ["pdf", "eps"])
@pytest.mark.slow
def test_the_books_style_embeds_no_type_3_font(kind, tmp_path):
    with matplotlib.style.context("dhtlib.book"):
        dht.plots.roc(BCH, 0.05, ax=Figure().subplots()).figure.savefig(tmp_path / f"f.{kind}")
    saved = (tmp_path / f"f.{kind}").read_bytes()
    assert re.search(rb"CIDFontType2|FontType 42", saved)
    assert not re.search(rb"/Type3|FontType 3", saved)


@pytest.mark.parametrize("bits", [1400, 14_000])
def test_a_long_codes_roc_is_drawn_from_logarithms(ax, bits):
    raw = dht.Spectrum(bits, [1])
    result = dht.evaluate(raw, 0.05, 0.06)
    dots, coin = dht.plots.roc({"raw": raw}, 0.05, ax=ax).lines
    point = result.alpha, result.log2_beta * np.log10(2)
    assert dots.get_xydata()[result.threshold] == pytest.approx(point)
    assert ax.get_ylim()[0] < point[1] < ax.get_ylim()[1] < point[1] + 200
    assert "log" in ax.get_ylabel() and dots.get_zorder() > coin.get_zorder()


def test_earlier_curves_follow_the_axis_to_logarithms(ax):
    for quantizers in (BCH, {"raw": dht.Spectrum(2000, [1])}, BCH):
        dht.plots.roc(quantizers, 0.05, ax=ax)
    for dots in (ax.lines[0], ax.lines[4]):
        assert dots.get_ydata()[9] == pytest.approx(np.log10(0.01472468674))


@pytest.mark.parametrize("draw", [dht.plots.roc, dht.plots.spectra])
def test_a_quantizer_needs_its_label(ax, draw):
    result = dht.evaluate(dht.codes.golay(), 0.05, 0.06)
    given = result if draw is dht.plots.roc else result.code
    with pytest.raises(TypeError, match='pass {"a label": it}'):
        draw(given, ax=ax)
    assert draw({"a label": given}, ax=ax).has_data()


def test_the_thin_bars_of_a_long_code_can_be_seen():
    figure, ideal = Figure(), dht.Spectrum.sphere_filling(2000, 700)
    left, right = figure.subplots(1, 2)
    dht.plots.distances(dht.evaluate(ideal, 0.05, 0.06), ax=left).get_legend().remove()
    dht.plots.spectra({"ideal": ideal}, ax=right).get_legend().remove()
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    red, _, blue, _ = np.moveaxis(np.asarray(canvas.buffer_rgba(), int), -1, 0)
    for half in np.hsplit(blue > red + 50, 2):
        assert half.any(axis=1).mean() > 0.5  # blue, over most of the figure's height


def test_tradeoffs_at_several_rates_have_their_own_labels(ax):
    for rate in (1, 0.5, 0.25):
        dht.plots.tradeoff([0.05], rate=rate, ax=ax)
    assert len({text.get_text() for text in ax.get_legend().get_texts()}) == 3
