"""Evaluates a formula on NumPy arrays, with a running bound on each entry's rounding error.

The few entries whose bound is too large are worked out again, one by one, in higher precision.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

import sympy as sp

from mohr.algebra.numeric.columns import Array, Column, Columns
from mohr.algebra.numeric.evaluate import SIGN_BITS, Point, precisely, real, sign_of
from mohr.errors import MohrError

__all__ = ["Array", "Columns", "on_arrays", "right_digits", "signs_on_arrays"]

# An entry that is worked out again is slow, so long arrays give up three digits for their speed.
_LONG = 10_000
_DIGITS = 13
_DIGITS_IF_LONG = 10


def right_digits(rows: int) -> int:
    """How many digits every entry of an array of this length keeps."""
    return _DIGITS if rows <= _LONG else _DIGITS_IF_LONG


def on_arrays(formula: sp.Expr, given: Mapping[str, Column], digits: int | None = None) -> Array:
    """The formula for each row of values, as an array of their shape; NaN where it has none."""
    from mohr.algebra.numeric.plan import Plan  # loads NumPy

    columns = given if isinstance(given, Columns) else Columns(given)
    plan = Plan(formula, columns)
    found, doubtful = plan.run(digits or right_digits(columns.size))
    found[doubtful] = _one_by_one(partial(real, formula), columns, plan.names, doubtful)
    return found if columns is given else found.reshape(columns.shape)


def signs_on_arrays(formula: sp.Expr, columns: Columns) -> Array | int:
    """-1, 0, 1 or NaN for each row, without fail; a single number where all rows share it."""
    import numpy as np

    from mohr.algebra.numeric.plan import Plan  # loads NumPy

    def sign(point: Point) -> int:
        return sign_of(precisely(formula, point, SIGN_BITS))

    plan = Plan(formula, columns)
    if plan.sign:
        return plan.sign
    found, doubtful = plan.run(digits=1)
    found[doubtful] = _one_by_one(sign, columns, plan.names, doubtful)
    return np.sign(found)


def _one_by_one(
    work_out: Callable[[Point], float], columns: Columns, names: list[str], rows: list[int]
) -> list[float]:
    """The entries of these rows, from the exact values of the named arrays; NaN where none is."""
    known: dict[tuple[float, ...], float] = {}
    entries = []
    for row in rows:
        key = tuple(float(columns.arrays[name][row]) for name in names)
        if key not in known:
            known[key] = math.nan
            if all(map(math.isfinite, key)):
                own = {name: columns.entry(name, row) for name in names}
                with suppress(MohrError):
                    known[key] = work_out(columns.fixed | own)
        entries.append(known[key])
    return entries
