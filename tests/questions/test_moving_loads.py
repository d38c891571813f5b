"""Trains, patches and lanes, against closed forms."""

from math import pi, sqrt

import pytest
import sympy as sp
from helpers import assert_equal, cantilever, chain, continuous, refused, simple
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import mohr


def extreme(model, query):
    """Its entry in the JSON. The other route agrees, and its steps reach it."""
    solution = model.copy().find(top=query).solve()
    assert solution.find("top").cross_check()
    assert "top" in str(solution)
    return solution.to_dict()["results"]["top"] | {"value": solution.find("top").value}


def assert_extreme(model, query, expected):
    assert_equal(extreme(model, query)["value"], expected)


def overhangs():
    return chain(0, 2, 8, 10, EI=100).support("B", "pin").support("C", "roller")


def truss():
    """Three panels of 4 by 3."""
    model = mohr.Model(kind="bar", EA=1).node("E", 4, 3).node("F", 8, 3)
    for number, name in enumerate("ABCD"):
        model.node(name, 4 * number, 0)
    for name in ("AB", "BC", "CD", "AE", "EF", "FD", "BE", "CF", "EC"):
        model.member(name, *name)
    return model.support("A", "pin").support("D", "roller")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("query", ["min(M(BC, 3))", "-max(-M(BC, 3))"])
def test_axles_on_both_tips(arithmetic, query):
    model = overhangs().load(member=["AB", "BC", "CD"], train=[0, 10], Fy=-10)
    assert extreme(model.options(arithmetic=arithmetic), query)["number"] == pytest.approx(-20)


def test_later_axles_on_both_tips():
    """The first axle has left the beam by then."""
    model = overhangs().load(member=["AB", "BC", "CD"], train=[0, 3, 13], Fy=-10)
    assert_extreme(model, "min(M(BC, 3))", "-10*2")


def test_both_tips_lift_the_span():
    model = overhangs().load(member=["AB", "BC", "CD"], train=[0, 10], Fy=-10)
    assert_extreme(model, "max(uy(BC))", "20*6**2/(8*100)")


def test_tips_that_values_bring_together():
    model = overhangs().load(member=["AB", "BC", "CD"], train=[0, "d"], Fy=-10).values(d=10)
    assert extreme(model, "min(M(BC, 3))")["number"] == -20
    assert extreme(model, "max(uy(BC))")["number"] == pytest.approx(0.9)


@pytest.mark.parametrize("query", ["max(V(AB, B))", "max(V(AB))", "max(abs(V(AB, B)))"])
def test_the_shear_at_a_tip(query):
    assert_extreme(cantilever().load(member="AB", train=[0], Fy="-P"), query, "P")


@pytest.mark.parametrize(
    ("load", "query", "expected"),
    [
        ({"train": [0], "Fy": "-P"}, "max(M(AB))", "P*l/4"),
        ({"train": [0], "Fy": "-P"}, "max(abs(uy()))", "P*l**3/(48*EI)"),
        ({"train": [0, "l/4"], "Fy": "-P"}, "max(M())", "P*(l - l/8)**2/(2*l)"),
        ({"train": [0, "l/3"], "Fy": "-P"}, "min(uy())", "-23*P*l**3/(648*EI)"),
        ({"train": [0, "l"], "Fy": "-P"}, "max(Ry(A))", "P"),
        ({"patch": [0, "l/3"], "qy": "-q"}, "max(M(AB))", "q*l/3*(2*l - l/3)/8"),
        ({"patch": [0, "l/3"], "qy": "-q"}, "max(V(AB))", "q*l/3*(1 - 1/6)"),
        ({"patch": [0, "l/3"], "qy": "-q"}, "max(M(AB, 2*l/5))", "q*l/3*6*l/25*(1 - 1/6)"),
        ({"patch": [0, "3*l"], "qy": "-q"}, "max(V(AB, l/2))", "q*l/8"),
        ({"live": "anywhere", "qy": "-q"}, "max(V(AB, a))", "q*(l - a)**2/(2*l)"),
        ({"live": "anywhere", "qy": "-q"}, "min(V(AB, a))", "-q*a**2/(2*l)"),
        ({"live": "anywhere", "qy": "-q", "span": [0, "l/2"]}, "max(M())", "9*q*l**2/128"),
        ({"live": "anywhere", "qy": "-q"}, "min(M())", "0"),
    ],
)
def test_a_simple_span_in_symbols(load, query, expected):
    assert_extreme(simple().load(member="AB", **load), query, expected)


def test_a_patch_behind_an_axle():
    model = simple(10).load(member="AB", train=[0], Fy=-30, patch=[2, 50], qy=-4)
    assert_extreme(model, "max(Ry(A))", 30 + 4 * 8 * 0.4)


