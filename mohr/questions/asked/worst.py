"""max and min: along members, and over the places of trains, lanes and live loads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import sympy as sp

from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.analysis.loading import loading_of
from mohr.model.queries import Quantity, Query
from mohr.questions.asked.composite import Composite
from mohr.questions.extremes import in_decimals, note_choice, rationalised
from mohr.questions.moving.arrangement import Companion, Peak
from mohr.questions.moving.at_a_place import AtAPlace, at_a_place
from mohr.questions.moving.patterns import order_of, peak_of, worst_pattern
from mohr.questions.moving.track import Axle, Crossing, Stretch
from mohr.questions.moving.traffic import Traffic
from mohr.questions.working import under

if TYPE_CHECKING:
    from mohr.questions.moving.anywhere import Anywhere

_SIDES = {-1: "before", 0: "", 1: "after"}


def _without_place(quantity: Quantity) -> Query:
    """The query for a force that is the same all along its member."""
    parts = ((sp.S.One, replace(quantity, position=None)),)
    return Query(f"{quantity.name}({quantity.member})", parts, False, quantity.dimension)


class Worst(Composite):
    """Its value is `factor` times that of its `peak`, which is a maximum if `sign` is 1.

    Along members the peak is that of the bare quantity; at a place, that of the query.
    """

    sign: int
    peak: Peak
    factor: sp.Expr
    traffic: Traffic
    at_a_place: AtAPlace | None  # the search that found it, if its place was given
    anywhere: Anywhere | None = None  # that for its place under a train or a lane

    def work(self) -> sp.Expr:
        (query,) = self.special.queries
        if self.solved.structure.moving:
            self.need_superposition()
        self.traffic = Traffic(self.solved, query.symbols)
        self._places: dict[Query, AtAPlace] = {}
        self._winners: dict[int, AtAPlace] = {}  # by the sign of the extreme
        self.factor = query.parts[0][0] if query.runs else sp.S.One
        field = self.field
        field.number(self.factor)  # it refuses a divisor that is zero at [values]
        way = field.order(field.lift(self.factor), field.zero) or 1
        if self.special.by_size:
            self._by_size(self._search())
            self.factor *= way * self.sign
        else:
            self.sign = way * (1 if self.special.kind == "max" else -1)
            self.peak = self._search()(self.sign)
        self.at_a_place = self._winners.get(self.sign)
        if self.at_a_place:
            self.inner.append(self.at_a_place.permanent)
        value = self.factor * self.peak.value
        if not self.factor.is_Rational:
            is_decimal = value.has(sp.Float)
            value = in_decimals(field, value) if is_decimal else field.tidy(field.lift(value))
        note_choice(field, value, self.solved.structure.values.roles)
        return value

    def quantities(self) -> list[Quantity]:
        """What is asked for, on each member that is searched."""
        quantity = self.special.queries[0].parts[0][1]
        return [replace(quantity, member=member) for member in self.special.names]

    def _search(self) -> Callable[[int], Peak]:
        """The way to the peak of either sign that suits the query and the moving loads."""
        (query,) = self.special.queries
        traffic = self.traffic
        if not query.runs:
            return partial(self._of_places, [query])
        is_few = len(self.special.names) == 1 or len(traffic.tracks) > 1
        if self.solved.structure.moving and is_few and all(map(self._is_level, self.quantities())):
            return partial(self._of_places, [*map(_without_place, self.quantities())])
        if traffic.tracks or traffic.lanes:
            from mohr.questions.moving.anywhere import anywhere_on  # loads NumPy

            self.anywhere = anywhere_on(traffic, self.quantities())
            return self.anywhere.peak
        if traffic.spans:
            return partial(worst_pattern, traffic, self.quantities())
        return partial(peak_of, traffic, query.parts[0][1].name, self.special.names)

    def _is_level(self, quantity: Quantity) -> bool:
        """The force in a bar that has no loads of its own needs no search for its place."""
        structure = self.solved.structure
        name = quantity.member or ""
        loads = [*structure.loads, *(load for span in self.traffic.spans for load in span.loads)]
        is_loaded = name in loading_of(self.solved.statics, loads).on_members
        return (
            quantity.kind == "action" and structure.members[name].kind != "beam" and not is_loaded
        )

    def _of_places(self, queries: Sequence[Query], sign: int) -> Peak:
        """The worst of some results at fixed places; of equal ones, the first."""
        for query in queries:
            if query not in self._places:
                self._places[query] = at_a_place(self.traffic, query)
        peaks = {query: self._places[query].peak(sign) for query in queries}
        best = queries[0]
        for query in queries[1:]:
            if order_of(self.traffic, peaks[query].value, peaks[best].value) == sign:
                best = query
        self._winners[sign] = self._places[best]
        return peaks[best]

    def _by_size(self, search: Callable[[int], Peak]) -> None:
        """Finds the `peak` that is largest in size, and its `sign`."""
        field = self.field
        if self.solved.structure.moving:
            peaks = {sign: search(sign) for sign in (1, -1)}
            self.sign = order_of(self.traffic, peaks[1].value, -peaks[-1].value) or 1
            self.peak = peaks[self.sign]
        else:
            self.peak = search(0)
            self.sign = field.order(rationalised(field, self.peak.value), field.zero) or 1

    def shown(self, value: Number, is_rounded: bool) -> sp.Expr:
        """As a formula, or in decimals if it rests on a place that was rounded."""
        formula = self.field.tidy(value)
        return in_decimals(self.field, formula) if is_rounded else formula

    @cached_property
    def is_at_a_point_load(self) -> bool:
        """Whether a force is asked for where a permanent or a live load makes it jump."""
        solved = self.solved
        query = self.special.queries[0]
        forces = [q for _, q in query.of_kind("action") if q.position is not None]
        if query.runs or not forces:
            return False
        with self.field.scope(self.facts):
            cases = [solved, *(under(solved, span.loads) for span in self.traffic.spans)]
            return any(case.response.final.jumps(force) for case in cases for force in forces)

    @cached_property
    def side(self) -> int:
        """The side of the cut, if the extreme lies at a load that makes the force jump; else 0."""
        _, arrangement, section = self.peak
        if section is None or section.quantity.kind != "action" or not self.special.queries[0].runs:
            return 0
        force = replace(section.quantity, position=self.field.tidy(section.x))
        with self.field.scope(self.facts):
            loaded = under(self.solved, arrangement.resting) if arrangement.live else self.solved
            return section.side if loaded.response.final.jumps(force) else 0

    def cuts(self, crossing: Crossing) -> list[tuple[Axle, int]]:
        """The axles at the place, each with the side of it on which the cut runs."""
        section = self.peak.section
        if section is None:
            return []
        with self.field.scope(self.facts):
            return [(a, -a.lean) for a in crossing.axles if a.lean and section.cuts_at(a)]

    @property
    def position(self) -> sp.Expr:
        assert self.peak.section is not None
        return self.shown(self.peak.section.x, self.peak.section.rounded)

    @cached_property
    def companions(self) -> list[Companion]:
        """The other internal forces that go with an extreme of one in a beam."""
        section = self.peak.section
        if section is None or section.quantity.kind != "action":
            return []
        if section.element.member.kind != "beam":
            return []
        with self.field.scope(self.facts):
            return self.peak.arrangement.companions(
                self.solved, section, self.traffic.floats.number
            )

    @property
    def _is_place_rounded(self) -> bool:
        return self.peak.section is not None and self.peak.section.rounded

    def _companion_data(self, companion: Companion) -> dict[str, object]:
        value = self.shown(companion.value, self.peak.arrangement.rounded or self._is_place_rounded)
        return {
            "force": companion.action,
            "side": _SIDES[companion.side],
            "value": source(self.field.owned(value)),
            "number": self.field.number(value),
        }

    def _train_data(self, crossing: Crossing) -> dict[str, object] | None:
        """None for a train that stays off the structure."""
        if not crossing.way:
            return None
        cuts = self.cuts(crossing)
        return {
            "head": source(self.shown(crossing.head, crossing.rounded)),
            "from": crossing.track.origin,
            "direction": crossing.way,
            "just_off": [number + 1 for number in crossing.just_off],
            "cut": [{"axle": axle.number + 1, "side": _SIDES[side]} for axle, side in cuts],
        }

    def _lane_data(self, stretch: Stretch) -> dict[str, object]:
        is_rounded = stretch.rounded or self._is_place_rounded
        return {
            "member": stretch.element.name,
            "from": source(self.shown(stretch.start, is_rounded)),
            "to": source(self.shown(stretch.end, is_rounded)),
        }

    def more(self) -> dict[str, object]:
        _, arrangement, section = self.peak
        member = position = ""
        if section is not None and self.special.queries[0].runs:
            member = section.element.name
            position = source(self.position)
        return {
            "member": member,
            "position": position,
            "side": _SIDES[self.side],
            "trains": [self._train_data(crossing) for crossing in arrangement.crossings],
            "live": [span.name for span in arrangement.live],
            "lanes": [self._lane_data(stretch) for stretch in arrangement.lanes],
            "accompanying": [self._companion_data(companion) for companion in self.companions],
        }
