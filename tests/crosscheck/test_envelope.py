"""The check of moving loads finds extremes by itself, so its own search is held to statics."""

from dataclasses import replace

import pytest
import sympy as sp
from helpers import chain, continuous, simple

import mohr
from mohr.crosscheck.worst import _FEWER, _LANE_PARTS, _of_companions, _Trials, of_worst
from mohr.model.parts import LineLoad, PointLoad


def asked(model, query):
    solution = model.solve()
    return solution._basis.routes, solution.find(query)._answer


def trials_of(model, query):
    return _Trials(*asked(model, query))


def span():
    """10 long. Its second member runs backward, and the train runs from A to C."""
    model = mohr.Model(EI=7).node("A", 0, 0).node("B", 4, 0).node("C", 10, 0)
    model.member("AB", "A", "B").member("CB", "C", "B")
    return model.support("A", "pin").support("C", "roller")


def train():
    return span().load(member=["AB", "CB"], train=[0, 3], Fy=[-5, -8], patch=[4, 6], qy=-2)


@pytest.mark.parametrize(
    ("way", "head", "axles", "patches"),
    [
        (1, 9, [("CB", 1, -5), ("CB", 4, -8)], [("AB", 3, 4), ("CB", 5, 6)]),
        (-1, 2, [("AB", 2, -5), ("CB", 5, -8)], [("CB", 2, 4)]),
        (1, 4, [("AB", 4, -5), ("AB", 1, -8)], []),
        (1, 10.5, [("CB", 2.5, -8)], [("CB", 3.5, 5.5)]),
        (1, 4.5, [("AB", 1.5, -8), ("CB", 5.5, -5)], [("AB", 0, 0.5)]),
    ],
)
def test_where_a_trains_loads_stand(way, head, axles, patches):
    trials = trials_of(train(), "max(Ry(A))")
    loads = trials.train(trials.worst.traffic.tracks[0], way, head)
    points = [load for load in loads if isinstance(load, PointLoad)]
    assert [(p.member, round(float(p.at), 9), p.forces[1]) for p in points] == axles
    spreads = [load for load in loads if isinstance(load, LineLoad)]
    assert [(s.member, *map(float, s.span)) for s in spreads] == patches


@pytest.mark.parametrize("way", [1, -1])
def test_heads_are_tried_evenly_and_with_each_axle_on_a_node_and_beside_the_section(way):
    model = span().load(member=["AB", "CB"], train=[0, 3], Fy=-5)
    trials = trials_of(model, "max(M(AB))")
    heads = trials._heads(trials.worst.traffic.tracks[0], way)
    section = trials.number(trials.section.x)
    even = [min(0, 3 * way) + n for n in range(1, 13)]
    marks = [0, 10, 4, section - 1e-8, section + 1e-8]
    events = [mark + way * behind for mark in marks for behind in (0, 3)]
    assert sorted(heads) == pytest.approx(sorted(even + events), abs=1e-12)


@pytest.mark.parametrize(
    ("model", "query", "most", "least"),
    [
        (span().load(member=["AB", "CB"], train=[0, 3], Fy=[-5, -8]), "Ry(C)", 8 + 3.5, 0),
        (span().load(member="CB", train=[0], Fy=5).load(node="B", Fy=-10), "Ry(C)", 4, -1),
        (span().load(member=["AB", "CB"], patch=[0, 4], qy=-2), "Ry(A)", 8 * 0.8, 0),
        (simple(12, EI=1).load(member="AB", qy=-2, live="anywhere"), "V(AB, 4)", 16 / 3, -4 / 3),
        (simple(12, EI=1).load(member="AB", qy=-2, live="anywhere", span=[2, 8]), "Ry(B)", 5, 0),
        (simple(12, EI=1).load(member="AB", train=[0], Fy=-2), "M(AB)", 6, 0),
        (continuous([4, 4]).load(member=["m0", "m1"], qy=-2, live=True), "Ry(n0)", 3.5, -0.5),
    ],
)
def test_the_envelope_reaches_the_extremes(model, query, most, least):
    trials = trials_of(model, f"max({query})")
    assert [trials.most(1), trials.most(-1)] == pytest.approx([most, least], abs=1e-6)


@pytest.mark.parametrize(("keys", "length"), [({}, 5), ({"per": "projection"}, 4)])
def test_a_load_on_a_bar_goes_to_its_nodes_by_the_lever_rule(keys, length):
    model = chain((0, 0), (4, 3), (8, 0), kind="bar", EA=1).support("A", "pin").support("C", "pin")
    trials = trials_of(model.load(member="AB", qy=-2, live="anywhere", **keys), "max(Ry(A))")
    loads = trials._spread(trials.worst.traffic.lanes[0], "AB", 1, 3)
    force = -2 * length * 2 / 5
    assert {load.node: float(load.forces[1]) for load in loads} == pytest.approx(
        {"A": 0.6 * force, "B": 0.4 * force}
    )


