"""Writes an exact number as a book would: by stiffness and load, common factors taken out."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

import sympy as sp
from flint import fmpq
from sympy.simplify.fu import TR10i

from mohr.algebra.exact.folding import folded, without_hidden_factors
from mohr.algebra.exact.ratio import Exact, Poly
from mohr.algebra.exact.ring import FEW_ROOTS, Monomial, Ring
from mohr.algebra.notation.bounds import huge_roots_refused
from mohr.algebra.numeric.evaluate import rational, sign_of

Factors = list[tuple[Poly, int]]  # with their powers, which are negative below the line
Fraction = tuple[Poly, Poly]

_MOST_BITS = 200  # in all coefficients of a plain number that somebody might still read
_WORTH_POLISHING = 150  # terms; nobody reads a longer answer, so it is only factored
_FAR_SHORTER = 1.7  # how much less ink one fraction must take to be preferred to a sum by loads
_MOST_PLAIN_ROOTS = 5  # of whole numbers, that are still taken out of a denominator
_BITS_AS_A_LETTER = 20  # so many bits of a number take the ink of one symbol
_USUAL_SIZES = {"l": 100, "L": 100, "x": 1, "a": 3}


class Tidier:
    """Tries several forms of a number and keeps the one that takes the least ink."""

    def __init__(self, ring: Ring, loads: frozenset[str], stiffnesses: frozenset[str]) -> None:
        self.ring = ring
        self.loads = loads
        self.stiffnesses = stiffnesses
        self._done: dict[tuple[str, str], sp.Expr] = {}

    def _named(self, names: frozenset[str]) -> set[int]:
        """The generators that hold any of these symbols."""
        return {n for n, generator in enumerate(self.ring.generators) if generator.names & names}

    def tidy(self, value: Exact) -> sp.Expr:
        top, bottom = value.parts()
        key = str(top), str(bottom)
        if key not in self._done:
            with huge_roots_refused():
                self._done[key] = self._in_groups(top, bottom)
        return self._done[key]

    def _in_groups(self, top: Poly, bottom: Poly) -> sp.Expr:
        """One fraction for each load and stiffness, or a single one."""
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
        return whole if _length(whole) * _FAR_SHORTER < _length(parts) else parts

    def _past_reading(self, top: Poly, bottom: Poly) -> bool:
        """A plain number of many roots, angles and digits, for which no form would be short."""
        used = [self.ring.generators[n] for n in {*self.ring.used(top), *self.ring.used(bottom)}]
        if len(used) < 3 or any(generator.names for generator in used):
            return False
        return sum(c.height_bits() for poly in (top, bottom) for c in poly.coeffs()) > _MOST_BITS

    def _unsorted(self, poly: Poly) -> sp.Expr:
        """The sum as it stands: SymPy would take long to put its terms in order."""
        powers = cache(lambda n, exponent: self.ring.generators[n].expression ** exponent)
        terms = (
            sp.Mul(rational(c), *(powers(*pair) for pair in monomial), evaluate=False)
            for monomial, c in self.ring.terms(poly)
        )
        return sp.Add(*terms, evaluate=False)

    def _grouped(self, poly: Poly, roles: set[int]) -> list[Poly]:
        """Splits a sum into the terms that have the same powers of these generators."""
        groups: dict[Monomial, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        slots = [(n, self.ring.slot(n)) for n in sorted(roles)]
        for powers, coefficient in poly.terms():
            groups[tuple((n, int(powers[slot])) for n, slot in slots)][powers] = coefficient
        return [self.ring.context.from_dict(group) for group in groups.values()]

    def _fraction(self, top: Poly, bottom: Poly) -> sp.Expr:
        """The shortest way to write top/bottom."""
        ring = self.ring
        top, bottom = _cancelled(top, bottom)
        used = {*ring.used(top), *ring.used(bottom)}
        roots = [n for n in ring.relations if n in used]
        if not roots or len(top) + len(bottom) > _WORTH_POLISHING:
            return self._product(top, bottom)
        forms = self._forms(*without_hidden_factors(ring, top, bottom), roots)
        return min((self._product(*form) for form in _promising(forms)), key=_length)

    def _forms(self, top: Poly, bottom: Poly, roots: list[int]) -> list[Fraction]:
        """Equal fractions. Reduction can hide a common factor, which a root brings back."""
        ring = self.ring
        forms = [(top, bottom), _cancelled(top, ring.reduced(bottom))]
        if set(roots) & set(ring.used(bottom)):
            for number in roots:
                root = ring.variable(number)
                forms.append(_cancelled(ring.reduced(top * root), ring.reduced(bottom * root)))
            if len(roots) <= FEW_ROOTS or ring.is_surd(bottom, _MOST_PLAIN_ROOTS):
                forms.append(_cancelled(*ring.rationalised(top, bottom)))
        return forms

    def _product(self, top: Poly, bottom: Poly) -> sp.Expr:
        """top/bottom as a constant times powers of irreducible sums."""
        constant, factors = self._with_roots(*self._refolded(*_factored(top, bottom)))
        written = []
        for poly, power in factors:
            if len(poly) > 1 and self._reads_backwards(poly):
                poly = -poly
                if power % 2:
                    constant = -constant
            written.append(self._sum(poly) ** power)
        if len(written) == 1 and written[0].is_Add and constant.q > 1 and written[0].is_number:
            # SymPy would multiply (1 + pi)/4 out.
            return sp.Mul(rational(constant), written[0], evaluate=False)
        return sp.Mul(rational(constant), *written)

    def _refolded(self, constant: fmpq, factors: Factors) -> tuple[fmpq, Factors]:
        """Each factor shortened by the relations, and then factored again."""
        if not self.ring.relations:
            return constant, factors
        polys: dict[str, Poly] = {}  # by their text, since FLINT's polynomials have no hash
        powers: dict[str, int] = defaultdict(int)
        for poly, power in factors:
            scale, pieces = folded(self.ring, self.ring.with_roots_out(poly)).factor()
            constant *= scale**power
            for piece, times in pieces:
                polys[str(piece)] = piece
                powers[str(piece)] += int(times) * power
        return constant, [(polys[text], power) for text, power in powers.items() if power]

    def _reads_backwards(self, poly: Poly) -> bool:
        """Whether a - l should be l - a: the longer length, or failing that more terms, first."""
        ring = self.ring
        generators = [ring.generators[n].expression for n in ring.used(poly)]
        names = {symbol.name for generator in generators for symbol in generator.free_symbols}
        if not names:
            return ring.sign_at(poly) < 0
        majority = sum(sign_of(c) for c in poly.coeffs())
        has_one_sign = abs(majority) == len(poly)
        if has_one_sign and all(generator.is_Symbol for generator in generators):
            return majority < 0
        if _goes_by_size(generators, names, majority):
            return ring.sign_at(poly, {name: _usual_size(name) for name in names}) < 0
        return majority < 0

    def _with_roots(self, constant: fmpq, factors: Factors) -> tuple[fmpq, Factors]:
        """Puts cos² back for (1 - sin)(1 + sin), and r² for what stands under a root r."""
        ring = self.ring
        for number, relation in ring.relations.items():
            if len(relation) <= 2:
                continue
            scale, pieces = ring.square_of(number).factor()
            if times := _times_held(factors, pieces):
                factors = [*_divided(factors, pieces, times), (ring.variable(number), 2 * times)]
                constant = constant / scale**times
        return constant, factors

    def _sum(self, poly: Poly) -> sp.Expr:
        """An irreducible sum: term by term, or collected where that is shorter."""
        plain = self.ring.expression(poly)
        if len(poly) == 2 and len(plain.atoms(sp.sin, sp.cos)) == 4:
            return TR10i(plain)  # sin a cos b + cos a sin b
        if not 3 <= len(poly) <= _WORTH_POLISHING:
            return plain
        forms = [plain]
        for chosen in self._ways_to_collect(poly):
            groups = self._grouped(poly, chosen)
            if 1 < len(groups) < len(poly):
                forms.append(sp.Add(*(self._product(group, self.ring.unit) for group in groups)))
        return min(forms, key=_length) if len(forms) > 1 else plain

    def _ways_to_collect(self, poly: Poly) -> list[set[int]]:
        """Sets of generators by which a sum may be collected: loads and stiffnesses always, and
        other sets where it holds the likes of pi and sines."""
        generators = self.ring.generators
        used = set(self.ring.used(poly))
        symbols = {n for n in used if generators[n].expression.is_Symbol}
        roles = self._named(self.loads | self.stiffnesses) & used
        special = {n for n in used - symbols if not generators[n].is_root_of_number}
        return [roles, roles | special, symbols, special] if special else [roles]


def _goes_by_size(generators: list[sp.Expr], names: set[str], majority: int) -> bool:
    """Whether a sum's direction is judged at usual sizes: it holds a span, or its signs tie."""
    is_plain = all(generator.is_Symbol or generator.is_number for generator in generators)
    return is_plain and (not majority or not names.isdisjoint({"l", "L"}))


