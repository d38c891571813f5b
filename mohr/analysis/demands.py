"""Makes what a model demands of its symbols a condition of the formulas."""

from __future__ import annotations

from mohr.algebra.field import Field
from mohr.model.demands import Demand, Must


def impose(field: Field, demand: Demand) -> None:
    """For exact arithmetic; the numbers that floats work with have been judged already."""
    with demand.place:
        size = field.lift(demand.size)
    if demand.must is Must.BE_ZERO:
        field.vanishes_at_values(size)  # notes the proviso
        return
    is_kept = field.assume(size, demand.problem)
    if not is_kept or (demand.must is Must.BE_POSITIVE and not field.usable(size)):
        raise demand.refusal()
