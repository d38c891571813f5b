"""Exact sines and cosines, and the angle that belongs to a pair of them."""

from __future__ import annotations

import math
from itertools import product
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from mohr.algebra.exact.ordered import OrderedField
from mohr.algebra.exact.ratio import from_rational
from mohr.algebra.facts import Ground
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import middle, rational

_MOST_MULTIPLE = 12  # sin(n a) is multiplied out up to this n; past it, it is a generator
_PLAIN_SHARES = 12  # multiples of pi/12 have sines that are sums of roots of whole numbers
# An angle is recognised as a multiple of pi/720, a quarter of a degree, plus known angles.
_STEPS_IN_PI = 720
_STEP_TOLERANCE = 1e-8  # in floats; a match is then proved, so this only saves work
_MOST_SUMMED = 16  # multiples of known angles that are tried in pairs: those of the first four


class SinCos(NamedTuple):
    """An angle, by its sine and cosine."""

    sine: Number
    cosine: Number

    def plus(self, other: SinCos) -> SinCos:
        """Of the sum of the two angles."""
        return SinCos(
            self.sine * other.cosine + self.cosine * other.sine,
            self.cosine * other.cosine - self.sine * other.sine,
        )

    def negated(self) -> SinCos:
        return SinCos(-self.sine, self.cosine)


