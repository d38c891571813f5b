"""All that is worked out for a query stands on its page, and each place in it has a formula."""

import pytest
import sympy as sp
from helpers import arc, cantilever, chain, refused, simple
from workings import Working, asked, parts, said

from mohr.steps.asked import extremes, formulas, places
from mohr.steps.asked.parts import Drawing, Explained, Listing
from mohr.steps.asked.placing import put_load
from mohr.steps.cases import Case
from mohr.steps.formulas.tree import At, Searched, Stated, given
from mohr.steps.given.loads import Loads
from mohr.steps.results import OnPiece, Worked

pytestmark = pytest.mark.filterwarnings("ignore:A point load stands at the place")


def beam(**load):
    model = chain(1, 7, 9, EI=7).support("A", "pin").support("B", "roller").load(node="C", Fx=3)
    return model.load(member=["AB", "BC"], qy=-1, case="dead").load(
        **{"member": ["AB", "BC"]} | load
    )


TRAIN = {"train": [0, 1.5], "Fy": [-8, -2]}
QUESTIONS = [
    (beam(qy=-3, live=True), "max(M(AB, 2))"),
    (beam(member="AB", at=2.5, Fy=-3, live=True), "max(M(AB, 2))"),
    (beam(member="AB", at=2.5, Fy=-3, live=True).load(member="BC", train=[0], Fy=2), "max(M(AB))"),
    (beam(qy=-3, live="anywhere"), "max(V(AB, 2))"),
    (beam(qy=-3, live="anywhere", span=[0.5, 1.5]), "max(M(AB))"),
    (beam(qy=-3, patch=[2, 3], **TRAIN), "max(M(AB, 2))"),
    (beam(qy=-3, patch=[2, 3], **TRAIN), "min(M(AB))"),
    (beam(**TRAIN), "max(V(AB))"),
    (beam(**TRAIN), "max(Ry(A))"),
    (beam(member="AB", at=2, M=5), "max(phi(AB))"),
    (beam(qy=-2, case="snow"), "case(uy(C), snow)"),
    (beam(qy=-2, case="snow"), "betti(dead, snow)"),
    (beam(qy=-2), "coefficients(uy(C), phi(A))"),
    (beam(qy=-2), "influence(V(AB, 2))"),
    (beam(qy=-2), "solve(x, V(AB, x) = 0)"),
    (beam(qy="-p"), "solve(p, Ry(A) = 9)"),
    (beam(qy=-2), "ritz(uy(C), 2)"),
]


def within(part):
    """The part, and those that it is made of."""
    inner = []
    if isinstance(part, Explained):
        inner = [*part.parts, *part.after]
    if isinstance(part, OnPiece):
        inner = [part.worked, part.case]
    return [part, *(each for own in inner for each in within(own))]


def bare_numbers(tree):
    """The values in a formula that are neither given nor worked out nor searched for."""
    if isinstance(tree, Stated):
        return [] if isinstance(tree, Searched) else [tree]
    below = [tree.place] if isinstance(tree, At) else tree.parts()
    return [found for part in below for found in bare_numbers(part)]


@pytest.mark.parametrize(("model", "query"), QUESTIONS, ids=[query for _, query in QUESTIONS])
def test_each_case_and_result_is_shown_once_and_no_number_comes_from_nowhere(
    monkeypatch, model, query
):
    made = []
    for kind in (Case, Worked):

        def noted(self, *arguments, make=kind.__init__, **keys):
            make(self, *arguments, **keys)
            made.append(self)

        monkeypatch.setattr(kind, "__init__", noted)
    working = asked(model.copy(), query, complete=True)
    shown = [id(part) for part in within(working.explained)]
    assert {shown.count(id(each)) for each in made if each is not working.main} == {1}
    assert [name for name, step in working.steps.items() if bare_numbers(step.formula)] == []


def test_a_lane_at_a_place_has_its_influence_line_drawn():
    working = asked(beam(qy=-3, live="anywhere"), "max(M(AB, 2))")
    assert [drawing.of.query.text for drawing in parts(working, Drawing)] == ["M(AB, 2)"]


def test_an_extreme_along_a_member_names_the_side_of_its_axle_and_has_its_other_forces():
    model = simple(8, EI=7).load(member="AB", train=[0], Fy=-8).load(node="B", Fx=5)
    working = asked(
        model.load(member="AB", qy=40, span=[0, 4]).load(member="AB", qy=-1), "max(V(AB))"
    )
    assert "The cut is just before axle 1" in said(working) and working.number("N(top)") == 5


def test_the_case_of_a_lone_lane_serves_the_forces_that_go_with_its_extreme_too():
    working = asked(simple(6, EI=7).load(member="AB", qy=-2, live="anywhere"), "max(M(AB, 2))")
    assert len(parts(working, Case)) == 1 and working.number("V(top)") == 2


def test_a_train_with_an_axle_on_a_break_of_its_line_is_solved_as_a_case():
    # All three count only if the outer two stand on the very ends.
    model = (
        chain(0, 2, 6, EI=7)
        .support("A", "fixed")
        .load(member=["AB", "BC"], train=[0, 3, 6], Fy=[-8, -1, -2])
    )
    working = asked(model, "max(Ry(A))")
    assert working.number("top") == 11
    assert "Under the train alone" in said(working) and parts(working, Listing) == []
    assert working.names("place(") == [f"place(head(top), {n})" for n in (1, 2, 3)]


