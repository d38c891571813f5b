"""Products without a structure: of two shapes, of drawn diagrams, and a drawn force method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mohr.algebra.field import Field, Number
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.common.sentences import say
from mohr.diagrams.products import Row, total
from mohr.diagrams.terms import Term, published
from mohr.report.document import Block, Equation, Heading
from mohr.report.maths.tree import indexed, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import products_table


def one_product(term: Term) -> Iterator[Block]:
    setter = Typesetter()
    yield Heading([" × ".join(map(say, term.shapes))], 2)
    steps = setter.formula(term.formula), "=", setter.substitution(term)
    yield Equation(line(*steps, "=", setter.exact(term.contribution)))


def sum_of_rows(field: Field, name: str, rows: Sequence[Row], illustrated: bool) -> Iterator[Block]:
    setter, value = Typesetter(loads=field.symbols.loads), total(field, rows)
    point = stand_ins((), conditions(field), field.values) if illustrated else None
    if rows:
        terms = [published(field, row) for row in rows]
        yield from products_table(setter, terms, field.show(value), point)
    yield Equation(line(word(name), setter.result(field, value)))


def redundants_found(field: Field, values: Sequence[Number]) -> Iterator[Block]:
    setter = Typesetter()
    for n, value in enumerate(values, 1):
        yield Equation(line(indexed("X", n), setter.result(field, value)))
