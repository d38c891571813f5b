"""Extremes at which axles meet the section, other loads or the ends of their track."""

from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from bridges import AXLES, DEAD, LANE, LIVE, WITH_A_PATCH, girder, stepped, traffic_of, worst
from helpers import cantilever, chain, continuous, refused, simple

from mohr.questions.moving.anywhere import _growths
from mohr.questions.moving.lanes import joined_up
from mohr.questions.moving.track import Stretch
from mohr.questions.moving.trains import _coincidences

BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def beside(found):
    return {(each["force"], each["side"]): each["number"] for each in found["accompanying"]}


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("name", "place", "x"),
    [("V", "CB", 1.25), ("M", "AB", 3.5), ("uy", "D", None), ("Ry", "B", None), ("V", "CD", 0.25)],
)
@pytest.mark.parametrize("loads", [(AXLES, DEAD, LIVE), (WITH_A_PATCH | {"case": "L"}, LANE)])
def test_the_worst_at_a_place_against_stepping(loads, name, place, x, sign):
    tables = girder(*loads, **{"factors": {"L": 1.5}} if LANE in loads else {})
    query = f"{'max' if sign > 0 else 'min'}({name}({place}{f', {x}' if x else ''}))"
    expected = stepped(tables).largest_at(sign, name, place, x)
    found = worst(tables, query, arithmetic="float")
    assert sign * found["number"] == pytest.approx(expected, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("query", "marks", "alone"),
    [("V(AB, 3)", [0, 3, 8], []), ("V(AB, 8)", [0, 8], [8]), ("Ry(A)", [0, 8], [])],
)
def test_the_heads_at_which_two_axles_stand_at_jumps(query, marks, alone, way):
    distances = [0, 1.5, 4.5, 9.5]
    solution = simple(8, EI=7).load(member="AB", train=distances, Fy=-2).solve()
    answer = solution.find(f"max({query})")._answer
    found = _coincidences(answer.traffic.tracks[0], answer.at_a_place.query, way)
    expected = set()
    for head in np.arange(-12, 20, 0.5):
        places = [head - way * distance for distance in distances]
        if sum(s in marks for s in places) > 1 or any(s in alone for s in places):
            expected.add(head)
    assert set(map(float, found)) == expected


@BOTH
@pytest.mark.parametrize("members", [["AB", "BC", "CD"], ["CD", "BC", "AB"]])
def test_unequal_axles_on_both_tips_run_the_worse_way(members, arithmetic):
    """The tip of 4 gives 2 in the middle of the span, and that of 3 gives 1.5."""
    model = chain(0, 4, 8, 11, EI=3).support("B", "pin").support("C", "roller")
    model.load(member=members, train=[0, 30, 41], Fy=[-1, -2, -5])
    assert worst(model, "min(M(BC, 2))", arithmetic=arithmetic)["number"] == pytest.approx(
        -5 * 2 - 2 * 1.5
    )


@BOTH
@pytest.mark.parametrize("is_live", [False, True])
def test_the_cut_runs_between_an_axle_and_a_load_at_the_same_place(arithmetic, is_live):
    """Just past the lift of 40 at 3, and just before the axle."""
    model = simple(10, EI=7).load(member="AB", at=3, Fy=40, Fx=6, live=is_live)
    model.load(member="AB", at=9, Fy=-10).load(member="AB", train=[0, 2], Fy=[-5, -2])
    found = worst(model, "max(V(AB))", arithmetic=arithmetic)
    axles = 5 * 0.7 + 2 * 0.5
    assert found["number"] == pytest.approx(12 + 1 + axles)
    assert (found["side"], found["trains"][0]["cut"]) == ("after", [{"axle": 1, "side": "before"}])
    assert beside(found) == pytest.approx({("N", ""): 0, ("M", ""): 3 * (-28 + 1 + axles)})


@BOTH
@pytest.mark.parametrize(("place", "M", "V"), [("0", 0, 5.5), ("8", 0, -10.5), ("A", 0, 5.5)])
def test_at_an_end_of_a_member_a_force_is_read_inside_a_load_on_that_end(place, M, V, arithmetic):
    model = simple(8, EI=7).load(member="AB", at=6, Fy=-10).load(node="B", Fx=4, live=True)
    model.load(member="AB", qy=-0.75)
    for end in (0, 8):
        model.load(member="AB", at=end, Fy=-1e3)
    found = worst(model, f"max(N(AB, {place}))", arithmetic=arithmetic)
    assert beside(found) == pytest.approx({("V", ""): V, ("M", ""): M})


@pytest.mark.parametrize("query", ["max(M(AB, 8))", "min(M(AB, 0))"])
def test_a_load_on_an_end_gives_no_two_sides(query):
    model = cantilever(8, EI=7).load(member="AB", at=8, Fy=-5).load(node="B", M=2, live=True)
    assert [side for _, side in beside(worst(model, query))] == ["", ""]


def test_beside_an_exact_peak_the_smallest_force_is_kept():
    model = simple(8, EI=7).load(member="AB", train=[0], Fy=-5).load(node="B", Fx="3e-12")
    assert beside(worst(model, "max(M(AB))"))["N", ""] == 3e-12


