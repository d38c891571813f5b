"""All that follows from the model alone, and the model's loads as formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.reactions import Reaction
from mohr.analysis.statics import Statics
from mohr.common.sentences import say
from mohr.model.parts import (
    STRAINS,
    LineLoad,
    Load,
    NodeLoad,
    PointLoad,
    Settlement,
    Tendon,
    Weight,
)
from mohr.model.queries import Quantity, Query
from mohr.model.spaces import is_rotation
from mohr.model.units import FORCE, PER_LENGTH, Dimension
from mohr.questions.working import unit_loads
from mohr.steps.book import Book
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import ONE, ZERO, Law, Tree, constant, given, total, unsigned
from mohr.steps.given.curves import CircleLine, ParabolaLine
from mohr.steps.given.geometry import Geometry, OnMember
from mohr.steps.given.intensities import degree_of, intensity
from mohr.steps.given.loads import Loads, Spread
from mohr.steps.given.members import START, Line, MemberPlace
from mohr.steps.given.nodes import GLOBAL, SLOPING, Direction
from mohr.steps.given.stiffness import Stiffnesses
from mohr.steps.given.strains import Strains
from mohr.steps.given.tendons import Tendons
from mohr.steps.step import Label, Step, Title


def _growing(
    factor: Tree, first: Tree, slope: Tree, covered: Callable[[Combination], Tree], at: Combination
) -> Tree:
    """A load that grows evenly with the projection that it has covered."""
    return factor * (first + slope * covered(at))


class Data:
    """The given data as formulas.

    Its steps are written when they are first needed, and stand before all others.
    """

    def __init__(self, statics: Statics, book: Book) -> None:
        self.statics = statics
        self.field = statics.field
        self.book = book
        self.structure = statics.structure
        self.of_stiffness = book.passage()
        self.of_geometry = book.passage()
        self.of_loads = book.passage()
        self.stiffness = Stiffnesses(statics, self.of_stiffness)
        self.geometry = Geometry(statics, self.of_geometry)
        self.strains = Strains(self.stiffness, self.of_loads)
        self.tendons = Tendons(self.geometry, self.of_loads)
        self._weights: dict[tuple[Weight, Tree], Step] = {}

    def work_out(self) -> None:
        """Writes the stiffnesses; and the lengths, so that each is known by its member's name."""
        for element in self.statics.elements.values():
            for action in element.member.stiffness:
                self.stiffness.of(element, action)
            self.geometry.line(element).end(1)

    def line(self, member: str) -> Line:
        return self.geometry.line(self.statics.elements[member])

    def place_of(self, quantity: Quantity, x: Number | None = None) -> MemberPlace:
        """Where a quantity is asked for; `x` is what the position x stands for."""
        line = self.line(quantity.member or "")
        if quantity.position is None:
            return line.end(quantity.end or 0)
        if x is not None and quantity.position == X:
            return line.given_place(X) if self.book.traveller == X else line.place(x)
        line.forget_found(quantity.position)
        if quantity.position == self.structure.middles.get(line.name):
            return line.note(line.known_or(line.middle()))
        return line.given_place(quantity.position)

    def direction_of(self, reaction: Reaction) -> Direction:
        """The direction of a reaction. A sloping roller's unknown is one component of its force."""
        if len(reaction.direction) == 1:
            return GLOBAL[next(iter(reaction.direction)) % 3]
        normal = self.structure.supports[reaction.node].normal
        assert normal is not None
        lead = self.structure.space.reactions[reaction.name]
        ratios = [normal[k] / normal[lead] for k in range(3)]
        shares = [
            constant(ratio) if ratio in (1, -1) else given(normal[k]) / given(normal[lead])
            for k, ratio in enumerate(ratios)
        ]
        return Direction(shares, SLOPING, reaction.number)

    def factor(self, load: Load) -> Tree:
        """The factor of a load's case."""
        factors = self.structure.factors
        return given(factors[load.case]) if load.case in factors else ONE

    def loads(self, model_loads: Iterable[Load]) -> Loads:
        """Loads of the model as formulas. A tendon counts once, though the model has its parts."""
        loads = Loads()
        tendons: set[int] = set()
        for load in model_loads:
            if isinstance(load.origin, Tendon):
                if id(load.origin) not in tendons:
                    tendons.add(id(load.origin))
                    self.tendons.put_on(loads, load.origin, self.factor(load))
            elif isinstance(load, NodeLoad):
                self._on_node(loads, load)
            elif isinstance(load, PointLoad):
                self._on_member(loads, load)
            elif isinstance(load, Settlement):
                self._settle(loads, load)
            elif isinstance(load, LineLoad):
                self._along(loads, load)
        return loads

    def own_loads(self, load: Load) -> Loads:
        """One load by itself, though it is only a part of what a tendon exerts."""
        return self.loads([replace(load, origin=None) if isinstance(load.origin, Tendon) else load])

    def unit_loads(self, query: Query, x: Number | None = None) -> Loads:
        """The unit loads that work on the displacements of a query."""
        loads = Loads()
        for factor, quantity, element, at in unit_loads(self.statics, query, x):
            n = quantity.component
            size = given(factor)
            if element is None or at is None:
                loads.on_node(quantity.node or "", n, size)
                continue
            line = self.geometry.line(element)
            if quantity.node is not None:
                place = line.place(at)
            elif element.member.kind != "beam" and is_rotation(n):
                place = line.middle()
            else:
                place = self.place_of(quantity, x)
            loads.on_member(line, place, GLOBAL[n % 3], size, is_rotation(n))
        return loads

    def _on_node(self, loads: Loads, load: NodeLoad) -> None:
        for n, value in load.forces.items():
            size = given(value)
            if isinstance(load.origin, Weight):
                size = self._weight_on_node(load.origin, n)
            loads.on_node(load.node, n, self.factor(load) * size)

    def _on_member(self, loads: Loads, load: PointLoad) -> None:
        line = self.line(load.member)
        place = line.given_place(load.at)
        for n, value in load.forces.items():
            loads.on_member(
                line, place, GLOBAL[n % 3], self.factor(load) * given(value), is_rotation(n)
            )

    def _settle(self, loads: Loads, load: Settlement) -> None:
        """Adds to each reaction how far its support moves along it."""
        for n, value in load.motions.items():
            for reaction in self.statics.reactions_at[load.node]:
                if n in reaction.direction:
                    share = self.direction_of(reaction).components[n % 3]
                    moved = self.factor(load) * given(value) * share
                    before = loads.settlements.get(reaction.number, ZERO)
                    loads.settlements[reaction.number] = before + moved

    def _weight_on_node(self, weight: Weight, component: int) -> Tree:
        """Half a bar's weight, less the part along its axis if it carries that itself."""
        line = self.line(weight.member)
        half = self._weight(weight, line.whole.tree / 2, FORCE)
        if weight.middle is None:
            return -half
        cosines = line.axes(START)[0].components
        if component == 1:
            return -half * total(unsigned(cosines[k])[1] ** 2 for k in (0, 2))
        return half * cosines[component] * cosines[1]

    def _weight(self, weight: Weight, length: Tree, dimension: Dimension) -> Step:
        """The step of a weight: for each unit of a member's length, or for half a bar."""
        member = weight.member
        formula = given(weight.per_volume) * self.stiffness.area(self.line(member).element)
        if (weight, length) not in self._weights:
            name = "weight"
            if dimension == PER_LENGTH:
                letter = "g"
                words = say("the weight of {member} for each unit of length", member=member)
                if self.structure.members[member].kind != "beam":
                    name = "weight_per_length"  # a sloping bar has both steps
            else:
                letter = "G"
                words = say("half the weight of {member}", member=member)
            title = Title(f"{name}({member})", words, Label(letter, of=(member,)), dimension)
            self._weights[weight, length] = self.of_loads.add(title, formula * length)
        return self._weights[weight, length]

    def _along(self, loads: Loads, load: LineLoad) -> None:
        """Adds a distributed load or an imposed strain."""
        line = self.line(load.member)
        start, end = line.extent(load.span)
        factor = self.factor(load)
        if load.key in STRAINS:
            loads.imposed.append(self.strains.imposed(load, line, (start, end), factor))
            return
        size = self._size(load, line, start, end)
        spread = Spread(line, load.key, start, end, lambda at: factor * size(at), degree_of(load))
        if load.projected:
            loads.spreads += self._projected(spread, load, factor)
        else:
            loads.spreads.append(spread)

    def _size(
        self, load: LineLoad, line: Line, start: MemberPlace, end: MemberPlace
    ) -> Callable[[Combination], Tree]:
        """What gives the size of a distributed load at a place. A weight follows the area."""
        if not isinstance(load.origin, Weight):
            return partial(intensity, load.intensity, line, start, end)
        per_volume = load.origin.per_volume
        area = self.stiffness.area(line.element)
        if not load.intensity[0].has(X):
            weight = self._weight(load.origin, ONE, PER_LENGTH)
            share = line.axes(START)[0].components[1] if load.key == "qt" else ONE
            return lambda at: -weight * share

        def varying(at: Combination) -> Tree:
            if isinstance(area, Step):
                return -given(per_volume) * self.book.at(area, line.distance(at))
            assert isinstance(area, Law)
            return -given(per_volume) * tree_of(area.value, {X: line.distance(at)})

        return varying

    def _projected(self, spread: Spread, load: LineLoad, factor: Tree) -> Iterator[Spread]:
        """A load for each unit of a projection. On a curve it is cut where the curve turns back."""
        line = spread.line
        direction = load.component
        if not isinstance(line, CircleLine | ParabolaLine):
            yield spread._replace(seen=1)
            return
        if direction == 2:
            yield spread
            return
        across = 1 - direction
        for piece in line.element.axis.projection(direction, spread.start.x, spread.end.x):
            start, end = line.fold(piece.start, across), line.fold(piece.end, across)

            def covered(at: Combination, start: MemberPlace = start) -> Tree:
                spots = OnMember(line, start.along), OnMember(line, at)
                return self.geometry.nodes.signed(self.geometry.offset(*spots, [across])[across])

            whole = covered(end.along)
            seen = -1 if self.book.is_negative(self.book.number(whole)) else 1
            own = spread._replace(start=start, end=end, seen=seen)
            if len(load.intensity) == 2 and spread.degree:
                first, last = map(given, load.intensity)
                slope = (last - first) / whole
                own = own._replace(size=partial(_growing, factor, first, slope, covered))
            yield own
