"""The inverse question: the values of one symbol that give a result a stated value.

A formula holds for one order of the positions and one sign of a load. So the structure is solved
for each case that the symbol can bring about, and each root is proved by solving with it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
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

MOST_CASES = 400


class Root(NamedTuple):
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
        self.unknown, self.way = unknown, way
        self._planned, self.choices = choices, list[int]()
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
        self.choices.append([*self._planned[len(self.choices) :], 1][0])
        self.know((a - b) * self.choices[-1], Ground.VALUES)
        return self.choices[-1]

    def needs_at(self, root: sp.Expr) -> list[sp.Expr]:
        """On the edge of a case a need may have a pole; there the proof alone decides."""
        known = {sp.Symbol(name): value for name, value in self.symbols.values.items()}
        there = {need: need.xreplace({self.unknown: root}).xreplace(known) for need in self.needs()}
        return [need for need, value in there.items() if not value.has(sp.zoo, sp.nan)]

    def needs(self) -> list[sp.Expr]:
        """What must not be negative in this case."""
        signed = [*map(self.tidy, grounded(self.facts, Ground.TAKEN))]
        own = [need for need in signed if need.has(self.unknown)]
        positive = [] if self.unknown.name in self.symbols.loads else [self.unknown]
        return [*positive, *conditions(self), *own]


class InverseQuestion:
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
        self.query, self.target, self.unknown = query, target, unknown
        self._overlapping = set(overlapping(structure, ExactField(structure.symbols)))

    def _cases(self) -> Iterator[tuple[_Case, Number]]:
        """Each case in which the structure stands, and the result less its target there."""
        waiting: list[tuple[int, list[int]]] = [(1, [])]
        either_sign, fixed = self.unknown.name in self.structure.symbols.loads, set[str]()
        for _ in range(MOST_CASES):
            if not waiting:
                return
            way, planned = waiting.pop(0)
            field, gap = _Case(self.structure, self.unknown, way, planned, fixed), None
            with suppress(InputError, MechanismError):
                solved = solve_in(self.structure, field)
                gap = work_out(*solved, self.query).value - field.lift(self.target)
            if gap is None and not tied_symbols(field) <= fixed:
                fixed |= tied_symbols(field)
                waiting.insert(0, (way, planned))
                continue
            made = field.choices
            waiting += [(way, [*made[:n], -1]) for n in range(len(planned), len(made))]
            signed = gap is None or any(need.has(self.unknown) for need in field.needs())
            if either_sign and signed:  # else one formula holds for both signs
                waiting.append((-1, []))
                either_sign = False
            if gap is not None:
                yield field, gap
        raise LimitError(
            f"{self.unknown} can bring about more than {MOST_CASES} orders of the positions; "
            "narrow it with assume"
        )

    def _closed_forms(self, field: _Case, gap: Number) -> tuple[list[sp.Expr], bool]:
        """The roots that have a formula, and whether they are all."""
        top = field.ring.expression(field.ring.parts(gap)[0])
        if not top.is_polynomial(self.unknown):
            return [], False
        try:
            roots, others = closed_roots(field, polynomial_in(field, top, self.unknown))
        except (OrderError, InputError):
            return [], False
        either_sign, whole = self.unknown.name in field.symbols.loads, True
        for c in (factor.coefficients for factor in others):
            signs = {field.sign(value) for value in c if value}
            if not any(c[1:-1]) and signs == {1, -1}:
                root = field.power(-c[0] / c[-1], field.one / (len(c) - 1))
                roots += [root, -root] if either_sign and len(c) % 2 else [root]
            elif either_sign or signs not in ({1}, {-1}):  # of one sign, it has no positive root
                whole = False
        return [field.tidy(root) for root in roots], whole

    def _candidates(self, field: _Case, gap: Number) -> list[sp.Expr]:
        formula, (closed, whole) = field.tidy(gap), self._closed_forms(field, gap)
        if not whole:  # a factor without the unknown has no say in the roots
            formula = sp.factor_terms(formula).as_independent(self.unknown, as_Add=False)[1]
        lacking = sorted(
            {s.name for s in formula.free_symbols - {self.unknown}} - self.given.keys()
        )
        if lacking and not whole:
            raise InputError(
                f"{self.unknown} has no closed form here; give [values] for {listed(lacking)}"
            )
        if lacking:
            return closed
        numbers = {}
        for root in (root for root in closed if root.xreplace(self.known).is_finite):  # not 0/0
            with suppress(NoValueError):
                numbers[root] = real(root, self.given)
        symbols, name = field.symbols, self.unknown.name
        low = -math.inf if name in symbols.loads else 0.0
        high = math.pi / 2 if name in symbols.angles else math.inf
        return [
            next((root for root, n in numbers.items() if abs(n - x) <= 1e-13 * abs(x)), sp.Float(x))
            for x in zeros(formula, self.unknown, low, high, self.given)
        ]

    def _edges(self, field: _Case, formula: sp.Expr) -> Iterator[sp.Expr]:
        """Where the case ends, or its formula is 0/0. A root there shows in no formula."""
        bases = [p.base for p in formula.atoms(sp.Pow) if not (p.exp.is_Integer and p.exp > 0)]
        for edge in (*field.needs(), *sorted(bases, key=sp.default_sort_key)):
            if edge.has(self.unknown) and edge.is_polynomial(self.unknown):
                slope = edge.diff(self.unknown)
                if slope != 0 and not slope.has(self.unknown):
                    yield sp.cancel(-edge.xreplace({self.unknown: 0}) / slope).xreplace(self.known)

    def _trial(self, field: _Case, root: sp.Expr) -> dict[str, sp.Expr] | None:
        """Values for all symbols under which the root lies in its case; None if none are found."""
        needs = [need.xreplace({self.unknown: root}) for need in field.needs_at(root)]
        names = {*field.symbols.names, *self.query.symbols}
        names |= {symbol.name for symbol in self.target.free_symbols}
        try:
            wanted = [need for need in needs if need != 0]
            found = stand_ins(
                names - {self.unknown.name},
                [*wanted, root**2] if root.free_symbols else wanted,
                self.given,
            )
            point = {
                n: rational(as_written(float(f"{v:.4g}"))) for n, v in found.items()
            } | self.given
            for need in needs:
                size = sum(abs(real(term, point)) for term in sp.Add.make_args(need))
                if real(need, point) < -1e-12 * size:
                    return None
            number = real(root, point)
        except InputError:
            return None
        exact = root.xreplace({sp.Symbol(name): value for name, value in point.items()})
        inexact = root.has(sp.Float) or not exact.is_finite
        return point | {self.unknown.name: rational(as_written(number)) if inexact else exact}

    def _proved(self, formula: sp.Expr, point: dict[str, sp.Expr], edge: bool) -> bool:
        """By solving the structure with the root. An edge is exact, so it may not miss at all."""
        name = self.unknown.name
        try:
            solved = solve(with_values(self.structure, point))
            found = work_out(*solved, self.query)
            value, target = real(solved.field.tidy(found.value), point), real(self.target, point)
        except (InputError, MechanismError):
            return False
        if not set(overlapping(solved.structure, solved.field)) <= self._overlapping:
            return False  # the root folds the structure back over itself
        size = abs(target)
        for step in () if edge else (sp.Rational(10_001, 10_000), sp.Rational(9_999, 10_000)):
            with suppress(
                NoValueError
            ):  # a root in decimals misses by the slope times its rounding
                size += 1e3 * abs(real(formula, point | {name: point[name] * step}))
        if not solved.field.exact:
            size += sum(abs(row.contribution) for row in found.rows)
        return abs(value - target) <= 1e-9 * size

    def _provisos(self, field: _Case, root: sp.Expr) -> list[sp.Expr]:
        if {symbol.name for symbol in root.free_symbols} <= self.given.keys():
            return []
        found = []
        for need in (need for need in field.needs_at(root) if need.has(self.unknown)):
            with suppress(OrderError):
                value = field.lift(need, {self.unknown: field.lift(root)})
                found += [] if field.sign(value) in (0, 1) else [field.tidy(value)]
        return found

    def _refuse_a_range(self, field: _Case, formula: sp.Expr) -> None:
        """Where a whole case has the stated value, no list of roots can say so."""
        with suppress(InputError):
            names = {symbol.name for symbol in formula.free_symbols}
            points = [stand_ins(names, field.needs(), self.given, seed) for seed in (1, 2)]
            if any(real(formula, point | self.given) for point in points):
                return
            needs = [f"{typed(need)} > 0" for need in field.needs() if need.has(self.unknown)]
            self._ranges.append(f" with {listed(needs)}" if needs else "")

    def roots(self) -> list[Root]:
        """Every admissible value, from the smallest up."""
        found: dict[str, tuple[float, Root]] = {}
        formulas: list[sp.Expr] = []
        tried: set[sp.Expr] = {sp.S.Zero}
        self._ranges: list[str] = []
        for field, gap in self._cases():
            formulas.append(formula := field.tidy(gap))
            self._refuse_a_range(field, formula)
            if not formula.has(self.unknown):
                continue
            edges = [
                edge for edge in dict.fromkeys(self._edges(field, formula)) if edge not in tried
            ]
            candidates = [(root, False) for root in self._candidates(field, gap)]
            candidates += [(root, True) for root in edges]
            # Of equal roots the first counts: a formula, else an exact edge, else a decimal.
            for root, edge in sorted(candidates, key=lambda each: each[0].has(sp.Float)):
                point = self._trial(field, root)
                tried |= {root} if point is not None else set()
                if point is not None and self._proved(formula, point, edge):
                    number = real(point[self.unknown.name], {})
                    key = (
                        f"{number:.12g}"
                        if point.keys() <= {*self.given, self.unknown.name} or root.is_number
                        else str(root)
                    )
                    provisos = self._provisos(field, root)
                    found.setdefault(key, (number, Root(root, provisos, point)))
        if len(set(formulas)) == 1 and not formulas[0].has(self.unknown):
            raise InputError(
                f"the result does not depend on {self.unknown}; name a symbol that it holds"
            )
        if self._ranges:
            raise InputError(
                f"every {self.unknown}{self._ranges[0]} gives this value; state another value"
            )
        if not found:
            raise InputError(
                f"no admissible value of {self.unknown} gives this result; state another value"
            )
        return [root for _, root in sorted(found.values(), key=lambda pair: pair[0])]
