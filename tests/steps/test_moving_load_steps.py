"""The working of extremes and influence lines: where the loads stand, and what each adds."""

import pytest
import sympy as sp
from helpers import arc, cantilever, chain, continuous, propped, refused, simple
from workings import asked, parts, said

import mohr
from mohr.steps.asked import extremes
from mohr.steps.asked.parts import Drawing, Listing, Recalled
from mohr.steps.book import Book, Passage
from mohr.steps.cases import Case
from mohr.steps.step import Kind, Label

X = sp.Symbol("x")


def overhang(first="AB", second="BC"):
    """A span of 6 and an overhang of 2."""
    model = mohr.Model(EI=7).node("A", 1, 0).node("B", 7, 0).node("C", 9, 0)
    return (
        model.member("AB", *first).member("BC", *second).support("A", "pin").support("B", "roller")
    )


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    ("track", "second", "head", "places", "words"),
    [
        (["AB", "BC"], "BC", 8, [2, 0.5], "away from A"),
        (["AB", "BC"], "CB", 8, [0, 1.5], "away from A"),
        (["BC", "AB"], "BC", 0, [2, 0.5], "toward C"),
    ],
)
def test_each_axle_follows_from_the_head(track, second, head, places, words, arithmetic):
    model = overhang(second=second).options(factors={"L": 1.5})
    model.load(member=track, train=[0, 1.5], Fy=[-8, -2], case="L")
    working = asked(model, "min(Ry(A))", arithmetic)
    assert working.numbers("head(top)", "top") == pytest.approx([head, -1.5 * (16 + 1) / 6])
    names = [
        [f"{step}(head(top), {n})" for n in (1, 2)] for step in ("place", "ordinate", "product")
    ]
    assert working.numbers(*names[0]) == pytest.approx(places)
    assert working.numbers(*names[1], *names[2]) == pytest.approx([-2 / 6, -0.5 / 6, -4, -0.25])
    assert f"as it runs {words}." in said(working)
    (listing,) = parts(working, Listing)
    assert listing.has_total and [row[0] for row in listing.rows] == ["1", "2", "sum"]
    assert [row[-1].name for row in listing.rows] == [*names[2], "train(top)"]
    assert working[names[0][1]].title.label == Label("x", "2", ("BC",))
    assert working[names[0][1]].title.words == "the place of axle 2 on BC"


def test_an_axle_just_off_the_track_is_named():
    working = asked(
        overhang().load(member=["AB", "BC"], train=[0, 5], Fy=[-1, -20]), "max(M(AB, 3))"
    )
    assert working.number("top") == 30 and "Axle 1 stands just off the end" in said(working)


@pytest.mark.parametrize("query", ["min(M(AB, 2))", "min(M(AB))"])
def test_a_train_that_only_relieves_stays_off(query):
    model = simple(6, EI=7).load(member="AB", qy=3).load(member="AB", train=[0], Fy=-8)
    working = asked(model, query)
    assert "stays off the structure" in said(working) and working.names("head") == []
    assert parts(working, Case) == [] and len(parts(working, Drawing)) == 1


def test_a_train_that_counts_is_not_said_to_stay_off():
    model = simple(8, EI=7).load(member="AB", train=[0, 2], Fy=[-6, -2]).load(member="AB", qy=-1)
    working = asked(model, "max(M(AB))")
    # Under the heavy axle M = x (8 - x)/2 + x (7.5 - x), which is largest at 23/6.
    assert working.number("top") == pytest.approx(1.5 * (23 / 6) ** 2)
    assert "stays off" not in said(working) and "live load" not in said(working)
    assert "lane" not in said(working) and working.stated == []
    assert working.names("place(") == ["place(head(top), 1)", "place(head(top), 2)"]
    assert len(parts(working, Case)) == 1
    shown = [step for passage in parts(working, Passage) for step in passage.steps()]
    assert {working[name] for name in working.names("place(")} <= set(shown)


