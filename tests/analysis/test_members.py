"""Axes, tapers, springs and what a member may carry, away from the origin and the axes."""

import math
from itertools import permutations

import numpy as np
import pytest
import sympy as sp
from helpers import arc, assert_finds, cantilever, chain, exact, refused
from scipy.integrate import quad

import mohr
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground
from mohr.algebra.field import Symbols
from mohr.algebra.numeric.field import FloatField
from mohr.analysis import overlaps
from mohr.analysis.solving import unsolved
from mohr.analysis.springs import area_under
from mohr.analysis.tapers import positive_along, positive_at
from mohr.model.member_keys import N


def member(first, second, **keys):
    model = mohr.Model(EI=7, EA=9, GIt=5).node("A", *first).node("B", *second)
    return model.member("AB", "A", "B", **keys).support("A", "fixed")


def tilted():
    return member((5, 0, 0), (0, 3, 4), centre=[0, 0, 0])


def rod(**keys):
    model = mohr.Model().node("A", 0, 0).node("B", 4, 0).member("AB", "A", "B", **keys)
    return model.support("A", "pin").support("B", "roller")


WARM = {"member": "AB", "dT_diff": 5, "alpha": 2}


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (member((5, 0, 0), (0, 3, 4), centre=[0, 0, 0], turn="cw"), "turn is for"),
        (tilted().load(member="AB", qy=1, per="projection"), "parallel to x-y"),
        (member((0, 0, 0), (1, 2, 3), z_axis=[2, 4, 6]), "along the member;"),
        (member((0, 0, 0), (1, 2, 3), z_axis=[2, 4, "c"]).values(c=6), "along the member"),
        (rod(kind="bar", EA=1).load(**WARM, depth=1), "does not bend"),
        (cantilever(4).load(**WARM, depth="x - 2"), "depth"),
        (rod(kind="cable", EA=1).load(member="AB", qx=1), "a cable or"),
        (rod(kind="spring", k=1).load(member="AB", qx=1), "a spring or"),
        (rod(kind="bar", strain="N^3").load(member="AB", qx=1), "nonlinear bar"),
        (cantilever(4).support("B", ["ux"], normal=[1, "c - 2"]).values(c=2), "held already"),
        (member((0, 0), (4, 0), release={"A": ["N"], "B": ["N"]}).support("B", "pin"), "keep N"),
        (
            cantilever(4).support("B", "fixed").options(symmetry=True, redundants=["Ry(B)"]),
            "itself",
        ),
        (
            chain(0, 1, 4).support("A", "fixed").support("C", "pin").options(symmetry=True),
            "no vertical",
        ),
    ],
)
def test_what_a_member_cannot_be_or_carry(model, words):
    with refused(words):
        model.solve()


def test_a_level_arc_is_seen_whole_from_above():
    model = member((5, 0, 2), (0, 5, 2), centre=[0, 0, 2])
    assert_finds(model.load(member="AB", qz=-2, per="projection").solve(), "Rz(A)", "5*pi")


def test_a_parabola_with_a_taper():
    model = mohr.Model(EI="2 + x").node("A", 0, 0).node("B", 4, 0).support("A", "fixed")
    model.member("AB", "A", "B", parabola={"rise": 1}).load(node="B", M=3)
    turn, _ = quad(lambda x: 3 * math.hypot(1, 1 - x / 2) / (2 + x), 0, 4)
    assert model.solve(arithmetic="float").find("phi(B)").number == pytest.approx(turn)


def on_circle(way):
    def point(s):
        angle = math.atan2(4, 3) + way * s / 5
        return np.array([1 + 5 * math.cos(angle), 2 + 5 * math.sin(angle)])

    return member((4, 6), (-4, 2), centre=[1, 2], turn="ccw" if way > 0 else "cw"), point


def on_parabola(way):
    def point(s):
        x = 2 + way * s
        return np.array([x, 5 - (x - 3) ** 2 / 4])

    return member((2, 4.75), (2 + 4 * way, point(4)[1]), parabola={"crown": [3, 5]}), point


@pytest.mark.parametrize("curve", [on_circle, on_parabola])
@pytest.mark.parametrize("way", [1, -1])
def test_an_outline_is_the_curve_seen_from_its_first_end(curve, way):
    model, point = curve(way)
    statics = unsolved(model._structure)

    def as_complex(vector):
        return complex(*vector)

    def tangent(s):
        step = as_complex(point(s + 1e-6) - point(s - 1e-6))
        return step / abs(step)

    places = np.array([0.5, 3.0])
    outline = statics.elements["AB"].axis.outline(lambda v: float(statics.field.tidy(v)), places)
    for s, along, across, turned in zip(places, *outline, strict=True):
        assert complex(along, across) == pytest.approx(as_complex(point(s) - point(0)) / tangent(0))
        assert turned == pytest.approx(np.angle(tangent(s) / tangent(0)))


RING = [(5, 0), (3, 4), (-4, 3), (-3, -4), (0, -5)]


