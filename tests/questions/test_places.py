"""solve(...) with queries on both sides, and for the places where a result has a value."""

import math

import pytest
import sympy as sp
from helpers import arc, assert_equal, assert_finds, chain, propped, refused, simple

import mohr

BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def overhang():
    """Ry(A) = 6 − P/2, Ry(B) = 6 + 3 P/2 and uy(C) = (16 − 8 P)/100."""
    model = chain(0, 4, 6, EI=100).support("A", "pin").support("B", "roller")
    return model.load(member="AB", qy=-3).load(node="C", Fy="-P").find(RA="Ry(A)").solve()


def in_units():
    model = mohr.Model.from_dict(
        {
            "units": {"force": "kN", "length": "m"},
            "nodes": {"A": [0, 0], "B": [4, 0]},
            "members": {"AB": {"nodes": ["A", "B"], "EI": 100}},
            "supports": {"A": "pin", "B": "roller"},
            "loads": [{"member": "AB", "at": 1, "Fy": "-P"}],
        }
    )
    return model.values(P=8).solve()


def places(solution, equation):
    """Each as its kind and its ends."""
    result = solution.find(f"solve(x, {equation})")
    assert result.cross_check()
    assert str(result)  # its steps are held against the solver
    found = result.to_dict()["places"]
    return [(p["kind"], *(float(sp.sympify(p[end])) for end in ("start", "end"))) for p in found]


def at(*numbers, kind="point"):
    return [(kind, pytest.approx(x, abs=1e-7), pytest.approx(x, abs=1e-7)) for x in numbers]


@pytest.mark.parametrize(
    ("equation", "root"),
    [
        ("Ry(A) = Ry(B)/3", 4),
        ("0 = uy(C)", 2),
        ("2*RA + 1 = Ry(B) - 4", "22/5"),
        ("Ry(A) + 3 = 2*P", "18/5"),
    ],
)
def test_queries_on_both_sides(equation, root):
    assert_finds(overhang(), f"solve(P, {equation})", root)


def test_solve_for_takes_a_query():
    assert overhang().solve_for("P", "3*Ry(A)", equals="Ry(B)") == [4]
    assert overhang().solve_for("P", "Ry(B)", equals="3*RA") == [4]


def test_the_page_states_the_equation_that_was_solved():
    page = str(overhang().find("solve(P, Ry(A) + 1 = Ry(B) - 4)"))
    assert "Ry(A) - Ry(B) comes to -5" in page


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("Ry(A) = RA", "cancel"),
        ("Ry(A)*Ry(B) = 1", "not linear"),
        ("1 = 2", "asks for nothing"),
        ("Ry(A) = max(M(AB))", "no plain result"),
        ("M(AB, x) = 1", "solve(x, ...)"),
    ],
)
def test_equations_that_are_refused(equation, cause):
    with refused(cause):
        overhang().find(f"solve(P, {equation})")


def test_both_sides_have_one_dimension():
    assert_finds(in_units(), "solve(P, Ry(A) = Ry(B) + 500 N)", 1)
    for equation in ("Ry(A) = M(AB, 1)", "Ry(A) = Ry(B) + 5 m"):
        with refused("one dimension"):
            in_units().find(f"solve(P, {equation})")
    assert in_units().find("solve(x, M(AB, x) = 6 kNm)").to("mm") == 1000


def test_the_other_route_contradicts_a_false_root():
    result = overhang().find("solve(P, Ry(A) = Ry(B)/3)")
    result._answer.roots = [root._replace(value=root.value + 1) for root in result._answer.roots]
    assert not result.cross_check()


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("M(AB, x) = 0", ["l/4", "l"]),
        ("V(AB, x) = 0", ["5*l/8"]),
        ("phi(AB, x) = 0", [0, "l*(15 - sqrt(33))/16"]),
        ("M(AB, x) = M(AB, A)/2", ["l*(5 - sqrt(17))/8"]),
        ("M(AB, x) = 9*q*l^2/128", ["5*l/8"]),
    ],
)
def test_places_on_a_propped_cantilever(equation, expected):
    result = propped().load(member="AB", qy="-q").solve().find(f"solve(x, {equation})")
    values = result.value if len(expected) > 1 else [result.value]
    for value, wanted in zip(values, expected, strict=True):
        assert_equal(value, wanted)
    assert result.cross_check()


