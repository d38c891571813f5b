"""Reads assumptions such as "a < b < l"."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.field import Field
from mohr.errors import InputError, quoted


class Assumption(NamedTuple):
    text: str
    excess: sp.Expr  # the larger side less the smaller
    strict: bool


def read_assumption(text: Any, read: Callable[[str], sp.Expr]) -> list[Assumption]:
    written = str(text).replace("≤", "<=").replace("≥", ">=")
    pieces = re.split(r"([<>]=?)", written)
    if len(pieces) < 3:
        raise InputError(f'{quoted(text)} is no inequality; write one such as "a < b"')
    sides = [read(side) for side in pieces[::2]]
    return [
        Assumption(written, right - left if "<" in sign else left - right, "=" not in sign)
        for left, sign, right in zip(sides, pieces[1::2], sides[1:], strict=False)
    ]


def take_assumption(field: Field, assumption: Assumption) -> None:
    if not field.exact and field.number(assumption.excess) is None:
        return
    excess = field.lift(assumption.excess)
    broken = f"the assumption {assumption.text} is broken"
    if not field.assume(excess, broken) or (assumption.strict and not field.usable(excess)):
        raise InputError(
            f"the assumption {quoted(assumption.text)} is broken by the values or by another "
            "assumption; change one of them"
        )
