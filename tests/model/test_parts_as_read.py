"""Members, supports and loads as the reader gives them, before anything is solved."""

import numpy as np
import pytest
import sympy as sp
from helpers import cantilever, chain, exact, refused

import mohr
from mohr.errors import Place
from mohr.model.demands import Demand, Must, broken_at
from mohr.model.parts import LineLoad, NodeLoad, PointLoad

X = sp.Symbol("x")


def one(first=(2, 1), second=(14, 6), defaults=None, **keys):
    model = mohr.Model(**({"EI": 3} if defaults is None else defaults))
    return model.node("A", *first).node("B", *second).member("AB", "A", "B", **keys)


def member(*args, **keys):
    return one(*args, **keys)._structure.members["AB"]


def test_a_demand_is_judged_by_its_sign_however_small():
    def is_broken(size, must, **numbers):
        demand = Demand(exact(size), "", "", must, scale=sp.Integer(-700))
        return bool(broken_at([demand], {name: exact(n) for name, n in numbers.items()}))

    for value, sign in [("1e-20", 1), ("0", 0), ("-1e-20", -1)]:
        for size in ("a", value):
            assert is_broken(size, Must.BE_POSITIVE, a=value) == (sign <= 0)
            assert is_broken(size, Must.NOT_BE_NEGATIVE, a=value) == (sign < 0)
    for must in Must:
        assert is_broken("sqrt(a - 3)", must, a=2)
        assert is_broken("a - b", must, a=2) == (must is Must.BE_ZERO)
    for miss, expected in [("6e-7", False), ("-6e-7", False), ("8e-7", True), ("-8e-7", True)]:
        assert is_broken("a", Must.BE_ZERO, a=miss) == expected  # nine digits of the scale
    assert Demand(X, "bad", "").problem == "bad"
    assert Demand(X, "bad", "", place=Place("here")).problem == "here: bad"


@pytest.mark.parametrize("scale", ["1/1000", "1", "1000"])
def test_a_crown_gives_the_parabola_through_both_nodes(scale):
    def arch(lift):
        points = [(-1, 7 - sp.Rational(16, 5)), (5, 7 - sp.Rational(4, 5)), (3, 7 + lift)]
        first, second, crown = ([exact(scale) * part for part in point] for point in points)
        return member(first, second, parabola={"crown": crown}).curve

    assert arch(0).rise == exact(scale) * sp.Rational(9, 5)  # y = 7 - (x - 3)²/5, half-span 3
    assert arch(exact("1e-9")).rise > 0
    with refused("no parabola through both nodes"):
        arch(exact("1e-7"))


def test_crowns_at_the_edge_of_what_can_be_read():
    with refused("no parabola through both nodes"):
        member((0, 0), (1, 1), parabola={"crown": [0, -1]})
    with refused("no parabola through both nodes"):
        member((0, 1), (1, 0), parabola={"crown": [0, 2]})
    assert member((0, 2), (1, 0), parabola={"crown": [0, 2]}).curve.rise == sp.S.Half
    for points in [((0, "*"), (4, 0)), ((0, 0), (4, "*"))]:
        with refused("[nodes]") as caught:
            member(*points, parabola={"crown": [2, 1]})
        assert len(caught.value.errors) == 1


def test_a_member_s_own_curve_goes_before_the_default():
    arched = {"EI": 3, "parabola": {"rise": 2}, "secant": True}
    assert member(defaults=arched).curve[:2] == (2, True)
    assert member(defaults=arched, parabola={"rise": 5}, secant=False).curve[:2] == (5, False)
    assert member(defaults=arched, centre=[3, 4], turn="cw").curve == ((3, 4, 0), -1)
    assert member(defaults={"EI": 3, "centre": [3, 4], "turn": "ccw"}).curve == ((3, 4, 0), 1)
    level = member((5, 0, 7), (0, 5, 9), {"EI": 3, "GIt": 2}, centre=[0, 0])
    assert level.curve == ((0, 0, 7), 0)


