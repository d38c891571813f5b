"""Parabolas, joint springs, cables, gaps, tendons and weight together, against the other routes."""

import random

import pytest

import mohr


def mixture(seed):
    chance = random.Random(seed)
    pick = chance.choice
    model = mohr.Model(E=2000, I=pick([1, 3]), A=pick([2, 5]), **pick([{}, {"nu": 0.25, "As": 1}]))
    model.node("A", 0, 0).node("B", 0, 3).node("C", 4, pick([3, 6])).node("D", 4, 0).node("E", 5, 0)
    joint = {"B": {pick(["M", "V", "N"]): pick([300, 2000])}}
    model.member("AB", "A", "B", release=pick([{}, joint])).member("DC", "D", "C")
    curve = {"parabola": {"rise": pick([1, -1, 0.25])}, "secant": pick([True, False])}
    model.member("roof", *pick(["BC", "CB"]), release=pick([{}, joint, {"C": "M"}]), **curve)
    model.member("AC", "A", "C", kind="cable", A=0.05).member("DB", "D", "B", kind="cable", A=0.05)
    model.member("DE", "D", "E", kind="bar", gap=pick([0, 0.001, 1]))
    model.support("A", "fixed").support("D", "roller").support("E", "pin").load(
        node="B", Fx=pick([9, -9])
    )
    loads = [
        {"qy": -2},
        {"qy": [0, -3], "per": "projection", "span": [1, 4]},
        {"qx": 1, "per": "projection"},
        {"qn": "x"},
        {"qt": 1},
        {"m": 1},
        {"weight": 0.5},
        {"dT": 30, "dT_diff": 10, "alpha": 1e-4, "depth": 0.5},
        {"misfit": 0.01},
        {"at": 1, "Fx": 2, "Fy": -5, "M": 1},
    ]
    model.load(member="roof", **loads[seed % len(loads)])
    model.load(member="DC", prestress=20, eccentricity="x*(3 - x)/20")
    return model.find(u="ux(B)", w="uy(roof, 2)", N="N(roof, 3)", U="U()", M="max(M(AB))")


@pytest.mark.parametrize("seed", range(20))
def test_in_floats(seed):
    solution = mixture(seed).solve(arithmetic="float")
    assert solution.cross_check(), str(solution.cross_check())
    assert "prove it" in str(solution)


@pytest.mark.parametrize("seed", [1, 7])
def test_auto_gives_what_floats_give(seed):
    found = (mixture(seed).solve(arithmetic=kind).find("u").number for kind in ("auto", "float"))
    assert next(found) == pytest.approx(next(found), 1e-9)
