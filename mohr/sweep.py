"""One model, many sets of values: the formula is worked out once and evaluated on arrays."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from mohr.algebra.evaluate import on_arrays, real
from mohr.algebra.field import X
from mohr.algebra.printing import typed
from mohr.algebra.progress import progress
from mohr.algebra.spelling import spelt
from mohr.analysis.findings import Finding
from mohr.errors import InputError, MohrError, Place, listed, quoted, unknown
from mohr.model.parts import Structure
from mohr.model.sheets import read_sheet

if TYPE_CHECKING:
    from mohr.builder import Model

Columns = Mapping[str, Any]
PROBLEM = "problem"


def _below(value: sp.Expr, columns: Columns, strict: bool) -> Any:
    """Where a sum is negative, or if `strict` not clearly positive. NaN counts as below."""
    if value.is_Symbol:
        column = columns[value.name]
        return False if np.min(column, initial=1) > 0 else ~np.greater(column, 0)
    parts = [on_arrays(term, columns) for term in sp.Add.make_args(value)]
    noise = 1e-12 * sum(map(abs, parts))
    return ~np.greater(sum(parts), noise) if strict else ~np.greater_equal(sum(parts), -noise)


def _rules(structure: Structure, columns: Columns) -> Iterator[tuple[str, Any]]:
    """What the model itself demands of its symbols, and the rows that break it."""
    for name in sorted((structure.values.roles.keys() - structure.symbols.loads) & columns.keys()):
        yield f"{name} is not positive", _below(sp.Symbol(name), columns, True)
        if name in structure.symbols.angles:
            yield f"{name} is no acute angle in radians", np.greater_equal(columns[name], np.pi / 2)
    for assumption in structure.assumptions:
        if all(symbol.name in columns for symbol in assumption.excess.free_symbols):
            yield (
                f"the assumption {assumption.text} is broken",
                _below(assumption.excess, columns, assumption.strict),
            )


def _limits(finding: Finding, columns: Columns) -> Iterator[tuple[str, Any]]:
    """Where this one formula may not hold, though the model may still have an answer."""
    field, structure = finding.solved.field, finding.solved.structure
    facts = field.facts if finding.query.runs else finding.asked[0].facts
    needs = [(field.tidy(fact), False) for fact in facts] + [
        (field.tidy(v), True) for v in field.settled
    ]
    if finding.query.runs:
        needs += [(X, False), (finding.pieces[-1].end - X, False)]
    if any(member.law is not None for member in structure.members.values()):
        signs = {
            name: -1 if field.values.get(name, 1) < 0 else 1 for name in structure.symbols.loads
        }
        needs += [(sign * sp.Symbol(name), False) for name, sign in signs.items()]
    equations = finding.solved.method.primary.equations
    # A pivot that vanishes is a mechanism, or a member of no length.
    pivots = {
        repr(p): p
        for row, column in equations.pivots
        if hasattr(p := equations.rows[row][column], "ring")
    }
    sums = {a for p in pivots.values() for a in field.tidy(p).atoms(sp.Add) if a.free_symbols}
    for value, strict in dict.fromkeys(needs):
        if all(symbol.name in columns for symbol in value.free_symbols):
            below = (
                np.less(columns[value.name], 0)
                if value.is_Symbol and not strict
                else _below(value, columns, strict)
            )
            yield f"{typed(value)} is {'not positive' if strict else 'negative'}", below
    for value in sums:
        if all(symbol.name in columns for symbol in value.free_symbols):
            yield (
                f"{typed(value)} is zero",
                _below(value, columns, True) & _below(-value, columns, True),
            )


def evaluated(finding: Finding, values: Any) -> tuple[Any, str]:
    """The numbers, and what some sets of values break."""
    field, structure = finding.solved.field, finding.solved.structure
    if not field.exact:
        raise InputError("a float result holds for its own values only; use Model.sweep")
    known = {*structure.values.roles, *finding.query.symbols}
    columns: dict[str, Any] = {name: float(value) for name, value in field.values.items()}
    for key in values:
        if (name := spelt(str(key))) in known:
            try:
                columns[name] = np.asarray(values[key], dtype=float)
            except (TypeError, ValueError):
                raise InputError(
                    f"{name} holds more than plain numbers; use Model.sweep for text and units"
                ) from None
        elif not hasattr(values, "columns") or _near_miss(name, known):
            raise unknown("symbol", name, sorted(known))
    if lacking := sorted(s.name for s in finding.value.free_symbols if s.name not in columns):
        raise InputError(f"{listed(lacking)} has no values; add it to those given")
    try:
        shape = np.broadcast_shapes(*map(np.shape, columns.values()))
    except ValueError:
        raise InputError(
            "the arrays differ in length; give as many values for each symbol"
        ) from None
    numbers, broken = on_arrays(finding.value, columns), []
    if np.shape(numbers) != shape or finding.value.is_Symbol:
        numbers = numbers + np.zeros(shape)
    for text, where in (*_rules(structure, columns), *_limits(finding, columns)):
        if np.any(where):
            numbers = np.where(where, np.nan, numbers)
            broken.append(text)
    if hasattr(values, "columns"):
        import pandas as pd

        numbers = pd.Series(
            numbers + np.zeros(len(values)) if not shape else numbers,
            values.index,
            name=finding.name,
            copy=False,
        )
    return numbers, listed(broken, last="or")


def _near_miss(column: str, symbols: set[str]) -> bool:
    """Whether a column is surely meant for a symbol, as L or "l (m)" is for l."""
    return re.split(r"\s*[\[(]|\s+in\s", column)[0].lower() in {name.lower() for name in symbols}


class _Table:
    """The user's table, and its columns of values as floats in the model's units."""

    def __init__(self, structure: Structure, source: Any, encoding: str | None) -> None:
        import pandas as pd

        symbols = {
            *structure.values.roles,
            *(n for q in structure.find.values() for n in q.symbols),
        }
        self._text = lambda cell: cell
        if hasattr(source, "columns"):
            self.frame = source.copy()
        else:
            sheet = read_sheet(
                source,
                lambda head: sum(spelt(c) in symbols or _near_miss(c, symbols) for c in head),
                f"a column for one of {listed(sorted(symbols), 12, 'or')}",
                encoding,
            )
            self.frame = pd.DataFrame(
                [row for _, row in sheet.rows], columns=sheet.header, dtype=object
            )
            self.frame = self.frame.loc[:, [bool(column) for column in sheet.header]]
            self._text = sheet.number_text
        names = [spelt(str(column).strip()) for column in self.frame.columns]
        for name in names:
            if names.count(name) > 1 or name in (*structure.find, PROBLEM) and name not in symbols:  # noqa: RUF021
                raise InputError(
                    f"the column {quoted(name)} stands twice, or has the name of a result; rename it"
                )
            if name not in symbols and _near_miss(name, symbols):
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
    for text, where in _rules(structure, table.numbers):
        table.report(text, where)
    open_rows = table.problems == ""
    worded = any(table.frame[column].dtype.kind not in "iuf" for column in table.given.values())
    # Rows with other units get their own solution, which checks their dimensions.
    kinds = (
        np.array([str(table.units_of(row)) if open_rows[row] else "" for row in range(count)])
        if worded
        else np.zeros(count)
    )
    varying = any(
        s.has(X) for member in structure.members.values() for s in member.stiffness.values()
    )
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
        if varying or not open_rows.any() or any(r.arithmetic == "float" for r in results.values()):
            continue
        holds = open_rows & (kinds == kinds[row])
        numbers = {
            name: on_arrays(r._finding.value, table.numbers) + np.zeros(count)
            for name, r in results.items()
        }
        for name, result in results.items():
            holds &= np.isfinite(numbers[name])
            for _, where in _limits(result._finding, table.numbers):
                holds &= np.logical_not(where)
        for name in results:
            answers[name][holds] = numbers[name][holds]
        open_rows &= ~holds
    for numbers in answers.values():
        numbers[table.problems != ""] = np.nan
    return answers


def _open(open_rows: Any) -> Iterator[int]:
    while open_rows.any():
        yield int(open_rows.argmax())


def _paths(pattern: str, table: _Table, rows: Sequence[int]) -> list[Path]:
    columns = {str(column): column for column in table.frame.columns}

    def filled(match: re.Match[str], row: int) -> str:
        if match[1] not in (*columns, "row"):
            raise unknown("column", match[1], [*columns, "row"])
        cell = table.frame[columns[match[1]]].iloc[row] if match[1] in columns else row + 1
        return re.sub(r"[^\w-]+", "_", str(cell))[:80]  # a cell never picks another folder

    paths = [
        Path(re.sub(r"\{([^{}]*)\}", lambda m, row=row: filled(m, row), pattern)) for row in rows
    ]  # type: ignore[misc]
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
