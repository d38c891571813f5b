"""An answered query: its formula, its number, and the working behind them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.facts import Fact
from mohr.algebra.field import Field, X
from mohr.analysis.solved import Solved
from mohr.analysis.work import with_idle_bars
from mohr.diagrams.terms import Term, published
from mohr.model.queries import Query
from mohr.model.units import LENGTH
from mohr.questions.curves import curve
from mohr.questions.working import Working, superposition, work_out

_OVERSHOOT = 1e-12  # of a member's length: an x so far past its end is the end, but for rounding


def formulas(field: Field, along: Sequence[Piece[Working]]) -> list[Piece[sp.Expr]]:
    """The pieces of a curve, with their ends and their formulas in SymPy."""
    return [Piece(field.tidy(start), field.tidy(end), w.formula) for start, end, w in along]


def piecewise(pieces: Sequence[Piece[sp.Expr]], variable: sp.Symbol = X) -> sp.Expr:
    """The pieces as one expression."""
    if len(pieces) == 1:
        return pieces[0].value
    cases = [(p.value, sp.Lt(variable, p.end, evaluate=False)) for p in pieces[:-1]]
    return sp.Piecewise(*cases, (pieces[-1].value, True), evaluate=False)


class Answer:
    """What was found for a query. `plain_answer` and `asked.answer_to` work one out.

    A value has one working. A function of x has one on each piece `along` its member.
    """

    inner: Sequence[Answer] = ()  # of a special query: the answers that it is made of

    def __init__(
        self,
        solved: Solved,
        name: str,
        query: Query,
        facts: list[Fact],
        workings: list[Working],
        along: Sequence[Piece[Working]] = (),
    ) -> None:
        self.solved = solved
        self.field = solved.field
        self.name = name
        self.query = query
        self.facts: list[Fact] = facts  # the conditions under which its formula holds
        self.workings: list[Working] = workings
        self.along: list[Piece[Working]] = list(along)

    @cached_property
    def pieces(self) -> list[Piece[sp.Expr]]:
        return formulas(self.field, self.along)

    @cached_property
    def value(self) -> sp.Expr:
        return piecewise(self.pieces) if self.along else self.field.tidy(self.workings[0].value)

    @cached_property
    def number(self) -> float | None:
        """The value at [values]; None while a symbol has none, or x is off the member."""
        field = self.field
        if self.along and X.name in field.values:
            end = field.number(self.pieces[-1].end)
            if end is not None and not 0 <= float(field.values[X.name]) <= end * (1 + _OVERSHOOT):
                return None
        return field.number(self.value)

    @property
    def is_at_a_point_load(self) -> bool:
        """Whether it rests on an extreme that was sought on one side of a point load."""
        return any(answer.is_at_a_point_load for answer in self.inner)

    @property
    def facts_of_value(self) -> Sequence[Fact]:
        """Its facts, without those that only its working rests on."""
        return self.facts

    def root_warnings(self) -> list[str]:
        """For the roots in it that other symbols could make inadmissible."""
        return [text for answer in self.inner for text in answer.root_warnings()]

    def more(self) -> dict[str, object]:
        """What a special query adds to its JSON."""
        return {}

    def plain_parts(self) -> Iterator[Answer]:
        """Itself, or the plain answers that it is made of."""
        if not self.query.special:
            yield self
        for answer in self.inner:
            yield from answer.plain_parts()

    @property
    def fitted(self) -> bool:
        """A curve in floats is a fit, and has rows only at single positions."""
        return bool(self.along) and not self.field.exact

    def terms_of(self, working: Working) -> list[Term]:
        """The rows of one working, as users see them."""
        with self.field.scope(working.facts):
            rows = [] if self.fitted else working.rows
            if working.virtual is not None and not self.fitted:
                rows = with_idle_bars(rows, self.solved.response.final, working.virtual)
            return [published(self.field, row) for row in rows]

    def superposition_of(self, working: Working) -> list[Term]:
        """The shares of the loads and of each redundant in a force, as users see them."""
        with self.field.scope(working.facts):
            rows = [] if self.fitted else superposition(*self.solved, self.query, working.x)
            return [published(self.field, row) for row in rows]

    def _labelled(self, groups: list[list[Term]]) -> list[Term]:
        """The terms of all workings in one list. On a curve, each says which piece it is for."""
        if len(groups) == 1:
            return groups[0]
        text = self.field.text
        return [
            replace(term, note=f"for x from {text(start)} to {text(end)}; {term.note}".rstrip("; "))
            for (start, end, _), terms in zip(self.along, groups, strict=True)
            for term in terms
        ]

    @cached_property
    def terms(self) -> list[Term]:
        return self._labelled([*map(self.terms_of, self.workings)])

    @cached_property
    def superposition(self) -> list[Term]:
        return self._labelled([*map(self.superposition_of, self.workings)])

    @property
    def unit(self) -> str:
        """Empty where the model has no [units], or the query no one dimension."""
        units = self.solved.structure.values.units
        dimension = self.query.dimension
        if units is None or dimension is None:
            return ""
        return "rad" if self.query.in_radians else units.label(dimension)

    @property
    def as_deflection(self) -> tuple[float, str] | None:
        """The number in the unit that [units] names for deflections."""
        units = self.solved.structure.values.units
        if (
            not (units and units.deflection)
            or self.query.dimension != LENGTH
            or self.query.is_position
            or self.number is None
        ):
            return None
        return self.number * float(units.per(units.deflection, LENGTH)), units.deflection


def plain_answer(solved: Solved, name: str, query: Query) -> Answer:
    """Works out a query that is not special: a value, or a curve along a member."""
    field = solved.field
    with field.scope():
        if not query.runs:
            return Answer(solved, name, query, field.facts, [work_out(*solved, query)])
        along = curve(*solved, query)
        return Answer(solved, name, query, field.facts, [piece.value for piece in along], along)
