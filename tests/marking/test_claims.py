"""Verdicts on a person's answers, and the slips named for wrong ones."""

import random

import pytest
from helpers import cantilever, chain, example, propped, refused, simple

import mohr


@pytest.fixture(scope="module")
def beam():
    return (
        simple(GAs="GAs").load(member="AB", qy="-q").find(w="-uy(AB, l/2)", M="M(AB, l/2)").solve()
    )


def judged(solution, name, claim, **options):
    return solution.check({name: claim}, **options).claims[name]


@pytest.mark.parametrize(
    ("name", "claim", "verdict"),
    [
        ("w", "q l^2 (5 l^2/(48 EI) + 1/GAs)/8", "right"),
        ("M", "0.125 q l²", "right"),
        ("M", "0.13*q*l^2", "rounded"),
        ("M", "0.130*q*l^2", "wrong"),
        ("M", "q*l^2/8 + q*l^2/10^14", "wrong"),
        ("M", "q*l^2/9", "wrong"),
        ("w", "0.013*q*l^4/EI + q*l^2/(8*GAs)", "rounded"),
        ("w", "1.302e-2*q*l^4/EI + 0.125*q*l^2/GAs", "rounded"),
        ("w", "0.013*q*l^4/EI", "wrong"),
        ("w", "0.013*q*l^4/EI + q*l^2/(7*GAs)", "wrong"),
    ],
)
def test_verdicts(beam, name, claim, verdict):
    assert judged(beam, name, claim).verdict == verdict


def test_numbers_and_a_tolerance():
    solution = cantilever(5).load(node="B", Fy="-F").values(F=2, EI=3).find(w="-uy(B)").solve()
    claims = {
        "250/9": "right",
        "125*F/(3*EI)": "right",
        27.78: "rounded",
        28: "rounded",
        "27.9": "wrong",
    }
    assert {claim: judged(solution, "w", claim).verdict for claim in claims} == claims
    assert judged(solution, "w", "27.9", tolerance=0.01).verdict == "rounded"
    assert judged(solution, "w", "0.0").verdict == "wrong"


def test_no_factor_is_blamed_for_a_zero():
    solution = cantilever(10, EI=1).load(node="B", Fy=-8).solve()
    assert "times too small" not in str(solution.check({"RM(A)": 0}))
    assert "10 times too small" in str(solution.check({"RM(A)": "8.000"}))


def test_part_by_part():
    found = example("cable_beam").solve().check().claims["w_C"]
    assert found.remarks[0] == "the bending part is right"
    assert found.causes[0].text == "the term of BD is 10 times too small"


def test_a_wrong_dimension_is_named(beam):
    found = judged(beam, "w", "5*q*l^3/(384*EI) + q*l^2/(8*GAs)")
    assert "wrong dimension: l^3 where l^4 belongs" in found.causes[0].text


def knee():
    """By hand: 10 * 3³/3/2000 from the arm BC, and 10 * 3² * 4/7000 from the post AB."""
    model = mohr.Model().node("A", 0, 0).node("B", 0, 4).node("C", 3, 4).support("A", "fixed")
    model.member("AB", "A", "B", EI=7000).member("BC", "B", "C", EI=2000)
    return model.load(node="C", Fy=-10).find(w="-uy(C)").solve()


ARM, POST = 90 / 2000, 360 / 7000


@pytest.mark.parametrize(
    ("claim", "kind", "members"),
    [
        (-ARM - POST, "sign", ()),
        (ARM - POST, "sign", ("AB",)),
        (ARM, "omitted", ("AB",)),
        (ARM / 2 + POST, "coefficient", ("BC",)),
        (90 / 7000 + POST, "stiffness", ("BC",)),
        (90 + 360, "stiffness", ("AB", "BC")),
        (0.1337, None, None),
        (ARM + POST * 3 / 4, "length", ("AB",)),
        (10 * ARM + POST, "factor", ("BC",)),
        (1000 * (ARM + POST), "factor", ()),
    ],
)
def test_each_kind_of_slip(claim, kind, members):
    causes = judged(knee(), "w", f"{claim:.5g}").causes
    assert [(c.kind, c.members) for c in causes[:1]] == ([(kind, members)] if kind else [])


def test_other_coefficients_and_a_forgotten_stiffness():
    solution = cantilever().load(member="AB", qy=["-q", 0]).find(w="-uy(B)").solve()
    text = judged(solution, "w", "q*l^4/(24*EI)").causes[0].text
    assert "1/4 where 1/5 belongs: a cubic spandrel was taken for a spandrel" in text
    assert "not divided by its stiffness" in judged(solution, "w", "q*l^4/30").causes[0].text


def test_a_projected_length():
    model = chain((0, 0), (4, 3), EI=100).support("A", "fixed").load(node="B", Fy=-6)
    assert "projected length" in judged(model.find(w="-uy(B)").solve(), "w", 1.28).causes[0].text


def test_flexibilities_and_redundants_can_be_claimed():
    model = propped().load(member="AB", qy="-q").find(M="M(AB, A)")
    claims = {"delta_11": "l^3/(3*EI)", "δ10": "-q*l^4/(8*EI)", "X1": "3*q*l/4", "M": "q*l^2/4"}
    found = model.solve(redundants=["Ry(B)"]).check(claims).claims
    assert [claim.verdict for claim in found.values()] == ["right", "right", "wrong", "wrong"]
    assert found["M"].follows_from == "X1"
    alone = model.solve(redundants=["Ry(B)"]).check({"M": claims["M"]}).claims["M"]
    assert any("in δ11 uses 1/6 where 1/3 belongs" in cause.text for cause in alone.causes)
    with refused("choice of redundants"):
        model.solve().check({"X1": "3*q*l/8"})


def test_random_numbers_seldom_get_a_cause():
    solution, chance = knee(), random.Random(0)
    claims = [f"{(ARM + POST) * 3 ** chance.uniform(-1, 1):.4g}" for _ in range(100)]
    assert sum(bool(judged(solution, "w", claim).causes) for claim in claims) <= 2


@pytest.mark.parametrize(
    ("claims", "words"),
    [
        ({"w": "5*q*l^4/"}, ["[claims] w", "lacks a number"]),
        ({"w": "p*l^4/EI"}, ["p is no symbol of the model"]),
        ({"w": "ql^4/EI"}, ["write q*l"]),
        ({"ww": "1"}, ["unknown result", "did you mean w"]),
        ({}, ["nothing to check"]),
    ],
)
def test_claims_that_get_no_verdict(beam, claims, words):
    with refused(*words):
        beam.check(claims)


def test_swapped_digits_have_to_give_the_figure_itself():
    """405 with its last two digits swapped is 450, and 405.0 gives 400.5."""
    solution = cantilever(5, EI=1).load(node="B", Fy=-81).solve()
    assert "change places" not in str(solution.check({"RM(A)": "400.00"}))
    assert "change places" in str(solution.check({"RM(A)": "450.0"}))


def test_a_unit_that_cannot_be_checked_is_remarked_on():
    model = cantilever(6, EI=1).units(force="kN", length="m").load(member="AB", qy=-10)
    solution = model.load(node="B", Fy="P").solve()
    assert "not checked" in str(solution.check({"solve(P, uy(B) = 0)": "22.5 m"}))
    assert "not checked" not in str(solution.check({"solve(P, uy(B) = 0)": "22.5"}))
