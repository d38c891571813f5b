"""Members that lie on each other get one warning, and are solved all the same."""

import warnings

import pytest
from helpers import simple

import mohr


def clamped(points, members):
    model = mohr.Model(EI=1, EA=1, GIt=1)
    for name, point in zip("ABCD", points, strict=False):
        model.node(name, *point).support(name, "fixed")
    for name, keys in members.items():
        model.member(name, *name[:2], **keys)
    return model


CCW, CW = ({"centre": [0, 0], "turn": turn} for turn in ("ccw", "cw"))
ROUND = [(5, 0), (0, 5), (4, 3), (-5, 0)]
TILTED = [(5, 0, 0), (0, 3, 4), (4, "9/5", "12/5")]
BALL = {"centre": [0, 0, 0]}
CROWN = {"parabola": {"crown": [2, 4]}}
OVERLAPS = [
    ([(0, 0), (4, 3)], {"AB": {}, "BA": {}}),
    ([(0, 0), (0.3, 0.6), (0.1, 0.2), (0.7, 1.4)], {"AB": {}, "CD": {}}),
    ([(0, 0), ("a + b", 0), ("a", 0)], {"AB": {}, "AC": {}}),
    ([(1, 1, 1), ("1 + 3*a", "1 + 3*b", 4), ("1 + a", "1 + b", 2)], {"AB": {}, "CB": {}}),
    (ROUND[:2], {"AB": CCW, "BA": CW}),
    (ROUND, {"AB": CCW, "DC": CW}),
    (TILTED, {"AB": BALL, "CA": BALL}),
    ([(0, 0), (4, 0), (1, 3)], {"AB": CROWN, "CB": CROWN}),
]
APART = [
    ([(0, 0), (4, 3), (0, 3), (4, 0)], {"AB": {}, "CD": {}}),
    ([(0, 0), (1, 1), (3, 3)], {"AB": {}, "CB": {}}),
    ([(0, 0), (4, 0), (0, 0.001), (4, 0.001)], {"AB": {}, "CD": {}}),
    ([(0, 0), ("a", 0), ("b", 0), ("b + c", 0)], {"AB": {}, "CD": {}}),
    (ROUND[:2], {"AB": CCW, "AB tie": {}}),
    (ROUND[:2], {"AB": CCW, "BA": CCW}),
    (ROUND[:3], {"AC": CCW, "BC": CW}),
    (TILTED, {"AC": BALL, "BC": BALL}),
    ([(0, 0), (4, 0)], {"AB": CROWN, "BA": {"parabola": {"rise": 1}}}),
]


@pytest.mark.parametrize(("points", "members"), OVERLAPS)
def test_an_overlap(points, members):
    with pytest.warns(mohr.MohrWarning, match=" and ".join(members) + " overlap") as caught:
        solution = clamped(points, members).solve()
    assert len(caught) == 1
    assert str(caught[0].message) in solution.notes


@pytest.mark.parametrize(("points", "members"), APART)
def test_no_overlap(points, members):
    assert not any("overlap" in note for note in clamped(points, members).solve().notes)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_each_carries_its_share(arithmetic):
    model = simple(4, EI=1).member("BA", "B", "A").load(node="A", M=3).find(turn="phi(A)")
    with pytest.warns(mohr.MohrWarning):
        solution = model.solve(arithmetic=arithmetic)
    assert solution.find("turn").number == pytest.approx(2)  # M l/(3 · 2 EI)
    assert "overlap" in str(solution)


def test_an_overlap_that_only_an_assumption_brings_about():
    model = mohr.Model(EI=3).node("A", 0, 0).node("B", "a", 0).node("C", "b", 0).node("D", "a+b", 0)
    model.member("AB", "A", "B").member("CD", "C", "D").support("A", "fixed").support("D", "fixed")
    for assumed, overlaps in [("b < a", True), ("a < b", False)]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            model.solve(assume=[assumed])
        assert any("overlap" in str(each.message) for each in caught) is overlaps
