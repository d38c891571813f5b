"""One model, many sets of values: the formula is worked out once and evaluated on arrays."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from mohr.algebra.notation.spelling import spelt
from mohr.algebra.numeric.arrays import Columns
from mohr.api.rows import PROBLEM, Rows, make_folder, paths_for
from mohr.common.workers import each
from mohr.errors import InputError, MohrWarning, Place, listed, unknown
from mohr.model.columns import Column, ColumnReader, near_miss
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.sheets import says_total
from mohr.questions.answers import Answer
from mohr.questions.sweeps import Sweep

if TYPE_CHECKING:
    from mohr.api.model import Model


def _sweep_of(
    structure: Structure,
    queries: Mapping[str, Query],
    read: Mapping[str, Column],
    rows: tuple[int, ...] = (),
) -> Sweep:
    try:
        shape = np.broadcast_shapes(rows, *(column.numbers.shape for column in read.values()))
    except ValueError:
        raise InputError(
            "the arrays differ in length; give as many values for each symbol"
        ) from None
    given: dict[str, Any] = dict(structure.symbols.values)
    exact = {}
    for name, column in read.items():
        if not column.numbers.ndim and np.isfinite(column.numbers):
            given[name] = float(column.numbers) if column.exact is None else column.exact.item()
            continue
        given[name] = column.numbers
        if column.exact is not None:
            exact[name] = np.broadcast_to(column.exact, shape).reshape(-1)
    return Sweep(structure, queries, Columns(given, exact, shape))


def _warn_of_remarks(sweep: Sweep) -> None:
    for text in sweep.remarks:
        warnings.warn(text, MohrWarning, stacklevel=5)


def _refuse_empty(sweep: Sweep, read: Mapping[str, Column]) -> None:
    for name in sorted(read.keys() & sweep.columns.arrays.keys()):
        if not np.isfinite(sweep.columns[name].sum()):
            rows = np.flatnonzero(~np.isfinite(sweep.columns[name]))
            sweep.refuse(f"{name} is empty or no finite number", rows)


def evaluated(answer: Answer, values: Any) -> tuple[Any, list[str]]:
    """One result for a mapping of arrays or a DataFrame, and why some entries have none."""
    structure, framed = answer.solved.structure, hasattr(values, "columns")
    if not answer.solved.field.exact:
        raise InputError("a float result holds for its own values only; use Model.sweep")
    known, read = {*structure.values.roles, *answer.query.symbols}, {}
    reader = ColumnReader(structure, [answer.query])
    for key in values:
        if (name := spelt(str(key))) in read:
            raise InputError(f"{name} is given twice; keep one")
        if name in known:
            with Place(name):
                read[name] = reader.read(name, values[key])
            for problem in read[name].problems.values():
                raise InputError(problem)
        elif not framed or near_miss(name, known):
            raise unknown("symbol", name, sorted(known))
    valued = read.keys() | structure.symbols.values.keys()
    if lacking := sorted({s.name for s in answer.value.free_symbols} - valued):
        have, them = ("has", "it") if len(lacking) == 1 else ("have", "them")
        raise InputError(f"{listed(lacking)} {have} no values; add {them} to those given")
    sweep = _sweep_of(structure, {answer.name: answer.query}, read, (len(values),) * framed)
    _refuse_empty(sweep, read)
    sweep.run([answer])
    _warn_of_remarks(sweep)
    numbers = sweep.answers[answer.name].reshape(sweep.columns.shape)[()]
    if framed:
        import pandas as pd

        numbers = pd.Series(numbers, values.index, name=answer.name, copy=False)
    return numbers, list(sweep.problems)


def _answers(structure: Structure, table: Rows, shown: bool) -> tuple[dict[str, Any], Any]:
    count = len(table.frame)
    sweep = _sweep_of(structure, structure.find, table.read, (count,))
    # Reported, not dropped: a name such as Sum Wong reads the same.
    if count and any(map(says_total, table.frame.iloc[-1])):
        total = "it reads as a total row; remove it, or move it up if it is none"
        sweep.refuse(total, np.array([count - 1]))
    for column in table.read.values():
        for row, problem in column.problems.items():
            sweep.refuse(problem, np.array([row]))
    _refuse_empty(sweep, table.read)
    sweep.run(shown=shown)
    _warn_of_remarks(sweep)
    problems = np.full(count, "", dtype=object)
    for problem, groups in sweep.problems.items():
        problems[np.concatenate(groups)] = problem
    return sweep.answers, problems


def _write(handout: tuple[Model, Path, dict[str, Any]]) -> list[str]:
    """Gives its warnings, which in a worker would be lost."""
    model, path, style = handout
    make_folder(path)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MohrWarning)
        model.solve().save(path, **style)
    return [f"{path}: {w.message}" for w in caught if w.category is MohrWarning]


def sweep(
    model: Model,
    source: Any,
    documents: str | None,
    shown: bool,
    encoding: str | None,
    **style: Any,
) -> Any:
    structure = model._structure
    if not structure.find:
        raise InputError("the model asks for nothing; name the results under [find]")
    with Place("the table of values" if hasattr(source, "columns") else str(source)):
        table = Rows(structure, source, encoding)
    answers, problems = _answers(structure, table, shown)
    rows = np.flatnonzero(problems == "").tolist() if documents else []
    jobs = list(zip(rows, paths_for(str(documents), table, rows), strict=True))
    handouts = [(model.copy().values(table.values(row)), path, style) for row, path in jobs]
    for text in (text for texts in each(_write, handouts, "documents", shown) for text in texts):
        warnings.warn(text, MohrWarning, stacklevel=3)
    # A result may share its name with a symbol, as M does.
    named = {
        name if name not in table.given else f"{name} (result)": a for name, a in answers.items()
    }
    return table.frame.assign(**named, **{PROBLEM: problems})
