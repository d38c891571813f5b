"""A solved structure, and the questions that can be put to it."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy as sp

from mohr.algebra.exact_field import ExactField
from mohr.algebra.printing import source
from mohr.algebra.standins import conditions
from mohr.analysis.answers import answer, unit_loading, unit_state
from mohr.analysis.arithmetic import Solved
from mohr.analysis.findings import Finding, conditioning_warning, notes
from mohr.analysis.inverse import values_of
from mohr.checking import CrossCheck, Marking
from mohr.diagrams.products import total
from mohr.diagrams.terms import delta_name
from mohr.errors import InputError, Mistakes, MohrWarning, Place, quoted
from mohr.lines import Extreme, InfluenceLine, largest
from mohr.model.files import FilePath
from mohr.model.keys import known_name, named, several
from mohr.model.queries import Query, read_query
from mohr.model.reader import FORMAT, symbol_named
from mohr.model.saving import gathered
from mohr.report import frames
from mohr.report.document import Document
from mohr.report.output import Contents, Displayed, save
from mohr.report.page import Page
from mohr.report.worked import worked_solution
from mohr.result import Result, Sum
from mohr.theorems import Castigliano, LeastWork
from mohr.verify.course import clapeyron, course_checks
from mohr.verify.hand_rows import COLUMNS, read_hand_rows
from mohr.verify.routes import Routes


class Solution(Displayed):
    """`Model.solve` makes it."""

    def __init__(self, solved: Solved) -> None:
        self._solved, self._field, self._structure = solved, solved.field, solved.structure
        self._routes = Routes(solved)
        self.degree = solved.method.primary.degree
        self.arithmetic = "exact" if solved.field.exact else "float"
        if warning := conditioning_warning(solved):
            warnings.warn(warning, MohrWarning, stacklevel=3)

    def _query(self, text: str) -> Query:
        if isinstance(text, str) and text in self._structure.find:
            return self._structure.find[text]
        with Place(f"the query {quoted(text)}"):
            return read_query(text, self._structure)

    def _members(self, given: Any) -> list[str]:
        members = self._structure.members
        return (
            list(members)
            if given is None
            else [known_name("member", m, members) for m in several(given)]
        )

    def find(self, query: str) -> Result:
        """A query such as "-uy(C)", or its name under [find]."""
        read = self._query(query)
        with Place(
            f"[find] {query}" if query in self._structure.find else f"the query {quoted(query)}"
        ):
            return Result(Finding.of(self._solved, query, read), self._routes)

    @cached_property
    def results(self) -> dict[str, Result]:
        """Those of [find], by name."""
        mistakes, found = Mistakes(), {}
        for name in self._structure.find:
            with mistakes.at(""):
                found[name] = self.find(name)
        mistakes.raise_any()
        return found

    @property
    def notes(self) -> list[str]:
        """What is neglected or assumed."""
        return notes(self._solved)

    def reactions(self) -> frames.DataFrame:
        return frames.reactions_frame(self._solved)

    def end_forces(self) -> frames.DataFrame:
        return frames.end_forces_frame(self._solved)

    def redundants(self) -> frames.DataFrame:
        """Each with its load term δi0 and its value."""
        method, response = self._solved
        labels = [redundant.label for redundant in method.primary.redundants]
        return frames.redundants_frame(
            self._field, labels, method.load_terms(response.released), response.redundants
        )

    def flexibility(self) -> frames.DataFrame:
        """The matrix δik."""
        return frames.flexibility_frame(self._field, self._solved.method.flexibility)

    def delta(self, i: int, k: int) -> Sum:
        """δik with its terms; k = 0 is the load state."""
        if i not in range(1, self.degree + 1) or k not in range(self.degree + 1):
            raise InputError(
                f"there is no δ{i},{k}; count from 1 to the degree, {self.degree}, and 0 for the "
                "loads"
            )
        pair = self._solved.states_of(i, k)
        return Sum(
            delta_name(i, k),
            self._field,
            self._solved.method.rows(*pair),
            lambda: total(self._field, self._routes.integrated.method.rows(*pair)),
        )

    def largest(self, quantity: str, members: Any = None) -> Extreme:
        """The largest "uy", "M" or the like, on some members or on all."""
        return largest(self._routes, quantity, self._members(members))

    def work(self) -> sp.Expr:
        """Half of each load times the displacement under it; by Clapeyron it equals U()."""
        check = clapeyron(self._routes)
        if check is None:
            raise InputError(
                "Clapeyron's theorem needs a linear structure under loads alone, with stiffnesses "
                "above zero; ask for U()"
            )
        if check.right.is_Float and self._field.exact and self.find("U()").number is None:
            raise InputError("the work of these loads is found in numbers only; give [values]")
        return check.right

    def castigliano(self, query: str) -> Castigliano:
        """A displacement by Castigliano's second theorem."""
        return Castigliano(self.find(query)._finding, self._routes)

    def least_work(self) -> LeastWork:
        return LeastWork(self._routes)

    def influence_coefficients(self, places: Sequence[str]) -> frames.DataFrame:
        """Each displacement (row) under a unit load on each (column). Symmetric, by Maxwell."""
        method, queries = self._solved.method, [self._query(place) for place in several(places)]
        for query in queries:
            if not (query.is_displacement and self._structure.linear):
                raise InputError(
                    f"{query.text} has no influence coefficient; name displacements at fixed "
                    "places of a linear structure"
                )
        with self._field.scope():
            units = [unit_state(method, query) for query in queries]
            responses = [
                method.respond(unit_loading(method.frame, query)).final for query in queries
            ]
            rows = [
                [
                    frames.cell(self._field, total(self._field, method.rows(real, unit)))
                    for real in responses
                ]
                for unit in units
            ]
        return frames.matrix_of(rows, several(places), several(places))

    def influence_line(self, query: str, members: Any = None, **load: Any) -> InfluenceLine:
        """As a load, by default Fy=-1, travels over some members or all."""
        return InfluenceLine(
            self._solved, self._query(query), self._members(members), load or {"Fy": -1}
        )

    def solve_for(self, symbol: Any, query: str, equals: Any = 0) -> list[sp.Expr]:
        """The values of one symbol that give a result a stated value."""
        field, read = self._field, self._query(query)
        if not isinstance(field, ExactField) or read.runs:
            raise InputError(
                "the inverse question needs an exact result at one place; ask at a position, with "
                'arithmetic = "exact"'
            )
        unknown = sp.Symbol(symbol_named(symbol))
        target = self._structure.values.plain(gathered(equals, {}), read.dimension)
        with field.scope(), Place(f"{query} = {equals}"):
            gap = answer(*self._solved, read).value - field.lift(target)
            return [field.owned(root) for root in values_of(field, gap, unknown, conditions(field))]

    @cached_property
    def _checked(self) -> CrossCheck:
        routes = [pair for result in self.results.values() for pair in result._routes_found()]
        return CrossCheck(routes, course_checks(self._routes), self._solved)

    def cross_check(self) -> CrossCheck:
        """Every result by the other routes, and the checks that courses demand."""
        return self._checked

    def check(
        self,
        claims: Mapping[str, Any] | None = None,
        *,
        table: Any = None,
        result: str | None = None,
        tolerance: float = 0.0,
        encoding: str | None = None,
    ) -> Marking:
        """Marks claims (by default those of [claims]) and a hand table: a file or a DataFrame."""
        from mohr.verify.claims import judge
        from mohr.verify.hand_entries import MarkedRow
        from mohr.verify.hand_table import Missing, mark_table

        given = self._structure.claims if claims is None else named(gathered(claims, {}))
        if not given and table is None:
            raise InputError(
                "there is nothing to check; add [claims] to the model, or give a hand table"
            )
        if not 0 <= tolerance < 1:
            raise InputError(
                f"the tolerance {tolerance} is no share of the answer; give one such as 0.01 for 1 "
                "%"
            )
        mistakes, verdicts = Mistakes(), {}
        for name, claim in given.items():
            with mistakes.at(f"[claims] {name}"):
                verdicts[name] = judge(self._solved, name, claim, tolerance)
        marked: tuple[list[MarkedRow], list[Missing]] = [], []
        if table is not None:
            with mistakes.at("the hand table" if hasattr(table, "columns") else str(table)):
                marked = mark_table(
                    self._solved, read_hand_rows(table, encoding), result, tolerance
                )
        mistakes.raise_any()
        return Marking(self._solved, verdicts, *marked)

    def blank_sheet(self, path: FilePath | None = None) -> frames.DataFrame:
        """A hand table to fill in; written as CSV or xlsx if a path is given, never over a file."""
        from mohr.verify.hand_table import blank_rows

        sheet = frames.frame_of(blank_rows(self._solved), COLUMNS).astype(object)
        if path is not None:
            save(path, Contents(frames=lambda: {"hand table": sheet}), overwrite=False)
        return sheet

    def figure(self, name: str = "structure", ax: Any = None, *, digits: int = 4) -> Any:
        """A matplotlib figure: "structure", "primary", "deflected", "M", "M0", "state 1"..."""
        from mohr.report.figures.named import named_figure

        return named_figure(self._page(True, digits, True), self._routes, name, ax)

    def _page(self, illustrated: bool, digits: int, full: bool) -> Page:
        findings = [result._finding for result in self.results.values()]
        return Page(self._solved, findings, illustrated, digits, full)

    def to_dict(self) -> dict[str, Any]:
        field, (method, response) = self._field, self._solved
        values = [field.show(value) for value in response.redundants]
        return {
            "format": FORMAT,
            "title": self._structure.title,
            "arithmetic": self.arithmetic,
            "degree": self.degree,
            "redundants": [
                {
                    "name": f"X{n}",
                    "query": r.label,
                    "value": source(value),
                    "number": field.number(value),
                }
                for n, (r, value) in enumerate(
                    zip(method.primary.redundants, values, strict=True), 1
                )
            ],
            "reactions": {
                node: {key: source(field.show(v)) for key, v in forces.items()}
                for node, forces in frames.reactions_of(response.final).items()
            },
            "results": {name: result.to_dict() for name, result in self.results.items()},
            "notes": self.notes,
        }

    def _document(
        self, illustrated: bool, digits: int = 4, full: bool = False, checks: bool = False
    ) -> Document:
        checked = (self._checked._results, self._checked.checks) if checks or illustrated else None
        return worked_solution(self._page(illustrated, digits, full), self._routes, checked)

    def _contents(self, digits: int, full: bool, figure: str, checks: bool) -> Contents:
        page = self._page(False, digits, full)
        return Contents(
            lambda illustrated: self._document(illustrated, digits, full, checks),
            lambda: frames.solution_frames(self._solved, page.findings, not page.summary),
            lambda: self.to_dict() | ({"cross_check": self._checked.to_dict()} if checks else {}),
            lambda: self.figure(figure, digits=digits),
        )

    def save(
        self, path: FilePath, *, digits: int = 4, full: bool = False, figure: str = "structure"
    ) -> None:
        """The worked solution (.pdf .html .tex .md .txt), its tables (.xlsx .csv), .json, or one
        `figure` (.svg .png)."""
        save(path, self._contents(digits, full, figure, False))

    def __repr__(self) -> str:
        return f"<Solution of degree {self.degree}, {self.arithmetic}>"
