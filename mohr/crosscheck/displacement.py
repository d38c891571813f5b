"""The displacement solution: members' differential equations, joined at the nodes.

It uses neither the equilibrium matrix, nor a primary system, nor virtual work, nor the table.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property

import sympy as sp

from mohr.algebra.calculus.functions import Polynomial, integral_from
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.crosscheck.perturbed import KNOWN, System
from mohr.crosscheck.transfer import Curve, Transfer, along, cross, node_loads, transfers
from mohr.model.members import N
from mohr.model.parts import NodeLoad, Settlement, Structure
from mohr.model.queries import Quantity, Query

_YIELD = 1e-2  # of the least flexibility: small enough to converge, large enough for rounding
_ORDER = {"reaction": 0, "gap": 1, "force": 2, "motion": 3}


def _releases(transfer: Transfer) -> list[tuple[int, int]]:
    actions, member = transfer.structure.space.actions, transfer.member
    parted = sorted((end, actions[action]) for end, action in (*member.releases, *member.joints))
    if member.kind == "beam":
        return parted
    return parted + [
        (end, n) for end in (0, 1) for n in actions.values() if n > 3 or (n, end) == (3, 1)
    ]


def _joints(transfer: Transfer) -> dict[tuple[int, int], Number]:
    actions = transfer.structure.space.actions
    return {
        (end, actions[a]): transfer.field.lift(k) for (end, a), k in transfer.member.joints.items()
    }


class Displacements:
    """Raises `SingularError` where its equations have no one solution."""

    def __init__(self, field: Field, structure: Structure) -> None:
        self.field, self.structure = field, structure
        self.components = list(structure.space.motions.values())
        self.transfers = transfers(field, structure)
        self.loads = node_loads(field, structure, NodeLoad, "forces")
        self._stretching: dict[str, Number] = {}
        self._functions: dict[str, list[list[Curve]]] = {}
        self._solve()
        nonlinear = [t for t in self.transfers.values() if t.member.law is not None]
        if nonlinear:  # their forces are determinate, so the first solution has them right
            self._stretching = {t.member.name: self._strain(t, t.member.law) for t in nonlinear}
            self._solve()

    def _strain(self, transfer: Transfer, law: sp.Expr) -> Number:
        value = self.field.lift(law, {N: self._axial(transfer)})
        return value / transfer.length if transfer.member.kind == "spring" else value

    def _axial(self, transfer: Transfer) -> Number:
        axis, name = transfer.axis_at(0, 0), transfer.member.name
        force = sum(axis[n] * self.found["force", name, n] for n in self.components)
        return force if self.field.exact or abs(force) > 1e-11 * self.scale(False) else 0.0

    def _solve(self) -> None:
        system, field = System(), self.field
        self._small = field.one if field.exact else _YIELD * self._least_flexibility()
        pinned = dict.fromkeys(self.structure.nodes, True)
        for transfer in self.transfers.values():
            self._member(system, transfer)
            for end, node in enumerate(transfer.member.nodes):
                pinned[node] &= any(
                    e == end and n >= 3
                    for e, n in {*_releases(transfer)} - _joints(transfer).keys()
                )
        for node, load in self.loads.items():
            for n in self.components:
                system.add(("balance", node, n), KNOWN, load[n])
                if n >= 3 and pinned[node]:  # a faint spring stills a pin that nothing turns
                    faint = field.one if field.exact else 1e-14 * self.arm**2 / self._small
                    system.add(("balance", node, n), ("motion", node, n), -faint, True)
        self._supports(system)
        self.found = (
            system.solve_exactly(field, _ORDER) if field.exact else system.solve_in_floats()
        )

    @cached_property
    def arm(self) -> float:
        return float(max(t.length for t in self.transfers.values()))

    def _least_flexibility(self) -> float:
        found = [
            abs(c.at((s.start + s.end) / 2)) * t.length ** (3 if n >= 3 else 1)
            for t in self.transfers.values()
            for s in t.bays[:1]
            for n, c in s.compliances.items()
        ]
        springs = [
            s for support in self.structure.supports.values() for s in support.springs.items()
        ]
        found += [(self.arm**2 if n >= 3 else 1) / self.field.lift(k) for n, k in springs]
        found += [
            (self.arm**2 if n >= 3 else 1) / k
            for t in self.transfers.values()
            for (_, n), k in _joints(t).items()
        ]
        return float(min(found, default=1.0))

    def _faint_compliances(self, transfer: Transfer) -> dict[int, Curve]:
        """What is rigid yields by ε, which settles the forces that rigidity leaves open."""
        member, actions = transfer.member, self.structure.space.actions
        rigid = {a for a in member.rigid if a[0] != "V"} | ({"N"} - member.stiffness.keys())
        arm = 1 if self.field.exact else self.arm
        return {
            actions[a]: Polynomial([self._small / arm ** (3 if actions[a] >= 3 else 1)])
            for a in rigid
        }

    def _member(self, system: System, transfer: Transfer) -> None:
        field, name, (first, second) = self.field, transfer.member.name, transfer.member.nodes
        releases, faint = _releases(transfer), self._faint_compliances(transfer)

        def unit(number: int) -> list[Number]:
            return [field.one if n == number else field.zero for n in range(12)]

        def carried(column: Hashable, motion: Sequence[Number]) -> None:
            swing = [*cross(motion[3:], transfer.chord), 0, 0, 0]
            for n in self.components:
                system.add(("fit", name, n), column, motion[n] + swing[n])

        for number in [*self.components, -1]:
            column, start = ("force", name, number) if number >= 0 else KNOWN, unit(number)
            end = transfer.run(start, number < 0, None, self._stretching.get(name, 0))[1]
            yielded = transfer.run(start, number < 0, faint)[1] if faint else None
            for n in self.components:
                system.add(("balance", first, n), column, start[n])
                system.add(("balance", second, n), column, -end[n])
                system.add(("fit", name, n), column, end[6 + n])
                system.add(("fit", name, n), column, yielded[6 + n] if yielded else 0, True)
            for side, component in releases:
                pairs = zip(transfer.axis_at(side, component), end if side else start, strict=False)
                system.add(("free", name, side, component), column, sum(a * f for a, f in pairs))
        for n in self.components:
            carried(("motion", first, n), unit(n)[:6])
            system.add(("fit", name, n), ("motion", second, n), -field.one)
        for side, component in releases:
            gap, axis = ("gap", name, side, component), transfer.axis_at(side, component)
            system.add(
                ("free", name, side, component), gap, -_joints(transfer).get((side, component), 0)
            )
            if side:
                for n in self.components:
                    system.add(("fit", name, n), gap, axis[n])
            else:
                carried(gap, axis)

    def _supports(self, system: System) -> None:
        field = self.field
        settled = node_loads(field, self.structure, Settlement, "motions")
        self._directions: dict[str, list[dict[int, Number]]] = {}
        for node, support in self.structure.supports.items():
            ways = [({n: field.one}, field.zero) for n in support.held]
            ways += [({n: field.one}, 1 / field.lift(k)) for n, k in support.springs.items()]
            if support.normal:
                ways.append(
                    ({n: field.lift(c) for n, c in enumerate(support.normal) if c}, field.zero)
                )
            self._directions[node] = [direction for direction, _ in ways]
            for number, (direction, give) in enumerate(ways):
                row, column = ("held", node, number), ("reaction", node, number)
                system.add(row, column, give)
                for n, share in direction.items():
                    system.add(("balance", node, n), column, share)
                    system.add(row, ("motion", node, n), share)
                    system.add(row, KNOWN, -share * settled[node][n])

    def functions(self, name: str) -> list[list[Curve]]:
        """F, M, u and φ in global components, on each stretch of a member."""
        if name not in self._functions:
            transfer, zero = self.transfers[name], self.field.zero
            forces = [self.found.get(("force", name, n), zero) for n in range(6)]
            motion = [
                self.found.get(("motion", transfer.member.nodes[0], n), zero) for n in range(6)
            ]
            for side, component in _releases(transfer):
                if not side:
                    gap, axis = (
                        self.found["gap", name, 0, component],
                        transfer.axis_at(0, component),
                    )
                    motion = [m + gap * a for m, a in zip(motion, axis, strict=True)]
            stretching = self._stretching.get(name, 0)
            self._functions[name] = transfer.run([*forces, *motion], True, None, stretching)[0]
        return self._functions[name]

    def reaction(self, node: str, component: int) -> Number:
        ways = enumerate(self._directions[node])
        return sum(d.get(component, 0) * self.found["reaction", node, n] for n, d in ways)

    def on_member(self, name: str, quantity: Quantity, x: Number) -> Number:
        return self.curve(name, quantity, self.transfers[name].bay_at(x)).at(x)

    def curve(self, name: str, quantity: Quantity, number: int) -> Curve:
        """A displacement or an internal force on one stretch of a member."""
        transfer, n = self.transfers[name], quantity.component
        functions = self.functions(name)[number]
        if quantity.kind == "motion":
            return functions[6 + n]
        axis = transfer.bays[number].axes[n % 3]
        force = along(axis, functions[3:6] if n >= 3 else functions[:3])
        return force.times(self.structure.space.sign(quantity.name))

    def _quantity(self, quantity: Quantity, x: Number) -> Number:
        if quantity.kind == "energy":
            return self.energy(quantity.name == "Uc")
        if quantity.kind == "reaction":
            return self.reaction(quantity.node or "", quantity.component)
        name, end = quantity.member, quantity.end or 0
        if name is None:
            beams = [
                m
                for m in self.structure.members.values()
                if quantity.node in m.nodes and m.kind == "beam"
            ]
            if (
                quantity.name != "phi"
                or len(beams) != 1
                or (beams[0].nodes.index(quantity.node or ""), "M") in beams[0].joints
            ):
                return self.found["motion", quantity.node, quantity.component]
            name, end = beams[0].name, beams[0].nodes.index(quantity.node or "")
        if quantity.position is None:
            return self.on_member(name, quantity, self.transfers[name].length * end)
        return self.on_member(
            name, quantity, self.field.lift(quantity.position, None if x is None else {X: x})
        )

    def value(self, query: Query, x: Number = None) -> Number:
        bound = None if x is None else {X: x}
        parts = (self.field.lift(f, bound) * self._quantity(q, x) for f, q in query.parts)
        return sum(parts, self.field.zero)

    def energy(self, complementary: bool = False) -> Number:
        field, total = self.field, self.field.zero
        for name, transfer in self.transfers.items():
            for s, functions in zip(transfer.bays, self.functions(name), strict=True):
                for n, compliance in s.compliances.items():
                    force = along(s.axes[n % 3], functions[3:6] if n >= 3 else functions[:3])
                    total += (
                        integral_from(force * force * compliance, s.start).at(s.end) + field.zero
                    ) / 2
            for (side, n), rate in _joints(transfer).items():
                total += rate * self.found["gap", name, side, n] ** 2 / 2
            if transfer.member.law is not None:
                total += self._nonlinear_energy(transfer, transfer.member.law, complementary)
        for node, support in self.structure.supports.items():
            for number, spring in enumerate(support.springs.values(), len(support.held)):
                total += self.found["reaction", node, number] ** 2 / (2 * field.lift(spring))
        return total

    def _nonlinear_energy(self, transfer: Transfer, law: sp.Expr, complementary: bool) -> Number:
        force = self._axial(transfer)
        area = real(sp.Integral(law, (N, 0, force)), self.field.values)
        area *= transfer.length if transfer.member.kind == "bar" else 1
        whole = force * self._strain(transfer, law) * transfer.length
        return area if complementary else whole - area

    def work(self) -> Number:
        """Half of each load times the displacement under it."""
        total = self.field.zero
        for node, load in self.loads.items():
            total += sum(load[n] * self.found["motion", node, n] for n in self.components)
        for name, transfer in self.transfers.items():
            functions = self.functions(name)
            for number, (cut, jump) in enumerate(zip(transfer.cuts, transfer.jumps, strict=True)):
                motion = functions[min(number, len(functions) - 1)][6:]
                total += sum(
                    force * f.at(cut) for force, f in zip(jump, motion, strict=True) if force
                )
            for s, f in zip(transfer.bays, functions, strict=True):
                total += integral_from(along(s.force, f[6:9]) + along(s.couple, f[9:]), s.start).at(
                    s.end
                )
        return total / 2

    def size_of(self, quantity: Quantity) -> float:
        """In floats: how large such quantities are in this structure."""
        size = self.scale(quantity.kind == "motion")
        if quantity.kind == "energy":
            return size * self.scale(True)
        if quantity.component >= 3:
            return size / self.arm if quantity.kind == "motion" else size * self.arm
        return size

    def scale(self, motion: bool) -> float:
        """In floats: the size of the displacements or forces, beside which a zero is judged."""
        kinds = ("motion", "gap") if motion else ("force", "reaction")
        found = [
            (key, abs(v))
            for key, v in self.found.items()
            if isinstance(key, tuple) and key[0] in kinds
        ]
        arm = self.arm if motion else 1 / self.arm
        size = max(v * (arm if key[0] != "reaction" and key[-1] >= 3 else 1) for key, v in found)
        return float(max(size, self._small / _YIELD * self.scale(False)) if motion else size)
