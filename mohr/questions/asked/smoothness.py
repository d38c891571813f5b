"""Where a trial function is not finite, not real or not smooth enough on its beam."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import X
from mohr.algebra.notation.printing import figures, typed
from mohr.algebra.numeric.evaluate import NoValueError, precisely
from mohr.common.sentences import later
from mohr.errors import InputError, LimitError
from mohr.questions.asked.beam_line import BeamLine
from mohr.questions.roots import Roots

_INFINITE = later("infinite"), later("finite")
_COMPLEX = later("not real"), later("real")
_JUMP = later("discontinuous"), later("continuous")
# The derivative whose square is in the energy. A force need only be finite.
_STRAINED = {"w": 2, "u": 1}
_HIGHEST = _STRAINED | {"M": 1, "N": 0}  # the derivative to look at; that of M is a force too
# Two distances from a place, as powers of ten of the length. A decimal has only so many digits.
_NEAR, _NEAR_A_DECIMAL = (30, 60), (6, 11)
_LEVEL = 1.01  # what falls or grows by less between them does neither
NO_KINKS = "a trial function is one smooth formula in x; give one without abs, a kink or a jump"


class Flaw(NamedTuple):
    what: str  # such as "w", or the integral in the energy
    place: str
    found: str  # words, such as "infinite"
    needed: str


def flaws(beam: BeamLine, function: sp.Expr) -> list[Flaw]:
    if function.has(sp.Abs, sp.Piecewise, sp.Max, sp.Min):
        raise InputError(NO_KINKS)
    return list(_Function(beam, function).flaws()) if any(_critical(function)) else []


def _critical(function: sp.Expr) -> Iterator[sp.Expr]:
    """What is zero wherever it may fail to be smooth, the innermost first."""
    for part in sp.postorder_traversal(function):
        inner = part.args[0] if part.args else sp.S.One
        if not inner.has(X):
            continue
        if isinstance(part, sp.log) or (part.is_Pow and not (part.exp.is_Integer and part.exp > 0)):
            yield inner
        elif isinstance(part, sp.tan | sp.cot):
            yield sp.cos(inner) if isinstance(part, sp.tan) else sp.sin(inner)
        elif isinstance(part, sp.asin | sp.acos):
            yield from (1 - inner, 1 + inner)


class _Function:
    def __init__(self, beam: BeamLine, function: sp.Expr) -> None:
        self.beam, self.function = beam, function
        self.whole = Piece(sp.S.Zero, beam.field.tidy(beam.length), function)
        self.critical = list(dict.fromkeys(_critical(function)))
        what = f"whether {typed(function)} is finite on the whole beam"
        self.roots = Roots(beam.field, [self.whole], what)

    def flaws(self) -> Iterator[Flaw]:
        letter = self.beam.letter
        powers = (power.exp for power in self.function.atoms(sp.Pow) if power.base.has(X))
        if any(symbol.name in self.roots.open for n in powers for symbol in n.free_symbols):
            raise InputError(
                f"whether {typed(self.function)} is smooth enough depends on its exponent; give "
                "that as a number"
            )
        places = [
            x for part in self.critical for x in self.roots.on(self.whole._replace(value=part))
        ]
        by_number = {f"{self.roots.number(x):.12g}": x for x in places}
        places = sorted(by_number.values(), key=self.roots.number)
        complex_on = [
            f"{self._name(start)} … {self._name(end)}"
            for start, end in pairwise([self.whole.start, *places, self.whole.end])
            if self._is_complex(start, end)
        ]
        yield from (Flaw(letter, stretch, *_COMPLEX) for stretch in complex_on)
        if not complex_on:
            yield from filter(None, map(self._flaw_at, places))

    def _node(self, place: sp.Expr) -> str | None:
        number, field = self.roots.number, self.beam.field
        gaps = {node: number(place) - number(field.tidy(x)) for node, x in self.beam.nodes.items()}
        near = (node for node, gap in gaps.items() if abs(gap) <= 1e-12 * number(self.whole.end))
        return next(near, None)

    def _name(self, place: sp.Expr) -> str:
        number, rest = place.as_coeff_Mul()
        if number.is_Float:
            return self._node(place) or figures(float(number)) + f"*{typed(rest)}" * (rest != 1)
        return self._node(place) or typed(place)

    def _is_complex(self, start: sp.Expr, end: sp.Expr) -> bool:
        if self._node(start) and self._node(start) == self._node(end):
            return False
        middle = (start + end) / 2
        try:
            for part in self.function.atoms(sp.Pow, sp.log) if self.roots.open else ():
                if part.args[0].has(X) and not (part.is_Pow and part.exp.is_Integer):
                    self.roots.sign(part.args[0], middle)  # refuses where the symbols decide it
            self.roots.height(self.function, middle)
        except NoValueError:
            return True
        return False

    def _flaw_at(self, place: sp.Expr) -> Flaw | None:
        """By how the function and its derivatives behave as the place is neared."""
        letter, name, node = self.beam.letter, self._name(place), self._node(place)
        first, *_, last = self.beam.nodes
        sides = [side for side, end in ((-1, first), (1, last)) if node != end]
        powers = _NEAR_A_DECIMAL if place.has(sp.Float) else _NEAR
        strained = _STRAINED.get(letter, 0)
        for order in range(_HIGHEST[letter] + 1):
            what, derivative = letter + ("", "′", "″")[order], sp.diff(self.function, X, order)
            try:
                nearing = [[self._beside(derivative, place, s, n) for n in powers] for s in sides]
            except (NoValueError, LimitError):
                return Flaw(what, name, *_INFINITE)
            if order and order == strained:
                # The integral of its square is finite if it grows more slowly than 1/√x.
                most = 10 ** ((powers[1] - powers[0]) / 2) / _LEVEL
                if any(abs(nearer) > sp.Rational(most) * abs(near) for near, nearer in nearing):
                    return Flaw(f"∫ {what}² dx", name, *_INFINITE)
            elif any(abs(nearer) > _LEVEL * abs(near) for near, nearer in nearing):
                return Flaw(what, name, *_INFINITE)
            elif len(sides) == 2 and self._jumps(*nearing):
                # A hinge allows w a kink, and a point load gives a force a kink or a jump.
                if not strained or (order and node and len(self.beam.joined(node)) < 2):
                    raise InputError(NO_KINKS)
                return Flaw(what, name, *_JUMP)
        return None

    def _beside(self, formula: sp.Expr, place: sp.Expr, side: int, power: int) -> sp.Rational:
        x = place + side * self.whole.end / 10**power
        if x.has(sp.Float):
            place, end = (sp.Rational(self.roots.number(v)) for v in (place, self.whole.end))
            x = place + side * end / 10**power
        value = precisely(formula, {**self.roots.point, X.name: x}, 400)
        return sp.Rational(int(value.p), int(value.q))

    @staticmethod
    def _jumps(before: list[sp.Rational], after: list[sp.Rational]) -> bool:
        near, nearer = (abs(b - a) for a, b in zip(before, after, strict=True))
        return bool(nearer * 10**100 > abs(after[1]) and nearer * _LEVEL > near)
