"""What is said of an extreme whose value depends on the side of a load."""

import pandas as pd
import pytest
from helpers import chain, simple

import mohr

SIDE = "side before it may be worse"


def entry_of(model, query):
    return model.copy().find(top=query).solve().to_dict()["results"]["top"]


def page_of(model, query):
    return " ".join(str(model.copy().find(top=query).solve()).split())


def with_an_axle(length=10):
    return simple(length, EI=1).load(member="AB", train=[0], Fy=-1)


def beam_with_a_point_load():
    """V is 8 before the load and -2 after it. The axle adds 0.8 at most, and -0.2 at least."""
    return simple(10, EI=1).load(member="AB", at=2, Fy=-10).load(member="AB", train=[0], Fy=-1)


@pytest.mark.parametrize(
    ("query", "expected"), [("max(abs(V(AB, 2)))", 2.2), ("max(V(AB, 2)) - min(V(AB, 2))", 1)]
)
def test_an_extreme_on_one_side_of_a_point_load_warns(query, expected):
    with pytest.warns(mohr.MohrWarning, match="side before it may be worse"):
        solution = beam_with_a_point_load().find(top=query).solve()
        entry = solution.to_dict()["results"]["top"]
        text = " ".join(str(solution).split())
    assert entry["number"] == pytest.approx(expected)
    assert "place of top; the forces count just after it" in entry["warning"]
    assert text.count(entry["warning"]) == 1


@pytest.mark.parametrize(
    ("query", "expected"),
    [("max(M(AB, 2))", 17.6), ("max(abs(V(AB, 3)))", 2.3), ("max(abs(V(AB)))", 9)],
)
def test_an_extreme_that_misses_no_side_does_not_warn(query, expected):
    entry = entry_of(beam_with_a_point_load(), query)
    assert entry["number"] == pytest.approx(expected)
    assert "warning" not in entry


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    ("model", "place", "expected"),
    [
        (with_an_axle().load(member="AB", at="a", Fy=-10).values(a=2), "2", 2.2),
        (with_an_axle("l").load(member="AB", at=2, Fy=-10).values(l=10), "l/5", 2.2),
        (simple(10, EI=1).load(member="AB", at=2, Fy=-10, live=True), "2", 2),
    ],
)
def test_it_warns_however_the_load_comes_to_the_place(model, place, expected, arithmetic):
    with pytest.warns(mohr.MohrWarning, match=SIDE):
        entry = entry_of(model.copy().options(arithmetic=arithmetic), f"max(abs(V(AB, {place})))")
    assert entry["number"] == pytest.approx(expected)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    ("load", "query"),
    [
        ({"at": 2, "Fx": 10}, "V(AB, 2)"),
        ({"at": 2, "Fy": -10}, "N(AB, 2)"),
        ({"at": 2, "M": 10}, "V(AB, 2)"),
        ({"at": 0, "Fy": -10}, "V(AB, 0)"),
    ],
)
def test_a_load_that_makes_no_jump_brings_no_warning(load, query, arithmetic):
    model = with_an_axle().load(member="AB", **load).options(arithmetic=arithmetic)
    assert "warning" not in entry_of(model, f"max(abs({query}))")


def test_a_sweep_warns_too():
    model = with_an_axle().load(member="AB", at="a", Fy=-10).find(top="max(abs(V(AB, 2)))")
    with pytest.warns(mohr.MohrWarning, match=SIDE):
        table = model.sweep(pd.DataFrame({"a": [1, 2]}))
    assert list(table["top"]) == pytest.approx([1.2, 2.2])


@pytest.mark.parametrize(
    ("query", "side", "expected"),
    [("max(V(AB, 2))", "before", 0.8), ("min(V(AB, 2))", "after", -0.2)],
)
def test_the_side_of_an_axle_at_the_place_is_named(query, side, expected):
    entry = entry_of(with_an_axle(), query)
    assert entry["number"] == pytest.approx(expected)
    assert entry["trains"][0]["cut"] == [{"axle": 1, "side": side}]
    assert f"The cut is just {side} axle 1, as x runs on AB." in page_of(with_an_axle(), query)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("moving", [{}, {"train": [0], "Fy": -1}])
@pytest.mark.parametrize(("query", "side"), [("max(V(AB))", "before"), ("min(V(AB))", "after")])
def test_the_side_of_a_point_load_is_named_where_an_extreme_is_found(
    query, side, moving, arithmetic
):
    """Under the uplift V rises toward the load from A, and again from it toward B."""
    model = simple(10, EI=1).load(member="AB", at=4, Fy=-100).load(member="AB", qy=2)
    model = (model.load(member="AB", **moving) if moving else model).options(arithmetic=arithmetic)
    entry = entry_of(model, query)
    assert (float(entry["position"]), entry["side"]) == (4, side)
    assert f"the cut is just {side} it." in page_of(model, query)


def test_a_formula_is_not_promised_where_the_load_reaches_the_place():
    """With a = 2, V is -P/5 by the rule for a jump, and the formula gives 4 P/5."""
    model = simple(10, EI=1).load(member="AB", at="a", Fy="-P").values(a=3, P=50)
    assert "a - 2 > 0" in entry_of(model, "V(AB, 2)")["provisos"][0]


def test_no_side_is_named_for_a_moment():
    assert "cut is just" not in page_of(with_an_axle(), "max(M(AB, 2))")


@pytest.mark.parametrize(
    ("query", "expected", "off"), [("V(BC, 3)", -15, 1), ("M(BC, 4)", -120, 0)]
)
def test_an_axle_that_is_just_off_the_track_is_named(query, expected, off):
    """An axle on a tip gives V = ±15 and M = -60, so the second spoils V and doubles M."""
    model = chain(0, 4, 12, 16, EI=1).support("B", "pin").support("C", "roller")
    model.load(member=["AB", "BC", "CD"], train=[0, 16], Fy=-30)
    entry, page = entry_of(model, f"min({query})"), page_of(model, f"min({query})")
    assert entry["number"] == pytest.approx(expected)
    assert len(entry["trains"][0]["just_off"]) == off
    assert page.count("stands just off the end of the track") == off
