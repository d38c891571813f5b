"""The stretch of one row, and what it takes from a state: ordinates, rises and functions."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.number import Number
from mohr.common.sentences import say
from mohr.diagrams.catalogue import Part
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import ZERO, Tree, constant, total
from mohr.steps.given.geometry import Geometry
from mohr.steps.given.members import START, Line, MemberPlace, StraightLine
from mohr.steps.given.nodes import Direction
from mohr.steps.products.segments import Span
from mohr.steps.statics.forces import Forces, Walk
from mohr.steps.statics.naming import is_moment
from mohr.steps.statics.ordinates import Ordinate, Rise
from mohr.steps.statics.resultants import projected_share
from mohr.steps.step import Label, Step, Title

_HALF = sp.S.Half
_THIRD = sp.Rational(1, 3)
_BOW_IN_THE_MIDDLE = sp.Rational(3, 8)  # t − t³ at a half


class Station(NamedTuple):
    """A place on a span."""

    line: Line
    place: MemberPlace
    side: int
    before: Combination  # the length of the members before its own

    @property
    def along(self) -> Combination:
        """How far it is from the start of the span."""
        return self.before + self.place.along


class Stretch:
    """The part of a span that one row covers."""

    def __init__(self, geometry: Geometry, span: Span, start: Number, end: Number) -> None:
        self.geometry = geometry
        self.field = span.field
        self.span = span
        self.action = span.action
        self.lines = [geometry.line(element) for element in span.elements]
        self.bounds = start, end
        self.start = self._station(start, 1)
        self.end = self._station(end, -1)

    def _station(self, x: Number, side: int, along: Combination | None = None) -> Station:
        """The place at x of the span. `along` is its formula, if it is no break of a diagram."""
        element, _, own_x, _ = self.span.ordinate(x, side)
        number = self.span.elements.index(element)
        line = self.lines[number]
        before = sum((each.whole for each in self.lines[:number]), START)
        if along is None:
            return Station(line, line.place(own_x), side, before)
        place = line.known_or(MemberPlace(along - before, own_x))
        return Station(line, place, side, before)

    def inside(self, share: sp.Rational) -> Station:
        """The place at this share of its length."""
        start, end = self.bounds
        x = start + (end - start) * self.field.lift(share)
        return self._station(x, 1, self.start.along.toward(self.end.along, share))

    @property
    def length(self) -> Tree:
        return self.start.line.distance(self.end.along - self.start.along)

    @property
    def members(self) -> list[Line]:
        """The members that it lies on."""
        return self.lines[self.lines.index(self.start.line) : self.lines.index(self.end.line) + 1]

    def ordinate(self, state: Forces, at: Station) -> Tree:
        return state.ordinate(at.line, self.action, at.place, at.side)

    def ends(self, state: Forces) -> tuple[Tree, Tree]:
        """A state's ordinates at its start and its end."""
        return self.ordinate(state, self.start), self.ordinate(state, self.end)

    def function(self, state: Forces, is_backward: bool) -> tuple[Tree, Tree, Tree]:
        """A state's diagram as a function, and the two limits of its variable."""
        whole = sum((line.whole for line in self.lines), START)
        if is_backward:
            line = self.end.line
            before = self.end.before
            walk = Walk(self.lines[-1].ends[1], whole - before, -1)
            start = self.start.place if line is self.start.line else line.end(0)
            limits = (whole - self.end.along).tree, (whole - self.start.along).tree
        else:
            line = self.start.line
            start = self.start.place
            walk = Walk(self.lines[0].ends[0], -self.start.before)
            limits = self.start.along.tree, self.end.along.tree
        return state.function(line, self.action, start, walk), *limits

    def heights(self, state: Forces, part: Part) -> tuple[Tree, ...]:
        """What the table takes as the ordinates of one shape."""
        if part.kind in ("parabola", "cubic bow", "peak"):
            return (self._rise(state, part),)
        if part.kind == "trapezium":
            return self.ends(state)
        is_at_start = part.mirrored or part.kind == "rectangle"
        return (self.ordinate(state, self.start if is_at_start else self.end),)

    def apex(self, part: Part) -> Station:
        """Where a peak stands."""
        start, end = self.bounds
        assert part.apex is not None
        return self._station(start + part.apex * (end - start), 1)

    def _rise(self, state: Forces, part: Part) -> Step:
        """The step of how far a curve or a peak hangs from its chord. Each is written once."""
        is_peak = part.kind == "peak"
        from_loads = is_peak or self._has_plain_loads(state)
        at = self.apex(part) if is_peak else self.inside(_HALF)
        places = (*self.bounds, at.place.x)
        names = tuple(line.name for line in self.members)
        where = self.start.place.along, self.end.place.along, at.place.along
        # A position counts from its own member's start, so two peaks may share one.
        key = state.key(places, names, self.action, part.kind, where, at.line.name)
        owner = state.loaded if from_loads else state  # redundants add only straight lines
        if key not in owner.rises:
            if is_peak:
                formula = self._peak(owner, at)
            elif from_loads:
                formula = self._curve_from_loads(owner, part)
            else:
                formula = self._curve_from_ordinates(owner, part)
            title = self._title(owner, part, at)
            travels = state.book.travels(*places)
            is_couple = is_moment(self.action)
            step = owner.write(title, formula, part.ordinates[0], is_couple, travels=travels)
            if len(names) == 1 and self.end.along - self.start.along != self.start.line.whole:
                step.stretch = self.start.place.along.tree, self.end.place.along.tree
            place = Ordinate(at.line.element, self.action, at.place.x, 1)
            owner.rises[key] = Rise(place, part), step
        state.rises[key] = owner.rises[key]
        return owner.rises[key][1]

    def _title(self, state: Forces, part: Part, at: Station) -> Title:
        """The title of a rise, which is shown in words and has no label."""
        members = "–".join(dict.fromkeys(line.name for line in (self.start.line, self.end.line)))
        shape = say(part.kind)
        if self.action not in ("M", "Mz") or self.geometry.statics.space.actions.get("My"):
            shape = say("{shape} of {action}", shape=shape, action=self.action)
        lead = say("{shape} on {member}", shape=shape, member=members)
        where = f"{at.line.name}, {part.kind} at {at.line.position_text(at.place.x)}"
        title = state.name.title(self.action, where, lead, Label(""), is_moment(self.action))
        return title._replace(label=None, lead=lead)

    def _has_plain_loads(self, state: Forces) -> bool:
        """Whether a moment's curve is that of a straight load across a straight member."""
        spreads = [spread for line in self.members for spread in state.loads.spreads_on(line)]
        return (
            self.action[0] == "M"
            and isinstance(self.start.line, StraightLine)
            and not any(spread.key == "m" and spread.degree for spread in spreads)
        )

    def _sagging(self, line: Line) -> Direction:
        """The way in which a load makes the diagram positive."""
        axes = line.axes(START)
        return axes[2] if self.action == "My" else axes[1].times(-1)

    def _load_at(self, state: Forces, at: Station) -> Tree:
        """The intensity at a place of all distributed loads across the member."""
        order = self.field.order
        terms = []
        for spread in state.loads.spreads_on(at.line):
            share = self.geometry.dot(spread.direction(START), self._sagging(at.line))
            if spread.key == "m" or share == ZERO:
                continue
            has_begun = (order(at.place.x, spread.start.x) or at.side) > 0
            has_ended = (order(at.place.x, spread.end.x) or at.side) > 0
            if has_begun and not has_ended:
                terms.append(spread.size(at.place.along) * projected_share(spread) * share)
        return total(terms)

    def _curve_from_loads(self, state: Forces, part: Part) -> Tree:
        """q s²/8 for the load at the start, and q s²/6 for what it grows by."""
        first = self._load_at(state, self.start)
        if part.kind == "parabola":
            return first * self.length**2 / 8
        growth = first if part.mirrored else self._load_at(state, self.end) - first
        return growth * self.length**2 / 6

    def _curve_from_ordinates(self, state: Forces, part: Part) -> Tree:
        """The rise of a curve from ordinates of its diagram, where the loads do not give it."""
        first, last = self.ends(state)
        if part.kind == "cubic bow":
            bow = self._bow(state)
            return -bow if part.mirrored else bow
        sag = self.ordinate(state, self.inside(_HALF)) - (first + last) / 2
        piece = state.piece_at(self.start.line, self.action, self.start.place)
        if isinstance(piece.value, Polynomial) and piece.value.degree == 3:
            return sag - constant(_BOW_IN_THE_MIDDLE) * self._bow(state)
        return sag

    def _bow(self, state: Forces) -> Tree:
        """The height of the cubic part, from the third difference of four even ordinates."""
        first, last = self.ends(state)
        second, third = (self.ordinate(state, self.inside(n * _THIRD)) for n in (1, 2))
        return constant(sp.Rational(9, 2)) * (first - 3 * second + 3 * third - last)

    def _peak(self, state: Forces, apex: Station) -> Tree:
        """F a b/s, for the forces that stand at the apex."""
        forces = []
        node = apex.line.ends[0] if apex.line.end_at(apex.place.x) == 0 else None
        for load in state.loads.points:
            is_here = load.spot == node
            for line, start in zip(self.lines, self.span.starts, strict=True):
                if load.is_on(line) and load.place is not None:
                    here = self.span.starts[self.lines.index(apex.line)] + apex.place.x
                    is_here = self.field.same(here, start + load.place.x)
            if is_here and not load.is_couple:
                forces.append(
                    load.size * self.geometry.dot(load.direction, self._sagging(apex.line))
                )
        before, after = apex.along - self.start.along, self.end.along - apex.along
        return total(forces) * before.tree * after.tree / self.length
