"""The product table: reads `tables/product_integrals.csv` and multiplies two shapes by it."""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.parse import expression
from mohr.algebra.number import Number, plus
from mohr.common.data import table_rows
from mohr.diagrams.catalogue import SYMMETRIC, Part

S, ALPHA, BETA = sp.symbols("s alpha beta")
# The letters for a shape's only ordinate, and for the left and right ones of a trapezium.
_FIRST = sp.symbols("i i1 i2")
_SECOND = sp.symbols("k k1 k2")
_ORDINATE = dict(zip((*_FIRST, *_SECOND), (0, 0, 1, 0, 0, 1), strict=True))  # in Part.ordinates
_SWAP = dict(zip((*_FIRST, ALPHA, *_SECOND, BETA), (*_SECOND, BETA, *_FIRST, ALPHA), strict=True))


@cache
def entries() -> dict[tuple[str, str, bool], str]:
    """The formulas by first shape, second shape, and whether they face opposite ways."""
    return {
        (row["first"], row["second"], opposite): row["opposite ways" if opposite else "same way"]
        for row in table_rows("product_integrals.csv")
        for opposite in (False, True)
    }


class Weight(NamedTuple):
    """One term of a formula: a coefficient, and which ordinate of each shape it multiplies."""

    first: int
    second: int
    coefficient: sp.Expr  # a peak's holds its apex


class Formula(NamedTuple):
    """An entry of the table: as it is printed, and term by term for working it out."""

    expression: sp.Expr
    weights: tuple[Weight, ...]


@cache
def _compiled(text: str, swapped: bool) -> Formula:
    """Each coefficient is the formula with one ordinate of either shape 1, and the others 0."""
    formula = expression(text)
    if swapped:
        formula = formula.xreplace(_SWAP)
    all_zero = dict.fromkeys((*_FIRST, *_SECOND), sp.S.Zero)
    weights = []
    for i, k in product(_FIRST, _SECOND):
        if {i, k} <= formula.free_symbols:
            coefficient = formula.xreplace(all_zero | dict.fromkeys((i, k, S), sp.S.One))
            weights.append(Weight(_ORDINATE[i], _ORDINATE[k], coefficient))
    return Formula(formula, tuple(weights))


def formula_for(first: str, second: str, opposite: bool, swapped: bool = False) -> Formula:
    """The entry for two kinds of shape. The table holds each pair once, so it may be swapped."""
    if swapped or (first, second, opposite) not in entries():
        return _compiled(entries()[second, first, opposite], True)
    return _compiled(entries()[first, second, opposite], False)


def look_up(field: Field, first: Part, second: Part) -> Formula:
    """The entry for two shapes, given the way that each faces."""
    opposite = first.mirrored != second.mirrored
    if first.kind in SYMMETRIC or second.kind in SYMMETRIC:
        opposite = False
    swapped = False
    if first.kind == second.kind == "peak":  # their formula takes the earlier apex first
        assert first.apex is not None and second.apex is not None
        swapped = field.order(first.apex, second.apex) > 0
    return formula_for(first.kind, second.kind, opposite, swapped)


def evaluate(field: Field, formula: Formula, first: Part, second: Part, length: Number) -> Number:
    """The integral of the two shapes' product over the length, by their formula."""
    apexes = {}
    if first.apex is not None:
        apexes[ALPHA] = first.apex
    if second.apex is not None:
        apexes[BETA] = second.apex
    total = field.zero
    for m, n, weight in formula.weights:
        total = plus(total, first.ordinates[m] * field.lift(weight, apexes) * second.ordinates[n])
    return total * length


def inputs(first: Part, second: Part, length: Number) -> dict[sp.Symbol, Number]:
    """What each letter of a formula stands for."""
    named = {S: length}
    for part, (only, left, right), apex in ((first, _FIRST, ALPHA), (second, _SECOND, BETA)):
        if len(part.ordinates) == 1:
            named[only] = part.ordinates[0]
        else:
            named[left], named[right] = part.ordinates
        if part.apex is not None:
            named[apex] = part.apex
    return named
