"""The beam equation EI w″ = −M, integrated twice on each stretch, with w positive downward."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from mohr.algebra.number import Number, as_float
from mohr.analysis.reactions import Reaction
from mohr.common.sentences import say
from mohr.model.queries import Quantity
from mohr.steps.flexibility import Flexibility
from mohr.steps.formulas.tree import ONE, RUNNING, ZERO, Given, Tree, integral, terms_of, total
from mohr.steps.given.members import START, MemberPlace
from mohr.steps.regions import Region, left_of, refusal, regions_of
from mohr.steps.statics.forces import Forces, Walk
from mohr.steps.step import Equation, Label, Step, System, Title
from mohr.steps.systems import SingularError, solve

# By unknown, what a unit of it adds; under None, the rest.
Linear: TypeAlias = dict[Step | None, Tree]
# The components of a motion that w and w′ stand for.
_DEFLECTION = 1
_ROTATION = 5


class Condition(NamedTuple):
    """The reason of an equation for the constants: a support, or two regions that meet."""

    order: int  # 0 for w, 1 for w′
    joins: bool  # it equates the two sides of the place; else it is a support's
    node: str
    place: Number


class _End(NamedTuple):
    """The left end of a region, or its far one."""

    region: int
    is_far: bool


def written_out(linear: Linear) -> Tree:
    """The sum of its parts, each times its unknown."""
    return total(part * (ONE if unknown is None else unknown) for unknown, part in linear.items())


def solved_beam(
    shared: Flexibility,
    released: Forces,
    units: Mapping[Step, Forces],
    true: Mapping[Step, Number],
    suffix: str,
) -> BeamEquation:
    """Writes down the beam equation under some loads, up to the deflection on each region.

    `units` has the redundants that bend the beam, and `true` the solver's values of them.
    """
    beam = BeamEquation(shared, released, units, suffix)
    beam.work_out(true)
    return beam


class BeamEquation:
    """The beam equation of one load case. `solved_beam` makes one.

    Its unknowns are the redundants that bend the beam, and two constants for each region.
    """

    system: System  # once it is worked out

    def __init__(
        self, shared: Flexibility, released: Forces, units: Mapping[Step, Forces], suffix: str
    ) -> None:
        self.data = shared.data
        self.book = shared.book
        self.field = shared.field
        self.statics = released.statics
        self.suffix = suffix
        self.redundants = list(units)
        self.states: dict[Step | None, Forces] = {None: released}
        self.states |= units.items()
        self.regions = regions_of(released, list(units.values()))
        self.variable = self.regions[0].line.variable()
        self.passage = self.book.passage()
        self.curves = self.book.passage()
        self.constants: list[Step] = []
        self.integrals: list[list[Linear]] = []  # for each region: EI w, EI w′ and EI w″
        self._curves: dict[tuple[int, int], Step] = {}

    def work_out(self, true: Mapping[Step, Number]) -> None:
        """Integrates on each region, solves the conditions, and puts the unknowns in."""
        self.integrals = [self._integrated(n, region) for n, region in enumerate(self.regions)]
        unknowns = [*self.redundants, *self.constants]
        floor = min(self.states[None].floor(is_couple) for is_couple in (True, False))
        try:
            self.system = solve(self.passage, list(self._conditions()), unknowns, true, floor)
        except SingularError:
            raise refusal("a redundant does not follow from bending") from None
        for number in range(len(self.regions)):
            self.curve(number, 0)

    def stiffness(self, number: int) -> Tree:
        """EI on a region."""
        return self.data.stiffness.of(self.regions[number].line.element, "M")

    @cached_property
    def letter(self) -> str:
        """The letter of the deflection: w, unless the model has that symbol."""
        return self.book.free_letter("wvyz", is_counted=False)

    def label(self, number: int, order: int) -> Label:
        """w, w′ or w″ on a region, which is numbered if there are several."""
        return Label(self.letter, str(number + 1) if len(self.regions) > 1 else "", primes=order)

    def _title(self, number: int, order: int, part: str = "") -> Title:
        """The title of EI w or a derivative, or of the `part` of it that one cause gives."""
        head = ("deflection", "slope", "curvature")[order]
        words = say(
            "EI {name} on stretch {count}",
            name=self.letter + ("", "′", "″")[order],
            count=number + 1,
        )
        where = str(number + 1)
        if part:
            words = say("the part of {what} that {cause} gives", what=words, cause=part)
            where += f", {part}"
        dimension = None if part else (1, 3 - order, 0)
        return Title(f"{head}({where}){self.suffix}", words, self.label(number, order), dimension)

    def _curvature(self, number: int, region: Region) -> Linear:
        """EI w″ on a region: minus the moment, and what a temperature gradient adds."""
        line = region.line
        start = region.start
        origin = line.ends[0] if start.along == START else self.field.text(start.x)
        walk = Walk(origin, start.along)
        parts = {x: -state.function(line, "M", start, walk) for x, state in self.states.items()}
        for imposed in region.warmed:
            parts[None] -= self.stiffness(number) * imposed.strain.size(walk.along)
        return {unknown: part for unknown, part in parts.items() if part != ZERO}

    def _integrated(self, number: int, region: Region) -> list[Linear]:
        """EI w, EI w′ and EI w″ on a region. Each integration brings a new constant."""
        found = [self._curvature(number, region)]
        inner = region.line.variable(inner=True)
        for order in (1, 0):
            once: Linear = {}
            for unknown, part in found[0].items():
                if part == ONE:
                    once[unknown] = RUNNING
                    continue
                title = self._title(number, order, unknown.name if unknown else "M0")
                formula = integral(part, inner, ZERO, RUNNING)
                once[unknown] = self.passage.add(title, formula, variable=self.variable)
            count = len(self.constants) + 1
            words = say("the constant of integration {count}", count=count)
            letter = self.book.free_letter("CBG")
            label = Label(letter, str(count))
            title = Title(f"{letter}{count}{self.suffix}", words, label, (1, 3 - order, 0))
            self.constants.append(self.book.named(title))
            once[self.constants[-1]] = ONE
            found.insert(0, once)
        return found

    def _at(self, number: int, order: int, is_far: bool) -> Tree:
        """EI w or EI w′ at an end of a region, in the unknowns."""
        place = self.regions[number].length.tree if is_far else ZERO
        parts: Linear = {}
        for unknown, part in self.integrals[number][order].items():
            if isinstance(part, Step):
                parts[unknown] = self.book.at(part, place)
            else:
                parts[unknown] = place if part == RUNNING else part
        return written_out(parts)

    def _conditions(self) -> Iterator[Equation]:
        """From left to right, the equations at each end of a region."""
        last = self.regions[-1]
        places = [*(region.left for region in self.regions), last.left + last.span]
        for number, place in enumerate(places):
            points = self.statics.points.items()
            node = next((name for name, point in points if self.field.same(point[0], place)), "")
            yield from self._conditions_at(number, Condition(0, False, node, place), _DEFLECTION)
            yield from self._conditions_at(number, Condition(1, False, node, place), _ROTATION)

    def _conditions_at(self, number: int, where: Condition, component: int) -> Iterator[Equation]:
        """Before this region, w or w′ is what a support allows, and the same on both sides."""
        sides = self._sides(number, where.node, where.order)
        for reaction in self.statics.reactions_at.get(where.node, ()):
            if sides and component in reaction.direction:
                side = sides[0]
                moved = self._at(side.region, where.order, side.is_far)
                yield Equation(moved + self._given_way(side.region, reaction), where)
        if len(sides) == 2:
            yield Equation(self._gap(number, where.order), where._replace(joins=True))

    def _sides(self, number: int, node: str, order: int) -> list[_End]:
        """The ends that meet where this region starts. A slope does not pass a hinge."""
        sides = [_End(number - 1, is_far=True), _End(number, is_far=False)]
        ends = self.statics.ends_at.get(node, ()) if order else ()
        pinned = {bool(end) for element, end in ends if (end, "M") in element.member.releases}
        regions = range(len(self.regions))
        return [side for side in sides if side.region in regions and side.is_far not in pinned]

    def _gap(self, number: int, order: int) -> Tree:
        """By how much w or w′ jumps where this region starts, times the EI before it."""
        ratio: Tree = ONE
        if not self.field.same(self.regions[number - 1].stiffness, self.regions[number].stiffness):
            ratio = self.stiffness(number - 1) / self.stiffness(number)
        after = terms_of(self._at(number, order, False))
        return total([self._at(number - 1, order, True), *(-ratio * term for term in after)])

    def _given_way(self, number: int, reaction: Reaction) -> Tree:
        """EI times what a support gives way.

        w and w′ run against the global axes: w = R/k less any settlement.
        """
        stiffness = self.stiffness(number)
        moved = stiffness * self.states[None].loads.settlements.get(reaction.number, ZERO)
        if reaction.spring is None:
            return moved
        springs = self.statics.structure.supports[reaction.node].springs
        ratio = stiffness / Given(springs[next(iter(reaction.direction))])
        forces = {unknown: state.reaction(reaction) for unknown, state in self.states.items()}
        parts = {x: -ratio * force for x, force in forces.items() if self.book.evaluate(force)}
        return moved + written_out(parts)

    def curve(self, number: int, order: int) -> Step:
        """EI w, or a derivative of it, on a region once the unknowns are known."""
        if (number, order) not in self._curves:
            parts = self.integrals[number][order]
            formula = written_out({x: part for x, part in parts.items() if x is None or x.value})
            step = self.curves.add(self._title(number, order), formula, variable=self.variable)
            self._curves[number, order] = step
        return self._curves[number, order]

    @property
    def floor(self) -> float:
        """In floats, the size of a deflection that the loads could give."""
        if self.field.exact:
            return 0.0
        moment = self.states[None].floor(True)
        return max(
            moment * as_float(region.span) ** 2 / as_float(region.stiffness)
            for region in self.regions
        )

    def motion(self, quantity: Quantity, text: str, x: Number | None) -> Tree:
        """A deflection or a rotation, along the global axes."""
        if quantity.component not in (_DEFLECTION, _ROTATION):
            raise refusal(f"{text} is no deflection or rotation")
        if quantity.node is None:
            line = self.data.line(quantity.member or "")
            place = self.data.place_of(quantity, x)
        else:
            ends = self.statics.ends_at[quantity.node]
            element, end = next(
                (p for p in ends if (p[1], "M") not in p[0].member.releases), ends[0]
            )
            line = self.data.geometry.line(element)
            place = line.end(end)
        number = self._region_at(
            left_of(self.statics, line.element) + place.x, line.end_at(place.x)
        )
        region = self.regions[number]
        distance = self._from_region(region, line.name, place)
        curve = self.curve(number, 1 if quantity.component == _ROTATION else 0)
        return -self.book.at(curve, distance) / self.stiffness(number)

    def _region_at(self, place: Number, end: int | None) -> int:
        """The number of the region with this global x.

        At a member's `end`, it is on that member.
        """
        side = -1 if end == 1 else 1
        later = enumerate(self.regions[1:])
        before = (n for n, region in later if (self.field.order(place, region.left) or side) < 0)
        return next(before, len(self.regions) - 1)

    def _from_region(self, region: Region, member: str, place: MemberPlace) -> Tree:
        """The distance from the start of a region to a place on one of its members."""
        distance = place.along - region.start.along
        line = region.line
        while line.name != member:
            distance += line.whole
            element = next(e for e, end in self.statics.ends_at[line.ends[1]] if not end)
            line = self.data.geometry.line(element)
        return distance.tree
