"""Which parts are idle, found in floats. `search.py` proves it, and mends it if it must.

The forces make the complementary energy least while no grip is negative. That convex problem is
solved by the dual method of Goldfarb and Idnani: it gives one part after another its play, and
the energy rises with each, so no state comes twice.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import sympy as sp

from mohr.algebra.linear.elimination import Vector, dot
from mohr.algebra.numeric.columns import Array
from mohr.algebra.numeric.field import floats_at
from mohr.analysis.compatibility import summed
from mohr.analysis.flexibility import member_flexibility
from mohr.analysis.floats import as_floats
from mohr.analysis.loading import loading_of
from mohr.analysis.one_sided.proofs import grip, with_idle
from mohr.analysis.primary import Primary
from mohr.analysis.releasing import primary_of
from mohr.analysis.state import State
from mohr.analysis.statics import statics_of
from mohr.analysis.work import rigid_rows
from mohr.diagrams.products import Row, by_table, total
from mohr.model.member_keys import N
from mohr.model.parts import OneSided, Structure

_YIELD = 1e-6  # of the least flexibility: by so much what is rigid gives way
_USUAL_FLEXIBILITY = 1e-6  # stands for the least one where all is rigid
_NOISE = 1e-10  # a grip or a rate this small beside its kind is rounding
_PIVOTS = 50  # for each part; only rounding could need more


def _linear(structure: Structure) -> Structure:
    """With all parts acting, and each nonlinear law as its secant."""
    members = dict(structure.members)
    for name, member in structure.members.items():
        if member.law is not None:
            secant = 1 / sp.Abs(member.law.xreplace({N: 1}))
            members[name] = replace(member, law=None, stiffness={"N": secant})
    plain = replace(structure, members=members, redundants=(), symmetry=False, assumptions=())
    return with_idle(plain, ())


def _dense(columns: list[Vector]) -> Array:
    matrix = np.zeros((len(columns), len(columns)))
    for k, column in enumerate(columns):
        matrix[list(column), k] = list(as_floats(column).values())
    return matrix


def _compatibility(primary: Primary, units: list[State], loaded: State) -> tuple[Array, Array]:
    """δik and δi0. Where a self-stress strains nothing, rigid members are made to give a little."""
    members = member_flexibility(primary.statics, units, by_table)
    moved = members.displacements(loaded)
    matrix = _dense(members.matrix(units))
    terms = np.array([dot(unit.values, moved) for unit in units], float)
    if not any(unit in primary.unstrained for unit in units):
        return matrix, terms

    def rows(first: State, second: State) -> list[Row]:
        return rigid_rows(first, second, by_table, primary.arm)

    rigid = _dense(summed(primary.field, units, rows))
    both = (matrix.diagonal() > 0) & (rigid.diagonal() > 0)
    least = min(matrix.diagonal()[both] / rigid.diagonal()[both], default=_USUAL_FLEXIBILITY)
    rigid_terms = np.array([total(primary.field, rows(loaded, unit)) for unit in units], float)
    return matrix + _YIELD * least * rigid, terms + _YIELD * least * rigid_terms


class _Tableau:
    """The grip of each acting part and the play of each idle one: `values`, plus `rates` times
    the plays of the former and the grips of the latter."""

    def __init__(self, values: Array, rates: Array, force: float) -> None:
        self.values = values
        self.rates = rates
        self.is_idle = np.zeros(len(values), bool)
        self._stiffness = rates.diagonal().copy()
        self.least_grip = _NOISE * max(force, abs(values).max())

    def is_redundant(self, part: int) -> bool:
        """Whether the structure still stands if this part changes sides."""
        return bool(self.rates[part, part] > _NOISE * self._stiffness[part])

    def switch(self, part: int) -> None:
        """A pivot step: an acting part becomes idle, or an idle one acts."""
        pivot = self.rates[part, part]
        row = self.rates[part].copy()
        column = self.rates[:, part] / pivot
        value = self.values[part]
        self.values -= column * value
        self.rates -= np.outer(column, row)
        self.values[part] = -value / pivot
        self.rates[part] = -row / pivot
        self.rates[:, part] = column
        self.rates[part, part] = 1 / pivot
        self.is_idle[part] = not self.is_idle[part]

    def next_to_switch(self, part: int) -> int | None:
        """As this part's play grows, its grip reaches zero, or another's play is used up."""
        rates = self.rates[:, part]
        is_coupled = rates * np.sqrt(self._stiffness) < -_NOISE * np.sqrt(self._stiffness[part])
        blocking = [part] if self.is_redundant(part) else []
        blocking += np.flatnonzero(self.is_idle & is_coupled).tolist()
        return min(blocking, key=lambda n: -self.values[n] / rates[n], default=None)

    def settle(self) -> None:
        """Gives play to the first part with a negative grip, until there is none."""
        part = None
        for _ in range(_PIVOTS * len(self.values)):
            if part is None or self.is_idle[part]:
                wrong = np.flatnonzero(~self.is_idle & (self.values < -self.least_grip))
                if not len(wrong):
                    return
                part = int(wrong[0])
            if (switched := self.next_to_switch(part)) is None:
                return  # it cannot stand, which the exact search will show
            self.switch(switched)

    def make_determinate(self, part: int) -> None:
        """A nonlinear part must be statically determinate to be solved. So the parts that share
        its self-stresses are made idle, first those that carry least."""
        while not self.is_idle[part] and self.is_redundant(part):
            coupling = abs(self.rates[:, part]) > _NOISE * self.rates[part, part]
            others = filter(self.is_redundant, np.flatnonzero(coupling & ~self.is_idle).tolist())
            self.switch(min(others, key=self.values.__getitem__))


def _gripping_units(primary: Primary, parts: Sequence[OneSided]) -> list[State]:
    """The unit states, but for those that neither strain anything nor load a one-sided part."""
    return [
        unit
        for unit in primary.units
        if unit not in primary.unstrained or any(grip(unit, part) for part in parts)
    ]


def _all_acting(
    primary: Primary, units: list[State], loaded: State, parts: Sequence[OneSided]
) -> _Tableau:
    """The grips while all parts act, and how each part's play would change them."""
    flexibility, terms = _compatibility(primary, units, loaded)
    shares = np.array([[grip(unit, part) for part in parts] for unit in units])
    redundants = np.linalg.solve(flexibility, np.column_stack([-terms, shares]))
    grips = np.array([grip(loaded, part) for part in parts]) + shares.T @ redundants[:, 0]
    return _Tableau(grips, shares.T @ redundants[:, 1:], loaded.largest_force())


def guess_idle(structure: Structure, point: Mapping[str, float]) -> frozenset[OneSided]:
    """The parts that are idle at these numbers. With them idle, the structure stands."""
    parts = structure.one_sided
    statics = statics_of(_linear(structure), floats_at(structure.symbols, point))
    primary = primary_of(statics)
    loaded = primary.state(loading_of(statics, statics.structure.loads))
    units = _gripping_units(primary, parts)
    if not units:
        return frozenset()
    tableau = _all_acting(primary, units, loaded, parts)
    tableau.settle()
    for number, part in enumerate(parts):
        if not part.is_support and structure.members[part.name].law is not None:
            tableau.make_determinate(number)
    return frozenset(part for part, is_idle in zip(parts, tableau.is_idle, strict=True) if is_idle)
