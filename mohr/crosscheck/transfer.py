"""One member's differential equations (Timoshenko, or Bernoulli), in global components.

    F' = -q    M' = -t × F - m    φ' = curvature    u' = φ × t + strain

Geometry and loads are worked out afresh from the model, so that a fault in the engine's shows.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, integral_from
from mohr.algebra.field import Field
from mohr.algebra.number import ZERO, Number, as_float
from mohr.crosscheck.bays import Bay, CutMember, cut_member, factor_of
from mohr.crosscheck.centrelines import Centreline, centreline_of
from mohr.crosscheck.triads import (
    ABOUT_Y,
    ABOUT_Z,
    ALONG_X,
    NO_TRIAD,
    Triad,
    added,
    along,
    cross,
    turns,
)
from mohr.model.parts import LineLoad, Member, NodeLoad, PointLoad, Settlement, Structure


class Cut(NamedTuple):
    """The state at one place on a member, each part as six global components."""

    forces: Sequence[Number]  # F and M
    motions: Sequence[Number]  # u and φ


class Curves(NamedTuple):
    """The solution on one bay, in global components."""

    force: Triad
    moment: Triad
    translation: Triad
    rotation: Triad

    @property
    def motions(self) -> list[Function]:
        """u and φ, as six components."""
        return [*self.translation, *self.rotation]


class Run(NamedTuple):
    """The solution along a member."""

    curves: list[Curves]  # for each bay
    end: Cut  # at the second node


def local_force(bay: Bay, force: Triad, moment: Triad, component: int) -> Function:
    """One of N, Vy, Vz, T, My and Mz."""
    return along(bay.axes[component % 3], moment if turns(component) else force)


class Transfer:
    """Carries forces and motions along a member, from its first node to its second."""

    def __init__(
        self, structure: Structure, member: Member, line: Centreline, loaded: CutMember
    ) -> None:
        self.field = line.field
        self.structure = structure
        self.member = member
        self.chord = line.chord
        self.length = line.length
        self.cuts, self.jumps, self.bays = loaded

    def run(
        self,
        first: Cut,
        loaded: bool,
        compliances: Mapping[int, Function] | None = None,
        stretching: Number = ZERO,
    ) -> Run:
        """Integrates onward from the first node, with the member's loads or without.

        Where `compliances` take the place of its own, no strains are imposed. `stretching` is a
        further imposed strain: that of a nonlinear law.
        """
        state = first
        found = []
        for number, bay in enumerate(self.bays):
            if loaded:
                state = self._past_loads(state, number)
            force, moment = _forces(bay, state, loaded)
            own = bay.compliances if compliances is None else compliances
            strain, curvature = _elastic_strains(bay, force, moment, own)
            if loaded and compliances is None:
                strain, curvature = _with_imposed(bay, strain, curvature, stretching)
            found.append(Curves(force, moment, *_motions(bay, state, strain, curvature)))
            state = self._at_the_end(bay, found[-1])
        if loaded:
            state = self._past_loads(state, len(self.bays))
        return Run(found, state)

    def _past_loads(self, state: Cut, cut: int) -> Cut:
        """The state just after the concentrated loads at the cut of this number."""
        forces = [force - jump for force, jump in zip(state.forces, self.jumps[cut], strict=True)]
        return Cut(forces, state.motions)

    def _at_the_end(self, bay: Bay, curves: Curves) -> Cut:
        zero = self.field.zero
        forces = [f.at(bay.end) + zero for f in (*curves.force, *curves.moment)]
        return Cut(forces, [f.at(bay.end) + zero for f in curves.motions])

    def axis_at(self, end: int, component: int) -> list[Number]:
        """A local axis at the first (0) or the second (1) end, as six global components."""
        zero = self.field.zero
        index = -1 if end else 0
        vector = [c.at(self.cuts[index]) + zero for c in self.bays[index].axes[component % 3]]
        if turns(component):
            return [zero, zero, zero, *vector]
        return [*vector, zero, zero, zero]

    def bay_at(self, x: Number) -> int:
        """At a cut the stretch after it; at the member's end the last."""
        field = self.field
        *inner, last = self.occupied()
        ends = ((n, self.cuts[n + 1]) for n in inner)
        return next((n for n, b in ends if field.order(x, b) < 0 and field.usable(b - x)), last)

    def occupied(self) -> list[int]:
        """The stretches that have a length at [values]."""
        return [n for n, (a, b) in enumerate(pairwise(self.cuts)) if self.field.usable(b - a)]

    def flexibilities(self, bay: Bay) -> list[float]:
        """In floats: for each compliance, about how far the member would give under a unit force
        if it were throughout as in the middle of this bay."""
        middle = (bay.start + bay.end) / 2
        return [
            self.field.size(compliance.at(middle)) * as_float(self.length) ** (3 if turns(n) else 1)
            for n, compliance in bay.compliances.items()
        ]


