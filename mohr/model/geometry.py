"""What reading a model needs to know of a member's shape, as formulas."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from mohr.algebra.notation.parse import is_angle
from mohr.model.parts import Arc, Member, Triple
from mohr.model.values import Values


def distance(first: Sequence[sp.Expr], second: Sequence[sp.Expr]) -> sp.Expr:
    squared = sp.Add(*((b - a) ** 2 for a, b in zip(first, second, strict=True)))
    positive = {symbol: sp.Dummy(positive=True) for symbol in squared.free_symbols}
    return sp.sqrt(sp.factor_terms(squared.xreplace(positive))).xreplace(
        {dummy: symbol for symbol, dummy in positive.items()}
    )


def radius_for(
    given: Any, member: Member, nodes: Mapping[str, Triple], values: Values
) -> sp.Expr | None:
    """Where a position is an angle on a circular arc, the radius that makes a length of it."""
    if isinstance(member.curve, Arc) and member.nodes[0] in nodes:
        if is_angle(given, bool(values.units), values.given_as_angles):
            return distance(member.curve.centre, nodes[member.nodes[0]])
    return None
