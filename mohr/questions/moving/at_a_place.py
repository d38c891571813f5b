"""The worst that moving loads do to a result at one place. Each is placed by itself."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.analysis.state import position_of
from mohr.errors import InputError
from mohr.model.parts import Live
from mohr.model.queries import Query
from mohr.questions.answers import Answer
from mohr.questions.asked.composite import under
from mohr.questions.extremes import in_decimals
from mohr.questions.influence import Influence
from mohr.questions.moving.arrangement import Arrangement, Peak, Section, lane_loads
from mohr.questions.moving.lanes import harmful_stretches
from mohr.questions.moving.track import Crossing, Stretch, Track
from mohr.questions.moving.traffic import Traffic
from mohr.questions.moving.trains import axle_unit, worst_crossing
from mohr.questions.working import work_out


class LaneShare(NamedTuple):
    """What the lane load of one entry adds."""

    line: Influence
    stretches: list[Stretch]
    value: Number


class TrainShare(NamedTuple):
    line: Influence
    crossing: Crossing
    value: sp.Expr


class AtAPlace:
    def __init__(self, traffic: Traffic, permanent: Answer) -> None:
        self.traffic, self.solved, self.field = traffic, traffic.solved, traffic.field
        self.query: Query = permanent.query
        if self.query.of_kind("energy"):
            raise InputError(
                "an energy is not linear in the loads; ask for the extreme of a force or a "
                "displacement"
            )
        self.field.facts += permanent.facts
        self.permanent = permanent
        self._lines: dict[tuple[object, ...], Influence] = {}
        self.live: list[tuple[Live, Number]] = [
            (span, work_out(*under(self.solved, span.loads), self.query).value)
            for span in traffic.spans
        ]
        self.lanes: dict[int, list[LaneShare]] = {}  # by the sign of the extreme
        self.trains: dict[int, list[TrainShare]] = {}

    def _line(self, members: tuple[str, ...], component: int, unit: sp.Expr) -> Influence:
        if (key := (members, component, unit)) not in self._lines:
            line = self._lines[key] = Influence(self.solved, self.query, members, {component: unit})
            if line.variable != X:
                raise InputError(
                    "x is a symbol of this model, and is needed as the moving load's position; "
                    "rename it"
                )
            self.field.facts += line.facts
        return self._lines[key]

    def _train(self, track: Track, sign: int) -> TrainShare:
        line = self._line(track.train.members, track.train.component, axle_unit(track))
        return TrainShare(line, *worst_crossing(line, track, sign))

    def _lanes(self, sign: int) -> list[LaneShare]:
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
        (_, quantity), *others = self.query.parts
        if others or quantity.kind != "action":
            return None
        element = self.solved.statics.elements[quantity.member or ""]
        x = position_of(element, quantity)
        return Section(quantity, element, x, -1 if self.field.same(element.length, x) else 1)

    def peak(self, sign: int) -> Peak:
        field = self.field
        live = [
            (span, share) for span, share in self.live if field.order(share, field.zero) == sign
        ]
        lanes = self.lanes[sign] = self._lanes(sign)
        trains = self.trains[sign] = [self._train(track, sign) for track in self.traffic.tracks]
        arrangement = Arrangement(
            self.solved.structure.loads,
            [span for span, _ in live],
            [stretch for lane in lanes for stretch in lane.stretches],
            [train.crossing for train in trains],
        )
        shares = [*(share for _, share in live), *(lane.value for lane in lanes)]
        total = field.tidy(sum(shares, self.permanent.workings[0].value)) + sp.Add(
            *(t.value for t in trains)
        )
        if arrangement.rounded or total.has(sp.Float):
            total = in_decimals(field, total)
        else:
            total = field.tidy(field.lift(total))
        return Peak(total, arrangement, self._section())
