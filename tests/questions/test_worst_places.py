"""Extremes along members: in any units, exact where a closed form exists, and proved in symbols."""

from math import sqrt

import numpy as np
import pytest
import sympy as sp
from bridges import (
    AXLES,
    DEAD,
    LANE,
    LIVE,
    WITH_A_PATCH,
    bays_on,
    girder,
    stepped,
    traffic_of,
    worst,
)
from helpers import assert_equal, cantilever, chain, continuous, propped, refused, simple

import mohr
from mohr.algebra.calculus.functions import Polynomial
from mohr.errors import ExplosionError
from mohr.questions.moving.bays import Bay
from mohr.questions.moving.climb import best_spot
from mohr.questions.moving.patterns import order_of
from mohr.questions.moving.spots import InCell, _through

SCALES = pytest.mark.parametrize(("F", "L"), [(1e-12, 1e-6), (1e12, 1e6), (1e-9, 1e3)])
BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def number(text):
    return float(sp.sympify(text))


def lanes_of(found):
    return [(lane["member"], number(lane["from"]), number(lane["to"])) for lane in found["lanes"]]


@pytest.mark.parametrize(
    ("loads", "sign", "name", "member"),
    [
        ((AXLES, DEAD), 1, "V", "CB"),
        ((WITH_A_PATCH, LIVE), -1, "M", "CB"),
        ((WITH_A_PATCH,), -1, "uy", "AB"),
        ((LANE, DEAD), 1, "M", "AB"),
        ((LIVE, DEAD), -1, "phi", "CB"),
    ],
)
def test_the_worst_place_against_stepping(loads, sign, name, member):
    tables = girder(*loads)
    found = worst(tables, f"{'max' if sign > 0 else 'min'}({name}({member}))", arithmetic="float")
    expected = stepped(tables).largest_on(sign, name, [member])
    assert sign * found["number"] == pytest.approx(expected, rel=1e-5)


@SCALES
@BOTH
def test_a_pair_of_axles_in_any_units(F, L, arithmetic):
    model = simple(10 * L, EI=7).load(member="AB", train=[0, 3 * L], Fy=[-10 * F, -20 * F])
    found = worst(model, "max(M(AB))", arithmetic=arithmetic)
    x = number(found["position"]) / L
    assert (found["number"] / (F * L), abs(x - 5)) == pytest.approx((3 * 4.5**2, 0.5), rel=1e-5)
    shears = [each["number"] / F for each in found["accompanying"] if each["force"] == "V"]
    assert shears == pytest.approx([13.5, -6.5] if x < 5 else [6.5, -13.5], rel=1e-5)


@SCALES
@BOTH
@pytest.mark.parametrize("backward", [False, True])
def test_a_lane_that_ends_inside_a_span_in_any_units(F, L, arithmetic, backward):
    """A couple at 0.9 puts the extreme there. The line has a zero at √5/3."""
    model = continuous([L, L], EI=3).load(member="m0", at=0.9 * L, M=-F * L)
    model.load(
        member="m0", qy=F / L * (1 if backward else -1), live="anywhere", span=[L / 2, L], case="L"
    )
    found = worst(model, "min(M(m0))", arithmetic=arithmetic, factors={"L": -2 if backward else 2})
    couple = -0.9 + 0.9 * (3 * 0.81 - 1) / 4
    lane = np.diff(np.polyval([0.225 / 4, 0, -0.125 / 2, 0, 0], [0.5, sqrt(5) / 3])).item()
    assert found["number"] / (F * L) == pytest.approx(couple + 2 * lane, rel=1e-9)
    ((_, start, end),) = lanes_of(found)
    assert (start / L, end / L) == pytest.approx((0.5, sqrt(5) / 3))


@SCALES
@pytest.mark.parametrize("place", ["AB", "AB, {}"])
def test_noise_puts_no_lane_where_it_does_nothing(F, L, place):
    """The span that hangs from the hinge feels nothing of the load on the cantilever."""
    model = chain(0, 3.3 * L, 4.7 * L, 9.1 * L, EI=7).hinge("B").support("A", "roller")
    model.support("C", "roller").support("D", "fixed")
    model.load(member=["AB", "BC", "CD"], qy=-F / L, live="anywhere")
    found = worst(model, f"max(M({place.format(1.65 * L)}))", arithmetic="float")
    assert found["number"] / (F * L) == pytest.approx(3.3**2 / 8)
    assert lanes_of(found) == [("AB", 0, pytest.approx(3.3 * L))]


