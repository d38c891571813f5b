"""The parts of a member on which a lane load makes a result at one place worse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import case_factor
from mohr.model.parts import LineLoad
from mohr.questions.extremes import rationalised
from mohr.questions.influence import Influence
from mohr.questions.moving.track import Stretch, compared
from mohr.questions.roots import Roots


def span_of_lane(element: Element, load: LineLoad) -> tuple[Number, Number]:
    """The part of its member on which the load may stand."""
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
    """Those of the line, cut down to the lane's span."""
    field = line.field
    element = line.solved.statics.elements[load.member]
    low, high = span_of_lane(element, load)
    for start, end, working in line.along[load.member]:
        first = start if compared(field, start, low, element.length) >= 0 else low
        last = end if compared(field, end, high, element.length) <= 0 else high
        if compared(field, first, last, element.length) < 0:
            yield Piece(field.tidy(first), field.tidy(last), working.formula)


def harmful_stretches(line: Influence, load: LineLoad, sign: int) -> list[Stretch]:
    """`line` is the result's influence line in the load's direction."""
    field = line.field
    element = line.solved.statics.elements[load.member]
    (unit,) = line.load.values()
    size = unit * load.intensity[0] * case_factor(line.solved.structure, load)
    wanted = sign * field.order(field.lift(size), field.zero)
    whole = [piece for pieces in line.pieces.values() for piece in pieces]
    pieces = list(_pieces(line, load))
    roots = Roots(field, [*whole, *pieces], "where the influence line changes its sign")
    roots.allow_for_rounding(0.0)
    found: list[Stretch] = []
    for piece in pieces:
        if wanted and not roots.vanishes(piece):
            for start, end in _between_zeros(roots, piece, wanted):
                is_rounded = field.exact and (start.has(sp.Float) or end.has(sp.Float))
                first, last = rationalised(field, start), rationalised(field, end)
                found.append(Stretch(load, element, first, last, is_rounded))
    return joined_up(field, found)


def _between_zeros(
    roots: Roots, piece: Piece[sp.Expr], sign: int
) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """The parts of a piece on which it has this sign."""
    field = roots.field
    for start, end in pairwise(dict.fromkeys([piece.start, *roots.on(piece), piece.end])):
        first, last = rationalised(field, start), rationalised(field, end)
        inside = first + (last - first) * 13 / 37  # an odd share, at which no zero is likely
        if roots.sign(piece.value, field.tidy(inside)) == sign:
            yield start, end
