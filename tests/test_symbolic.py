from fractions import Fraction

import pytest
import sympy as sp

import dhtlib as dht
from dhtlib import symbolic


def test_both_proofs_go_through_for_symbols():
    assert symbolic.generating_function_residual() == symbolic.vandermonde_residual() == 0
    assert {s.name for s in symbolic.vandermonde_terms()[0].free_symbols} == {
        "n",
        "i",
        "gamma",
        "u",
    }


@pytest.mark.parametrize("p1", [Fraction(1, 3), 0.499, sp.Rational(3, 4), sp.Symbol("p")])
def test_both_proofs_reject_other_channels(p1):
    assert symbolic.generating_function_residual(p1) != 0
    assert symbolic.vandermonde_residual(p1) != 0
    assert not symbolic.verify_lemma1(p1)


def test_the_symbols_describe_the_papers_weights():
    p = Fraction(1, 3)
    expected = dht.printed.type2_weight(7, 2, 3, p) - dht.printed.type2_weight(7, 2, 2, p)

    def at(expression, **values):
        return expression.subs(
            {s: values.get(s.name, sp.Symbol(s.name)) for s in expression.free_symbols}
        )

    assert (
        at(symbolic.generating_function(p), n=7, i=2).expand().coeff(sp.Symbol("z"), 3) == expected
    )
    f = symbolic.vandermonde_terms(p)[0]
    assert sum(at(f, n=7, i=2, gamma=3, u=u) for u in range(4)) * (1 - p) ** 7 == expected


@pytest.mark.parametrize(("first", "second"), [(0, 0), (0, 1), (1, 0), (-1, -1)])
def test_the_lemma_needs_both_proofs(first, second, monkeypatch):
    monkeypatch.setattr(symbolic, "generating_function_residual", lambda _: first)
    monkeypatch.setattr(symbolic, "vandermonde_residual", lambda _: second)
    assert symbolic.verify_lemma1() == (first == second == 0)


def test_the_mate_is_tilted_as_the_summand_is():
    tilted, plain = symbolic.vandermonde_terms(Fraction(1, 3)), symbolic.vandermonde_terms()
    assert tilted[0] / plain[0] == tilted[1] / plain[1] != 1
