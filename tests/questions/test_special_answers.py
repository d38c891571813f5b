"""Extremes, places, springs, tendons and formulas: their values, and the data beside them."""

import numpy as np
import pytest
import sympy as sp
from bridges import worst
from helpers import assert_equal, cantilever, chain, continuous, propped, refused, simple
from scipy.integrate import quad
from scipy.optimize import brentq

import mohr

BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def number(text):
    return float(sp.sympify(text))


@BOTH
@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("factor", [2.5, -2.5])
def test_a_factor_on_an_extreme_along_a_member(factor, way, live, arithmetic):
    """M runs from -24 at the clamp to 13.5 at 5."""
    model = propped(8, EI=7).load(member="AB", qy=-3 * way, live=live)
    ends = {"0": -24 * way * factor, "5": 13.5 * way * factor}
    solution = model.solve(arithmetic=arithmetic)
    for query, place in (
        ("max({})", max(ends, key=ends.get)),
        ("min({})", min(ends, key=ends.get)),
        ("max(abs({}))", "0"),
    ):
        found = solution.find(query.format(f"{factor}*M(AB)")).to_dict()
        expected = abs(ends[place]) if "abs" in query else ends[place]
        assert (found["number"], number(found["position"])) == pytest.approx((expected, int(place)))


@pytest.mark.parametrize("query", ["max(abs(V(AB)))", "max(abs(V(AB, 4)))"])
def test_of_two_signs_that_tie_in_size_the_maximum_is_named(query):
    answer = simple(8, EI=7).load(member="AB", train=[0], Fy=-3).solve().find(query)._answer
    assert (answer.sign, float(answer.peak.value)) == (1, 1.5 if "4" in query else 3)


def test_the_extreme_of_nothing_is_nothing():
    solution = simple(8, EI=7).load(member="AB", qy=-3).solve()
    answer = solution.find("max(abs(N(AB)))")._answer
    assert (answer.value, answer.sign) == (0, 1)


def test_a_symbol_on_an_extreme_in_decimals_or_in_closed_form():
    solution = propped(8, EI="7 + x").load(member="AB", train=[0], Fy=-3).values(W=4).solve()
    assert solution.find("max(M(AB)/W)").value == pytest.approx(
        solution.find("max(M(AB))").value / 4
    )
    solution = propped().load(member="AB", qy="-q").solve()
    assert solution.find("max(M(AB)*(a + b)/(l*a + l*b))").value == sp.sympify("9*q*l/128")


def bars(**load):
    model = mohr.Model(kind="bar", EA=5).node("A", 0, 0).node("B", 8, 0).node("C", 4, 3)
    for name in ("AB", "AC", "CB"):
        model.member(name, *name)
    return model.support("A", "pin").support("B", "roller").load(member="AC", train=[0], Fy=-6)


@pytest.mark.parametrize(
    ("query", "value", "member"), [("max(N())", 4, "AB"), ("min(N())", -10, "AC")]
)
def test_two_trains_find_the_worst_bar_and_of_equal_ones_the_first(query, value, member):
    found = worst(bars().load(member="CB", train=[0], Fy=-6), query)
    assert (found["number"], found["member"]) == (2 * value if value > 0 else value, member)
    assert "accompanying" not in found and "side" not in found


@pytest.mark.parametrize("live", [False, True])
def test_a_bar_with_a_load_of_its_own_is_searched_along_its_length(live):
    found = worst(bars().load(member="AB", qx=[3, -3], live=live), "max(N(AB))")
    assert found["number"] == 4
    found = worst(bars().load(member="AB", qx=[3, -3], live=live), "min(N(AB))")
    assert (found["number"], found["position"]) == (-6, "4")


def test_only_an_extreme_along_members_names_a_place_and_only_a_force_has_companions():
    model = simple(8, EI=7).load(member="AB", train=[0], Fy=-3).load(member="AB", at=2, Fy=-1)
    for query, has_place, has_companions in (
        ("max(M(AB))", True, True),
        ("max(M(AB, 3))", False, True),
        ("min(uy(AB))", True, False),
        ("min(uy(AB, 3))", False, False),
        ("max(M(AB, 3) + M(AB, 4))", False, False),
    ):
        found = worst(model, query)
        assert ("position" in found, "member" in found) == (has_place, has_place)
        assert ("accompanying" in found, "side" in found) == (has_companions, False)


