"""From a spot that the search found to loads on the structure, in the model's own arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.number import Number
from mohr.model.parts import LineLoad
from mohr.model.queries import Query
from mohr.questions.extremes import rationalised
from mohr.questions.influence import Influence
from mohr.questions.moving.arrangement import Arrangement, Section
from mohr.questions.moving.bays import PERMANENT, Part
from mohr.questions.moving.cells import FIXED
from mohr.questions.moving.climb import Spot
from mohr.questions.moving.lanes import harmful_stretches, joined_up
from mohr.questions.moving.sheets import MOST_DEGREE, Block, gains_of
from mohr.questions.moving.track import Crossing, Stretch

_NEAR = 1e-5  # of a cell: so well the search knows a smooth peak's place, at worst
_SIMPLE = 1000  # the largest denominator that is guessed


class Placed(NamedTuple):
    arrangement: Arrangement
    section: Section


class _Cover(NamedTuple):
    """A part of a lane. An end is a place, or None for the section."""

    load: LineLoad
    block: Block
    ends: tuple[Number, Number]
    rounded: bool


def _through(xs: Sequence[Number], ys: Sequence[Number]) -> Polynomial:
    """The polynomial through these points, by Newton's divided differences."""
    differences, total, basis = list(ys), Polynomial(), Polynomial([xs[0] / xs[0]])
    for n, x in enumerate(xs):
        total = Polynomial(total + basis.times(differences[0]))
        basis = Polynomial(basis * Polynomial([-x, x / x]))
        differences = [
            (b - a) / (xs[m + n + 1] - xs[m]) for m, (a, b) in enumerate(pairwise(differences))
        ]
    return total


