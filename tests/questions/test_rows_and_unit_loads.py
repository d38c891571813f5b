"""Where a unit load stands, and what the rows of a result show beside its value."""

import numpy as np
import pytest
import sympy as sp
from bridges import solved_of
from helpers import assert_equal, cantilever, chain, continuous, propped, refused, simple

import mohr
from mohr.questions import extremes
from mohr.questions.elastic import integrable
from mohr.questions.influence import Influence

BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def multiplied_out(term):
    inputs = {symbol: term.inputs[symbol.name] for symbol in term.formula.free_symbols}
    return term.formula.xreplace(inputs) / term.stiffness


@BOTH
def test_a_force_is_the_share_of_the_loads_and_of_each_redundant(arithmetic):
    model = continuous([4, 4, 4], EI=7).load(member=["m0", "m1", "m2"], qy=-5)
    solution = model.solve(arithmetic=arithmetic, redundants=["M(m0, n1)", "M(m1, n2)"])
    # Both support moments are -q l²/10.
    for query, shares in (("M(m1, 1)", [7.5, -6, -2]), ("Ry(n0)", [10, -2])):
        terms = solution.find(query)._answer.superposition
        assert [term.member for term in terms] == ["loads", "X1", "X2"][: len(shares)]
        assert [float(term.contribution) for term in terms] == pytest.approx(shares)
        assert [float(multiplied_out(term)) for term in terms] == pytest.approx(shares)
    assert solution.find("phi(n1)")._answer.superposition == []


def test_a_curve_in_floats_has_no_rows():
    solution = propped(4, EI=7).load(member="AB", qy=-5).solve(arithmetic="float")
    found = solution.find("M(AB, x) + uy(AB, x)").to_dict()
    assert not found["terms"] and "superposition" not in found


def test_a_bar_that_does_no_work_keeps_its_row():
    model = mohr.Model(kind="bar", EA=5).node("A", 0, 0).node("B", 4, 0).node("C", 4, 3)
    for name in ("AB", "BC", "AC"):
        model.member(name, *name)
    model.support("A", "pin").support("B", "roller").load(node="C", Fy=-10)
    terms = model.solve().find("uy(C)").terms
    assert {term.member: term.contribution for term in terms} == {"AB": 0, "BC": -6, "AC": 0}


def test_the_inputs_of_a_scaled_energy_give_its_rows():
    solution = cantilever(3, EI=7).load(node="B", Fy=-2).solve()
    (term,) = solution.find("5*U()").terms
    assert multiplied_out(term) == term.contribution == sp.Rational(5 * 4 * 27, 6 * 7)


def pinned(support, *releases, third=False):
    """Two spans that are clamped at their far ends, and meet at B."""
    model = mohr.Model(EI=7, EA=9).node("A", 0, 0).node("B", 4, 0).node("C", 7, 0)
    model.member("AB", "A", "B", release={"B": list(releases)}).member("BC", "B", "C")
    model.support("A", "fixed").support("C", "fixed").load(member="AB", qy=-3)
    if third:
        model.node("D", 4, -2).member("BD", "B", "D").support("D", "fixed")
    return (model.support("B", support) if support else model).solve()


@pytest.mark.parametrize(
    ("solution", "name", "cause"),
    [
        (lambda: pinned("roller", "M"), "phi", "the members are pinned"),
        (lambda: pinned(None, "M"), "phi", "the members are pinned"),
        (lambda: pinned(None, "V"), "uy", "a member slides"),
        (lambda: pinned("fixed", "V"), "uy", "a member slides"),
        (lambda: pinned(None, "N", third=True), "ux", "a member slides"),
    ],
)
def test_a_node_whose_members_part_has_no_one_displacement(solution, name, cause):
    with refused(f"{name}(B) has no one value, since {cause} at B", f"{name}(AB, B)"):
        solution().find(f"{name}(B)")


def test_a_pin_beside_a_clamp_or_a_rigid_joint_leaves_the_joint_its_rotation():
    assert pinned(["uy", "phi"], "M").find("phi(B)").value == 0
    solution = pinned(None, "M", third=True)
    assert solution.find("phi(B)").value == solution.find("phi(BC, B)").value != 0
    solution = pinned(None, "V")
    assert solution.find("phi(B)").value == solution.find("phi(AB, B)").value != 0


@pytest.mark.parametrize(("node", "way"), [("A", -1), ("B", 1)])
def test_the_rotation_of_a_lone_pinned_end_is_its_beams(node, way):
    def span(support):
        model = mohr.Model().node("A", 1, 0).node("B", 5, 0).load(member="AB", qy=-3)
        model.member("AB", "A", "B", EI=8, EA=5, release={node: ["M"]})
        return model.support(node, support).support("AB".strip(node), "pin").solve()

    assert span("pin").find(f"phi({node})").value == way
    with refused("no one value"):
        span("fixed").find(f"phi({node})")


