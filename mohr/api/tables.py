"""The table on its own: two shapes, two drawn diagrams, or a drawn force method."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.linear.elimination import Vector
from mohr.algebra.linear.square import square_solver
from mohr.algebra.notation.own_symbols import own_symbols
from mohr.algebra.notation.parse import unitless
from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.api.checks import CrossCheck
from mohr.api.keys import Value
from mohr.api.portable import Portable, Saved
from mohr.api.result import Sum
from mohr.crosscheck.derived import against_table
from mohr.crosscheck.routes import INTEGRATION, Compared
from mohr.diagrams.drawn import Diagram, Drawing, field_for, positive
from mohr.diagrams.products import (
    Multiply,
    Row,
    Stiffness,
    by_integration,
    by_table,
    table_row,
    total,
)
from mohr.diagrams.shapes import Shape
from mohr.diagrams.terms import delta_name, published
from mohr.errors import InputError, quoted
from mohr.report import dataframes, deferred
from mohr.report.document import Document

if TYPE_CHECKING:
    import pandas as pd

Numbers = Mapping[Any, Any] | None


def table() -> pd.DataFrame:
    """The product table: a formula for each pair of shapes, facing the same or opposite ways."""
    return dataframes.product_table_frame()


class Product(Saved):
    """`formula`, with `inputs` put in, is `value`."""

    def __init__(
        self, first: Shape, second: Shape, length: Any, assume: Sequence[str] | str
    ) -> None:
        for shape in (first, second):
            if not isinstance(shape, Shape):
                raise InputError(f"{quoted(shape)} is no shape; take one from mohr.shapes")
        field = field_for(first._own | second._own | own_symbols(length), (), None, assume)
        span = field.zero, positive(field, unitless(length), "length")
        parts = first._part(field), second._part(field)
        self._field, self._row = field, table_row(field, "", "M", span, parts, Stiffness(field.one))
        self._term = published(field, self._row)
        self.value: sp.Expr = self._term.contribution
        self.formula: sp.Expr = self._term.formula
        self.inputs = dict(self._term.inputs)

    def _document(self, illustrated: bool) -> Document:
        return Document("", [*deferred.one_product(self._field, self._row)])

    def __repr__(self) -> str:
        return f"<{' × '.join(self._term.shapes)}: {source(self.formula)} = {source(self.value)}>"


def product(
    first: Shape, second: Shape, length: Value = "s", *, assume: Sequence[str] | str = ()
) -> Product:
    """The integral of the product of two shapes over their `length`, from the table.

    >>> mohr.product(mohr.shapes.HalfParabola("i"), mohr.shapes.Triangle("k")).value
    5*i*k*s/12
    """
    return Product(first, second, length, assume)


class Drawn(Portable):
    """Drawn diagrams, the first being the loads'."""

    def __init__(
        self, diagrams: Sequence[Diagram], values: Numbers, assume: Sequence[str] | str
    ) -> None:
        self._drawing = Drawing(diagrams, values, assume)
        self._field = self._drawing.field

    def _products(self, i: int, k: int, multiply: Multiply) -> list[Row]:
        return self._drawing.rows(*((i, k) if k else (0, i)), multiply)


def multiply(
    real: Diagram, unit: Diagram, *, values: Numbers = None, assume: Sequence[str] | str = ()
) -> Sum:
    """∫ M M̄/EI dx for two drawn diagrams, whose breakpoints need not coincide.

    `values` gives numbers for symbols, and `assume` inequalities such as "a < b".
    """
    return Sum("the sum", Drawn(*copy.deepcopy(([real, unit], values, assume))), 1, 0)


class Compatibility(Saved):
    """The force method on drawn diagrams: δik, δi0, and the redundants' `values`."""

    def __init__(self, drawn: Drawn, count: int) -> None:
        self._drawn, self._drawing, self._field = drawn, drawn._drawing, drawn._field
        self._numbers = range(1, count + 1)
        self._matrix, self._loads, self._found = self._solved(by_table)
        self.values: list[sp.Expr] = [self._field.show(value) for value in self._found]

    def _solved(self, way: Multiply) -> tuple[list[Vector], list[Number], list[Number]]:
        field, numbers = self._field, self._numbers
        matrix = [
            {k - 1: v for k in numbers if (v := total(field, self._drawing.rows(i, k, way)))}
            for i in numbers
        ]
        loads = [total(field, self._drawing.rows(0, i, way)) for i in numbers]
        try:
            found = square_solver(field, matrix)({n: -load for n, load in enumerate(loads)})
        except ZeroDivisionError:
            raise InputError(
                "the unit diagrams are not independent, so the redundants have no one value; "
                "leave out the one that is zero or a sum of others"
            ) from None
        return matrix, loads, [found.get(n - 1, field.zero) for n in numbers]

    def delta(self, i: int, k: int) -> Sum:
        """δik with its terms; k = 0 is the load diagram."""
        if i not in self._numbers or (k and k not in self._numbers):
            raise InputError(
                f"there is no δ{i},{k}; count from 1 to {len(self._numbers)}, and 0 for the loads"
            )
        return Sum(delta_name(i, k), self._drawn, i, k)

    def flexibility(self) -> pd.DataFrame:
        """The matrix δik."""
        return dataframes.flexibility_frame(self._field, self._matrix)

    def redundants(self) -> pd.DataFrame:
        """Each with its load term δi0 and its value."""
        return dataframes.redundants_frame(
            self._field, [f"X{n}" for n in self._numbers], self._loads, self._found
        )

    def cross_check(self) -> CrossCheck:
        """The redundants by direct integration. True if they agree."""
        pairs = enumerate(zip(self._solved(by_integration)[2], self._found, strict=True), 1)
        return CrossCheck(
            [
                Compared(f"X{n}", against_table(self._field, INTEGRATION, a, b, 0))
                for n, (a, b) in pairs
            ]
        )

    def _document(self, illustrated: bool) -> Document:
        document = Document("")
        for i in self._numbers:
            for k in (0, *self._numbers[i - 1 :]):
                document.blocks += self.delta(i, k)._document(illustrated).blocks
        document.blocks += deferred.solved_equations(
            self._field, self._matrix, self._loads, self._found
        )
        return document


def compatibility(
    load: Diagram,
    units: Sequence[Diagram],
    *,
    values: Numbers = None,
    assume: Sequence[str] | str = (),
) -> Compatibility:
    """Solves δik Xk + δi0 = 0 for a load diagram and its unit diagrams; else as `multiply`."""
    units = [units] if isinstance(units, Diagram) else list(units)
    return Compatibility(Drawn(*copy.deepcopy(([load, *units], values, assume))), len(units))
