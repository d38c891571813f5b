"""A user's table with one row for each set of values, as sweeps and classes have it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError, listed, quoted, unknown
from mohr.model.columns import ColumnReader, near_miss
from mohr.model.parts import Structure
from mohr.model.sheets import is_row_of_units, read_sheet, unit_in, without_unit

PROBLEM = "problem"


def _meant(header: str, names: Collection[str]) -> str:
    """A name in another letter case counts where only one can be meant."""
    alike = [name for name in names if name.casefold() == header.casefold()]
    return alike[0] if header not in names and len(alike) == 1 else header


class Rows:
    """`answers` names further columns that may stand beside those of the symbols."""

    def __init__(
        self, structure: Structure, source: Any, encoding: str | None, answers: Collection[str] = ()
    ) -> None:
        import pandas as pd

        symbols = {
            *structure.values.roles,
            *(n for q in structure.find.values() for n in q.symbols),
        }
        known = symbols | set(answers)
        self._text: Callable[[Any], Any] = lambda cell: cell
        if hasattr(source, "columns"):
            self.frame = source.copy()
        else:
            wanted = f"a column for one of {listed(sorted(known), 12, 'or')}"
            sheet = read_sheet(
                source, lambda head: sum(near_miss(spelt(c), known) for c in head), wanted, encoding
            )
            self.frame = pd.DataFrame(
                [row for _, row in sheet.rows], columns=sheet.header, dtype=object
            )
            self.frame = self.frame.loc[:, [bool(column) for column in sheet.header]]
            self._text = sheet.number_text
        heads = [without_unit(str(column)) for column in self.frame.columns]
        typed = [spelt(name) for name, _ in heads]
        # Beside l, a column L is another thing.
        names = [meant if (meant := _meant(name, known)) not in typed else name for name in typed]
        self._units = dict(zip(self.frame.columns, (unit for _, unit in heads), strict=True))
        if len(self.frame) and is_row_of_units(list(self.frame.iloc[0])):
            self._units = {
                c: unit_in(cell) or self._units[c] for c, cell in self.frame.iloc[0].items()
            }
            self.frame = self.frame.iloc[1:].reset_index(drop=True)
        for name in names:
            if names.count(name) > 1 or (name in (*structure.find, PROBLEM) and name not in known):
                raise InputError(
                    f"the column {quoted(name)} stands twice, or has the name of a result; rename "
                    "it"
                )
            if name not in known and near_miss(name, symbols):
                raise unknown("symbol", name, sorted(symbols))
        self.named = dict(zip(names, self.frame.columns, strict=True))
        self.given = {name: column for name, column in self.named.items() if name in symbols}
        if not answers and (
            lacking := sorted(symbols - self.given.keys() - structure.symbols.values.keys())
        ):
            raise InputError(
                f"{listed(lacking)} has no value; add a column for it, or give it under [values]"
            )
        reader, self.read = ColumnReader(structure, structure.find.values()), {}
        for name, column in self.given.items():
            if (
                self._units[column]
                and structure.values.units is None
                and self._units[column] not in ("deg", "rad", "°")
            ):
                raise InputError(
                    f"the column {quoted(str(column))} has a unit, and the model has none; add "
                    "[units] to the model"
                )
            cells = (
                [self._with_unit(c, column) for c in self.frame[column]]
                if self._units[column]
                else None
            )
            self.read[name] = (
                reader.read(name, cells)
                if cells
                else reader.read(name, self.frame[column], self._text)
            )

    def _with_unit(self, cell: Any, column: Any) -> Any:
        try:
            text = self._text(cell)
        except InputError:
            return cell
        bare = re.fullmatch(r"[-+−]?[\d.]+(?:[eE][-+]?\d+)?", str(text))
        return f"{text} {self._units[column]}" if bare and self._units[column] else text

    def cell(self, row: int, column: Any) -> Any:
        """With its decimal mark resolved, and its column's unit."""
        return self._with_unit(self._text(self.frame[column].iloc[row]), column)

    def values(self, row: int) -> dict[str, Any]:
        return {name: self.cell(row, column) for name, column in self.given.items()}


def paths_for(pattern: str, table: Rows, rows: Sequence[int]) -> list[Path]:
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


def make_folder(path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path.parent} cannot be made ({error.strerror}); choose another folder"
        ) from None