@pytest.mark.parametrize("axis", range(3))
def test_a_bar_in_space_turns_as_a_whole_but_not_about_its_axis(axis):
    along, across, about = ("xyz"[(axis + n) % 3] for n in range(3))
    model = chain((0, 0, 0), tuple(4 * (n == axis) for n in range(3)), kind="bar", EA=5)
    model.support("A", "pin").support("B", hold=[f"u{about}"], spring={f"u{across}": 3})
    solution = model.load(node="B", **{f"F{across}": 6}).solve()
    assert solution.find(f"phi{about}(AB, 1)").value == sp.Rational(1, 2)
    assert solution.find(f"phi{across}(AB, A)").value == 0
    with refused("free to spin"):
        solution.find(f"phi{along}(AB, 1)")
    with refused(f"phi{about}(B) has no one value"):
        solution.find(f"u{across}(B) + phi{about}(AB, 1) + phi{about}(B)")


@pytest.mark.parametrize(
    ("query", "load", "force", "derivative"),
    [
        ("2*uy(B)", "P", "-3*P*(4 - x)", "-3*(4 - x)"),
        ("5*phi(B)", "F", "-3*P*(4 - x) + 5*F", "5"),
        ("-uy(B) + phi(B)", "F", "-3*P*(4 - x) + F*(x - 3)", "x - 3"),
    ],
)
def test_castiglianos_table_has_each_force_and_its_derivative(query, load, force, derivative):
    found = cantilever(4, EI=7).load(node="B", Fy="-3*P").solve().castigliano(query)
    (row,) = found.table().itertuples()
    assert found.load.name == load
    assert_equal(row.force, force)
    assert_equal(row.derivative, derivative)


def test_castigliano_does_not_differentiate_by_a_length():
    assert cantilever("a", EI=7).load(node="B", Fy="-3*a").solve().castigliano("uy(B)").dummy


def test_least_work_counts_the_complementary_energy_of_a_nonlinear_spring():
    model = mohr.Model().node("A", 0, 0).node("B", 4, 0).node("C", 5, 0).support("A", "fixed")
    model.member("AB", "A", "B", EI=8).member("BC", "B", "C", kind="spring", elongation="N^3")
    model.support("B", "roller").support("C", "roller").load(member="AB", qy=-3)
    found = model.load(node="C", Fx=2).solve(redundants=["Ry(B)"]).least_work()
    (R,), x = found.unknowns, sp.Symbol("x")
    bending = sp.integrate((R * x - 3 * x**2 / 2) ** 2 / 16, (x, 0, 4))
    assert sp.expand(found.energy - bending) == 2**4 // 4


@pytest.mark.parametrize(
    ("query", "warns"),
    [
        ("max(N(AB))", True),
        ("min(N())", True),
        ("N(AB, 1)^2", True),
        ("N(AB)^2", False),
        ("max(ux(AB))", False),
    ],
)
def test_the_mean_force_of_a_heavy_cable_is_named_where_a_place_is_asked(query, warns, recwarn):
    model = chain((0, 0), (0, -4), kind="cable", E=5, A=2).support("A", "pin").support("B", ["ux"])
    model.load(member="AB", weight=3).solve().find(query)
    assert any("rests on the mean of N" in str(each.message) for each in recwarn) == warns


def test_a_formula_has_play_if_one_of_its_parts_has():
    model = chain(0, 8, EI=7).support("A", "pin").support("B", hold="roller", lift_off=True)
    solution = model.load(node="A", Fy=-3).load(node="B", uy=-0.5).solve()
    with pytest.warns(mohr.MohrWarning, match="may have other values too"):
        solution.find("uy(B)*Ry(A)")


def member_with(*loads, **keys):
    model = mohr.Model().node("A", 0, 0).node("B", 4, 0).support("A", "fixed").support("B", "pin")
    model.member("AB", "A", "B", EA=3, **keys)
    for depth in loads:
        model.load(member="AB", dT_diff=2, alpha=1, depth=depth)
    return model


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (member_with(EI=7), True),
        (member_with(2, 3, EI=7), True),
        (member_with(2, "1 + x", EI=7), False),
        (member_with(EI="7 + x"), False),
        (member_with(EI=7, release={"A": {"M": 5}}), False),
        (member_with(EI=7, release={"A": ["M"]}), True),
    ],
)
def test_only_a_plain_beam_is_integrated_from_its_end(model, expected):
    solved = solved_of(model, arithmetic="float")
    assert bool(integrable(solved, solved.statics.elements["AB"])) == expected


