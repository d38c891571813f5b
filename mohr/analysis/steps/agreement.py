"""Holds a step that will be printed against the solver."""

from __future__ import annotations

from mohr.algebra.field import Field, Number
from mohr.errors import MohrError


def held_against(field: Field, value: Number, true: Number, size: float, what: str) -> None:
    """In floats, `size` is that of what was summed."""
    if not field.is_zero(value - true, 0 if field.exact else 1e5 * (size + abs(true))):
        raise MohrError(
            f"the working gives {field.text(value)} for {what}, and the solver {field.text(true)}; "
            "this is a fault in mohr, so please report it with the model"
        )
