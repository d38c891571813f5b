"""What spoils a symmetry, and which forces a person would release."""

import pytest
from helpers import chain

import mohr
from mohr.analysis import axis_forces, preference
from mohr.analysis.solving import solve, unsolved
from mohr.model.queries import Quantity


def portal(left=None, right=None, top=6, turned=False):
    model = (
        mohr.Model(EI=7, EA=90).node("A", 1, 2).node("B", 2, 6).node("C", 8, top).node("D", 9, 2)
    )
    model.member("AB", "A", "B", **left or {}).member("BC", "B", "C")
    model.member("DC", *("CD" if turned else "DC"), **right or {})
    return model.support("A", "fixed").support("D", "fixed")


def primary_of(model, **options):
    return solve(model.copy().options(**options)._structure).method.primary


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("left", "right", "symmetric"),
    [
        ({}, {}, True),
        ({}, {"EI": 8}, False),
        ({}, {"GAs": 8}, False),
        ({"release": {"B": "M"}}, {"release": {"C": "M"}}, True),
        ({"release": {"B": "M"}}, {"release": {"D": "M"}}, False),
        ({"release": {"B": {"M": 5}}}, {"release": {"C": {"M": 5}}}, True),
        ({"release": {"B": {"M": 5}}}, {"release": {"C": {"M": 6}}}, False),
        ({"parabola": {"rise": 1}}, {"parabola": {"rise": 1}}, True),
        ({"parabola": {"rise": 1}}, {"parabola": {"rise": -1}}, False),
        ({"parabola": {"rise": 1}}, {"parabola": {"rise": 1}, "secant": True}, False),
    ],
)
def test_each_member_needs_its_like(left, right, symmetric, turned):
    mirrors = primary_of(portal(left, right, turned=turned), arithmetic="float").mirrors
    assert [mirror.axis for mirror in mirrors] == [0] * symmetric


@pytest.mark.parametrize(("law", "symmetric"), [("5 - x", True), ("2 + x", False)])
def test_a_taper_is_mirrored_too(law, symmetric):
    model = mohr.Model().node("A", 0, 0).node("B", 3, 0).node("C", 6, 0)
    model.member("AB", "A", "B", EI="2 + x").member("BC", "B", "C", EI=law)
    model.support("A", "fixed").support("C", "fixed")
    assert bool(primary_of(model).mirrors) is symmetric


def test_nodes_springs_and_supports_need_their_like():
    assert not primary_of(portal(top=6.000001), arithmetic="float").mirrors
    assert not primary_of(portal().support("B", spring={"uy": 3})).mirrors
    assert not primary_of(portal().support("B", "roller"), arithmetic="float").mirrors


@pytest.mark.parametrize(
    ("model", "placed"),
    [
        (portal().load(member="BC", at=2, Fy=1).find(w="uy(BC, 4)", m="M(BC, x)"), True),
        (portal().load(member="AB", at="a", Fy=1).find(w="uy(AB, a)"), True),
        (portal().load(member="BC", at="a", Fy=1), False),
        (portal().load(member="BC", span=[0, "a"], qy=1), False),
        (portal().find(w="uy(BC, a)"), False),
    ],
)
def test_the_middle_is_cut_only_where_no_open_place_may_lie_on_either_side(model, placed):
    statics = unsolved(model._structure)
    assert axis_forces._middle_is_placed(statics, statics.elements["BC"]) is placed


@pytest.mark.parametrize(
    ("load", "jumping"),
    [
        ({"member": "BC", "at": 3, "Fy": 1}, {("V", None)}),
        ({"member": "BC", "at": 2, "Fy": 1}, set()),
        ({"member": "AB", "at": 3, "M": 1}, set()),
        ({"member": "BC", "at": 6, "M": 1}, {("M", 1)}),
        ({"node": "B", "Fx": 1}, {("N", 0)}),
    ],
)
def test_a_force_jumps_under_a_load_of_its_own_kind(load, jumping):
    statics = unsolved(portal().load(**load)._structure)
    middle, _ = axis_forces._middle(statics, statics.elements["BC"])
    found = set()
    for name, component in statics.space.actions.items():
        for end in (0, None, 1):
            place = {"position": middle} if end is None else {"end": end}
            if axis_forces.jumps(
                statics, Quantity("action", name, component, member="BC", **place)
            ):
                found.add((name, end))
    assert found == jumping


@pytest.mark.parametrize(
    ("last", "through"), [((6, 9, 15), True), ((6, 9, 16), False), ((7, 9, 15), False)]
)
def test_a_beam_runs_through_a_node_only_in_a_straight_line(last, through):
    model = chain((0, 0, 0), (2, 3, 5), last, EA=1, GIt=1).support("A", "fixed")
    statics = unsolved(model._structure)
    assert [preference._runs_through(statics, node) for node in "ABC"] == [False, through, True]
    assert preference._depths(statics) == {"A": 0, "B": 1, "C": 2}


def test_the_moments_furthest_from_the_ground_are_released():
    model = chain((0, 0), (0, 3), (0, 6), (4, 6), (4, 3), (4, 0)).member("BE", "B", "E")
    labels = {
        r.label for r in primary_of(model.support("A", "fixed").support("F", "fixed")).redundants
    }
    assert {"M(CD, C)", "M(CD, D)"} <= labels
    assert all(label.startswith("M(") for label in labels)