@pytest.mark.parametrize("turn", ["ccw", "cw"])
@pytest.mark.parametrize("direction", [0, 1])
def test_the_projection_of_any_arc_counts_each_fold(turn, direction):
    for first, second in permutations(RING, 2):
        model = arc(first, second, turn, EI=1).support("A", "fixed")
        model.load(member="AB", per="projection", **{"q" + "xy"[direction]: 1})
        start, end = (math.atan2(y, x) for x, y in (first, second))
        way = 1 if turn == "ccw" else -1
        angles = start + way * np.linspace(0, way * (end - start) % math.tau, 4000)
        seen = abs(np.diff(5 * (np.sin, np.cos)[direction](angles))).sum()
        final = model.solve(arithmetic="float")._solved.response.final
        assert final.reaction("A", direction) == pytest.approx(-seen, rel=1e-5)


def along_curves(size):
    """For each kind of curve, four points on it in order, and the keys of a member."""
    line = [(1 + 2 * t, 2 - 3 * t, 5 + 6 * t) for t in (-1, 0, 2, 3)]
    turns = [(1, 0), (0.8, 0.6), (0, 1), (-0.6, 0.8)]
    ball = [(1 + 3 * c + 6 * s, 2 + 6 * c - 6 * s, 3 + 6 * c + 3 * s) for c, s in turns]
    arch = [(x, 5 - (x - 3) ** 2 / 4) for x in (-2, 1, 4, 9)]

    def scaled(point):
        return [size * exact(round(c, 9)) for c in point]

    yield list(map(scaled, line)), {}
    yield list(map(scaled, ball)), {"centre": scaled((1, 2, 3))}
    yield list(map(scaled, arch)), {"parabola": {"crown": scaled((3, 5))}}


@pytest.mark.parametrize("size", [sp.Rational(1, 10**9), sp.Integer(10**9)])
@pytest.mark.parametrize(
    ("names", "found"),
    [("AC DB", "AC DB"), ("AD CB", "AD CB"), ("BA CB DC", ""), ("AB CD DB", "CD DB")],
)
def test_overlaps_on_curves_that_lie_askew(size, names, found):
    for points, keys in along_curves(size):
        model = mohr.Model(EI=1, EA=1, GIt=1).node("O", *[7 * size] * len(points[0]))
        for name, point in zip("ABCD", points, strict=True):
            model.node(name, *point)
        for name in names.split():
            model.member(name, *name, **keys)
        model.member("OA", "O", "A").support("O", "fixed")
        assert overlaps.overlapping(model._structure, FloatField(Symbols())) == found.split()


def test_the_vectors_of_overlaps():
    assert overlaps._dot((2, 3, 5), (7, 11, 13)) == 14 + 33 + 65
    assert overlaps._minus((2, 3, 5), (7, 11, 14)) == (-5, -8, -9)
    assert overlaps._unit((2, 3, 6)) == pytest.approx((2 / 7, 3 / 7, 6 / 7))


@pytest.mark.parametrize(
    ("law", "positive"),
    [
        *[("x*(1 - x)", True), ("1/(x*(1 - x))", True), ("x - 1/10**6", False), ("-1 - x", False)],
        *[("1 - 1/10**6 - x", False), ("(x - 2/3)**2", False), ("1/(x - 2/3)**2", False)],
        *[("sqrt(1/2 - x)", False), ("1/1000 + x/1000", True), ("101/100 - x", True)],
    ],
)
@pytest.mark.parametrize("length", ["1/1000", "1000"])
def test_a_law_may_run_out_only_at_its_ends(law, positive, length):
    assert positive_at(exact(law.replace("x", f"(x/({length}))")), exact(length), {}) is positive


@pytest.mark.parametrize(
    ("law", "signs", "along"),
    [
        ("a*(b - x)**3", ["b - 4"], 0),
        ("(x - b)*(x - c)", ["b - 4", "c - 4"], 0),
        ("b - 2 + x", ["b - 2"], 0),
        ("a + x**2", [], 0),
        ("a*b - x**2", [], 1),
        ("b + sin(x)", [], 1),
    ],
)
def test_what_other_values_must_keep_for_a_law_to_stay_positive(law, signs, along):
    field = ExactField(Symbols({"a": sp.Integer(5), "b": sp.Integer(6), "c": sp.Integer(7)}))
    assert positive_along(field, exact(law), field.one * 4)
    taken = {field.tidy(fact.value) for fact in field.facts if fact.ground is Ground.TAKEN}
    assert taken == set(map(exact, signs))
    assert [fact.ground for fact in field.facts].count(Ground.ALONG) == along


@pytest.mark.parametrize("field", [ExactField(Symbols()), FloatField(Symbols())])
@pytest.mark.parametrize(
    "law", ["3*N**3 + N/2", "N*Abs(N)", "N + Abs(N - 1) + Abs(N + 2)", "sinh(N)"]
)
@pytest.mark.parametrize("force", [3, -3, 0])
def test_the_area_under_a_nonlinear_law(field, law, force):
    law = sp.sympify(law, {"N": N})
    right, _ = quad(sp.lambdify(N, law, "math"), 0, force, points=[1, -2])
    assert float(field.tidy(area_under(field, law, field.one * force))) == pytest.approx(right)


def test_the_energy_of_a_support_spring():
    model = chain(0, 4).support("A", "pin").support("B", spring={"uy": 5}).load(node="B", Fy=-3)
    solution = model.solve()
    assert_finds(solution, "U()", "9/10")
    spring = solution._solved.statics.reactions_at["B"][0].spring
    assert spring.elongation(solution._solved.field.one * 3) * 5 == 3
