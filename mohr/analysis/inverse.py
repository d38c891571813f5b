"""The inverse question: the value of one symbol that gives a result a stated value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp

from mohr.algebra.arrays import on_arrays
from mohr.algebra.evaluate import precise, precisely
from mohr.algebra.exact_field import ExactField
from mohr.algebra.field import Number
from mohr.algebra.functions import polynomial_in
from mohr.algebra.integrals import factors_of
from mohr.algebra.printing import typed
from mohr.errors import InputError, MohrError, OrderError, listed


def _fits(field: ExactField, symbol: sp.Symbol, root: Number, needs: Sequence[sp.Expr]) -> bool:
    """False where the root is known to break what is assumed of the symbol."""
    if symbol.name not in field.symbols.loads and field.sign(root) in (0, -1):
        return False
    try:
        bound = {symbol: root}
        return all(field.sign(field.lift(need, bound)) != -1 for need in needs if need.has(symbol))
    except MohrError:
        return False


def _closed_forms(field: ExactField, top: sp.Expr, symbol: sp.Symbol) -> list[Number] | None:
    if not top.is_polynomial(symbol):
        return None
    roots = []
    for factor, _ in factors_of(field, polynomial_in(field, top, symbol)):
        c = factor.coefficients
        if factor.degree == 1:
            roots.append(-c[0] / c[1])
        elif factor.degree > 2 and not any(c[1:-1]) and field.sign(-c[0] / c[-1]) == 1:
            if symbol.name in field.symbols.loads:
                return None
            roots.append(field.power(-c[0] / c[-1], field.one / factor.degree))
        elif factor.degree > 2:
            return None
        else:
            centre = -c[1] / (2 * c[2])
            if field.sign(square := centre * centre - c[0] / c[2]) != -1:
                roots += [centre + sign * field.sqrt(square) for sign in (-1, 1)]
    return roots


def _scanned(
    field: ExactField, gap: sp.Expr, symbol: sp.Symbol, needs: Sequence[sp.Expr]
) -> Iterator[sp.Expr]:
    """Roots by their changes of sign, over thirty decades."""
    import numpy as np

    others = sorted(s.name for s in gap.free_symbols - {symbol} if s.name not in field.values)
    if others:
        raise InputError(f"{symbol} has no closed form here; give [values] for {listed(others)}")
    values = {name: float(value) for name, value in field.values.items()}
    grid = np.logspace(-15, 15, 6001)
    if symbol.name in field.symbols.loads:
        grid = np.concatenate([-grid[::-1], grid])
    found = on_arrays(gap, values | {symbol.name: grid})
    known = [
        need for need in needs if all(s == symbol or s.name in values for s in need.free_symbols)
    ]
    for (a, low), (b, high) in pairwise(zip(grid, found, strict=True)):
        if low * high < 0 or (high == 0 and low):

            def at(x: float) -> object:
                return precisely(gap, field.values | {symbol.name: x}).real

            root = precise.findroot(at, (a, b), solver="anderson", verify=False)
            point = field.values | {symbol.name: root}
            small = abs(precisely(gap, point)) <= 1e-9 * max(abs(low), abs(high))  # not a pole
            if small and all(precisely(need, point).real >= 0 for need in known):
                yield sp.Float(float(root))


def values_of(
    field: ExactField, gap: Number, symbol: sp.Symbol, needs: Sequence[sp.Expr]
) -> list[sp.Expr]:
    """Every admissible value of the symbol that makes the gap zero."""
    whole = field.tidy(gap)
    if symbol.name in field.pinned:
        raise InputError(f"a quadrature has used the value of {symbol}; take it out of [values]")
    if not whole.has(symbol):
        raise InputError(f"the result does not depend on {symbol}; name a symbol that it holds")
    top = field.ring.expression(field.ring.parts(gap)[0])
    try:
        roots = _closed_forms(field, top, symbol) if top.has(symbol) else []
    except OrderError:
        roots = None
    if roots is None:
        found = list(_scanned(field, whole, symbol, needs))
    else:
        found = [field.tidy(root) for root in roots if _fits(field, symbol, root, needs)]
    if not found:
        raise InputError(
            f"no admissible value of {symbol} makes {typed(whole)} zero; state another value"
        )
    return found
