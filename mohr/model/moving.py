"""Reads the loads that move: a train of axles and patches, and a lane load."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, quoted
from mohr.model.keys import Table, is_list, says, several, sized
from mohr.model.parts import Labels, Lane, LineLoad, Load, Patch, Train
from mohr.model.spaces import Space
from mohr.model.units import FORCE, LENGTH, PER_LENGTH
from mohr.model.values import GEOMETRY, LOAD, Values

_DIRECTIONS = ("y", "z", "x")  # the likeliest first, for messages
_DISORDER = "the axles' distances behind the first do not rise from 0"
_ORDER = "write them from 0 upward, as [0, 1.25, 2.5]"
NO_LANE = (
    'live = "anywhere" is for an even load qx, qy or qz on members; give one value of such a load, '
    "or write live = true"
)


def liveness(given: object) -> bool | Literal["anywhere"]:
    """The value of the key `live`."""
    if says("anywhere", given):
        return "anywhere"
    if not isinstance(given, bool):
        raise InputError(
            f'live: {quoted(given)} is not known; write true or false without quotes, or "anywhere"'
        )
    return given


def lane_of(load: Load) -> Lane:
    """The load as one that stands wherever it does harm. Only an even one, as typed, can."""
    if not isinstance(load, LineLoad) or load.key not in ("qx", "qy", "qz") or load.origin:
        raise InputError(NO_LANE)
    if len(set(load.intensity)) > 1 or load.intensity[0].has(X):
        raise InputError(NO_LANE)
    return Lane(load, **load.labels)


def _distances(given: object, values: Values) -> tuple[sp.Expr, ...]:
    """Of each axle behind the first."""
    distances = tuple(values.read(distance, LENGTH, GEOMETRY) for distance in several(given))
    if not distances or distances[0] != 0:
        raise InputError(f"{_DISORDER}; {_ORDER}")
    for first, second in pairwise(distances):
        values.require(second - first, _DISORDER, _ORDER)
    return distances


def _axle_forces(given: object, count: int, values: Values) -> tuple[sp.Expr, ...]:
    if is_list(given):
        forces = sized(given, (count,), "one value, or one for each axle")
    else:
        forces = [given] * count
    return tuple(values.read(force, FORCE, LOAD) for force in forces)


def _patch_load(given: object, values: Values) -> sp.Expr:
    if is_list(given):
        raise InputError("a patch is an even load; give one value")
    size = values.read(given, PER_LENGTH, LOAD, along=True)
    if size.has(X):
        raise InputError("a patch is an even load; give one value, without x")
    return size


def _patches(given: object, size: sp.Expr, values: Values) -> tuple[Patch, ...]:
    """From one pair of distances behind the head, or a list of such pairs."""
    pairs = several(given)
    if not (pairs and all(map(is_list, pairs))):
        pairs = [given]
    patches = []
    for pair in pairs:
        ends = sized(pair, (2,), "[from, to], the distances behind the head")
        front, rear = (values.read(end, LENGTH, GEOMETRY) for end in ends)
        remedy = "write [from, to] with from before to"
        values.require(rear - front, "the patch does not run forward", remedy)
        patches.append(Patch(front, rear, size))
    return tuple(patches)


def _axes_given(table: Table, letter: str) -> list[str]:
    """Those for which the table has a force "F" or a load per length "q"."""
    return [axis for axis in _DIRECTIONS if letter + axis in table]


def _one_axis(table: Table, letter: str, if_none: str) -> str:
    found = _axes_given(table, letter)
    if len(found) > 1:
        raise InputError(
            f"a train acts along one axis, and this has {letter}{found[0]} and {letter}{found[1]}; "
            "put one in a train of its own, which is then placed by itself"
        )
    if not found:
        raise InputError(if_none)
    return found[0]


def read_train(
    table: Table,
    members: Sequence[str],
    space: Space,
    values: Values,
    projected: bool,
    labels: Labels,
) -> Train:
    """Takes its keys out of the table."""
    distances: tuple[sp.Expr, ...] = ()
    forces: tuple[sp.Expr, ...] = ()
    patches: tuple[Patch, ...] = ()
    axes = set()
    if "train" in table:
        if_none = "a train needs the force of its axles; give Fy, as one value or a list"
        axis = _one_axis(table, "F", if_none)
        axes.add(axis)
        with Place.of_key("train"):
            distances = _distances(table.pop("train"), values)
        with Place.of_key(f"F{axis}"):
            forces = _axle_forces(table.pop(f"F{axis}"), len(distances), values)
    if "patch" in table:
        axis = _one_axis(table, "q", "a patch needs its load; give qy, as one value")
        axes.add(axis)
        with Place.of_key(f"q{axis}"):
            size = _patch_load(table.pop(f"q{axis}"), values)
        with Place.of_key("patch"):
            patches = _patches(table.pop("patch"), size, values)
    elif stray := _axes_given(table, "q"):
        raise InputError(
            f"q{stray[0]} beside a train needs its place; add patch = [from, to] behind the head, "
            "or put it in a load of its own"
        )
    if len(axes) > 1:
        raise InputError("the axles and the patch act along different axes; give Fy with qy")
    component = space.forces[f"F{axes.pop()}"]
    return Train(tuple(members), distances, forces, component, patches, projected, **labels)