def test_two_lanes_and_two_trains_are_counted_and_share_one_drawing():
    model = simple(6, EI=7)
    for size in (2, 3):
        model.load(member="AB", qy=-size, live="anywhere").load(member="AB", qy=-size, patch=[0, 2])
    working = asked(model, "max(2*M(AB, 3))")
    names = [name for name in working.steps if name.endswith(" of top") and "M(AB, 3)@" in name]
    found = {name.split("@")[1]: working.number(name) for name in names if name.startswith("M(")}
    assert found == {
        "lane 1 of top": 9,
        "lane 2 of top": 13.5,
        "train 1 of top": 5,
        "train 2 of top": 7.5,
    }
    assert (working.number("top"), len(parts(working, Drawing))) == (70, 1)


def test_live_loads_are_counted_from_one_and_only_those_that_harm_are_added():
    model = overhang().load(member=["AB", "BC"], qy=-3, live=True)
    working = asked(model.copy(), "max(M(AB, 3))")
    assert working.numbers("M(AB, 3)@live 1", "M(AB, 3)@live 2") == [13.5, -3]
    assert working.formula("top") == "M(AB, 3)@live 1"
    assert "The live load stands on AB." in said(asked(model, "max(M(AB))"))


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_patch_is_cut_off_at_the_ends_of_each_member(arithmetic):
    model = overhang(second="CB").load(member=["AB", "BC"], qy=-3, patch=[1, 4])
    working = asked(model, "max(Ry(B))", arithmetic)
    names = [f"patch(top, {member}, {end})" for member in ("AB", "BC") for end in ("from", "to")]
    assert working.numbers(*names, "top") == pytest.approx([5, 6, 0, 2, 9 * 6.5 / 6])
    assert [bool(working.inputs(name) & {"head(top)"}) for name in names[:2]] == [True, False]
    assert [working[name].title.words for name in names[:2]] == [
        *("the patch on AB starts at", "the patch on AB ends at")
    ]
    assert working.stated == []


def test_a_lane_ends_at_its_span_or_where_the_influence_line_changes_its_sign():
    model = propped(8, EI=7).load(member="AB", qy=-3, live="anywhere", span=[1, 7])
    working = asked(model.copy(), "max(M(AB, 1.5))")
    # Right of the section 6.5 a² (24 - a)/1024 = a - 1.5.
    a = sp.Symbol("a")
    zero = sp.nsolve(6.5 * a**2 * (24 - a) / 1024 - (a - 1.5), 2.2)
    start, end = (working[f"lane(top, AB, {end})"] for end in ("from", "to"))
    assert working.numbers(start.name, end.name) == pytest.approx([1, float(zero)])
    assert (start.is_stated, end.is_searched, end.title.label) == (False, True, Label("x", "0"))
    assert working.formula(start.name) == "1" and working.stated == []
    assert working.text(working.data.line("AB").place(end.value).along.tree) == end.name


def test_the_place_of_an_extreme_under_a_lane_is_searched_for():
    working = asked(overhang().load(member=["AB", "BC"], qy=-4, live="anywhere"), "max(M(AB))")
    place = working["place(top)"]
    assert (place.is_searched, place.title.dimension, place.title.lead) == (
        True,
        (0, 1, 0),
        place.title.words,
    )
    assert working.numbers("place(top)", "lane(top, AB, to)", "top") == [3, 6, 18]
    assert "place(top)" in working.inputs("M(AB, 3)@top")


def test_the_deepest_sag_under_a_train_is_worked_by_a_unit_load_at_that_place():
    working = asked(simple(6, EI=7).load(member="AB", train=[0], Fy=-8), "min(uy(AB))")
    assert working.number("top") == pytest.approx(-8 * 6**3 / (48 * 7))
    (worked,) = (part for part in working.explained.parts if getattr(part, "unit", None))
    assert working.inputs("top") == {worked.step.name}


def roof(**load):
    model = chain((0, 0), (4, 3), (8, 0), kind="bar", E=1, A=5).member("AC", "A", "C")
    return model.support("A", "pin").support("C", "roller").load(**load)


