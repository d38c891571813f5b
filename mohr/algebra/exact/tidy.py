"""Writes an exact number as a book would: by stiffness and load, common factors taken out."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

import sympy as sp
from flint import fmpq
from sympy.simplify.fu import TR10i

from mohr.algebra.exact.folding import folded, without_hidden_factors
from mohr.algebra.exact.ratio import Exact
from mohr.algebra.exact.ring import Monomial, Poly, Ring
from mohr.algebra.notation.bounds import huge_roots_refused
from mohr.algebra.numeric.evaluate import rational

Factors = list[tuple[Poly, int]]
_MOST_BITS = 200
_WORTH_POLISHING = 150  # terms; nobody reads a longer answer, so it is only factored


class Tidier:
    def __init__(self, ring: Ring, loads: frozenset[str], stiffnesses: frozenset[str]) -> None:
        self.ring, self.loads, self.stiffnesses = ring, loads, stiffnesses
        self._done: dict[tuple[str, str], sp.Expr] = {}

    def _named(self, names: frozenset[str]) -> set[int]:
        generators = enumerate(self.ring.generators)
        return {n for n, g in generators if g.names & names}

    def tidy(self, value: Exact) -> sp.Expr:
        top, bottom = value.parts()
        if (key := (str(top), str(bottom))) not in self._done:
            with huge_roots_refused():
                self._done[key] = self._in_groups(top, bottom)
        return self._done[key]

    def _in_groups(self, top: Poly, bottom: Poly) -> sp.Expr:
        ring = self.ring
        if len(top) == len(bottom) == 1:
            return self._product(top, bottom)
        if self._past_reading(top, bottom):
            above, below = map(self._unsorted, (top, bottom))
            return sp.Mul(above, sp.Pow(below, -1, evaluate=not below.is_Add), evaluate=False)
        roles = self._named(self.loads)
        stiffnesses = self._named(self.stiffnesses)
        if stiffnesses.isdisjoint(ring.used(bottom / bottom.term_content())):
            roles |= stiffnesses
        groups = self._grouped(top, roles)
        parts = sp.Add(*(self._fraction(group, bottom) for group in groups))
        if len(groups) == 1 or len(top) > _WORTH_POLISHING:
            return parts
        whole = self._fraction(top, bottom)
        # Parts read best, unless the whole is far shorter, as F (a + b)/(c + d) is.
        return whole if _length(whole) * 1.7 < _length(parts) else parts

    def _past_reading(self, top: Poly, bottom: Poly) -> bool:
        """A plain number of many roots, angles and digits, for which no form would be short."""
        used = [self.ring.generators[n] for n in {*self.ring.used(top), *self.ring.used(bottom)}]
        if len(used) < 3 or any(generator.names for generator in used):
            return False
        return sum(c.height_bits() for poly in (top, bottom) for c in poly.coeffs()) > _MOST_BITS

    def _unsorted(self, poly: Poly) -> sp.Expr:
        powers = cache(lambda n, exponent: self.ring.generators[n].expression ** exponent)
        terms = (
            sp.Mul(rational(c), *(powers(*pair) for pair in monomial), evaluate=False)
            for monomial, c in self.ring.terms(poly)
        )
        return sp.Add(*terms, evaluate=False)

    def _grouped(self, poly: Poly, roles: set[int]) -> list[Poly]:
        groups: dict[Monomial, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        slots = [(n, self.ring.size - 1 - n) for n in sorted(roles)]
        for powers, coefficient in poly.terms():
            groups[tuple((n, int(powers[slot])) for n, slot in slots)][powers] = coefficient
        return [self.ring.context.from_dict(group) for group in groups.values()]

    def _fraction(self, top: Poly, bottom: Poly) -> sp.Expr:
        ring = self.ring
        top, bottom = _cancelled(top, bottom)
        roots = [n for n in ring.relations if n in ring.used(top) or n in ring.used(bottom)]
        if not roots or len(top) + len(bottom) > _WORTH_POLISHING:
            return self._product(top, bottom)
        # Reduction can hide a common factor; multiplying through by a root brings it back.
        top, bottom = without_hidden_factors(ring, top, bottom)
        forms = [(top, bottom), _cancelled(top, ring.reduced(bottom))]
        if set(roots) & set(ring.used(bottom)):
            for number in roots:
                root = ring.variable(number)
                forms.append(_cancelled(ring.reduced(top * root), ring.reduced(bottom * root)))
            if len(roots) <= 3 or ring.is_surd(bottom, 5):
                forms.append(_cancelled(*ring.rationalised(top, bottom)))
        least = min(len(a) + len(b) for a, b in forms)
        short = [form for form in forms if len(form[0]) + len(form[1]) <= 2 * least]
        unique = [form for n, form in enumerate(short) if form not in short[:n]]
        return min((self._product(*form) for form in unique), key=_length)

    def _product(self, top: Poly, bottom: Poly) -> sp.Expr:
        (above, upper), (below, lower) = top.factor(), bottom.factor()
        factors = [(p, int(e)) for p, e in upper] + [(p, -int(e)) for p, e in lower]
        constant, factors = self._with_roots(*self._refolded(above / below, factors))
        written = []
        for poly, power in factors:
            if len(poly) > 1 and self._reads_backwards(poly):
                poly, constant = -poly, constant * (-1) ** (power % 2)
            written.append(self._sum(poly) ** power)
        if len(written) == 1 and written[0].is_Add and constant.q > 1 and written[0].is_number:
            return sp.Mul(rational(constant), written[0], evaluate=False)
        return sp.Mul(rational(constant), *written)

    def _refolded(self, constant: fmpq, factors: Factors) -> tuple[fmpq, Factors]:
        if not self.ring.relations:
            return constant, factors
        found: dict[str, tuple[Poly, int]] = {}
        for poly, power in factors:
            scale, pieces = folded(self.ring, self.ring.with_roots_out(poly)).factor()
            constant *= scale**power
            for piece, times in pieces:
                found[str(piece)] = piece, found.get(str(piece), (0, 0))[1] + int(times) * power
        return constant, [factor for factor in found.values() if factor[1]]

    def _reads_backwards(self, poly: Poly) -> bool:
        """Whether a - l should be l - a: the longer length, or failing that more terms, first."""
        ring = self.ring
        generators = [ring.generators[n].expression for n in ring.used(poly)]
        if not any(g.free_symbols for g in generators):
            return ring.sign_at(poly) < 0
        if len(signs := {c > 0 for c in poly.coeffs()}) == 1 and all(
            g.is_Symbol for g in generators
        ):
            return signs == {False}
        point = {s.name: _usual_size(s.name) for g in generators for s in g.free_symbols}
        majority = sum(1 if c > 0 else -1 for c in poly.coeffs())
        if all(g.is_Symbol or g.is_number for g in generators):
            if not majority or {"l", "L"} & set(point):
                return ring.sign_at(poly, point) < 0
        return majority < 0

    def _with_roots(self, constant: fmpq, factors: Factors) -> tuple[fmpq, Factors]:
        """Puts cos² back for (1 - sin)(1 + sin), and r² for what stands under a root r."""
        ring = self.ring
        for number, relation in ring.relations.items():
            root = ring.variable(number)
            if len(relation) <= 2:
                continue
            scale, pieces = (root**2 - relation).factor()
            powers = [next((e for p, e in factors if p == piece), 0) for piece, _ in pieces]
            times = min(powers, key=abs) if min(powers) * max(powers) > 0 else 0
            if times and all(power == 1 for _, power in pieces):
                used = [piece for piece, _ in pieces]
                factors = [(p, e - times if p in used else e) for p, e in factors]
                factors = [(p, e) for p, e in [*factors, (root, 2 * times)] if e]
                constant = constant / scale**times
        return constant, factors

    def _sum(self, poly: Poly) -> sp.Expr:
        """An irreducible sum: term by term, or collected where that is shorter."""
        ring = self.ring
        plain = ring.expression(poly)
        if len(poly) == 2 and len(plain.atoms(sp.sin, sp.cos)) == 4:
            return TR10i(plain)  # sin a cos b + cos a sin b
        if not 3 <= len(poly) <= _WORTH_POLISHING:
            return plain
        used = set(ring.used(poly))
        symbols = {n for n in used if ring.generators[n].expression.is_Symbol}
        roles = self._named(self.loads | self.stiffnesses) & used
        special = {n for n in used - symbols if type(ring.generators[n].square) is not fmpq}
        forms = [plain]
        choices = [roles, roles | special, symbols, special] if special else [roles]
        for chosen in choices:
            groups = self._grouped(poly, chosen)
            if 1 < len(groups) < len(poly):
                forms.append(sp.Add(*(self._product(group, ring.unit) for group in groups)))
        return min(forms, key=_length) if len(forms) > 1 else plain


def _usual_size(name: str) -> int:
    return {"l": 100, "L": 100, "x": 1, "a": 3}.get(name, 5 + ord(name[0]) % 5)


def _cancelled(top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
    common = top.gcd(bottom)
    return top / common, bottom / common


def _length(expression: sp.Expr) -> float:
    """Roughly the ink that it takes."""
    if expression.is_Rational:
        bits = abs(expression.p).bit_length() + expression.q.bit_length()
        return float(0.5 * (expression.q > 1) + 0.5 + bits / 20)
    return 1 + sum(map(_length, expression.args)) if expression.args else 1
