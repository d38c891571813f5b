"""The classic tables of a truss: one line for each bar."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mohr.algebra.field import Number
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.steps.products.splitting import Product
from mohr.common.sentences import say
from mohr.diagrams.diagram import end_value
from mohr.report.document import Block, Table, Text
from mohr.report.maths.tree import GAP, Fraction, Math, digits, indexed, letters, line
from mohr.report.page import Page
from mohr.report.sections.products import Sum, where_clause


def fits_bar_table(products: Sequence[Product]) -> bool:
    """Whether every row is a bar's constant force times another."""
    rows = [product.row for product in products]
    constant = all(
        r.action == "N" and r.parts and {p.kind for p in r.parts} == {"rectangle"} for r in rows
    )
    return bool(rows) and constant and len({row.member for row in rows}) == len(rows)


def bar_table(
    page: Page,
    states: Sequence[tuple[Math, State]],
    sums: Sequence[tuple[Math, Sum]],
    final: Math | None = None,
) -> Iterator[Block]:
    """The forces in some states, and for each sum a column of products; then the final force."""
    table, elements = page.table, page.solved.statics.elements
    shares = [{product.row.member: product for product in each.products} for _, each in sums]
    ratios = {name: table.ratio(product) for name, product in shares[0].items()}
    ratio = (
        Fraction(table.common.name, letters("EA"))
        if table.common
        else Fraction(digits(1), letters("EA"))
    )
    varies = any(ratios.values())

    def force(state: State, element: Element) -> Text:
        return [page.brief(end_value(page.field, state.diagram(element, "N"), 0))]

    def cells(name: str) -> list[Text]:
        element, last = elements[name], [page.response.final] * (final is not None)
        given = [*(force(state, element) for _, state in states), [page.brief(element.length)]]
        own: list[Number] = [found[name].value for found in shares]
        return [
            [name],
            *given,
            *[ratios[name] or [digits(1)]] * varies,
            *([table.scaled(v)] for v in own),
            *(force(state, element) for state in last),
        ]

    head: list[Text] = [
        [say("bar")],
        *([name] for name, _ in states),
        [letters("l")],
        *[[ratio]] * varies,
    ]
    before = len(head)
    factors: list[Math] = [GAP, ratio] if varies else []
    head += [[line(name, GAP, letters("l"), *factors)] for name, _ in sums]
    totals: list[Text] = [
        [say("sum")],
        *[[]] * (before - 1),
        *([table.scaled(each.value)] for _, each in sums),
    ]
    rows = [cells(name) for name in shares[0]]
    extra: list[Text] = [] if final is None else [[final]]
    yield Table(
        head + extra,
        [*rows, totals + [[]] * len(extra)],
        "l" + "r" * (len(head + extra) - 1),
        {len(rows)},
        len(head) > 9,
        leads=True,
    )
    yield from where_clause(page.setter)


def bar_force(index: object = "", bar: bool = False) -> Math:
    return indexed("S", index, bar)
