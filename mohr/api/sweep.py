"""One model, many sets of values: the formula is worked out once and evaluated on arrays."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from mohr.algebra.notation.spelling import spelt
from mohr.algebra.numeric.arrays import Columns
from mohr.common.progress import progress
from mohr.errors import InputError, Place, listed, quoted, unknown
from mohr.model.columns import Column, ColumnReader, near_miss
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.sheets import read_sheet, says_total
from mohr.questions.answers import Answer
from mohr.questions.sweeps import Sweep

if TYPE_CHECKING:
    from mohr.api.model import Model

PROBLEM = "problem"


class _Table:
    """The user's table, and its columns of values as floats in the model's units."""

    def __init__(self, structure: Structure, source: Any, encoding: str | None) -> None:
        import pandas as pd

        symbols = {
            *structure.values.roles,
            *(n for q in structure.find.values() for n in q.symbols),
        }
        self._text: Callable[[Any], Any] = lambda cell: cell
        if hasattr(source, "columns"):
            self.frame = source.copy()
        else:
            sheet = read_sheet(
                source,
                lambda head: sum(spelt(c) in symbols or near_miss(c, symbols) for c in head),
                f"a column for one of {listed(sorted(symbols), 12, 'or')}",
                encoding,
            )
            rows = [row for _, row in sheet.rows]
            self.frame = pd.DataFrame(rows, columns=sheet.header, dtype=object)
            self.frame = self.frame.loc[:, [bool(column) for column in sheet.header]]
            self._text = sheet.number_text
        names = [spelt(str(column).strip()) for column in self.frame.columns]
        for name in names:
            if names.count(name) > 1 or (
                name in (*structure.find, PROBLEM) and name not in symbols
            ):
                raise InputError(
                    f"the column {quoted(name)} stands twice, or has the name of a result; rename "
                    "it"
                )
            if name not in symbols and near_miss(name, symbols):
                raise InputError(
                    f"{unknown('symbol', name, sorted(symbols))} (a unit goes in the cells)"
                )
        self.given = {
            name: column
            for name, column in zip(names, self.frame.columns, strict=True)
            if name in symbols
        }
        if lacking := sorted(symbols - self.given.keys() - structure.symbols.values.keys()):
            raise InputError(
                f"{listed(lacking)} has no value; add a column for it, or give it under [values]"
            )
        reader = ColumnReader(structure, structure.find.values())
        self.read = {
            name: reader.read(name, self.frame[c], self._text) for name, c in self.given.items()
        }

    def values(self, row: int) -> dict[str, Any]:
        return {
            name: self._text(self.frame[column].iloc[row]) for name, column in self.given.items()
        }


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
        raise InputError(f"{listed(lacking)} has no values; add it to those given")
    sweep = _sweep_of(structure, {answer.name: answer.query}, read, (len(values),) * framed)
    _refuse_empty(sweep, read)
    sweep.run([answer])
    numbers = sweep.answers[answer.name].reshape(sweep.columns.shape)[()]
    if framed:
        import pandas as pd

        numbers = pd.Series(numbers, values.index, name=answer.name, copy=False)
    return numbers, list(sweep.problems)


def _answers(structure: Structure, table: _Table, shown: bool) -> tuple[dict[str, Any], Any]:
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
    problems = np.full(count, "", dtype=object)
    for problem, groups in sweep.problems.items():
        problems[np.concatenate(groups)] = problem
    return sweep.answers, problems


def _paths(pattern: str, table: _Table, rows: Sequence[int]) -> list[Path]:
    columns = {str(column): column for column in table.frame.columns}

    def path_of(row: int) -> Path:
        def filled(match: re.Match[str]) -> str:
            if match[1] not in (*columns, "row"):
                raise unknown("column", match[1], [*columns, "row"])
            cell = table.frame[columns[match[1]]].iloc[row] if match[1] in columns else row + 1
            return re.sub(r"[^\w-]+", "_", str(cell))[:80]  # a cell never picks another folder

        return Path(re.sub(r"\{([^{}]*)\}", filled, pattern))

    paths = [path_of(row) for row in rows]
    if len({str(path).casefold() for path in paths}) < len(paths):
        raise InputError(f"{quoted(pattern)} gives two rows one file; put {{row}} in it")
    return paths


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
        table = _Table(structure, source, encoding)
    answers, problems = _answers(structure, table, shown)
    rows = np.flatnonzero(problems == "").tolist() if documents else []
    jobs = list(zip(rows, _paths(str(documents), table, rows), strict=True))
    for row, path in progress(jobs, "documents", shown and bool(jobs)):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"{path.parent} cannot be made ({error.strerror}); choose another folder"
            ) from None
        model.copy().values(table.values(row)).solve().save(path, **style)
    # A result may share its name with a symbol, as M does.
    named = {
        name if name not in table.given else f"{name} (result)": a for name, a in answers.items()
    }
    return table.frame.assign(**named, **{PROBLEM: problems})