class InCell:
    """Shares across the cell and along it run from 0 to 1. Decimals keep so many `digits`."""

    def __init__(self, spot: Spot, sign: int, parts: Collection[Part], digits: int = 12) -> None:
        self.spot, self.sign, self.parts, self.digits = spot, sign, parts, digits
        self.plane, self.bay = spot.plane, spot.plane.bay
        self.traffic, self.number = self.bay.survey.traffic, self.bay.survey.number
        self.field, self.way = self.traffic.field, int(spot.cell.way[0])
        self.shares = (spot.u + 1) / 2, (spot.v + 1) / 2
        section = float(spot.cell.at(np.array([[spot.u]]), np.array([[spot.v]]))[0].item())
        section = min(max(section, -1.0), 1.0)
        self.live = self.bay.live_at(section, sign, parts)
        self.covers = [
            c for part in self.bay.lanes if part in parts for c in self._covers(part, section)
        ]

    def _decimal(self, share: float) -> Number:
        return rationalised(self.field, sp.Float(round(share, self.digits)))

    def _covers(self, part: Part, section: float) -> Iterator[_Cover]:
        (sheet, size), load = self.bay.lanes[part], self.traffic.lanes[part[1]]
        numbers, (places,), (gains,) = gains_of(sheet, np.array([section]), self.sign * size)
        least = max(1e-10 * sheet.size, 10 * sheet.error) * abs(size)
        for row, number in enumerate(numbers):
            block = sheet.blocks[number]
            ends = {0: block.first, len(gains[row]): block.last}
            if block.is_own:  # it has two rows, which meet at the section
                ends[len(gains[row]) if row == numbers.index(number) else 0] = None
            for run in _harmful_runs(gains[row], least):
                shares = {n: self._decimal((places[row, n] + 1) / 2) for n in run}
                inner = {n: block.first + (block.last - block.first) * shares[n] for n in run}
                start, end = ((inner | ends)[n] for n in run)
                yield _Cover(load, block, (start, end), not set(run) <= ends.keys())

    def _place(self, across: Number, along: Number) -> tuple[Number, Number]:
        """The section's x, and the train's head."""
        bay, cell, terms = self.bay, self.spot.cell, self.plane.terms
        if not self.way:
            return bay.start + (bay.end - bay.start) * across, None
        first, last = (
            self.plane.edges[edge] + self.way * terms[term].distance for edge, term in cell.heads[0]
        )
        head = first + (last - first) * along
        own = next((block.leg for block in self.plane.blocks if block.is_own), None)
        low, high = (
            end
            if own is None or term == FIXED
            else own.local(head - self.way * terms[term].distance)
            for term, end in zip(cell.sides[0], (bay.start, bay.end), strict=True)
        )
        return low + (high - low) * across, head

    def _compare(self, a: Number, b: Number) -> int:
        """At the numbers in hand. If only [values] make them one place, the formulas say so."""
        gap, track = self.number(a - b), self.bay.survey.track
        if abs(gap) > 1e-11 * self.number(track.length if track else self.bay.element.length):
            return 1 if gap > 0 else -1
        self.field.vanishes_at_values(a - b)
        return 0

    def _crossings(self, x: Number, head: Number, rounded: bool) -> list[Crossing]:
        track, element, half = self.bay.survey.track, self.bay.element, self.field.one / 2
        if track is None or not self.way:
            return []
        middle, beside = self._place(half, half)
        crossing = track.standing(self.way, head, beside, self._compare, [(element, x)])
        if not crossing.way:
            return []
        axles = []
        for axle in crossing.axles:  # each keeps the side of the section that it has in the cell
            there = axle.leg.local(beside - self.way * track.distances[axle.number])
            lean = self._compare(there, middle) if axle.leg.element is element else 0
            axles.append(axle._replace(lean=lean))
        return [crossing._replace(axles=axles, rounded=rounded)]

    def _lanes(self, x: Number) -> list[Stretch]:
        stretches = []
        for load, block, ends, rounded in self.covers:
            start, end = (x if place is None else place for place in ends)
            if self._compare(start, end) < 0:
                is_rounded = rounded and self.field.exact
                stretches.append(Stretch(load, block.leg.element, start, end, is_rounded))
        return joined_up(self.field, stretches)

    def placed(
        self, across: Number, along: Number, rounded: tuple[bool, bool] = (False, False)
    ) -> Placed:
        bay, (x, head) = self.bay, self._place(across, along)
        x = next((end for end in (bay.start, bay.end) if not self._compare(x, end)), x)
        side = 1 if self._compare(x, bay.end) else -1
        is_rounded = any(rounded) and x is not bay.start and x is not bay.end
        fixed = self.traffic.solved.structure.loads if PERMANENT in self.parts else ()
        crossings = self._crossings(x, head, rounded[1])
        return Placed(
            Arrangement(fixed, self.live, self._lanes(x), crossings),
            Section(bay.quantity, bay.element, x, side, is_rounded),
        )

    def in_decimals(self) -> Placed:
        across, along = map(self._decimal, self.shares)
        is_free = [self.field.exact and share not in (0, 1) for share in self.shares]
        return self.placed(across, along, (is_free[0], is_free[1]))

    def value(self, placed: Placed) -> Number:
        return placed.arrangement.value(self.traffic.solved, placed.section)

    def _curve(self, shares: Callable[[Number], Sequence[Number]]) -> Polynomial | None:
        """The result along a line through the cell, if it is a polynomial there."""
        field, count = self.field, self.bay.degree + 2
        places = [field.one * (n + 1) / (count + 1) for n in range(count)]
        with field.scope(field.facts):  # what is only tried leaves no conditions
            curve = _through(places, [self.value(self.placed(*shares(t))) for t in places])
        return curve if curve.degree < count - 1 else None

    def _on_an_edge(self, free: int, edge: Number) -> Placed | None:
        def shares(t: Number) -> list[Number]:
            return [t, edge][:: 1 - 2 * free]

        assert isinstance(self.field, ExactField)
        if (curve := self._curve(shares)) is None:
            return None
        roots = closed_roots(self.field, curve.derivative())[0]
        near = (root for root in roots if abs(self.number(root) - self.shares[free]) < _NEAR)
        return next((self.placed(*shares(root)) for root in near), None)

    def _inside(self) -> Placed | None:
        """Simple shares are guessed, and proved by both slopes being zero."""
        guesses = [sp.Rational(share).limit_denominator(_SIMPLE) for share in self.shares]
        if any(abs(float(g) - share) > 1e-7 for g, share in zip(guesses, self.shares, strict=True)):
            return None
        across, along = map(self.field.lift, guesses)
        for curve, at in (
            (self._curve(lambda t: (t, along)), across),
            (self._curve(lambda t: (across, t)), along),
        ):
            if curve is None or not self.field.is_zero(curve.derivative().at(at) + self.field.zero):
                return None
        return self.placed(across, along)

    def _with_exact_lanes(self, placed: Placed) -> Placed:
        """At a fixed place the ends of a lane may have a closed form."""
        field, section = self.field, placed.section
        quantity = replace(section.quantity, position=field.tidy(section.x))
        query, lanes = Query("", ((sp.S.One, quantity),)), []
        for load in self.traffic.lanes:
            unit = {load.component: sp.S.One}
            line = Influence(self.traffic.solved, query, [load.member], unit)
            lanes += harmful_stretches(line, load, self.sign)
        return Placed(placed.arrangement._replace(lanes=lanes), section)

    def exactly(self) -> Placed:
        """With a closed form for each place that has one, as far as one is found."""
        rough = self.in_decimals()
        free = [n for n, share in enumerate(self.shares) if share not in (0, 1)]
        if not self.field.exact or self.bay.degree > MOST_DEGREE:
            return rough
        if any(cover.rounded for cover in self.covers):
            return rough if rough.section.rounded or 1 in free else self._with_exact_lanes(rough)
        if len(free) == 1:
            return self._on_an_edge(free[0], self._decimal(self.shares[1 - free[0]])) or rough
        return (self._inside() if free else None) or rough


def _harmful_runs(gains: Sequence[float], least: float) -> Iterator[tuple[int, int]]:
    """The numbers of the places between which the gains are positive. Noise joins its neighbour."""
    starts: list[tuple[int, bool]] = []
    steps = ((n, gain) for n, gain in enumerate(gains) if gain)
    for is_harmful, group in groupby(steps, lambda step: bool(step[1] > 0)):
        numbers, sizes = zip(*group, strict=True)
        if abs(sum(sizes)) > least and not (starts and starts[-1][1] == is_harmful):
            starts.append((numbers[0] if starts else 0, is_harmful))
    for (start, is_harmful), (end, _) in pairwise([*starts, (len(gains), False)]):
        if is_harmful:
            yield start, end
