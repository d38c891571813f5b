"""max and min: along members, and over the places of trains, lanes and live loads."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import sympy as sp

from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.analysis.loading import loading_of
from mohr.model.queries import Quantity, Query
from mohr.questions.answers import Answer
from mohr.questions.asked.composite import Composite, under
from mohr.questions.extremes import in_decimals, note_choice, rationalised
from mohr.questions.moving.arrangement import Companion, Peak
from mohr.questions.moving.at_a_place import AtAPlace
from mohr.questions.moving.patterns import order_of, peak_of, worst_pattern
from mohr.questions.moving.track import Axle, Crossing
from mohr.questions.moving.traffic import Traffic

if TYPE_CHECKING:
    from mohr.questions.moving.anywhere import Anywhere

_SIDES = {-1: "before", 0: "", 1: "after"}


def _without_place(quantity: Quantity) -> Query:
    parts = ((sp.S.One, replace(quantity, position=None)),)
    return Query(f"{quantity.name}({quantity.member})", parts, False, quantity.dimension)


class Worst(Composite):
    """Its value is `factor` times that of its `peak`, which is a maximum if `sign` is 1.

    Along members the peak is that of the bare quantity; at a place, that of the query.
    """

    sign: int
    anywhere: Anywhere | None = None

    def work(self) -> sp.Expr:
        (query,), moving = self.special.queries, self.solved.structure.moving
        if moving:
            self.need_superposition()
        self.traffic = Traffic(self.solved, query.symbols)
        self._places: dict[Query, AtAPlace] = {}
        self._winners: dict[int, AtAPlace] = {}  # by the sign of the extreme
        self.factor: sp.Expr = query.parts[0][0] if query.runs else sp.S.One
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
        self.inner += [self.at_a_place.permanent] if self.at_a_place else []
        value = self.factor * self.peak.value
        if not self.factor.is_Rational:
            is_decimal = value.has(sp.Float)
            value = in_decimals(field, value) if is_decimal else field.tidy(field.lift(value))
        note_choice(field, value, self.solved.structure.values.roles)
        return value

    def quantities(self) -> list[Quantity]:
        quantity = self.special.queries[0].parts[0][1]
        return [replace(quantity, member=member) for member in self.special.names]

    def _search(self) -> Callable[[int], Peak]:
        (query,), traffic = self.special.queries, self.traffic
        if not query.runs:
            return partial(self._of_places, [query])
        is_few = len(self.special.names) == 1 or len(traffic.tracks) > 1
        if self.solved.structure.moving and is_few and all(map(self._is_level, self.quantities())):
            return partial(self._of_places, [*map(_without_place, self.quantities())])
        if traffic.tracks or traffic.lanes:
            from mohr.questions.moving.anywhere import Anywhere

            self.anywhere = Anywhere(traffic, self.quantities())
            return self.anywhere.peak
        if traffic.spans:
            return partial(worst_pattern, traffic, self.quantities())
        return partial(peak_of, traffic, query.parts[0][1].name, self.special.names)

    def _is_level(self, quantity: Quantity) -> bool:
        """The force in a bar that has no loads of its own needs no search for its place."""
        structure, name = self.solved.structure, quantity.member or ""
        loads = [*structure.loads, *(load for span in self.traffic.spans for load in span.loads)]
        is_loaded = name in loading_of(self.solved.statics, loads).on_members
        return (
            quantity.kind == "action" and structure.members[name].kind != "beam" and not is_loaded
        )

    def _of_places(self, queries: Sequence[Query], sign: int) -> Peak:
        for query in (query for query in queries if query not in self._places):
            self._places[query] = AtAPlace(self.traffic, Answer(self.solved, query.text, query))
        peaks = {query: self._places[query].peak(sign) for query in queries}
        best = queries[0]
        for query in queries[1:]:
            if order_of(self.traffic, peaks[query].value, peaks[best].value) == sign:
                best = query
        self._winners[sign] = self._places[best]
        return peaks[best]

    def _by_size(self, search: Callable[[int], Peak]) -> None:
        field = self.field
        if self.solved.structure.moving:
            peaks = {sign: search(sign) for sign in (1, -1)}
            self.sign = order_of(self.traffic, peaks[1].value, -peaks[-1].value) or 1
            self.peak = peaks[self.sign]
        else:
            self.peak = search(0)
            self.sign = field.order(rationalised(field, self.peak.value), field.zero) or 1

    def shown(self, value: Number, is_rounded: bool) -> sp.Expr:
        formula = self.field.tidy(value)
        return in_decimals(self.field, formula) if is_rounded else formula

    @cached_property
    def is_at_a_point_load(self) -> bool:
        """Whether a force is asked for where a permanent or a live load makes it jump."""
        solved, query = self.solved, self.special.queries[0]
        forces = [q for _, q in query.of_kind("action") if q.position is not None]
        if query.runs or not forces:
            return False
        with self.field.scope(self.facts):
            cases = [solved, *(under(solved, span.loads) for span in self.traffic.spans)]
            return any(case.response.final.jumps(force) for case in cases for force in forces)

    @cached_property
    def side(self) -> int:
        """Of the cut, where the extreme was found at a load that makes the force jump; else 0."""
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

    def _accompanying(self) -> list[dict[str, Any]]:
        found, (_, arrangement, section) = [], self.peak
        for action, side, force, _ in self.companions:
            value = self.shown(force, arrangement.rounded or bool(section and section.rounded))
            number = self.field.number(value)
            text = source(self.field.owned(value))
            found.append({"force": action, "side": _SIDES[side], "value": text, "number": number})
        return found

    def more(self) -> dict[str, Any]:
        _, arrangement, section = self.peak
        is_sought = section is not None and self.special.queries[0].runs
        trains = [
            {
                "head": source(self.shown(c.head, c.rounded)),
                "from": c.track.origin,
                "direction": c.way,
                "just_off": [number + 1 for number in c.just_off],
                "cut": [{"axle": a.number + 1, "side": _SIDES[side]} for a, side in self.cuts(c)],
            }
            if c.way
            else None
            for c in arrangement.crossings
        ]
        is_rounded = bool(section and section.rounded)
        lanes = [
            {
                "member": stretch.element.name,
                "from": source(self.shown(stretch.start, stretch.rounded or is_rounded)),
                "to": source(self.shown(stretch.end, stretch.rounded or is_rounded)),
            }
            for stretch in arrangement.lanes
        ]
        return {
            "member": section.element.name if section and is_sought else "",
            "position": source(self.position) if is_sought else "",
            "side": _SIDES[self.side],
            "trains": trains,
            "live": [span.name for span in arrangement.live],
            "lanes": lanes,
            "accompanying": self._accompanying(),
        }
