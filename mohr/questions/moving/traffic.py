"""A structure's moving loads, and the structure in floats for searching among their places."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solved import Solved
from mohr.analysis.solving import solve_in
from mohr.analysis.state import State
from mohr.diagrams.diagram import value_at
from mohr.diagrams.products import total
from mohr.model.parts import Lane, Live, Train
from mohr.model.queries import Quantity, Query
from mohr.questions.elastic import diagram_of, integrable
from mohr.questions.moving.track import Track
from mohr.questions.working import unit_state

_OTHER_POINTS = 2


class InFloats:
    """The structure at one set of numbers."""

    def __init__(self, solved: Solved, point: dict[str, float]) -> None:
        self.point, self._given = point, solved
        self._unit_states: dict[tuple[Quantity, float], State] = {}

    @cached_property
    def solved(self) -> Solved:
        if not self._given.field.exact:
            return self._given
        structure = replace(self._given.structure, symmetry=False, assumptions=(), redundants=())
        return solve_in(structure, floats_at(structure.symbols, self.point))

    def number(self, value: Number) -> float:
        if hasattr(value, "ring"):
            return real(self._given.field.tidy(value), self.point)
        return float(value)

    def along(self, loaded: Solved, quantity: Quantity, places: Sequence[float]) -> list[float]:
        """A quantity at some places of its member, under some loads."""
        field, element = loaded.field, loaded.statics.elements[quantity.member or ""]
        if quantity.kind == "action" or integrable(loaded, element):
            diagram = diagram_of(loaded, quantity)
            return [value_at(field, diagram, x) for x in places]
        states = (self._unit_state(quantity, x) for x in places)
        return [total(field, loaded.method.rows(loaded.response.final, unit)) for unit in states]

    def _unit_state(self, quantity: Quantity, x: float) -> State:
        if (quantity, x) not in self._unit_states:
            query = Query("", ((sp.S.One, quantity),), True)
            self._unit_states[quantity, x] = unit_state(self.solved.method, query, x)
        return self._unit_states[quantity, x]


class Traffic:
    def __init__(self, solved: Solved, asked: Collection[str]) -> None:
        """`asked` are the symbols of the query."""
        self.solved, self.field = solved, solved.field
        moving, names = solved.structure.moving, solved.structure.values.roles.keys()
        self.tracks = [Track(solved.statics, load) for load in moving if isinstance(load, Train)]
        self.spans = [load for load in moving if isinstance(load, Live)]
        self.lanes = [load.load for load in moving if isinstance(load, Lane)]
        self._facts = self.field.facts  # the question's own, which go on growing
        self.open_symbols = sorted(names - self.field.values.keys())
        self._names = [*names, *(name for name in asked if name != X.name)]

    def _stand_ins(self, seed: int, spread: float) -> dict[str, float]:
        given = {name: value for name, value in self.field.values.items() if name != X.name}
        return stand_ins(self._names, conditions(self.field, self._facts), given, seed, spread)

    @cached_property
    def point(self) -> dict[str, float]:
        """The given values, and stand-ins for the open symbols."""
        return self._stand_ins(0, 0.25)

    @cached_property
    def floats(self) -> InFloats:
        return InFloats(self.solved, self.point)

    @cached_property
    def elsewhere(self) -> list[InFloats]:
        """At quite other stand-ins, if any symbol is open."""
        seeds = range(1, 1 + _OTHER_POINTS * bool(self.open_symbols))
        return [InFloats(self.solved, self._stand_ins(seed, 1.5)) for seed in seeds]
