"""The small drawings in a table's rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Symbols
from mohr.algebra.number import Number
from mohr.algebra.numeric.field import FloatField
from mohr.common.sentences import say
from mohr.diagrams.catalogue import Part
from mohr.report.document import Sketch

_STEPS = 16
WIDTH, HEIGHT = 30.0, 12.0  # points
Outline = Sequence[tuple[float, float]]  # t from 0 to 1, and the height there
AsFloat = Callable[[Number], float]


def of_part(part: Part, number: AsFloat, way: int = 1) -> Outline:
    apex = None if part.apex is None else min(max(number(part.apex), 1e-6), 1 - 1e-6)
    drawn = part._replace(ordinates=tuple(way * number(v) for v in part.ordinates), apex=apex)
    outline = []
    for start, end, function in drawn.pieces(FloatField(Symbols())):
        steps = _STEPS if function.degree > 1 else 1
        places = [start + (end - start) * n / steps for n in range(steps + 1)]
        outline += [(t, float(function.at(t))) for t in places]
    return outline


def of_function(function: Function, start: float, end: float, way: int) -> Outline:
    """The function is in floats."""
    return [
        (n / _STEPS, way * float(function.at(start + (end - start) * n / _STEPS)))
        for n in range(_STEPS + 1)
    ]


def _placed(
    outline: Outline, top: float
) -> tuple[list[tuple[float, float]], Callable[[float], float]]:
    """The closed outline in points, downward from the top, and the level of any height."""
    high, low = max(0, *(y for _, y in outline)), min(0, *(y for _, y in outline))

    def level(y: float) -> float:
        return round(top + (high - y) * HEIGHT / ((high - low) or 1), 2)

    return [(round(t * WIDTH, 2), level(y)) for t, y in ((0, 0), *outline, (1, 0))], level


def sketch(name: str, outline: Outline) -> Sketch:
    points, level = _placed(outline, 0)
    return Sketch(say(name), WIDTH, HEIGHT, [points], [(0, level(0), WIDTH, level(0), 0.9)])


def with_centroid(name: str, figure: Outline, share: float, straight: Outline) -> Sketch:
    """Vereshchagin's picture: the figure and its centroid, over the other diagram's ordinate."""
    (upper, above), (lower, below) = _placed(figure, 0), _placed(straight, HEIGHT + 4)
    x, ordinate = (
        round(share * WIDTH, 2),
        straight[0][1] + share * (straight[-1][1] - straight[0][1]),
    )
    heights = [y for _, y in figure]
    centre = above(
        sum(y * y for y in heights) / (2 * sum(heights))
        if len(heights) > 2
        else (sum(heights) / (3 if 0 in heights else 4))
    )
    lines = [(0.0, level(0), WIDTH, level(0), 0.9) for level in (above, below)]
    lines += [(x, centre, x, below(0), 0.25), (x, below(0), x, below(ordinate), 1.2)]
    return Sketch(say(name), WIDTH, 2 * HEIGHT + 4, [upper, lower], lines, [(x, centre)])
