"""A structure in numbers for drawing: stand-ins for its symbols, and the view of a space model."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.facts import Fact
from mohr.algebra.field import X
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.common.sentences import say
from mohr.model.parts import Arch, LineLoad, NodeLoad, PointLoad
from mohr.model.units import Dimension
from mohr.model.values import GEOMETRY
from mohr.report.figures.canvas import Canvas
from mohr.report.figures.numbers import Numbers
from mohr.report.maths.plain import plain
from mohr.report.maths.tree import GAP, Line, Math, indexed, line, word
from mohr.report.maths.typeset import Typesetter

LABELLED_UP_TO = 40  # members; past that only the largest ordinates are labelled
_LONGEST_LABEL, _LONGEST_SURD, _LONGEST_NOTE = 26, 9, 90  # characters
_MOST_NOTES = 10


def _usual_sizes(statics: Statics) -> dict[str, float]:
    """Proportions of a real structure: slender members, so that bending shows."""
    structure, field = statics.structure, statics.field
    known = [abs(n) for point in structure.nodes.values() for c in point if (n := field.number(c))]
    length = max(known, default=1.0)
    usual = dict.fromkeys(structure.values.named(GEOMETRY), length) | {"h": 0.7 * length}
    rises = (m.curve.rise for m in structure.members.values() if isinstance(m.curve, Arch))
    usual |= {rise.name: 0.25 * length for rise in rises if rise.is_Symbol}
    bending, others = set(), set()
    for member in structure.members.values():
        for action, stiffness in member.stiffness.items():
            names = {symbol.name for symbol in stiffness.free_symbols}
            if action[0] in "MT":
                bending |= names
            elif member.kind != "spring":
                others |= names
    stiff = (others - bending) & structure.symbols.stiffnesses if bending else set()
    return usual | dict.fromkeys(stiff, 300.0) | dict.fromkeys(structure.symbols.angles, 0.6)


def _looking(turn: float, z_up: bool) -> Any:
    """The projection for a viewer who has walked round by `turn` degrees, and looks down by 25."""
    c, s = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    view = np.array([[c, s, 0], [-0.42 * s, 0.42 * c, 0.91]])
    return view if z_up else view[:, [0, 2, 1]] * (1, 1, -1)


class Scene(Numbers):
    def __init__(
        self,
        statics: Statics,
        setter: Typesetter,
        facts: Sequence[Fact] = (),
        names: Collection[str] = (),
        moments: str = "tension",
    ) -> None:
        self.statics, self.structure, self.field = statics, statics.structure, statics.field
        roles = self.structure.values.roles
        given = {n: v for n, v in self.field.values.items() if n != X.name or n in roles}
        needs = conditions(self.field, facts)
        self.point = stand_ins([*roles, *names], needs, given, 1, 0.1, usual=_usual_sizes(statics))
        if X.name not in roles:
            self.point.pop(X.name, None)
        super().__init__(self.field, self.point, moments)
        self.setter = setter
        self.view = self._view()
        self.nodes = {name: self.view @ self.vector(p) for name, p in statics.points.items()}
        self.busy = len(statics.elements) > LABELLED_UP_TO
        self.steps = 7 if self.busy else 21  # points on each piece of a deflected shape

    def vector(self, values: Any) -> Any:
        return np.array([self.number(value) for value in values])

    def _view(self) -> Any:
        """An axonometric view; z is up where the model is loaded that way or is a flat grid."""
        if self.structure.plane:
            return np.eye(3)[:2]
        ways: set[int] = set()
        for load in self.structure.loads:
            if isinstance(load, NodeLoad | PointLoad):
                ways |= set(load.forces)
            elif isinstance(load, LineLoad) and load.key in ("qy", "qz"):
                ways.add(load.component)
        heights = [
            {p[n] for node, p in self.structure.nodes.items() if node in self.structure.supports}
            for n in (1, 2)
        ]
        on_floor = len(heights[1]) == 1 < len(heights[0])
        z_up = 1 not in ways and (2 in ways or on_floor)
        views = [_looking(turn, z_up) for turn in (32, 22, 42, 58, -25, -40)]
        return max(views, key=self._clarity)

    def _clarity(self, view: Any) -> float:
        """The smallest angle, as seen, between members that meet; past 20 degrees all is clear."""
        seen = {name: view @ self.vector(point) for name, point in self.statics.points.items()}
        smallest = np.radians(20)
        for node, ends in self.statics.ends_at.items():
            others = {element.member.nodes[1 - end] for element, end in ends}
            bearings = np.sort([np.arctan2(*(seen[other] - seen[node])) for other in others])
            smallest = min(smallest, np.diff(bearings, append=bearings[0] + 2 * np.pi).min())
        return float(smallest)

    def unit(self, dimension: Dimension) -> str:
        units = self.structure.values.units
        return units.label(dimension) if units else ""

    def length(self, element: Element) -> float:
        return self.number(element.length)

    def along(self, element: Element, places: Any) -> tuple[Any, Any]:
        """Points of a member as seen, and its local axes there in space."""
        axis, places = element.axis, np.atleast_1d(np.asarray(places, float))
        ex, ey, ez = (self.vector(direction) for direction in axis.axes)
        first = self.vector(self.statics.points[element.member.nodes[0]])
        forward, sideways, angles = axis.outline(self.number, places)
        c, s = np.cos(angles), np.sin(angles)
        points = first + np.outer(forward, ex) + np.outer(sideways, ey)
        tangent, normal = np.outer(c, ex) + np.outer(s, ey), np.outer(c, ey) - np.outer(s, ex)
        return points @ self.view.T, np.stack(
            [tangent, normal, np.broadcast_to(ez, tangent.shape)], axis=1
        )

    @cached_property
    def outlines(self) -> dict[str, Any]:
        return {
            name: self.along(e, np.linspace(0, self.length(e), 41 if e.axis.curved else 2))[0]
            for name, e in self.statics.elements.items()
        }

    @cached_property
    def extent(self) -> Any:
        return np.concatenate(list(self.outlines.values()))

    @property
    def middle(self) -> Any:
        return (self.extent.min(axis=0) + self.extent.max(axis=0)) / 2

    def canvas(self, ax: Any, alone: bool = False) -> Canvas:
        """As small as stays legible: two long ones, or three compact ones, fit across a page."""
        (width, height), count = np.ptp(self.extent, axis=0), len(self.statics.elements)
        long = width > (2.2 if self.structure.plane else 4) * height
        size = (175, 160) if alone else (150, 135)
        if long or self.structure.truss:
            size = (236, 150) if long else (205, 125)
        if count > 12 or (long and count > 4):
            size = (440, 380 if self.busy else 260)
        elif long and sum(e.member.kind == "beam" for e in self.statics.elements.values()) > 2:
            size = (330, 150)
        return Canvas(self.extent, size, 30 if ax is None else 42, ax)


class Labeller:
    """Words a figure's values. A long formula gets a key, and stands under the drawing."""

    def __init__(self, scene: Scene, canvas: Canvas) -> None:
        self.scene, self.canvas = scene, canvas
        self._keys: dict[sp.Expr, Math] = {}
        self._explained: set[sp.Expr] = set()

    def value(self, value: sp.Expr, unit: str = "") -> Math:
        written = self._written(value)
        return line(written, GAP, GAP, word(unit)) if unit and value.is_number else written

    def _written(self, value: sp.Expr) -> Math:
        setter, number = self.scene.setter, self.scene.field.number(value)
        factor, rest = value.as_independent(*value.free_symbols, as_Add=False)
        if not value.is_number and len(plain(setter.brief(factor, 0))) > _LONGEST_SURD:
            value = factor.evalf() * rest
        if number is not None and len(plain(setter.brief(value, 0))) > _LONGEST_LABEL:
            return setter.decimal(number)
        if value.is_number and number is not None and not (setter.loads or value.is_Integer):
            return setter.decimal(number)
        written = setter.brief(value)
        for long_sum in list(setter.used):
            if long_sum not in self._explained:
                self._explained.add(long_sum)
                self._note(setter.definition(long_sum))
        if len(plain(written)) <= _LONGEST_LABEL:
            return written
        if value not in self._keys:
            self._keys[value] = key = indexed("c", len(self._keys) + 1)
            self._note(line(key, "=", written))
        return self._keys[value]

    def _note(self, text: Math) -> None:
        if len(plain(text)) > _LONGEST_NOTE and isinstance(text, Line):
            text = line(text.items[0], word(" " + say("is too long to show here")))
        if len(self._keys) + len(self._explained) <= _MOST_NOTES:
            self.canvas.note(text)