def test_an_extreme_takes_unit_loads_only_where_it_must(monkeypatch):
    asked, true = [], extremes._curve_of
    monkeypatch.setattr(extremes, "_curve_of", lambda s, q: asked.append(q.name) or true(s, q))
    for EI, expected in ((7, []), ("7 + x", ["uy"])):
        solution = cantilever(4, EI=EI).load(node="B", Fy=-2).solve(arithmetic="float")
        assert [float(solution.largest(name).position) for name in ("M", "uy")] == [0, 4]
        assert asked == expected


def test_the_deepest_point_of_many_pieces_in_symbols():
    model = simple()
    for n in range(1, 6):
        model.load(member="AB", at=f"{n}*l/6", Fy="-P")
    found = model.solve().largest("uy")
    pairs = sum(a * (3 - 4 * a * a) for a in (sp.Rational(1, 6), sp.Rational(1, 3)))
    assert_equal(found.value, f"-P*l**3/EI*({pairs}/24 + 1/48)")
    model = simple(6)
    for n in range(1, 6):
        model.load(member="AB", at=n, Fy="-P")
    assert_equal(model.solve().largest("M").value, "9*P/2")


@pytest.mark.parametrize("L", [3e-6, 3e6])
@pytest.mark.parametrize(
    ("load", "size"), [({1: -5}, lambda L: 5), ({5: 5, 0: -2}, lambda L: 5 / L + 2)]
)
def test_noise_in_an_influence_line_is_judged_by_the_forces_that_the_load_could_give(L, load, size):
    solution = cantilever(L, EI=7).solve(arithmetic="float")
    solved = solution._basis.solved
    load = {component: sp.Integer(value) for component, value in load.items()}
    for query, arm in (("-3*RM(A)", 3 * L), ("7*Ry(A) - V(AB, 0)", 8), ("uy(B)", 0)):
        line = Influence(solved, solution._basis.query(query), ["AB"], load)
        assert line._floor(solved.statics.elements["AB"]) == pytest.approx(size(L) * arm)


def test_a_curve_has_no_piece_that_the_values_leave_no_length():
    model = simple().load(member="AB", at="a", Fy="-P").load(member="AB", at="b", Fy="-F")
    assert len(model.copy().values(a=2, b=2, l=7).solve().find("M(AB, x)").pieces) == 2
    assert len(model.values(a=2, b=7, l=7).solve().find("M(AB, x)").pieces) == 2


def test_a_curve_keeps_the_conditions_that_its_pieces_rest_on():
    model = simple(10, EI=7).load(member="AB", at=4, Fy=-5).values(b=2)
    result = model.solve().find("M(AB, x) + uy(AB, b)")
    b = np.array([2, 7])
    sag = np.where(b < 4, 6 * b * (64 - b**2), 4 * (10 - b) * (84 - (10 - b) ** 2)) * 5 / 420
    assert result.evaluate({"x": 1, "b": b}) == pytest.approx(3 - sag)
    model = chain(0, 10, 20, EI=7).support("A", "fixed").load(member="BC", at=4, Fy=-5)
    result = model.values(b=2).solve().find("M(AB, x) + V(BC, b)")
    assert result.evaluate({"x": 1, "b": b}) == pytest.approx([-65 + 5, -65])


def test_a_curve_in_floats_has_the_degree_of_its_highest_piece():
    model = simple(6, EI=7).load(member="AB", qy=[0, -9], span=[3, 6])
    curve = model.solve(arithmetic="float").find("uy(AB, x)")
    assert [sp.degree(piece[2], sp.Symbol("x")) for piece in curve.pieces] == [3, 5]


def test_an_extreme_on_several_members_names_the_heavy_one_among_them():
    model = chain((0, 0), (0, -4), (0, -7), kind="cable", E=5, A=2).support("A", "pin")
    model.support("B", ["ux"]).support("C", ["ux"]).load(member="BC", weight=3)
    with pytest.warns(mohr.MohrWarning, match="The weight of BC goes to the nodes"):
        assert model.solve().find("max(N())").value == 18


@BOTH
def test_an_influence_line_breaks_at_the_place_that_is_asked(arithmetic):
    line = simple(8, EI=7).solve(arithmetic=arithmetic).influence_line("V(AB, 3)")
    assert [float(line.at("AB", x)) for x in (2, 4)] == pytest.approx([-0.25, 0.5])


def test_a_deflection_along_a_member_less_that_at_one_of_its_places():
    curve = cantilever(4, EI=7).load(node="B", M=14).solve().find("uy(AB, x) - uy(AB, 3)")
    assert sp.expand(curve.value) == sp.Symbol("x") ** 2 - 9
