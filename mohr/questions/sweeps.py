"""One query for many rows of values.

A formula is used in the rows that keep the conditions under which it was derived. The structure is
solved again for the first row that does not, and that formula is tried on the rest.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy as sp
from flint import fmpq
from numpy.typing import NDArray

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact, Ground
from mohr.algebra.field import X
from mohr.algebra.numeric.arrays import Array, Columns, on_arrays, signs_on_arrays
from mohr.algebra.numeric.evaluate import as_written, rational
from mohr.analysis.overlaps import overlapping
from mohr.analysis.solving import solve
from mohr.analysis.tapers import positive_at
from mohr.common.progress import progress
from mohr.errors import InputError, MohrError, listed
from mohr.model.demands import judged
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.reader import with_values
from mohr.questions.answers import Answer
from mohr.questions.asked import answer_to
from mohr.questions.caveats import readings_of
from mohr.questions.ranges import range_note

Rows: TypeAlias = NDArray[np.intp]  # by their numbers
Mask: TypeAlias = NDArray[np.bool_] | bool  # a flag for each row, or one for all of them

_OFF_THE_MEMBER = "x is off the member"


class _Verdict(NamedTuple):
    """On one condition of a formula. A row that is neither has to be solved anew."""

    holds: Mask  # as it did in solving
    broken: Mask = False  # so that the row is no valid model


def _in_columns(value: sp.Expr, columns: Columns) -> bool:
    """Whether the rows give all its symbols."""
    return all(symbol.name in columns for symbol in value.free_symbols)


def _rules_of_symbols(structure: Structure, columns: Columns) -> Iterator[tuple[str, Mask]]:
    """What each symbol's role demands of it, and the rows that break it."""
    symbols = structure.symbols
    for name in sorted(columns):
        symbol = sp.Symbol(name)
        if name in symbols.names - symbols.loads or symbols.own.get(symbol, symbol).is_positive:
            yield f"{name} is not positive", signs_on_arrays(symbol, columns) != 1
        elif symbols.own.get(symbol, symbol).is_nonnegative:
            yield f"{name} is negative", signs_on_arrays(symbol, columns) == -1
        if name in symbols.angles:
            blunt = signs_on_arrays(sp.pi / 2 - symbol, columns) != 1
            yield f"{name} is no acute angle in radians", blunt


def _rules(structure: Structure, columns: Columns) -> Iterator[tuple[str, Mask]]:
    """All that the model itself demands of its symbols, and the rows that break it."""
    yield from _rules_of_symbols(structure, columns)
    for assumption in structure.assumptions:
        if _in_columns(assumption.excess, columns):
            signs = signs_on_arrays(assumption.excess, columns)
            broken = signs != 1 if assumption.strict else signs == -1
            yield f"the assumption {assumption.text} is broken", broken
    demands = (d for d in structure.values.demands.values() if _in_columns(d.margin, columns))

    def signs_of(margin: sp.Expr) -> Array:
        return np.asarray(signs_on_arrays(margin, columns), float)

    for demand, broken in judged(demands, signs_of):
        yield demand.problem, broken


def _why_no_number(answer: Answer) -> str:
    if answer.query.runs:
        return _OFF_THE_MEMBER
    if isinstance(answer.value, sp.Tuple | sp.Interval):
        return f"{answer.name} has several values here, and a cell holds one; solve this row alone"
    return f"{answer.name} has no number here"


