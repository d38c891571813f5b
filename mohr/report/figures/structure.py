"""Draws members, hinges, supports, names and dimensions."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import sympy as sp

from mohr.analysis.axes.circle import Circle
from mohr.model.parts import PointLoad, Support
from mohr.report.figures.canvas import Canvas, across, unit
from mohr.report.figures.scene import Labeller, Scene
from mohr.report.maths.tree import letters, line

GREY = "#595959"


def _leaving(scene: Scene, node: str) -> list[Any]:
    """The directions, as seen, in which members leave a node."""
    outlines = ((scene.outlines[e.name][:: 1 - 2 * end]) for e, end in scene.statics.ends_at[node])
    return [unit(points[1] - points[0]) for points in outlines]


def free_side(scene: Scene, node: str, also: Collection[Any] = ()) -> Any:
    """The direction from a node that is farthest from its members, upward if it is a tie."""
    taken = np.array([*_leaving(scene, node), *also])
    angles = np.radians([135, 45, 90, 180, 0, 225, 315, 270])
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    return ways[np.maximum((ways @ taken.T).max(axis=1), 0.3).round(3).argmin()]


def _zigzag(canvas: Canvas, start: Any, end: Any) -> None:
    shares = np.array([0, 0.2, *np.linspace(0.25, 0.75, 6), 0.8, 1])
    swing = np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0]) * 3.5 * canvas.pt
    canvas.line(start + np.outer(shares, end - start) + np.outer(swing, across(unit(end - start))))


def draw_members(scene: Scene, canvas: Canvas, colour: str = "black", weight: float = 1.0) -> None:
    weight *= 0.6 if scene.busy else 1
    for name, element in scene.statics.elements.items():
        points, kind = scene.outlines[name], element.member.kind
        if kind == "spring":
            _zigzag(canvas, points[0], points[-1])
        elif element.member.takes > 0 and element.member.releases:  # a slack cable
            canvas.line(points, colour, 0.6 * weight, zorder=4, dashes=(4, 3))
        else:
            canvas.line(points, colour, (1.7 if kind == "beam" else 0.9) * weight, zorder=4)


def draw_hinges(scene: Scene, canvas: Canvas) -> None:
    for node, ends in scene.statics.ends_at.items():
        turns = [
            e.member.kind != "beam" or any(n == end and a[0] == "M" for n, a in e.member.releases)
            for e, end in ends
        ]
        if all(turns):
            canvas.dot(scene.nodes[node], 1.3 if scene.busy else 2.3)
        for (element, end), pinned, way in zip(ends, turns, _leaving(scene, node), strict=True):
            if pinned and not all(turns):
                canvas.dot(scene.nodes[node] + 4 * canvas.pt * way, 2)
            if any(n == end for n, _ in element.member.joints):
                _coil(canvas, scene.nodes[node] + 7 * canvas.pt * way)
            slides = any(n == end and a[0] != "M" for n, a in element.member.releases)
            if (element.member.takes < 0 and end) or (slides and not element.member.takes):
                draw_cut(canvas, scene.nodes[node] + 8 * canvas.pt * way, way)


def _coil(canvas: Canvas, centre: Any) -> None:
    """A spring between a member and its node."""
    turns = np.linspace(0, 4.5 * np.pi, 50)
    canvas.dot(centre, 4.4)
    canvas.line(
        centre
        + np.column_stack([np.cos(turns), np.sin(turns)]) * (0.3 * turns * canvas.pt)[:, None],
        zorder=7,
        width=0.5,
    )


def draw_cut(canvas: Canvas, point: Any, way: Any) -> None:
    along, side = 1.6 * canvas.pt * way, 4.5 * canvas.pt * across(way)
    canvas.fill(
        [point + a * along + b * side for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1))],
        "white",
        zorder=5,
    )
    for sign in (1, -1):
        canvas.line([point + sign * along + side, point + sign * along - side], zorder=6)


def _ground(canvas: Canvas, point: Any, down: Any) -> None:
    side, step = across(down) * canvas.pt, down * canvas.pt
    canvas.line([point - 9 * side, point + 9 * side], width=0.9)
    for shift in np.linspace(-6.5, 9, 6):
        canvas.line([point + shift * side, point + (shift - 2.8) * side + 3.4 * step], width=0.45)


def _away(scene: Scene, node: str, direction: Any) -> Any:
    """Along a held direction: the side that is clear of members, by choice down or left."""
    way = unit(scene.view @ direction)
    way = way if way @ (0.01, 1) < 0 else -way
    crowd = [max(sign * way @ other for other in _leaving(scene, node)) for sign in (1, -1)]
    return (
        -way
        if crowd[0] > 0.9 > crowd[1] or (scene.structure.plane and crowd[0] > 0.7 and crowd[1] < 0)
        else way
    )


def _side_of(scene: Scene, support: Support, direction: Any) -> Any:
    """One that can lift off stands behind its push."""
    push = np.array([scene.real(c) for c in support.pushes or ()])
    if len(push) and not np.cross(push, direction).any():
        return -unit(scene.view @ push)
    return _away(scene, support.node, direction)


def draw_support(scene: Scene, canvas: Canvas, support: Support) -> list[Any]:
    """Returns the directions that it takes up."""
    node, pt, taken = support.node, canvas.pt, []
    point, axes = scene.nodes[node], np.eye(3)
    moves = [axes[n] for n in support.held if n < 3]
    if support.normal:
        moves.append(np.array([scene.real(c) for c in support.normal]))
    turns = [n for n in support.held if n >= 3]
    everywhere = len(moves) == (2 if scene.structure.plane else 3) and not support.pushes
    up = axes[abs(scene.view[1]).argmax()]
    if len(turns) == (1 if scene.structure.plane else 3):
        pull = np.sum(_leaving(scene, node), axis=0)
        away = -unit(pull) if np.hypot(*pull) > 0.1 else np.array([0, -1.0])
        down = away if everywhere or not moves else _side_of(scene, support, moves[-1])
        if not everywhere:
            canvas.line([point - 7 * pt * across(down), point + 7 * pt * across(down)], width=1.2)
        _ground(canvas, point + (0 if everywhere else 3 * pt) * down, down)
        taken.append(down)
    else:
        for direction in [up] if everywhere else moves:
            down = _side_of(scene, support, direction)
            if everywhere and max(down @ way for way in _leaving(scene, node)) > 0.9:
                down = free_side(scene, node)
            foot, side = point + 10 * pt * down, 6 * pt * across(down)
            canvas.fill([point, foot + side, foot - side], "white", edge="black", zorder=3)
            canvas.line([point, foot + side, foot - side, point], width=0.1)
            _ground(canvas, foot + (0 if everywhere else 2.6 * pt) * down, down)
            taken.append(down)
        if turns:
            canvas.fill(canvas.arc(point, 4, 45, 405)[::6], "black", zorder=6)
    labeller = Labeller(scene, canvas)
    for component, stiffness in support.springs.items():
        down = _side_of(scene, support, axes[component] if component < 3 else up)
        if component < 3:
            _zigzag(canvas, point, point + 22 * pt * down)
            _ground(canvas, point + 22 * pt * down, down)
        else:
            spiral = canvas.arc(np.zeros(2), 1, 0, 630) * np.linspace(2, 9, 25)[:, None]
            canvas.line(point + spiral)
        canvas.label(point + 11 * pt * down, labeller.value(stiffness), across(down), gap=6)
        taken.append(down)
    return taken


def draw_frame(scene: Scene, canvas: Canvas, supports: Mapping[str, Support], names: bool) -> None:
    draw_members(scene, canvas)
    draw_hinges(scene, canvas)
    taken = {node: draw_support(scene, canvas, support) for node, support in supports.items()}
    if names and not scene.busy:
        loaded = {getattr(load, "member", "") for load in scene.structure.loads}
        for node, point in scene.nodes.items():
            busy = list(taken.get(node, ()))
            if any(e.name in loaded for e, _ in scene.statics.ends_at[node]):
                busy += [unit((x, 1)) for x in (-1, 0, 1)]
            canvas.label(point, node, free_side(scene, node, busy), gap=3.5)


def draw_axes(scene: Scene, canvas: Canvas) -> None:
    origin = scene.extent.min(axis=0) - np.array([26, 22]) * canvas.pt
    for name, direction in zip("xyz", scene.view.T, strict=True):
        tip = origin + 20 * canvas.pt * direction
        canvas.arrow(origin, tip, GREY, 0.5, 4)
        canvas.label(tip, letters(name), direction, GREY, 0.5)


def _dimension(canvas: Canvas, start: Any, end: Any, text: Any, outward: Any) -> None:
    canvas.line([start, end], GREY, 0.45)
    for point in (start, end):
        for tick in (unit((1, 1)) * 2.8, outward * 4):
            canvas.line([point - tick * canvas.pt, point + tick * canvas.pt], GREY, 0.45)
    canvas.label((start + end) / 2, text, outward, GREY, 1)


def draw_dimensions(scene: Scene, canvas: Canvas) -> None:
    labeller, field, statics = Labeller(scene, canvas), scene.field, scene.statics
    for element in statics.elements.values():
        point, axes = scene.along(element, 0.6 * scene.length(element))
        if isinstance(element.axis, Circle):
            radius = labeller.value(field.tidy(element.axis.radius))
            text = radius if radius == letters("r") else line(letters("r"), "=", radius)
            inward = unit(scene.view @ axes[0, 1]) * element.axis.turn
            canvas.arrow(point[0] + 30 * canvas.pt * inward, point[0], GREY, 0.45, 4)
            canvas.label(point[0] + 30 * canvas.pt * inward, text, inward, GREY)
        elif not scene.structure.plane:
            side = across(unit(scene.view @ axes[0, 0]))
            canvas.label(
                point[0],
                labeller.value(field.tidy(element.length)),
                side if side[1] < 0 else -side,
                GREY,
            )
    if not scene.structure.plane:
        return
    places = [point[:2] for point in statics.points.values()]
    for element in (e for e in statics.elements.values() if e.axis.stretch is not None):
        places.append(
            [
                statics.points[element.member.nodes[0]][n]
                + element.axis.path[n].at(element.length / 2)
                for n in (0, 1)
            ]
        )
    for load in scene.structure.loads:
        carrier = statics.elements.get(getattr(load, "member", ""))
        if carrier is not None and not carrier.axis.curved:
            first, way = statics.points[carrier.member.nodes[0]], carrier.axis.axes[0]
            marks = [load.at] if isinstance(load, PointLoad) else getattr(load, "span", None) or ()
            places += [[first[n] + way[n] * field.lift(at) for n in (0, 1)] for at in marks]
    sides = np.array([[0, -1.0], [1.0, 0]])
    reaches = [canvas.reach(side) for side in sides]
    for n, outward in enumerate(sides):
        by_size = {round(scene.number(p[n]) / canvas.pt, 3): p[n] for p in places}
        level = max((scene.extent @ outward).max() + 12 * canvas.pt, reaches[n]) + 13 * canvas.pt
        for a, b in (
            pairwise(sorted(by_size))
            if len(by_size) <= 16
            else pairwise([min(by_size), max(by_size)])
        ):
            size: sp.Expr = field.tidy(by_size[b] - by_size[a])
            ends = [np.eye(2)[n] * x * canvas.pt + outward * level for x in (a, b)]
            _dimension(
                canvas, ends[0], ends[1], labeller.value(size, scene.unit((0, 1, 0))), outward
            )
