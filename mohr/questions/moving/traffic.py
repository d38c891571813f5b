"""A structure's moving loads, and the structure in floats for searching among their places."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from mohr.algebra.exact.ratio import Exact
from mohr.algebra.field import X
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solved import Solved
from mohr.analysis.solving import solve_in
from mohr.analysis.state import State
from mohr.diagrams.diagram import value_at
from mohr.diagrams.products import total
from mohr.model.parts import Lane, Live, Train
from mohr.model.queries import Quantity
from mohr.questions.elastic import diagram_of, integrable
from mohr.questions.extremes import given_values, nearest_float
from mohr.questions.moving.track import track_of
from mohr.questions.working import query_for, unit_state

# How widely stand-ins for open symbols scatter: little for the search, and much for its tests.
_SPREAD = 0.25
_WIDE_SPREAD = 1.5
_OTHER_SEEDS = (1, 2)  # one for each test


class InFloats:
    """The structure at one set of numbers."""

    def __init__(self, solved: Solved, point: dict[str, float]) -> None:
        self.point = point
        self._given = solved
        self._unit_states: dict[tuple[Quantity, float], State] = {}

    @cached_property
    def solved(self) -> Solved:
        if not self._given.field.exact:
            return self._given
        structure = replace(self._given.structure, symmetry=False, assumptions=(), redundants=())
        return solve_in(structure, floats_at(structure.symbols, self.point))

    def number(self, value: Number) -> float:
        """A number of the model's own arithmetic, at this point."""
        if isinstance(value, Exact):
            return real(self._given.field.tidy(value), self.point)
        return nearest_float(value)

    def along(self, loaded: Solved, quantity: Quantity, places: Sequence[float]) -> list[float]:
        """A quantity at some places of its member, under some loads."""
        field = loaded.field
        element = loaded.statics.elements[quantity.member or ""]
        if quantity.kind == "action" or integrable(loaded, element):
            diagram = diagram_of(loaded, quantity)
            return [as_float(value_at(field, diagram, from_float(x))) for x in places]
        final = loaded.response.final
        states = (self._unit_state(quantity, x) for x in places)
        return [as_float(total(field, loaded.method.rows(final, unit))) for unit in states]

    def _unit_state(self, quantity: Quantity, x: float) -> State:
        if (quantity, x) not in self._unit_states:
            query = query_for(quantity, runs=True)
            self._unit_states[quantity, x] = unit_state(self.solved.method, query, from_float(x))
        return self._unit_states[quantity, x]


class Traffic:
    """The trains, the live spans and the lanes of a structure, for one question."""

    def __init__(self, solved: Solved, asked: Collection[str]) -> None:
        """`asked` are the symbols of the query."""
        self.solved = solved
        self.field = solved.field
        moving = solved.structure.moving
        names = solved.structure.values.roles.keys()
        self.tracks = [track_of(solved.statics, load) for load in moving if isinstance(load, Train)]
        self.spans = [load for load in moving if isinstance(load, Live)]
        self.lanes = [load.load for load in moving if isinstance(load, Lane)]
        self._facts = self.field.facts  # the question's own, which go on growing
        self.open_symbols = sorted(names - self.field.values.keys())
        self._names = [*names, *(name for name in asked if name != X.name)]

    def _stand_ins(self, seed: int, spread: float) -> dict[str, float]:
        given = given_values(self.field)
        return stand_ins(self._names, conditions(self.field, self._facts), given, seed, spread)

    @cached_property
    def point(self) -> dict[str, float]:
        """The given values, and stand-ins for the open symbols."""
        return self._stand_ins(0, _SPREAD)

    @cached_property
    def floats(self) -> InFloats:
        """The structure at that point."""
        return InFloats(self.solved, self.point)

    @cached_property
    def elsewhere(self) -> list[InFloats]:
        """At quite other stand-ins, if any symbol is open."""
        seeds = _OTHER_SEEDS if self.open_symbols else ()
        return [InFloats(self.solved, self._stand_ins(seed, _WIDE_SPREAD)) for seed in seeds]