def test_stiffnesses_come_from_the_member_first_and_then_from_the_defaults():
    steel = {"E": 13, "nu": 0.3, "I": 7, "A": 3, "As": 2}
    assert member(defaults=steel).stiffness == {"M": 91, "N": 39, "V": 10}
    assert member(defaults=steel, E=26, I=2).stiffness == {"M": 52, "N": 78, "V": 20}
    found = member(defaults=steel, G=4, A="rigid")
    assert (found.stiffness, found.rigid) == ({"M": 91, "V": 8}, {"N"})
    solid = {"E": 5, "section": {"shape": "rectangle", "b": 2, "h": 3}}
    found = member(defaults=solid)
    assert (found.area, found.area_of, found.idle_shear_modulus) == (6, found.section, False)
    assert member(defaults=solid, I=7).section is None
    assert member(defaults=solid, kind="bar").section == found.section
    assert member(defaults=solid, kind="spring", k=2).section is None
    assert member(defaults=solid, kind="bar", strain="N^3").section is None
    assert member(defaults={"kind": "bar", "strain": "N^3"}, EA=4).law is None


def test_a_shear_modulus_is_idle_where_nothing_twists_or_shears_by_it():
    space = (0, 0, 0), (1, 2, 2)
    assert member(G=4).idle_shear_modulus and member(G=4, It=2).idle_shear_modulus
    assert member(*space, G=4, GIt=2).idle_shear_modulus
    assert not member(G=4, As=2).idle_shear_modulus
    assert not member(*space, G=4, It=2).idle_shear_modulus
    assert not member(*space, G=4, GIt=2, As=2).idle_shear_modulus


def test_a_joint_is_released_sprung_or_rigid():
    release = {"A": {"M": "rigid", "N": 0}, "B": {"M": 5}}
    found = one(release=release).hinge("A").hinge("B")._structure.members["AB"]
    assert (found.releases, found.joints) == ({(0, "N")}, {(1, "M"): 5})


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"secant": True}, "secant is for a parabola"),
        ({"turn": "cw"}, "needs centre"),
        ({"parabola": {"rise": 1}, "turn": "cw"}, "no centre or turn"),
        ({"parabola": {}}, "its rise or its crown"),
        ({"k": 2, "gap": 1}, "no use for k and gap"),
        ({"Iy": 2}, "for space models"),
        ({"E": 2}, "E is given without I"),
        ({"A": 2}, "A is given without E"),
        ({"section": {"shape": "circle", "d": 2}}, "section is given without E; add E"),
        ({"EI": 2, "E": 3, "I": 4}, "keep one"),
        ({"nu": 0.3}, "nu gives G from E"),
        ({"E": 2, "I": 3, "G": 1, "nu": 0.3}, "nu gives G from E"),
        ({"nu": -1}, "Poisson"),
        ({"nu": 0.51}, "Poisson"),
        ({"EA": 0}, "EA is not positive"),
        ({"kind": "bar"}, "a bar needs EA"),
        ({"kind": "bar", "EA": 2, "gap": -1}, "gap is negative"),
        ({"kind": "bar", "strain": "2*F"}, "does not hold N"),
        ({"kind": "bar", "strain": "N*x"}, "does not vary with x"),
        ({"kind": "bar", "strain": "N^3", "E": 2, "A": 3}, "takes the place of"),
        ({"kind": "spring"}, "a spring needs k"),
        ({"kind": "spring", "k": "2*x"}, "does not vary with x"),
    ],
)
def test_a_faulty_member_is_refused_for_its_fault(keys, words):
    with refused("[members] AB", words):
        member(**keys)


