"""Marks a class at once: each student has values of their own, and answers to them."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from mohr.algebra.numeric.evaluate import as_written, rational
from mohr.api.rows import PROBLEM, Rows, make_folder, paths_for
from mohr.api.solution import Solution
from mohr.common.workers import each
from mohr.errors import InputError, MohrError, Place, listed
from mohr.marking.subjects import is_step
from mohr.model.parts import Structure
from mohr.model.reader import with_values
from mohr.model.sheets import says_total
from mohr.report.style import Style


class Student(NamedTuple):
    structure: Structure
    claims: dict[str, Any]
    tolerance: float | None
    language: str
    feedback: Path | None


def mark_student(student: Student) -> dict[str, Any]:
    """An answer that cannot be read is reported, and the student's others are kept."""
    claims, problems = dict(student.claims), []
    options: dict[str, Any] = {"tolerance": student.tolerance, "language": student.language}
    try:
        solution = Solution(student.structure)
        try:
            marking = solution.check(claims, **options)
        except InputError:
            for name, claim in student.claims.items():
                try:
                    solution.check({name: claim}, **options)
                except InputError as error:
                    problems.append(str(error).removeprefix("[claims] "))
                    del claims[name]
            if not claims:
                return {PROBLEM: "; ".join(problems)}
            marking = solution.check(claims, **options)
    except MohrError as error:
        return {PROBLEM: str(error)}
    if student.feedback:
        make_folder(student.feedback)
        marking.save(student.feedback)
    record: dict[str, Any] = {PROBLEM: "; ".join(problems)}
    for name, found in marking.claims.items():
        texts = list(dict.fromkeys(cause.text for cause in found.causes))
        record[f"{name} verdict"] = found.verdict
        true = found.own[0] if found.own else found.number
        # A class is solved in floats, whose last digits are noise.
        record[f"{name} true"] = found.value if true is None else float(f"{true:.10g}")
        record[f"{name} kind"] = "/".join(dict.fromkeys(cause.kind for cause in found.causes))
        record[f"{name} cause"] = "; ".join([*texts, *found.remarks])
    return record


def _student(
    structure: Structure, table: Rows, answers: dict[str, Any], row: int
) -> tuple[Structure, dict[str, Any]]:
    import pandas as pd

    if row == len(table.frame) - 1 and any(map(says_total, table.frame.iloc[row])):
        raise InputError("it reads as a total row; remove it, or move it up if it is none")
    values = dict(structure.symbols.values)
    for name, column in table.read.items():
        if row in column.problems or pd.isna(column.numbers[row]):
            raise InputError(column.problems.get(row, f"{name} is empty or no finite number"))
        is_float = column.exact is None
        values[name] = rational(as_written(column.numbers[row])) if is_float else column.exact[row]
    claims = {
        name: table.cell(row, column)
        for name, column in answers.items()
        if not pd.isna(table.frame[column].iloc[row])
    }
    if not claims:
        raise InputError("it has no answers")
    own = with_values(structure, values)
    quick = structure.arithmetic == "auto" and structure.values.roles.keys() <= values.keys()
    return replace(own, arithmetic="float") if quick else own, claims


def mark_class(
    structure: Structure,
    source: Any,
    feedback: str | None,
    tolerance: float | None,
    language: str | None,
    shown: bool,
    encoding: str | None,
) -> Any:
    spoken = Style.of(structure, language=language).language
    with Place("the table of the class" if hasattr(source, "columns") else str(source)):
        table = Rows(structure, source, encoding, [*structure.find, "X1"])
        answers = {
            name: column
            for name, column in table.named.items()
            if name not in table.given and (name in structure.find or is_step(name))
        }
        if not answers:
            raise InputError(
                "no column holds answers; name one "
                f"{listed(structure.find, last='or') or 'as a step, such as Ry(A)'}"
            )
    rows = range(len(table.frame))
    paths = paths_for(feedback, table, rows) if feedback else [None] * len(rows)
    records: dict[int, dict[str, Any]] = {}
    students: dict[int, Student] = {}
    for row, path in zip(rows, paths, strict=True):
        try:
            students[row] = Student(
                *_student(structure, table, answers, row), tolerance, spoken, path
            )
        except MohrError as error:
            records[row] = {PROBLEM: str(error)}
    records |= dict(
        zip(students, each(mark_student, list(students.values()), "students", shown), strict=True)
    )
    columns = [
        f"{name} {what}" for name in answers for what in ("verdict", "true", "kind", "cause")
    ]
    marks = table.frame.assign(
        **{c: [records[row].get(c, "") for row in rows] for c in (*columns, PROBLEM)}
    )
    marks.attrs["own words"] = [column for column in columns if column.endswith("cause")]
    return marks
