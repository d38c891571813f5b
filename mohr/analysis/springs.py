"""Springs: whatever deforms by one force alone. A support on a spring, a spring member, a
joint and a nonlinear bar differ only in where that force is read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import sympy as sp

from mohr.algebra.calculus.kinks import smooth_parts
from mohr.algebra.calculus.quadrature import mean_of
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.diagrams.products import Cause, Row, plain_row
from mohr.errors import InputError, MohrError, OrderError
from mohr.model.members import N

if TYPE_CHECKING:
    from mohr.analysis.state import State

_SHARE = sp.Symbol("t_")


@dataclass(frozen=True, eq=False)
class Spring:
    field: Field
    name: str  # of its member or node
    action: str
    length: Number  # of its member; zero for a support
    force: Callable[[State], Number]
    stiffness: Number = None
    law: sp.Expr | None = None  # in place of a stiffness: its elongation in N, over `scale`
    scale: Number = 1
    start: Number = None  # of a spring at a member's end, whose `length` is that place too

    def elongation(self, force: Number) -> Number:
        if self.law is None:
            return force / self.stiffness
        try:
            return self.field.lift(self.law, {N: force}) * self.scale
        except OrderError:
            raise
        except MohrError as error:
            raise InputError(
                f"member {self.name}: the law {typed(self.law)} has no value at N = "
                f"{self.field.text(force)} ({str(error).split(';')[0]}); write it so that it holds "
                "for this force, as with abs(N)"
            ) from None

    def _placed(self, row: Row) -> Row:
        row.start = row.start if self.start is None else self.start
        return row

    def row(self, real: State, virtual: State) -> Row:
        """The virtual force's work on the real elongation."""
        force, unit, place = (
            self.force(real),
            self.force(virtual),
            (self.name, self.action, self.length),
        )
        if self.law is None:
            return self._placed(plain_row(*place, Cause.SPRING, force, unit, self.stiffness))
        return plain_row(*place, Cause.LAW, self.elongation(force), unit)

    def energy_row(self, state: State, complementary: bool) -> Row:
        """½ F²/k, or the area on one side of the nonlinear law."""
        force, place = self.force(state), (self.name, self.action, self.length)
        if self.law is None:
            return self._placed(plain_row(*place, Cause.SPRING, force, force, 2 * self.stiffness))
        work = force * self.elongation(force) if force else force
        area = area_under(self.field, self.law, force) * self.scale
        return plain_row(*place, Cause.LAW, area if complementary else work - area)


def area_under(field: Field, law: sp.Expr, force: Number) -> Number:
    """The integral of a law in N, from no force up to this one."""
    if not force:
        return field.zero
    way = field.order(force, field.zero) if law.has(sp.Abs) else 1
    parts = smooth_parts(field, law, N, *(field.zero, force)[::way])
    return sum(_area(field, *part) for part in parts) * way


def _area(field: Field, start: Number, end: Number, law: sp.Expr) -> Number:
    """The integral of a smooth law over the force: in closed form for powers of N."""
    total = field.zero
    for term in filter(None, sp.Add.make_args(sp.expand_mul(law))):
        power = N if term.has(sp.Abs) else sp.cancel(N * sp.diff(term, N) / term)
        if not power.has(N):
            below, above = (field.lift(term, {N: x}) * x if x else x for x in (start, end))
            total += (above - below) / field.lift(power + 1)
            continue
        run = term.xreplace({N: field.tidy(start) + field.tidy(end - start) * _SHARE})
        if isinstance(field, ExactField):
            total += mean_of(field, run, _SHARE) * (end - start)
        else:
            total += real(sp.Integral(run, (_SHARE, 0, 1)), field.values) * (end - start)
    return total
