"""The worst that moving loads do to a result at one place. Each is placed by itself."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.state import position_of
from mohr.errors import InputError
from mohr.model.parts import Live
from mohr.model.queries import Query
from mohr.questions.answers import Answer, plain_answer
from mohr.questions.extremes import in_decimals
from mohr.questions.influence import Influence, influence_line
from mohr.questions.moving.arrangement import Arrangement, Peak, Section, lane_loads
from mohr.questions.moving.lanes import harmful_stretches
from mohr.questions.moving.track import Crossing, Stretch, Track
from mohr.questions.moving.traffic import Traffic
from mohr.questions.moving.trains import axle_unit, worst_crossing
from mohr.questions.working import under, work_out


class LaneShare(NamedTuple):
    """What the lane load of one entry adds."""

    line: Influence
    stretches: list[Stretch]
    value: Number


class TrainShare(NamedTuple):
    """What one train adds."""

    line: Influence
    crossing: Crossing
    value: sp.Expr


class LiveShare(NamedTuple):
    """What one live span adds."""

    span: Live
    value: Number


class AtAPlace:
    """One result under the permanent loads and under each live span. See `at_a_place`.

    `peak` places the lanes and the trains, and keeps their shares for the report.
    """

    def __init__(self, traffic: Traffic, permanent: Answer, live: Sequence[LiveShare]) -> None:
        self.traffic = traffic
        self.solved = traffic.solved
        self.field = traffic.field
        self.query = permanent.query
        self.permanent = permanent
        self.live = live
        self._lines: dict[tuple[tuple[str, ...], int, sp.Expr], Influence] = {}
        self.lanes: dict[int, list[LaneShare]] = {}  # by the sign of the extreme
        self.trains: dict[int, list[TrainShare]] = {}

    def _line(self, members: tuple[str, ...], component: int, unit: sp.Expr) -> Influence:
        """The influence line of a unit load, which is traced once for both extremes."""
        key = members, component, unit
        if key not in self._lines:
            line = influence_line(self.solved, self.query, members, {component: unit})
            if line.variable != X:
                raise InputError(
                    "x is a symbol of this model, and is needed as the moving load's position; "
                    "rename it"
                )
            self.field.facts += line.facts
            self._lines[key] = line
        return self._lines[key]

    def _train(self, track: Track, sign: int) -> TrainShare:
        line = self._line(track.train.members, track.train.component, axle_unit(track))
        return TrainShare(line, *worst_crossing(line, track, sign))

    def _lanes(self, sign: int) -> list[LaneShare]:
        """One share for each entry of the model, which may cover several members."""
        shares = []
        by_entry = sorted(self.traffic.lanes, key=lambda load: load.key)
        for _, group in groupby(by_entry, lambda load: (load.place, load.key)):
            loads = list(group)
            unit = sp.Integer(-1 if loads[0].intensity[0].could_extract_minus_sign() else 1)
            line = self._line(tuple(load.member for load in loads), loads[0].component, unit)
            stretches = [
                stretch for load in loads for stretch in harmful_stretches(line, load, sign)
            ]
            loaded = under(self.solved, lane_loads(self.solved.structure, stretches))
            shares.append(LaneShare(line, stretches, work_out(*loaded, self.query).value))
        return shares

    def _section(self) -> Section | None:
        """The place asked for, if the query is a single internal force."""
        (_, quantity), *others = self.query.parts
        if others or quantity.kind != "action":
            return None
        element = self.solved.statics.elements[quantity.member or ""]
        x = position_of(element, quantity)
        return Section(quantity, element, x, -1 if self.field.same(element.length, x) else 1)

    def _total(
        self, arrangement: Arrangement, shares: Sequence[Number], trains: Sequence[TrainShare]
    ) -> sp.Expr:
        """With the permanent loads; in decimals if any part of it is."""
        field = self.field
        total = field.tidy(sum(shares, self.permanent.workings[0].value))
        total += sp.Add(*(train.value for train in trains))
        if arrangement.rounded or total.has(sp.Float):
            return in_decimals(field, total)
        return field.tidy(field.lift(total))

    def peak(self, sign: int) -> Peak:
        """The maximum if `sign` is 1, and the minimum if it is -1."""
        field = self.field
        live = [share for share in self.live if field.order(share.value, field.zero) == sign]
        lanes = self.lanes[sign] = self._lanes(sign)
        trains = self.trains[sign] = [self._train(track, sign) for track in self.traffic.tracks]
        arrangement = Arrangement(
            self.solved.structure.loads,
            [share.span for share in live],
            [stretch for lane in lanes for stretch in lane.stretches],
            [train.crossing for train in trains],
        )
        shares = [share.value for share in live] + [lane.value for lane in lanes]
        return Peak(self._total(arrangement, shares, trains), arrangement, self._section())


def at_a_place(traffic: Traffic, query: Query) -> AtAPlace:
    """Works a query out under the loads whose places are known."""
    permanent = plain_answer(traffic.solved, query.text, query)
    if query.of_kind("energy"):
        raise InputError(
            "an energy is not linear in the loads; ask for the extreme of a force or a displacement"
        )
    traffic.field.facts += permanent.facts
    live = [
        LiveShare(span, work_out(*under(traffic.solved, span.loads), query).value)
        for span in traffic.spans
    ]
    return AtAPlace(traffic, permanent, live)
