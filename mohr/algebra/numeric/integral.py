"""A definite integral as a number with a bound on its error, split at the integrand's kinks."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import mpmath
import sympy as sp
from flint import fmpq
from mpmath import mpf

from mohr.algebra.numeric.evaluate import (
    RULES,
    Ball,
    Done,
    NoValueError,
    Point,
    ball,
    exactly,
    is_real,
    middle,
    precisely,
    refined,
)
from mohr.algebra.numeric.zeros import kinks

_mp = mpmath.mp.clone()  # a precision of our own, so that the user's mpmath keeps its own
_mp.dps = 50
_HEIGHT_BITS = 170  # those 50 digits
_EDGE = _mp.mpf(10) ** -48  # about as near as tanh-sinh comes to an end
_HALVINGS = 24  # in all, so that a divergent integral is given up soon
# Errors, beside the size of the integrand:
_ROUNDING = 1e-45  # what 50 digits leave, even where a rule reports none
_CONVERGED = 1e-40  # no need to try the slower rule
_WANTED = 1e-22  # a stretch is halved until it has this
_NEEDED = 1e-14  # with more than this, the integral is taken to diverge


class Estimate(NamedTuple):
    """An integral, and a bound on its error."""

    value: fmpq
    error: fmpq


def _long(value: fmpq) -> mpf:
    return _mp.mpf(int(value.p)) / int(value.q)


def _rational(value: mpf) -> fmpq:
    mantissa, exponent = value.man_exp
    return abs(int(mantissa)) * fmpq(2) ** int(exponent) * int(_mp.sign(value))


def _by_either_rule(function: Callable[[mpf], mpf], a: mpf, b: mpf) -> tuple[mpf, mpf]:
    """The integral and its error. Gauss is quick if the ends are smooth; else tanh-sinh copes."""
    for method in ("gauss-legendre", "tanh-sinh"):
        value, error = _mp.quad(function, [a, b], method=method, error=True, maxdegree=6)
        if error < _CONVERGED:
            break
    return value, error


def _mean(height: Callable[[mpf], mpf]) -> Estimate:
    """The integral from 0 to 1, with the stretches halved on which the rules fall short."""
    size = max(abs(height(_mp.mpf(n) / 17)) for n in (1, 5, 8, 12, 16)) or _mp.one
    # Tanh-sinh stops short of the ends, where a singular integrand still has some area.
    error = 10 * _EDGE * (abs(height(_EDGE)) + abs(height(1 - _EDGE)))
    total = _mp.zero
    waiting = [(_mp.zero, _mp.one)]
    halvings = _HALVINGS
    while waiting:
        a, b = waiting.pop()
        value, off = _by_either_rule(lambda t: height(t) / size, a, b)
        scale = max(abs(value), 1)
        if off > _WANTED * scale and halvings:
            waiting += [(a, (a + b) / 2), ((a + b) / 2, b)]
            halvings -= 1
        else:
            total += value * size
            error += (off + _ROUNDING * scale) * size
    if error > _NEEDED * max(abs(total), size):
        raise NoValueError(
            "an integral does not converge at the given values; keep the stiffness positive"
        )
    return Estimate(_rational(total), _rational(error))


def _on_smooth_part(function: sp.Expr, name: str, point: Point, start: fmpq, end: fmpq) -> Estimate:
    """The integral over the symbol of this name, between two kinks."""

    @cache
    def height(share: mpf) -> mpf:
        here = {**point, name: start + (end - start) * _rational(share)}
        try:
            value = refined(lambda: ball(function, here), _HEIGHT_BITS)
        except ZeroDivisionError:  # a node that has rounded onto an end; the tails cover it
            return _mp.zero
        if not is_real(value):
            raise NoValueError("an integrand is not real at the given values; check their signs")
        return _long(middle(value))

    mean = _mean(height)
    return Estimate(mean.value * (end - start), mean.error * abs(end - start))


@lru_cache(maxsize=512)
def _integrated(integral: sp.Integral, values: tuple[tuple[str, fmpq], ...]) -> Estimate:
    ((variable, *ends),) = integral.limits
    point = dict(values)
    start, end = (precisely(limit, point) for limit in ends)
    low, high = sorted((start, end))
    inner = map(exactly, kinks(integral.function, variable, float(low), float(high), point))
    value = error = fmpq(0)
    for a, b in pairwise([low, *inner, high]):
        part = _on_smooth_part(integral.function, variable.name, point, a, b)
        value += part.value
        error += part.error
    return Estimate(value if start < end else -value, error)


def integral_and_error(integral: sp.Integral, point: Point) -> Estimate:
    """The integral at the point. It is remembered by the values of its own symbols."""
    names = sorted(symbol.name for symbol in integral.free_symbols)
    return _integrated(integral, tuple((name, precisely(sp.Symbol(name), point)) for name in names))


def _in_formula(integral: sp.Integral, point: Point, done: Done) -> Ball:
    return integral_and_error(integral, point).value


RULES[sp.Integral] = _in_formula
