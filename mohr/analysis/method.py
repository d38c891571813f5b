"""The force method: δik Xk + δi0 = 0, and then M = M0 + Σ Xk M̄k."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from mohr.algebra.linear.elimination import Elimination, Vector, dot
from mohr.algebra.number import Number
from mohr.analysis import compatibility
from mohr.analysis.flexibility import MemberFlexibility
from mohr.analysis.loading import Loading
from mohr.analysis.primary import Primary
from mohr.analysis.state import State
from mohr.analysis.work import rigid_rows, work_rows
from mohr.diagrams.products import Multiply, Row, by_table, total
from mohr.errors import InputError, listed


class Response(NamedTuple):
    released: State  # the loads on the primary system
    redundants: list[Number]
    final: State


class ForceMethod:
    def __init__(self, primary: Primary, multiply: Multiply = by_table) -> None:
        self.primary, self.statics, self.field = primary, primary.statics, primary.field
        self.multiply = multiply
        self._refuse_nonlinear()
        # One redundant is set aside for each self-stress that strains nothing.
        self.aside = self._set_aside()
        self._units = [unit for n, unit in enumerate(primary.units) if n not in self.aside]
        self.equations = self._equations() if self._units else None

    def rows(self, real: State, virtual: State) -> list[Row]:
        return work_rows(real, virtual, self.multiply)

    @cached_property
    def _by_members(self) -> MemberFlexibility:
        return MemberFlexibility(self.statics, self.primary.units, self.multiply)

    @cached_property
    def flexibility(self) -> list[Vector]:
        """δik, by columns; a zero is left out."""
        if self.primary.degree <= compatibility.BY_ROWS_UP_TO:
            return compatibility.summed(self.field, self.primary.units, self.rows)
        return self._by_members.matrix(self.primary.units)

    def load_terms(self, released: State) -> list[Number]:
        units = self.primary.units
        if self.primary.degree <= compatibility.BY_ROWS_UP_TO:
            return [total(self.field, self.rows(released, unit)) for unit in units]
        moved = self._by_members.displacements(released)
        return [dot(unit.values, moved) + self.field.zero for unit in units]

    def _refuse_nonlinear(self) -> None:
        for element in self.statics.elements.values():
            if element.member.law is not None:
                if any(element.first in unit.values for unit in self.primary.units):
                    raise InputError(
                        f"member {element.name} is nonlinear and lies in an indeterminate part of "
                        "the structure, where superposition fails; make that part determinate, or "
                        "give the member a linear EA or k"
                    )

    def _set_aside(self) -> set[int]:
        primary = self.primary
        if not primary.renamed:
            unstrained = set(map(id, primary.unstrained))
            return {n for n, unit in enumerate(primary.units) if id(unit) in unstrained}
        readings = [
            {n: v for n, r in enumerate(primary.redundants) if (v := r.of(state))}
            for state in primary.unstrained
        ]
        return {row for row, _ in Elimination(self.field, readings, primary.degree).pivots}

    def _equations(self) -> compatibility.Equations:
        try:
            if len(self._units) <= compatibility.BY_ROWS_UP_TO:
                return compatibility.ByRows(self.field, self._units, self.rows)
            way = compatibility.ByMembersExact if self.field.exact else compatibility.ByMembersFloat
            return way(self._units, self.multiply)
        except ZeroDivisionError:
            rigid = [name for name, e in self.statics.elements.items() if e.member.rigid]
            if rigid or self.field.exact:
                raise _undetermined(rigid or list(self.statics.elements)) from None
            raise InputError(
                "the compatibility equations are too ill-conditioned for floats; set arithmetic = "
                '"exact" under [solve], or write "rigid" for very large stiffnesses'
            ) from None

    @cached_property
    def _limit(self) -> compatibility.ByRows:
        return compatibility.ByRows(self.field, self.primary.unstrained, self._rigid_rows)

    def _rigid_rows(self, first: State, second: State) -> list[Row]:
        return rigid_rows(first, second, self.multiply, self.primary.arm)

    def respond(self, loading: Loading) -> Response:
        primary = self.primary
        released = final = primary.state(loading)
        if self.equations is not None:
            final = compatibility.superposed(self.equations, released, self._units)
        if primary.unstrained:
            final = self._in_the_limit(final)
        if final is not released:
            primary.clean(final)
        return Response(released, [r.of(final) for r in primary.redundants], final)

    def _in_the_limit(self, state: State) -> State:
        """Where axial rigidity leaves forces open, all such members get one large EA, and the
        forces are their limit as it grows."""
        field, unstrained = self.field, self.primary.unstrained
        for unit in unstrained:
            rows = self.rows(state, unit)
            scale = 0 if field.exact else sum(abs(row.contribution) for row in rows)
            if not field.is_zero(total(field, rows), scale):
                raise self._locked(unit, rows)
        shares = self._limit.solve(state)
        state = state.plus((value, unstrained[n]) for n, value in shares.items())
        self.primary.clean(state)
        for unit in unstrained:
            touched = {(row.member, row.action) for row in self._rigid_rows(unit, unit)}
            if any(action != "N" for _, action in touched):
                # No convention says how rigid bending grows, so the answer must not depend on it.
                if any(state.diagram(self.statics.elements[m], action) for m, action in touched):
                    raise _undetermined(sorted({member for member, _ in touched}))
        return state

    def _locked(self, unit: State, rows: list[Row]) -> InputError:
        pairs = [(row.member, row.action) for row in self._rigid_rows(unit, unit)]
        members = listed(dict.fromkeys(member for member, _ in pairs))
        keys = listed(
            dict.fromkeys(self.statics.space.stiffness_of[a] for _, a in pairs), last="or"
        )
        causes = listed(
            dict.fromkeys(f"the {r.cause.value} of {r.member}" for r in rows if r.cause)
        )
        return InputError(
            f"{causes} would strain {members}, which is rigid and held so that it cannot move; "
            f"give it a finite {keys}, or free a support"
        )


def _undetermined(members: list[str]) -> InputError:
    return InputError(
        f"the forces in {listed(members)} are undetermined, since rigid members hold each other; "
        "give one of them a finite stiffness (a symbol will do), or release a restraint"
    )