class Angles:
    """The angles of one field. Sums and multiples are written in the sines and cosines of their
    parts, so that the ring sees every identity."""

    def __init__(self, field: OrderedField) -> None:
        self.field = field
        self._lasting: dict[sp.Expr, SinCos] = {}
        self.asked: dict[sp.Expr, SinCos] = {}  # those of the present question alone

    @property
    def acute(self) -> dict[sp.Expr, SinCos]:
        """The generators that are angles below a right angle."""
        return self._lasting | self.asked

    def declare(self, symbol: sp.Symbol) -> None:
        """A symbol that the user put inside sin, cos or tan is an acute angle."""
        field = self.field
        if symbol in self.acute or symbol.name in field.fixed:
            return
        if symbol.name in field.symbols.angles:
            self._register(symbol, self._generators(symbol, acute=True))
        elif symbol.name not in field.symbols.names:  # a question's own, so for it alone
            field.know(field.lift(sp.pi / 2 - symbol), Ground.ASSUMED)
            pair = self._generators(symbol, acute=True)
            field.know(1 - pair.sine, Ground.ASSUMED)
            self.asked[symbol] = pair

    def _register(self, angle: sp.Expr, pair: SinCos) -> None:
        """Keeps an acute angle for good, with the bounds that proofs may use."""
        self._lasting[angle] = pair
        field = self.field
        if angle.free_symbols:
            field.axioms += [field.lift(sp.pi) / 2 - field.lift(angle), 1 - pair.sine]

    def _generators(self, angle: sp.Expr, acute: bool) -> SinCos:
        """Its sine and cosine as generators of the ring, related by cos² = 1 - sin²."""
        ring = self.field.ring
        if not angle.is_Symbol:
            ring.loose = True
        sine = ring.generator(sp.sin(angle, evaluate=False), acute)
        cosine = ring.generator(sp.cos(angle, evaluate=False), acute, 1 - sine * sine)
        return SinCos(sine, cosine)

    def sincos(self, angle: Number) -> SinCos:
        """Multiples of pi and of acute angles are taken off; what is left gets new generators."""
        field = self.field
        ring = field.ring
        top, bottom = ring.parts(angle)
        pair = SinCos(field.zero, field.one)
        rest = angle
        for powers, times in ring.terms(top // bottom):
            if [exponent for _, exponent in powers] != [1]:
                continue
            number, _ = powers[0]
            part = self._of_term(ring.generators[number].expression, times)
            if part is not None:
                pair = pair.plus(part)
                rest = rest - from_rational(times) * ring.element(number)
        if not rest:
            return pair
        if ring.parts(rest)[0].leading_coefficient() > 0:
            return pair.plus(self._generators(field.tidy(rest), acute=False))
        return pair.plus(self._generators(field.tidy(-rest), acute=False).negated())

    def _of_term(self, base: sp.Expr, times: fmpq) -> SinCos | None:
        """Of times * base; None where there is no rule for it."""
        if base is sp.pi:
            return self._of_pi(times)
        if base in self.acute and times.q <= 2 and abs(times) <= _MOST_MULTIPLE:
            return self._of_multiple(base, times)
        return None

    def _of_multiple(self, base: sp.Expr, times: fmpq) -> SinCos:
        """Of a whole or half multiple of an acute angle."""
        step = self.acute[base]
        if times.q == 2 and base.is_Symbol:
            step = self._generators(base / 2, acute=True)
        elif times.q == 2:
            step = self._halved(step.cosine)
        pair = SinCos(self.field.zero, self.field.one)
        for _ in range(abs(int(times.p))):
            pair = pair.plus(step)
        return pair if times > 0 else pair.negated()

    def _halved(self, cosine: Number) -> SinCos:
        """Of half the angle below pi that has this cosine."""
        return SinCos(self.field.sqrt((1 - cosine) / 2), self.field.sqrt((1 + cosine) / 2))

    def _of_pi(self, times: fmpq) -> SinCos:
        """Of times * pi, by way of the first eighth of the circle."""
        quarters = int((2 * times + fmpq(1, 2)).floor())
        rest = times - fmpq(quarters, 2)
        angle = sp.pi * rational(abs(rest))
        if _PLAIN_SHARES % rest.q:
            pair = self._generators(angle, acute=True)
        else:
            pair = SinCos(self.field.lift(sp.sin(angle)), self.field.lift(sp.cos(angle)))
        if rest < 0:
            pair = pair.negated()
        for _ in range(quarters % 4):
            pair = SinCos(pair.cosine, -pair.sine)
        return pair

    def angle(self, sine: Number, cosine: Number) -> Number:
        """From 0 up to 2 pi: in known angles if it can be, else by a new arctangent."""
        field = self.field
        pi = field.lift(sp.pi)
        if (known := self._recognised(sine, cosine)) is not None:
            while field.order(known, field.zero) < 0:
                known += 2 * pi
            while field.order(known, 2 * pi) >= 0:
                known -= 2 * pi
            return known
        if field.order(sine, field.zero) < 0:
            return 2 * pi - self.angle(-sine, cosine)
        side = field.sign(cosine, use_values=False)
        if side is None:
            # Half of it is acute whichever way the cosine goes.
            return 2 * self._inverse_tangent(self._halved(cosine))
        if side < 0:
            return pi - self._inverse_tangent(SinCos(sine, -cosine))
        return self._inverse_tangent(SinCos(sine, cosine))

    def _inverse_tangent(self, pair: SinCos) -> Number:
        """An acute angle, as a new generator."""
        expression = sp.atan(self.field.tidy(pair.sine / pair.cosine), evaluate=False)
        angle = self.field.opaque(expression, True)
        self._register(expression, pair)
        return angle

    def _sampled(self, value: Number) -> float:
        """Its size at the ring's arbitrary point."""
        ring = self.field.ring
        top, bottom = ring.parts(value)
        return float(middle(ring.at(top)) / middle(ring.at(bottom)))

    def _candidates(self) -> list[tuple[Number, float]]:
        """Zero, the known angles times ±1 and ±2, and sums of two of those; each with its size."""
        singles = []
        for base in self.acute:
            angle = self.field.ring.generator(base, True)
            size = self._sampled(angle)
            singles += [(angle * n, size * n) for n in (1, -1, 2, -2)]
        sums = [(a + b, s + t) for (a, s), (b, t) in product(singles[:_MOST_SUMMED], repeat=2)]
        return [(self.field.zero, 0.0), *singles, *sums]

    def _recognised(self, sine: Number, cosine: Number) -> Number | None:
        """A share of pi plus multiples of known angles: found in floats, then proved."""
        field = self.field
        target = math.atan2(self._sampled(sine), self._sampled(cosine))
        for candidate, size in self._candidates():
            steps = (target - size) / math.pi * _STEPS_IN_PI
            if abs(steps - round(steps)) < _STEP_TOLERANCE:
                share = fmpq(round(steps), _STEPS_IN_PI)
                angle = candidate + field.lift(sp.pi) * from_rational(share)
                if _PLAIN_SHARES % share.q:
                    field.ring.loose = True
                found = self.sincos(angle)
                if field.same(found.sine, sine) and field.same(found.cosine, cosine):
                    return angle
        return None
