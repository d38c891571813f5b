"""The flexibility matrix and the load terms of a large model, summed member by member.

Each member's unit diagrams are multiplied once, by the table; δik then follows from the unit
states' end forces. It is the sum of the same terms, taken in another order.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from mohr.algebra.linear.elimination import Vector, add_to, dot
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.analysis.statics import Reaction, Statics
from mohr.analysis.work import member_rows, support_rows
from mohr.common.progress import progress
from mohr.diagrams import table
from mohr.diagrams.catalogue import Part
from mohr.diagrams.products import Multiply, by_table, shapes_of, total
from mohr.diagrams.table import formula_for


class MemberFlexibility:
    def __init__(self, statics: Statics, units: Sequence[State], multiply: Multiply) -> None:
        self.statics, self.field, self.multiply = statics, statics.field, multiply
        self.used = set().union(*(unit.values for unit in units))
        # By unknown: the displacement that goes with it, per unit of each other unknown.
        self.rows: dict[int, Vector] = {
            r.number: {r.number: 1 / r.spring.stiffness} for r in statics.reactions if r.spring
        }
        self._by_coefficients: set[str] = set()
        self._level, self._same, self._opposite = (
            self.field.lift(formula_for(kind, kind, opposite).weights[0][2])
            for kind, opposite in (("rectangle", False), ("triangle", False), ("triangle", True))
        )
        for element in progress(list(statics.elements.values()), "flexibilities"):
            if element.uniform and not element.springs and multiply is by_table:
                self._from_coefficients(element)
            else:
                for number in self._used(element):
                    unit = self._unit(number)
                    self.rows[number] = {
                        n: self._work(element, unit, n) for n in self._used(element)
                    }

    def _used(self, element: Element) -> list[int]:
        return [n for n in range(element.first, element.first + element.count) if n in self.used]

    def _unit(self, number: int) -> State:
        return State(self.statics, {number: self.field.one})

    def _work(self, element: Element, real: State, number: int) -> Number:
        return total(self.field, member_rows(element, real, self._unit(number), self.multiply))

    def _from_coefficients(self, element: Element) -> None:
        """A straight member's unit diagrams are rectangles and triangles of height one."""
        stiffness, length = element.stiffness, element.length
        self._by_coefficients.add(element.name)
        for number, mode in enumerate(element.modes[: element.count], element.first):
            own = length / stiffness[mode.action].value if mode.action in stiffness else 0
            if mode.action in ("N", "T"):
                self.rows[number] = {number: own * self._level} if own else {}
                continue
            shear = stiffness.get({"M": "V", "Mz": "Vy", "My": "Vz"}[mode.action])
            slip = self._level / (length * shear.value) if shear else 0
            other = number - 1 if mode.end else number + 1
            row = {number: own * self._same + slip, other: own * self._opposite - slip}
            self.rows[number] = {n: value for n, value in row.items() if value}

    def _of_loads(self, element: Element, loads: State) -> Vector:
        """Where each diagram is one piece, it is split once for the triangles at both ends."""
        field, numbers, span = self.field, self._used(element), loads.spans.get(element.name)
        diagrams = {a: span.diagrams[a] for a in element.stiffness if span and span.diagrams[a]}
        shapes = {
            a: shapes_of(field, d[0], *d[0][:2])
            for a, d in diagrams.items()
            if len(d) == 1 and a[0] != "V"
        }
        if (
            element.name in loads.loading.strains
            or len(shapes) < len(diagrams)
            or None in shapes.values()
        ):
            return {number: self._work(element, loads, number) for number in numbers}
        found = {}
        for number in numbers:
            action, end, _ = element.modes[number - element.first]
            unit = (
                Part("triangle", (field.one,), not end)
                if action[0] == "M"
                else Part("rectangle", (field.one,))
            )
            products = (
                table.evaluate(field, table.look_up(field, part, unit), part, unit, element.length)
                for part in shapes.get(action) or ()
            )
            if action in shapes:
                found[number] = sum(products, field.zero) / element.stiffness[action].value
        return found

    def displacements(self, state: State) -> Vector:
        """For each unknown in a unit state, the displacement that it works on in this state."""
        statics, found = self.statics, {}
        of_loads: dict[str, Vector] = {}
        loads_only = State(statics, {}, state.spans, state.loading)
        for number in self.used:
            unknown = statics.unknowns[number]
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

    def _in_rationals(self, units: Sequence[State]) -> list[Vector]:
        """The same sums as products of FLINT's matrices."""
        places = {number: n for n, number in enumerate(self.used)}
        states, flexibility = fmpq_mat(len(places), len(units)), fmpq_mat(len(places), len(places))
        for k, unit in enumerate(units):
            for number, value in unit.values.items():
                states[places[number], k] = value
        for number in self.used & self.rows.keys():
            for other in self.used & self.rows[number].keys():
                flexibility[places[number], places[other]] = self.rows[number][other]
        product = states.transpose() * (flexibility * states)
        return [{i: value for i, value in enumerate(row) if value} for row in product.tolist()]

    def matrix(self, units: Sequence[State]) -> list[Vector]:
        entries = [
            v
            for vector in (*self.rows.values(), *(u.values for u in units))
            for v in vector.values()
        ]
        crowded = len(entries) > 0.03 * len(units) * len(self.used) and len(units) > 20
        if crowded and all(type(value) is fmpq for value in entries):
            return self._in_rationals(units)
        shares: dict[int, Vector] = {}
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