def _usual_size(name: str) -> int:
    """A span is long, a and x are short, and other symbols lie between."""
    return _USUAL_SIZES.get(name, 5 + ord(name[0]) % 5)


def _factored(top: Poly, bottom: Poly) -> tuple[fmpq, Factors]:
    above, upper = top.factor()
    below, lower = bottom.factor()
    factors = [(poly, int(power)) for poly, power in upper]
    factors += [(poly, -int(power)) for poly, power in lower]
    return above / below, factors


def _times_held(factors: Factors, pieces: Factors) -> int:
    """How often the factors hold the product of the pieces; negative if below the line."""
    if any(power != 1 for _, power in pieces):
        return 0
    powers = [next((power for poly, power in factors if poly == piece), 0) for piece, _ in pieces]
    return min(powers, key=abs) if min(powers) * max(powers) > 0 else 0


def _divided(factors: Factors, pieces: Factors, times: int) -> Factors:
    """The factors, with each of the pieces taken out so many times."""
    taken = [piece for piece, _ in pieces]
    left = [(poly, power - times if poly in taken else power) for poly, power in factors]
    return [(poly, power) for poly, power in left if power]


def _promising(forms: list[Fraction]) -> list[Fraction]:
    """The distinct forms with at most twice the terms of the shortest."""
    least = min(len(top) + len(bottom) for top, bottom in forms)
    kept = []
    for top, bottom in forms:
        if len(top) + len(bottom) <= 2 * least and (top, bottom) not in kept:
            kept.append((top, bottom))
    return kept


def _cancelled(top: Poly, bottom: Poly) -> Fraction:
    common = top.gcd(bottom)
    return top / common, bottom / common


def _length(expression: sp.Expr) -> float:
    """Roughly the ink that it takes."""
    if expression.is_Rational:
        bits = abs(expression.p).bit_length() + expression.q.bit_length()
        ink = 0.5 if expression.q == 1 else 1.0
        return float(ink + bits / _BITS_AS_A_LETTER)
    return 1 + sum(map(_length, expression.args))
