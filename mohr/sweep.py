"""One model, many sets of values: the formula is worked out once and evaluated on arrays."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from mohr.algebra.arrays import on_arrays
from mohr.algebra.evaluate import real
from mohr.algebra.progress import progress
from mohr.algebra.spelling import spelt
from mohr.analysis.validity import beyond_formula, broken_rules, near_miss
from mohr.errors import InputError, MohrError, Place, listed, quoted, unknown
from mohr.model.parts import Structure
from mohr.model.sheets import read_sheet, says_total

if TYPE_CHECKING:
    from mohr.builder import Model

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
        self.problems = np.full(len(self.frame), "", dtype=object)
        # Reported, not dropped: a name such as Sum Wong reads the same.
        if len(self.frame) and any(map(says_total, self.frame.iloc[-1])):
            self.problems[-1] = "it reads as a total row; remove it, or move it up if it is none"
        self.numbers = {name: float(value) for name, value in structure.symbols.values.items()}
        self.numbers |= {name: self._floats(structure, name) for name in self.given}

    def _floats(self, structure: Structure, name: str) -> Any:
        column = self.frame[self.given[name]]
        if column.dtype.kind in "iuf":
            numbers = column.to_numpy(float, na_value=np.nan)
        else:
            numbers = np.full(len(column), np.nan)
            for row, cell in enumerate(column):
                try:
                    value = (
                        structure.values.plain(self._text(cell), None) if cell is not None else None
                    )
                    if value is not None and value.is_number:
                        numbers[row] = real(value, {})
                except MohrError as error:
                    self.problems[row] = f"{name}: {error}"
        self.report(f"{name} is empty or no finite number", ~np.isfinite(numbers))
        return numbers

    def report(self, text: str, where: Any) -> None:
        self.problems[(self.problems == "") & where] = text

    def values(self, row: int) -> dict[str, Any]:
        return {
            name: self._text(self.frame[column].iloc[row]) for name, column in self.given.items()
        }

    def units_of(self, row: int) -> tuple[str, ...]:
        return tuple(
            re.sub(r"^[-+\d.,eE/ ]*", "", cell) if isinstance(cell, str) else ""
            for cell in self.values(row).values()
        )


def _answers(model: Model, table: _Table, shown: bool) -> dict[str, Any]:
    """Solves for the first open row, and takes its formulas for every row that they hold in."""
    structure, count = model._structure, len(table.frame)
    answers = {name: np.full(count, np.nan) for name in structure.find}
    for text, where in broken_rules(structure, table.numbers):
        table.report(text, where)
    open_rows = table.problems == ""
    worded = any(table.frame[column].dtype.kind not in "iuf" for column in table.given.values())
    # Rows with other units get their own solution, which checks their dimensions.
    kinds = (
        np.array([str(table.units_of(row)) if open_rows[row] else "" for row in range(count)])
        if worded
        else np.zeros(count)
    )
    tapered = structure.tapered
    for row in progress(range(count), "rows", shown) if shown else _open(open_rows):
        if not open_rows[row]:
            continue
        open_rows[row] = False
        try:
            results = model.copy().values(table.values(row)).solve().results
            for name, result in results.items():
                if result.number is None:
                    raise InputError(
                        f"{name} has no number here; ask for it at a position on its member"
                    )
                answers[name][row] = result.number
        except MohrError as error:
            table.problems[row] = str(error).removeprefix(f"{model._source}: ")
            continue
        in_floats = any(result.arithmetic == "float" for result in results.values())
        if tapered or in_floats or not open_rows.any():
            continue
        holds = open_rows & (kinds == kinds[row])
        numbers = {
            name: on_arrays(r._finding.value, table.numbers) + np.zeros(count)
            for name, r in results.items()
        }
        for name, result in results.items():
            holds &= np.isfinite(numbers[name])
            for _, where in beyond_formula(result._finding, table.numbers):
                holds &= np.logical_not(where)
        for name in results:
            answers[name][holds] = numbers[name][holds]
        open_rows &= ~holds
    for column in answers.values():
        column[table.problems != ""] = np.nan
    return answers


def _open(open_rows: Any) -> Iterator[int]:
    while open_rows.any():
        yield int(open_rows.argmax())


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
    model: Model, source: Any, documents: str | None, shown: bool, digits: int, encoding: str | None
) -> Any:
    structure = model._structure
    if not structure.find:
        raise InputError("the model asks for nothing; name the results under [find]")
    with Place("the table of values" if hasattr(source, "columns") else str(source)):
        table = _Table(structure, source, encoding)
    answers = _answers(model, table, shown)
    rows = np.flatnonzero(table.problems == "").tolist() if documents else []
    jobs = list(zip(rows, _paths(str(documents), table, rows), strict=True))
    for row, path in progress(jobs, "documents", shown and bool(jobs)):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"{path.parent} cannot be made ({error.strerror}); choose another folder"
            ) from None
        model.copy().values(table.values(row)).solve().save(path, digits=digits)
    # A result may share its name with a symbol, as M does.
    named = {
        name if name not in table.given else f"{name} (result)": a for name, a in answers.items()
    }
    return table.frame.assign(**named, **{PROBLEM: table.problems})
