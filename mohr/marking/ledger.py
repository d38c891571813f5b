"""All the rows that a step rests on, each with its size at the sample points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.diagrams.products import Row
from mohr.marking.stated import Points, sampled
from mohr.marking.subjects import Subject

MOST_REDUNDANTS = 12
MOST_ROWS = 1_500


class Posting(NamedTuple):
    row: Row
    # () in the step's own sum; (i, k) in δik, k being 0 for the loads;
    # (i,) in what a unit of Xi adds to the result, which nobody writes down.
    place: tuple[int, ...]
    size: Any


class Ledger:
    def __init__(
        self, solved: Solved, points: Points, rows: Sequence[Row], place: tuple[int, ...] = ()
    ) -> None:
        self.solved, self.field, self.points = solved, solved.field, points
        self.lines: list[Posting] = []
        self._samples: dict[int, tuple[Number, Any]] = {}
        self.post(rows, place)

    def sample(self, value: Number) -> Any:
        if isinstance(value, float):
            return np.full(len(self.points), value)
        if id(value) not in self._samples:  # the value is kept too, so that its id stays its own
            self._samples[id(value)] = (
                value,
                sampled(self.field.tidy(value + self.field.zero), self.points),
            )
        return self._samples[id(value)][1]

    def post(self, rows: Sequence[Row], place: tuple[int, ...]) -> None:
        self.lines += [
            Posting(row, place, self.sample(row.contribution)) for row in rows if row.contribution
        ]


def working_redundants(solved: Solved) -> list[int]:
    return [n + 1 for n in range(solved.method.primary.degree) if n not in solved.method.aside]


def ledger_of(solved: Solved, subject: Subject, points: Points) -> Ledger | None:
    """None where the calculation is too large to have been done by hand."""
    method = solved.method
    if len(subject.rows) > MOST_ROWS or len(solved.statics.elements) > MOST_ROWS / 10:
        return None
    ledger = Ledger(solved, points, subject.rows, subject.pair or ())
    if subject.rank > 2 and not (
        subject.query and (subject.query.special or subject.query.of_kind("energy"))
    ):
        if method.primary.degree > MOST_REDUNDANTS:
            return None
        numbers = working_redundants(solved)
        for i in numbers:
            for k in (0, *(k for k in numbers if i <= k)):
                ledger.post(method.rows(*solved.states_of(i, k)), (i, k))
            if subject.states:
                ledger.post(method.rows(method.primary.units[i - 1], subject.states[1]), (i,))
    return ledger if len(ledger.lines) <= MOST_ROWS else None
