"""Checks max and min with the displacement route.

Real loads stand where they were found to be worst. Then an envelope is built from trial positions
of its own, and it may nowhere pass the extreme.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import sympy as sp

from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.common.sentences import force_letters, say
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.routes import TABLE, Compared, Route, Routes
from mohr.crosscheck.search import AT_THE_PLACE, SEARCH
from mohr.model.parts import LineLoad, Load, NodeLoad, PointLoad
from mohr.model.queries import Quantity
from mohr.questions.asked.worst import Worst
from mohr.questions.moving.arrangement import UNSURE, Group
from mohr.questions.moving.track import Track

_STEPS = 12  # even positions of a train, in each direction
_MOST_EVENTS = 24  # further ones with an axle on a node or at the place
_LANE_PARTS = 6
_FEWER = 3  # by so much, where each trial is slow
_MANY_MEMBERS = 30
_PLACES = np.linspace(0, 1, 49)  # on each member
_NUDGE = 1e-9  # of a member's length: how far beside a jump an axle stands


class _Trials:
    def __init__(self, routes: Routes, worst: Worst) -> None:
        self.routes, self.worst, self.structure = routes, worst, routes.structure
        self.point, self.number = worst.traffic.point, worst.traffic.floats.number
        self.query, self.section = worst.special.queries[0], worst.peak.section
        self.field = floats_at(self.structure.symbols, self.point)
        self.size = 0.0
        self.bare = self.solved([])
        members = self.structure.members.values()
        is_slow = self.structure.tapered or any(member.curve for member in members)
        self._thinning = _FEWER if is_slow or len(members) > _MANY_MEMBERS else 1

    def solved(self, loads: Sequence[Load]) -> Displacements:
        solution = Displacements(self.field, replace(self.structure, loads=tuple(loads)))
        share = 0.1 if self.worst.traffic.tracks else 1e-3  # an axle beside a support gives little
        self.size = max(self.size, share * solution.size_of(self.query.parts[0][1]))
        return solution

    def length(self, member: str) -> float:
        return float(self.bare.transfers[member].length)

    def _force(
        self, member: str, x: float, component: int, force: sp.Expr, case: str
    ) -> list[Load]:
        carrier, share = self.structure.members[member], min(max(x / self.length(member), 0), 1)
        if carrier.kind == "beam":
            at = sp.Float(share * self.length(member))
            return [PointLoad(member, at, {component: force}, case=case)]
        parts = zip(carrier.nodes, (1 - share, share), strict=True)
        return [NodeLoad(node, {component: force * part}, case=case) for node, part in parts]

    def _spread(self, load: LineLoad, member: str, start: float, end: float) -> list[Load]:
        length, direction = self.length(member), load.component
        start, end = max(start, 0), min(end, length)
        if end - start <= _NUDGE * length:
            return []
        if self.structure.members[member].kind == "beam":
            return [replace(load, member=member, span=(sp.Float(start), sp.Float(end)))]
        steep = self.bare.transfers[member].chord[direction] / length * load.projected
        force = load.intensity[0] * (end - start) * max(1 - steep**2, 0) ** 0.5
        return self._force(member, (start + end) / 2, direction, force, load.case)

    def train(self, track: Track, way: int, head: float) -> list[Load]:
        train, loads = track.train, list[Load]()
        waiting = dict(enumerate(real(distance, self.point) for distance in train.distances))
        for leg, start in zip(track.legs, self._nodes(track), strict=False):
            name, length = leg.element.name, self.length(leg.element.name)

            zero = start + length * (leg.way < 0)  # where its first node is
            for number, behind in list(waiting.items()):
                x = leg.way * (head - way * behind - zero)
                if abs(x - length / 2) <= length * (0.5 + 1e-12):
                    loads += self._force(name, x, train.component, train.forces[number], train.case)
                    del waiting[number]
            for *ends, size in train.patches:
                xs = sorted(leg.way * (head - way * real(end, self.point) - zero) for end in ends)
                loads += self._spread(track.spread(size), name, *xs)
        return loads

    def _nodes(self, track: Track) -> list[float]:
        return list(accumulate(map(self.length, track.train.members), initial=0.0))

    def _heads(self, track: Track, way: int) -> list[float]:
        train, nodes = track.train, self._nodes(track)
        ends = (end for patch in train.patches for end in patch[:2])
        behind = [way * real(distance, self.point) for distance in (*train.distances, *ends)]
        marks = [nodes[0], nodes[-1]]
        for leg in track.legs:
            if self.section and leg.element is self.section.element:
                mark = self.number(leg.along(self.section.x))
                marks += [mark - _NUDGE * nodes[-1], mark + _NUDGE * nodes[-1]]
        events = [mark + distance for distance in behind for mark in (*marks, *nodes[1:-1])]
        even = np.linspace(min(behind), nodes[-1] + max(behind), _STEPS + 2)[1:-1]
        return [*even.tolist(), *events[:: 1 + len(events) // _MOST_EVENTS]][:: self._thinning]

    def at_the_section(self, solution: Displacements, quantity: Quantity, side: int) -> float:
        assert self.section is not None
        name, x = self.section.element.name, self.number(self.section.x)
        beside = x + side * _NUDGE / 4 * self.length(name)
        bay = sum(cut < beside for cut in solution.transfers[name].cuts[1:-1])
        return float(solution.curve(name, quantity, bay).at(x))

    def values(self, loads: Sequence[Load]) -> Any:
        """At the place asked for; or at the extreme's and at even steps along the members."""
        solution = self.solved(loads)
        if not self.query.runs:
            return np.array([solution.value(self.query)], float)
        assert self.section is not None
        found = [self.at_the_section(solution, self.section.quantity, self.section.side)]
        for quantity in self.worst.quantities():
            name = quantity.member or ""
            cuts, places = solution.transfers[name].cuts[1:-1], _PLACES * self.length(name)
            curves = [solution.curve(name, quantity, bay) for bay in range(len(cuts) + 1)]
            bays = np.searchsorted(cuts, places + _NUDGE / 4 * places[-1])
            found += [curves[bay].at(x) for bay, x in zip(bays, places.tolist(), strict=True)]
        return np.array(found, float)

    def _lane_parts(self, load: LineLoad) -> Iterator[list[Load]]:
        """Cut also where the lane was found to end, so that a wrong part is tried alone."""
        low, high = [real(x, self.point) for x in load.span or ()] or [0, self.length(load.member)]
        own = (s for s in self.worst.peak.arrangement.lanes if s.load is load)
        found = [self.number(x) for stretch in own for x in (stretch.start, stretch.end)]
        for start, end in pairwise(
            sorted([*np.linspace(low, high, _LANE_PARTS // self._thinning + 1).tolist(), *found])
        ):
            yield self._spread(load, load.member, start, end)

    def most(self, sign: int) -> float:
        """The largest value of the envelope, or with a `sign` of -1 the least."""
        traffic = self.worst.traffic
        optional: list[Sequence[Load]] = [span.loads for span in traffic.spans]
        optional += [loads for lane in traffic.lanes for loads in self._lane_parts(lane) if loads]
        envelope = sign * self.values(self.structure.loads)
        for loads in optional:
            envelope += np.maximum(sign * self.values(loads), 0)
        for track in traffic.tracks:
            trials = (
                self.train(track, way, head) for way in (1, -1) for head in self._heads(track, way)
            )
            envelope += np.max(
                [0 * envelope, *(sign * self.values(loads) for loads in trials)], axis=0
            )
        return float(sign * envelope.max())

    def placed(self, groups: Sequence[Group] = ()) -> Displacements:
        """Under the loads as they were found. An axle at the section stands on the side of the cut
        that its group says; without groups, all lean as in the limit."""
        arrangement = self.worst.peak.arrangement
        loads = arrangement.resting
        patches = (stretch for crossing in arrangement.crossings for stretch in crossing.patches)
        for load, element, start, end, *_ in (*arrangement.lanes, *patches):
            loads += self._spread(load, element.name, self.number(start), self.number(end))
        for count, (track, _, _, axles, *_) in enumerate(arrangement.crossings):
            train = track.train
            for axle in axles:
                sides = [g.side for g in groups if any(axle is other for other in g.axles[count])]
                lean, name = -sides[0] if sides else axle.lean, axle.leg.element.name
                x = self.number(axle.x) + lean * _NUDGE * self.length(name)
                loads += self._force(
                    name, x, train.component, train.forces[axle.number], train.case
                )
        return self.solved(loads)

    def there(self) -> float:
        if not self.query.runs:
            return float(self.placed().value(self.query))
        assert self.section is not None
        solution = self.placed(self.worst.peak.arrangement.groups(self.section))
        return self.at_the_section(solution, self.section.quantity, self.section.side)


def _of_companions(trials: _Trials, tolerance: float) -> Iterator[Compared]:
    worst, section, field = trials.worst, trials.section, trials.routes.field
    for action, side, force, groups in worst.companions:
        assert section is not None
        quantity = replace(
            section.quantity, name=action, component=section.element.space.actions[action]
        )
        solution, value = trials.placed(groups), trials.number(force)
        found = trials.at_the_section(solution, quantity, side or section.side)
        slack = tolerance * (abs(value) + 0.1 * solution.size_of(quantity))
        slack += 0 if value else UNSURE * solution.size_of(quantity)
        agrees = abs(found - value) <= slack
        if value or not agrees:
            shown = worst.shown(force, section.rounded or worst.peak.arrangement.rounded)
            remark = trials.routes.remark(trials.point, value, tolerance)
            routes = [
                Route(TABLE, field.owned(shown), True),
                Route(AT_THE_PLACE, sp.Float(found), agrees, remark),
            ]
            yield Compared(
                say("{force} with {name}", force=force_letters(action), name=worst.name), routes
            )


def of_worst(routes: Routes, worst: Worst) -> Iterator[Compared]:
    point, factor = worst.traffic.point, real(worst.factor, worst.traffic.point)
    value = real(worst.peak.value, point)
    table = Route(TABLE, routes.field.owned(worst.value), True)
    # An axle that stands beside its place costs digits.
    tolerance = max(routes.tolerance, 1e-7 * bool(worst.traffic.tracks or worst.traffic.lanes))
    try:
        trials = _Trials(routes, worst)
        found = [there := trials.there(), trials.most(worst.sign)]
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
