"""Draws lengths and radii, and the global axes of a space model."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mohr.algebra.number import Number
from mohr.analysis.axes.circle import Circle
from mohr.analysis.element import Element
from mohr.model.parts import LineLoad, PointLoad, Tendon
from mohr.model.units import LENGTH
from mohr.report.figures.board import Board
from mohr.report.figures.drawing import GREY, Meaning
from mohr.report.figures.layout import reach
from mohr.report.figures.pen import Pen
from mohr.report.figures.scene import Scene
from mohr.report.figures.vectors import RIGHT, UP, Array, across, unit
from mohr.report.maths.tree import Math, letters, line

# Sizes are in points.
_THIN = 0.45
_HEAD = 4
_AXES_CORNER = np.array([26, 22])  # left of the structure and below it
_AXIS_LENGTH = 20
_RADIUS_LENGTH = 30
_ROOM_FOR_NAMES = 12  # kept free beside the members, since labels are placed later
_CHAIN_GAP = 13  # between a chain of dimensions and the rest of the drawing
_SLASH = 2.8 * unit((1, 1))
_TICK = 4
_LABEL_GAP = 2.5
_OFF_MIDDLE = 0.6  # of a member's length: its own dimension leaves the middle to a load
_MOST_TICKS = 16  # a chain with more gives only the whole length


def draw_axes(board: Board) -> None:
    """Three short arrows at the lower left, which show how space is seen."""
    origin = board.scene.extent.min(axis=0) - _AXES_CORNER * board.pt
    for name, direction in zip("xyz", board.scene.view.T, strict=True):
        pen = board.pen(Meaning("axis", name=name), GREY)
        tip = origin + _AXIS_LENGTH * board.pt * direction
        pen.arrow([origin, tip], 0.5, _HEAD)
        pen.label(tip, letters(name), direction, gap=0.5)


def draw_dimensions(board: Board) -> None:
    """The radius of each arc; in the plane two chains of dimensions, in space each length."""
    plane = board.scene.structure.plane
    for element in board.scene.elements.values():
        if isinstance(element.axis, Circle):
            _draw_radius(board, element, element.axis)
        elif not plane:
            _draw_length(board, element)
    if plane:
        _draw_chains(board)


def _draw_radius(board: Board, element: Element, circle: Circle) -> None:
    """An arrow onto the arc, from the side of its centre."""
    scene = board.scene
    point, axes = scene.at(element, _OFF_MIDDLE * scene.length(element))
    text = board.labeller.value(scene.field.tidy(circle.radius))
    if text != letters("r"):
        text = line(letters("r"), "=", text)
    inward = unit(scene.seen(axes[1])) * circle.turn
    tail = point + _RADIUS_LENGTH * board.pt * inward
    pen = board.pen(Meaning("dimension", member=element.name, name="radius"), GREY)
    pen = pen.valued(scene.number(circle.radius))
    pen.arrow([tail, point], _THIN, _HEAD)
    pen.label(tail, text, inward, _LABEL_GAP)


def _draw_length(board: Board, element: Element) -> None:
    """Written under the member, since a dimension line would be hard to read in space."""
    scene = board.scene
    length = scene.length(element)
    point, axes = scene.at(element, _OFF_MIDDLE * length)
    below = across(unit(scene.seen(axes[0])))
    if below[1] >= 0:
        below = -below
    pen = board.pen(Meaning("dimension", member=element.name, name="length", value=length), GREY)
    pen.label(point, board.labeller.value(scene.field.tidy(element.length)), below, _LABEL_GAP)


def _measured_points(scene: Scene) -> list[Sequence[Number]]:
    """The x and y of the nodes, of the crowns of arches, and of where loads act, start or end."""
    nodes = scene.statics.points
    points: list[Sequence[Number]] = [point[:2] for point in nodes.values()]
    for element in scene.elements.values():
        if element.axis.stretch is not None:
            start = nodes[element.member.nodes[0]]
            points.append([start[n] + element.axis.path[n].at(element.length / 2) for n in (0, 1)])
    for load in scene.structure.loads:
        if isinstance(load, PointLoad | LineLoad | Tendon):
            points += _load_points(scene, load)
    return points


def _load_points(scene: Scene, load: PointLoad | LineLoad | Tendon) -> list[Sequence[Number]]:
    """Where it acts, or starts and ends. A load on a curved member is not measured."""
    element = scene.elements[load.member]
    if element.axis.curved:
        return []
    start = scene.statics.points[element.member.nodes[0]]
    way = element.axis.axes[0]
    places = [load.at] if isinstance(load, PointLoad) else load.span or ()
    return [[start[n] + way[n] * scene.field.lift(at) for n in (0, 1)] for at in places]


def _draw_chains(board: Board) -> None:
    """Widths under all that has been drawn, and heights to the right of it."""
    scene = board.scene
    points = _measured_points(scene)
    below, beside = (_chain_distance(board, outward) for outward in (-UP, RIGHT))
    for n, (along, outward, distance) in enumerate([(RIGHT, -UP, below), (UP, RIGHT, beside)]):
        # Coordinates that fall together on the page get one tick.
        exact = {round(scene.number(point[n]) / board.pt, 3): point[n] for point in points}
        ticks = sorted(exact)
        if len(ticks) > _MOST_TICKS:
            ticks = [ticks[0], ticks[-1]]
        for first, second in pairwise(ticks):
            size = exact[second] - exact[first]
            text = board.labeller.value(scene.field.tidy(size), scene.unit(LENGTH))
            pen = board.pen(Meaning("dimension", name="xy"[n], value=scene.number(size)), GREY)
            start, end = (along * tick * board.pt + outward * distance for tick in (first, second))
            _draw_dimension(pen, start, end, text, outward)


def _chain_distance(board: Board, outward: Array) -> float:
    """How far from the origin a chain stands, so that it clears all that is drawn."""
    past_members = float((board.scene.extent @ outward).max()) + _ROOM_FOR_NAMES * board.pt
    return max(past_members, reach(board.drawing, outward)) + _CHAIN_GAP * board.pt


def _draw_dimension(pen: Pen, start: Array, end: Array, text: Math, outward: Array) -> None:
    """A line with a slash and a tick at each end, and its size on the outer side."""
    pen.line([start, end], _THIN)
    for point in (start, end):
        for tick in (_SLASH, _TICK * outward):
            pen.line([point - tick * pen.pt, point + tick * pen.pt], _THIN)
    pen.label((start + end) / 2, text, outward)
