"""The product table: reads `tables/product_integrals.csv` and multiplies two shapes by it."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.parse import expression
from mohr.algebra.number import Number, plus
from mohr.common.data import table_rows
from mohr.diagrams.catalogue import SYMMETRIC, Part

S, ALPHA, BETA = sp.symbols("s alpha beta")
_FIRST, _SECOND = sp.symbols("i i1 i2"), sp.symbols("k k1 k2")
_SWAP = dict(zip((*_FIRST, ALPHA, *_SECOND, BETA), (*_SECOND, BETA, *_FIRST, ALPHA), strict=True))


@cache
def entries() -> dict[tuple[str, str, bool], str]:
    """The formulas by first shape, second shape, and whether they face opposite ways."""
    return {
        (row["first"], row["second"], opposite): row["opposite ways" if opposite else "same way"]
        for row in table_rows("product_integrals.csv")
        for opposite in (False, True)
    }


class Formula(NamedTuple):
    expression: sp.Expr
    # (first's ordinate, second's ordinate, coefficient); a peak's coefficient holds its apex.
    weights: tuple[tuple[int, int, sp.Expr], ...]


@cache
def _compiled(text: str, swapped: bool) -> Formula:
    formula = expression(text).xreplace(_SWAP if swapped else {})
    nothing = dict.fromkeys((*_FIRST, *_SECOND), sp.S.Zero)
    weights = tuple(
        (
            max(m - 1, 0),
            max(n - 1, 0),
            formula.xreplace(nothing | dict.fromkeys((i, k, S), sp.S.One)),
        )
        for m, i in enumerate(_FIRST)
        for n, k in enumerate(_SECOND)
        if {i, k} <= formula.free_symbols
    )
    return Formula(formula, weights)


def formula_for(first: str, second: str, opposite: bool, swapped: bool = False) -> Formula:
    swapped = swapped or (first, second, opposite) not in entries()
    key = (second, first, opposite) if swapped else (first, second, opposite)
    return _compiled(entries()[key], swapped)


def look_up(field: Field, first: Part, second: Part) -> Formula:
    opposite = first.mirrored != second.mirrored
    if first.kind in SYMMETRIC or second.kind in SYMMETRIC:
        opposite = False
    # The formula for two peaks takes the earlier apex first.
    swapped = first.kind == second.kind == "peak" and field.order(first.apex, second.apex) > 0
    return formula_for(first.kind, second.kind, opposite, swapped)


def evaluate(field: Field, formula: Formula, first: Part, second: Part, length: Number) -> Number:
    apexes = None
    if first.apex is not None or second.apex is not None:
        apexes = {n: p.apex for n, p in ((ALPHA, first), (BETA, second)) if p.apex is not None}
    total = field.zero
    for m, n, weight in formula.weights:
        total = plus(total, first.ordinates[m] * field.lift(weight, apexes) * second.ordinates[n])
    return total * length


def inputs(first: Part, second: Part, length: Number) -> dict[sp.Symbol, Number]:
    """What each letter of a formula stands for."""
    named = {S: length}
    for part, letters, apex in ((first, _FIRST, ALPHA), (second, _SECOND, BETA)):
        named |= zip(letters[len(part.ordinates) - 1 :], part.ordinates, strict=False)
        if part.apex is not None:
            named[apex] = part.apex
    return named
