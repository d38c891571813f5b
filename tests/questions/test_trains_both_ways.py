"""A train with a front runs both ways, whichever way its members are drawn or listed."""

from math import sqrt

import numpy as np
import pytest
import sympy as sp
from helpers import assert_equal, cantilever, chain, continuous, refused, simple

import mohr
from mohr.questions.moving.bays import Bay
from mohr.questions.moving.cells import envelope
from mohr.questions.moving.survey import PERMANENT, Part

both_arithmetics = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def extreme(model, query, **options):
    solution = model.copy().find(top=query).solve(**options)
    return solution.to_dict()["results"]["top"]


def number(text):
    return float(sp.sympify(text))


def span_of_two(names):
    """A simple span of 10 from A over B, at 4, to C."""
    model = mohr.Model(EI=7).node("A", 1, 0).node("B", 5, 0).node("C", 11, 0)
    for name in names:
        model.member(name, *name)
    return model.support("A", "pin").support("C", "roller")


@pytest.mark.parametrize("names", ["AB BC", "BA CB", "CB AB", "BC BA"])
@pytest.mark.parametrize("support", "AC")
@pytest.mark.parametrize("patch", [False, True])
def test_the_heavy_axle_stands_on_either_support(names, support, patch):
    names = names.split()
    behind = {"patch": [3, 7], "qy": -2} if patch else {}
    model = span_of_two(names).load(member=names, train=[0, 2], Fy=[-30, -10], **behind)
    found = extreme(model, f"max(Ry({support}))")
    assert found["number"] == 30 + 10 * 0.8 + patch * 8 * 0.5
    origin = names[0].strip("B")
    (train,) = found["trains"]
    place = (origin, "0", -1) if support == origin else (origin, "10", 1)
    assert (train["from"], train["head"], train["direction"]) == place


@both_arithmetics
@pytest.mark.parametrize("names", ["AB BC", "CB BA"])
@pytest.mark.parametrize(("sign", "end"), [("max", "A"), ("min", "C")])
def test_the_largest_shear_needs_the_train_one_way_at_each_end(names, sign, end, arithmetic):
    names = names.split()
    model = span_of_two(names).load(member=names, train=[0, 2], Fy=[-30, -10])
    found = extreme(model, f"{sign}(V())", arithmetic=arithmetic)
    assert abs(found["number"]) == pytest.approx(38)
    assert end in found["member"]
    assert found["trains"][0]["direction"] == (-1 if end in names[0] else 1)


@pytest.mark.parametrize("query", ["max(V(AB))", "-min(V(AB))"])
@pytest.mark.parametrize(
    ("train", "expected"),
    [
        ({"train": [0, 1, 5], "Fy": -10}, 10 + 9 + 5),  # only its gaps tell its front
        ({"train": [0], "Fy": -10, "patch": [1, 3], "qy": -2}, 10 + 4 * 0.8),
        ({"train": [0, 4], "Fy": -10, "patch": [-1, 1], "qy": -2}, 10 + 6 + 4 * 0.6),
    ],
)
def test_equal_axles_may_still_have_a_front(train, expected, query):
    assert simple(10).load(member="AB", **train).solve().find(query).number == pytest.approx(
        expected
    )


@both_arithmetics
def test_the_middle_halves_the_way_from_the_heavy_axle_to_the_resultant(arithmetic):
    model = simple(10, EI=7).load(member="AB", train=[0, 3], Fy=[-10, -20])
    found = extreme(model, "max(M(AB))", arithmetic=arithmetic)
    (train,) = found["trains"]
    x = number(found["position"])
    assert (found["number"], abs(x - 5)) == pytest.approx((30 * 4.5**2 / 10, 0.5))
    assert number(train["head"]) - 3 * train["direction"] == pytest.approx(x)


def moments(length, x, places):
    """On a simple span, under a unit force at each place."""
    is_on = (places >= 0) & (places <= length)
    return is_on * np.minimum(x, places) * (length - np.maximum(x, places)) / length


