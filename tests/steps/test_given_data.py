"""The steps that follow from the model alone, against the formulas of a handbook."""

from math import acos, pi

import pytest
from helpers import arc, cantilever, chain, simple

import mohr


def steps_of(model):
    return {step["name"]: step for step in model.solve().to_dict(steps=True)["steps"]}


def assert_numbers(model, expected):
    steps = steps_of(model)
    assert {name: steps[name]["number"] for name in expected} == pytest.approx(expected)


def twist(long, short):
    return (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12)) * long * short**3


# A, Iz, Iy, It, Asy and Asz
SECTIONS = [
    ({"shape": "rectangle", "b": 3, "h": 5}, (15, 375 / 12, 135 / 12, twist(5, 3), 12.5, 12.5)),
    ({"shape": "rectangle", "b": 5, "h": 3}, (15, 135 / 12, 375 / 12, twist(5, 3), 12.5, 12.5)),
    ({"shape": "rectangle", "b": "b", "h": 3}, (15, 135 / 12, 375 / 12, twist(5, 3), 12.5, 12.5)),
    ({"shape": "circle", "r": 3}, [pi * c for c in (9, 81 / 4, 81 / 4, 81 / 2, 8.1, 8.1)]),
    ({"shape": "tube", "d": 10, "t": 2}, [pi * c for c in (16, 136, 136, 272, 8, 8)]),
    (
        {"shape": "I", "b": 11, "h": 19, "tw": 2, "tf": 3},
        (92, (11 * 19**3 - 9 * 13**3) / 12, (6 * 11**3 + 13 * 8) / 12, 698 / 3, 26, 66),
    ),
    (
        {"shape": "box", "b": 11, "h": 19, "tw": 2, "tf": 3},
        (
            118,
            (11 * 19**3 - 7 * 13**3) / 12,
            (19 * 11**3 - 13 * 7**3) / 12,
            4 * 144**2 / 22,
            52,
            42,
        ),
    ),
]


@pytest.mark.parametrize(("section", "sizes"), SECTIONS)
def test_the_properties_of_a_section(section, sizes):
    model = chain((0, 0, 0), (90, 0, 0), E=130, nu=0.3, section=section).support("A", "fixed")
    if section.get("b") == "b":
        model.values(b=5)
    names = [f"{key}(AB)" for key in ("A", "Iz", "Iy", "It", "Asy", "Asz")]
    expected = dict(zip(names, sizes, strict=True)) | {"G(AB)": 50, "GIt(AB)": 50 * sizes[3]}
    assert_numbers(model.load(node="B", Fy=-2), expected)


def test_a_shear_factor_of_ones_own():
    section = {"shape": "rectangle", "b": 3, "h": 5, "shear_factor": 0.7}
    model = cantilever(40, E=130, G=50, section=section).load(node="B", Fy=-2)
    assert_numbers(model, {"As(AB)": 10.5, "GAs(AB)": 525, "I(AB)": 375 / 12})


def test_a_section_of_rectangles_in_space():
    section = {"shape": "rectangles", "parts": [[2, 6], [8, 3]]}
    model = chain((0, 0, 0), (90, 0, 0), E=7, GIt=9, section=section).support("A", "fixed")
    expected = {"A(AB, part 1)": 12, "y(AB, part 1)": 3, "y(AB, part 2)": 7.5, "ys(AB)": 6}
    expected |= {"Iz(AB)": 36 + 12 * 3**2 + 18 + 24 * 1.5**2, "Iy(AB)": 4 + 128}
    assert_numbers(model.load(node="B", Fy=-2), expected)


def test_lengths_and_cosines_have_no_sign():
    model = chain((7, 9), (3, 6), EI=5).support("A", "fixed").load(node="B", Fx=2, Fy=-3)
    expected = {"dx(A, B)": 4, "dy(A, B)": 3, "length(AB)": 5, "cx(AB)": 0.8, "cy(AB)": 0.6}
    assert_numbers(model, expected)


def test_a_length_in_symbols_is_read_off():
    model = chain("a", "a + 2*l").support("A", "fixed").load(node="B", Fy="-F")
    steps = steps_of(model)
    assert "length(AB)" not in steps
    assert steps["RM(A)"]["formula"] == "F*2*l"


@pytest.mark.parametrize(("turn", "angle"), [("ccw", acos(0.96)), ("cw", 2 * pi - acos(0.96))])
def test_the_radius_and_the_angle_of_an_arc(turn, angle):
    model = arc((5, 5), (4, 6), turn, centre=(1, 2), EI=7).support("A", "fixed")
    model.load(node="B", Fx=2).find(u="ux(B)")
    assert_numbers(model, {"rx(AB, A)": 4, "ry(AB, A)": 3, "radius(AB)": 5, "angle(AB)": angle})


@pytest.mark.parametrize("end", [(0, 3), (-3, 0), (0, -3)])
def test_right_angles_and_a_radius_along_an_axis_are_read_off(end):
    model = arc((3, 0), end, "ccw", EI=7).support("A", "fixed").load(node="B", Fx=2)
    assert not {"angle(AB)", "radius(AB)"} & set(steps_of(model.find(u="ux(B)")))


