"""The functions that diagrams are made of: polynomials, and on an arc waves as well."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import zip_longest
from operator import add, mul
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeAlias, TypeVar

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.number import Number, plus

if TYPE_CHECKING:
    from mohr.algebra.calculus.sloped import Sloped

Value = TypeVar("Value", covariant=True)


class Piece(NamedTuple, Generic[Value]):
    """A stretch of a member, and what holds on it: a function of x, a formula or a law."""

    start: Number
    end: Number
    value: Value


class Polynomial:
    """c0 + c1 x + c2 x² + ..."""

    __slots__ = ("coefficients",)

    def __init__(self, coefficients: Iterable[Number] = ()) -> None:
        kept = list(coefficients)
        while kept and not kept[-1]:
            kept.pop()
        self.coefficients = kept

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __iter__(self) -> Iterator[Number]:
        return iter(self.coefficients)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def __add__(self, other: Function) -> Function:
        if not isinstance(other, Polynomial):
            return other + self
        if not (self.coefficients and other.coefficients):
            return self if self.coefficients else other
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0)
        return Polynomial([plus(a, b) for a, b in pairs])

    def __neg__(self) -> Polynomial:
        return Polynomial([-c for c in self.coefficients]) if self.coefficients else self

    def __sub__(self, other: Function) -> Function:
        return self + -other

    def times(self, factor: Number) -> Polynomial:
        return Polynomial([c * factor for c in self.coefficients]) if self.coefficients else self

    def __mul__(self, other: Function) -> Function:
        if not isinstance(other, Polynomial):
            return other * self
        product: list[Number] = [0] * (len(self.coefficients) + other.degree)
        for m, a in enumerate(self.coefficients):
            for n, b in enumerate(other.coefficients):
                product[m + n] = plus(product[m + n], a * b)
        return Polynomial(product)

    def at(self, x: Number) -> Number:
        if not x:
            return self.coefficients[0] if self.coefficients else 0
        value: Number = 0
        for c in reversed(self.coefficients):
            value = plus(value * x, c) if value else c
        return value

    def derivative(self) -> Polynomial:
        return Polynomial([n * c for n, c in enumerate(self.coefficients)][1:])

    def antiderivative(self) -> Polynomial:
        return Polynomial([0, *(c / (n + 1) if c else c for n, c in enumerate(self.coefficients))])

    def on(self, start: Number, length: Number) -> Polynomial:
        """The same function of t, where x = start + length t."""
        c = list(self.coefficients)
        if start:
            for first in range(len(c) - 1):
                for n in range(len(c) - 2, first - 1, -1):
                    c[n] = plus(c[n], start * c[n + 1])
        scale = length
        for n in range(1, len(c)):
            c[n] = c[n] * scale
            if n + 1 < len(c):
                scale = scale * length
        return Polynomial(c)

    def mirrored(self, length: Number) -> Polynomial:
        """The same function, with x measured back from `length`."""
        return self.on(length, -1)

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        return sp.Add(*(field.tidy(c) * x**n for n, c in enumerate(self.coefficients)))


Harmonic: TypeAlias = tuple[int, int, bool]  # x^n times the cosine, or sine, of k x/R


class Wave:
    """A sum of terms c x^n cos(k x/R) and c x^n sin(k x/R)."""

    __slots__ = ("field", "radius", "terms")

    def __init__(self, terms: Iterable[tuple[Harmonic, Number]], radius: Number, field: Field):
        self.radius, self.field = radius, field
        summed: dict[Harmonic, Number] = {}
        for (n, k, sine), c in terms:
            if k or not sine:
                key = n, abs(k), sine
                summed[key] = plus(summed.get(key, 0), -c if sine and k < 0 else c)
        self.terms = {key: c for key, c in summed.items() if c}

    def _like(self, terms: Iterable[tuple[Harmonic, Number]]) -> Wave:
        return Wave(terms, self.radius, self.field)

    @staticmethod
    def _of(function: Function) -> list[tuple[Harmonic, Number]]:
        if isinstance(function, Wave):
            return list(function.terms.items())
        return [((n, 0, False), c) for n, c in enumerate(function) if c]

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __iter__(self) -> Iterator[Number]:
        return iter(self.terms.values())

    def __add__(self, other: Function) -> Wave:
        return self._like([*self.terms.items(), *self._of(other)])

    def __neg__(self) -> Wave:
        return self.times(-1)

    def __sub__(self, other: Function) -> Wave:
        return self + -other

    def times(self, factor: Number) -> Wave:
        return self._like((key, c * factor) for key, c in self.terms.items())

    def __mul__(self, other: Function) -> Wave:
        terms = []
        for (m, j, first), a in self.terms.items():
            for (n, k, second), b in self._of(other):
                half, sine = a * b / 2, first != second
                terms.append(((m + n, j + k, sine), -half if first and second else half))
                terms.append(((m + n, j - k, sine), -half if second and not first else half))
        return self._like(terms)

    def at(self, x: Number) -> Number:
        field = self.field
        s, c = field.sincos(x / self.radius)
        turns = [(field.one, field.zero)]
        value: Number = 0
        for (n, k, sine), coefficient in self.terms.items():
            while len(turns) <= k:
                cos, sin = turns[-1]
                turns.append((plus(cos * c, -sin * s), plus(sin * c, cos * s)))
            value = plus(value, coefficient * turns[k][sine] * x**n)
        return value

    def derivative(self) -> Wave:
        terms = []
        for (n, k, sine), c in self.terms.items():
            terms.append(((n, k, not sine), c * (k if sine else -k) / self.radius))
            if n:
                terms.append(((n - 1, k, sine), c * n))
        return self._like(terms)

    def antiderivative(self) -> Wave:
        terms = []
        for (n, k, sine), c in self.terms.items():
            if not k:
                terms.append(((n + 1, 0, False), c / (n + 1)))
                continue
            for power in range(n, -1, -1):  # by parts, until the power of x is used up
                c, sine = (-c if sine else c) * self.radius / k, not sine
                terms.append(((power, k, sine), c))
                c = -c * power
        return self._like(terms)

    def mirrored(self, length: Number) -> Wave:
        """The same function, with x measured back from `length`."""
        total, one = self._like(()), self.field.one
        for (n, k, sine), c in self.terms.items():
            s, t = (self._like([((0, k, kind), one)]).at(length) for kind in (True, False))
            wave = self._like(
                [((0, k, False), s if sine else t), ((0, k, True), -t if sine else s)]
            )
            total = total + wave * Polynomial([0] * n + [c]).mirrored(length)
        return total

    def converted(self, number: Callable[[Number], Number], field: Field) -> Wave:
        """The same in another arithmetic."""
        return Wave([(key, number(c)) for key, c in self.terms.items()], number(self.radius), field)

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        angle = x / field.tidy(self.radius) if angle is None else angle
        return sp.Add(
            *(
                field.tidy(c) * x**n * (sp.sin if sine else sp.cos)(k * angle)
                for (n, k, sine), c in self.terms.items()
            )
        )


Function: TypeAlias = "Polynomial | Wave | Sloped"
NOTHING = Polynomial()


def integral_from(function: Function, start: Number, value: Number = 0) -> Function:
    """The antiderivative that has this value at `start`."""
    if not function:
        return Polynomial([value]) if value else NOTHING
    primitive = function.antiderivative()
    return primitive + Polynomial([plus(value, -primitive.at(start))])


def definite(function: Function, start: Number, end: Number) -> Number:
    if isinstance(function, Polynomial):
        # Measured from the start, floats lose no digits on a short piece far along.
        length = end - start
        return sum(function.on(start, length).antiderivative()) * length
    if not isinstance(function, Wave):
        return function.between(start, end)
    primitive = function.antiderivative()
    return plus(primitive.at(end), -primitive.at(start))


def polynomial_in(field: Field, expression: sp.Expr, x: sp.Symbol) -> Polynomial:
    """An expression that is a polynomial in x, by its coefficients."""
    if x not in expression.free_symbols:
        return Polynomial([field.lift(expression)])
    if expression == x:
        return Polynomial([field.zero, field.one])
    # SymPy takes minutes to multiply out ratios in several symbols, so the field does that.
    if field.exact and expression.is_polynomial(x):
        if expression.is_Pow:
            return reduce(mul, [polynomial_in(field, expression.base, x)] * int(expression.exp))
        if expression.is_Add or expression.is_Mul:
            parts = (polynomial_in(field, part, x) for part in expression.args)
            return reduce(add if expression.is_Add else mul, parts)
    return Polynomial(map(field.lift, reversed(sp.Poly(expression, x).all_coeffs())))
