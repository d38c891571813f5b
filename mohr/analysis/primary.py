"""The primary system: the structure with its redundants released, which statics alone can solve."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from mohr.algebra.elimination import Elimination, Vector, add_to
from mohr.algebra.field import Number
from mohr.analysis.frame import Frame, Reaction, Unknown
from mohr.analysis.loading import Loading
from mohr.analysis.mechanism import loose_pin, mechanism
from mohr.analysis.preference import keeping_order
from mohr.analysis.span import span_of
from mohr.analysis.state import State
from mohr.errors import MechanismError, Place, listed
from mohr.model.queries import Quantity, Query

_TRADED_UP_TO = 12  # redundants; beyond that nobody follows them by hand


class Redundant(NamedTuple):
    label: str
    query: Query | None = None
    unknown: int = -1  # where it is one of the frame's unknowns, and needs no query

    def of(self, state: State) -> Number:
        if self.query is None:
            return state.values.get(self.unknown, state.frame.field.zero)
        return state.forces(self.query)


class Primary:
    def __init__(self, frame: Frame) -> None:
        self.frame, self.field = frame, frame.field
        rigid = [frame.is_rigid(n) for n in range(len(frame.unknowns))]
        self._weigh()
        self.equations = Elimination(
            self.field,
            frame.columns,
            frame.row_count,
            keeping_order(frame, rigid),
            lambda row, column: self.sizes[column] / self._row_sizes[row],
            {n for n, is_rigid in enumerate(rigid) if not is_rigid},
        )
        if self.equations.idle:
            raise mechanism(frame, self.equations)
        pairs = sorted(zip(self.equations.free, self.equations.null_vectors(), strict=True))
        self.redundants = [Redundant(self._label(number), None, number) for number, _ in pairs]
        self.units = [State(frame, values) for _, values in pairs]
        self.degree = len(pairs)
        # States of self-stress that strain nothing; the flexibility matrix cannot see them.
        self.unstrained = [
            unit
            for (number, _), unit in zip(pairs, self.units, strict=True)
            if rigid[number] and all(rigid[n] for n in unit.values)
        ]
        self.renamed = False
        with Place("[solve] redundants"):
            self._choose([Redundant(query.text, query) for query in frame.structure.redundants])

    def _weigh(self) -> None:
        """A couple counts as a force times a typical length, so that units do not steer floats."""
        frame = self.frame
        self.arm = 1.0
        if not self.field.exact:
            logs = [math.log(element.length) for element in frame.elements.values()]
            self.arm = math.exp(sum(logs) / len(logs))
        components = [n for _, n in frame.equations] + [n for _, _, n in frame.releases]
        self._row_sizes = [self.arm if n >= 3 else 1.0 for n in components]
        self.sizes = [self.arm if frame.is_couple(n) else 1.0 for n in range(len(frame.unknowns))]

    def _label(self, number: int) -> str:
        unknown = self.frame.unknowns[number]
        if isinstance(unknown, Unknown) and unknown.element.member.kind != "beam":
            name = unknown.element.name
            if not any(
                getattr(load, "member", None) == name for load in self.frame.structure.loads
            ):
                return f"N({name})"
        return self.frame.label(number)

    def _choose(self, named: list[Redundant]) -> None:
        """Change to the user's redundants, and trade a shear in an arc for a reaction."""
        frame = self.frame

        def natural(redundant: Redundant) -> bool:
            unknown = frame.unknowns[redundant.unknown]
            on_arc = isinstance(unknown, Unknown) and unknown.element.member.turn
            return not on_arc or frame.is_couple(redundant.unknown)

        kept = [redundant for redundant in self.redundants if natural(redundant)]
        if not named and (len(kept) == self.degree or self.degree > _TRADED_UP_TO):
            return
        reactions = sorted(
            (r for r in frame.reactions[::-1] if r.name), key=lambda r: min(r.direction)
        )
        spare = [Redundant(frame.label(r.number), None, r.number) for r in reactions]
        candidates = [*named, *kept, *spare, *self.redundants]
        readings = [self._reading(candidate) for candidate in candidates]
        sizes = [self._size(candidate) for candidate in candidates]
        own = [self.sizes[redundant.unknown] for redundant in self.redundants]
        basis = Elimination(
            self.field, readings, self.degree, scale=lambda row, column: own[row] / sizes[column]
        )
        if bad := [number for number in basis.free if number < len(named)]:
            raise self._refusal(named, bad[0])
        chosen = sorted(column for _, column in basis.pivots)
        nothing = State(frame, {})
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
        unknown, space = self.frame.unknowns[redundant.unknown], self.frame.space
        if isinstance(unknown, Reaction):
            asked = Quantity("reaction", unknown.name, space.reactions[unknown.name], unknown.node)
        else:
            action, end, _ = unknown.element.modes[unknown.mode]
            member = unknown.element.name
            asked = Quantity("action", action, space.actions[action], member=member, end=end)
        return Query(redundant.label, ((sp.S.One, asked),), dimension=asked.dimension)

    def state(self, loading: Loading) -> State:
        """The forces under these loads while every redundant is zero."""
        frame, spans = self.frame, {}
        right: Vector = {}
        for node, forces in loading.nodal.items():
            add_to(right, frame.on_node(node, forces), -1)
        for name, loads in loading.on_members.items():
            element = frame.elements[name]
            with Place(f"member {name}"):
                spans[name] = span_of(element, loads)
            add_to(right, frame.from_member(element, spans[name].sections), -1)
        state = State(frame, self.equations.solve(right), spans, loading)
        self.clean(state)
        for number in state.values:
            unknown = frame.unknowns[number]
            if isinstance(unknown, Reaction) and not unknown.name:
                raise loose_pin(frame, unknown.node)
        if self.renamed:
            pairs = zip(self.redundants, self.units, strict=True)
            state = state.plus([(-redundant.of(state), unit) for redundant, unit in pairs])
        return state

    def clean(self, state: State) -> None:
        """Drops forces that are zero in disguise: rounding noise, or an identity among roots."""
        field, values = self.field, state.values
        if field.exact:
            state.values = {n: value for n, value in values.items() if not field.is_zero(value)}
        elif values:
            floor = 1e-14 * max(abs(value) / self.sizes[n] for n, value in values.items())
            state.values = {n: v for n, v in values.items() if abs(v) > floor * self.sizes[n]}
