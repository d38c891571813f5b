"""Products without a structure: of two shapes, of drawn diagrams, and a drawn force method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mohr.algebra.field import Field, Number
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.steps.products.splitting import Product
from mohr.common.sentences import say
from mohr.diagrams.products import Row, total
from mohr.diagrams.terms import Term
from mohr.report.document import Block, Equation, Heading
from mohr.report.maths.tree import indexed, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import ProductsTable, Sum


def one_product(term: Term) -> Iterator[Block]:
    setter = Typesetter()
    yield Heading([" × ".join(map(say, term.shapes))], 2)
    steps = setter.formula(term.formula), "=", setter.substitution(term)
    yield Equation(line(*steps, "=", setter.exact(term.contribution)))


def sum_of_rows(field: Field, name: str, rows: Sequence[Row], illustrated: bool) -> Iterator[Block]:
    setter, value = Typesetter(loads=field.symbols.loads), total(field, rows)
    numbers = None
    if illustrated:
        from mohr.report.figures.numbers import Numbers

        numbers = Numbers(field, stand_ins((), conditions(field), field.values))
    if rows:
        products = [Product(row, members=(row.member,)) for row in rows]
        yield from ProductsTable(field, setter, numbers).blocks([Sum(None, products, value)])
    yield Equation(line(word(name), setter.result(field, value)))


def redundants_found(field: Field, values: Sequence[Number]) -> Iterator[Block]:
    setter = Typesetter()
    for n, value in enumerate(values, 1):
        yield Equation(line(indexed("X", n), setter.result(field, value)))
