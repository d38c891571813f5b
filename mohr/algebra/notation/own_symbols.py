"""A user's own SymPy symbols, which stand for the plain symbols of the same names."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError

Own = Mapping[sp.Symbol, sp.Symbol]  # the user's symbol, by the plain one


def plain_symbol(symbol: sp.Symbol) -> sp.Symbol:
    """The symbol that a text of the same name would give."""
    name = spelt(symbol.name)
    if symbol.is_Dummy or name in ("pi", "deg"):
        raise InputError(
            f"the symbol {symbol.name} is not what its name means in a text; use a sympy.Symbol of "
            "another name, or sympy.pi"
        )
    if symbol.is_positive is False:
        raise InputError(
            f"the symbol {symbol.name} is declared not to be positive, and mohr's symbols are; "
            "declare it positive, and write a minus sign where one is meant"
        )
    return sp.Symbol(name)


def own_symbols(*values: object) -> dict[sp.Symbol, sp.Symbol]:
    """Those that differ from the plain symbol, by their assumptions or a Greek letter."""
    found = (s for value in values if isinstance(value, sp.Basic) for s in value.free_symbols)
    return {plain: symbol for symbol in found if (plain := plain_symbol(symbol)) != symbol}


def refuse_contradiction(own: Own, name: str, value: sp.Expr) -> None:
    """SymPy has already simplified by a symbol's assumptions, so its value must keep them."""
    declared = own.get(sp.Symbol(name), sp.Symbol(name))
    if (declared.is_positive and value <= 0) or (declared.is_nonnegative and value < 0):
        raise InputError(
            f"the symbol {declared.name} is declared positive, and this value is not; declare it "
            "real"
        )
