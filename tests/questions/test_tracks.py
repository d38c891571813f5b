"""Where a train's axles and patches stand on members that are drawn either way."""

import numpy as np
import pytest
import sympy as sp
from bridges import DECK, girder, traffic_of
from helpers import chain, simple

import mohr
from mohr.questions.moving.track import compared

TRAIN = {"member": DECK, "train": [0, 1.25, 3.5], "Fy": [-7, -19, 5], "qy": -3}
TRAIN["patch"] = [[-1, 0.5], [2, 9]]
LEGS = {"AB": (0, 4), "CB": (10.5, 4), "CD": (10.5, 12)}  # the s of each member's two nodes


def track_of(model, **options):
    (track,) = traffic_of(model, **options).tracks
    return track


def stand(track, way, head, beside=None, marks=()):
    head, beside = (track.field.lift(sp.nsimplify(s)) for s in (head, beside or head))
    return track.standing(way, head, beside, track.compare, marks)


def s_of(name, x):
    first, last = LEGS[name]
    return first + np.sign(last - first) * float(x)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("way", [1, -1])
def test_axles_and_patches_keep_their_distances_from_the_head(way, arithmetic):
    track = track_of(girder(TRAIN), arithmetic=arithmetic)
    assert (track.origin, float(track.length)) == ("A", 12)
    for head in np.arange(-10.125, 22.5, 0.75):
        crossing = stand(track, way, head)
        places = dict(enumerate(head - way * np.array(TRAIN["train"])))
        axles = {a.number: s_of(a.leg.element.name, a.x) for a in crossing.axles}
        assert axles == {n: s for n, s in places.items() if 0 < s < 12}
        assert not any(a.lean for a in crossing.axles) and not crossing.just_off
        expected = []
        for patch in TRAIN["patch"]:
            ends = sorted(head - way * distance for distance in patch)
            for name, nodes in LEGS.items():
                low, high = np.clip(ends, min(nodes), max(nodes))
                if low < high:
                    xs = sorted((abs(s - nodes[0]), s) for s in (low, high))
                    behind = [way * (head - s) if s in ends else None for _, s in xs]
                    expected.append((name, xs[0][0], xs[1][0], behind))
        assert expected == [
            (
                p.element.name,
                float(p.start),
                float(p.end),
                [None if d is None else float(d) for d in p.behind],
            )
            for p in crossing.patches
        ]
        assert crossing.way == (way if axles or expected else 0)
        assert not (crossing.rounded or any(p.rounded for p in crossing.patches))


@pytest.mark.parametrize(
    ("head", "beside", "axle", "just_off"),
    [
        (4, 3.9, ("AB", 4, -1), []),
        (4, 4.1, ("CB", 6.5, -1), []),
        (4, 4, ("AB", 4, 0), []),
        (10.5, 10.4, ("CB", 0, 1), []),
        (10.5, 10.6, ("CD", 0, 1), []),
        (12, 11.9, ("CD", 1.5, -1), []),
        (12, 12, ("CD", 1.5, 0), []),
        (12, 12.1, None, [0]),
        (0, 0, ("AB", 0, 0), []),
        (0, -0.1, None, [0]),
        (-0.05, -0.1, None, []),
    ],
)
def test_an_axle_on_a_node_stays_on_the_side_that_it_comes_from(head, beside, axle, just_off):
    track = track_of(girder({"member": DECK, "train": [0], "Fy": -3}))
    crossing = stand(track, 1, head, beside)
    found = [(a.leg.element.name, float(a.x), a.lean) for a in crossing.axles]
    assert (found, crossing.just_off) == ([axle] if axle else [], just_off)


@pytest.mark.parametrize(("way", "head", "beside"), [(1, 2.5, 2.4), (-1, 9.5, 9.6), (1, 14.5, 15)])
def test_a_later_axle_is_just_off_an_end(way, head, beside):
    track = track_of(girder({"member": DECK, "train": [0, 2.5, 7], "Fy": -3}))
    assert stand(track, way, head, beside).just_off == [1]


@pytest.mark.parametrize(
    ("head", "covered"),
    [
        (4, [("AB", None, None)]),
        (10.5, [("CB", None, 4)]),
        (8, [("CB", 0, None)]),
        (0, []),
        (16, []),
    ],
)
def test_a_patch_that_ends_on_a_node_covers_nothing_past_it(head, covered):
    track = track_of(girder({"member": DECK, "patch": [0, 4], "qy": -3}))
    found = stand(track, 1, head).patches
    assert [(p.element.name, *p.behind) for p in found] == covered


@pytest.mark.parametrize(
    ("members", "origin", "ways"),
    [
        (["CB"], "C", [1]),
        (["CB", "AB"], "C", [1, -1]),
        (["CB", "CD"], "B", [-1, 1]),
        (["CD", "CB", "AB"], "D", [-1, 1, -1]),
    ],
)
def test_a_track_starts_at_the_end_that_leads_nowhere(members, origin, ways):
    track = track_of(girder({"member": members, "train": [0], "Fy": -3}))
    assert (track.origin, [leg.way for leg in track.legs]) == (origin, ways)


def test_a_ring_of_two_members_starts_at_the_first_node():
    model = mohr.Model(EI=3).node("A", -2, 0).node("B", 2, 0).support("A", "fixed")
    for name in ("AB", "BA"):
        model.member(name, *name, centre=[0, 0], turn="cw")
    model.load(member=["AB", "BA"], train=[0], Fy=-2)
    assert track_of(model, arithmetic="float").origin == "A"


@pytest.mark.parametrize(("per", "force"), [("length", -3 * 2.5), ("projection", -3 * 2)])
def test_loads_on_a_sloping_bar_reach_its_nodes_by_the_lever_rule(per, force):
    model = chain((1, 2), (9, 8), kind="bar", EA=7).support("A", "pin").support("B", "roller")
    model.load(member="AB", train=[0], Fy=-5, patch=[1, 3.5], qy=-3, per=per, case="L")
    loads = stand(track_of(model, factors={"L": 1.5}), 1, 7).loads()
    assert [load.node for load in loads] == ["A", "B", "A", "B"]
    shares = [-5 * 0.3, -5 * 0.7, force * 0.525, force * 0.475]
    assert [float(load.forces[1]) / 1.5 for load in loads] == pytest.approx(shares)


def test_an_axle_that_values_put_on_a_mark_or_an_end_takes_its_formula():
    model = chain(0, "l", "l + a").support("A", "fixed").values(l=7, a=3, b=3)
    track = track_of(model.load(member=["AB", "BC"], train=[0], Fy=-2))
    field = track.field
    a, b, l = (field.lift(symbol) for symbol in sp.symbols("a b l"))
    first, second = (leg.element for leg in track.legs)

    def x_at(head, marks):
        (axle,) = track.standing(1, head, head, track.compare, marks).axles
        return field.text(axle.x)

    assert [x_at(b, [(owner, a)]) for owner in (first, second)] == ["a", "b"]
    assert x_at(l + b, []) == "a"


def test_places_are_ordered_by_values_without_a_note_and_else_by_proof():
    model = simple().load(member="AB", at="a", Fy=-2).load(member="AB", at="b", Fy=-2)
    field = traffic_of(model.values(a=2, b=3, l=7)).field
    c = field.lift(sp.sympify("b + a - 1"))
    l = field.lift(sp.Symbol("l"))
    with field.scope():
        known = len(field.facts)
        assert [compared(field, *pair, l) for pair in ((c, l), (l, c))] == [-1, 1]
        assert len(field.facts) == known
        assert compared(field, c + 3, l, l) == 0
