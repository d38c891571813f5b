"""Checks max and min with the displacement route.

Real loads stand where they were found to be worst. Then an envelope is built from trial positions
of its own, and it may nowhere pass the extreme.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
import sympy as sp

from mohr.algebra.number import as_float, from_float
from mohr.algebra.numeric.columns import Array
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.common.sentences import force_letters, say
from mohr.crosscheck.displacement import Displacements, displacements_of
from mohr.crosscheck.routes import NEAR_ZERO, Compared, Route, Routes
from mohr.crosscheck.search import AT_THE_PLACE, SEARCH
from mohr.model.parts import LineLoad, Load, NodeLoad, PointLoad
from mohr.model.queries import Quantity
from mohr.questions.asked.worst import Worst
from mohr.questions.moving.arrangement import UNSURE, Group
from mohr.questions.moving.track import Track

_STEPS = 12  # even positions of a train, in each direction
_MOST_EVENTS = 24  # further ones with an axle on a node or at the place
_LANE_PARTS = 6  # even parts of a lane, each tried alone
# Curves, tapers or more members than this make each trial slow. Then there are fewer by so much.
_MANY_MEMBERS = 30
_FEWER = 3
_PLACES = np.linspace(0, 1, 49)  # on each member
_NUDGE = 1e-9  # of a member's length: how far beside a jump an axle stands
_BESIDE = _NUDGE / 4  # and how far beside it a section lies, which is between the two
_NUDGED_TOLERANCE = 1e-7  # an axle that stands beside its place costs digits
_ROUNDING = 1e-12  # of a member's length: an axle this far past its end still stands on it
# An axle beside a support gives little, so results are judged beside this share of the usual size.
_WITH_AXLES = 0.1


class _Trials:
    """Solves the structure in floats under one placing of the moving loads after another."""

    def __init__(self, routes: Routes, worst: Worst) -> None:
        self.routes = routes
        self.worst = worst
        self.structure = routes.structure
        self.point = worst.traffic.point
        self.number = worst.traffic.floats.number
        self.query = worst.special.queries[0]
        self.section = worst.peak.section
        self.field = floats_at(self.structure.symbols, self.point)
        self.size = 0.0  # the largest so far, beside which a result near zero is judged
        members = self.structure.members.values()
        is_slow = self.structure.tapered or any(member.curve for member in members)
        self._thinning = _FEWER if is_slow or len(members) > _MANY_MEMBERS else 1

    @cached_property
    def _unloaded(self) -> Displacements:
        """For the members' lengths and chords, as this route has them."""
        return self.solved([])

    def solved(self, loads: Sequence[Load]) -> Displacements:
        """Under these loads alone."""
        solution = displacements_of(self.field, replace(self.structure, loads=tuple(loads)))
        _, quantity = self.query.parts[0]
        share = _WITH_AXLES if self.worst.traffic.tracks else NEAR_ZERO
        self.size = max(self.size, share * solution.size_of(quantity))
        return solution

    def length(self, member: str) -> float:
        return as_float(self._unloaded.transfers[member].length)

    def _force(
        self, member: str, x: float, component: int, force: sp.Expr, case: str
    ) -> list[Load]:
        """A force at a position. On a bar it reaches the nodes by the lever rule."""
        carrier = self.structure.members[member]
        share = min(max(x / self.length(member), 0), 1)
        if carrier.kind == "beam":
            at = sp.Float(share * self.length(member))
            return [PointLoad(member, at, {component: force}, case=case)]
        parts = zip(carrier.nodes, (1 - share, share), strict=True)
        return [NodeLoad(node, {component: force * part}, case=case) for node, part in parts]

    def _spread(self, load: LineLoad, member: str, start: float, end: float) -> list[Load]:
        """The part of an even load that lies on a member. On a bar it goes to the nodes."""
        length = self.length(member)
        start, end = max(start, 0), min(end, length)
        if end - start <= _NUDGE * length:
            return []
        if self.structure.members[member].kind == "beam":
            return [replace(load, member=member, span=(sp.Float(start), sp.Float(end)))]
        seen = 1.0  # the share of its length that the load is given for
        if load.projected:
            steep = as_float(self._unloaded.transfers[member].chord[load.component]) / length
            seen = max(1 - steep**2, 0) ** 0.5
        force = load.intensity[0] * (end - start) * seen
        return self._force(member, (start + end) / 2, load.component, force, load.case)

    def train(self, track: Track, way: int, head: float) -> list[Load]:
        """The loads of a train that runs this way, with its head so far along the track."""
        train = track.train
        loads: list[Load] = []
        waiting = dict(enumerate(real(distance, self.point) for distance in train.distances))
        for leg, start in zip(track.legs, self._nodes(track), strict=False):
            name = leg.element.name
            length = self.length(name)
            zero = start + length if leg.way < 0 else start  # where its first node is
            for number, behind in list(waiting.items()):
                x = leg.way * (head - way * behind - zero)
                if abs(x - length / 2) <= length * (0.5 + _ROUNDING):
                    loads += self._force(name, x, train.component, train.forces[number], train.case)
                    del waiting[number]
            for *ends, size in train.patches:
                xs = sorted(leg.way * (head - way * real(end, self.point) - zero) for end in ends)
                loads += self._spread(track.spread(size), name, *xs)
        return loads

    def _nodes(self, track: Track) -> list[float]:
        """How far along the track each of its nodes is."""
        return list(accumulate(map(self.length, track.train.members), initial=0.0))

    def _heads(self, track: Track, way: int) -> list[float]:
        """Places to try for the head: even ones, and those that put an axle or the end of a patch
        on a node or beside the section."""
        train = track.train
        nodes = self._nodes(track)
        ends = (end for patch in train.patches for end in (patch.front, patch.rear))
        behind = [way * real(distance, self.point) for distance in (*train.distances, *ends)]
        marks = [nodes[0], nodes[-1]]
        for leg in track.legs:
            if self.section and leg.element is self.section.element:
                mark = self.number(leg.along(self.section.x))
                marks += [mark - _NUDGE * nodes[-1], mark + _NUDGE * nodes[-1]]
        events = [mark + distance for distance in behind for mark in (*marks, *nodes[1:-1])]
        even = np.linspace(min(behind), nodes[-1] + max(behind), _STEPS + 2)[1:-1]
        stride = 1 + len(events) // _MOST_EVENTS
        heads = [*even.tolist(), *events[::stride]]
        return heads[:: self._thinning]

    def at_the_section(self, solution: Displacements, quantity: Quantity, side: int) -> float:
        """The value at the extreme's place: just before it (`side` -1), or just after it (1)."""
        assert self.section is not None
        name = self.section.element.name
        x = self.number(self.section.x)
        beside = x + side * _BESIDE * self.length(name)
        bay = bisect_left(_inner_cuts(solution, name), beside)
        return as_float(solution.curve(name, quantity, bay).at(from_float(x)))

    def values(self, loads: Sequence[Load]) -> Array:
        """At the place asked for; or at the extreme's and at even steps along the members."""
        solution = self.solved(loads)
        if not self.query.runs:
            return np.array([solution.value(self.query)], float)
        assert self.section is not None
        found = [self.at_the_section(solution, self.section.quantity, self.section.side)]
        for quantity in self.worst.quantities():
            name = quantity.member or ""
            cuts = _inner_cuts(solution, name)
            places = _PLACES * self.length(name)
            curves = [solution.curve(name, quantity, bay) for bay in range(len(cuts) + 1)]
            bays = np.searchsorted(cuts, places + _BESIDE * places[-1])
            pairs = zip(bays, places.tolist(), strict=True)
            found += [as_float(curves[bay].at(x)) for bay, x in pairs]
        return np.array(found, float)

    def _lane_parts(self, load: LineLoad) -> Iterator[list[Load]]:
        """Cut also where the lane was found to end, so that a wrong part is tried alone."""
        low, high = 0.0, self.length(load.member)
        if load.span:
            low, high = (real(x, self.point) for x in load.span)
        own = (s for s in self.worst.peak.arrangement.lanes if s.load is load)
        found = [self.number(x) for stretch in own for x in (stretch.start, stretch.end)]
        even = np.linspace(low, high, _LANE_PARTS // self._thinning + 1).tolist()
        for start, end in pairwise(sorted([*even, *found])):
            yield self._spread(load, load.member, start, end)

    def _positions(self, track: Track) -> Iterator[list[Load]]:
        """The train's loads in each trial position, running either way."""
        for way in (1, -1):
            for head in self._heads(track, way):
                yield self.train(track, way, head)

    def most(self, sign: int) -> float:
        """The largest value of the envelope, or with a `sign` of -1 the least."""
        traffic = self.worst.traffic
        optional: list[Sequence[Load]] = [span.loads for span in traffic.spans]
        optional += [loads for lane in traffic.lanes for loads in self._lane_parts(lane) if loads]
        envelope = sign * self.values(self.structure.loads)
        for loads in optional:
            envelope += np.maximum(sign * self.values(loads), 0)
        for track in traffic.tracks:
            harms = [sign * self.values(loads) for loads in self._positions(track)]
            envelope += np.max([0 * envelope, *harms], axis=0)  # the train may also stay away
        return float(sign * envelope.max())

    def placed(self, groups: Sequence[Group] = ()) -> Displacements:
        """Under the loads as they were found. An axle at the section stands on the side of the cut
        that its group says; without groups, all lean as in the limit."""
        arrangement = self.worst.peak.arrangement
        loads = arrangement.resting
        patches = (stretch for crossing in arrangement.crossings for stretch in crossing.patches)
        for load, element, start, end, *_ in (*arrangement.lanes, *patches):
            loads += self._spread(load, element.name, self.number(start), self.number(end))
        for count, crossing in enumerate(arrangement.crossings):
            train = crossing.track.train
            for axle in crossing.axles:
                sides = [g.side for g in groups if any(axle is other for other in g.axles[count])]
                lean = -sides[0] if sides else axle.lean
                name = axle.leg.element.name
                x = self.number(axle.x) + lean * _NUDGE * self.length(name)
                force = train.forces[axle.number]
                loads += self._force(name, x, train.component, force, train.case)
        return self.solved(loads)

    def there(self) -> float:
        """The value at the extreme's place, under the loads as they were found."""
        if not self.query.runs:
            return self.placed().float_value(self.query)
        assert self.section is not None
        solution = self.placed(self.worst.peak.arrangement.groups(self.section))
        return self.at_the_section(solution, self.section.quantity, self.section.side)


def _inner_cuts(solution: Displacements, member: str) -> list[float]:
    return [as_float(cut) for cut in solution.transfers[member].cuts[1:-1]]


def _of_companions(trials: _Trials, tolerance: float) -> Iterator[Compared]:
    """The other forces at the extreme's place. One that is rightly zero gets no row."""
    worst = trials.worst
    section = trials.section
    for action, side, force, groups in worst.companions:
        assert section is not None
        component = section.element.space.actions[action]
        quantity = replace(section.quantity, name=action, component=component)
        solution = trials.placed(groups)
        value = trials.number(force)
        found = trials.at_the_section(solution, quantity, side or section.side)
        slack = tolerance * (abs(value) + _WITH_AXLES * solution.size_of(quantity))
        if not value:
            slack += UNSURE * solution.size_of(quantity)
        agrees = abs(found - value) <= slack
        if value or not agrees:
            shown = worst.shown(force, section.rounded or worst.peak.arrangement.rounded)
            remark = trials.routes.remark(trials.point, value, tolerance)
            name = say("{force} with {name}", force=force_letters(action), name=worst.name)
            there = Route(AT_THE_PLACE, sp.Float(found), agrees, remark)
            yield Compared(name, [trials.routes.stated(shown), there])


def of_worst(routes: Routes, worst: Worst) -> Iterator[Compared]:
    """The route must have the extreme's value at its place, and no trial may pass it."""
    point = worst.traffic.point
    factor = real(worst.factor, point)
    value = real(worst.peak.value, point)
    table = routes.stated(worst.value)
    tolerance = routes.tolerance
    if worst.traffic.tracks or worst.traffic.lanes:
        tolerance = max(tolerance, _NUDGED_TOLERANCE)
    try:
        trials = _Trials(routes, worst)
        there = trials.there()
        found = [there, trials.most(worst.sign)]
        if worst.special.by_size:
            found.append(-trials.most(-worst.sign))
        most = max(found, key=lambda number: worst.sign * number)
        companions = list(_of_companions(trials, tolerance))
    except ArithmeticError as error:
        yield Compared(worst.name, [table, routes.not_run(SEARCH, error, point)])
        return
    slack = tolerance * (abs(value) + trials.size)
    remark = routes.remark(point, factor * value, tolerance)
    yield Compared(
        worst.name,
        [
            table,
            Route(AT_THE_PLACE, sp.Float(factor * there), abs(there - value) <= slack, remark),
            Route(SEARCH, sp.Float(factor * most), worst.sign * (most - value) <= slack, remark),
        ],
    )
    yield from companions
