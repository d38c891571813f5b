"""Solves δik Xk + δi0 = 0 for a set of unit states: by rows as by hand, or member by member."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, dot
from mohr.algebra.linear.square import Solver, square_solver
from mohr.analysis.element import Element
from mohr.analysis.flexibility import MemberFlexibility, member_flexibility
from mohr.analysis.state import State
from mohr.diagrams.products import Multiply, Row, total

BY_ROWS_UP_TO = 8  # redundants; with more, summing member by member is much the faster way
Rows = Callable[[State, State], list[Row]]  # the work of the second state on the first's strains


@dataclass
class Equations(ABC):
    """The equations, ready for any load. Setting up singular ones raises ZeroDivisionError."""

    units: Sequence[State]
    error: float  # the likely relative error of the redundants

    @abstractmethod
    def solve(self, state: State) -> Vector:
        """The redundants that close this state's gaps, by the number of their unit state."""

    def superposed(self, state: State) -> State:
        """The state with each redundant times its unit state."""
        return state.plus((value, self.units[n]) for n, value in self.solve(state).items())


def summed(field: Field, units: Sequence[State], rows: Rows) -> list[Vector]:
    """The matrix of products; states that share no member or spring are not multiplied."""
    columns: list[Vector] = [{} for _ in units]
    sharing: dict[Element | int, list[int]] = {}
    for k, unit in enumerate(units):
        strained = _strained_by(unit)
        for part in strained:
            sharing.setdefault(part, []).append(k)
        for i in {i for part in strained for i in sharing[part]}:
            if value := total(field, rows(units[i], unit)):
                columns[i][k] = columns[k][i] = value
    return columns


def _strained_by(state: State) -> list[Element | int]:
    """The members that carry anything, and the numbers of the loaded springs of supports."""
    unknowns = state.statics.unknowns
    springs = [n for n in state.values if getattr(unknowns[n], "spring", None)]
    return [*state.elements(), *springs]


@dataclass
class ByRows(Equations):
    """Every δik is summed from its rows, as by hand."""

    field: Field
    rows: Rows
    solve_for: Callable[[Vector], Vector]

    def solve(self, state: State) -> Vector:
        gaps = (total(self.field, self.rows(state, unit)) for unit in self.units)
        return self.solve_for({n: -gap for n, gap in enumerate(gaps) if gap})


def by_rows(field: Field, units: Sequence[State], rows: Rows) -> ByRows:
    """Sums the matrix and factors it."""
    columns = summed(field, units, rows)
    if field.exact:
        return ByRows(units, 0.0, field, rows, square_solver(field, columns))
    from mohr.analysis.factoring import factored, sparse  # loads SciPy

    matrix = factored(sparse(columns, len(units)))
    return ByRows(units, matrix.error, field, rows, matrix.solve_vector)


@dataclass
class ByMembersExact(Equations):
    """δik follows from the members' own flexibilities, in exact arithmetic."""

    members: MemberFlexibility
    system: Solver

    def solve(self, state: State) -> Vector:
        moved = self.members.displacements(state)
        return self.system({n: -dot(unit.values, moved) for n, unit in enumerate(self.units)})


def by_members_exactly(units: Sequence[State], multiply: Multiply) -> ByMembersExact:
    """Sums the matrix and factors it."""
    members = member_flexibility(units[0].statics, units, multiply)
    return ByMembersExact(units, 0.0, members, square_solver(members.field, members.matrix(units)))
