"""Reads assumptions such as "a < b < l"."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Field
from mohr.errors import InputError, quoted


class Assumption(NamedTuple):
    """One link of a chain of inequalities, with the text of the whole."""

    text: str
    excess: sp.Expr  # the larger side less the smaller
    strict: bool


def read_assumption(text: object, read: Callable[[str], sp.Expr]) -> list[Assumption]:
    """Each link of the chain; `read` turns a side into an expression."""
    written = str(text).replace("≤", "<=").replace("≥", ">=")
    pieces = re.split(r"([<>]=?)", written)
    if len(pieces) < 3:
        raise InputError(f'{quoted(text)} is no inequality; write one such as "a < b"')
    sides = [read(side) for side in pieces[::2]]
    links = []
    for (left, right), sign in zip(pairwise(sides), pieces[1::2], strict=True):
        excess = right - left if "<" in sign else left - right
        links.append(Assumption(written, excess, strict="=" not in sign))
    return links


def take_assumption(field: Field, assumption: Assumption) -> None:
    """Makes it a fact of the field. Floats only test it, and only if it has a value."""
    if not field.exact and field.number(assumption.excess) is None:
        return
    excess = field.lift(assumption.excess)
    broken = f"the assumption {assumption.text} is broken"
    if not field.assume(excess, broken) or (assumption.strict and not field.usable(excess)):
        raise InputError(
            f"the assumption {quoted(assumption.text)} is broken by the values or by another "
            "assumption; change one of them"
        )
