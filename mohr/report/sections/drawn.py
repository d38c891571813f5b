"""Products without a structure: of two shapes, of drawn diagrams, and a drawn force method."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.common.sentences import say
from mohr.diagrams.products import Row
from mohr.report.document import Block, Equation, Heading
from mohr.report.figures.numbers import Numbers
from mohr.report.maths.formula import Printer
from mohr.report.maths.tree import digits, indexed, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import Group, ProductsTable
from mohr.report.sections.statements import chain, where_clause
from mohr.steps.formulas.evaluation import as_number
from mohr.steps.products.stated import stated_sum, stated_system


def one_product(field: Field, row: Row) -> Iterator[Block]:
    """The table's formula for two shapes, with their sizes put in, and its value."""
    printer = Printer(field, Typesetter())
    (written,), _ = stated_sum(field, [row])
    pattern = written.rows[0].pattern
    step = written.step
    yield Heading([" × ".join(say(part.kind) for part in row.parts or ())], 2)
    value = printer.setter.exact(field.tidy(as_number(step.value)))
    yield Equation(chain([printer.pattern(pattern), printer.formula(step.formula), value]))


def sum_of_rows(field: Field, name: str, rows: Sequence[Row], illustrated: bool) -> Iterator[Block]:
    """The table of the products of two drawn diagrams, and their sum."""
    printer = Printer(field, Typesetter(loads=field.symbols.loads))
    numbers = None
    if illustrated:
        numbers = Numbers(field, stand_ins((), conditions(field), field.values))
    lines, total = stated_sum(field, rows)
    if lines:
        yield from ProductsTable(printer, numbers).blocks([Group(None, lines, total)])
    yield Equation(line(word(name), printer.setter.result(field, as_number(total.value))))


def solved_equations(
    field: Field,
    flexibility: Sequence[Mapping[int, Number]],
    loads: Sequence[Number],
    values: Sequence[Number],
) -> Iterator[Block]:
    """The equations of compatibility, and the redundants that they give."""
    system = stated_system(field, flexibility, loads, values)
    setter = Typesetter()
    printer = Printer(field, setter, named=system.unknowns)
    for equation in system.equations:
        yield Equation(line(printer.formula(equation.tree), "=", digits(0)))
    yield from where_clause(setter)
    for n, value in enumerate(values, 1):
        yield Equation(line(indexed("X", n), setter.result(field, value)))
    yield from where_clause(setter)
