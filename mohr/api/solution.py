"""A solved structure, and the questions that can be put to it."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact
from mohr.algebra.notation.printing import source
from mohr.analysis.overlaps import overlap_note
from mohr.analysis.solving import solve
from mohr.analysis.work import work_rows
from mohr.api.checks import CrossCheck, Marking
from mohr.api.keys import Name, ReportKeys, Value
from mohr.api.lines import Extreme, InfluenceLine
from mohr.api.portable import Portable
from mohr.api.result import Result, Sum
from mohr.api.theorems import Castigliano, LeastWork
from mohr.common.sentences import language, speaking
from mohr.crosscheck.course import clapeyron, energy_left_out
from mohr.crosscheck.routes import Routes
from mohr.crosscheck.whole import Checked, checked
from mohr.diagrams.products import Multiply, Row
from mohr.diagrams.terms import delta_name
from mohr.errors import InputError, Mistakes, MohrWarning, Place, quoted
from mohr.model.equations import read_equation
from mohr.model.files import FilePath
from mohr.model.keys import known_name, named, several
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.reader import FORMAT, symbol_named
from mohr.model.saving import gathered
from mohr.model.special_queries import read_query
from mohr.questions.caveats import warning_of
from mohr.questions.influence import coefficients
from mohr.questions.inverse import InverseQuestion
from mohr.report import dataframes, deferred
from mohr.report.document import Document
from mohr.report.figures.drawing import Drawing, Size
from mohr.report.output import Contents, save
from mohr.report.sections.notes import notes
from mohr.report.style import Style

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def refuse_idle_trains(structure: Structure, all_asked: bool) -> None:
    kinds = {
        q.special.kind for query in structure.find.values() for q in query.within() if q.special
    }
    if structure.moving and all_asked and not kinds & {"max", "min"}:
        raise InputError(
            f"{structure.moving[0].place}: a train or a live load counts only in max and min, and "
            'no extreme is asked for; add one under [find], as M_max = "max(M())"'
        )


class Solution(Portable):
    """A solved structure, which `Model.solve` gives. Print it to see the worked solution.

    `degree` is its degree of indeterminacy, and `arithmetic` is "exact" or "float".

    >>> beam = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).member("AB", "A", "B")
    >>> beam = beam.support("A", "fixed").support("B", "roller")
    >>> solution = beam.load(member="AB", qy="-q").solve()
    >>> solution.degree, solution.find("Ry(B)").value
    (1, 3*l*q/8)
    >>> solution.largest("M")
    <-l**2*q/8 at 0 on AB>
    """

    _CARRIED = ("degree", "arithmetic")

    def __init__(self, structure: Structure) -> None:
        refuse_idle_trains(structure, bool(structure.find))
        solved = solve(structure)
        self._solved, self._field, self._structure = solved, solved.field, solved.structure
        self._routes = Routes(solved)
        self._checks: dict[str, CrossCheck] = {}
        self._relied_on: dict[Fact, None] = {}  # for `notes` alone; no answer reads it
        self.degree = solved.method.primary.degree
        self.arithmetic = "exact" if solved.field.exact else "float"
        for warning in filter(
            None, [overlap_note(structure, solved.field), solved.ill_conditioned()]
        ):
            warnings.warn(warning, MohrWarning, stacklevel=5)

    def _query(self, text: str, special: bool = False) -> Query:
        with Place(f"the query {quoted(text)}"):
            known = self._structure.find.get(text) if isinstance(text, str) else None
            query = known or read_query(text, self._structure)
            if query.special and not special:
                raise InputError(
                    "it is no linear combination of results, as this question needs; only add "
                    "quantities and scale them"
                )
        return query

    def _members(self, given: Any) -> list[str]:
        members = self._structure.members
        if given is not None and not several(given):
            raise InputError("no member is named; name some, or leave the argument out for all")
        return (
            list(members)
            if given is None
            else [known_name("member", m, members) for m in several(given)]
        )

    def find(self, query: str) -> Result:
        """The result of a `query` such as "-uy(C)" or "M(AB, x)", or of its name under [find]."""
        read = self._query(query, True)
        with Place(
            f"[find] {query}" if query in self._structure.find else f"the query {quoted(query)}"
        ):
            result = Result(self, query, read)
        self._relied_on |= dict.fromkeys(result._answer.facts)
        if text := warning_of(result._answer):
            warnings.warn(text, MohrWarning, stacklevel=3)
        return result

    @property
    def results(self) -> dict[str, Result]:
        """Those of [find], by name."""
        return dict(self._results)

    @cached_property
    def _results(self) -> dict[str, Result]:
        mistakes, found = Mistakes(), {}
        for name in self._structure.find:
            with mistakes.at(""):
                found[name] = self.find(name)
        mistakes.raise_any()
        return found

    @property
    def notes(self) -> list[str]:
        """What is neglected or assumed, also in the results that have been found so far."""
        return notes(self._solved, self._relied_on)

    def reactions(self) -> pd.DataFrame:
        """The reactions: a row for each support, and a column for each component."""
        return dataframes.reactions_frame(self._solved)

    def end_forces(self) -> pd.DataFrame:
        """The internal forces just inside the ends of the members, by member and node."""
        return dataframes.end_forces_frame(self._solved)

    def redundants(self) -> pd.DataFrame:
        """The redundants, each with its load term δi0 and its value."""
        method, response = self._solved
        labels = [redundant.label for redundant in method.primary.redundants]
        return dataframes.redundants_frame(
            self._field, labels, method.load_terms(response.released), response.redundants
        )

    def flexibility(self) -> pd.DataFrame:
        """The matrix δik."""
        return dataframes.flexibility_frame(self._field, self._solved.method.flexibility)

    def steps(self) -> pd.DataFrame:
        """The statics as a person does it: each reaction and ordinate of each state, with its
        equation. The states are "0", the redundants' numbers, and the displacements' names."""
        return deferred.steps_frame(self._page(False, Style.of(self._structure)))

    def delta(self, i: int, k: int) -> Sum:
        """δik with its terms; k = 0 is the load state."""
        if i not in range(1, self.degree + 1) or k not in range(self.degree + 1):
            raise InputError(
                f"there is no δ{i},{k}; count from 1 to the degree, {self.degree}, and 0 for the "
                "loads"
            )
        return Sum(delta_name(i, k), self, i, k)

    def _products(self, i: int, k: int, multiply: Multiply) -> list[Row]:
        return work_rows(*self._solved.states_of(i, k), multiply)

    def largest(self, quantity: str, members: Name | Sequence[Name] | None = None) -> Extreme:
        """The `quantity` ("uy", "M"...) where it is largest in size, on some `members` or all."""
        return Extreme(self, quantity, self._members(members))

    def work(self) -> sp.Expr:
        """Half of each load times the displacement under it; by Clapeyron it equals U()."""
        check = clapeyron(self._routes)
        if check is None and (reason := energy_left_out(self._routes)):
            raise InputError(f"{reason.removesuffix('.')}; ask for U()")
        if check is None:
            raise InputError(
                "Clapeyron's theorem needs a linear structure under loads alone; ask for U()"
            )
        if check.right.is_Float and self._field.exact and self.find("U()").number is None:
            raise InputError("the work of these loads is found in numbers only; give [values]")
        return check.right

    def castigliano(self, query: str) -> Castigliano:
        """A displacement, given as a `query`, by Castigliano's second theorem."""
        self._query(query)
        return Castigliano(self.find(query))

    def least_work(self) -> LeastWork:
        """The redundants from ∂U/∂X = 0, with the energy and its equations."""
        return LeastWork(self)

    def influence_coefficients(self, places: Sequence[str]) -> pd.DataFrame:
        """Each displacement (row) under a unit load on each (column). Symmetric, by Maxwell."""
        found = coefficients(self._solved, [self._query(place) for place in several(places)])
        rows = [[dataframes.cell(self._field, value) for value in row] for row in found]
        return dataframes.matrix_of(rows, several(places), several(places))

    def influence_line(
        self, query: str, members: Name | Sequence[Name] | None = None, **load: Value
    ) -> InfluenceLine:
        """The result of a `query` as a `load`, by default Fy=-1, travels over `members` or all."""
        return InfluenceLine(
            self, self._query(query), self._members(members), gathered(load, {}) or {"Fy": -1}
        )

    def solve_for(self, symbol: str | sp.Symbol, query: str, equals: Value = 0) -> list[sp.Expr]:
        """Every admissible value of `symbol` for which the `query` `equals` a value or a query."""
        field, unknown = self._field, sp.Symbol(symbol_named(symbol))
        own: dict[sp.Symbol, sp.Symbol] = {}
        with Place(f"{query} = {quoted(equals)}"):
            read, target = read_equation(str(query), gathered(equals, own), self._structure)
            if not isinstance(field, ExactField) or read.runs:
                raise InputError(
                    "the inverse question needs an exact result at one place; ask at a position, "
                    'with arithmetic = "exact", or find places with solve(x, M(AB, x) = 0)'
                )
            roots = InverseQuestion(self._structure, read, target, unknown).roots()
        for text in filter(None, (root.warning(unknown) for root in roots)):
            warnings.warn(text, MohrWarning, stacklevel=3)
        return [field.owned(root.value).xreplace(own) for root in roots]

    @property
    def _checked(self) -> CrossCheck:
        if language() not in self._checks:  # their remarks are worded as they are made
            found = checked(self._routes, [result._answer for result in self._results.values()])
            self._checks[language()] = CrossCheck(found.results, found.checks, self, found.remark)
        return self._checks[language()]

    def cross_check(self) -> CrossCheck:
        """Every result by the other routes, and the checks that courses demand."""
        return self._checked

    def check(
        self,
        claims: Mapping[str, Any] | None = None,
        *,
        table: FilePath | pd.DataFrame | None = None,
        result: str | None = None,
        tolerance: float | None = None,
        columns: Mapping[str, str] | None = None,
        encoding: str | None = None,
        language: str | None = None,
    ) -> Marking:
        """Marks claims (by default those of [claims]) and a hand `table`.

        `result` names what the table works out, and `columns` says what a header means where that
        is unclear, as in {"Kraft": "i"}. Rounding to three digits is allowed for, unless a
        `tolerance` such as 0.01 or 0 takes its place. `encoding` is that of a file that is not
        Unicode. The remarks are in the `language`.
        """
        given = self._structure.claims if claims is None else named(gathered(claims, {}))
        if not given and table is None:
            raise InputError(
                "there is nothing to check; add [claims] to the model, or give a hand table"
            )
        if not 0 <= (tolerance or 0) < 1:
            raise InputError(
                f"the tolerance {tolerance} is no share of the answer; give one such as 0.01 for 1 "
                "%"
            )
        spoken = Style.of(self._structure, language=language).language
        if table is None:
            if result is not None:
                raise InputError("result says what a hand table works out; give the table too")
            return Marking(self, given, None, None, tolerance, spoken)
        with Place(place := "the hand table" if hasattr(table, "columns") else str(table)):
            from mohr.marking.sheets.rows import read_hand_rows

            with speaking(spoken):
                rows = read_hand_rows(table, encoding, columns or {})
        return Marking(self, given, (place, rows), result, tolerance, spoken)

    def blank_sheet(
        self, path: FilePath | None = None, *, method: str | None = None
    ) -> pd.DataFrame:
        """A hand table to fill in, with the columns of a `method`. It is written as CSV or xlsx if
        a `path` is given, never over a file."""
        from mohr.marking.sheets.blank import blank_rows

        chosen = Style.of(self._structure, method=method).method
        sheet = dataframes.frame_of(*blank_rows(self._solved, chosen)).astype(object)
        if path is not None:
            save(path, Contents(frames=lambda: {"hand table": sheet}), overwrite=False)
        return sheet

    def figure(self, name: str = "structure", ax: Axes | None = None, *, digits: int = 4) -> Figure:
        """A matplotlib figure: "structure", "primary", "deflected", "M", "M0", "state 1"...

        It is drawn on your own axes if `ax` is given. Labels have so many `digits`.
        """
        style = Style.of(self._structure, digits=digits)
        with speaking(style.language):
            return deferred.plotted(lambda room: self._drawing(name, style, room), ax)

    def _drawing(self, name: str, style: Style, room: Size | None = None) -> Drawing:
        return deferred.named_figure(self._page(True, style), self._routes, name, room)

    def _page(self, illustrated: bool, style: Style) -> deferred.Page:
        answers = [result._answer for result in self.results.values()]
        return deferred.Page(self._solved, answers, illustrated, style)

    def to_dict(self, *, steps: bool = False) -> dict[str, Any]:
        """As `mohr solve --format json` prints it; with `steps`, the whole calculation too."""
        return self._data(Style.of(self._structure, steps=steps))

    def _data(self, style: Style) -> dict[str, Any]:
        refuse_idle_trains(self._structure, True)
        field, (method, response) = self._field, self._solved
        data = {
            "format": FORMAT,
            "title": self._structure.title,
            "arithmetic": self.arithmetic,
            "degree": self.degree,
            "redundants": [
                {
                    "name": f"X{n}",
                    "query": r.label,
                    "value": source(field.show(value)),
                    "number": field.number(field.tidy(value)),
                }
                for n, (r, value) in enumerate(
                    zip(method.primary.redundants, response.redundants, strict=True), 1
                )
            ],
            "reactions": {
                node: {key: source(field.show(v)) for key, v in forces.items()}
                for node, forces in dataframes.reactions_of(response.final).items()
            },
            **dataframes.acting(self._structure),
            "results": {name: result.to_dict() for name, result in self.results.items()},
            "notes": notes(
                self._solved, (f for r in self._results.values() for f in r._answer.facts)
            ),
        }
        if style.steps:
            answers = [result._answer for result in self.results.values()]
            with speaking(style.language):
                data["steps"] = deferred.records(self._solved, answers, style.method)
        return data

    def _language(self) -> str:
        return Style.of(self._structure).language

    def _document(self, illustrated: bool, style: Style | None = None) -> Document:
        refuse_idle_trains(self._structure, True)
        page = self._page(illustrated, style or Style.of(self._structure))
        if page.style.exercise:
            return deferred.exercise(page)
        wanted = illustrated or page.style.checks or page.full
        made = self._checked if wanted else None
        found = None if made is None else Checked(made._results, made.checks, made._remark)
        return deferred.worked_solution(page, self._routes, found)

    def _contents(self, style: Style, figure: str) -> Contents:
        def tables() -> Mapping[str, pd.DataFrame]:
            page = self._page(False, style)
            return dataframes.solution_frames(self._solved, page.answers, not page.summary)

        def data() -> dict[str, Any]:
            return self._data(style) | (
                {"cross_check": self._checked.to_dict()} if style.checks else {}
            )

        whole = Contents(
            lambda drawn: self._document(drawn, style),
            tables,
            data,
            lambda: self._drawing(figure, style),
            style.language,
        )
        return replace(whole, frames=None, data=None) if style.exercise else whole

    def save(
        self,
        path: FilePath,
        *,
        digits: int = 4,
        full: bool = False,
        figure: str = "structure",
        exercise: bool = False,
        steps: bool = False,
        **report: Unpack[ReportKeys],
    ) -> None:
        """Writes the worked solution (.pdf .html .tex .md .txt), its tables (.xlsx .csv), .json,
        or one `figure` (.svg .png).

        Numbers have so many `digits`. `full` leaves nothing out, and `exercise` gives the problem
        alone. `steps` adds the calculation to JSON. The other keywords are those of `Model.report`.
        """
        style = Style.of(
            self._structure, digits=digits, full=full, exercise=exercise, steps=steps, **report
        )
        save(path, self._contents(style, figure))
        if not all(self._checks.values()):
            warnings.warn(
                "a cross-check disagrees or failed; do not rely on this result", MohrWarning, 3
            )

    def __repr__(self) -> str:
        return f"<Solution of degree {self.degree}, {self.arithmetic}>"
