"""A state of forces in equilibrium, and the forces that can be read from it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from mohr.algebra.calculus.functions import NOTHING, Function
from mohr.algebra.field import X
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.number import Number, plus
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.span import Span
from mohr.analysis.statics import Statics, Unknown
from mohr.diagrams.diagram import Diagram, plus_function, value_at
from mohr.errors import InputError, Place
from mohr.model.queries import Quantity, Query

NO_LOADS = Loading()


def position_of(element: Element, quantity: Quantity, x: Number = None) -> Number:
    """Where on its member a quantity is asked for; `x` is what the position x stands for."""
    if quantity.position is None:
        return element.length if quantity.end else element.field.zero
    if x is not None and quantity.position == X:
        return x
    with Place(f"member {element.name}"):
        return element.axis.position(element.field.lift(quantity.position))


class State:
    def __init__(
        self,
        statics: Statics,
        values: Vector,
        spans: dict[str, Span] | None = None,
        loading: Loading = NO_LOADS,
    ) -> None:
        self.statics, self.values, self.spans, self.loading = statics, values, spans or {}, loading
        self._diagrams: dict[tuple[str, str], Diagram] = {}

    def plus(self, others: Iterable[tuple[Number, State]]) -> State:
        """This state and multiples of unit states."""
        values = dict(self.values)
        for factor, other in others:
            if factor:
                add_to(values, other.values, factor)
        return State(self.statics, values, self.spans, self.loading)

    def elements(self) -> list[Element]:
        """The members that carry anything, in the model's order."""
        unknowns = self.statics.unknowns
        found = {u.element for n in self.values if isinstance(u := unknowns[n], Unknown)}
        found.update(self.statics.elements[name] for name in self.spans)
        return sorted(found, key=lambda element: element.first)

    def diagram(self, element: Element, action: str) -> Diagram:
        key = element.name, action
        if key not in self._diagrams:
            function: Function = NOTHING
            for mode in range(element.count):
                if value := self.values.get(element.first + mode):
                    function = function + element.functions(mode).get(action, NOTHING).times(value)
            span = self.spans.get(element.name)
            loaded = span.diagrams[action] if span else ()
            self._diagrams[key] = plus_function(loaded, function, element.length)
        return self._diagrams[key]

    def reaction(self, node: str, component: int) -> Number:
        value = self.statics.field.zero
        for reaction in self.statics.reactions_at[node]:
            if component in reaction.direction and reaction.number in self.values:
                value = plus(value, reaction.direction[component] * self.values[reaction.number])
        return value

    def force(self, quantity: Quantity, x: Number = None) -> Number:
        if quantity.node is not None:
            return self.reaction(quantity.node, quantity.component)
        field, element = self.statics.field, self.statics.elements[quantity.member or ""]
        diagram = self.diagram(element, quantity.name)
        if quantity.position is None and quantity.end is None and diagram:
            if len(diagram) > 1 or not all(map(field.is_zero, diagram[0].value.derivative())):
                raise InputError(
                    f"{quantity.name} varies along {element.name}; add a position, as in "
                    f"{quantity.name}({element.name}, {element.member.nodes[0]})"
                )
        return value_at(field, diagram, position_of(element, quantity, x))

    def inside(self, element: Element, action: str, x: Number, side: int) -> Number:
        """The diagram just before x (`side` -1) or just after it (1); at an end, just inside."""
        field, diagram = element.field, self.diagram(element, action)
        for piece in diagram[:-1]:
            if (field.order(x, piece.end) or side) < 0:
                return piece.value.at(x) + field.zero
        return diagram[-1].value.at(x) + field.zero if diagram else field.zero

    def jumps(self, quantity: Quantity) -> bool:
        """Whether an internal force differs on the two sides of its place, at [values] too."""
        field, element = self.statics.field, self.statics.elements[quantity.member or ""]
        x, diagram = position_of(element, quantity), self.diagram(element, quantity.name)

        def is_nothing(value: Number, size: Number) -> bool:
            return field.is_zero(value, size) or field.vanishes_at_values(value)

        if any(is_nothing(x - end, element.length) for end in (0, element.length)):
            return False
        steps = (
            after.value.at(x) - before.value.at(x)
            for before, after in pairwise(diagram)
            if is_nothing(x - before.end, element.length)
        )
        size = 0 if field.exact else max(map(abs, self.values.values()), default=0)
        return not is_nothing(sum(steps, field.zero), size)

    def beside(self, element: Element, action: str, x: Number, side: int) -> Number:
        """The same, but at an end the outer side is between the node and a load on that end."""
        field, end = element.field, int(side > 0)
        if element.name not in self.spans or not field.is_zero(
            x - element.length * end, element.length
        ):
            return self.inside(element, action, x, side)
        component = element.space.actions[action]
        value: Number = self.spans[element.name].sections[end].get(component, field.zero)
        for number, mode in enumerate(element.modes[: element.count], element.first):
            if number in self.values and component in mode.sections[end]:
                value = plus(value, self.values[number] * mode.sections[end][component])
        return value * element.space.sign(action)

    def forces(self, query: Query, x: Number = None) -> Number:
        """The reactions and internal forces of a query, combined."""
        field = self.statics.field
        value = field.zero
        for factor, quantity in query.of_kind("reaction", "action"):
            value = plus(value, lifted_factor(self.statics, factor, x) * self.force(quantity, x))
        return value


def lifted_factor(statics: Statics, factor: object, x: Number) -> Number:
    return statics.field.lift(factor, None if x is None else {X: x})
