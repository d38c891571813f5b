"""Functions along a parabola: polynomials in x, times powers of w = √(1 + u²) and of asinh u,
where the slope u is linear in x."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Function, Polynomial
from mohr.algebra.calculus.integrals import divided, over_stiffness
from mohr.algebra.calculus.quadrature import exact_quadrature
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.roots import logarithm
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, plus
from mohr.errors import LimitError

Powers: TypeAlias = tuple[int, int]  # of w, and of asinh u
Terms: TypeAlias = Iterable[tuple[Powers, Polynomial]]


def _product(a: Polynomial, b: Polynomial) -> Polynomial:
    product = a * b if a and b else NOTHING
    assert isinstance(product, Polynomial)
    return product


def _sum(a: Polynomial, b: Polynomial) -> Polynomial:
    total = a + b
    assert isinstance(total, Polynomial)
    return total


def sloped(terms: Terms, slope: Polynomial, field: Field) -> Function:
    """With w² taken into the polynomials. If nothing else is left, a plain polynomial."""
    square, summed = (
        _sum(_product(slope, slope), Polynomial([field.one])),
        dict[Powers, Polynomial](),
    )
    for (k, j), factor in terms:
        while k > 1:
            k, factor = k - 2, _product(factor, square)
        summed[k, j] = _sum(summed.get((k, j), NOTHING), factor)
    for k, j in sorted(key for key in summed if key[0] < 0):
        quotient, rest = divided(summed[k, j], square)
        size = 0 if field.exact else 1e2 * max(map(abs, summed[k, j]), default=0)
        if all(field.is_zero(c, size) for c in rest):
            del summed[k, j]
            summed[k + 2, j] = _sum(summed.get((k + 2, j), NOTHING), quotient)
    kept = {key: factor for key, factor in summed.items() if factor}
    return kept.get((0, 0), NOTHING) if kept.keys() <= {(0, 0)} else Sloped(kept, slope, field)


class Sloped:
    __slots__ = ("field", "slope", "terms")

    def __init__(self, terms: dict[Powers, Polynomial], slope: Polynomial, field: Field) -> None:
        self.terms, self.slope, self.field = terms, slope, field

    def _like(self, terms: Terms) -> Function:
        return sloped(terms, self.slope, self.field)

    @staticmethod
    def _of(function: Function) -> list[tuple[Powers, Polynomial]]:
        if isinstance(function, Sloped):
            return list(function.terms.items())
        assert isinstance(function, Polynomial)
        return [((0, 0), function)]

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __iter__(self) -> Iterator[Number]:
        return (c for factor in self.terms.values() for c in factor)

    def __add__(self, other: Function) -> Function:
        return self._like([*self.terms.items(), *self._of(other)]) if other else self

    def __neg__(self) -> Function:
        return self.times(-1)

    def __sub__(self, other: Function) -> Function:
        return self + -other

    def times(self, factor: Number) -> Function:
        terms = {key: polynomial.times(factor) for key, polynomial in self.terms.items()}
        return Sloped(terms, self.slope, self.field) if factor else NOTHING

    def __mul__(self, other: Function) -> Function:
        return self._like(
            ((k + m, j + n), _product(a, b))
            for (k, j), a in self.terms.items()
            for (m, n), b in self._of(other)
        )

    def _asinh(self, u: Number, w: Number) -> Number:
        if not isinstance(self.field, ExactField):
            return math.asinh(u)
        sign = (
            -1 if self.field.sign(u, use_values=False) == -1 else 1
        )  # so that mirrored ends cancel
        return sign * logarithm(self.field, sign * u + w) if u else u

    def at(self, x: Number) -> Number:
        u = self.slope.at(x) + self.field.zero
        w, value = self.field.sqrt(1 + u * u), self.field.zero
        for (k, j), factor in self.terms.items():
            root = w**k if k >= 0 else 1 / w**-k
            value = plus(value, factor.at(x) * root * (self._asinh(u, w) ** j if j else 1))
        return value

    def derivative(self) -> Function:
        rate, terms = self.slope.coefficients[1], []
        for (k, j), factor in self.terms.items():
            terms += [
                ((k, j), factor.derivative()),
                ((k - 2, j), _product(factor, self.slope).times(k * rate)),
            ]
            terms += [((k - 1, j - 1), factor.times(j * rate))] * bool(j)
        return self._like(terms)

    def _algebraic(self, n: int, k: int) -> tuple[list[tuple[int, Polynomial]], Number]:
        """The integral of uⁿ wᵏ du, as powers of w with their factors, and the factor of asinh
        u."""
        one = self.field.one
        if k == 0:
            power = Polynomial([one / (n + 1)])
            for _ in range(n + 1):
                power = _product(power, self.slope)
            return [(0, power)], 0
        if k < -1:
            raise LimitError("an integral along a parabola has no closed form")
        if n > 1:  # u² = w² - 1
            (a, c), (b, d) = self._algebraic(n - 2, k + 2), self._algebraic(n - 2, k)
            return [*a, *((m, -factor) for m, factor in b)], c - d
        if n == 1:
            return [(k + 2, Polynomial([one / (k + 2)]))], 0
        if k == -1:
            return [], one
        rest, c = self._algebraic(0, k - 2)
        share = one * k / (k + 1)
        return [
            (k, self.slope.times(one / (k + 1))),
            *((m, f.times(share)) for m, f in rest),
        ], c * share

    def antiderivative(self) -> Function:
        (start, rate), total = self.slope.coefficients, list[tuple[Powers, Polynomial]]()
        for (k, j), factor in self.terms.items():
            for n, c in enumerate(factor.on(-start / rate, 1 / rate)):
                if c:
                    parts, logarithmic = self._algebraic(n, k)
                    total += [((m, j), f.times(c / rate)) for m, f in parts]
                    total.append(((0, j + 1), Polynomial([logarithmic * c / rate / (j + 1)])))
                    if j:  # by parts
                        total += self._of(
                            self._like(
                                ((m - 1, j - 1), f.times(-j * c)) for m, f in parts
                            ).antiderivative()
                        )
        return self._like(total)

    def between(self, start: Number, end: Number) -> Number:
        """The definite integral. In floats the closed form of a flat parabola would lose its
        digits."""
        field = self.field
        if not isinstance(field, ExactField):
            from numpy.polynomial.legendre import leggauss

            count = 1 + int(abs(self.slope.coefficients[1] * (end - start)))
            step, points = (
                (end - start) / count,
                list(zip(*(a.tolist() for a in leggauss(20)), strict=True)),
            )
            return (
                sum(
                    weight * self.at(start + step * (n + (t + 1) / 2))
                    for n in range(count)
                    for t, weight in points
                )
                * step
                / 2
            )
        closed = self._like(
            (key, f) for key, f in self.terms.items() if key[0] >= -1
        ).antiderivative()
        total = closed.at(end) - closed.at(start) + field.zero
        for (k, j), factor in self.terms.items():
            if k == -2 and not j:
                total += over_stiffness(
                    field, factor, 1 + self.slope.expression(field, X) ** 2, start, end
                )[0]
            elif k < -1:
                total += exact_quadrature(
                    field, Sloped({(k, j): factor}, self.slope, field), sp.S.One, start, end
                )
        return total

    def mirrored(self, length: Number) -> Function:
        terms = {key: factor.mirrored(length) for key, factor in self.terms.items()}
        return Sloped(terms, self.slope.mirrored(length), self.field)

    def converted(self, number: Callable[[Number], Number], field: Field) -> Sloped:
        """The same in another arithmetic."""
        terms = {key: Polynomial(map(number, factor)) for key, factor in self.terms.items()}
        return Sloped(terms, Polynomial(map(number, self.slope)), field)

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        u = self.slope.expression(field, x)
        w = sp.sqrt(1 + u**2)
        return sp.Add(
            *(
                f.expression(field, x) * w**k * sp.log(u + w) ** j
                for (k, j), f in self.terms.items()
            )
        )