def test_a_support_that_lifts_off_pushes_one_way():
    def support(**keys):
        found = one().support("B", lift_off=True, **keys)._structure.supports["B"]
        return found.held, found.normal, found.pushes

    assert support(hold="pin") == ((0, 1), None, (0, 1, 0))
    assert support(normal=[-2, 0], hold="uy") == ((0, 1), None, (-2, 0, 0))
    assert support(normal=[0, -2], spring={"uy": 3, "phi": "rigid"}) == ((5,), None, (0, -2, 0))
    assert support(normal=[3, 4], hold="ux") == ((0,), (3, 4, 0), (3, 4, 0))
    for keys, words in [
        ({"hold": "ux"}, "does not hold uy"),
        ({"normal": [3, 4], "spring": {"ux": 2}}, "normal is sloping"),
        ({"normal": [0, 0]}, "no direction"),
        ({"normal": [3, 4], "hold": "pin"}, "already holds ux"),
        ({"hold": "uy", "spring": {"uy": 2}}, "both held and on a spring"),
        ({}, "holds nothing"),
    ]:
        with refused(words):
            support(**keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "gives no force"),
        ({"Fy": 2}, "needs its position"),
        ({"Fy": 2, "at": "B"}, "B is a node"),
        ({"qy": 2, "at": 1}, "give it with the load it is for"),
        ({"uy": 2}, "use it on a node"),
        ({"qy": 2, "qn": 2, "m": 1, "per": "projection"}, "put qn in its own load"),
        ({"qy": [2, "x"]}, "x has no meaning"),
        ({"misfit": "x"}, "x has no meaning"),
        ({"qy": "sin(x)"}, "no polynomial"),
        ({"dT": 2}, "needs alpha"),
        ({"dT": 2, "alpha": "sin(x)"}, "alpha is no polynomial"),
        ({"dT": [2, 3], "alpha": "x"}, "alpha holds x"),
        ({"dT_diff": 2, "alpha": 3}, "needs depth"),
        ({"dT_diff": 2, "alpha": 3, "depth": -2}, "depth is not positive"),
        ({"weight": 2}, "needs the area"),
        ({"prestress": -2}, "prestress is negative"),
        ({"prestress": 2, "span": [3, 2]}, "does not run forward"),
        ({"prestress": 2, "live": True}, "no live load"),
        ({"qy": 2, "live": "yes"}, "is not known"),
        *[
            ({"live": "anywhere"} | keys, "for an even load")
            for keys in ({"Fy": 2}, {"qn": 2}, {"qy": [1, 2]}, {"qy": "x"})
        ],
        ({"train": [1, 2], "Fy": 2}, "do not rise from 0"),
        ({"train": [], "Fy": 2}, "do not rise from 0"),
        ({"train": [0, 3, 2], "Fy": 2}, "do not rise from 0"),
        ({"train": [0, 2], "Fy": [2]}, "one for each axle"),
        ({"train": [0]}, "needs the force"),
        ({"train": [0], "Fy": 2, "Fx": 2}, "has Fy and Fx"),
        ({"train": [0], "Fy": 2, "qy": 2}, "needs its place"),
        ({"train": [0], "Fy": 2, "qx": 2, "patch": [0, 1]}, "different axes"),
        ({"patch": [3, 2], "qy": 2}, "does not run forward"),
        ({"patch": [], "qy": 2}, "wrong form"),
        ({"patch": [0, 2], "qy": [2, 3]}, "even load"),
        ({"patch": [0, 2], "qy": "x"}, "without x"),
    ],
)
def test_a_faulty_load_is_refused_for_its_fault(keys, words):
    with refused("[[loads]] entry 1", words):
        _ = one().load(member="AB", **keys)._structure


def resultant(structure):
    """The force and the moment about the origin of all loads on the one straight member."""
    start, end = (np.array(structure.nodes[node], float) for node in "AB")
    length = np.linalg.norm(end - start)
    along = (end - start) / length
    directions = {"qt": along, "qn": np.cross([0, 0, 1], along), "qy": np.array([0, 1, 0])}
    total = np.zeros(6)
    for load in structure.loads:
        if isinstance(load, LineLoad):
            [size] = load.intensity
            span = (X, *(load.span or (0, length)))
            force, first = (float(sp.integrate(size * X**n, span)) for n in (0, 1))
            direction = directions[load.key]
            total += [*force * direction, *np.cross(force * start + first * along, direction)]
            continue
        vector = np.array([load.forces.get(n, 0) for n in range(6)], float)
        is_nodal = isinstance(load, NodeLoad)
        at = (
            np.array(structure.nodes[load.node], float)
            if is_nodal
            else start + float(load.at) * along
        )
        total += [*vector[:3], *(vector[3:] + np.cross(at, vector[:3]))]
    return total


@pytest.mark.parametrize("span", [{}, {"span": [2, 9]}])
@pytest.mark.parametrize("eccentricity", [0, "2/7", [3, -2], "x/3 - x^3/50 + 2", "x^2/2"])
def test_a_tendon_s_loads_balance(span, eccentricity):
    structure = one().load(member="AB", prestress=7, eccentricity=eccentricity, **span)._structure
    np.testing.assert_allclose(resultant(structure), 0, atol=1e-9)
    anchor = structure.loads[0]
    assert isinstance(anchor, PointLoad)
    assert (12 * anchor.forces[0] + 5 * anchor.forces[1]) / 13 == 7
    if eccentricity == [3, -2]:
        [tendon] = structure.tendons
        assert [tendon.eccentricity.subs(X, at) for at in span.get("span", [0, 13])] == [3, -2]


