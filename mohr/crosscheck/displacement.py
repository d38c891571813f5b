"""The displacement solution: members' differential equations, joined at the nodes.

It uses neither the equilibrium matrix, nor a primary system, nor virtual work, nor the table.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import sympy as sp

from mohr.algebra.calculus.functions import Function, integral_from
from mohr.algebra.field import Field, X
from mohr.algebra.number import ZERO, Number, as_float, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.crosscheck.bays import Bay
from mohr.crosscheck.joining import YIELD, Frame, joints, partings
from mohr.crosscheck.perturbed import Key
from mohr.crosscheck.transfer import Curves, Cut, Transfer, local_force
from mohr.crosscheck.triads import ALONG_X, along, turns
from mohr.model.member_keys import N
from mohr.model.parts import Structure
from mohr.model.queries import Quantity, Query

_NO_FORCE = 1e-11  # an axial force this small beside the largest force is rounding


def displacements_of(field: Field, structure: Structure) -> Displacements:
    """Solves the structure. Raises `SingularError` where its equations have no one solution."""
    frame = Frame(field, structure)
    solution = Displacements(frame, frame.solve({}), {})
    # The forces in nonlinear members are determinate, so the first solution has them right.
    stretching = {
        name: solution.strain_by_law(transfer, transfer.member.law)
        for name, transfer in frame.transfers.items()
        if transfer.member.law is not None
    }
    if stretching:
        return Displacements(frame, frame.solve(stretching), stretching)
    return solution


class Displacements:
    """Reads results from the unknowns that were `found`, which `joining.py` names."""

    def __init__(
        self, frame: Frame, found: Mapping[Key, Number], stretching: Mapping[str, Number]
    ) -> None:
        self.frame = frame
        self.field = frame.field
        self.structure = frame.structure
        self.transfers = frame.transfers
        self.found = found
        self._stretching = stretching
        self._curves: dict[str, list[Curves]] = {}

    def strain_by_law(self, transfer: Transfer, law: sp.Expr) -> Number:
        """The strain of a nonlinear member under the force that it has here."""
        value = self.field.lift(law, {N: self._axial(transfer)})
        return value / transfer.length if transfer.member.kind == "spring" else value

    def _axial(self, transfer: Transfer) -> Number:
        field = self.field
        axis = transfer.axis_at(0, ALONG_X)
        name = transfer.member.name
        parts = (axis[n] * self.found["force", name, n] for n in self.frame.components)
        force = sum(parts, field.zero)
        if field.exact or field.size(force) > _NO_FORCE * self.force_scale():
            return force
        return field.zero

    def curves(self, name: str) -> list[Curves]:
        """F, M, u and φ on each bay of a member."""
        if name not in self._curves:
            transfer = self.transfers[name]
            stretching = self._stretching.get(name, ZERO)
            run = transfer.run(self._first_end(transfer), True, None, stretching)
            self._curves[name] = run.curves
        return self._curves[name]

    def _first_end(self, transfer: Transfer) -> Cut:
        """A member starts with the motion of its node, plus that of any gaps there."""
        zero = self.field.zero
        member = transfer.member
        forces = [self.found.get(("force", member.name, n), zero) for n in range(6)]
        motions = [self.found.get(("motion", member.nodes[0], n), zero) for n in range(6)]
        for end, component in partings(transfer):
            if end == 0:
                gap = self.found["gap", member.name, 0, component]
                axis = transfer.axis_at(0, component)
                motions = [m + gap * a for m, a in zip(motions, axis, strict=True)]
        return Cut(forces, motions)

    def reaction(self, node: str, component: int) -> Number:
        """One global component of all that a support exerts."""
        parts = (
            restraint.direction.get(component, 0) * self.found["reaction", node, number]
            for number, restraint in enumerate(self.frame.restraints[node])
        )
        return sum(parts, self.field.zero)

    def on_member(self, name: str, quantity: Quantity, x: Number) -> Number:
        """A displacement or an internal force at a position; at a jump, just after it."""
        return self.curve(name, quantity, self.transfers[name].bay_at(x)).at(x)

    def curve(self, name: str, quantity: Quantity, number: int) -> Function:
        """A displacement or an internal force on one bay of a member."""
        curves = self.curves(name)[number]
        if quantity.kind == "motion":
            return curves.motions[quantity.component]
        bay = self.transfers[name].bays[number]
        force = local_force(bay, curves.force, curves.moment, quantity.component)
        return force.times(self.structure.space.sign(quantity.name))

    def _quantity(self, quantity: Quantity, x: Number | None) -> Number:
        if quantity.kind == "energy":
            return self.energy(complementary=quantity.name == "Uc")
        if quantity.kind == "reaction":
            return self.reaction(quantity.node or "", quantity.component)
        if quantity.member is None:
            return self._at_node(quantity.node or "", quantity)
        if quantity.position is None:
            place = self.transfers[quantity.member].length if quantity.end else self.field.zero
        else:
            place = self._lifted(quantity.position, x)
        return self.on_member(quantity.member, quantity, place)

    def _at_node(self, node: str, quantity: Quantity) -> Number:
        """A node's motion. One with a single beam turns with that beam's end, even at a hinge,
        unless a spring joins the two."""
        members = self.structure.members.values()
        beams = [member for member in members if node in member.nodes and member.kind == "beam"]
        if quantity.name == "phi" and len(beams) == 1:
            beam = beams[0]
            end = beam.nodes.index(node)
            if (end, "M") not in beam.joints:
                return self.on_member(beam.name, quantity, self.transfers[beam.name].length * end)
        return self.found["motion", node, quantity.component]

    def _lifted(self, expression: sp.Expr, x: Number | None) -> Number:
        return self.field.lift(expression, None if x is None else {X: x})

    def value(self, query: Query, x: Number | None = None) -> Number:
        """The answer to a plain query; `x` is what the position x stands for."""
        parts = (self._lifted(factor, x) * self._quantity(q, x) for factor, q in query.parts)
        return sum(parts, self.field.zero)

    def float_value(self, query: Query, x: float | None = None) -> float:
        """The same, of a solution in floats."""
        return as_float(self.value(query, None if x is None else from_float(x)))

    def energy(self, complementary: bool = False) -> Number:
        """The strain energy of the members, their joints and the supports' springs."""
        total = self.field.zero
        for transfer in self.transfers.values():
            for part in self._energies_in(transfer, complementary):
                total += part
        for node, support in self.structure.supports.items():
            for number, spring in enumerate(support.springs.values(), len(support.held)):
                total += self.found["reaction", node, number] ** 2 / (2 * self.field.lift(spring))
        return total

    def _energies_in(self, transfer: Transfer, complementary: bool) -> Iterator[Number]:
        member = transfer.member
        for bay, curves in zip(transfer.bays, self.curves(member.name), strict=True):
            for component, compliance in bay.compliances.items():
                force = local_force(bay, curves.force, curves.moment, component)
                yield (_over(bay, force * force * compliance) + self.field.zero) / 2
        for (end, component), rate in joints(transfer).items():
            yield rate * self.found["gap", member.name, end, component] ** 2 / 2
        if member.law is not None:
            yield self._nonlinear_energy(transfer, member.law, complementary)

    def _nonlinear_energy(self, transfer: Transfer, law: sp.Expr, complementary: bool) -> Number:
        """In floats: the area on one side of the law, by quadrature."""
        force = self._axial(transfer)
        area = from_float(real(sp.Integral(law, (N, 0, force)), self.field.values))
        if transfer.member.kind == "bar":
            area *= transfer.length
        whole = force * self.strain_by_law(transfer, law) * transfer.length
        return area if complementary else whole - area

    def work(self) -> Number:
        """Half of each load times the displacement under it."""
        zero = self.field.zero
        total = zero
        for node, load in self.frame.loads.items():
            works = (load[n] * self.found["motion", node, n] for n in self.frame.components)
            total += sum(works, zero)
        for transfer in self.transfers.values():
            for part in self._works_on(transfer):
                total += part
        return total / 2

    def _works_on(self, transfer: Transfer) -> Iterator[Number]:
        """Of the concentrated loads at each cut, then of the distributed ones on each bay."""
        curves = self.curves(transfer.member.name)
        at_cuts = [*curves, curves[-1]]  # the bay after each cut, but at the end the one before
        for cut, jump, own in zip(transfer.cuts, transfer.jumps, at_cuts, strict=True):
            pairs = zip(jump, own.motions, strict=True)
            yield sum((force * motion.at(cut) for force, motion in pairs if force), self.field.zero)
        for bay, own in zip(transfer.bays, curves, strict=True):
            yield _over(bay, along(bay.force, own.translation) + along(bay.couple, own.rotation))

    def size_of(self, quantity: Quantity) -> float:
        """In floats: how large such quantities are in this structure."""
        if quantity.kind == "energy":
            return self.force_scale() * self.motion_scale()
        arm = self.frame.arm if turns(quantity.component) else 1
        if quantity.kind == "motion":
            return self.motion_scale() / arm
        return self.force_scale() * arm

    def force_scale(self) -> float:
        """In floats: the size of the forces, beside which a zero is judged."""
        return self._largest(("force", "reaction"), 1 / self.frame.arm)

    def motion_scale(self) -> float:
        """The same of the displacements. It is no less than the stiffest part would give."""
        least = self.frame.yielding / YIELD * self.force_scale()
        return max(self._largest(("motion", "gap"), self.frame.arm), least)

    def _largest(self, kinds: tuple[str, ...], of_turning: float) -> float:
        """The largest unknown of these kinds, where one that turns counts `of_turning` times."""
        sizes = []
        for key, value in self.found.items():
            if key[0] in kinds:
                is_turning = key[0] != "reaction" and turns(key[-1])
                sizes.append(self.field.size(value) * (of_turning if is_turning else 1))
        return max(sizes)


def _over(bay: Bay, function: Function) -> Number:
    """Its integral over the bay."""
    return integral_from(function, bay.start).at(bay.end)
