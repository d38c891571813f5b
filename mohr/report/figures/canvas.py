"""A drawing surface in the model's coordinates, whose labels neither overlap nor leave it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mohr.report.maths.tree import Math

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Measure = Callable[[str | Math], tuple[float, float]]  # a text's width and height, in points
_TURNS = np.array([0, 30, -30, 60, -60, 90, -90, 125, -125, 180])
_PAD = 1.6  # points kept clear round a label


class Mark(NamedTuple):
    """A line, or with a `fill` an area."""

    points: Any
    stroke: str
    width: float
    zorder: float
    fill: str = ""
    alpha: float = 1.0
    dashes: tuple[float, ...] = ()


class Layout(NamedTuple):
    marks: list[Mark]
    words: list[tuple[Any, str | Math, str]]  # centre, text and colour
    low: Any
    high: Any


class _Label(NamedTuple):
    anchor: Any
    text: str | Math
    toward: Any
    colour: str
    gap: float


class Canvas:
    def __init__(
        self, points: Any, size: tuple[float, float], margin: float, ax: Any = None
    ) -> None:
        """`points` must fit in `size`, less a `margin`, both in printer's points."""
        self.ax = ax  # the user's own, whose size is given
        if ax is not None:
            box = ax.get_position(original=True)
            inches = (
                ax.figure.get_size_inches() if hasattr(ax.figure, "get_size_inches") else (6.4, 4.8)
            )
            size = box.width * inches[0] * 72, box.height * inches[1] * 72
            margin = min(1.25 * margin, 0.3 * min(size))
        low, high = points.min(axis=0), points.max(axis=0)
        self.size = np.array(size)
        self.pt = float(((high - low) / (self.size - 2 * margin)).max()) or 1.0  # one point
        self.centre = (low + high) / 2
        self._ink: list[Any] = []
        self._labels: list[_Label] = []
        self._marks: list[Mark] = []
        self._notes: list[str | Math] = []
        self.title: str | Math | None = None

    def line(
        self,
        points: Any,
        colour: str = "black",
        width: float = 0.7,
        zorder: float = 2,
        dashes: tuple[float, ...] = (),
    ) -> None:
        points = np.asarray(points, float)
        self._marks.append(Mark(points, colour, width, zorder, dashes=dashes))
        steps = points[1:] - points[:-1]
        run = np.concatenate([[0], np.hypot(steps[:, 0], steps[:, 1]).cumsum()])
        count = min(int(run[-1] / self.pt / 2), 400) + 1
        places = np.arange(count + 1) * (run[-1] / count)
        self._ink.append(np.array([np.interp(places, run, c) for c in points.T]).T)

    def fill(
        self, points: Any, colour: str, zorder: float = 1, alpha: float = 1.0, edge: str = ""
    ) -> None:
        points = np.asarray(points, float)
        self._marks.append(Mark(points, edge, 0.7 * bool(edge), zorder, colour, alpha))
        self._ink.append(points)

    def dot(self, point: Any, radius: float = 2.3, colour: str = "white") -> None:
        self.fill(self.arc(point, radius, 0, 360), colour, 6, edge="black")

    def arc(self, centre: Any, radius: float, start: float, end: float) -> Any:
        angles = np.radians(np.linspace(start, end, 25))
        return centre + radius * self.pt * np.column_stack([np.cos(angles), np.sin(angles)])

    def head(self, tip: Any, way: Any, colour: str, size: float = 5.5) -> None:
        way = unit(way) * size * self.pt
        self.fill(
            [tip, tip - way + 0.3 * across(way), tip - way - 0.3 * across(way)], colour, zorder=5
        )

    def arrow(
        self, tail: Any, tip: Any, colour: str, width: float = 1.0, size: float = 5.5
    ) -> None:
        if np.hypot(*(tip - tail)) > size * self.pt:
            self.line(
                [tail, tip - unit(tip - tail) * 0.7 * size * self.pt], colour, width, zorder=5
            )
            self.head(tip, tip - tail, colour, size)

    def label(
        self, anchor: Any, text: str | Math, toward: Any, colour: str = "black", gap: float = 2.5
    ) -> None:
        self._labels.append(_Label(np.asarray(anchor, float), text, unit(toward), colour, gap))

    def reach(self, way: Any) -> float:
        """How far the drawing so far extends in a direction."""
        return float((np.concatenate(self._ink) @ way).max())

    def note(self, text: str | Math) -> None:
        """A line under the drawing."""
        self._notes.append(text)

    def _place(
        self, label: _Label, half: Any, ink: Any, taken: Any, room: Any
    ) -> tuple[Any, Any] | None:
        """Its centre, and where a leader to it ends if it needs one. None if it finds no room."""
        near = ink[(abs(ink - label.anchor) < 2 * half + 70 * self.pt).all(axis=1)]
        angles = np.arctan2(label.toward[1], label.toward[0]) + np.radians(_TURNS)
        ways = np.array([np.cos(angles), np.sin(angles)]).T
        clear = (half / np.maximum(abs(ways), 1e-9)).min(axis=1, keepdims=True)
        least, best = np.inf, None
        for further in (0, 3, 7, 12, 18, 26, 36, 50, 70, 95):
            if least <= further:
                break
            centres = label.anchor + ways * (clear + (label.gap + further) * self.pt)
            low, high = centres - half, centres + half
            meets = ((low[:, None] < taken[:, 2:]) & (high[:, None] > taken[:, :2])).all(axis=2)
            barred = meets.any(axis=1) | ((low < room[0]) | (high > room[1])).any(axis=1)
            (xs, ys), (wide, high) = near.T, half - 0.6 * self.pt
            crossed = ((abs(xs - centres[:, :1]) < wide) & (abs(ys - centres[:, 1:]) < high)).sum(
                axis=1
            )
            costs = np.where(
                barred, np.inf, further + abs(_TURNS) / 14 + (30 + crossed) * (crossed > 0)
            )
            if costs[n := costs.argmin()] < least:
                least, best = (
                    costs[n],
                    (centres[n], centres[n] - ways[n] * clear[n] if further >= 12 else None),
                )
        return best

    def laid_out(self, measure: Measure) -> Layout:
        ink, reach, own = np.concatenate(self._ink), self.size / 2 * self.pt, self.ax is None
        marks, words, boxes = list(self._marks), [], np.empty((0, 4))

        def put(centre: Any, text: str | Math, colour: str) -> None:
            nonlocal boxes
            half = (np.array(measure(text)) / 2 + _PAD) * self.pt
            boxes = np.vstack([boxes, [*(centre - half), *(centre + half)]])
            words.append((centre, text, colour))

        def caption(text: str | Math, level: float, way: int) -> float:
            width, height = measure(text)
            if own or width < self.size[0]:
                put(
                    np.array([self.centre[0], level + way * (height / 2 + 3) * self.pt]),
                    text,
                    "black",
                )
            return level + way * (height + 6) * self.pt

        room = [self.centre + sign * reach * ((1.1, 9) if own else 1) for sign in (-1, 1)]
        if not own:
            level = room[0][1]
            for text in reversed(self._notes):
                level = caption(text, level, 1)
            if self.title is not None:
                caption(self.title, room[1][1], -1)
        for label in self._labels:
            half = (np.array(measure(label.text)) / 2 + _PAD) * self.pt
            if place := self._place(label, half, ink, boxes, room):
                put(place[0], label.text, label.colour)
                if place[1] is not None:
                    marks.append(Mark(np.array([label.anchor, place[1]]), "#808080", 0.35, 1))
        if not own:
            return Layout(marks, words, *room)
        heights = np.concatenate([ink, boxes.reshape(-1, 2)])[:, 1]
        if self.title is not None:
            caption(self.title, heights.max(), 1)
        level = heights.min()
        for text in self._notes:
            level = caption(text, level, -1)
        xs, ys = np.concatenate([ink, boxes.reshape(-1, 2)]).T
        # Centred on the structure, so that figures above each other line up.
        half, edge = 1.04 * abs(xs - self.centre[0]).max() + 2 * self.pt, 3 * self.pt
        return Layout(
            marks,
            words,
            np.array([self.centre[0] - half, ys.min() - edge]),
            np.array([self.centre[0] + half, ys.max() + edge]),
        )

    def figure(self) -> Figure:
        from mohr.report.figures.plots import as_figure

        return as_figure(self)


def unit(vector: Any) -> Any:
    array = np.asarray(vector, float)
    size = np.hypot(*array)
    return array / size if size > 1e-300 else np.array([0.0, 1.0])


def across(vector: Any) -> Any:
    """A quarter turn anticlockwise."""
    return np.array([-vector[1], vector[0]])
