"""The diagrams of a loaded member taken as a simple span, before its end forces are added."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from mohr.algebra.calculus.functions import NOTHING, Function, Piece
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.number import Number
from mohr.analysis.element import UNLOADED, Element, section_of
from mohr.analysis.loading import MemberLoads
from mohr.diagrams.diagram import Diagram, in_order, merged, plus_function


class Span(NamedTuple):
    """The forces that a member's own loads cause in it while its unknowns are zero."""

    diagrams: dict[str, Diagram]
    # The sections at the nodes, outside any load that stands on the member's very end.
    sections: tuple[Vector, Vector]


class _CutLoads(NamedTuple):
    """A member's loads, sorted by the cuts at which they stand, begin or end."""

    cuts: list[Number]  # in order, the two ends included
    jumps: list[Vector]  # the concentrated loads at each cut
    intensities: list[list[Function]]  # the distributed loads from each cut to the next


def span_of(element: Element, loads: MemberLoads) -> Span:
    """The loads are carried along from a first end without forces, as on a cantilever. Modes
    then take out the moments that this leaves at the second end."""
    cut_loads = _sorted_by_cuts(element, loads)
    diagrams, at_end = _carried_along(element, cut_loads)
    at_start = cut_loads.jumps[0]
    for number, mode in enumerate(element.modes):
        if mode.end and (excess := at_end.get(element.space.actions[mode.action])):
            add_to(at_start, mode.sections[0], -excess)
            add_to(at_end, mode.sections[1], -excess)
            for action, function in element.functions(number).items():
                relief = function.times(-excess)
                diagrams[action] = plus_function(diagrams[action], relief, element.length)
    add_to(at_end, cut_loads.jumps[-1], -1)
    return Span(diagrams, (at_start, at_end))


def _cuts(element: Element, loads: MemberLoads) -> list[Number]:
    field = element.field
    places = [point.at for point in loads.points]
    for spread in loads.spreads:
        places += [spread.start, spread.end]
    inner = (x for x in places if x and not field.same(element.length, x))
    return [field.zero, *in_order(field, inner), element.length]


def _number_of(field: Field, cuts: list[Number], position: Number) -> int:
    return next(n for n, cut in enumerate(cuts) if field.same(cut, position))


def _sorted_by_cuts(element: Element, loads: MemberLoads) -> _CutLoads:
    field = element.field
    cuts = _cuts(element, loads)
    jumps: list[Vector] = [{} for _ in cuts]
    for at, forces in loads.points:
        add_to(jumps[_number_of(field, cuts, at)], forces, 1)
    intensities: list[list[Function]] = [list(UNLOADED) for _ in cuts]
    for start, end, components in loads.spreads:
        for n in range(_number_of(field, cuts, start), _number_of(field, cuts, end)):
            intensities[n] = [a + b for a, b in zip(intensities[n], components, strict=True)]
    return _CutLoads(cuts, jumps, intensities)


def _carried_along(element: Element, loads: _CutLoads) -> tuple[dict[str, Diagram], Vector]:
    """The diagrams, and the section just inside the second end."""
    section: Vector = {}
    pieces: dict[str, list[Piece[Function]]] = {action: [] for action in element.space.actions}
    for n, (start, end) in enumerate(pairwise(loads.cuts)):
        if n:
            add_to(section, loads.jumps[n], -1)
        functions = element.axis.spread(section, start, loads.intensities[n])
        named = element.by_action(functions)
        for action, own in pieces.items():
            own.append(Piece(start, end, named.get(action, NOTHING)))
        section = section_of(functions, end)
    return {action: merged(element.field, own) for action, own in pieces.items()}, section
