"""Converts values with units into the model's own units, exactly, and checks their dimension."""

from __future__ import annotations

import decimal
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, TypeAlias, TypeGuard

import sympy as sp

from mohr.algebra.notation.parse import expression, units_in
from mohr.algebra.notation.printing import source
from mohr.algebra.notation.spelling import UNITS, miscased_unit, unit_power
from mohr.errors import InputError, Place, quoted
from mohr.model.keys import Vocabulary
from mohr.model.spaces import is_rotation

if TYPE_CHECKING:
    from pint import UnitRegistry
    from pint.facets.plain import PlainQuantity

_Power: TypeAlias = int | sp.Rational
Dimension: TypeAlias = tuple[_Power, _Power, _Power]  # of force, length and temperature
NUMBER: Dimension = (0, 0, 0)
LENGTH: Dimension = (0, 1, 0)
FORCE: Dimension = (1, 0, 0)
MOMENT: Dimension = (1, 1, 0)
PER_LENGTH: Dimension = (1, -1, 0)
STRESS: Dimension = (1, -2, 0)
PER_VOLUME: Dimension = (1, -3, 0)
AREA: Dimension = (0, 2, 0)
SECOND_MOMENT: Dimension = (0, 4, 0)
RIGIDITY: Dimension = (1, 2, 0)  # against bending or torsion
TEMPERATURE: Dimension = (0, 0, 1)
PER_DEGREE: Dimension = (0, 0, -1)
_KEYS = Vocabulary("key", "force length temperature deflection", displacement="deflection")
# Eighty digits pin down a ratio with a denominator of thirty, as 5/9 for a degree F.
_DIGITS = decimal.Context(prec=80)
_LARGEST_DENOMINATOR = 10**30
_BASE_UNITS = ("N", "m", "K")
_ANGLES = {"degree": sp.pi / 180, "radian": sp.S.One}
_TEMPERATURES = {"degree_Celsius": "degC", "degree_Fahrenheit": "degF"}


def product_of(dimensions: Iterable[Dimension]) -> Dimension:
    force, length, temperature = map(sum, zip(*dimensions, strict=True))
    return force, length, temperature


def power_of(dimension: Dimension, exponent: _Power) -> Dimension:
    force, length, temperature = (power * exponent for power in dimension)
    return force, length, temperature


def spring_rate(component: int) -> Dimension:
    """That of a spring in this component: a moment per radian, or a force per length."""
    return MOMENT if is_rotation(component) else PER_LENGTH


@cache
def _registry() -> UnitRegistry:
    import pint

    with decimal.localcontext(_DIGITS):
        return pint.UnitRegistry(non_int_type=decimal.Decimal)


@cache
def _definition(name: str) -> tuple[sp.Rational, Dimension]:
    """A unit's size in newtons, metres and kelvins, by its name in Pint."""
    registry = _registry()
    with decimal.localcontext(_DIGITS):
        quantity = registry.Quantity(decimal.Decimal(1), name).to_base_units()
    powers = {key: int(power) for key, power in quantity.dimensionality.items()}
    if powers == {"[mass]": 1}:
        raise InputError(f"to Pint, {name} is a mass; give a force, as in lbf or kN")
    # A newton is kg m/s², so each power of mass takes one of length and two of time with it.
    force = powers.pop("[mass]", 0)
    length = powers.pop("[length]", 0) - force
    temperature = powers.pop("[temperature]", 0)
    if powers.pop("[time]", 0) != -2 * force or powers:
        raise InputError(f"{name} is no unit of force, length or temperature; use one that is")
    size = sp.Rational(str(quantity.magnitude)).limit_denominator(_LARGEST_DENOMINATOR)
    return size, (force, length, temperature)


def _unit(symbol: sp.Symbol) -> tuple[sp.Rational, Dimension]:
    """The definition of a unit that stands in a formula, as [kN]."""
    return _definition(UNITS[symbol.name[1:-1]])


def is_quantity(value: object) -> TypeGuard[PlainQuantity]:
    """Whether it is one of Pint's, without importing Pint to find out."""
    return hasattr(value, "unit_items")


def _own_word(name: str) -> str | None:
    """mohr's word for a unit of Pint's, if it has one that means the same. Its lb does not."""
    name = _TEMPERATURES.get(name.removeprefix("delta_"), name)
    if name in UNITS:
        return name
    try:
        word = str(_registry().get_symbol(name))
    except (AttributeError, KeyError):
        raise InputError(f"the unit {name} is not known; convert the value first") from None
    if word in UNITS and _definition(UNITS[word]) == _definition(name):
        return word
    return None