@pytest.mark.parametrize(
    ("load", "query", "expected"),
    [
        ({"member": "AB", "qy": -2, "span": [1, 4]}, "max(Ry(C))", 6 * 2 / 8),
        (
            {"member": "AB", "qy": -2, "span": [1, 4], "per": "projection"},
            "max(Ry(C))",
            4.8 * 2 / 8,
        ),
        ({"member": "AB", "qx": 2, "per": "projection"}, "max(Ry(C))", 6 * 1.5 / 8),
        ({"member": "AC", "qy": -2, "per": "projection"}, "max(Ry(C))", 8),
    ],
)
def test_a_lane_on_a_bar_reaches_the_nodes_by_the_lever_rule(load, query, expected):
    model = roof(live="anywhere", case="L", **load).options(factors={"L": 1.5})
    assert asked(model, query).number("top") == pytest.approx(1.5 * expected)


@pytest.mark.filterwarnings("ignore:A point load stands at the place")
@pytest.mark.parametrize(("kind", "side", "value"), [("max", "before", 6), ("min", "after", -2)])
def test_the_side_of_the_cut_is_named_beside_an_axle(kind, side, value):
    working = asked(simple(8, EI=7).load(member="AB", train=[0], Fy=-8), f"{kind}(V(AB, 2))")
    assert f"The cut is just {side} axle 1, as x runs on AB." in said(working)
    assert working.numbers("top", "M(top)") == [value, 12]
    assert working["M(top)"].title.dimension == (1, 1, 0)


def test_the_forces_that_go_with_an_extreme_have_both_sides_where_they_jump():
    model = simple(8, EI=7).load(member="AB", train=[0], Fy=-8).load(node="B", Fx=5)
    working = asked(model, "max(M(AB, 2))")
    names = ["N(top)", "V(top, before)", "V(top, after)"]
    assert working.numbers(*names) == [5, 6, -2]
    assert [working[name].title.lead for name in names] == [
        *("N at the place", "V just before the place", "V just after the place")
    ]
    assert working["N(top)"].title.dimension == (1, 0, 0)
    assert "but the axle" not in said(working)


def test_forces_that_are_all_zero_are_not_listed_with_an_extreme():
    working = asked(simple(8, EI=7).load(member="AB", qy=-2), "max(M(AB))")
    assert working.explained.after == []


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    ("query", "piece", "value"),
    [
        ("max(M(AB))", "2 to 6", 13 * 2.5 - 2.5**2 - 8 * 0.5),
        ("min(M(AB))", "6 to B", 13 * 6 - 6**2 - 8 * 4 - 24),
        ("max(V(AB))", "A to 2", 13),
        ("min(V(AB))", "2 to 6", 13 - 2 * 6 - 8),
    ],
)
def test_the_curve_is_taken_on_the_piece_that_has_the_extreme(query, piece, value, arithmetic):
    model = simple(8, EI=7).load(member="AB", qy=-2).load(member="AB", at=2, Fy=-8)
    model.load(member="AB", at=6, Fy=16, M=24)
    # Ry(A) = 8 + 6 - 4 + 3
    working = asked(model, query, arithmetic)
    (recalled,) = parts(working, Recalled)
    assert recalled.step.name.endswith(f"{piece})")
    assert working.number("top") == pytest.approx(value)


@pytest.mark.parametrize("size", [1e-6, 1, 1e6])
def test_a_crest_just_beside_a_break_is_not_taken_for_the_break(size):
    model = (
        simple(8 * size, EI=7)
        .load(member="AB", qy=-2)
        .load(member="AB", at=4.0001 * size, M=1e-12 * size**2)
    )
    working = asked(model, "max(M(AB))")
    assert working.number("place(top)") == pytest.approx(4 * size, rel=1e-9)
    assert working["slope(top)"].title.label == Label("M", kind=Kind.FORCE, primes=1)
    assert working["place(top)"].title.dimension == (0, 1, 0)


def test_the_place_of_a_crest_on_an_arc_is_an_angle_and_then_a_distance():
    model = arc((2, 0), (-2, 0), "ccw", EI=7).support("A", "fixed").load(node="B", Fx=4)
    working = asked(model, "max(M(AB))")
    assert [working[name].title.dimension for name in ("place(top)", "distance(top)")] == [
        (0, 0, 0),
        (0, 1, 0),
    ]
    line = working.data.line("AB")
    assert (
        line.distance(line.place(working["distance(top)"].value).along) is working["distance(top)"]
    )


