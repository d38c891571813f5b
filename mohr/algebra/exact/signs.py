"""Proves the sign of an exact number from positive symbols and assumed inequalities."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq

from mohr.algebra.exact.ratio import Exact, Poly
from mohr.algebra.exact.ring import Monomial, Ring
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import middle, sign_of

Terms: TypeAlias = dict[Monomial, fmpq]
_DEPTHS = (1, 3, 8)  # how many facts a proof may chain; the short ones, which are quick, go first
_STEPS = 400  # the budget of one search
_TERMS_A_STEP = 50  # a step on a longer sum counts as several
_ROUNDED = 2**90  # a constant such as pi is a rational of at least 100 right bits here


def proved_sign(ring: Ring, value: Exact, facts: Sequence[Number]) -> int | None:
    """1 or -1 where it follows; None where no proof is found. The value is not zero."""
    top, bottom = (_of_polynomial(ring, part, facts) for part in value.parts())
    return top * bottom if top and bottom else None


def _of_polynomial(ring: Ring, poly: Poly, facts: Sequence[Number]) -> int | None:
    """Tries it as a sum, then as a product, then as a + b r with a root r."""
    return (
        _of_sum(ring, poly, facts) or _of_factors(ring, poly, facts) or _of_surd(ring, poly, facts)
    )


def _of_factors(ring: Ring, poly: Poly, facts: Sequence[Number]) -> int | None:
    """The product of the signs of its factors, if it has several and each is known."""
    constant, factors = poly.factor()
    if sum(power for _, power in factors) <= 1:
        return None
    signs = [_of_polynomial(ring, factor, facts) or 0 for factor, power in factors if power % 2]
    return sign_of(constant) * math.prod(signs) or None


def _of_surd(ring: Ring, poly: Poly, facts: Sequence[Number]) -> int | None:
    """Where the parts of a + b r may differ in sign, that with the larger square wins."""
    used = ring.used(poly)
    roots = [n for n in ring.relations if n in used and ring.generators[n].positive]
    if not roots:
        return None
    poly = ring.reduced(poly)
    plain = ring.without(poly, roots[0])
    with_root = poly - plain
    if not (plain and with_root):
        return None
    plain_sign = _of_polynomial(ring, plain, facts)
    root_sign = _of_polynomial(ring, with_root, facts)
    if plain_sign and plain_sign == root_sign:
        return plain_sign
    squares = ring.reduced(plain**2 - with_root**2)
    if not squares or (larger := _of_polynomial(ring, squares, facts)) is None:
        return None
    return plain_sign if larger > 0 else root_sign


def _terms(ring: Ring, poly: Poly) -> Terms | None:
    """The polynomial with constants such as pi folded into its coefficients.

    None where a monomial may be negative, since its coefficient then says nothing.
    """
    constants: dict[Monomial, Poly] = {}
    for powers, coefficient in ring.terms(poly):
        kept = tuple((n, exponent) for n, exponent in powers if ring.generators[n].names)
        if any(exponent % 2 and not ring.generators[n].positive for n, exponent in kept):
            return None
        rest = coefficient * ring.monomial(tuple(pair for pair in powers if pair not in kept))
        constants[kept] = constants.get(kept, 0) + rest
    return {kept: _constant(ring, rest) for kept, rest in constants.items()}


def _constant(ring: Ring, poly: Poly) -> fmpq:
    """A polynomial without symbols, as a rational that is exact or very near."""
    return poly.leading_coefficient() if poly.is_constant() else middle(ring.at(poly))


def _of_sum(ring: Ring, poly: Poly, facts: Sequence[Number]) -> int | None:
    """By its value if it is a plain number, else by its coefficients, else by the facts."""
    if not any(ring.generators[n].names for n in ring.used(poly)):
        return ring.sign_at(poly) or -1
    terms = _terms(ring, poly)
    if terms is None:
        return None
    for sign in (1, -1):
        if all(sign * size >= 0 for size in terms.values()):
            return sign
    return _by_facts(terms, _as_sums(ring, facts))


def _as_sums(ring: Ring, facts: Sequence[Number]) -> list[Terms]:
    """Each fact as a sum that is not negative. A ratio has the sign of top times bottom."""
    sums = []
    for fact in facts:
        top, bottom = ring.parts(fact)
        if terms := _terms(ring, top if len(bottom) == 1 else ring.reduced(top * bottom)):
            sums.append(terms)
    return sums


def _by_facts(terms: Terms, facts: list[Terms]) -> int | None:
    """Searches for a proof of either sign, deeper each time."""
    mended = max((len(_negatives(fact)) for fact in facts), default=0)
    for depth in _DEPTHS:
        for sign in (1, -1):
            signed = {powers: sign * size for powers, size in terms.items()}
            if _Search(facts, mended).proves(signed, depth):
                return sign
    return None


def _negatives(terms: Terms) -> list[Monomial]:
    return [powers for powers, size in terms.items() if size < 0]


class _Search:
    """Takes multiples of the facts away from a sum until no negative term is left."""

    def __init__(self, facts: list[Terms], mended: int) -> None:
        self.facts = facts
        self.mended = mended  # the most negative terms that one fact can take away
        self.steps_left = _STEPS

    def proves(self, terms: Terms, depth: int) -> bool:
        """Whether at most `depth` facts show that the sum is not negative."""
        negatives = _negatives(terms)
        if not negatives:
            return True
        if len(negatives) > depth * self.mended:
            return False
        for fact in self.facts:
            for own in _negatives(fact):
                if self.steps_left <= 0:
                    return False
                self.steps_left -= 1 + len(terms) // _TERMS_A_STEP
                if self.proves(_less_fact(terms, negatives[0], fact, own), depth - 1):
                    return True
        return False


def _less_fact(terms: Terms, negative: Monomial, fact: Terms, own: Monomial) -> Terms:
    """The sum, less that multiple of the fact whose term `own` cancels the sum's `negative`."""
    shift = _times(negative, own, -1)
    scale = terms[negative] / fact[own]
    rest = dict(terms)
    for powers, coefficient in fact.items():
        key = _times(powers, shift)
        taken = scale * coefficient
        left = rest.get(key, 0) - taken
        rest[key] = left if abs(left) * _ROUNDED > abs(taken) else fmpq(0)
    return rest


@lru_cache(1 << 14)
def _times(first: Monomial, second: Monomial, sign: int = 1) -> Monomial:
    """first * second^sign"""
    powers = dict(first)
    for number, exponent in second:
        powers[number] = powers.get(number, 0) + sign * exponent
    return tuple(sorted(pair for pair in powers.items() if pair[1]))
