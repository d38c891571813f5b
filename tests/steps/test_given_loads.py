"""Loads, strains, tendons and stiffnesses as formulas, against what the model says of them."""

from math import asinh, pi

import pytest
import sympy as sp
from helpers import arc, cantilever, chain, exact, simple
from scipy.integrate import quad
from workings import Working

import mohr
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import ONE, Given, given
from mohr.steps.given.intensities import intensity
from mohr.steps.step import Label

X = sp.Symbol("x")


def at(place):
    return Combination.of_datum(exact(place))


def loads_of(model, arithmetic="exact"):
    working = Working(model, arithmetic)
    return working, working.main.released.loads


@pytest.mark.parametrize(
    ("values", "place", "text"),
    [
        ((3, 5), 2, "3"),
        ((3, 5), 9, "5"),
        ((-3, -3), 4, "-3"),
        ((3, 5), 4, "3 + (5 - 3)*(4 - 2)/(9 - 2)"),
        ((-3, -5), 4, "-(3 + (5 - 3)*(4 - 2)/(9 - 2))"),
        ((-3, 5), 4, "-3 + (5 + 3)*(4 - 2)/(9 - 2)"),
        ((3, -5), 4, "3 + (-5 - 3)*(4 - 2)/(9 - 2)"),
        ((0, 5), 4, "5*(4 - 2)/(9 - 2)"),
        ((-3, 0), 4, "-3*(9 - 4)/(9 - 2)"),
        (("3*x**2",), 4, "3*4**2"),
    ],
)
def test_a_load_between_two_places_is_interpolated(values, place, text):
    working = Working(cantilever(11, EI=5))
    line = working.data.line("AB")
    ends = line.extent([sp.S(2), sp.S(9)])
    assert working.text(intensity([exact(v) for v in values], line, *ends, at(place))) == text


@pytest.mark.parametrize(
    ("size", "degree"), [(3, 0), ([3, 3], 0), ([3, 5], 1), ("2 + x", 1), ("x^3 - x", 3)]
)
def test_the_degree_of_a_load(size, degree):
    _, loads = loads_of(cantilever(4, EI=5).load(member="AB", qy=size))
    assert [spread.degree for spread in loads.spreads] == [degree]


def test_each_kind_of_load_is_times_the_factor_of_its_case():
    model = chain(0, 4, EI=5).support("A", "fixed").options(factors={"live": 1.5})
    model.load(node="B", Fy=-2, case="live").load(member="AB", at=1, M=7, case="live")
    model.load(member="AB", qy=-3, case="live").load(node="A", uy=0.2, case="live")
    model.load(node="A", uy=-0.7).load(member="AB", misfit=0.6, case="live")
    working, loads = loads_of(model.load(member="AB", dT=9, alpha=0.1, case="live"))
    assert [(working.size(p.size), p.is_couple) for p in loads.points] == [
        (-3, False),
        (10.5, True),
    ]
    assert working.size(loads.spreads[0].size(at(1))) == -4.5
    assert [working.text(moved) for moved in loads.settlements.values()] == ["1.5*0.2 - 0.7"]
    strains = [working.size(each.strain.size(at(1))) for each in loads.imposed]
    assert strains == pytest.approx([1.5 * 0.6 / 4, 1.5 * 0.9])


def test_a_sloping_roller_settles_by_the_share_along_it():
    model = chain((0, 0, 0), (4, 0, 0), EI=5, GIt=3, EA=7).support("A", "fixed")
    working, loads = loads_of(model.support("B", normal=[2, -6, 3]).load(node="B", ux=5, uz=7))
    assert [working.size(moved) for moved in loads.settlements.values()] == pytest.approx([-31 / 6])


def test_a_roller_at_45_degrees_needs_no_ratio():
    working = Working(chain(0, 4, EI=5).support("A", "pin").support("B", normal=[-3, 3]))
    roller = working.data.direction_of(working.data.statics.reactions_at["B"][0])
    assert set(roller.components[:2]) == {ONE, -ONE}


def test_the_weight_of_a_skew_bar_goes_to_its_nodes_but_for_the_part_along_it():
    model = mohr.Model(kind="bar", E=7, A=2).node("A", 1, 1, 1).node("B", 3, 4, 7)
    model.member("AB", "A", "B").support("A", "pin").support("B", "pin")
    working, loads = loads_of(model.load(member="AB", weight=5))
    half, along = 5 * 2 * 7 / 2, [2 / 7, 3 / 7, 6 / 7]
    across = [half * (c * along[1] - (k == 1)) for k, c in enumerate(along)]
    found = {p.direction.axis: working.size(p.size) for p in loads.points if p.spot == "B"}
    assert found == pytest.approx(dict(enumerate(across)))
    assert working.size(loads.spreads[0].size(at(1))) == pytest.approx(-10 * along[1])
    assert working["weight(AB)"].title.label == Label("G", of=("AB",))
    assert working["weight_per_length(AB)"].title.label == Label("g", of=("AB",))


