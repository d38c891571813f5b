"""Exact square roots and logarithms, split so that equal values get equal generators."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp
from flint import fmpq, fmpz

from mohr.algebra.exact.ring import Ring
from mohr.algebra.number import Number
from mohr.errors import InputError

if TYPE_CHECKING:
    from mohr.algebra.exact.field import ExactField


def _primes(ring: Ring, whole: fmpz) -> list[tuple[int, int]]:
    if whole.bit_length() <= 130:
        return [(int(prime), int(power)) for prime, power in whole.factor()]
    ring.loose = True  # what is left may not be prime
    return [(int(prime), int(power)) for prime, power in whole.factor_smooth(20)]


def _rational_root(ring: Ring, value: fmpq) -> Number:
    whole = value.p * value.q
    if whole.is_square():
        return fmpq(whole.isqrt(), value.q)
    root: Number = fmpq(1, value.q)
    for prime, power in _primes(ring, whole):
        root *= prime ** (power // 2)
        if power % 2:
            radical = sp.sqrt(prime)
            root *= (
                int(radical) if radical.is_Integer else ring.generator(radical, True, fmpq(prime))
            )
    return root


def square_root(field: ExactField, value: Number) -> Number:
    ring = field.ring
    if field.is_zero(value):
        return field.zero
    if field.sign(value, use_values=False) == -1:
        raise InputError(f"the root of {field.text(value)} is not real; check its sign")
    if type(value) is fmpq:
        return _rational_root(ring, value)
    top, bottom = value.parts()
    inside, outside = top * bottom, 1 / ring.whole(bottom)
    for number in ring.relations:
        # Reduction has hidden the squares of known roots, such as cos² in 1 - sin².
        square = ring.variable(number) ** 2 - ring.relations[number]
        while len(square) > 1 and not inside % square:
            inside, outside = inside / square, outside * ring.element(number)
    constant, factors = inside.factor()
    radicands, unsigned = [], field.one
    for poly, power in factors:
        factor = ring.whole(poly)
        outside *= factor ** (int(power) // 2)
        if power % 2 and (sign := field.sign(factor)):
            radicands.append(factor * sign)
            constant *= sign
        elif power % 2:
            unsigned *= factor
    tied = [n for n, radicand in enumerate(radicands) if field.vanishes_at_values(radicand)]
    if constant < 0 and tied:  # a factor that is zero at [values] may as well be the negative one
        radicands[tied[0]], constant = -radicands[tied[0]], -constant
    if type(unsigned) is not fmpq or constant < 0:
        radicands.append(unsigned if constant > 0 else -unsigned)
    root = outside * field.order(outside, field.zero) * _rational_root(ring, abs(constant))
    for radicand in radicands:
        root *= _new_root(field, radicand)
    return root


def _new_root(field: ExactField, radicand: Number) -> Number:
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


def logarithm(field: ExactField, value: Number) -> Number:
    ring = field.ring
    if field.sign(value, use_values=False) in (0, -1):
        raise InputError(f"the logarithm of {field.text(value)} is not real; check its sign")
    if type(value) is not fmpq:
        return field.opaque(sp.log(field.tidy(value)), field.sign(value - 1, False) == 1)
    total = field.zero
    for whole, sign in ((value.p, 1), (value.q, -1)):
        for prime, power in _primes(ring, whole):
            total += sign * power * ring.generator(sp.log(prime, evaluate=False), True)
    return total
