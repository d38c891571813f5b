"""Holds a value that was found a second way against the solver's."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.errors import MohrError

# Two ways of working in floats may differ by this many times the field's own tolerance.
_LEEWAY = 1e5


def disagreement(what: str, found: sp.Expr, true: sp.Expr) -> MohrError:
    """The error for a working that does not give the solver's value."""
    return MohrError(
        f"the working gives {typed(found)} for {what}, and the solver {typed(true)}; "
        "this is a fault in mohr, so please report it with the model"
    )


def held_against(field: Field, value: Number, true: Number, size: float, what: str) -> None:
    """Raises unless the two agree. In floats, `size` is that of what was summed."""
    if not field.is_zero(value - true, _LEEWAY * (size + field.size(true))):
        raise disagreement(what, field.tidy(value), field.tidy(true))
