"""What the sections of a worked solution share: the solution, its typesetter and its figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from mohr.algebra.exact.ratio import bulk
from mohr.algebra.number import Number
from mohr.analysis.one_sided.proofs import CLOSED_GAP
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.model.parts import Load, Structure, Tendon
from mohr.model.queries import Query
from mohr.model.units import Dimension
from mohr.questions.answers import Answer
from mohr.report.document import Block, Figures, Inline, Text
from mohr.report.figures.drawing import Drawing, Size
from mohr.report.maths.formula import Printer
from mohr.report.maths.tree import GAP, Math, force_name, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.style import Style
from mohr.steps.calculation import Calculation, work_out
from mohr.steps.flexibility import Depth
from mohr.steps.formulas.spelling import value_of
from mohr.steps.statics.forces import Forces
from mohr.steps.statics.ordinates import Ordinate, Rise
from mohr.steps.step import Step

if TYPE_CHECKING:
    from mohr.report.figures.scene import Scene

MOST_REDUNDANTS = 6
MOST_MEMBERS = 40
MOST_ROWS = 60
MOST_TERMS = 120


class Page:
    """An `excerpt` is one result alone, which takes the final forces as known."""

    def __init__(
        self,
        solved: Solved,
        answers: Sequence[Answer],
        illustrated: bool,
        style: Style,
        excerpt: bool = False,
    ) -> None:
        self.style, full = style, style.full
        self.solved, self.field, self.structure = solved, solved.field, solved.structure
        self.method, self.response = solved
        self.answers, self.excerpt = answers, excerpt
        self.primary, self.illustrated, self.full = solved.method.primary, illustrated, full
        self.setter = setter_for(self.structure, style, self.field.exact)
        self.printer = Printer(self.field, self.setter, self.structure.truss)
        self.large = not full and len(self.structure.members) > MOST_MEMBERS
        self.summary = self.large or (not full and self.primary.degree > MOST_REDUNDANTS)
        self.left_out: list[str] = []
        self.has_defined_common = False
        self.shown: set[Forces] = set()  # states whose statics stand on the page already

    @cached_property
    def calculation(self) -> Calculation:
        depth = Depth.UNIT_LOADS if self.summary or self.excerpt else Depth.WHOLE
        if self.large or (self.excerpt and not self.illustrated):
            depth = Depth.PRODUCTS
        return work_out(self.solved, self.answers, self.style.method, depth, self.full)

    @cached_property
    def plain_answers(self) -> list[Answer]:
        return [part for answer in self.answers for part in answer.plain_parts()]

    @cached_property
    def scene(self) -> Scene:
        """Its stand-ins also fit every position that a result asks for."""
        from mohr.report.figures.scene import Scene

        facts = [fact for f in self.answers if not f.query.runs for fact in f.facts]
        names = {name for answer in self.answers for name in answer.query.symbols}
        return Scene.of(self.solved.statics, self.setter, facts, names, self.style.moments)

    def is_derived(self, load: Load) -> bool:
        """A problem gives a gap, not its misfit; and an exercise a tendon, not its loads."""
        is_of_a_tendon = isinstance(load.origin, Tendon)
        return load.place == CLOSED_GAP or (is_of_a_tendon and self.style.exercise)

    def structure_panel(self) -> Drawing:
        from mohr.report.figures.gallery import structure_figure

        return structure_figure(self.scene, is_hidden=self.is_derived)

    def primary_panel(self) -> Drawing:
        from mohr.report.figures.gallery import primary_figure

        return primary_figure(self.scene, self.primary)

    def structure_figure(self) -> Figures:
        return Figures([self.structure_panel], [say("The structure and its loads.")])

    def beside(
        self, panel: Callable[[], Drawing], text: Sequence[Block], *description: Inline
    ) -> Iterable[Block]:
        return [Figures([panel], description, text)] if self.illustrated else text

    def system(self, state: State, cause: int | Query | None) -> Callable[..., Drawing]:
        def draw(room: Size | None = None) -> Drawing:
            from mohr.report.figures.gallery import state_figure

            return state_figure(self.scene, self.primary, state, cause, room)

        return draw

    def brief(self, value: Number) -> Math:
        return self.setter.brief(self.field.tidy(value))

    def too_long(self, values: Iterable[Number]) -> bool:
        if self.full or all(bulk(value) <= MOST_TERMS for value in values):
            return False
        self.left_out.append(
            say("formulas of over {count} terms, other than results", count=MOST_TERMS)
        )
        return True

    def valued(self, value: Number) -> Text:
        """For a table cell: the formula, and its number where [values] give one."""
        if self.too_long([value]):
            number = self.field.number(self.field.tidy(value)) if self.field.values else None
            return [say("too long") if number is None else self.setter.decimal(number)]
        expression = self.field.tidy(value)
        written, number = self.setter.brief(expression), self.field.number(expression)
        if number is None:
            return [written]
        decimal = self.setter.decimal(number)
        return [
            decimal
            if written == decimal or (expression.is_Rational and not self.style.exact)
            else line(written, "=", decimal)
        ]

    def right_side(self, step: Step, unit: str, has_number: bool = True) -> Math:
        """Of a step's line, from the equals sign on: in full, and as a number."""
        value = value_of(self.field, step)
        return self.setter.equals(value, self.field.number(value) if has_number else None, unit)

    def unit(self, dimension: Dimension | None) -> str:
        units = self.structure.values.units
        return units.label(dimension).replace("^2", "²") if units and dimension else ""

    def actions(self, state: State, deforming: bool, others: Sequence[State] = ()) -> list[str]:
        """The diagrams that are not zero; if `deforming`, only those that do work."""
        strained = {
            (m, s.action) for m, found in self.response.final.loading.strains.items() for s in found
        }
        order = sorted(self.structure.space.actions, key=lambda action: "MTVN".index(action[0]))
        drawn = {
            action
            for each in (state, *others)
            for e in each.elements()
            for action in order
            if (e.member.kind == "beam" or action == "N") and each.diagram(e, action)
            if not deforming
            or action in e.stiffness
            or (e.name, action) in strained
            or e.member.kind != "beam"
        }
        return [action for action in order if action in drawn]

    def diagrams(
        self,
        state: State,
        actions: Sequence[str],
        index: object,
        bar: bool,
        ordinates: Sequence[Ordinate] = (),
        rises: Sequence[Rise] = (),
    ) -> list[Callable[..., Drawing]]:
        from mohr.report.figures.gallery import diagram_figure

        def title(action: str) -> Math:
            name = force_name("S" if self.structure.truss else action, index, bar)
            unit = "" if bar else self.unit((1, int(action[0] in "MT"), 0))
            return line(name, GAP, word(" " + say("in {unit}", unit=unit))) if unit else name

        return [
            partial(diagram_figure, self.scene, state, action, title(action), ordinates, rises)
            for action in actions
        ]

    def labelled(
        self, forces: Forces, action: str, index: object, bar: bool
    ) -> Callable[..., Drawing]:
        """A state's diagram, with the ordinates and rises that its steps have."""
        rises = [rise for (curve, _), (rise, _) in forces.rises.items() if curve is None]
        return self.diagrams(forces.state, [action], index, bar, forces.used, rises)[0]

    def column(self, name: str, component: int) -> Text:
        unit = self.unit((1, int(component >= 3), 0))
        return [force_name(name), *([" ", say("in {unit}", unit=unit)] if unit else [])]

    def limited(self, items: list[Any], what: str, most: int = MOST_ROWS) -> list[Any]:
        if self.full or len(items) <= most:
            return items
        self.left_out.append(say("{rows} after the first {count}", rows=what, count=most))
        return items[:most]


def setter_for(structure: Structure, style: Style, exact: bool = True) -> Typesetter:
    roles = structure.values.roles
    decimals = not exact or not (roles or style.exact)
    return Typesetter(style.digits, structure.symbols.loads, roles, decimals, style.exact)
