"""The same result by routes that share nothing, side by side."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Fact
from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import figures, source
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.columns import Array
from mohr.algebra.numeric.evaluate import real
from mohr.algebra.numeric.field import floats_at
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.analysis.solved import Solved
from mohr.analysis.solving import integrated
from mohr.common.sentences import later, say
from mohr.crosscheck.displacement import Displacements, displacements_of
from mohr.crosscheck.failures import Failure, failure_of
from mohr.errors import LimitError, OrderError
from mohr.model.parts import Structure
from mohr.model.queries import Query
from mohr.model.spaces import is_rotation
from mohr.questions.working import Working, work_out

# Routes in floats must agree to eight digits. Conditioning may loosen that, but never past the six
# that pass without a warning.
_MOST_DIGITS = 8
_LEAST_DIGITS = 6
TOLERANCE = 10.0**-_MOST_DIGITS
# A result near zero is judged beside this share of the size that such results have.
NEAR_ZERO = 1e-3
_STILL = 1e-11  # a deflected shape this small beside the usual displacements is rounding

# Past any of these the exact displacement route is too slow, and floats take over.
EXACT_UP_TO = 40  # members
_MOST_TERMS = 400
_MOST_WORK = 3_000_000
_MOST_NEW_ROOTS = 12

TABLE = later("table")
INTEGRATION = later("direct integration")
DISPLACEMENT = later("displacement method")

# Takes a result from the displacement route, at the position that x stands for.
Reading = Callable[[Displacements, Number | None], Number]


@dataclass(frozen=True)
class Route:
    """What one way of working gives for a result, and whether that bears the result out."""

    name: str
    value: sp.Expr | None  # None where the route did not run
    agrees: bool | None
    remark: str = ""

    def to_dict(self) -> dict[str, str | bool | None]:
        value = None if self.value is None else source(self.value)
        return {"route": self.name, "value": value, "agrees": self.agrees, "remark": self.remark}


class Compared(NamedTuple):
    """One result by several routes, the first being the one that is checked."""

    name: str
    routes: Sequence[Route]


class Deflected(NamedTuple):
    """The deflected shape of one bay, for drawing."""

    member: str
    places: Array
    moved: Array  # a row of ux, uy and uz for each place


def compared(
    field: Field,
    name: str,
    value: Number,
    expected: Number,
    slack: float,
    tolerance: float = TOLERANCE,
) -> Route:
    """A route's value against the expected one. Floats may differ by `slack`, and `tolerance` is
    what the remark then states."""
    if field.exact:
        shown = field.show(value)
        remark = say("exact")
        if shown.has(sp.Float, sp.Integral):
            remark = say("by quadrature, to 14 digits")
        return Route(name, shown, field.is_zero(value - expected), remark)
    agrees = field.size(value - expected) <= slack
    return Route(name, field.tidy(value), agrees, say("to {tolerance}", tolerance=f"{tolerance:g}"))


class Routes:
    """Keeps the other routes' solutions, since every result of a structure can use them."""

    def __init__(self, solved: Solved, structure: Structure | None = None) -> None:
        """`structure` is needed where the loads are not the model's own."""
        self.solved = solved
        self.field = solved.field
        self.structure = structure or solved.structure
        digits = solved.reliable_digits or _MOST_DIGITS
        self.tolerance = 10.0 ** -min(max(digits, _LEAST_DIGITS), _MOST_DIGITS)
        self._in_floats: dict[tuple[tuple[str, float], ...], Displacements] = {}
        self.stopped: dict[str, Route] = {}  # those that did not run, by name

    @cached_property
    def integrated(self) -> Solved:
        """The same problem by direct integration."""
        return integrated(self.solved)

    @cached_property
    def _exactly(self) -> Displacements | None:
        """The displacement route in the problem's own symbols, where that is quick."""
        field = self.field
        structure = self.structure
        small = len(structure.members) <= EXACT_UP_TO
        if not isinstance(field, ExactField) or structure.tapered or not small:
            return None
        most_roots = len(field.ring.relations) + _MOST_NEW_ROOTS
        try:
            with field.scope(), field.ring.within(_MOST_TERMS, _MOST_WORK, most_roots):
                return displacements_of(field, structure)
        except (LimitError, OrderError, ArithmeticError):  # floats are tried next
            return None

    def point(self, facts: Sequence[Fact] = (), names: Sequence[str] = ()) -> dict[str, float]:
        """The given values, and stand-ins for the other symbols."""
        field = self.field
        roles = self.structure.values.roles
        given = {n: v for n, v in field.values.items() if n != X.name or n in roles}
        return stand_ins([*roles, *names], conditions(field, facts), given)

    def in_floats(self, point: dict[str, float]) -> Displacements:
        """The displacement route at these numbers."""
        key = tuple(sorted(point.items()))
        if key not in self._in_floats:
            field = floats_at(self.structure.symbols, point)
            self._in_floats[key] = displacements_of(field, self.structure)
        return self._in_floats[key]

    def by_displacements(self, name: str, read: Reading, working: Working) -> Route:
        """Exact where that is quick; else in floats, with stand-ins for open symbols."""
        field = self.field
        needs_quadrature = not self.structure.linear and working.query.of_kind("energy")
        if self._exactly is not None and not needs_quadrature:
            with suppress(LimitError, OrderError), field.scope(working.facts):
                return compared(field, name, read(self._exactly, working.x), working.value, 0)
        return self._by_floats(name, read, working)

    def _by_floats(self, name: str, read: Reading, working: Working) -> Route:
        field = self.field
        point = self.point(working.facts, sorted(working.query.symbols) if field.exact else ())

        def number(value: Number) -> float:
            return real(field.tidy(value), point) if field.exact else float(as_float(value))

        x = None if working.x is None else from_float(number(working.x))
        wanted = number(working.value)
        try:
            solution = self.in_floats(point)
            value = as_float(read(solution, x))
            usual = _usual_size(solution, working.query, x)
        except ArithmeticError as error:
            return self.not_run(name, error, point)
        agrees = abs(value - wanted) <= self.slack(wanted, usual)
        return Route(name, sp.Float(value), agrees, self.remark(point, wanted))

    def slack(self, value: float, usual: float) -> float:
        """How far a route in floats may be from a value, where such results have a usual size."""
        return self.tolerance * (abs(value) + NEAR_ZERO * usual)

    def stated(self, value: sp.Expr) -> Route:
        """The table's route: the result that is checked, in the user's own symbols."""
        return Route(TABLE, self.field.owned(value), True)

    def not_run(self, name: str, error: ArithmeticError, point: dict[str, float]) -> Route:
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

    def deflected(self, point: dict[str, float], steps: int) -> list[Deflected] | Failure:
        """The shape at so many places on each bay; or why the route did not run."""
        try:
            return _deflected(self.in_floats(point), steps)
        except ArithmeticError as error:
            return failure_of(error, self.structure, point)

    def check(self, working: Working) -> list[Route]:
        """A result by the table, by direct integration and by the displacement method."""
        field = self.field
        query = working.query
        with field.scope(working.facts):
            direct = work_out(*self.integrated, query, working.x).value
        third = self.by_displacements(DISPLACEMENT, lambda d, x: d.value(query, x), working)
        slack = 0.0
        if not field.exact:
            slack = self.slack(as_float(working.value), self._summed_size(working))
        table = Route(TABLE, field.show(working.value), True)
        second = compared(field, INTEGRATION, direct, working.value, slack, self.tolerance)
        return [table, second, third]

    def _summed_size(self, working: Working) -> float:
        """In floats, the size of what was summed, beside which a zero is judged."""
        method, response = self.solved
        size = self.field.total_size(row.contribution for row in working.rows)
        if working.virtual is not None:
            rows = method.rows(response.released, working.virtual)
            size += self.field.total_size(row.contribution for row in rows)
        primary = method.primary
        force = max(primary.largest_force(response.released), primary.largest_force(response.final))
        for _, quantity in working.query.of_kind("reaction", "action"):
            size += force * (primary.arm if is_rotation(quantity.component) else 1)
        return size


def _usual_size(solution: Displacements, query: Query, x: Number | None) -> float:
    """In floats: how large such a result is in this structure."""
    field = solution.field
    bound = None if x is None else {X: x}
    return sum(solution.size_of(q) * field.size(field.lift(f, bound)) for f, q in query.parts)


def _deflected(solution: Displacements, steps: int) -> list[Deflected]:
    import numpy as np

    shape = []
    for name, transfer in solution.transfers.items():
        for bay, curves in zip(transfer.bays, solution.curves(name), strict=True):
            places = np.linspace(as_float(bay.start), as_float(bay.end), steps)
            moved = [[u.at(x) for u in curves.translation] for x in places.tolist()]
            shape.append(Deflected(name, places, np.array(moved, float)))
    if max(abs(bay.moved).max() for bay in shape) <= _STILL * solution.motion_scale():
        return [bay._replace(moved=0 * bay.moved) for bay in shape]
    return shape
