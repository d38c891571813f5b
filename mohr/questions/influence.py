"""A result as a function of where a travelling load stands, and influence coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.solved import Solved
from mohr.diagrams.products import total
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.answers import formulas
from mohr.questions.castigliano import unused_name
from mohr.questions.curves import along_member, fixed_places, sides_of_cuts
from mohr.questions.working import Working, unit_loading, unit_state, work_out


class Influence:
    DEGREE = 3  # on a plain beam

    def __init__(
        self, solved: Solved, query: Query, members: Sequence[str], load: Mapping[int, sp.Expr]
    ) -> None:
        structure, field = solved.structure, solved.field
        if query.runs or query.of_kind("energy") or not structure.linear:
            raise InputError(
                f"{query.text} has no influence line; ask for a displacement or force at one place "
                "of a linear structure, since cables, gaps, lift-off and nonlinear members rule "
                "out superposition"
            )
        self.solved, self.field, self.query, self.load = solved, field, query, load
        taken = {*structure.values.roles, *field.values, *query.symbols}
        taken |= {symbol.name for value in load.values() for symbol in value.free_symbols}
        self.variable = unused_name(taken, ("x", "xi", "x_load"))
        with field.scope():
            self.facts = field.facts
            self.along = {name: self._line(solved.statics.elements[name]) for name in members}
        self.pieces = {member: formulas(field, found) for member, found in self.along.items()}

    def breaks(self, element: Element) -> list[Number]:
        places = [*fixed_places(element, self.query), *element.kinks()]
        return places + sides_of_cuts(self.solved.method, element)

    def _floor(self, element: Element) -> float:
        """In floats, the size of the forces that the load could give, if they did not cancel."""
        if self.field.exact:
            return 0.0
        lift, arm = self.field.lift, float(element.length)
        load = self.size_on(element)
        forces = self.query.of_kind("reaction", "action")
        return sum(abs(lift(f)) * load * (arm if q.component >= 3 else 1) for f, q in forces)

    def size_on(self, element: Element) -> float:
        """Of the load, as a force."""
        lift, arm = self.field.lift, element.length
        return float(sum(abs(lift(v)) / (arm if n >= 3 else 1) for n, v in self.load.items()))

    def _line(self, element: Element) -> list[Piece[Working]]:
        working = partial(self.at, element)
        breaks, floor = self.breaks(element), self._floor(element)
        return along_member(element, breaks, working, self.DEGREE, self.variable, floor)

    def loaded(self, element: Element, x: Number) -> Solved:
        """The structure under the load alone."""
        loading, forces = Loading(), {n: self.field.lift(value) for n, value in self.load.items()}
        loading.on_track(element, x, forces)
        return Solved(self.solved.method, self.solved.method.respond(loading))

    def at(self, element: Element, x: Number) -> Working:
        return work_out(*self.loaded(element, x), self.query)


def coefficients(solved: Solved, queries: Sequence[Query]) -> list[list[Number]]:
    """Each displacement (row) under a unit load on each (column)."""
    for query in queries:
        if not (query.is_displacement and solved.structure.linear):
            raise InputError(
                f"{query.text} has no influence coefficient; name displacements at fixed places of "
                "a linear structure"
            )
    method = solved.method
    units = [unit_state(method, query) for query in queries]
    reals = [method.respond(unit_loading(solved.statics, query)).final for query in queries]
    return [[total(solved.field, method.rows(real, unit)) for real in reals] for unit in units]
