"""Proves the sign of an exact number from positive symbols and assumed inequalities."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq

from mohr.algebra.exact.ring import Monomial, Poly, Ring
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import middle

Terms: TypeAlias = dict[Monomial, fmpq]
_STEPS, _TERMS_A_STEP = 400, 50  # the search's budget; a step on a long sum counts as several
_ROUNDED = 2**90  # a constant such as pi is a rational of at least 100 right bits here


def proved_sign(ring: Ring, value: Number, facts: Sequence[Number]) -> int | None:
    """1 or -1 where it follows; None where no proof is found. The value is not zero."""
    if type(value) is fmpq:
        return 1 if value > 0 else -1
    top, bottom = (_of_polynomial(ring, part, facts) for part in value.parts())
    return top * bottom if top and bottom else None


def _of_polynomial(ring: Ring, poly: Poly, facts: Sequence[Number]) -> int | None:
    if sign := _of_sum(ring, poly, facts):
        return sign
    constant, factors = poly.factor()
    if len(factors) > 1 or any(power > 1 for _, power in factors):
        signs = [_of_polynomial(ring, factor, facts) for factor, power in factors if power % 2]
        if all(signs):
            return (1 if constant > 0 else -1) * (1 - 2 * (signs.count(-1) % 2))
    # Where a + b r has parts of opposite sign, the larger square wins.
    for number in ring.relations:
        if number in ring.used(poly) and ring.generators[number].positive:
            poly = ring.reduced(poly)
            rest = poly.subs({ring.size - 1 - number: 0})
            if not rest or rest == poly:
                return None
            a, b = (_of_polynomial(ring, part, facts) for part in (rest, poly - rest))
            if a and a == b:
                return a
            squares = ring.reduced(rest**2 - (poly - rest) ** 2)
            larger = _of_polynomial(ring, squares, facts) if squares else None
            return None if larger is None else a if larger > 0 else b
    return None


def _terms(ring: Ring, poly: Poly) -> Terms | None:
    """The polynomial with constants such as pi folded into its coefficients."""
    constants: dict[Monomial, Poly] = {}
    for powers, coefficient in ring.terms(poly):
        kept = tuple(pair for pair in powers if ring.generators[pair[0]].names)
        if any(exponent % 2 and not ring.generators[n].positive for n, exponent in kept):
            return None
        rest = coefficient * ring.monomial(tuple(pair for pair in powers if pair not in kept))
        constants[kept] = constants.get(kept, 0) + rest
    return {
        kept: rest.leading_coefficient() if rest.is_constant() else middle(ring.at(rest))
        for kept, rest in constants.items()
    }


def _of_sum(ring: Ring, poly: Poly, facts: Sequence[Number]) -> int | None:
    if not any(ring.generators[n].names for n in ring.used(poly)):
        return ring.sign_at(poly) or -1
    terms = _terms(ring, poly)
    if terms is None:
        return None
    for sign in (1, -1):
        if all(sign * size >= 0 for size in terms.values()):
            return sign
    known = []
    for fact in facts:
        top, bottom = ring.parts(fact)
        if found := _terms(ring, top if len(bottom) == 1 else ring.reduced(top * bottom)):
            known.append(found)
    # One step mends at most as many terms as a fact has negative ones.
    most = max((sum(c < 0 for c in fact.values()) for fact in known), default=0)
    for depth in (1, 3, 8):
        for sign in (1, -1):
            if _follows({m: sign * c for m, c in terms.items()}, known, most, depth, [_STEPS]):
                return sign
    return None


@lru_cache(1 << 14)
def _times(first: Monomial, second: Monomial, sign: int = 1) -> Monomial:
    powers = dict(first)
    for number, exponent in second:
        powers[number] = powers.get(number, 0) + sign * exponent
    return tuple(sorted(pair for pair in powers.items() if pair[1]))


def _follows(terms: Terms, facts: list[Terms], most: int, depth: int, steps: list[int]) -> bool:
    """Take away multiples of the facts until no negative term is left."""
    negatives = [powers for powers, size in terms.items() if size < 0]
    if not negatives:
        return True
    if len(negatives) > depth * most:
        return False
    negative = negatives[0]
    for fact in facts:
        for powers, size in fact.items():
            if steps[0] <= 0:
                return False
            if size >= 0:
                continue
            steps[0] -= 1 + len(terms) // _TERMS_A_STEP
            shift, scale, rest = _times(negative, powers, -1), terms[negative] / size, dict(terms)
            for other, coefficient in fact.items():
                key = _times(other, shift)
                left = rest.get(key, 0) - scale * coefficient
                rest[key] = left if abs(left) * _ROUNDED > abs(scale * coefficient) else fmpq(0)
            if _follows(rest, facts, most, depth - 1, steps):
                return True
    return False
