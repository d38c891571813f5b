"""Reads the loads that move: a train of axles and patches, and a lane load."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, quoted
from mohr.model.keys import is_list, several, sized
from mohr.model.parts import Lane, LineLoad, Load, Patch, Space, Train
from mohr.model.units import FORCE, LENGTH, PER_LENGTH
from mohr.model.values import GEOMETRY, LOAD, Values

_DIRECTIONS = ("y", "z", "x")
_DISORDER = "the axles' distances behind the first do not rise from 0"
_ORDER = "write them from 0 upward, as [0, 1.25, 2.5]"
NO_LANE = (
    'live = "anywhere" is for an even load qx, qy or qz on members; give one value of such a load, '
    "or write live = true"
)


def liveness(given: Any) -> bool | str:
    if isinstance(given, str) and given.strip().lower() == "anywhere":
        return "anywhere"
    if not isinstance(given, bool):
        raise InputError(
            f'live: {quoted(given)} is not known; write true or false without quotes, or "anywhere"'
        )
    return given


def lane_of(load: Load) -> Lane:
    is_even = isinstance(load, LineLoad) and len({*load.intensity}) == 1
    if not (
        isinstance(load, LineLoad)
        and is_even
        and load.key in ("qx", "qy", "qz")
        and not (load.intensity[0].has(X) or load.origin)
    ):
        raise InputError(NO_LANE)
    return Lane(load, place=load.place, case=load.case)


def _axles(
    table: dict[str, Any], key: str, values: Values
) -> tuple[tuple[sp.Expr, ...], tuple[sp.Expr, ...]]:
    with Place("train"):
        distances = [values.read(v, LENGTH, GEOMETRY) for v in several(table.pop("train"))]
        if not distances or distances[0] != 0:
            raise InputError(f"{_DISORDER}; {_ORDER}")
        for first, second in pairwise(distances):
            values.require(second - first, _DISORDER, _ORDER)
    with Place(key):
        given = table.pop(key)
        if is_list(given):
            forces = sized(given, (len(distances),), "one value, or one for each axle")
        else:
            forces = [given] * len(distances)
        return tuple(distances), tuple(values.read(force, FORCE, LOAD) for force in forces)


def _patches(table: dict[str, Any], key: str, values: Values) -> tuple[Patch, ...]:
    with Place(key):
        if is_list(given := table.pop(key)):
            raise InputError("a patch is an even load; give one value")
        size = values.read(given, PER_LENGTH, LOAD, along=True)
        if size.has(X):
            raise InputError("a patch is an even load; give one value, without x")
    patches = []
    with Place("patch"):
        pairs = table.pop("patch")
        for pair in pairs if is_list(pairs) and pairs and all(map(is_list, pairs)) else [pairs]:
            ends = sized(pair, (2,), "[from, to], the distances behind the head")
            front, rear = (values.read(end, LENGTH, GEOMETRY) for end in ends)
            remedy = "write [from, to] with from before to"
            values.require(rear - front, "the patch does not run forward", remedy)
            patches.append(Patch(front, rear, size))
    return tuple(patches)


def _direction(table: dict[str, Any], letter: str, lack: str) -> str:
    found = [axis for axis in _DIRECTIONS if letter + axis in table]
    if len(found) > 1:
        raise InputError(
            f"a train acts along one axis, and this has {letter}{found[0]} and {letter}{found[1]}; "
            "put one in a train of its own, which is then placed by itself"
        )
    if not found:
        raise InputError(lack)
    return found[0]


def read_train(
    table: dict[str, Any],
    members: Sequence[str],
    space: Space,
    values: Values,
    projected: bool,
    labels: dict[str, Any],
) -> Train:
    """Takes its keys out of the table."""
    distances: tuple[sp.Expr, ...] = ()
    forces: tuple[sp.Expr, ...] = ()
    patches: tuple[Patch, ...] = ()
    axes = set()
    if "train" in table:
        lack = "a train needs the force of its axles; give Fy, as one value or a list"
        axes.add(axis := _direction(table, "F", lack))
        distances, forces = _axles(table, f"F{axis}", values)
    if "patch" in table:
        axes.add(axis := _direction(table, "q", "a patch needs its load; give qy, as one value"))
        patches = _patches(table, f"q{axis}", values)
    elif spread := [f"q{axis}" for axis in _DIRECTIONS if f"q{axis}" in table]:
        raise InputError(
            f"{spread[0]} beside a train needs its place; add patch = [from, to] behind the head, "
            "or put it in a load of its own"
        )
    if len(axes) > 1:
        raise InputError("the axles and the patch act along different axes; give Fy with qy")
    component = space.forces[f"F{axes.pop()}"]
    return Train(tuple(members), distances, forces, component, patches, projected, **labels)
