"""Sections, held against sums over the rectangles and rings that they are made of."""

import math

import numpy as np
import pytest
import sympy as sp
from helpers import refused

from mohr.model.sections import read_section
from mohr.model.values import Values


def section(shape, **sizes):
    return read_section({"shape": shape, **sizes}, Values())


def numbers(found, *keys):
    return [float(found.properties[key]) for key in keys]


def summed(*rectangles):
    """A, Iz and Iy of rectangles b by h with their centres at y and z."""
    b, h, y, z = np.array(rectangles, float).T
    return [sum(b * h), sum(b * h * (h**2 / 12 + y**2)), sum(b * h * (b**2 / 12 + z**2))]


@pytest.mark.parametrize(("b", "h"), [(3, 7), (7, 5), (4, 4), (2, 41)])
def test_a_rectangle_twists_as_saint_venant_found(b, h):
    short, long = sorted((b, h))
    series = sum(math.tanh(n * math.pi * long / short / 2) / n**5 for n in range(1, 99, 2))
    torsion = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    found = section("rectangle", b=b, h=h)
    assert numbers(found, "A", "Iz", "Iy") == pytest.approx(summed((b, h, 0, 0)))
    assert numbers(found, "It") == pytest.approx([torsion], rel=2.5e-3)
    assert (found.depth("y"), found.depth("z")) == (h, b)
    in_symbols = section("rectangle", b="b", h="h").properties["It"]
    assert in_symbols.subs({"b": b, "h": h}) == found.properties["It"]


def test_walls_add_up():
    b, h, tw, tf = 17, 31, 2, 3
    flanges = [(b, tf, y, 0) for y in (14, -14)]
    found = section("I", b=b, h=h, tw=tw, tf=tf)
    assert numbers(found, "A", "Iz", "Iy") == pytest.approx(summed(*flanges, (tw, 25, 0, 0)))
    assert numbers(found, "Asy", "Asz") == [25 * tw, 2 * b * tf]
    assert numbers(found, "It") == pytest.approx([(34 * tf**3 + 25 * tw**3) / 3])
    found = section("box", b=b, h=h, tw=tw, tf=tf)
    webs = [(tw, 25, 0, z) for z in (7.5, -7.5)]
    assert numbers(found, "A", "Iz", "Iy") == pytest.approx(summed(*flanges, *webs))
    bredt = 4 * (15 * 28) ** 2 / (2 * 15 / tf + 2 * 28 / tw)
    assert numbers(found, "It", "Asy", "Asz") == pytest.approx([bredt, 2 * 25 * tw, 2 * 13 * tf])
    assert section("box", b=b, h=h, t=3) == section("box", b=b, h=h, tw=3, tf=3)


def test_round_sections_are_sums_of_rings():
    for found, inner in [(section("tube", r=7, t=3), 4), (section("circle", d=14), 0)]:
        polar = math.pi / 2 * (7**4 - inner**4)
        expected = [math.pi * (49 - inner**2), polar / 2, polar / 2, polar]
        assert numbers(found, "A", "Iz", "Iy", "It") == pytest.approx(expected)
        assert found.depth("z") == 14
    found = section("rectangle", b=3, h=7, shear_factor="2/3")
    assert numbers(found, "Asy", "Asz") == [14, 14]


def test_stacked_rectangles_store_the_energy_of_their_shear():
    found = section("rectangles", parts=[[7, 2], {"h": 5, "b": 3}, [4, 3]])
    y = (np.arange(10_000) + 0.5) / 1000
    width = np.select([y < 2, y < 7], [7, 3], 4)
    strips = width / 1000
    arm = y - strips @ y / strips.sum()
    second = strips @ arm**2
    shear = second**2 / (np.cumsum(strips * arm) ** 2 / width / 1000).sum()
    expected = [strips.sum(), second, strips @ width**2 / 12, shear]
    assert numbers(found, "A", "Iz", "Iy", "Asy") == pytest.approx(expected, 1e-4)
    assert (found.depth("y"), found.depth("z")) == (10, 7)


@pytest.mark.parametrize(
    ("shape", "sizes", "words"),
    [
        ("rectangle", {"b": 2, "h": 0}, "h is not positive"),
        ("rectangle", {"b": 2, "h": 3, "r": 1}, "takes b and h"),
        ("rectangle", {"b": 2, "h": 3, "shear_factor": 1.01}, "above 1"),
        ("circle", {"d": 2, "r": 1}, "takes d"),
        ("tube", {"d": 6, "t": 3.1}, "walls are thicker"),
        ("I", {"b": 5, "h": 9, "tw": 5.1, "tf": 2}, "walls are thicker"),
        ("I", {"b": 5, "h": 9, "tw": 2, "tf": 4.6}, "walls are thicker"),
        ("box", {"b": 5, "h": 9, "tw": 2.6, "tf": 2}, "walls are thicker"),
        ("box", {"b": 5, "h": 9, "t": 1, "tf": 2}, "takes b, h, tw and tf"),
        ("rectangles", {"parts": []}, "from the bottom up"),
        ("rectangles", {"parts": [[1, 2]], "b": 2}, "from the bottom up"),
        ("rectangles", {"parts": [[1, 2], [3, -1]]}, "entry 2: a rectangle's size is not"),
        ("rectangles", {"parts": [[1, 2, 3]]}, "write [b, h]"),
        ("rectangles", {"parts": [{"b": 1, "h": 2, "t": 3}]}, "write [b, h]"),
    ],
)
def test_sizes_that_make_no_section_are_refused(shape, sizes, words):
    with refused(words):
        section(shape, **sizes)


def test_a_size_that_varies_is_left_for_its_member_to_judge():
    [demand] = section("rectangle", b=2, h="3 - x").demands
    assert demand.size == 3 - sp.Symbol("x")
    with refused("shape is missing"):
        read_section({"b": 2}, Values())
