"""The inverse question: the values of one symbol that give a result a stated value.

A formula holds for one order of the positions and one sign of a load. So the structure is solved
for each case that the symbol can bring about, and each root is proved by solving with it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import polynomial_in
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground, grounded
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import NoValueError, as_written, rational, real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import zeros
from mohr.analysis.overlaps import overlapping
from mohr.analysis.solving import solve, solve_in, tied_symbols
from mohr.errors import InputError, LimitError, MechanismError, OrderError, listed
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.reader import with_values
from mohr.questions.working import work_out

MOST_CASES = 400  # each is a solve of its own
_SAME_ROOT = 1e-13  # a closed form this near a root that was found in floats is that root
_ROUNDING = 1e-12  # of the size of its terms: a need that is negative by less is met
_MISS = 1e-9  # of the result's size: by so much a root may miss the target
# A root in decimals misses by the slope times its rounding, so the slope counts into that size.
_NEARBY = (sp.Rational(10_001, 10_000), sp.Rational(9_999, 10_000))
_SLOPE_WEIGHT = 1e3


class Root(NamedTuple):
    """A value of the unknown that gives the result its target."""

    value: sp.Expr
    provisos: list[sp.Expr]  # in other symbols; it is admissible only while none is negative
    point: dict[str, sp.Expr]  # values for all symbols, under which it is admissible

    def warning(self, unknown: sp.Symbol) -> str:
        """Empty where it is always admissible."""
        needs = listed(dict.fromkeys(f"{typed(need)} ≥ 0" for need in self.provisos))
        return f"{unknown} = {typed(self.value)} is admissible only while {needs}" if needs else ""


class _Case(ExactField):
    """Where an order depends on the unknown, it is chosen rather than refused."""

    def __init__(
        self,
        structure: Structure,
        unknown: sp.Symbol,
        way: int,
        choices: Sequence[int],
        fixed: set[str],
    ) -> None:
        self.unknown = unknown
        self.way = way  # the sign that the unknown is taken to have
        self._planned = choices  # for the first orders in doubt; the later ones are taken as 1
        self.choices: list[int] = []  # those made so far
        super().__init__(structure.symbols, structure.guard, fixed)

    def _symbol(self, symbol: sp.Symbol) -> Number:
        if symbol == self.unknown and self.way < 0:
            return -self.ring.generator(-symbol, True)
        return super()._symbol(symbol)

    def order(self, a: Number, b: Number) -> int:
        try:
            return super().order(a, b)
        except OrderError:
            if self.unknown.name not in self.ring.names(a - b):
                raise
        made = len(self.choices)
        choice = self._planned[made] if made < len(self._planned) else 1
        self.choices.append(choice)
        self.know((a - b) * choice, Ground.VALUES)
        return choice

    def needs_at(self, root: sp.Expr) -> list[sp.Expr]:
        """The needs that have a value at this root. At a pole the proof alone decides."""
        known = {sp.Symbol(name): value for name, value in self.symbols.values.items()}
        there = {need: need.xreplace({self.unknown: root}).xreplace(known) for need in self.needs()}
        return [need for need, value in there.items() if not value.has(sp.zoo, sp.nan)]

    def needs(self) -> list[sp.Expr]:
        """What must not be negative in this case."""
        signed = [*map(self.tidy, grounded(self.facts, Ground.TAKEN))]
        own = [need for need in signed if need.has(self.unknown)]
        positive = [] if self.unknown.name in self.symbols.loads else [self.unknown]
        return [*positive, *conditions(self), *own]


class _Candidate(NamedTuple):
    """A value to be proved: a zero of a case's formula, or an edge of the case."""

    value: sp.Expr
    is_edge: bool


