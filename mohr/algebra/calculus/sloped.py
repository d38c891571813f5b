"""Functions along a parabola: polynomials in x, times powers of w = √(1 + u²) and of asinh u,
where the slope u is linear in x."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Function, Polynomial
from mohr.algebra.calculus.integrals import over_stiffness
from mohr.algebra.calculus.quadrature import exact_quadrature
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.roots import logarithm
from mohr.algebra.field import Field, X
from mohr.algebra.number import ZERO, Number, as_float, float_abs, from_float, plus
from mohr.errors import LimitError

Powers: TypeAlias = tuple[int, int]  # (k, j) stands for w^k asinh^j u
Term: TypeAlias = tuple[Powers, Polynomial]

_PLAIN: Powers = (0, 0)
# Long division loses digits, so its remainder is held against this many times the coefficients.
_DIVISION_LOSS = 1e2
# On a stretch over which the slope changes by less than 1, these give every digit of a float.
_GAUSS_POINTS = 20


def sloped(terms: Iterable[Term], slope: Polynomial, field: Field) -> Function:
    """The sum of the terms, with w² = 1 + u² multiplied into the polynomials or cancelled.

    If neither w nor asinh is left, it is a plain polynomial.
    """
    square = slope * slope + Polynomial([field.one])
    summed: dict[Powers, Polynomial] = {}
    for (k, j), factor in terms:
        while k > 1:
            k -= 2
            factor = factor * square
        summed[k, j] = summed.get((k, j), NOTHING) + factor
    _cancel(summed, square, field)
    kept = {key: factor for key, factor in summed.items() if factor}
    if kept.keys() <= {_PLAIN}:
        return kept.get(_PLAIN, NOTHING)
    return Sloped(kept, slope, field)


def _cancel(terms: dict[Powers, Polynomial], square: Polynomial, field: Field) -> None:
    """Cancels w² in each term with a negative power of w whose polynomial it divides."""
    for k, j in sorted(terms):
        if k >= 0:
            break
        quotient, rest = divmod(terms[k, j], square)
        size = _DIVISION_LOSS * field.largest_size(terms[k, j])
        if all(field.is_zero(c, size) for c in rest):
            del terms[k, j]
            terms[k + 2, j] = terms.get((k + 2, j), NOTHING) + quotient


class _Primitive(NamedTuple):
    """An integral of uⁿ wᵏ du."""

    algebraic: list[tuple[int, Polynomial]]  # powers of w, each with its factor
    of_asinh: Number  # the factor of asinh u


class Sloped(Function):
    """A sum of terms p(x) wᵏ asinhʲ u. Build one by `sloped`, which puts it in lowest terms."""

    __slots__ = ("field", "slope", "terms")

    def __init__(self, terms: dict[Powers, Polynomial], slope: Polynomial, field: Field) -> None:
        self.terms = terms
        self.slope = slope
        self.field = field

    def _like(self, terms: Iterable[Term]) -> Function:
        """Other terms on the same parabola."""
        return sloped(terms, self.slope, self.field)

    @staticmethod
    def _terms_of(function: Function) -> list[Term]:
        if isinstance(function, Sloped):
            return list(function.terms.items())
        assert isinstance(function, Polynomial)
        return [(_PLAIN, function)]

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __iter__(self) -> Iterator[Number]:
        return (c for factor in self.terms.values() for c in factor)

    def __add__(self, other: Function) -> Function:
        return self._like([*self.terms.items(), *self._terms_of(other)]) if other else self

    def times(self, factor: Number | int) -> Function:
        if not factor:
            return NOTHING
        terms = {key: polynomial.times(factor) for key, polynomial in self.terms.items()}
        return Sloped(terms, self.slope, self.field)

    def __mul__(self, other: Function) -> Function:
        return self._like(
            ((k + m, j + n), a * b)
            for (k, j), a in self.terms.items()
            for (m, n), b in self._terms_of(other)
        )

    def _asinh(self, u: Number, w: Number) -> Number:
        """log(u + w). Exactly, it is written with |u|, so that mirrored ends cancel."""
        if not isinstance(self.field, ExactField):
            return from_float(math.asinh(as_float(u)))
        if not u:
            return u
        sign = -1 if self.field.sign(u, use_values=False) == -1 else 1
        return sign * logarithm(self.field, sign * u + w)

    def at(self, x: Number) -> Number:
        u = self.slope.at(x) + self.field.zero
        w = self.field.sqrt(1 + u * u)
        value = self.field.zero
        for (k, j), factor in self.terms.items():
            root = w**k if k >= 0 else 1 / w**-k
            term = factor.at(x) * root
            if j:
                term = term * self._asinh(u, w) ** j
            value = plus(value, term)
        return value

    def derivative(self) -> Function:
        rate = self.slope.coefficients[1]
        terms = []
        for (k, j), factor in self.terms.items():
            terms.append(((k, j), factor.derivative()))
            terms.append(((k - 2, j), (factor * self.slope).times(k * rate)))
            if j:
                terms.append(((k - 1, j - 1), factor.times(j * rate)))
        return self._like(terms)

    def _primitive(self, n: int, k: int) -> _Primitive:
        """The integral of uⁿ wᵏ du, by the reduction formulas."""
        one = self.field.one
        if k == 0:
            power = Polynomial([one / (n + 1)])
            for _ in range(n + 1):
                power = power * self.slope
            return _Primitive([(0, power)], ZERO)
        if k < -1:
            raise LimitError("an integral along a parabola has no closed form")
        if n > 1:  # u² = w² - 1
            higher = self._primitive(n - 2, k + 2)
            lower = self._primitive(n - 2, k)
            subtracted = [(m, -factor) for m, factor in lower.algebraic]
            return _Primitive(higher.algebraic + subtracted, higher.of_asinh - lower.of_asinh)
        if n == 1:
            return _Primitive([(k + 2, Polynomial([one / (k + 2)]))], ZERO)
        if k == -1:
            return _Primitive([], one)
        lower = self._primitive(0, k - 2)
        share = one * k / (k + 1)
        algebraic = [(k, self.slope.times(one / (k + 1)))]
        algebraic += [(m, factor.times(share)) for m, factor in lower.algebraic]
        return _Primitive(algebraic, lower.of_asinh * share)

    def antiderivative(self) -> Function:
        start, rate = self.slope.coefficients
        total: list[Term] = []
        for (k, j), factor in self.terms.items():
            in_u = factor.on(-start / rate, 1 / rate)
            for n, c in enumerate(in_u):
                if c:
                    total += self._integrated(c, n, k, j)
        return self._like(total)

    def _integrated(self, c: Number, n: int, k: int, j: int) -> list[Term]:
        """The integral of c uⁿ wᵏ asinhʲ u dx. The power of asinh is brought down by parts."""
        rate = self.slope.coefficients[1]
        algebraic, of_asinh = self._primitive(n, k)
        terms = [((m, j), factor.times(c / rate)) for m, factor in algebraic]
        terms.append(((0, j + 1), Polynomial([of_asinh * c / rate / (j + 1)])))
        if j:
            rest = self._like(((m - 1, j - 1), factor.times(-j * c)) for m, factor in algebraic)
            terms += self._terms_of(rest.antiderivative())
        return terms

    def between(self, start: Number, end: Number) -> Number:
        field = self.field
        if not isinstance(field, ExactField):
            return self._by_gauss(start, end)
        closed = self._like(((k, j), f) for (k, j), f in self.terms.items() if k >= -1)
        primitive = closed.antiderivative()
        total: Number = primitive.at(end) - primitive.at(start) + field.zero
        for (k, j), factor in self.terms.items():
            if k == -2 and not j:  # a ratio of polynomials
                square = 1 + self.slope.expression(field, X) ** 2
                total += over_stiffness(field, factor, square, start, end).value
            elif k < -1:
                term = Sloped({(k, j): factor}, self.slope, field)
                total += exact_quadrature(field, term, sp.S.One, start, end)
        return total

    def _by_gauss(self, start: Number, end: Number) -> Number:
        """The integral in floats, where a flat parabola's closed form would lose its digits."""
        from numpy.polynomial.legendre import leggauss

        places, weights = leggauss(_GAUSS_POINTS)
        rule = list(zip(places.tolist(), weights.tolist(), strict=True))
        count = 1 + int(float_abs(self.slope.coefficients[1] * (end - start)))
        step = (end - start) / count
        total = ZERO
        for n in range(count):
            for t, weight in rule:
                total += from_float(weight) * self.at(start + step * from_float(n + (t + 1) / 2))
        return total * step / 2

    def mirrored(self, length: Number) -> Function:
        terms = {key: factor.mirrored(length) for key, factor in self.terms.items()}
        return Sloped(terms, self.slope.mirrored(length), self.field)

    def converted(self, number: Callable[[Number], Number], field: Field) -> Sloped:
        terms = {key: factor.converted(number, field) for key, factor in self.terms.items()}
        return Sloped(terms, self.slope.converted(number, field), field)

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        u = self.slope.expression(field, x)
        w = sp.sqrt(1 + u**2)
        terms = [
            factor.expression(field, x) * w**k * sp.log(u + w) ** j
            for (k, j), factor in self.terms.items()
        ]
        return sp.Add(*terms)
