"""Each row's formula, with its inputs, is its share; and what a person would release."""

import pytest
import sympy as sp
from helpers import assert_equal, assert_finds, cantilever, chain, fan, refused

import mohr
from mohr.analysis.preference import _runs_through


def assert_true_rows(result):
    for term in result.terms:
        put = {symbol: term.inputs[symbol.name] for symbol in term.formula.free_symbols}
        assert term.formula.xreplace(put) / term.stiffness == term.contribution
    assert sum(term.contribution for term in result.terms) == result.value


def test_the_row_of_a_constant_strain_on_a_part():
    model = cantilever(5, EI=7).load(member="AB", dT_diff=6, alpha=2, depth=4, span=[1, 4])
    result = model.solve().find("uy(B)")
    [term] = result.terms
    assert term.inputs == {"s": 3, "i": 3, "k": sp.Rational(5, 2)}
    assert_true_rows(result)


def test_the_row_of_a_strain_that_varies_shows_both_functions():
    model = cantilever(5, EI=7).load(member="AB", dT_diff="3*x", alpha=2, depth=4)
    [term] = model.solve().find("uy(B)").terms
    assert_equal(sp.Mul(*term.functions), "3*x*(5 - x)/2")


def test_the_row_of_a_settlement():
    result = cantilever(5, EI=7).load(node="A", phi=3).solve().find("uy(B)")
    assert result.value == 15
    assert_true_rows(result)


def test_the_rows_of_the_energy_have_twice_the_stiffness():
    result = cantilever(5, EI=7).load(node="B", M=3).solve().find("U()")
    assert [term.stiffness for term in result.terms] == [14]
    assert_true_rows(result)


def test_a_truss_lists_each_bar_once_and_a_warm_idle_one_too():
    model = fan(load=-5, A=(0, 4), B=(3, 0)).values(EA=7).load(member="OB", dT=2, alpha=3)
    terms = model.solve().find("ux(O)").terms
    found = [(term.member, term.source, term.contribution) for term in terms]
    assert sorted(found) == [("OA", "table", 0), ("OB", "strain", -18), ("OB", "table", 0)]


@pytest.mark.parametrize(("law", "area"), [("N^3/5", "F**4/20"), ("N^2 + N", "F**3/3 + F**2/2")])
def test_the_area_under_a_power_law_has_a_closed_form(law, area):
    model = chain(0, 4, kind="spring", elongation=law).support("A", "pin").support("B", "roller")
    result = model.load(node="B", Fx="F").solve().find("Uc()")
    assert not result.value.has(sp.Integral)
    assert_equal(result.value, area)


def labels(model, **options):
    return [r.label for r in model.solve(**options)._solved.method.primary.redundants]


def test_a_spring_is_released_before_a_rigid_support():
    """With a bar, nothing but the supports can be released."""
    model = chain(0, 4, kind="bar", EA="rigid").support("A", hold=["uy"], spring={"ux": 3})
    assert labels(model.support("B", "pin")) == ["Rx(A)"]


def test_a_kink_out_of_the_plane_is_a_corner():
    points = (0, 0, 0), (0, 2, 0), (0, 4, 0), (0, 6, 2), (0, 8, 4)
    model = chain(*points, EI=3, GIt=2).support("A", "fixed").support("E", ["ux"])
    primary = model.solve()._solved.method.primary
    passed = [node for node in "BCD" if _runs_through(primary.statics, node)]
    assert passed == ["B", "D"]


def test_a_sloping_support_in_space_is_counted_by_its_first_component():
    model = chain((0, 0, 0), (0, 4, 0), EI=3, GIt=2).support("A", "fixed")
    statics = model.support("B", normal=[3, 0, 4]).solve()._solved.statics
    assert [reaction.name for reaction in statics.reactions_at["B"]] == ["Rx"]


def test_a_rigid_part_beside_an_elastic_self_stress_changes_nothing():
    model = mohr.Model(EI=7).node("A", 0, 0).node("B", 3, 0).node("C", 7, 0)
    model.member("AB", "A", "B", EI="rigid").member("BC", "B", "C")
    model.support("A", "fixed").support("C", "fixed").load(member="BC", qy=-6)
    assert_finds(model.solve(), "M(BC, C)", "-6*4**2/12")


def test_one_strained_member_is_enough_to_leave_rigid_forces_open():
    model = chain(0, (3, 4), (8, 4), EI="rigid").support("A", "pin").support("C", "pin")
    with refused("undetermined"):
        model.load(member="BC", qy=-2).solve()


@pytest.mark.parametrize("quarter", range(4))
def test_the_two_arcs_of_a_ring_do_not_overlap(quarter):
    points = [(2, 0), (0, 2), (-2, 0), (0, -2)]
    model = mohr.Model(EI=3).node("A", *points[quarter - 1]).node("B", *points[quarter])
    model.member("short", "A", "B", centre=(0, 0), turn="ccw")
    model.member("long", "A", "B", centre=(0, 0), turn="cw")
    assert not any("overlap" in note for note in model.support("A", "fixed").solve().notes)


def test_a_given_z_axis_turns_a_level_member():
    model = mohr.Model().node("A", 0, 0, 0).node("B", 4, 0, 0).support("A", "fixed")
    model.member("AB", "A", "B", EIy=7, EIz=11, GIt=2, z_axis=[0, 1, 0]).load(node="B", Fy=3)
    assert_finds(model.solve(), "uy(B)", "3*4**3/(3*7)")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_play_of_slack_cables_on_a_slope(arithmetic):
    """Both are too long by 1, so the slider between them may go 1/0.6 either way."""
    model = mohr.Model(kind="cable", EA=7).node("O", 0, 0).support("O", "roller")
    for name, x in (("A", -3), ("B", 3)):
        model.node(name, x, 4).member(name, "O", name).support(name, "pin")
    solution = model.load(member=["A", "B"], misfit=1).solve(arithmetic=arithmetic)
    with pytest.warns(mohr.MohrWarning, match=r"-1\.667.*1\.667"):
        solution.find("ux(O)")


@pytest.mark.parametrize(("force", "is_lost"), [(-5, False), (5, True)])
def test_a_note_says_when_a_slack_cable_spoils_the_symmetry(force, is_lost):
    """An upward force at D slackens the cable there."""
    model = chain(0, 3, 6, 9, 12, EI=7).support("A", "fixed").support("E", "fixed")
    for node, x in (("B", 3), ("D", 9)):
        model.node(f"top{node}", x, 4).support(f"top{node}", "pin")
        model.member(f"cable{node}", node, f"top{node}", kind="cable", EA=5)
    solution = model.load(node="B", Fy=-5).load(node="D", Fy=force).solve(symmetry=True)
    assert any("Symmetry is not used" in note for note in solution.notes) is is_lost


def test_the_page_says_that_antimetric_redundants_vanish_under_symmetric_loads():
    model = chain(0, (0, 3), (5, 3), (5, 0), EI=7).support("A", "fixed").support("D", "fixed")
    page = " ".join(str(model.load(member="BC", qy=-2).solve(symmetry=True)).split())
    assert "these redundants' symmetry, so X3 = 0." in page
