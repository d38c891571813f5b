"""Formulas of results, the inverse question, influence lines and a spring's energy, as queries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact, Ground
from mohr.algebra.notation.printing import source, typed
from mohr.algebra.number import Number, from_float
from mohr.algebra.numeric.evaluate import NoValueError, real
from mohr.algebra.numeric.zeros import zeros
from mohr.analysis.state import State
from mohr.errors import InputError, OrderError
from mohr.model.member_keys import N
from mohr.questions.answers import piecewise
from mohr.questions.asked.composite import Composite
from mohr.questions.influence import Influence, coefficients, influence_line
from mohr.questions.inverse import InverseQuestion, Root

# A root in decimals misses by far less than a place nearby does.
_NUDGE = sp.Rational(1001, 1000)
_MISS = 1e-4
_DECADES = range(-12, 24)  # the powers of ten among which a spring's force is first sought


class Formula(Composite):
    """Arithmetic on other results, such as a ratio of two."""

    def work(self) -> sp.Expr:
        formula, *symbols = self.special.values
        operands = [self.ask(query).value for query in self.special.queries]
        values = dict(zip(symbols, operands, strict=True))
        if not all(isinstance(value, sp.Expr) for value in values.values()):
            raise InputError("an operand has several values; ask for it alone")
        try:
            return self._evaluated(formula, values)
        except (ZeroDivisionError, NoValueError, InputError):
            found = ", ".join(f"{a.name} = {typed(a.value)}" for a in self.inner)
            raise InputError(
                f"the formula has no value, since {found}; ask for its parts"
            ) from None

    def _evaluated(self, formula: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
        field = self.field
        if field.exact and any(value.has(sp.Float) for value in values.values()):
            return formula.xreplace(values)
        field.facts += [fact for answer in self.inner for fact in answer.facts]
        numbers = {symbol: field.lift(value) for symbol, value in values.items()}
        value = field.tidy(field.lift(formula, numbers))
        field.number(value)  # it refuses a divisor that is zero at [values]
        return value


class Solve(Composite):
    """The inverse question. Several admissible values come as a tuple."""

    unknown: sp.Symbol
    target: sp.Expr
    roots: list[Root]

    def work(self) -> sp.Expr:
        (query,) = self.special.queries
        self.unknown, self.target = self.special.values
        if not isinstance(self.field, ExactField):
            raise InputError('the inverse question needs exact results; set arithmetic = "exact"')
        question = InverseQuestion(self.solved.structure, query, self.target, self.unknown)
        self.roots = question.roots()
        with suppress(OrderError):  # then it has no one formula, and each root has its own
            self.ask(query)
        values = [root.value for root in self.roots]
        return values[0] if len(values) == 1 else sp.Tuple(*values)

    @property
    def facts_of_value(self) -> Sequence[Fact]:
        """The unknown's own value under [values] has no say in the roots."""
        return [
            fact
            for fact in self.facts
            if fact.ground not in (Ground.VALUES, Ground.ZERO)
            or not self.field.tidy(fact.number).has(self.unknown)
        ]

    def root_warnings(self) -> list[str]:
        return [text for root in self.roots if (text := root.warning(self.unknown))]

    def more(self) -> dict[str, object]:
        """A root in decimals is no sign of a quadrature."""
        return {"quadrature": any(a.value.has(sp.Float, sp.Integral) for a in self.inner)}

    def follows_the_formula(self, root: Root) -> bool:
        """Whether the root is one of the formula that is worked out, and not of another case's."""
        if not self.inner:
            return False
        gap = self.inner[0].value - self.target
        name = self.unknown.name
        nearby = root.point | {name: root.point[name] * _NUDGE}
        try:
            return abs(real(gap, root.point)) <= _MISS * abs(real(gap, nearby))
        except NoValueError:
            return False


