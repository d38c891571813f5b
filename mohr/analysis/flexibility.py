"""The flexibility matrix and the load terms of a large model, summed member by member.

Each member's unit diagrams are multiplied once, by the table; δik then follows from the unit
states' end forces. It is the sum of the same terms, taken in another order.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from mohr.algebra.exact.ratio import as_rational, from_rational
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, add_to, dot
from mohr.algebra.number import ZERO, Number
from mohr.analysis.element import Element, Mode
from mohr.analysis.reactions import Reaction
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.analysis.work import member_rows, support_rows
from mohr.common.progress import progress
from mohr.diagrams import table
from mohr.diagrams.catalogue import Part
from mohr.diagrams.products import Multiply, by_table, shapes_of, total

_SHEAR_WITH = {"M": "V", "Mz": "Vy", "My": "Vz"}  # each bending moment, and its shear force
# Past so many unit states and this share of filled entries, FLINT's dense product is the faster.
_DENSE_DEGREE = 20
_DENSE_FILL = 0.03


class _Coefficients(NamedTuple):
    """The table's products of shapes of height one, over a length of one."""

    rectangles: Number
    like_triangles: Number
    opposite_triangles: Number


def _coefficients(field: Field) -> _Coefficients:
    def of_two(kind: str, opposite: bool) -> Number:
        _, _, weight = table.formula_for(kind, kind, opposite).weights[0]
        return field.lift(weight)

    return _Coefficients(
        of_two("rectangle", False), of_two("triangle", False), of_two("triangle", True)
    )


def member_flexibility(
    statics: Statics, units: Sequence[State], multiply: Multiply
) -> MemberFlexibility:
    """The flexibility of each spring and member, for the forces that these unit states have."""
    used = set[int]().union(*(unit.values for unit in units))
    found = MemberFlexibility(statics, used, multiply)
    for reaction in statics.reactions:
        if reaction.spring:
            found.rows[reaction.number] = {reaction.number: 1 / reaction.spring.rate}
    coefficients = _coefficients(statics.field)
    for element in progress(list(statics.elements.values()), "flexibilities"):
        if element.uniform and not element.springs and multiply is by_table:
            found.add_from_coefficients(element, coefficients)
        else:
            found.add_from_products(element)
    return found


