"""Questions about some of the loads: one case, a tendon's secondary effect, and Betti's theorem."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.agreement import held_against
from mohr.analysis.element import Element
from mohr.analysis.loading import loading_of
from mohr.analysis.solved import Solved
from mohr.analysis.state import position_of
from mohr.diagrams.products import total
from mohr.errors import InputError
from mohr.model.parts import STRAINS, Load, Settlement, Structure, Tendon
from mohr.questions.answers import Answer
from mohr.questions.asked.composite import Composite, under


class OfCase(Composite):
    def chosen(self) -> list[Load]:
        return [load for load in self.solved.structure.loads if load.case == self.special.names[0]]

    def work(self) -> sp.Expr:
        self.need_superposition()
        self.loads, (query,) = self.chosen(), self.special.queries
        self.alone = Answer(under(self.solved, self.loads), query.text, query)
        self.facts += self.alone.facts
        return self.alone.value


def tendon_loads(structure: Structure) -> list[Load]:
    return [load for load in structure.loads if isinstance(load.origin, Tendon)]


def primary_force(solved: Solved, element: Element, action: str, x: Number) -> Number:
    """What the tendons give on a determinate beam: N = −P, M = −P e and V = −P e′."""
    field, force = solved.field, solved.field.zero
    for tendon in (t for t in solved.structure.tendons if t.member == element.name):
        start, end = map(field.lift, tendon.span) if tendon.span else (field.zero, element.length)
        if field.order(x, start) >= 0 and (
            field.order(x, end) < 0 or field.same(end, element.length)
        ):
            arm = {"N": sp.S.One, "M": tendon.eccentricity, "V": sp.diff(tendon.eccentricity, X)}[
                action
            ]
            force -= field.lift(
                tendon.force * arm * solved.structure.factors.get(tendon.case, 1), {X: x}
            )
    return force


class Secondary(OfCase):
    """The part of a force under prestress that the redundant restraints cause."""

    def chosen(self) -> list[Load]:
        if not self.solved.structure.tendons:
            raise InputError("secondary is for a force under prestress; add a tendon")
        if self.special.queries[0].of_kind("motion", "energy"):
            raise InputError(
                "secondary is for a force under prestress; ask for one such as M(AB, B)"
            )
        return tendon_loads(self.solved.structure)

    def work(self) -> sp.Expr:
        super().work()
        self.primary = self.field.zero
        for factor, quantity in self.special.queries[0].of_kind("action"):
            element = self.solved.statics.elements[quantity.member or ""]
            self.primary += self.field.lift(factor) * primary_force(
                self.solved, element, quantity.name, position_of(element, quantity)
            )
        return self.field.tidy(self.alone.workings[0].value - self.primary)


class Work(NamedTuple):
    load: Load
    value: Number


class Betti(Composite):
    """Each case's loads on the other's displacements. The two sums are equal."""

    def work(self) -> sp.Expr:
        self.need_superposition()
        solved, field = self.solved, self.field
        cases = [
            [load for load in solved.structure.loads if load.case == case]
            for case in self.special.names
        ]
        if any(
            isinstance(p, Settlement) or getattr(p, "key", "") in STRAINS
            for loads in cases
            for p in loads
        ):
            raise InputError(
                "Betti's theorem is for forces; name cases without settlement, temperature or "
                "misfit"
            )
        self.works: list[list[Work]] = []
        for own, other in (cases, cases[::-1]):
            moved = under(solved, other).response.final
            states = (
                solved.method.primary.state(loading_of(solved.statics, [load])) for load in own
            )
            self.works.append(
                [
                    Work(load, total(field, solved.method.rows(moved, state)))
                    for load, state in zip(own, states, strict=True)
                ]
            )
        self.sums = [sum((work.value for work in side), field.zero) for side in self.works]
        size = 0 if field.exact else sum(abs(work.value) for side in self.works for work in side)
        held_against(field, self.sums[0], self.sums[1], size, "Betti's two works")
        return field.tidy(self.sums[0])
