"""Labels find their places, and mathematics is set as it is read."""

from itertools import combinations

import numpy as np
import pytest
from drawings import RIGHT, UP, near

from mohr.report.figures.drawing import BLACK, Arrow, Drawing, Label, Layer, Meaning, Size, Stroke
from mohr.report.figures.layout import laid_out
from mohr.report.formats.font import glyph
from mohr.report.formats.lettering import Letter, Rule, Run, measure, typeset
from mohr.report.maths.tree import (
    Enclosed,
    Fraction,
    Scripts,
    brackets,
    digits,
    indexed,
    letters,
    line,
    word,
)

MEANING = Meaning("member")
BEAM = Stroke(MEANING, [(-40, 0), (40, 0)], BLACK, 1, Layer.MEMBERS)
PAD = 1.6  # round each label


def layout(*primitives, size=(100, 60), **keys):
    """In points, where each character is 4 wide and 8 high."""
    drawing = Drawing(Size(*size), (0, 0), primitives=[BEAM, *primitives], **keys)
    return laid_out(drawing, lambda text: Size(4 * len(text), 8))


def label(anchor, toward, text="ab", gap=1):
    return Label(MEANING, anchor, text, toward, BLACK, gap)


def test_a_label_with_room_stands_its_gap_away():
    above, beside = layout(label((10, 0), UP), label((40, 0), RIGHT, gap=2)).words
    assert above.centre == near((10, 1 + PAD + 4))
    assert beside.centre == near((40 + 2 + PAD + 4, 0))


def test_a_label_turns_aside_from_a_line():
    post = Stroke(MEANING, [(0, 0), (0, 30)], BLACK, 1, Layer.MEMBERS)
    ((x, y),) = [words.centre for words in layout(post, label((0, 0), UP)).words]
    assert abs(x) > 4
    assert y > 4


def test_crowded_labels_do_not_overlap_and_far_ones_get_a_leader():
    found = layout(*[label((0, 0), UP)] * 9)
    assert len(found.words) == 9
    for a, b in combinations(found.words, 2):
        assert abs(np.subtract(a.centre, b.centre)).max() >= 8 + 2 * PAD - 1e-9
    leaders = [shape for shape in found.shapes if shape != BEAM]
    assert 0 < len(leaders) < 9
    assert all(leader.points[0] == (0, 0) for leader in leaders)
    assert found.shapes[-1] == BEAM


def test_a_trimmed_figure_has_its_title_above_and_its_notes_below():
    found = layout(label((0, 0), UP), title="title", notes=["first", "second"])
    heights = {words.text: words.centre[1] for words in found.words}
    assert heights == pytest.approx({"ab": 6.6, "title": 19.2, "first": -7, "second": -21})
    assert (found.low, found.high) == (near((-43.6, -29.6)), near((43.6, 27.8)))
    assert found.on_page([found.low, (0, 0)]) == near([(0, 57.4), (43.6, 27.8)])


def test_a_fixed_figure_keeps_its_size_and_leaves_out_what_does_not_fit():
    labels = label((0, 0), UP, "w" * 25), label((40, 0), RIGHT, "edge")
    found = layout(*labels, title="title", notes=["w" * 25, "first", "second"], is_fixed=True)
    assert found.size == (100, 60)
    places = {words.text: words.centre for words in found.words}
    assert list(places) == ["second", "first", "title", "edge"]
    assert [places[text] for text in list(places)[:3]] == near([(0, -23), (0, -9), (0, 23)])
    assert places["edge"][0] + 8 + PAD <= 50


def test_an_arrow_has_its_heads_at_its_tip():
    arrow = Arrow(MEANING, [(0, 30), (0, 0)], BLACK, 1, head_length=10, heads=2)
    _, shaft, first, second = layout(arrow).shapes
    assert shaft.points == near([(0, 30), (0, 7)])
    assert first.points == near([(0, 0), (3, 10), (-3, 10)])
    assert second.points == near(np.add(first.points, (0, 4.5)))


def marks(math):
    """Its letters by their characters, and its rules."""
    box = typeset(math)
    found = {mark.character: mark for mark in box.marks if isinstance(mark, Letter)}
    return box, found, [np.array(mark.points) for mark in box.marks if isinstance(mark, Rule)]


def test_symbols_are_italic_and_words_upright():
    _, found, _ = marks(line(letters("Mh"), letters("alpha"), letters("Δ"), "=", word("kN")))
    assert "".join(found) == "𝑀ℎ𝛼Δ=kN"
    assert sorted(found.values(), key=lambda letter: letter.x) == list(found.values())


def test_a_fraction_is_centred_over_and_under_its_bar():
    box, found, (bar,) = marks(Fraction(digits(5), digits(384)))
    assert found["5"].y > bar[0, 1] == bar[1, 1] > found["8"].y + glyph("8").ascent
    assert found["5"].x == pytest.approx(found["8"].x)
    assert bar[0, 0] < found["3"].x < found["4"].x + glyph("4").advance < bar[1, 0] < box.width
    assert box.ascent == pytest.approx(found["5"].y + glyph("5").ascent)
    assert -box.descent == pytest.approx(found["8"].y, abs=0.02)


def test_scripts_are_smaller_and_off_the_baseline():
    _, found, _ = marks(Scripts(word("M"), digits(1), digits(2)))
    assert found["1"].y < found["M"].y == 0 < found["2"].y
    assert found["1"].x == found["2"].x == pytest.approx(glyph("M").advance)
    assert found["1"].size == found["2"].size < found["M"].size


@pytest.mark.parametrize("math", [indexed("M", "", bar=True), Enclosed("root", letters("M"))])
def test_a_bar_or_a_root_covers_what_is_under_it(math):
    box, found, (rule,) = marks(math)
    (left, height), (right, _) = rule[-2:]
    assert glyph("𝑀").ascent < height < box.ascent
    assert left < found["𝑀"].x + 0.1 < found["𝑀"].x + glyph("𝑀").advance <= right <= box.width


def test_brackets_grow_round_a_fraction():
    box, found, _ = marks(brackets(Fraction(digits(1), digits(2))))
    left = found["("]
    assert left.y + left.stretched * glyph("(").ascent == pytest.approx(box.ascent)
    assert left.y - left.stretched * glyph("(").descent == pytest.approx(-box.descent)
    assert marks(brackets(digits(1)))[1][")"].stretched == 1


def test_a_name_in_another_script_stays_whole_and_gets_room():
    (run,) = typeset("支点 A").marks
    assert run == Run("支点 A", typeset("支点 A").width / 2)
    assert measure("支点 A").width > 2 * 8 + measure(" A").width
    assert measure("จุด").width == measure("จด").width > 0


def test_a_letter_with_its_accent_apart_is_one_glyph():
    assert typeset("e\u0301") == typeset("é")
