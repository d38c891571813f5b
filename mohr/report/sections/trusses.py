"""The classic tables of a truss: one line for each bar."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mohr.common.sentences import say
from mohr.report.document import Block, Table, Text
from mohr.report.maths.tree import Fraction, Math, digits, indexed, joined, letters
from mohr.report.page import Page
from mohr.report.sections.statements import where_clause
from mohr.report.sections.sums import common_name, has_too_many
from mohr.steps.formulas.tree import ONE, Tree
from mohr.steps.given.members import Line
from mohr.steps.products.sums import Sum, Written
from mohr.steps.statics.forces import Forces

_MOST_IN_LARGE_TYPE = 9  # columns; a wider table is set small


def fits_bar_table(page: Page, found: Sum) -> bool:
    """Whether every row is a bar's constant force times another."""
    if not page.structure.truss or page.large or has_too_many(page, found):
        return False
    if not all(map(_is_of_rectangles, found.lines)):
        return False
    return all(s.is_level(bar, "N") for s in (found.real, found.unit) for bar in _bars(page))


def _is_of_rectangles(written: Written) -> bool:
    parts = written.rows[0].product.row.parts or ()
    return {part.kind for part in parts} == {"rectangle"}


def _bars(page: Page) -> list[Line]:
    """Those that stretch evenly."""
    geometry = page.calculation.data.geometry
    elements = page.solved.statics.elements.values()
    return [geometry.line(e) for e in elements if "N" in e.stiffness and e.uniform]


class _Column(NamedTuple):
    """Its head, and a formula for each bar."""

    name: Math
    trees: list[Tree]


def _factors(page: Page, bars: Sequence[Line]) -> list[_Column]:
    """What each product of forces is multiplied by: the length, and any ratio of stiffnesses."""
    stiffness = page.calculation.data.stiffness
    columns = [_Column(letters("l"), [bar.whole.tree for bar in bars])]
    ratios = [stiffness.ratio(stiffness.of(bar.element, "N")) for bar in bars]
    if any(ratio != ONE for ratio in ratios):
        top = common_name(page, stiffness.common) if stiffness.common else digits(1)
        columns.append(_Column(Fraction(top, indexed("EA", "i")), ratios))
    return columns


def _forces(name: Math, state: Forces, bars: Sequence[Line]) -> _Column:
    return _Column(name, [state.ordinate(bar, "N", bar.end(0), 1) for bar in bars])


def _products(page: Page, found: Sum, bars: Sequence[Line]) -> list[Math]:
    """Of each bar, and last their sum."""
    steps = {written.rows[0].product.row.member: written.step for written in found.lines}
    cells = [
        page.printer.value(steps[bar.name]) if bar.name in steps else digits(0) for bar in bars
    ]
    return [*cells, page.printer.value(found.total)]


def bar_table(
    page: Page, states: Sequence[tuple[Math, Forces]], sums: Sequence[tuple[Math, Sum]]
) -> Iterator[Block]:
    """The forces in some states, and for each sum a column of products."""
    bars = _bars(page)
    factors = _factors(page, bars)
    columns = [_forces(name, state, bars) for name, state in states] + factors
    head: list[Text] = [[say("bar")], *([column.name] for column in columns)]
    rows: list[list[Text]] = []
    for n, bar in enumerate(bars):
        rows.append([[bar.name], *([page.printer.formula(column.trees[n])] for column in columns)])
    rows.append([[say("sum")], *([] for _ in columns)])
    for name, found in sums:
        head.append([joined([name, *(factor.name for factor in factors)])])
        for row, product in zip(rows, _products(page, found, bars), strict=True):
            row.append([product])
    kinds = "l" + "r" * (len(head) - 1)
    yield Table(head, rows, kinds, {len(bars)}, len(head) > _MOST_IN_LARGE_TYPE, leads=True)
    yield from where_clause(page.setter)


def bar_force(index: object = "", bar: bool = False) -> Math:
    return indexed("S", index, bar)
