"""The steps of max and min: at a place under moving loads, or anywhere along members."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import sympy as sp

from mohr.algebra.field import Number, X
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.agreement import disagreement
from mohr.analysis.loading import loading_of
from mohr.analysis.method import Response
from mohr.common.sentences import joined, say
from mohr.model.parts import Live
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

_SAME_PLACE = 1e-9  # of a member's length: the search has put two things at one place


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
        self.context.conclude(self.found, scaled(self.factor, value))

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
            axles.append((axle, line, next(ends, None) or line.at_distance(step)))
        x = searched(context, self.peak.position)
        known = [*map(self.line.end, (0, 1)), *(p for _, line, p in axles if line is self.line)]
        place = next((p for p in known if self._is_at(self.line, x.value, p.x)), None)
        if place is None:
            title = self._place_title(Label("x"))
            place = self.line.at_distance(passage.add(title._replace(lead=title.words), x))
        standing, side, response = min(self._ways(crossing, axles, place), key=lambda way: way[0])[
            1:
        ]
        loads = context.data.loads(self.worst.loads_with(self.peak.live))
        for axle, line, at in standing:
            put_load(
                loads,
                line,
                at,
                crossing.track.train.component,
                axle_force(context, crossing.track, axle),
            )
        tag = Tag(name, say("under the loads that give {name}", name=name))
        with self.book.travelling_with(None) as in_unit_states:
            case = Case(context.shared, response, loads, tag)
            self.parts += [in_unit_states, Lead(say("Under all these loads:")), case]
            if self.quantity.kind == "action":
                return case.final.ordinate(self.line, self.quantity.name, place, side)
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

    def _ways(
        self, crossing: Crossing, axles: list[tuple[int, Line, Place]], place: Place
    ) -> Iterator[tuple[float, list[tuple[int, Line, Place]], int, Response]]:
        """An extreme may be a limit: with an axle just beside the place, or just off an end."""
        context, field, track = self.context, self.field, crossing.track
        on_ends = [each for each in axles if each[1].end_at(each[2].x) is not None]
        for kept in product((True, False), repeat=len(on_ends)):
            off = [each for each, is_kept in zip(on_ends, kept, strict=True) if not is_kept]
            standing = [each for each in axles if each not in off]
            loading = loading_of(context.solved.statics, self.worst.loads_with(self.peak.live))
            for axle, line, at in standing:
                force = {track.train.component: field.lift(track.forces[axle])}
                loading.on_member(line.element, at.x, force)
            response = context.solved.method.respond(loading)
            if self.quantity.kind != "action":
                value = work_out(context.solved.method, response, self.query, place.x).value
                yield self._misses(field.tidy(value)), standing, 1, response
                continue
            final = Forces(
                context.data, context.shared.primary, response.final, StateName(), Loads()
            )
            for side in (-1, 1) if self.line.end_at(place.x) == 1 else (1, -1):
                value = final.true_at(self.line, self.quantity.name, place.x, side)
                yield self._misses(field.tidy(value)), standing, side, response
