"""The primary system: the structure with its redundants released, which statics alone can solve."""

from __future__ import annotations

from functools import cached_property

from mohr.algebra.linear.elimination import Elimination, Vector, add_to
from mohr.algebra.number import Number
from mohr.analysis import symmetry
from mohr.analysis.element import Element
from mohr.analysis.floats import as_floats, from_floats
from mohr.analysis.loading import Loading
from mohr.analysis.mechanism import loose_pin
from mohr.analysis.reactions import Reaction
from mohr.analysis.redundants import Redundant, first_force, without_needless_end
from mohr.analysis.span import span_of
from mohr.analysis.state import State, position_of
from mohr.analysis.statics import Statics
from mohr.errors import OrderError, Place
from mohr.model.queries import Quantity, Query

MIRRORED_UP_TO = 40  # redundants; the search for symmetry grows with their square
_NOISE = 1e-14  # a force this small beside the largest of its state is rounding


class Primary:
    """The redundants, a unit state for each, and the equations that give the other forces.

    `releasing.primary_of` finds them. So that a model's units do not steer floats, a couple counts
    as a force times `arm`, a typical length. `sizes` has that, or one, for each unknown.
    """

    def __init__(
        self,
        statics: Statics,
        equations: Elimination,
        arm: float,
        sizes: list[float],
        redundants: list[Redundant],
        units: list[State],
        unstrained: list[State],
    ) -> None:
        self.statics = statics
        self.field = statics.field
        self.equations = equations
        self.arm = arm
        self.sizes = sizes
        self.degree = len(redundants)
        self.redundants = self._automatic_redundants = redundants
        self.units = self._automatic_units = units
        # States of self-stress that strain nothing; the flexibility matrix cannot see them.
        self.unstrained = unstrained
        # Whether the redundants are other than just the unknowns that the equations leave free.
        self.renamed = any(redundant.query for redundant in redundants)
        self.passed_over: list[str] = []  # named redundants that idle parts have made determinate
        self.parities: list[tuple[int, ...]] = []  # with symmetry: each redundant's, by mirror
        self.has_lost_symmetry = False  # it was asked for, and idle parts have spoilt it

    def change_to(self, redundants: list[Redundant], units: list[State]) -> None:
        """Takes other redundants, with their unit states."""
        self.redundants = redundants
        self.units = units
        self.renamed = True

    def automatic_forces(self) -> list[Quantity]:
        """The forces that are released where nothing else is asked for."""
        queries = (redundant.as_query(self.statics) for redundant in self._automatic_redundants)
        return [without_needless_end(self.statics.structure, first_force(q)) for q in queries]

    @cached_property
    def mirrors(self) -> list[symmetry.Mirror]:
        """The axes about which it is symmetric; with `parities`, those that they refer to."""
        if not self.statics.structure.plane or not 0 < self.degree <= MIRRORED_UP_TO:
            return []
        return symmetry.mirrors(self.statics, self._automatic_units, self.automatic_forces())

    @property
    def is_released(self) -> bool:
        """Whether hinges and cuts can stand for the redundants: they hold just so many forces."""
        return len({q for n in range(self.degree) for _, q in self.query(n).parts}) <= self.degree

    def cuts_in(self, element: Element) -> list[Number]:
        """Where redundants are released between a member's ends."""
        queries = [r.query for r in self.redundants if r.query is not None and r.unknown < 0]
        forces = [force for query in queries for _, force in query.parts]
        inside = [q for q in forces if q.member == element.name and q.position is not None]
        return [position_of(element, force) for force in inside]

    def query(self, number: int) -> Query:
        """The query that asks for a redundant, counted from 0."""
        return self.redundants[number].as_query(self.statics)

    def state(self, loading: Loading) -> State:
        """The forces under these loads while every redundant is zero."""
        statics = self.statics
        spans = {}
        right: Vector = {}
        for node, forces in loading.nodal.items():
            add_to(right, statics.on_node(node, forces), -1)
        for name, loads in loading.on_members.items():
            element = statics.elements[name]
            with Place(f"member {name}"):
                spans[name] = span_of(element, loads)
            add_to(right, statics.from_member(element, spans[name].sections), -1)
        state = State(statics, self.equations.solve(right), spans, loading)
        self.clean(state)
        for number in state.values:
            unknown = statics.unknowns[number]
            if isinstance(unknown, Reaction) and not unknown.name:
                raise loose_pin(statics, unknown.node)
        return self._without_redundants(state) if self.renamed else state

    def _without_redundants(self, state: State) -> State:
        """The state less as much of each unit state as makes that redundant zero.

        A unit load may lie on either side of a cut that mohr chose on the axis. It then keeps the
        forces that it has: by the reduction theorem any in equilibrium with it will do.
        """
        pairs = zip(self.redundants, self.units, strict=True)
        try:
            return state.plus([(-redundant.of(state), unit) for redundant, unit in pairs])
        except OrderError:
            if not self.parities:
                raise
            return state

    def largest_force(self, state: State) -> float:
        """In floats the largest unknown of a state, a couple being taken over `arm`; else 0."""
        if self.field.exact:
            return 0.0
        forces = as_floats(state.values)
        return max((abs(force) / self.sizes[n] for n, force in forces.items()), default=0.0)

    def clean(self, state: State) -> None:
        """Drops forces that are zero in disguise: rounding noise, or an identity among roots."""
        field = self.field
        if field.exact:
            state.values = {n: v for n, v in state.values.items() if not field.is_zero(v)}
        else:
            floor = _NOISE * self.largest_force(state)
            forces = as_floats(state.values)
            kept = {n: force for n, force in forces.items() if abs(force) > floor * self.sizes[n]}
            state.values = from_floats(kept)