def _integrated(bay: Bay, slopes: Iterable[Function], at_start: Sequence[Number]) -> Triad:
    return [integral_from(f, bay.start, value) for f, value in zip(slopes, at_start, strict=True)]


def _forces(bay: Bay, start: Cut, loaded: bool) -> tuple[Triad, Triad]:
    """F and M, from F' = -q and M' = -t × F - m."""
    load = bay.force if loaded else NO_TRIAD
    force = _integrated(bay, [-q for q in load], start.forces[:3])
    turning = cross(force, bay.heading)
    if loaded:
        turning = [t - m for t, m in zip(turning, bay.couple, strict=True)]
    return force, _integrated(bay, turning, start.forces[3:])


def _elastic_strains(
    bay: Bay, force: Triad, moment: Triad, compliances: Mapping[int, Function]
) -> tuple[Triad, Triad]:
    """The strain and the curvature that the forces cause."""
    strain = curvature = NO_TRIAD
    for component, compliance in compliances.items():
        size = local_force(bay, force, moment, component) * compliance
        if turns(component):
            curvature = added(curvature, bay.axes[component % 3], size)
        else:
            strain = added(strain, bay.axes[component], size)
    return strain, curvature


def _with_imposed(
    bay: Bay, strain: Triad, curvature: Triad, stretching: Number
) -> tuple[Triad, Triad]:
    local_x, local_y, local_z = bay.axes
    strain = added(strain, local_x, bay.strains[ALONG_X] + Polynomial([stretching]))
    curvature = added(curvature, local_y, bay.strains[ABOUT_Y])
    return strain, added(curvature, local_z, bay.strains[ABOUT_Z])


def _motions(bay: Bay, start: Cut, strain: Triad, curvature: Triad) -> tuple[Triad, Triad]:
    """u and φ, from φ' = curvature and u' = φ × t + strain."""
    rotation = _integrated(bay, curvature, start.motions[3:])
    slopes = [a + b for a, b in zip(cross(rotation, bay.heading), strain, strict=True)]
    return _integrated(bay, slopes, start.motions[:3]), rotation


def transfers(field: Field, structure: Structure) -> dict[str, Transfer]:
    """Each member under its own loads, by name."""
    loads: dict[str, list[PointLoad | LineLoad]] = {name: [] for name in structure.members}
    for load in structure.loads:
        if isinstance(load, PointLoad | LineLoad):
            loads[load.member].append(load)
    found = {}
    for name, member in structure.members.items():
        line = centreline_of(field, structure, member)
        loaded = cut_member(structure, member, line, loads[name])
        found[name] = Transfer(structure, member, line, loaded)
    return found


def node_forces(field: Field, structure: Structure) -> dict[str, list[Number]]:
    """The loads on each node, as six global components."""
    loads = [(load, load.forces) for load in structure.loads if isinstance(load, NodeLoad)]
    return _by_node(field, structure, loads)


def settlements(field: Field, structure: Structure) -> dict[str, list[Number]]:
    """How far the support at each node is moved, as six global components."""
    loads = [(load, load.motions) for load in structure.loads if isinstance(load, Settlement)]
    return _by_node(field, structure, loads)


def _by_node(
    field: Field,
    structure: Structure,
    loads: Iterable[tuple[NodeLoad | Settlement, Mapping[int, sp.Expr]]],
) -> dict[str, list[Number]]:
    found = {node: [field.zero] * 6 for node in structure.nodes}
    for load, components in loads:
        factor = factor_of(field, structure, load)
        for n, value in components.items():
            found[load.node][n] += field.lift(value) * factor
    return found
