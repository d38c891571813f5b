"""Turns a formula into a number whose digits are all right.

Rationals stay exact. Everything else is a FLINT ball, which carries a bound on its own error, and
the precision is raised until that bound is small.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import partial, reduce
from operator import add, mul
from typing import TypeAlias

import sympy as sp
from flint import acb, arb, ctx, fmpq

from mohr.common.locking import ONE_AT_A_TIME
from mohr.errors import InputError, LimitError

Scalar: TypeAlias = float | fmpq | sp.Expr  # a formula may hold the point's other symbols
Point: TypeAlias = Mapping[str, Scalar]  # by symbol's name
Ball: TypeAlias = fmpq | acb  # exact, or with a bound on its error
Done: TypeAlias = dict[sp.Expr, Ball]  # the parts of a formula that have been worked out

_PRECISIONS = (256, 1024, 4096, 16384)  # bits
_FLOAT_BITS = 64  # more than a float holds
_LEAST_GAIN = 2**64  # an error that shrinks by less at the next precision has reached its floor
# A quadrature is carried as a decimal this long, so that the rounding of its products cannot
# show where they cancel. Only a test for zero needs to know that it has fewer right digits.
CARRIED_DIGITS = 1500
_CARRIED_BITS = 4000  # no other decimal is this long
_CARRIED_SURE = 10 ** (CARRIED_DIGITS - 9)  # SymPy's arithmetic has rounded its last digits
_MOST_EXPONENT = 10_000  # past it, the number would fill the memory before it overflowed
_MOST_EXACT_EXPONENT = 200  # a higher power of a rational is quicker as a ball
_SMALLEST_FLOAT = 1e-307  # below it, floats lose digits
# A limit is taken from two points this near. It is zero if the value shrinks so much between them;
# any other limit must agree from all sides to a float's digits.
_NEAR = fmpq(1, 2**200)
_NEARER = fmpq(1, 2**400)
_SHRINKS = 2**40
_AGREES = 2**55
SIGN_BITS = 8  # enough to be sure of a sign
_FUNCTIONS = frozenset(
    {"sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh", "exp", "log"}
)


class NoValueError(InputError):
    """A formula has a pole at the given values, or is not real there."""


def rational(value: fmpq) -> sp.Rational:
    """FLINT's rational as SymPy's."""
    return sp.Rational(int(value.p), int(value.q))


def exactly(number: float) -> fmpq:
    """The binary fraction that a float is."""
    return fmpq(*number.as_integer_ratio())


def sign_of(value: fmpq | float) -> int:
    """-1, 0 or 1."""
    if value > 0:
        return 1
    return -1 if value < 0 else 0


def as_written(number: float) -> fmpq:
    """The decimal that a float stands for, as a model reads it: 0.1 is 1/10."""
    return fmpq(*Decimal(repr(float(number))).as_integer_ratio())


def ball(expression: sp.Expr, point: Point, done: Done | None = None) -> Ball:
    """The value at FLINT's present precision. Call it through `refined`."""
    if expression.is_Atom:
        return _atom(expression, point)
    if done is None:
        done = {}
    if expression not in done:
        rule = RULES.get(type(expression), _compound)
        done[expression] = rule(expression, point, done)
    return done[expression]


def _atom(atom: sp.Expr, point: Point) -> Ball:
    """A symbol, a number or a constant. Anything else is infinite or undefined."""
    if atom.is_Symbol:
        value = point[atom.name]
        return ball(value, point) if isinstance(value, sp.Expr) else _exact(value)
    if atom.is_Rational:
        return fmpq(atom.p, atom.q)
    if atom.is_Float:
        return _decimal(atom)
    if atom is sp.pi:
        return acb.pi()
    if atom is sp.E:
        return acb(1).exp()
    if atom is sp.I:
        return acb(0, 1)
    raise ZeroDivisionError


def _exact(value: float | fmpq) -> fmpq:
    return exactly(value) if isinstance(value, float) else fmpq(value)


def _decimal(number: sp.Float) -> Ball:
    """Exactly as it is, unless it is a carried quadrature."""
    fraction = sp.Rational(number)
    centre = fmpq(fraction.p, fraction.q)
    if centre.height_bits() < _CARRIED_BITS:
        return centre
    return acb(arb(centre, abs(centre) / _CARRIED_SURE))


def _compound(expression: sp.Expr, point: Point, done: Done) -> Ball:
    """A sum, product, power or call."""
    parts = [ball(part, point, done) for part in expression.args]
    if expression.is_Add:
        return reduce(add, parts)
    if expression.is_Mul:
        return reduce(mul, parts)
    return _call(type(expression).__name__, parts)


def _piecewise(expression: sp.Piecewise, point: Point, done: Done) -> Ball:
    return ball(_chosen(expression.args, point), point, done)


# The kinds of formula whose parts must not be worked out first. `integral.py` adds the integral.
RULES: dict[type, Callable[[sp.Expr, Point, Done], Ball]] = {sp.Piecewise: _piecewise}


