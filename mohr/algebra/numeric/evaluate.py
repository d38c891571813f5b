"""Turns a formula into a number whose digits are all right.

Rationals stay exact. Everything else is a FLINT ball, which carries a bound on its own error, and
the precision is raised until that bound is small.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import reduce
from typing import Any, TypeAlias

import sympy as sp
from flint import acb, arb, ctx, fmpq

from mohr.common.locking import ONE_AT_A_TIME
from mohr.errors import InputError, LimitError

Point: TypeAlias = Mapping[
    str, Any
]  # by symbol's name: a float, a rational, or a formula in the others
Ball: TypeAlias = Any  # an exact `fmpq`, or an `acb`

_PRECISIONS = (256, 1024, 4096, 16384)  # bits
# A quadrature is carried as a decimal this long, so that the rounding of its products cannot
# show where they cancel. Only a test for zero needs to know that it has fewer right digits.
CARRIED_DIGITS = 1500
_FUNCTIONS = frozenset(
    {"sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh", "exp", "log"}
)


class NoValueError(InputError):
    """A formula has a pole at the given values, or is not real there."""


def rational(value: fmpq) -> sp.Rational:
    return sp.Rational(int(value.p), int(value.q))


def exactly(number: float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def as_written(number: float) -> fmpq:
    """The decimal that a float stands for, as a model reads it: 0.1 is 1/10."""
    return fmpq(*Decimal(repr(float(number))).as_integer_ratio())


def ball(expression: sp.Expr, point: Point, done: dict[sp.Expr, Ball] | None = None) -> Ball:
    """The value at FLINT's present precision. Call it through `refined`."""
    if expression.is_Atom:
        return _atom(expression, point)
    done = {} if done is None else done
    if expression not in done:
        done[expression] = _compound(expression, point, done)
    return done[expression]


def _atom(atom: sp.Expr, point: Point) -> Ball:
    if atom.is_Symbol:
        value = point[atom.name]
        if isinstance(value, sp.Expr):
            return ball(value, point)
        return exactly(value) if isinstance(value, float) else fmpq(value)
    if atom.is_Rational:
        return fmpq(atom.p, atom.q)
    if atom.is_Float:
        centre = _atom(sp.Rational(atom), {})
        if centre.height_bits() < 4000:  # no quadrature
            return centre
        return acb(arb(centre, abs(centre) / 10 ** (CARRIED_DIGITS - 9)))
    if atom in (sp.pi, sp.E, sp.I):
        return acb.pi() if atom is sp.pi else acb(1).exp() if atom is sp.E else acb(0, 1)
    raise ZeroDivisionError


def _compound(expression: sp.Expr, point: Point, done: dict[sp.Expr, Ball]) -> Ball:
    if isinstance(expression, sp.Integral):
        from mohr.algebra.numeric.integral import integral_and_error

        return integral_and_error(expression, point)[0]
    if isinstance(expression, sp.Piecewise):
        return ball(_chosen(expression.args, point), point, done)
    parts = [ball(part, point, done) for part in expression.args]
    if expression.is_Add:
        return sum(parts)
    if expression.is_Mul:
        return math.prod(parts)
    name = type(expression).__name__
    if name in ("Pow", "exp", "sinh", "cosh") and abs(parts[-1]) > 10_000:
        raise LimitError("with these values an exponent is past 10000; use smaller values")
    if name == "Pow":
        return _power(*parts)
    if name == "Abs":
        return abs(parts[0]) if type(parts[0]) is fmpq else acb(abs(parts[0]))
    if name in ("Max", "Min"):
        return acb(reduce(getattr(arb, name.lower()), (acb(part).real for part in parts)))
    if name not in _FUNCTIONS:
        raise InputError(f"the function {name} is not supported; write it with the usual ones")
    return getattr(acb(parts[0]), name)()


