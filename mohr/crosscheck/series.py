"""A smooth function on one stretch as a Chebyshev series: for arcs and tapers in floats."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev


class NotSmoothError(ArithmeticError):
    """No series follows the function: it has a pole, or changes too sharply."""


class Series:
    """Takes the place of a `Polynomial`."""

    def __init__(self, series: Any) -> None:
        self.series = series

    @staticmethod
    def through(function: Callable[[Any], Any], start: float, end: float) -> Series:
        for degree in (24, 96, 384):
            fit = Chebyshev.interpolate(lambda x: function(x) + 0.0 * x, degree, (start, end))
            size = np.abs(fit.coef).max()
            if not np.isfinite(size):
                raise FloatingPointError
            if np.abs(fit.coef[-3:]).max() <= 1e-13 * size:
                return Series(fit.trim(1e-16 * size))
        raise NotSmoothError

    def _like(self, other: Any) -> Any:
        if isinstance(other, Series):
            return other.series
        x = Chebyshev.identity(self.series.domain)
        return sum((c * x**n for n, c in enumerate(other)), 0.0)

    def __bool__(self) -> bool:
        return bool(self.series.coef.any())

    def __add__(self, other: Any) -> Series:
        return Series(self.series + self._like(other)) if other else self

    def __neg__(self) -> Series:
        return Series(-self.series)

    def __sub__(self, other: Any) -> Series:
        return Series(self.series - self._like(other))

    def __mul__(self, other: Any) -> Series:
        return Series(self.series * self._like(other))

    def times(self, factor: float) -> Series:
        return Series(self.series * factor)

    def antiderivative(self) -> Series:
        return Series(self.series.integ())

    def at(self, x: float) -> float:
        return float(self.series(x))
