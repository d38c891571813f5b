"""Exact square roots and logarithms, split so that equal values get equal generators."""

from __future__ import annotations

import sympy as sp
from flint import fmpq, fmpz

from mohr.algebra.exact.ordered import OrderedField
from mohr.algebra.exact.ratio import Exact, Poly, as_rational, from_rational
from mohr.algebra.exact.ring import Ring
from mohr.algebra.number import Number
from mohr.errors import InputError

# Up to this size FLINT factors a number at once. Of a longer one, only small primes are sought.
_FACTORED_BITS = 130
_SMALL_PRIME_BITS = 20


def _primes(ring: Ring, whole: fmpz) -> list[tuple[int, int]]:
    """Its prime factors with their powers."""
    if whole.bit_length() <= _FACTORED_BITS:
        factors = whole.factor()
    else:
        ring.loose = True  # what is left may not be prime
        factors = whole.factor_smooth(_SMALL_PRIME_BITS)
    return [(int(prime), int(power)) for prime, power in factors]


def _rational_root(ring: Ring, value: fmpq) -> Number:
    """√(p/q) = √(p q)/q, as a rational times the roots of primes."""
    whole = value.p * value.q
    if whole.is_square():
        return from_rational(fmpq(whole.isqrt(), value.q))
    root = from_rational(fmpq(1, value.q))
    for prime, power in _primes(ring, whole):
        root *= prime ** (power // 2)
        if power % 2:
            radical = sp.sqrt(prime)
            if radical.is_Integer:  # a long factor that was left whole
                root *= int(radical)
            else:
                root *= ring.generator(radical, True, from_rational(fmpq(prime)))
    return root


def square_root(field: OrderedField, value: Number) -> Number:
    """Squares come out from under the root, and each factor that stays gets a root of its own."""
    ring = field.ring
    if field.is_zero(value):
        return field.zero
    if field.sign(value, use_values=False) == -1:
        raise InputError(f"the root of {field.text(value)} is not real; check its sign")
    if type(value) is not Exact:
        return _rational_root(ring, as_rational(value))
    outside, inside = _known_squares_out(ring, value)
    constant, factors = inside.factor()
    unpaired = []
    for poly, power in factors:
        factor = ring.whole(poly)
        outside *= factor ** (int(power) // 2)
        if power % 2:
            unpaired.append(factor)
    radicands = _positive_radicands(field, unpaired, constant)
    root = outside * field.order(outside, field.zero) * _rational_root(ring, abs(constant))
    for radicand in radicands:
        root *= _new_root(field, radicand)
    return root


def _known_squares_out(ring: Ring, value: Exact) -> tuple[Number, Poly]:
    """(a, b) with value = a² b. Reduction has hidden squares, such as cos² in 1 - sin²."""
    top, bottom = value.parts()
    inside = top * bottom
    outside = 1 / ring.whole(bottom)
    for number in ring.relations:
        square = ring.square_of(number)
        while len(square) > 1 and not inside % square:
            inside = inside / square
            outside = outside * ring.element(number)
    return outside, inside


def _positive_radicands(field: OrderedField, factors: list[Number], constant: fmpq) -> list[Number]:
    """The factors of a positive product, each turned positive. Those of unknown sign stay one."""
    radicands = []
    unsigned = field.one
    for factor in factors:
        if sign := field.sign(factor):
            radicands.append(factor * sign)
            constant *= sign
        else:
            unsigned *= factor
    tied = [n for n, radicand in enumerate(radicands) if field.vanishes_at_values(radicand)]
    if constant < 0 and tied:  # a factor that is zero at [values] may as well be the negative one
        radicands[tied[0]] = -radicands[tied[0]]
        constant = -constant
    if constant < 0:
        radicands.append(-unsigned)
    elif type(unsigned) is Exact:
        radicands.append(unsigned)
    return radicands


def _new_root(field: OrderedField, radicand: Number) -> Number:
    """The root of a polynomial without square factors: denested if it can be, else a generator."""
    ring = field.ring
    poly = ring.parts(radicand)[0]
    if not all(ring.generators[n].expression.is_Symbol for n in ring.used(poly)):
        ring.loose = True  # a nested root may be a sum of plain ones
    expression = ring.expression(poly)
    if expression.is_number:
        plain = sp.sqrtdenest(sp.sqrt(expression)) if len(poly) == 2 else sp.sqrt(expression)
        if all(p.base.is_Rational for p in plain.atoms(sp.Pow)):
            return field.lift(plain)
    return ring.generator(sp.sqrt(expression), True, radicand)


def logarithm(field: OrderedField, value: Number) -> Number:
    """That of a rational is a sum of logarithms of primes; any other is a generator."""
    ring = field.ring
    if field.sign(value, use_values=False) in (0, -1):
        raise InputError(f"the logarithm of {field.text(value)} is not real; check its sign")
    if type(value) is Exact:
        expression = sp.log(field.tidy(value))
        return field.opaque(expression, positive=field.sign(value - 1, use_values=False) == 1)
    fraction = as_rational(value)
    total = field.zero
    for whole, sign in ((fraction.p, 1), (fraction.q, -1)):
        for prime, power in _primes(ring, whole):
            total += sign * power * ring.generator(sp.log(prime, evaluate=False), True)
    return total
