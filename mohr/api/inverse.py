"""The inverse question, as `Solution.solve_for` puts it."""

from __future__ import annotations

import sympy as sp

from mohr.api.basis import Basis
from mohr.api.keys import Value
from mohr.errors import InputError, Place, quoted, warn
from mohr.model.equations import read_equation
from mohr.model.reader import symbol_named
from mohr.model.saving import gathered
from mohr.questions.inverse import InverseQuestion


def values_for(basis: Basis, symbol: str | sp.Symbol, query: str, equals: Value) -> list[sp.Expr]:
    """The admissible values of the symbol, in the user's own symbols, with a warning of doubts."""
    unknown = sp.Symbol(symbol_named(symbol))
    own: dict[sp.Symbol, sp.Symbol] = {}
    with Place(f"{query} = {quoted(equals)}"):
        read, target = read_equation(str(query), gathered(equals, own), basis.structure)
        if not basis.field.exact or read.runs:
            raise InputError(
                "the inverse question needs an exact result at one place; ask at a position, "
                'with arithmetic = "exact", or find places with solve(x, M(AB, x) = 0)'
            )
        roots = InverseQuestion(basis.structure, read, target, unknown).roots()
    for root in roots:
        if doubt := root.warning(unknown):
            warn(doubt)
    return [basis.field.owned(root.value).xreplace(own) for root in roots]