def test_all_the_weight_of_a_cable_goes_to_its_nodes():
    model = cantilever(4, EI=7).node("C", 0, 3).support("C", "pin")
    model.member("BC", "B", "C", kind="cable", E=9, A=2).load(member="BC", weight=3)
    working, loads = loads_of(model)
    assert {p.spot: working.size(p.size) for p in loads.points} == {"B": -15, "C": -15}


def test_a_sloping_beam_has_its_whole_weight_downward():
    model = chain((0, 0), (4, 3), E=7, I=3, A=2).support("A", "fixed")
    working, loads = loads_of(model.load(member="AB", weight=5))
    assert working.text(loads.spreads[0].size(at(1))) == "-weight(AB)"
    assert working["weight(AB)"].title.words == "the weight of AB for each unit of length"


@pytest.mark.parametrize(
    "keys", [{"I": 3, "A": "6 + 3*x"}, {"section": {"shape": "rectangle", "b": 3, "h": "2 + x"}}]
)
def test_a_weight_follows_an_area_that_varies(keys):
    working, loads = loads_of(cantilever(4, E=7, **keys).load(member="AB", weight=5))
    assert working.size(loads.spreads[0].size(at(3))) == -5 * 15


@pytest.mark.parametrize(
    ("first", "second", "turn"), [((5, 0), (3, 4), "ccw"), ((3, 4), (5, 0), "cw")]
)
@pytest.mark.parametrize("key", ["qx", "qy"])
def test_a_load_that_grows_over_the_projection_of_an_arc(first, second, turn, key):
    model = arc(first, second, turn, EI=7).support("A", "fixed").options(factors={"snow": 1.5})
    model.load(member="AB", per="projection", case="snow", **{key: [3, -7]})
    width = 4 if key == "qx" else 2
    assert Working(model, "float").number(f"R{key[1]}(A)") == pytest.approx(1.5 * 2 * width)


def test_a_polynomial_load_on_a_projection_keeps_its_own_x():
    model = arc((5, 0), (3, 4), "ccw", EI=7).support("A", "fixed")
    working = Working(model.load(member="AB", per="projection", qx="x^2"), "float")
    expected = quad(lambda y: (5 * float(sp.asin(y / 5))) ** 2, 0, 4)[0]
    assert working.number("Rx(A)") == pytest.approx(-expected)


def test_the_unit_loads_of_a_query_have_its_factors():
    model = chain((0, 0, 0), (4, 0, 0), EI=5, GIt=3).support("A", "fixed")
    working = Working(model.find(w="3*uz(AB, 1) - 2*uy(B)", turn="phiy(AB, 3)"))
    first, second = (each.unit.loads.points for each in working.calculation.shared.sums)
    found = {(working.size(p.size), p.direction.axis, p.is_couple) for p in first + second}
    assert found == {(3, 2, False), (-2, 1, False), (1, 1, True)}


def test_a_bar_is_turned_by_a_couple_in_its_middle_and_moved_where_it_is_asked():
    model = chain((0, 0), (4, 3), (8, 0), kind="bar", E=7, A=2).support("A", "pin")
    model.support("C", "pin").load(node="B", Fy=-3).find(turn="phi(AB, 1)", w="uy(AB, 1)")
    places = [each.unit.loads.points[0].place.x for each in Working(model).calculation.shared.sums]
    assert places == [sp.Rational(5, 2), 1]


def test_imposed_curvatures_in_space():
    section = {"shape": "rectangle", "b": 0.2, "h": 0.5}
    model = chain((0, 0, 0), (4, 0, 0), E=5, G=3, section=section).support("A", "fixed")
    model.load(member="AB", dT_diff=30, dT_diff_z=7, dT=11, alpha=0.01)
    working = Working(model.find(w="uy(B) + uz(B) + ux(B)"))
    for name, number, label, unit in [
        ("kappa(AB)", 0.6, Label("kappa", "", ("AB",)), (0, -1, 0)),
        ("kappaz(AB)", -0.35, Label("kappa", "z", ("AB",)), (0, -1, 0)),
        ("epsilon(AB)", 0.11, Label("epsilon", "", ("AB",)), (0, 0, 0)),
    ]:
        title = working[name].title
        assert (working.number(name), title.label, title.dimension) == (number, label, unit)


