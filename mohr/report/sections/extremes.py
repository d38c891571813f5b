"""The working of max and min: the curve, the spans of a live load, and the position of a train."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.common.sentences import joined, later, say
from mohr.questions.asked.trains import Crossing
from mohr.questions.asked.worst import Worst
from mohr.report.document import Block, Figures, Paragraph, Table, Text, sentence
from mohr.report.maths.tree import Math, line, symbol, word
from mohr.report.page import Page
from mohr.report.sections.lines import influence_drawn

_TRAIN = {
    1: later("The train runs away from {node}, and its first axle is {distance} from there."),
    -1: later("The train runs toward {node}, and its first axle is {distance} from there."),
}


def _tidy(page: Page, value: sp.Expr) -> Math:
    plain = value.has(sp.Float) or not page.field.exact
    return page.setter.brief(sp.expand(value) if plain else page.field.tidy(page.field.lift(value)))


def _crossing(page: Page, crossing: Crossing) -> Iterator[Block]:
    if crossing.line is not None and page.illustrated:
        yield Figures(
            [partial(influence_drawn, crossing.line)], [say("The influence line.")], leads=True
        )
    if crossing.position is None:
        yield Paragraph([say("The train only relieves it, so it stays off the structure.")])
        return
    head, way = crossing.position
    yield Paragraph(
        sentence(_TRAIN[way], node=crossing.track.origin, distance=_tidy(page, head)), leads=True
    )
    rows: list[list[Text]] = [
        [[_tidy(page, v)] for v in (place, force, ordinate, force * ordinate)]
        for place, force, ordinate in crossing.ordinates
    ]
    if rows:
        total: list[Text] = [[say("sum")], [], [], [_tidy(page, crossing.value)]]
        yield Table(
            [[say("axle at")], [say("force")], [say("ordinate")], [say("product")]],
            [*rows, total],
            "rrrr",
            {len(rows)},
        )


def _envelope(page: Page, worst: Worst) -> Any:
    from mohr.report.figures.envelopes import envelope_figure

    return envelope_figure(page.scene, worst)


def worst_blocks(page: Page, worst: Worst) -> Iterator[Block]:
    peak, query = worst.peak, worst.special.queries[0]
    if page.structure.moving and any(inner.value != 0 for inner in worst.inner):
        yield Paragraph(
            [say("That is under the permanent loads alone. The moving loads add to it.")]
        )
    if query.runs and page.illustrated:
        yield Figures(
            [partial(_envelope, page, worst)],
            [say("The least and the largest values.")],
            leads=True,
        )
    if query.runs and not page.structure.moving:
        start, end, formula = worst.piece
        yield Paragraph(
            sentence(
                "On {member}, for {stretch}, {formula}. The ends of all pieces are compared with "
                "the places where a slope is zero.",
                member=peak.member,
                stretch=line(
                    page.setter.brief(start), "≤", symbol(X.name), "≤", page.setter.brief(end)
                ),
                formula=line(word(query.parts[0][1].name), "=", page.setter.brief(formula, 0)),
            )
        )
    if worst.shares:
        rows: list[list[Text]] = [
            [[span.name], page.valued(share), [say("loaded") * any(span is s for s in peak.live)]]
            for span, share in worst.shares
        ]
        yield Table([[say("live load on")], [say("adds")], []], rows, "lRl")
    elif worst.spans:
        names = joined(span.name for span in peak.live)
        yield Paragraph(
            [
                say("The live load stands on {members}.", members=names)
                if names
                else say("The live load is absent.")
            ]
        )
    for crossing in peak.crossings:
        yield from _crossing(page, crossing)
    if peak.member:
        yield Paragraph(
            sentence(
                "The extreme is on {member}, at {place}.",
                member=peak.member,
                place=line(
                    symbol(X.name),
                    page.setter.equals(
                        peak.position, page.field.number(peak.position), page.unit((0, 1, 0))
                    ),
                ),
            ),
            leads=True,
        )
