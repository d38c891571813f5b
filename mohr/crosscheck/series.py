"""A smooth function on one stretch as a Chebyshev series: for arcs and tapers in floats."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import cast

import numpy as np
import sympy as sp
from numpy.polynomial import Chebyshev

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Field
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.columns import Array

_DEGREES = (24, 96, 384)  # tried in turn; a function that needs more is taken not to be smooth
_CONVERGED = 1e-13  # the last three coefficients must be this small beside the largest
_NEGLIGIBLE = 1e-16  # those that are smaller still only cost time


class NotSmoothError(ArithmeticError):
    """No series follows the function: it has a pole, or changes too sharply."""


class Series(Function):
    """It adds to and multiplies with polynomials, and with other series on the same stretch."""

    def __init__(self, series: Chebyshev) -> None:
        self.series = series

    @staticmethod
    def through(function: Callable[[Array], Array], start: Number, end: Number) -> Series:
        """The series that follows a function of arrays to nearly all digits."""
        stretch = as_float(start), as_float(end)
        for degree in _DEGREES:
            # Adding 0 x makes an array of a function that turns out to be constant.
            fit = Chebyshev.interpolate(lambda x: function(x) + 0.0 * x, degree, stretch)
            size = np.abs(fit.coef).max()
            if not np.isfinite(size):
                raise FloatingPointError
            if np.abs(fit.coef[-3:]).max() <= _CONVERGED * size:
                return Series(fit.trim(_NEGLIGIBLE * size))
        raise NotSmoothError

    def _like(self, other: Function) -> Chebyshev | float:
        """A series or a polynomial, on this stretch."""
        if isinstance(other, Series):
            return other.series
        x = Chebyshev.identity(self.series.domain)
        return sum((as_float(c) * x**n for n, c in enumerate(other)), 0.0)

    def __bool__(self) -> bool:
        return bool(self.series.coef.any())

    def __iter__(self) -> Iterator[Number]:
        return (from_float(float(c)) for c in self.series.coef)

    def __add__(self, other: Function) -> Series:
        return Series(self.series + self._like(other)) if other else self

    def __neg__(self) -> Series:
        return Series(-self.series)

    def __sub__(self, other: Function) -> Series:
        return Series(self.series - self._like(other))

    def __mul__(self, other: Function) -> Series:
        return Series(self.series * self._like(other))

    def times(self, factor: Number | int) -> Series:
        return Series(self.series * cast("float", factor))  # a series is of floats

    def at(self, x: Number) -> Number:
        return from_float(float(self.series(as_float(x))))

    def derivative(self) -> Series:
        return Series(self.series.deriv())

    def antiderivative(self) -> Series:
        return Series(self.series.integ())

    def between(self, start: Number, end: Number) -> Number:
        primitive = self.antiderivative()
        return primitive.at(end) - primitive.at(start)

    # A series never leaves the displacement route, so nothing mirrors, converts or prints it.

    def mirrored(self, length: Number) -> Function:
        raise NotImplementedError

    def converted(self, number: Callable[[Number], Number], field: Field) -> Function:
        raise NotImplementedError

    def expression(self, field: Field, x: sp.Expr, angle: sp.Expr | None = None) -> sp.Expr:
        raise NotImplementedError