class Line(Composite):
    """An influence line under a downward unit force. On several members it is a tuple."""

    line: Influence

    def work(self) -> sp.Expr:
        downward = {1: sp.S.NegativeOne}
        line = influence_line(self.solved, self.special.queries[0], self.special.names, downward)
        self.line = line
        self.facts += line.facts
        formulas = [piecewise(pieces, line.variable) for pieces in line.pieces.values()]
        return formulas[0] if len(formulas) == 1 else sp.Tuple(*formulas)

    def more(self) -> dict[str, object]:
        rows = []
        for member, pieces in self.line.pieces.items():
            for piece in pieces:
                written = {key: source(value) for key, value in piece._asdict().items()}
                rows.append({"member": member} | written)
        return {"pieces": rows}


class Coefficients(Composite):
    """The matrix of influence coefficients of some displacements."""

    def work(self) -> sp.Expr:
        found = coefficients(self.solved, self.special.queries)
        return sp.ImmutableMatrix([[self.field.tidy(value) for value in row] for row in found])


class SpringEnergy(Composite):
    """U = N e − U*, where N is the force that gives the elongation e."""

    force: Number
    complementary: Number

    def work(self) -> sp.Expr:
        field = self.field
        element = self.solved.statics.elements[self.special.names[0]]
        if element.member.kind == "beam" or not element.springs:
            raise InputError(
                f"{element.name} is no spring or nonlinear bar; name one, or ask for U()"
            )
        spring = element.springs[0]
        elongation = field.lift(self.special.values[0])
        if spring.law is None:
            self.force = elongation * spring.rate
        else:
            self.force = self._force(spring.law, elongation / spring.scale)
        state = State(self.solved.statics, {element.first: self.force})
        self.complementary = spring.energy_row(state, True).contribution
        return field.tidy(spring.energy_row(state, False).contribution)

    def _force(self, law: sp.Expr, wanted: Number) -> Number:
        """The force at which the law gives this, on the branch that starts at no force."""
        way = self.field.order(wanted, self.field.zero)
        if not way:
            return self.field.zero
        size = sp.Dummy(positive=True)
        branch = sp.expand(way * law.xreplace({N: way * size}))  # the law between the two sizes
        force = self._in_closed_form(branch, size, way * wanted)
        if force is None:
            force = self._by_search(law, branch.xreplace({size: N}), way * wanted)
        return way * force

    def _in_closed_form(self, branch: sp.Expr, size: sp.Symbol, wanted: Number) -> Number | None:
        """For a power law or a quadratic one."""
        field = self.field
        factor, power = branch.as_coeff_exponent(size)
        if not factor.has(size) and field.sign(field.lift(factor)) == 1:
            return field.lift(N ** (1 / power), {N: wanted / field.lift(factor)})
        if branch.is_polynomial(size) and len(terms := sp.Poly(branch, size).all_coeffs()) == 3:
            a, b, c = map(field.lift, terms)
            return (field.sqrt(b * b + 4 * a * (wanted - c)) - b) / (2 * a)
        return None

    def _by_search(self, law: sp.Expr, branch: sp.Expr, wanted: Number) -> Number:
        """The least force that gives it at [values], in decimals."""
        field = self.field
        goal = field.number(field.tidy(wanted))
        if goal is None or not {s.name for s in branch.free_symbols - {N}} <= field.values.keys():
            raise InputError(
                f"the law {typed(law)} cannot be turned round in closed form; give [values] for "
                "all its symbols and the elongation"
            )
        forces = (10.0**n for n in _DECADES)
        reach = next((f for f in forces if real(branch, field.values | {N.name: f}) > goal), 0)
        found = zeros(branch - goal, N, 0.0, reach, field.values) if reach else []
        if not found:
            raise InputError(
                f"no force gives that elongation by the law {typed(law)}; give a smaller one"
            )
        if isinstance(field, ExactField):
            return field.opaque(sp.Float(min(found)), True)
        return from_float(min(found))