class MemberFlexibility:
    """`rows` has, for each unknown, the displacement that it works on per unit of each other one.
    Only the unknowns in `used` matter."""

    def __init__(self, statics: Statics, used: set[int], multiply: Multiply) -> None:
        self.statics = statics
        self.field = statics.field
        self.multiply = multiply
        self.used = used
        self.rows: dict[int, Vector] = {}
        self._by_coefficients: set[str] = set()

    def _used_in(self, element: Element) -> list[int]:
        return [n for n in range(element.first, element.first + element.count) if n in self.used]

    def _unit(self, number: int) -> State:
        return State(self.statics, {number: self.field.one})

    def _work(self, element: Element, real: State, number: int) -> Number:
        """The displacement in one member that an unknown works on."""
        return total(self.field, member_rows(element, real, self._unit(number), self.multiply))

    def add_from_products(self, element: Element) -> None:
        """For any member: each pair of its unit diagrams is multiplied."""
        numbers = self._used_in(element)
        for number in numbers:
            unit = self._unit(number)
            self.rows[number] = {n: self._work(element, unit, n) for n in numbers}

    def add_from_coefficients(self, element: Element, coefficients: _Coefficients) -> None:
        """For a uniform member, whose unit diagrams are rectangles and triangles of height one."""
        stiffness = element.stiffness
        length = element.length
        rectangles, like, opposite = coefficients
        self._by_coefficients.add(element.name)
        for number, mode in enumerate(element.modes[: element.count], element.first):
            own = length / stiffness[mode.action].value if mode.action in stiffness else ZERO
            if mode.action in _SHEAR_WITH:
                shear = stiffness.get(_SHEAR_WITH[mode.action])
                slip = rectangles / (length * shear.value) if shear else ZERO
                other_end = number - 1 if mode.end else number + 1
                row = {number: own * like + slip, other_end: own * opposite - slip}
            else:
                row = {number: own * rectangles}
            self.rows[number] = {n: value for n, value in row.items() if value}

    def _of_loads(self, element: Element, loads: State) -> Vector:
        """What a uniform member's own loads add to the displacements of its unknowns."""
        field = self.field
        numbers = self._used_in(element)
        shapes = _whole_shapes(element, loads)
        if shapes is None:
            return {number: self._work(element, loads, number) for number in numbers}
        found = {}
        for number in numbers:
            mode = element.modes[number - element.first]
            if mode.action not in shapes:
                continue
            unit = _unit_shape(field, mode)
            products = (
                table.evaluate(field, table.look_up(field, part, unit), part, unit, element.length)
                for part in shapes[mode.action]
            )
            found[number] = sum(products, field.zero) / element.stiffness[mode.action].value
        return found

    def displacements(self, state: State) -> Vector:
        """For each unknown in a unit state, the displacement that it works on in this state."""
        found = {}
        of_loads: dict[str, Vector] = {}
        loads_only = State(self.statics, {}, state.spans, state.loading)
        for number in self.used:
            unknown = self.statics.unknowns[number]
            if isinstance(unknown, Reaction):
                value = total(self.field, support_rows(unknown, state, self._unit(number)))
            elif (name := unknown.element.name) not in self._by_coefficients:
                value = self._work(unknown.element, state, number)
            else:
                value = dot(self.rows[number], state.values)
                if name in state.spans or name in state.loading.strains:
                    if name not in of_loads:
                        of_loads[name] = self._of_loads(unknown.element, loads_only)
                    value = value + of_loads[name].get(number, 0)
            if value:
                found[number] = value
        return found

    def matrix(self, units: Sequence[State]) -> list[Vector]:
        """δik, by columns; a zero is left out."""
        if self._suits_flint(units):
            return self._by_flint(units)
        shares: dict[int, Vector] = {}  # by unknown: its value in each unit state
        for k, unit in enumerate(units):
            for number, value in unit.values.items():
                shares.setdefault(number, {})[k] = value
        columns = []
        for unit in progress(units, "flexibility matrix"):
            strained: Vector = {}
            for number, value in unit.values.items():
                add_to(strained, self.rows.get(number, {}), value)
            column: Vector = {}
            for number, value in strained.items():
                add_to(column, shares.get(number, {}), value)
            columns.append(column)
        return columns

    def _suits_flint(self, units: Sequence[State]) -> bool:
        """Whether the matrices are large, well filled, and of rationals alone."""
        if len(units) <= _DENSE_DEGREE:
            return False
        vectors = [*self.rows.values(), *(unit.values for unit in units)]
        if sum(map(len, vectors)) <= _DENSE_FILL * len(units) * len(self.used):
            return False
        return all(isinstance(value, fmpq) for vector in vectors for value in vector.values())

    def _by_flint(self, units: Sequence[State]) -> list[Vector]:
        """The same sums as products of FLINT's matrices."""
        places = {number: n for n, number in enumerate(self.used)}
        states = fmpq_mat(len(places), len(units))
        for k, unit in enumerate(units):
            for number, value in unit.values.items():
                states[places[number], k] = as_rational(value)
        flexibility = fmpq_mat(len(places), len(places))
        for number in self.used & self.rows.keys():
            for other in self.used & self.rows[number].keys():
                flexibility[places[number], places[other]] = as_rational(self.rows[number][other])
        product = states.transpose() * (flexibility * states)
        return [{i: from_rational(v) for i, v in enumerate(row) if v} for row in product.tolist()]


def _whole_shapes(element: Element, loads: State) -> dict[str, list[Part]] | None:
    """The shapes of each load diagram, split once for the unit diagrams at both ends. None where
    that is not the whole story: with strains, shear, several pieces or an untabled shape."""
    if element.name in loads.loading.strains:
        return None
    shapes = {}
    for action in element.stiffness:
        diagram = loads.spans[element.name].diagrams[action]
        if not diagram:
            continue
        if len(diagram) > 1 or action.startswith("V"):
            return None
        piece = diagram[0]
        if (parts := shapes_of(element.field, piece, piece.start, piece.end)) is None:
            return None
        shapes[action] = parts
    return shapes


def _unit_shape(field: Field, mode: Mode) -> Part:
    """The diagram of a straight member's mode, in that mode's own action."""
    if mode.action in _SHEAR_WITH:
        return Part("triangle", (field.one,), not mode.end)
    return Part("rectangle", (field.one,))
