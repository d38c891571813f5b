"""Draws the deflected shape and influence lines."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import X
from mohr.algebra.numeric.arrays import on_arrays
from mohr.questions.extremes import peaks
from mohr.report.figures.canvas import Canvas
from mohr.report.figures.diagrams import Ordinates
from mohr.report.figures.scene import Scene
from mohr.report.formats.pictures import INK, SHADE


def draw_deflected(scene: Scene, canvas: Canvas, shape: Sequence[tuple[str, Any, Any]]) -> None:
    elements = scene.statics.elements
    curves = [(scene.along(elements[m], x)[0], moved @ scene.view.T) for m, x, moved in shape]
    largest = max(np.hypot(*moved.T).max() for _, moved in curves)
    scale = 20 * canvas.pt / largest if largest else 0
    for points, moved in curves:
        canvas.line(points + scale * moved, INK, 0.7 if scene.busy else 1.3, zorder=5)


def draw_influence(
    scene: Scene, canvas: Canvas, lines: Mapping[str, Sequence[Piece[sp.Expr]]], variable: Any
) -> None:
    """Positive ordinates are drawn upward."""
    traces = []
    for member, pieces in lines.items():
        for start, end, value in pieces:
            piece = Piece(
                start, end, value.xreplace({variable: X}) if X.name not in scene.point else value
            )
            places = np.linspace(scene.real(start), scene.real(end), 33)
            traces.append(
                (
                    member,
                    piece,
                    value,
                    places,
                    on_arrays(value, scene.point | {variable.name: places}, 4),
                )
            )
    largest = max(abs(values).max() for *_, values in traces) or 1
    up, ordinates, field = (
        np.array([0, 27 * canvas.pt / largest]),
        Ordinates(scene, canvas),
        scene.field,
    )
    for member, piece, value, places, values in traces:
        element = scene.statics.elements[member]
        feet = scene.along(element, places)[0]
        tips = feet + np.outer(values, up)
        canvas.fill([*feet, *tips[::-1]], SHADE, zorder=1)
        canvas.line([feet[0], *tips, feet[-1]], INK, 0.8, zorder=3)
        for n, x in ((0, piece.start), (-1, piece.end)):
            if abs(values[n]) > 1e-9 * largest and not scene.busy:
                ordinates.add(
                    feet[n], tips[n], field.tidy(field.lift(value, {variable: field.lift(x)}))
                )
        for peak in peaks(field, piece, scene.point) if variable == X and not scene.busy else ():
            foot = scene.along(element, scene.real(peak.position))[0][0]
            ordinates.add(foot, foot + up * scene.real(peak.value), peak.value)
