"""A formula is used only under the conditions in which it was derived."""

import math

import mpmath as mp
import pandas as pd
import pytest
import sympy as sp
from helpers import assert_equal, assert_finds, cantilever, chain, exact, refused, simple

import mohr
from mohr.questions import extremes


def bar(law, force="P"):
    model = chain(0, 1, kind="bar", strain=law).support("A", "pin").support("B", "roller")
    return model.load(node="B", Fx=force)


def test_positions_that_values_bring_together():
    solution = cantilever(EI=1).load(member="AB", at="a", Fy=-10).values(l=4, a=4).solve()
    assert solution.find("V(AB, B)").number == 10
    assert solution.find("V(AB, B)").cross_check()
    assert solution.end_forces().loc[("AB", "B"), "V"] == 10
    assert list(solution.find("V(AB, x)").evaluate({"x": [0, 4]})) == [10, 10]
    pair = simple(4, EI=1).load(member="AB", at="a", Fy=-10).load(member="AB", at="b", Fy=10)
    assert pair.values(a=2, b=2).solve().largest("V").number == 0
    with refused("span does not run forward"):
        simple(4).load(member="AB", span=["a", "b"], qy=-1).values(a=1, b=1).solve()


def test_evaluate_solves_again_where_the_order_differs():
    shear = simple(4).load(member="AB", at="a", Fy=-8).values(a=1).solve().find("V(AB, 2)")
    assert list(shear.evaluate({"a": [1, 2, 3, 4]})) == [-2, -4, 2, 0]
    with pytest.warns(mohr.MohrWarning, match="off the member"):
        assert math.isnan(shear.evaluate({"a": 5}))


def test_a_third_in_a_cell_is_a_third():
    model = simple(1, EI=1).load(member="AB", at="a", Fy=-3).find(V="V(AB, 1/3)")
    assert list(model.sweep(pd.DataFrame({"a": ["1/4", "1/3", "1/2"]}))["V"]) == [-0.75, -1, 1.5]


def test_a_load_under_abs_and_a_law_on_its_other_branch():
    result = cantilever(1, EI=1).load(node="B", Fy="abs(P)").solve().find("RM(A)")
    assert list(result.evaluate({"P": [2, -2, 0]})) == [-2, -2, 0]
    model = bar("(2*N + abs(N))/100", "P - Q").values(P=3, Q=1).find(u="ux(B)")
    assert list(model.sweep(pd.DataFrame({"Q": [1, 5]}))["u"]) == pytest.approx([0.06, -0.02])


def test_nodes_that_values_line_up():
    """With a kink the rigid members carry the load as an arch; without, they bend."""
    model = chain((0, "a"), (2, "b"), (4, "a"), EI=1).support("A", "pin").support("C", "pin")
    found = model.load(node="B", Fy=-6).find(w="uy(B)").sweep(pd.DataFrame({"a": 1, "b": [2, 1]}))
    assert list(found["w"]) == [0, -6 * 4**3 / 48]


@pytest.mark.parametrize(
    ("keys", "values", "cause"),
    [
        ({"E": 1, "section": {"shape": "tube", "d": 1, "t": "t"}}, [0.1, 6], "walls are thicker"),
        ({"E": 1, "section": {"shape": "tube", "d": "1 - t*x", "t": 0.1}}, [0.1, 0.45], "walls"),
        ({"EI": "1 - t*x"}, [0.1, 0.8], "reaches zero"),
        ({"EI": "1 - t*x + x^2"}, [1, 2], "reaches zero"),
    ],
)
def test_an_impossible_member_in_any_row(keys, values, cause):
    model = cantilever(2, **keys).load(node="B", Fy=-1).find(w="uy(B)")
    first, second = model.sweep(pd.DataFrame({"t": values}))["problem"]
    assert not first
    assert cause in second
    with pytest.warns(mohr.MohrWarning, match=cause):
        model.values(t=values[0]).solve().find("w").evaluate({"t": values})


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_integrals_are_split_at_kinks(arithmetic):
    solution = cantilever(4, EI="1 + abs(x - 2)").load(node="B", Fy=-1).solve(arithmetic=arithmetic)
    assert_finds(solution, "uy(B)", "-10*log(3)", 1e-12)
    turn = solution.find("phi(AB, x)").value.subs("x", 3)
    assert float(turn) == pytest.approx(
        -float(mp.quad(lambda x: (4 - x) / (1 + abs(x - 2)), [0, 2, 3]))
    )
    wavy = cantilever(4, EI="1 + abs(sin(x))").load(node="B", M=1).solve(arithmetic=arithmetic)
    assert_finds(
        wavy, "phi(B)", str(mp.quad(lambda x: 1 / (1 + abs(mp.sin(x))), [0, mp.pi, 4])), 1e-12
    )
    assert_finds(bar("N + abs(N - 2) - 2", 5).solve(arithmetic=arithmetic), "Uc()", "9", 1e-12)