def test_where_wind_turns_back_on_an_arc():
    model = arc((4, 3), (-4, 3), "ccw", EI=7).support("A", "fixed")
    model.load(member="AB", qx=[2, 2], per="projection").find(u="ux(B)")
    assert_numbers(model, {"fold(AB)": acos(0.6), "Rx(A)": -2 * 2 * 2})


def test_the_rise_of_a_parabola_from_its_crown():
    # y = 5 - (x - 3)²/9 is 4.75 at mid-span, where the chord is at 2.5.
    model = mohr.Model(EI=7).node("A", 0, 4).node("B", 9, 1).support("A", "fixed")
    model.member("AB", "A", "B", parabola={"crown": [3, 5]}, secant=True).load(node="B", Fx=2)
    assert_numbers(model.find(u="ux(B)"), {"rise(AB)": 2.25})


def test_the_loads_of_a_tendon():
    model = simple(6, EI=7).load(member="AB", prestress=50, eccentricity="0.1 + x/5 - x^2/25")
    expected = {"e2(AB)": -2 / 25, "qp(AB)": 4, "Vp(AB, A)": 10, "Vp(AB, B)": 50 * (0.2 - 12 / 25)}
    expected |= {"Mp(AB, A)": 5, "Mp(AB, B)": -7, "primary(M(AB, 3))": -17, "rest(M(AB, 3))": 0}
    assert_numbers(model.find(M="M(AB, 1)", V="V(AB, 1)"), expected)


def test_the_secondary_moments_of_a_straight_tendon():
    model = cantilever(6, EI=7).support("B", "roller")
    model.load(member="AB", prestress=50, eccentricity=0.2)
    expected = {f"rest(M(AB, {x}))": M for x, M in (("A", 15), (3, 7.5), ("B", 0))}
    assert_numbers(model, expected | {"primary(M(AB, A))": -10, "primary(M(AB, B))": -10})


def test_the_weight_of_a_sloping_bar():
    model = chain((0, 0), (4, 3), (8, 0), kind="bar", E=7, A=2).load(member="AB", weight=3)
    model.support("A", "pin").support("C", "pin")
    assert_numbers(model, {"weight_per_length(AB)": 6, "weight(AB)": 15, "N(BC)": -12.5})


def test_imposed_strains():
    model = cantilever(5, EI=7).load(member="AB", dT=30, dT_diff=20, alpha=1e-3, depth=0.4)
    model.load(member="AB", dT=10, alpha=1e-3, span=[1, 2]).find(u="ux(B)", w="uy(B)")
    assert_numbers(model, {"epsilon(AB)": 0.03, "epsilon(AB)#2": 0.01, "kappa(AB)": 0.05})


@pytest.mark.parametrize(
    ("stiffnesses", "name", "size"),
    [
        (["2*EI", "3*EI", "3*EI"], "EI*w", 1),
        ([5, 7, 7], "EIc*w", 7),
        ([7, 7, 5], "EIc*w", 7),
        ([5, 5, 5], "EI*w", 5),
        ([1, 1, 5], "sum(w)", 1),
    ],
)
def test_the_commonest_stiffness_stands_outside_the_sum(stiffnesses, name, size):
    model = mohr.Model().node("A", 0, 0).support("A", "fixed")
    for n, (member, EI) in enumerate(zip(("AB", "BC", "CD"), stiffnesses, strict=True), 1):
        model.node(member[1], n, 0).member(member, *member, EI=EI)
    shares = [1 / (int(EI[0]) if isinstance(EI, str) else EI) for EI in stiffnesses]
    assert_numbers(model.load(node="D", M=2).find(w="phi(D)"), {name: 2 * size * sum(shares)})


def ring(kind, feet, hinges=""):
    model = chain((0, 0), (4, 0), (4, 3), (0, 3), **kind).member("DA", "D", "A")
    for node in hinges:
        model.hinge(node)
    return model.support("A", feet[0]).support("B", feet[1]).load(node="C", Fx=2)


BAR = {"kind": "bar", "EA": 5}


@pytest.mark.parametrize(
    ("model", "count"),
    [
        # reactions + bars + 3 for each ring - equations - releases - slack cables
        (ring({"EI": 5}, ("pin", "roller")), "3 + 3 - 3"),
        (ring({"EI": 5}, ("fixed", "pin"), "CD"), "5 + 3 - 3 - 2"),
        (ring({"EI": 5}, ("pin", "pin")).member("AC", "A", "C", **BAR), "4 + 1 + 3 - 3"),
        (ring(BAR | {"E": 1}, ("pin", "pin")).member("AC", "A", "C"), "4 + 5 - 8"),
        (
            ring(BAR | {"E": 1}, ("pin", "roller"))
            .member("AC", "A", "C", kind="cable")
            .member("BD", "B", "D", kind="cable"),
            "3 + 6 - 8 - 1",
        ),
    ],
)
def test_the_degree_is_counted_as_in_a_book(model, count):
    assert steps_of(model)["degree"]["formula"] == count
