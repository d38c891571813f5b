"""Solves δik Xk + δi0 = 0 for a set of unit states, in one of three ways."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, dot
from mohr.algebra.linear.square import SquareSystem
from mohr.analysis.flexibility import MemberFlexibility
from mohr.analysis.state import State
from mohr.diagrams.products import Multiply, Row, total

BY_ROWS_UP_TO = 8
EPSILON = 2.2e-16
Rows = Callable[[State, State], list[Row]]


class Equations(Protocol):
    """The constructors raise ZeroDivisionError where the matrix is singular."""

    error: float  # the likely relative error of the redundants

    def solve(self, state: State) -> Vector: ...


def superposed(equations: Equations, state: State, units: Sequence[State]) -> State:
    """The state with each redundant times its unit state."""
    found = equations.solve(state)
    if isinstance(equations, ByMembersFloat):
        return equations.superposed(state, found)
    return state.plus((value, units[n]) for n, value in found.items())


def summed(field: Field, units: Sequence[State], rows: Rows) -> list[Vector]:
    """The matrix of products; states that share no force are not multiplied."""
    columns: list[Vector] = [{} for _ in units]
    sharing: dict[object, list[int]] = {}
    for k, unit in enumerate(units):
        springs = [n for n in unit.values if getattr(unit.statics.unknowns[n], "spring", None)]
        owners = [*unit.elements(), *springs]
        for owner in owners:
            sharing.setdefault(owner, []).append(k)
        for i in {i for owner in owners for i in sharing[owner]}:
            if value := total(field, rows(units[i], unit)):
                columns[i][k] = columns[k][i] = value
    return columns


class ByRows:
    """Every δik is summed from its rows, as by hand."""

    def __init__(self, field: Field, units: Sequence[State], rows: Rows) -> None:
        self.field, self.units, self.rows = field, units, rows
        columns = summed(field, units, rows)
        self.error = 0.0
        if field.exact:
            self._solve: Callable[[Vector], Vector] = SquareSystem(field, columns).solve
        else:
            factored = _Factored(_sparse(columns, len(units)))
            self._solve, self.error = factored.solve_vector, factored.error

    def solve(self, state: State) -> Vector:
        gaps = (total(self.field, self.rows(state, unit)) for unit in self.units)
        return self._solve({n: -gap for n, gap in enumerate(gaps) if gap})


class ByMembersExact:
    error = 0.0

    def __init__(self, units: Sequence[State], multiply: Multiply) -> None:
        self.units = units
        self.members = MemberFlexibility(units[0].statics, units, multiply)
        self.system = SquareSystem(self.members.field, self.members.matrix(units))

    def solve(self, state: State) -> Vector:
        moved = self.members.displacements(state)
        return self.system.solve({n: -dot(unit.values, moved) for n, unit in enumerate(self.units)})


class ByMembersFloat:
    def __init__(self, units: Sequence[State], multiply: Multiply) -> None:
        self.members = MemberFlexibility(units[0].statics, units, multiply)
        self.size = size = len(units[0].statics.unknowns)
        self.states = _sparse([unit.values for unit in units], size)
        self.flexibility = _sparse([self.members.rows.get(n, {}) for n in range(size)], size)
        self.factored = _Factored(self.states.T @ (self.flexibility @ self.states))
        self.error = self.factored.error

    def solve(self, state: State) -> Vector:
        import numpy as np

        moved = _dense(self.members.displacements(state), self.size)
        redundants = np.zeros(self.states.shape[1])
        # Gaps taken from the members' strains, not from δik, win back digits that it has lost.
        for _ in range(3):
            gaps = self.states.T @ (moved + self.flexibility @ (self.states @ redundants))
            redundants -= self.factored.solve(gaps)
        return dict(enumerate(redundants.tolist()))

    def superposed(self, state: State, redundants: Vector) -> State:
        sizes, own = _dense(redundants, len(redundants)), _dense(state.values, self.size)
        total = own + self.states @ sizes
        total[abs(total) <= 1e-14 * (abs(own) + abs(self.states) @ abs(sizes))] = 0  # it cancels
        values = {n: value for n, value in enumerate(total.tolist()) if value}
        return State(state.statics, values, state.spans, state.loading)


def _dense(vector: Vector, size: int) -> Any:
    import numpy as np

    array = np.zeros(size)
    array[list(vector)] = list(vector.values())
    return array


def _sparse(columns: Sequence[Vector], row_count: int) -> Any:
    from itertools import accumulate, chain

    import numpy as np
    from scipy.sparse import csc_array

    starts = np.array([0, *accumulate(map(len, columns))], dtype=np.int32)
    rows = np.fromiter(chain.from_iterable(columns), np.int32)
    values = np.fromiter(chain.from_iterable(column.values() for column in columns), float)
    return csc_array((values, rows, starts), shape=(row_count, len(columns)))


class _Factored:
    """A symmetric float matrix, scaled to a unit diagonal so that the model's units drop out."""

    def __init__(self, matrix: Any) -> None:
        import numpy as np
        from scipy.sparse.linalg import splu

        diagonal = matrix.diagonal()
        if not (np.isfinite(diagonal) & (diagonal > 0)).all():
            raise ZeroDivisionError
        self.scale = 1 / np.sqrt(diagonal)
        matrix = matrix.tocsc()
        matrix.data = (
            matrix.data * self.scale[matrix.indices] * self.scale.repeat(np.diff(matrix.indptr))
        )
        self._solve: Callable[[Any], Any]
        try:
            if len(diagonal) > 100 and matrix.nnz > 0.05 * len(diagonal) ** 2:
                from scipy.linalg import cho_factor, cho_solve

                factors = cho_factor(matrix.toarray(), overwrite_a=True, check_finite=False)
                self._solve = lambda right: cho_solve(factors, right, check_finite=False)
            else:
                options = {"SymmetricMode": True}
                self._solve = splu(
                    matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options
                ).solve
        except (RuntimeError, np.linalg.LinAlgError):
            raise ZeroDivisionError from None
        probe = np.cos(np.arange(len(diagonal)) ** 2 + 0.5)
        for _ in range(4):  # inverse iteration finds the smallest eigenvalue
            probe = self._solve(probe / np.linalg.norm(probe))
        self.error = float(EPSILON * np.linalg.norm(probe) * abs(matrix).sum(axis=0).max())
        if not self.error < 0.1:
            raise ZeroDivisionError

    def solve(self, right: Any) -> Any:
        return self.scale * self._solve(self.scale * right)

    def solve_vector(self, right: Vector) -> Vector:
        return dict(enumerate(self.solve(_dense(right, len(self.scale))).tolist()))
