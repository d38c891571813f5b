"""The equations that join the members at the nodes, for the displacement route.

The unknowns, and the equations that go with them, are named so:

    ("motion", node, n)        ("balance", node, n)      the node's equilibrium
    ("force", member, n)       ("fit", member, n)        its second end arrives at the node
    ("gap", member, end, n)    ("free", member, end, n)  a release or a joint carries its own force
    ("reaction", node, k)      ("held", node, k)         the support's k-th direction is held

A member's force is that at its first end. A gap's n is a local component; all others are global.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mohr.algebra.calculus.functions import Function, Polynomial
from mohr.algebra.field import Field
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import ZERO, Number, as_float, from_float
from mohr.crosscheck.perturbed import KNOWN, Key, System
from mohr.crosscheck.transfer import Cut, Transfer, node_forces, settlements, transfers
from mohr.crosscheck.triads import ABOUT_X, cross, inner, turns
from mohr.model.parts import Structure, Support

YIELD = 1e-2  # of the least flexibility: small enough to converge, large enough for rounding
_FAINT = 1e-14  # of the greatest stiffness: a spring so weak shows in no result
# The order of the exact elimination, in which the formulas stay short.
_ORDER = {"reaction": 0, "gap": 1, "force": 2, "motion": 3}


class Parting(NamedTuple):
    """A local component in which a member's end may move apart from its node."""

    end: int
    component: int


class Restraint(NamedTuple):
    """A direction in which a support acts, and how far it gives under a unit reaction."""

    direction: Vector
    give: Number


def partings(transfer: Transfer) -> list[Parting]:
    """Its releases and joints. A bar bends freely at both ends, and twists freely at the second."""
    member = transfer.member
    actions = transfer.structure.space.actions
    found = sorted(Parting(end, actions[a]) for end, a in (*member.releases, *member.joints))
    if member.kind != "beam":
        rotations = [n for n in actions.values() if turns(n)]
        found += [Parting(0, n) for n in rotations if n != ABOUT_X]
        found += [Parting(1, n) for n in rotations]
    return found


def joints(transfer: Transfer) -> dict[Parting, Number]:
    """The stiffness of each spring between the member and its nodes."""
    actions = transfer.structure.space.actions
    return {
        Parting(end, actions[action]): transfer.field.lift(rate)
        for (end, action), rate in transfer.member.joints.items()
    }


def _restraints(field: Field, support: Support) -> list[Restraint]:
    """The held directions, then those on springs, then a sloping one."""
    found = [Restraint({n: field.one}, field.zero) for n in support.held]
    found += [Restraint({n: field.one}, 1 / field.lift(k)) for n, k in support.springs.items()]
    if support.normal:
        normal = {n: field.lift(c) for n, c in enumerate(support.normal) if c}
        found.append(Restraint(normal, field.zero))
    return found