@pytest.mark.parametrize("query", ["max(V(AB))", "max(V(AB, 3))"])
def test_no_lane_of_no_length_is_listed(query):
    """Just past 3, lifting what is before and loading what is after both raise V."""
    model = simple(8, EI=7).load(member="AB", qy=-2, live="anywhere", span=[3, 7])
    model.load(member="AB", qy=3, live="anywhere", span=[0, 3])
    assert sorted(lanes_of(worst(model, query))) == [("AB", 0, 3), ("AB", 3, 7)]


@pytest.mark.parametrize("q", [3, -3])
def test_the_line_of_a_lane_is_for_a_unit_load_in_its_direction(q):
    model = simple(8, EI=7).load(member="AB", qy=q, live="anywhere")
    (share,) = model.solve().find("max(Ry(A))")._answer.at_a_place.lanes[1]
    assert share.line.load == {1: np.sign(q)}


def test_a_lane_whose_case_is_left_out_stands_nowhere():
    model = simple(8, EI=7).load(member="AB", qy=-3, live="anywhere", case="L")
    found = worst(model.load(member="AB", qy=-2), "max(Ry(A))", factors={"L": 0})
    assert (found["number"], found.get("lanes", [])) == (8, [])


@pytest.mark.parametrize(
    ("query", "x"), [("max(M(CB, 6))", 6), ("min(M(CB, 6))", 6), ("max(uy(CB, 0.3))", 0.3)]
)
def test_a_lane_with_one_end_in_decimals_gives_a_decimal(query, x):
    tables = girder(LANE | {"member": "CB"})
    tables["members"]["CB"]["EI"] = "11 + x"
    found = worst(tables, query)
    ends = [lane[end] for lane in found.get("lanes", []) for end in ("from", "to")]
    assert ("." in found["value"]) == any("." in end for end in ends)
    tables["members"]["CB"]["EI"] = lambda x: 11 + x
    sign = 1 if "max" in query else -1
    expected = stepped(tables).largest_at(sign, query[4:].partition("(")[0], "CB", x)
    assert sign * found["number"] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("model", "query", "value", "position", "heads"),
    [
        # On a corner, on an edge of either kind, and inside a cell.
        (simple(9).load(member="AB", train=[0, 2], Fy=[-5, -3]), "max(V(AB))", "22/3", "0", ["0"]),
        (simple(9).load(member="AB", train=[0], Fy=-5), "max(M(AB))", "45/4", "9/2", ["9/2"]),
        (
            propped(9).load(member="AB", train=[0], Fy=-5),
            "min(M(AB))",
            "-5*sqrt(3)",
            "0",
            ["9 - 3*sqrt(3)"],
        ),
        (
            simple(9, EI=5).load(member="AB", train=[0, 2], Fy=-5),
            "min(uy(AB))",
            "3.5*(4*3.5**2 - 243)/24",
            "9/2",
            ["11/2"],
        ),
        (
            simple(9).load(member="AB", patch=[0, 2], qy=-5),
            "max(M(AB))",
            "20",
            "9/2",
            ["11/2", "7/2"],
        ),
    ],
)
def test_a_peak_with_a_closed_form_is_exact(model, query, value, position, heads):
    found = worst(model, query)
    assert "." not in found["value"] + found["position"] + found["trains"][0]["head"]
    assert_equal(found["value"], value)
    assert_equal(found["position"], position)
    assert found["trains"][0]["head"] in heads


def test_a_peak_inside_a_cell_that_is_only_near_simple_shares_stays_a_decimal():
    model = simple(9, EI=5).load(member="AB", train=[0, 2], Fy=[-5, "-5.0000001"])
    found = worst(model, "min(uy(AB))")
    assert "." in found["value"] and "." in found["position"] and "." in found["trains"][0]["head"]
    assert found["number"] == pytest.approx(3.5 * (4 * 3.5**2 - 243) / 24)


@pytest.mark.parametrize(("clamp", "prop", "position"), [("A", "B", "0"), ("B", "A", "4")])
def test_an_end_of_a_member_is_exact_though_the_train_stands_at_a_decimal(clamp, prop, position):
    model = chain(0, 4, EI="7 + x").support(clamp, "fixed").support(prop, "roller")
    found = worst(model.load(member="AB", train=[0], Fy=-3), "min(M(AB))")
    assert found["position"] == position
    assert "." in found["trains"][0]["head"] and "." in found["value"]


