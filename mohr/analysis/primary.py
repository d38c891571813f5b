"""The primary system: the structure with its redundants released, which statics alone can solve."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.linear.elimination import Elimination, Vector, add_to
from mohr.algebra.number import Number
from mohr.analysis import symmetric_choice, symmetry
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.mechanism import loose_pin, mechanism
from mohr.analysis.preference import keeping_order
from mohr.analysis.span import span_of
from mohr.analysis.state import State, position_of
from mohr.analysis.statics import Reaction, Statics, Unknown
from mohr.errors import InputError, MechanismError, OrderError, Place, listed
from mohr.model.queries import Quantity, Query

_MIRRORED_UP_TO = 40  # redundants
_TRADED_UP_TO = 12  # redundants; beyond that nobody follows them by hand


class Redundant(NamedTuple):
    label: str
    query: Query | None = None
    unknown: int = -1  # where it is one of the unknowns of statics

    def is_unknown_under(self, loading: Loading) -> bool:
        """mohr cuts a bar at its middle only under its weight. Otherwise the cut is at its start,
        so that a unit load on the bar has no side to choose."""
        if self.query is None or self.unknown < 0:
            return self.query is None
        loads = loading.on_members.get(self.query.parts[0][1].member or "")
        return not (loads and loads.spreads)

    def of(self, state: State) -> Number:
        if self.query is None or self.is_unknown_under(state.loading):
            return state.values.get(self.unknown, state.statics.field.zero)
        return state.forces(self.query)


class Primary:
    def __init__(self, statics: Statics) -> None:
        self.statics, self.field = statics, statics.field
        rigid = [statics.is_rigid(n) for n in range(len(statics.unknowns))]
        self._weigh()
        self.equations = Elimination(
            self.field,
            statics.columns,
            statics.row_count,
            keeping_order(statics, rigid),
            lambda row, column: self.sizes[column] / self._row_sizes[row],
            {n for n, is_rigid in enumerate(rigid) if not is_rigid},
        )
        if self.equations.idle:
            raise mechanism(statics, self.equations)
        pairs = sorted(zip(self.equations.free, self.equations.null_vectors(), strict=True))
        self.redundants = [self._redundant(number) for number, _ in pairs]
        self.units = [State(statics, values) for _, values in pairs]
        self.degree = len(pairs)
        # States of self-stress that strain nothing; the flexibility matrix cannot see them.
        self.unstrained = [
            unit
            for (number, _), unit in zip(pairs, self.units, strict=True)
            if rigid[number] and all(rigid[n] for n in unit.values)
        ]
        self.renamed = any(redundant.query for redundant in self.redundants)
        self.passed_over: list[str] = []  # named redundants that idle parts have made determinate
        self._automatic = (
            list(self.units),
            [self.query(n) for n in range(self.degree)]
            if statics.structure.plane and self.degree <= _MIRRORED_UP_TO
            else [],
        )
        self.parities: list[tuple[int, ...]] = []  # with symmetry: each redundant's, by mirror
        named = [Redundant(query.text, query) for query in statics.structure.redundants]
        is_wanted = statics.structure.symmetry
        self.has_lost_symmetry = is_wanted and self._has_idle_parts and not self.mirrors
        if is_wanted and self.degree and not self.has_lost_symmetry:
            with Place("[solve] symmetry"):
                named = self._symmetric(named)
        with Place("[solve] redundants"):
            self._choose(named)

    @property
    def _has_idle_parts(self) -> bool:
        structure = self.statics.structure
        return not all(map(structure.acts, structure.one_sided))

    @cached_property
    def mirrors(self) -> list[symmetry.Mirror]:
        """The axes about which it is symmetric; with `parities`, those that they refer to."""
        units, queries = self._automatic
        forces = [self._at_an_end(query.parts[0][1]) for query in queries]
        return symmetry.mirrors(self.statics, units, forces) if queries else []

    def _at_an_end(self, quantity: Quantity) -> Quantity:
        """A bar's force needs no end, which makes it its own image where the bar is."""
        member = self.statics.structure.members.get(quantity.member or "")
        loaded = any(
            getattr(load, "member", None) == quantity.member
            for load in self.statics.structure.loads
        )
        return (
            replace(quantity, end=None)
            if member and member.kind != "beam" and not loaded
            else quantity
        )

    def _symmetric(self, named: list[Redundant]) -> list[Redundant]:
        """Redundants that are each symmetric or antimetric."""
        if named:
            raise InputError("it chooses the redundants itself; remove it, or remove redundants")
        if not self.mirrors:
            raise InputError(
                "no vertical or horizontal axis was found about which the members and supports of "
                "a "
                f"plane structure mirror each other (up to degree {_MIRRORED_UP_TO}); remove it"
            )
        sizes = [self.sizes[redundant.unknown] for redundant in self.redundants]
        stresses = symmetric_choice.SelfStresses(self.statics, self.units, sizes, self.arm)
        usual = [self._at_an_end(query.parts[0][1]) for query in self._automatic[1]]
        with self.field.scope(self.field.facts):  # what is only tried leaves no conditions
            choice = symmetric_choice.choose(stresses, self.mirrors, self._releasable(), usual)
        self.mirrors = choice.mirrors
        self.parities = [parities for parities, _ in choice.redundants]
        return [Redundant(query.text, query) for _, query in choice.redundants]

    def _releasable(self) -> dict[Quantity, str]:
        """The reactions, and the forces at the members' ends, with their labels."""
        statics, labels = self.statics, {}
        for number, unknown in enumerate(statics.unknowns):
            if isinstance(unknown, Reaction) and not unknown.name:
                continue
            quantity = self._quantity(number)
            labels[self._at_an_end(quantity)] = self._label(number)
            if quantity.member is not None and self._at_an_end(quantity).end is not None:
                for end, node in enumerate(statics.structure.members[quantity.member].nodes):
                    labels.setdefault(
                        replace(quantity, end=end),
                        f"{quantity.name}({quantity.member}, {'node ' * node.isdigit()}{node})",
                    )
        return labels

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

    def _weigh(self) -> None:
        """A couple counts as a force times a typical length, so that units do not steer floats."""
        statics = self.statics
        self.arm = 1.0
        if not self.field.exact:
            logs = [math.log(element.length) for element in statics.elements.values()]
            self.arm = math.exp(sum(logs) / len(logs))
        components = [n for _, n in statics.equations] + [n for _, _, n in statics.releases]
        self._row_sizes = [self.arm if n >= 3 else 1.0 for n in components]
        self.sizes = [
            self.arm if statics.is_couple(n) else 1.0 for n in range(len(statics.unknowns))
        ]

    def _redundant(self, number: int) -> Redundant:
        """A bar that carries its weight is cut at its middle, where N is the mean."""
        label, unknown = self._label(number), self.statics.unknowns[number]
        if isinstance(unknown, Unknown) and unknown.element.name in self.statics.structure.middles:
            force = self._quantity(number)
            query = Query(label, ((sp.S.One, force),), dimension=force.dimension)
            return Redundant(label, query, number)
        return Redundant(label, None, number)

    def _label(self, number: int) -> str:
        unknown = self.statics.unknowns[number]
        if isinstance(unknown, Unknown) and unknown.element.member.kind != "beam":
            name = unknown.element.name
            if name in self.statics.structure.middles or not any(
                getattr(load, "member", None) == name for load in self.statics.structure.loads
            ):
                return f"N({name})"
        return self.statics.label(number)

    def _choose(self, named: list[Redundant]) -> None:
        """Change to the user's redundants, and trade a shear in an arc for a reaction."""
        statics = self.statics

        def natural(redundant: Redundant) -> bool:
            unknown = statics.unknowns[redundant.unknown]
            on_arc = isinstance(unknown, Unknown) and unknown.element.axis.curved
            return not on_arc or statics.is_couple(redundant.unknown)

        kept = [redundant for redundant in self.redundants if natural(redundant)]
        if not named and (len(kept) == self.degree or self.degree > _TRADED_UP_TO):
            return
        reactions = sorted(
            (r for r in statics.reactions[::-1] if r.name), key=lambda r: min(r.direction)
        )
        spare = [Redundant(statics.label(r.number), None, r.number) for r in reactions]
        candidates = [*named, *kept, *spare, *self.redundants]
        readings = [self._reading(candidate) for candidate in candidates]
        sizes = [self._size(candidate) for candidate in candidates]
        own = [self.sizes[redundant.unknown] for redundant in self.redundants]
        basis = Elimination(
            self.field, readings, self.degree, scale=lambda row, column: own[row] / sizes[column]
        )
        bad = [number for number in basis.free if number < len(named)]
        if bad and not self._has_idle_parts:
            raise self._refusal(named, bad[0])
        self.passed_over = [named[number].label for number in bad]
        chosen = sorted(column for _, column in basis.pivots)
        nothing = State(statics, {})
        weights = [basis.solve_transposed({column: self.field.one}) for column in chosen]
        self.units = [nothing.plus((w, self.units[n]) for n, w in row.items()) for row in weights]
        self.redundants = [candidates[column] for column in chosen]
        self.renamed = True

    def _reading(self, redundant: Redundant) -> Vector:
        return {n: v for n, unit in enumerate(self.units) if (v := redundant.of(unit))}

    def _size(self, redundant: Redundant) -> float:
        if redundant.query is None:
            return self.sizes[redundant.unknown]
        return self.arm if redundant.query.parts[0][1].component >= 3 else 1.0

    def _refusal(self, named: Sequence[Redundant], bad: int) -> MechanismError:
        others = f" with {listed(r.label for r in named[:bad])}" if bad else ""
        remedy = "the structure is determinate, so remove the redundants"
        if self.degree:
            example = ", ".join(f'"{r.label}"' for r in self.redundants[:8])
            remedy = f"the degree is {self.degree}, so name as many, such as [{example}]"
        return MechanismError(
            f"releasing {named[bad].label}{others} leaves a mechanism, since equilibrium alone "
            f"fixes that force; {remedy}"
        )

    def query(self, number: int) -> Query:
        redundant = self.redundants[number]
        if redundant.query is not None:
            return redundant.query
        asked = self._quantity(redundant.unknown)
        return Query(redundant.label, ((sp.S.One, asked),), dimension=asked.dimension)

    def _quantity(self, number: int) -> Quantity:
        unknown, space = self.statics.unknowns[number], self.statics.space
        if isinstance(unknown, Reaction):
            return Quantity("reaction", unknown.name, space.reactions[unknown.name], unknown.node)
        action, end, _ = unknown.element.modes[unknown.mode]
        force = Quantity("action", action, space.actions[action], member=unknown.element.name)
        if middle := self.statics.structure.middles.get(unknown.element.name):
            return replace(force, position=middle)
        return replace(force, end=end)

    def state(self, loading: Loading) -> State:
        """The forces under these loads while every redundant is zero."""
        statics, spans = self.statics, {}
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
        """A unit load may lie on either side of a cut that mohr chose on the axis. It then keeps
        the forces that it has: by the reduction theorem any in equilibrium with it will do."""
        pairs = zip(self.redundants, self.units, strict=True)
        try:
            return state.plus([(-redundant.of(state), unit) for redundant, unit in pairs])
        except OrderError:
            if not self.parities:
                raise
            return state

    def clean(self, state: State) -> None:
        """Drops forces that are zero in disguise: rounding noise, or an identity among roots."""
        field, values = self.field, state.values
        if field.exact:
            state.values = {n: value for n, value in values.items() if not field.is_zero(value)}
        elif values:
            floor = 1e-14 * max(abs(value) / self.sizes[n] for n, value in values.items())
            state.values = {n: v for n, v in values.items() if abs(v) > floor * self.sizes[n]}
