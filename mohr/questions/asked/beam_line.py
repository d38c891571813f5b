"""A beam or bar in one straight line, on which functions of one x are tried."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, Wave
from mohr.algebra.field import X
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.analysis.components import MZ
from mohr.analysis.element import Element
from mohr.analysis.reactions import Reaction
from mohr.analysis.solved import Solved
from mohr.errors import InputError


def cancelled(function: sp.Expr) -> sp.Expr:
    """A ratio that is a polynomial, as that polynomial."""
    if function.is_polynomial(X) or not function.is_rational_function(X):
        return function
    short = sp.cancel(function)
    return sp.factor(short) if short.is_polynomial(X) else function


def _limit(formula: sp.Expr, place: sp.Expr, side: str) -> sp.Expr:
    symbols = (formula.free_symbols | place.free_symbols) - {X}
    positive = {symbol: sp.Dummy(symbol.name, positive=True) for symbol in symbols}
    value = sp.limit(formula.xreplace(positive), X, place.xreplace(positive), side)
    if value.has(sp.Limit, sp.AccumBounds, sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError(
            f"{typed(formula)} has no value at x = {typed(place)}; write the trial function so "
            "that it has one"
        )
    return value.xreplace({dummy: symbol for symbol, dummy in positive.items()})


class BeamLine:
    """x runs from the first node of the first member. w is toward the right-hand side, so downward
    on a level beam, and u is along x.

    `letter` is what is tried: w or M across the beam, u or N along it. That is the `direction`, and
    the `other` is at right angles to it.
    """

    def __init__(self, solved: Solved, letter: str) -> None:
        self.solved, self.field, self.statics = solved, solved.field, solved.statics
        self.letter, self.bends = letter, letter in ("w", "M")
        first = next(iter(solved.statics.elements.values()))
        self.along, side, _ = first.axis.axes
        across = [-c for c in side]
        self.direction: Sequence[Number] = across if self.bends else self.along
        self.other: Sequence[Number] = self.along if self.bends else across
        self.starts: dict[Element, Number] = {}
        node = first.member.nodes[0]
        self.nodes: dict[str, Number] = {node: self.field.zero}
        for element in solved.statics.elements.values():
            self._require(element, node)
            self.starts[element], node = self.nodes[node], element.member.nodes[1]
            self.nodes[node] = self.starts[element] + element.length
        self.length = self.nodes[node]
        self.reactions = [reaction for reaction in self.statics.reactions if reaction.name]
        forces = (r for r in self.reactions if not self.is_couple(r))
        self.is_oblique = any(all(self.shares(r.direction)) for r in forces)

    def _require(self, element: Element, node: str) -> None:
        member, structure = element.member, self.solved.structure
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
        return MZ in reaction.direction

    def is_zero(self, value: Number, size: Number = 0) -> bool:
        """As a formula, or at [values]."""
        return self.field.is_zero(value, size) or self.field.vanishes_at_values(value)

    def shares(self, vector: Mapping[int, Number]) -> tuple[Number, Number]:
        """Of a force: in the trial's direction, and in the other."""
        size = 0 if self.field.exact else sum(abs(vector.get(n, 0)) for n in (0, 1))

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
        """Where the formula is 0/0, its limit from inside the beam."""
        field, derivative = self.field, sp.diff(function, X, order)
        if field.exact and not derivative.is_polynomial(X):
            place = field.tidy(x)
            if derivative.xreplace({X: place}).has(sp.nan, sp.zoo, sp.oo, -sp.oo):
                return field.lift(_limit(derivative, place, "-" if x else "+"))
        return field.lift(derivative, {X: x})

    def size(self, function: sp.Expr, order: int = 0) -> Number:
        """In floats, beside which a value counts as zero."""
        return (
            0
            if self.field.exact
            else 1e3
            * max(abs(self.at(function, self.length * t, order)) for t in (0.17, 0.43, 0.71))
        )

    def on(self, element: Element, functions: Sequence[sp.Expr]) -> list[Function]:
        """In the member's own x, as functions that can be multiplied and integrated."""
        field = self.field
        waves = {wave for f in functions for wave in f.atoms(sp.sin, sp.cos) if wave.has(X)}
        rates = {wave: sp.diff(wave.args[0], X) for wave in waves}
        first = min(rates.values(), key=sp.default_sort_key, default=sp.S.One)
        ratios = {wave: sp.cancel(rate / first) for wave, rate in rates.items()}
        stand_ins = {wave: sp.Dummy() for wave in waves}
        bare = [f.xreplace(stand_ins) for f in functions]
        if (
            first.has(X)
            or not all(r.is_Rational for r in ratios.values())
            or not all(f.is_polynomial(X, *stand_ins.values()) for f in bare)
        ):
            raise InputError(
                f"{typed(functions[0])} and its kin cannot be integrated here; use powers of x, "
                "and sines and cosines of multiples of one argument"
            )
        steps = math.lcm(*(int(ratio.q) for ratio in ratios.values()))
        radius, start = steps / field.lift(first), self.starts[element]
        basis: list[Function] = [Polynomial([start, field.one])]
        for wave in stand_ins:
            sine, cosine = field.sincos(field.lift(wave.args[0], {X: start}))
            sizes = (cosine, sine) if isinstance(wave, sp.sin) else (-sine, cosine)
            basis.append(
                Wave(
                    [
                        ((0, int(ratios[wave] * steps), kind), c)
                        for kind, c in zip((True, False), sizes, strict=True)
                    ],
                    radius,
                    field,
                )
            )
        found = []
        for function in bare:
            total: Function = Polynomial()
            for powers, c in sp.Poly(function, X, *stand_ins.values()).terms():
                term: Function = Polynomial([field.lift(c)])
                for factor in (
                    f for f, power in zip(basis, powers, strict=True) for _ in range(power)
                ):
                    term = term * factor
                total = total + term
            found.append(total)
        return found
