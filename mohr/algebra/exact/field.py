"""Exact arithmetic: convert once on the way in, tidy once on the way out."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

import sympy as sp
from flint import fmpq

from mohr.algebra.exact.angles import Angles
from mohr.algebra.exact.ordered import OrderedField
from mohr.algebra.exact.ratio import Exact, as_rational, from_rational
from mohr.algebra.exact.roots import logarithm, square_root
from mohr.algebra.facts import Fact
from mohr.algebra.field import Symbols
from mohr.algebra.notation.bounds import huge_roots_refused
from mohr.algebra.number import Number
from mohr.errors import InputError

_SHOWN_DIGITS = 15  # of a quadrature; its other digits are for zero tests, not for reading


def angle_symbols(expression: sp.Expr) -> set[sp.Symbol]:
    """The symbols that stand, alone or in a sum, inside sin, cos or tan."""
    found = set()
    for call in expression.atoms(sp.sin, sp.cos, sp.tan, sp.cot):
        for term in sp.Add.make_args(call.args[0]):
            factor, rest = term.as_coeff_Mul()
            if rest.is_Symbol and factor.is_Rational:
                found.add(rest)
    return found


class ExactField(OrderedField):
    """Its numbers are rationals and ratios of polynomials: `fmpq` and `Exact`."""

    def __init__(self, symbols: Symbols, guard: bool = True, fixed: Collection[str] = ()) -> None:
        """The `fixed` symbols give way to their values. `guard` stops formulas that explode."""
        super().__init__(symbols, guard, fixed)
        self.angles = Angles(self)
        self._lifted_in_solving = self._lifted
        self.quadratures: dict[sp.Integral, sp.Float] = {}
        for name in sorted(symbols.angles):
            self.angles.declare(sp.Symbol(name))

    def lift(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number] | None = None) -> Number:
        if expression.is_Rational:
            return from_rational(fmpq(expression.p, expression.q))
        if bound and not expression.free_symbols.isdisjoint(bound):
            return self._convert(expression, bound)
        if expression not in self._lifted:
            self._lifted[expression] = self._convert(expression, {})
        return self._lifted[expression]

    def _convert(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number]) -> Number:
        """`lift`, for an expression that has not been met before."""
        if expression in bound:
            return bound[expression]
        if expression.is_Symbol:
            return self._symbol(expression)
        if expression is sp.pi or expression is sp.E:
            return self.ring.generator(expression, True)
        if isinstance(expression, sp.Integral):
            return self._integral(expression, bound)
        if expression.is_Atom:
            return self.opaque(expression, positive=False)
        parts = [self.lift(part, bound) for part in expression.args]
        if expression.is_Add:
            return sum(parts, self.zero)
        if expression.is_Mul:
            return math.prod(parts, start=self.one)
        if expression.is_Pow:
            return self.power(parts[0], parts[1])
        return self._call(expression, parts, bound)

    def _integral(self, integral: sp.Integral, bound: Mapping[sp.Symbol, Number]) -> Number:
        """It stays unevaluated, as a generator, with what is known put in."""
        known = {sp.Symbol(name): value for name, value in self.fixed.items()}
        known |= {symbol: self.tidy(value) for symbol, value in bound.items()}
        return self.opaque(integral.xreplace(known), positive=False)

    def _call(
        self, call: sp.Expr, arguments: list[Number], bound: Mapping[sp.Symbol, Number]
    ) -> Number:
        """A function of lifted arguments. One with no rule here becomes a generator of its own."""
        name = type(call).__name__
        first = arguments[0]
        if name in ("sin", "cos", "tan", "cot"):
            for symbol in angle_symbols(call) - set(bound):
                self.angles.declare(symbol)
            return self._trigonometric(name, first)
        if name in ("atan", "asin", "acos"):
            return self._inverse_trigonometric(name, first)
        if name == "log":
            return logarithm(self, first)
        if name == "Abs":
            return first * self.order(first, self.zero)
        if name in ("Max", "Min") and len(arguments) == 2:
            return self._extreme(name, first, arguments[1])
        rebuilt = call.func(*map(self.tidy, arguments))
        if rebuilt.is_Rational:
            return self.lift(rebuilt)
        return self.opaque(rebuilt, positive=name in ("exp", "cosh"))

    def _extreme(self, name: str, a: Number, b: Number) -> Number:
        """Max or Min."""
        if self.order(a, b) < 0:
            a, b = b, a
        return a if name == "Max" else b

    def _trigonometric(self, name: str, angle: Number) -> Number:
        sine, cosine = self.sincos(angle)
        if name == "sin":
            return sine
        if name == "cos":
            return cosine
        if name == "tan":
            return sine * self.power(cosine, -self.one)
        return cosine * self.power(sine, -self.one)

    def _symbol(self, symbol: sp.Symbol) -> Number:
        """A symbol is positive, unless [values] say that it is not."""
        if symbol.name in self.fixed:
            return self.lift(self.fixed[symbol.name])
        return self.ring.generator(symbol, bool(self.values.get(symbol.name, 1) >= 0))

    def _inverse_trigonometric(self, name: str, value: Number) -> Number:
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
        """base^exponent. Past square roots, the fractional power is a generator of its own."""
        if self.is_zero(base):
            if self.sign(exponent) != 1:
                raise InputError("a value divides by zero; mend it")
            return self.zero
        whole = 0
        if type(exponent) is not Exact:
            fraction = fmpq(as_rational(exponent))
            if fraction.q == 1:
                return base ** int(fraction.p)
            if fraction.q == 2:
                return self.sqrt(base) ** int(fraction.p)
            whole = int(fraction.floor())
        if self.sign(base) == -1:
            raise InputError(f"a root of {self.text(base)} is not real; check its sign")
        rest = self.tidy(base) ** self.tidy(exponent - whole)
        return base**whole * (self.lift(rest) if rest.is_Rational else self.opaque(rest, True))

    def owned(self, expression: sp.Expr) -> sp.Expr:
        if self.quadratures:
            shortened = {long: sp.Float(long, _SHOWN_DIGITS) for long in expression.atoms(sp.Float)}
            expression = expression.xreplace(shortened)
        return super().owned(expression)

    def seal(self) -> None:
        super().seal()
        self._lifted_in_solving = dict(self._lifted)

    @contextmanager
    def scope(self, facts: Iterable[Fact] = ()) -> Iterator[None]:
        # What abs(a - b) is lifted to depends on the facts, so it is forgotten with them.
        outer_lifted = self._lifted
        outer_angles = self.angles.asked
        self._lifted = dict(self._lifted_in_solving)
        self.angles.asked = {}
        self.ring.work = 0  # each question has the guard's whole budget
        try:
            with super().scope(facts):
                yield
        finally:
            self._lifted = outer_lifted
            self.angles.asked = outer_angles

    def sqrt(self, value: Number) -> Number:
        with huge_roots_refused():
            return square_root(self, value)

    def sincos(self, angle: Number) -> tuple[Number, Number]:
        return self.angles.sincos(angle)

    def angle(self, sine: Number, cosine: Number) -> Number:
        return self.angles.angle(sine, cosine)
