"""The forces of a state as steps, each worked out when it is first asked for."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

from mohr.algebra.calculus.functions import Function, Piece, Polynomial
from mohr.algebra.number import Number
from mohr.analysis.primary import Primary
from mohr.analysis.reactions import Reaction
from mohr.analysis.state import State
from mohr.common.sentences import later
from mohr.model.parts import name_of
from mohr.steps.book import Passage
from mohr.steps.formulas.combination import Combination
from mohr.steps.formulas.tree import ZERO, Stated, Tree, Value, Variable, total
from mohr.steps.given.data import Data
from mohr.steps.given.loads import Loads
from mohr.steps.given.members import RUN, START, Line, Place
from mohr.steps.statics.bodies import Cut
from mohr.steps.statics.naming import StateName
from mohr.steps.statics.ordinates import Ordinate, Rise
from mohr.steps.step import Step, Title

_NOISE = 1e-11  # in floats, a force this far below the state's largest is zero


class Walk(NamedTuple):
    """How a variable runs on a member: its place there is `zero` plus `way` times the variable."""

    origin: str
    zero: Combination = START
    way: int = 1

    @property
    def along(self) -> Combination:
        return self.zero + RUN.times(self.way)

    def at(self, place: Place) -> Tree:
        """The variable's value at a place."""
        return (place.along - self.zero).times(self.way).tree