@BOTH
def test_jumps_and_stretches(arithmetic):
    model = simple(6, EI=1000).load(member="AB", at=2, Fy=-20).load(member="AB", at=4, Fy=-20)
    solution = model.solve(arithmetic=arithmetic)
    assert places(solution, "V(AB, x) = 5") == at(2, kind="jump")
    assert places(solution, "V(AB, x) = 0") == [("stretch", 2, 4)]
    assert places(solution, "M(AB, x) = 40") == [("stretch", 2, 4)]
    assert places(solution, "M(AB, x) = 10*x") == at(0, 4)
    assert places(solution, "N(AB, x) = 0") == [("stretch", 0, 6)]
    page = str(solution.find("solve(x, V(AB, x) = 5)"))
    assert "jumps across 5" in page
    assert "comes to" not in page


@BOTH
def test_a_curve_that_only_touches(arithmetic):
    solution = propped(6, EI=1000).load(member="AB", qy=-2).solve(arithmetic=arithmetic)
    assert places(solution, "uy(AB, x) = 0") == at(0, 6)
    assert places(solution, "M(AB, x) = 81/16") == at(3.75)


@BOTH
def test_on_an_arc_and_a_taper(arithmetic):
    """The thrust is F/π. The taper turns by ∫ (x − 1)/(1 + x) dx."""
    arch = arc((-2, 0), (2, 0), EI=100).support("A", "pin").support("B", "pin")
    solution = arch.load(member="AB", at="90 deg", Fy=-10).solve(arithmetic=arithmetic)
    x = 4 * math.atan(2 / math.pi)
    assert places(solution, "M(AB, x) = 0") == at(0, x, 2 * math.pi - x, 2 * math.pi)
    taper = chain(0, 4, EI="1 + x").support("A", "fixed").load(node="B", Fy=-1, M=3)
    x = float(sp.nsolve(sp.Symbol("x") - 2 * sp.log(1 + sp.Symbol("x")), 2.5))
    assert places(taper.solve(arithmetic=arithmetic), "phi(AB, x) = 0") == at(0, x)


def test_open_symbols_give_only_what_is_proved():
    one_load = simple().load(member="AB", at="a", Fy="-F").solve()
    assert_finds(one_load, "solve(x, V(AB, x) = 0)", "a")
    rising = simple().load(member="AB", qy=[0, "-q"]).solve()
    assert_finds(rising, "solve(x, phi(AB, x) = 0)", "l*sqrt(1 - sqrt(8/15))", 1e-13)
    model = simple().load(member="AB", qy="-q").load(node="B", M="-M0")
    for solution, equation in ((one_load, "phi(AB, x) = 0"), (model.solve(), "V(AB, x) = 0")):
        with refused("depends on", "[values]"):
            solution.find(f"solve(x, {equation})")
    valued = model.values(l=4, q=2, M0=3).solve()
    assert_finds(valued, "solve(x, V(AB, x) = 0)", "l/2 - M0/(q*l)")
    assert valued.find("solve(x, V(AB, x) = 0)").to_dict()["provisos"]


def test_no_place():
    with refused("nowhere 100 on AB", "from 0 to 9"):
        simple(6).load(member="AB", qy=-2).solve().find("solve(x, M(AB, x) = 100)")


def test_a_models_own_x_stays_the_unknown():
    assert_finds(simple(4).load(member="AB", at="x", Fy=-8).solve(), "solve(x, Ry(A) = 2)", 3)


def test_a_place_can_be_claimed():
    solution = propped().load(member="AB", qy="-q").find(s="solve(x, V(AB, x) = 0)").solve()
    assert solution.check({"s": "5*l/8"})
    assert not solution.check({"s": "l/2"})


@pytest.mark.parametrize(
    "spoil", [lambda spots: spots[1:], lambda spots: [spots[0]._replace(start=sp.S.One), spots[1]]]
)
def test_the_other_route_misses_no_place(spoil):
    result = propped(6).load(member="AB", qy=-2).solve().find("solve(x, M(AB, x) = 0)")
    result._answer.spots = spoil(result._answer.spots)
    assert not result.cross_check()


