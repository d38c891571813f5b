"""Gets a drawing ready for a writer: its primitives as plain shapes, and its labels in place.

Labels neither overlap nor leave the figure. Their sizes depend on the writer's font, so each
writer brings a function that measures them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mohr.report.figures.drawing import (
    BLACK,
    Area,
    Arrow,
    Dot,
    Drawing,
    Kind,
    Label,
    Layer,
    Meaning,
    Point,
    Size,
    Stroke,
    Wording,
)
from mohr.report.figures.vectors import (
    Array,
    across,
    arc,
    as_point,
    as_points,
    at_bearings,
    bearing_of,
    distances_along,
    unit,
)

Shape: TypeAlias = Stroke | Area
Measure: TypeAlias = Callable[[Wording], Size]

# Sizes are in points, unless they are shares of an arrow's head.
_HEAD_HALF_WIDTH = 0.3
_SHAFT_SHORT_OF_TIP = 0.7  # so that the shaft does not blunt the head
_BETWEEN_HEADS = 4.5
_INK_SPACING = 2  # lines are sampled so densely to see whether a label covers them
_MOST_SAMPLES = 400
_PAD = 1.6  # kept clear round a label
_GRAZE = 0.6  # ink may reach so far into that
_CAPTION_GAP = 3
_BORDER = np.array([2, 3])  # round a trimmed figure
_WIDER = 1.04
_OVERHANG = np.array([1.1, 9])  # a trimmed figure may grow a little in width, and freely in height
# Where a label may stand: turned from its direction by so many degrees, and so much further out.
_TURNS = np.array([0, 30, -30, 60, -60, 90, -90, 125, -125, 180])
_FURTHER = (0, 3, 7, 12, 18, 26, 36, 50, 70, 95)
_NEAR = 70  # ink that is further off than this is not looked at
# What a place costs, counted in points of distance.
_TURN_COSTS = abs(_TURNS) / 14
_COST_OF_COVERING = 30  # and one more for each sample of ink that it covers
_LEADER_FROM = 12  # a label so far out gets a line to its anchor
_LEADER_COLOUR = "#808080"
_LEADER_WIDTH = 0.35


class Words(NamedTuple):
    """A label, a title or a note in its place."""

    meaning: Meaning
    centre: Point
    text: Wording
    colour: str


class Layout(NamedTuple):
    """All that a writer needs. Shapes are in the order of painting, and words go over them."""

    shapes: list[Shape]
    words: list[Words]
    low: Point  # the corners of the figure
    high: Point
    pt: float

    @property
    def size(self) -> Size:
        width, height = np.subtract(self.high, self.low) / self.pt
        return Size(float(width), float(height))

    def on_page(self, points: Sequence[Point]) -> list[Point]:
        """In printer's points from the top left corner, with y down."""
        left, top = self.low[0], self.high[1]
        return [((x - left) / self.pt, (top - y) / self.pt) for x, y in points]


def _arrow_shapes(arrow: Arrow, pt: float) -> Iterator[Shape]:
    """The shaft, and a triangle for each head."""
    points = np.array(arrow.points)
    tip = points[-1]
    head = arrow.head_length * pt
    distances = distances_along(points)
    to_neck = distances[-1] - _SHAFT_SHORT_OF_TIP * head
    neck = np.array([np.interp(to_neck, distances, values) for values in points.T])
    shaft = as_points([*points[distances < to_neck], neck])
    yield Stroke(arrow.meaning, shaft, arrow.colour, arrow.width, Layer.FORCES)
    way = unit(tip - neck)
    side = _HEAD_HALF_WIDTH * head * across(way)
    for number in range(arrow.heads):
        apex = tip - number * _BETWEEN_HEADS * pt * way
        base = apex - head * way
        corners = as_points([apex, base + side, base - side])
        yield Area(arrow.meaning, corners, arrow.colour, Layer.FORCES)


