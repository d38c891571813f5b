"""The same result by routes that share nothing, side by side."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from mohr.algebra.evaluate import real
from mohr.algebra.exact_field import ExactField
from mohr.algebra.facts import Fact
from mohr.algebra.field import Field, Number, X
from mohr.algebra.floats import floats_at
from mohr.algebra.printing import figures, source
from mohr.algebra.standins import conditions, stand_ins
from mohr.analysis.answers import answer
from mohr.analysis.arithmetic import Solved, integrated
from mohr.analysis.findings import Asked
from mohr.errors import LimitError, OrderError
from mohr.model.parts import Structure
from mohr.verify.displacement import Displacements

TOLERANCE = 1e-8
EXACT_UP_TO = 40  # members
TABLE, INTEGRATION, DISPLACEMENT = "table", "direct integration", "displacement method"


@dataclass(frozen=True)
class Route:
    name: str
    value: sp.Expr | None  # None where the route does not apply
    agrees: bool | None
    remark: str = ""

    def to_dict(self) -> dict[str, Any]:
        value = None if self.value is None else source(self.value)
        return {"route": self.name, "value": value, "agrees": self.agrees, "remark": self.remark}


def compared(
    field: Field,
    name: str,
    value: Number,
    expected: Number,
    slack: float,
    tolerance: float = TOLERANCE,
) -> Route:
    if field.exact:
        shown = field.show(value)
        remark = "by quadrature, to 14 digits" if shown.has(sp.Float, sp.Integral) else "exact"
        return Route(name, shown, field.is_zero(value - expected), remark)
    agrees = abs(value - expected) <= slack
    return Route(name, field.tidy(value), agrees, f"to {tolerance:g}")


class Routes:
    """Keeps the other routes' solutions, since every result of a structure can use them."""

    def __init__(self, solved: Solved, structure: Structure | None = None) -> None:
        """`structure` is needed where the loads are not the model's own."""
        self.solved, self.field = solved, solved.field
        self.structure = structure or solved.structure
        # Conditioning may loosen the comparison, but never past the digits that pass unwarned.
        self.tolerance = 10.0 ** -min(max(solved.reliable_digits or 8, 6), 8)
        self._in_floats: dict[tuple[tuple[str, float], ...], Displacements] = {}

    @cached_property
    def integrated(self) -> Solved:
        return integrated(self.solved)

    @cached_property
    def _exactly(self) -> Displacements | None:
        field, structure = self.field, self.structure
        small = len(structure.members) <= EXACT_UP_TO
        if not isinstance(field, ExactField) or structure.tapered or not small:
            return None
        try:
            with field.scope(), field.ring.within(400, 3_000_000, len(field.ring.relations) + 12):
                return Displacements(field, self.structure)
        except (LimitError, OrderError, ZeroDivisionError):
            return None

    def point(self, facts: Sequence[Fact] = (), names: Sequence[str] = ()) -> dict[str, float]:
        """The given values, and stand-ins for the other symbols."""
        field, roles = self.field, self.structure.values.roles
        given = {n: v for n, v in field.values.items() if n != X.name or n in roles}
        return stand_ins([*roles, *names], conditions(field, facts), given)

    def in_floats(self, point: dict[str, float]) -> Displacements:
        key = tuple(sorted(point.items()))
        if key not in self._in_floats:
            self._in_floats[key] = Displacements(
                floats_at(self.structure.symbols, point), self.structure
            )
        return self._in_floats[key]

    def by_displacements(
        self, name: str, read: Callable[[Displacements, Number], Number], asked: Asked
    ) -> Route:
        """Exact where that is quick; else in floats, with stand-ins for open symbols."""
        field, query, expected = self.field, asked.query, asked.answer.value
        if self._exactly is not None and (self.structure.linear or not query.of_kind("energy")):
            try:
                with field.scope(asked.facts):
                    return compared(field, name, read(self._exactly, asked.x), expected, 0)
            except (LimitError, OrderError):
                pass
        point = self.point(asked.facts, sorted(query.symbols) if field.exact else ())

        def number(value: Number) -> float:
            return real(field.tidy(value), point) if field.exact else float(value)

        try:
            solution = self.in_floats(point)
        except ZeroDivisionError:
            return Route(name, None, False, "its equations have no single solution")
        except ArithmeticError:
            return Route(name, None, None, "does not apply where a stiffness runs out to zero")
        x = None if asked.x is None else number(asked.x)
        value, wanted = read(solution, x), number(expected)
        agrees = abs(value - wanted) <= self._slack(solution, asked, wanted, x)
        return Route(name, sp.Float(value), agrees, self.remark(point, wanted))

    def remark(self, point: dict[str, float], wanted: float) -> str:
        """How a comparison in floats was made."""
        given = self.field.values
        standing = [f"{n} = {figures(v)}" for n, v in sorted(point.items()) if n not in given]
        stand_ins = f"; with {', '.join(standing)} the table gives {wanted:.10g}"
        return f"to {self.tolerance:g}" + stand_ins * bool(standing)

    def _slack(self, solution: Displacements, asked: Asked, wanted: float, x: Number) -> float:
        bound = None if x is None else {X: x}
        parts = asked.query.parts
        floor = sum(solution.size_of(q) * abs(solution.field.lift(f, bound)) for f, q in parts)
        return float(self.tolerance * (abs(wanted) + 1e-3 * floor))

    def check(self, asked: Asked) -> list[Route]:
        field, query, expected = self.field, asked.query, asked.answer.value
        with field.scope(asked.facts):
            direct = answer(*self.integrated, query, asked.x).value
        third = self.by_displacements(DISPLACEMENT, lambda d, x: d.value(query, x), asked)
        slack = 0.0
        if not field.exact:
            slack = self.tolerance * (abs(expected) + 1e-3 * self._size(asked))
        table = Route(TABLE, field.show(expected), True)
        second = compared(field, INTEGRATION, direct, expected, slack, self.tolerance)
        return [table, second, third]

    def _size(self, asked: Asked) -> float:
        """In floats, the size of what was summed, beside which a zero is judged."""
        primary, response = self.solved.method.primary, self.solved.response
        states = response.released, response.final
        forces = [abs(v) / primary.sizes[n] for state in states for n, v in state.values.items()]
        size = sum(abs(row.contribution) for row in asked.answer.rows)
        if asked.answer.virtual is not None:
            rows = self.solved.method.rows(response.released, asked.answer.virtual)
            size += sum(abs(row.contribution) for row in rows)
        for _, quantity in asked.query.of_kind("reaction", "action"):
            size += max(forces, default=0) * (primary.arm if quantity.component >= 3 else 1)
        return float(size)
