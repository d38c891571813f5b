"""Sets a label, with its fractions, roots and scripts, as glyphs and rules for an SVG.

Sizes are in ems of the label's type. x runs from the left edge, and y up from the baseline.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from mohr.report.figures.drawing import Point, Size, Wording
from mohr.report.formats.characters import printable
from mohr.report.formats.font import glyph, has_glyph
from mohr.report.maths.tree import GAP, Enclosed, Fraction, Leaf, Line, Math, Scripts

TYPE_SIZE = 8  # points
RULE = 0.06  # the thickness of a fraction's bar, a root sign and an overbar
_LINE_ASCENT, _LINE_DESCENT = 0.78, 0.28  # a label is at least so high, so that a row lines up
_BETWEEN_FACTORS = 0.14
_ROUND_A_SIGN = 0.22
_AXIS = 0.26  # the height of a minus sign, and so of a fraction's bar
_CLEARANCE = 0.14  # under an overbar or a root's bar
_FRACTION_GAP = 0.28  # over and under a fraction's bar
_DIGIT_HEIGHT = 0.66
_OVERHANG = 0.06  # of a fraction's bar, at each end
_SCRIPT_SIZE = 0.7
_LOWERED = 0.19
_RAISED = 0.38
_ROOT_WIDTH = 0.58
# The viewer's fonts are unknown, so their text is reckoned on the wide side.
_WIDER_THAN_OURS = 1.25
_IDEOGRAPH_WIDTH = 1.05
_LETTER_WIDTH = 0.75
_FOREIGN_ASCENT, _FOREIGN_DESCENT = 0.95, 0.3
# Unicode's italic letters are not all where their names would put them.
_ODD_ITALICS = {"h": "\N{PLANCK CONSTANT}", "ϵ": "𝜖", "ϑ": "𝜗", "ϕ": "𝜙"}


class Letter(NamedTuple):
    """A glyph of our font, drawn as its outline. A tall bracket is `stretched` in height."""

    character: str
    x: float = 0
    y: float = 0
    size: float = 1
    stretched: float = 1


class Run(NamedTuple):
    """Text that our font lacks, left for the viewer to shape and draw. `x` is its middle."""

    text: str
    x: float
    y: float = 0
    size: float = 1


class Rule(NamedTuple):
    """A thin line through points."""

    points: tuple[Point, ...]


Mark: TypeAlias = Letter | Run | Rule


class Box(NamedTuple):
    """Something that has been set, and the room that it takes."""

    width: float
    ascent: float = 0
    descent: float = 0
    marks: tuple[Mark, ...] = ()

    def moved(self, right: float, up: float, scale: float = 1) -> Box:
        """Scaled and then shifted. Its width still counts from the old left edge."""
        marks: list[Mark] = []
        for mark in self.marks:
            if isinstance(mark, Rule):
                points = ((right + scale * x, up + scale * y) for x, y in mark.points)
                marks.append(Rule(tuple(points)))
            else:
                x, y = right + scale * mark.x, up + scale * mark.y
                marks.append(mark._replace(x=x, y=y, size=scale * mark.size))
        width = right + scale * self.width
        return Box(width, scale * self.ascent + up, scale * self.descent - up, tuple(marks))


@lru_cache(maxsize=4096)
def typeset(text: Wording) -> Box:
    """A whole label."""
    box = _upright(text) if isinstance(text, str) else _math(text)
    return _overlaid([box, Box(0, _LINE_ASCENT, _LINE_DESCENT)])


def measure(text: Wording) -> Size:
    """The room that a label takes, in points."""
    box = typeset(text)
    return Size(box.width * TYPE_SIZE, (box.ascent + box.descent) * TYPE_SIZE)


def _overlaid(boxes: list[Box]) -> Box:
    """All on one origin."""
    return Box(
        max(box.width for box in boxes),
        max(box.ascent for box in boxes),
        max(box.descent for box in boxes),
        tuple(mark for box in boxes for mark in box.marks),
    )


def _row(boxes: Iterable[Box]) -> Box:
    """Side by side on one baseline."""
    placed = [Box(0)]
    for box in boxes:
        placed.append(box.moved(placed[-1].width, 0))
    return _overlaid(placed)


def _rule(*points: Point) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(max(xs), max(ys) + RULE / 2, RULE / 2 - min(ys), (Rule(points),))


def _letter(character: str) -> Box:
    """An italic letter may lean past its advance; it gets the room for that."""
    shape = glyph(character)
    marks = (Letter(character),) if shape.outline else ()
    return Box(max(shape.advance, shape.right), shape.ascent, shape.descent, marks)


def _foreign_width(character: str) -> float:
    """A safe guess at a character's width in the viewer's font."""
    if has_glyph(character):
        return _WIDER_THAN_OURS * glyph(character).advance
    if unicodedata.category(character) in ("Mn", "Cf"):  # an accent, or a joiner
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return _IDEOGRAPH_WIDTH
    return _LETTER_WIDTH


def _upright(text: str) -> Box:
    """If our font lacks a character, the whole text is the viewer's: it may need shaping."""
    text = unicodedata.normalize("NFC", printable(text))
    if all(map(has_glyph, text)):
        return _row(map(_letter, text))
    width = sum(map(_foreign_width, text))
    return Box(width, _FOREIGN_ASCENT, _FOREIGN_DESCENT, (Run(text, width / 2),))


