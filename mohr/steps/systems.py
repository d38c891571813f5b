"""Solves linear equations as they are printed: Gauss's elimination, with a step for each number."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from mohr.algebra.number import Number
from mohr.common.sentences import say
from mohr.errors import ExplosionError
from mohr.steps.book import Book, Passage
from mohr.steps.formulas.evaluation import magnitude
from mohr.steps.formulas.tree import (
    ONE,
    ZERO,
    Product,
    Stated,
    Tree,
    opposite,
    product,
    terms_of,
    total,
    unsigned,
)
from mohr.steps.step import Equation, Label, Step, System, Title


class SingularError(ArithmeticError):
    """The equations leave an unknown open."""


@dataclass
class _Row:
    """An equation, as Σ coefficient · unknown + rest = 0."""

    number: int
    coefficients: dict[Step, Tree]
    rest: Tree


def solve(
    passage: Passage,
    equations: Sequence[Equation],
    unknowns: Sequence[Step],
    true: Mapping[Step, Number],
    floor: float = 0.0,
) -> System:
    """Works out the unknowns, and writes the system into the passage.

    Each term of an equation holds at most one unknown, as a factor. Where the solver has all the
    unknowns (`true`), a page needs no elimination: they are put in instead. The `floor` is for
    the solver's unknowns alone, since the others may have any unit.
    """
    book = passage.book
    elimination: list[Step] = []
    is_known = all(step in true for step in unknowns)
    if book.complete or len(unknowns) == 1 or not is_known:
        try:
            elimination = _Elimination(book, equations, unknowns, true, floor).run()
        except ExplosionError:
            if not is_known:
                raise
            book.has_gaps = True
    if not elimination:
        _put_in(book, equations, unknowns, true, floor)
    system = System(equations, unknowns, elimination)
    passage.entries.append(system)
    return system


def _put_in(
    book: Book,
    equations: Sequence[Equation],
    unknowns: Sequence[Step],
    true: Mapping[Step, Number],
    floor: float,
) -> None:
    """Takes the solver's values for the unknowns, and checks that they meet each equation."""
    for step in unknowns:
        book.work_out(step, Stated(true[step]), floor=floor)
    for number, equation in enumerate(equations, 1):
        row = _split(number, equation.tree, unknowns)
        size = floor * sum(magnitude(tree, book.field) for tree in row.coefficients.values())
        first, *others = terms_of(equation.tree)
        # Held as one term against the others, since digits cannot be compared with zero.
        try:
            with book.field.scope(book.field.facts):
                left = book.evaluate(first)
                right = book.evaluate(opposite(total(others)))
                size += magnitude(equation.tree, book.field)
                book.hold(f"equation {number} for {unknowns[0].name}", left, right, size)
        except ExplosionError:
            book.has_gaps = True


def _split(number: int, tree: Tree, unknowns: Sequence[Step]) -> _Row:
    """Sorts the terms of an equation by the unknown that each holds."""
    row = _Row(number, {}, ZERO)
    for term in terms_of(tree):
        sign, size = unsigned(term)
        factors = size.factors if isinstance(size, Product) else (size,)
        unknown = next((step for step in unknowns if step in factors), None)
        if unknown is None:
            row.rest += term
        else:
            coefficient = sign * product(factor for factor in factors if factor is not unknown)
            row.coefficients[unknown] = row.coefficients.get(unknown, ZERO) + coefficient
    return row


class _Elimination:
    """Gauss's elimination, in the order in which a person would take the equations."""

    def __init__(
        self,
        book: Book,
        equations: Sequence[Equation],
        unknowns: Sequence[Step],
        true: Mapping[Step, Number],
        floor: float,
    ) -> None:
        self.book = book
        self.true = true
        self.floor = floor
        self.unknowns = unknowns
        self.rows = [_split(n, each.tree, unknowns) for n, each in enumerate(equations, 1)]
        self.steps: list[Step] = []

    def run(self) -> list[Step]:
        """The steps in order, the unknowns among them."""
        waiting: list[tuple[_Row, Step]] = []
        for row in self.rows:
            row.coefficients = {
                step: tree for step, tree in row.coefficients.items() if self._counts(tree)
            }
        for _ in self.unknowns:
            row, unknown = self._pivot()
            self.rows.remove(row)
            if len(row.coefficients) == 1:
                self._find(row, unknown)
                self._carry(unknown)
            else:
                waiting.append((row, unknown))
                self._eliminate(row, unknown)
        for row, unknown in reversed(waiting):
            self._find(row, unknown)
        return self.steps

    def _counts(self, coefficient: Tree) -> bool:
        return not self.book.vanishes(coefficient)

    def _pivot(self) -> tuple[_Row, Step]:
        """The shortest equation goes first. In floats, the one that leans most on its unknown."""
        field = self.book.field
        pairs = [
            (row, step)
            for row in sorted(self.rows, key=lambda row: len(row.coefficients))
            for step, tree in row.coefficients.items()
            if field.usable(self.book.number(tree))
        ]
        if not pairs:
            raise SingularError
        first_row, unknown = pairs[0]
        if field.exact or len(first_row.coefficients) == 1:
            return pairs[0]

        def lean(row: _Row) -> float:
            coefficients = row.coefficients.items()
            sizes = {step: field.size(self.book.number(tree)) for step, tree in coefficients}
            return sizes[unknown] / max(sizes.values())

        return max((row for row, step in pairs if step is unknown), key=lean), unknown

    def _find(self, row: _Row, unknown: Step) -> None:
        """Solves a row for one unknown, once its others are known."""
        others = [
            coefficient * step
            for step, coefficient in row.coefficients.items()
            if step is not unknown and step.value
        ]
        sign, divisor = unsigned(row.coefficients[unknown])
        right = total([row.rest, *others])
        formula = (opposite(right) if sign > 0 else right) / divisor
        floor = self.floor if unknown in self.true else 0.0
        self.book.work_out(unknown, formula, self.true.get(unknown), floor)
        self.steps.append(unknown)

    def _carry(self, known: Step) -> None:
        """Puts a value that was just found into the remaining rows."""
        for row in self.rows:
            coefficient = row.coefficients.pop(known, ZERO)
            if known.value:
                row.rest += coefficient * known

    def _eliminate(self, pivot: _Row, unknown: Step) -> None:
        """Takes the unknown out of the remaining rows, with multiples of the pivot's row."""
        for row in self.rows:
            if unknown not in row.coefficients:
                continue
            own = row.coefficients.pop(unknown)
            divisor = pivot.coefficients[unknown]
            for step, coefficient in pivot.coefficients.items():
                if step is not unknown:
                    formula = row.coefficients.pop(step, ZERO) - own * coefficient / divisor
                    if self._counts(formula):
                        row.coefficients[step] = self._reduced(row, unknown, step.name, formula)
            if pivot.rest != ZERO:
                row.rest = self._reduced(row, unknown, "", row.rest - own * pivot.rest / divisor)

    def _reduced(self, row: _Row, gone: Step, column: str, formula: Tree) -> Tree:
        """A coefficient of an equation, once one more unknown is out of it."""
        if formula in (ONE, -ONE):
            return formula
        words = say(
            "the factor of {unknown} in equation {count}, once {gone} is eliminated"
            if column
            else "the constant term in equation {count}, once {gone} is eliminated",
            unknown=column,
            count=row.number,
            gone=gone.name,
        )
        count = len(self.steps) + 1
        name = f"elimination({self.unknowns[0].name}, {count})"
        step = self.book.named(Title(name, words, Label("g", str(count))))
        self.book.work_out(step, formula)
        self.steps.append(step)
        return step
