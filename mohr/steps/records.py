"""The steps as plain data, for JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from mohr.algebra.notation.printing import source
from mohr.analysis.solved import Solved
from mohr.questions.answers import Answer
from mohr.steps.calculation import Calculation, work_out
from mohr.steps.formulas.spelling import spelt, value_of
from mohr.steps.step import Step


def records(solved: Solved, answers: Sequence[Answer], method: str) -> list[dict[str, Any]]:
    calculation = work_out(solved, answers, method, complete=True)
    return [_record(calculation, step) for step in calculation.steps()]


def _record(calculation: Calculation, step: Step) -> dict[str, Any]:
    field, units = calculation.field, calculation.data.structure.values.units
    value = value_of(field, step)
    record: dict[str, Any] = {
        "name": step.name,
        "words": step.title.words,
        "formula": spelt(field, step.formula, step.variable),
        "value": source(field.owned(value)),
    }
    is_function = step.variable is not None and value.has_free(sp.Symbol(step.variable.name))
    if is_function and step.variable is not None:
        record["variable"] = step.variable.name
    elif (number := field.number(value)) is not None:
        record["number"] = number
    if units and step.title.dimension and (unit := units.label(step.title.dimension)):
        record["unit"] = unit
    if step.is_stated:
        record["found_by"] = "search" if step.is_searched else "solver"
    if step.condition is not None:
        record["root_of"] = spelt(field, step.condition)
    return record
