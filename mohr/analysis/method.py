"""The force method: δik Xk + δi0 = 0, and then M = M0 + Σ Xk M̄k."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from mohr.algebra.linear.elimination import Vector, dot, eliminate
from mohr.algebra.number import Number
from mohr.analysis import compatibility
from mohr.analysis.flexibility import MemberFlexibility, member_flexibility
from mohr.analysis.loading import Loading
from mohr.analysis.primary import Primary
from mohr.analysis.state import State
from mohr.analysis.work import rigid_rows, work_rows
from mohr.diagrams.products import Multiply, Row, by_table, total
from mohr.errors import InputError, listed


class Response(NamedTuple):
    """What one set of loads does to the structure."""

    released: State  # the loads on the primary system
    redundants: list[Number]
    final: State


class ForceMethod:
    """A primary system with its equations of compatibility, ready to respond to any loads.

    `force_method` sets it up. One redundant is `aside` for each self-stress that strains nothing,
    and `equations` are those of the others, if there are any.
    """

    def __init__(
        self,
        primary: Primary,
        multiply: Multiply,
        aside: set[int],
        equations: compatibility.Equations | None,
    ) -> None:
        self.primary = primary
        self.statics = primary.statics
        self.field = primary.field
        self.multiply = multiply
        self.aside = aside
        self.equations = equations

    def rows(self, real: State, virtual: State) -> list[Row]:
        """The work of the virtual state on the strains of the real one."""
        return work_rows(real, virtual, self.multiply)

    @cached_property
    def _by_members(self) -> MemberFlexibility:
        return member_flexibility(self.statics, self.primary.units, self.multiply)

    @cached_property
    def flexibility(self) -> list[Vector]:
        """δik, by columns; a zero is left out."""
        if self.primary.degree <= compatibility.BY_ROWS_UP_TO:
            return compatibility.summed(self.field, self.primary.units, self.rows)
        return self._by_members.matrix(self.primary.units)

    def load_terms(self, released: State) -> list[Number]:
        """δi0, for these loads on the primary system."""
        units = self.primary.units
        if self.primary.degree <= compatibility.BY_ROWS_UP_TO:
            return [total(self.field, self.rows(released, unit)) for unit in units]
        moved = self._by_members.displacements(released)
        return [dot(unit.values, moved) + self.field.zero for unit in units]

    def respond(self, loading: Loading) -> Response:
        """Solves the structure under these loads."""
        primary = self.primary
        released = final = primary.state(loading)
        if self.equations is not None:
            final = self.equations.superposed(released)
        if primary.unstrained:
            final = self._in_the_limit(final)
        if final is not released:
            primary.clean(final)
        return Response(released, [r.of(final) for r in primary.redundants], final)

    def _in_the_limit(self, state: State) -> State:
        """Where axial rigidity leaves forces open, all such members get one large EA, and the
        forces are their limit as it grows."""
        for unit in self.primary.unstrained:
            self._check_not_locked(state, unit)
        state = self._rigid_equations.superposed(state)
        self.primary.clean(state)
        for unit in self.primary.unstrained:
            self._check_determined(state, unit)
        return state

    @cached_property
    def _rigid_equations(self) -> compatibility.Equations:
        return compatibility.by_rows(self.field, self.primary.unstrained, self._rigid_rows)

    def _rigid_rows(self, first: State, second: State) -> list[Row]:
        return rigid_rows(first, second, self.multiply, self.primary.arm)

    def _check_not_locked(self, state: State, unit: State) -> None:
        """A self-stress that strains nothing cannot close a gap, so there must be none."""
        field = self.field
        rows = self.rows(state, unit)
        if field.is_zero(total(field, rows), field.total_size(row.contribution for row in rows)):
            return
        rigid = self._rigid_rows(unit, unit)
        members = dict.fromkeys(row.member for row in rigid)
        keys = dict.fromkeys(self.statics.space.stiffness_of[row.action] for row in rigid)
        causes = dict.fromkeys(f"the {r.cause.value} of {r.member}" for r in rows if r.cause)
        raise InputError(
            f"{listed(causes)} would strain {listed(members)}, which is rigid and held so that it "
            f"cannot move; give it a finite {listed(keys, last='or')}, or free a support"
        )

    def _check_determined(self, state: State, unit: State) -> None:
        """No convention says how rigid bending grows, so the answer must not depend on it."""
        touched = {(row.member, row.action) for row in self._rigid_rows(unit, unit)}
        if all(action == "N" for _, action in touched):
            return
        if any(state.diagram(self.statics.elements[name], action) for name, action in touched):
            raise _undetermined(sorted({name for name, _ in touched}))


def force_method(primary: Primary, multiply: Multiply = by_table) -> ForceMethod:
    """Sums and factors the flexibility matrix, with `multiply` for the products of diagrams."""
    _check_superposition_holds(primary)
    aside = _set_aside(primary)
    units = [unit for n, unit in enumerate(primary.units) if n not in aside]
    try:
        equations = _equations(units, multiply) if units else None
    except ZeroDivisionError:
        raise _singular(primary) from None
    return ForceMethod(primary, multiply, aside, equations)


def _check_superposition_holds(primary: Primary) -> None:
    for element in primary.statics.elements.values():
        if element.member.law is None:
            continue
        if any(element.first in unit.values for unit in primary.units):
            raise InputError(
                f"member {element.name} is nonlinear and lies in an indeterminate part of "
                "the structure, where superposition fails; make that part determinate, or "
                "give the member a linear EA or k"
            )


def _set_aside(primary: Primary) -> set[int]:
    """The numbers of the redundants that stand for the self-stresses that strain nothing."""
    if not primary.renamed:
        unstrained = set(primary.unstrained)
        return {n for n, unit in enumerate(primary.units) if unit in unstrained}
    readings = [
        {n: value for n, r in enumerate(primary.redundants) if (value := r.of(state))}
        for state in primary.unstrained
    ]
    return {row for row, _ in eliminate(primary.field, readings, primary.degree).pivots}


def _equations(units: Sequence[State], multiply: Multiply) -> compatibility.Equations:
    """In the way that suits their number and the arithmetic."""
    field = units[0].statics.field
    if len(units) <= compatibility.BY_ROWS_UP_TO:
        return compatibility.by_rows(field, units, partial(work_rows, multiply=multiply))
    if field.exact:
        return compatibility.by_members_exactly(units, multiply)
    from mohr.analysis.sparse_compatibility import by_members_in_floats  # loads SciPy

    return by_members_in_floats(units, multiply)


def _singular(primary: Primary) -> InputError:
    """The refusal where the flexibility matrix has no inverse."""
    elements = primary.statics.elements
    rigid = [name for name, element in elements.items() if element.member.rigid]
    if rigid or primary.field.exact:
        return _undetermined(rigid or list(elements))
    return InputError(
        "the compatibility equations are too ill-conditioned for floats; set arithmetic = "
        '"exact" under [solve], or write "rigid" for very large stiffnesses'
    )


def _undetermined(members: list[str]) -> InputError:
    return InputError(
        f"the forces in {listed(members)} are undetermined, since rigid members hold each other; "
        "give one of them a finite stiffness (a symbol will do), or release a restraint"
    )
