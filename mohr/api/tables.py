"""The table on its own: two shapes, two drawn diagrams, or a drawn force method."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.linear.square import square_solver
from mohr.algebra.notation.own_symbols import own_symbols
from mohr.algebra.notation.parse import unitless
from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.api.checks import CrossCheck
from mohr.api.keys import BySymbol, Value
from mohr.api.portable import Portable, Saved, kept, locked, question, worked_out
from mohr.api.sums import Sum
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
from mohr.diagrams.terms import Term, delta_name, published
from mohr.errors import InputError, quoted
from mohr.report import dataframes, deferred
from mohr.report.document import Document

if TYPE_CHECKING:
    import pandas as pd


@locked
def table() -> pd.DataFrame:
    """The product table: a formula for each pair of shapes, facing the same or opposite ways."""
    return dataframes.product_table_frame()


class _LookedUp(NamedTuple):
    field: Field
    row: Row
    term: Term


class Product(Saved):
    """`formula`, with `inputs` put in, is `value`."""

    def __init__(
        self, first: Shape, second: Shape, length: Value, assume: Sequence[str] | str
    ) -> None:
        self._shapes = first, second
        self._length = length
        self._assume = assume

    @property
    def _field(self) -> Field:
        return self._work.field

    @kept
    def _work(self) -> _LookedUp:
        first, second = self._shapes
        own = first._own | second._own | own_symbols(self._length)
        field = field_for(own, (), None, self._assume)
        span = field.zero, positive(field, unitless(self._length), "length")
        parts = first._part(field), second._part(field)
        row = table_row(field, "", "M", span, parts, Stiffness(field.one))
        return _LookedUp(field, row, published(field, row))

    @property
    def value(self) -> sp.Expr:
        """The integral of the product."""
        return self._work.term.contribution

    @property
    def formula(self) -> sp.Expr:
        """The table's entry, in the length s and the ordinates i and k."""
        return self._work.term.formula

    @property
    def inputs(self) -> dict[str, sp.Expr]:
        """What each letter of the `formula` stands for."""
        return dict(self._work.term.inputs)

    @question
    def _document(self, illustrated: bool) -> Document:
        return Document("", list(deferred.one_product(self._field, self._work.row)))

    def __repr__(self) -> str:
        shapes = " × ".join(self._work.term.shapes)
        return f"<{shapes}: {source(self.formula)} = {source(self.value)}>"


def product(
    first: Shape, second: Shape, length: Value = "s", *, assume: Sequence[str] | str = ()
) -> Product:
    """The integral of the product of two shapes over their `length`, from the table.

    >>> mohr.product(mohr.shapes.HalfParabola("i"), mohr.shapes.Triangle("k")).value
    5*i*k*s/12
    """
    for shape in (first, second):
        if not isinstance(shape, Shape):
            raise InputError(f"{quoted(shape)} is no shape; take one from mohr.shapes")
    return worked_out(Product(first, second, length, assume))


class Drawn(Portable):
    """Drawn diagrams, the first being the loads'. It copies them, since they can be added to."""

    def __init__(
        self, diagrams: Sequence[Diagram], values: BySymbol | None, assume: Sequence[str] | str
    ) -> None:
        self._diagrams = copy.deepcopy(diagrams)
        self._values = copy.deepcopy(values)
        self._assume = copy.copy(assume)

    @kept
    def drawing(self) -> Drawing:
        return Drawing(self._diagrams, self._values, self._assume)

    @property
    def field(self) -> Field:
        return self.drawing.field

    def products(self, i: int, k: int, multiply: Multiply) -> list[Row]:
        """The rows of δik. The loads' diagram stands first in each."""
        if k == 0:
            return self.drawing.rows(0, i, multiply)
        return self.drawing.rows(i, k, multiply)