def test_a_couple_may_travel_too():
    working = Working(cantilever(4, EI=7))
    loads, line = Loads(), working.data.line("AB")
    put_load(loads, line, line.middle(), 5, given(sp.S(3)))
    assert [(load.direction.axis, load.is_couple) for load in loads.points] == [(2, True)]


def test_an_exact_answer_is_held_exactly_and_one_in_floats_to_its_own_digits():
    model = cantilever(3, EI=9e12).load(node="B", Fy=-4)
    for arithmetic, miss in (("exact", 10**-9), ("float", 10**-5)):
        working = asked(model.copy(), "uy(B)/phi(B)*uy(B)", arithmetic)
        assert not working["top"].rounded and working.number("top") == pytest.approx(-8e-12)
        with refused("for top"):
            wrong = given(1 + sp.Rational(miss)) * working["top"]
            working.calculation.context.conclude(working.explained, wrong)


def test_a_crest_far_along_a_member_is_judged_over_the_length_of_its_own_piece(monkeypatch):
    model = cantilever(1000, EI=7).load(member="AB", qy=-2, span=[999, 1000]).load(node="B", Fy=1)
    searched = extremes.Searched
    monkeypatch.setattr(extremes, "Searched", lambda x, rounded: searched(x + 1e-8))
    assert asked(model, "max(M(AB))", "float").number("top") == pytest.approx(0.25)


def test_a_root_on_a_curve_that_also_has_small_heights():
    model = cantilever(8, EI=7).load(member="AB", at=7, Fy=1000)
    working = asked(model.load(node="B", Fy="1/10^6"), "solve(x, M(AB, x) = 2000)")
    root = working.value("top")
    places._hold(working.explained.answer, working["top"].condition.terms[0], root + 1e-8)
    assert float(root) == pytest.approx(5)


def test_the_area_under_a_law_is_held_against_the_solvers_where_the_force_is_exact(monkeypatch):
    model = simple(5, kind="spring", elongation="3*N^3/8", E=1)
    area = formulas.AreaUnder
    monkeypatch.setattr(formulas, "AreaUnder", lambda law, force: area(2 * law, force))
    with refused("for Uc(top)"):
        asked(model, "U(AB, 3)")


def test_prestress_is_listed_on_each_member_with_a_tendon_and_inside_its_ends():
    model = chain(0, 6, 10, EI=7).support("A", "pin").support("C", "roller")
    model.load(member="AB", prestress=50, eccentricity=0).load(
        member="BC", prestress=20, eccentricity=0.5
    )
    rows = Working(model).calculation.prestress[-1].rows
    assert [(row[0], row[2].value, row[3].value) for row in rows] == [("AB", 0, 0)] * 3 + [
        ("BC", -10, 0)
    ] * 3


def test_ritz_says_that_the_other_displacement_takes_part_if_one_shape_has_it():
    model = chain(0, 4, EI=7, EA=5).support("A", "pin").support("B", normal=[3, 4])
    working = asked(model.load(member="AB", qy=-2, m=3), "ritz(uy(B), x, x*(4 - x))")
    assert working.names("u(") == ["u(top, 1, B)"]
    assert "takes part too" in said(working) and "½ ∫ EA u′² dx" in said(working)


def test_the_other_displacement_is_level_between_equal_ends_and_a_spring_does_not_tie_it():
    model = chain(0, 2, 4, EI=3).support("A", hold=["uy", "phi"], spring={"ux": 5})
    model.support("C", normal=[3, 4]).load(member="AB", at=1, Fx=3)
    working = asked(model, "ritz(uy(C), x^2, x^3)")
    assert working.formula("F(top, 1)") == "3*u(top, 1, A)" and working.number("error(top)") == 0
    assert working.formula("u(top, 1, A)") == "u(top, 1, C)"


@pytest.mark.parametrize("size", [1e-3, 1e3])
def test_a_stiffness_between_two_trial_functions_is_judged_beside_their_own(size):
    model = simple(0.7, EI=0.3 * size**3).load(member="AB", qy=-1.1)
    query = f"ritz(-uy(AB, 0.2), x*(0.7 - x), {size}*x*(0.7 - x)*(0.35000001 - x))"
    working = asked(model, query, "float")
    # ∫ EI (-2) (6 x - 2.1 - 2e-8) dx
    assert working.number("K(top, 1, 2)") == pytest.approx(
        0.3 * size**4 * 4e-8 * 0.7, rel=1e-4, abs=0
    )


@pytest.mark.parametrize("radius", [3e-7, 3e7])
@pytest.mark.parametrize(("miss", "is_stopped"), [(1e-4, True), (1e-9, False)])
def test_the_slope_on_an_arc_is_judged_over_its_angle(monkeypatch, radius, miss, is_stopped):
    model = arc((-radius, 0), (radius, 0), EI=7).support("A", "fixed").load(node="B", Fx=4, Fy=3)
    searched = extremes.Searched
    monkeypatch.setattr(extremes, "Searched", lambda x, rounded: searched(x + miss))
    if is_stopped:
        with refused("for slope(top)"):
            asked(model, "max(M(AB))", "float")
    else:
        assert asked(model, "max(M(AB))", "float").number("top") == pytest.approx(8 * radius)


def test_an_extreme_under_a_live_point_load_lies_at_that_loads_given_place():
    model = simple(8, EI=7).load(member="AB", at=3, Fy=-80, live=True)
    working = asked(model.load(member="AB", qy=-1, live="anywhere"), "max(M(AB))")
    assert working.number("top") == 150 + 7.5 and "place(top)" not in working