def test_the_forces_beside_a_decimal_place_are_decimals():
    model = continuous([4, 7], EI=3).load(member="m0", train=[0, 1], Fy=[-5, -2])
    found = worst(model.load(member="m0", qy=-2, live="anywhere"), "max(M(m0))")
    assert "." in found["position"]
    assert all("." in each["value"] for each in found["accompanying"] if each["force"] == "V")


@BOTH
@pytest.mark.parametrize(
    ("equation", "spots"),
    [
        ("V(AB, x) = 4", [("stretch", 0, 2), ("jump", 6, 6)]),
        ("V(AB, x) = 3", [("jump", 2, 2), ("jump", 6, 6)]),
        ("V(AB, x) = -2", [("stretch", 2, 5), ("jump", 6, 6)]),
        ("V(AB, x) = -3", [("point", 5.5, 5.5), ("jump", 6, 6)]),
        ("V(AB, x) = -4", [("point", 6, 6)]),
        ("N(AB, x) = 0", [("stretch", 3, 8)]),
        ("M(AB, x) = 8", [("point", 2, 2)]),
    ],
)
def test_each_place_comes_once_with_its_kind(equation, spots, arithmetic):
    """V is 4, then -2 from 2 on, falls from 5 to -4 at 6, and is 5 from there."""
    model = chain(0, 8, EI=7).support("A", "pin").support("B", "roller").load(node="B", M=9)
    model.load(member="AB", at=2, Fy=-6).load(member="AB", at=3, Fx=2)
    model.load(member="AB", qy=-2, span=[5, 6]).load(member="AB", at=6, Fy=9)
    found = model.solve(arithmetic=arithmetic).find(f"solve(x, {equation})").to_dict()["places"]
    expected = spots + [("point", 7.8, 7.8)] * ("M" in equation)
    assert [
        (p["kind"], *(round(number(p[end]), 7) for end in ("start", "end"))) for p in found
    ] == expected


def test_a_jump_belongs_to_the_piece_before_it():
    model = simple(9, EI=7).load(member="AB", at=2, Fy=-9).load(member="AB", at=6, Fy=-9)
    (spot,) = model.solve().find("solve(x, V(AB, x) = -4)")._answer.spots
    assert (spot.kind, spot.start, spot.piece) == ("jump", 6, 1)


@pytest.mark.parametrize(("L", "F"), [(3e5, 2e9), (3e-5, 2e-9), (3e5, 2e-9), (3e-5, 2e9)])
@pytest.mark.parametrize("name", ["M", "V", "1e6*M", "1e-6*V"])
def test_in_floats_rounding_is_no_curve_but_a_small_force_is(L, F, name):
    def places(share):
        model = chain((0, 0), (0.8 * L, 0.6 * L), (1.6 * L, 1.2 * L), EI=7).support("A", "fixed")
        model.load(node="C", Fx=0.8 * F, Fy=0.6 * F).load(member="BC", qn=share * F / L)
        found = model.solve(arithmetic="float").find(f"solve(x, {name}(BC, x) = 0)").to_dict()
        return [place["kind"] for place in found["places"]]

    assert (places(0), places(1e-13), places(1e-5)) == (["stretch"], ["stretch"], ["point"])


@BOTH
@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("M(AB, x) = 9", "it runs from -6 to 0;"),
        ("V(AB, x) = 9", "it is 2 throughout"),
        ("N(AB, x) = 9", "it is 0 throughout"),
        ("M(AB, x) = 9 + x", "it stays on one side of that"),
    ],
)
def test_a_value_that_a_curve_never_has(equation, cause, arithmetic):
    model = chain((0, 0), (1.8, 2.4), EI=7).support("A", "fixed").load(node="B", Fx=1.6, Fy=-1.2)
    with refused("is nowhere", cause):
        model.solve(arithmetic=arithmetic).find(f"solve(x, {equation})")


