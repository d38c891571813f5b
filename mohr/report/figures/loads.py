"""Draws a structure's loads: single forces, settlements, and what is spread along members."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.field import X
from mohr.analysis.loading import case_factor
from mohr.errors import Place
from mohr.model.parts import STRAINS, LineLoad, Load, NodeLoad, PointLoad, Settlement, Structure
from mohr.model.spaces import name_of
from mohr.model.units import PER_LENGTH
from mohr.report.figures.board import Board
from mohr.report.figures.drawing import Meaning
from mohr.report.figures.forces import LOAD, Forces
from mohr.report.figures.pen import Pen
from mohr.report.figures.scene import Stations
from mohr.report.figures.vectors import GLOBAL_AXES, Array, across, length_of, unit
from mohr.report.maths.tree import letters, line, symbol

_LETTERS = {"dT": "epsilon", "dT_diff": "kappa", "dT_diff_z": "kappa", "misfit": "Δl", "m": "m"}
_LOCAL_AXES = {"qt": 0, "qn": 1, "qn_z": 2}
# Sizes are in points.
_SPACING = 11  # of the arrows of a line load
_CLOSEST = 5  # where a member is seen foreshortened, closer arrows are left out
_MOST_SPACES = 40
_HEIGHT = 12  # of the largest line load
_BUSY_HEIGHT = 9
_LEAST_HEIGHT = 0.45  # as a share of that: a small load must still show its arrows
_LIFT = 1.5  # off the member
_LIFT_OVER_ANOTHER = 15
_LIFT_IF_PROJECTED = 3
_BESIDE = 5  # a load along a member stands beside it
_LENGTHWISE_ARROW = 8
_LENGTHWISE = 0.97  # a cosine: within 14 degrees, arrows would lie on the member
_ALL_LABELLED_UP_TO = 4  # line loads; past that, one that is on several members is labelled once


class _Spread(NamedTuple):
    """A line load at the places of its arrows."""

    sizes: Array
    points: Array
    tangents: Array  # of the member, as seen
    ways: Array  # of a positive load, as seen

    @property
    def middle(self) -> int:
        return len(self.sizes) // 2

    @property
    def sign(self) -> float:
        """That of its largest intensity."""
        return float(np.sign(self.sizes[abs(self.sizes).argmax()]))

    @property
    def is_lengthwise(self) -> bool:
        pairs = zip(self.ways, self.tangents, strict=True)
        return all(abs(unit(way) @ unit(tangent)) > _LENGTHWISE for way, tangent in pairs)


def draw_loads(board: Board, loads: Sequence[Load]) -> None:
    """Forces as arrows; settlements and strains in writing."""
    scene = board.scene
    forces = Forces(board)
    line_loads = _LineLoads(board, loads)
    for load in loads:
        match load:
            case NodeLoad():
                meaning = Meaning("load", load.node, entry=load.place.entry)
                forces.components(meaning, scene.nodes[load.node], load.forces)
            case PointLoad():
                meaning = Meaning("load", member=load.member, entry=load.place.entry)
                point = scene.at(scene.elements[load.member], scene.real(load.at)).points
                forces.components(meaning, point, load.forces)
            case Settlement():
                _draw_settlement(board, load)
            case LineLoad():
                line_loads.draw(load)


def factored_loads(structure: Structure) -> list[Load]:
    """Each times the factor of its case: these are what the reactions hold."""
    return [_times(load, case_factor(structure, load)) for load in structure.loads]


def _times(load: Load, factor: sp.Expr) -> Load:
    match load:
        case NodeLoad() | PointLoad():
            return replace(load, forces={n: factor * size for n, size in load.forces.items()})
        case Settlement():
            return replace(load, motions={n: factor * size for n, size in load.motions.items()})
        case LineLoad():
            return replace(load, intensity=tuple(factor * size for size in load.intensity))
    return load


def _draw_settlement(board: Board, load: Settlement) -> None:
    """It is written under its node, to the right of the support."""
    scene = board.scene
    for n, value in load.motions.items():
        name = name_of(scene.structure.space.motions, n)
        subscripted = name if name == "phi" else f"{name[:-1]}_{name[-1]}"
        text = line(symbol(subscripted), "=", board.labeller.value(value))
        pen = board.pen(Meaning("load", load.node, name=name, entry=load.place.entry), LOAD)
        pen.valued(scene.real(value)).label(scene.nodes[load.node], text, (1, -1), gap=12)


def _has_arrows(load: LineLoad) -> bool:
    return load.key not in (*STRAINS, "m")


class _LineLoads:
    """The line loads of one figure. They share a scale, and stack up on a member."""

    def __init__(self, board: Board, loads: Sequence[Load]) -> None:
        self.board = board
        self.scene = board.scene
        self._with_arrows = [
            each for each in loads if isinstance(each, LineLoad) and _has_arrows(each)
        ]
        self._stacked: Counter[tuple[str, bool]] = Counter()  # by member, and if lengthwise
        self._labelled: set[tuple[Place, str]] = set()  # by the model's entry and its key

    @cached_property
    def _largest(self) -> float:
        return max(float(abs(self._intensities(load)).max()) for load in self._with_arrows)

    def draw(self, load: LineLoad) -> None:
        """One load, over any that have been drawn on its member."""
        meaning = Meaning("load", "", load.member, load.key, entry=load.place.entry)
        pen = self.board.pen(meaning, LOAD)
        if not _has_arrows(load):
            self._write(pen, load)
            return
        is_labelled = self._takes_label(load)
        spread = self._spread(load)
        if not spread.sizes.any():
            return
        stack = load.member, spread.is_lengthwise
        level = self._stacked[stack]
        self._stacked[stack] += 1
        if spread.is_lengthwise:
            tails, side = self._draw_lengthwise(pen, spread, level)
        else:
            tails, side = self._draw_crosswise(pen, load, spread, level)
        if is_labelled:
            self._label(pen, load, spread, tails, side)

    def _takes_label(self, load: LineLoad) -> bool:
        """Among many, only the first member of an entry does, unless the load varies."""
        if len(self._with_arrows) <= _ALL_LABELLED_UP_TO:
            return True
        is_first = (load.place, load.key) not in self._labelled
        self._labelled.add((load.place, load.key))
        return is_first or len(load.intensity) == 2

    def _places(self, load: LineLoad) -> Array:
        """The positions of its arrows along the member."""
        start = 0.0
        end = self.scene.length(self.scene.elements[load.member])
        if load.span:
            start, end = map(self.scene.real, load.span)
        spaces = int(np.clip((end - start) / self.board.pt / _SPACING, 2, _MOST_SPACES))
        return np.linspace(start, end, spaces + 1)

    def _stations(self, load: LineLoad) -> Stations:
        return self.scene.along(self.scene.elements[load.member], self._places(load))

    def _intensities(self, load: LineLoad) -> Array:
        """At each arrow. Between two end values a projected load is linear in the projection."""
        scene = self.scene
        run = self._places(load)
        if len(load.intensity) == 1:
            return np.array([scene.real(load.intensity[0], x=x) for x in run])
        if load.projected and scene.elements[load.member].axis.curved and scene.structure.plane:
            projected_on = 1 if load.key == "qx" else 0
            steps = np.diff(self._stations(load).points[:, projected_on])
            run = np.concatenate([[0], abs(steps).cumsum()])
        return np.interp(run, run[[0, -1]], [scene.real(value) for value in load.intensity])

    def _spread(self, load: LineLoad) -> _Spread:
        points, axes = self._stations(load)
        if load.key in _LOCAL_AXES:
            ways = axes[:, _LOCAL_AXES[load.key]]
        else:
            ways = np.tile(GLOBAL_AXES[load.component], (len(points), 1))
        seen = self.scene.seen
        return _Spread(self._intensities(load), points, seen(axes[:, 0]), seen(ways))

    def _write(self, pen: Pen, load: LineLoad) -> None:
        """A strain or a spread couple has no arrows, and is written beside its member."""
        points, axes = self._stations(load)
        middle = len(points) // 2
        depth = load.depth or 1
        first, *last = (self.board.labeller.value(value / depth) for value in load.intensity)
        text = line(letters(_LETTERS[load.key]), "=", first)
        if last:
            text = line(text, "…", *last)
        pen.label(points[middle], text, self.scene.seen(axes[middle, 1]), gap=4)

    def _draw_lengthwise(self, pen: Pen, spread: _Spread, level: int) -> tuple[Array, Array]:
        """Short arrows beside the member. Returns the places for labels, and their side."""
        sides = np.array([across(unit(tangent)) for tangent in spread.tangents])
        centres = spread.points + sides * _BESIDE * (level + 1) * pen.pt
        for n in range(1, len(centres) - 1):
            half = unit(spread.ways[n]) * np.sign(spread.sizes[n]) * _LENGTHWISE_ARROW / 2 * pen.pt
            pen.valued(spread.sizes[n]).arrow([centres[n] - half, centres[n] + half], 0.6, 3.5)
        return centres, sides[spread.middle]

    def _draw_crosswise(
        self, pen: Pen, load: LineLoad, spread: _Spread, level: int
    ) -> tuple[Array, Array]:
        """Arrows onto the member, with a line over their tails. Returns those, and their side."""
        side = -spread.sign * unit(spread.ways[spread.middle])
        tips = spread.points
        if load.projected:
            tips = _levelled(spread, side) + _LIFT_IF_PROJECTED * pen.pt * side
        lift = _LIFT if load.span else _LIFT + level * _LIFT_OVER_ANOTHER
        tips = tips + lift * pen.pt * side
        tails = tips - spread.ways * self._heights(spread.sizes)[:, None]
        pen.line(tails, 0.6)
        last = None
        for tail, tip, size in zip(tails, tips, spread.sizes, strict=True):
            if last is None or length_of(tip - last) > _CLOSEST * pen.pt:
                pen.valued(size).arrow([tail, tip], 0.5, 4)
                last = tip
        return tails, side

    def _heights(self, sizes: Array) -> Array:
        """The arrows' lengths, with sign: to scale within a load, and in order between loads."""
        peak = float(abs(sizes).max())
        share = _LEAST_HEIGHT + (1 - _LEAST_HEIGHT) * peak / self._largest
        height = _BUSY_HEIGHT if self.scene.busy else _HEIGHT
        return sizes / peak * (height * self.board.pt * share)

    def _label(self, pen: Pen, load: LineLoad, spread: _Spread, tails: Array, side: Array) -> None:
        """Both end values, or the one formula left of the middle. The arrows show the sign."""
        places = [0, -1]
        if len(load.intensity) == 1:
            places = [spread.middle - len(tails) // 6]
        for n, value in zip(places, load.intensity, strict=True):
            if value == 0:
                continue
            if spread.sizes[n] < 0 or (value.has(X) and spread.sign < 0):
                value = -value
            text = self.board.labeller.value(value, self.scene.unit(PER_LENGTH))
            pen.valued(spread.sizes[n]).label(tails[n], text, side)


def _levelled(spread: _Spread, side: Array) -> Array:
    """The points moved onto one line over the member, as snow is drawn; evenly, if the load is."""
    heights = spread.points @ side
    points: Array = spread.points + np.outer(heights.max() - heights, side)
    if np.ptp(spread.sizes) == 0:
        along = across(side)
        places = points @ along
        points += np.outer(np.linspace(places.min(), places.max(), len(places)) - places, along)
    return points
