"""A train's worst position for a result at one place, from that result's influence line."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial, polynomial_in
from mohr.algebra.field import Number, X
from mohr.analysis.solving import Solved
from mohr.diagrams.diagram import in_order
from mohr.errors import InputError
from mohr.model.queries import Query
from mohr.questions.asked.track import Leg, Position, Track
from mohr.questions.extremes import extremum
from mohr.questions.influence import Influence


class Axle(NamedTuple):
    """One that stands on the track."""

    number: int
    leg: Leg
    piece: int  # of the influence line on that leg's member


class Crossing(NamedTuple):
    track: Track
    position: Position | None  # None where it is best off the structure
    value: sp.Expr
    line: Influence | None = None
    axles: tuple[Axle, ...] = ()


def worst_crossing(solved: Solved, query: Query, track: Track, sign: int) -> Crossing:
    """Between the positions at which an axle meets a break of the line, the sum is one formula."""
    field, train = solved.field, track.train
    unit = sp.Integer(-1 if track.forces[0].could_extract_minus_sign() else 1)  # as the axles act
    sizes = [unit * force for force in track.forces]
    line = Influence(solved, query, train.members, {train.component: unit})
    if line.variable != X:
        raise InputError(
            "x is a symbol of this model, and is needed as the train's position; rename it"
        )
    field.facts += line.facts
    pieces: list[Piece[sp.Expr]] = []
    owners: list[tuple[Leg, int]] = []
    for leg in track.legs:
        owners += [(leg, n) for n in range(len(line.along[leg.element.name]))][:: leg.way]
        local = (
            X - field.tidy(leg.start)
            if leg.way > 0
            else field.tidy(leg.start + leg.element.length) - X
        )
        for start, end, working in line.along[leg.element.name][:: leg.way]:
            first, last = (leg.along(start), leg.along(end))[:: leg.way]
            pieces.append(Piece(first, last, working.formula.xreplace({X: local})))
    cubic = all(
        piece.value.is_polynomial(X) and (field.exact or leg.element.uniform)
        for piece in pieces
        for leg in track.legs
    )
    functions = [polynomial_in(field, piece.value, X) for piece in pieces] if cubic else []
    distances, forces = ([field.lift(v) for v in values] for values in (train.distances, sizes))
    sums: list[Piece[sp.Expr]] = [Piece(sp.S.NegativeOne, sp.S.Zero, sp.S.Zero)]
    states: list[tuple[int, list[tuple[int, int]]]] = [(0, [])]
    for way in (1, -1):
        breaks = [
            x + way * d for x in (pieces[0].start, *(p.end for p in pieces)) for d in distances
        ]
        for start, end in pairwise(in_order(field, breaks)):
            places = (((start + end) / 2 - way * d) for d in distances)
            on = [
                (axle, n)
                for axle, s in enumerate(places)
                if (n := _piece_at(solved, pieces, s)) is not None
            ]
            if cubic:
                total = sum(
                    (
                        functions[n].on(-way * distances[a], field.one).times(forces[a])
                        for a, n in on
                    ),
                    Polynomial(),
                ).expression(field, X)
            else:
                total = sp.Add(
                    *(
                        sizes[a] * pieces[n].value.xreplace({X: X - way * train.distances[a]})
                        for a, n in on
                    )
                )
            sums.append(Piece(field.tidy(start), field.tidy(end), total))
            states.append((way, on))
    number, (head, value) = extremum(field, sums, sign)
    way, on = states[number]
    axles = tuple(Axle(axle, *owners[n]) for axle, n in on)
    return Crossing(track, Position(head, way) if on else None, value, line, axles)


def _piece_at(solved: Solved, pieces: list[Piece[sp.Expr]], s: Number) -> int | None:
    order = solved.field.order
    if order(s, pieces[0].start) < 0:
        return None
    return next((n for n, piece in enumerate(pieces) if order(s, piece.end) < 0), None)
