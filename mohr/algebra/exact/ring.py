"""The generators of exact arithmetic (symbols, roots, sines, pi) and the relations among them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import sympy as sp
from flint import acb, arb, ctx, fmpq, fmpq_mpoly_ctx

from mohr.algebra.exact.ratio import Exact
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import Ball, Point, ball, middle, rational, refined
from mohr.common import limits
from mohr.errors import ExplosionError

Poly: TypeAlias = Any  # a FLINT fmpq_mpoly
Monomial: TypeAlias = tuple[tuple[int, int], ...]  # (generator, exponent) pairs
_GCD = 1_000


@dataclass
class Generator:
    expression: sp.Expr
    positive: bool
    square: Exact | fmpq | None = None  # a polynomial in earlier generators

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(symbol.name for symbol in self.expression.free_symbols)


class Ring:
    """Polynomials in a growing list of generators."""

    def __init__(self, guard: bool = True) -> None:
        self.generators: list[Generator] = []
        self.index: dict[sp.Expr, int] = {}
        self.most_terms: float = limits.POLYNOMIAL_TERMS if guard else math.inf
        self.budget: float = limits.POLYNOMIAL_WORK if guard else math.inf
        self.most_roots: float = math.inf
        self.work = 0
        # True once generators may be related in ways that the ring does not know.
        self.loose = False
        self.reducing = True
        self.relations: dict[int, Poly] = {}
        self.errors: dict[sp.Expr, fmpq] = {}  # relative, of generators found by quadrature
        self._samples: dict[tuple[int, int], Ball] = {}
        self._resize(8)

    def _resize(self, size: int) -> None:
        # Later generators come first, so that a relation's leading term is its square.
        self.context = fmpq_mpoly_ctx.get(tuple(f"g{n}" for n in reversed(range(size))), "lex")
        self.size, self.unit = size, self.context.constant(1)
        self.relations = {n: p.project_to_context(self.context) for n, p in self.relations.items()}

    def generator(self, expression: sp.Expr, positive: bool, square: Number = None) -> Exact:
        if expression not in self.index:
            if len(self.relations) > self.most_roots:
                raise ExplosionError
            number = self.index[expression] = len(self.generators)
            self.generators.append(Generator(expression, positive, square))
            if number == self.size:
                self._resize(2 * self.size)
            if square is not None:
                relation = self.variable(number) ** 2 - self.parts(square)[0]
                self.relations = {number: relation, **self.relations}
        return self.element(self.index[expression])

    def variable(self, number: int) -> Poly:
        return self.context.gen(self.size - 1 - number)

    def element(self, number: int) -> Exact:
        return Exact(self.variable(number), self.unit, self)

    def parts(self, value: Number) -> tuple[Poly, Poly]:
        return value.parts() if type(value) is Exact else (self.unit * value, self.unit)

    def current(self, poly: Poly) -> Poly:
        return poly if poly.context() is self.context else poly.project_to_context(self.context)

    def whole(self, poly: Poly) -> Number:
        return self.ratio(self.current(poly), self.unit)

    def spend(self, products: int, bottom: Poly) -> None:
        """Counts products of terms. Past a few, the gcd with a bottom costs more than they do."""
        self.work += products
        if products > 50:
            self.work += _GCD * (1 + int(bottom.total_degree()) ** 2 // 100)
        if self.work > self.budget:
            self.work = 0
            raise ExplosionError

    @contextmanager
    def within(self, terms: float, work: float, roots: float) -> Iterator[None]:
        """A tighter guard for a while."""
        before = self.most_terms, self.budget, self.most_roots
        self.most_terms, self.budget, self.most_roots, self.work = terms, work, roots, 0
        try:
            yield
        finally:
            self.most_terms, self.budget, self.most_roots = before
            self.work = 0

    def reduced(self, poly: Poly) -> Poly:
        for relation in self.relations.values():
            poly = poly % relation
        return poly

    def ratio(self, top: Poly, bottom: Poly) -> Number:
        """top/bottom, for polynomials without a common factor and a monic bottom."""
        if self.relations and self.reducing and (reduced := self.reduced(top)) != top:
            if not reduced:
                return fmpq(0)
            common = reduced.gcd(bottom)
            top, bottom = reduced / common, bottom / common
        if bottom.is_one():
            if top.is_constant():
                return top.leading_coefficient() if top else fmpq(0)
        elif len(bottom) > self.most_terms:
            raise ExplosionError
        if len(top) > self.most_terms:
            raise ExplosionError
        return Exact(top, bottom, self)

    def quotient(self, top: Poly, bottom: Poly) -> Number:
        """top/bottom, for any two polynomials."""
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return self.ratio(top / common, bottom / common)

    def inverse(self, value: Exact) -> Number:
        bottom, top = value.parts()
        if not (self.relations and self.reducing):
            lead = bottom.leading_coefficient()
            return self.ratio(top / lead, bottom / lead)
        bottom = self.with_roots_out(bottom)
        content = bottom.term_content()
        for number in self.used(content):
            if number in self.relations:
                root = self.variable(number)
                top, bottom = top * root, bottom / root * (root**2 - self.relations[number])
        if self.is_surd(bottom, 3):
            top, bottom = self.rationalised(top, bottom)
        return self.quotient(self.reduced(top), bottom)

    def with_roots_out(self, poly: Poly) -> Poly:
        """The same value with any root factor showing: (1 - s²) a + c b is c (c a + b)."""
        for number, relation in self.relations.items():
            root = self.variable(number)
            if len(relation) > 2 and number in self.used(poly):
                rest = poly.subs({self.size - 1 - number: 0})
                if rest and not rest % (square := root**2 - relation):
                    poly = poly - rest + rest / square * root**2
        return poly

    def is_surd(self, poly: Poly, most: int) -> bool:
        """Whether it is a monomial times a sum of at most so many roots of whole numbers."""
        used = self.used(poly / poly.term_content())
        return len(used) <= most and all(type(self.generators[n].square) is fmpq for n in used)

    def rationalised(self, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
        for number in self.relations:
            bottom = self.reduced(bottom)
            rest = bottom.subs({self.size - 1 - number: 0})
            if rest != bottom:
                conjugate = 2 * rest - bottom
                self.spend(len(conjugate) * (len(top) + len(bottom)), bottom)
                if norm := self.reduced(bottom * conjugate):
                    top, bottom = self.reduced(top * conjugate), norm
        return top, bottom

    @contextmanager
    def unreduced(self) -> Iterator[None]:
        """Roots as free generators: an elimination then cancels as it does for plain symbols."""
        before, self.reducing = self.reducing, False
        try:
            yield
        finally:
            self.reducing = before

    def used(self, poly: Poly) -> list[int]:
        return [n for n, degree in enumerate(reversed(poly.degrees())) if degree > 0]

    def terms(self, poly: Poly) -> list[tuple[Monomial, fmpq]]:
        return [
            (tuple((n, int(e)) for n, e in enumerate(reversed(powers)) if e), coefficient)
            for powers, coefficient in poly.terms()
        ]

    def monomial(self, powers: Monomial) -> Poly:
        result = self.unit
        for number, exponent in powers:
            result = result * self.variable(number) ** exponent
        return result

    def expression(self, poly: Poly) -> sp.Expr:
        return sp.Add(
            *(
                sp.Mul(rational(c), *(self.generators[n].expression ** e for n, e in powers))
                for powers, c in self.terms(poly)
            )
        )

    def names(self, value: Number) -> set[str]:
        """The symbols in a number."""
        used = (n for part in self.parts(value) for n in self.used(part))
        return {name for n in used for name in self.generators[n].names}

    def _ball(self, number: int, point: Point) -> Ball:
        expression = self.generators[number].expression
        value = ball(expression, point)
        if expression.has(sp.Float, sp.Integral):
            return acb(arb(1, self.errors.get(expression, fmpq(1, 10**22)))) * value
        return value

    def _sample(self, number: int) -> Ball:
        """A generator's value at one arbitrary point, where only identities hold."""
        if (key := (number, ctx.prec)) not in self._samples:
            generator = self.generators[number]
            point = {
                name: fmpq(300_007 + zlib.crc32(name.encode()) * 7919 % 799_999, 1_000_003)
                for name in generator.names
            }
            self._samples[key] = self._ball(number, point)
        return self._samples[key]

    def at(self, poly: Poly, point: Point | None = None) -> Ball:
        """Its value at the point (by default the sample), exactly zero where its terms cancel."""
        used, terms = self.used(poly), self.terms(poly)

        def compute() -> Ball:
            values = {n: self._sample(n) if point is None else self._ball(n, point) for n in used}
            return sum(
                math.prod([values[n] ** e for n, e in powers], start=c) for powers, c in terms
            )

        return refined(compute, 100)

    def sign_at(self, poly: Poly, point: Point | None = None) -> int:
        value = middle(self.at(poly, point))
        return int(value > 0) - int(value < 0)
