"""A member's own weight, as the loads that it puts on the structure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError
from mohr.model.geometry import distance
from mohr.model.parts import STRAINS, LineLoad, Load, Member, NodeLoad, PointLoad, Triple, Weight


def weight_loads(
    member: Member,
    per_volume: sp.Expr,
    span: tuple[sp.Expr, sp.Expr] | None,
    nodes: Mapping[str, Triple],
    labels: Mapping[str, Any],
) -> Iterator[Load]:
    """A bar carries the part along its axis, and passes the part across it to its nodes."""
    name, area = member.name, member.area
    if area is None or area is sp.oo or not area.is_polynomial(X):
        raise InputError(
            f"weight needs the area of {name}; give it A or a section, or give the load as qy"
        )
    per_length, whole = per_volume * area, Weight(name, per_volume)
    if member.kind == "beam":
        yield LineLoad(name, "qy", (-per_length,), span, origin=whole, **labels)
        return
    first, second = (nodes[node] for node in member.nodes)
    chord = [sp.expand(b - a) for a, b in zip(first, second, strict=True)]
    length = distance(first, second)
    is_even = span is None and not area.has(X)
    # The others have one force from end to end.
    is_plain_bar = member.kind == "bar" and member.law is None and not member.takes
    carries = is_plain_bar and chord[1] != 0
    origin = whole._replace(middle=length / 2) if carries and is_even else whole
    origin = origin._replace(is_lumped=chord[1] != 0 and not carries)
    if carries and chord[0] == chord[2] == 0:
        yield LineLoad(name, "qy", (-per_length,), span, origin=origin, **labels)
        return
    if not is_even:
        raise InputError(
            f"the weight of the bar {name} goes to its nodes by halves, so it must be even; give "
            "nodal loads"
        )
    forces = {1: -per_length * length / 2}
    if carries:
        along = -per_length * chord[1] / length
        yield LineLoad(name, "qt", (along,), origin=origin, **labels)
        forces = {n: -along * chord[n] / 2 for n in (0, 2) if chord[n] != 0}
        forces[1] = -per_length * (chord[0] ** 2 + chord[2] ** 2) / length / 2
    for node in member.nodes:
        yield NodeLoad(node, forces, origin=origin, **labels)


def middles(loads: Iterable[Load]) -> dict[str, sp.Expr]:
    """Half the length of each bar whose force varies by its own even weight alone."""
    found, otherwise_loaded = {}, set()
    for load in loads:
        if isinstance(load.origin, Weight) and load.origin.middle is not None:
            found[load.origin.member] = load.origin.middle
        elif isinstance(load, PointLoad) or (
            isinstance(load, LineLoad) and load.key not in STRAINS
        ):
            otherwise_loaded.add(load.member)
    return {name: middle for name, middle in found.items() if name not in otherwise_loaded}
