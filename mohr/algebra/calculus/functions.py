"""The functions that diagrams are made of: polynomials, and on an arc waves as well."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import zip_longest
from operator import add, mul
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar, cast, overload

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.number import ZERO, Number, plus

Value = TypeVar("Value", covariant=True)


class Piece(NamedTuple, Generic[Value]):
    """A stretch of a member, and what holds on it: a function of x, a formula or a law."""

    start: Number
    end: Number
    value: Value


class Function(ABC):
    """A function of the position x along a member.

    It is a `Polynomial`, on a circular arc a `Wave`, and on a parabola a `Sloped`. Polynomials add
    to and multiply with either of the others, which never meet. For a number, use `times`.
    """

    __slots__ = ()

    @abstractmethod
    def __bool__(self) -> bool:
        """False where it is zero throughout."""

    @abstractmethod
    def __iter__(self) -> Iterator[Number]:
        """Its coefficients."""

    @abstractmethod
    def __add__(self, other: Function) -> Function: ...

    @abstractmethod
    def __mul__(self, other: Function) -> Function: ...

    def __neg__(self) -> Function:
        return self.times(-1)

    def __sub__(self, other: Function) -> Function:
        return self + -other

    @abstractmethod
    def times(self, factor: Number | int) -> Function:
        """The function times a constant."""

    @abstractmethod
    def at(self, x: Number) -> Number:
        """Its value. Zero may come as the integer 0; adding `field.zero` makes it the field's."""

    @abstractmethod
    def derivative(self) -> Function: ...

    @abstractmethod
    def antiderivative(self) -> Function:
        """Any one of them; `integral_from` settles the constant."""

    @abstractmethod
    def between(self, start: Number, end: Number) -> Number:
        """The definite integral."""

    @abstractmethod
    def mirrored(self, length: Number) -> Function:
        """The same function, with x measured back from `length`."""

    @abstractmethod
    def converted(self, number: Callable[[Number], Number], field: Field) -> Function:
        """The same function in another arithmetic, into which `number` takes a number."""

    @abstractmethod
    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        """The function in SymPy. On an arc, `angle` may be given to stand for x/R."""


