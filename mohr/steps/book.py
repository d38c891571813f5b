"""Where steps are written down: each is evaluated, and held against the solver's value."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cached_property

import sympy as sp

from mohr.algebra.calculus.functions import Function
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, float_abs, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.agreement import disagreement
from mohr.errors import ExplosionError
from mohr.steps.formulas.evaluation import (
    Evaluator,
    as_function,
    as_number,
    expression_of,
    is_number,
    magnitude,
)
from mohr.steps.formulas.reading import tree_of
from mohr.steps.formulas.tree import ZERO, At, Stated, Tree, Value, Variable, leaves
from mohr.steps.step import Step, System, Title

_NOISE = 1e-11  # in floats, a value this far below what was summed is zero
_AGREEMENT = 1e-7  # in floats, two routes to one value differ by less
_FLOAT_DIGITS = 16  # that a solution in floats has at best
_LOST_DIGITS = 2  # that a second route to a value may lose on top of the solver's
_SAME_DIGITS = 1e-12  # the share by which two exact forms of one value may differ as floats
_SAMPLES = (0.23, 0.59, 0.87)  # shares of a member at which functions in floats are compared


def _is_rounded(formula: Tree) -> bool:
    """Whether it holds a decimal that stands for an irrational number."""
    return any(isinstance(leaf, Step | Stated) and leaf.rounded for leaf in leaves(formula))


class Passage:
    """The steps and systems that stand together on the page."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.entries: list[Step | System] = []

    def add(
        self,
        title: Title,
        formula: Tree,
        true: Value | None = None,
        floor: float = 0.0,
        variable: Variable | None = None,
    ) -> Step:
        """A new step, held against the solver's `true` value if there is one.

        In floats, `floor` is a size beside which its errors are judged.
        """
        step = self.book.named(title, variable)
        self.book.work_out(step, formula, true, floor)
        self.entries.append(step)
        return step

    def steps(self) -> Iterator[Step]:
        """Its steps, each after those that its formula holds."""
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
        digits = reliable_digits or _FLOAT_DIGITS
        self._tolerance: float = max(_AGREEMENT, 10 ** float(_LOST_DIGITS - digits))

    def passage(self) -> Passage:
        """A new passage, at the end of the page so far."""
        self.passages.append(Passage(self))
        return self.passages[-1]

    def release(self, name: str) -> None:
        """Frees a result's own name, which is kept from other steps until its own is written."""
        self._reserved.discard(name)

    def named(self, title: Title, variable: Variable | None = None) -> Step:
        """A step that is still to be worked out, under a name that no other has."""
        name = title.name
        count = 1
        while name in self._names or name in self._reserved:
            count += 1
            name = f"{title.name}#{count}"
        self._names.add(name)
        return Step(title._replace(name=name), variable=variable)

    def evaluate(self, tree: Tree, variable: Variable | None = None) -> Value:
        """The value of a formula: a number, a function of the variable, or a law."""
        return Evaluator(self.field, variable).value(tree)

    def number(self, tree: Tree) -> Number:
        """The value of a formula in which nothing runs."""
        return as_number(self.evaluate(tree))

    def work_out(
        self, step: Step, formula: Tree, true: Value | None = None, floor: float = 0.0
    ) -> None:
        """Gives the step its formula and its value, which is the solver's if that is `true`.

        A formula that grows past the guard is left out, and the step only states the value.
        """
        step.formula = formula
        step.rounded = _is_rounded(formula)
        try:
            with self.field.scope(self.field.facts):  # each step has the guard's whole budget
                value = self.evaluate(formula, step.variable)
                size = floor + magnitude(formula, self.field)
                if true is not None:
                    self.hold(step.name, value, true, size, step.variable)
        except ExplosionError:
            if true is None:
                raise
            step.formula = Stated(true)
            step.value = true
            self.has_gaps = True
            return
        step.value = value if true is None else true
        if self._is_noise(step.value, size):
            step.value = self.field.zero

    def _is_noise(self, value: Value, size: float) -> bool:
        """Whether it is a float that is left only by rounding in terms of this size."""
        return not self.field.exact and is_number(value) and float_abs(value) <= _NOISE * size

    def hold(
        self, what: str, value: Value, true: Value, size: float, variable: Variable | None = None
    ) -> None:
        """Raises unless the value is the solver's. In floats, `size` is that of what was summed."""
        if not self._agree(value, true, size, variable):
            found, wanted = (expression_of(self.field, v, variable) for v in (value, true))
            raise disagreement(what, found, wanted)

    def hold_digits(self, what: str, value: Value, true: Value, share: float) -> None:
        """Raises unless the two agree to this share: for what rests on a decimal."""
        if not self.nearly(value, true, share):
            found, wanted = (expression_of(self.field, v, None) for v in (value, true))
            raise disagreement(what, found, wanted)

    def _agree(self, value: Value, true: Value, size: float, variable: Variable | None) -> bool:
        if isinstance(value, sp.Expr) or isinstance(true, sp.Expr):
            return self.nearly(value, true)
        if isinstance(value, Function) or isinstance(true, Function):
            assert variable is not None
            return self._functions_agree(as_function(value), as_function(true), size, variable)
        if self.field.exact:
            # Two quadratures, or two forms of one root, are equal only in their digits.
            return self.field.is_zero(value - true) or self.nearly(value, true)
        return float_abs(value - true) <= self._tolerance * (size + float_abs(true))

    def _functions_agree(
        self, function: Function, true: Function, size: float, variable: Variable
    ) -> bool:
        """Exact ones agree in their coefficients, and those in floats at a few places."""
        if self.field.exact:
            return all(map(self.field.is_zero, function - true)) or self.nearly(function, true)
        places = [from_float(share) * variable.reach for share in _SAMPLES]
        size += self.field.largest_size(map(true.at, places))
        return all(float_abs(function.at(x) - true.at(x)) <= self._tolerance * size for x in places)

    def nearly(self, value: Value, other: Value, share: float = _SAME_DIGITS) -> bool:
        """Whether two values agree in their digits, with stand-ins for open symbols."""
        first, second = (expression_of(self.field, v, None) for v in (value, other))
        names = {symbol.name for each in (first, second) for symbol in each.free_symbols}
        point = stand_ins(names, conditions(self.field), self._values)
        a, b = real(first, point), real(second, point)
        return abs(a - b) <= share * abs(b)

    @cached_property
    def _values(self) -> dict[str, sp.Expr]:
        return {name: value for name, value in self.field.values.items() if name != X.name}

    def vanishes(self, tree: Tree, variable: Variable | None = None) -> bool:
        """Whether it is zero, as the arm of a force through the point is."""
        if tree == ZERO:
            return True
        field = self.field
        value = self.evaluate(tree, variable)
        if isinstance(value, Function):
            return all(map(field.is_zero, value))
        return field.is_zero(value, magnitude(tree, field))

    def is_negative(self, value: Number) -> bool:
        """Whether to write it with a minus. Where nothing settles its sign, its looks decide."""
        with self.field.scope(self.field.facts):
            sign = self.field.sign(value)
        if sign is None:
            return bool(self.field.tidy(value).could_extract_minus_sign())
        return sign < 0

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
        """Within it, the steps that hold a travelling position go into a passage of their own.

        The symbol is the position on one piece of a curve or an influence line. With None, the
        steps are at places that a search has just found, which earlier states cannot know. They go
        on in an earlier `passage`, if one is given.
        """
        outer = self.travelling, self.traveller
        self.travelling = passage or self.passage()
        self.traveller = symbol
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
        """The first wish that the model does not use: with a load w1, the curves are v1 and v2."""
        number = r"_?\d+" if is_counted else r"(_?\d+)?"
        names = self.field.symbols.names
        free = (c for c in wishes if not any(re.fullmatch(c + number, name) for name in names))
        return next(free, wishes[0])

    def free_names(self, wishes: Collection[str]) -> list[str]:
        """Those of the wishes that are free to be the variable of a function or an integral."""
        taken = set(self.field.symbols.names)
        if self.traveller is not None:
            taken.add(self.traveller.name)
        return [name for name in wishes if name not in taken]