def test_the_inverse_question_keeps_the_sign():
    solution = bar("N*abs(N)/100").solve()
    assert [solution.solve_for("P", "ux(B)", u) for u in (1, -1)] == [[10], [-10]]
    assert bar("N^2/100").solve().solve_for("P", "ux(B)", 1) == [-10, 10]


def test_the_inverse_question_looks_on_both_sides_of_a_place():
    solution = simple(4, EI=1).load(member="AB", at="a", Fy=-8).values(a=1).solve()
    assert solution.solve_for("a", "M(AB, 2)", 4) == [1, 3]
    assert solution.solve_for("a", "M(AB, 2)", 8) == [2]
    with refused("no admissible value of a"):
        solution.solve_for("a", "M(AB, 2)", 12)
    with refused("every a"):
        cantilever(4).load(member="AB", at="a", Fy=-8).values(a=1).solve().solve_for(
            "a", "M(AB, 2)", 0
        )


def test_a_root_that_other_symbols_may_spoil_says_so():
    solution = simple().load(member="AB", at="a", Fy="-P").solve()
    with pytest.warns(mohr.MohrWarning, match="admissible only while"):
        assert solution.solve_for("a", "Ry(B)", "R") == [exact("R*l/P")]


def test_a_root_that_makes_no_section_is_left_out():
    tube = cantilever(1, E=1, section={"shape": "tube", "d": 1, "t": "t"}).load(node="B", Fx=1)
    target = 1 / (sp.pi * sp.Rational(9, 100))  # t (1 - t) = 0.09, which 0.9 solves too
    assert tube.solve().solve_for("t", "ux(B)", target) == [sp.Rational(1, 10)]


def test_largest_with_open_symbols_is_proved_or_refused():
    both = simple().load(member="AB", qy="-q").load(member="AB", at="l/2", Fy="-P").solve()
    assert_equal(both.largest("uy").value, "-5*q*l**4/(384*EI) - P*l**3/(48*EI)")
    sprung = chain(0, 6, EI=20000).support("A", "pin").support("B", spring={"uy": "k"})
    with refused("depends on k"):
        sprung.load(member="AB", qy=-10).solve().largest("uy")
    with refused("depends on"):  # the overhang wins only for a huge P
        chain(0, 4, 5).support("A", "pin").support("B", "roller").load(member="AB", qy=-1).load(
            node="C", Fy="-P/10^9"
        ).solve().largest("M")


def test_the_cross_check_of_an_extreme_looks_for_a_larger_one(monkeypatch):
    jump = simple(4, EI=1).load(member="AB", at=3, M=8).solve().largest("M")
    assert (jump.number, jump.position) == (6, 3)
    assert jump.cross_check()
    monkeypatch.setattr(extremes, "_turns", lambda *_: [])
    assert not simple(4, EI=1).load(member="AB", qy=-1).solve().largest("M").cross_check()


def test_the_inverse_question_finds_a_root_between_two_cases():
    """The prop takes 3 q l/8 where the stiffness is constant, and there both formulas are 0/0."""
    model = mohr.Model().node("A", 0, 0).node("B", 8, 0)
    model.member("AB", "A", "B", EI="g + (h - g)*x^2/64").support("A", "fixed").support(
        "B", "roller"
    )
    solution = model.load(member="AB", qy=-1).values(g=5, h=7).solve()
    assert solution.solve_for("h", "Ry(B)", 3) == [5]


def test_an_edge_that_nearly_fits_is_no_root():
    """A load at a from A gives Ry(A) = 1 - a/10. At the end of the span that is 0, not 1e-13."""
    model = mohr.Model(EI=1).node("A", 0, 0).node("B", 10, 0).member("AB", "A", "B")
    solution = (
        model.support("A", "pin").support("B", "roller").load(member="AB", at="a", Fy=-1).solve()
    )
    assert solution.solve_for("a", "Ry(A)", "1e-13") == [10 - sp.Rational(1, 10**12)]
