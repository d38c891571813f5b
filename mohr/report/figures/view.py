"""From where a structure is seen. A view is the matrix that takes points of space to the page."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from mohr.analysis.statics import Statics
from mohr.model.parts import LineLoad, NodeLoad, PointLoad, Structure
from mohr.report.figures.vectors import GLOBAL_AXES, Array

_Y, _Z = 1, 2
_TURNS = (32, 22, 42, 58, -25, -40)  # degrees that the viewer may walk round, the best liked first
_SINE, _COSINE = 0.42, 0.91  # of the 25 degrees by which the viewer looks down
_CLEAR_ANGLE = np.radians(20)  # members that meet at so much are easy to tell apart


def best_view(statics: Statics, points: Mapping[str, Array]) -> Array:
    """A plane model is seen head on, and a space model from where its members hide least."""
    if statics.structure.plane:
        return GLOBAL_AXES[:2]
    z_is_up = _z_is_up(statics.structure)
    views = [_looking(turn, z_is_up) for turn in _TURNS]
    return max(views, key=lambda view: _clarity(statics, points, view))


def _z_is_up(structure: Structure) -> bool:
    """It is where nothing is loaded along y, and either loads or level supports point to z."""
    loaded: set[int] = set()
    for load in structure.loads:
        if isinstance(load, NodeLoad | PointLoad):
            loaded.update(load.forces)
        elif isinstance(load, LineLoad) and load.key in ("qy", "qz"):
            loaded.add(load.component)
    feet = [structure.nodes[node] for node in structure.supports]
    stands_on_floor = len({foot[_Z] for foot in feet}) == 1 < len({foot[_Y] for foot in feet})
    return _Y not in loaded and (_Z in loaded or stands_on_floor)


def _looking(turn: float, z_is_up: bool) -> Array:
    """The axonometric view of one who has walked round by `turn` degrees."""
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    view = np.array([[cos, sin, 0], [-_SINE * sin, _SINE * cos, _COSINE]])
    if z_is_up:
        return view
    return np.column_stack([view[:, 0], view[:, _Z], -view[:, _Y]])


def _clarity(statics: Statics, points: Mapping[str, Array], view: Array) -> float:
    """The smallest angle, as seen, between members that meet."""
    seen = {name: view @ point for name, point in points.items()}
    smallest = _CLEAR_ANGLE
    for node, ends in statics.ends_at.items():
        neighbours = {element.member.nodes[1 - end] for element, end in ends}
        bearings = np.sort([np.arctan2(*(seen[other] - seen[node])) for other in neighbours])
        smallest = min(smallest, np.diff(bearings, append=bearings[0] + 2 * np.pi).min())
    return float(smallest)
