"""A sum of terms, and the result of a query."""

from __future__ import annotations

import warnings
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.printing import source
from mohr.algebra.standins import conditions, stand_ins
from mohr.analysis.answers import answer
from mohr.analysis.findings import Finding, Formula, conditioning_warning, provisos
from mohr.analysis.loading import loading_of
from mohr.checking import CrossCheck
from mohr.diagrams.products import by_integration, by_table, total
from mohr.diagrams.terms import Term, published
from mohr.errors import InputError, MohrWarning, listed
from mohr.model.queries import Query
from mohr.portable import Portable
from mohr.report import frames
from mohr.report.document import Document, Equation, Figures, Paragraph
from mohr.report.maths import line, word
from mohr.report.page import Page, equals
from mohr.report.products import products_table
from mohr.report.typeset import Typesetter
from mohr.report.worked import result_blocks
from mohr.verify.routes import INTEGRATION, TABLE, TOLERANCE, Route, compared

if TYPE_CHECKING:
    from mohr.solution import Solution
    from mohr.tabular import Drawn


class Sum(Portable):
    """A value that is the sum of its terms: a δik, or the product of two drawn diagrams."""

    def __init__(self, name: str, source: Solution | Drawn, i: int, k: int) -> None:
        self.name, self._field, self._source, self._pair = name, source._field, source, (i, k)
        with self._field.scope():
            self._rows = source._products(i, k, by_table)

    @cached_property
    def value(self) -> sp.Expr:
        return self._field.show(total(self._field, self._rows))

    @property
    def number(self) -> float | None:
        return self._field.number(self._field.tidy(total(self._field, self._rows)))

    @cached_property
    def terms(self) -> list[Term]:
        return [published(self._field, row) for row in self._rows]

    def table(self) -> frames.DataFrame:
        """One row for each product."""
        return frames.terms_frame(self._field, self.terms)

    def totals(self, by: str = "member") -> frames.DataFrame:
        """The sums and shares by "segment", "member" or "action"."""
        return frames.totals_frame(self._field, self._rows, by)

    def cross_check(self) -> CrossCheck:
        field, value = self._field, total(self._field, self._rows)
        slack = 0 if field.exact else TOLERANCE * sum(abs(row.contribution) for row in self._rows)
        routes = [
            Route(TABLE, self.value, True),
            compared(
                field,
                INTEGRATION,
                total(field, self._source._products(*self._pair, by_integration)),
                value,
                slack,
            ),
        ]
        return CrossCheck([(self.name, routes)])

    def to_dict(self) -> dict[str, Any]:
        terms = [term.to_dict() for term in self.terms]
        return {"value": source(self.value), "number": self.number, "terms": terms}

    def _document(self, illustrated: bool) -> Document:
        setter = Typesetter(loads=self._field.symbols.loads)
        point = stand_ins((), conditions(self._field), self._field.values) if illustrated else None
        blocks = [*products_table(setter, self.terms, self.value, point)] if self.terms else []
        return Document(
            "", [*blocks, Equation(line(word(self.name), equals(setter, self.value, self.number)))]
        )

    def __repr__(self) -> str:
        return f"<{self.name} = {source(self.value)}>"


