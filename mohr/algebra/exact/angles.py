"""Exact sines and cosines, and the angle that belongs to a pair of them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import sympy as sp
from flint import fmpq

from mohr.algebra.facts import Ground
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import middle, rational

if TYPE_CHECKING:
    from mohr.algebra.exact.field import ExactField

Pair = tuple[Number, Number]  # sine, cosine


def _added(first: Pair, second: Pair) -> Pair:
    (s, c), (t, d) = first, second
    return s * d + c * t, c * d - s * t


class Angles:
    def __init__(self, field: ExactField) -> None:
        self.field = field
        self._lasting: dict[sp.Expr, Pair] = {}
        self.asked: dict[sp.Expr, Pair] = {}

    @property
    def acute(self) -> dict[sp.Expr, Pair]:
        """The generators that are angles below a right angle."""
        return self._lasting | self.asked

    def declare(self, symbol: sp.Symbol) -> None:
        """A symbol that the user put inside sin, cos or tan is an acute angle."""
        field = self.field
        if symbol in self.acute or symbol.name in field.fixed:
            return
        if symbol.name in field.symbols.angles:
            self._register(symbol, self._pair(symbol, True))
        elif symbol.name not in field.symbols.names:  # a question's own, so for it alone
            for excess in field.lift(sp.pi / 2 - symbol), 1 - self._pair(symbol, True)[0]:
                field.know(excess, Ground.ASSUMED)
            self.asked[symbol] = self._pair(symbol, True)

    def _register(self, angle: sp.Expr, pair: Pair) -> None:
        self._lasting[angle] = pair
        field = self.field
        if angle.free_symbols:
            field.axioms += [field.lift(sp.pi) / 2 - field.lift(angle), 1 - pair[0]]

    def _pair(self, angle: sp.Expr, acute: bool) -> Pair:
        ring = self.field.ring
        ring.loose |= not angle.is_Symbol
        sine = ring.generator(sp.sin(angle, evaluate=False), acute)
        return sine, ring.generator(sp.cos(angle, evaluate=False), acute, 1 - sine * sine)

    def sincos(self, angle: Number) -> Pair:
        field, ring = self.field, self.field.ring
        top, bottom = ring.parts(angle)
        pair, rest = (field.zero, field.one), angle
        for powers, times in ring.terms(top // bottom):
            if len(powers) != 1 or powers[0][1] != 1:
                continue
            base = ring.generators[powers[0][0]].expression
            if base is sp.pi:
                part = self._of_turn(times)
            elif base in self.acute and times.q <= 2 and abs(times) <= 12:
                part = self._multiple(base, times)
            else:
                continue
            pair, rest = _added(pair, part), rest - times * ring.element(powers[0][0])
        if not rest:
            return pair
        sign = 1 if ring.parts(rest)[0].leading_coefficient() > 0 else -1
        sine, cosine = self._pair(field.tidy(rest * sign), False)
        return _added(pair, (sine * sign, cosine))

    def _multiple(self, base: sp.Expr, times: fmpq) -> Pair:
        field, step = self.field, self.acute[base]
        if times.q == 2 and base.is_Symbol:
            step = self._pair(base / 2, True)
        elif times.q == 2:
            step = field.sqrt((1 - step[1]) / 2), field.sqrt((1 + step[1]) / 2)
        pair = field.zero, field.one
        for _ in range(abs(int(times.p))):
            pair = _added(pair, step)
        return pair if times > 0 else (-pair[0], pair[1])

    def _of_turn(self, times: fmpq) -> Pair:
        """Of times * pi, by way of the first eighth of the circle."""
        field = self.field
        quarters = int((2 * times + fmpq(1, 2)).floor())
        rest = times - fmpq(quarters, 2)
        angle = sp.pi * rational(abs(rest))
        if 12 % rest.q:
            sine, cosine = self._pair(angle, True)
        else:
            sine, cosine = field.lift(sp.sin(angle)), field.lift(sp.cos(angle))
        sine = sine if rest >= 0 else -sine
        for _ in range(quarters % 4):
            sine, cosine = cosine, -sine
        return sine, cosine

    def angle(self, sine: Number, cosine: Number) -> Number:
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
            half = field.sqrt((1 - cosine) / 2), field.sqrt((1 + cosine) / 2)
            return 2 * self._inverse_tangent(*half)
        if side < 0:
            return pi - self._inverse_tangent(sine, -cosine)
        return self._inverse_tangent(sine, cosine)

    def _inverse_tangent(self, sine: Number, cosine: Number) -> Number:
        expression = sp.atan(self.field.tidy(sine / cosine), evaluate=False)
        angle = self.field.opaque(expression, True)
        self._register(expression, (sine, cosine))
        return angle

    def _recognised(self, sine: Number, cosine: Number) -> Number | None:
        """A share of pi plus multiples of known angles: found in floats, then proved."""
        field, ring = self.field, self.field.ring

        def sampled(value: Number) -> float:
            top, bottom = ring.parts(value)
            return float(middle(ring.at(top)) / middle(ring.at(bottom)))

        target = math.atan2(sampled(sine), sampled(cosine))
        bases = [(angle := ring.generator(base, True), sampled(angle)) for base in self.acute]
        singles = [(a * n, size * n) for a, size in bases for n in (1, -1, 2, -2)]
        sums = [(a + b, s + t) for a, s in singles[:16] for b, t in singles[:16]]
        for candidate, size in [(field.zero, 0.0), *singles, *sums]:
            steps = (target - size) / math.pi * 720
            if abs(steps - round(steps)) < 1e-8:
                angle = candidate + field.lift(sp.pi) * fmpq(round(steps), 720)
                ring.loose |= 12 % fmpq(round(steps), 720).q != 0
                s, c = self.sincos(angle)
                if field.same(s, sine) and field.same(c, cosine):
                    return angle
        return None
