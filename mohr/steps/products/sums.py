"""The product of two states: its rows, each member's share, and their sum."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mohr.algebra.number import Number
from mohr.analysis.solved import Solved
from mohr.common.sentences import later, say
from mohr.diagrams.products import Cause
from mohr.diagrams.products import Row as SolversRow
from mohr.steps.formulas.tree import HALF, ONE, Repeated, Tree, total
from mohr.steps.given.stiffness import Common
from mohr.steps.products.causes import Causes
from mohr.steps.products.rows import Row, Rows
from mohr.steps.products.segments import Span, has_known_middles, rigid_spans, spans
from mohr.steps.products.splitting import equal_rows, products_on
from mohr.steps.statics.forces import Forces
from mohr.steps.statics.naming import times
from mohr.steps.step import Step, Title

# What a share is called, if it is not simply a member's.
_SHARES = {
    Cause.SPRING: ("spring", later("the share of the spring at {place} in {name}")),
    Cause.SETTLEMENT: ("settlement", later("the share of the settlement of {place} in {name}")),
    Cause.WARMING: ("temperature", later("the share of the temperature of {place} in {name}")),
    Cause.GRADIENT: ("temperature", later("the share of the temperature of {place} in {name}")),
    Cause.MISFIT: ("misfit", later("the share of the misfit of {place} in {name}")),
}


def share_name(row: SolversRow) -> str:
    """What stands in the brackets of w[AB] or w[spring B]. A spring member is a member."""
    is_member = row.cause is Cause.SPRING and row.action == "N" and row.start != row.end
    if row.cause not in _SHARES or is_member:
        return row.member
    return f"{_SHARES[row.cause][0]} {row.member}"


def shares_in(solved: Solved) -> list[str]:
    """The names of all shares that are no member's, whether or not they add to a sum."""
    statics, loading = solved.statics, solved.response.final.loading
    causes = [(Cause.SPRING, r.node) for r in statics.reactions if r.spring]
    causes += [(Cause.SPRING, name) for name, e in statics.elements.items() if e.member.joints]
    causes += [(Cause.SETTLEMENT, statics.reactions[number].node) for number in loading.settlements]
    for member, strains in loading.strains.items():
        causes += [
            (Cause.MISFIT if s.cause == "misfit" else Cause.WARMING, member) for s in strains
        ]
    return list(dict.fromkeys(f"{_SHARES[cause][0]} {place}" for cause, place in causes))


class Written(NamedTuple):
    """A line of the table: one row, or several equal ones."""

    rows: Sequence[Row]
    step: Step