def test_patches_on_both_sides_of_an_axle():
    model = simple(10).load(member="AB", train=[0], Fy=-30, patch=[[-50, -1], [1, 50]], qy=-4)
    assert_extreme(model, "max(M(AB))", 30 * 2.5 + 2 * 4 * 4 * 1)


def test_a_lane_and_an_axle_of_two_scales():
    model = simple().load(member="AB", train=[0], Fy="-P")
    model.load(member="AB", qy="-q", live="anywhere")
    assert_extreme(model, "max(M(AB))", "P*l/4 + q*l**2/8")
    found = extreme(model, "max(V(AB, l/2))")
    assert_equal(found["value"], "P/2 + q*l/8")
    assert found["lanes"] == [{"member": "AB", "from": "l/2", "to": "l"}]


def test_a_lane_on_two_spans():
    model = continuous(["l", "l"]).load(member=["m0", "m1"], qy="-q", live="anywhere")
    found = extreme(model, "max(M())")
    assert_equal(found["value"], "49*q*l**2/512")
    assert (found["member"], found["position"]) == ("m0", "7*l/16")
    assert_extreme(model, "min(M())", "-q*l**2/8")


def test_a_lane_that_ends_inside_a_span():
    """Near the middle support the line of M is s (0.1 - 0.9 (1 - s²)/4), with a zero at √5/3."""
    model = continuous([1, 1], EI=1).load(member=["m0", "m1"], qy=-1, live="anywhere")
    found = extreme(model, "min(M(m0, 0.9))")
    assert_equal(found["value"], "-0.9/16 - 0.125*5/18 + 0.225*25/324")
    assert found["lanes"][0] == {"member": "m0", "from": "0", "to": "sqrt(5)/3"}


@pytest.mark.parametrize("query", ["max(N(EC))", "max(abs(N(EC, E)))"])
def test_a_lane_on_a_truss(query):
    # The panel's shear has an ordinate of 1/3 at C, and changes its sign at mid-span.
    model = truss().load(member=["AB", "BC", "CD"], qy=-3, live="anywhere")
    assert_extreme(model, query, "3*6/3/2*5/3")


