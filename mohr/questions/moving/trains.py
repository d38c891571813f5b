"""A train's worst position for a result at one place, from that result's influence line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial, polynomial_in
from mohr.algebra.field import X
from mohr.algebra.number import Number, as_float
from mohr.analysis.element import Element
from mohr.analysis.loading import loading_of
from mohr.analysis.solved import Solved
from mohr.model.queries import Query
from mohr.questions.curves import fixed_places
from mohr.questions.extremes import extremum, rationalised
from mohr.questions.influence import Influence
from mohr.questions.moving.track import Crossing, Stretch, Track
from mohr.questions.working import under, work_out


class _Covering(Influence):
    """The result of a unit patch that covers a member from its first node up to x."""

    DEGREE = 4

    def __init__(self, solved: Solved, query: Query, track: Track) -> None:
        self._spread = replace(track.spread(sp.S.One), case="")
        super().__init__(solved, query, track.train.members, {})

    def breaks(self, element: Element) -> list[Number]:
        if not self._spread.projected:
            return super().breaks(element)
        direction = self._spread.component
        seen = element.axis.projection(direction, self.field.zero, element.length)
        return [*super().breaks(element), *(piece.end for piece in seen)]

    def size_on(self, element: Element) -> float:
        return as_float(element.length)

    def loaded(self, element: Element, x: Number) -> Solved:
        solved = self.solved
        field = self.field
        if not element.axis.curved:
            return under(solved, Stretch(self._spread, element, field.zero, x).loads(sp.S.One))
        # Where a curve folds back is known for all of it, and not up to a symbol.
        loading = loading_of(solved.statics, [replace(self._spread, member=element.name)])
        loads = loading.on_members[element.name]
        loads.spreads = [
            spread._replace(end=x) if field.order(x, spread.end) < 0 else spread
            for spread in loads.spreads
            if field.order(x, spread.start) > 0
        ]
        return Solved(solved.method, solved.method.respond(loading))


@dataclass(frozen=True)
class _OnTrack:
    """A line as a function of the track's coordinate.

    It has one of its `formulas` before the first of its `breaks`, and one after each.
    """

    track: Track
    formulas: list[sp.Expr]
    breaks: list[Number]

    @cached_property
    def polynomials(self) -> list[Polynomial] | None:
        """In floats a fit of high degree would lose its digits if it were multiplied out."""
        field = self.track.field
        is_plain = field.exact or all(leg.element.uniform for leg in self.track.legs)
        if not (is_plain and all(formula.is_polynomial(X) for formula in self.formulas)):
            return None
        return [polynomial_in(field, formula, X) for formula in self.formulas]

    def number_at(self, s: Number) -> int:
        """The number of the formula that holds there."""
        order = self.track.compare
        return next((n for n, b in enumerate(self.breaks) if order(s, b) < 0), len(self.breaks))


def _on_track(track: Track, line: Influence) -> _OnTrack:
    """A covering load's line sums up over the legs, and keeps its last value beyond the track."""
    field = track.field
    field.facts += line.facts
    pieces: list[Piece[sp.Expr]] = []
    covered = sp.S.Zero  # what the legs so far give
    for leg in track.legs:
        local = (X - field.tidy(leg.start)) if leg.way > 0 else (field.tidy(leg.end) - X)
        before = sp.S.Zero
        scale = 1
        if isinstance(line, _Covering):
            whole = field.tidy(line.at(leg.element, leg.element.length).value)
            before = covered if leg.way > 0 else covered + whole
            scale = leg.way
            covered += whole
        for start, end, working in line.along[leg.element.name][:: leg.way]:
            first, last = (leg.along(start), leg.along(end))[:: leg.way]
            pieces.append(Piece(first, last, before + scale * working.formula.xreplace({X: local})))
    formulas = [sp.S.Zero, *(piece.value for piece in pieces), covered]
    return _OnTrack(track, formulas, [pieces[0].start, *(piece.end for piece in pieces)])


class _Term(NamedTuple):
    """An axle, or one end of a patch."""

    line: _OnTrack
    distance: Number
    size: Number


class _Reach(NamedTuple):
    """Positions of the head over which the train's effect is one formula."""

    way: int
    start: Number
    end: Number
    formula: sp.Expr


