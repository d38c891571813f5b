"""Draws supports, and the structure that stands on them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from mohr.model.parts import LineLoad, PointLoad, Support, Tendon
from mohr.model.spaces import is_rotation
from mohr.report.figures.board import Board
from mohr.report.figures.drawing import BLACK, WHITE, Layer, Meaning
from mohr.report.figures.pen import Pen
from mohr.report.figures.scene import Scene
from mohr.report.figures.structure import draw_joints, draw_members, draw_zigzag, free_side
from mohr.report.figures.vectors import GLOBAL_AXES, UP, Array, across, arc, length_of, unit

# Sizes are in points.
_GROUND_WIDTH = 18
_HATCH_STARTS = np.linspace(-6.5, 9, 6)  # along the ground
_HATCH_SLANT = 2.8
_HATCH_DEPTH = 3.4
_TRIANGLE_HEIGHT = 10
_TRIANGLE_WIDTH = 12
_PLATE_WIDTH = 14  # of a clamp that slides
_GAP_UNDER_ROLLER = 2.6
_GAP_UNDER_PLATE = 3
_SPRING_LENGTH = 22
_SPIRAL_RADII = np.linspace(2, 9, 25)
_NAME_GAP = 3.5
# Cosines of the angle between a support and the nearest member.
_ON_A_MEMBER = 0.9
_NEAR_A_MEMBER = 0.7
_BALANCED = 0.1  # the directions of a node's members add up to less: they leave on all sides
_UP_OR_RIGHT = np.array([0.01, 1])  # up, tilted so that a level direction is no tie
_ABOVE = [unit((x, 1)) for x in (-1, 0, 1)]  # where the arrows of a member's loads stand


def draw_frame(board: Board, supports: Mapping[str, Support], names: bool) -> None:
    """The members with their joints on these supports, and if asked the nodes' names."""
    draw_members(board)
    draw_joints(board)
    taken = {node: draw_support(board, support) for node, support in supports.items()}
    if names and not board.scene.busy:
        _draw_names(board, taken)


def _draw_names(board: Board, taken: Mapping[str, Sequence[Array]]) -> None:
    """Each on a side of its node that neither members, supports nor loads take up."""
    scene = board.scene
    on_members = (PointLoad, LineLoad, Tendon)
    loaded = {load.member for load in scene.structure.loads if isinstance(load, on_members)}
    for node, point in scene.nodes.items():
        sides = list(taken.get(node, ()))
        if any(element.name in loaded for element, _ in scene.statics.ends_at[node]):
            sides += _ABOVE
        board.pen(Meaning("node", node)).label(
            point, node, free_side(scene, node, sides), _NAME_GAP
        )


def draw_support(board: Board, support: Support) -> list[Array]:
    """Returns the directions from its node that it takes up."""
    scene = board.scene
    pen = board.pen(Meaning("support", support.node))
    held_turns = [n for n in support.held if is_rotation(n)]
    if len(held_turns) == (1 if scene.structure.plane else 3):
        taken = [_draw_clamp(scene, pen, support)]
    else:
        taken = _draw_triangles(scene, pen, support)
        if held_turns:  # only some of the three: a black square
            square = arc(scene.nodes[support.node], 4 * pen.pt, 45, 405)[::6]
            pen.fill(square, BLACK, Layer.HINGES)
    return taken + [_draw_spring(board, pen, support, n) for n in support.springs]


def _held_directions(scene: Scene, support: Support) -> list[Array]:
    """Those in space along which the node is held rigidly."""
    directions = [GLOBAL_AXES[n] for n in support.held if not is_rotation(n)]
    if support.normal:
        directions.append(np.array([scene.real(c) for c in support.normal]))
    return directions


def _cannot_move(scene: Scene, support: Support) -> bool:
    """Whether it is a pin or a clamp, and no roller or slide."""
    dimensions = 2 if scene.structure.plane else 3
    return len(_held_directions(scene, support)) == dimensions and not support.pushes


def _vertical(scene: Scene) -> Array:
    """The global axis that is seen upright."""
    axis: Array = GLOBAL_AXES[abs(scene.view[1]).argmax()]
    return axis


