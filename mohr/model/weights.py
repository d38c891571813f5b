"""A member's own weight, as the loads that it puts on the structure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError
from mohr.model.geometry import distance
from mohr.model.parts import (
    STRAINS,
    Labels,
    LineLoad,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Span,
    Triple,
    Weight,
)
from mohr.model.spaces import ALONG_X, ALONG_Y, ALONG_Z


def weight_loads(
    member: Member,
    per_volume: sp.Expr,
    span: Span | None,
    nodes: Mapping[str, Triple],
    labels: Labels,
) -> Iterator[Load]:
    """A beam carries all its weight where it acts, and a bar only the part along its axis."""
    area = member.area
    if area is None or area is sp.oo or not area.is_polynomial(X):
        raise InputError(
            f"weight needs the area of {member.name}; give it A or a section, or give the load as "
            "qy"
        )
    origin = Weight(member.name, per_volume)
    whole = LineLoad(member.name, "qy", (-per_volume * area,), span, origin=origin, **labels)
    if member.kind == "beam":
        yield whole
    else:
        is_even = span is None and not area.has(X)
        yield from _on_bar(member, whole, origin, is_even, nodes)


def _on_bar(
    bar: Member, whole: LineLoad, origin: Weight, is_even: bool, nodes: Mapping[str, Triple]
) -> Iterator[Load]:
    """What the bar cannot carry of the `whole` load goes to its nodes by halves."""
    first, second = (nodes[node] for node in bar.nodes)
    dx, dy, dz = (sp.expand(b - a) for a, b in zip(first, second, strict=True))
    length = distance(first, second)
    [qy] = whole.intensity
    labels = whole.labels
    carries = dy != 0 and _may_vary_in_force(bar)
    if not carries:
        origin = origin._replace(is_lumped=dy != 0)
    elif is_even:
        origin = origin._replace(middle=length / 2)
    if carries and dx == dz == 0:
        yield LineLoad(bar.name, "qy", (qy,), whole.span, origin=origin, **labels)
        return
    if not is_even:
        raise InputError(
            f"the weight of the bar {bar.name} goes to its nodes by halves, so it must be even; "
            "give nodal loads"
        )
    forces = {ALONG_Y: qy * length / 2}
    if carries:
        yield LineLoad(bar.name, "qt", (qy * dy / length,), origin=origin, **labels)
        forces = _half_across(qy, (dx, dy, dz), length)
    for node in bar.nodes:
        yield NodeLoad(node, forces, origin=origin, **labels)


def _may_vary_in_force(bar: Member) -> bool:
    """Springs, cables, gaps and nonlinear bars have one force from end to end."""
    return bar.kind == "bar" and bar.law is None and not bar.takes


def _half_across(qy: sp.Expr, chord: Triple, length: sp.Expr) -> dict[int, sp.Expr]:
    """Half of the part of a sloping bar's weight that acts across its axis."""
    dx, dy, dz = chord
    along = qy * dy / length
    forces = {axis: -along * run / 2 for axis, run in ((ALONG_X, dx), (ALONG_Z, dz)) if run != 0}
    forces[ALONG_Y] = qy * (dx**2 + dz**2) / length / 2
    return forces


def middles(loads: Iterable[Load]) -> dict[str, sp.Expr]:
    """Half the length of each bar whose force varies by its own even weight alone."""
    found = {}
    otherwise_loaded = set()
    for load in loads:
        if isinstance(load.origin, Weight) and load.origin.middle is not None:
            found[load.origin.member] = load.origin.middle
        elif isinstance(load, PointLoad) or (
            isinstance(load, LineLoad) and load.key not in STRAINS
        ):
            otherwise_loaded.add(load.member)
    return {name: middle for name, middle in found.items() if name not in otherwise_loaded}