@pytest.mark.parametrize("kind", ["bar", "cable"])
@pytest.mark.parametrize(
    "chord", [(2, -3, 6), (1, 8, 4), (4, 8, 1), (0, 3, 4), (0, -7, 0), (3, 0, 4), (2, 1, 2)]
)
def test_a_bar_s_weight_acts_at_its_middle_and_only_along_it(kind, chord):
    start = np.array([1, 2, -3])
    model = one(start, start + chord, {"kind": kind, "E": 2, "A": 3}).load(member="AB", weight=5)
    structure = model._structure
    length = np.linalg.norm(chord)
    weight = np.array([0, -15 * length, 0])
    expected = [*weight, *np.cross(start + np.divide(chord, 2), weight)]
    np.testing.assert_allclose(resultant(structure), expected, atol=1e-9)
    assert structure.middles == (
        {"AB": sp.Rational(length / 2)} if kind == "bar" and chord[1] else {}
    )
    assert structure.lumped == ({"AB"} if kind == "cable" and chord[1] else set())


def test_each_load_takes_the_unit_of_its_kind():
    model = cantilever(4, EI="3 N*m^2").units(force="kN", length="m")
    model.load(node="B", Fy="2 N", M="3 N*m").load(node="A", uy="5 mm", phi="7 mrad")
    model.load(member="AB", qy="2 N/m", m="3 N", misfit="5 mm")
    model.load(member="AB", dT="2 K", dT_diff="3 K", alpha=0.001, depth="50 cm")
    force, motion, *spread = model._structure.loads
    milli = sp.Rational(1, 1000)
    assert (force.forces, motion.motions) == (
        {1: 2 * milli, 5: 3 * milli},
        {1: 5 * milli, 5: 7 * milli},
    )
    sizes = {load.key: load.intensity[0] / milli for load in spread}
    assert sizes == {"qy": 2, "m": 3, "misfit": 5, "dT": 2, "dT_diff": 6}


def test_x_is_the_position_in_all_that_may_vary_along_a_member():
    for keys in (
        {"qy": "x"},
        {"dT": 2, "alpha": "x"},
        {"dT": 2, "alpha": 3, "depth": "1 + x"},
        {"dT_diff": 2, "alpha": 3, "depth": "1 + x"},
    ):
        structure = one().load(member="AB", **keys)._structure
        assert "x" not in structure.symbols.names
        assert structure.tapered == ("dT_diff" in keys)
        with refused("a plain symbol elsewhere"):
            _ = one(second=("x", 0)).load(member="AB", **keys)._structure


def test_a_live_load_is_one_for_each_member():
    model = chain(0, 3, 7).load(member=["AB", "BC"], qy=2, Fy=3, at=1, live=True)
    found = [(live.name, [load.member for load in live.loads]) for live in model._structure.moving]
    assert found == [("AB", ["AB", "AB"]), ("BC", ["BC", "BC"])]


def test_one_part_of_another_kind_changes_what_the_whole_is():
    def kinds(**keys):
        model = one(kind="bar", EA=2).node("C", 9, 9).member("BC", "B", "C", **keys)
        return model._structure.truss, model._structure.linear, model._structure.tapered

    assert kinds(kind="spring", k=2) == (True, True, False)
    assert kinds(EI="2 + x") == (False, True, True)
    assert kinds(kind="bar", strain="N^3") == (True, False, False)
    structure = one(kind="cable", EA=2).support("A", "roller", lift_off=True)._structure
    assert structure.one_sided == [("AB", False), ("A", True)] and not structure.linear


def test_a_member_has_the_demands_of_a_section_only_where_it_uses_it():
    tapered = {"E": "E", "section": {"shape": "rectangle", "b": "b", "h": "3 - x"}}
    assert [demand.size for demand in member(defaults=tapered).demands] == [3 - X]
    assert member(defaults=tapered, EI=2, EA=3).demands == ()


def test_x_is_a_plain_symbol_in_what_cannot_vary():
    for keys in ({"Fy": "x", "at": 1}, {"prestress": "x"}, {"train": [0], "Fy": "x"}):
        assert one().load(member="AB", **keys)._structure.symbols.loads == {"x"}


def test_loads_along_z_are_for_space_alone():
    for key in ("qz", "qn_z"):
        in_space = one((0, 0, 0), (1, 2, 2), GIt=2).load(member="AB", qy=2, **{key: 3})
        assert [load.key for load in in_space._structure.loads] == ["qy", key]
        with refused(f'unknown key "{key}"'):
            _ = one().load(member="AB", **{key: 3})._structure