def axle_unit(track: Track) -> sp.Expr:
    """The unit load points as the axles do."""
    size = track.forces[0] if track.forces else track.train.patches[0].size * track.factor
    return sp.Integer(-1 if size.could_extract_minus_sign() else 1)


def _terms(track: Track, way: int, axles: _OnTrack, patches: _OnTrack | None) -> Iterator[_Term]:
    """A patch is a load that covers all up to its front, less one up to its rear."""
    lift = track.field.lift
    for distance, force in zip(track.distances, track.forces, strict=True):
        yield _Term(axles, distance, lift(axle_unit(track) * force))
    for front, rear, size in track.train.patches:
        assert patches is not None
        yield _Term(patches, lift(front), way * lift(size * track.factor))
        yield _Term(patches, lift(rear), -way * lift(size * track.factor))


def _reaches(track: Track, way: int, terms: Sequence[_Term]) -> Iterator[_Reach]:
    """The train's effect in one direction: a new formula wherever a term passes a break."""
    field = track.field
    breaks = [s + way * term.distance for term in terms for s in term.line.breaks]
    for start, end in pairwise(track.in_order(breaks)):
        summed = Polynomial()
        formula = sp.S.Zero
        for line, distance, size in terms:
            number = line.number_at((start + end) / 2 - way * distance)
            if line.polynomials is not None:
                shifted = line.polynomials[number].on(-way * distance, field.one)
                summed = summed + shifted.times(size)
            else:
                place = X - way * field.tidy(distance)
                formula += field.tidy(size) * line.formulas[number].xreplace({X: place})
        yield _Reach(way, start, end, formula + summed.expression(field, X))


def _coincidences(track: Track, query: Query, way: int) -> Iterator[Number]:
    """The heads at which the train gives what no limit from either side does: two axles stand at
    jumps of the line, or one stands where the place asked for is an end of the track."""
    ends = [track.field.zero, track.length]
    asked = [leg.along(x) for leg in track.legs for x in fixed_places(leg.element, query)]
    jumps = track.in_order([*ends, *asked])

    def is_among(s: Number, places: Sequence[Number]) -> bool:
        return any(not track.compare(s, place) for place in places)

    for jump in jumps:
        is_asked_at_an_end = is_among(jump, ends) and is_among(jump, asked)
        for number, distance in enumerate(track.distances):
            head = jump + way * distance
            behind = (head - way * other for other in track.distances[number + 1 :])
            if is_asked_at_an_end or any(is_among(s, jumps) for s in behind):
                yield head


def _all_reaches(
    line: Influence, track: Track, marks: Sequence[tuple[Element, Number]]
) -> list[_Reach]:
    """The train off the track, on its way in each direction, and at each of the coincidences."""
    field = line.field
    axles = _on_track(track, line)
    patches = None
    if track.train.patches:
        covering = _Covering(line.solved, line.query, track)
        covering.trace()
        patches = _on_track(track, covering)
    reaches = [_Reach(0, -field.one, field.zero, sp.S.Zero)]
    for way in (1, -1):
        reaches += _reaches(track, way, list(_terms(track, way, axles, patches)))
    for way in (1, -1):
        for head in _coincidences(track, line.query, way):
            loads = track.standing(way, head, head, track.compare, marks).loads()
            value = work_out(*under(line.solved, loads), line.query).value
            reaches.append(_Reach(way, head, head, field.tidy(value)))
    return reaches


def worst_crossing(line: Influence, track: Track, sign: int) -> tuple[Crossing, sp.Expr]:
    """The train's position, and what it adds."""
    field = line.field
    marks = [(leg.element, x) for leg in track.legs for x in fixed_places(leg.element, line.query)]
    reaches = _all_reaches(line, track, marks)
    pieces = [Piece(field.tidy(r.start), field.tidy(r.end), r.formula) for r in reaches]
    number, (position, value) = extremum(field, pieces, sign)
    way, start, end, _ = reaches[number]
    if not way:
        return Crossing(track), value
    head = rationalised(field, position)
    is_inside = track.compare(head, start) and track.compare(head, end)
    beside = head if is_inside else (start + end) / 2
    crossing = track.standing(way, head, beside, track.compare, marks)
    return crossing._replace(rounded=field.exact and position.has(sp.Float)), value
