"""The steps of max and min: at a place under moving loads, or anywhere along members."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

import sympy as sp

from mohr.algebra.calculus.functions import Piece
from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.agreement import disagreement
from mohr.common.sentences import force_letters, joined, later, say
from mohr.model.queries import Query
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER
from mohr.questions.answers import Answer
from mohr.questions.asked.worst import Worst
from mohr.questions.influence import Influence
from mohr.questions.moving.arrangement import Arrangement, Group
from mohr.questions.moving.at_a_place import LaneShare, TrainShare
from mohr.questions.moving.track import Crossing
from mohr.steps.asked.context import SEARCHED, Context
from mohr.steps.asked.influence import pieces_under, under_axles
from mohr.steps.asked.parts import Drawing, Explained, Lead, Listing, Recalled
from mohr.steps.asked.placing import Placing
from mohr.steps.cases import Case, Tag
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.spelling import value_of
from mohr.steps.formulas.tree import ZERO, Derivative, Searched, Tree, scaled, total
from mohr.steps.results import result_title
from mohr.steps.statics.forces import Walk
from mohr.steps.step import Label, Step, Title

_SAME_PLACE = 1e-9  # of a member's length
_LEAST_MOTION = 1e-8  # of a typical length; far below it a displacement in floats is noise
_BESIDE = {
    -1: later("{force} just before the place"),
    0: later("{force} at the place"),
    1: later("{force} just after the place"),
}
_BESIDE_AN_AXLE = {
    -1: later("The cut is just before axle {count}, as x runs on {member}."),
    1: later("The cut is just after axle {count}, as x runs on {member}."),
}


def extreme(context: Context, found: Explained) -> None:
    assert isinstance(found.answer, Worst)
    kind = _Anywhere if found.answer.at_a_place is None else _AtAPlace
    kind(context, found, found.answer).explain()


class _Extreme:
    def __init__(self, context: Context, found: Explained, worst: Worst) -> None:
        self.context, self.found, self.worst, self.parts = context, found, worst, found.parts
        self.book, self.field, self.peak = context.book, context.field, worst.peak
        self.arrangement = worst.peak.arrangement
        self.placing = Placing(context, self.parts, worst.name)
        self._cases: dict[bool, Case] = {}

    def case(self, group: Group) -> Case:
        """Its working is shown once."""
        if group.has_the_rest not in self._cases:
            self._cases[group.has_the_rest] = self._new_case(group)
        return self._cases[group.has_the_rest]

    def _new_case(self, group: Group) -> Case:
        arrangement, name = self.arrangement, self.worst.name
        if not group.has_the_rest:
            lead = say(
                "An axle stands just beside another load, and the cut runs between them. So that "
                "axle's share is worked out apart:"
            )
            tag = Tag(f"axle of {name}", say("under the axle at the place"))
            return self.placing.case(arrangement, group, tag, lead)
        if not (arrangement.live or arrangement.lanes or any(c.way for c in arrangement.crossings)):
            return self.context.main
        tag = Tag(name, say("under the loads that give {name}", name=name))
        lead = say("Under all these loads:")
        if len((self.peak.section and arrangement.groups(self.peak.section)) or ()) > 1:
            lead = say("Under all these loads but the axle at the place:")
        return self.placing.case(arrangement, group, tag, lead)

    def name_sides(self, crossing: Crossing) -> None:
        """An axle at the place makes a force jump, so its side is a part of the position."""
        for axle, side in self.worst.cuts(crossing):
            text = say(_BESIDE_AN_AXLE[side], count=axle.number + 1, member=axle.leg.element.name)
            self.parts.append(Lead(text))

    def force(self, action: str, group: Group) -> Tree:
        section = self.peak.section
        assert section is not None
        line = self.context.data.geometry.line(section.element)
        return self.case(group).final.ordinate(line, action, line.place(section.x), group.side)

    def accompany(self) -> None:
        """Those that are zero are named, and take no working."""
        companions, section = self.worst.companions, self.peak.section
        if section is None or not any(companion.value for companion in companions):
            return
        self.placing.parts = after = self.found.after
        after.append(Lead(say("The other internal forces that go with this extreme:")))
        cases = [self.case(group) for group in companions[0].groups]
        with self.book.travelling_with(None) as at_the_place:
            formulas = [
                total(self.force(action, group) for group in groups) if value else ZERO
                for action, _, value, groups in companions
            ]
        after += [at_the_place, passage := self.book.passage()]
        for (action, side, value, _), formula in zip(companions, formulas, strict=True):
            words = say(_BESIDE[side], force=force_letters(action))
            name = f"{action}({self.worst.name}{('', ', after', ', before')[side]})"
            is_couple = section.element.space.actions[action] >= 3
            floor = max(case.released.floor(is_couple) for case in cases)
            title = Title(name, words, None, MOMENT if is_couple else FORCE, words)
            passage.add(title, formula, value, floor)


class _AtAPlace(_Extreme):
    def explain(self) -> None:
        context, parts, worst, shares = self.context, self.parts, self.worst, self.worst.at_a_place
        assert shares is not None
        self.query, self._drawn = shares.query, list[Influence]()
        parts.append(Lead(say("Under the permanent loads alone:")))
        terms: list[Tree] = [context.inner(self.found, worst.inner[0]), *self._live()]
        if self.peak.section is not None:
            context.data.place_of(self.peak.section.quantity)
        for count, lane in enumerate(shares.lanes[worst.sign], 1):
            terms += self._lane(lane, count)
        for count, train in enumerate(shares.trains[worst.sign], 1):
            terms += self._train(train, count)
        parts.append(Lead(say("The permanent loads and the moving ones together:")))
        whole = total(term for term in terms if context.book.evaluate(term))
        context.conclude(self.found, scaled(worst.factor, whole))
        self.accompany()

    def _live(self) -> list[Tree]:
        context, parts, terms = self.context, self.parts, list[Tree]()
        rows: list[list[str | Step]] = []
        for number, span in enumerate(self.worst.traffic.spans, 1):
            tag = Tag(f"live {number}", say("under the live load on {place}", place=span.name))
            lead = say("Under the live load on {place} alone:", place=span.name)
            worked = context.under(context.case(parts, span.loads, tag, lead), self.query)
            parts.append(worked)
            is_loaded = any(span is each for each in self.arrangement.live)
            if is_loaded:
                terms.append(worked.step)
            rows.append([span.name, worked.step, say("loaded") if is_loaded else ""])
        if rows:
            parts.append(Listing([say("live load on"), say("adds"), ""], rows))
        return terms

    def _draw(self, line: Influence) -> None:
        if line not in self._drawn:
            self._drawn.append(line)
            self.parts.append(Drawing(line))

    def _alone(self, loads: Arrangement, tag: Tag, lead: str) -> Step:
        tag = tag._replace(name=f"{tag.name} of {self.worst.name}")
        case = self.placing.case(loads, loads.together(), tag, lead)
        with self.placing.within(case):
            worked = self.context.under(case, self.query)
        self.parts.append(worked)
        return worked.step

    def _lane(self, lane: LaneShare, count: int) -> Iterator[Step]:
        self._draw(lane.line)
        self.placing.lanes(lane.stretches)
        if lane.stretches:
            tag = Tag(f"lane {count}", say("under the lane load"))
            lead = say("Under the lane load alone:")
            yield self._alone(Arrangement((), lanes=lane.stretches), tag, lead)

    def _train(self, train: TrainShare, count: int) -> Iterator[Step]:
        line, crossing, _ = train
        self._draw(line)
        if not crossing.way:
            self.parts.append(
                Lead(say("The train only relieves it, so it stays off the structure."))
            )
            return
        pieces = pieces_under(self.context, self.parts, line, crossing) if crossing.axles else []
        head = self.placing.head(crossing)
        self.name_sides(crossing)
        if pieces:
            yield under_axles(self.placing, line, crossing, head, pieces)
            crossing = crossing._replace(axles=())
        if crossing.axles or crossing.patches:
            self.parts.append(passage := self.book.passage())
            for axle in crossing.axles:
                self.placing.axle(passage, crossing, head, axle)
            self.placing.patches(passage, crossing, head)
            if crossing.axles:
                words, lead = say("under the train"), say("Under the train alone:")
            else:
                words, lead = say("under the patch"), say("Under the patch alone:")
            loads = Arrangement((), crossings=[crossing])
            yield self._alone(loads, Tag(f"train {count}", words), lead)


class _Anywhere(_Extreme):
    def __init__(self, context: Context, found: Explained, worst: Worst) -> None:
        super().__init__(context, found, worst)
        assert worst.peak.section is not None
        self.section, self.quantity = worst.peak.section, worst.peak.section.quantity
        self.line = context.data.geometry.line(self.section.element)
        text = f"{self.quantity.name}({self.line.name}, x)"
        self.query = Query(text, ((sp.S.One, self.quantity),), True, self.quantity.dimension)

    def explain(self) -> None:
        traffic, arrangement = self.worst.traffic, self.arrangement
        self.parts.append(Drawing(self.worst))
        if traffic.spans:
            names = joined(span.name for span in arrangement.live)
            text = say("The live load stands on {members}.", members=names)
            self.parts.append(Lead(text if names else say("The live load is absent.")))
        if traffic.tracks and not arrangement.crossings:
            self.parts.append(
                Lead(say("The train only relieves it, so it stays off the structure."))
            )
        if self.worst.anywhere is None:
            value = self._on_a_curve(self.case(arrangement.together()))
        else:
            value = self._under_traffic()
        self.context.conclude(self.found, scaled(self.worst.factor, value), self._floor())
        self.accompany()

    def _under_traffic(self) -> Tree:
        """The loads are put where the search found them, and the structure is solved under them."""
        placing, arrangement, section = self.placing, self.arrangement, self.section
        heads = [placing.head(crossing) for crossing in arrangement.crossings]
        for crossing in arrangement.crossings:
            self.name_sides(crossing)
        self.parts.append(passage := self.book.passage())
        self.context.data.loads(p for span in arrangement.live for p in span.loads)  # their places
        for crossing, head in zip(arrangement.crossings, heads, strict=True):
            for axle in crossing.axles:
                placing.axle(passage, crossing, head, axle)
            placing.patches(passage, crossing, head)
        if self.line.known(section.x) is None:
            title = self._place_title(Label("x"))
            found = Searched(section.x, section.rounded)
            self.line.at_distance(passage.add(title._replace(lead=title.words), found))
        if self.worst.traffic.lanes:
            placing.lanes(arrangement.lanes)
        return total(map(self._at_the_section, arrangement.groups(section)))

    def _at_the_section(self, group: Group) -> Tree:
        case = self.case(group)
        if case is self.context.main:
            self.parts.append(passage := self.book.passage())
            within: AbstractContextManager[object] = self.book.travelling_with(None, passage)
        else:
            within = self.placing.within(case)
        with within:
            if self.quantity.kind == "action":
                return self.force(self.quantity.name, group)
            worked = self.context.under(case, self.query, self.section.x)
        self.parts.append(worked)
        return worked.step

    def _floor(self) -> float:
        """In floats, the size of such values on this structure: an extreme of zero is noise."""
        if self.field.exact:
            return 0.0
        arm = self.context.shared.primary.arm if self.quantity.component >= 3 else 1.0
        if self.quantity.kind != "action":
            return _LEAST_MOTION * self.context.shared.primary.arm / arm
        cases = [self.context.main, *self._cases.values()]
        return max(case.released.floor(False) for case in cases) * arm

    def _number(self, value: Number) -> float:
        return real(self.field.tidy(value), self.worst.traffic.point)

    def _place_title(self, label: Label) -> Title:
        words = say("the place of the extreme on {member}", member=self.line.name)
        return Title(
            f"place({self.worst.name})", words, label, LENGTH if label.head == "x" else NUMBER
        )

    def _on_a_curve(self, case: Case) -> Tree:
        """The formula on the piece that has the extreme, at an end or where its slope is zero."""
        line, book, place = self.line, self.book, Searched(self.section.x, self.section.rounded)
        curve, bounds = self._curve(case)
        text = say(
            "A search over the ends of all pieces and the places where a slope is zero finds the "
            "extreme on this piece."
        )
        self.parts.append(Lead(text))
        if not isinstance(curve, Step) or not (
            curve.variable or value_of(self.field, curve).has(X)
        ):
            return curve
        variable = curve.variable
        for bound in bounds:
            if not self._side_of(bound):
                end = line.place(bound)
                return book.at(curve, end.along.tree if variable else line.distance(end.along))
        passage, name = book.passage(), variable.name if variable else X.name
        words = say("the slope of {name}", name=curve.name)
        label = (
            Label(self.quantity.name, kind=curve.title.label.kind, primes=1)
            if curve.title.label
            else None
        )
        slope = passage.add(
            Title(f"slope({self.worst.name})", words, label), Derivative(curve), variable=variable
        )
        if variable and variable.scale is not None:
            place = replace(place, value=place.value / variable.scale)
        root = passage.add(self._place_title(Label(name)), place)
        root.condition = slope
        size = abs(real(self.peak.value, self.worst.traffic.point)) / self._number(
            bounds[1] - bounds[0]
        )
        if abs(self._number(rest := book.evaluate(book.at(slope, root)))) > SEARCHED * size:
            raise disagreement(slope.name, self.field.tidy(rest), sp.S.Zero)
        distance = root
        if variable and variable.scale is not None:
            title = self._place_title(Label("x"))._replace(name=f"distance({self.worst.name})")
            distance = passage.add(title, line.distance(Combination.of(root)))
        line.at_distance(distance)
        self.parts.append(passage)
        return book.at(curve, root)

    def _side_of(self, x: Number) -> int:
        """On which the section lies."""
        gap = self._number(self.section.x - x)
        is_there = abs(gap) <= _SAME_PLACE * self._number(self.line.element.length)
        return 0 if is_there else 1 if gap > 0 else -1

    def _number_of_piece(self, pieces: Sequence[Piece[object]]) -> int:
        sides = (self._side_of(piece.end) or self.section.side for piece in pieces[:-1])
        return next((number for number, side in enumerate(sides) if side < 0), len(pieces) - 1)

    def _curve(self, case: Case) -> tuple[Tree, tuple[Number, Number]]:
        line, name = self.line, self.quantity.name
        if self.quantity.kind == "action":
            diagram = case.final.state.diagram(line.element, name) or line.element.nothing
            start, end, _ = diagram[self._number_of_piece(diagram)]
            curve = case.final.function(line, name, line.place(start), Walk(line.ends[0]))
            if isinstance(curve, Step):
                self.parts.append(Recalled(curve))
            return curve, (start, end)
        solved = self.context.solved._replace(response=case.response)
        answer = Answer(solved, self.query.text, self.query)
        title = result_title(self.query.text, self.query, case.tag)
        piece = self.context.results.on_piece(
            case, answer, self._number_of_piece(answer.along), title
        )
        self.parts.append(piece)
        return piece.worked.step, (piece.start, piece.end)
