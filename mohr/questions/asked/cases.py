"""Questions about some of the loads: one case, a tendon's secondary effect, and Betti's theorem."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.agreement import held_against
from mohr.analysis.element import Element
from mohr.analysis.loading import case_factor, loading_of
from mohr.analysis.solved import Solved
from mohr.analysis.state import position_of
from mohr.diagrams.products import total
from mohr.errors import InputError
from mohr.model.parts import STRAINS, Load, Settlement, Structure, Tendon
from mohr.questions.answers import Answer, plain_answer
from mohr.questions.asked.composite import Composite
from mohr.questions.working import under


def _loads_of(structure: Structure, case: str) -> list[Load]:
    return [load for load in structure.loads if load.case == case]


class OfCase(Composite):
    """A result under the loads of one case."""

    loads: list[Load]
    alone: Answer  # under those loads

    def chosen(self) -> list[Load]:
        """The loads that act."""
        return _loads_of(self.solved.structure, self.special.names[0])

    def work(self) -> sp.Expr:
        self.need_superposition()
        (query,) = self.special.queries
        self.loads = self.chosen()
        self.alone = plain_answer(under(self.solved, self.loads), query.text, query)
        self.facts += self.alone.facts
        return self.alone.value


def tendon_loads(structure: Structure) -> list[Load]:
    """The equivalent loads of all tendons."""
    return [load for load in structure.loads if isinstance(load.origin, Tendon)]


def _runs_through(tendon: Tendon, element: Element, x: Number) -> bool:
    """Whether the tendon is in the section just after x, or at the member's end just before."""
    field = element.field
    start, end = map(field.lift, tendon.span) if tendon.span else (field.zero, element.length)
    if field.order(x, start) < 0:
        return False
    return field.order(x, end) < 0 or field.same(end, element.length)


def primary_force(solved: Solved, element: Element, action: str, x: Number) -> Number:
    """What the tendons give on a determinate beam: N = −P, M = −P e and V = −P e′."""
    force = solved.field.zero
    for tendon in solved.structure.tendons:
        if tendon.member == element.name and _runs_through(tendon, element, x):
            arms = {"N": sp.S.One, "M": tendon.eccentricity, "V": sp.diff(tendon.eccentricity, X)}
            factor = case_factor(solved.structure, tendon)
            force -= solved.field.lift(tendon.force * arms[action] * factor, {X: x})
    return force


class Secondary(OfCase):
    """The part of a force under prestress that the redundant restraints cause."""

    primary: Number  # the other part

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
    """What one load does on the displacements of the other case."""

    load: Load
    value: Number


def _is_imposed(load: Load) -> bool:
    """Whether it is a settlement or a strain, and so no force."""
    return isinstance(load, Settlement) or getattr(load, "key", "") in STRAINS


class Betti(Composite):
    """Each case's loads on the other's displacements. The two sums are equal."""

    works: list[list[Work]]  # by case
    sums: list[Number]

    def work(self) -> sp.Expr:
        self.need_superposition()
        field = self.field
        first, second = (_loads_of(self.solved.structure, case) for case in self.special.names)
        if any(map(_is_imposed, [*first, *second])):
            raise InputError(
                "Betti's theorem is for forces; name cases without settlement, temperature or "
                "misfit"
            )
        self.works = [self._works(first, second), self._works(second, first)]
        self.sums = [sum((work.value for work in side), field.zero) for side in self.works]
        size = field.total_size(work.value for side in self.works for work in side)
        held_against(field, self.sums[0], self.sums[1], size, "Betti's two works")
        return field.tidy(self.sums[0])

    def _works(self, own: Sequence[Load], other: Sequence[Load]) -> list[Work]:
        method = self.solved.method
        moved = under(self.solved, other).response.final
        works = []
        for load in own:
            state = method.primary.state(loading_of(method.statics, [load]))
            works.append(Work(load, total(self.field, method.rows(moved, state))))
        return works
