"""Where all moving loads stand for an extreme, and the forces that they then give."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import case_factor
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.model.parts import Live, Load, PointLoad, Structure
from mohr.model.queries import Quantity
from mohr.model.spaces import is_rotation
from mohr.questions.moving.track import Axle, Crossing, Stretch
from mohr.questions.working import query_for, under, work_out

UNSURE = 1e-7  # at a place in decimals, a force this far below the others is zero


class Section(NamedTuple):
    """The place of an extreme, and what is asked for there."""

    quantity: Quantity
    element: Element
    x: Number
    side: int  # -1 just before x, 1 just after
    rounded: bool = False

    def is_at(self, x: Number) -> bool:
        """Whether x is this place, as a formula or at [values]."""
        field = self.element.field
        gap = x - self.x
        return field.is_zero(gap, self.element.length) or field.vanishes_at_values(gap)

    @property
    def is_inside(self) -> bool:
        """Whether it is at neither end of its member."""
        length = self.element.length
        return not any(self.element.field.is_zero(gap, length) for gap in (self.x, self.x - length))

    @property
    def jumps_under_an_axle(self) -> bool:
        """Whether it is a normal or a shear force in a beam."""
        is_force = self.quantity.kind == "action" and not is_rotation(self.quantity.component)
        return is_force and self.element.member.kind == "beam"

    def cuts_at(self, axle: Axle) -> bool:
        """Whether the axle stands here, and its side matters."""
        return self.jumps_under_an_axle and axle.leg.element is self.element and self.is_at(axle.x)

    def side_for(self, axle: Axle) -> int:
        """On which side of an axle the cut runs; 0 where that does not matter."""
        return (-axle.lean or self.side) if self.cuts_at(axle) else 0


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
    """The covered stretches, as loads of the model."""
    for stretch in lanes:
        yield from stretch.loads(case_factor(structure, stretch.load))


class Arrangement(NamedTuple):
    """One position of all moving loads. `fixed` are the permanent loads that count."""

    fixed: Sequence[Load]
    live: Sequence[Live] = ()
    lanes: Sequence[Stretch] = ()
    crossings: Sequence[Crossing] = ()

    @property
    def rounded(self) -> bool:
        """Whether a load's place is a decimal that stands for an irrational number."""
        return any(s.rounded for s in self.lanes) or any(c.rounded for c in self.crossings)

    @property
    def resting(self) -> list[Load]:
        """The loads that stand where the model has them."""
        return [*self.fixed, *(load for span in self.live for load in span.loads)]

    def loads(self, structure: Structure, group: Group) -> list[Load]:
        """Those of one group, as loads of the model."""
        loads: list[Load] = []
        if group.has_the_rest:
            loads += [*self.resting, *lane_loads(structure, self.lanes)]
            loads += [load for crossing in self.crossings for load in crossing.patch_loads()]
        for crossing, axles in zip(self.crossings, group.axles, strict=True):
            loads += crossing.axle_loads(axles)
        return loads

    def together(self, side: int = 1) -> Group:
        """All loads in one group."""
        return Group(side, [crossing.axles for crossing in self.crossings], True)

    def _has_a_load_at(self, section: Section) -> bool:
        """Whether a point load that is no axle stands there."""
        element = section.element
        points = (p for p in self.resting if isinstance(p, PointLoad) and p.member == element.name)
        return any(section.is_at(element.field.lift(load.at)) for load in points)

    def groups(self, section: Section) -> list[Group]:
        """One, unless the cut runs between an axle and another force at the very same place."""
        side = section.side
        if not section.jumps_under_an_axle:
            return [self.together(side)]
        axles = (axle for crossing in self.crossings for axle in crossing.axles)
        sides = set(map(section.side_for, axles)) - {0}
        if not sides or self._has_a_load_at(section):
            sides.add(side)
        if len(sides) == 1:
            return [self.together(sides.pop())]
        return self._parted(section)

    def _parted(self, section: Section) -> list[Group]:
        """The axles for which the cut runs on the other side, apart from all else."""
        side = section.side
        usual = [[a for a in c.axles if section.side_for(a) != -side] for c in self.crossings]
        apart = [[a for a in c.axles if section.side_for(a) == -side] for c in self.crossings]
        return [Group(side, usual, True), Group(-side, apart, False)]

    def value(self, solved: Solved, section: Section) -> Number:
        """What the loads give at the section. `solved` may be the same structure in floats."""
        quantity = section.quantity
        field = solved.field
        element = solved.statics.elements[section.element.name]
        x = field.lift(section.element.field.tidy(section.x))
        if field.same(element.length, x):
            x = element.length
        value = field.zero
        for group in self.groups(section):
            loaded = under(solved, self.loads(solved.structure, group))
            if quantity.kind == "action":
                value += loaded.response.final.beside(element, quantity.name, x, group.side)
            else:
                value += work_out(*loaded, query_for(quantity, runs=True), x).value
        return value

    def companions(
        self, solved: Solved, section: Section, number: Callable[[Number], float]
    ) -> list[Companion]:
        """Where the extreme holds on both sides of a load, a force that jumps has two values."""
        element = section.element
        groups = self.groups(section)
        states = [under(solved, self.loads(solved.structure, g)).response.final for g in groups]
        is_sure = solved.field.exact and not (section.rounded or self.rounded)
        forces = _Forces(solved, section, states, None if is_sure else number)
        has_two_sides = (
            section.is_inside and len(groups) == 1 and not forces.jumps(section.quantity.name)
        )
        found = []
        for action in element.space.actions:
            if action == section.quantity.name:
                continue
            if has_two_sides and forces.jumps(action):
                for side in (-1, 1):
                    value = forces.value(action, [side])
                    found.append(Companion(action, side, value, [self.together(side)]))
            else:
                value = forces.value(action, [group.side for group in groups])
                found.append(Companion(action, 0, value, groups))
        return found