class Polynomial(Function):
    """c0 + c1 x + c2 x² + ..."""

    __slots__ = ("coefficients",)

    def __init__(self, coefficients: Iterable[Number | Literal[0]] = ()) -> None:
        kept = list(coefficients)
        while kept and not kept[-1]:
            kept.pop()
        self.coefficients = cast("list[Number]", kept)  # 0 is zero in every arithmetic

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __iter__(self) -> Iterator[Number]:
        return iter(self.coefficients)

    @property
    def degree(self) -> int:
        """The highest power of x; -1 for the zero polynomial."""
        return len(self.coefficients) - 1

    @overload
    def __add__(self, other: Polynomial) -> Polynomial: ...

    @overload
    def __add__(self, other: Function) -> Function: ...

    def __add__(self, other: Function) -> Function:
        if not isinstance(other, Polynomial):
            return other + self
        if not self.coefficients:
            return other
        if not other.coefficients:
            return self
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO)
        return Polynomial([plus(a, b) for a, b in pairs])

    def __neg__(self) -> Polynomial:
        return Polynomial([-c for c in self.coefficients]) if self.coefficients else self

    @overload
    def __sub__(self, other: Polynomial) -> Polynomial: ...

    @overload
    def __sub__(self, other: Function) -> Function: ...

    def __sub__(self, other: Function) -> Function:
        return self + -other

    def times(self, factor: Number | int) -> Polynomial:
        return Polynomial([c * factor for c in self.coefficients]) if self.coefficients else self

    @overload
    def __mul__(self, other: Polynomial) -> Polynomial: ...

    @overload
    def __mul__(self, other: Function) -> Function: ...

    def __mul__(self, other: Function) -> Function:
        if not isinstance(other, Polynomial):
            return other * self
        product = [ZERO] * (len(self.coefficients) + other.degree)
        for m, a in enumerate(self.coefficients):
            for n, b in enumerate(other.coefficients):
                product[m + n] = plus(product[m + n], a * b)
        return Polynomial(product)

    def __divmod__(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        """The quotient and the remainder, by long division."""
        *lower, leading = divisor.coefficients
        rest = list(self.coefficients)
        quotient = []
        while len(rest) > divisor.degree:
            share = rest.pop() * (1 / leading)
            quotient.append(share)
            for n, c in enumerate(lower):
                rest[len(rest) - divisor.degree + n] -= share * c
        return Polynomial(reversed(quotient)), Polynomial(rest)

    def at(self, x: Number) -> Number:
        if not x:
            return self.coefficients[0] if self.coefficients else ZERO
        value = ZERO
        for c in reversed(self.coefficients):
            value = plus(value * x, c) if value else c
        return value

    def derivative(self) -> Polynomial:
        return Polynomial([n * c for n, c in enumerate(self.coefficients)][1:])

    def antiderivative(self) -> Polynomial:
        return Polynomial([0, *(c / (n + 1) if c else c for n, c in enumerate(self.coefficients))])

    def between(self, start: Number, end: Number) -> Number:
        # Measured from the start, floats lose no digits on a short piece far along.
        length = end - start
        return sum(self.on(start, length).antiderivative()) * length

    def on(self, start: Number, length: Number | int) -> Polynomial:
        """The same function of t, where x = start + length t."""
        c = list(self.coefficients)
        if start:  # shift the origin, by Horner's scheme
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
        return self.on(length, -1)

    def converted(self, number: Callable[[Number], Number], field: Field) -> Polynomial:
        return Polynomial(map(number, self.coefficients))

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        return sp.Add(*(field.tidy(c) * x**n for n, c in enumerate(self.coefficients)))


NOTHING = Polynomial()

# (n, k, sine) stands for x^n sin(k x/R) if `sine`, else for x^n cos(k x/R).
Harmonic: TypeAlias = tuple[int, int, bool]
WaveTerm: TypeAlias = tuple[Harmonic, Number]


class Wave(Function):
    """A sum of terms c x^n cos(k x/R) and c x^n sin(k x/R)."""

    __slots__ = ("field", "radius", "terms")

    def __init__(self, terms: Iterable[WaveTerm], radius: Number, field: Field) -> None:
        self.radius = radius
        self.field = field
        summed: dict[Harmonic, Number] = {}
        for (n, k, sine), c in terms:
            if k or not sine:  # sin 0 is nothing
                key = n, abs(k), sine
                summed[key] = plus(summed.get(key, ZERO), -c if sine and k < 0 else c)
        self.terms = {key: c for key, c in summed.items() if c}

    def _like(self, terms: Iterable[WaveTerm]) -> Wave:
        """Other terms on the same arc."""
        return Wave(terms, self.radius, self.field)

    @staticmethod
    def _terms_of(function: Function) -> list[WaveTerm]:
        """A wave's terms, or a polynomial's, each as c x^n cos 0."""
        if isinstance(function, Wave):
            return list(function.terms.items())
        return [((n, 0, False), c) for n, c in enumerate(function) if c]

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __iter__(self) -> Iterator[Number]:
        return iter(self.terms.values())

    def __add__(self, other: Function) -> Wave:
        return self._like([*self.terms.items(), *self._terms_of(other)])

    def times(self, factor: Number | int) -> Wave:
        return self._like((key, c * factor) for key, c in self.terms.items())

    def __mul__(self, other: Function) -> Wave:
        """By the formulas that turn a product into waves of the angles' sum and difference."""
        terms = []
        others = self._terms_of(other)
        for (m, j, first_sine), a in self.terms.items():
            for (n, k, second_sine), b in others:
                half = a * b / 2
                sine = first_sine != second_sine
                of_sum = -half if first_sine and second_sine else half
                of_difference = -half if second_sine and not first_sine else half
                terms.append(((m + n, j + k, sine), of_sum))
                terms.append(((m + n, j - k, sine), of_difference))
        return self._like(terms)

    def at(self, x: Number) -> Number:
        s, c = self.field.sincos(x / self.radius)
        multiples = [(self.field.one, self.field.zero)]  # cos and sin of 0, x/R, 2 x/R, ...
        value = ZERO
        for (n, k, sine), coefficient in self.terms.items():
            while len(multiples) <= k:
                cos, sin = multiples[-1]
                multiples.append((plus(cos * c, -sin * s), plus(sin * c, cos * s)))
            cos, sin = multiples[k]
            value = plus(value, coefficient * (sin if sine else cos) * x**n)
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
                c = (-c if sine else c) * self.radius / k
                sine = not sine
                terms.append(((power, k, sine), c))
                c = -c * power
        return self._like(terms)

    def between(self, start: Number, end: Number) -> Number:
        primitive = self.antiderivative()
        return plus(primitive.at(end), -primitive.at(start))

    def mirrored(self, length: Number) -> Wave:
        total = self._like(())
        for (n, k, sine), c in self.terms.items():
            cos_kx, sin_kx = (0, k, False), (0, k, True)
            sin_end = self._like([(sin_kx, self.field.one)]).at(length)
            cos_end = self._like([(cos_kx, self.field.one)]).at(length)
            if sine:  # by the formulas for the difference of two angles
                wave = self._like([(cos_kx, sin_end), (sin_kx, -cos_end)])
            else:
                wave = self._like([(cos_kx, cos_end), (sin_kx, sin_end)])
            total = total + wave * Polynomial([ZERO] * n + [c]).mirrored(length)
        return total

    def converted(self, number: Callable[[Number], Number], field: Field) -> Wave:
        return Wave([(key, number(c)) for key, c in self.terms.items()], number(self.radius), field)

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        if angle is None:
            angle = x / field.tidy(self.radius)
        terms = []
        for (n, k, sine), c in self.terms.items():
            wave = sp.sin if sine else sp.cos
            terms.append(field.tidy(c) * x**n * wave(k * angle))
        return sp.Add(*terms)


def integral_from(function: Function, start: Number, value: Number = ZERO) -> Function:
    """The antiderivative that has this value at `start`."""
    if not function:
        return Polynomial([value]) if value else NOTHING
    primitive = function.antiderivative()
    return primitive + Polynomial([plus(value, -primitive.at(start))])


def definite(function: Function, start: Number, end: Number) -> Number:
    """The integral of the function from `start` to `end`."""
    return function.between(start, end)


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
