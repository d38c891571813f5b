"""Equations in which rigid parts yield by a small ε, solved in the limit ε → 0.

They are (K + ε K1) u = b + ε b1, where K alone is singular if rigid parts hold each other.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Elimination, Vector, add_to, dot
from mohr.algebra.linear.square import SquareSystem
from mohr.algebra.number import Number

KNOWN = "known"


class SingularError(ZeroDivisionError):
    """The equations have no single solution."""


class System:
    """Equations by name: the terms, with `KNOWN` for the constant one, sum to zero."""

    def __init__(self) -> None:
        self.rows: dict[Hashable, int] = {}
        self.columns: dict[Hashable, int] = {}
        self.terms: tuple[dict[Hashable, Vector], dict[Hashable, Vector]] = {}, {}

    def add(self, row: Hashable, column: Hashable, value: Number, small: bool = False) -> None:
        number = self.rows.setdefault(row, len(self.rows))
        if column != KNOWN:
            self.columns.setdefault(column, len(self.columns))
        if value:
            add_to(self.terms[small].setdefault(column, {}), {number: value}, 1)

    def _matrix(self, small: bool) -> tuple[list[Vector], Vector]:
        terms = self.terms[small]
        right = {row: -value for row, value in terms.get(KNOWN, {}).items()}
        return [terms.get(column, {}) for column in self.columns], right

    def solve_exactly(self, field: Field, order: Mapping[str, int]) -> dict[Hashable, Number]:
        (columns, right), (small, small_right) = self._matrix(False), self._matrix(True)
        names: list[Any] = list(self.columns)
        ranked = sorted(range(len(names)), key=lambda n: order[names[n][0]])
        equations = Elimination(field, columns, len(self.rows), ranked)
        solution = equations.solve(right)

        def perturbation(vector: Vector) -> Vector:
            total: Vector = {}
            for column, value in vector.items():
                add_to(total, small[column], value)
            return total

        if equations.free:
            weights = [equations.left_null_vector(row) for row in equations.idle]
            if not all(field.is_zero(dot(w, right)) for w in weights):
                raise SingularError
            free = equations.null_vectors()
            effects = [perturbation(vector) for vector in free]
            reduced = [{n: v for n, w in enumerate(weights) if (v := dot(w, e))} for e in effects]
            add_to(small_right, perturbation(solution), -1)
            gaps = {n: dot(w, small_right) for n, w in enumerate(weights)}
            for n, share in SquareSystem(field, reduced).solve(gaps).items():
                add_to(solution, free[n], share)
        return {name: solution.get(n, field.zero) for name, n in self.columns.items()}

    def solve_in_floats(self) -> dict[Hashable, Number]:
        """The perturbed matrix serves to refine toward the plain one, which keeps the limit."""
        import numpy as np
        from scipy.sparse import coo_array, diags_array
        from scipy.sparse.linalg import splu

        size = len(self.rows)

        def arrays(small: bool) -> tuple[Any, Any]:
            columns, right = self._matrix(small)
            entries = [(v, r, c) for c, column in enumerate(columns) for r, v in column.items()]
            values, rows, numbers = zip(*entries or [(0.0, 0, 0)], strict=True)
            dense = np.zeros(size)
            dense[list(right)] = list(right.values())
            return coo_array((values, (rows, numbers)), shape=(size, size)).tocsc(), dense

        (matrix, right), (small, small_right) = arrays(False), arrays(True)
        near, left, top = matrix + small, np.ones(size), np.ones(size)
        for _ in range(6):  # equilibrate, since forces and displacements differ by many orders
            scaled = abs(diags_array(left) @ near @ diags_array(top))
            left /= np.sqrt(scaled.max(axis=1).toarray().ravel())
            top /= np.sqrt(scaled.max(axis=0).toarray().ravel())
        try:
            factors = splu((diags_array(left) @ near @ diags_array(top)).tocsc())
        except RuntimeError:
            raise SingularError from None
        solution, last = top * factors.solve(left * (right + small_right)), np.inf
        for _ in range(500):
            step = factors.solve(left * (right - matrix @ solution))
            change = float(np.abs(step).max())
            if change >= 0.999 * last:  # only rounding is left, and it would pile up
                break
            solution, last = solution + top * step, change
            if change <= 1e-15 * np.abs(solution / top).max():
                break
        return dict(zip(self.columns, solution.tolist(), strict=True))
