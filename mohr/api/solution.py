"""A solved structure, and the questions that can be put to it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack

import sympy as sp

from mohr.algebra.facts import Fact
from mohr.algebra.field import Field
from mohr.analysis.overlaps import overlap_note
from mohr.analysis.solved import Solved
from mohr.api.basis import Basis
from mohr.api.checks import CrossCheck
from mohr.api.data import structure_data
from mohr.api.inverse import values_for
from mohr.api.keys import Name, ReportKeys, Value
from mohr.api.lines import Extreme, InfluenceLine
from mohr.api.marks import HandedIn, Marking, read_hand_table
from mohr.api.portable import Portable, Shown, kept, question, worked_out
from mohr.api.result import Result
from mohr.api.sums import Sum
from mohr.api.theorems import Castigliano, LeastWork
from mohr.common.sentences import language, speaking
from mohr.crosscheck.course import clapeyron, energy_left_out
from mohr.crosscheck.whole import Checked, checked
from mohr.diagrams.terms import delta_name
from mohr.errors import InputError, Mistakes, Place, quoted, warn
from mohr.model.files import FilePath
from mohr.model.keys import named, several
from mohr.model.lines import ModelFile
from mohr.model.parts import Structure
from mohr.model.saving import gathered, gathered_table
from mohr.questions.answers import Answer
from mohr.questions.caveats import warning_of
from mohr.questions.influence import coefficients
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

CHECK_FAILED = "a cross-check disagrees or failed; do not rely on this result"


def solution_of(structure: Structure, file: ModelFile) -> Solution:
    """Solves it, and warns of what makes all its answers doubtful."""
    if structure.find:
        _refuse_idle_trains(structure)
    basis = Basis(structure)
    for doubt in (overlap_note(structure, basis.field), basis.solved.ill_conditioned()):
        if doubt:
            warn(doubt)
    return Solution(basis, file)


def _refuse_idle_trains(structure: Structure) -> None:
    """Where [find] is all that will be asked: a load that no result feels is surely a mistake."""
    queries = (inner for query in structure.find.values() for inner in query.within())
    kinds = {query.special.kind for query in queries if query.special}
    if structure.moving and not kinds & {"max", "min"}:
        with structure.moving[0].place:
            raise InputError(
                "a train or a live load counts only in max and min, and no extreme is asked for; "
                'add one under [find], as M_max = "max(M())"'
            )


class Solution(Portable, Shown):
    """A solved structure, which `Model.solve` gives. Print it to see the worked solution.

    >>> beam = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).member("AB", "A", "B")
    >>> beam = beam.support("A", "fixed").support("B", "roller")
    >>> solution = beam.load(member="AB", qy="-q").solve()
    >>> solution.degree, solution.find("Ry(B)").value
    (1, 3*l*q/8)
    >>> solution.largest("M")
    <-l**2*q/8 at 0 on AB>
    """

    _CARRIED = ("degree", "arithmetic")

    def __init__(self, basis: Basis, file: ModelFile) -> None:
        self._basis = basis
        self._file = file

    @property
    def _solved(self) -> Solved:
        return self._basis.solved

    @property
    def _field(self) -> Field:
        return self._basis.field

    @property
    def _structure(self) -> Structure:
        return self._basis.structure

    @kept
    def _checks(self) -> dict[str, CrossCheck]:
        """Those made so far, by language, since their remarks are worded as they are made."""
        return {}

    @kept
    def _relied_on(self) -> dict[Fact, None]:
        """What the results so far have assumed. It is for `notes` alone; no answer reads it."""
        return {}

    @kept
    def degree(self) -> int:
        """The degree of indeterminacy."""
        return self._solved.method.primary.degree

    @kept
    def arithmetic(self) -> str:
        """Which was used: "exact" or "float"."""
        return self._basis.arithmetic

    @question
    def find(self, query: str) -> Result:
        """The result of a `query` such as "-uy(C)" or "M(AB, x)", or of its name under [find]."""
        result = Result(self._basis, query, self._basis.query(query))
        place = Place(f"the query {quoted(query)}")
        if query in self._structure.find:
            place = Place.of_entry("find", query)
        with self._file.located(), place:
            answer = result._answer
        self._relied_on.update(dict.fromkeys(answer.facts))
        if doubt := warning_of(answer):
            warn(doubt)
        return result

    @property
    def results(self) -> dict[str, Result]:
        """Those of [find], by name."""
        return dict(self._results)

    @kept
    def _results(self) -> dict[str, Result]:
        found = {}
        mistakes = Mistakes()
        for name in self._structure.find:
            with mistakes.at():
                found[name] = self.find(name)
        mistakes.raise_any()
        return found

    @property
    def _answers(self) -> list[Answer]:
        return [result._answer for result in self._results.values()]

    @property
    @question
    def notes(self) -> list[str]:
        """What is neglected or assumed, also in the results that have been found so far."""
        return notes(self._solved, self._relied_on)

    @question
    def reactions(self) -> pd.DataFrame:
        """The reactions: a row for each support, and a column for each component."""
        return dataframes.reactions_frame(self._solved)

    @question
    def end_forces(self) -> pd.DataFrame:
        """The internal forces just inside the ends of the members, by member and node."""
        return dataframes.end_forces_frame(self._solved)

    @question
    def redundants(self) -> pd.DataFrame:
        """The redundants, each with its load term δi0 and its value."""
        method, response = self._solved
        labels = [redundant.label for redundant in method.primary.redundants]
        return dataframes.redundants_frame(
            self._field, labels, method.load_terms(response.released), response.redundants
        )

    @question
    def flexibility(self) -> pd.DataFrame:
        """The matrix δik."""
        return dataframes.flexibility_frame(self._field, self._solved.method.flexibility)

    @question
    def steps(self) -> pd.DataFrame:
        """The statics as a person does it: each reaction and ordinate of each state, with its
        equation. The states are "0", the redundants' numbers, and the displacements' names."""
        return deferred.steps_frame(self._page(False, Style.of(self._structure)))

    @question
    def delta(self, i: int, k: int) -> Sum:
        """δik with its terms; k = 0 is the load state."""
        if i not in range(1, self.degree + 1) or k not in range(self.degree + 1):
            raise InputError(
                f"there is no δ{i},{k}; count from 1 to the degree, {self.degree}, and 0 for the "
                "loads"
            )
        return worked_out(Sum(delta_name(i, k), self._basis, i, k))

    @question
    def largest(self, quantity: str, members: Name | Sequence[Name] | None = None) -> Extreme:
        """The `quantity` ("uy", "M"...) where it is largest in size, on some `members` or all."""
        return worked_out(Extreme(self._basis, quantity, self._basis.members(members)))

    @question
    def work(self) -> sp.Expr:
        """Half of each load times the displacement under it; by Clapeyron it equals U()."""
        check = clapeyron(self._basis.routes)
        if check is None and (reason := energy_left_out(self._basis.routes)):
            raise InputError(f"{reason.removesuffix('.')}; ask for U()")
        if check is None:
            raise InputError(
                "Clapeyron's theorem needs a linear structure under loads alone; ask for U()"
            )
        if check.right.is_Float and self._field.exact and self.find("U()").number is None:
            raise InputError("the work of these loads is found in numbers only; give [values]")
        return check.right

    @question
    def castigliano(self, query: str) -> Castigliano:
        """A displacement, given as a `query`, by Castigliano's second theorem."""
        self._basis.linear_query(query)
        return worked_out(Castigliano(self.find(query)))

    @question
    def least_work(self) -> LeastWork:
        """The redundants from ∂U/∂X = 0, with the energy and its equations."""
        return worked_out(LeastWork(self._basis))

    @question
    def influence_coefficients(self, places: Sequence[str]) -> pd.DataFrame:
        """Each displacement (row) under a unit load on each (column). Symmetric, by Maxwell."""
        names = several(places)
        found = coefficients(self._solved, [self._basis.linear_query(name) for name in names])
        rows = [[dataframes.cell(self._field, value) for value in row] for row in found]
        return dataframes.matrix_of(rows, names, names)

    @question
    def influence_line(
        self, /, query: str, members: Name | Sequence[Name] | None = None, **load: Value
    ) -> InfluenceLine:
        """The result of a `query` as a `load`, by default Fy=-1, travels over `members` or all."""
        read = self._basis.linear_query(query)
        forces = gathered_table(load, {}) or {"Fy": -1}
        return worked_out(InfluenceLine(self._basis, read, self._basis.members(members), forces))

    @question
    def solve_for(self, symbol: str | sp.Symbol, query: str, equals: Value = 0) -> list[sp.Expr]:
        """Every admissible value of `symbol` for which the `query` `equals` a value or a query."""
        return values_for(self._basis, symbol, query, equals)

    @question
    def cross_check(self) -> CrossCheck:
        """Every result by the other routes, and the checks that courses demand."""
        if language() not in self._checks:
            results, checks, remark = checked(self._basis.routes, self._answers)
            self._checks[language()] = CrossCheck(results, checks, self._basis, remark)
        return self._checks[language()]

    def _checks_hold(self) -> bool:
        """Whether all that have been made do. A document with figures makes them unasked."""
        return all(self._checks.values())

    @question
    def check(
        self,
        claims: Mapping[str, object] | None = None,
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
                f"the tolerance {tolerance} is no share of the answer; give one such as 0.01 "
                "for 1 %"
            )
        spoken = Style.of(self._structure, language=language).language
        if table is None and result is not None:
            raise InputError("result says what a hand table works out; give the table too")
        hand_table = None
        if table is not None:
            with speaking(spoken):
                hand_table = read_hand_table(table, result, columns or {}, encoding)
        is_from_the_file = claims is None and table is None
        with self._file.located() if is_from_the_file else nullcontext():
            return worked_out(Marking(self._basis, HandedIn(given, hand_table, tolerance), spoken))

    @question
    def blank_sheet(
        self, path: FilePath | None = None, *, method: str | None = None
    ) -> pd.DataFrame:
        """A hand table to fill in, with the columns of a `method`. It is written as CSV or xlsx if
        a `path` is given, never over a file."""
        from mohr.marking.sheets.blank import blank_rows  # it loads NumPy

        chosen = Style.of(self._structure, method=method).method
        sheet = dataframes.frame_of(*blank_rows(self._solved, chosen)).astype(object)
        if path is not None:
            save(path, Contents(frames=lambda: {"hand table": sheet}), overwrite=False)
        return sheet

    @question
    def figure(self, name: str = "structure", ax: Axes | None = None, *, digits: int = 4) -> Figure:
        """A matplotlib figure: "structure", "primary", "deflected", "M", "M0", "state 1"...

        It is drawn on your own axes if `ax` is given. Labels have so many `digits`.
        """
        style = Style.of(self._structure, digits=digits)
        with speaking(style.language):
            return deferred.plotted(lambda room: self._drawing(name, style, room), ax)

    def _drawing(self, name: str, style: Style, room: Size | None = None) -> Drawing:
        return deferred.named_figure(self._page(True, style), self._basis.routes, name, room)

    def _page(self, illustrated: bool, style: Style) -> deferred.Page:
        return deferred.Page(self._solved, self._answers, illustrated, style)

    @question
    def to_dict(self, *, steps: bool = False) -> dict[str, Any]:
        """As `mohr solve --format json` prints it; with `steps`, the whole calculation too."""
        return self._data(Style.of(self._structure, steps=steps))

    def _data(self, style: Style) -> dict[str, object]:
        _refuse_idle_trains(self._structure)
        data = structure_data(self._solved, self.arithmetic)
        data["results"] = {name: result.to_dict() for name, result in self._results.items()}
        facts = (fact for answer in self._answers for fact in answer.facts)
        data["notes"] = notes(self._solved, facts)
        if style.steps:
            with speaking(style.language):
                data["steps"] = deferred.records(self._solved, self._answers, style.method)
        if style.checks:
            data["cross_check"] = self.cross_check().to_dict()
        return data

    def _frames(self, style: Style) -> Mapping[str, pd.DataFrame]:
        page = self._page(False, style)
        return dataframes.solution_frames(self._solved, page.answers, not page.summary)

    def _language(self) -> str:
        return self._basis.language

    @question
    def _document(self, illustrated: bool, style: Style | None = None) -> Document:
        _refuse_idle_trains(self._structure)
        page = self._page(illustrated, style or Style.of(self._structure))
        if page.style.exercise:
            return deferred.exercise(page)
        found = None
        if illustrated or page.style.checks or page.full:
            made = self.cross_check()
            found = Checked(made._results, made.checks, made._remark)
        with self._file.located():  # the model's method may not suit it
            return deferred.worked_solution(page, self._basis.routes, found)

    def _contents(self, style: Style, figure: str) -> Contents:
        """An exercise has no tables and no JSON, since they would give its answers away."""
        contents = Contents(
            lambda illustrated: self._document(illustrated, style),
            figure=lambda: self._drawing(figure, style),
            language=style.language,
        )
        if style.exercise:
            return contents
        return replace(contents, frames=lambda: self._frames(style), data=lambda: self._data(style))

    @question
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
        if not self._checks_hold():
            warn(CHECK_FAILED)

    def __repr__(self) -> str:
        return f"<Solution of degree {self.degree}, {self.arithmetic}>"
