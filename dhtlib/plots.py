"""The book's recurring figures. Each draws on `ax`, or on new axes, and returns them.

``plt.style.use("dhtlib.book")`` gives them the book's look.
"""

from collections.abc import Iterable, Mapping
from itertools import compress, cycle
from typing import TYPE_CHECKING, Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from . import arguments, asymptotics, bounds, curves, encoders, printed
from .arguments import Probability
from .encoders import Encoder
from .engines.arrays import Floats
from .linear_code import LinearCode, as_spectrum
from .result import RULES, Result
from .spectrum import Spectrum

if TYPE_CHECKING:
    from .keyed.design import KeyedDesign

__all__ = ["acceptance", "distances", "roc", "spectra", "tradeoff"]

_CURVE_POINTS = 513  # more would be no smoother, and slow for long records
_TRADEOFF_POINTS = 120  # more would be no smoother
# An ROC opens on these values of alpha. A wider range would squeeze those that tests are run at.
_USUAL_ALPHAS = 1e-5, 0.99
_TOP = 1.5  # where a logarithmic axis of chances ends, so that a dot at 1 is whole
_ROOM_BELOW, _ROOM_ABOVE = 2, 4  # factors left free beside the points. More would shrink them.
# The coin's chances at which an ROC is drawn between two thresholds. They crowd towards 0 and 1,
# where logarithmic axes stretch the curve. More would be no smoother.
_COINS = np.r_[0, 1 / (1 + np.geomspace(1e4, 1e-4, 33)), 1]
# If a beta on show is below 2 to this power, its logarithm is drawn. Floats end at 2^-1022.
_LOG2_LEAST_DRAWN = -900
_BETA, _LOG_OF_BETA = r"type II error $\beta$", r"type II error, $\log_{10} \beta$"
_DOTS: dict[str, Any] = {
    "zorder": 2.5,
    "markeredgecolor": "white",
    "markeredgewidth": 0.5,
    "markersize": 5.5,
}
_BARS = 0.8  # of the space between two whole numbers
_MOST_PLAIN_BARS = 120  # with more, a bar is about a pixel wide
_LEAST_OUTLINED = 1e-3  # of the tallest bar. Outlines of lower ones would only thicken the axis.


def _axes(ax: Axes | None, xlabel: str, ylabel: str) -> Axes:
    ax = plt.subplots()[1] if ax is None else ax
    ax.set(xlabel=xlabel, ylabel=ylabel)
    return ax


def _draw_bars(ax: Axes, places: ArrayLike, heights: Floats, width: float, label: str) -> None:
    """Outline the bars if they are many, since one that is narrower than a pixel is not drawn."""
    bars = ax.bar(places, heights, width, label=label)
    if len(bars) > _MOST_PLAIN_BARS:
        for bar in compress(bars, heights > _LEAST_OUTLINED * heights.max()):
            bar.set(edgecolor=bar.get_facecolor(), linewidth=0.8, snap=False)


def _check_labelled(quantizers: object) -> None:
    if not hasattr(quantizers, "items"):
        raise TypeError(
            f"quantizers must be a dictionary from labels, not a {type(quantizers).__name__}; "
            'pass {"a label": it}'
        )


def _explain(ax: Axes, text: str) -> None:
    """Say on the axes why something is not drawn."""
    ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", fontsize="small")


def spectra(quantizers: Mapping[str, LinearCode | Spectrum], *, ax: Axes | None = None) -> Axes:
    """Draw the share of leaders at each weight (Definition 2.2).

    Args:
        quantizers: Codes or spectra, keyed by their labels.
        ax: The axes to draw on. By default they are new.

    Returns:
        The axes.
    """
    _check_labelled(quantizers)
    ax = _axes(ax, "leader weight $i$", "share of leaders $N_i / N$")
    for at, (label, quantizer) in enumerate(quantizers.items()):
        counts, width = as_spectrum(quantizer).counts, _BARS / len(quantizers)
        total, places = sum(counts), np.arange(len(counts)) - _BARS / 2 + (at + 0.5) * width
        _draw_bars(ax, places, np.array([count / total for count in counts]), width, label)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.legend()
    return ax


