"""The dimension of a value that may vary with x.

Plain numbers are in the model's units. So the 10 of x/10 may be a length or a pure number, and a
value has several possible dimensions, of which one must fit.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.spelling import unit_power
from mohr.algebra.notation.tokens import tokenize
from mohr.errors import InputError
from mohr.model.units import LENGTH, NUMBER, Dimension, dimension_of, power_of, product_of

_HIGHEST_POWER = 12  # up to which a power's factors are counted one by one


def _scaled_by_plain_number(given: object) -> bool:
    """Whether a plain number may be the length that x is measured by, since no quantity is."""
    if not isinstance(given, str):
        return True
    tokens = [token for token in tokenize(given) if token.kind not in ("(", ")", "-")]
    found = False
    for number, token in enumerate(tokens):
        before = tokens[number - 1].kind
        if token.kind == "number" and before != "^":
            has_unit = bool(unit_power(tokens[number + 1].text))
            if has_unit and before == "/":
                return False
            found |= not has_unit
    return found


def _products(factors: Iterable[set[Dimension]]) -> set[Dimension]:
    """The dimensions that a product may have, from those that each factor may have."""
    found = {NUMBER}
    for factor in factors:
        found = {product_of(pair) for pair in product(found, factor)}
    return found


def _powers(base: set[Dimension], exponent: sp.Rational) -> set[Dimension]:
    """Each factor of x·x·x may be read in its own way."""
    count = abs(exponent.p) if abs(exponent.p) <= _HIGHEST_POWER else 1
    factor = {power_of(dimension, exponent / count) for dimension in base}
    return _products([factor] * count)


def _one_dimension(
    value: sp.Expr, symbols: Mapping[str, Dimension | None]
) -> set[Dimension] | None:
    dimension = dimension_of(value, symbols)
    return None if dimension is None else {dimension}


def _is_plain(value: sp.Expr) -> bool:
    """Whether it holds only numbers and x, and so states no dimension of its own."""
    return bool(value.free_symbols <= {X})


class _Readings(NamedTuple):
    """The dimensions that formulas may have, from those of their symbols and of x."""

    symbols: Mapping[str, Dimension | None]
    of_x: set[Dimension]

    def of(self, value: sp.Expr) -> set[Dimension] | None:
        """None where a symbol of unknown dimension leaves it open."""
        if value == X:
            return self.of_x
        if not value.has(X):
            return _one_dimension(value, self.symbols)
        if value.is_Add or isinstance(value, sp.Abs | sp.Max | sp.Min):
            return self._of_sum(value.args)
        parts = [found for part in value.args if (found := self.of(part)) is not None]
        if len(parts) < len(value.args):
            return None
        return self._from_parts(value, parts)

    @staticmethod
    def _from_parts(value: sp.Expr, parts: Sequence[set[Dimension]]) -> set[Dimension]:
        """Of a product, a power or a function, whose arguments may have these dimensions."""
        if value.is_Mul:
            return _products(parts)
        if value.is_Pow and value.exp.is_Rational:
            return _powers(parts[0], value.exp)
        for argument, found in zip(value.args, parts, strict=True):
            if NUMBER not in found and not _is_plain(argument):
                raise InputError("a function or an exponent holds a unit; give it a pure number")
        return {NUMBER}

    def _of_sum(self, terms: Sequence[sp.Expr]) -> set[Dimension] | None:
        """Plain terms take the dimension of the others. Among themselves, any may set it."""
        stated = [term for term in terms if not _is_plain(term)]
        known = [found for term in stated or terms if (found := self.of(term)) is not None]
        if not known:
            return None
        if not stated:
            return set.union(*known)
        if common := set.intersection(*known):
            return common
        raise InputError("it adds terms of different dimensions; check their units")


def possible_dimensions(
    value: sp.Expr, given: object, symbols: Mapping[str, Dimension | None]
) -> set[Dimension] | None:
    """None where a symbol of unknown dimension leaves it open. `given` is the value as typed."""
    if X.name in symbols or not value.has(X):
        return _one_dimension(value, symbols)
    divisors = (power.base for power in value.atoms(sp.Pow) if power.exp.is_negative)
    names = {symbol.name for divisor in divisors for symbol in divisor.free_symbols}
    is_divided = any(symbols.get(name) == LENGTH for name in names)
    is_scaled = not is_divided and _scaled_by_plain_number(given)
    return _Readings(symbols, {LENGTH, NUMBER} if is_scaled else {LENGTH}).of(value)