def _ground_side(scene: Scene, support: Support, direction: Array) -> Array:
    """Along a held direction, the way to the ground: by choice down or left, but clear of members.

    A support that can lift off stands behind its push, wherever the members are.
    """
    if support.pushes:
        push = np.array([scene.real(c) for c in support.pushes])
        if not np.cross(push, direction).any():
            return -unit(scene.seen(push))
    way = unit(scene.seen(direction))
    if way @ _UP_OR_RIGHT >= 0:
        way = -way
    here = scene.crowding(support.node, way)
    opposite = scene.crowding(support.node, -way)
    hangs = scene.structure.plane and here > _NEAR_A_MEMBER and opposite < 0
    if hangs or here > _ON_A_MEMBER > opposite:
        return -way
    return way


def _draw_ground(pen: Pen, point: Array, down: Array) -> None:
    """A line across `down`, hatched on its far side."""
    side = across(down) * pen.pt
    pen.line([point - _GROUND_WIDTH / 2 * side, point + _GROUND_WIDTH / 2 * side], 0.9)
    hatch = _HATCH_DEPTH * pen.pt * down - _HATCH_SLANT * side
    for shift in _HATCH_STARTS:
        start = point + shift * side
        pen.line([start, start + hatch], 0.45)


def _draw_clamp(scene: Scene, pen: Pen, support: Support) -> Array:
    """A wall at the node, or a plate before the wall if it slides. Returns the way to the wall."""
    point = scene.nodes[support.node]
    members = np.sum(scene.leaving(support.node), axis=0)
    down = -unit(members) if length_of(members) > _BALANCED else -UP
    if _cannot_move(scene, support):
        _draw_ground(pen, point, down)
        return down
    if held := _held_directions(scene, support):
        down = _ground_side(scene, support, held[-1])
    side = _PLATE_WIDTH / 2 * pen.pt * across(down)
    pen.line([point - side, point + side], 1.2)
    _draw_ground(pen, point + _GAP_UNDER_PLATE * pen.pt * down, down)
    return down


def _draw_triangles(scene: Scene, pen: Pen, support: Support) -> list[Array]:
    """A pin, or a roller for each held direction. Returns the ways to their grounds."""
    point = scene.nodes[support.node]
    if _cannot_move(scene, support):
        down = _ground_side(scene, support, _vertical(scene))
        if scene.crowding(support.node, down) > _ON_A_MEMBER:
            down = free_side(scene, support.node)
        _draw_triangle(pen, point, down, gap=0)
        return [down]
    downs = [_ground_side(scene, support, held) for held in _held_directions(scene, support)]
    for down in downs:
        _draw_triangle(pen, point, down, _GAP_UNDER_ROLLER)
    return downs


def _draw_triangle(pen: Pen, apex: Array, down: Array, gap: float) -> None:
    """On its ground; a `gap` between the two shows that it rolls."""
    foot = apex + _TRIANGLE_HEIGHT * pen.pt * down
    side = _TRIANGLE_WIDTH / 2 * pen.pt * across(down)
    pen.fill([apex, foot + side, foot - side], WHITE, Layer.OUTLINES, edge=BLACK)
    _draw_ground(pen, foot + gap * pen.pt * down, down)


def _draw_spring(board: Board, pen: Pen, support: Support, component: int) -> Array:
    """A zigzag, or against turning a spiral, with its stiffness. Returns the side that it takes."""
    scene = board.scene
    point = scene.nodes[support.node]
    is_rotational = is_rotation(component)
    direction = _vertical(scene) if is_rotational else GLOBAL_AXES[component]
    down = _ground_side(scene, support, direction)
    foot = point + _SPRING_LENGTH * pen.pt * down
    if is_rotational:
        pen.line(point + arc(np.zeros(2), pen.pt, 0, 630) * _SPIRAL_RADII[:, None])
    else:
        draw_zigzag(pen, point, foot)
        _draw_ground(pen, foot, down)
    stiffness = board.labeller.value(support.springs[component])
    pen.label((point + foot) / 2, stiffness, across(down), gap=6)
    return down