def distances(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the law of the distance under each hypothesis (Theorem 3.1), and the threshold.

    Args:
        result: From `evaluate` or `optimize`. It gives p0 and p1.
        ax: The axes to draw on. By default they are new.

    Returns:
        The axes.
    """
    ax = _axes(ax, "distance $D$", "probability, sampled" if result.samples else "probability")
    other = "independent" if result.p1 == 0.5 else f"$p_1$ = {result.p1:g}"
    labels = "$H_0$: related", f"$H_1$: {other}"
    laws = result.method.distance_laws(result)
    for side, law, label in zip((-1, 1), laws, labels, strict=True):
        chances = np.exp2(law.log2_chances)
        _draw_bars(ax, np.arange(len(chances)) + side * _BARS / 4, chances, _BARS / 2, label)
    if RULES[result.rule].by_distance:
        edge = result.threshold + (0 if RULES[result.rule].coin else 0.5)
        ax.axvline(edge, color="black", ls="--", label=f"threshold $t$ = {result.threshold}")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend()
    return ax


def acceptance(
    designs: "KeyedDesign | Mapping[str, KeyedDesign]", *, ax: Axes | None = None
) -> Axes:
    """Draw the chance of acceptance against the bits that differ, with a dot at each promise.

    A curve levels off at 2^-64, since a key of 64 bits can make no smaller chance but zero.

    Args:
        designs: One keyed design (Theorem 14.1), or several keyed by their labels.
        ax: The axes to draw on. By default they are new.

    Returns:
        The axes.
    """
    ax = _axes(ax, "bits that differ $d$", "chance of acceptance $A(d)$")
    from .keyed.claims import LEAST_CHANCE
    from .keyed.design import KeyedDesign

    if isinstance(designs, KeyedDesign):
        folded = f", {designs.buckets:,} buckets" if designs.buckets else ""
        designs = {f"[{designs.code.n},{designs.code.k}] code{folded}": designs}
    for (label, design), style in zip(designs.items(), cycle(["-", "--", "-.", ":"])):
        evenly = np.linspace(0, design.length, _CURVE_POINTS)
        d = np.unique(np.r_[evenly, np.geomspace(1, design.length, _CURVE_POINTS)].round())
        label = f"{label}, sampled" if design.samples else label
        logs = design.acceptance(d, log2=True)
        is_zero = np.isneginf(logs) & (not design.samples)
        chances = np.where(is_zero, 0, np.maximum(np.exp2(logs), LEAST_CHANCE))
        (line,) = ax.plot(d, chances, style, label=label)
        if design.within is not None:
            ax.plot(design.within, 1 - design.epsilon, "o", color=line.get_color())
    ax.legend()
    return ax


def _with_coin(log2_errors: Floats, log2_rejecting_all: float) -> Floats:
    """Return log2 of an error all along the randomized rule, which mixes two thresholds."""
    before = np.r_[log2_rejecting_all, log2_errors[:-1]]
    with np.errstate(divide="ignore", invalid="ignore"):  # for a sure coin, and a sample's end
        of_before = before[:, None] + np.log2(1 - _COINS)
        return np.ravel(np.logaddexp2(of_before, log2_errors[:, None] + np.log2(_COINS)))


def _drawn(ax: Axes) -> list[Line2D]:
    """List the curves. A line across the whole axes, such as the level's, is none."""
    return [line for line in ax.lines if line.get_transform() == ax.transData]


def _has_logarithms(ax: Axes) -> bool:
    return ax.get_ylabel() == _LOG_OF_BETA


def _heights(ax: Axes, log2_betas: Floats) -> Floats:
    """Return where these values of beta are drawn."""
    return np.asarray(log2_betas * np.log10(2) if _has_logarithms(ax) else np.exp2(log2_betas))


def _log2_of(ax: Axes, heights: Floats) -> Floats:
    """Undo `_heights`."""
    with np.errstate(divide="ignore"):
        return np.asarray(heights / np.log10(2) if _has_logarithms(ax) else np.log2(heights))


def _roc_axes(ax: Axes | None, errors: list[curves.Roc]) -> Axes:
    """Label the axes. Where a float could not hold the betas on show, draw their logarithms."""
    least, most = _USUAL_ALPHAS
    shown = [each.log2_beta[(each.alpha >= least) & (each.alpha <= most)] for each in errors]
    logs = np.concatenate([[0], *shown])
    is_tiny = logs[np.isfinite(logs)].min() < _LOG2_LEAST_DRAWN
    ax = plt.subplots()[1] if ax is None else ax
    if is_tiny and not _has_logarithms(ax):
        ax.set_yscale("linear")
        for line in _drawn(ax):  # from an earlier call
            line.set_ydata(_log2_of(ax, np.asarray(line.get_ydata())) * np.log10(2))
    label = _LOG_OF_BETA if is_tiny or _has_logarithms(ax) else _BETA
    return _axes(ax, r"type I error $\alpha$", label)


def _frame(ax: Axes) -> None:
    """Set the axes to the usual values of alpha, and to the betas that go with them."""
    points = [np.asarray(line.get_data()) for line in _drawn(ax)]
    alphas, heights = np.hstack([np.empty((2, 0)), *points])
    logs, (least, most) = _log2_of(ax, heights), _USUAL_ALPHAS
    is_shown = (alphas >= least) & (alphas <= most) & np.isfinite(logs)
    if is_shown.any():
        ax.set_xlim(max(least, alphas[alphas > 0].min() / _ROOM_BELOW), _TOP)
        lowest, top = logs[is_shown].min(), logs[is_shown].max() + np.log2(_ROOM_ABOVE)
    else:
        ax.set_xlim(least, _TOP)
        lowest, top = logs[np.isfinite(logs)].min(initial=0), np.inf
    ends = np.array([lowest - np.log2(_ROOM_BELOW), min(top, np.log2(_TOP))])
    ax.set_ylim(*_heights(ax, ends))


class _Curve(NamedTuple):
    """One ROC, and what it is of."""

    errors: curves.Roc
    encoder: Encoder
    flips: tuple[Probability, Probability]
    is_sampled: bool


def _curve(
    given: LinearCode | Spectrum | Encoder | Result, p0: Probability | None, p1: Probability | None
) -> _Curve:
    errors = curves.roc(given, p0, p1=p1)
    if isinstance(given, Result):
        return _Curve(errors, given.encoder, (given.p0, given.p1), bool(given.samples))
    flips = arguments.hypotheses(p0, 0.5 if p1 is None else p1)
    return _Curve(errors, encoders.of(given), flips, is_sampled=False)


def _bounds(curve: _Curve, bounds_from: str) -> tuple[Floats, Floats]:
    """Return the bounds on alpha and on log2 beta, with a row for each threshold that has them."""
    (p0, p1), n = curve.flips, curve.encoder.size[0]
    if p1 != 0.5:
        raise ValueError(
            f"the bounds on beta hold only at p1 = 1/2, not {p1}; leave bounds_from out"
        )
    if curve.is_sampled:
        raise ValueError(
            f"the bounds do not hold for a sample of {curve.encoder}; leave bounds_from out"
        )
    spectrum = curve.encoder.spectrum_for_bounds()
    type1 = printed.type1_bounds if bounds_from == "printed" else bounds.type1_bounds
    span = [t for t in range(1, n // 2 + 1) if t / n >= p0]
    alphas = np.array([type1(spectrum, t, p0) for t in span])
    return alphas, np.array([bounds.type2_bounds(n, t, log2=True) for t in span])


def _draw_bounds(ax: Axes, alphas: Floats, betas: Floats, colour: ColorType) -> None:
    """Draw the lower and the upper bounds. Widen the axes for one that they would hide."""
    for alpha, beta, style in zip(alphas.T, betas.T, ("-.", "--"), strict=False):
        ax.plot(alpha, beta, style, color=colour, lw=1.1)
        (left, right), middle = ax.get_xlim(), np.median(alpha)
        if middle > 0 and not np.any((left < alpha) & (alpha < right)):
            ax.set_xlim(min(left, middle), max(right, middle))


def roc(
    quantizers: Mapping[str, LinearCode | Spectrum | Encoder | Result],
    p0: Probability | None = None,
    *,
    p1: Probability | None = None,
    bounds_from: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw beta against alpha at every threshold, as in the paper's Figure 2.

    Each dot is a threshold, and the curve between two is what the randomized rule reaches. The
    axes open on alpha from 1e-5 on, or wider if that would hide a whole bound.
    ``ax.autoscale()`` shows every point. If those betas go below 2^-900, the vertical axis holds
    their decimal logarithms, and is labelled so.

    Args:
        quantizers: Codes, spectra, schemes or results, keyed by their labels. A result brings its
            own p0 and p1. A sampled one is labelled so, and its curve stops where its samples do.
        p0: The chance of a flip under H0, below 1/2. Results do not need it.
        p1: The chance of a flip under H1, between p0 and 1. By default it is 1/2.
        bounds_from: "printed" or "corrected" adds the lower bounds, dash-dotted, and the upper
            bounds, dashed, at the thresholds with p0 <= t/n <= 1/2. They need p1 = 1/2, no bins,
            one sensor and no samples.
        ax: The axes to draw on. By default they are new.

    Returns:
        The axes.
    """
    _check_labelled(quantizers)
    if p0 is not None and p1 is not None:
        arguments.hypotheses(p0, p1)
    if bounds_from is not None:
        arguments.choice("bounds_from", bounds_from, ("printed", "corrected"))
    found = [_curve(given, p0, p1) for given in quantizers.values()]
    limits = [_bounds(curve, bounds_from) for curve in found] if bounds_from else []
    ax = _roc_axes(ax, [curve.errors for curve in found])
    colours = []
    for label, curve, marker in zip(quantizers, found, cycle("os^Dv")):
        label = f"{label}, sampled" if curve.is_sampled else label
        heights = _heights(ax, curve.errors.log2_beta)
        (dots,) = ax.plot(curve.errors.alpha, heights, marker, label=label, **_DOTS)
        colours.append(dots.get_color())
    for curve, colour in zip(found, colours, strict=True):
        alphas = np.exp2(_with_coin(curve.errors.log2_alpha, 0))
        heights = _heights(ax, _with_coin(curve.errors.log2_beta, -np.inf))
        ax.plot(alphas, heights, color=colour, lw=1.2)
    _frame(ax)
    for (alphas, log2_betas), colour in zip(limits, colours, strict=False):
        _draw_bounds(ax, alphas, _heights(ax, log2_betas), colour)
    if bounds_from:
        ax.plot([], [], "k-.", lw=1.1, label="lower bounds")
        ax.plot([], [], "k--", lw=1.1, label="upper bounds")
    if any(curve.flips[0] == 0 for curve in found):
        _explain(ax, "With no noise, $\\alpha$ soon falls to 0,\nwhich these axes cannot show.")
    ax.set_xscale("log", nonpositive="mask")
    if not _has_logarithms(ax):
        ax.set_yscale("log", nonpositive="mask")
    ax.legend()
    return ax


def tradeoff(
    p0s: Iterable[Probability],
    *,
    rate: Probability = 1,
    p1: Probability = 0.5,
    ax: Axes | None = None,
) -> Axes:
    """Draw E1 against E0 for each p0, with a dot where alpha stops falling (Theorem 7.3).

    Against independence, that dot is the Ahlswede-Csiszar limit. At rate 1 the curves are
    those of the paper's Proposition 1 and Figure 3.

    Args:
        p0s: The chances of a flip under H0, one for each curve.
        rate: The bits sent for each bit seen, from 0 to 1.
        p1: The chance of a flip under H1, above each p0 and below 1.
        ax: The axes to draw on. By default they are new.

    Returns:
        The axes.
    """
    models = [tuple(map(float, arguments.hypotheses(p0, p1))) for p0 in p0s]
    d = asymptotics.distortion(rate)
    ax = _axes(ax, r"$E_0$, exponent of $\alpha$ (bits)", r"$E_1$, exponent of $\beta$ (bits)")
    others = "" if rate == 1 else f", $R$ = {float(rate):.3g}"
    others += "" if p1 == 0.5 else f", $p_1$ = {float(p1):g}"
    for (p0, p1), style in zip(models, cycle(["-", "--", "-.", ":"])):
        ends = np.minimum([asymptotics.convolve(p, d) for p in (p0, p1)], max(0.5, p1))
        taus = np.linspace(ends[0], 0.5 if p1 == 0.5 else ends[1], _TRADEOFF_POINTS)
        e0, e1 = asymptotics.exponents(taus, p0, rate, p1=p1)
        (line,) = ax.plot(e0, e1, style, label=f"$p_0$ = {p0:g}{others}")
        ax.plot(0, e1[0], "o", color=line.get_color())
    if rate == 0:
        _explain(ax, "At the rate 0, one exponent is always 0.")
    elif any(p0 == 0 for p0, _ in models):
        _explain(ax, "With no noise, $E_0$ is infinite past the dot.")
    ax.legend()
    return ax
