"""Marks a class at once: each student has values of their own, and answers to them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd
import sympy as sp

from mohr.algebra.numeric.evaluate import as_written, rational
from mohr.api.file_names import make_folder, paths_for
from mohr.api.marks import Marking
from mohr.api.rows import LOST, PROBLEM, TOTAL_ROW, Rows, read_rows, warn_of_lost
from mohr.api.solution import Solution, solution_of
from mohr.common.workers import each
from mohr.errors import InputError, MohrError, listed
from mohr.marking.claims import Verdict
from mohr.marking.subjects import is_step
from mohr.model.files import remove_drafts
from mohr.model.grids import TableSource, place_of
from mohr.model.lines import ModelFile
from mohr.model.parts import Structure
from mohr.model.reader import with_values
from mohr.report.dataframes import with_own_words

Record: TypeAlias = dict[str, object]  # one student's cells in the table of marks
_OF_EACH_ANSWER = ("verdict", "true", "kind", "cause")
_TRUE_DIGITS = 10  # a class is solved in floats, whose last digits are noise


class Rules(NamedTuple):
    """How the whole class is marked."""

    tolerance: float | None
    language: str


class _Student(NamedTuple):
    structure: Structure  # with the student's own values
    claims: dict[str, object]
    unreadable: list[str]  # why each of the other answers could not be read
    rules: Rules
    feedback: Path | None


def mark_class(
    structure: Structure,
    source: TableSource,
    rules: Rules,
    feedback: str | None,
    shown: bool,
    encoding: str | None,
) -> pd.DataFrame:
    """The table, with four columns for each answer, and one of problems."""
    with place_of(source, "the table of the class"):
        table = read_rows(structure, source, encoding, [*structure.find, "X1"])
        answers = _answers_in(table, structure)
    rows = range(len(table.frame))
    paths = dict(enumerate(paths_for(feedback, table.frame, rows))) if feedback else {}
    records: dict[int, Record] = {}
    students: dict[int, _Student] = {}
    for row in rows:
        try:
            students[row] = _student(structure, table, answers, row, rules, paths.get(row))
        except MohrError as error:
            records[row] = {PROBLEM: str(error)}
    records |= _marked(students, shown)
    remove_drafts(paths.values())
    return _table_of_marks(table, answers, [records[row] for row in rows])


def _answers_in(table: Rows, structure: Structure) -> list[str]:
    """The names of the results and steps that the table has a column for."""
    others = [name for name in table.named if name not in table.read]
    answers = [name for name in others if name in structure.find or is_step(name)]
    if not answers:
        how = listed(structure.find, last="or") or "as a step, such as Ry(A)"
        raise InputError(f"no column holds answers; name one {how}")
    return answers


def _own_values(table: Rows, row: int) -> dict[str, sp.Expr]:
    values = {}
    for name, column in table.read.items():
        if row in column.problems or pd.isna(column.numbers[row]):
            raise InputError(column.problems.get(row, f"{name} is empty or no finite number"))
        if column.exact is None:
            values[name] = rational(as_written(column.numbers[row]))
        else:
            values[name] = column.exact[row]
    return values


def _student(
    structure: Structure,
    table: Rows,
    answers: Sequence[str],
    row: int,
    rules: Rules,
    feedback: Path | None,
) -> _Student:
    if table.is_total(row):
        raise InputError(TOTAL_ROW)
    values = {**structure.symbols.values, **_own_values(table, row)}
    claims = {}
    unreadable = []
    for name in answers:
        if not pd.isna(table.frame[table.named[name]].iloc[row]):
            try:
                claims[name] = table.cell(row, name)
            except InputError as error:
                unreadable.append(f"{name}: {error}")
    if not claims:
        raise InputError("; ".join(unreadable) or "it has no answers")
    own = with_values(structure, values)
    if structure.arithmetic == "auto" and structure.values.roles.keys() <= values.keys():
        own = replace(own, arithmetic="float")  # much quicker, and students give few digits
    return _Student(own, claims, unreadable, rules, feedback)


def _marked(students: dict[int, _Student], shown: bool) -> dict[int, Record]:
    """By row."""
    outcomes = each(_mark_student, list(students.values()), "students", shown)
    by_row = dict(zip(students, outcomes, strict=True))
    warn_of_lost([row for row, record in by_row.items() if record is None], "marks")
    return {row: record or {PROBLEM: LOST} for row, record in by_row.items()}


def _mark_student(student: _Student) -> Record:
    try:
        marking, refused = _as_far_as_readable(solution_of(student.structure, ModelFile()), student)
    except MohrError as error:
        return {PROBLEM: str(error)}
    record: Record = {PROBLEM: "; ".join([*student.unreadable, *refused])}
    if marking is None:
        return record
    if student.feedback:
        make_folder(student.feedback)
        marking.save(student.feedback)
    for name, verdict in marking.claims.items():
        record |= _cells_of(name, verdict)
    return record


def _as_far_as_readable(solution: Solution, student: _Student) -> tuple[Marking | None, list[str]]:
    """The marking of those answers that can be read, and why each of the others cannot."""

    def check(claims: dict[str, object]) -> Marking:
        tolerance, language = student.rules
        return solution.check(claims, tolerance=tolerance, language=language)

    with suppress(InputError):
        return check(student.claims), []
    readable = {}
    refused = []
    for name, claim in student.claims.items():
        try:
            check({name: claim})
        except InputError as error:
            refused.append(str(error).removeprefix("[claims] "))
        else:
            readable[name] = claim
    return check(readable) if readable else None, refused


def _cells_of(name: str, found: Verdict) -> Record:
    true = found.own[0] if found.own else found.number
    kinds = dict.fromkeys(cause.kind for cause in found.causes)
    causes = dict.fromkeys(cause.text for cause in found.causes)
    return {
        f"{name} verdict": found.verdict,
        f"{name} true": found.value if true is None else float(f"{true:.{_TRUE_DIGITS}g}"),
        f"{name} kind": "/".join(kinds),
        f"{name} cause": "; ".join([*causes, *found.remarks]),
    }


def _table_of_marks(table: Rows, answers: Sequence[str], records: Sequence[Record]) -> pd.DataFrame:
    headers = [f"{name} {what}" for name in answers for what in _OF_EACH_ANSWER]
    columns = {
        header: [record.get(header, "") for record in records] for header in (*headers, PROBLEM)
    }
    marks = table.with_columns(columns, answers)
    return with_own_words(marks, *(f"{name} cause" for name in answers))