def quantity_text(quantity: PlainQuantity) -> str:
    """A Pint quantity as a text that mohr reads and saves."""
    factor = sp.S.One
    words = []
    units = list(quantity.unit_items())
    for name, power in units:
        if name in _ANGLES:
            factor *= _ANGLES[name] ** int(power)
        elif word := _own_word(name):
            words.append(word if power == 1 else f"{word}^{power}")
        else:
            size, dimension = _definition(name)
            factor *= size ** int(power)
            in_base_units = zip(_BASE_UNITS, dimension, strict=True)
            words += [f"{unit}^{own * power}" for unit, own in in_base_units if own]
    if units in ([("degree", 1)], [("radian", 1)]):
        words = ["rad"]
    number = expression(quantity.magnitude) * factor
    return f"({source(number)}) {'*'.join(words)}".strip()


def dimension_of(value: sp.Expr, symbols: Mapping[str, Dimension | None]) -> Dimension | None:
    """None where a symbol of unknown dimension leaves it open."""
    if value.is_number:
        return NUMBER
    if value.is_Symbol:
        return _unit(value)[1] if value.name.startswith("[") else symbols.get(value.name)
    if value.is_Add:
        return _dimension_of_sum(value, symbols)
    parts = [found for part in value.args if (found := dimension_of(part, symbols))]
    if len(parts) < len(value.args):
        return None
    return _dimension_from_parts(value, parts)


def _dimension_of_sum(value: sp.Add, symbols: Mapping[str, Dimension | None]) -> Dimension | None:
    """A plain number in a sum is in the model's units, whatever the other terms are."""
    known = {dimension_of(term, symbols) for term in value.args if not term.is_number} - {None}
    if len(known) > 1:
        raise InputError("it adds terms of different dimensions; check their units")
    return known.pop() if known else None


def _dimension_from_parts(value: sp.Expr, parts: list[Dimension]) -> Dimension:
    """Of a product, a power or a function, whose arguments have these dimensions."""
    if value.is_Mul:
        return product_of(parts)
    if value.is_Pow and value.exp.is_Rational:
        return power_of(parts[0], value.exp)
    if isinstance(value, sp.Abs | sp.Max | sp.Min):
        return parts[0]
    if any(part != NUMBER for part in parts):
        raise InputError("a function or an exponent holds a unit; give it a pure number")
    return NUMBER


def _read_unit(given: object, dimension: Dimension, example: str) -> str:
    """mohr's word for a unit of this dimension, however it was typed."""
    word = str(given).strip().replace("°", "deg").replace("µ", "u").replace("μ", "u")
    if not unit_power(word):
        word = miscased_unit(word) or word
    if word not in UNITS or _definition(UNITS[word])[1] != dimension:
        raise InputError(f"{quoted(given)} is no unit for it; use one such as {example}")
    return word


@dataclass(frozen=True)
class Units:
    """Those of a model's plain numbers, and one in which to show deflections as well."""

    force: str
    length: str
    temperature: str = ""
    deflection: str = ""

    @staticmethod
    def read(given: object) -> Units:
        """Reads [units]."""
        table = _KEYS.table(given)
        if missing := [key for key in ("force", "length") if key not in table]:
            raise InputError(f'{missing[0]} is missing; write force = "kN" and length = "m"')
        kinds = {"force": (FORCE, "kN"), "temperature": (TEMPERATURE, "K")}
        words = {}
        for key, value in table.items():
            with Place.of_key(key):
                words[key] = _read_unit(value, *kinds.get(key, (LENGTH, "m or mm")))
        return Units(**words)

    def _powers(self, dimension: Dimension) -> list[tuple[str, _Power]]:
        """Each of the model's units, with its power in this dimension."""
        return list(zip((self.force, self.length, self.temperature or "K"), dimension, strict=True))

    def _size(self, dimension: Dimension) -> sp.Expr:
        """Of the model's unit of this dimension, in newtons, metres and kelvins."""
        powers = self._powers(dimension)
        return sp.Mul(*(_definition(UNITS[unit])[0] ** power for unit, power in powers))

    def convert(self, value: sp.Expr) -> sp.Expr:
        """A value that holds units, as a plain one in the model's own."""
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
        """The model's unit of this dimension, as "kN m^2" or "1/K"; empty for a pure number."""
        above = []
        below = ""
        for unit, power in self._powers(dimension):
            raised = unit if abs(power) == 1 else f"{unit}^{abs(power)}"
            if power > 0:
                above.append(raised)
            elif power < 0:
                below += f"/{raised}"
        if below and not above:
            return f"1{below}"
        return " ".join(above) + below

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