def jointed():
    model = mohr.Model().node("A", 2, 0).node("B", 5, 0).support("A", "fixed")
    return model.member("AB", "A", "B", EI=7, release={"A": {"N": 3}})


def spring(law=None, kind="spring", **keys):
    key = "strain" if kind == "bar" else "elongation"
    model = chain(2, 5, kind=kind, **({key: law} if law else keys))
    return model.support("A", "pin").support("B", "roller")


@BOTH
@pytest.mark.parametrize(
    ("law", "elongation"),
    [
        ("3*N^3", -7),
        ("N*abs(N)/5", -7),
        ("2*N + 3*N*abs(N)", 7),
        ("2*N + 3*N*abs(N)", -7),
        ("4*N - N^2/3", 7),
        ("4*N - N^2/3", -7),
        ("1 + 2*N + 3*N^2", 7),
        ("2*N + N^3", -7),
        ("4*N - N^3/30 + N^5/9000", 7),
        ("2*N + N^3", 7e-9),
        ("2*N + N^3", 7e18),
        ("2*N + N^3", 0),
    ],
)
@pytest.mark.parametrize("kind", ["spring", "bar"])
def test_the_energy_of_a_law_is_the_area_beside_its_curve(law, elongation, kind, arithmetic):
    scale = 3 if kind == "bar" else 1
    curve = sp.lambdify(
        sp.Symbol("N"),
        scale * sp.sympify(law.replace("N", "n").replace("^", "**")).subs("n", sp.Symbol("N")),
    )
    force = 0
    if elongation:
        reach = next(
            f for f in np.sign(elongation) * np.logspace(-12, 9, 400) if curve(f) / elongation > 1
        )
        force = brentq(lambda f: curve(f) - elongation, 0, reach, xtol=1e-30)
    expected = force * elongation - quad(curve, 0, force)[0]
    found = spring(law, kind).solve(arithmetic=arithmetic).find(f"U(AB, {elongation})")
    assert found.number == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("keys", "energy"),
    [
        ({"k": "k"}, "k*e**2/2"),
        ({"law": "c*N^3"}, "3*e*(e/c)**(1/3)/4"),
        (
            {"law": "b*N + c*N^2"},
            "(sqrt(b**2 + 4*c*e) - b)**2*(b + 2*sqrt(b**2 + 4*c*e))/(24*c**2)",
        ),
    ],
)
def test_the_energy_of_a_spring_in_symbols(keys, energy):
    assert_equal(spring(**keys).solve().find("U(AB, e)").value, energy)


@pytest.mark.parametrize(
    ("model", "elongation", "words"),
    [
        (spring("N + N^3"), "e", "cannot be turned round"),
        (spring("N + c*N^3"), 2, "cannot be turned round"),
        (spring("atan(N)"), 2, "no force gives that elongation"),
        (spring("-N^3"), 2, "no force gives that elongation"),
        (spring(kind="bar", EA=5), 2, "no spring or nonlinear bar"),
        (jointed(), 2, "no spring or nonlinear bar"),
    ],
)
def test_an_energy_that_cannot_be_found(model, elongation, words):
    with refused(words):
        model.solve().find(f"U(AB, {elongation})")


@BOTH
@pytest.mark.parametrize("x", [0.5, 1, 2.5, 4, 5, 6])
def test_the_secondary_forces_of_two_tendons_are_those_of_the_prop(x, arithmetic):
    model = propped(6, EI=7).load(member="AB", qy=-9, case="dead")
    model.load(member="AB", prestress=20, eccentricity="x/10 - 0.3", span=[1, 4], case="P")
    model.load(member="AB", prestress=30, eccentricity=0.2, span=[2, 6])
    solution = model.solve(arithmetic=arithmetic, factors={"P": 1.5})
    tip = quad(lambda s: 30 * (s / 10 - 0.3) * (6 - s), 1, 4)[0] + 6 * 8
    prop = tip / 72
    found = [solution.find(f"secondary({name}(AB, {x}))").number for name in ("N", "V", "3*M")]
    assert found == pytest.approx([0, -prop, 3 * prop * (6 - x)], abs=1e-9)


