"""A label's glyphs and rules lie within its box, clear of each other, in every writer alike."""

import random
import re
import unicodedata
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from drawings import UP, near
from fontTools.pens.boundsPen import BoundsPen
from fontTools.svgLib.path import parse_path

from mohr.report.figures.drawing import BLACK, Drawing, Label, Layer, Meaning, Size, Stroke
from mohr.report.formats.font import glyph
from mohr.report.formats.lettering import RULE, TYPE_SIZE, Box, Letter, Rule, Run, measure, typeset
from mohr.report.formats.svg import figure_svg
from mohr.report.maths.tree import (
    Enclosed,
    Fraction,
    Scripts,
    brackets,
    digits,
    joined,
    letters,
    line,
    word,
)

SVG = "{http://www.w3.org/2000/svg}"
HALF = Fraction(digits(1), digits(2))


def bounds(outline):
    """The low and the high corner of a path, in the font's units."""
    pen = BoundsPen(None)
    parse_path(outline, pen)
    return np.reshape(pen.bounds, (2, 2))


def ink(mark):
    """Its low and its high corner, in ems."""
    if isinstance(mark, Rule):
        return np.array([np.min(mark.points, axis=0), np.max(mark.points, axis=0)])
    corners = bounds(glyph(mark.character).outline) / 1000
    return corners * (mark.size, mark.size * mark.stretched) + (mark.x, mark.y)


def inks(math):
    return [ink(mark) for mark in typeset(math).marks]


def formula(draw, depth):
    if depth == 0:
        return draw.choice([digits(384), letters("q"), letters("EI"), letters("a"), word("kN")])
    first, second = formula(draw, depth - 1), formula(draw, draw.randrange(depth))
    power = Scripts(brackets(first), draw.choice([None, digits(1)]), formula(draw, 0))
    enclosed = Enclosed(draw.choice(["root", "bar", "size", "brackets"]), first)
    return draw.choice([Fraction(first, second), line(first, "+", second), power, enclosed])


FORMULAS = [formula(random.Random(seed), 2) for seed in range(30)]


@pytest.mark.parametrize("character", "qM4(𝑓")
def test_a_glyphs_sizes_are_those_of_its_outline(character):
    shape = glyph(character)
    (_, bottom), (right, top) = bounds(shape.outline) / 1000
    assert (shape.right, shape.ascent, shape.descent) == near((right, top, -bottom), 5e-4)


def test_a_space_takes_room_and_has_no_ink():
    assert glyph(" ")[1:] == (0, 0, 0, "")
    assert typeset("a b").width == pytest.approx(typeset("ab").width + glyph(" ").advance)
    assert len(typeset("a b").marks) == 2