class InverseQuestion:
    """For which values of `unknown` does `query` equal `target`? `roots` answers it."""

    def __init__(
        self, structure: Structure, query: Query, target: sp.Expr, unknown: sp.Symbol
    ) -> None:
        if structure.one_sided:
            raise InputError(
                f"which cables and gaps act may change with {unknown}, so the inverse question is "
                f"not asked; sweep over {unknown} instead"
            )
        self.given = {n: v for n, v in structure.symbols.values.items() if n != unknown.name}
        self.structure = replace(structure, symbols=replace(structure.symbols, values=self.given))
        self.known = {sp.Symbol(name): value for name, value in self.given.items()}
        self.query = query
        self.target = target
        self.unknown = unknown
        self._as_given = structure

    @cached_property
    def _overlapping(self) -> set[str]:
        """The members that overlap in the model as it is given. A root may add no others."""
        return set(overlapping(self._as_given, ExactField(self._as_given.symbols)))

    def _gap(self, field: _Case) -> Number | None:
        """The result less its target; None where the structure does not stand in this case."""
        try:
            solved = solve_in(self.structure, field)
            return work_out(*solved, self.query).value - field.lift(self.target)
        except (InputError, MechanismError):
            return None

    def _sign_matters(self, field: _Case) -> bool:
        """Whether the case's formula rests on the unknown; else it holds for both its signs."""
        return any(need.has(self.unknown) for need in field.needs())

    def _cases(self) -> Iterator[tuple[_Case, Number]]:
        """Each case in which the structure stands, and the result less its target there."""
        waiting: list[tuple[int, list[int]]] = [(1, [])]  # the unknown's sign, and the choices
        may_be_negative = self.unknown.name in self.structure.symbols.loads
        fixed: set[str] = set()
        for _ in range(MOST_CASES):
            if not waiting:
                return
            way, planned = waiting.pop(0)
            field = _Case(self.structure, self.unknown, way, planned, fixed)
            gap = self._gap(field)
            if gap is None and not tied_symbols(field) <= fixed:
                fixed |= tied_symbols(field)
                waiting.insert(0, (way, planned))
                continue
            made = field.choices
            waiting += [(way, [*made[:n], -1]) for n in range(len(planned), len(made))]
            if may_be_negative and (gap is None or self._sign_matters(field)):
                waiting.append((-1, []))
                may_be_negative = False
            if gap is not None:
                yield field, gap
        raise LimitError(
            f"{self.unknown} can bring about more than {MOST_CASES} orders of the positions; "
            "narrow it with assume"
        )

    def _roots_of_factor(self, field: _Case, c: Sequence[Number]) -> list[Number] | None:
        """Of a factor of high degree with coefficients `c`; None where they have no formula."""
        either_sign = self.unknown.name in field.symbols.loads
        degree = len(c) - 1
        signs = {field.sign(value) for value in c if value}
        if not any(c[1:-1]) and signs == {1, -1}:
            root = field.power(-c[0] / c[-1], field.one / degree)
            return [root, -root] if either_sign and degree % 2 == 0 else [root]
        if not either_sign and signs in ({1}, {-1}):
            return []  # with coefficients of one sign it has no positive root
        return None

    def _closed_forms(self, field: _Case, gap: Number) -> tuple[list[sp.Expr], bool]:
        """The roots that have a formula, and whether they are all."""
        top = field.ring.expression(field.ring.parts(gap)[0])
        if not top.is_polynomial(self.unknown):
            return [], False
        try:
            roots, others = closed_roots(field, polynomial_in(field, top, self.unknown))
        except (OrderError, InputError):
            return [], False
        are_all = True
        for factor in others:
            found = self._roots_of_factor(field, factor.coefficients)
            if found is None:
                are_all = False
            else:
                roots += found
        return [field.tidy(root) for root in roots], are_all

    def _zeros(self, field: _Case, gap: Number) -> list[sp.Expr]:
        """Those of one case's formula, whether or not they lie in that case."""
        formula = field.tidy(gap)
        closed, are_all = self._closed_forms(field, gap)
        if not are_all:  # a factor without the unknown has no say in the roots
            formula = sp.factor_terms(formula).as_independent(self.unknown, as_Add=False)[1]
        names = {symbol.name for symbol in formula.free_symbols - {self.unknown}}
        lacking = sorted(names - self.given.keys())
        if not lacking:
            return self._searched(field, formula, closed)
        if not are_all:
            raise InputError(
                f"{self.unknown} has no closed form here; give [values] for {listed(lacking)}"
            )
        return closed

    def _searched(self, field: _Case, formula: sp.Expr, closed: Sequence[sp.Expr]) -> list[sp.Expr]:
        """The zeros at [values], each as the closed form that gives it, or else in decimals."""
        numbers = {}
        for root in closed:
            if root.xreplace(self.known).is_finite:  # not 0/0
                with suppress(NoValueError):
                    numbers[root] = real(root, self.given)
        low = -math.inf if self.unknown.name in field.symbols.loads else 0.0
        high = math.pi / 2 if self.unknown.name in field.symbols.angles else math.inf
        found = []
        for x in zeros(formula, self.unknown, low, high, self.given):
            same = (root for root, n in numbers.items() if abs(n - x) <= _SAME_ROOT * abs(x))
            found.append(next(same, sp.Float(x)))
        return found

    def _edges(self, field: _Case, formula: sp.Expr) -> Iterator[sp.Expr]:
        """Where the case ends, or its formula is 0/0. A root there shows in no formula."""
        bases = [p.base for p in formula.atoms(sp.Pow) if not (p.exp.is_Integer and p.exp > 0)]
        for edge in (*field.needs(), *sorted(bases, key=sp.default_sort_key)):
            if edge.has(self.unknown) and edge.is_polynomial(self.unknown):
                slope = edge.diff(self.unknown)
                if slope != 0 and not slope.has(self.unknown):
                    yield sp.cancel(-edge.xreplace({self.unknown: 0}) / slope).xreplace(self.known)

    def _point_for(
        self, field: _Case, root: sp.Expr, needs: Sequence[sp.Expr]
    ) -> dict[str, sp.Expr]:
        """The given values, and short decimals for the other symbols that should meet the needs."""
        names = {*field.symbols.names, *self.query.symbols}
        names |= {symbol.name for symbol in self.target.free_symbols}
        wanted = [need for need in needs if need != 0]
        if root.free_symbols:
            wanted.append(root**2)  # so that the root is real
        found = stand_ins(names - {self.unknown.name}, wanted, self.given)
        return {n: rational(as_written(float(f"{v:.4g}"))) for n, v in found.items()} | self.given

    def _trial(self, field: _Case, root: sp.Expr) -> dict[str, sp.Expr] | None:
        """Values for all symbols under which the root lies in its case; None if none are found."""
        needs = [need.xreplace({self.unknown: root}) for need in field.needs_at(root)]
        try:
            point = self._point_for(field, root, needs)
            if any(_is_negative(need, point) for need in needs):
                return None
            number = real(root, point)
        except InputError:
            return None
        value = root.xreplace({sp.Symbol(name): value for name, value in point.items()})
        if root.has(sp.Float) or not value.is_finite:
            value = rational(as_written(number))
        return point | {self.unknown.name: value}

    def _proved(self, formula: sp.Expr, point: dict[str, sp.Expr], edge: bool) -> bool:
        """By solving the structure with the root. An edge is exact, so it may not miss at all."""
        name = self.unknown.name
        try:
            solved = solve(with_values(self.structure, point))
            found = work_out(*solved, self.query)
            value = real(solved.field.tidy(found.value), point)
            target = real(self.target, point)
        except (InputError, MechanismError):
            return False
        if not set(overlapping(solved.structure, solved.field)) <= self._overlapping:
            return False  # the root folds the structure back over itself
        size = abs(target)
        if not edge:
            for step in _NEARBY:
                with suppress(NoValueError):
                    size += _SLOPE_WEIGHT * abs(real(formula, point | {name: point[name] * step}))
        size += solved.field.total_size(row.contribution for row in found.rows)
        return abs(value - target) <= _MISS * size

    def _provisos(self, field: _Case, root: sp.Expr) -> list[sp.Expr]:
        """What a root in open symbols needs and is not proved to meet: to be real, and to lie in
        its case."""
        if {symbol.name for symbol in root.free_symbols} <= self.given.keys():
            return []
        radicands = {power.base for power in root.atoms(sp.Pow) if not power.exp.is_Integer}
        of_the_case = [need for need in field.needs_at(root) if need.has(self.unknown)]
        found = []
        for need in [*sorted(radicands, key=sp.default_sort_key), *of_the_case]:
            with suppress(OrderError):
                value = field.lift(need, {self.unknown: field.lift(root)})
                if field.sign(value) not in (0, 1):
                    found.append(field.tidy(value))
        return found

    def _whole_range(self, field: _Case, formula: sp.Expr) -> str | None:
        """If a whole case has the stated value, words for its bounds, which may be empty."""
        with suppress(InputError):
            names = {symbol.name for symbol in formula.free_symbols}
            points = [stand_ins(names, field.needs(), self.given, seed) for seed in (1, 2)]
            if not any(real(formula, point | self.given) for point in points):
                needs = [f"{typed(need)} > 0" for need in field.needs() if need.has(self.unknown)]
                return f" with {listed(needs)}" if needs else ""
        return None

    def _roots_in(
        self, field: _Case, gap: Number, formula: sp.Expr, tried: set[sp.Expr]
    ) -> Iterator[Root]:
        """The proved roots of one case. Neighbours share an edge, so `tried` keeps what is done."""
        edges = [edge for edge in dict.fromkeys(self._edges(field, formula)) if edge not in tried]
        candidates = [_Candidate(root, False) for root in self._zeros(field, gap)]
        candidates += [_Candidate(edge, True) for edge in edges]
        # Of equal roots the first counts: a formula, else an exact edge, else a decimal.
        for root, is_edge in sorted(candidates, key=lambda each: each.value.has(sp.Float)):
            point = self._trial(field, root)
            if point is None:
                continue
            tried.add(root)
            if self._proved(formula, point, is_edge):
                yield Root(root, self._provisos(field, root), point)

    def _number(self, root: Root) -> float:
        return real(root.point[self.unknown.name], {})

    def _identity(self, root: Root) -> str:
        """The same for equal roots: the number, or while symbols are open, the formula."""
        if root.point.keys() <= {*self.given, self.unknown.name} or root.value.is_number:
            return f"{self._number(root):.12g}"
        return str(root.value)

    def roots(self) -> list[Root]:
        """Every admissible value, from the smallest up."""
        found: dict[str, Root] = {}
        formulas: set[sp.Expr] = set()
        ranges: list[str] = []
        tried: set[sp.Expr] = {sp.S.Zero}
        for field, gap in self._cases():
            formula = field.tidy(gap)
            formulas.add(formula)
            if (bounds := self._whole_range(field, formula)) is not None:
                ranges.append(bounds)
            if formula.has(self.unknown):
                for root in self._roots_in(field, gap, formula, tried):
                    found.setdefault(self._identity(root), root)
        if len(formulas) == 1 and not formulas.pop().has(self.unknown):
            raise InputError(
                f"the result does not depend on {self.unknown}; name a symbol that it holds"
            )
        if ranges:
            raise InputError(
                f"every {self.unknown}{ranges[0]} gives this value; state another value"
            )
        if not found:
            raise InputError(
                f"no admissible value of {self.unknown} gives this result; state another value"
            )
        return sorted(found.values(), key=self._number)


def _is_negative(need: sp.Expr, point: dict[str, sp.Expr]) -> bool:
    """By more than the rounding of its terms."""
    size = sum(abs(real(term, point)) for term in sp.Add.make_args(need))
    return real(need, point) < -_ROUNDING * size
