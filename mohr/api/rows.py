"""A user's table with one row for each set of values, as sweeps and classes have it."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd

from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError, listed, quoted, unknown, warn
from mohr.model.columns import Column, ColumnReader, near_miss
from mohr.model.grids import TableSource, is_frame
from mohr.model.parts import Structure
from mohr.model.sheets import Sheet, is_row_of_units, read_sheet, says_total, unit_in, without_unit
from mohr.report.dataframes import with_typed_numbers
from mohr.report.formats.spreadsheet import typed_number

PROBLEM = "problem"  # the column that says why a row has no answer
TOTAL_ROW = "it reads as a total row; remove it, or move it up if it is none"
LOST = "its process was killed, perhaps for lack of memory; run this row again"
_LOST_SHOWN = 20  # rows; the column of problems has them all
_BARE_NUMBER = re.compile(r"[-+−]?[\d.]+(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class Rows:
    """The table, and what its columns hold."""

    frame: pd.DataFrame  # as it was given, without a row of units
    sheet: Sheet | None  # where it came from a file
    named: Mapping[str, Hashable]  # each column, by the name that it stands for
    units: Mapping[Hashable, str]  # by column
    read: Mapping[str, Column]  # the values of the symbols that have a column

    def cell(self, row: int, name: str) -> object:
        """With its decimal mark resolved, and its column's unit."""
        column = self.named[name]
        return self.as_value(self.frame[column].iloc[row], column)

    def as_value(self, cell: object, column: Hashable) -> object:
        """As `cell`, of a cell that has been taken from this column."""
        value = self.sheet.number_text(cell) if self.sheet else cell
        if self.units[column] and _BARE_NUMBER.fullmatch(str(value)):
            return f"{value} {self.units[column]}"
        return value

    def values(self, row: int) -> dict[str, object]:
        """One row's, as [values] would hold them."""
        return {name: self.cell(row, name) for name in self.read}

    def is_total(self, row: int) -> bool:
        """Such a row is reported, and not dropped: a name such as Sum Wong reads the same."""
        return row == len(self.frame) - 1 and any(map(says_total, self.frame.iloc[row]))

    def with_columns(
        self, more: Mapping[str, object], answers: Collection[str] = ()
    ) -> pd.DataFrame:
        """The table as it was given, and `more` columns after it.

        Where it came from a CSV, its numbers are texts. An xlsx is told which columns hold them:
        all but those of labels, where 12 stands beside 007 and is a label too.
        """
        frame = self.frame.assign(**more)
        if self.sheet is None or not self.sheet.is_csv:
            return frame
        comma = self.sheet.decimal_comma
        numeric = [self.named[name] for name in (*self.read, *answers)]
        for column in self.frame.columns:
            digits = (cell for cell in self.frame[column].dropna() if cell.isdigit())
            if all(typed_number(cell, comma) is not None for cell in digits):
                numeric.append(column)
        return with_typed_numbers(frame, numeric, comma)


def warn_of_lost(rows: Sequence[int], what: str) -> None:
    """Names the rows, counted from 0, that a killed worker has left without their `what`."""
    if rows:
        numbers = listed((row + 1 for row in rows), most=_LOST_SHOWN)
        which = f"row {numbers}" if len(rows) == 1 else f"rows {numbers}"
        warn(
            f"no {what} for {which}: the process was killed, perhaps for lack of memory; all "
            "other rows are kept, so run what is missing again"
        )


def read_rows(
    structure: Structure, source: TableSource, encoding: str | None, answers: Collection[str] = ()
) -> Rows:
    """`answers` names further columns that may stand beside those of the symbols."""
    symbols = set(structure.values.roles)
    for query in structure.find.values():
        symbols |= query.symbols
    known = symbols | set(answers)
    frame, sheet = _frame_of(source, known, encoding)
    names = _names(frame, known)
    _refuse_unclear(names, symbols, known, structure)
    if not answers:
        _refuse_lacking(symbols - {*names, *structure.symbols.values})
    frame, units = _without_units(frame)
    rows = Rows(frame, sheet, dict(zip(names, frame.columns, strict=True)), units, read={})
    given = [name for name in names if name in symbols]
    return replace(rows, read=_columns_read(rows, given, structure))


def _frame_of(
    source: TableSource, known: Collection[str], encoding: str | None
) -> tuple[pd.DataFrame, Sheet | None]:
    if is_frame(source):
        return source.copy(), None

    def score(header: Sequence[str]) -> int:
        return sum(near_miss(spelt(cell), known) for cell in header)

    wanted = f"a column for one of {listed(sorted(known), most=12, last='or')}"
    sheet = read_sheet(source, score, wanted, encoding)
    frame = pd.DataFrame([cells for _, cells in sheet.rows], columns=sheet.header, dtype=object)
    has_header = [bool(header) for header in sheet.header]
    return frame.loc[:, has_header], sheet


def _names(frame: pd.DataFrame, known: Collection[str]) -> list[str]:
    """What each header stands for. Another letter case counts where only one name can be meant."""
    typed = [spelt(without_unit(str(column))[0]) for column in frame.columns]
    names = []
    for header in typed:
        alike = [name for name in known if name.casefold() == header.casefold()]
        # Beside l, a column L is another thing.
        is_meant = len(alike) == 1 and alike[0] not in typed
        names.append(alike[0] if is_meant else header)
    return names


def _refuse_unclear(
    names: Sequence[str], symbols: Collection[str], known: Collection[str], structure: Structure
) -> None:
    for name in names:
        is_taken = name in (*structure.find, PROBLEM) and name not in known
        if is_taken or names.count(name) > 1:
            raise InputError(
                f"the column {quoted(name)} stands twice, or has the name of a result; rename it"
            )
        if name not in known and near_miss(name, symbols):
            raise unknown("symbol", name, sorted(symbols))


def _refuse_lacking(symbols: Collection[str]) -> None:
    if symbols:
        raise InputError(
            f"{listed(sorted(symbols))} has no value; add a column for it, or give it under "
            "[values]"
        )


def _without_units(frame: pd.DataFrame) -> tuple[pd.DataFrame, dict[Hashable, str]]:
    """The table without its row of units, and each column's unit, from there or its header."""
    units = {column: without_unit(str(column))[1] for column in frame.columns}
    if len(frame) and is_row_of_units(frame.iloc[0]):
        for column, cell in frame.iloc[0].items():
            units[column] = unit_in(cell) or units[column]
        frame = frame.iloc[1:].reset_index(drop=True)
    return frame, units


def _columns_read(rows: Rows, symbols: Sequence[str], structure: Structure) -> dict[str, Column]:
    reader = ColumnReader(structure, structure.find.values())
    read = {}
    for name in symbols:
        column = rows.named[name]
        cells = rows.frame[column]
        if rows.units[column]:
            if structure.values.units is None and rows.units[column] not in ("deg", "rad", "°"):
                raise InputError(
                    f"the column {quoted(str(column))} has a unit, and the model has none; add "
                    "[units] to the model"
                )
            cells = cells.astype(object)  # so that each cell gets the unit
        read[name] = reader.read(name, cells, partial(rows.as_value, column=column))
    return read
