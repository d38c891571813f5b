"""Where steps are written down: each is evaluated, and held against the solver's value."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cached_property

import sympy as sp

from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.agreement import disagreement
from mohr.errors import ExplosionError
from mohr.steps.formulas.evaluation import (
    Evaluator,
    as_function,
    as_number,
    expression_of,
    is_function,
    is_number,
    magnitude,
)
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import ZERO, At, Stated, Tree, Value, Variable, leaves
from mohr.steps.step import Step, System, Title

_NOISE = 1e-11  # in floats, a value this far below what was summed is zero
_AGREEMENT = 1e-7  # in floats, two routes to one value differ by less
_SAMPLES = (0.23, 0.59, 0.87)  # shares of a member at which functions in floats are compared


class Passage:
    """The steps and systems that stand together on the page."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.entries: list[Step | System] = []

    def add(
        self,
        title: Title,
        formula: Tree,
        true: Value = None,
        floor: float = 0.0,
        variable: Variable | None = None,
    ) -> Step:
        """A new step. In floats, `floor` is a size beside which its errors are judged."""
        step = self.book.named(title, variable)
        self.book.work_out(step, formula, true, floor)
        self.entries.append(step)
        return step

    def steps(self) -> Iterator[Step]:
        """Each after those that its formula holds."""
        for entry in self.entries:
            if isinstance(entry, Step):
                yield entry
            else:
                yield from entry.elimination
                yield from (step for step in entry.unknowns if step not in entry.elimination)