def test_a_formula_of_decimals_keeps_its_symbols_and_one_of_exact_results_is_tidied():
    solution = propped("l").load(member="AB", train=[0], Fy="-P").load(node="B", Fx="H").solve()
    found = solution.find("max(M(AB))/N(AB)").value.subs({"P": 2, "l": 3, "H": 5})
    assert float(found) == pytest.approx(3 * (2 * 3**0.5 - 3) / 8 * 6 / 5)
    solution = simple("a + b").load(member="AB", at="a", Fy="-P").solve()
    assert solution.find("(Ry(A) + Ry(B))^2").value == sp.Symbol("P") ** 2


@pytest.mark.parametrize("query", ["Ry(A)/Rx(A)", "Ry(A)/(Ry(A) - Ry(B))", "sqrt(-Ry(A))"])
def test_a_formula_without_a_value_names_its_parts(query):
    solution = simple(8, EI=7).load(member="AB", at="a", Fy=-6).values(a=4).solve()
    with refused("the formula has no value, since Ry(A) ="):
        solution.find(query)


def test_only_a_single_value_has_a_number():
    solution = simple(8, EI=7).load(member="AB", qy=-3).solve()
    several = [
        "solve(x, M(AB, x) = 0)",
        "coefficients(phi(A))",
        "influence(Rx(A))",
        "admissible(w = x)",
    ]
    assert [solution.find(query).number for query in several] == [None] * 4
    assert solution.find("solve(x, V(AB, x) = 0)").number == 4


def test_an_influence_line_is_one_formula_for_each_member():
    solution = chain(2, 7, 9, EI=7).support("A", "pin").support("B", "roller").solve()
    x = sp.Symbol("x")
    assert solution.find("influence(Ry(B), AB)").value == x / 5
    assert solution.find("influence(Ry(B))").value.subs(x, 2) == sp.sympify("(2/5, 7/5)")


@pytest.mark.parametrize(("EI", "is_quadrature"), [("7", False), ("exp(x^2/9)", True)])
def test_a_root_in_decimals_is_a_quadrature_only_if_its_formula_is(EI, is_quadrature):
    solution = cantilever(3, EI=EI).load(node="B", Fy="a^5 + a").solve()
    found = solution.find("solve(a, uy(B) = 1)").to_dict()
    assert "." in found["value"] and found.get("quadrature", False) == is_quadrature


def test_an_influence_line_lists_its_pieces():
    found = simple(5, EI=7).solve().find("influence(M(AB, 2))").to_dict()["pieces"]
    rows = [[sp.sympify(p[key]).subs("x", 1) for key in ("start", "end", "value")] for p in found]
    assert [p["member"] for p in found] == ["AB", "AB"]
    assert rows == [[0, 2, sp.Rational(3, 5)], [2, 5, sp.Rational(8, 5)]]


def test_one_operand_with_several_values_is_too_many():
    with refused("an operand has several values"):
        simple(8, EI=7).load(member="AB", qy=-3).solve().find("Ry(A)*solve(x, M(AB, x) = 0)")


@BOTH
def test_of_several_forces_that_give_an_elongation_the_least_counts(arithmetic):
    """The law gives 30 at 2, 3 and 5."""
    found = spring("N^3 - 10*N^2 + 31*N").solve(arithmetic=arithmetic).find("U(AB, 30)")
    assert found.number == pytest.approx(2 * 30 - (4 - 80 / 3 + 62))


@BOTH
def test_a_jump_that_lands_on_the_value_is_a_point(arithmetic):
    model = simple(8, EI=7).load(member="AB", at=2, M=16)
    found = model.solve(arithmetic=arithmetic).find("solve(x, M(AB, x) = -12)").to_dict()
    assert [place["kind"] for place in found["places"]] == ["point"]


