"""A sum of products: a δik, or the product of two drawn diagrams."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.api.checks import CrossCheck
from mohr.api.portable import Saved, kept, question
from mohr.crosscheck.derived import against_table
from mohr.crosscheck.routes import INTEGRATION, Compared
from mohr.diagrams.products import Multiply, Row, by_integration, by_table, total
from mohr.diagrams.terms import Term, published
from mohr.questions.shares import shares_of_rows
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents

if TYPE_CHECKING:
    import pandas as pd


class Diagrams(Protocol):
    """Numbered diagrams, of a structure's states or drawn by hand. The loads' has the number 0."""

    @property
    def field(self) -> Field: ...

    def products(self, i: int, k: int, multiply: Multiply) -> list[Row]: ...


class _Summed(NamedTuple):
    rows: list[Row]
    total: Number


class Sum(Saved):
    """A value that is the sum of its terms: a δik, or the product of two drawn diagrams."""

    def __init__(self, name: str, diagrams: Diagrams, i: int, k: int) -> None:
        self.name = name
        self._diagrams = diagrams
        self._pair = i, k

    @property
    def _field(self) -> Field:
        return self._diagrams.field

    @kept
    @question
    def _work(self) -> _Summed:
        rows = self._diagrams.products(*self._pair, by_table)
        return _Summed(rows, total(self._field, rows))

    @kept
    @question
    def value(self) -> sp.Expr:
        """The sum, as a SymPy expression."""
        return self._field.show(self._work.total)

    @kept
    @question
    def number(self) -> float | None:
        """The sum as a float; None while a symbol has no value."""
        return self._field.number(self._field.tidy(self._work.total))

    @kept
    @question
    def terms(self) -> list[Term]:
        """The rows, as objects."""
        return [published(self._field, row) for row in self._work.rows]

    @question
    def table(self) -> pd.DataFrame:
        """The rows, one for each product."""
        return dataframes.terms_frame(self._field, self.terms)

    @question
    def totals(self, by: Literal["segment", "member", "action"] = "member") -> pd.DataFrame:
        """The sums and shares of the rows, grouped `by` one of these."""
        shares = shares_of_rows(self._field, self._work.rows, by)
        return dataframes.shares_frame(self._field, by, shares)

    @question
    def cross_check(self) -> CrossCheck:
        """The same by direct integration. It is true if they agree."""
        field = self._field
        direct = total(field, self._diagrams.products(*self._pair, by_integration))
        size = field.total_size(row.contribution for row in self._work.rows)
        routes = against_table(field, INTEGRATION, direct, self._work.total, size)
        return CrossCheck([Compared(self.name, routes)])

    @question
    def to_dict(self) -> dict[str, Any]:
        """`value`, `number` and `terms`, ready for JSON."""
        terms = [term.to_dict() for term in self.terms]
        return {"value": source(self.value), "number": self.number, "terms": terms}

    @question
    def _document(self, illustrated: bool) -> Document:
        blocks = deferred.sum_of_rows(self._field, self.name, self._work.rows, illustrated)
        return Document("", list(blocks))

    def _contents(self) -> Contents:
        return Contents(self._document, frames=lambda: {"table": self.table()}, data=self.to_dict)

    def __repr__(self) -> str:
        return f"<{self.name} = {source(self.value)}>"
