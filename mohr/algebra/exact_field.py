"""Exact arithmetic: convert once on the way in, tidy once on the way out."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager

import sympy as sp
from flint import fmpq

from mohr.algebra.angles import Angles
from mohr.algebra.bounds import huge_roots_refused
from mohr.algebra.evaluate import precisely
from mohr.algebra.exact import Exact
from mohr.algebra.field import Field, Number, Symbols
from mohr.algebra.printing import typed
from mohr.algebra.ring import Poly, Ring, rational
from mohr.algebra.roots import logarithm, square_root
from mohr.algebra.signs import proved_sign
from mohr.algebra.tidy import Tidier
from mohr.errors import InputError


def angle_symbols(expression: sp.Expr) -> set[sp.Symbol]:
    """The symbols that stand, alone or in a sum, inside sin, cos or tan."""
    found = set()
    for call in expression.atoms(sp.sin, sp.cos, sp.tan, sp.cot):
        for term in sp.Add.make_args(call.args[0]):
            factor, rest = term.as_coeff_Mul()
            if rest.is_Symbol and factor.is_Rational:
                found.add(rest)
    return found


class ExactField(Field):
    exact = True
    zero = fmpq(0)
    one = fmpq(1)

    def __init__(self, symbols: Symbols, guard: bool = True) -> None:
        super().__init__(symbols)
        self.ring = Ring(guard)
        self.axioms: list[Number] = []  # facts that outlive every scope
        self.angles = Angles(self)
        self._tidier = Tidier(self.ring, symbols.loads, symbols.stiffnesses)
        self._lifted: dict[sp.Expr, Number] = {}
        self.quadratures: dict[sp.Integral, sp.Float] = {}
        for name in sorted(symbols.angles):
            self.angles.declare(sp.Symbol(name))

    def lift(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number] | None = None) -> Number:
        if expression.is_Rational:
            return fmpq(expression.p, expression.q)
        if bound and not expression.free_symbols.isdisjoint(bound):
            return self._convert(expression, bound)
        if expression not in self._lifted:
            self._lifted[expression] = self._convert(expression, {})
        return self._lifted[expression]

    def _convert(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number]) -> Number:
        if expression in bound:
            return bound[expression]
        if expression.is_Symbol:
            return self.ring.generator(expression, self.values.get(expression.name, 1) >= 0)
        if expression is sp.pi or expression is sp.E:
            return self.ring.generator(expression, True)
        if expression.is_Atom or isinstance(expression, sp.Integral):
            return self.opaque(expression, False)
        parts = [self.lift(part, bound) for part in expression.args]
        if expression.is_Add:
            return sum(parts, self.zero)
        if expression.is_Mul:
            return math.prod(parts, start=self.one)
        if expression.is_Pow:
            return self.power(parts[0], parts[1])
        name = type(expression).__name__
        if name in ("sin", "cos", "tan", "cot"):
            for symbol in angle_symbols(expression) - set(bound):
                self.angles.declare(symbol)
            sine, cosine = self.sincos(parts[0])
            if name in ("sin", "cos"):
                return sine if name == "sin" else cosine
            top, bottom = (sine, cosine) if name == "tan" else (cosine, sine)
            return top * self.power(bottom, -self.one)
        if name in ("atan", "asin", "acos"):
            return self._inverse(name, parts[0])
        if name == "log":
            return logarithm(self, parts[0])
        if name == "Abs":
            return parts[0] * self.order(parts[0], self.zero)
        if name in ("Max", "Min") and len(parts) == 2:
            return parts[(self.order(*parts) < 0) == (name == "Max")]
        rebuilt = expression.func(*map(self.tidy, parts))
        if rebuilt.is_Rational:
            return self.lift(rebuilt)
        return self.opaque(rebuilt, name in ("exp", "cosh"))

    def _inverse(self, name: str, value: Number) -> Number:
        if name == "acos":
            return self.angle(self.sqrt(1 - value * value), value)
        sign = self.sign(value, use_values=False)
        if sign is None:
            return self.opaque(getattr(sp, name)(self.tidy(value)), False)
        if name == "asin":
            return sign * self.angle(sign * value, self.sqrt(1 - value * value))
        slope = self.sqrt(1 + value * value)
        return sign * self.angle(sign * value / slope, 1 / slope)

    def power(self, base: Number, exponent: Number) -> Number:
        if self.is_zero(base):
            if self.sign(exponent) != 1:
                raise InputError("a value divides by zero; mend it")
            return self.zero
        if type(exponent) is fmpq and exponent.q <= 2:
            return (base if exponent.q == 1 else self.sqrt(base)) ** int(exponent.p)
        if self.sign(base) == -1:
            raise InputError(f"a root of {self.text(base)} is not real; check its sign")
        whole = int(exponent.floor()) if type(exponent) is fmpq else 0
        rest = self.tidy(base) ** self.tidy(exponent - whole)
        return base**whole * (self.lift(rest) if rest.is_Rational else self.opaque(rest, True))

    def opaque(self, expression: sp.Expr, positive: bool) -> Exact:
        """A generator of which only the value is known; zero tests then go by 60 digits."""
        self.ring.loose = True
        if expression.is_number and precisely(expression, {}).imag:
            raise InputError(f"{typed(expression)} is not real; check its sign")
        self._lifted[expression] = generator = self.ring.generator(expression, positive)
        return generator

    def tidy(self, value: Number) -> sp.Expr:
        if type(value) is not Exact:
            return rational(fmpq(value))
        return sp.S.Zero if self.is_zero(value) else self._tidier.tidy(value)

    def owned(self, expression: sp.Expr) -> sp.Expr:
        if self.quadratures:  # their spare digits are for zero tests, not for reading
            expression = expression.xreplace(
                {f: sp.Float(f, 15) for f in expression.atoms(sp.Float)}
            )
        return super().owned(expression)

    def is_zero(self, value: Number, scale: Number = 0) -> bool:
        if type(value) is not Exact:
            return not value
        ring = self.ring
        top = value.parts()[0] if ring.reducing else ring.reduced(value.parts()[0])
        return not top or (ring.loose and len(top) > 1 and not ring.at(top))

    def _at_values(self, poly: Poly) -> float | None:
        """A number with the polynomial's sign at [values]; None where they do not say."""
        ring, point = self.ring, dict(self.values)
        content = poly.term_content()
        for number in ring.used(content):  # a positive factor needs no value
            generator = ring.generators[number]
            if generator.positive and generator.expression.is_Symbol:
                if number not in ring.used(poly / content):
                    point.setdefault(generator.expression.name, 1)
        try:
            return float(ring.at(poly, point).real)
        except (KeyError, ZeroDivisionError):
            return None

    def vanishes_at_values(self, value: Number) -> bool:
        return bool(self.values) and self._at_values(self.ring.parts(value)[0]) == 0

    def usable(self, pivot: Number) -> bool:
        if type(pivot) is not Exact:
            return bool(pivot)
        return not self.is_zero(pivot) and not self.vanishes_at_values(pivot)

    def sign(self, value: Number, use_values: bool = True) -> int | None:
        if self.is_zero(value):
            return 0
        facts = [*self.facts, *self.axioms, *(self.settled if use_values else ())]
        sign = proved_sign(self.ring, value, facts)
        if sign is None and use_values and self.values:
            top, bottom = (self._at_values(part) for part in value.parts())
            if top is not None and bottom:
                sign = 1 if top == 0 or (top > 0) == (bottom > 0) else -1
                self.settled.append(value * sign)
        return sign

    def assume(self, value: Number) -> bool:
        sign = self.sign(value, use_values=False)
        if sign is not None:
            return sign >= 0
        if self.values:
            top, bottom = (self._at_values(part) for part in value.parts())
            if top and bottom and (top > 0) != (bottom > 0):
                return False
        self.facts.append(value)
        return True

    def scope(self, facts: Iterable[Number] = ()) -> AbstractContextManager[None]:
        self.ring.work = 0  # each question has the guard's whole budget
        return super().scope(facts)

    def sqrt(self, value: Number) -> Number:
        with huge_roots_refused():
            return square_root(self, value)

    def sincos(self, angle: Number) -> tuple[Number, Number]:
        return self.angles.sincos(angle)

    def angle(self, sine: Number, cosine: Number) -> Number:
        return self.angles.angle(sine, cosine)