def test_rounding_on_one_piece_of_a_displacement_is_judged_by_all_pieces():
    model = cantilever(8, EI=7).load(member="AB", dT_diff=3, alpha=2, depth=4, span=[5, 8])
    model.load(member="AB", at=2, M=1e-15)
    found = model.solve(arithmetic="float").find("solve(x, phi(AB, x) = 0)").value
    assert (float(found.start), float(found.end)) == (0, 5)


def with_play():
    """Nothing presses on its second support, which has sunk."""
    model = chain(0, 8, EI=7).support("A", "pin").support("B", hold="roller", lift_off=True)
    return model.load(node="B", uy=-0.5)


def test_a_value_that_only_play_could_give():
    with refused("is nowhere 9", "though the play that slack leaves allows other values"):
        with_play().solve().find("solve(x, uy(AB, x) = 9)")


def test_moving_loads_need_superposition():
    with refused("needs superposition"):
        with_play().load(member="AB", qy=-2, live=True).solve().find("max(M(AB))")


def test_a_bar_is_searched_at_no_place_but_a_beam_among_bars_is():
    answer = bars().solve().find("max(N(AB))")._answer
    assert (bool(answer.at_a_place), answer.anywhere) == (True, None)
    assert bars().solve().find("max(N())")._answer.at_a_place is None
    model = bars().node("D", 9, 0).member("BD", "B", "D", kind="beam", EI=3).support("D", "roller")
    with refused("for one train"):
        model.load(member="CB", train=[0], Fy=-6).solve().find("max(N())")


@pytest.mark.parametrize(("query", "side"), [("max(V(AB))", "after"), ("min(V(AB))", "before")])
def test_the_side_of_a_live_point_load_is_named(query, side):
    model = simple(8, EI=7).load(member="AB", qy=-0.5).load(member="AB", at=3, Fy=16, live=True)
    found = worst(model, query)
    assert (found["position"], found["side"], found["live"]) == ("3", side, ["AB"])


def test_a_live_point_load_at_the_place_of_an_extreme_brings_a_warning():
    model = simple(8, EI=7).load(member="AB", at=3, Fy=16, live=True)
    with pytest.warns(mohr.MohrWarning, match="A point load stands at the place"):
        assert "side" not in worst(model, "max(V(AB, 3))")
    assert worst(model, "max(V(AB, A))")["number"] == 0


def test_axles_count_from_one_where_they_are_cut():
    model = simple(8, EI=7).load(member="AB", train=[0, 9, 11], Fy=[-1, -5, -2])
    (train,) = worst(model, "max(V(AB, 3))")["trains"]
    assert train["cut"] == [{"axle": 2, "side": "before"}]


def test_what_rests_on_a_rounded_train_or_lane_is_a_decimal_though_the_place_is_exact():
    found = worst(propped(8, EI="7 + x").load(member="AB", train=[0], Fy=-3), "min(M(AB))")
    (shear,) = (each["value"] for each in found["accompanying"] if each["force"] == "V")
    assert found["position"] == "0" and sp.sympify(shear).is_Float
    model = continuous([6, 6], EI="9 + x").load(member="m0", qy=-2, live="anywhere")
    assert sp.sympify(worst(model, "min(M(m0, 5.5))")["lanes"][0]["to"]).is_Float


@pytest.mark.parametrize("F", ["10^(-9)", "10^9"])
def test_only_a_root_of_the_given_order_follows_the_formula(F):
    model = simple(10, EI=7).load(member="AB", at="a", Fy=f"-5*{F}")
    for given, follows in ((1, [True, False]), (9, [False, True])):
        for way in ("", "-"):
            query = f"solve(a, {way}M(AB, 4) = {way}6*{F})"
            answer = model.copy().values(a=given).solve().find(query)._answer
            assert list(map(answer.follows_the_formula, answer.roots)) == follows


def test_a_root_keeps_the_conditions_that_do_not_hold_its_symbol():
    model = simple(10, EI=7).load(member="AB", at="a", Fy="-P").values(a=2, P=3)
    (proviso,) = worst(model, "solve(P, M(AB, 4) = 6)")["provisos"]
    assert "a" in proviso and "4" in proviso
