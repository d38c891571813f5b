"""Reads a column of values for one symbol: numbers, texts with units, or Pint quantities."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.numeric.evaluate import real
from mohr.errors import InputError, MohrError
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.saving import gathered
from mohr.model.units import LENGTH


class Column(NamedTuple):
    numbers: Any  # floats in the model's units; NaN where a cell has none
    exact: Any = None  # the same as SymPy numbers, where the cells were more than floats
    problems: dict[int, str] = {}  # noqa: RUF012


def near_miss(column: str, symbols: Iterable[str]) -> bool:
    """Whether a column is surely meant for a symbol, as L or "l (m)" is for l."""
    return re.split(r"\s*[\[(]|\s+in\s", column)[0].lower() in {name.lower() for name in symbols}


class ColumnReader:
    def __init__(self, structure: Structure, queries: Iterable[Query]) -> None:
        self.values = structure.values
        places = (q.position for query in queries for _, q in query.parts)
        self._positions = [(place, LENGTH) for place in places if place is not None]
        self._checked: set[tuple[str, str]] = set()

    def _exactly(self, name: str, given: Any) -> sp.Expr:
        value = self.values.plain(given, None)
        if value.free_symbols:
            raise InputError("it holds a symbol; give a number")
        unit = re.sub(r"^[-+\d.,eE/() ]*", "", given) if isinstance(given, str) else ""
        if unit and (name, unit) not in self._checked:
            self.values.refuse_misfit({name: given}, self._positions)
            self._checked.add((name, unit))
        return value

    def read(self, name: str, cells: Any, text: Callable[[Any], Any] = lambda cell: cell) -> Column:
        """`text` resolves a file's decimal marks."""
        if hasattr(cells, "unit_items"):
            size = self._exactly(name, gathered(1 * cells.units, {}))
            numbers = np.asarray(cells.magnitude, float)
            if numbers.size > 10_000:
                return Column(numbers * float(size))
            cells = [
                self.values.plain(n, None) * size if math.isfinite(n) else None
                for n in numbers.flat
            ]
            return self.read(name, np.array(cells, object).reshape(numbers.shape))
        if hasattr(cells, "to_numpy") and cells.dtype.kind in "iuf":
            return Column(cells.to_numpy(float, na_value=np.nan))
        if isinstance(cells, list | tuple) and any(hasattr(cell, "unit_items") for cell in cells):
            cells = gathered(cells, {})
        array = np.asarray(cells.astype(object) if hasattr(cells, "to_numpy") else cells)
        if array.dtype.kind in "iuf":
            return Column(array.astype(float, copy=False))
        array = np.asarray(cells, object)
        numbers, exact = np.full(array.size, math.nan), np.full(array.size, None)
        problems = {}
        for row, cell in enumerate(array.flat):
            try:
                if not (cell is None or type(cell).__name__ == "NAType" or cell != cell):
                    exact[row] = self._exactly(name, text(gathered(cell, {})))
                    numbers[row] = real(exact[row], {})
            except MohrError as error:
                problems[row] = f"{name}: {error}"
        return Column(numbers.reshape(array.shape), exact.reshape(array.shape), problems)
