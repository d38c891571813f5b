"""The parts of a member on which a lane load makes a result at one place worse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.model.parts import LineLoad
from mohr.questions.extremes import rationalised
from mohr.questions.influence import Influence
from mohr.questions.moving.track import Stretch, compared
from mohr.questions.roots import Roots


def span_of_lane(element: Element, load: LineLoad) -> tuple[Number, Number]:
    if load.span is None:
        return element.field.zero, element.length
    start, end = (element.axis.position(element.field.lift(x)) for x in load.span)
    return start, end


def joined_up(field: Field, stretches: Sequence[Stretch]) -> list[Stretch]:
    """Those of one lane that touch become one."""
    kept: list[Stretch] = []
    for stretch in stretches:
        last = kept[-1] if kept else None
        if last and last.load is stretch.load and field.same(last.end, stretch.start):
            kept[-1] = last._replace(end=stretch.end, rounded=last.rounded or stretch.rounded)
        else:
            kept.append(stretch)
    return kept


def _pieces(line: Influence, load: LineLoad) -> Iterator[Piece[sp.Expr]]:
    field, element = line.field, line.solved.statics.elements[load.member]
    low, high = span_of_lane(element, load)
    for start, end, working in line.along[load.member]:
        first = start if compared(field, start, low, element.length) >= 0 else low
        last = end if compared(field, end, high, element.length) <= 0 else high
        if compared(field, first, last, element.length) < 0:
            yield Piece(field.tidy(first), field.tidy(last), working.formula)


def harmful_stretches(line: Influence, load: LineLoad, sign: int) -> list[Stretch]:
    """`line` is the result's influence line in the load's direction."""
    field, structure = line.field, line.solved.structure
    element, (unit,) = line.solved.statics.elements[load.member], line.load.values()
    size = unit * load.intensity[0] * structure.factors.get(load.case, sp.S.One)
    wanted = sign * field.order(field.lift(size), field.zero)
    whole = [piece for pieces in line.pieces.values() for piece in pieces]
    pieces = list(_pieces(line, load))
    roots = Roots(field, [*whole, *pieces], "where the influence line changes its sign")
    roots.allow_for_rounding(0.0)
    found = []
    for piece in (piece for piece in pieces if wanted and not roots.vanishes(piece)):
        for start, end in pairwise(dict.fromkeys([piece.start, *roots.on(piece), piece.end])):
            first, last = rationalised(field, start), rationalised(field, end)
            if roots.sign(piece.value, field.tidy(first + (last - first) * 13 / 37)) == wanted:
                is_rounded = field.exact and (start.has(sp.Float) or end.has(sp.Float))
                found.append(Stretch(load, element, first, last, is_rounded))
    return joined_up(field, found)
