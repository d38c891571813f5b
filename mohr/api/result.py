"""The result of a query."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, Unpack

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import Field
from mohr.algebra.notation.printing import source
from mohr.api.basis import Basis
from mohr.api.checks import CrossCheck
from mohr.api.data import optional_data, owned_pieces
from mohr.api.keys import BySymbol, Method, ReportKeys
from mohr.api.portable import Portable, Shown, kept, question
from mohr.crosscheck.whole import checked
from mohr.diagrams.terms import Term
from mohr.errors import InputError, listed, warn
from mohr.model.files import FilePath
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.asked import answer_to
from mohr.questions.shares import shares
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents, save
from mohr.report.style import Style

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd


class Result(Portable, Shown):
    """The answer to a query, with the rows that add up to it. `Solution.find` gives one.

    >>> beam = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).member("AB", "A", "B")
    >>> tip = beam.support("A", "fixed").load(node="B", Fy="-F").solve().find("-uy(B)")
    >>> tip.value
    F*l**3/(3*EI)
    >>> tip.evaluate({"F": [3, 6], "l": 2, "EI": 4})
    array([2., 4.])
    """

    _CARRIED = ("number",)

    def __init__(self, basis: Basis, name: str, query: Query) -> None:
        self.name = name
        self.query = query.text
        self._basis = basis
        self._query = query

    @property
    def _field(self) -> Field:
        return self._basis.field

    @kept
    @question
    def _answer(self) -> Answer:
        return answer_to(self._basis.solved, self.name, self._query)

    @property
    @question
    def value(self) -> sp.Expr:
        """The formula, as a SymPy expression; piecewise in x for a curve."""
        return self._field.owned(self._answer.value)

    @kept
    @question
    def number(self) -> float | None:
        """The value as a float; None while a symbol has no value."""
        return self._answer.number

    @property
    @question
    def unit(self) -> str:
        """Of the value and the number; empty in a model without [units]."""
        return self._answer.unit

    @property
    def arithmetic(self) -> str:
        """Which was used: "exact" or "float"."""
        return self._basis.arithmetic

    @property
    @question
    def terms(self) -> list[Term]:
        """The rows of a displacement or an energy, as objects."""
        return list(self._answer.terms)

    @property
    @question
    def pieces(self) -> list[Piece[sp.Expr]]:
        """Of a function of x: `start`, `end` and the formula (`value`) on each stretch."""
        return owned_pieces(self._answer)

    @question
    def to(self, unit: str) -> float:
        """The number in another `unit` of its dimension, such as "mm"."""
        units = self._basis.structure.values.units
        dimension = self._query.dimension
        if units is None:
            cause = "the model has no [units]"
        elif dimension is None:
            cause = "it has no one dimension"
        elif self.number is None:
            cause = "its symbols lack [values]"
        else:
            return self.number * float(units.per(unit, dimension))
        raise InputError(f"{self.name} cannot be given in {unit}, since {cause}; mend that first")

    @question
    def table(self, method: Method = "table") -> pd.DataFrame:
        """One row for each product, in a `method`'s own columns. A force's table has the loads'
        share and each redundant's."""
        return self._table(Style.of(None, method=method).method)

    def _table(self, method: str) -> pd.DataFrame:
        answer = self._answer
        if method == "table":
            return dataframes.terms_frame(self._field, [*self.terms, *answer.superposition])
        working = answer.workings[0] if answer.query.is_displacement else None
        if working is None or working.virtual is None:
            raise InputError(
                f"{self.name} is no displacement at one place, so the method {method} has no rows "
                "for it; use table"
            )
        with self._field.scope(working.facts):
            if method == "beam-equation":
                return deferred.beam_frame(answer)
            return deferred.method_frame(answer.solved.response.final, working.virtual, method)

    @question
    def totals(self, by: Literal["segment", "member", "action", "case"] = "member") -> pd.DataFrame:
        """The sums and shares, grouped `by` one of these; "case" is the load case."""
        return dataframes.shares_frame(self._field, by, shares(self._answer, by))

    @question
    def cross_check(self) -> CrossCheck:
        """The same by direct integration and by the displacement method. True if they agree."""
        found = checked(self._basis.routes, [self._answer], of_the_course=False)
        return CrossCheck(found.results, basis=self._basis, remark=found.remark)

    @question
    def evaluate(self, values: BySymbol | pd.DataFrame) -> np.ndarray | pd.Series:
        """The result for many `values`: arrays or quantities by symbol, or a DataFrame's columns.

        Where the formula does not hold, the structure is solved again. Where it has no answer
        either, that is NaN, with a warning.
        """
        from mohr.api.evaluation import evaluated  # it loads NumPy

        numbers, problems = evaluated(self._answer, values)
        if problems:
            warn(f"{self.name} is NaN where {listed(problems, most=4, last='or')}")
        return numbers

    @question
    def to_dict(self) -> dict[str, Any]:
        """As under `results` in the JSON output."""
        return {
            "query": self.query,
            "value": source(self.value),
            "number": self.number,
            "arithmetic": self.arithmetic,
            "terms": [term.to_dict() for term in self.terms],
            **optional_data(self._answer),
        }

    @question
    def save(self, path: FilePath, *, digits: int = 4, **report: Unpack[ReportKeys]) -> None:
        """Writes its working alone, as `Solution.save` writes all."""
        style = Style.of(self._basis.structure, digits=digits, **report)
        contents = Contents(
            lambda illustrated: self._document(illustrated, style),
            frames=lambda: {"terms": self._table(style.method)},
            data=self.to_dict,
            language=style.language,
        )
        save(path, contents)

    def _language(self) -> str:
        return self._basis.language

    @question
    def _document(self, illustrated: bool, style: Style | None = None) -> Document:
        style = style or Style.of(self._basis.structure)
        page = deferred.Page(self._answer.solved, [self._answer], illustrated, style, excerpt=True)
        return deferred.one_result(page)

    def __repr__(self) -> str:
        return f"<Result {self.name} = {source(self.value)}>"
