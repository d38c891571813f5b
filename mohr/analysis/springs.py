"""Springs: whatever deforms by one force alone. A support on a spring, a spring member, a
joint and a nonlinear bar differ only in where that force is read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import sympy as sp

from mohr.algebra.calculus.kinks import smooth_parts
from mohr.algebra.calculus.quadrature import mean_of
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.diagrams.products import Cause, Row, plain_row
from mohr.errors import InputError, MohrError, OrderError
from mohr.model.member_keys import N

_SHARE = sp.Symbol("t_")  # runs from 0 to 1 over a range of the force


class Forces(Protocol):
    """The places in a `State` where a spring may read its force."""

    def unknown(self, number: int) -> Number: ...

    def mean_axial_force(self, member: str) -> Number: ...

    def end_force(self, member: str, end: int, action: str) -> Number: ...


@dataclass(frozen=True, eq=False)
class Spring:
    """It has either a `stiffness` or a nonlinear `law`."""

    field: Field
    name: str  # of its member or node
    action: str
    length: Number  # of its member; zero for a support
    force: Callable[[Forces], Number]
    stiffness: Number | None = None
    law: sp.Expr | None = None  # in place of a stiffness: its elongation in N, over `scale`
    scale: Number | int = 1
    start: Number | None = None  # of a spring at a member's end, whose `length` is that place too

    @property
    def rate(self) -> Number:
        """The stiffness of a spring that is known to be linear."""
        assert self.stiffness is not None
        return self.stiffness

    def elongation(self, force: Number) -> Number:
        """How far it gives under this force."""
        if self.law is None:
            return force / self.rate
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

    def _linear_row(self, force: Number, other: Number, stiffness: Number) -> Row:
        row = plain_row(self.name, self.action, self.length, Cause.SPRING, force, other, stiffness)
        if self.start is not None:
            row.start = self.start
        return row

    def row(self, real: Forces, virtual: Forces) -> Row:
        """The virtual force's work on the real elongation."""
        force = self.force(real)
        unit = self.force(virtual)
        if self.law is None:
            return self._linear_row(force, unit, self.rate)
        elongation = self.elongation(force)
        return plain_row(self.name, self.action, self.length, Cause.LAW, elongation, unit)

    def energy_row(self, state: Forces, complementary: bool) -> Row:
        """½ F²/k, or the area on one side of the nonlinear law."""
        force = self.force(state)
        if self.law is None:
            return self._linear_row(force, force, 2 * self.rate)
        work = force * self.elongation(force) if force else force
        area = area_under(self.field, self.law, force) * self.scale
        energy = area if complementary else work - area
        return plain_row(self.name, self.action, self.length, Cause.LAW, energy)


def area_under(field: Field, law: sp.Expr, force: Number) -> Number:
    """The integral of a law in N, from no force up to this one."""
    if not force:
        return field.zero
    if law.has(sp.Abs) and field.order(force, field.zero) < 0:
        return -_area_across_kinks(field, law, force, field.zero)
    return _area_across_kinks(field, law, field.zero, force)


def _area_across_kinks(field: Field, law: sp.Expr, start: Number, end: Number) -> Number:
    parts = smooth_parts(field, law, N, start, end)
    return sum((_smooth_area(field, *part) for part in parts), field.zero)


def _smooth_area(field: Field, start: Number, end: Number, law: sp.Expr) -> Number:
    """The integral of a smooth law over the force: in closed form for powers of N."""
    total = field.zero
    for term in filter(None, sp.Add.make_args(sp.expand_mul(law))):
        power = N if term.has(sp.Abs) else sp.cancel(N * sp.diff(term, N) / term)
        if power.has(N):
            total += _mean_by_quadrature(field, term, start, end) * (end - start)
        else:
            below, above = (field.lift(term, {N: x}) * x if x else x for x in (start, end))
            total += (above - below) / field.lift(power + 1)
    return total


def _mean_by_quadrature(field: Field, term: sp.Expr, start: Number, end: Number) -> Number:
    run = term.xreplace({N: field.tidy(start) + field.tidy(end - start) * _SHARE})
    if isinstance(field, ExactField):
        return mean_of(field, run, _SHARE)
    return from_float(real(sp.Integral(run, (_SHARE, 0, 1)), field.values))
