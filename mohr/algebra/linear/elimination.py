"""Sparse Gaussian elimination that keeps columns in an order of preference, for either arithmetic.

Columns that add nothing to the rank are left free; rows that no column takes are left idle.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence

from mohr.algebra.exact.ratio import bulk
from mohr.algebra.field import Field
from mohr.algebra.number import ZERO, Number, float_abs, from_float
from mohr.common.progress import progress

Vector = dict[int, Number]

# In floats, with entries scaled to about 1:
_NEGLIGIBLE = 1e-10  # an entry this small is rounding noise, and no pivot
_WEAK = 1e-2  # a pivot this small costs digits, so a column that may wait lets others go first
_PIVOT_SHARE = 0.23  # of the largest, for a pivot; no round ratio, so that rounding decides no tie
_CANCELLED = 1e-13  # a sum this small beside its terms is zero


def add_to(total: Vector, vector: Mapping[int, Number], factor: Number | int) -> None:
    """total += factor * vector, dropping what cancels."""
    for key, value in vector.items():
        change = value * factor
        if key not in total:
            total[key] = change
            continue
        after = total[key] + change
        if not after or (isinstance(after, float) and abs(after) <= _CANCELLED * float_abs(change)):
            del total[key]
        else:
            total[key] = after


def dot(first: Mapping[int, Number], second: Mapping[int, Number]) -> Number:
    """The scalar product of two sparse vectors; floats that cancel give a clean zero."""
    if len(second) < len(first):
        first, second = second, first
    parts = [value * second[key] for key, value in first.items() if key in second]
    total = sum(parts, ZERO)
    if isinstance(total, float) and abs(total) <= _CANCELLED * max(map(float_abs, parts)):
        return from_float(0.0)
    return total


class Elimination:
    """A matrix in echelon form, with the row operations that brought it there. See `eliminate`."""

    def __init__(
        self,
        field: Field,
        columns: Sequence[Mapping[int, Number]],
        row_count: int,
        scale: Callable[[int, int], float],
    ) -> None:
        self.field = field
        self._scale = scale
        self.rows: list[Vector] = [{} for _ in range(row_count)]
        for column, entries in enumerate(columns):
            for row, value in entries.items():
                if value:
                    self.rows[row][column] = value
        # For each column, the rows without a pivot that may have an entry in it.
        self._open = [set(entries) for entries in columns]
        self.pivots: list[tuple[int, int]] = []  # row, column
        self.steps: list[tuple[int, int, Number]] = []  # this row += that row * factor
        self.weakest = 1.0  # the smallest scaled pivot in floats, which says how many digits went
        self.free: list[int] = []  # the columns without a pivot
        self.idle: list[int] = []  # the rows without one

    def take_columns(self, order: Iterable[int], may_wait: Container[int]) -> None:
        """Takes the columns in order. In floats, those that were passed over get a second turn."""
        passed_over = []
        for column in progress(list(order), "equations"):
            least = _WEAK if column in may_wait else _NEGLIGIBLE
            if not self._take(column, least):
                passed_over.append(column)
        for column in passed_over:
            if self.field.exact or not self._take(column, _NEGLIGIBLE):
                self.free.append(column)
        taken = {row for row, _ in self.pivots}
        self.idle = [row for row in range(len(self.rows)) if row not in taken]

    def _exact_pivot(self, column: int, rows: list[int]) -> int | None:
        """The row whose entry is simplest, and then the shortest, so that formulas stay small."""
        rows.sort(key=lambda row: (bulk(self.rows[row][column]), len(self.rows[row]), row))
        return next((row for row in rows if self.field.usable(self.rows[row][column])), None)

    def _float_pivot(self, column: int, rows: list[int], least: float) -> int | None:
        """The shortest row among those with a large entry; None if none is above `least`."""
        sizes = [float_abs(self.rows[row][column]) * self._scale(row, column) for row in rows]
        largest = max(sizes)
        if largest <= _NEGLIGIBLE:
            for row in rows:
                del self.rows[row][column]
        if largest <= least:
            return None
        self.weakest = min(self.weakest, largest)
        enough = _PIVOT_SHARE * largest
        pairs = zip(rows, sizes, strict=True)
        _, chosen = min((len(self.rows[row]), row) for row, size in pairs if size >= enough)
        return chosen

    def _take(self, column: int, least: float) -> bool:
        """Gives the column a pivot and clears it from the other rows. False if it has none."""
        rows = [row for row in self._open[column] if column in self.rows[row]]
        if not rows:
            return False
        if self.field.exact:
            chosen = self._exact_pivot(column, rows)
        else:
            chosen = self._float_pivot(column, rows, least)
        if chosen is None:
            return False
        self.pivots.append((chosen, column))
        for other in self.rows[chosen]:
            self._open[other].discard(chosen)
        if len(rows) > 1:
            self._clear(column, chosen, rows)
        return True

    def _clear(self, column: int, chosen: int, rows: list[int]) -> None:
        """Adds to each other row the multiple of the chosen one that empties the column."""
        pivot_row = self.rows[chosen]
        rest = {other: value for other, value in pivot_row.items() if other != column}
        inverse = -1 / pivot_row[column]
        for row in rows:
            if row != chosen:
                factor = self.rows[row].pop(column) * inverse
                self.steps.append((row, chosen, factor))
                add_to(self.rows[row], rest, factor)
                for other in rest:
                    self._open[other].add(row)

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
        """Weights of the rows as they are now, turned into weights of the rows as given."""
        for row, source, factor in reversed(self.steps):
            if row in weights:
                add_to(weights, {source: weights[row]}, factor)
        return weights

    def left_null_vector(self, row: int) -> Vector:
        """The weights under which the rows sum to nothing, an idle row having weight one."""
        return self._undone({row: self.field.one})

    def solve_transposed(self, right: Mapping[int, Number]) -> Vector:
        """The weights under which the rows sum to `right` in every kept column."""
        rest = dict(right)
        weights: Vector = {}
        for row, column in self.pivots:
            if rest.get(column):
                weights[row] = rest[column] / self.rows[row][column]
                add_to(rest, self.rows[row], -weights[row])
        return self._undone(weights)


def eliminate(
    field: Field,
    columns: Sequence[Mapping[int, Number]],
    row_count: int,
    order: Iterable[int] | None = None,
    scale: Callable[[int, int], float] = lambda row, column: 1.0,
    may_wait: Container[int] = (),
) -> Elimination:
    """Brings the columns into echelon form, taking them in the given order.

    `scale` makes float entries comparable; columns that `may_wait` do so when their pivot is weak.
    """
    elimination = Elimination(field, columns, row_count, scale)
    elimination.take_columns(range(len(columns)) if order is None else order, may_wait)
    return elimination