class Frame:
    """A structure's members, loads and supports, from which its equations are written."""

    def __init__(self, field: Field, structure: Structure) -> None:
        self.field = field
        self.structure = structure
        self.components = list(structure.space.motions.values())
        self.transfers = transfers(field, structure)
        self.loads = node_forces(field, structure)

    @cached_property
    def restraints(self) -> dict[str, list[Restraint]]:
        """By node, in the order of its reactions."""
        return {node: _restraints(self.field, s) for node, s in self.structure.supports.items()}

    @cached_property
    def arm(self) -> float:
        """In floats: the longest member, by which couples compare with forces."""
        return max(as_float(transfer.length) for transfer in self.transfers.values())

    @cached_property
    def yielding(self) -> float:
        """In floats: ε, the flexibility that rigid parts are given."""
        found = [f for t in self.transfers.values() for f in t.flexibilities(t.bays[0])]
        for support in self.structure.supports.values():
            found += [self._flexibility(n, self.field.lift(k)) for n, k in support.springs.items()]
        for transfer in self.transfers.values():
            found += [self._flexibility(n, k) for (_, n), k in joints(transfer).items()]
        return YIELD * min(found, default=1.0)

    def _flexibility(self, component: int, stiffness: Number) -> float:
        """Of a spring. One that turns counts by what it gives at the end of the arm."""
        return (self.arm**2 if turns(component) else 1) / as_float(stiffness)

    def solve(self, stretching: Mapping[str, Number]) -> dict[Key, Number]:
        """All the unknowns, where some members have a further imposed strain."""
        system = System()
        for name, transfer in self.transfers.items():
            self._add_forces(system, transfer, stretching.get(name, ZERO))
            self._add_motions(system, transfer)
        self._add_nodes(system)
        self._add_supports(system)
        if self.field.exact:
            return system.solve_exactly(self.field, _ORDER)
        return system.solve_in_floats()

    def _unit(self, component: int | None) -> list[Number]:
        """Six components, all zero but this one."""
        return [self.field.one if n == component else self.field.zero for n in range(6)]

    def _faint_compliances(self, transfer: Transfer) -> dict[int, Function]:
        """What is rigid yields by ε, which settles the forces that rigidity leaves open."""
        member = transfer.member
        rigid = {action for action in member.rigid if not action.startswith("V")}
        if "N" not in member.stiffness:
            rigid.add("N")
        actions = self.structure.space.actions.items()
        return {n: Polynomial([self._faint(n)]) for action, n in actions if action in rigid}

    def _faint(self, component: int) -> Number:
        if self.field.exact:
            return self.field.one
        return from_float(self.yielding / self.arm ** (3 if turns(component) else 1))

    def _add_forces(self, system: System, transfer: Transfer, stretching: Number) -> None:
        """The columns of the forces at a member's first end, and that of its own loads."""
        name = transfer.member.name
        faint = self._faint_compliances(transfer)
        at_rest = self._unit(None)
        starts: dict[Key, Cut] = {
            ("force", name, n): Cut(self._unit(n), at_rest) for n in self.components
        }
        starts[KNOWN] = Cut(at_rest, at_rest)
        for column, start in starts.items():
            loaded = column == KNOWN
            end = transfer.run(start, loaded, None, stretching).end
            self._add_column(system, transfer, column, start, end)
            if faint:
                yielded = transfer.run(start, loaded, faint).end
                for n in self.components:
                    system.add(("fit", name, n), column, yielded.motions[n], small=True)

    def _add_column(
        self, system: System, transfer: Transfer, column: Key, start: Cut, end: Cut
    ) -> None:
        """What a member with these two end states adds to its own and its nodes' equations."""
        name = transfer.member.name
        first, second = transfer.member.nodes
        for n in self.components:
            system.add(("balance", first, n), column, start.forces[n])
            system.add(("balance", second, n), column, -end.forces[n])
            system.add(("fit", name, n), column, end.motions[n])
        for side, component in partings(transfer):
            forces = end.forces if side else start.forces
            passing = inner(self.field, transfer.axis_at(side, component), forces)
            system.add(("free", name, side, component), column, passing)

    def _add_motions(self, system: System, transfer: Transfer) -> None:
        """What the motions of a member's nodes, and the gaps at its ends, do to its fit."""
        name = transfer.member.name
        first, second = transfer.member.nodes

        def add_to_fit(column: Key, motion: Sequence[Number]) -> None:
            for n in self.components:
                system.add(("fit", name, n), column, motion[n])

        for n in self.components:
            add_to_fit(("motion", first, n), _carried_rigidly(self._unit(n), transfer.chord))
            system.add(("fit", name, n), ("motion", second, n), -self.field.one)
        rates = joints(transfer)
        for parting in partings(transfer):
            side, component = parting
            gap = "gap", name, side, component
            axis = transfer.axis_at(side, component)
            system.add(("free", name, side, component), gap, -rates.get(parting, ZERO))
            add_to_fit(gap, axis if side else _carried_rigidly(axis, transfer.chord))

    def _add_nodes(self, system: System) -> None:
        """The loads on the nodes; and a faint spring, to still each pin that nothing turns."""
        stiff = self._nodes_joined_stiffly()
        for node, load in self.loads.items():
            for n in self.components:
                system.add(("balance", node, n), KNOWN, load[n])
                if turns(n) and node not in stiff:
                    turn = "motion", node, n
                    system.add(("balance", node, n), turn, -self._pin_rate, small=True)

    @cached_property
    def _pin_rate(self) -> Number:
        """The stiffness of the faint spring at a pin."""
        if self.field.exact:
            return self.field.one
        return from_float(_FAINT * self.arm**2 / self.yielding)

    def _nodes_joined_stiffly(self) -> set[str]:
        """Those at which some member's end has no rotation released."""
        found = set()
        for transfer in self.transfers.values():
            released = set(partings(transfer)) - joints(transfer).keys()
            hinged = {end for end, component in released if turns(component)}
            found |= {node for end, node in enumerate(transfer.member.nodes) if end not in hinged}
        return found

    def _add_supports(self, system: System) -> None:
        settled = settlements(self.field, self.structure)
        for node, restraints in self.restraints.items():
            for number, (direction, give) in enumerate(restraints):
                row = "held", node, number
                column = "reaction", node, number
                system.add(row, column, give)
                for n, share in direction.items():
                    system.add(("balance", node, n), column, share)
                    system.add(row, ("motion", node, n), share)
                    system.add(row, KNOWN, -share * settled[node][n])


def _carried_rigidly(motion: Sequence[Number], chord: Sequence[Number]) -> list[Number]:
    """The motion of a member's second end, if its first moves so and nothing is strained."""
    translation, rotation = motion[:3], motion[3:]
    swing = cross(rotation, chord)
    return [*(u + v for u, v in zip(translation, swing, strict=True)), *rotation]
