"""The result of a query, and a sum of products."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.notation.printing import source
from mohr.api.checks import CrossCheck
from mohr.api.keys import Method, ReportKeys
from mohr.api.portable import Portable, Saved
from mohr.crosscheck.derived import against_table
from mohr.crosscheck.routes import INTEGRATION, Compared
from mohr.crosscheck.whole import checked
from mohr.diagrams.products import by_integration, by_table, total
from mohr.diagrams.terms import Term, published
from mohr.errors import InputError, MohrWarning, listed
from mohr.model.files import FilePath
from mohr.model.queries import Query
from mohr.questions.asked import answer_to
from mohr.questions.caveats import warning_of
from mohr.questions.ranges import range_of
from mohr.questions.shares import shares, shares_of_rows
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.output import Contents, save
from mohr.report.sections.notes import provisos
from mohr.report.style import Style

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from mohr.api.solution import Solution
    from mohr.api.tables import Drawn


class Sum(Saved):
    """A value that is the sum of its terms: a δik, or the product of two drawn diagrams."""

    def __init__(self, name: str, source: Solution | Drawn, i: int, k: int) -> None:
        self.name, self._field, self._source, self._pair = name, source._field, source, (i, k)
        with self._field.scope():
            self._rows = source._products(i, k, by_table)
            self._sum = total(self._field, self._rows)

    @cached_property
    def value(self) -> sp.Expr:
        """The sum, as a SymPy expression."""
        return self._field.show(self._sum)

    @property
    def number(self) -> float | None:
        """The sum as a float; None while a symbol has no value."""
        return self._field.number(self._field.tidy(self._sum))

    @cached_property
    def terms(self) -> list[Term]:
        """The rows, as objects."""
        return [published(self._field, row) for row in self._rows]

    def table(self) -> pd.DataFrame:
        """The rows, one for each product."""
        return dataframes.terms_frame(self._field, self.terms)

    def totals(self, by: Literal["segment", "member", "action"] = "member") -> pd.DataFrame:
        """The sums and shares of the rows, grouped `by` one of these."""
        return dataframes.shares_frame(self._field, by, shares_of_rows(self._field, self._rows, by))

    def cross_check(self) -> CrossCheck:
        """The same by direct integration. It is true if they agree."""
        field = self._field
        direct = total(field, self._source._products(*self._pair, by_integration))
        size = 0 if field.exact else sum(abs(row.contribution) for row in self._rows)
        return CrossCheck(
            [Compared(self.name, against_table(field, INTEGRATION, direct, self._sum, size))]
        )

    def to_dict(self) -> dict[str, Any]:
        """`value`, `number` and `terms`, ready for JSON."""
        terms = [term.to_dict() for term in self.terms]
        return {"value": source(self.value), "number": self.number, "terms": terms}

    def _document(self, illustrated: bool) -> Document:
        return Document(
            "", [*deferred.sum_of_rows(self._field, self.name, self._rows, illustrated)]
        )

    def __repr__(self) -> str:
        return f"<{self.name} = {source(self.value)}>"


class Result(Portable):
    """The answer to a query, with the rows that add up to it. `Solution.find` gives one.

    >>> beam = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).member("AB", "A", "B")
    >>> tip = beam.support("A", "fixed").load(node="B", Fy="-F").solve().find("-uy(B)")
    >>> tip.value
    F*l**3/(3*EI)
    >>> tip.evaluate({"F": [3, 6], "l": 2, "EI": 4})
    array([2., 4.])
    """

    _CARRIED = ("name", "query", "number")

    def __init__(self, solution: Solution, name: str, query: Query) -> None:
        self._solution, self._field = solution, solution._field
        self._answer = answer_to(solution._solved, name, query)
        self.name, self.query = name, query.text

    @property
    def value(self) -> sp.Expr:
        """The formula, as a SymPy expression; piecewise in x for a curve."""
        return self._field.owned(self._answer.value)

    @cached_property
    def number(self) -> float | None:
        """The value as a float; None while a symbol has no value."""
        return self._answer.number

    @property
    def unit(self) -> str:
        """Of the value and the number; empty in a model without [units]."""
        return self._answer.unit

    @property
    def arithmetic(self) -> str:
        """Which was used: "exact" or "float"."""
        return self._solution.arithmetic

    @property
    def terms(self) -> list[Term]:
        """The rows of a displacement or an energy, as objects."""
        return list(self._answer.terms)

    @property
    def pieces(self) -> list[Piece[sp.Expr]]:
        """Of a function of x: `start`, `end` and the formula (`value`) on each stretch."""
        return [Piece(*map(self._field.owned, piece)) for piece in self._answer.pieces]

    def to(self, unit: str) -> float:
        """The number in another `unit` of its dimension, such as "mm"."""
        units, dimension = self._solution._structure.values.units, self._answer.query.dimension
        if units is not None and dimension is not None and self.number is not None:
            return self.number * float(units.per(unit, dimension))
        cause = "it has no one dimension" if dimension is None else "its symbols lack [values]"
        cause = "the model has no [units]" if units is None else cause
        raise InputError(f"{self.name} cannot be given in {unit}, since {cause}; mend that first")

    def table(self, method: Method = "table") -> pd.DataFrame:
        """One row for each product, in a `method`'s own columns. A force's table has the loads'
        share and each redundant's."""
        answer, chosen = self._answer, Style.of(None, method=method).method
        if chosen == "table":
            return dataframes.terms_frame(self._field, [*self.terms, *answer.superposition])
        working = answer.workings[0]
        if not answer.query.is_displacement or working.virtual is None:
            raise InputError(
                f"{self.name} is no displacement at one place, so the method {chosen} has no rows "
                "for it; use table"
            )
        with self._field.scope(working.facts):
            if chosen != "beam-equation":
                return deferred.method_frame(answer.solved.response.final, working.virtual, chosen)
            return deferred.beam_frame(answer)

    def totals(self, by: Literal["segment", "member", "action", "case"] = "member") -> pd.DataFrame:
        """The sums and shares, grouped `by` one of these; "case" is the load case."""
        return dataframes.shares_frame(self._field, by, shares(self._answer, by))

    def cross_check(self) -> CrossCheck:
        """The same by direct integration and by the displacement method. True if they agree."""
        found = checked(self._solution._routes, [self._answer], False)
        return CrossCheck(found.results, (), self._solution, found.remark)

    def evaluate(self, values: Mapping[Any, Any] | pd.DataFrame) -> np.ndarray | pd.Series:
        """The result for many `values`: arrays or quantities by symbol, or a DataFrame's columns.

        Where the formula does not hold, the structure is solved again. Where it has no answer
        either, that is NaN, with a warning.
        """
        from mohr.api.sweep import evaluated

        numbers, problems = evaluated(self._answer, values)
        if problems:
            warnings.warn(f"{self.name} is NaN where {listed(problems, 4, 'or')}", MohrWarning, 3)
        return numbers

    def to_dict(self) -> dict[str, Any]:
        """As under `results` in the JSON output."""
        answer = self._answer
        data: dict[str, Any] = {
            "query": self.query,
            "value": source(self.value),
            "number": self.number,
        }
        data |= {"arithmetic": self.arithmetic, "terms": [term.to_dict() for term in self.terms]}
        ends = range_of(answer) or ()
        extras = {
            "unit": self.unit,
            "deflection": dict(zip(("number", "unit"), answer.as_deflection or (), strict=False)),
            "superposition": [term.to_dict() for term in answer.superposition],
            "pieces": [{key: source(v) for key, v in p._asdict().items()} for p in self.pieces],
            "quadrature": self._field.exact and self.value.has(sp.Float, sp.Integral),
            "provisos": list(provisos(self._field, answer.facts_of_value)),
            "warning": f"{answer.solved.ill_conditioned()} {warning_of(answer)}".strip(),
            "range": [None if math.isinf(end) else end for end in ends if not math.isnan(end)],
        }
        return data | {key: value for key, value in (extras | answer.more()).items() if value}

    def save(self, path: FilePath, *, digits: int = 4, **report: Unpack[ReportKeys]) -> None:
        """Writes its working alone, as `Solution.save` writes all."""
        style = Style.of(self._solution._structure, digits=digits, **report)
        save(
            path,
            Contents(
                lambda drawn: self._document(drawn, style),
                lambda: {"terms": self.table(style.method)},
                self.to_dict,
                None,
                style.language,
            ),
        )

    def _language(self) -> str:
        return self._solution._language()

    def _document(self, illustrated: bool, style: Style | None = None) -> Document:
        style = style or Style.of(self._solution._structure)
        return deferred.one_result(
            deferred.Page(self._answer.solved, [self._answer], illustrated, style, excerpt=True)
        )

    def __repr__(self) -> str:
        return f"<Result {self.name} = {source(self.value)}>"