class Book:
    """All passages of one calculation, in the order of the page.

    If it is to be `complete`, it also gets the steps that a page leaves to the reader.
    """

    def __init__(
        self,
        field: Field,
        reserved: Collection[str] = (),
        complete: bool = False,
        reliable_digits: int | None = None,
    ) -> None:
        self.field = field
        self.complete = complete
        self.passages: list[Passage] = []
        self.has_gaps = False  # the guard has stopped a formula, and its value is only stated
        self.travelling: Passage | None = None  # for steps that hold the x of a curve
        self.traveller: sp.Symbol | None = None
        self._reserved = {*reserved, *field.symbols.names}
        self._names: set[str] = set()
        self._tolerance = max(_AGREEMENT, 10.0 ** (2 - (reliable_digits or 16)))

    def passage(self) -> Passage:
        self.passages.append(Passage(self))
        return self.passages[-1]

    def release(self, name: str) -> None:
        """A result's own name is kept free until its step is written."""
        self._reserved.discard(name)

    def named(self, title: Title, variable: Variable | None = None) -> Step:
        """A step that is still to be worked out, under a name that no other has."""
        name, count = title.name, 1
        while name in self._names or name in self._reserved:
            count += 1
            name = f"{title.name}#{count}"
        self._names.add(name)
        return Step(title._replace(name=name), variable=variable)

    def evaluate(self, tree: Tree, variable: Variable | None = None) -> Value:
        return Evaluator(self.field, variable).value(tree)

    def number(self, tree: Tree) -> Number:
        """The value of a formula in which nothing runs."""
        return as_number(self.evaluate(tree))

    def work_out(self, step: Step, formula: Tree, true: Value = None, floor: float = 0.0) -> None:
        step.formula = formula
        step.rounded = any(isinstance(t, Step | Stated) and t.rounded for t in leaves(formula))
        try:
            with self.field.scope(self.field.facts):  # each step has the guard's whole budget
                value = self.evaluate(formula, step.variable)
                size = floor if self.field.exact else floor + magnitude(formula, self.field)
                if true is not None:
                    self.hold(step.name, value, true, size, step.variable)
        except ExplosionError:
            if true is None:
                raise
            step.formula, step.value = Stated(true), true
            self.has_gaps = True
            return
        step.value = value if true is None else true
        is_float = not self.field.exact and is_number(step.value)
        if is_float and abs(as_number(step.value)) <= _NOISE * size:
            step.value = self.field.zero

    def hold(
        self, what: str, value: Value, true: Value, size: float, variable: Variable | None = None
    ) -> None:
        if not self._agree(value, true, size, variable):
            found, wanted = (expression_of(self.field, v, variable) for v in (value, true))
            raise disagreement(what, found, wanted)

    def hold_digits(self, what: str, value: Value, true: Value, share: float) -> None:
        """For what rests on a decimal."""
        if not self.nearly(value, true, share):
            found, wanted = (expression_of(self.field, v, None) for v in (value, true))
            raise disagreement(what, found, wanted)

    def _agree(self, value: Value, true: Value, size: float, variable: Variable | None) -> bool:
        field = self.field
        if isinstance(value, sp.Expr) or isinstance(true, sp.Expr):
            return self.nearly(value, true)
        if is_function(value) or is_function(true):
            assert variable is not None
            value, true = as_function(value), as_function(true)
            if field.exact:
                return all(map(field.is_zero, value - true)) or self.nearly(value, true)
            pairs = [(value.at(t * variable.reach), true.at(t * variable.reach)) for t in _SAMPLES]
            size += max(abs(wanted) for _, wanted in pairs)
            return all(abs(found - wanted) <= self._tolerance * size for found, wanted in pairs)
        if field.exact:
            # Two quadratures, or two forms of one root, are equal only in their digits.
            return field.is_zero(value - true) or self.nearly(value, true)
        found, wanted = as_number(value), as_number(true)
        return bool(abs(found - wanted) <= self._tolerance * (size + abs(wanted)))

    def nearly(self, value: Value, other: Value, share: float = 1e-12) -> bool:
        """Whether two values agree in their digits, with stand-ins for open symbols."""
        first, second = (expression_of(self.field, v, None) for v in (value, other))
        names = {symbol.name for each in (first, second) for symbol in each.free_symbols}
        point = stand_ins(names, conditions(self.field), self._values)
        a, b = real(first, point), real(second, point)
        return abs(a - b) <= share * abs(b)

    @cached_property
    def _values(self) -> dict[str, sp.Expr]:
        return {name: value for name, value in self.field.values.items() if name != X.name}

    def vanishes(self, tree: Tree, variable: Variable | None = None, size: float = 0.0) -> bool:
        """Whether it is zero, as the arm of a force through the point is."""
        if tree == ZERO:
            return True
        field, value = self.field, self.evaluate(tree, variable)
        if is_function(value):
            return all(map(field.is_zero, value))
        return field.is_zero(value, 0 if field.exact else size + magnitude(tree, field))

    def is_negative(self, value: Number) -> bool:
        """For choosing how to write it; where nothing settles its sign, by its looks."""
        with self.field.scope(self.field.facts):
            sign = self.field.sign(value)
        return sign < 0 if sign is not None else self.field.tidy(value).could_extract_minus_sign()

    def at(self, function: Step, place: Tree) -> Tree:
        """An earlier function, or a curve in x, at one place."""
        symbol = sp.Symbol(function.variable.name) if function.variable else X
        formula = expression_of(self.field, function.value, function.variable)

        def coefficient(value: sp.Expr) -> Tree:
            if value == 0:
                return ZERO
            sign = -1 if value.could_extract_minus_sign() else 1
            return sign * Stated(self.field.lift(sign * value), function.rounded)

        put_in = tree_of(formula, {symbol: place}, coefficient)
        return ZERO if put_in == ZERO else At(function, place, put_in)

    @contextmanager
    def travelling_with(
        self, symbol: sp.Symbol | None, passage: Passage | None = None
    ) -> Iterator[Passage]:
        """On one piece of a curve or an influence line, whose position is this symbol.

        With None, it is at places that a search has just found, and earlier states cannot know.
        Their ordinates go on in an earlier `passage`, if one is given.
        """
        outer = self.travelling, self.traveller
        self.travelling, self.traveller = passage or self.passage(), symbol
        try:
            yield self.travelling
        finally:
            self.travelling, self.traveller = outer

    def travels(self, *values: Number) -> bool:
        """Whether one of them holds the position on the curve in hand."""
        if self.traveller is None:
            return self.travelling is not None
        return any(self.field.tidy(value).has(self.traveller) for value in values)

    def free_letter(self, wishes: str, is_counted: bool = True) -> str:
        """The first that no symbol of the model has: with a load w1, the curves are v1 and v2."""
        number = r"_?\d+" if is_counted else r"(_?\d+)?"
        names = self.field.symbols.names
        free = (c for c in wishes if not any(re.fullmatch(c + number, name) for name in names))
        return next(free, wishes[0])

    def free_names(self, wishes: Collection[str]) -> list[str]:
        """Those that can be the variable of a function or an integral."""
        taken = set(self.field.symbols.names)
        if self.traveller is not None:
            taken.add(self.traveller.name)
        return [name for name in wishes if name not in taken]
