"""Steps for rows whose diagrams are taken as they stand: drawn ones, or a single δik."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.diagrams import table
from mohr.diagrams.products import Row as SolversRow
from mohr.diagrams.products import total as total_of_rows
from mohr.diagrams.terms import running_variable
from mohr.steps.book import Book
from mohr.steps.formulas.reading import table_formula
from mohr.steps.formulas.tree import ONE, Law, Stated, Tree, Variable, integral, total
from mohr.steps.products.rows import Row, for_apexes
from mohr.steps.products.splitting import Product
from mohr.steps.products.sums import Written
from mohr.steps.step import Equation, Label, Step, System, Title
from mohr.steps.systems import solve


def _row(field: Field, row: SolversRow) -> Row:
    """A row of the solver as a formula in its own numbers."""
    product = Product(row, members=(row.member,))
    ratio: Tree = ONE
    if row.stiffness is not None and not field.same(row.stiffness.value, field.one):
        ratio = ONE / Stated(row.stiffness.value)
    if row.functions:
        return Row(product, _integral(field, row, row.functions) * ratio)
    pattern, inputs = _from_the_table(field, row)
    formula = table_formula(pattern, {letter: Stated(value) for letter, value in inputs.items()})
    return Row(product, formula * ratio, pattern)


def _integral(field: Field, row: SolversRow, functions: Sequence[Function]) -> Tree:
    real, unit = map(Stated, functions)
    law = None
    if row.stiffness and row.stiffness.law is not None:
        law = Law(row.stiffness.law)
    variable = Variable(running_variable(field, row).name, row.end)
    return integral(real * unit, variable, Stated(row.start), Stated(row.end), law)


def _from_the_table(field: Field, row: SolversRow) -> tuple[sp.Expr, Mapping[str, Number]]:
    """The row's formula in the table's letters, and what each letter stands for."""
    if not row.parts:
        return row.formula, row.inputs or {}
    found = table.inputs(*row.parts, row.end - row.start)
    apexes = {letter: found[letter] for letter in (table.ALPHA, table.BETA) if letter in found}
    inputs = {letter.name: value for letter, value in found.items()}
    return for_apexes(field, row.formula, apexes), inputs


def stated_sum(field: Field, rows: Sequence[SolversRow]) -> tuple[list[Written], Step]:
    """A line for each row, and the step of their sum."""
    passage = Book(field).passage()
    lines = []
    for row in (_row(field, each) for each in rows):
        step = passage.add(Title("row", ""), row.formula, row.product.row.contribution)
        lines.append(Written([row], step))
    formula = total(written.step for written in lines)
    return lines, passage.add(Title("sum", ""), formula, total_of_rows(field, rows))


def stated_system(
    field: Field,
    flexibility: Sequence[Mapping[int, Number]],
    loads: Sequence[Number],
    values: Sequence[Number],
) -> System:
    """Σ δik Xk + δi0 = 0 with its factors as they stand, solved for the given `values`."""
    book = Book(field)
    unknowns = [book.named(Title(f"X{n}", "", Label("X", str(n)))) for n, _ in enumerate(loads, 1)]
    equations = []
    for row, load in zip(flexibility, loads, strict=True):
        terms = [Stated(row[k]) * unknowns[k] for k in sorted(row)]
        equations.append(Equation(total([*terms, Stated(load)] if load else terms)))
    return solve(book.passage(), equations, unknowns, dict(zip(unknowns, values, strict=True)))
