"""The equations of compatibility of a large model in floats, as products of sparse matrices.

It loads NumPy and SciPy, so import it only where floats are known to be needed.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import sparray

from mohr.algebra.linear.elimination import Vector
from mohr.analysis.compatibility import Equations
from mohr.analysis.factoring import Factored, dense, factored, sparse
from mohr.analysis.flexibility import MemberFlexibility, member_flexibility
from mohr.analysis.floats import from_floats
from mohr.analysis.state import State
from mohr.diagrams.products import Multiply

_PASSES = 3  # one solution and two refinements, after which nothing more is gained
_CANCELLED = 1e-14  # a force this small beside the terms of its sum is rounding


@dataclass
class ByMembersFloat(Equations):
    """δ = Bᵀ F B, where B has a column for each unit state and F is the members' flexibility."""

    members: MemberFlexibility
    states: sparray  # B
    flexibility: sparray  # F
    matrix: Factored

    def solve(self, state: State) -> Vector:
        size, degree = self.states.shape
        moved = dense(self.members.displacements(state), size)
        redundants = np.zeros(degree)
        # Gaps taken from the members' strains, not from δik, win back digits that it has lost.
        for _ in range(_PASSES):
            gaps = self.states.T @ (moved + self.flexibility @ (self.states @ redundants))
            redundants -= self.matrix.solve(gaps)
        return from_floats(dict(enumerate(redundants.tolist())))

    def superposed(self, state: State) -> State:
        size, degree = self.states.shape
        redundants = dense(self.solve(state), degree)
        own = dense(state.values, size)
        total = own + self.states @ redundants
        total[abs(total) <= _CANCELLED * (abs(own) + abs(self.states) @ abs(redundants))] = 0
        values = {n: value for n, value in enumerate(total.tolist()) if value}
        return State(state.statics, values, state.spans, state.loading)


def by_members_in_floats(units: Sequence[State], multiply: Multiply) -> ByMembersFloat:
    """Multiplies the matrix out and factors it."""
    statics = units[0].statics
    size = len(statics.unknowns)
    members = member_flexibility(statics, units, multiply)
    states = sparse([unit.values for unit in units], size)
    flexibility = sparse([members.rows.get(n, {}) for n in range(size)], size)
    matrix = factored(states.T @ (flexibility @ states))
    return ByMembersFloat(units, matrix.error, members, states, flexibility, matrix)