def _shapes(drawing: Drawing) -> list[Shape]:
    """All but the labels, as lines and polygons."""
    shapes: list[Shape] = []
    for primitive in drawing.primitives:
        match primitive:
            case Stroke() | Area():
                shapes.append(primitive)
            case Arrow():
                shapes += _arrow_shapes(primitive, drawing.pt)
            case Dot(meaning, centre, radius, colour):
                circle = as_points(arc(np.array(centre), radius * drawing.pt, 0, 360))
                shapes.append(Area(meaning, circle, colour, Layer.HINGES, edge=BLACK))
    return shapes


def reach(drawing: Drawing, way: Array) -> float:
    """How far the drawing, without its labels, extends in a direction."""
    points = [point for shape in _shapes(drawing) for point in shape.points]
    return float((np.array(points) @ way).max())


def _ink(shape: Shape, pt: float) -> Array:
    """Points that a label should not cover: all along a line or an edge, but not the shading."""
    points = np.array(shape.points)
    if isinstance(shape, Area):
        if not shape.edge:
            return points
        points = np.vstack([points, points[0]])
    distances = distances_along(points)
    count = min(int(distances[-1] / pt / _INK_SPACING), _MOST_SAMPLES) + 1
    places = np.arange(count + 1) * (distances[-1] / count)
    return np.array([np.interp(places, distances, values) for values in points.T]).T


def laid_out(drawing: Drawing, measure: Measure) -> Layout:
    """A drawing of a fixed size keeps it; any other is trimmed to what it holds."""
    shapes = _shapes(drawing)
    labels = [primitive for primitive in drawing.primitives if isinstance(primitive, Label)]
    setter = _Setter(drawing, shapes, measure)
    if drawing.is_fixed:
        low, high = setter.set_within(labels)
    else:
        low, high = setter.set_around(labels)
    painted = sorted([*shapes, *setter.leaders], key=lambda shape: shape.layer)
    return Layout(painted, setter.words, as_point(low), as_point(high), drawing.pt)


