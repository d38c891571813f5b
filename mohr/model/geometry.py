"""What reading a model needs to know of a member's shape, as formulas."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp


def distance(first: Sequence[sp.Expr], second: Sequence[sp.Expr]) -> sp.Expr:
    """Between two points, with the symbols taken as positive, so that √(l²) is l."""
    squared = sp.Add(*((b - a) ** 2 for a, b in zip(first, second, strict=True)))
    positive = {symbol: sp.Dummy(positive=True) for symbol in squared.free_symbols}
    return sp.sqrt(sp.factor_terms(squared.xreplace(positive))).xreplace(
        {dummy: symbol for symbol, dummy in positive.items()}
    )


def lengths_in(coordinate: sp.Expr) -> set[str]:
    """Its symbols, but for those that stand only in a sine or a cosine."""
    if coordinate.is_Symbol:
        return {coordinate.name}
    if isinstance(coordinate, sp.sin | sp.cos | sp.tan | sp.cot):
        return set()
    return {name for part in coordinate.args for name in lengths_in(part)}
