"""A beam or bar in one straight line, on which functions of one x are tried."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, Wave
from mohr.algebra.field import Number, X
from mohr.algebra.notation.printing import typed
from mohr.analysis.element import Element
from mohr.analysis.solving import Solved
from mohr.analysis.statics import Reaction
from mohr.errors import InputError


class BeamLine:
    """x runs from the first node of the first member. w is toward the right-hand side, so downward
    on a level beam, and u is along x."""

    def __init__(self, solved: Solved, letter: str) -> None:
        self.solved, self.field, self.statics, self.bends = (
            solved,
            solved.field,
            solved.statics,
            letter != "u",
        )
        field, elements = self.field, list(solved.statics.elements.values())
        self.starts: dict[Element, Number] = {}
        self.nodes: dict[str, Number] = {elements[0].member.nodes[0]: field.zero}
        (self.along, side, _), node = elements[0].axis.axes, elements[0].member.nodes[0]
        self.direction = [-c for c in side] if self.bends else self.along
        for element in elements:
            member = element.member
            in_line = not element.axis.curved and all(
                field.is_zero(a - b, 1)
                for a, b in zip(element.axis.axes[0], self.along, strict=True)
            )
            plain = not (member.joints or any(action != "M" for _, action in member.releases))
            if not (
                in_line
                and plain
                and member.nodes[0] == node
                and solved.structure.plane
                and solved.structure.linear
            ):
                raise InputError(
                    f"trial functions are for one straight, linear beam or bar, and {member.name} "
                    "does not carry it on; list its members from one end to the other"
                )
            if ("M" if self.bends else "N") not in element.stiffness:
                raise InputError(
                    f"{member.name} has no {'EI' if self.bends else 'EA'}, so it cannot take that "
                    "shape; give it one"
                )
            self.starts[element], node = self.nodes[node], member.nodes[1]
            self.nodes[node] = self.starts[element] + element.length
        self.length = self.nodes[node]

    def restraints(self) -> Iterator[tuple[Reaction, int, Number]]:
        """Each reaction that works on the function (order 0) or on its slope (1), with its
        share."""
        for reaction in (r for r in self.statics.reactions if r.name):
            if 5 in reaction.direction:
                yield from [(reaction, 1, -self.field.one)] * self.bends
            elif not self.field.is_zero(
                share := sum(c * self.direction[n] for n, c in reaction.direction.items()), 1
            ):
                yield reaction, 0, share

    def at(self, function: sp.Expr, x: Number, order: int = 0) -> Number:
        return self.field.lift(sp.diff(function, X, order), {X: x})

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
