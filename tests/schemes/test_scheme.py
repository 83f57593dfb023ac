"""Every kind of scheme, against a run over every x and y."""

import brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import dhtlib as dht
from dhtlib import Scheme, codes

RULES = ["threshold", "randomized", "likelihood"]
HAMMING, RM = codes.cyclic(7, 0o13), codes.reed_muller(1, 4)
KINDS = {
    "raw bits": (codes.uncoded(5), None),
    "a code": (codes.reed_muller(1, 3), None),
    "a syndrome": (codes.uncoded(7), codes.repetition(7)),
    "a code and bins": (HAMMING, codes.repetition(4)),
}


@st.composite
def schemes(draw):
    code = draw(brute.codes(7) | st.integers(1, 7).map(codes.uncoded))
    rows = st.lists(st.lists(st.integers(0, 1), min_size=code.k, max_size=code.k), min_size=1)
    bins = None
    if code.k and draw(st.booleans()):
        bins = dht.LinearCode.from_parity_check(draw(rows)[: code.k])
    return Scheme(code, bins, draw(st.integers(1, 2)))


def numbers(words):
    return np.array([brute.as_int(word) for word in words.tolist()])


def by_definition(scheme):
    """For each x and y, a label of all that the centre sees, and its distance."""
    words, code, bins = dht.all_words(scheme.code.n), scheme.code, scheme.bins
    messages = dht.all_words(code.k)
    sent_for = numbers(bins.syndrome(messages) if bins else messages)
    codewords = numbers(code.encode(messages))
    quantized = np.arange(len(words)) ^ brute.errors(code)
    sent = sent_for[[codewords.tolist().index(c) for c in quantized]]
    assert (numbers(scheme.send(words)) == sent).all()
    seen = quantized if scheme.sensors == 2 else np.arange(len(words))
    to_bin = {
        s: np.bitwise_count(codewords[sent_for == s][:, None] ^ seen).min(axis=0) for s in sent
    }
    label = sent[:, None] * len(words) + (sent if scheme.sensors == 2 else seen)
    return label, np.array([to_bin[s] for s in sent])


def check(scheme, p0, p1, epsilon):
    words, (label, distance) = dht.all_words(scheme.code.n), by_definition(scheme)
    u, y = scheme.send(words)[:, None], scheme.send(words) if scheme.sensors == 2 else words
    assert (scheme.distance(u, y) == distance).all()
    h0, h1 = (brute.every_pair(scheme.code.n, p) for p in (p0, p1))
    expected = [
        brute.best_test(distance, brute.by_distance, h0, h1, epsilon, coin=False),
        brute.best_test(distance, brute.by_distance, h0, h1, epsilon),
        brute.best_test(label, brute.by_ratio, h0, h1, epsilon),
    ]
    for rule, errors in zip(RULES, expected, strict=True):
        result = dht.evaluate(scheme, p0, epsilon, rule, p1=p1)
        assert (result.alpha, result.beta) == pytest.approx(errors, abs=1e-10)
        never, always = brute.both_coins(result, u, y)
        accepted = never + result.boundary * (always & ~never)
        run = 1 - np.sum(h0 * accepted), np.sum(h1 * accepted)
        assert run == pytest.approx(errors, abs=1e-10)
    curve = dht.roc(scheme, p0, p1=p1)
    assert curve.alpha == pytest.approx([h0[distance > t].sum() for t in range(scheme.code.n + 1)])
    assert curve.beta == pytest.approx([h1[distance <= t].sum() for t in range(scheme.code.n + 1)])


@settings(max_examples=150)
@given(schemes(), brute.hypotheses(), brute.levels)
@pytest.mark.slow
def test_any_scheme_against_every_x_and_y(scheme, flips, epsilon):
    check(scheme, *flips, epsilon)


@pytest.mark.parametrize("sensors", [1, 2])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_against_every_pair_and_a_simulation(kind, sensors):
    scheme = Scheme(*KINDS[kind], sensors)
    check(scheme, 0.05, 0.5, 0.06)
    check(scheme, 0.05, 0.3, 0.06)
    for rule in RULES:
        result = dht.evaluate(scheme, 0.05, 0.06, rule, p1=0.3)
        alpha, beta = dht.simulate(result, 40_000, seed=0, confidence=0.9999)
        assert alpha.low < result.alpha < alpha.high and beta.low < result.beta < beta.high


@pytest.mark.parametrize(
    ("code", "bins", "sensors", "flips", "t", "alpha", "betas"),
    [
        ((7, 0o13), 4, 1, (0.05, 0.3), 2, 0.0241645, (0.626558, 0.561790, 0.555976)),
        ((15, 0o23), 11, 1, (0.05, 0.5), 3, 0.0273038, (0.0351562, 0.0270937, 0.0270937)),
        ((23, 0o5343), 12, 1, (0.05, 0.3), 5, 0.0599914, (0.124940, 0.124936, 0.124935)),
        ((23, 1), codes.golay(), 1, (0.01, 0.1), 1, 0.0220107, (0.315513, 0.268766, 0.268766)),
        ((31, 0o107657), RM, 1, (0.05, 0.3), 8, 0.0161855, (0.28745, 0.146131, 0.12312)),
        ((15, 0o23), None, 2, (0.05, 0.5), 4, 0.0169506, (0.0688477, 0.048234, 0.048234)),
        ((23, 0o5343), None, 2, (0.05, 0.5), 8, 0.000876183, (0.185547, 0.1357, 0.1357)),
    ],
)
@pytest.mark.slow
def test_reference_values(code, bins, sensors, flips, t, alpha, betas):
    bins = codes.repetition(bins) if isinstance(bins, int) else bins
    scheme = Scheme(codes.cyclic(*code), bins, sensors)
    results = [dht.evaluate(scheme, flips[0], 0.06, rule, p1=flips[1]) for rule in RULES]
    assert (results[0].threshold, results[0].alpha) == (t, pytest.approx(alpha, rel=4e-6))
    assert [result.beta for result in results] == pytest.approx(betas, rel=4e-6)


