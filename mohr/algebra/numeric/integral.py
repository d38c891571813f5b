"""A definite integral as a number with a bound on its error, split at the integrand's kinks."""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import mpmath
import sympy as sp
from flint import fmpq

from mohr.algebra.numeric.evaluate import (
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

_mp = mpmath.mp.clone()
_mp.dps = 50
_WANTED, _NEEDED = 1e-22, 1e-14  # relative errors
_HALVINGS = 24


def _long(value: fmpq) -> Any:
    return _mp.mpf(int(value.p)) / int(value.q)


def _rational(value: Any) -> fmpq:
    mantissa, exponent = value.man_exp
    return abs(int(mantissa)) * fmpq(2) ** int(exponent) * int(_mp.sign(value))


def _on_smooth_part(
    function: sp.Expr, name: str, point: Point, start: fmpq, end: fmpq
) -> tuple[fmpq, fmpq]:
    """The integral and its error."""

    @cache
    def height(share: Any) -> Any:
        here = {**point, name: start + (end - start) * _rational(share)}
        try:
            value = refined(lambda: ball(function, here), 170)
        except ZeroDivisionError:  # a node that has rounded onto an end; the tails cover it
            return _mp.zero
        if not is_real(value):
            raise NoValueError("an integrand is not real at the given values; check their signs")
        return _long(middle(value))

    size = max(abs(height(_mp.mpf(n) / 17)) for n in (1, 5, 8, 12, 16)) or _mp.one
    edge = _mp.mpf(10) ** -48
    # Tanh-sinh stops short of the ends, where a singular integrand still has some area.
    error = 10 * edge * (abs(height(edge)) + abs(height(1 - edge)))
    total, waiting, halvings = _mp.zero, [(_mp.zero, _mp.one)], _HALVINGS
    while waiting:
        a, b = waiting.pop()
        for method in ("gauss-legendre", "tanh-sinh"):  # the first is quick, if the ends are smooth
            value, off = _mp.quad(
                lambda t: height(t) / size, [a, b], method=method, error=True, maxdegree=6
            )
            if off < 1e-40:
                break
        if off > _WANTED * max(abs(value), 1) and halvings:
            waiting += [(a, (a + b) / 2), ((a + b) / 2, b)]
            halvings -= 1
        else:
            total, error = total + value * size, error + (off + 1e-45 * max(abs(value), 1)) * size
    if error > _NEEDED * max(abs(total), size):
        raise NoValueError(
            "an integral does not converge at the given values; keep the stiffness positive"
        )
    return _rational(total) * (end - start), _rational(error) * abs(end - start)


@lru_cache(maxsize=512)
def _integrated(integral: sp.Integral, values: tuple[tuple[str, Any], ...]) -> tuple[fmpq, fmpq]:
    ((variable, *ends),) = integral.limits
    point = dict(values)
    start, end = (precisely(limit, point) for limit in ends)
    low, high = sorted((start, end))
    inner = map(exactly, kinks(integral.function, variable, float(low), float(high), point))
    parts = [
        _on_smooth_part(integral.function, variable.name, point, a, b)
        for a, b in pairwise([low, *inner, high])
    ]
    return sum(v for v, _ in parts) * (1 if start < end else -1), sum(e for _, e in parts)


def integral_and_error(integral: sp.Integral, point: Point) -> tuple[fmpq, fmpq]:
    names = sorted(symbol.name for symbol in integral.free_symbols)
    return _integrated(integral, tuple((name, precisely(sp.Symbol(name), point)) for name in names))