def test_a_place_is_a_decimal_though_the_train_stands_on_a_node():
    model = chain(0, 6, 8, EI="5 + x").support("A", "pin").support("B", "roller")
    found = worst(model.load(member="BC", train=[0], Fy=-3), "max(uy(AB))")
    assert found["trains"][0]["head"] == "2"
    assert "." in found["position"] and "." in found["value"]


@SCALES
def test_a_decimal_that_is_small_in_these_units_is_not_zero(F, L):
    model = propped(L, EI=7).load(member="AB", train=[0], Fy=-F)
    found = worst(model, "max(M(AB))", arithmetic="float")
    assert found["number"] / (F * L) == pytest.approx(3 * (2 * sqrt(3) - 3) / 8)
    model = chain(0, 0.7 * L, 1.3 * L, EI=7).support("A", "pin").support("C", "roller")
    model.load(member=["AB", "BC"], train=[0], Fy=-F).load(member="BC", qy=-0.37 * F / L)
    assert worst(model, "min(M(BC))", arithmetic="float")["number"] == 0


def test_a_peak_whose_closed_form_is_too_much_work_is_a_decimal(monkeypatch):
    def too_much(self):
        raise ExplosionError("too much")

    monkeypatch.setattr(InCell, "exactly", too_much)
    found = worst(simple(9).load(member="AB", train=[0], Fy=-5), "max(M(AB))")
    assert ("." in found["value"], found["number"]) == (True, pytest.approx(45 / 4))


@SCALES
@pytest.mark.parametrize("sign", [1, -1])
def test_a_search_that_misses_is_stopped_in_any_units_and_names_both_values(
    monkeypatch, sign, F, L
):
    true = Bay.standing
    monkeypatch.setattr(Bay, "standing", lambda *inputs: 1.001 * true(*inputs))
    model = simple(8 * L, EI=7).load(member="AB", qy=-sign * F / L, live="anywhere")
    with pytest.raises(mohr.MohrError, match="fault in mohr") as caught:
        worst(model, "max(M(AB))" if sign > 0 else "min(M(AB))", arithmetic="float")
    searched = str(caught.value).split("the solver ")[1].partition(";")[0]
    assert float(searched) / (F * L) == pytest.approx(sign * 8.008, rel=1e-3)


def test_newtons_polynomial_runs_through_its_points():
    field = traffic_of(simple(9)).field
    xs = [field.one * n / 7 for n in (-3, 1, 2, 9, 4)]
    cubic = Polynomial([field.one * c for c in (5, -2, 0, 3)])
    assert list(_through(field, xs, [cubic.at(x) for x in xs])) == list(cubic)


@pytest.mark.parametrize(("EI", "is_polynomial"), [(7, True), ("7 + x/1000", False)])
def test_a_result_along_a_cell_is_taken_for_a_polynomial_only_if_it_is_one(EI, is_polynomial):
    bays = bays_on(propped(4, EI=EI).load(member="AB", train=[0], Fy=-3), "M", "AB")
    parts = list(bays[0].samples)
    cell = InCell(best_spot(bays, -1, parts), -1, parts)
    curve = cell._curve(lambda t: (cell.field.zero, t))
    assert (curve is not None) == is_polynomial


def test_each_axle_knows_its_side_of_the_section():
    model = chain(1, 7, 10, EI=7).support("A", "pin").support("C", "roller")
    model.load(member=["AB", "BC"], train=[0, 2, 7], Fy=[-9, -3, -2])
    for query, cut in (("max(V(AB))", "before"), ("min(V(BC))", "after")):
        answer = model.solve().find(query)._answer
        (crossing,) = answer.peak.arrangement.crossings
        lean = 1 if cut == "before" else -1
        assert [axle.lean for axle in crossing.axles] == [lean, lean, 0]
        assert answer.more()["trains"][0]["cut"] == [{"axle": 1, "side": cut}]


def test_an_axle_that_only_the_values_put_on_a_support_is_a_condition():
    model = chain(0, "l", "l + b").support("A", "pin").support("B", "roller")
    model.load(member=["AB", "BC"], train=[0, "a"], Fy="-P").values(l=10, a=3, b=3, P=2)
    found = worst(model, "min(M(AB))")
    assert found["number"] == -2 * 3
    assert any(" = " in text for text in found["provisos"])


@pytest.mark.parametrize(
    "load", [{"train": [0, "a"], "Fy": "-P"}, {"qy": "-q", "live": "anywhere", "span": [0, "a"]}]
)
def test_proportions_that_a_symbol_changes_are_refused(load):
    with refused("where the moving loads are worst depends on", kind=mohr.OrderError):
        simple().load(member="AB", **load).solve(assume=["a < l"]).find("max(V(AB))")


