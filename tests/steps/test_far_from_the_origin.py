"""Rows and stretches that start past a member's first node, run over several, or are curved."""

from math import pi

import pytest
import sympy as sp
from helpers import arc, cantilever, chain, continuous, propped, refused, simple
from scipy.integrate import quad
from workings import Working

import mohr
from mohr.algebra.calculus.functions import Polynomial, Wave
from mohr.diagrams.catalogue import Part
from mohr.diagrams.products import Cause, plain_row
from mohr.steps.flexibility import Depth
from mohr.steps.products.segments import rigid_spans, same_function, spans
from mohr.steps.products.splitting import hand_products
from mohr.steps.products.stated import stated_sum
from mohr.steps.products.stretches import Stretch

X = sp.Symbol("x")


def last_sum(working):
    return working.calculation.shared.sums[-1]


def products(working):
    return [row.product for line in last_sum(working).lines for row in line.rows]


def states(working):
    return last_sum(working).real.state, last_sum(working).unit.state


def three_members():
    return chain(0, 2, 5, 9, EI=5).support("A", "pin").support("D", "roller")


def test_a_row_that_ends_at_a_node_does_not_lie_on_the_next_member():
    model = three_members().load(node="C", M=3).load(member=["AB", "BC"], qy=-2)
    working = Working(model.find(w="phi(A)"))
    assert {product.members for product in products(working)} == {("AB", "BC"), ("CD",)}
    (span,) = spans(*states(working), joined=True)
    one = span.field.one
    stretch = Stretch(working.data.geometry, span, one, 5 * one)
    assert [line.name for line in stretch.members] == ["AB", "BC"]


def test_a_peak_on_a_stretch_that_starts_further_on():
    working = Working(three_members().load(member="BC", at=1, Fy=-7).find(w="phi(A)"))
    (span,) = spans(*states(working), joined=True)
    one = span.field.one
    stretch = Stretch(working.data.geometry, span, 2 * one, 9 * one)
    peak = Part("peak", (6 * one,), apex=one / 7)
    assert (stretch.apex(peak).line.name, stretch.apex(peak).place.x) == ("BC", 1)
    assert stretch.heights(working.main.final, peak)[0].value == 7 * 1 * 6 // 7


def test_x_runs_on_from_the_first_member_of_a_span():
    model = chain(0, 2, 5, 9, EI=5).support("D", "fixed").load(node="A", Fy=-3)
    working = Working(model.load(member="BC", at=1, Fy=-7).find(w="uy(A)"), method="integral")
    assert working.value("M(BC, x from A, 1 to C)") == -3 * X - 7 * (X - 3)


def test_a_rise_up_to_the_far_end_says_where_it_starts():
    working = Working(simple(8, EI=5).load(member="AB", qy=-3, span=[2, 8]).find(w="phi(A)"))
    assert [working.size(end) for end in working["M(AB, parabola at 5)"].stretch] == [2, 8]


def test_the_rise_under_snow_on_a_slope_has_the_cosine_twice():
    model = chain((0, 0), (4, 3), EI=5).support("A", "pin").support("B", "roller").find(w="phi(A)")
    working = Working(model.load(member="AB", qy=-7, per="projection"))
    assert working.number("M(AB, parabola at 2.5)") == 7 * 4**2 / 8


def test_an_even_couple_adds_nothing_to_the_rise_of_the_other_moment():
    model = chain((0, 0, 0), (4, 0, 0), EI=5, GIt=3).support("A", "fixed").find(w="uz(B)")
    working = Working(model.load(member="AB", qz=-3, m=7).load(node="B", Fz=2))
    assert abs(working.number("My(AB, parabola at 2)")) == 3 * 4**2 / 8


def test_the_rise_of_a_quadratic_from_its_three_ordinates():
    model = cantilever(6, EI=5, EA=7).load(member="AB", qx=[2, 8]).load(node="B", Fx=4)
    working = Working(model.find(u="ux(B)"))
    assert working.inputs("N(AB, parabola at 3)") == {"N(AB, A)", "N(AB, 3)", "N(AB, B)"}