def test_only_a_constant_strain_gets_a_step_and_equal_ones_share_it():
    model = cantilever(4, EI=5).load(member="AB", dT=[3, 7], alpha=0.1).find(u="ux(B)", w="uy(B)")
    model.load(member="AB", dT_diff=5, alpha=0.1, depth="1 + x")
    for span in ([0, 1], [2, 3]):
        model.load(member="AB", dT=9, alpha=0.1, span=span)
    working, loads = loads_of(model)
    assert working.names("epsilon") + working.names("kappa") == ["epsilon(AB)"]
    assert [working.size(each.strain.size(at(3))) for each in loads.imposed] == [0.6, 0.5, 0.9, 0.9]


@pytest.mark.parametrize("kind", ["straight", "circle", "parabola"])
def test_a_misfit_is_spread_over_the_length_of_the_axis(kind):
    keys, length = {
        "straight": ({}, 4),
        "circle": ({"centre": [2, 0], "turn": "cw"}, 2 * pi),
        "parabola": ({"parabola": {"rise": 1}}, 2 * (2**0.5 + asinh(1))),
    }[kind]
    model = mohr.Model(EI=5).node("A", 0, 0).node("B", 4, 0).member("AB", "A", "B", **keys)
    model.support("A", "fixed").load(member="AB", misfit=0.3).find(u="ux(B)")
    working, loads = loads_of(model, "float")
    found = working.size(loads.imposed[0].strain.size(at(1))), working.number("u")
    assert found == pytest.approx((0.3 / length, 0.3 / length * 4))


@pytest.mark.parametrize(
    ("eccentricity", "curve"),
    [
        (0.3, "3/10"),
        ([0.2, -0.6], "1/5 - (x - 2)/5"),
        ("0.1 + x/7", "1/10 + x/7"),
        ("x/3 - x^2/25", "x/3 - x**2/25"),
        ("x^3/90 - 0.2", "x**3/90 - 1/5"),
        ("x^4/900", "x**4/900"),
    ],
)
def test_a_tendon_has_the_slope_and_the_curvature_of_its_eccentricity(eccentricity, curve):
    model = simple(9, EI=5).options(factors={"P": 0.9}).find(M="M(AB, 5)", V="V(AB, 5)")
    model.load(member="AB", prestress=50, eccentricity=eccentricity, span=[2, 6], case="P")
    working = Working(model)
    (tendon,) = working.data.structure.tendons
    true = [float(exact(curve).diff(X, order).subs(X, 5)) for order in range(3)]
    found = [working.size(working.data.tendons.eccentricity(tendon, n, at(5))) for n in range(3)]
    assert found == pytest.approx(true)
    assert working.numbers("M", "V") == pytest.approx([-45 * true[0], -45 * true[1]])
    degree = int(sp.degree(exact(curve), X))
    assert [s.degree for s in working.main.released.loads.spreads] == [degree - 2] * (degree > 1)
    assert working.names("qp") == ["qp(AB)"] * (degree == 2)
    assert working.names("e") == ["e1(AB)", "e2(AB)"][:degree]


def test_the_steps_of_a_tendon_have_their_labels_and_units():
    working = Working(simple(6, EI=7).load(member="AB", prestress=50, eccentricity="x/5 - x^2/25"))
    slope, curvature = (working[f"e{n}(AB)"].title for n in (1, 2))
    assert (slope.words, slope.dimension) == ("the slope of the tendon in AB", (0, 0, 0))
    assert (curvature.label.primes, curvature.dimension) == (2, (0, -1, 0))
    assert working.names("Mp") == ["Mp(AB, B)"]  # it is anchored on the axis at A
    assert working["Mp(AB, B)"].title.label == Label("M", "p", ("AB", "B"))


def test_the_properties_of_a_section_have_their_letters_and_powers_of_length():
    section = {"shape": "rectangles", "parts": [[2, 6], [8, 3]]}
    working = Working(cantilever(90, E=7, G=3, section=section).load(node="B", Fy=-2))
    powers = {"A(AB)": 2, "I(AB)": 4, "As(AB)": 2, "ys(AB)": 1, "A(AB, part 2)": 2}
    powers |= {"y(AB, part 2)": 1, "J(AB, part 1)": 6, "J(AB, part 2)": 6}
    assert {name: working[name].title.dimension for name in powers} == {
        name: (0, power, 0) for name, power in powers.items()
    }
    labels = [working[f"{name}(AB)"].title.label[:2] for name in ("A", "As", "I", "EI", "GAs")]
    assert labels == [("A", ""), ("A", "s"), ("I", ""), ("EI", ""), ("GA", "s")]
    # The centroid is at 6. Below it S = y² - 12 y, and above it S = 4 (y - 6)² - 36.
    shares = (
        quad(lambda y: (y**2 - 12 * y) ** 2 / 2, 0, 6),
        quad(lambda t: (4 * t**2 - 36) ** 2 / 8, 0, 3),
    )
    assert working.numbers("J(AB, part 1)", "J(AB, part 2)") == pytest.approx(
        [s[0] for s in shares]
    )