def test_two_trains_on_a_truss():
    model = truss().load(member=["AB", "BC", "CD"], train=[0], Fy=-6)
    model.load(member=["AE", "EF", "FD"], train=[0], Fy=-3)
    # Both stand at the first panel point, so A takes two thirds of them.
    found = extreme(model, "max(abs(N()))")
    assert (found["value"], found["member"]) == (9 * 2 * 5 // 9, "AE")


def test_a_patch_on_a_truss():
    # The hanger takes a triangle of height 1 over two panels.
    model = truss().load(member=["AB", "BC", "CD"], qy=-3, patch=[0, 4])
    assert_extreme(model, "max(N(BE))", 3 * 4 * 0.75)


def test_an_axle_on_a_parabolic_arch():
    model = mohr.Model(EI="EI", parabola={"crown": ["l/2", "f"]}).hinge("C")
    model.node("A", 0, 0).node("C", "l/2", "f").node("B", "l", 0)
    model.member("AC", "A", "C").member("CB", "C", "B").support("A", "pin").support("B", "pin")
    model.load(member=["AC", "CB"], train=[0], Fy="-P")
    assert_equal(model.solve().find("max(M())").value, "P*l*sqrt(3)/18")


def test_an_axle_on_a_semicircle():
    model = mohr.Model(EI=1).node("A", -1, 0).node("B", 1, 0).support("A", "pin")
    model.member("AB", "A", "B", centre=[0, 0], turn="cw").support("B", "pin")
    # Under the axle M = sin²θ/2 - sin³θ/π.
    found = extreme(model.load(member="AB", train=[0], Fy=-1), "max(M(AB))")
    assert found["number"] == pytest.approx(1 / 2 - 1 / pi, rel=1e-12)


def test_an_axle_on_a_taper():
    def under_the_axle(s):
        def free(x):
            return (s - x) * (1 - x) / (1 + x)

        prop = quad(free, 0, s)[0] / quad(lambda x: (1 - x) ** 2 / (1 + x), 0, 1)[0]
        return -prop * (1 - s)

    best = minimize_scalar(under_the_axle, bounds=(0, 1), options={"xatol": 1e-9})
    model = cantilever(1, EI="1 + x").support("B", "roller").load(member="AB", train=[0], Fy=-1)
    assert extreme(model, "max(M(AB))")["number"] == pytest.approx(-best.fun, rel=1e-9)


def test_a_line_in_floats_that_is_zero_on_a_stretch():
    model = cantilever(10, EI="2000*(1 + x/10)^3").options(arithmetic="float")
    model.load(member="AB", patch=[0, 1], qy=-2)
    assert extreme(model, "min(M(AB, 4))")["number"] == pytest.approx(-2 * 5.5)


def test_an_axle_beside_a_joint_spring():
    # A spring as flexible as the span halves the clamping moment of P l/(3 √3).
    model = mohr.Model().node("A", 0, 0).node("B", "l", 0).support("A", "fixed")
    model.member("AB", "A", "B", EI="EI", release={"A": {"M": "3*EI/l"}}).support("B", "roller")
    assert_extreme(model.load(member="AB", train=[0], Fy="-P"), "min(M())", "-P*l*sqrt(3)/18")


def test_a_decimal_keeps_its_symbols():
    # Under the axle M = s (1 - s) - s² (1 - s²)/4 on two equal spans.
    best = minimize_scalar(lambda s: s * s * (1 - s * s) / 4 - s * (1 - s), bounds=(0, 1))
    model = continuous(["l", "l"]).load(member=["m0", "m1"], train=[0], Fy="-P")
    factor, symbols = extreme(model, "max(M())")["value"].as_coeff_Mul()
    assert (float(factor), symbols) == (pytest.approx(-best.fun), sp.Symbol("P") * sp.Symbol("l"))


@pytest.mark.parametrize(
    "model",
    [
        simple(10).load(member="AB", train=[0, "a"], Fy=-10),
        simple(10).load(member="AB", train=[0, 2], Fy=["-P", "-Q"]),
        simple(10).load(member="AB", train=[0], Fy="Q - 100*P"),
        simple(10).load(member="AB", patch=[0, "c"], qy=-1),
        simple(10)
        .load(member="AB", train=[0, 2], Fy=-10)
        .load(member="AB", qy=-1, case="dead")
        .options(factors={"dead": "g"}),
        cantilever(10, EI=1)
        .support("B", "roller")
        .load(member="AB", train=[0], Fy=-10)
        .load(member="AB", dT_diff="-T", alpha=1, depth=1, live=True),
    ],
)
def test_no_stand_in_leaks(model):
    with refused("[values]"):
        model.solve().find("max(M(AB))")


def test_a_formula_says_that_values_placed_the_train():
    model = simple().load(member="AB", train=[0, "a"], Fy="-P").values(l=10, a=2, P=1)
    found = extreme(model, "max(M(AB))")
    assert_equal(found["value"], "P*(l - a/2)**2/(2*l)")
    assert any("another place may be worse" in text for text in found["provisos"])
    # Far apart, one axle alone is worse.
    assert model.solve().find("max(M(AB))").evaluate({"a": [8]}).tolist() == [2.5]


def accompanying(model, query):
    return {(f["force"], f["side"]): f["number"] for f in extreme(model, query)["accompanying"]}


def test_the_forces_that_go_with_an_extreme():
    model = simple(10).load(member="AB", train=[0, 2], Fy=-10)
    # The axles stand at 2.5 and 4.5 for the first, and at 4 and 6 for the second.
    assert accompanying(model, "min(V(AB, 4.5))") == {("N", ""): 0, ("M", ""): 38.5}
    assert accompanying(model, "max(M(AB, 4))") == {
        ("N", ""): 0,
        ("V", "before"): 10,
        ("V", "after"): 0,
    }
    text = str(model.find(top="max(M(AB, 4))").solve())
    assert "V just before the place:  10" in text


def test_the_forces_that_go_with_a_fixed_extreme():
    model = cantilever(4).load(node="B", Fx=3, Fy=-2)
    assert accompanying(model, "max(abs(M()))") == {("N", ""): 3, ("V", ""): 2}


def test_the_largest_in_size():
    model = cantilever().support("B", "roller").load(member="AB", qy="-q")
    assert_extreme(model, "max(abs(M(AB)))", "q*l**2/8")
    deepest = (39 + 55 * sqrt(33)) / 65536
    found = extreme(model.values(q=1, l=1, EI=1), "max(abs(uy(AB)))")
    assert found["number"] == pytest.approx(deepest)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("max(M(AB)/W)", "9*q*l**2/(128*W)"),
        ("min(-2*M())", "-9*q*l**2/64"),
        ("max(abs(-M(AB)/W))", "q*l**2/(8*W)"),
    ],
)
def test_a_scaled_extreme(query, expected):
    assert_extreme(cantilever().support("B", "roller").load(member="AB", qy="-q"), query, expected)


def test_the_largest_stress_in_a_hanging_bar():
    model = chain((0, 0), (0, -10), kind="bar", E=1, A=2).support("A", "pin").support("B", ["ux"])
    model.load(member="AB", weight=5).load(node="B", Fy=-10, live=True)
    assert_extreme(model, "max(N(AB)/2)", (5 * 2 * 10 + 10) / 2)


def test_a_mix_of_results_along_a_member_is_refused():
    with refused("mixes results"):
        simple().load(member="AB", qy="-q").solve().find("max(N(AB)/A + M(AB)/W)")


