"""One formula, many sets of values: it is worked out once and evaluated on arrays."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mohr.algebra.notation.spelling import spelt
from mohr.algebra.numeric.arrays import Columns
from mohr.api.keys import BySymbol
from mohr.errors import InputError, Place, listed, unknown, warn
from mohr.model.columns import Column, ColumnReader, near_miss
from mohr.model.grids import is_frame
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.sweeps import Sweep

if TYPE_CHECKING:
    import pandas as pd


class Evaluated(NamedTuple):
    numbers: NDArray[np.float64] | pd.Series
    problems: list[str]  # why some entries are NaN


def sweep_of(
    structure: Structure,
    queries: Mapping[str, Query],
    read: Mapping[str, Column],
    rows: tuple[int, ...] = (),
) -> Sweep:
    """One that is yet to be run, over these columns. `rows` is the least shape of its answers."""
    try:
        shape = np.broadcast_shapes(rows, *(column.numbers.shape for column in read.values()))
    except ValueError:
        raise InputError(
            "the arrays differ in length; give as many values for each symbol"
        ) from None
    given: dict[str, NDArray[np.float64] | float | sp.Expr] = dict(structure.symbols.values)
    exact = {}
    for name, column in read.items():
        is_one_number = not column.numbers.ndim and np.isfinite(column.numbers)
        if is_one_number:
            given[name] = float(column.numbers) if column.exact is None else column.exact.item()
            continue
        given[name] = column.numbers
        if column.exact is not None:
            exact[name] = np.broadcast_to(column.exact, shape).reshape(-1)
    return Sweep(structure, queries, Columns(given, exact, shape))


def refuse_empty(sweep: Sweep, read: Mapping[str, Column]) -> None:
    """Gives each row that lacks a number its problem."""
    for name in sorted(read.keys() & sweep.columns.arrays.keys()):
        numbers = sweep.columns.arrays[name]
        if not np.isfinite(numbers.sum()):  # quicker than a look at each
            rows = np.flatnonzero(~np.isfinite(numbers))
            sweep.refuse(f"{name} is empty or no finite number", rows)


def evaluated(answer: Answer, values: BySymbol | pd.DataFrame) -> Evaluated:
    """One result, for a mapping of arrays or for the rows of a DataFrame."""
    if not answer.solved.field.exact:
        raise InputError("a float result holds for its own values only; use Model.sweep")
    structure = answer.solved.structure
    read = _columns_read(answer, values)
    _refuse_lacking(answer, {*read, *structure.symbols.values})
    rows = (len(values),) if is_frame(values) else ()
    sweep = sweep_of(structure, {answer.name: answer.query}, read, rows)
    refuse_empty(sweep, read)
    sweep.run([answer])
    for remark in sweep.remarks:
        warn(remark)
    numbers = sweep.answers[answer.name].reshape(sweep.columns.shape)[()]  # one entry is a scalar
    if is_frame(values):
        import pandas as pd

        numbers = pd.Series(numbers, values.index, name=answer.name, copy=False)
    return Evaluated(numbers, list(sweep.problems))


def _columns_read(answer: Answer, values: BySymbol | pd.DataFrame) -> dict[str, Column]:
    """By symbol. A DataFrame may have other columns too."""
    structure = answer.solved.structure
    known = {*structure.values.roles, *answer.query.symbols}
    reader = ColumnReader(structure, [answer.query])
    read = {}
    for key in values:
        name = spelt(str(key))
        if name in read:
            raise InputError(f"{name} is given twice; keep one")
        if name in known:
            with Place(name):
                read[name] = reader.read(name, values[key])
            if problems := list(read[name].problems.values()):
                raise InputError(problems[0])
        elif not is_frame(values) or near_miss(name, known):
            raise unknown("symbol", name, sorted(known))
    return read


def _refuse_lacking(answer: Answer, valued: set[str]) -> None:
    lacking = sorted({symbol.name for symbol in answer.value.free_symbols} - valued)
    if len(lacking) == 1:
        raise InputError(f"{lacking[0]} has no values; add it to those given")
    if lacking:
        raise InputError(f"{listed(lacking)} have no values; add them to those given")
