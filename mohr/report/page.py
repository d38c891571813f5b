"""What the sections of a worked solution share: the solution, its typesetter and its figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from mohr.algebra.exact.ratio import bulk
from mohr.algebra.field import Number
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.common.sentences import say
from mohr.diagrams.products import Row, total
from mohr.diagrams.terms import Term, published
from mohr.model.queries import Query
from mohr.model.units import Dimension
from mohr.questions.answers import Answer
from mohr.questions.shares import action_of
from mohr.report.dataframes import reactions_of
from mohr.report.document import Block, Figures, Inline, Paragraph, Table, Text
from mohr.report.maths.tree import GAP, Math, force_name, indexed, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import products_table, where_clause

if TYPE_CHECKING:
    from mohr.report.figures.scene import Scene

MOST_REDUNDANTS = 6
MOST_MEMBERS = 40
MOST_ROWS = 60
MOST_TERMS = 120


class Page:
    def __init__(
        self,
        solved: Solved,
        answers: Sequence[Answer],
        illustrated: bool,
        digits: int = 4,
        full: bool = False,
    ) -> None:
        self.solved, self.field, self.structure = solved, solved.field, solved.structure
        self.method, self.response = solved
        self.answers = answers
        self.primary, self.illustrated, self.full = solved.method.primary, illustrated, full
        self.setter = Typesetter(digits, self.structure.symbols.loads, self.structure.values.roles)
        self.large = not full and len(self.structure.members) > MOST_MEMBERS
        self.summary = self.large or (not full and self.primary.degree > MOST_REDUNDANTS)
        self.left_out: list[str] = []
        self._figures = 0

    @cached_property
    def scene(self) -> Scene:
        """Its stand-ins also fit every position that a result asks for."""
        from mohr.report.figures.scene import Scene

        facts = [fact for f in self.answers if not f.query.runs for fact in f.facts]
        names = {name for answer in self.answers for name in answer.query.symbols}
        return Scene(self.solved.statics, self.setter, facts, names)

    def structure_figure(self) -> Figures:
        from mohr.report.figures.gallery import structure_figure

        return self.figures(
            [partial(structure_figure, self.scene)], say("The structure and its loads.")
        )

    def system(self, state: State, cause: int | Query | None) -> Callable[..., Any]:
        from mohr.report.figures.gallery import state_figure

        return partial(state_figure, self.scene, self.primary, state, cause)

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
            decimal if expression.is_Rational or written == decimal else line(written, "=", decimal)
        ]

    def unit(self, dimension: Dimension | None) -> str:
        units = self.structure.values.units
        return units.label(dimension) if units and dimension else ""

    def figures(self, panels: Sequence[Callable[[], Any]], *caption: Inline) -> Figures:
        self._figures += 1
        return Figures(panels, [say("Figure {number}.", number=self._figures), " ", *caption])

    def actions(self, state: State, deforming: bool) -> list[str]:
        """The diagrams that are not zero; if `deforming`, only those that do work."""
        strained = {
            (m, s.action) for m, found in self.response.final.loading.strains.items() for s in found
        }
        order = sorted(self.structure.space.actions, key=lambda action: "MTVN".index(action[0]))
        drawn = {
            action
            for e in state.elements()
            for action in order
            if (e.member.kind == "beam" or action == "N") and state.diagram(e, action)
            if not deforming
            or action in e.stiffness
            or (e.name, action) in strained
            or e.member.kind != "beam"
        }
        return [action for action in order if action in drawn]

    def diagrams(
        self, state: State, actions: Sequence[str], index: object, bar: bool
    ) -> list[Callable[..., Any]]:
        from mohr.report.figures.gallery import diagram_figure

        def title(action: str) -> Math:
            name = force_name("S" if self.structure.truss else action, index, bar)
            unit = "" if bar else self.unit((1, int(action[0] in "MT"), 0))
            return line(name, GAP, word(" " + say("in {unit}", unit=unit))) if unit else name

        return [
            partial(diagram_figure, self.scene, state, action, title(action)) for action in actions
        ]

    def state(
        self, state: State, cause: int | Query | None, index: object, *caption: Inline
    ) -> Iterator[Block]:
        """A state of the primary system: drawn, with its reactions and diagrams."""
        if self.illustrated:
            diagrams = self.diagrams(state, self.actions(state, True), index, cause is not None)
            yield self.figures([self.system(state, cause), *diagrams], *caption)

    def reactions(self, state: State) -> Iterator[Block]:
        found, names = reactions_of(state), self.structure.space.reactions
        used = [name for name in names if any(name in forces for forces in found.values())]
        rows: list[list[Text]] = [
            [[node], *(self.valued(forces[name]) if name in forces else [] for name in used)]
            for node, forces in self.limited(list(found.items()), say("the reactions"))
        ]
        head: list[Text] = [[say("support")], *(self.column(name, names[name]) for name in used)]
        yield Table(head, rows, "l" + "R" * len(used), small=len(used) > 3)
        yield from where_clause(self.setter)

    def column(self, name: str, component: int) -> Text:
        unit = self.unit((1, int(component >= 3), 0))
        return [force_name(name), *([" ", say("in {unit}", unit=unit)] if unit else [])]

    def limited(self, items: list[Any], what: str, most: int = MOST_ROWS) -> list[Any]:
        if self.full or len(items) <= most:
            return items
        self.left_out.append(say("{rows} after the first {count}", rows=what, count=most))
        return items[:most]

    def products(
        self,
        rows: Sequence[Row],
        terms: Callable[[], Sequence[Term]] | None,
        names: tuple[str, str],
        what: str,
    ) -> Iterator[Block]:
        field = self.field
        if self.too_long(row.contribution for row in rows):
            return
        if len(rows) > MOST_ROWS and not self.full:
            self.left_out.append(say("the {count} rows of {name}", count=len(rows), name=what))
            actions = dict.fromkeys(map(action_of, rows))
            parts = [
                [
                    [say(action)],
                    self.valued(total(field, (r for r in rows if action_of(r) == action))),
                ]
                for action in actions
            ]
            yield Table(
                [[say("action")], [say("sum of its rows")]],
                [*parts, [[say("sum")], self.valued(total(field, rows))]],
                "lR",
                totals=1,
            )
            return
        shown = terms() if terms else [published(field, row) for row in rows]
        if not shown:
            yield Paragraph([say("No product is other than zero.")])
            return
        point = self.scene.point if self.illustrated else None
        yield from products_table(self.setter, shown, field.tidy(total(field, rows)), point, names)


def delta(i: int, k: int) -> Math:
    return indexed("delta", f"{i}{k}" if max(i, k) < 10 else f"{i},{k}")
