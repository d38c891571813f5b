"""Zero tests and signs of exact numbers, and the record of the facts on which they rest."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import sympy as sp
from flint import fmpq

from mohr.algebra.exact.ratio import EXACT_ONE, EXACT_ZERO, Exact, Poly, as_rational, bulk
from mohr.algebra.exact.ring import Ring
from mohr.algebra.exact.signs import proved_sign
from mohr.algebra.exact.tidy import Tidier
from mohr.algebra.facts import Fact, Ground, Subject, grounded
from mohr.algebra.field import Field, Symbols
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import (
    NoValueError,
    Point,
    ball,
    is_real,
    precisely,
    rational,
    refined,
    sign_of,
)
from mohr.errors import InputError

# Where [values] give a sign, a proof with more terms than this costs more than one more fact.
_MANY_TERMS = 20


class OrderedField(Field):
    """The part of `ExactField` on which its roots and angles are built."""

    exact = True
    zero = EXACT_ZERO
    one = EXACT_ONE

    def __init__(self, symbols: Symbols, guard: bool, fixed: Collection[str]) -> None:
        super().__init__(symbols)
        self.fixed = {name: symbols.values[name] for name in sorted(fixed)}
        self.facts += [Fact(name, Ground.PINNED) for name in self.fixed]
        self.ring = Ring(guard)
        self.axioms: list[Number] = []  # facts that outlive every scope
        self._tidier = Tidier(self.ring, symbols.loads, symbols.stiffnesses)
        self._lifted: dict[sp.Expr, Number] = {}
        self._facts: dict[tuple[Ground, str, str], Fact] = {}  # so that equal facts are one

    def opaque(self, expression: sp.Expr, positive: bool) -> Exact:
        """A generator of which only the value is known; zero tests then go by its digits."""
        self.ring.loose = True
        if expression.is_number and not is_real(refined(lambda: ball(expression, {}))):
            raise InputError(f"{typed(expression)} is not real; check its sign")
        self._lifted[expression] = generator = self.ring.generator(expression, positive)
        return generator

    def tidy(self, value: Number) -> sp.Expr:
        if type(value) is not Exact:
            return rational(fmpq(as_rational(value)))
        return sp.S.Zero if self.is_zero(value) else self._tidier.tidy(value)

    def is_zero(self, value: Number, scale: Number | float = 0) -> bool:
        if type(value) is not Exact:
            return not value
        ring = self.ring
        top = value.parts()[0] if ring.reducing else ring.reduced(value.parts()[0])
        if not top:
            return True
        # Where the ring does not know every relation, the value at an arbitrary point decides.
        return ring.loose and len(top) > 1 and not ring.at(top)

    def know(self, value: Subject, ground: Ground, broken: str = "") -> None:
        """Notes a condition of the formulas that are being derived."""
        spelling = str(value.parts() if type(value) is Exact else value)
        fact = self._facts.setdefault((ground, spelling, broken), Fact(value, ground, broken))
        if fact not in self.facts:
            self.facts.append(fact)

    def _point_for(self, polys: Iterable[Poly]) -> Point | None:
        """[values], with 1 for a positive factor that has none; None where others lack one."""
        ring = self.ring
        point = dict(self.values)
        for poly in polys:
            in_sum = ring.used(poly / poly.term_content())
            for number in ring.used(poly):
                generator = ring.generators[number]
                if generator.names <= self.values.keys():
                    continue
                if number in in_sum or not (generator.positive and generator.expression.is_Symbol):
                    return None
                point[generator.expression.name] = sp.S.One
        return point

    def sign_at_values(self, value: Number) -> int | None:
        """The sign with [values] put in; None where they do not say."""
        top, bottom = self.ring.parts(value)
        if not top:
            return 0
        if not self.values or (point := self._point_for([top])) is None:
            return None
        try:
            above = self.ring.sign_at(top, point)
            point = self._point_for([top, bottom])
            if point is None:
                return None if above else 0
            if below := self.ring.sign_at(bottom, point):
                return above * below
        except ZeroDivisionError:
            pass
        return None if point is None else self._sign_of_limit(value, point)

    def _sign_of_limit(self, value: Number, point: Point) -> int | None:
        """For a formula that divides by zero at the point, and may still near a value there."""
        try:
            return sign_of(precisely(self.tidy(value), point))
        except (NoValueError, KeyError):
            return None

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
        top, _ = pivot.parts()
        has_both_signs = len({c > 0 for c in top.coeffs()}) > 1
        if has_both_signs and self.ring.names(pivot):  # so other values may make it zero
            self.facts.append(Fact(pivot, Ground.NONZERO))
        return True

    def sign(self, value: Number, use_values: bool = True) -> int | None:
        """Proved if it can be. Else [values] settle it, and that is noted as a fact."""
        if self.is_zero(value):
            return 0
        if type(value) is not Exact:
            return 1 if as_rational(value) > 0 else -1
        sign = proved_sign(self.ring, value, self._premises(value, use_values))
        if sign is None and use_values and (seen := self.sign_at_values(value)) is not None:
            sign = seen or 1
            self.know(value * sign, Ground.VALUES)
        elif sign and not self.symbols.loads.isdisjoint(self.ring.names(value)):
            self.know(value * sign, Ground.TAKEN)  # a load may be given the other sign
        return sign

    def _premises(self, value: Number, use_values: bool) -> list[Number]:
        """What a proof of the value's sign may take as not negative."""
        if not use_values:
            return [*grounded(self.facts, Ground.ASSUMED), *self.axioms]
        known = [*grounded(self.facts, Ground.ASSUMED, Ground.VALUES), *self.axioms]
        if bulk(value) > _MANY_TERMS:
            return [] if self.sign_at_values(value) else known
        short = [fact for fact in known if bulk(fact) <= _MANY_TERMS]
        if len(short) < len(known) and self.sign_at_values(value):
            return short
        return known

    def assume(self, value: Number, broken: str = "") -> bool:
        sign = self.sign(value, use_values=False)
        if sign is not None:
            return sign >= 0
        if self.sign_at_values(value) == -1:
            return False
        self.know(value, Ground.ASSUMED, broken)
        return True
