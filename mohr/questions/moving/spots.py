"""From a spot that the search found to loads on the structure, in the model's own arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import sympy as sp

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.algebra.numeric.columns import Array
from mohr.model.parts import LineLoad, Live
from mohr.questions.extremes import rationalised
from mohr.questions.influence import influence_line
from mohr.questions.moving.arrangement import Arrangement, Section
from mohr.questions.moving.cells import FIXED
from mohr.questions.moving.climb import Spot
from mohr.questions.moving.lanes import harmful_stretches, joined_up
from mohr.questions.moving.sheets import MOST_DEGREE, Block, gains_of
from mohr.questions.moving.survey import PERMANENT, SAME_PLACE, Part
from mohr.questions.moving.track import Crossing, Stretch
from mohr.questions.working import query_for

_NEAR = 1e-5  # of a cell: so well the search knows a smooth peak's place, at worst
_SIMPLE = 1000  # the largest denominator that is guessed
_GUESSED = 1e-7  # how near a simple share must be to the one found, to be tried
_NOISE = 1e-10  # of a lane's largest effect: a gain this small is none
_ACROSS, _ALONG = range(2)  # the two shares of a place in a cell


class Placed(NamedTuple):
    """The loads and the section that a place in a cell stands for."""

    arrangement: Arrangement
    section: Section


class _Cover(NamedTuple):
    """A part of a lane. An end is a place, or None for the section."""

    load: LineLoad
    block: Block
    ends: tuple[Number | None, Number | None]
    rounded: bool


def _through(field: Field, xs: Sequence[Number], ys: Sequence[Number]) -> Polynomial:
    """The polynomial through these points, by Newton's divided differences."""
    differences = list(ys)
    total = Polynomial()
    basis = Polynomial([field.one])
    for n, x in enumerate(xs):
        total = total + basis.times(differences[0])
        basis = basis * Polynomial([-x, field.one])
        differences = [
            (b - a) / (xs[m + n + 1] - xs[m]) for m, (a, b) in enumerate(pairwise(differences))
        ]
    return total


