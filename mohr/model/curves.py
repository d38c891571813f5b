"""A curved member's axis, from its keys: a circular arc or a parabola."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from mohr.errors import InputError
from mohr.model.demands import Must
from mohr.model.member_keys import Given
from mohr.model.parts import Arc, Arch, Triple
from mohr.model.spaces import PLANE, Space
from mohr.model.values import Values

_TURNS = {"ccw": 1, "cw": -1, None: 0}


def curve_of(
    own: Given, defaults: Given, ends: Sequence[Triple | None], space: Space, values: Values
) -> Arc | Arch | None:
    """None for a straight member. One of its `ends` is None if that node could not be read."""
    parabola = own.parabola
    if parabola is None and own.centre is None:
        parabola = defaults.parabola
    if parabola is None:
        if own.secant:
            raise InputError(
                "secant is for a parabola; add parabola = { rise = ... }, or remove it"
            )
        return _arc(own, defaults, ends[0])
    if own.keys & {"centre", "turn"} or space is not PLANE:
        raise InputError(
            "a parabola is for a plane model, and has no centre or turn; remove one of them"
        )
    secant = defaults.secant if own.secant is None else own.secant
    return _arch(parabola, bool(secant), ends, values)


def _arc(own: Given, defaults: Given, start: Triple | None) -> Arc | None:
    """In space it lies level, so a centre without z has that of the first node."""
    centre = own.centre or defaults.centre
    if centre is None:
        if own.turn:
            raise InputError("an arc needs centre = [x, y]; give it beside turn")
        return None
    x, y, *z = centre
    if not z:
        z = [start[2] if start else sp.S.Zero]
    return Arc((x, y, z[0]), _TURNS[own.turn or defaults.turn])


def _arch(
    sizes: tuple[sp.Expr, ...], secant: bool, ends: Sequence[Triple | None], values: Values
) -> Arch:
    if len(sizes) == 1:
        return Arch(sizes[0], secant)
    start, end = ends
    if start is None or end is None:
        return Arch(sizes[0], secant, sizes)  # the model is refused for that node
    return Arch(_rise_under(sizes, start, end, values), secant, sizes)


def _rise_under(crown: Sequence[sp.Expr], start: Triple, end: Triple, values: Values) -> sp.Expr:
    """The rise of y = y₀ - c (x - x₀)² with its crown at x₀, y₀, which must meet both nodes."""
    x0, y0 = crown
    drops = [y0 - y for _, y, _ in (start, end)]
    runs_squared = [(x - x0) ** 2 for x, _, _ in (start, end)]
    misfit = sp.expand(drops[0] * runs_squared[1] - drops[1] * runs_squared[0])
    if misfit != 0:
        values.require(
            misfit,
            "no parabola through both nodes has its crown there",
            "move the crown, or give the rise",
            Must.BE_ZERO,
            scale=sum(drops) * sum(runs_squared),
        )
    if sum(runs_squared) == 0:
        return x0  # an upright chord, which the axis refuses
    return sp.factor(sum(drops) / sum(runs_squared) * (end[0] - start[0]) ** 2 / 4)
