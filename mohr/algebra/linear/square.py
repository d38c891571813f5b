"""Solves a square system of exact equations, by the quickest way that its entries allow."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext

from flint import fmpq_mat

from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.ratio import Exact
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Elimination, Vector
from mohr.algebra.number import Number

_DENSE_FROM = 40


class SquareSystem:
    """Raises ZeroDivisionError where the matrix is singular."""

    def __init__(self, field: Field, columns: Sequence[Mapping[int, Number]]) -> None:
        self.field, self.size = field, len(columns)
        entries = [v for column in columns for v in column.values() if type(v) is Exact]
        self._dense = None
        self._free_roots = False
        if isinstance(field, ExactField) and field.ring.relations and entries:
            ring = field.ring
            plain = len(ring.relations) <= 3 and all(
                ring.is_surd(part, 3) for entry in entries for part in entry.parts()
            )
            self._free_roots = not plain
        filled = sum(map(len, columns))
        if field.exact and not entries and self.size >= _DENSE_FROM and filled > 4 * self.size:
            rows = range(self.size)
            self._dense = fmpq_mat([[c.get(row, 0) for c in columns] for row in rows])
            return
        peaks = [] if field.exact else [max(map(abs, c.values()), default=1.0) for c in columns]
        with self._mode():
            self._sparse = Elimination(
                field, columns, self.size, scale=lambda _, column: 1 / (peaks[column] or 1.0)
            )
        if self._sparse.free:
            raise ZeroDivisionError

    def _mode(self) -> AbstractContextManager[None]:
        if self._free_roots and isinstance(self.field, ExactField):
            return self.field.ring.unreduced()
        return nullcontext()

    def solve(self, right: Mapping[int, Number]) -> Vector:
        if self._dense is not None:
            return self._solve_dense(right)
        with self._mode():
            solution = self._sparse.solve(right)
        if self._free_roots and isinstance(self.field, ExactField):
            ring = self.field.ring
            solution = {n: ring.ratio(*ring.parts(value)) for n, value in solution.items()}
        return {n: value for n, value in solution.items() if not self.field.is_zero(value)}

    def _solve_dense(self, right: Mapping[int, Number]) -> Vector:
        assert self._dense is not None
        rows = range(self.size)
        if any(type(value) is Exact for value in right.values()):
            inverse = self._dense.inv()
            return {n: sum(inverse[n, k] * value for k, value in right.items()) for n in rows}
        found = self._dense.solve(fmpq_mat([[right.get(row, 0)] for row in rows]))
        return {row: found[row, 0] for row in rows if found[row, 0]}