def multiply(
    real: Diagram,
    unit: Diagram,
    *,
    values: BySymbol | None = None,
    assume: Sequence[str] | str = (),
) -> Sum:
    """∫ M M̄/EI dx for two drawn diagrams, whose breakpoints need not coincide.

    `values` gives numbers for symbols, and `assume` inequalities such as "a < b".
    """
    return worked_out(Sum("the sum", Drawn([real, unit], values, assume), i=1, k=0))


class _Equations(NamedTuple):
    """δik Xk + δi0 = 0, and its solution."""

    flexibility: list[Vector]
    load_terms: list[Number]
    redundants: list[Number]


class Compatibility(Saved):
    """The force method on drawn diagrams: δik, δi0, and the redundants' `values`."""

    def __init__(self, drawn: Drawn, count: int) -> None:
        self._drawn = drawn
        self._numbers = range(1, count + 1)  # of the unit diagrams

    @property
    def _field(self) -> Field:
        return self._drawn.field

    @kept
    @question
    def _work(self) -> _Equations:
        return self._solved_by(by_table)

    def _solved_by(self, way: Multiply) -> _Equations:
        field = self._field

        def delta(i: int, k: int) -> Number:
            return total(field, self._drawn.products(i, k, way))

        flexibility = []
        for i in self._numbers:
            row = {index: delta(i, k) for index, k in enumerate(self._numbers)}
            flexibility.append({index: value for index, value in row.items() if value})
        load_terms = [delta(i, 0) for i in self._numbers]
        right_side = {index: -term for index, term in enumerate(load_terms)}
        try:
            found = square_solver(field, flexibility)(right_side)
        except ZeroDivisionError:
            raise InputError(
                "the unit diagrams are not independent, so the redundants have no one value; "
                "leave out the one that is zero or a sum of others"
            ) from None
        redundants = [found.get(index, field.zero) for index in range(len(load_terms))]
        return _Equations(flexibility, load_terms, redundants)

    @kept
    @question
    def values(self) -> list[sp.Expr]:
        """The redundants, in the order of the unit diagrams."""
        return [self._field.show(value) for value in self._work.redundants]

    def delta(self, i: int, k: int) -> Sum:
        """δik with its terms; k = 0 is the load diagram."""
        if i not in self._numbers or (k and k not in self._numbers):
            raise InputError(
                f"there is no δ{i},{k}; count from 1 to {len(self._numbers)}, and 0 for the loads"
            )
        return worked_out(Sum(delta_name(i, k), self._drawn, i, k))

    @question
    def flexibility(self) -> pd.DataFrame:
        """The matrix δik."""
        return dataframes.flexibility_frame(self._field, self._work.flexibility)

    @question
    def redundants(self) -> pd.DataFrame:
        """Each with its load term δi0 and its value."""
        labels = [f"X{number}" for number in self._numbers]
        _, load_terms, values = self._work
        return dataframes.redundants_frame(self._field, labels, load_terms, values)

    @question
    def cross_check(self) -> CrossCheck:
        """The redundants by direct integration. True if they agree."""
        direct = self._solved_by(by_integration).redundants
        compared = []
        for number, own, tabled in zip(self._numbers, direct, self._work.redundants, strict=True):
            routes = against_table(self._field, INTEGRATION, own, tabled, size=0)  # both are exact
            compared.append(Compared(f"X{number}", routes))
        return CrossCheck(compared)

    @question
    def _document(self, illustrated: bool) -> Document:
        document = Document("")
        for i in self._numbers:
            for k in (0, *range(i, self._numbers.stop)):
                document.blocks += self.delta(i, k)._document(illustrated).blocks
        document.blocks += deferred.solved_equations(self._field, *self._work)
        return document


def compatibility(
    load: Diagram,
    units: Sequence[Diagram],
    *,
    values: BySymbol | None = None,
    assume: Sequence[str] | str = (),
) -> Compatibility:
    """Solves δik Xk + δi0 = 0 for a load diagram and its unit diagrams; else as `multiply`."""
    units = [units] if isinstance(units, Diagram) else list(units)
    return worked_out(Compatibility(Drawn([load, *units], values, assume), len(units)))
