"""Reads a column of values for one symbol: numbers, texts with units, or Pint quantities."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from mohr.algebra.numeric.evaluate import real
from mohr.errors import InputError, MohrError
from mohr.model.grids import is_missing
from mohr.model.keys import several
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.saving import gathered
from mohr.model.units import LENGTH, is_quantity

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

_EXACT_UP_TO = 10_000  # entries of a quantity; converting more, one by one, would take seconds
_NUMERIC = "iuf"  # NumPy's kinds of integers and floats


class Column(NamedTuple):
    """One symbol's values."""

    numbers: NDArray[np.float64]  # in the model's units; NaN where a cell has none
    exact: NDArray[np.object_] | None = None  # as SymPy numbers, where cells were more than floats
    problems: Mapping[int, str] = MappingProxyType({})  # by row, why a cell has no number


def near_miss(column: str, symbols: Iterable[str]) -> bool:
    """Whether a column is surely meant for a symbol, as L or "l (m)" is for l."""
    name = re.split(r"\s*[\[(]|\s+in\s", column)[0]
    return name.lower() in {symbol.lower() for symbol in symbols}


def _as_floats(cells: object) -> NDArray[np.float64] | None:
    """A Series, an array or a list, if it holds nothing but plain numbers."""
    if hasattr(cells, "to_numpy") and hasattr(cells, "dtype"):
        if cells.dtype.kind in _NUMERIC:
            return np.asarray(cells.to_numpy(float, na_value=np.nan))
        return None
    array = np.asarray(cells)
    return array.astype(float, copy=False) if array.dtype.kind in _NUMERIC else None


class ColumnReader:
    """Reads values as [values] would, and holds their units against the symbols' uses."""

    def __init__(self, structure: Structure, queries: Iterable[Query]) -> None:
        self._values = structure.values
        positions = (quantity.position for query in queries for _, quantity in query.parts)
        self._positions = [(position, LENGTH) for position in positions if position is not None]
        self._checked: set[tuple[str, str]] = set()  # each symbol and unit that has passed

    def read(
        self, name: str, cells: object, resolve: Callable[[object], object] = lambda cell: cell
    ) -> Column:
        """`resolve` turns a cell into a value to read, as by settling a file's decimal mark."""
        if is_quantity(cells):
            return self._of_quantity(name, cells)
        if any(map(is_quantity, several(cells))):
            cells = gathered(cells, {})  # NumPy would strip their units
        floats = _as_floats(cells)
        if floats is not None:
            return Column(floats)
        return self._cell_by_cell(name, np.asarray(cells, object), resolve)

    def _of_quantity(self, name: str, quantity: PlainQuantity) -> Column:
        unit = self._exactly(name, gathered(1 * quantity.units, {}))
        numbers = np.asarray(quantity.magnitude, float)
        if numbers.size > _EXACT_UP_TO:
            return Column(numbers * float(unit))
        cells = [
            self._values.plain(number, None) * unit if math.isfinite(number) else None
            for number in numbers.flat
        ]
        return self.read(name, np.array(cells, object).reshape(numbers.shape))

    def _cell_by_cell(
        self, name: str, cells: NDArray[np.object_], resolve: Callable[[object], object]
    ) -> Column:
        numbers = np.full(cells.size, math.nan)
        exact = np.full(cells.size, None)
        problems = {}
        for row, cell in enumerate(cells.flat):
            if is_missing(cell):
                continue
            try:
                exact[row] = self._exactly(name, resolve(gathered(cell, {})))
                numbers[row] = real(exact[row], {})
            except MohrError as error:
                problems[row] = f"{name}: {error}"
        return Column(numbers.reshape(cells.shape), exact.reshape(cells.shape), problems)

    def _exactly(self, name: str, given: object) -> sp.Expr:
        value = self._values.plain(given, None)
        if value.free_symbols:
            raise InputError("it holds a symbol; give a number")
        unit = re.sub(r"^[-+\d.,eE/() ]*", "", given) if isinstance(given, str) else ""
        if unit and (name, unit) not in self._checked:
            self._values.refuse_misfit({name: given}, self._positions)
            self._checked.add((name, unit))
        return value
