"""The factors of a polynomial with exact coefficients, and the roots that have a closed form."""

from __future__ import annotations

import sympy as sp

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.ratio import Poly
from mohr.algebra.number import Number

RUNNING = sp.Symbol("x'")  # no text can spell it, so it is apart from every user's symbol


def in_running(field: ExactField, poly: Poly) -> Polynomial:
    """A polynomial of the ring, arranged by the powers of the running position."""
    ring = field.ring
    number = ring.index[RUNNING]
    coefficients: dict[int, Number] = {}
    for powers, c in ring.terms(poly):
        others = dict(powers)
        degree = others.pop(number, 0)
        rest = ring.whole(c * ring.monomial(tuple(others.items())))
        coefficients[degree] = coefficients.get(degree, 0) + rest
    return Polynomial(coefficients.get(n, field.zero) for n in range(max(coefficients) + 1))


def factors_of(field: ExactField, f: Polynomial) -> list[tuple[Polynomial, int]]:
    """Its irreducible factors that hold x, with their powers."""
    top = field.ring.parts(f.at(field.lift(RUNNING)))[0]
    factors = [(in_running(field, poly), int(power)) for poly, power in top.factor()[1]]
    return [(factor, power) for factor, power in factors if factor.degree > 0]


def closed_roots(field: ExactField, f: Polynomial) -> tuple[list[Number], list[Polynomial]]:
    """The roots of its linear and quadratic factors that may be real, and its other factors."""
    if f.degree <= 0:
        return [], []
    roots = []
    others = []
    for factor, _ in factors_of(field, f):
        c = factor.coefficients
        if factor.degree == 1:
            roots.append(-c[0] / c[1])
        elif factor.degree == 2:
            centre = -c[1] / (2 * c[2])
            square = centre * centre - c[0] / c[2]
            if field.sign(square) != -1:
                roots += [centre + sign * field.sqrt(square) for sign in (-1, 1)]
        else:
            others.append(factor)
    return roots, others