@pytest.mark.parametrize(("query", "value"), [("max(M(AB))", 4), ("min(uy(AB))", -4 * 2**2 / 7)])
def test_an_extreme_at_the_end_of_an_arc(query, value):
    model = arc((2, 0), (0, 2), "ccw", EI=7).support("A", "fixed")
    model.load(node="B", **({"Fy": -2} if "M" in query else {"M": 4}))
    working = asked(model, query)
    assert working.number("top") == pytest.approx(value) and "place(top)" not in working


@pytest.mark.parametrize("size", [1e-4, 1e4])
@pytest.mark.parametrize(("miss", "is_stopped"), [(1e-5, True), (-1e-5, True), (1e-9, False)])
def test_a_crest_whose_slope_is_not_zero_is_stopped_at_any_size(
    monkeypatch, size, miss, is_stopped
):
    model = simple(8 * size, EI=7).load(member="AB", qy=5).load(member="AB", at=size, Fx=1)
    searched = extremes.Searched
    monkeypatch.setattr(extremes, "Searched", lambda x, rounded: searched(x * (1 + miss)))
    if is_stopped:
        with refused("for slope(top)"):
            asked(model, "min(M(AB))", "float")
    else:
        assert asked(model, "min(M(AB))", "float").number("top") == pytest.approx(-40 * size**2)


@pytest.mark.parametrize(("query", "power"), [("V", 0), ("M", 1), ("uy", 1), ("phi", 0)])
def test_an_extreme_in_floats_is_judged_beside_values_of_its_own_unit(monkeypatch, query, power):
    floors = []
    conclude = extremes.Context.conclude

    def noted(context, found, formula, floor):
        floors.append(floor)
        conclude(context, found, formula, floor)

    monkeypatch.setattr(extremes.Context, "conclude", noted)
    for length, arithmetic in ((2, "float"), (2000, "float"), (2, "exact")):
        asked(cantilever(length, EI=7).load(node="B", Fy=-3), f"min({query}(AB))", arithmetic)
    assert floors[1:] == pytest.approx([floors[0] * 1000**power, 0], rel=1e-9, abs=0)
    assert floors[0] == pytest.approx(3 * 2**power) if query in "VM" else 0 < floors[0] < 1e-6


def test_each_piece_of_an_influence_line_is_tagged_by_its_member_and_number():
    working = asked(overhang(), "influence(M(AB, 2))")
    found = {name.split("@")[1]: working.value(name) for name in working.names("M(AB, 2)@")}
    expected = {"x on AB, 1": 2 * X / 3, "x on AB, 2": 2 - X / 3, "x on BC": -X / 3}
    assert {tag: sp.expand(value) for tag, value in found.items()} == expected
    assert working["M(AB, 2)@x on BC"].title.dimension == (0, 1, 0)
    assert {"length(AB)", "length(BC)"} <= set(working.steps)


@pytest.mark.parametrize(
    ("full", "arithmetic", "is_worked"),
    [(True, "exact", True), (False, "exact", False), (True, "float", False)],
)
def test_a_long_or_a_fitted_line_is_only_stated(full, arithmetic, is_worked):
    model = chain(0, 1, 3, 6, 10, 15, EI=7).support("A", "fixed")
    working = asked(model, "influence(RM(A))", arithmetic, full=full)
    assert working["RM(A)@x on CD"].is_stated != is_worked
    assert float(working.value("RM(A)@x on CD").subs(X, 2)) == pytest.approx(5)
    assert bool(working.calculation.context.left_out) == (not full)
    assert "length(EF)" in working


def test_each_piece_is_held_against_the_solvers_line(monkeypatch):
    held = []
    monkeypatch.setattr(Book, "hold", lambda _, what, value, true, *rest: held.append(what))
    asked(continuous([3], EI=7), "influence(Ry(n0))")
    assert "x on m0" in held