def test_the_envelope_against_stepping():
    train = {"train": [0, 1.5, 4], "Fy": [-7, -19, 5]}
    model = simple(9, EI=7).load(member="AB", **train).load(member="AB", qy=-2)
    (bay,) = model.solve().find("max(M(AB))")._answer.anywhere.bays
    places = np.arange(0, 9.1, 0.5)
    heads = np.arange(-5, 14.1, 0.5)
    effects = [
        -sum(
            F * moments(9, places[:, None], heads - way * d)
            for d, F in zip(*train.values(), strict=True)
        )
        for way in (1, -1)
    ]
    effects = np.hstack(effects) + (places * (9 - places))[:, None]
    sections = places / 4.5 - 1
    assert envelope(bay, sections, 1) == pytest.approx(effects.max(axis=1), abs=1e-9)
    assert envelope(bay, sections, -1) == pytest.approx(effects.min(axis=1), abs=1e-9)


def test_the_envelope_of_shear_under_an_axle_and_a_lane():
    model = simple(8, EI=7).load(member="AB", train=[0], Fy=-6)
    model.load(member="AB", qy=-3, live="anywhere")
    (bay,) = model.solve().find("max(V(AB))")._answer.anywhere.bays
    x = np.linspace(0.3, 7.1, 9)
    assert envelope(bay, x / 4 - 1, 1) == pytest.approx(6 * (8 - x) / 8 + 3 * (8 - x) ** 2 / 16)
    assert envelope(bay, x / 4 - 1, -1) == pytest.approx(-6 * x / 8 - 3 * x**2 / 16)


def test_standing_loads_are_added_in_one_order_however_they_are_named():
    """In floats 1e16 + 1 + 1 is not 1 + 1 + 1e16, and a set has another order in each run."""
    resting = {PERMANENT: [1e16], Part("live", 0): [1.0], Part("live", 1): [1.0]}
    resting = {part: np.array(series) for part, series in resting.items()}
    bay = Bay(None, None, None, 0, 1, resting, {}, {}, {PERMANENT: np.ones(1)}, 0.0)
    parts = list(resting)
    assert [bay.standing(np.zeros(1), 1, p).item() for p in (parts, parts[::-1])] == [1e16] * 2


@pytest.mark.parametrize("query", ["min(M(AB))", "min(M(AB, 2))"])
def test_a_train_that_only_relieves_stays_off(query):
    model = simple(8, EI=7).load(member="AB", qy=3).load(member="AB", train=[0, 2], Fy=-6)
    found = extreme(model, query)
    assert found["number"] == (-18 if "2" in query else -24)
    assert not any(found.get("trains", []))
    assert "so it stays off the structure" in str(model.find(top=query).solve())


@pytest.mark.parametrize(("end", "words"), [("A", "toward A"), ("B", "away from A")])
def test_the_page_says_which_way_the_train_runs(end, words):
    model = simple(8, EI=7).load(member="AB", train=[0, 2], Fy=[-6, -4])
    page = " ".join(str(model.find(top=f"max(Ry({end}))").solve()).split())
    assert f"as it runs {words}" in page
    assert "the distance of its first axle from A" in page


@pytest.mark.parametrize("names", ["AB BC", "CB BA"])
def test_the_steps_of_a_train_with_a_patch(names):
    names = names.split()
    model = span_of_two(names).load(member=names, train=[0, 2], Fy=[-30, -10], patch=[3, 7], qy=-2)
    steps = model.find(R="max(Ry(A))").solve().to_dict(steps=True)["steps"]
    found = {step["name"]: step.get("number") for step in steps}
    left, right = sorted(names, key=min)
    ends = [found[f"patch(R, {name}, {end})"] for name in (left, right) for end in ("from", "to")]
    assert ends == ([3, 4, 0, 3] if left == "AB" else [0, 1, 3, 6])
    assert [found[f"ordinate(head(R), {n})"] for n in (1, 2)] == [1, 0.8]
    assert [found[f"product(head(R), {n})"] for n in (1, 2)] == [30, 8]
    assert found["place(head(R), 2)"] == 2


@both_arithmetics
def test_a_lane_ends_at_the_section_of_the_largest_shear(arithmetic):
    # Up to the force of 40 at 3, V is R - nothing; past it the lane may only cover what is left.
    model = simple(10, EI=7).load(member="AB", at=3, Fy=40)
    model.load(member="AB", qy=-2, live="anywhere", span=[1, 9])
    found = extreme(model, "max(V(AB))", arithmetic=arithmetic)
    assert (found["number"], number(found["position"])) == pytest.approx((12 + 2 * 6 * 0.4, 3))
    assert [[number(lane[end]) for end in ("from", "to")] for lane in found["lanes"]] == [[3, 9]]
    assert found["side"] == "after"


