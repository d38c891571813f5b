"""All the rows that a result rests on, as numbers, so that a slip can be replayed through them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from mohr.algebra.field import Field, Number
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.diagrams.products import Row
from mohr.marking.stated import Points, sampled

MOST_REDUNDANTS = 12
MOST_ROWS = 1_500


class Posting(NamedTuple):
    row: Row
    # () in the result's own sum; (i, k) in δik, k being 0 for the loads;
    # (i,) in what a unit of Xi adds to the result, which nobody writes down.
    place: tuple[int, ...]
    size: Any


class Ledger:
    def __init__(self, field: Field, points: Points, value: Number, rows: Sequence[Row]) -> None:
        self.field, self.points = field, points
        self.value = self.sample(value)
        self.lines: list[Posting] = []
        self._numbers: list[int] = []
        self._add(rows, ())

    def sample(self, value: Number) -> Any:
        return sampled(self.field.tidy(value), self.points)

    def _add(self, rows: Sequence[Row], place: tuple[int, ...]) -> None:
        self.lines += [
            Posting(row, place, self.sample(row.contribution)) for row in rows if row.contribution
        ]

    def through_redundants(
        self, solved: Solved, shares: Sequence[Number], virtual: State | None
    ) -> None:
        """`shares` is the force that a unit of each redundant adds to the result."""
        method, units = solved.method, solved.method.primary.units
        self._numbers = [n + 1 for n in range(len(units)) if n not in method.aside]
        for i in self._numbers:
            self._add(method.rows(*solved.states_of(i, 0)), (i, 0))
            for k in self._numbers:
                self._add(method.rows(*solved.states_of(i, k)) if i <= k else [], (i, k))
            self._add(method.rows(units[i - 1], virtual) if virtual else [], (i,))
        if self._numbers:
            size, count = len(self._numbers), len(self.points)
            self._base = (
                np.zeros((count, size, size)),
                np.zeros((count, size)),
                np.zeros((count, size)),
            )
            self._base[2][:] = np.array([self.sample(shares[i - 1]) for i in self._numbers]).T
            self._base = self._changed(dict.fromkeys(range(len(self.lines)), 2.0))
            self._redundants = self._solved(*self._base[:2])

    def _changed(self, factors: Mapping[int, Any]) -> tuple[Any, Any, Any]:
        matrix, loads, effects = (array.copy() for array in self._base)
        for number, factor in factors.items():
            line = self.lines[number]
            change, where = (
                line.size * (factor - 1),
                [self._numbers.index(n) for n in line.place if n],
            )
            if len(line.place) == 1:
                effects[:, where[0]] += change
            elif len(where) == 1:
                loads[:, where[0]] += change
            elif where:
                matrix[:, where[0], where[1]] += change
                matrix[:, where[1], where[0]] = matrix[:, where[0], where[1]]
        return matrix, loads, effects

    @staticmethod
    def _solved(matrix: Any, loads: Any) -> Any:
        return np.linalg.solve(matrix, -loads[..., None])[..., 0]

    def replay(self, factors: Mapping[int, Any]) -> Any:
        """The result, had these lines been multiplied by these factors."""
        value = self.value + sum(
            self.lines[n].size * (factor - 1)
            for n, factor in factors.items()
            if not self.lines[n].place
        )
        if all(len(self.lines[n].place) < 2 for n in factors):
            return value
        matrix, loads, effects = self._changed(factors)
        try:
            return value + (effects * (self._solved(matrix, loads) - self._redundants)).sum(axis=1)
        except np.linalg.LinAlgError:
            return value * np.nan
