"""Checks solve(...) with the displacement route: at each root, and for roots left out."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.printing import figures
from mohr.algebra.number import as_float, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import say
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.routes import DISPLACEMENT, NEAR_ZERO, TABLE, Compared, Route, Routes
from mohr.model.queries import Query
from mohr.model.spaces import is_rotation
from mohr.questions.asked.formulas import Solve
from mohr.questions.asked.places import Places, Spot

_STEPS = 200  # along the member, in the search for places left out
_BESIDE = 1e-10  # of the member's length: on one side of a jump
_CANCELLED = 1e-3  # of the restraining force: forces that are smaller are what cancelling left
_AT_AN_END = 1e-7  # of the slack: only an end that has the value so nearly must be a place
_NEAR = 1e-6  # of the member's length: a change of sign this near a place belongs to it
_FITTED = 10  # a place rests on a curve that is itself only as good as the tolerance


def _size(solution: Displacements, query: Query, x: float | None = None) -> float:
    """How large such a result is in this structure."""
    bound = None if x is None else {X: from_float(x)}
    size = 0.0
    for factor, quantity in query.parts:
        usual = solution.size_of(quantity)
        if quantity.kind in ("reaction", "action"):
            arm = solution.frame.arm if is_rotation(quantity.component) else 1.0
            usual = max(usual, _CANCELLED * _restraining(solution) * arm)
        size += usual * solution.field.size(solution.field.lift(factor, bound))
    return size


def _restraining(solution: Displacements) -> float:
    """The force that would undo the displacements. Free strains leave no other to judge by."""
    flexibilities = (
        flexibility
        for transfer in solution.transfers.values()
        for bay in transfer.bays
        for flexibility in transfer.flexibilities(bay)
    )
    return solution.motion_scale() / min(flexibilities, default=math.inf)


def of_solve(routes: Routes, answer: Solve) -> Iterator[Compared]:
    """The structure is solved with each root in the symbol's place."""
    (query,) = answer.special.queries
    symbol = answer.unknown.name
    for root in answer.roots:
        point = {name: real(value, {}) for name, value in root.point.items() if name != symbol}
        point[symbol] = real(root.value, point)
        name = say(
            "{name}, at {symbol} = {value}",
            name=query.text,
            symbol=symbol,
            value=figures(point[symbol]),
        )
        table = routes.stated(answer.target)
        try:
            solution = routes.in_floats(point)
            value = solution.float_value(query)
        except ArithmeticError as error:
            yield Compared(name, [table, routes.not_run(DISPLACEMENT, error, point)])
            continue
        wanted = real(answer.target, point)
        agrees = abs(value - wanted) <= routes.tolerance * (abs(wanted) + _size(solution, query))
        others = {name: value for name, value in point.items() if name != symbol}
        route = Route(DISPLACEMENT, sp.Float(value), agrees, routes.remark(others, wanted))
        yield Compared(name, [table, route])


def of_places(routes: Routes, answer: Places) -> list[Compared]:
    """The result must have the value at each place that was found, and at no other."""
    point = routes.point(answer.facts, sorted(answer.query.symbols))
    try:
        curve = _Curve(routes, answer, point, routes.in_floats(point))
        return [*(row for spot in answer.spots for row in curve.at(spot)), curve.left_out()]
    except ArithmeticError as error:
        table = routes.stated(answer.target)
        return [Compared(answer.name, [table, routes.not_run(DISPLACEMENT, error, point)])]


class _Curve:
    """The result less the value that it is to have, by the displacement route."""

    def __init__(
        self, routes: Routes, answer: Places, point: dict[str, float], solution: Displacements
    ) -> None:
        self.routes = routes
        self.answer = answer
        self.point = point
        self.solution = solution
        self.query = answer.curve.query
        self.length = as_float(solution.transfers[answer.member].length)

    @cached_property
    def samples(self) -> list[tuple[float, float]]:
        """Positions with their gaps: at even steps, and on both sides of each cut."""
        places = {self.length * n / _STEPS for n in range(_STEPS + 1)}
        for cut in self.solution.transfers[self.answer.member].cuts:
            places.update(self._beside(as_float(cut)))
        return [(x, self.gap(x)) for x in sorted(places)]

    @cached_property
    def slack(self) -> float:
        """A gap no larger than this counts as none."""
        size = max(abs(gap) for _, gap in self.samples)
        size += NEAR_ZERO * _size(self.solution, self.query, self.length)
        return _FITTED * self.routes.tolerance * size

    def _beside(self, x: float) -> tuple[float, float]:
        """Just before a position and just after it, but not off the member."""
        step = _BESIDE * self.length
        return max(x - step, 0.0), min(x + step, self.length)

    def _number(self, formula: sp.Expr, x: float) -> float:
        return real(formula, self.point | {X.name: x})

    def gap(self, x: float) -> float:
        return self.solution.float_value(self.query, x) - self._number(self.answer.target, x)

    def _row(self, stated: sp.Expr, place: sp.Expr, x: float, is_sound: bool = True) -> Compared:
        """The route's value at x against a formula. It cannot agree unless `is_sound`."""
        wanted = self._number(stated, x)
        value = self.solution.float_value(self.query, x)
        agrees = is_sound and abs(value - wanted) <= self.slack
        name = say("{name}, at x = {x}", name=self.query.text, x=figures(x))
        remark = self.routes.remark(self.point, wanted)
        table = self.routes.stated(stated.xreplace({X: place}))
        return Compared(name, [table, Route(DISPLACEMENT, sp.Float(value), agrees, remark)])

    def at(self, spot: Spot) -> Iterator[Compared]:
        """A point must have the value, a jump must cross it, and a stretch must keep it."""
        target = self.answer.target
        start, end = real(spot.start, self.point), real(spot.end, self.point)
        before, after = self._beside(start)
        if spot.kind == "point":
            nearest = min(start, before, after, key=lambda x: abs(self.gap(x)))
            yield self._row(target, spot.start, nearest)
        elif spot.kind == "jump":
            crosses = self.gap(before) * self.gap(after) < 0
            pieces = self.answer.curve.pieces[spot.piece :]
            for piece, x in zip(pieces, (before, after), strict=False):
                yield self._row(piece.value, spot.start, x, crosses)
        else:
            last, _ = self._beside(end)
            inside = (gap for x, gap in self.samples if after <= x <= last)
            is_level = all(abs(gap) <= self.slack for gap in inside)
            yield self._row(target, (spot.start + spot.end) / 2, (start + end) / 2, is_level)

    def _brackets(self) -> list[tuple[float, float]]:
        """The stretches in which the gap changes its sign, and the ends at which it is zero."""
        signed = [(x, gap) for x, gap in self.samples if abs(gap) > self.slack]
        brackets = [(a, b) for (a, first), (b, second) in pairwise(signed) if first * second < 0]
        ends = self.samples[0], self.samples[-1]
        return brackets + [(x, x) for x, gap in ends if abs(gap) <= _AT_AN_END * self.slack]

    def left_out(self) -> Compared:
        """Each change of sign, and each end that has the value, must be among the places."""
        spans = [(real(s.start, self.point), real(s.end, self.point)) for s in self.answer.spots]
        near = _NEAR * self.length
        count = 0
        for a, b in self._brackets():
            if not any(a - near <= end and start <= b + near for start, end in spans):
                count += 1
        name = say("{name}: places left out", name=self.answer.name)
        remark = say("in {count} steps", count=_STEPS)
        found = Route(DISPLACEMENT, sp.Integer(count), not count, remark)
        return Compared(name, [Route(TABLE, sp.S.Zero, True), found])
