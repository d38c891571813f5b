"""The classic tables of a truss: one line for each bar."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mohr.common.sentences import say
from mohr.report.document import Block, Table, Text
from mohr.report.maths.tree import GAP, Fraction, Math, digits, indexed, letters, line
from mohr.report.page import Page
from mohr.report.sections.statements import where_clause
from mohr.report.sections.sums import common_name, has_too_many
from mohr.steps.formulas.tree import ONE, Tree
from mohr.steps.given.members import Line
from mohr.steps.products.sums import Sum
from mohr.steps.statics.forces import Forces


def fits_bar_table(page: Page, found: Sum) -> bool:
    """Whether every row is a bar's constant force times another."""
    rows = [written.rows[0].product.row for written in found.lines]
    is_plain = all(r.parts and {part.kind for part in r.parts} == {"rectangle"} for r in rows)
    is_level = all(s.is_level(bar, "N") for s in (found.real, found.unit) for bar in _bars(page))
    is_short = not has_too_many(page, found) and not page.large
    return page.structure.truss and is_plain and is_level and is_short


def _bars(page: Page) -> list[Line]:
    """Those that stretch evenly."""
    geometry, elements = page.calculation.data.geometry, page.solved.statics.elements.values()
    return [geometry.line(e) for e in elements if "N" in e.stiffness and e.uniform]


def bar_table(
    page: Page, states: Sequence[tuple[Math, Forces]], sums: Sequence[tuple[Math, Sum]]
) -> Iterator[Block]:
    """The forces in some states, and for each sum a column of products."""
    printer, stiffness, bars = page.printer, page.calculation.data.stiffness, _bars(page)
    ratios = [stiffness.ratio(stiffness.of(bar.element, "N")) for bar in bars]
    top = common_name(page, stiffness.common) if stiffness.common else digits(1)
    columns: list[tuple[Math, list[Tree]]] = [
        (name, [state.ordinate(bar, "N", bar.end(0), 1) for bar in bars]) for name, state in states
    ]
    columns.append((letters("l"), [bar.whole.tree for bar in bars]))
    factors: list[Math] = [letters("l")]
    if any(ratio != ONE for ratio in ratios):
        columns.append((Fraction(top, indexed("EA", "i")), ratios))
        factors.append(columns[-1][0])
    head: list[Text] = [[say("bar")], *([name] for name, _ in columns)]
    rows: list[list[Text]] = [
        [[bar.name], *([printer.formula(trees[n])] for _, trees in columns)]
        for n, bar in enumerate(bars)
    ]
    totals: list[Text] = [[say("sum")], *([] for _ in columns)]
    for name, found in sums:
        steps = {written.rows[0].product.row.member: written.step for written in found.lines}
        head.append([line(name, *[item for factor in factors for item in (GAP, factor)])])
        for bar, row in zip(bars, rows, strict=True):
            row.append([printer.value(steps[bar.name]) if bar.name in steps else digits(0)])
        totals.append([printer.value(found.total)])
    kinds = "l" + "r" * (len(head) - 1)
    yield Table(head, [*rows, totals], kinds, {len(rows)}, len(head) > 9, leads=True)
    yield from where_clause(page.setter)


def bar_force(index: object = "", bar: bool = False) -> Math:
    return indexed("S", index, bar)
