"""Where all moving loads stand for an extreme, and the forces that they then give."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.solved import Solved
from mohr.model.parts import Live, Load, PointLoad, Structure
from mohr.model.queries import Quantity, Query
from mohr.questions.asked.composite import under
from mohr.questions.moving.track import Axle, Crossing, Stretch
from mohr.questions.working import work_out

UNSURE = 1e-7  # at a place in decimals, a force this far below the others is zero


class Section(NamedTuple):
    """The place of an extreme, and what is asked for there."""

    quantity: Quantity
    element: Element
    x: Number
    side: int  # -1 just before x, 1 just after
    rounded: bool = False

    def is_at(self, x: Number) -> bool:
        field, gap = self.element.field, x - self.x
        return field.is_zero(gap, self.element.length) or field.vanishes_at_values(gap)

    @property
    def jumps_under_an_axle(self) -> bool:
        is_force = self.quantity.kind == "action" and self.quantity.component < 3
        return is_force and self.element.member.kind == "beam"

    def cuts_at(self, axle: Axle) -> bool:
        """Whether the axle stands here, and its side matters."""
        return self.jumps_under_an_axle and axle.leg.element is self.element and self.is_at(axle.x)


class Group(NamedTuple):
    """Loads for which the cut runs on the same side of the section."""

    side: int
    axles: Sequence[Sequence[Axle]]  # by train
    has_the_rest: bool  # all loads that are no axles


class Companion(NamedTuple):
    """Another internal force at the section."""

    action: str
    side: int  # 0 where it is the same on both
    value: Number
    groups: Sequence[Group]


def lane_loads(structure: Structure, lanes: Sequence[Stretch]) -> Iterator[Load]:
    for stretch in lanes:
        yield from stretch.loads(structure.factors.get(stretch.load.case, sp.S.One))


class Arrangement(NamedTuple):
    """`fixed` are the permanent loads that count."""

    fixed: Sequence[Load]
    live: Sequence[Live] = ()
    lanes: Sequence[Stretch] = ()
    crossings: Sequence[Crossing] = ()

    @property
    def rounded(self) -> bool:
        return any(s.rounded for s in self.lanes) or any(c.rounded for c in self.crossings)

    @property
    def resting(self) -> list[Load]:
        """The loads that stand where the model has them."""
        return [*self.fixed, *(load for span in self.live for load in span.loads)]

    def loads(self, structure: Structure, group: Group) -> list[Load]:
        loads: list[Load] = []
        if group.has_the_rest:
            loads += [*self.resting, *lane_loads(structure, self.lanes)]
            loads += [load for crossing in self.crossings for load in crossing.patch_loads()]
        for crossing, axles in zip(self.crossings, group.axles, strict=True):
            loads += crossing.axle_loads(axles)
        return loads

    def together(self, side: int = 1) -> Group:
        return Group(side, [crossing.axles for crossing in self.crossings], True)

    def groups(self, section: Section) -> list[Group]:
        """One, unless the cut runs between an axle and another force at the very same place."""
        element, field = section.element, section.element.field

        def side_for(axle: Axle) -> int:
            return (-axle.lean or section.side) if section.cuts_at(axle) else 0

        if not section.jumps_under_an_axle:
            return [self.together(section.side)]
        sides = {side_for(axle) for crossing in self.crossings for axle in crossing.axles} - {0}
        points = (p for p in self.resting if isinstance(p, PointLoad) and p.member == element.name)
        if not sides or any(section.is_at(field.lift(load.at)) for load in points):
            sides.add(section.side)
        if len(sides) == 1:
            return [self.together(sides.pop())]
        side = section.side
        usual = [[a for a in c.axles if side_for(a) != -side] for c in self.crossings]
        apart = [[a for a in c.axles if side_for(a) == -side] for c in self.crossings]
        return [Group(side, usual, True), Group(-side, apart, False)]

    def value(self, solved: Solved, section: Section) -> Number:
        """`solved` may be the same structure in floats."""
        quantity, field = section.quantity, solved.field
        element = solved.statics.elements[section.element.name]
        x = field.lift(section.element.field.tidy(section.x))
        x = element.length if field.same(element.length, x) else x
        value = field.zero
        for group in self.groups(section):
            loaded = under(solved, self.loads(solved.structure, group))
            if quantity.kind == "action":
                value += loaded.response.final.beside(element, quantity.name, x, group.side)
            else:
                value += work_out(*loaded, Query("", ((sp.S.One, quantity),), True), x).value
        return value

    def companions(
        self, solved: Solved, section: Section, number: Callable[[Number], float]
    ) -> list[Companion]:
        """Where the extreme holds on both sides of a load, a force that jumps has two values."""
        field, element, x = solved.field, section.element, section.x
        groups = self.groups(section)
        states = [under(solved, self.loads(solved.structure, g)).response.final for g in groups]
        is_sure = field.exact and not (section.rounded or self.rounded)
        reactions = (
            state.values.get(r.number, 0)
            for state in states
            for r in solved.statics.reactions
            if not r.is_couple
        )
        forces = 0.0 if is_sure else max(map(abs, map(number, reactions)), default=0.0)

        def is_nothing(action: str, value: Number) -> bool:
            if is_sure:
                return field.is_zero(value)
            arm = number(element.length) if element.space.actions[action] >= 3 else 1.0
            return abs(number(value)) <= UNSURE * forces * arm

        def force(action: str, cuts: Sequence[Group]) -> Number:
            pairs = zip(states, cuts, strict=True)
            value = sum(state.beside(element, action, x, group.side) for state, group in pairs)
            return field.zero if is_nothing(action, value) else value

        def jumps(action: str) -> bool:
            before, after = (force(action, [self.together(side)]) for side in (-1, 1))
            return not is_nothing(action, before - after)

        is_inside = not any(field.is_zero(x - end, element.length) for end in (0, element.length))
        has_two_sides = is_inside and len(groups) == 1 and not jumps(section.quantity.name)
        found = []
        for action in element.space.actions:
            if action == section.quantity.name:
                continue
            if has_two_sides and jumps(action):
                for side in (-1, 1):
                    cuts = [self.together(side)]
                    found.append(Companion(action, side, force(action, cuts), cuts))
            else:
                found.append(Companion(action, 0, force(action, groups), groups))
        return found


class Peak(NamedTuple):
    """`section` is missing where the query is no single quantity on a member."""

    value: sp.Expr
    arrangement: Arrangement
    section: Section | None = None