def test_the_depth_of_a_built_up_section_is_the_sum_of_its_layers():
    section = {"shape": "rectangles", "parts": [[2, 6], [8, 3]]}
    model = cantilever(90, E=7, section=section).load(member="AB", dT_diff=5, alpha=0.1)
    assert Working(model.find(w="uy(B)")).formula("kappa(AB)") == "0.1*5/(6 + 3)"


@pytest.mark.parametrize(("b", "h"), [(3, 2), (2, 3), (7, 2)])
def test_the_torsion_constant_has_the_short_side_cubed(b, h):
    section = {"shape": "rectangle", "b": b, "h": h}
    model = chain((0, 0, 0), (90, 0, 0), E=130, G=50, section=section).support("A", "fixed")
    assert Working(model).formula("It(AB)").endswith(f"*{max(b, h)}*{min(b, h)}**3")


def test_members_with_the_same_data_share_their_steps():
    section = {"shape": "circle", "d": 2}
    model = chain(0, 30, 70, E=130, nu=0.3, section=section).node("D", 90, 0)
    working = Working(model.member("CD", "C", "D", E=70).support("A", "fixed"))
    assert [working.names(name) for name in ("I(", "EI(", "G(")] == [
        ["I(AB)"],
        ["EI(AB)", "EI(CD)"],
        ["G(AB)", "G(CD)"],
    ]
    assert working["G(AB)"].title.dimension == (1, -2, 0)
    assert working["GAs(AB)"].title.words == "the shear stiffness of AB"


def stiffness_of(*values, key="EI", **keys):
    model = mohr.Model(**keys).node("n0", 0, 0).support("n0", "pin" if keys else "fixed")
    for n, value in enumerate(values, 1):
        model.node(f"n{n}", n, 0).member(f"m{n}", f"n{n - 1}", f"n{n}", **{key: value})
        if keys:
            model.support(f"n{n}", "roller")
    working = Working(model)
    return working, working.data.stiffness


@pytest.mark.parametrize(
    ("values", "name", "is_symbol", "text"),
    [
        (["2*E*I", "3*E*I"], "E*I", True, "E*I"),
        (["2*EI"], "EI", True, "EI"),
        (["E*I/a"], "EI", False, "E*I/a"),
        (["E*a^4"], "EI", False, "E*a**4"),
        (["EI + B"], "EIc", False, "B + EI"),
        ([7, 7], "EI", False, "7"),
        ([2, "5 + x", "5 + x"], "EI", False, "2"),
        ([5, 7, 7, 3], "EIc", False, "7"),
    ],
)
def test_the_stiffness_outside_the_sums(values, name, is_symbol, text):
    working, stiffness = stiffness_of(*values)
    tree, *rest = stiffness.common
    assert (working.text(tree), *rest) == (text, name, (1, 2, 0), is_symbol)


def test_a_truss_has_its_axial_stiffness_outside():
    _, stiffness = stiffness_of(5, 7, 7, key="EA", kind="bar")
    assert stiffness.common == (Given(7), "EAc", (1, 0, 0), False)


def test_a_row_is_times_the_common_stiffness_over_its_own():
    working, stiffness = stiffness_of(5, 7, 7)
    assert [working.text(stiffness.ratio(given(sp.S(n)))) for n in (5, 7)] == ["7/5", "1"]
    for values in ([1, 1, 5], ["5 + x"]):
        working, stiffness = stiffness_of(*values)
        assert [working.text(stiffness.ratio(given(sp.S(n)))) for n in (5, 1)] == ["1/5", "1"]
        assert stiffness.outside == ONE


def test_the_position_x_stands_for_a_number_only_where_one_is_given():
    working = Working(cantilever(7, EI=5).find(curve="M(AB, x)", fixed="M(AB, 2)"))
    curve, fixed = (each.answer.query.parts[0][1] for each in working.calculation.explained)
    three = 3 * working.field.one
    assert [working.data.place_of(each, three).x for each in (curve, fixed)] == [3, 2]


def test_a_part_of_a_tendon_may_be_taken_alone():
    working = Working(simple(6, EI=7).load(member="AB", prestress=50, eccentricity=0.2))
    part = working.data.structure.loads[0]
    assert {load.place.x for load in working.data.own_loads(part).points} == {0}
    assert {load.place.x for load in working.data.loads([part]).points} == {0, 6}