@pytest.mark.parametrize("method", ["table", "simpson", "integral", "vereshchagin"])
def test_no_row_stands_where_one_diagram_is_zero(method):
    model = cantilever(8, EI=5).load(member="AB", qy="-x^2" if method == "table" else -3)
    working = Working(model.find(w="uy(AB, 3)"), method=method)
    assert {(p.segment.start, p.segment.end) for p in products(working)} == {(0, 3)}


def test_a_diagram_past_the_table_is_integrated_times_the_ratio_of_the_stiffnesses():
    model = chain(0, 2, 5, EI=7).node("D", 9, 0).member("CD", "C", "D", EI=3).support("A", "fixed")
    working = Working(model.load(member="CD", qy="-x^2").find(w="phi(D)"))
    assert products(working)[-1].row.functions
    assert working.number("EIc*w[CD]") == pytest.approx(-(4**5) / 10 * 7 / 3)


def test_the_diagrams_of_an_arc_are_compared_as_waves_in_floats_too():
    model = arc((3, 0), (0, 3), "ccw", EI=5).support("A", "fixed").load(node="B", M=2)
    working = Working(model.load(member="AB", at="45 deg", Fy=-4).find(w="phi(B)"), "float")
    moment = quad(lambda t: 4 * 3 * (sp.cos(t) - sp.cos(pi / 4)), 0, pi / 4)[0] + 2 * pi / 2
    assert working.number("w") == pytest.approx(moment * 3 / 5)
    field = working.field
    sine = Wave([((0, 1, True), 2.0)], 3.0, field)
    assert same_function(field, sine, sine) and not same_function(field, sine, Polynomial([2.0]))


@pytest.mark.parametrize("secant", [True, False])
def test_by_the_secant_law_a_parabola_is_integrated_over_its_span(secant):
    model = mohr.Model(EI=5).node("A", 0, 0).node("B", 6, 0).support("A", "fixed").find(w="phi(B)")
    model.member("AB", "A", "B", parabola={"rise": 2}, secant=secant).load(node="B", M=7)
    length = 6 if secant else quad(lambda x: (1 + (4 / 3 - 4 * x / 9) ** 2) ** 0.5, 0, 6)[0]
    assert Working(model, "float", method="integral").number("w") == pytest.approx(7 * length / 5)


def test_rigid_members_count_where_both_states_strain_them_and_the_table_holds_if_straight():
    model = chain((-4, 3), (0, 3), EI=5).node("C", 3, 0).support("A", "fixed")
    model.member("BC", "B", "C", centre=(0, 0)).load(node="C", Fx=2)
    for query, expected in (("ux(C)", {"AB": True, "BC": False}), ("ux(B)", {"AB": True})):
        found = rigid_spans(*states(Working(model.copy().find(w=query))))
        assert {s.elements[0].name: s.is_tabulated for s in found if s.action == "N"} == expected


@pytest.mark.parametrize(("method", "members"), [("table", [2]), ("simpson", [1, 1])])
def test_simpson_parts_two_members_if_their_middle_may_lie_on_either(method, members):
    model = chain(0, "a", "a + b").support("C", "fixed").load(node="A", Fy="-F").find(w="uy(A)")
    assert [len(p.members) for p in products(Working(model, method=method))] == members


def test_the_middle_of_a_later_stretch_is_measured_from_its_start():
    model = chain(0, "2*a + 3*b", "2*a + 4*b").support("C", "fixed").load(node="A", Fy="-F")
    model.load(member="AB", at="2*a", M="C").find(w="uy(A)")
    assert [p.members for p in products(Working(model, method="simpson"))] == [
        ("AB",),
        ("AB", "BC"),
    ]


