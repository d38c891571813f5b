"""The same result by routes that share nothing, side by side."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact
from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import figures, source
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import Point, real
from mohr.algebra.numeric.field import floats_at
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solved import Solved
from mohr.analysis.solving import integrated
from mohr.common.sentences import later, say
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.failures import Failure, failure_of
from mohr.errors import LimitError, OrderError
from mohr.model.parts import Structure
from mohr.questions.working import Working, work_out

TOLERANCE = 1e-8
EXACT_UP_TO = 40  # members
TABLE, INTEGRATION = later("table"), later("direct integration")
DISPLACEMENT = later("displacement method")


@dataclass(frozen=True)
class Route:
    name: str
    value: sp.Expr | None  # None where the route did not run
    agrees: bool | None
    remark: str = ""

    def to_dict(self) -> dict[str, Any]:
        value = None if self.value is None else source(self.value)
        return {"route": self.name, "value": value, "agrees": self.agrees, "remark": self.remark}


class Compared(NamedTuple):
    """One result by several routes, the first being the one that is checked."""

    name: str
    routes: Sequence[Route]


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
        remark = (
            say("by quadrature, to 14 digits") if shown.has(sp.Float, sp.Integral) else say("exact")
        )
        return Route(name, shown, field.is_zero(value - expected), remark)
    agrees = abs(value - expected) <= slack
    return Route(name, field.tidy(value), agrees, say("to {tolerance}", tolerance=f"{tolerance:g}"))


class Routes:
    """Keeps the other routes' solutions, since every result of a structure can use them."""

    def __init__(self, solved: Solved, structure: Structure | None = None) -> None:
        """`structure` is needed where the loads are not the model's own."""
        self.solved, self.field = solved, solved.field
        self.structure = structure or solved.structure
        # Conditioning may loosen the comparison, but never past the digits that pass unwarned.
        self.tolerance = 10.0 ** -min(max(solved.reliable_digits or 8, 6), 8)
        self._in_floats: dict[tuple[tuple[str, float], ...], Displacements] = {}
        self.stopped: dict[str, Route] = {}  # those that did not run, by name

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
        except (LimitError, OrderError, ArithmeticError):  # floats are tried next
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
        self, name: str, read: Callable[[Displacements, Number], Number], working: Working
    ) -> Route:
        """Exact where that is quick; else in floats, with stand-ins for open symbols."""
        field, query, expected = self.field, working.query, working.value
        if self._exactly is not None and (self.structure.linear or not query.of_kind("energy")):
            try:
                with field.scope(working.facts):
                    return compared(field, name, read(self._exactly, working.x), expected, 0)
            except (LimitError, OrderError):
                pass
        point = self.point(working.facts, sorted(query.symbols) if field.exact else ())

        def number(value: Number) -> float:
            return real(field.tidy(value), point) if field.exact else float(value)

        x, wanted = None if working.x is None else number(working.x), number(expected)
        try:
            solution = self.in_floats(point)
            value, slack = read(solution, x), self._slack(solution, working, wanted, x)
        except ArithmeticError as error:
            return self.not_run(name, error, point)
        agrees = abs(value - wanted) <= slack
        return Route(name, sp.Float(value), agrees, self.remark(point, wanted))

    def not_run(self, name: str, error: ArithmeticError, point: Point) -> Route:
        """A route that this error stopped, with the reason."""
        failure = failure_of(error, self.structure, point)
        self.stopped[name] = Route(name, None, failure.agrees, failure.remark)
        return self.stopped[name]

    def remark(self, point: dict[str, float], wanted: float, share: float | None = None) -> str:
        """How a comparison in floats was made."""
        given = self.field.values
        standing = [f"{n} = {figures(v)}" for n, v in sorted(point.items()) if n not in given]
        tolerance = f"{share or self.tolerance:g}"
        if not standing:
            return say("to {tolerance}", tolerance=tolerance)
        return say(
            "to {tolerance}; with {values} the table gives {number}",
            tolerance=tolerance,
            values=", ".join(standing),
            number=f"{wanted:.10g}",
        )

    def deflected(
        self, point: dict[str, float], steps: int
    ) -> list[tuple[str, Any, Any]] | Failure:
        """For drawing: member, positions and displacements; or why the route did not run."""
        try:
            return self._deflected(self.in_floats(point), steps)
        except ArithmeticError as error:
            return failure_of(error, self.structure, point)

    def _deflected(self, solution: Displacements, steps: int) -> list[tuple[str, Any, Any]]:
        import numpy as np

        curves = []
        for name, transfer in solution.transfers.items():
            for bay, functions in zip(transfer.bays, solution.functions(name), strict=True):
                places = np.linspace(bay.start, bay.end, steps)
                moved = np.array(
                    [[f.at(x) for f in functions[6:9]] for x in places.tolist()], float
                )
                curves.append((name, places, moved))
        still = max(abs(moved).max() for *_, moved in curves) <= 1e-11 * solution.scale(True)
        return [(name, places, moved * (not still)) for name, places, moved in curves]

    def _slack(self, solution: Displacements, working: Working, wanted: float, x: Number) -> float:
        bound = None if x is None else {X: x}
        parts = working.query.parts
        floor = sum(solution.size_of(q) * abs(solution.field.lift(f, bound)) for f, q in parts)
        return float(self.tolerance * (abs(wanted) + 1e-3 * floor))

    def check(self, working: Working) -> list[Route]:
        field, query, expected = self.field, working.query, working.value
        with field.scope(working.facts):
            direct = work_out(*self.integrated, query, working.x).value
        third = self.by_displacements(DISPLACEMENT, lambda d, x: d.value(query, x), working)
        slack = 0.0
        if not field.exact:
            slack = self.tolerance * (abs(expected) + 1e-3 * self._size(working))
        table = Route(TABLE, field.show(expected), True)
        second = compared(field, INTEGRATION, direct, expected, slack, self.tolerance)
        return [table, second, third]

    def _size(self, working: Working) -> float:
        """In floats, the size of what was summed, beside which a zero is judged."""
        primary, response = self.solved.method.primary, self.solved.response
        states = response.released, response.final
        forces = [abs(v) / primary.sizes[n] for state in states for n, v in state.values.items()]
        size = sum(abs(row.contribution) for row in working.rows)
        if working.virtual is not None:
            rows = self.solved.method.rows(response.released, working.virtual)
            size += sum(abs(row.contribution) for row in rows)
        for _, quantity in working.query.of_kind("reaction", "action"):
            size += max(forces, default=0) * (primary.arm if quantity.component >= 3 else 1)
        return float(size)
