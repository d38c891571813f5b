"""Draws force diagrams, with moments on the tension side and chord and parabola shaded apart."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial
from mohr.algebra.exact.factors import RUNNING
from mohr.algebra.field import X
from mohr.algebra.numeric.arrays import on_arrays
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.diagrams.diagram import occupied
from mohr.diagrams.products import shapes_of
from mohr.questions.extremes import peaks
from mohr.report.figures.canvas import Canvas, across, unit
from mohr.report.figures.scene import Labeller, Scene
from mohr.report.formats.pictures import INK, SHADE
from mohr.steps.statics.ordinates import Ordinate, Rise

CURVE_SHADE, RISE_INK = "#f3c98b", "#8a4b00"
# The local axis along which a positive value is drawn, and which way.
_SIDES = {"M": (1, -1), "Mz": (1, -1), "My": (2, 1), "Vz": (2, 1)}


class Trace(NamedTuple):
    element: Element
    piece: Piece[Function]
    places: Any
    values: Any


def traces(scene: Scene, state: State, action: str) -> list[Trace]:
    found = []
    for element in state.elements():
        for piece in occupied(scene.field, state.diagram(element, action)):
            function = scene.function(piece.value)
            straight = (
                isinstance(function, Polynomial) and function.degree < 2 and not element.axis.curved
            )
            places = np.linspace(
                scene.number(piece.start), scene.number(piece.end), 2 if straight else 33
            )
            values = np.array([function.at(x) for x in places.tolist()], float)
            if not isinstance(function, Polynomial) and abs(values).max() < 1e-9 * sum(
                map(abs, function)
            ):
                # On a flat arc the sines and cosines nearly cancel.
                formula = piece.value.expression(scene.field, RUNNING)
                values = on_arrays(formula, scene.point | {RUNNING.name: places}, 4)
            found.append(Trace(element, piece, places, values))
    return [trace for trace in found if trace.values.any()]


def sides_of(scene: Scene, element: Element, axes: Any, action: str) -> Any:
    axis, sign = _SIDES.get(action, (1, 1))
    seen = axes[:, axis] @ scene.view.T
    if action in ("N", "T") and not scene.structure.plane:
        seen = np.array([across(unit(tangent)) for tangent in axes[:, 0] @ scene.view.T])
    return sign * seen * (-scene.moment_side if action[0] == "M" else 1)


class Ordinates:
    """Labels each ordinate once, though two pieces or two members share it."""

    def __init__(self, scene: Scene, canvas: Canvas) -> None:
        self.canvas, self.labeller = canvas, Labeller(scene, canvas)
        self._done: list[tuple[Any, Any, sp.Expr]] = []

    def add(self, foot: Any, tip: Any, value: sp.Expr, lean: Any = (0, 0)) -> None:
        near = 1.5 * self.canvas.pt
        for other_foot, other_tip, other in self._done:
            same_place = np.hypot(*(foot - other_foot)) < near
            if same_place and (
                other == value or (other == -value and np.hypot(*(tip - other_tip)) < near)
            ):
                return
        self._done.append((foot, tip, value))
        if value != 0:
            self.canvas.label(tip, self.labeller.value(value), unit(tip - foot) + lean, INK, 1)


def draw_diagram(
    scene: Scene,
    canvas: Canvas,
    state: State,
    action: str,
    used: Sequence[Ordinate],
    rises: Sequence[Rise],
) -> None:
    """The ordinates and rises that rows have `used` are labelled too."""
    found, field = traces(scene, state, action), scene.field
    if not found:
        return
    largest = max(abs(trace.values).max() for trace in found)
    shortest = np.median([scene.length(e) for e in scene.statics.elements.values()]) / canvas.pt
    scale = (
        min(20 if action[0] == "M" else 14, (0.4 if scene.busy else 0.5) * shortest)
        * canvas.pt
        / largest
    )
    ordinates = Ordinates(scene, canvas)

    def foot_and_tip(place: Ordinate, size: float) -> tuple[Any, Any]:
        foot, axes = scene.along(place.element, scene.number(place.x))
        return foot[0], foot[0] + sides_of(scene, place.element, axes, action)[0] * scale * size

    for element, piece, places, values in found:
        feet, axes = scene.along(element, places)
        sides = sides_of(scene, element, axes, action) * scale
        tips = feet + sides * values[:, None]
        if len(places) > 2 and len(shapes_of(field, piece, piece.start, piece.end) or ()) > 1:
            chord = feet + sides * np.linspace(values[0], values[-1], len(places))[:, None]
            canvas.fill([*feet, *chord[::-1]], SHADE, zorder=1)
            canvas.fill([*chord, *tips[::-1]], CURVE_SHADE, alpha=0.65, zorder=2)
            canvas.line(chord[[0, -1]], INK, 0.5, dashes=(4, 2), zorder=3)
        else:
            canvas.fill([*feet, *tips[::-1]], SHADE, alpha=0.9, zorder=1)
        canvas.line([feet[0], *tips, feet[-1]], INK, 0.5 if scene.busy else 0.8, zorder=3)
        if scene.busy:
            n = abs(values).argmax()
            if abs(values[n]) == largest and n in (0, len(places) - 1):
                ordinates.add(
                    feet[n], tips[n], field.tidy(piece.value.at(piece.end if n else piece.start))
                )
                largest = np.inf
            continue
        if isinstance(piece.value, Polynomial) and piece.value.degree == 0:
            ordinates.add(feet.mean(axis=0), tips.mean(axis=0), field.tidy(piece.value.at(0)))
            continue
        for n, x in ((0, piece.start), (-1, piece.end)):
            if abs(values[n]) > 1e-11 * largest:
                ordinates.add(feet[n], tips[n], field.tidy(piece.value.at(x)))
        if len(places) > 2 and sp.count_ops(formula := piece.value.expression(field, X)) < 400:
            exact = Piece(field.tidy(piece.start), field.tidy(piece.end), formula)
            for peak in peaks(field, exact, scene.point):
                foot, there = scene.along(element, scene.real(peak.position))
                size = scene.real(peak.value)
                if abs(size) > 1e-9 * largest:
                    tip = foot[0] + sides_of(scene, element, there, action)[0] * scale * size
                    canvas.line([foot[0], tip], INK, 0.4, zorder=3)
                    ordinates.add(foot[0], tip, peak.value)
    for place in (place for place in used if place.action == action and not scene.busy):
        value, pieces = state.inside(*place), state.diagram(place.element, action)
        if value and (len(pieces) > 1 or pieces[0].value.derivative()):
            foot, tip = foot_and_tip(place, scene.number(value))
            canvas.line([foot, tip], INK, 0.4, zorder=3)
            ordinates.add(foot, tip, field.tidy(value))
    for place, part in (r for r in rises if r.place.action == action and not scene.busy):
        height = part.ordinates[0]
        size = scene.number(state.inside(*place))
        own = scene.number(height) * (3 / 8 if part.kind == "cubic bow" else 1)
        foot, tip = foot_and_tip(place, size)
        if abs(size - own) > 1e-9 * largest:  # else it is the ordinate itself
            base = foot_and_tip(place, size - own)[1]
            canvas.line([base, tip], RISE_INK, 0.9, zorder=4)
            canvas.label(
                (base + tip) / 2,
                ordinates.labeller.value(field.tidy(height)),
                across(unit(tip - base)),
                RISE_INK,
                1,
            )
        else:
            ordinates.add(foot, tip, field.tidy(height))


def draw_bar_forces(scene: Scene, canvas: Canvas, state: State) -> None:
    """A truss has its forces written on its bars: tension blue, compression red."""
    labeller, field = Labeller(scene, canvas), scene.field
    for name, element in scene.statics.elements.items():
        diagram, (first, last) = state.diagram(element, "N"), scene.outlines[name]
        value = diagram[0].value.at(0) + field.zero if diagram else field.zero
        size = scene.number(value)
        colour = INK if size > 0 else "#b3261e" if size < 0 else "#8c8c8c"
        canvas.line([first, last], colour, 1.3 if size else 0.6, zorder=4)
        if not scene.busy:
            middle, side = (
                first + (last - first) * (0.5 if 0 in (last - first).round(9) else 0.33),
                across(unit(last - first)),
            )
            canvas.label(
                middle,
                labeller.value(field.tidy(value)),
                side if side @ (middle - scene.middle) >= 0 else -side,
                colour,
                0.5,
            )
