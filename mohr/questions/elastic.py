"""A straight beam's displacements, from its first end on: w″ = M/EI, integrated piece by piece.

One sweep gives the whole curve, where a unit load at x would cost a sum over all pieces for each.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import NOTHING, Function, Piece, integral_from
from mohr.algebra.number import Number
from mohr.analysis.axes.axis import combined
from mohr.analysis.element import Element
from mohr.analysis.solved import Solved
from mohr.diagrams.diagram import Diagram, in_order, occupied
from mohr.model.queries import Quantity, Query
from mohr.questions.working import work_out


def integrable(solved: Solved, element: Element) -> bool:
    strains = solved.response.final.loading.strains.get(element.name, ())
    plain = element.uniform and not element.member.joints and all(s.depth is None for s in strains)
    return plain and element.member.kind == "beam"


def diagram_of(solved: Solved, quantity: Quantity) -> Diagram:
    """Of an internal force, or of a displacement of a member that is `integrable`."""
    element, field = solved.statics.elements[quantity.member or ""], solved.field
    final, space, axes = solved.response.final, element.space, element.axis.axes
    if quantity.kind == "action":
        return occupied(field, final.diagram(element, quantity.name) or element.nothing)
    rates: list[tuple[int, Piece[Function]]] = [
        (
            space.actions[action],
            piece._replace(value=piece.value.times(space.sign(action) / stiffness.value)),
        )
        for action, stiffness in element.stiffness.items()
        for piece in final.diagram(element, action)
    ]
    rates += [
        (space.actions[s.action], Piece(s.start, s.end, s.function))
        for s in final.loading.strains.get(element.name, ())
    ]
    cuts = in_order(
        field, [field.zero, *(x for _, piece in rates for x in piece[:2]), element.length]
    )
    numbers = {x: n for n, x in enumerate(cuts)} if not field.symbols.names else {}

    def number(x: Number) -> int:
        return (
            numbers[x]
            if numbers and x in numbers
            else next(n for n, cut in enumerate(cuts) if field.same(cut, x))
        )

    strains: list[list[Function]] = [[NOTHING] * 6 for _ in cuts]
    for component, (start, end, function) in rates:
        for n in range(number(start), number(end)):
            strains[n][component] += function
    at_start = {
        n: work_out(
            *solved,
            Query(
                "", ((sp.S.One, replace(quantity, name=name, component=n, position=None, end=0)),)
            ),
        ).value
        for name, n in space.motions.items()
    }
    local = element.axis.to_local({n: value for n, value in at_start.items() if value}, field.zero)
    state, pieces = [local.get(n, 0) for n in range(6)], []
    for (start, end), rate in zip(pairwise(cuts), strains, strict=False):
        turns = [integral_from(rate[n], start, state[n]) for n in (3, 4, 5)]
        slopes = rate[0], rate[1] + turns[2], rate[2] - turns[1]
        functions = [
            *(integral_from(slope, start, state[n]) for n, slope in enumerate(slopes)),
            *turns,
        ]
        state = [function.at(end) for function in functions]
        own = functions[3:] if quantity.component >= 3 else functions[:3]
        pieces.append(
            Piece(start, end, combined(own, [axis[quantity.component % 3] for axis in axes]))
        )
    return occupied(field, pieces)