class Result(Portable):
    """The answer to a query. `Solution.find` makes it."""

    _CARRIED = ("name", "query", "number")

    def __init__(self, solution: Solution, name: str, query: Query) -> None:
        self._solution, self._routes = solution, solution._routes
        self._solved, self._field = solution._solved, solution._field
        self._finding = Finding.of(self._solved, name, query)
        self.name, self.query = name, query.text

    @property
    def value(self) -> sp.Expr:
        return self._field.owned(self._finding.value)

    @cached_property
    def number(self) -> float | None:
        """None while a symbol has no value."""
        return self._finding.number

    @property
    def unit(self) -> str:
        """Of the value and the number; empty in a model without [units]."""
        return self._finding.unit

    @property
    def arithmetic(self) -> str:
        return "exact" if self._field.exact else "float"

    @property
    def terms(self) -> list[Term]:
        return list(self._finding.terms)

    @property
    def pieces(self) -> list[Formula]:
        """Of a function of x: start, end and formula on each stretch."""
        return [Formula(*map(self._field.owned, piece)) for piece in self._finding.pieces]

    def to(self, unit: str) -> float:
        """The number in another unit, such as "mm"."""
        units, dimension = self._solved.structure.values.units, self._finding.query.dimension
        if units is None or dimension is None or self.number is None:
            cause = (
                "the model has no [units]"
                if units is None
                else "it has no one dimension"
                if dimension is None
                else "its symbols lack [values]"
            )
            raise InputError(
                f"{self.name} cannot be given in {unit}, since {cause}; mend that first"
            )
        return self.number * float(units.per(unit, dimension))

    def table(self) -> frames.DataFrame:
        """One row for each product; for a force, the loads' share and each redundant's."""
        return frames.terms_frame(self._field, [*self.terms, *self._finding.statics])

    def _only(self) -> Any:
        if len(self._finding.asked) > 1 or (self._finding.query.runs and not self._field.exact):
            raise InputError(f"{self.name} has no single sum along the member; ask at one position")
        return self._finding.asked[0]

    def totals(self, by: str = "member") -> frames.DataFrame:
        """The sums and shares by "segment", "member", "action" or load "case"."""
        asked, (method, _), structure = self._only(), self._solved, self._solved.structure
        with self._field.scope(asked.facts):
            if by != "case":
                if asked.answer.rows and asked.query.of_kind("reaction", "action"):
                    raise InputError(
                        f"the forces in {self.name} have no share by {by}; ask for its "
                        "displacements alone"
                    )
                return frames.totals_frame(self._field, asked.answer.rows, by)
            if asked.query.of_kind("energy") or not structure.linear:
                raise InputError(
                    f"{self.name} is not linear in the loads, so cases have no shares; solve each "
                    "alone"
                )
            sums = {}
            for case in dict.fromkeys(load.case for load in structure.loads):
                loading = loading_of(
                    method.frame, (load for load in structure.loads if load.case == case)
                )
                sums[(case,)] = answer(method, method.respond(loading), asked.query, asked.x).value
            return frames.shares_frame(self._field, ["case"], sums)

    def _routes_found(self) -> list[tuple[str, list[Route]]]:
        finding, text = self._finding, self._field.text
        places = [f", x from {text(s.start)} to {text(s.end)}" for s in finding.stretches]
        if not self._field.exact:
            places = [f", at x = {text(asked.x)}" for asked in finding.asked if asked.x is not None]
        return [
            (self.name + place, self._routes.check(asked))
            for place, asked in zip(places or [""], finding.asked, strict=True)
        ]

    def cross_check(self) -> CrossCheck:
        """The same by direct integration and by the displacement method. True if they agree."""
        return CrossCheck(self._routes_found(), (), self._solution)

    def evaluate(self, values: Any) -> Any:
        """The formula for many sets of values: a mapping of arrays, or a DataFrame.

        Where the formula does not hold, the structure is solved again. Where it has no answer
        either, that is NaN, with a warning.
        """
        from mohr.sweep import evaluated

        numbers, problems = evaluated(self._finding, values)
        if problems:
            causes = listed(problems, 4, "or")
            warnings.warn(f"{self.name} is NaN where {causes}", MohrWarning, stacklevel=3)
        return numbers

    def to_dict(self) -> dict[str, Any]:
        finding = self._finding
        data = {
            "query": self.query,
            "value": source(self.value),
            "number": self.number,
            "arithmetic": self.arithmetic,
            "terms": [term.to_dict() for term in self.terms],
        }
        extras = {
            "unit": self.unit,
            "deflection": finding.as_deflection
            and dict(zip(("number", "unit"), finding.as_deflection, strict=True)),
            "superposition": [term.to_dict() for term in finding.statics],
            "pieces": [{key: source(v) for key, v in p._asdict().items()} for p in self.pieces],
            "quadrature": self._field.exact and self.value.has(sp.Float, sp.Integral),
            "provisos": self._provisos(),
            "warning": conditioning_warning(self._solved),
        }
        return data | {key: value for key, value in extras.items() if value}

    def _document(self, illustrated: bool) -> Document:
        page = Page(self._solved, [self._finding], illustrated, 4, False)
        blocks = list(result_blocks(page, self._finding))
        if illustrated and not any(isinstance(block, Figures) for block in blocks):
            blocks.insert(0, page.structure_figure())
        return Document("", [*blocks, *(Paragraph([text]) for text in self._provisos())])

    def _provisos(self) -> list[str]:
        return list(provisos(self._field, self._finding.facts))

    def __repr__(self) -> str:
        return f"<Result {self.name} = {source(self.value)}>"
