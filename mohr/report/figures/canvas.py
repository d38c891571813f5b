"""A drawing surface in the model's coordinates, whose labels neither overlap nor leave it."""

from __future__ import annotations

import math
import warnings
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import TextToPath

from mohr.report.formats.pictures import picture
from mohr.report.maths.tex import tex
from mohr.report.maths.tree import Math

FONT = FontProperties(family=["STIXGeneral", "DejaVu Sans"], size=8, math_fontfamily="stix")
_MEASURER = TextToPath()
_TURNS = (0, 30, -30, 60, -60, 90, -90, 125, -125, 180)
_PAD = 1.6  # points kept clear round a label


def _upright(text: str) -> str:
    safe = "".join(c if c.isalnum() or c in "/=+−°" else r"\_" if c == "_" else r"\ " for c in text)
    return f"\\mathrm{{{safe}}}"


def _written(text: str | Math) -> tuple[str, bool]:
    """A string is a user's, and is never read as mathematics."""
    return (text, False) if isinstance(text, str) else (f"${tex(text, _upright, 'dfrac')}$", True)


@lru_cache(maxsize=4096)
def _extent(text: str, is_math: bool) -> tuple[float, float]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        width, height, _ = _MEASURER.get_text_width_height_descent(text, FONT, is_math)
    return float(width) * 1.04, max(float(height), 8.5)


class Drawing(Figure):
    """A figure that a notebook shows although pyplot has never been loaded."""

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        paper: dict[str, Any] = (
            {} if keywords.get("transparent") else {"facecolor": "white"}
        )  # in a dark style too
        super().savefig(*arguments, **paper | keywords)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        drawn = picture(self, "png")
        return drawn.data, {"width": round(drawn.width * 1.6)}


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
        self.own = ax is None
        self.ax: Any = Drawing().add_axes((0, 0, 1, 1)) if ax is None else ax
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
        self._boxes: list[tuple[float, float, float, float]] = []
        self._notes: list[str | Math] = []
        self.title: str | Math | None = None

    def line(self, points: Any, colour: str = "black", width: float = 0.7, **style: Any) -> None:
        points = np.asarray(points, float)
        self.ax.plot(*points.T, color=colour, linewidth=width, solid_capstyle="round", **style)
        run = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
        places = np.linspace(0, run[-1], min(int(run[-1] / self.pt / 2), 400) + 2)
        self._ink.append(np.column_stack([np.interp(places, run, c) for c in points.T]))

    def fill(self, points: Any, colour: str, **style: Any) -> None:
        points = np.asarray(points, float)
        self.ax.fill(*points.T, facecolor=colour, **{"linewidth": 0} | style)
        self._ink.append(points)

    def dot(self, point: Any, radius: float = 2.3, colour: str = "white") -> None:
        self.fill(
            self.arc(point, radius, 0, 360), colour, edgecolor="black", linewidth=0.7, zorder=6
        )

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

    def _put(self, centre: Any, text: str | Math, colour: str) -> None:
        written, is_math = _written(text)
        half = (np.array(_extent(written, is_math)) / 2 + _PAD) * self.pt
        self._boxes.append((*(centre - half), *(centre + half)))
        self.ax.text(
            *centre,
            written,
            fontproperties=FONT,
            parse_math=is_math,
            usetex=False,
            color=colour,
            ha="center",
            va="center",
            zorder=8,
        )

    def _place(self, label: _Label, ink: Any, room: Any) -> None:
        half = (np.array(_extent(*_written(label.text))) / 2 + _PAD) * self.pt
        near = ink[(abs(ink - label.anchor) < 2 * half + 70 * self.pt).all(axis=1)]
        taken = np.array(self._boxes).reshape(-1, 4)
        bearing, best = math.atan2(label.toward[1], label.toward[0]), None
        for further in (0, 3, 7, 12, 18, 26, 36, 50, 70, 95):
            if best is not None and best[0] <= further:
                break
            for turn in _TURNS:
                way = np.array([f(bearing + math.radians(turn)) for f in (math.cos, math.sin)])
                clear = min(h / max(abs(w), 1e-9) for h, w in zip(half, way, strict=True))
                centre = label.anchor + way * (clear + (label.gap + further) * self.pt)
                low, high = centre - half, centre + half
                if (low < room[0]).any() or (high > room[1]).any():
                    continue
                if ((low < taken[:, 2:]) & (high > taken[:, :2])).all(axis=1).any():
                    continue
                crossed = int((abs(near - centre) < half - 0.6 * self.pt).all(axis=1).sum())
                cost = further + abs(turn) / 14 + (30 + crossed) * bool(crossed)
                if best is None or cost < best[0]:
                    best = cost, centre, further, centre - way * clear
        if best is not None:  # else the axes are too small for it, and it is left out
            self._put(best[1], label.text, label.colour)
            if best[2] >= 12:
                self.ax.plot(
                    *np.array([label.anchor, best[3]]).T, color="0.5", linewidth=0.35, zorder=1
                )

    def _caption(self, text: str | Math, level: float, way: int) -> float:
        width, height = _extent(*_written(text))
        if self.own or width < self.size[0]:
            self._put(
                np.array([self.centre[0], level + way * (height / 2 + 3) * self.pt]), text, "black"
            )
        return level + way * (height + 6) * self.pt

    def finish(self) -> Figure:
        ink, reach = np.concatenate(self._ink), self.size / 2 * self.pt
        room = [self.centre - reach, self.centre + reach]
        if self.own:
            room = [self.centre - reach * (1.1, 9), self.centre + reach * (1.1, 9)]
        else:
            level = room[0][1]
            for text in reversed(self._notes):
                level = self._caption(text, level, 1)
            if self.title is not None:
                self._caption(self.title, room[1][1], -1)
        for label in self._labels:
            self._place(label, ink, room)
        if self.own:
            corners = np.concatenate([ink, np.array(self._boxes).reshape(-1, 2)])
            if self.title is not None:
                self._caption(self.title, corners[:, 1].max(), 1)
            level = corners[:, 1].min()
            for text in self._notes:
                level = self._caption(text, level, -1)
            corners = np.concatenate([ink, np.array(self._boxes).reshape(-1, 2)])
            # Centred on the structure, so that figures above each other line up.
            half = 1.04 * abs(corners[:, 0] - self.centre[0]).max() + 2 * self.pt
            room = [
                (self.centre[0] - half, corners[:, 1].min() - 3 * self.pt),
                (self.centre[0] + half, corners[:, 1].max() + 3 * self.pt),
            ]
            self.ax.figure.set_size_inches((np.array(room[1]) - room[0]) / self.pt / 72)
        self.ax.set(xlim=(room[0][0], room[1][0]), ylim=(room[0][1], room[1][1]), aspect="equal")
        self.ax.set_axis_off()
        *colour, opacity = to_rgba(self.ax.figure.get_facecolor())
        if opacity and sum(colour) < 1.5:  # the ink is dark, so it needs paper
            paper = Rectangle((0, 0), 1, 1, transform=self.ax.transAxes, color="white", zorder=0)
            self.ax.add_artist(paper)
        figure: Figure = self.ax.figure
        return figure


def unit(vector: Any) -> Any:
    array = np.asarray(vector, float)
    size = np.hypot(*array)
    return array / size if size > 1e-300 else np.array([0.0, 1.0])


def across(vector: Any) -> Any:
    """A quarter turn anticlockwise."""
    return np.array([-vector[1], vector[0]])
