"""Checks solve(...) with the displacement route: at each root, and for roots left out."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.printing import figures
from mohr.algebra.numeric.evaluate import real
from mohr.common.sentences import say
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.routes import DISPLACEMENT, TABLE, Compared, Route, Routes
from mohr.model.queries import Query
from mohr.questions.asked.formulas import Solve
from mohr.questions.asked.places import Places, Spot

_STEPS = 200
_BESIDE = 1e-10  # of the member's length: on one side of a jump
_CANCELLED = 1e-3
_FITTED = 10  # a place rests on a curve that is itself only as good as the tolerance


def _size(solution: Displacements, query: Query, x: float | None = None) -> float:
    """How large such a result is in this structure."""
    bound = None if x is None else {X: x}
    size = 0.0
    for factor, quantity in query.parts:
        usual = solution.size_of(quantity)
        if quantity.kind in ("reaction", "action"):
            arm = solution.arm if quantity.component >= 3 else 1.0
            usual = max(usual, _CANCELLED * _restraining(solution) * arm)
        size += usual * abs(solution.field.lift(factor, bound))
    return size


def _restraining(solution: Displacements) -> float:
    """The force that would undo the displacements. Free strains leave no other to judge by."""
    flexibilities = (
        abs(compliance.at((bay.start + bay.end) / 2)) * transfer.length ** (3 if n >= 3 else 1)
        for transfer in solution.transfers.values()
        for bay in transfer.bays
        for n, compliance in bay.compliances.items()
    )
    return float(solution.scale(True) / min(flexibilities, default=math.inf))


def of_solve(routes: Routes, answer: Solve) -> Iterator[Compared]:
    """The structure is solved with each root in the symbol's place."""
    (query,), symbol = answer.special.queries, answer.unknown.name
    for root in answer.roots:
        point = {name: real(value, {}) for name, value in root.point.items() if name != symbol}
        point[symbol] = real(root.value, point)
        name = say(
            "{name}, at {symbol} = {value}",
            name=query.text,
            symbol=symbol,
            value=figures(point[symbol]),
        )
        table = Route(TABLE, routes.field.owned(answer.target), True)
        try:
            solution = routes.in_floats(point)
            value = solution.value(query)
        except ArithmeticError as error:
            yield Compared(name, [table, routes.not_run(DISPLACEMENT, error, point)])
            continue
        wanted = real(answer.target, point)
        agrees = abs(value - wanted) <= routes.tolerance * (abs(wanted) + _size(solution, query))
        others = {name: value for name, value in point.items() if name != symbol}
        route = Route(DISPLACEMENT, sp.Float(value), agrees, routes.remark(others, wanted))
        yield Compared(name, [table, route])


def of_places(routes: Routes, answer: Places) -> list[Compared]:
    point = routes.point(answer.facts, sorted(answer.query.symbols))
    try:
        curve = _Curve(routes, answer, point)
        return [*(row for spot in answer.spots for row in curve.at(spot)), curve.left_out()]
    except ArithmeticError as error:
        table = Route(TABLE, routes.field.owned(answer.target), True)
        return [Compared(answer.name, [table, routes.not_run(DISPLACEMENT, error, point)])]


class _Curve:
    """The result less the value that it is to have, by the displacement route."""

    def __init__(self, routes: Routes, answer: Places, point: dict[str, float]) -> None:
        self.routes, self.answer, self.point = routes, answer, point
        self.query, self.solution = answer.curve.query, routes.in_floats(point)
        transfer = self.solution.transfers[answer.member]
        self.length = transfer.length
        even = (self.length * n / _STEPS for n in range(_STEPS + 1))
        places = {*even, *(x for cut in transfer.cuts for x in self._beside(cut))}
        self.samples = [(x, self.gap(x)) for x in sorted(places)]
        size = max(abs(gap) for _, gap in self.samples)
        size += 1e-3 * _size(self.solution, self.query, self.length)
        self.slack = _FITTED * routes.tolerance * size

    def _beside(self, x: float) -> list[float]:
        step = _BESIDE * self.length
        return [max(x - step, 0.0), min(x + step, self.length)]

    def _number(self, formula: sp.Expr, x: float) -> float:
        return real(formula, self.point | {X.name: x})

    def gap(self, x: float) -> float:
        return float(self.solution.value(self.query, x) - self._number(self.answer.target, x))

    def _row(self, stated: sp.Expr, place: sp.Expr, x: float, is_sound: bool = True) -> Compared:
        field, wanted = self.routes.field, self._number(stated, x)
        value = self.solution.value(self.query, x)
        agrees = is_sound and abs(value - wanted) <= self.slack
        name = say("{name}, at x = {x}", name=self.query.text, x=figures(x))
        remark = self.routes.remark(self.point, wanted)
        table = Route(TABLE, field.owned(stated.xreplace({X: place})), True)
        return Compared(name, [table, Route(DISPLACEMENT, sp.Float(value), agrees, remark)])

    def at(self, spot: Spot) -> Iterator[Compared]:
        target = self.answer.target
        start, end = real(spot.start, self.point), real(spot.end, self.point)
        before, after = self._beside(start)
        if spot.kind == "point":
            nearest = min(start, before, after, key=lambda x: abs(self.gap(x)))
            yield self._row(target, spot.start, nearest)
        elif spot.kind == "jump":
            crosses = self.gap(before) * self.gap(after) < 0
            for piece, x in zip(
                self.answer.curve.pieces[spot.piece :], (before, after), strict=False
            ):
                yield self._row(piece.value, spot.start, x, crosses)
        else:
            last = self._beside(end)[0]
            inside = (gap for x, gap in self.samples if after <= x <= last)
            is_level = all(abs(gap) <= self.slack for gap in inside)
            yield self._row(target, (spot.start + spot.end) / 2, (start + end) / 2, is_level)

    def left_out(self) -> Compared:
        """Each change of sign, and each end that has the value, must be among the places."""
        signed = [(x, gap) for x, gap in self.samples if abs(gap) > self.slack]
        brackets = [(a, b) for (a, first), (b, second) in pairwise(signed) if first * second < 0]
        ends = self.samples[0], self.samples[-1]
        brackets += [(x, x) for x, gap in ends if abs(gap) <= 1e-7 * self.slack]
        spans = [[real(x, self.point) for x in (s.start, s.end)] for s in self.answer.spots]
        edge = 1e-6 * self.length
        count = sum(
            not any(a - edge <= end and start <= b + edge for start, end in spans)
            for a, b in brackets
        )
        name = say("{name}: places left out", name=self.answer.name)
        remark = say("in {count} steps", count=_STEPS)
        found = Route(DISPLACEMENT, sp.Integer(count), not count, remark)
        return Compared(name, [Route(TABLE, sp.S.Zero, True), found])
