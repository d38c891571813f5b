"""The steps as plain data, for JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypedDict

import sympy as sp

from mohr.algebra.notation.printing import source
from mohr.analysis.solved import Solved
from mohr.questions.answers import Answer
from mohr.steps.calculation import Calculation, work_out
from mohr.steps.formulas.spelling import spelt, value_of
from mohr.steps.step import Step


class Record(TypedDict, total=False):
    """One step. The first four keys are always there."""

    name: str
    words: str
    formula: str
    value: str
    variable: str  # of a function
    number: float  # the value at [values]
    unit: str
    found_by: str  # "search" or "solver", where there is no working
    root_of: str


def records(solved: Solved, answers: Sequence[Answer], method: str) -> list[Record]:
    """All steps of the complete calculation, in the order of the page."""
    calculation = work_out(solved, answers, method, complete=True)
    return [_record(calculation, step) for step in calculation.steps()]


def _record(calculation: Calculation, step: Step) -> Record:
    field = calculation.field
    units = calculation.data.structure.values.units
    value = value_of(field, step)
    record = Record(
        name=step.name,
        words=step.title.words,
        formula=spelt(field, step.formula, step.variable),
        value=source(field.owned(value)),
    )
    if step.variable is not None and value.has_free(sp.Symbol(step.variable.name)):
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
