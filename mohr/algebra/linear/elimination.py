"""Sparse Gaussian elimination that keeps columns in an order of preference, for either arithmetic.

Columns that add nothing to the rank are left free; rows that no column takes are left idle.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence

from mohr.algebra.exact.ratio import bulk
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.common.progress import progress

Vector = dict[int, Number]
_NEGLIGIBLE = 1e-10
_WEAK = 1e-2


def add_to(total: Vector, vector: Mapping[int, Number], factor: Number) -> None:
    """total += factor * vector, dropping what cancels."""
    for key, value in vector.items():
        change = value * factor
        if key not in total:
            total[key] = change
            continue
        after = total[key] + change
        if not after or (type(after) is float and abs(after) <= 1e-13 * abs(change)):
            del total[key]
        else:
            total[key] = after


def dot(first: Mapping[int, Number], second: Mapping[int, Number]) -> Number:
    if len(second) < len(first):
        first, second = second, first
    parts = [value * second[key] for key, value in first.items() if key in second]
    total = sum(parts)
    if type(total) is float and abs(total) <= 1e-13 * max(map(abs, parts)):
        return 0.0
    return total


class Elimination:
    def __init__(
        self,
        field: Field,
        columns: Sequence[Mapping[int, Number]],
        row_count: int,
        order: Iterable[int] | None = None,
        scale: Callable[[int, int], float] = lambda row, column: 1.0,
        may_wait: Container[int] = (),
    ) -> None:
        """`scale` makes float entries comparable; columns that `may_wait` do so when weak."""
        self.field, self._scale = field, scale
        self.rows: list[Vector] = [{} for _ in range(row_count)]
        for column, entries in enumerate(columns):
            for row, value in entries.items():
                if value:
                    self.rows[row][column] = value
        self._open = [set(entries) for entries in columns]
        self.pivots: list[tuple[int, int]] = []  # row, column
        self.steps: list[tuple[int, int, Number]] = []  # this row += that row * factor
        self.weakest = 1.0
        wanted = list(range(len(columns)) if order is None else order)
        waiting = [
            column
            for column in progress(wanted, "equations")
            if not self._take(column, _WEAK if column in may_wait else _NEGLIGIBLE)
        ]
        self.free = [c for c in waiting if field.exact or not self._take(c, _NEGLIGIBLE)]
        taken = {row for row, _ in self.pivots}
        self.idle = [row for row in range(row_count) if row not in taken]

    def _choose(self, column: int, rows: list[int], least: float) -> int | None:
        if self.field.exact:
            rows.sort(key=lambda r: (bulk(self.rows[r][column]), len(self.rows[r]), r))
            return next((r for r in rows if self.field.usable(self.rows[r][column])), None)
        sizes = [abs(self.rows[r][column]) * self._scale(r, column) for r in rows]
        largest = max(sizes)
        if largest <= _NEGLIGIBLE:
            for row in rows:
                del self.rows[row][column]
        if largest <= least:
            return None
        self.weakest = min(self.weakest, largest)
        pairs = zip(rows, sizes, strict=True)
        return min((len(self.rows[r]), r) for r, size in pairs if size >= 0.23 * largest)[1]

    def _take(self, column: int, least: float) -> bool:
        rows = [row for row in self._open[column] if column in self.rows[row]]
        chosen = self._choose(column, rows, least) if rows else None
        if chosen is None:
            return False
        pivot_row = self.rows[chosen]
        self.pivots.append((chosen, column))
        for other in pivot_row:
            self._open[other].discard(chosen)
        if len(rows) > 1:
            rest = {other: value for other, value in pivot_row.items() if other != column}
            inverse = -1 / pivot_row[column]
            for row in rows:
                if row != chosen:
                    factor = self.rows[row].pop(column) * inverse
                    self.steps.append((row, chosen, factor))
                    add_to(self.rows[row], rest, factor)
                    for other in rest:
                        self._open[other].add(row)
        return True

    def reduced(self, right: Mapping[int, Number]) -> Vector:
        """The right-hand side after the same row operations."""
        right = {row: value for row, value in right.items() if value}
        for row, source, factor in self.steps:
            if source in right:
                add_to(right, {row: right[source]}, factor)
        return right

    def solve(self, right: Mapping[int, Number]) -> Vector:
        """The solution in which every free column is zero; idle rows are not looked at."""
        right = self.reduced(right)
        solution: Vector = {}
        for row, column in reversed(self.pivots):
            entries = self.rows[row]
            known = dot(entries, solution)
            if known:
                add_to(right, {row: known}, -1)
            if row in right:
                solution[column] = right[row] / entries[column]
        return solution

    def null_vectors(self) -> list[Vector]:
        """For each free column, the solution without a right-hand side in which it is one."""
        shares: dict[int, Vector] = {c: {n: self.field.one} for n, c in enumerate(self.free)}
        for row, column in progress(self.pivots[::-1], "unit states"):
            entries = self.rows[row]
            total: Vector = {}
            for other, value in entries.items():
                if other in shares:
                    add_to(total, shares[other], -value / entries[column])
            if total:
                shares[column] = total
        vectors: list[Vector] = [{} for _ in self.free]
        for column, total in shares.items():
            for number, value in total.items():
                vectors[number][column] = value
        return vectors

    def _undone(self, weights: Vector) -> Vector:
        for row, source, factor in reversed(self.steps):
            if row in weights:
                add_to(weights, {source: weights[row]}, factor)
        return weights

    def left_null_vector(self, row: int) -> Vector:
        """The weights under which the rows sum to nothing, an idle row having weight one."""
        return self._undone({row: self.field.one})

    def solve_transposed(self, right: Mapping[int, Number]) -> Vector:
        """The weights under which the rows sum to `right` in every kept column."""
        rest, weights = dict(right), {}
        for row, column in self.pivots:
            if rest.get(column):
                weights[row] = rest[column] / self.rows[row][column]
                add_to(rest, self.rows[row], -weights[row])
        return self._undone(weights)