def _call(name: str, arguments: list[Ball]) -> Ball:
    """The function that has this name in SymPy."""
    first = arguments[0]
    if name in ("Pow", "exp", "sinh", "cosh") and _is_huge(arguments[-1]):
        raise LimitError("with these values an exponent is past 10000; use smaller values")
    if name == "Pow":
        return _power(first, arguments[1])
    if name == "Abs":
        return abs(first) if isinstance(first, fmpq) else acb(abs(first))
    if name in ("Max", "Min"):
        extreme = arb.max if name == "Max" else arb.min
        return acb(reduce(extreme, (acb(argument).real for argument in arguments)))
    if name not in _FUNCTIONS:
        raise InputError(f"the function {name} is not supported; write it with the usual ones")
    value: acb = getattr(acb(first), name)()
    return value


def _is_huge(exponent: Ball) -> bool:
    if isinstance(exponent, fmpq):
        return abs(exponent) > _MOST_EXPONENT
    return exponent.abs_lower() > _MOST_EXPONENT


def _power(base: Ball, exponent: Ball) -> Ball:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        if abs(exponent) > _MOST_EXACT_EXPONENT:
            base = acb(base)
        return base ** int(exponent.p)
    base, exponent = acb(base), acb(exponent)
    if base.contains(0) and not base.is_zero() and exponent.real > 0:
        # FLINT gives no bound on a root of a ball round zero, though it is as small.
        return acb(arb(0, (base.abs_upper() ** exponent.real).abs_upper()))
    return base**exponent


@contextmanager
def working_precision(bits: int = _PRECISIONS[0]) -> Iterator[None]:
    """FLINT's precision for a while.

    There is one precision for the whole process. Without the lock, another thread could lower it
    in the middle of this one's work, or put the wrong one back afterwards.
    """
    with ONE_AT_A_TIME, ctx.workprec(bits):
        yield


def refined(compute: Callable[[], Ball], bits: int = _FLOAT_BITS) -> Ball:
    """The value to so many bits; zero if it cannot be told from zero at 4,900 digits.

    Raises ZeroDivisionError where it is not finite.
    """
    last_error = None
    for precision in _PRECISIONS:
        with working_precision(precision):
            value = compute()
            if not isinstance(value, acb):
                return fmpq(value)
            if value.is_finite():
                if value.rel_accuracy_bits() >= bits:
                    return value
                if last_error is not None and not value.rad() * _LEAST_GAIN < last_error:
                    break  # a quadrature in it has no more digits to give
                last_error = value.rad()
    assert isinstance(value, acb)
    if not value.is_finite():
        raise ZeroDivisionError
    return fmpq(0) if value.contains(0) else value


def middle(value: Ball) -> fmpq:
    """The real part, as a rational."""
    return value if isinstance(value, fmpq) else value.real.mid().fmpq()


def is_real(value: Ball) -> bool:
    return isinstance(value, fmpq) or bool(value.imag.contains(0))


def _beside(point: Point, way: int, step: fmpq) -> Point:
    """A point close by. Each symbol moves by a share of its own, so that equal values part.

    Each `way` is another direction, and its negative the opposite one.
    """
    moved = {}
    for name, value in point.items():
        start = value if isinstance(value, sp.Expr) else rational(_exact(value))
        share = step * (1 + zlib.crc32(f"{name}{abs(way)}".encode()) % 997) * way
        moved[name] = (start or 1) * rational(share) + start
    return moved


def _limit(expression: sp.Expr, point: Point, bits: int) -> fmpq | None:
    """The value that it nears from all sides, as a taper's formula does at equal depths."""
    if expression.has(sp.Piecewise):  # the pieces are chosen at the point itself
        expression = expression.replace(sp.Piecewise, lambda *cases: _chosen(cases, point))
    found = []
    for way in (1, -1, 2, -2):
        try:
            near = refined(partial(ball, expression, _beside(point, way, _NEAR)), bits)
            nearer = refined(partial(ball, expression, _beside(point, way, _NEARER)), bits)
        except ZeroDivisionError:
            return None
        if not is_real(nearer):
            continue
        if abs(middle(nearer)) * _SHRINKS <= abs(middle(near)):
            found.append(fmpq(0))
        else:
            found += [middle(near), middle(nearer)]
    if found and all(abs(value - found[-1]) * _AGREES <= abs(value) for value in found):
        return found[-1]
    return None


def _chosen(cases: Sequence[tuple[sp.Expr, sp.Basic]], point: Point) -> sp.Expr:
    """The first piece of a Piecewise whose inequality holds."""

    def holds(inequality: sp.Basic) -> bool:
        gap = refined(lambda: ball(inequality.gts, point) - ball(inequality.lts, point), SIGN_BITS)
        return middle(gap) > 0

    return next(piece for piece, where in cases if where is sp.true or holds(where))


def precisely(expression: sp.Expr, point: Point, bits: int = 160) -> fmpq:
    """The value, exact or to so many bits. Where the formula is 0/0, its limit."""
    value: Ball | None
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
    value = precisely(expression, point, _FLOAT_BITS)
    try:
        number = int(value.p) / int(value.q)
    except OverflowError:
        number = math.inf
    if value and not _SMALLEST_FLOAT < abs(number) < math.inf:
        size = "large" if abs(number) > 1 else "small"
        raise LimitError(f"the number is too {size} for a float; choose other units")
    return number