@pytest.mark.parametrize(("claim", "is_right"), [(2.113, True), (7.887, True), (5, False)])
def test_any_one_of_several_places_may_be_claimed(claim, is_right):
    model = chain(0, 10, EI=1).support("A", "fixed").support("B", "fixed").load(member="AB", qy=-1)
    solution = model.find(x0="solve(x, M(AB, x) = 0)").solve()
    assert bool(solution.check({"x0": claim})) == is_right


def overhanging():
    model = chain(0, "a", "10 - a", 10, EI=1).support("B", "pin").support("C", "roller")
    return model.load(member=["AB", "BC", "CD"], qy=-1)


def test_a_root_does_not_fold_the_beam_over_itself():
    assert overhanging().values(a=1).solve().find("solve(a, M(AB, B) = -8)").value == 4
    with refused("no admissible"):
        overhanging().values(a=1).solve().find("solve(a, M(AB, B) = -32)")


def test_a_sweep_tells_where_the_beam_folds():
    with pytest.warns(mohr.MohrWarning, match="overlap"):
        overhanging().values(a=1).solve().find("Ry(B)").evaluate({"a": [1, 8]})


@pytest.mark.parametrize(("claim", "is_right"), [(3, True), (5, False)])
def test_a_place_is_not_read_in_the_unit_of_deflections(claim, is_right):
    """M is −5 from 4 m to 6 m, and zero elsewhere."""
    model = simple(10, EI=1000).units(force="kN", length="m", deflection="mm")
    model.load(member="AB", at=4, M=5).load(member="AB", at=6, M=-5)
    assert bool(model.solve().check({"solve(x, M(AB, x) = 0)": claim})) == is_right


def test_symbols_that_cancel_need_no_values():
    """The tip stays level where 3 a³ + 6 a² b = b³, with b the span."""
    model = chain(0, "a", "1 - a", 1).support("B", "pin").support("C", "roller")
    model.load(member=["AB", "BC", "CD"], qy="-q").options(assume=["2*a < 1"])
    a = model.solve().find("solve(a, uy(A) = 0)").number
    assert 3 * a**3 + 6 * a**2 * (1 - 2 * a) == pytest.approx((1 - 2 * a) ** 3)


def test_a_symbol_that_cancels_between_the_sides():
    model = simple().load(member="AB", qy="-q").load(node="B", M="-m")
    solution = model.find(middle="solve(x, V(AB, x) = -m/l)").solve()
    assert_equal(solution.find("middle").value, "l/2")
    assert "A root counts" in str(solution)


def load_at_an_unknown_place():
    """M at the middle is P a/2 up to there, and P (l - a)/2 beyond."""
    return simple("l", EI=1).load(member="AB", at="a", Fy="-P")


def test_a_loads_place_is_found_on_both_sides_of_the_section():
    solution = load_at_an_unknown_place().find(r="solve(a, M(AB, l/2) = P*l/8)").solve()
    assert [str(root) for root in solution.find("r").value] == ["l/4", "3*l/4"]
    assert solution.find("r").cross_check()
    assert "No one formula serves for every a" in str(solution)


def test_a_root_is_not_put_down_to_the_formula_of_another_case():
    model = load_at_an_unknown_place().values(l=8, P=1, a=1)
    steps = model.find(r="solve(a, M(AB, l/2) = P*l/8)").solve().to_dict(steps=True)["steps"]
    assert [step["value"] for step in steps if "root_of" in step] == ["l/4"]


def test_a_root_at_a_members_end_keeps_its_symbol():
    solution = (
        load_at_an_unknown_place().values(l=8, P=1, a=1).find(r="solve(a, Ry(A) = 0)").solve()
    )
    assert str(solution.find("r").value) == "l"
    assert "No one formula" not in str(solution)


def test_a_root_carries_its_own_conditions_and_not_those_of_the_given_value():
    model = simple(10, EI=1).load(member="AB", at="a", Fy="-P").find(r="solve(a, Ry(B) = 2)")
    with pytest.warns(mohr.MohrWarning, match="a = 20/P is admissible only while"):
        assert "admissible only while" in model.solve().find("r").to_dict()["warning"]
    model = load_at_an_unknown_place().values(l=8, P=1, a=1)
    assert "provisos" not in model.solve().find("solve(a, M(AB, l/2) = P*l/8)").to_dict()
