"""Where a trial function is not finite, not real or not smooth enough on its beam."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import X
from mohr.algebra.notation.printing import figures, typed
from mohr.algebra.numeric.evaluate import NoValueError, precisely, rational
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
_NEAR = (30, 60)
_NEAR_A_DECIMAL = (6, 11)
_LEVEL = 1.01  # what falls or grows by less between them does neither
_BITS = 400  # to which a value is worked out at those distances
_NO_STEP = 10**100  # a step so many times smaller than the value is the rounding of those bits
_AT_A_NODE = 1e-12  # of the length: a place this near a node is named by it
_PRIMES = ("", "′", "″")
NO_KINKS = "a trial function is one smooth formula in x; give one without abs, a kink or a jump"


class Flaw(NamedTuple):
    """A place at which a trial function is not what it must be."""

    what: str  # such as "w", or the integral in the energy
    place: str
    found: str  # words, such as "infinite"
    needed: str


def flaws(beam: BeamLine, function: sp.Expr) -> list[Flaw]:
    """In order along the beam. A function that is written with kinks is refused."""
    if function.has(sp.Abs, sp.Piecewise, sp.Max, sp.Min):
        raise InputError(NO_KINKS)
    return list(_Function(beam, function).flaws()) if any(_critical(function)) else []


def _critical(function: sp.Expr) -> Iterator[sp.Expr]:
    """What is zero wherever it may fail to be smooth, the innermost first."""
    for part in sp.postorder_traversal(function):
        inner = part.args[0] if part.args else sp.S.One
        if inner.has(X):
            yield from _critical_in(part, inner)


def _critical_in(part: sp.Expr, inner: sp.Expr) -> list[sp.Expr]:
    """The same for one function or power of `inner`."""
    if isinstance(part, sp.log) or (part.is_Pow and not (part.exp.is_Integer and part.exp > 0)):
        return [inner]
    if isinstance(part, sp.tan):
        return [sp.cos(inner)]
    if isinstance(part, sp.cot):
        return [sp.sin(inner)]
    if isinstance(part, sp.asin | sp.acos):
        return [1 - inner, 1 + inner]
    return []


class _Approach(NamedTuple):
    """A function's values at the two distances from a place, on one side of it."""

    near: sp.Rational
    nearer: sp.Rational

    def grows(self, factor: sp.Rational | float) -> bool:
        return bool(abs(self.nearer) > factor * abs(self.near))


def _jumps(before: _Approach, after: _Approach) -> bool:
    """Whether the step between the two sides stays as the place is neared."""
    near = abs(after.near - before.near)
    nearer = abs(after.nearer - before.nearer)
    return bool(nearer * _NO_STEP > abs(after.nearer) and nearer * _LEVEL > near)


class _Function:
    """A trial function that has critical parts, such as a root or a divisor."""

    def __init__(self, beam: BeamLine, function: sp.Expr) -> None:
        self.beam = beam
        self.function = function
        self.whole = Piece(sp.S.Zero, beam.field.tidy(beam.length), function)
        self.critical = list(dict.fromkeys(_critical(function)))
        what = f"whether {typed(function)} is finite on the whole beam"
        self.roots = Roots(beam.field, [self.whole], what)

    def _critical_places(self) -> list[sp.Expr]:
        """The zeros of its critical parts, each once and in order."""
        by_number = {}
        for part in self.critical:
            for x in self.roots.on(self.whole._replace(value=part)):
                by_number[f"{self.roots.number(x):.12g}"] = x
        return sorted(by_number.values(), key=self.roots.number)

    def flaws(self) -> Iterator[Flaw]:
        """The stretches on which it is not real; if there are none, its flaws at single places."""
        letter = self.beam.letter
        powers = (power.exp for power in self.function.atoms(sp.Pow) if power.base.has(X))
        if any(symbol.name in self.roots.open for n in powers for symbol in n.free_symbols):
            raise InputError(
                f"whether {typed(self.function)} is smooth enough depends on its exponent; give "
                "that as a number"
            )
        places = self._critical_places()
        complex_on = [
            f"{self._name(start)} … {self._name(end)}"
            for start, end in pairwise([self.whole.start, *places, self.whole.end])
            if self._is_complex(start, end)
        ]
        yield from (Flaw(letter, stretch, *_COMPLEX) for stretch in complex_on)
        if not complex_on:
            yield from filter(None, map(self._flaw_at, places))

    def _node(self, place: sp.Expr) -> str | None:
        """The node at this place, if there is one."""
        number = self.roots.number
        for node, x in self.beam.nodes.items():
            gap = number(place) - number(self.beam.field.tidy(x))
            if abs(gap) <= _AT_A_NODE * number(self.whole.end):
                return node
        return None

    def _name(self, place: sp.Expr) -> str:
        if node := self._node(place):
            return node
        number, rest = place.as_coeff_Mul()
        if not number.is_Float:
            return typed(place)
        decimal = figures(float(number))
        return decimal if rest == 1 else f"{decimal}*{typed(rest)}"

    def _is_complex(self, start: sp.Expr, end: sp.Expr) -> bool:
        """Whether it has no real value between two neighbouring critical places."""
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
        letter = self.beam.letter
        name = self._name(place)
        powers = _NEAR_A_DECIMAL if place.has(sp.Float) else _NEAR
        for order in range(_HIGHEST[letter] + 1):
            what = letter + _PRIMES[order]
            try:
                sides = self._approaches(sp.diff(self.function, X, order), place, powers)
            except (NoValueError, LimitError):
                return Flaw(what, name, *_INFINITE)
            if order == _STRAINED.get(letter):
                # The integral of its square is finite if it grows more slowly than 1/√x.
                most = sp.Rational(10 ** ((powers[1] - powers[0]) / 2) / _LEVEL)
                if any(side.grows(most) for side in sides):
                    return Flaw(f"∫ {what}² dx", name, *_INFINITE)
            elif any(side.grows(_LEVEL) for side in sides):
                return Flaw(what, name, *_INFINITE)
            elif len(sides) == 2 and _jumps(*sides):
                self._refuse_what_may_be_right(place, order)
                return Flaw(what, name, *_JUMP)
        return None

    def _refuse_what_may_be_right(self, place: sp.Expr, order: int) -> None:
        """A hinge allows w a kink, and a point load gives a force a kink or a jump."""
        is_force = self.beam.letter not in _STRAINED
        node = self._node(place)
        if is_force or (order and node and len(self.beam.joined(node)) < 2):
            raise InputError(NO_KINKS)

    def _approaches(
        self, formula: sp.Expr, place: sp.Expr, powers: tuple[int, int]
    ) -> list[_Approach]:
        """From before the place and from after it, as far as the beam goes on there."""
        first, *_, last = self.beam.nodes
        node = self._node(place)
        return [
            _Approach(*(self._beside(formula, place, side, power) for power in powers))
            for side, end in ((-1, first), (1, last))
            if node != end
        ]

    def _beside(self, formula: sp.Expr, place: sp.Expr, side: int, power: int) -> sp.Rational:
        """The value at the length over 10**power from the place."""
        x = place + side * self.whole.end / 10**power
        if x.has(sp.Float):
            place, end = (sp.Rational(self.roots.number(v)) for v in (place, self.whole.end))
            x = place + side * end / 10**power
        return rational(precisely(formula, {**self.roots.point, X.name: x}, _BITS))
