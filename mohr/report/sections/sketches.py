"""The small drawings in a table's rows. They are drawn in points, from their lower left corner."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Symbols
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.field import FloatField
from mohr.common.sentences import say
from mohr.diagrams.catalogue import Part
from mohr.report.figures.drawing import (
    BLACK,
    INK,
    SHADE,
    SKETCH_BORDER,
    Area,
    Dot,
    Drawing,
    Layer,
    Meaning,
    Point,
    Primitive,
    Size,
    Stroke,
)

Outline: TypeAlias = Sequence[tuple[float, float]]  # t from 0 to 1, and the height there

WIDTH = 30.0  # of one shape
HEIGHT = 12.0
_BETWEEN = 4  # two shapes, one over the other
_STEPS = 16  # straight pieces for a curve
_FROM_THE_END = 1e-6  # an apex is kept so far in, since the slopes divide by its distances


def of_part(part: Part, number: Callable[[Number], float], way: int = 1) -> Outline:
    """A catalogued shape; with a `way` of -1, upside down."""
    in_floats = part._replace(ordinates=tuple(from_float(way * number(v)) for v in part.ordinates))
    if part.apex is not None:
        apex = min(max(number(part.apex), _FROM_THE_END), 1 - _FROM_THE_END)
        in_floats = in_floats._replace(apex=from_float(apex))
    outline = []
    for start, end, function in in_floats.pieces(FloatField(Symbols())):
        steps = _STEPS if function.degree > 1 else 1
        places = [start + (end - start) * n / steps for n in range(steps + 1)]
        outline += [(as_float(t), as_float(function.at(t))) for t in places]
    return outline


def of_function(function: Function, start: float, end: float, way: int) -> Outline:
    """A function in floats between two places; with a `way` of -1, upside down."""
    places = [from_float(start + (end - start) * n / _STEPS) for n in range(_STEPS + 1)]
    return [(n / _STEPS, way * as_float(function.at(x))) for n, x in enumerate(places)]


class _Fitted(NamedTuple):
    """An outline and its baseline, scaled to fill the room of one shape down from `top`."""

    outline: Outline
    top: float

    def primitives(self, name: str) -> list[Primitive]:
        points = self.points([(0, 0), *self.outline, (1, 0)])
        area = Area(Meaning("diagram", name=name), points, SHADE, Layer.SHADING, 1.0, INK, 0.55)
        return [area, _line(Meaning("baseline", name=name), [points[0], points[-1]], 0.9)]

    def points(self, places: Outline) -> list[Point]:
        """Where these pairs of t and a height are drawn."""
        heights = [0, *(height for _, height in self.outline)]
        highest = max(heights)
        scale = HEIGHT / ((highest - min(heights)) or 1)
        return [(t * WIDTH, self.top - (highest - height) * scale) for t, height in places]


def _line(meaning: Meaning, points: Sequence[Point], width: float) -> Stroke:
    return Stroke(meaning, points, BLACK, width, Layer.MEMBERS)


def _drawing(name: str, height: float, primitives: list[Primitive]) -> Drawing:
    size = Size(WIDTH + 2 * SKETCH_BORDER, height + 2 * SKETCH_BORDER)
    centre = WIDTH / 2, height / 2
    return Drawing(size, centre, is_fixed=True, primitives=primitives, name=say(name))


def sketch(name: str, outline: Outline) -> Drawing:
    """One shape on its baseline."""
    return _drawing(name, HEIGHT, _Fitted(outline, HEIGHT).primitives(name))


def _centroid_height(outline: Outline) -> float:
    """The first moment of the area about its baseline, over the area."""
    area = 0.0
    moment = 0.0
    for (start, left), (end, right) in pairwise(outline):
        area += (end - start) * (left + right) / 2
        moment += (end - start) * (left * left + left * right + right * right) / 6
    return moment / area if area else 0.0


def with_centroid(name: str, figure: Outline, share: float, straight: Outline) -> Drawing:
    """Vereshchagin's picture: a figure with its centroid at a `share` of the length, and under
    that the ordinate of the other, `straight` diagram."""
    height = 2 * HEIGHT + _BETWEEN
    upper = _Fitted(figure, height)
    lower = _Fitted(straight, HEIGHT)
    (_, first), *_, (_, last) = straight
    ordinate = first + share * (last - first)
    (centroid,) = upper.points([(share, _centroid_height(figure))])
    foot, tip = lower.points([(share, 0), (share, ordinate)])
    primitives = [
        *upper.primitives(name),
        *lower.primitives("straight"),
        _line(Meaning("centroid"), [centroid, foot], 0.25),
        _line(Meaning("ordinate"), [foot, tip], 1.2),
        Dot(Meaning("centroid"), centroid, 0.85, BLACK),
    ]
    return _drawing(name, height, primitives)
