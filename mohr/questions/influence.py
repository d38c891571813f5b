"""A result as a function of where a travelling load stands, and influence coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.facts import Fact
from mohr.algebra.number import Number, as_float, float_abs
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.solved import Solved
from mohr.diagrams.products import total
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.model.spaces import is_rotation
from mohr.questions.answers import formulas
from mohr.questions.castigliano import unused_name
from mohr.questions.curves import along_member, fixed_places, sides_of_cuts
from mohr.questions.working import Working, unit_loading, unit_state, work_out


class Influence:
    """A result as a function of the place of a `load`. `influence_line` gives one that is traced.

    The place is the `variable`, which runs along each member from its first node.
    """

    DEGREE = 3  # of the line on a plain beam

    def __init__(
        self, solved: Solved, query: Query, members: Sequence[str], load: Mapping[int, sp.Expr]
    ) -> None:
        structure = solved.structure
        if query.runs or query.of_kind("energy") or not structure.linear:
            raise InputError(
                f"{query.text} has no influence line; ask for a displacement or force at one place "
                "of a linear structure, since cables, gaps, lift-off and nonlinear members rule "
                "out superposition"
            )
        self.solved = solved
        self.field = solved.field
        self.query = query
        self.members = members
        self.load = load
        taken = {*structure.values.roles, *self.field.values, *query.symbols}
        taken |= {symbol.name for value in load.values() for symbol in value.free_symbols}
        self.variable = unused_name(taken, ("x", "xi", "x_load"))
        self.facts: list[Fact] = []
        self.along: dict[str, list[Piece[Working]]] = {}  # by member
        self.pieces: dict[str, list[Piece[sp.Expr]]] = {}  # the same, as formulas

    def trace(self) -> None:
        """Works the line out on each member."""
        field = self.field
        with field.scope():
            self.facts = field.facts
            for name in self.members:
                self.along[name] = self._line(self.solved.statics.elements[name])
        self.pieces = {name: formulas(field, found) for name, found in self.along.items()}

    def breaks(self, element: Element) -> list[Number]:
        """The places on a member at which the line may change its formula."""
        places = [*fixed_places(element, self.query), *element.kinks()]
        return places + sides_of_cuts(self.solved.method, element)

    def _floor(self, element: Element) -> float:
        """In floats, the size of the forces that the load could give, if they did not cancel."""
        if self.field.exact:
            return 0.0
        load = self.size_on(element)
        sizes = []
        for factor, quantity in self.query.of_kind("reaction", "action"):
            arm = _arm(element, quantity.component)
            sizes.append(float_abs(self.field.lift(factor)) * load * arm)
        return sum(sizes)

    def size_on(self, element: Element) -> float:
        """In floats, the size of the load as a force."""
        lift = self.field.lift
        return sum(float_abs(lift(value)) / _arm(element, n) for n, value in self.load.items())

    def _line(self, element: Element) -> list[Piece[Working]]:
        breaks = self.breaks(element)
        floor = self._floor(element)
        working = partial(self.at, element)
        return along_member(element, breaks, working, self.DEGREE, self.variable, floor)

    def loaded(self, element: Element, x: Number) -> Solved:
        """The structure under the load alone."""
        forces = {n: self.field.lift(value) for n, value in self.load.items()}
        loading = Loading()
        loading.on_track(element, x, forces)
        return Solved(self.solved.method, self.solved.method.respond(loading))

    def at(self, element: Element, x: Number) -> Working:
        """The result while the load stands there."""
        return work_out(*self.loaded(element, x), self.query)


def _arm(element: Element, component: int) -> float:
    """In floats, the length that makes a couple comparable with a force."""
    return as_float(element.length) if is_rotation(component) else 1.0


def influence_line(
    solved: Solved, query: Query, members: Sequence[str], load: Mapping[int, sp.Expr]
) -> Influence:
    """The line of a query under a load, given by component, that travels over these members."""
    line = Influence(solved, query, members, load)
    line.trace()
    return line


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
