"""The beam equation EI w″ = −M, integrated twice on each stretch, with w positive downward."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from mohr.algebra.calculus.functions import NOTHING, Function, Polynomial, integral_from
from mohr.algebra.field import Number
from mohr.algebra.linear.elimination import Elimination, Vector, add_to
from mohr.analysis.element import Element
from mohr.analysis.solving import Solved
from mohr.analysis.state import State, position_of
from mohr.analysis.steps.agreement import held_against
from mohr.analysis.steps.segments import same_function
from mohr.diagrams.diagram import clipped, in_order
from mohr.errors import InputError
from mohr.model.queries import Query

KNOWN = -1
Linear = dict[int, Function]  # by unknown, what a unit of it adds; under KNOWN, the rest


class Region(NamedTuple):
    """A stretch with one formula for M. Its x runs from its own left end."""

    left: Number
    length: Number
    stiffness: Number
    moment: Linear
    curvature: Function  # from temperature


class Condition(NamedTuple):
    order: int  # 0 for w, 1 for w′
    place: Number
    joins: bool  # it equates the two sides of the place; else it is a support's
    node: str
    row: Vector  # sums to zero, in units of the first region's stiffness


def _refusal(cause: str) -> InputError:
    return InputError(
        f"the method beam-equation does not suit this structure, since {cause}; use table or "
        "integral"
    )


class BeamEquation:
    """Its unknowns are the redundants, numbered from 0, and then two constants for each region."""

    def __init__(self, solved: Solved) -> None:
        self.solved, self.field, self.statics = solved, solved.field, solved.statics
        self._elements = self._in_a_row()
        self.states = {KNOWN: solved.response.released} | dict(
            enumerate(solved.method.primary.units)
        )
        self.first_constant = len(self.states) - 1
        self.regions = self._regions()
        self.integrals = [self._integrated(n, region) for n, region in enumerate(self.regions)]
        self.conditions = list(self._conditions())
        self.values = self._solved()

    def _left(self, element: Element) -> Number:
        return self.statics.points[element.member.nodes[0]][0]

    def _in_a_row(self) -> list[Element]:
        field, structure = self.field, self.statics.structure
        for element in self.statics.elements.values():
            member = element.member
            if not (
                structure.plane
                and member.kind == "beam"
                and element.uniform
                and field.same(element.axis.axes[0][0], field.one)
            ):
                raise _refusal(
                    f"{element.name} is no level beam of constant stiffness, drawn from left to "
                    "right"
                )
            if (
                "V" in element.stiffness
                or "M" not in element.stiffness
                or element.springs
                or any(a != "M" for _, a in member.releases)
            ):
                raise _refusal(f"{element.name} does not deform by bending alone")
        if sloping := [node for node, support in structure.supports.items() if support.normal]:
            raise _refusal(f"the support {sloping[0]} is inclined")
        elements = sorted(
            self.statics.elements.values(),
            key=lambda element: cmp_to_key(field.order)(self._left(element)),
        )
        if any(a.member.nodes[1] != b.member.nodes[0] for a, b in pairwise(elements)):
            raise _refusal("its members do not form one beam")
        return elements

    def _regions(self) -> list[Region]:
        field, regions = self.field, list[Region]()
        for element in self._elements:
            strains = [
                s
                for s in self.states[KNOWN].loading.strains.get(element.name, ())
                if s.action == "M"
            ]
            if any(strain.depth is not None for strain in strains):
                raise _refusal(f"the depth of {element.name} varies")
            places = [p.end for state in self.states.values() for p in state.diagram(element, "M")]
            places += [x for strain in strains for x in (strain.start, strain.end)]
            for start, end in pairwise(in_order(field, [field.zero, element.length, *places])):
                moment = {
                    n: f
                    for n, s in self.states.items()
                    if (f := self._moment(s, element, start, end))
                }
                warm: Function = NOTHING
                for strain in (
                    s
                    for s in strains
                    if field.order(s.start, start) <= 0 <= field.order(s.end, end)
                ):
                    warm = warm + Polynomial(strain.function).on(start, field.one)
                region = Region(
                    self._left(element) + start,
                    end - start,
                    element.stiffness["M"].value,
                    moment,
                    warm,
                )
                if not start and regions and self._carries_on(regions[-1], region, element):
                    region = regions[-1]._replace(length=regions.pop().length + region.length)
                regions.append(region)
        return regions

    def _moment(self, state: State, element: Element, start: Number, end: Number) -> Function:
        pieces = clipped(self.field, state.diagram(element, "M"), start, end)
        function = pieces[0].value if pieces else NOTHING
        assert isinstance(function, Polynomial)
        return function.on(start, self.field.one)

    def _hinged(self, node: str) -> bool:
        return any((end, "M") in e.member.releases for e, end in self.statics.ends_at[node])

    def _carries_on(self, before: Region, after: Region, element: Element) -> bool:
        field, node = self.field, element.member.nodes[0]
        if (
            node in self.statics.reactions_at
            or self._hinged(node)
            or before.curvature
            or after.curvature
        ):
            return False
        same = (
            field.same(before.stiffness, after.stiffness)
            and before.moment.keys() == after.moment.keys()
        )
        return same and all(
            isinstance(f, Polynomial)
            and same_function(field, f.on(before.length, field.one), after.moment[n])
            for n, f in before.moment.items()
        )

    def _integrated(self, number: int, region: Region) -> tuple[Linear, Linear, Linear]:
        """EI w, EI w′ and EI w″."""
        bent: Linear = {n: -function for n, function in region.moment.items()}
        if region.curvature:
            bent[KNOWN] = bent.get(KNOWN, NOTHING) - region.curvature.times(region.stiffness)
        found = [bent]
        for step in (0, 1):
            once = {n: integral_from(function, self.field.zero) for n, function in found[0].items()}
            found.insert(
                0, once | {self.first_constant + 2 * number + step: Polynomial([self.field.one])}
            )
        return found[0], found[1], found[2]

    def _at(self, number: int, order: int, far: bool) -> Vector:
        region = self.regions[number]
        scale, x = self.regions[0].stiffness / region.stiffness, region.length * far
        return {
            n: value * scale for n, f in self.integrals[number][order].items() if (value := f.at(x))
        }

    def _conditions(self) -> Iterator[Condition]:
        field, count = self.field, len(self.regions)
        for number in range(count + 1):
            far = number == count
            place = self.regions[number - far].left + self.regions[number - far].length * far
            node = next((n for n, p in self.statics.points.items() if field.same(p[0], place)), "")
            ends = self.statics.ends_at.get(node, [])
            for order in (0, 1):
                sides = [
                    (n, is_far)
                    for n, is_far in ((number - 1, True), (number, False))
                    if 0 <= n < count
                ]
                if order and node:
                    pinned = {bool(end) for e, end in ends if (end, "M") in e.member.releases}
                    sides = [(n, is_far) for n, is_far in sides if is_far not in pinned]
                rows = [self._at(n, order, is_far) for n, is_far in sides]
                for held in (
                    r
                    for r in self.statics.reactions_at.get(node, ())
                    if (1, 5)[order] in r.direction
                ):
                    for row in rows[:1]:
                        yield Condition(
                            order, place, False, node, self._supported(row, held.number)
                        )
                if len(rows) == 2:
                    add_to(gap := dict(rows[0]), rows[1], -1)
                    yield Condition(order, place, True, node, gap)

    def _supported(self, row: Vector, number: int) -> Vector:
        """w and w′ run against the global axes: w = R/k less any settlement."""
        row, scale, spring = (
            dict(row),
            self.regions[0].stiffness,
            self.statics.reactions[number].spring,
        )
        if moved := self.states[KNOWN].loading.settlements.get(number):
            add_to(row, {KNOWN: moved}, scale)
        if spring:
            add_to(
                row,
                {n: v for n, state in self.states.items() if (v := spring.force(state))},
                -scale / spring.stiffness,
            )
        return row

    def _solved(self) -> Vector:
        field, rows = self.field, [condition.row for condition in self.conditions]
        unknowns = sorted({n for row in rows for n in row} - {KNOWN}, reverse=True)
        columns = [{r: row[n] for r, row in enumerate(rows) if n in row} for n in unknowns]
        arm = self.solved.method.primary.arm
        sizes = [
            1
            if field.exact
            else max(abs(v) * arm ** self.conditions[r].order for r, v in c.items())
            for c in columns
        ]
        system = Elimination(
            field, columns, len(rows), scale=lambda r, c: arm ** self.conditions[r].order / sizes[c]
        )
        found = system.solve({r: -row[KNOWN] for r, row in enumerate(rows) if KNOWN in row})
        values = {n: found.get(c, field.zero) for c, n in enumerate(unknowns)}
        redundants = self.solved.response.redundants
        if system.free or any(
            n not in values and any(n in r.moment for r in self.regions)
            for n in range(len(redundants))
        ):
            raise _refusal("a redundant does not follow from bending")
        for n, true in enumerate(redundants):
            if n in values:
                held_against(
                    field,
                    values[n],
                    true,
                    0 if field.exact else max(map(abs, redundants)),
                    f"X{n + 1}",
                )
        return dict(sorted(values.items()))

    def curve(self, number: int, order: int = 0) -> Function:
        """EI w, or EI w′, on a region once the unknowns are known."""
        total: Function = NOTHING
        for n, function in self.integrals[number][order].items():
            total = total + (function if n == KNOWN else function.times(self.values.get(n, 0)))
        return total

    def places(self, query: Query) -> Sequence[tuple[Number, int, int, Number]]:
        """A displacement as a sum: each part's factor on w or w′, order, region and x there."""
        field, found = self.field, []
        for factor, quantity in query.parts:
            if quantity.kind != "motion" or not quantity.component:
                raise _refusal(f"{query.text} is no deflection or rotation")
            if quantity.node is None:
                element = self.statics.elements[quantity.member or ""]
                x = position_of(element, quantity)
            else:
                ends = self.statics.ends_at[quantity.node]
                element, end = next(
                    (p for p in ends if (p[1], "M") not in p[0].member.releases), ends[0]
                )
                x = element.length * end
            side, place = -1 if field.same(x, element.length) else 1, self._left(element) + x
            later = enumerate(self.regions[1:])
            number = next(
                (n for n, r in later if (field.order(place, r.left) or side) < 0),
                len(self.regions) - 1,
            )
            found.append(
                (
                    -field.lift(factor),
                    int(quantity.component == 5),
                    number,
                    place - self.regions[number].left,
                )
            )
        return found

    def displacement(self, query: Query, true: Number) -> Number:
        field = self.field
        parts = [
            f * self.curve(n, order).at(x) / self.regions[n].stiffness
            for f, order, n, x in self.places(query)
        ]
        size = (
            0
            if field.exact
            else max(
                abs(c) * r.length**p / r.stiffness
                for n, r in enumerate(self.regions)
                for p, c in enumerate([*self.curve(n), 0])
            )
        )
        held_against(field, value := sum(parts, field.zero), true, size, query.text)
        return value