def test_an_energy_takes_peaks_but_a_members_own_share_and_rows_by_hand_do_not():
    model = (
        chain(0, 6, 9, EI=5)
        .support("A", "pin")
        .support("C", "roller")
        .load(member="AB", at=2, Fy=-7)
    )
    energy = Working(model.copy().find(w="U()"))
    assert [p.row.parts[0].kind for p in products(energy)] == ["peak"]
    working = Working(model.find(w="phi(A)"), complete=True)
    assert len(working.inputs("EI*w[AB]")) == 2 and working.names("M(AB, peak") == [
        "M(AB, peak at 2)"
    ]
    kinds = [p.row.parts[0].kind for p in hand_products(*states(working), "table")]
    assert kinds == ["triangle", "trapezium", "triangle"]


def test_a_spring_under_two_unit_loads_has_the_mean_of_its_force():
    model = (
        simple(5, kind="spring", k=7, E=1).load(node="B", Fx=3).find(w="ux(AB, 1) + 2*ux(AB, 4)")
    )
    assert Working(model).number("w") == pytest.approx(3 / 7 * (1 + 8) / 5)


def test_the_row_of_a_spring_is_taken_as_it_stands():
    field = Working(cantilever(2, EI=1)).field
    one = field.one
    row = plain_row("B", "Ry", one, Cause.SPRING, 6 * one, 5 * one, 3 * one)
    assert stated_sum(field, [row])[1].value == 10


def test_the_beam_equation_joins_stretches_of_three_stiffnesses():
    model = mohr.Model().node("A", 0, 0).support("A", "fixed")
    for n, (member, EI) in enumerate((("AB", 3), ("BC", 5), ("CD", 7)), 1):
        model.node(member[1], 2 * n, 0).member(member, *member, EI=EI)
    working = Working(model.load(node="D", M=4).find(w="phi(D)"), method="beam-equation")
    assert working.number("w") == pytest.approx(8 * (1 / 3 + 1 / 5 + 1 / 7))
    assert working.formula("deflection(1, M0)").startswith(
        "Integral(Subs(slope(1, M0), x, xi), (xi, 0, x)"
    )
    assert not [name for name in working.steps if ", C" in name and name.startswith("deflection")]


def test_a_redundant_that_bends_only_some_members_goes_into_the_beam_equation():
    model = chain(0, 3, 7, EI=5, EA=9).support("A", "fixed").support("B", "roller")
    model.support("C", ["ux"]).load(member="AB", qy=-8)
    working = Working(model.options(redundants=["Ry(B)", "Rx(C)"]), method="beam-equation")
    assert ([step.name for step in working.main.beam.redundants], working.number("X1")) == (
        ["X1"],
        9,
    )


def test_the_reactions_of_every_state_are_written_though_no_row_needs_them():
    model = propped().load(node="A", Fx="P").options(redundants=["Ry(B)"]).find(w="phi(B)")
    working = Working(model)
    assert {"Rx0(A)", "Ry0(A)", "Rx1(A)", "Ry1(A)"} <= set(working.steps)
    assert "Ry(A)" in Working(cantilever().load(node="B", Fy="-F").find(w="uy(B)"))


def test_the_tenth_redundant_brings_a_comma():
    model = continuous([1] * 11, EI=1).load(member="m0", qy=-2).find(R="Rx(n0)")
    flexibility = Working(model, "float", depth=Depth.PRODUCTS).calculation.shared
    name = flexibility.units[1].name._replace(tag="")
    titles = [flexibility._title(i, k, name, False) for i, k in ((9, 9), (1, 10), (10, 0))]
    assert [title.label.subscript for title in titles] == ["99", "1,10", "10,0"]


def test_a_complete_calculation_leaves_no_working_out():
    model = chain(0, 1, 3, 6, 10, 15, EI=7).support("A", "fixed").find(w="influence(RM(A))")
    assert Working(model, complete=True).stated == []


def test_a_slack_cable_takes_one_from_the_degree():
    model = (
        propped(3, EI=9).node("C", 5, 0).member("BC", "B", "C").node("D", 5, 4).support("D", "pin")
    )
    model.member("CD", "C", "D", kind="cable", EA=7).load(node="C", Fy=2)
    assert Working(model).formula("degree") == "6 + 1 - 5 - 1"


