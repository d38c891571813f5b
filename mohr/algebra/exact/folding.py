"""Shortens formulas with roots and sines: cancels hidden factors, and writes cos² for 1 - sin²."""

from __future__ import annotations

from mohr.algebra.exact.ratio import Poly
from mohr.algebra.exact.ring import FEW_ROOTS, Ring

_MOST_TERMS = 40  # the search takes long on a longer sum, and would not make it readable
_MOST_ANGLES = 3  # that are tried in cosines as well as in sines; each doubles the search


def without_hidden_factors(ring: Ring, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
    """Cancels each factor of the bottom that divides the top once the relations are used."""
    for factor, power in bottom.factor()[1]:
        roots = ring.relations.keys() & set(ring.used(factor))
        if len(factor) > 1 and 0 < len(roots) <= FEW_ROOTS:
            for _ in range(power):
                product, norm = ring.rationalised(top, factor)
                if product % norm or len(product / norm) > len(top):
                    break
                top, bottom = product / norm, bottom / factor
    return top, bottom


def _shortened(ring: Ring, poly: Poly, relations: list[Poly]) -> Poly:
    """Adds multiples of the relations, which are zero, for as long as that removes terms."""
    leads = [(lead, relation) for relation in relations for lead in _terms(ring, relation)]
    while True:
        best = poly
        for term in _terms(ring, poly):
            for lead, relation in leads:
                if not term % lead:
                    best = min(best, poly - term / lead * relation, key=len)
        if best is poly:
            return poly
        poly = best


def _terms(ring: Ring, poly: Poly) -> list[Poly]:
    """Each term as a polynomial of its own."""
    return [ring.context.from_dict({powers: c}) for powers, c in poly.terms()]


def folded(ring: Ring, poly: Poly) -> Poly:
    """The same value in fewer terms, where sines and cosines allow it."""
    cosines = _cosines(ring, poly)
    if not cosines or not 1 < len(poly) <= _MOST_TERMS:
        return poly
    starts = [poly]
    for cosine in cosines[:_MOST_ANGLES]:
        starts += [_in_cosines(ring, start, cosine) for start in starts]
    relations = [ring.relations[cosine] for cosine in cosines]
    short = (_shortened(ring, start, relations) for start in starts if len(start) <= _MOST_TERMS)
    return min(short, key=lambda form: (len(form), form.total_degree()))


def _cosines(ring: Ring, poly: Poly) -> list[int]:
    """The cosines of the angles whose sine or cosine the polynomial holds."""
    used = set(ring.used(poly))
    return [
        number
        for number, relation in ring.relations.items()
        if ring.generators[number].expression.is_Function and used & set(ring.used(relation))
    ]


def _in_cosines(ring: Ring, poly: Poly, cosine: int) -> Poly:
    """With 1 - cos² for each sin² of one angle."""
    sine = cosine - 1  # a cosine's generator comes straight after its sine's
    square = 1 - ring.variable(cosine) ** 2
    result = ring.unit * 0
    for term in _terms(ring, poly):
        pairs = int(term.degrees()[ring.slot(sine)]) // 2
        result += term / ring.variable(sine) ** (2 * pairs) * square**pairs
    return result
