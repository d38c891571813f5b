"""The figures of a solution, each on a canvas of its own size or of the user's axes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.analysis.primary import Primary
from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.model.parts import Load
from mohr.model.queries import Query
from mohr.report.figures.canvas import Canvas
from mohr.report.figures.curves import draw_deflected, draw_influence
from mohr.report.figures.diagrams import draw_bar_forces, draw_diagram
from mohr.report.figures.forces import Forces, redundant_name, released_supports
from mohr.report.figures.releases import axial_cuts, severed_moments
from mohr.report.figures.scene import Scene
from mohr.report.figures.structure import (
    draw_axes,
    draw_dimensions,
    draw_frame,
    draw_hinges,
    draw_members,
    draw_support,
)
from mohr.report.maths.tree import Math
from mohr.steps.statics.ordinates import Ordinate, Rise


def structure_figure(
    scene: Scene, ax: Any = None, is_hidden: Callable[[Load], bool] | None = None
) -> Canvas:
    canvas = scene.canvas(ax, alone=True)
    draw_frame(scene, canvas, scene.structure.given_supports, names=True)
    Forces(scene, canvas).loads(is_hidden=is_hidden)
    if not scene.busy or scene.structure.plane:
        draw_dimensions(scene, canvas)
    if not scene.structure.plane:
        draw_axes(scene, canvas)
    return canvas


def _released(
    scene: Scene, canvas: Canvas, primary: Primary, named: Mapping[int, Math], names: bool
) -> Forces:
    if not primary.is_released:  # hinges for all the forces that it combines would be a mechanism
        draw_frame(scene, canvas, scene.structure.supports, names)
        return Forces(scene, canvas)
    draw_frame(scene, canvas, released_supports(primary), names)
    forces = Forces(scene, canvas)
    forces.axial_cuts = axial_cuts(primary)
    forces.severed = severed_moments(primary)
    for number in range(primary.degree):
        forces.redundant(primary.query(number), named.get(number))
    return forces


def primary_figure(scene: Scene, primary: Primary, ax: Any = None) -> Canvas:
    canvas = scene.canvas(ax, alone=True)
    named = {} if scene.busy else {n: redundant_name(n, False) for n in range(primary.degree)}
    _released(scene, canvas, primary, named, True)
    return canvas


def state_figure(
    scene: Scene, primary: Primary, state: State, cause: int | Query | None, ax: Any = None
) -> Canvas:
    """The primary system with its reactions: under a redundant, a unit load, or the loads."""
    canvas = scene.canvas(ax)
    named: dict[int, Math] = {}
    if isinstance(cause, int) and primary.is_released:
        named[cause] = redundant_name(cause, True)
    forces = _released(scene, canvas, primary, named, False)
    if cause is None:
        forces.loads(factored=True)
    elif isinstance(cause, Query):
        forces.unit_loads(cause)
    # A reaction that is itself the redundant has been drawn already.
    released = {(q.node, q.name) for n in named for _, q in primary.query(n).parts}
    forces.reactions(state, released)
    return canvas


def diagram_figure(
    scene: Scene,
    state: State,
    action: str,
    title: Math,
    ordinates: Sequence[Ordinate],
    rises: Sequence[Rise],
    ax: Any = None,
) -> Canvas:
    canvas = scene.canvas(ax)
    canvas.title = title
    elements = scene.statics.elements.values()
    if scene.structure.truss and action == "N" and not any(e.name in state.spans for e in elements):
        draw_bar_forces(scene, canvas, state)
    else:
        draw_members(scene, canvas, weight=0.75)
        draw_diagram(scene, canvas, state, action, ordinates, rises)
    draw_hinges(scene, canvas)
    return canvas


def deflected_figure(scene: Scene, shape: Sequence[tuple[str, Any, Any]], ax: Any = None) -> Canvas:
    canvas = scene.canvas(ax)
    canvas.title = say("deflected shape, exaggerated")
    draw_members(scene, canvas, "#b3b3b3", 0.5)
    for support in scene.structure.given_supports.values():
        draw_support(scene, canvas, support)
    draw_deflected(scene, canvas, shape)
    return canvas


def influence_figure(
    scene: Scene,
    lines: Mapping[str, Sequence[Piece[sp.Expr]]],
    variable: Any,
    title: str,
    ax: Any = None,
) -> Canvas:
    canvas = scene.canvas(ax, alone=True)
    canvas.title = title
    draw_frame(scene, canvas, scene.structure.supports, names=True)
    draw_influence(scene, canvas, lines, variable)
    return canvas