@both_arithmetics
def test_a_lane_that_ends_inside_a_span_at_a_place_that_is_searched(arithmetic):
    """A couple at 0.9 puts the extreme there. The line has a zero at √5/3."""
    model = continuous([1, 1], EI=1).load(member=["m0", "m1"], qy=-1, live="anywhere")
    model.load(member="m0", at=0.9, M=-1)
    found = extreme(model, "min(M(m0))", arithmetic=arithmetic)
    couple = -0.9 + 0.9 * (3 * 0.81 - 1) / 4
    lane = -0.9 / 16 - 0.125 * 5 / 18 + 0.225 * 25 / 324
    assert found["number"] == pytest.approx(couple + lane, rel=1e-9)
    assert number(found["lanes"][0]["to"]) == pytest.approx(sqrt(5) / 3)
    assert (found["lanes"][0]["to"] == "sqrt(5)/3") == (arithmetic == "exact")


@pytest.mark.parametrize("load", [{"live": "anywhere"}, {"patch": [0, 30]}])
@pytest.mark.parametrize("query", ["max(M(AB))", "max(M(AB, 5))"])
def test_a_moving_load_for_each_unit_of_a_projection(load, query):
    model = chain((1, 2), (9, 8), EI=7).support("A", "pin").support("B", "roller")
    model.load(member="AB", qy=-3, per="projection", case="snow", **load)
    assert extreme(model, query, factors={"snow": 1.5})["number"] == pytest.approx(4.5 * 8**2 / 8)


def test_wind_that_moves_over_a_vault():
    model = mohr.Model(EI=1).node("A", -3, 0).node("B", 3, 0).support("A", "fixed")
    model.member("AB", "A", "B", centre=[0, 0], turn="cw")
    model.load(member="AB", qx=2, per="projection", patch=[0, 20])
    assert model.solve(arithmetic="float").find("min(Rx(A))").number == pytest.approx(-2 * 6)


def test_the_tip_of_a_taper_under_an_axle():
    model = cantilever(2, EI="1 + x").load(member="AB", train=[0], Fy=-3)
    # 3 ∫ (2 - x)²/(1 + x) dx
    found = model.solve(arithmetic="float").find("min(uy(AB))")
    assert found.number == pytest.approx(-3 * (9 * np.log(3) - 8))


def test_live_spans_beside_a_train():
    model = chain(0, 2, 8, 11, EI=7).support("B", "pin").support("C", "roller")
    model.load(member=["AB", "BC", "CD"], qy=-2, live=True).load(member="BC", train=[0], Fy=-4)
    found = extreme(model, "max(M(BC))")
    assert (found["number"], found["live"], found["position"]) == (9 + 6, ["BC"], "3")
    found = extreme(model, "min(V(BC))")
    assert (found["number"], found["live"]) == (-6 - 4 - 9 / 6, ["BC", "CD"])
    page = str(model.find(top="min(V(BC))").solve())
    assert "The live load stands on BC" in page


def test_loads_of_two_scales_need_one_worst_place():
    model = simple().load(member="AB", train=[0], Fy="-P").load(member="AB", at="l/4", Fy="-F")
    with refused("depends on", "F"):
        model.solve().find("max(M(AB))")
    assert_equal(model.solve().find("max(V(AB))").value, "P + 3*F/4")


@pytest.mark.parametrize(
    ("length", "loads", "query", "cause"),
    [
        (8, [{"train": [0], "Fy": -1}] * 2, "max(M(AB))", "for one train"),
        (8, [{"train": [0], "Fy": -1}], "max(U())", "energy"),
        ("x", [{"train": [0], "Fy": -1}], "max(Ry(A))", "x is a symbol"),
        ("x", [{"qy": -1}], "max(M(AB))", "x is a symbol"),
    ],
)
def test_searches_that_are_refused(length, loads, query, cause):
    model = simple(length, EI=7)
    for load in loads:
        model.load(member="AB", **load)
    with refused(cause):
        model.solve().find(query)


