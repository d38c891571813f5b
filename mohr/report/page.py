"""What the sections of a worked solution share: the solution, its typesetter and its figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any

from mohr.algebra.exact.ratio import bulk
from mohr.algebra.field import Number
from mohr.analysis.solving import Solved
from mohr.analysis.state import State
from mohr.steps.statics.ordinates import Ordinate
from mohr.steps.products.splitting import Product, Rise
from mohr.common.sentences import say
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.units import Dimension
from mohr.questions.answers import Answer
from mohr.steps.calculation import Calculation
from mohr.questions.shares import action_of
from mohr.report.document import Block, Figures, Inline, Table, Text
from mohr.report.maths.tree import GAP, Math, force_name, indexed, line, word
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import Load, ProductsTable, Sum, common_stiffness
from mohr.report.style import Style

if TYPE_CHECKING:
    from mohr.report.figures.scene import Scene

MOST_REDUNDANTS = 6
MOST_MEMBERS = 40
MOST_ROWS = 60
MOST_TERMS = 120


class Page:
    def __init__(
        self, solved: Solved, answers: Sequence[Answer], illustrated: bool, style: Style
    ) -> None:
        self.style, full = style, style.full
        self.solved, self.field, self.structure = solved, solved.field, solved.structure
        self.method, self.response = solved
        self.answers = answers
        self.primary, self.illustrated, self.full = solved.method.primary, illustrated, full
        self.setter = setter_for(self.structure, style, self.field.exact)
        self.large = not full and len(self.structure.members) > MOST_MEMBERS
        self.summary = self.large or (not full and self.primary.degree > MOST_REDUNDANTS)
        self.left_out: list[str] = []
        self.worked: set[Query] = (
            set()
        )  # shown already, so a formula of results need not repeat them
        self.calculation = Calculation(
            solved, [p for a in answers for p in a.plain_parts()], style.method
        )
        self.derived = cache(self.calculation.state)

    @cached_property
    def scene(self) -> Scene:
        """Its stand-ins also fit every position that a result asks for."""
        from mohr.report.figures.scene import Scene

        facts = [fact for f in self.answers if not f.query.runs for fact in f.facts]
        names = {name for answer in self.answers for name in answer.query.symbols}
        return Scene(self.solved.statics, self.setter, facts, names, self.style.moments)

    @cached_property
    def table(self) -> ProductsTable:
        statics, scene = self.solved.statics, self.scene if self.illustrated else None
        common = common_stiffness(statics, self.setter)
        return ProductsTable(self.field, self.setter, scene, self.style.method, common, statics)

    def structure_panel(self) -> Any:
        from mohr.report.figures.gallery import structure_figure

        return structure_figure(self.scene)

    def primary_panel(self) -> Any:
        from mohr.report.figures.gallery import primary_figure

        return primary_figure(self.scene, self.primary)

    def structure_figure(self) -> Figures:
        return Figures([self.structure_panel], [say("The structure and its loads.")])

    def beside(
        self, panel: Callable[[], Any], text: Sequence[Block], *description: Inline
    ) -> Iterable[Block]:
        return [Figures([panel], description, text)] if self.illustrated else text

    def system(self, state: State, cause: int | Query | None) -> Callable[..., Any]:
        def draw(ax: Any = None) -> Any:
            from mohr.report.figures.gallery import state_figure

            return state_figure(self.scene, self.primary, state, cause, ax)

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
    ) -> list[Callable[..., Any]]:
        from mohr.report.figures.gallery import diagram_figure

        def title(action: str) -> Math:
            name = force_name("S" if self.structure.truss else action, index, bar)
            unit = "" if bar else self.unit((1, int(action[0] in "MT"), 0))
            return line(name, GAP, word(" " + say("in {unit}", unit=unit))) if unit else name

        return [
            partial(diagram_figure, self.scene, state, action, title(action), ordinates, rises)
            for action in actions
        ]

    def column(self, name: str, component: int) -> Text:
        unit = self.unit((1, int(component >= 3), 0))
        return [force_name(name), *([" ", say("in {unit}", unit=unit)] if unit else [])]

    def limited(self, items: list[Any], what: str, most: int = MOST_ROWS) -> list[Any]:
        if self.full or len(items) <= most:
            return items
        self.left_out.append(say("{rows} after the first {count}", rows=what, count=most))
        return items[:most]

    def too_many(self, products: Sequence[Product]) -> bool:
        return not self.full and len(products) > MOST_ROWS

    def products(
        self, sums: Sequence[Sum], name: Math, what: str, load: Load | None = None
    ) -> Iterator[Block]:
        """Their table; of a long sum only what each action adds."""
        if short := [each for each in sums if not self.too_many(each.products)]:
            yield from self.table.blocks(short, name, load)
        for label, products, value in (each for each in sums if self.too_many(each.products)):
            self.left_out.append(say("the {count} rows of {name}", count=len(products), name=what))
            actions = dict.fromkeys(action_of(product.row) for product in products)
            shares = {
                a: self.calculation.sum_of(p for p in products if action_of(p.row) == a)
                for a in actions
            }
            rows = [[[say(action)], self.valued(share)] for action, share in shares.items()]
            yield Table(
                [[label or say("action")], [say("sum of its rows")]],
                [*rows, [[say("sum")], self.valued(value)]],
                "lR",
                {len(rows)},
            )


def setter_for(structure: Structure, style: Style, exact: bool = True) -> Typesetter:
    roles = structure.values.roles
    return Typesetter(
        style.digits, structure.symbols.loads, roles, not exact or not (roles or style.exact)
    )


def delta(i: int, k: int) -> Math:
    return indexed("delta", f"{i}{k}" if max(i, k) < 10 else f"{i},{k}")