def _italic(character: str) -> str:
    """The mathematical italic form of a Latin letter or a small Greek one."""
    if character in _ODD_ITALICS:
        return _ODD_ITALICS[character]
    for first, last, italic in (("a", "z", "𝑎"), ("A", "Z", "𝐴"), ("α", "ω", "𝛼")):
        if first <= character <= last:
            return chr(ord(italic) + ord(character) - ord(first))
    return character


def _math(math: Math) -> Box:
    match math:
        case Leaf():
            return _leaf(math)
        case Line():
            return _row(map(_math, math.items))
        case Fraction():
            return _fraction(_math(math.top), _math(math.bottom))
        case Scripts():
            return _scripts(math)
        case Enclosed():
            return _enclosed(math.kind, _math(math.inner))


def _leaf(leaf: Leaf) -> Box:
    """Symbols are italic. A sign has space round it; a comma only after it."""
    if leaf == GAP:
        return Box(_BETWEEN_FACTORS)
    if leaf.kind == "letters" and all(map(has_glyph, leaf.text)):
        return _upright("".join(map(_italic, leaf.text)))
    box = _upright(leaf.text)
    if leaf.kind != "sign":
        return box
    space = Box(_ROUND_A_SIGN)
    return _row([box, space] if leaf.text in ",;" else [space, box, space])


def _fraction(top: Box, bottom: Box) -> Box:
    """Both parts in full size. Low letters under the bar keep the baseline of digits."""
    width = max(top.width, bottom.width) + 2 * _OVERHANG
    rise = _AXIS + _FRACTION_GAP + top.descent
    drop = _AXIS - _FRACTION_GAP - max(bottom.ascent, _DIGIT_HEIGHT)
    parts = [
        top.moved((width - top.width) / 2, rise),
        _rule((0, _AXIS), (width, _AXIS)),
        bottom.moved((width - bottom.width) / 2, drop),
    ]
    return _row([Box(_OVERHANG), _overlaid(parts), Box(_OVERHANG)])


def _scripts(scripts: Scripts) -> Box:
    """Beside a tall base, such as a bracketed fraction, they move out to its corners."""
    base = _math(scripts.base)
    parts = [base]
    if scripts.below is not None:
        drop = max(_LOWERED, base.descent)
        if scripts.above is not None:
            drop += _CLEARANCE
        parts.append(_math(scripts.below).moved(base.width, -drop, _SCRIPT_SIZE))
    if scripts.above is not None:
        rise = max(_RAISED, base.ascent - _RAISED)
        parts.append(_math(scripts.above).moved(base.width, rise, _SCRIPT_SIZE))
    return _overlaid(parts)


def _enclosed(kind: str, inner: Box) -> Box:
    top = inner.ascent + _CLEARANCE
    if kind == "bar":
        return _overlaid([inner, _rule((_OVERHANG, top), (inner.width, top))])
    if kind == "root":
        return _root(inner, top)
    left, right = "||" if kind == "size" else "()"
    return _row([_bracket(left, inner), inner, _bracket(right, inner)])


def _root(inner: Box, top: float) -> Box:
    """A hook, a stroke down, a stroke up, and the bar over all that is inside."""
    bottom = -inner.descent - RULE
    hook = (top + bottom) / 2
    under = inner.moved(_ROOT_WIDTH + _OVERHANG, 0)
    sign = _rule(
        (RULE, hook - RULE),
        (_ROOT_WIDTH / 4, hook),
        (_ROOT_WIDTH / 2, bottom),
        (_ROOT_WIDTH, top),
        (under.width + _OVERHANG, top),
    )
    return _overlaid([sign, under])


def _bracket(character: str, inner: Box) -> Box:
    """Stretched to the height of what it holds, if that is more than a line."""
    shape = glyph(character)
    stretched = (inner.ascent + inner.descent) / (shape.ascent + shape.descent)
    if inner.ascent + inner.descent <= _LINE_ASCENT + _LINE_DESCENT + _CLEARANCE:
        return _letter(character)
    mark = Letter(character, y=inner.ascent - stretched * shape.ascent, stretched=stretched)
    return Box(shape.advance, inner.ascent, inner.descent, (mark,))