@pytest.mark.parametrize("force", [3e-9, -3e9])
@pytest.mark.parametrize("query", ["max(abs(-2*M(AB)))", "max(abs(Ry(A)))", "max(abs(uy(AB)))"])
def test_an_extreme_that_is_slightly_off_is_contradicted(force, query):
    routes, worst = asked(simple(8, EI=7).load(member="AB", qy=force, live="anywhere"), query)
    peak = worst.peak
    row, *_ = of_worst(routes, worst)
    assert [route.agrees for route in row.routes] == [True] * 3
    assert [float(r.value) for r in row.routes] == pytest.approx([float(worst.value)] * 3, 1e-6, 0)
    for off, is_passed in [(1e-5, False), (-1e-5, True)]:
        worst.peak = peak._replace(value=peak.value * sp.Float(1 + off))
        row, *_ = of_worst(routes, worst)
        assert [route.agrees for route in row.routes] == [True, False, not is_passed]


def test_the_larger_extreme_of_the_other_sign_is_found():
    model = simple(12, EI=1).load(member="AB", qy=-2, live="anywhere")
    routes, worst = asked(model, "max(abs(V(AB, 4)))")
    _, lesser = asked(model, "min(V(AB, 4))")
    worst.sign, worst.peak, worst.factor = -1, lesser.peak, -1 * sp.S.One
    worst.traffic = lesser.traffic
    row, *_ = of_worst(routes, worst)
    assert [route.agrees for route in row.routes] == [True, True, False]
    assert float(row.routes[2].value) == pytest.approx(16 / 3)


def test_a_companion_force_that_is_off_is_contradicted():
    force = 3e-9
    routes, worst = asked(simple(8, EI=7).load(member="AB", train=[0], Fy=force), "min(M(AB))")
    companions = list(worst.companions)
    _, *rows = of_worst(routes, worst)
    assert sorted(float(row.routes[1].value) / force for row in rows) == pytest.approx([-0.5, 0.5])
    assert all(row.routes[1].agrees for row in rows)
    for share in (100_001, 99_999, 0):
        wrong = [(a, side, value * share / 100_000, g) for a, side, value, g in companions]
        vars(worst)["companions"] = wrong
        rows = _of_companions(_Trials(routes, worst), 1e-7)
        assert [row.routes[1].agrees for row in rows] == [False, False]


def test_the_envelope_is_read_evenly_from_end_to_end():
    trials = trials_of(simple(12, EI=1).load(member="AB", train=[0], Fy=-5), "max(V(AB))")
    _, *along = trials.values([PointLoad("AB", sp.Integer(3), {1: sp.Integer(-8)})])
    places = [12 * n / (len(along) - 1) for n in range(len(along))]
    assert along == pytest.approx([6 if x < 3 else -2 for x in places])


@pytest.mark.parametrize("length", [1e-3, 1e5])
@pytest.mark.parametrize("side", [1, -1])
def test_the_two_sides_of_a_section_under_a_load(length, side):
    model = simple(length, EI=1).load(member="AB", train=[0], Fy=-5)
    trials = trials_of(model, "max(M(AB))")
    solution = trials.solved([PointLoad("AB", sp.Float(length / 2), {1: sp.Integer(-8)})])
    shear = replace(trials.section.quantity, name="V", component=1)
    assert trials.at_the_section(solution, shear, side) == pytest.approx(-4 * side)


def test_a_lane_is_tried_in_even_parts_and_in_fewer_beside_a_curve():
    def parts(model):
        trials = trials_of(model.load(member="AB", qy=-2, live="anywhere"), "max(Ry(A))")
        spans = [
            load.span for part in trials._lane_parts(*trials.worst.traffic.lanes) for load in part
        ]
        return [float(end - start) for start, end in spans]

    plain = parts(simple(12, EI=1))
    bowed = simple(12, EI=1).node("C", 14, 0).member("BC", "B", "C", parabola={"rise": 1})
    assert plain == pytest.approx([12 / _LANE_PARTS] * _LANE_PARTS)
    assert parts(bowed) == pytest.approx([plain[0] * _FEWER] * (_LANE_PARTS // _FEWER))


def test_a_nudged_axle_loosens_the_tolerance_and_the_remark_says_so():
    [row] = of_worst(*asked(train(), "max(Ry(A))"))
    assert row.routes[1].remark == "to 1e-07"


def test_a_companion_is_a_decimal_if_any_place_was_rounded():
    model = simple(9, EI=1).load(member="AB", train=[0], Fy=-5)
    trials = trials_of(model, "max(M(AB))")
    for is_rounded in (False, True):
        trials.section = trials.section._replace(rounded=is_rounded)
        values = [row.routes[0].value for row in _of_companions(trials, 1e-7)]
        assert [float(value) for value in values] == [2.5, -2.5]
        assert all(value.is_Float is is_rounded for value in values)