def test_a_box_holds_its_ink_and_little_more():
    for math in FORMULAS:
        box = typeset(math)
        corners = np.concatenate(inks(math))
        (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
        assert -0.03 < left < 0.15 and -1e-3 < box.width - right < 0.15, math
        assert -1e-3 < box.ascent - top < (0.05 if top > 0.8 else 0.4), math
        assert -1e-3 < box.descent + bottom < (0.05 if bottom < -0.3 else 0.3), math
        assert measure(math) == near(np.multiply((box.width, box.ascent + box.descent), TYPE_SIZE))


def test_no_glyph_touches_another_or_a_bar():
    for math in FORMULAS:
        marks = typeset(math).marks
        parts = [ink(Rule(m.points[-2:]) if isinstance(m, Rule) else m) for m in marks]
        for (low, high), (other_low, other_high) in combinations(parts, 2):
            assert max(*(low - other_high), *(other_low - high)) > -0.03, math


def test_plain_labels_are_all_as_high_so_that_they_line_up():
    heights = {measure(text).height for text in ("a", "Ag", "4", letters("q"), brackets(digits(2)))}
    assert len(heights) == 1
    assert TYPE_SIZE <= heights.pop() < 1.2 * TYPE_SIZE


@pytest.mark.parametrize(("top", "bottom"), [("q", "384"), ("1234", "EI"), ("gy", "8")])
def test_a_fractions_parts_are_centred_and_equally_far_from_its_bar(top, bottom):
    box = typeset(Fraction(word(top), word(bottom)))
    (bar,) = (ink(mark) for mark in box.marks if isinstance(mark, Rule))
    above, below = box.marks[: len(top)], box.marks[-len(bottom) :]
    for part, text in ((above, top), (below, bottom)):
        assert part[0].x + typeset(text).width / 2 == pytest.approx(box.width / 2)
        assert bar[0, 0] < part[0].x
    assert bar[:, 0].mean() == pytest.approx(box.width / 2)
    assert np.ptp(bar[:, 0]) < 0.25 + max(typeset(top).width, typeset(bottom).width)
    over = min(ink(mark)[0, 1] for mark in above) - bar[0, 1]
    under = bar[0, 1] - max(ink(mark)[1, 1] for mark in below)
    assert over == pytest.approx(under, abs=0.02)
    assert RULE < over < 0.5


def test_a_fractions_bar_is_level_with_a_minus_and_as_thick():
    _, minus, _, bar, _ = inks(line(digits(3), "−", HALF))
    assert bar[0, 1] == pytest.approx(minus[:, 1].mean(), abs=0.01)
    assert np.ptp(minus[:, 1]) == pytest.approx(RULE, abs=0.015)


def test_denominators_side_by_side_share_a_baseline():
    low, tall = (typeset(Fraction(digits(1), word(text))).marks[-1].y for text in "a4")
    assert low == pytest.approx(tall, abs=0.01)


def space(math):
    """Before the second of its glyphs, and before each later one."""
    marks = typeset(math).marks
    return [b.x - a.x - glyph(a.character).advance for a, b in pairwise(marks)]


def test_a_sign_has_equal_space_on_both_sides_and_a_comma_only_after_it():
    one, two = digits(1), digits(2)
    before, after = space(line(one, "+", two))
    (between_factors,) = space(joined([one, two]))
    assert before == pytest.approx(after)
    assert 0 < between_factors < before < 0.5
    assert space(line(one, ",", two)) == space(line(one, ";", two)) == near([0, after])
    assert space(digits(12)) == near([0])


def test_every_latin_and_small_greek_letter_gets_its_own_italic():
    text = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZαβγδεζηθικλμνξοπρστυφχψω"
    italics = "".join(mark.character for mark in typeset(letters(text)).marks)
    assert unicodedata.normalize("NFKC", italics) == text
    assert not set(italics) & set(text)
    assert [mark.character for mark in typeset(letters("Δ2")).marks] == ["Δ", "2"]


def test_a_leaning_letter_does_not_run_into_the_next():
    first, second = inks(line(letters("f"), word("l")))
    assert first[1, 0] <= second[0, 0]


def test_scripts_stand_at_the_corners_of_their_base():
    for base in (word("M"), brackets(HALF)):
        *others, below, above = inks(Scripts(base, digits(1), digits(2)))
        (_, bottom), (right, top) = np.min(others, axis=(0, 1)), np.max(others, axis=(0, 1))
        assert below[0, 1] < bottom < below[1, 1] < above[0, 1] < top < above[1, 1]
        assert right <= min(below[0, 0], above[0, 0]) < right + 0.2
    alone, beside = (
        typeset(Scripts(word("M"), digits(1), power)).marks[1] for power in (None, HALF)
    )
    assert beside.y < alone.y < 0


@pytest.mark.parametrize("inner", [letters("q"), digits(25), HALF])
def test_a_root_sign_runs_down_up_and_over_all_that_it_holds(inner):
    sign, *marks = typeset(Enclosed("root", inner)).marks
    corners = np.concatenate([ink(mark) for mark in marks])
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    xs, ys = np.transpose(sign.points)
    assert (np.diff(xs) > 0).all() and xs[0] > 0
    assert ys[2] < ys[0] < ys[1] < ys[3] == ys[4]
    assert ys[1] == pytest.approx((ys[2] + ys[3]) / 2)
    assert bottom - 0.15 < ys[2] < bottom and top + RULE < ys[3] < top + 0.3
    assert xs[3] < left < xs[3] + 0.2 and right < xs[4] < right + 0.25


def test_a_bar_lies_level_over_its_letter():
    letter, bar = inks(Enclosed("bar", word("M")))
    assert bar[:, 0] == near(letter[:, 0], within=0.1)
    assert letter[1, 1] + RULE < bar[0, 1] == bar[1, 1] < letter[1, 1] + 0.3


@pytest.mark.parametrize(("kind", "signs"), [("brackets", "()"), ("size", "||")])
def test_brackets_and_strokes_grow_only_round_what_is_higher_than_a_line(kind, signs):
    for inner, grows in (
        (word("(g)"), False),
        (Scripts(word("g"), above=digits(2)), False),
        (HALF, True),
    ):
        left, *inside, right = typeset(Enclosed(kind, inner)).marks
        assert left.character + right.character == signs
        assert (left.stretched > 1, right.stretched > 1) == (grows, grows)
        if grows:
            heights = np.concatenate([ink(mark)[:, 1] for mark in inside])
            assert ink(right)[:, 1] == near([heights.min(), heights.max()], within=0.01)


def test_a_box_is_scaled_and_then_shifted():
    marks = Letter("a", 1, 2, 0.5), Run("b", 3, 1), Rule(((1, 2), (3, -1)))
    assert Box(4, 3, 2, marks).moved(10, -1, 2) == Box(
        18, 5, 5, (Letter("a", 12, 3, 1), Run("b", 16, 1, 2), Rule(((12, 3), (16, -3))))
    )


def test_text_for_the_viewers_fonts_is_reckoned_a_little_wide():
    ideograph = typeset("支")
    assert 1 <= ideograph.width < 1.3
    assert 1 < ideograph.ascent + ideograph.descent < 1.5
    assert 0.5 < typeset("จ").width < 1
    assert 1 < (typeset("支AB").width - ideograph.width) / typeset("AB").width < 1.5
    (run,) = typeset(letters("a支")).marks
    assert (run.text, run.y, run.size) == ("a支", 0, 1)


def in_svg(text):
    """The label's element, the document, and where the middle of the label should be."""
    post = Stroke(Meaning("member"), [(3, -5), (3, -4)], BLACK, 1, Layer.MEMBERS)
    label = Label(Meaning("node"), (3, -4), text, UP, BLACK, 1)
    svg, _ = figure_svg(Drawing(Size(300, 300), (1, -3), 0.25, True, [post, label]))
    root = ElementTree.fromstring(svg)
    return root.find(f"{SVG}g[@data-kind='node']"), root


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+(?:e-?\d+)?", text), float)


@pytest.mark.parametrize("math", FORMULAS[:8])
def test_the_svg_has_each_glyph_and_rule_where_the_box_has_it(math):
    group, root = in_svg(math)
    box = typeset(math)
    for element, mark in zip(group, box.marks, strict=True):
        if isinstance(mark, Rule):
            corners = numbers(element.get("points")).reshape(-1, 2)
            assert float(element.get("stroke-width")) == pytest.approx(RULE * TYPE_SIZE)
        else:
            path = root.find(f".//*[@id='{element.get('{http://www.w3.org/1999/xlink}href')[1:]}']")
            matrix = numbers(element.get("transform")).reshape(3, 2)
            corners = bounds(path.get("d")) @ matrix[:2] + matrix[2]
        corners = corners * (1, -1) / TYPE_SIZE
        assert [corners.min(axis=0), corners.max(axis=0)] == near(ink(mark), within=0.015)
    # The anchor is 8 points right of the middle of the figure and 4 below; the label is over it.
    left, baseline = numbers(group.get("transform"))
    assert left + box.width * TYPE_SIZE / 2 == pytest.approx(158, abs=0.01)
    assert 1 < 154 - (baseline + box.descent * TYPE_SIZE) < 3


def test_the_svg_centres_the_viewers_text_in_its_room_and_size():
    group, _ = in_svg(Scripts(word("支"), above=word("点")))
    base, power = ([float(text.get(key)) for key in ("x", "y", "font-size")] for text in group)
    width = measure("支").width
    assert base == near([width / 2, 0, TYPE_SIZE], within=0.01)
    assert power[0] == pytest.approx(width * (1 + power[2] / TYPE_SIZE / 2), abs=0.01)
    assert power[1] < 0 and power[2] < TYPE_SIZE


def test_a_root_sign_is_about_as_wide_as_a_letter_and_steepest_on_its_way_up():
    sign, _ = typeset(Enclosed("root", digits(2))).marks
    (start, _), (hook, _), (foot, _), (top, _), _ = sign.points
    assert top < 1
    assert hook - start < foot - hook < top - foot