def test_the_degree_of_two_rings_that_share_a_member():
    model = chain((0, 0), (4, 0), (4, 3), EI=5).member("CA", "C", "A").node("D", 0, 3)
    model.member("CD", "C", "D").member("DA", "D", "A").support("A", "fixed")
    assert Working(model, depth=Depth.PRODUCTS).number("degree") == 6


@pytest.mark.filterwarnings("ignore::mohr.MohrWarning")
def test_a_section_that_values_put_on_a_load_of_another_symbol_counts_after_it():
    model = simple(8, EI=5).load(node="B", Fx=1).load(member="AB", at=7, Fx=3).values(a=2, c=2)
    model.load(member="AB", at="c", Fy=-8).options(assume=["a <= c"])
    working = Working(model.find(w="V(AB, a)"))
    assert (working.formula("w"), working.number("w")) == ("V(AB, c)", -8 * 2 / 8)
    assert (working.stated, working.book.has_gaps) == ([], False)


@pytest.mark.filterwarnings("ignore::mohr.MohrWarning")
def test_a_section_that_values_put_on_a_load_on_the_very_end_is_only_stated():
    model = simple(8, EI=5).load(member="AB", at="a", Fy=-4).load(node="A", M=24).values(a=8, b=8)
    working = Working(model.find(w="V(AB, b)"))
    assert (working.number("w"), working.stated, working.book.has_gaps) == (3, ["w"], True)


def test_a_result_under_a_unit_load_is_for_each_unit_of_it():
    working = Working(cantilever(3, EI=9).find(w="coefficients(phi(B))"))
    assert working["phi(B)@load phi(B)"].title.dimension == (-1, -1, 0)


def test_a_rigid_member_that_only_the_unit_state_strains_has_no_row():
    model = chain(0, 2, 5, EI=5).support("A", "fixed").load(node="B", Fx=2).find(w="ux(C)")
    assert [span.elements[0].name for span in rigid_spans(*states(Working(model)))] == ["AB"]


def test_simpson_refuses_a_parabola_under_its_own_weight_though_the_secant_law_holds():
    model = mohr.Model(EI=5).node("A", 0, 0).node("B", 6, 0).support("A", "fixed").find(w="phi(B)")
    model.member("AB", "A", "B", parabola={"rise": 2}, secant=True).load(member="AB", qy=-7)
    with refused("simpson", "it is curved"):
        Working(model, "float", method="simpson")


def test_simpson_needs_no_middle_ordinate_on_a_level_stretch():
    model = cantilever(8, EI=5).load(node="B", Fy=-3).find(w="phi(AB, 6)")
    assert Working(model, method="simpson").names("M_w(") == ["M_w(AB, A)", "M_w(AB, before 6)"]


@pytest.mark.parametrize("size", [1e-9, 1e9])
def test_a_kink_is_told_from_a_jump_in_floats_of_any_size(size):
    model = simple(0.7, EI=5).load(member="AB", at=0.3, Fy=-1.1 * size).load(node="A", M=size / 9)
    for couple, has_peak in ((0, True), (1e-5 * size, False)):
        working = Working(model.load(member="AB", at=0.3, M=couple).find(w="phi(B)"), "float")
        assert any(p.row.parts[0].kind == "peak" for p in products(working)) == has_peak


def test_a_load_case_has_its_reactions_though_its_result_needs_none():
    model = cantilever(3, EI=7).load(node="B", Fy=-2, case="dead").find(w="case(uy(B), dead)")
    assert Working(model).numbers("Ry(A)@dead", "RM(A)@dead") == [2, 6]


def test_a_patch_has_its_ends_written_wherever_the_extreme_lies():
    model = simple(8, EI=7).load(member="AB", qy=-3, patch=[0, 2]).find(top="max(M(AB))")
    assert Working(model).numbers("patch(top, AB, from)", "patch(top, AB, to)") == [3, 5]