@pytest.mark.parametrize("size", ["1e-15", "1e15"])
@pytest.mark.parametrize("way", ["", "-"])
def test_open_symbols_are_tested_in_any_units(size, way):
    def model(**dead):
        span = simple().load(member="AB", train=[0], Fy=f"{way}{size}*P").load(node="B", Fx="H")
        return span.load(member="AB", **dead).solve()

    query = "max(abs(M(AB)))"
    found = model(qy=f"{way}{size}*q").find(query).value
    assert_equal(found, f"{size}*(P*l/4 + q*l**2/8)")
    for dead in (
        {"qy": [f"{way}{size}*q", f"{way}{size}*p"]},
        {"at": "l/3", "Fy": f"{way}{size}*F"},
    ):
        with refused("depends on"):
            model(**dead).find(query)


def test_a_decimal_cannot_serve_loads_of_two_scales():
    """Both are worst in the middle of the span, where the train stands at a decimal."""
    model = cantilever(4, EI="1 + x").support("B", "roller").load(member="AB", train=[0], Fy="-P")
    with refused("depends on", "P", "q"):
        model.load(member="AB", qy="-q").solve().find("min(M(AB))")


def test_a_symbol_of_the_query_alone_gets_a_stand_in():
    model = simple(8).load(member="AB", train=[0], Fy=-3)
    found = model.solve().find("max(abs(M(AB, 2)/W))")
    assert_equal(found.value, "4.5/W")


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [
        ("-3*q", "-3*q", 0),
        ("-1e20", "-1e20 - 1", 0),
        ("3e-20*q", "2e-20*q", 1),
        ("-2", "2", -1),
        ("2*q", "-2*q", 1),
        ("-sqrt(2)*q*l", "-log(4)*q*l", -1),
        ("q + l/10**20", "q", 0),
        ("q*(1 + l)", "q", 1),
    ],
)
def test_the_order_of_two_extremes(first, second, order):
    traffic = traffic_of(simple().load(member="AB", qy="-q", live=True))
    first, second = (sp.sympify(text, rational=True) for text in (first, second))
    assert (order_of(traffic, first, second), order_of(traffic, second, first)) == (order, -order)


def test_extremes_that_are_equal_at_one_stand_in_only_have_no_order():
    traffic = traffic_of(simple().load(member="AB", qy="-q", live=True))
    with pytest.raises(mohr.OrderError):
        order_of(traffic, sp.Symbol("q"), sp.Rational(traffic.point["q"]))


def test_live_spans_whose_order_a_symbol_decides_are_refused():
    model = chain(0, 4, 8).support("B", "fixed").load(node="A", Fy="-P", live=True)
    with refused("the order of"):
        model.load(node="C", Fy="-F", live=True).solve().find("min(M())")


@pytest.mark.parametrize("q", [1e-14, 1e14])
def test_noise_puts_no_live_load_where_it_does_nothing(q):
    model = continuous([3.3, 4.7, 2.9], EI=7).load(member=["m0", "m1", "m2"], qy=-q, live=True)
    found = worst(model.load(member="m0", qy=-20 * q), "min(M(m2))", arithmetic="float")
    assert found["live"] == ["m1", "m2"]
    model = continuous([3.3, 4.7], EI=7).load(member=["m0", "m1"], qy=-q, live=True)
    found = worst(model.load(member="m1", qy=20 * q), "min(M(m0))", arithmetic="float")
    assert (found["number"] / q, found.get("live", [])) == (pytest.approx(0, abs=1e-9), [])


@pytest.mark.parametrize("L", [1e-4, 1e4])
def test_a_force_beside_a_peak_in_floats_is_noise_or_not_by_its_own_units(L):
    def beside(query, **load):
        model = chain(0, 3 * L, EI=7).support("A", "fixed").load(node="B", **load)
        found = worst(model, query, arithmetic="float")["accompanying"]
        return {each["force"]: each["number"] for each in found}

    for share, kept in ((1.5e-7, 1), (0.5e-7, 0)):
        assert beside("max(V(AB))", Fx=5 * share, Fy=-5)["N"] == pytest.approx(5 * share * kept)
        found = beside("max(N(AB))", Fx=5, M=15 * L * share)
        assert found["M"] == pytest.approx(15 * L * share * kept)
