"""The beam equation EI w″ = −M, integrated twice on each stretch, with w positive downward."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from mohr.algebra.number import Number
from mohr.analysis.reactions import Reaction
from mohr.common.sentences import say
from mohr.model.queries import Quantity
from mohr.steps.flexibility import Flexibility
from mohr.steps.formulas.tree import ONE, RUNNING, ZERO, Given, Tree, integral, terms_of, total
from mohr.steps.given.members import START, Place
from mohr.steps.regions import Region, left_of, refusal, regions_of
from mohr.steps.statics.forces import Forces, Walk
from mohr.steps.step import Equation, Label, Step, Title
from mohr.steps.systems import SingularError, solve

# By unknown, what a unit of it adds; under None, the rest.
Linear: TypeAlias = dict[Step | None, Tree]
_DEFLECTION, _ROTATION = 1, 5  # components


class Condition(NamedTuple):
    order: int  # 0 for w, 1 for w′
    joins: bool  # it equates the two sides of the place; else it is a support's
    node: str
    place: Number


def written_out(linear: Linear) -> Tree:
    return total(part * (unknown or ONE) for unknown, part in linear.items())


class BeamEquation:
    """Its unknowns are the redundants that bend the beam, and two constants for each region."""

    def __init__(
        self,
        shared: Flexibility,
        released: Forces,
        units: Mapping[Step, Forces],
        true: Mapping[Step, Number],
        suffix: str,
    ) -> None:
        self.data, self.book, self.field = shared.data, shared.book, shared.field
        self.statics, self.suffix = released.statics, suffix
        self.states: dict[Step | None, Forces] = {None: released}
        self.states |= units.items()
        self.regions = regions_of(released, list(units.values()))
        self.variable = self.regions[0].line.variable()
        self.passage = self.book.passage()
        self.constants: list[Step] = []
        # For each region: EI w, EI w′ and EI w″.
        self.integrals = [self._integrated(n, region) for n, region in enumerate(self.regions)]
        unknowns = [*units, *self.constants]
        try:
            floor = min(released.floor(is_couple) for is_couple in (True, False))
            self.system = solve(self.passage, list(self._conditions()), unknowns, true, floor)
        except SingularError:
            raise refusal("a redundant does not follow from bending") from None
        self.curves = self.book.passage()
        self._curves: dict[tuple[int, int], Step] = {}
        for number in range(len(self.regions)):
            self.curve(number, 0)

    def stiffness(self, number: int) -> Tree:
        return self.data.stiffness.of(self.regions[number].line.element, "M")

    @cached_property
    def letter(self) -> str:
        """Of the deflection."""
        return self.book.free_letter("wvyz", is_counted=False)

    def label(self, number: int, order: int) -> Label:
        return Label(self.letter, str(number + 1) if len(self.regions) > 1 else "", primes=order)

    def _title(self, number: int, order: int, part: str = "") -> Title:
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
        line, start = region.line, region.start
        origin = line.ends[0] if start.along == START else self.field.text(start.x)
        walk = Walk(origin, start.along)
        parts = {x: -state.function(line, "M", start, walk) for x, state in self.states.items()}
        for imposed in region.warmed:
            parts[None] -= self.stiffness(number) * imposed.strain.size(walk.along)
        return {unknown: part for unknown, part in parts.items() if part != ZERO}

    def _integrated(self, number: int, region: Region) -> list[Linear]:
        found, inner = [self._curvature(number, region)], region.line.variable(inner=True)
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
        place = self.regions[number].length.tree if is_far else ZERO
        parts: Linear = {}
        for unknown, part in self.integrals[number][order].items():
            if isinstance(part, Step):
                parts[unknown] = self.book.at(part, place)
            else:
                parts[unknown] = place if part == RUNNING else part
        return written_out(parts)

    def _conditions(self) -> Iterator[Equation]:
        field, last = self.field, self.regions[-1]
        places = [*(region.left for region in self.regions), last.left + last.span]
        for number, place in enumerate(places):
            node = next((n for n, p in self.statics.points.items() if field.same(p[0], place)), "")
            for order in (0, 1):
                sides = self._sides(number, node, order)
                component = (_DEFLECTION, _ROTATION)[order]
                for reaction in self.statics.reactions_at.get(node, ()):
                    if sides and component in reaction.direction:
                        tree = self._at(sides[0][0], order, sides[0][1])
                        tree += self._given_way(sides[0][0], reaction)
                        yield Equation(tree, Condition(order, False, node, place))
                if len(sides) == 2:
                    yield Equation(self._gap(number, order), Condition(order, True, node, place))

    def _sides(self, number: int, node: str, order: int) -> list[tuple[int, bool]]:
        """The regions that meet before this one, and whether at their far end. A slope does not
        pass a hinge."""
        sides = [(number - 1, True), (number, False)]
        ends = self.statics.ends_at.get(node, ()) if order else ()
        pinned = {bool(end) for element, end in ends if (end, "M") in element.member.releases}
        return [(n, far) for n, far in sides if 0 <= n < len(self.regions) and far not in pinned]

    def _gap(self, number: int, order: int) -> Tree:
        ratio: Tree = ONE
        if not self.field.same(self.regions[number - 1].stiffness, self.regions[number].stiffness):
            ratio = self.stiffness(number - 1) / self.stiffness(number)
        after = terms_of(self._at(number, order, False))
        return total([self._at(number - 1, order, True), *(-ratio * term for term in after)])

    def _given_way(self, number: int, reaction: Reaction) -> Tree:
        """w and w′ run against the global axes: w = R/k less any settlement."""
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
        return float(max(moment * region.span**2 / region.stiffness for region in self.regions))

    def motion(self, quantity: Quantity, text: str, x: Number) -> Tree:
        """A deflection or a rotation, along the global axes."""
        if quantity.component not in (_DEFLECTION, _ROTATION):
            raise refusal(f"{text} is no deflection or rotation")
        if quantity.node is None:
            line, place = self.data.line(quantity.member or ""), self.data.place_of(quantity, x)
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
        curve = self.curve(number, int(quantity.component == _ROTATION))
        return -self.book.at(curve, distance) / self.stiffness(number)

    def _region_at(self, place: Number, end: int | None) -> int:
        side = -1 if end == 1 else 1
        later = enumerate(self.regions[1:])
        before = (n for n, region in later if (self.field.order(place, region.left) or side) < 0)
        return next(before, len(self.regions) - 1)

    def _from_region(self, region: Region, member: str, place: Place) -> Tree:
        distance, line = place.along - region.start.along, region.line
        while line.name != member:
            distance += line.whole
            element = next(e for e, end in self.statics.ends_at[line.ends[1]] if not end)
            line = self.data.geometry.line(element)
        return distance.tree