def test_a_formula_says_that_values_chose_the_place():
    model = simple().load(member="AB", qy="-q").load(node="A", M="m").values(l=10, q=1, m=10)
    (proviso,) = extreme(model, "max(abs(M(AB)))")["provisos"]
    assert "another place may be worse" in proviso


def test_no_shear_goes_with_a_smooth_peak_of_moment():
    model = continuous(["l", "l"]).load(member="m0", qy=[0, "-q"])
    assert accompanying(model, "max(M(m0))")["V", ""] == 0


def test_an_accompanying_shear_has_the_letter_of_its_language(tmp_path):
    model = simple(10).load(member="AB", train=[0], Fy=-10).find(top="max(M(AB))")
    model.solve().save(tmp_path / "page.txt", language="de")
    assert "Q unmittelbar vor der Stelle:  5" in (tmp_path / "page.txt").read_text("utf-8")


@pytest.mark.parametrize(("claim", "is_right"), [("50/9 (C)", True), ("50/9 (T)", False)])
def test_an_extreme_is_claimed_as_on_paper(claim, is_right):
    model = truss().load(member=["AB", "BC", "CD"], train=[0], Fy=-5).find(N="min(N(AE))")
    assert bool(model.solve().check({"N": claim})) == is_right


@pytest.mark.parametrize("query", ["max(M(AB))", "max(M(AB, 4))"])
@pytest.mark.parametrize(
    "load",
    [{"train": [0, 2], "Fy": -10}, {"qy": -1, "live": "anywhere"}, {"patch": [0, 3], "qy": -1}],
)
def test_the_check_finds_an_extreme_that_is_too_small(query, load):
    result = simple(10).load(member="AB", **load).solve().find(query)
    answer = result._answer
    left_off = answer.peak.arrangement._replace(lanes=(), crossings=())
    answer.peak = answer.peak._replace(value=sp.S.Zero, arrangement=left_off)
    assert [route.agrees for route in result.cross_check().routes[-2:]] == [True, False]


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"qy": [-1, -2], "live": "anywhere"}, "even load"),
        ({"at": 1, "Fy": -1, "live": "anywhere"}, "even load"),
        ({"qy": -1, "live": "somewhere"}, '"anywhere"'),
        ({"qy": -1, "patch": [3, 1]}, "does not run forward"),
        ({"qy": "-x", "patch": [0, 1]}, "even load"),
        ({"patch": [0, 1]}, "give qy"),
        ({"train": [0], "Fy": -1, "qy": -1}, "add patch"),
        ({"train": [0], "Fy": -1, "Fx": 1}, "one axis"),
        ({"train": [0], "Fy": -1, "qx": -1, "patch": [0, 1]}, "different axes"),
    ],
)
def test_moving_loads_that_are_refused(load, words):
    with refused("[[loads]] entry 1", words):
        simple(10).load(member="AB", **load).solve()


@pytest.mark.parametrize(
    ("query", "unit"), [("max(M(AB)/(200 kNm))", ""), ("max(abs(phi(AB)))", "rad")]
)
def test_only_a_rotation_is_in_radians(query, unit):
    model = simple(10, EI=1000).units(force="kN", length="m").load(member="AB", qy=-8)
    assert model.solve().find(query).unit == unit


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("max(abs(M(AB))/W)", "as in max(abs(M(AB)))/W"),
        ("max(M(AB)/(1 + x))", "times a constant"),
        ("max(M(AB)/2 + N(AB)/3)", "mixes results"),
        ("max(M(AB), M(AB))", "max(M(AB, BC)) for several members"),
        ("max(M(AB)/(D - d))", '"d < D"'),
        ("max(M(AB)/(P - 2))", "divides by zero"),
    ],
)
def test_a_refused_extreme_names_its_cause(query, cause):
    solution = simple(10, EI=1).load(member="AB", train=[0], Fy="-P").values(P=2).solve()
    with refused(cause):
        solution.find(query)


def test_a_claim_on_a_force_that_jumps_names_its_sides():
    model = simple(10, EI=1).load(member="AB", train=[0], Fy=-4).find(top="max(M(AB))")
    with refused("V(top, before)", "V(top, after)"):
        model.solve().check({"V(top)": 2})
    assert model.solve().check({"V(top, before)": 2, "V(top, after)": -2})


def test_a_broken_track_is_named_at_its_break():
    with refused("from B on to CD"):
        extreme(overhangs().load(member=["AB", "CD"], train=[0], Fy=-1), "max(Ry(B))")


def test_a_case_of_moving_loads_alone():
    solution = simple(10, EI=1).load(member="AB", live="anywhere", qy=-1, case="L").solve()
    with refused("L has only moving loads"):
        solution.find("case(Ry(A), L)")