def _power(base: Ball, exponent: Ball) -> Ball:
    if type(exponent) is fmpq and exponent.q == 1:
        return (base if abs(exponent) <= 200 else acb(base)) ** int(exponent.p)
    base, exponent = acb(base), acb(exponent)
    if base.contains(0) and not base.is_zero() and exponent.real > 0:
        return acb(arb(0, (base.abs_upper() ** exponent.real).abs_upper()))
    return base**exponent


def refined(compute: Callable[[], Ball], bits: int = 64) -> Ball:
    """The value to so many bits; zero if it cannot be told from zero at 4,900 digits.

    Raises ZeroDivisionError where it is not finite.
    """
    last = None
    for precision in _PRECISIONS:
        with ONE_AT_A_TIME, ctx.workprec(precision):
            value = compute()
            if type(value) is not acb:
                return fmpq(value)
            if value.is_finite():
                if value.rel_accuracy_bits() >= bits:
                    return value
                if last is not None and not value.rad() * 2**64 < last:
                    break  # a quadrature in it has no more digits to give
                last = value.rad()
    if not value.is_finite():
        raise ZeroDivisionError
    return fmpq(0) if value.contains(0) else value


def middle(value: Ball) -> fmpq:
    """The real part, as a rational."""
    return value if type(value) is fmpq else value.real.mid().fmpq()


def is_real(value: Ball) -> bool:
    return type(value) is fmpq or bool(value.imag.contains(0))


def _limit(expression: sp.Expr, point: Point, bits: int) -> fmpq | None:
    """The value that it nears from all sides, as a taper's formula does at equal depths."""
    if expression.has(sp.Piecewise):  # the pieces are chosen at the point itself
        expression = expression.replace(sp.Piecewise, lambda *cases: _chosen(cases, point))

    def beside(way: int, step: fmpq) -> Ball:
        def moved(name: str) -> sp.Expr:
            value = point[name]
            start = value if isinstance(value, sp.Expr) else rational(_atom(sp.Symbol(name), point))
            share = step * (1 + zlib.crc32(f"{name}{abs(way)}".encode()) % 997) * way
            return (start or 1) * rational(share) + start

        near = {name: moved(name) for name in point}
        return refined(lambda: ball(expression, near), bits)

    found = []
    for way in (1, -1, 2, -2):
        try:
            near, nearer = (beside(way, fmpq(1, 2**n)) for n in (200, 400))
        except ZeroDivisionError:
            return None
        if is_real(nearer):
            near, nearer = middle(near), middle(nearer)
            vanishes = abs(nearer) * 2**40 <= abs(near)
            found += [fmpq(0)] if vanishes else [near, nearer]
    agreed = found and all(abs(value - found[-1]) * 2**55 <= abs(value) for value in found)
    return found[-1] if agreed else None


def _chosen(cases: tuple[Any, ...], point: Point) -> sp.Expr:
    def holds(where: Any) -> bool:
        gap = refined(lambda: ball(where.gts, point) - ball(where.lts, point), 8)
        return bool(middle(gap) > 0)

    return next(piece for piece, where in cases if where is sp.true or holds(where))


def precisely(expression: sp.Expr, point: Point, bits: int = 160) -> fmpq:
    """The value, exact or to so many bits. Where the formula is 0/0, its limit."""
    try:
        value = refined(lambda: ball(expression, point), bits)
    except ZeroDivisionError:
        value = _limit(expression, point, bits)
    if value is None:
        raise NoValueError(
            "the formula divides by zero at the given values; look for a stiffness, a length or "
            "a divisor that they make zero"
        )
    if not is_real(value):
        raise NoValueError(
            "the formula is not real at the given values; check their signs and sizes"
        )
    return middle(value)


def real(expression: sp.Expr, point: Point) -> float:
    """The value as a float, or a refusal where it has none."""
    value = precisely(expression, point, 64)
    try:
        number = int(value.p) / int(value.q)
    except OverflowError:
        number = math.inf
    if value and not 1e-307 < abs(number) < math.inf:
        size = "large" if abs(number) > 1 else "small"
        raise LimitError(f"the number is too {size} for a float; choose other units")
    return number
