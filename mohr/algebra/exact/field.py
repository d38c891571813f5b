"""Exact arithmetic: convert once on the way in, tidy once on the way out."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager

import sympy as sp
from flint import fmpq

from mohr.algebra.exact.angles import Angles
from mohr.algebra.exact.ratio import Exact
from mohr.algebra.exact.ring import Poly, Ring
from mohr.algebra.exact.roots import logarithm, square_root
from mohr.algebra.exact.signs import proved_sign
from mohr.algebra.exact.tidy import Tidier
from mohr.algebra.facts import Fact, Ground, Subject, grounded
from mohr.algebra.field import Field, Symbols
from mohr.algebra.notation.bounds import huge_roots_refused
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import NoValueError, ball, is_real, precisely, rational, refined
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


_MANY_TERMS = 20


def _is_long(value: Number) -> bool:
    """Where [values] give a sign, a proof with such numbers costs more than one more fact."""
    return type(value) is Exact and sum(map(len, value.parts())) > _MANY_TERMS


class ExactField(Field):
    exact = True
    zero = fmpq(0)
    one = fmpq(1)

    def __init__(self, symbols: Symbols, guard: bool = True, fixed: Collection[str] = ()) -> None:
        """The `fixed` symbols give way to their values."""
        super().__init__(symbols)
        self.fixed = {name: symbols.values[name] for name in sorted(fixed)}
        self.facts += [Fact(name, Ground.PINNED) for name in self.fixed]
        self.ring = Ring(guard)
        self.axioms: list[Number] = []  # facts that outlive every scope
        self.angles = Angles(self)
        self._tidier = Tidier(self.ring, symbols.loads, symbols.stiffnesses)
        self._lifted: dict[sp.Expr, Number] = {}
        self._lifted_in_solving = self._lifted
        self._facts: dict[tuple[Ground, str, str], Fact] = {}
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
            return self._symbol(expression)
        if expression is sp.pi or expression is sp.E:
            return self.ring.generator(expression, True)
        if isinstance(expression, sp.Integral):
            known = {sp.Symbol(name): value for name, value in self.fixed.items()}
            known |= {symbol: self.tidy(value) for symbol, value in bound.items()}
            return self.opaque(expression.xreplace(known), False)
        if expression.is_Atom:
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

    def _symbol(self, symbol: sp.Symbol) -> Number:
        if symbol.name in self.fixed:
            return self.lift(self.fixed[symbol.name])
        return self.ring.generator(symbol, bool(self.values.get(symbol.name, 1) >= 0))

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
        """A generator of which only the value is known; zero tests then go by its digits."""
        self.ring.loose = True
        if expression.is_number and not is_real(refined(lambda: ball(expression, {}))):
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

    def is_zero(self, value: Number, scale: Number | float = 0) -> bool:
        if type(value) is not Exact:
            return not value
        ring = self.ring
        top = value.parts()[0] if ring.reducing else ring.reduced(value.parts()[0])
        return not top or (ring.loose and len(top) > 1 and not ring.at(top))

    def know(self, value: Subject, ground: Ground, broken: str = "") -> None:
        """Notes a condition of the formulas that are being derived."""
        key = ground, str(self.ring.parts(value) if type(value) is Exact else value), broken
        fact = self._facts.setdefault(key, Fact(value, ground, broken))
        if fact not in self.facts:
            self.facts.append(fact)

    def _point_for(self, polys: Iterable[Poly]) -> dict[str, sp.Expr] | None:
        """[values], with 1 for a positive factor that has none; None where others lack one."""
        ring, point = self.ring, dict(self.values)
        for poly in polys:
            inner = ring.used(poly / poly.term_content())
            for number in ring.used(poly):
                generator = ring.generators[number]
                if not generator.names <= self.values.keys():
                    if number in inner or not (
                        generator.positive and generator.expression.is_Symbol
                    ):
                        return None
                    point[generator.expression.name] = sp.S.One
        return point

    def sign_at_values(self, value: Number) -> int | None:
        """None where [values] do not say."""
        ring, parts = self.ring, self.ring.parts(value)
        if not self.values or not parts[0] or (point := self._point_for(parts[:1])) is None:
            return None if parts[0] else 0
        try:
            top = ring.sign_at(parts[0], point)
            if (point := self._point_for(parts)) is None:
                return None if top else 0
            if bottom := ring.sign_at(parts[1], point):
                return top * bottom
        except ZeroDivisionError:
            pass
        try:
            limit = None if point is None else precisely(self.tidy(value), point)
        except (NoValueError, KeyError):
            return None
        return None if limit is None else int(limit > 0) - int(limit < 0)

    def vanishes_at_values(self, value: Number) -> bool:
        if not self.values or self.sign_at_values(value) != 0:
            return False
        if type(value) is Exact:
            self.know(value, Ground.ZERO)
        return True

    def usable(self, pivot: Number) -> bool:
        if type(pivot) is not Exact:
            return bool(pivot)
        if self.is_zero(pivot) or self.vanishes_at_values(pivot):
            return False
        top = pivot.parts()[0]
        if len(top) > 1 and len({c > 0 for c in top.coeffs()}) > 1 and self.ring.names(pivot):
            self.facts.append(Fact(pivot, Ground.NONZERO))
        return True

    def sign(self, value: Number, use_values: bool = True) -> int | None:
        if self.is_zero(value):
            return 0
        if type(value) is not Exact:
            return 1 if value > 0 else -1
        grounds = (Ground.ASSUMED, Ground.VALUES)[: 1 + use_values]
        known = [*grounded(self.facts, *grounds), *self.axioms]
        if use_values and any(map(_is_long, (value, *known))) and self.sign_at_values(value):
            known = [] if _is_long(value) else [fact for fact in known if not _is_long(fact)]
        sign = proved_sign(self.ring, value, known)
        if sign is None and use_values and (seen := self.sign_at_values(value)) is not None:
            sign = seen or 1
            self.know(value * sign, Ground.VALUES)
        elif sign and not self.symbols.loads.isdisjoint(self.ring.names(value)):
            self.know(value * sign, Ground.TAKEN)  # a load may be given the other sign
        return sign

    def assume(self, value: Number, broken: str = "") -> bool:
        sign = self.sign(value, use_values=False)
        if sign is not None:
            return sign >= 0
        if self.sign_at_values(value) == -1:
            return False
        self.know(value, Ground.ASSUMED, broken)
        return True

    def seal(self) -> None:
        super().seal()
        self._lifted_in_solving = dict(self._lifted)

    @contextmanager
    def scope(self, facts: Iterable[Fact] = ()) -> Iterator[None]:
        # What abs(a - b) is lifted to depends on the facts, so it is forgotten with them.
        outer = self._lifted, self.angles.asked
        self._lifted, self.angles.asked = dict(self._lifted_in_solving), {}
        self.ring.work = 0  # each question has the guard's whole budget
        try:
            with super().scope(facts):
                yield
        finally:
            self._lifted, self.angles.asked = outer

    def sqrt(self, value: Number) -> Number:
        with huge_roots_refused():
            return square_root(self, value)

    def sincos(self, angle: Number) -> tuple[Number, Number]:
        return self.angles.sincos(angle)

    def angle(self, sine: Number, cosine: Number) -> Number:
        return self.angles.angle(sine, cosine)