class _Setter:
    """Places the words of one drawing in turn, each clear of those before it."""

    def __init__(self, drawing: Drawing, shapes: Sequence[Shape], measure: Measure) -> None:
        self._drawing = drawing
        self._shapes = shapes
        self._measure = measure
        self._pt = drawing.pt
        self._centre = np.array(drawing.centre)
        self._half_size = np.array(drawing.size) / 2 * drawing.pt
        self._boxes: Array = np.empty((0, 2, 2))  # of the words so far: low and high corner
        self.words: list[Words] = []
        self.leaders: list[Stroke] = []

    @cached_property
    def _ink(self) -> Array:
        return np.concatenate([_ink(shape, self._pt) for shape in self._shapes])

    def set_within(self, labels: Sequence[Label]) -> tuple[Array, Array]:
        """Captions at the top and the bottom, then labels in what is left. Returns the corners."""
        low, high = self._centre - self._half_size, self._centre + self._half_size
        level = low[1]
        for note in reversed(self._drawing.notes):
            level = self._caption("note", note, level, way=1)
        if self._drawing.title is not None:
            self._caption("title", self._drawing.title, high[1], way=-1)
        for label in labels:
            self._place(label, low, high)
        return low, high

    def set_around(self, labels: Sequence[Label]) -> tuple[Array, Array]:
        """Labels first, then captions above and below them all. Returns the corners."""
        room = self._half_size * _OVERHANG
        for label in labels:
            self._place(label, self._centre - room, self._centre + room)
        heights = self._covered()[:, 1]
        if self._drawing.title is not None:
            self._caption("title", self._drawing.title, heights.max(), way=1)
        level = heights.min()
        for note in self._drawing.notes:
            level = self._caption("note", note, level, way=-1)
        xs, ys = self._covered().T
        # Centred on the structure, so that figures above each other line up.
        middle = self._centre[0]
        half_width = _WIDER * abs(xs - middle).max()
        low = np.array([middle - half_width, ys.min()])
        high = np.array([middle + half_width, ys.max()])
        return low - _BORDER * self._pt, high + _BORDER * self._pt

    def _covered(self) -> Array:
        """The points of all lines, and the corners of the words so far."""
        return np.concatenate([self._ink, self._boxes.reshape(-1, 2)])

    def _half_box(self, text: Wording) -> Array:
        """Half the width and height that a text takes, with its padding."""
        return np.array([(side / 2 + _PAD) * self._pt for side in self._measure(text)])

    def _put(self, meaning: Meaning, centre: Array, text: Wording, colour: str) -> None:
        half = self._half_box(text)
        self._boxes = np.concatenate([self._boxes, [[centre - half, centre + half]]])
        self.words.append(Words(meaning, as_point(centre), text, colour))

    def _caption(self, kind: Kind, text: Wording, level: float, way: int) -> float:
        """A centred line above (1) or below (-1) a level. Returns the level beyond it.

        One that is too wide for a fixed size is left out.
        """
        width, height = self._measure(text)
        half = way * (height / 2 + _CAPTION_GAP) * self._pt
        if width < self._drawing.size.width or not self._drawing.is_fixed:
            self._put(Meaning(kind), np.array([self._centre[0], level + half]), text, BLACK)
        return level + 2 * half

    def _place(self, label: Label, low: Array, high: Array) -> None:
        """At the cheapest free place between two corners. Without one, it is left out."""
        anchor = np.array(label.anchor)
        half = self._half_box(label.text)
        ink = self._ink[(abs(self._ink - anchor) < 2 * half + _NEAR * self._pt).all(axis=1)]
        ways = at_bearings(bearing_of(np.array(label.toward)) + _TURNS)
        # From the edge of the label's box to its centre, in each direction.
        inward = ways * (half / np.maximum(abs(ways), 1e-9)).min(axis=1, keepdims=True)
        best = _Place(np.inf, 0, anchor, anchor)
        for further in _FURTHER:
            if best.cost <= further:
                break
            edges = anchor + ways * (label.gap + further) * self._pt
            centres = edges + inward
            costs = further + _TURN_COSTS + self._cost_of_ink(centres, half, ink)
            costs[self._is_barred(centres, half, low, high)] = np.inf
            n = costs.argmin()
            if costs[n] < best.cost:
                best = _Place(costs[n], further, centres[n], edges[n])
        if best.cost == np.inf:
            return
        self._put(label.meaning, best.centre, label.text, label.colour)
        if best.further >= _LEADER_FROM:
            ends = as_points([anchor, best.edge])
            leader = Stroke(label.meaning, ends, _LEADER_COLOUR, _LEADER_WIDTH, Layer.SHADING)
            self.leaders.append(leader)

    def _cost_of_ink(self, centres: Array, half: Array, ink: Array) -> Array:
        """For each centre, what it costs that the box round it covers lines."""
        width, height = half - _GRAZE * self._pt
        within_width = abs(ink[:, 0] - centres[:, :1]) < width
        within_height = abs(ink[:, 1] - centres[:, 1:]) < height
        covered = np.count_nonzero(within_width & within_height, axis=1)
        return np.where(covered, _COST_OF_COVERING + covered, 0)

    def _is_barred(self, centres: Array, half: Array, low: Array, high: Array) -> NDArray[np.bool_]:
        """For each centre, whether the box round it meets other words or leaves the corners."""
        lows, highs = centres - half, centres + half
        overlaps = (lows[:, None] < self._boxes[:, 1]) & (highs[:, None] > self._boxes[:, 0])
        leaves = (lows < low) | (highs > high)
        return np.asarray(np.any(overlaps.all(axis=2), axis=1) | leaves.any(axis=1))


class _Place(NamedTuple):
    """Where a label might stand."""

    cost: float
    further: float
    centre: Array
    edge: Array  # the point of its box that faces the anchor
