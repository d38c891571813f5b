"""Steps for rows whose diagrams are taken as they stand: drawn ones, or a single δik."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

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
    product, stiffness = Product(row, members=(row.member,)), row.stiffness
    ratio: Tree = ONE
    if stiffness is not None and not field.same(stiffness.value, field.one):
        ratio = ONE / Stated(stiffness.value)
    if row.functions:
        real, unit = map(Stated, row.functions)
        law = Law(stiffness.law) if stiffness and stiffness.law is not None else None
        variable = Variable(running_variable(field, row).name, row.end)
        return Row(
            product,
            integral(real * unit, variable, Stated(row.start), Stated(row.end), law) * ratio,
        )
    pattern, inputs = row.formula, dict(row.inputs or {})
    if row.parts:
        found = table.inputs(*row.parts, row.end - row.start)
        inputs = {letter.name: value for letter, value in found.items()}
        apexes = {letter: found[letter] for letter in (table.ALPHA, table.BETA) if letter in found}
        pattern = for_apexes(field, pattern, apexes)
    formula = table_formula(pattern, {letter: Stated(value) for letter, value in inputs.items()})
    return Row(product, formula * ratio, pattern)


def stated_sum(field: Field, rows: Sequence[SolversRow]) -> tuple[list[Written], Step]:
    passage, lines = Book(field).passage(), []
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
    book = Book(field)
    unknowns = [book.named(Title(f"X{n}", "", Label("X", str(n)))) for n, _ in enumerate(loads, 1)]
    equations = []
    for row, load in zip(flexibility, loads, strict=True):
        terms = [Stated(row[k]) * unknowns[k] for k in sorted(row)]
        equations.append(Equation(total([*terms, Stated(load)] if load else terms)))
    return solve(book.passage(), equations, unknowns, dict(zip(unknowns, values, strict=True)))
