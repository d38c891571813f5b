"""Formulas of results, the inverse question, influence lines and a spring's energy, as queries."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact, Ground
from mohr.algebra.notation.printing import source, typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import NoValueError, real
from mohr.algebra.numeric.zeros import zeros
from mohr.analysis.state import State
from mohr.errors import InputError, OrderError
from mohr.model.members import N
from mohr.questions.answers import piecewise
from mohr.questions.asked.composite import Composite
from mohr.questions.influence import Influence, coefficients
from mohr.questions.inverse import InverseQuestion, Root

# A root in decimals misses by far less than a place nearby does.
_NUDGE = sp.Rational(1001, 1000)
_MISS = 1e-4


class Formula(Composite):
    def work(self) -> sp.Expr:
        field, (formula, *symbols) = self.field, self.special.values
        values = dict(
            zip(symbols, (self.ask(query).value for query in self.special.queries), strict=True)
        )
        if not all(isinstance(value, sp.Expr) for value in values.values()):
            raise InputError("an operand has several values; ask for it alone")
        try:
            if field.exact and any(value.has(sp.Float) for value in values.values()):
                return formula.xreplace(values)
            field.facts += [fact for answer in self.inner for fact in answer.facts]
            value = field.tidy(
                field.lift(formula, {symbol: field.lift(v) for symbol, v in values.items()})
            )
            field.number(value)
        except (ZeroDivisionError, NoValueError, InputError):
            operands = ", ".join(f"{a.name} = {typed(a.value)}" for a in self.inner)
            raise InputError(
                f"the formula has no value, since {operands}; ask for its parts"
            ) from None
        return value


class Solve(Composite):
    """Several admissible values come as a tuple."""

    def work(self) -> sp.Expr:
        (query,), (self.unknown, self.target) = self.special.queries, self.special.values
        if not isinstance(self.field, ExactField):
            raise InputError('the inverse question needs exact results; set arithmetic = "exact"')
        self.roots = InverseQuestion(
            self.solved.structure, query, self.target, self.unknown
        ).roots()
        with suppress(OrderError):  # then it has no one formula, and each root has its own
            self.ask(query)
        return (
            self.roots[0].value
            if len(self.roots) == 1
            else sp.Tuple(*(root.value for root in self.roots))
        )

    @property
    def facts_of_value(self) -> Sequence[Fact]:
        """The unknown's own value under [values] has no say in the roots."""
        return [
            fact
            for fact in self.facts
            if fact.ground not in (Ground.VALUES, Ground.ZERO)
            or not self.field.tidy(fact.value).has(self.unknown)
        ]

    def root_warnings(self) -> list[str]:
        return [text for root in self.roots if (text := root.warning(self.unknown))]

    def more(self) -> dict[str, Any]:
        """A root in decimals is no sign of a quadrature."""
        return {"quadrature": any(a.value.has(sp.Float, sp.Integral) for a in self.inner)}

    def follows_the_formula(self, root: Root) -> bool:
        """Whether the root is one of the formula that is worked out, and not of another case's."""
        if not self.inner:
            return False
        gap, name = self.inner[0].value - self.target, self.unknown.name
        nearby = root.point | {name: root.point[name] * _NUDGE}
        try:
            return abs(real(gap, root.point)) <= _MISS * abs(real(gap, nearby))
        except NoValueError:
            return False


class Line(Composite):
    """An influence line under a downward unit force. On several members it is a tuple."""

    def work(self) -> sp.Expr:
        self.line = line = Influence(
            self.solved, self.special.queries[0], self.special.names, {1: sp.S.NegativeOne}
        )
        self.facts += line.facts
        formulas = [piecewise(pieces, line.variable) for pieces in line.pieces.values()]
        return formulas[0] if len(formulas) == 1 else sp.Tuple(*formulas)

    def more(self) -> dict[str, Any]:
        lines = self.line.pieces.items()
        return {
            "pieces": [
                {"member": m} | {k: source(v) for k, v in p._asdict().items()}
                for m, pieces in lines
                for p in pieces
            ]
        }


class Coefficients(Composite):
    def work(self) -> sp.Expr:
        found = coefficients(self.solved, self.special.queries)
        return sp.ImmutableMatrix([[self.field.tidy(value) for value in row] for row in found])


class SpringEnergy(Composite):
    """U = N e − U*, where N is the force that gives the elongation e."""

    def work(self) -> sp.Expr:
        field, element = self.field, self.solved.statics.elements[self.special.names[0]]
        if element.member.kind == "beam" or not element.springs:
            raise InputError(
                f"{element.name} is no spring or nonlinear bar; name one, or ask for U()"
            )
        spring, elongation = element.springs[0], field.lift(self.special.values[0])
        self.force = (
            elongation * spring.stiffness
            if spring.law is None
            else self._force(spring.law, elongation / spring.scale)
        )
        state = State(self.solved.statics, {element.first: self.force})
        self.complementary = spring.energy_row(state, True).contribution
        return field.tidy(spring.energy_row(state, False).contribution)

    def _force(self, law: sp.Expr, wanted: Number) -> Number:
        """The root on the branch that starts at the unloaded spring."""
        field = self.field
        way = field.order(wanted, field.zero)
        size = sp.Dummy(positive=True)
        branch = sp.expand(way * law.xreplace({N: way * size}))
        factor, power = branch.as_coeff_exponent(size)
        if not way:
            return field.zero
        if not factor.has(size) and field.sign(field.lift(factor)) == 1:
            return way * field.lift(N ** (1 / power), {N: way * wanted / field.lift(factor)})
        if branch.is_polynomial(size) and len(terms := sp.Poly(branch, size).all_coeffs()) == 3:
            a, b, c = map(field.lift, terms)
            return way * (field.sqrt(b * b + 4 * a * (way * wanted - c)) - b) / (2 * a)
        gap, goal = branch.xreplace({size: N}), field.number(field.tidy(way * wanted))
        if goal is None or not {s.name for s in gap.free_symbols - {N}} <= field.values.keys():
            raise InputError(
                f"the law {typed(law)} cannot be turned round in closed form; give [values] for "
                "all its symbols and the elongation"
            )
        reach = next(
            (10.0**n for n in range(-12, 24) if real(gap, field.values | {N.name: 10.0**n}) > goal),
            0,
        )
        found = zeros(gap - goal, N, 0.0, reach, field.values) if reach else []
        if not found:
            raise InputError(
                f"no force gives that elongation by the law {typed(law)}; give a smaller one"
            )
        if isinstance(field, ExactField):
            return way * field.opaque(sp.Float(min(found)), True)
        return way * min(found)
