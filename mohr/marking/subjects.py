"""What a claim or a hand table can be about: a result, a δik, a δi0 or a redundant."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from mohr.algebra.facts import Fact
from mohr.algebra.field import Number
from mohr.algebra.notation.spelling import spelt
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.diagrams.products import Row, total
from mohr.errors import InputError, quoted, unknown
from mohr.marking import ledger
from mohr.marking.stated import Points
from mohr.model.queries import Query
from mohr.model.units import Dimension
from mohr.questions.answers import Answer

_DELTA = re.compile(r"(?:delta|d)_?(?:(\d)_?(\d)|(\d+)[_,](\d+))", re.IGNORECASE)
_REDUNDANT = re.compile(r"X_?(\d+)", re.IGNORECASE)


@dataclass
class Subject:
    value: Number
    rows: list[Row]
    query: Query | None = None
    states: tuple[State, State] | None = None  # the real and the virtual one that are multiplied
    shares: Sequence[Number] | None = None  # the force that a unit of each redundant adds
    facts: list[Fact] = field(default_factory=list)

    @property
    def dimension(self) -> Dimension | None:
        return self.query.dimension if self.query else None

    def ledger(self, solved: Solved, points: Points) -> ledger.Ledger | None:
        """None where the calculation is too large to have been done by hand."""
        if len(self.rows) > ledger.MOST_ROWS:
            return None
        book = ledger.Ledger(solved.field, points, self.value, self.rows)
        if self.shares and not (self.query and self.query.of_kind("energy")):
            if len(self.shares) > ledger.MOST_REDUNDANTS:
                return None
            book.through_redundants(solved, self.shares, self.states[1] if self.states else None)
        return book if len(book.lines) <= ledger.MOST_ROWS else None


def _of_query(solved: Solved, query: Query) -> Subject:
    found, *others = Answer(solved, query.text, query).workings
    facts, x = found.facts, found.x
    if query.runs and (others or not solved.field.exact):
        raise InputError(
            f"{query.text} is no single exact formula; claim its value at one position"
        )
    with solved.field.scope(facts):
        shares = [unit.forces(query, x) for unit in solved.method.primary.units]
    states = (solved.response.final, found.virtual) if found.virtual else None
    return Subject(found.value, found.rows, query, states, shares, list(facts))


def subject_named(solved: Solved, name: str) -> Subject:
    structure, primary = solved.structure, solved.method.primary
    if name in structure.find:
        return _of_query(solved, structure.find[name])
    match = _DELTA.fullmatch(spelt(name)) or _REDUNDANT.fullmatch(spelt(name))
    if not match:
        error = unknown("result", name, structure.find)
        raise InputError(f"{error} (a name under [find], or one such as delta_10 or X1)")
    numbers = [int(group[:6]) for group in match.groups() if group]
    if len(structure.redundants) < max(max(numbers), primary.degree - len(primary.unstrained)):
        raise InputError(
            f"{quoted(name)} depends on the choice of redundants, and the model names "
            f"{len(structure.redundants)} of its {primary.degree}; name yours under [solve], as in "
            'redundants = ["Ry(B)"]'
        )
    if not any(numbers):
        raise InputError(f"{quoted(name)} names no redundant; count them from 1")
    if len(numbers) == 1:
        return _of_query(solved, primary.query(numbers[0] - 1))
    i, k = numbers if numbers[0] else numbers[::-1]
    pair = solved.states_of(i, k)
    rows = solved.method.rows(*pair)
    return Subject(total(solved.field, rows), rows, states=pair)


def known_symbols(solved: Solved, subject: Subject) -> set[str]:
    own = subject.query.symbols if subject.query else ()
    return {*solved.structure.values.roles, *solved.field.values, *own}
