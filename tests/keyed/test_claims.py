import math
from dataclasses import FrozenInstanceError

import pytest

from dhtlib.keyed.claims import AT_THE_LEAST, Bound, Claim, Pairs, figure, sentence


@pytest.mark.parametrize(
    ("chance", "bound", "samples", "text"),
    [
        (0.12341, Bound.ACCEPTED, None, "0.123"),
        (0.12341, Bound.ACCEPTED_AT_MOST, None, "0.124"),
        (0.123, Bound.ACCEPTED_AT_MOST, None, "0.123"),
        (0.12300000001, Bound.ACCEPTED_AT_MOST, None, "0.124"),
        (0.123000000001, Bound.ACCEPTED_AT_MOST, None, "0.123"),  # which may be rounding
        (1, Bound.ACCEPTED_AT_MOST, None, "1"),
        (9.991e-6, Bound.ACCEPTED_AT_MOST, 200, "about 1e-05"),
        (2**-64, Bound.ACCEPTED_AT_MOST, None, "5.43e-20"),
        (2**-64, Bound.ACCEPTED, None, AT_THE_LEAST),  # which would round to below itself
        (5.42e-20, Bound.ACCEPTED_AT_MOST, None, AT_THE_LEAST),
        (0, Bound.ACCEPTED, None, "0"),
        (0, Bound.ACCEPTED, 200, AT_THE_LEAST),  # no sample shows that a chance is zero
    ],
)
def test_figures(chance, bound, samples, text):
    log2_chance = math.log2(chance) if chance else -math.inf
    assert figure(Claim(Pairs.APART, 5, bound, log2_chance, samples=samples)) == text


@pytest.mark.parametrize(
    ("pairs", "bound", "chance", "basis", "text"),
    [
        (
            Pairs.WITHIN,
            Bound.MISSED_AT_MOST,
            0.06,
            (),
            "at most 1,500 bits are accepted with chance at least 0.94 over the key.",
        ),
        (Pairs.WITHIN, Bound.MISSED_AT_MOST, 1e-6, (), "at least 0.999999 over the key."),
        (Pairs.WITHIN, Bound.MISSED_AT_MOST, 1e-13, (), "at least 1 - 1e-13 over the key."),
        (
            Pairs.WITHIN,
            Bound.MISSED_AT_MOST,
            1e-30,
            (),
            f"are missed with a chance {AT_THE_LEAST}.",
        ),
        (Pairs.WITHIN, Bound.MISSED_AT_MOST, 2**-64, (), "1 - 5.4210108624e-20 over the key."),
        (Pairs.WITHIN, Bound.MISSED_AT_MOST, 2**-64.5, (), f"a chance {AT_THE_LEAST}."),
        (Pairs.WITHIN, Bound.MISSED_AT_MOST, 0, (), "bits are always accepted."),
        (
            Pairs.LIKE_MEASURED,
            Bound.MISSED_AT_MOST,
            0.1,
            (0.99,),
            "0.9 over the key, with 99% confidence.",
        ),
        (
            Pairs.WITHIN,
            Bound.MISSED_AT_MOST,
            0.1,
            (0.99, 2000, "Viterbi"),
            "confidence, from 2,000 words sampled through Viterbi.",
        ),
        (
            Pairs.APART,
            Bound.ACCEPTED,
            0.25,
            (None, 200),
            "in 1,500 bits are accepted with chance about 0.25.",
        ),
        (
            Pairs.BEYOND,
            Bound.ACCEPTED_AT_MOST,
            0.25,
            (),
            "at least 1,500 bits are accepted with chance at most 0.25.",
        ),
        (
            Pairs.BEYOND,
            Bound.ACCEPTED_AT_MOST,
            1e-30,
            (None, 200),
            f"a chance {AT_THE_LEAST}, as estimated from the same sample.",
        ),
    ],
)
def test_sentences(pairs, bound, chance, basis, text):
    claim = Claim(pairs, 1500, bound, math.log2(chance) if chance else -math.inf, *basis)
    assert " ".join(sentence(claim).split()).endswith(text)


def test_a_claim_cannot_change_after_it_is_made():
    with pytest.raises(FrozenInstanceError):
        Claim(Pairs.APART, 5, Bound.ACCEPTED, -1).log2_chance = -2
