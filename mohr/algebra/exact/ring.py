"""The generators of exact arithmetic (symbols, roots, sines, pi) and the relations among them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import sympy as sp
from flint import acb, arb, ctx, fmpq, fmpq_mpoly_ctx

from mohr.algebra.exact.ratio import EXACT_ZERO, Exact, Poly, as_rational, from_rational
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import Ball, Point, ball, middle, rational, refined, sign_of
from mohr.common import limits
from mohr.errors import ExplosionError

Monomial: TypeAlias = tuple[tuple[int, int], ...]  # (generator, exponent) pairs

_FIRST_SIZE = 8  # FLINT fixes the number of variables, so there is room ahead, doubled when full
# Work is counted in products of two terms. Past a few of them, the gcd with the denominator costs
# more than they do: about this much, and more with the square of its degree.
_FEW_PRODUCTS = 50
_GCD_WORK = 1_000
_GCD_DEGREE_SQUARED = 100
# Taking a root out of a denominator doubles the terms, so it is done for at most so many.
FEW_ROOTS = 3
_QUADRATURE_ERROR = fmpq(1, 10**22)  # relative, of an integral whose own error was not noted
_RIGHT_BITS = 100  # of a polynomial's value at a point


@dataclass
class Generator:
    """A variable of the ring, and what it stands for: a symbol, pi, a root, a sine, ..."""

    expression: sp.Expr
    positive: bool
    square: Number | None = None  # of a root or a cosine: a polynomial in earlier generators

    @property
    def is_root_of_number(self) -> bool:
        """Whether it is the square root of a whole number."""
        return isinstance(self.square, fmpq)

    @cached_property
    def names(self) -> frozenset[str]:
        """The symbols in it."""
        return frozenset(symbol.name for symbol in self.expression.free_symbols)


class Ring:
    """Polynomials in a growing list of generators, which are known by their numbers in it.

    With `guard`, work that grows past the limits raises ExplosionError.
    """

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
        self.relations: dict[int, Poly] = {}  # g² - square, which is zero; the latest first
        self.errors: dict[sp.Expr, fmpq] = {}  # relative, of generators found by quadrature
        self._samples: dict[tuple[int, int], Ball] = {}
        self._resize(_FIRST_SIZE)

    def _resize(self, size: int) -> None:
        # Later generators come first, so that a relation's leading term is its square.
        self.context = fmpq_mpoly_ctx.get(tuple(f"g{n}" for n in reversed(range(size))), "lex")
        self.size = size
        self.unit = self.context.constant(1)
        self.relations = {n: p.project_to_context(self.context) for n, p in self.relations.items()}

    def generator(self, expression: sp.Expr, positive: bool, square: Number | None = None) -> Exact:
        """The generator for this expression, which is added if it is new."""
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

    def slot(self, number: int) -> int:
        """Where a generator stands among FLINT's variables."""
        return self.size - 1 - number

    def variable(self, number: int) -> Poly:
        """A generator as a polynomial."""
        return self.context.gen(self.slot(number))

    def element(self, number: int) -> Exact:
        """A generator as a number."""
        return Exact(self.variable(number), self.unit, self)

    def square_of(self, number: int) -> Poly:
        """The square of a generator that has a relation, in earlier generators."""
        return self.variable(number) ** 2 - self.relations[number]

    def without(self, poly: Poly, number: int) -> Poly:
        """The terms that do not hold this generator."""
        return poly.subs({self.slot(number): 0})

    def parts(self, value: Number) -> tuple[Poly, Poly]:
        """Numerator and denominator of any exact number."""
        if type(value) is Exact:
            return value.parts()
        return self.unit * as_rational(value), self.unit

    def whole(self, poly: Poly) -> Number:
        """A polynomial as a number. It may date from before the ring last grew."""
        if poly.context() is not self.context:
            poly = poly.project_to_context(self.context)
        return self.ratio(poly, self.unit)

    def spend(self, products: int, bottom: Poly) -> None:
        """Counts the work of one operation against the budget."""
        self.work += products
        if products > _FEW_PRODUCTS:
            self.work += _GCD_WORK * (1 + int(bottom.total_degree()) ** 2 // _GCD_DEGREE_SQUARED)
        if self.work > self.budget:
            self.work = 0
            raise ExplosionError

    @contextmanager
    def within(self, terms: float, work: float, roots: float) -> Iterator[None]:
        """A tighter guard for a while."""
        before = self.most_terms, self.budget, self.most_roots
        self.most_terms = terms
        self.budget = work
        self.most_roots = roots
        self.work = 0
        try:
            yield
        finally:
            self.most_terms, self.budget, self.most_roots = before
            self.work = 0

    def reduced(self, poly: Poly) -> Poly:
        """The same value, with the square of each root or cosine written out."""
        for relation in self.relations.values():
            poly = poly % relation
        return poly

    def ratio(self, top: Poly, bottom: Poly) -> Number:
        """top/bottom, for polynomials without a common factor and a monic bottom."""
        if self.relations and self.reducing and (reduced := self.reduced(top)) != top:
            if not reduced:
                return EXACT_ZERO
            common = reduced.gcd(bottom)
            top, bottom = reduced / common, bottom / common
        if bottom.is_one():
            if top.is_constant():
                return from_rational(top.leading_coefficient()) if top else EXACT_ZERO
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
        """1/value, with roots taken out of the denominator where that is cheap."""
        bottom, top = value.parts()
        if not (self.relations and self.reducing):
            lead = bottom.leading_coefficient()
            return self.ratio(top / lead, bottom / lead)
        bottom = self.with_roots_out(bottom)
        content = bottom.term_content()
        for number in self.used(content):
            if number in self.relations:
                root = self.variable(number)
                top = top * root
                bottom = bottom / root * self.square_of(number)
        if self.is_surd(bottom, FEW_ROOTS):
            top, bottom = self.rationalised(top, bottom)
        return self.quotient(self.reduced(top), bottom)

    def with_roots_out(self, poly: Poly) -> Poly:
        """The same value with any root factor showing: (1 - s²) a + c b is c (c a + b)."""
        for number, relation in self.relations.items():
            if len(relation) > 2 and number in self.used(poly):
                rest = self.without(poly, number)
                square = self.square_of(number)
                if rest and not rest % square:
                    poly = poly - rest + rest / square * self.variable(number) ** 2
        return poly

    def is_surd(self, poly: Poly, most: int) -> bool:
        """Whether it is a monomial times a sum of at most so many roots of whole numbers."""
        used = self.used(poly / poly.term_content())
        return len(used) <= most and all(self.generators[n].is_root_of_number for n in used)

    def rationalised(self, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
        """The same ratio, multiplied by conjugates until the bottom holds no root."""
        for number in self.relations:
            bottom = self.reduced(bottom)
            rest = self.without(bottom, number)
            if rest != bottom:
                conjugate = 2 * rest - bottom
                self.spend(len(conjugate) * (len(top) + len(bottom)), bottom)
                if norm := self.reduced(bottom * conjugate):
                    top = self.reduced(top * conjugate)
                    bottom = norm
        return top, bottom

    @contextmanager
    def unreduced(self) -> Iterator[None]:
        """Roots as free generators: an elimination then cancels as it does for plain symbols."""
        before = self.reducing
        self.reducing = False
        try:
            yield
        finally:
            self.reducing = before

    def used(self, poly: Poly) -> list[int]:
        """The generators that it holds."""
        return [n for n, degree in enumerate(reversed(poly.degrees())) if degree > 0]

    def terms(self, poly: Poly) -> list[tuple[Monomial, fmpq]]:
        """Each monomial with its coefficient."""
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
        """The polynomial in SymPy, term by term."""
        terms = []
        for powers, coefficient in self.terms(poly):
            factors = [self.generators[n].expression ** exponent for n, exponent in powers]
            terms.append(sp.Mul(rational(coefficient), *factors))
        return sp.Add(*terms)

    def names(self, value: Number) -> set[str]:
        """The symbols in a number."""
        used = (n for part in self.parts(value) for n in self.used(part))
        return {name for n in used for name in self.generators[n].names}

    def _ball(self, number: int, point: Point) -> Ball:
        """A generator's value at the point; a quadrature's, widened by its error."""
        expression = self.generators[number].expression
        value = ball(expression, point)
        if expression.has(sp.Float, sp.Integral):
            return acb(arb(1, self.errors.get(expression, _QUADRATURE_ERROR))) * value
        return value

    def _sample(self, number: int) -> Ball:
        """A generator's value at one arbitrary point, where only identities hold."""
        key = number, ctx.prec
        if key not in self._samples:
            point = {name: _arbitrary(name) for name in self.generators[number].names}
            self._samples[key] = self._ball(number, point)
        return self._samples[key]

    def at(self, poly: Poly, point: Point | None = None) -> Ball:
        """Its value at the point (by default the sample), exactly zero where its terms cancel."""
        used = self.used(poly)
        terms = self.terms(poly)

        def compute() -> Ball:
            values = {n: self._sample(n) if point is None else self._ball(n, point) for n in used}
            total: Ball = fmpq(0)
            for powers, coefficient in terms:
                term: Ball = coefficient
                for number, exponent in powers:
                    term = term * values[number] ** exponent
                total = total + term
            return total

        return refined(compute, _RIGHT_BITS)

    def sign_at(self, poly: Poly, point: Point | None = None) -> int:
        """The sign of what `at` gives."""
        return sign_of(middle(self.at(poly, point)))


def _arbitrary(name: str) -> fmpq:
    """A number from 0.3 to 1.1, the same in each run, with no simple ratio to another name's."""
    return fmpq(300_007 + zlib.crc32(name.encode()) * 7919 % 799_999, 1_000_003)