@pytest.mark.parametrize(
    ("clamp", "query"), [("A", "max(M(AB))"), ("A", "min(M(AB))"), ("B", "min(M(AB))")]
)
def test_where_the_place_or_the_train_is_a_decimal_so_small_a_force_is_rounding(clamp, query):
    model = chain(0, 8, EI="7 + x").support(clamp, "fixed").support("AB".strip(clamp), "roller")
    model.load(member="AB", train=[0], Fy=-5).load(node="AB".strip(clamp), Fx="3e-12")
    assert beside(worst(model, query))["N", ""] == 0


@pytest.mark.parametrize("flags", [(False, False), (True, False), (False, True)])
def test_a_joined_stretch_is_rounded_if_a_part_is(flags):
    traffic = traffic_of(simple(8, EI=7).load(member="AB", qy=-2, live="anywhere"))
    (load,) = traffic.lanes
    one = traffic.field.one
    parts = [Stretch(load, None, one * n, one * (n + 1), flag) for n, flag in enumerate(flags)]
    (joined,) = joined_up(traffic.field, parts)
    assert (joined.start, joined.end, joined.rounded) == (0, 2, any(flags))


@pytest.mark.parametrize(("x", "span"), [(5.5, [0, 6]), (5.5, [2, 5.5]), (5.75, [1, 4])])
@pytest.mark.parametrize("query", ["min", "max"])
def test_a_lane_on_a_taper_is_a_decimal_if_one_of_its_ends_is(x, span, query):
    model = continuous([6, 6], EI="9 + x").load(member="m0", qy=-2, live="anywhere", span=span)
    found = worst(model, f"{query}(M(m0, {x}))")
    ends = [lane[end] for lane in found.get("lanes", []) for end in ("from", "to")]
    inner = [end for end in ends if float(sp.sympify(end)) not in span]
    assert ("." in found["value"]) == bool(inner)
    assert all("." in end for end in inner)


def fits(*samples):
    """Stands for bays without places. The first load sets their size."""
    survey = SimpleNamespace(number=float, track=None)
    keys = {"survey": survey, "element": SimpleNamespace(length=2), "start": 0, "end": 2}
    return [
        SimpleNamespace(
            **keys, lanes={}, samples=each, size=max(abs(v).max() for v in each.values())
        )
        for each in ({n: np.array(v) for n, v in enumerate(values)} for values in samples)
    ]


@pytest.mark.parametrize("size", [1e-9, -1e-9, 1e9, -1e9])
def test_each_load_has_to_keep_its_shape_at_other_stand_ins(size):
    def growths(here, there):
        bays, others = (
            fits([size * np.array(main), size * np.array(v)], [[0.0], [0.0]])
            for main, v in (([2, 4], here), ([6, 12], there))
        )
        return _growths(SimpleNamespace(open_symbols=["p"]), bays, others)

    assert growths([1e-3, 2e-3], [5e-3, 10e-3]) == pytest.approx({0: 3, 1: 5})
    assert growths([0, 1e-11], [0, 7e-11]) == pytest.approx({0: 3, 1: 7})
    assert growths([1e-15, 0], [0, -1e-15]) == pytest.approx({0: 3})
    for here, there in [
        ([1, 2], [-1, -2]),
        ([0, 0], [0, 1]),
        ([0, 1], [0, 0]),
        ([0, 2], [1e-6, 2]),
        ([0, 2], [-1e-6, 2]),
    ]:
        with refused("depends on p"):
            growths(here, there)


def test_a_lane_that_would_start_at_the_end_of_its_span_is_not_listed():
    model = simple(8, EI=7).load(member="AB", qy=-2, live="anywhere", span=[0, 3])
    found = worst(model.load(member="AB", at=3, Fy=40), "max(V(AB))")
    assert (found["number"], found.get("lanes")) == (15, None)
    model = simple(8, EI=7).load(member="AB", qy=-2, live="anywhere", span=[0, 3])
    assert "lanes" not in worst(model, "max(V(AB, 3))")


def test_a_lane_ends_inside_a_span_while_the_train_stands_inside_another():
    """A couple at 0.9 puts the extreme there. The line has a zero at √5/3."""
    model = continuous([1, 1], EI=1).load(member="m0", at=0.9, M=-1)
    model.load(member="m0", qy=-1, live="anywhere").load(member="m1", train=[0], Fy=-1)
    found = worst(model, "min(M(m0))")
    couple, lane = -0.9 + 0.9 * (3 * 0.81 - 1) / 4, -0.125 * 5 / 18 + 0.225 * 25 / 324
    assert found["number"] == pytest.approx(couple + lane - 0.9 / (6 * 3**0.5))
    assert float(sp.sympify(found["position"])) == 0.9


def test_the_axle_that_is_just_off_the_tip_counts_from_one():
    """The heavy axle stands on one end, as a lifting one leaves the other."""
    model = cantilever(8, EI=7).load(member="AB", train=[0, 30, 38, 46], Fy=[-1, 9, -5, 9])
    found = worst(model, "max(Ry(A))")
    assert found["number"] == 5
    (train,) = found["trains"]
    places = float(train["head"]) - train["direction"] * np.array([0, 30, 38, 46])
    assert train["just_off"] == [n + 1 for n in (1, 3) if places[n] in (0, 8)]


def test_the_forces_beside_a_place_without_a_closed_form_are_decimals():
    model = simple(2, EI=7).load(member="AB", qy="-1 - x^4", qx=3)
    found = worst(model, "max(M(AB))")
    (normal,) = (each["value"] for each in found["accompanying"] if each["force"] == "N")
    assert sp.sympify(normal).is_Float
    assert float(normal) == pytest.approx(3 * (2 - float(found["position"])))