@pytest.mark.parametrize("rule", RULES)
def test_a_plain_scheme_is_its_code(rule):
    assert dht.evaluate(Scheme(HAMMING), 0.05, 0.06, rule) == dht.evaluate(
        HAMMING, 0.05, 0.06, rule
    )


def test_a_plain_scheme_keeps_its_codes_limits():
    code = codes.trellis(40, [0o171, 0o133])
    sampled = dht.evaluate(Scheme(code), 0.05, 0.06, samples=200)
    assert sampled == dht.evaluate(code, 0.05, 0.06, samples=200)


def test_a_long_syndrome_needs_no_second_word():
    one, two = (Scheme(codes.uncoded(255), codes.bch(255, 239), sensors) for sensors in (1, 2))
    for rule in RULES:
        betas = [dht.evaluate(each, 0.001, 0.06, rule, p1=0.03).beta for each in (one, two)]
        assert betas[0] == pytest.approx(betas[1], rel=1e-12)
        assert betas[0] < dht.evaluate(codes.uncoded(16), 0.001, 0.06, rule, p1=0.03).beta


def test_the_generator_says_what_the_bins_hold():
    other = dht.LinearCode.from_generator(HAMMING.generator.cumsum(axis=0) % 2)
    first, second = (Scheme(code, codes.repetition(4)) for code in (HAMMING, other))
    assert other == HAMMING and first != second
    assert {first} == {Scheme(codes.cyclic(7, 0o13), codes.repetition(4))}
    check(first, 0.05, 0.3, 0.06)
    check(second, 0.05, 0.3, 0.06)


@pytest.mark.parametrize(
    ("parts", "why"),
    [
        ((HAMMING, codes.repetition(7)), "bins have length 7.*k = 4"),
        ((HAMMING, None, 3), "sensors .* from 1 to 2, not 3"),
    ],
)
def test_refusals(parts, why):
    with pytest.raises(ValueError, match=why):
        Scheme(*parts)


@pytest.mark.parametrize(
    ("parts", "why"),
    [
        ((codes.bch(31, 6), codes.repetition(6)), "n - k = 25 is too large.*24"),
        ((codes.bch(31, 16), codes.random(16, 4, seed=0)), r"15 \+ 12 = 27 is too large.*26"),
        ((codes.bch(31, 16), codes.reed_muller(1, 4), 2), "n = 31 is too large.*26"),
        ((codes.uncoded(40), codes.random(40, 13, seed=0), 2), "= 27 is too large"),
        ((HAMMING.with_quantizer(np.zeros_like), None, 2), "own quantizer 'zeros_like'"),
    ],
)
def test_what_cannot_be_judged_exactly(parts, why):
    scheme = Scheme(*parts)
    for rule in RULES:
        with pytest.raises(ValueError, match=f"{why}.*samples="):
            dht.evaluate(scheme, 0.05, 0.06, rule)
    with pytest.raises(ValueError, match=why):
        dht.roc(scheme, 0.05)
    assert dht.evaluate(scheme, 0.05, 0.06, p1=0.1, samples=200).samples == 200


def test_wrong_uses():
    scheme = Scheme(*KINDS["a code and bins"], sensors=2)
    with pytest.raises(TypeError, match="code must be a LinearCode"):
        Scheme(HAMMING.spectrum())
    with pytest.raises(TypeError, match="bins must be a LinearCode of length 4, not 3"):
        Scheme(HAMMING, 3)
    with pytest.raises(ValueError, match="second sensor's message.*must have 3 bits"):
        scheme.distance([0, 0, 0], [0] * 7)
    with pytest.raises(ValueError, match="bounds do not hold"):
        dht.plots.roc({"a": scheme}, 0.05, bounds_from="corrected", ax=Figure().subplots())


def test_what_is_shown_is_the_schemes():
    scheme, (left, right) = Scheme(*KINDS["a code and bins"]), Figure().subplots(1, 2)
    result = dht.evaluate(scheme, 0.05, 0.06, "randomized", p1=0.3)
    assert "[4,1] bins" in repr(result) and "3 raw bits" in repr(dht.report(result))
    assert repr(dht.report(result)).split()[-2:] == ["0.56179", "0.612161"]
    h1 = dht.plots.distances(result, ax=left).containers[1]
    assert sum(bar.get_height() for bar in h1[:3]) == pytest.approx(0.626558)
    curve, _ = dht.plots.roc({"binned": scheme}, 0.05, p1=0.3, ax=right).lines
    assert curve.get_xydata()[2] == pytest.approx((0.0241645, 0.626558), rel=4e-6)
