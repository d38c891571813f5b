"""Shortens formulas with roots and sines: cancels hidden factors, and writes cos² for 1 - sin²."""

from __future__ import annotations

from mohr.algebra.exact.ring import Poly, Ring

_MOST_TERMS = 40


def without_hidden_factors(ring: Ring, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
    """Cancels each factor of the bottom that divides the top once the relations are used."""
    for factor, power in bottom.factor()[1]:
        if len(factor) > 1 and 0 < len(ring.relations.keys() & set(ring.used(factor))) <= 3:
            for _ in range(power):
                product, norm = ring.rationalised(top, factor)
                if product % norm or len(product / norm) > len(top):
                    break
                top, bottom = product / norm, bottom / factor
    return top, bottom


def _shortened(ring: Ring, poly: Poly, relations: list[Poly]) -> Poly:
    """Adds multiples of the relations, which are zero, for as long as that removes terms."""
    leads = [(relation, _terms(ring, relation)) for relation in relations]
    while True:
        trials = (
            poly - term / lead * relation
            for term in _terms(ring, poly)
            for relation, parts in leads
            for lead in parts
            if not term % lead
        )
        best = min(trials, key=len, default=poly)
        if len(best) >= len(poly):
            return poly
        poly = best


def _terms(ring: Ring, poly: Poly) -> list[Poly]:
    return [ring.context.from_dict({powers: c}) for powers, c in poly.terms()]


def folded(ring: Ring, poly: Poly) -> Poly:
    """The same value in fewer terms, where sines and cosines allow it."""
    used = set(ring.used(poly))
    pairs = [
        (number, relation)
        for number, relation in ring.relations.items()
        if ring.generators[number].expression.is_Function and used & set(ring.used(relation))
    ]
    if not pairs or not 1 < len(poly) <= _MOST_TERMS:
        return poly
    starts = [poly]
    for number, _ in pairs[:3]:
        # A cosine's generator comes straight after its sine's.
        starts += [_in_cosines(ring, start, number - 1, number) for start in starts]
    relations = [relation for _, relation in pairs]
    short = (_shortened(ring, start, relations) for start in starts if len(start) <= _MOST_TERMS)
    return min(short, key=lambda form: (len(form), form.total_degree()))


def _in_cosines(ring: Ring, poly: Poly, sine: int, cosine: int) -> Poly:
    result, square = ring.unit * 0, 1 - ring.variable(cosine) ** 2
    for term in _terms(ring, poly):
        pairs = int(term.degrees()[ring.size - 1 - sine]) // 2
        result += term / ring.variable(sine) ** (2 * pairs) * square**pairs
    return result
