"""The steps of max and min: at a place under moving loads, or anywhere along members."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Number, X
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.agreement import disagreement
from mohr.analysis.loading import loading_of
from mohr.analysis.method import Response
from mohr.common.sentences import joined, say
from mohr.model.parts import Live, Load
from mohr.model.queries import Quantity, Query
from mohr.model.units import LENGTH, NUMBER
from mohr.questions.answers import Answer
from mohr.questions.asked.track import Leg
from mohr.questions.asked.trains import Crossing
from mohr.questions.asked.worst import Worst
from mohr.questions.working import work_out
from mohr.steps.asked.context import SEARCHED, Context
from mohr.steps.asked.formulas import searched
from mohr.steps.asked.influence import axle_force, axle_place, head_of, put_load, under_train
from mohr.steps.asked.parts import Drawing, Explained, Lead, Listing, Recalled
from mohr.steps.cases import Case, Tag
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.spelling import value_of
from mohr.steps.formulas.tree import Derivative, Tree, scaled, total
from mohr.steps.given.loads import Loads
from mohr.steps.given.members import Line, Place
from mohr.steps.results import result_title
from mohr.steps.statics.forces import Forces, Walk
from mohr.steps.statics.naming import StateName
from mohr.steps.step import Label, Step, Title

_LEAST_MOTION = 1e-8  # of a typical length; far below it a displacement in floats is noise
_SAME_PLACE = 1e-9  # of a member's length: the search has put two things at one place


class _Axle(NamedTuple):
    number: int
    line: Line
    place: Place


class _Way(NamedTuple):
    """How the train may stand at the place that the search found."""

    misses: float
    standing: list[_Axle]
    side: int  # of the axles, on which the cut runs
    response: Response
    other_side: int | None = None  # of the other loads, if not the same; the response lacks them


def extreme(context: Context, found: Explained) -> None:
    worst = found.answer
    assert isinstance(worst, Worst)
    if worst.special.queries[0].runs:
        _Anywhere(context, found, worst).explain()
    else:
        _at_a_place(context, found, worst)


def _at_a_place(context: Context, found: Explained, worst: Worst) -> None:
    (query,), parts = worst.special.queries, found.parts
    if context.solved.structure.moving:
        parts.append(Lead(say("Under the permanent loads alone:")))
    terms: list[Tree] = [context.inner(found, worst.inner[0])]
    rows: list[list[str | Step]] = []
    for number, span in enumerate(worst.spans, 1):
        tag = Tag(f"live {number}", say("under the live load on {place}", place=span.name))
        lead = say("Under the live load on {place} alone:", place=span.name)
        worked = context.under(context.case(parts, span.loads, tag, lead), query)
        parts.append(worked)
        is_loaded = any(span is each for each in worst.peak.live)
        if is_loaded:
            terms.append(worked.step)
        rows.append([span.name, worked.step, say("loaded") if is_loaded else ""])
    if rows:
        parts.append(Listing([say("live load on"), say("adds"), ""], rows))
    for crossing in worst.peak.crossings:
        terms += filter(None, [under_train(context, parts, crossing, worst.name)])
    if context.solved.structure.moving:
        parts.append(Lead(say("The permanent loads and the moving ones together:")))
    context.conclude(found, total(term for term in terms if context.book.evaluate(term)))


class _Anywhere:
    def __init__(self, context: Context, found: Explained, worst: Worst) -> None:
        self.context, self.found, self.worst, self.parts = context, found, worst, found.parts
        self.book, self.field, self.peak = context.book, context.field, worst.peak
        self.factor, quantity = worst.special.queries[0].parts[0]
        self.quantity: Quantity = replace(quantity, member=self.peak.member)
        self.line = context.data.line(self.peak.member)
        text = f"{quantity.name}({self.peak.member}, x)"
        self.query = Query(text, ((sp.S.One, self.quantity),), True, quantity.dimension)

    def explain(self) -> None:
        self.parts.append(Drawing(self.worst))
        if self.worst.spans:
            names = joined(span.name for span in self.peak.live)
            text = say("The live load stands on {members}.", members=names)
            self.parts.append(Lead(text if names else say("The live load is absent.")))
        if self.peak.crossings:
            value = self._with_train(self.peak.crossings[0])
        else:
            if self.worst.tracks:
                self.parts.append(
                    Lead(say("The train only relieves it, so it stays off the structure."))
                )
            value = self._on_a_curve(self._case(self.peak.live))
        self.context.conclude(self.found, scaled(self.factor, value), self._floor())

    def _floor(self) -> float:
        """In floats, the size of such values on this structure: an extreme of zero is noise."""
        if self.field.exact:
            return 0.0
        arm = self.context.shared.primary.arm if self.quantity.component >= 3 else 1.0
        if self.quantity.kind != "action":
            return _LEAST_MOTION * self.context.shared.primary.arm / arm
        axles = [abs(float(f)) for track in self.worst.tracks for f in track.train.forces]
        return max([self.context.main.released.floor(False), *axles]) * arm

    def _number(self, value: Number) -> float:
        return real(self.field.tidy(value), self.worst.point)

    def _is_at(self, line: Line, x: Number, other: Number) -> bool:
        return abs(self._number(x - other)) <= _SAME_PLACE * self._number(line.element.length)

    def _misses(self, value: sp.Expr) -> float:
        """How far it is from the extreme."""
        point = self.worst.point
        return abs(real(self.factor * value, point) - real(self.peak.value, point))

    def _case(self, live: Sequence[Live]) -> Case:
        if not live:
            return self.context.main
        tag = Tag(self.worst.name, say("under the loads that give {name}", name=self.worst.name))
        return self.context.case(
            self.parts, self.worst.loads_with(live), tag, say("Under all these loads:")
        )

    def _place_title(self, label: Label) -> Title:
        words = say("the place of the extreme on {member}", member=self.line.name)
        return Title(
            f"place({self.worst.name})", words, label, LENGTH if label.head == "x" else NUMBER
        )

    def _on_a_curve(self, case: Case) -> Tree:
        """The formula on the piece that has the extreme, at an end or where its slope is zero."""
        line, book, place = self.line, self.book, searched(self.context, self.peak.position)
        curve, bounds = self._curve(case, place.value)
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
            if self._is_at(line, place.value, bound):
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
        size = abs(real(self.peak.value, self.worst.point)) / self._number(bounds[1] - bounds[0])
        if abs(self._number(rest := book.evaluate(book.at(slope, root)))) > SEARCHED * size:
            raise disagreement(slope.name, self.field.tidy(rest), sp.S.Zero)
        if variable and variable.scale is not None:
            title = self._place_title(Label("x"))._replace(name=f"distance({self.worst.name})")
            passage.add(title, line.distance(Combination.of(root)))
        self.parts.append(passage)
        return book.at(curve, root)

    def _curve(self, case: Case, x: Number) -> tuple[Tree, tuple[Number, Number]]:
        line, name = self.line, self.quantity.name
        at = self.field.tidy(x)

        def distance(start: Number, end: Number, formula: sp.Expr) -> tuple[bool, float]:
            is_on = self._is_at(line, x, start) or self._is_at(line, x, end)
            is_on = is_on or self._number(start) < self._number(x) < self._number(end)
            return not is_on, self._misses(formula.xreplace({X: at})) if is_on else 0.0

        if self.quantity.kind == "action":
            diagram = case.final.state.diagram(line.element, name) or line.element.nothing
            start, end, _ = min(
                diagram, key=lambda p: distance(p.start, p.end, p.value.expression(self.field, X))
            )
            curve = case.final.function(line, name, line.place(start), Walk(line.ends[0]))
            if isinstance(curve, Step):
                self.parts.append(Recalled(curve))
            return curve, (start, end)
        solved = self.context.solved._replace(response=case.response)
        answer = Answer(solved, self.query.text, self.query)
        along = answer.along
        number = min(
            range(len(along)),
            key=lambda n: distance(along[n].start, along[n].end, along[n].value.formula),
        )
        title = result_title(self.query.text, self.query, case.tag)
        piece = self.context.results.on_piece(case, answer, number, title)
        self.parts.append(piece)
        return piece.worked.step, (piece.start, piece.end)

    def _with_train(self, crossing: Crossing) -> Tree:
        """The train is put where the search found it, and the structure is solved under it."""
        context, name = self.context, self.worst.name
        head = head_of(context, self.parts, crossing, name)
        passage = self.book.passage()
        self.parts.append(passage)
        assert crossing.position is not None
        axles = []
        for axle, leg in self._legs(crossing, head):
            step = axle_place(
                context, passage, crossing.track, crossing.position.way, head, axle, leg
            )
            line = context.data.geometry.line(leg.element)
            ends = (end for end in map(line.end, (0, 1)) if self._is_at(line, step.value, end.x))
            axles.append(_Axle(axle, line, next(ends, None) or line.at_distance(step)))
        x = searched(context, self.peak.position)
        known = [*map(self.line.end, (0, 1)), *(p for _, line, p in axles if line is self.line)]
        place = next((p for p in known if self._is_at(self.line, x.value, p.x)), None)
        if place is None:
            title = self._place_title(Label("x"))
            place = self.line.at_distance(passage.add(title._replace(lead=title.words), x))
        way = min(self._ways(crossing, axles, place), key=lambda way: way.misses)
        others = self.worst.loads_with(self.peak.live)
        terms = []
        if way.other_side is not None:
            case = self._case(self.peak.live)
            terms.append(case.final.ordinate(self.line, self.quantity.name, place, way.other_side))
        loads = context.data.loads([] if terms else others)
        for axle, line, at in way.standing:
            force = axle_force(context, crossing.track, axle)
            put_load(loads, line, at, crossing.track.train.component, force)
        return total([*terms, self._under_train(way, loads, place)])

    def _under_train(self, way: _Way, loads: Loads, place: Place) -> Tree:
        context, name = self.context, self.worst.name
        tag = Tag(name, say("under the loads that give {name}", name=name))
        lead = say("Under all these loads:")
        if way.other_side is not None:
            tag = Tag(f"train of {name}", say("under the train"))
            lead = say(
                "An axle stands just beside another load, and the cut runs between them. So the "
                "train's share is worked out apart:"
            )
        with self.book.travelling_with(None) as in_unit_states:
            case = Case(context.shared, way.response, loads, tag)
            self.parts += [in_unit_states, Lead(lead), case]
            if self.quantity.kind == "action":
                return case.final.ordinate(self.line, self.quantity.name, place, way.side)
            worked = context.under(case, self.query, place.x)
        self.parts.append(worked)
        return worked.step

    def _legs(self, crossing: Crossing, head: Step) -> Iterator[tuple[int, Leg]]:
        """The axles on the track. One on a node counts to the member of the extreme if it can."""
        assert crossing.position is not None
        track = crossing.track
        legs = sorted(track.legs, key=lambda leg: leg.element.name != self.line.name)
        for axle, distance in enumerate(track.train.distances):
            along = head.value - crossing.position.way * self.field.lift(distance)
            for leg in legs:
                share = self._number((along - leg.start) / leg.element.length)
                if -_SAME_PLACE <= share <= 1 + _SAME_PLACE:
                    yield axle, leg
                    break

    def _ways(self, crossing: Crossing, axles: list[_Axle], place: Place) -> Iterator[_Way]:
        """An extreme may be a limit: with an axle just beside the place, or just off an end."""
        others = self.worst.loads_with(self.peak.live)
        on_ends = [axle for axle in axles if axle.line.end_at(axle.place.x) is not None]
        sides = (-1, 1) if self.line.end_at(place.x) == 1 else (1, -1)
        for kept in product((True, False), repeat=len(on_ends)):
            off = [axle for axle, is_kept in zip(on_ends, kept, strict=True) if not is_kept]
            standing = [axle for axle in axles if axle not in off]
            response = self._response(crossing, standing, others)
            for side in sides:
                yield _Way(self._missed(self._at(response, place, side)), standing, side, response)
            if self.quantity.kind == "action" and others:
                alone = self._response(crossing, standing, [])
                rest = self._response(crossing, [], others)
                for side in sides:
                    value = self._at(alone, place, side) + self._at(rest, place, -side)
                    yield _Way(self._missed(value), standing, side, alone, -side)

    def _missed(self, value: Number) -> float:
        """Zero within the search's digits, so that the first and simplest way is taken."""
        misses = self._misses(self.field.tidy(value))
        return misses if misses > SEARCHED * abs(real(self.peak.value, self.worst.point)) else 0.0

    def _response(
        self, crossing: Crossing, axles: Sequence[_Axle], others: Sequence[Load]
    ) -> Response:
        solved, track = self.context.solved, crossing.track
        loading = loading_of(solved.statics, others)
        for number, line, at in axles:
            force = {track.train.component: self.field.lift(track.forces[number])}
            loading.on_track(line.element, at.x, force)
        return solved.method.respond(loading)

    def _at(self, response: Response, place: Place, side: int) -> Number:
        context = self.context
        if self.quantity.kind != "action":
            return work_out(context.solved.method, response, self.query, place.x).value
        final = Forces(context.data, context.shared.primary, response.final, StateName(), Loads())
        return final.true_at(self.line, self.quantity.name, place.x, side)
