"""The diagrams of a loaded member taken as a simple span, before its end forces are added."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from mohr.algebra.calculus.functions import NOTHING, Function, Piece
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.analysis.element import UNLOADED, Element, section_of
from mohr.analysis.loading import MemberLoads
from mohr.diagrams.diagram import Diagram, in_order, merged, plus_function


class Span(NamedTuple):
    diagrams: dict[str, Diagram]
    # The sections at the nodes, outside any load that stands on the member's very end.
    sections: tuple[Vector, Vector]


def span_of(element: Element, loads: MemberLoads) -> Span:
    field, length = element.field, element.length
    places = [at for at, _ in loads.points] + [x for s in loads.spreads for x in s[:2]]
    inner = (x for x in places if x and not field.same(length, x))
    cuts = [field.zero, *in_order(field, inner), length]

    def number(position: object) -> int:
        return next(n for n, cut in enumerate(cuts) if field.same(cut, position))

    jumps: list[Vector] = [{} for _ in cuts]
    for at, forces in loads.points:
        add_to(jumps[number(at)], forces, 1)
    intensities: list[list[Function]] = [list(UNLOADED) for _ in cuts]
    for spread in loads.spreads:
        for n in range(number(spread.start), number(spread.end)):
            pairs = zip(intensities[n], spread.components, strict=True)
            intensities[n] = [a + b for a, b in pairs]

    section: Vector = {}
    pieces = []
    for n, (start, end) in enumerate(pairwise(cuts)):
        if n:
            add_to(section, jumps[n], -1)
        functions = element.axis.spread(section, start, intensities[n])
        pieces.append((start, end, element.by_action(functions)))
        section = section_of(functions, end)
    diagrams = {
        action: merged(field, (Piece(a, b, found.get(action, NOTHING)) for a, b, found in pieces))
        for action in element.space.actions
    }
    for n, mode in enumerate(element.modes):
        if mode.end and (excess := section.get(element.space.actions[mode.action])):
            add_to(jumps[0], mode.sections[0], -excess)
            add_to(section, mode.sections[1], -excess)
            for action, function in element.functions(n).items():
                diagrams[action] = plus_function(diagrams[action], function.times(-excess), length)
    add_to(section, jumps[-1], -1)
    return Span(diagrams, (jumps[0], section))