class InCell:
    """A spot, and the places near it in its cell.

    Shares across the cell and along it run from 0 to 1. Decimals keep so many `digits`.
    """

    def __init__(self, spot: Spot, sign: int, parts: Collection[Part], digits: int = 12) -> None:
        self.spot = spot
        self.sign = sign
        self.parts = parts
        self.digits = digits
        self.plane = spot.plane
        self.bay = spot.plane.bay
        self.traffic = self.bay.survey.traffic
        self.number = self.bay.survey.number
        self.field = self.traffic.field
        self.way = int(spot.cell.way[0])
        self.shares = (spot.u + 1) / 2, (spot.v + 1) / 2

    @cached_property
    def _section(self) -> float:
        """The spot's place on its bay, from -1 to 1."""
        sections, _ = self.spot.cell.at(np.array([[self.spot.u]]), np.array([[self.spot.v]]))
        return min(max(float(sections.item()), -1.0), 1.0)

    @cached_property
    def live(self) -> list[Live]:
        """The spans that do harm at the spot."""
        return self.bay.live_at(self._section, self.sign, self.parts)

    @cached_property
    def covers(self) -> list[_Cover]:
        """The parts of the lanes that do harm at the spot."""
        lanes = (part for part in self.bay.lanes if part in self.parts)
        return [cover for part in lanes for cover in self._covers(part)]

    def _decimal(self, share: float) -> Number:
        return rationalised(self.field, sp.Float(round(share, self.digits)))

    def _covers(self, part: Part) -> Iterator[_Cover]:
        sheet, size = self.bay.lanes[part]
        load = self.traffic.lanes[part.number]
        numbers, (places,), (gains,) = gains_of(sheet, np.array([self._section]), self.sign * size)
        least = max(_NOISE * sheet.size, 10 * sheet.error) * abs(size)
        for row, number in enumerate(numbers):
            block = sheet.blocks[number]
            last = len(gains[row])
            exact: dict[int, Number | None] = {0: block.first, last: block.last}
            if block.is_own:  # it has two rows, which meet at the section
                exact[last if row == numbers.index(number) else 0] = None
            for run in _harmful_runs(gains[row], least):
                start, end = (exact.get(n, self._on_block(block, places[row, n])) for n in run)
                yield _Cover(load, block, (start, end), not set(run) <= exact.keys())

    def _on_block(self, block: Block, t: float) -> Number:
        """In decimals, the x of a place that runs from -1 to 1 over a block."""
        return block.first + (block.last - block.first) * self._decimal((t + 1) / 2)

    def _head(self, along: Number) -> Number:
        """The place of the train's head on its track."""
        terms = self.plane.terms
        heads = self.spot.cell.heads[0].tolist()
        first, last = (self.plane.edges[e] + self.way * terms[term].distance for e, term in heads)
        head: Number = first + (last - first) * along
        return head

    def _side(self, term: int, end: Number, head: Number) -> Number:
        """The x of a side of the cell: where its term stands, or else this end of the bay."""
        own = next((block.leg for block in self.plane.blocks if block.is_own), None)
        if own is None or term == FIXED:
            return end
        return own.local(head - self.way * self.plane.terms[term].distance)

    def _place(self, across: Number, along: Number) -> tuple[Number, Number]:
        """The section's x, and the train's head; that is zero while the train is off."""
        low, high = self.bay.start, self.bay.end
        head = self.field.zero
        if self.way:
            head = self._head(along)
            before, after = self.spot.cell.sides[0]
            low = self._side(before, low, head)
            high = self._side(after, high, head)
        return low + (high - low) * across, head

    def _compare(self, a: Number, b: Number) -> int:
        """At the numbers in hand. If only [values] make them one place, the formulas say so."""
        gap = self.number(a - b)
        track = self.bay.survey.track
        if abs(gap) > SAME_PLACE * self.number(track.length if track else self.bay.element.length):
            return 1 if gap > 0 else -1
        self.field.vanishes_at_values(a - b)
        return 0

    def _crossings(self, x: Number, head: Number, rounded: bool) -> list[Crossing]:
        """The train with its head there, or nothing if it is off the structure."""
        track = self.bay.survey.track
        element = self.bay.element
        half = self.field.one / 2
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
        """The `covers`, for the section at x."""
        stretches = []
        for load, block, ends, rounded in self.covers:
            start, end = (x if place is None else place for place in ends)
            if self._compare(start, end) < 0:
                is_rounded = rounded and self.field.exact
                stretches.append(Stretch(load, block.leg.element, start, end, is_rounded))
        return joined_up(self.field, stretches)

    def placed(self, across: Number, along: Number, *, rounded: Collection[int] = ()) -> Placed:
        """The loads and the section at these shares. `rounded` names those that are decimals."""
        bay = self.bay
        x, head = self._place(across, along)
        x = next((end for end in (bay.start, bay.end) if not self._compare(x, end)), x)
        side = 1 if self._compare(x, bay.end) else -1
        is_rounded = bool(rounded) and x is not bay.start and x is not bay.end
        fixed = self.traffic.solved.structure.loads if PERMANENT in self.parts else ()
        crossings = self._crossings(x, head, _ALONG in rounded)
        return Placed(
            Arrangement(fixed, self.live, self._lanes(x), crossings),
            Section(bay.quantity, bay.element, x, side, is_rounded),
        )

    @property
    def _free(self) -> list[int]:
        """Those of the spot's two shares that do not put it on an edge of the cell."""
        return [n for n in (_ACROSS, _ALONG) if self.shares[n] not in (0, 1)]

    def in_decimals(self) -> Placed:
        """At the spot as the search found it."""
        across, along = map(self._decimal, self.shares)
        return self.placed(across, along, rounded=self._free if self.field.exact else ())

    def value(self, placed: Placed) -> Number:
        """In the model's own arithmetic."""
        return placed.arrangement.value(self.traffic.solved, placed.section)

    def _curve(self, shares: Callable[[Number], tuple[Number, Number]]) -> Polynomial | None:
        """The result along a line through the cell, if it is a polynomial there."""
        field = self.field
        count = self.bay.degree + 2  # one more than it needs, as a test
        places = [field.one * (n + 1) / (count + 1) for n in range(count)]
        with field.scope(field.facts):  # what is only tried leaves no conditions
            curve = _through(field, places, [self.value(self.placed(*shares(t))) for t in places])
        return curve if curve.degree < count - 1 else None

    def _on_an_edge(self, free: int, edge: Number) -> Placed | None:
        """The peak at which the `free` share is a root of the slope, and the other is `edge`."""

        def shares(t: Number) -> tuple[Number, Number]:
            return (t, edge) if free == _ACROSS else (edge, t)

        assert isinstance(self.field, ExactField)
        if (curve := self._curve(shares)) is None:
            return None
        roots = closed_roots(self.field, curve.derivative())[0]
        near = (root for root in roots if abs(self.number(root) - self.shares[free]) < _NEAR)
        return next((self.placed(*shares(root)) for root in near), None)

    def _inside(self) -> Placed | None:
        """Simple shares are guessed, and proved by both slopes being zero."""
        guesses = [sp.Rational(share).limit_denominator(_SIMPLE) for share in self.shares]
        pairs = zip(guesses, self.shares, strict=True)
        if any(abs(float(guess) - share) > _GUESSED for guess, share in pairs):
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
        field = self.field
        section = placed.section
        quantity = replace(section.quantity, position=field.tidy(section.x))
        query = query_for(quantity)
        lanes = []
        for load in self.traffic.lanes:
            unit = {load.component: sp.S.One}
            line = influence_line(self.traffic.solved, query, [load.member], unit)
            lanes += harmful_stretches(line, load, self.sign)
        return Placed(placed.arrangement._replace(lanes=lanes), section)

    def exactly(self) -> Placed:
        """With a closed form for each place that has one, as far as one is found."""
        rough = self.in_decimals()
        free = self._free
        if not self.field.exact or self.bay.degree > MOST_DEGREE:
            return rough
        if any(cover.rounded for cover in self.covers):
            is_fixed = not rough.section.rounded and _ALONG not in free
            return self._with_exact_lanes(rough) if is_fixed else rough
        if not free:
            return rough
        if len(free) == 1:
            return self._on_an_edge(free[0], self._decimal(self.shares[1 - free[0]])) or rough
        return self._inside() or rough


def _harmful_runs(gains: Array, least: float) -> Iterator[tuple[int, int]]:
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