class Forces:
    """This class takes them from the solver, for pages that leave their working out."""

    def __init__(
        self, data: Data, primary: Primary, state: State, name: StateName, loads: Loads
    ) -> None:
        self.data, self.book, self.field = data, data.book, data.field
        self.primary, self.statics = primary, primary.statics
        self.state, self.name, self.loads = state, name, loads
        self.passage = self.book.passage()
        self.used: list[Ordinate] = []  # the ordinates that were asked for
        self.rises: dict[tuple[Passage | None, Hashable], tuple[Rise, Step]] = {}
        self._found: dict[Hashable, Tree] = {}

    def work_out(self) -> None:
        """What a page shows of it even if nothing later asks for it."""

    def work_out_corners(self) -> None:
        """The ends of each piece of the moment diagrams."""
        beams = (e for e in self.state.elements() if e.member.kind == "beam")
        for line in map(self.data.geometry.line, beams):
            for action in (a for a in line.element.space.actions if a[0] in "MT"):
                for piece in self.state.diagram(line.element, action):
                    self.ordinate(line, action, line.place(piece.start), 1)
                    self.ordinate(line, action, line.place(piece.end), -1)

    @property
    def loaded(self) -> Forces:
        """The state in which its loads were first met."""
        return self

    @cached_property
    def _largest(self) -> float:
        """In floats, the size of its forces."""
        if self.field.exact:
            return 0.0
        sizes = [abs(value) / self.primary.sizes[n] for n, value in self.state.values.items()]
        for span in self.state.spans.values():
            for section in span.sections:
                sizes += [abs(v) / (self.primary.arm if n >= 3 else 1) for n, v in section.items()]
            for action, diagram in span.diagrams.items():
                arm = self.primary.arm if action[0] in "MT" else 1
                sizes += [abs(p.value.at((p.start + p.end) / 2)) / arm for p in diagram]
        return float(max(sizes, default=0.0))

    def floor(self, is_couple: bool) -> float:
        return self._largest * (self.primary.arm if is_couple else 1.0)

    def is_nothing(self, value: Number, is_couple: bool) -> bool:
        if self.field.exact:
            return self.field.is_zero(value)
        return bool(abs(value) <= _NOISE * self.floor(is_couple))

    def write(
        self,
        title: Title,
        formula: Tree,
        true: Value,
        is_couple: bool,
        variable: Variable | None = None,
        travels: bool = False,
    ) -> Step:
        """What holds the position on a curve stands with that curve, and says its state."""
        passage = self.passage
        if travels and self.book.travelling is not None and self._is_older_than_the_curve:
            passage = self.book.travelling
            lead = ", ".join(filter(None, [self.name.words, title.lead]))
            title = title._replace(lead=lead)
        return passage.add(title, formula, true, self.floor(is_couple), variable)

    @property
    def _is_older_than_the_curve(self) -> bool:
        passages = self.book.passages
        return self.book.travelling in passages[passages.index(self.passage) :]

    def key(self, places: tuple[Number, ...], *rest: Hashable) -> tuple[Passage | None, Hashable]:
        """Under which a step is kept. One that holds a curve's x is for that piece alone."""
        is_known = (None, rest) in self._found or (None, rest) in self.rises
        return self.book.travelling if self.book.travels(*places) and not is_known else None, rest

    def reaction(self, reaction: Reaction) -> Tree:
        if reaction.number not in self._found:
            self._found[reaction.number] = self._reaction(reaction)
        return self._found[reaction.number]

    def _reaction(self, reaction: Reaction) -> Tree:
        true = self.state.values.get(reaction.number, self.field.zero)
        is_couple = reaction.is_couple
        return self.write(self.reaction_title(reaction), Stated(true), true, is_couple)

    def reaction_title(self, reaction: Reaction) -> Title:
        lead = self.statics.space.reactions[reaction.name]
        part = ""
        if len(self._holding(reaction.node, lead)) > 1:
            part = later("spring") if reaction.spring else later("held")
            support = self.statics.structure.supports[reaction.node]
            if support.normal and len(reaction.direction) > 1:
                part = later("roller")
        return self.name.reaction(reaction.name, reaction.node, part)

    def _holding(self, node: str, component: int) -> list[Reaction]:
        return [r for r in self.statics.reactions_at[node] if component in r.direction]

    def component(self, node: str, component: int) -> Tree:
        """Of all that a support exerts."""
        holding = self._holding(node, component)
        name = name_of(self.statics.space.reactions, component)
        if len(holding) == 1 and holding[0].name == name:
            return self.reaction(holding[0])
        if holding and (node, component) not in self._found:
            formula = total(
                self.reaction(r) * self.data.direction_of(r).components[component % 3]
                for r in holding
            )
            true = self.state.reaction(node, component)
            title = self.name.reaction(name, node)
            self._found[node, component] = self.write(title, formula, true, component >= 3)
        return self._found.get((node, component), ZERO)

    def jumps(self, line: Line, action: str, x: Number) -> bool:
        """Whether a load that stands there makes the diagram jump."""
        loads = self.state.loading.on_members.get(line.name)
        component = self.statics.space.actions[action]
        return any(
            not self.is_nothing(local.get(component, self.field.zero), component >= 3)
            for at, local in (loads.points if loads else ())
            if self.field.same(at, x)
        )

    def is_outside(self, line: Line, x: Number, side: int) -> bool:
        """Between the node and a load on the member's very end."""
        end = line.end_at(x)
        return end is not None and side == 2 * end - 1

    def true_at(self, line: Line, action: str, x: Number, side: int) -> Number:
        """What the solver has there."""
        is_outside = self.is_outside(line, x, side) and self.jumps(line, action, x)
        read = self.state.beside if is_outside else self.state.inside
        return read(line.element, action, x, side)

    def is_level(self, line: Line, action: str) -> bool:
        """Whether the diagram is one constant all along the member."""
        diagram = self.state.diagram(line.element, action)
        return len(diagram) <= 1 and not any(piece.value.derivative() for piece in diagram)

    def _ordinate_key(self, line: Line, action: str, place: Place, side: int) -> Hashable:
        side = side if self.jumps(line, action, place.x) else 0
        if not side and self.is_level(line, action):
            return line.name, action
        return self.key((place.x,), line.name, action, place.along, side)

    def has_ordinate(self, line: Line, action: str, place: Place, side: int) -> bool:
        """Whether it takes no more work."""
        is_zero = self.is_nothing(self.true_at(line, action, place.x, side), action[0] in "MT")
        return is_zero or self._ordinate_key(line, action, place, side) in self._found

    def ordinate(self, line: Line, action: str, place: Place, side: int) -> Tree:
        """`side` is -1 for just before the place, and 1 for just after it."""
        true = self.true_at(line, action, place.x, side)
        if self.is_nothing(true, action[0] in "MT"):
            return ZERO
        if not self.book.travels(place.x):
            self.used.append(Ordinate(line.element, action, place.x, side))
        key = self._ordinate_key(line, action, place, side)
        if key not in self._found:
            self._found[key] = self._ordinate(Cut(line, place, side), action, true)
        return self._found[key]

    def midway(self, line: Line, action: str, place: Place, ends: tuple[Tree, Tree]) -> Tree:
        """In the middle of a stretch on which the diagram is straight."""
        if not self.has_ordinate(line, action, place, 1):
            cut, true = Cut(line, place, 1), self.true_at(line, action, place.x, 1)
            step = self.write_at(cut, action, total(ends) / 2, true)
            self._found[self._ordinate_key(line, action, place, 1)] = step
        return self.ordinate(line, action, place, 1)

    def ordinate_title(self, cut: Cut, action: str) -> Title:
        line, x = cut.line, cut.place.x
        side = cut.side if self.jumps(line, action, x) else 0
        if line.element.member.kind != "beam" and action == "N" and not side:
            if self.is_level(line, action):
                return self.name.bar_force(line)
        return self.name.ordinate(line, action, x, side)

    def _ordinate(self, cut: Cut, action: str, true: Number) -> Tree:
        return self.write_at(cut, action, Stated(true), true)

    def write_at(self, cut: Cut, action: str, formula: Tree, true: Number) -> Step:
        title, travels = self.ordinate_title(cut, action), self.book.travels(cut.place.x)
        return self.write(title, formula, true, action[0] in "MT", travels=travels)

    def piece_at(self, line: Line, action: str, start: Place) -> Piece[Function]:
        """That of the diagram which goes on from a place."""
        diagram = self.state.diagram(line.element, action) or line.element.nothing
        later = (piece for piece in diagram[:-1] if self.field.order(start.x, piece.end) < 0)
        return next(later, diagram[-1])

    def _function_key(
        self, line: Line, action: str, piece: Piece[Function], walk: Walk
    ) -> Hashable:
        return self.key((piece.start, piece.end), line.name, action, id(piece.value), walk)

    def has_function(self, line: Line, action: str, start: Place, walk: Walk) -> bool:
        piece = self.piece_at(line, action, start)
        if isinstance(piece.value, Polynomial) and piece.value.degree <= 0:
            return self.has_ordinate(line, action, start, 1)
        return self._function_key(line, action, piece, walk) in self._found

    def function(self, line: Line, action: str, start: Place, walk: Walk) -> Tree:
        """The diagram from a place up to its next break, as a function of the walk's variable."""
        piece = self.piece_at(line, action, start)
        if isinstance(piece.value, Polynomial) and piece.value.degree <= 0:
            return self.ordinate(line, action, line.place(piece.start), 1)
        key = self._function_key(line, action, piece, walk)
        if key not in self._found:
            self._found[key] = self._new_function(line, action, piece, walk)
        return self._found[key]

    def _new_function(self, line: Line, action: str, piece: Piece[Function], walk: Walk) -> Step:
        zero = self.book.evaluate(line.distance(walk.zero))
        true = piece.value
        if isinstance(true, Polynomial):
            true = true.on(zero, self.field.one * walk.way)
        elif walk.way < 0:
            true = true.mirrored(zero)
        ends = [line.place(piece.start), line.place(piece.end)][:: walk.way]
        is_whole = len(self.state.diagram(line.element, action)) == 1
        on = "" if is_whole else " to ".join(map(line.position_text, (piece.start, piece.end)))
        variable = line.variable()
        title = self.name.function(line, action, variable, walk.origin, on)
        cut = Cut(line, Place(walk.along, ends[0].x), walk.way)
        formula = self._along(cut, action, line.place(piece.start), walk) or Stated(true)
        travels = self.book.travels(piece.start, piece.end)
        step = self.write(title, formula, true, action[0] in "MT", variable, travels)
        step.stretch = None if is_whole else (walk.at(ends[0]), walk.at(ends[1]))
        return step

    def _along(self, cut: Cut, action: str, start: Place, walk: Walk) -> Tree | None:
        """The formula at a cut that runs; None where it is only stated."""
        return None