class _Forces:
    """The internal forces at a section, from the state under each group of loads.

    `number` is given where a place is in decimals, so that a zero has to be told from noise.
    """

    def __init__(
        self,
        solved: Solved,
        section: Section,
        states: Sequence[State],
        number: Callable[[Number], float] | None,
    ) -> None:
        self.solved = solved
        self.section = section
        self.states = states
        self.number = number

    @cached_property
    def _largest_reaction(self) -> float:
        assert self.number is not None
        zero = self.solved.field.zero
        forces = [r.number for r in self.solved.statics.reactions if not r.is_couple]
        values = (state.values.get(n, zero) for state in self.states for n in forces)
        return max(map(abs, map(self.number, values)), default=0.0)

    def _is_nothing(self, action: str, value: Number) -> bool:
        if self.number is None:
            return self.solved.field.is_zero(value)
        element = self.section.element
        is_moment = is_rotation(element.space.actions[action])
        arm = self.number(element.length) if is_moment else 1.0
        return abs(self.number(value)) <= UNSURE * self._largest_reaction * arm

    def value(self, action: str, sides: Sequence[int]) -> Number:
        """With the cut on the given side for each group."""
        zero = self.solved.field.zero
        element = self.section.element
        pairs = zip(self.states, sides, strict=True)
        value = sum((s.beside(element, action, self.section.x, side) for s, side in pairs), zero)
        return zero if self._is_nothing(action, value) else value

    def jumps(self, action: str) -> bool:
        """For loads in one group: whether the force differs on the two sides."""
        before, after = (self.value(action, [side]) for side in (-1, 1))
        return not self._is_nothing(action, before - after)


class Peak(NamedTuple):
    """An extreme. `section` is missing where the query is no single quantity on a member."""

    value: sp.Expr
    arrangement: Arrangement
    section: Section | None = None