class Sweep:
    """`answers` by the queries' names, and the rows that have none by their `problems`."""

    def __init__(
        self, structure: Structure, queries: Mapping[str, Query], columns: Columns
    ) -> None:
        self.structure = structure
        self.queries = queries
        self.columns = columns
        self.answers: dict[str, Array] = {}
        self.problems: dict[str, list[Rows]] = {}
        self.remarks: dict[str, None] = {}  # what a reader has to know beside the answers
        self._open = np.ones(columns.size, bool)  # the rows with neither answers nor a problem

    def refuse(self, problem: str, rows: Rows) -> None:
        """Gives these rows a problem in place of answers. One that has a problem keeps that."""
        if len(rows := rows[self._open[rows]]):
            self.problems.setdefault(problem, []).append(rows)
            self._open[rows] = False

    def _refuse_where(self, problem: str, rows: Rows | None, where: Mask) -> None:
        """`where` picks among the `rows`. None stands for all of them."""
        if np.any(where):
            rows = np.arange(self.columns.size) if rows is None else rows
            self.refuse(problem, rows[np.broadcast_to(where, rows.shape)])

    def run(self, known: Sequence[Answer] = (), shown: bool = False) -> None:
        """Answers all rows. `known` are answers for other values, which are tried first."""
        for problem, where in _rules(self.structure, self.columns):
            self._refuse_where(problem, None, where)
        if known:
            waiting = np.count_nonzero(self._open)
            self._apply(known)
            if np.count_nonzero(self._open) < waiting:
                self._remark_on(known)
        for name in self.queries:
            self.answers.setdefault(name, np.full(self.columns.size, math.nan))
        for row in progress(np.flatnonzero(self._open).tolist(), "rows", shown):
            if self._open[row]:
                self._solve_row(row)
        self._blank_refused_rows()

    def _blank_refused_rows(self) -> None:
        for groups in self.problems.values():
            for rows in groups:
                for numbers in self.answers.values():
                    numbers[rows] = math.nan

    def _values_in(self, row: int) -> dict[str, sp.Expr]:
        values = self.columns.fixed | {n: self.columns.entry(n, row) for n in self.columns.arrays}
        exact: dict[str, sp.Expr] = {}
        for name, value in values.items():
            exact[name] = rational(value) if isinstance(value, fmpq) else value
        return exact

    def _solve_row(self, row: int) -> None:
        """Solves the structure with one row's values, and tries its formulas on the open rows."""
        try:
            solved = solve(with_values(self.structure, self._values_in(row)))
            if warning := solved.ill_conditioned():
                raise InputError(warning)
            answers = [answer_to(solved, name, query) for name, query in self.queries.items()]
            for answer in answers:
                if answer.number is None:
                    raise InputError(_why_no_number(answer))
                self.answers[answer.name][row] = answer.number
        except MohrError as error:
            self.refuse(str(error), np.array([row]))
            return
        self._open[row] = False
        self._remark_on(answers)
        if names := overlapping(solved.structure, solved.field):
            self.remarks[f"in some rows the members {listed(names)} overlap"] = None
        if solved.field.exact and self._open.any():
            self._apply(answers)

    def _remark_on(self, answers: Sequence[Answer]) -> None:
        for answer in filter(range_note, answers):
            text = f"slack leaves play, so in some rows {answer.name} may have other values too"
            self.remarks[text] = None
        for note in (note for answer in answers for note in readings_of(answer)):
            self.remarks[f"in some rows: {note}"] = None

    def _apply(self, answers: Sequence[Answer]) -> None:
        """Takes the formulas for all open rows in which they hold."""
        if any(answer.query.special for answer in answers):
            return  # which place or root wins is not among their facts, so each row is solved
        field = answers[0].solved.field
        assert isinstance(field, ExactField)
        rows = None if self._open.all() else np.flatnonzero(self._open)  # None is all of them
        columns = self.columns if rows is None else self.columns.rows(rows)
        for test in _tests(answers):
            with field.scope():
                holds, broken = _verdict(field, test, columns)
            problem = test.broken if isinstance(test, Fact) else _OFF_THE_MEMBER
            self._refuse_where(problem, rows, broken)
            if not np.all(holds):
                kept = np.flatnonzero(np.broadcast_to(holds, columns.size))
                if not len(kept):
                    return
                rows = kept if rows is None else rows[kept]
                columns = columns.rows(kept)
        self._fill_in(answers, rows, columns)

    def _fill_in(self, answers: Sequence[Answer], rows: Rows | None, columns: Columns) -> None:
        """Evaluates the formulas on these rows. One in which a formula has no value stays open."""
        lacking: Mask = False
        for answer in answers:
            numbers = on_arrays(answer.value, columns)
            lacking = lacking | np.isnan(numbers)
            if rows is None:
                self.answers[answer.name] = numbers
            else:
                self.answers.setdefault(answer.name, np.full(self.columns.size, math.nan))
                self.answers[answer.name][rows] = numbers
        self._open[slice(None) if rows is None else rows] &= lacking


def _tests(answers: Sequence[Answer]) -> list[Fact | sp.Expr]:
    """The answers' facts, the slow ones last; then what is not negative while x is on a member."""
    facts = dict.fromkeys(fact for answer in answers for fact in answer.facts)
    tests: list[Fact | sp.Expr] = sorted(facts, key=lambda fact: fact.ground is Ground.ALONG)
    lengths = [answer.pieces[-1].end for answer in answers if answer.query.runs]
    if lengths:
        tests += [X, *(length - X for length in lengths)]
    return tests


def _verdict(field: ExactField, test: Fact | sp.Expr, columns: Columns) -> _Verdict:
    if isinstance(test, Fact):
        return _verdict_on_fact(field, test, columns)
    signs = signs_on_arrays(test, columns) if _in_columns(test, columns) else 1
    return _Verdict(signs >= 0, signs == -1)


def _verdict_on_fact(field: ExactField, fact: Fact, columns: Columns) -> _Verdict:
    """What was zero in solving has to be zero, and what was positive, positive."""
    if fact.ground is Ground.ALONG:
        assert isinstance(fact.value, tuple)
        law, length = fact.value
        return _Verdict(_positive_rows(law, length, columns))
    if fact.ground is Ground.PINNED:
        assert isinstance(fact.value, str)
        value = sp.Symbol(fact.value) - field.values[fact.value]
    else:
        value = field.tidy(fact.number)
    if not _in_columns(value, columns):
        return _Verdict(True)
    signs = signs_on_arrays(value, columns)
    if fact.ground is Ground.NONZERO:
        return _Verdict(abs(signs) == 1)
    was_zero = fact.ground is Ground.PINNED or field.sign_at_values(fact.number) == 0
    return _Verdict(signs == (0 if was_zero else 1), bool(fact.broken) and signs == -1)


def _positive_rows(law: sp.Expr, length: sp.Expr, columns: Columns) -> Mask:
    """The rows in which a law in x is positive over a length. Equal rows are tested once."""
    names = sorted({s.name for s in law.free_symbols | length.free_symbols} - {X.name})
    if not all(name in columns for name in names):
        return True
    varying = [name for name in names if name in columns.arrays]
    if not varying:
        return positive_at(law, length, columns.fixed)
    sets, places = np.unique([columns[name] for name in varying], axis=1, return_inverse=True)
    points = (dict(zip(varying, map(as_written, each), strict=True)) for each in sets.T)
    is_positive = np.array([positive_at(law, length, columns.fixed | point) for point in points])
    return is_positive[places.ravel()]