class Sum:
    """Its steps are times the `common` stiffness, as on the page. `title` is the plain sum's."""

    def __init__(
        self, real: Forces, unit: Forces, title: Title, method: str, is_rigid: bool = False
    ) -> None:
        self.real, self.unit, self.title, self.method = real, unit, title, method
        self.book, self.field, self.is_rigid = real.book, real.field, is_rigid
        self.common: Common | None = None if is_rigid else real.data.stiffness.common
        self.before = self.book.passage()  # what stands above the table
        self.passage = self.book.passage()
        self.lines: list[Written] = []
        self.floor = 0.0
        self._weight: Tree = ONE
        self._count = 0
        self._shares: dict[str, Step] = {}
        self._is_on_a_curve = self.book.travelling is not None
        self._joined: set[str] = set()  # members with a row that runs on into the next

    @property
    def outside(self) -> Tree:
        return self.common.tree if self.common else ONE

    def multiply(self, true: Number, name: str | None = None) -> Sum:
        """The work of the unit state on the real one. `name` is the sum's own, if it has one."""
        if self.is_rigid:
            rigid = rigid_spans(self.real.state, self.unit.state)
            return self._add_up(self._products(rigid, True), true, name)
        rows = self._products(self._spans(), True)
        for row in Causes(self.real, self.unit, self.before).rows():
            rows.append((row, self._step(row)))
        return self._add_up(rows, true, name)

    def store(self, complementary: bool, true: Number, name: str | None = None) -> Sum:
        """The energy: half of each diagram times itself."""
        self._weight = HALF
        rows = self._products(self._spans(), True)
        for row in Causes(self.real, self.real, self.before).energy_rows(complementary):
            rows.append((row, self._step(row)))
        return self._add_up(rows, true, name)

    def _spans(self) -> Iterator[Span]:
        """Members are joined only if it is known on which of them each needed ordinate stands."""
        states = self.real.state, self.unit.state
        for span in spans(*states, joined=True):
            if has_known_middles(span, *states, self.method == "simpson"):
                yield span
            else:
                yield from span.apart()

    def _products(self, found: Iterable[Span], tidy: bool) -> list[tuple[Row, Step]]:
        maker, rows = Rows(self.real, self.unit, self.passage, self.title.name), []
        for span in found:
            for product in products_on(span, self.real.state, self.unit.state, self.method, tidy):
                row = maker.row(product, self._count + 1)
                if self._weight != ONE:
                    row.formula = self._weight * row.formula
                    row.pattern = None if row.pattern is None else row.pattern / 2
                    share = product.row.contribution / 2
                    row.product = replace(product, row=replace(product.row, contribution=share))
                rows.append((row, self._step(row)))
        return rows

    def _folded(self, name: str, words: str) -> Title:
        if self.common is None:
            return self.title._replace(name=name, words=words)
        words = say("{stiffness} times {what}", stiffness=self.common.name, what=words)
        return Title(
            name, words, self.title.label, times(self.title.dimension, self.common.dimension)
        )

    def _starred(self, name: str) -> str:
        return f"{self.common.name}*{name}" if self.common else name

    def _step(self, row: Row) -> Step:
        self._count += 1
        self.floor += row.floor
        name = self.title.name
        words = say("row {count} of {name}", count=self._count, name=name)
        true = row.product.row.contribution * self.book.evaluate(self.outside)
        title = self._folded(f"row({name}, {self._count})", words)
        return self.passage.add(title, row.formula, true, row.floor)

    def _add_up(self, rows: Sequence[tuple[Row, Step]], true: Number, name: str | None) -> Sum:
        self._write_lines(rows)
        for row, _ in rows:
            if len(row.product.members) > 1:
                self._joined.update(row.product.members)
        through = [step for row, step in rows if share_name(row.product.row) in self._joined]
        self._share_out([pair for pair in rows if pair[1] not in through])
        formula = total(step for step in (*self._shares.values(), *through) if step.value)
        title = self._folded(name or self._starred(self.title.name), self.title.words)
        self.total = self.passage.add(
            title, formula, true * self.book.evaluate(self.outside), self.floor
        )
        return self

    def _write_lines(self, rows: Sequence[tuple[Row, Step]]) -> None:
        """A truss table lists each bar by itself."""
        products = [row.product for row, _ in rows]
        if self.real.statics.structure.truss:
            groups = [[number] for number in range(len(rows))]
        else:
            groups = equal_rows(self.field, products)
        for group in groups:
            (row, step), steps = rows[group[0]], [rows[number][1] for number in group]
            if len(group) > 1:
                step = Step(step.title)
                true = self.book.evaluate(total(steps))
                self.book.work_out(step, Repeated(len(group), row.formula), true, row.floor)
            self.lines.append(Written([rows[number][0] for number in group], step))

    def _share_out(self, rows: Sequence[tuple[Row, Step]]) -> None:
        groups: dict[str, list[tuple[Row, Step]]] = {}
        for row, step in rows:
            groups.setdefault(share_name(row.product.row), []).append((row, step))
        for share, own in groups.items():
            first, name = own[0][0].product.row, self.title.name
            if share == first.member or first.cause is None:
                words = say("the share of {member} in {name}", member=share, name=name)
            else:
                words = say(_SHARES[first.cause][1], place=first.member, name=name)
            plain = self.title._replace(name=f"{name}[{share}]", words=words)
            title = self._folded(self._starred(plain.name), words)
            self._shares[share] = self.passage.add(title, total(step for _, step in own))
            if self.common and self.book.complete:
                self.passage.add(plain, self._shares[share] / self.outside)

    def complete(self) -> None:
        """The shares of members whose rows run on, which the page does not need apart."""
        if self._is_on_a_curve:  # what orders its places holds on that piece alone
            return
        apart = spans(self.real.state, self.unit.state, joined=False)
        self._share_out(
            self._products((s for s in apart if s.elements[0].name in self._joined), False)
        )