@pytest.mark.parametrize("factor", [1.001, 0.999])
def test_a_search_that_its_loads_contradict_is_stopped(monkeypatch, factor):
    true = Bay.standing
    monkeypatch.setattr(Bay, "standing", lambda *inputs: factor * true(*inputs))
    with refused("M"):
        simple(8, EI=7).load(member="AB", qy=-3, live="anywhere").solve().find("max(M(AB))")


def test_a_gradient_over_a_depth_that_varies_sharply_is_fitted_in_parts():
    model = cantilever(4, EI=7).load(member="AB", dT_diff=-2, alpha=1, depth="1 + 2*x")
    model.load(member="AB", train=[0], Fy=-3)
    # The tip turns by ∫ κ dx and by F l²/(2 EI).
    found = model.solve(arithmetic="float").find("min(phi(AB))")
    assert found.number == pytest.approx(-np.log(9) - 3 * 16 / 14)


def test_a_member_that_varies_too_sharply_is_refused():
    model = cantilever(4, EI=7).load(member="AB", dT_diff=-2, alpha=1, depth="0.001 + x")
    with refused("phi varies too sharply along AB"):
        model.load(member="AB", train=[0], Fy=-3).solve(arithmetic="float").find("min(phi(AB))")


@pytest.mark.parametrize("way", ["", "-"])
def test_a_load_of_one_sign_throughout_still_counts_as_a_scale(way):
    model = cantilever().load(member="AB", train=[0], Fy=f"{way}P").load(node="B", M=f"{way}m")
    model.load(node="B", Fx="H")  # which does nothing to M
    assert_equal(model.solve().find("max(abs(M(AB)))").value, "P*l + m")
    model = simple().load(member="AB", train=[0], Fy=f"{way}P").load(node="B", M="-m")
    with refused("depends on", "m"):
        model.solve().find("max(abs(M(AB)))")


def test_a_load_whose_shape_changes_with_a_symbol_is_refused():
    model = simple(8, EI=1).load(member="AB", train=[0], Fy=-1).load(member="AB", qy=["-p", -1])
    with refused("depends on p"):
        model.solve().find("max(M(AB))")


def test_of_live_spans_that_tie_the_first_is_named():
    model = continuous([0.7, 0.7], EI=3).load(member=["m0", "m1"], qy=-1.1, live=True)
    found = extreme(model, "max(M())", arithmetic="float")
    assert (found["member"], found["live"]) == ("m0", ["m0"])
    assert found["number"] == pytest.approx(49 * 1.1 * 0.49 / 512)


@both_arithmetics
def test_a_small_force_that_goes_with_an_extreme_is_not_taken_for_noise(arithmetic):
    model = simple(4000, EI=7).load(member="AB", train=[0], Fy=-5).load(node="B", Fx=-1e-4)
    found = extreme(model, "max(M(AB))", arithmetic=arithmetic)["accompanying"]
    assert [each["number"] for each in found] == pytest.approx([-1e-4, 2.5, -2.5])
    model.load(node="A", M=-0.02)
    found = extreme(model, "max(V(AB))", arithmetic=arithmetic)["accompanying"]
    assert [each["number"] for each in found] == pytest.approx([-1e-4, 0.02])


@pytest.mark.parametrize("query", ["max(M(AB, 3))", "max(M(AB))"])
def test_the_parts_of_one_lane_that_touch_are_joined(query):
    model = simple(8, EI=7).load(member="AB", qy=-2, live="anywhere", span=[0, 5])
    model.load(member="AB", qy=-3, live="anywhere", span=[5, 8])
    assert [(lane["from"], lane["to"]) for lane in extreme(model, query)["lanes"]] == [
        ("0", "5"),
        ("5", "8"),
    ]


@pytest.mark.parametrize("query", ["min(M(m0, 0.9))", "min(M(m0))"])
def test_a_lane_in_exact_arithmetic_keeps_its_fractions(query):
    model = continuous([1, 1], EI=1).load(member="m1", qy=-1, live="anywhere")
    assert extreme(model, query)["value"] == ("-9/160" if "0.9" in query else "-1/16")
