"""Converts values with units into the model's own units, exactly, and checks their dimension."""

from __future__ import annotations

import decimal
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import sympy as sp

from mohr.algebra.notation.parse import expression, units_in
from mohr.algebra.notation.printing import source
from mohr.algebra.notation.spelling import UNITS, miscased_unit, unit_power
from mohr.errors import InputError, Place, quoted
from mohr.model.keys import Vocabulary

Dimension: TypeAlias = tuple[Any, Any, Any]  # powers of force, length and temperature
NUMBER: Dimension = (0, 0, 0)
LENGTH: Dimension = (0, 1, 0)
FORCE: Dimension = (1, 0, 0)
MOMENT: Dimension = (1, 1, 0)
PER_LENGTH: Dimension = (1, -1, 0)
STRESS: Dimension = (1, -2, 0)
TEMPERATURE: Dimension = (0, 0, 1)
_KEYS = Vocabulary("key", "force length temperature deflection", displacement="deflection")
_DIGITS = decimal.Context(prec=80)


@cache
def _registry() -> Any:
    import pint

    with decimal.localcontext(_DIGITS):
        return pint.UnitRegistry(non_int_type=decimal.Decimal)


@cache
def _definition(name: str) -> tuple[sp.Rational, Dimension]:
    """A unit's size in newtons, metres and kelvins."""
    registry = _registry()
    with decimal.localcontext(_DIGITS):
        quantity = registry.Quantity(decimal.Decimal(1), name).to_base_units()
    powers = {key: int(power) for key, power in quantity.dimensionality.items()}
    force = powers.pop("[mass]", 0)
    dimension = force, powers.pop("[length]", 0) - force, powers.pop("[temperature]", 0)
    if powers.pop("[time]", 0) != -2 * force or powers:
        raise InputError(f"{name} is no unit of force, length or temperature; use one that is")
    # Eighty digits pin down the ratio that Pint's definitions give, as 5/9 for a degree F.
    return sp.Rational(str(quantity.magnitude)).limit_denominator(10**30), dimension


def _unit(symbol: sp.Symbol) -> tuple[sp.Rational, Dimension]:
    return _definition(UNITS[symbol.name[1:-1]])


def quantity_text(quantity: Any) -> str:
    """A Pint quantity as a text that mohr reads and saves."""
    factor, words, angular = sp.S.One, [], False
    spelling = {"degree_Celsius": "degC", "degree_Fahrenheit": "degF"}
    for name, power in quantity.unit_items():
        name = spelling.get(name.removeprefix("delta_"), name)
        if name in ("degree", "radian"):
            factor *= (sp.pi / 180 if name == "degree" else 1) ** int(power)
            angular = len(quantity.unit_items()) == 1 and power == 1
            continue
        try:
            short = name if name in UNITS else _registry().get_symbol(name)
        except (AttributeError, KeyError):
            raise InputError(f"the unit {name} is not known; convert the value first") from None
        if short not in UNITS:
            size, dimension = _definition(name)
            factor *= size ** int(power)
            words += [
                f"{u}^{p * power}" for u, p in zip(("N", "m", "K"), dimension, strict=True) if p
            ]
        else:
            words.append(short if power == 1 else f"{short}^{power}")
    number = expression(quantity.magnitude) * factor
    return f"({source(number)}) {'*'.join(words) or 'rad' * angular}".strip()


def dimension_of(value: sp.Expr, symbols: Mapping[str, Dimension | None]) -> Dimension | None:
    """None where a symbol of unknown dimension leaves it open."""
    if value.is_number:
        return NUMBER
    if value.is_Symbol:
        return _unit(value)[1] if value.name[0] == "[" else symbols.get(value.name)
    parts = [dimension_of(part, symbols) for part in value.args]
    if value.is_Add:
        # A plain number in a sum is in the model's units, whatever the others are.
        known = {d for part, d in zip(value.args, parts, strict=True) if d and not part.is_number}
        if len(known) > 1:
            raise InputError("it adds terms of different dimensions; check their units")
        return known.pop() if known else None
    if None in parts:
        return None
    if value.is_Mul:
        force, length, warmth = map(sum, zip(*parts, strict=True))
        return force, length, warmth
    first = parts[0] or NUMBER
    if value.is_Pow and value.exp.is_Rational:
        return first[0] * value.exp, first[1] * value.exp, first[2] * value.exp
    if isinstance(value, sp.Abs | sp.Max | sp.Min):
        return first
    if any(part != NUMBER for part in parts):
        raise InputError("a function or an exponent holds a unit; give it a pure number")
    return NUMBER


def _read_unit(given: Any, dimension: Dimension, example: str) -> str:
    word = str(given).strip().replace("°", "deg").replace("µ", "u").replace("μ", "u")
    word = word if unit_power(word) else miscased_unit(word) or word
    if word not in UNITS or _definition(UNITS[word])[1] != dimension:
        raise InputError(f"{quoted(given)} is no unit for it; use one such as {example}")
    return word


@dataclass(frozen=True)
class Units:
    force: str
    length: str
    temperature: str = ""
    deflection: str = ""

    @staticmethod
    def read(given: Any) -> Units:
        table = _KEYS.table(given)
        if missing := [key for key in ("force", "length") if key not in table]:
            raise InputError(f'{missing[0]} is missing; write force = "kN" and length = "m"')
        kinds = {"force": (FORCE, "kN"), "temperature": (TEMPERATURE, "K")}
        words = {}
        for key, value in table.items():
            with Place(key):
                words[key] = _read_unit(value, *kinds.get(key, (LENGTH, "m or mm")))
        return Units(**words)

    def _size(self, dimension: Dimension) -> sp.Expr:
        own = self.force, self.length, self.temperature or "K"
        return sp.Mul(*(_definition(UNITS[u])[0] ** p for u, p in zip(own, dimension, strict=True)))

    def convert(self, value: sp.Expr) -> sp.Expr:
        factors = {}
        for symbol in units_in(value):
            if symbol.name == "[degF]" and not self.temperature:
                raise InputError(
                    'plain temperatures would be kelvins; add temperature = "degF" to [units]'
                )
            size, dimension = _unit(symbol)
            factors[symbol] = size / self._size(dimension)
        return value.xreplace(factors)

    def label(self, dimension: Dimension) -> str:
        own = self.force, self.length, self.temperature or "K"
        powers = list(zip(own, dimension, strict=True))
        above = " ".join(u if p == 1 else f"{u}^{p}" for u, p in powers if p > 0)
        below = "".join(f"/{u}" if p == -1 else f"/{u}^{-p}" for u, p in powers if p < 0)
        return (above or "1") + below if above or below else ""

    def per(self, unit: str, dimension: Dimension) -> sp.Expr:
        """How many of this unit make one of the model's own."""
        if dimension == NUMBER and unit.strip() in ("rad", "mrad", "deg", "°"):
            return 1 / expression(f"1 {unit}")
        one = expression(f"1 {unit}", with_units=True)
        if one.free_symbols - set(units_in(one)) or dimension_of(one, {}) != dimension:
            raise InputError(
                f"{quoted(unit)} is no unit for a result in {self.label(dimension) or 'rad'}; "
                "give one of the same dimension"
            )
        return 1 / self.convert(one)
