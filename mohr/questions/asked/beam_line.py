"""A beam or bar in one straight line, on which functions of one x are tried."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, Wave
from mohr.algebra.field import X
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number, from_float
from mohr.analysis.element import Element
from mohr.analysis.reactions import Reaction
from mohr.analysis.solved import Solved
from mohr.errors import InputError

# In floats, a function's size is read at a few shares of the length, none of them a likely zero.
_SAMPLED_AT = (0.17, 0.43, 0.71)
_MARGIN = 1e3  # on that size, since a trial function's terms may be larger and cancel


def cancelled(function: sp.Expr) -> sp.Expr:
    """A ratio that is a polynomial, as that polynomial."""
    if function.is_polynomial(X) or not function.is_rational_function(X):
        return function
    short = sp.cancel(function)
    return sp.factor(short) if short.is_polynomial(X) else function


def _limit(formula: sp.Expr, place: sp.Expr, side: str) -> sp.Expr:
    """As x nears the place from one side, with all other symbols positive."""
    symbols = (formula.free_symbols | place.free_symbols) - {X}
    positive = {symbol: sp.Dummy(symbol.name, positive=True) for symbol in symbols}
    value = sp.limit(formula.xreplace(positive), X, place.xreplace(positive), side)
    if value.has(sp.Limit, sp.AccumBounds, sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(
            f"{typed(formula)} has no value at x = {typed(place)}; write the trial function so "
            "that it has one"
        )
    return value.xreplace({dummy: symbol for symbol, dummy in positive.items()})


class _Harmonics(NamedTuple):
    """Sines and cosines whose arguments grow at whole `multiples` of `rate`/`steps`."""

    rate: sp.Expr
    steps: int
    multiples: dict[sp.Expr, int]


def _harmonics(waves: Sequence[sp.Expr]) -> _Harmonics | None:
    """None unless their arguments are linear in x, at rates in rational ratios."""
    rates = {wave: sp.diff(wave.args[0], X) for wave in waves}
    first = min(rates.values(), key=sp.default_sort_key, default=sp.S.One)
    ratios = {wave: sp.cancel(rate / first) for wave, rate in rates.items()}
    if first.has(X) or not all(ratio.is_Rational for ratio in ratios.values()):
        return None
    steps = math.lcm(*(int(ratio.q) for ratio in ratios.values()))
    return _Harmonics(first, steps, {wave: int(ratio * steps) for wave, ratio in ratios.items()})


class BeamLine:
    """x runs from the first node of the first member. w is toward the right-hand side, so downward
    on a level beam, and u is along x.

    `letter` is what is tried: w or M across the beam, u or N along it. That is the `direction`, and
    the `other` is at right angles to it.
    """

    def __init__(self, solved: Solved, letter: str) -> None:
        self.solved = solved
        self.field = solved.field
        self.statics = solved.statics
        self.letter = letter
        self.bends = letter in ("w", "M")
        first = next(iter(solved.statics.elements.values()))
        self.along, side, _ = first.axis.axes
        across = [-c for c in side]
        self.direction: Sequence[Number] = across if self.bends else self.along
        self.other: Sequence[Number] = self.along if self.bends else across
        self.starts: dict[Element, Number] = {}  # the x of each member's first node
        node = first.member.nodes[0]
        self.nodes: dict[str, Number] = {node: self.field.zero}
        for element in solved.statics.elements.values():
            self._require_in_line(element, node)
            self._require_to_follow(element)
            self.starts[element] = self.nodes[node]
            node = element.member.nodes[1]
            self.nodes[node] = self.starts[element] + element.length
        self.length = self.nodes[node]
        self.reactions = [reaction for reaction in self.statics.reactions if reaction.name]
        forces = (r for r in self.reactions if not r.is_couple)
        # Whether a support slopes against the beam, and so holds a mix of w and u.
        self.is_oblique = any(all(self.shares(r.direction)) for r in forces)

    def _require_in_line(self, element: Element, node: str) -> None:
        """Refuses a member that does not carry the beam straight on from this node."""
        member = element.member
        structure = self.solved.structure
        if not structure.linear:
            raise InputError(
                "trial functions are for linear structures; remove the cables, gaps, nonlinear "
                "laws and lift_off"
            )
        pairs = zip(element.axis.axes[0], self.along, strict=True)
        in_line = not element.axis.curved and all(self.field.is_zero(a - b, 1) for a, b in pairs)
        if not (in_line and member.nodes[0] == node and structure.plane):
            raise InputError(
                f"trial functions are for one straight, linear beam or bar, and {member.name} "
                "does not carry it on; list its members from one end to the other"
            )

    def _require_to_follow(self, element: Element) -> None:
        """Refuses a member that cannot take the shape, or the force, that is tried."""
        member = element.member
        if member.joints or any(action != "M" for _, action in member.releases):
            raise InputError(
                f"{member.name} has a spring or a slide at an end, so it does not move with its "
                "node as a trial function does; keep to rigid joints and hinges, and give a spring "
                "or a slide to the support"
            )
        if self.letter == "M" and member.kind != "beam":
            raise InputError(f"{member.name} is no beam, so it takes no moment; try N instead")
        action, key = ("M", "EI") if self.bends else ("N", "EA")
        if self.letter in ("w", "u") and action not in element.stiffness:
            raise InputError(
                f"{member.name} has no {key}, so it cannot take that shape; give it one"
            )

    @staticmethod
    def is_couple(reaction: Reaction) -> bool:
        return reaction.is_couple

    def is_zero(self, value: Number, size: float = 0) -> bool:
        """Whether it is zero as a formula, at [values], or in floats beside `size`."""
        return self.field.is_zero(value, size) or self.field.vanishes_at_values(value)

    def shares(self, vector: Mapping[int, Number]) -> tuple[Number, Number]:
        """Of a force: in the trial's direction, and in the other."""
        size = self.field.total_size(vector[n] for n in (0, 1) if n in vector)

        def along(way: Sequence[Number]) -> Number:
            share = sum((vector.get(n, 0) * way[n] for n in (0, 1)), self.field.zero)
            return self.field.zero if self.is_zero(share, size) else share

        return along(self.direction), along(self.other)

    def joined(self, node: str) -> list[Element]:
        """The members that turn with the node."""
        return [
            element
            for element, end in self.statics.ends_at[node]
            if element.member.kind == "beam" and (end, "M") not in element.member.releases
        ]

    def at(self, function: sp.Expr, x: Number, order: int = 0) -> Number:
        """The derivative of that `order` at x. Where it is 0/0, its limit from inside the beam."""
        field = self.field
        derivative = sp.diff(function, X, order)
        if field.exact and not derivative.is_polynomial(X):
            place = field.tidy(x)
            if derivative.xreplace({X: place}).has(sp.nan, sp.zoo, sp.oo, -sp.oo):
                return field.lift(_limit(derivative, place, "-" if x else "+"))
        return field.lift(derivative, {X: x})

    def size(self, function: sp.Expr, order: int = 0) -> float:
        """In floats, the size beside which a value of that derivative counts as zero."""
        if self.field.exact:
            return 0.0
        places = (self.length * from_float(share) for share in _SAMPLED_AT)
        return _MARGIN * self.field.largest_size(self.at(function, x, order) for x in places)

    def on(self, element: Element, functions: Sequence[sp.Expr]) -> list[Function]:
        """In the member's own x, as functions that can be multiplied and integrated."""
        waves = {wave for f in functions for wave in f.atoms(sp.sin, sp.cos) if wave.has(X)}
        stand_ins = {wave: sp.Dummy() for wave in waves}
        variables = [X, *stand_ins.values()]
        bare = [function.xreplace(stand_ins) for function in functions]
        harmonics = _harmonics(list(stand_ins))
        if harmonics is None or not all(f.is_polynomial(*variables) for f in bare):
            raise InputError(
                f"{typed(functions[0])} and its kin cannot be integrated here; use powers of x, "
                "and sines and cosines of multiples of one argument"
            )
        start = self.starts[element]
        basis = [Polynomial([start, self.field.one]), *self._waves(harmonics, start)]
        return [self._multiplied_out(sp.Poly(function, *variables), basis) for function in bare]

    def _waves(self, harmonics: _Harmonics, start: Number) -> Iterator[Function]:
        """Each sine and cosine with x counted from `start`, by the rules for a sum of angles."""
        field = self.field
        radius = harmonics.steps / field.lift(harmonics.rate)
        for wave, multiple in harmonics.multiples.items():
            sine, cosine = field.sincos(field.lift(wave.args[0], {X: start}))
            of_sine, of_cosine = (cosine, sine) if isinstance(wave, sp.sin) else (-sine, cosine)
            terms = [((0, multiple, True), of_sine), ((0, multiple, False), of_cosine)]
            yield Wave(terms, radius, field)

    def _multiplied_out(self, polynomial: sp.Poly, basis: Sequence[Function]) -> Function:
        """The polynomial, with the functions of the `basis` put for its variables."""
        total: Function = Polynomial()
        for powers, coefficient in polynomial.terms():
            term: Function = Polynomial([self.field.lift(coefficient)])
            for factor, power in zip(basis, powers, strict=True):
                for _ in range(power):
                    term = term * factor
            total = total + term
        return total
