"""The checks that courses demand, each as two figures that must be equal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.redundants import first_force
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.analysis.work import work_rows
from mohr.common.progress import progress
from mohr.common.sentences import say
from mohr.crosscheck.one_sided import wrong_signs
from mohr.crosscheck.routes import TOLERANCE, Routes
from mohr.crosscheck.transfer import Cut, Transfer, node_forces, transfers
from mohr.crosscheck.triads import cross
from mohr.diagrams.products import by_integration
from mohr.errors import LimitError
from mohr.model.parts import STRAINS
from mohr.model.spaces import is_rotation
from mohr.model.special_queries import read_query
from mohr.questions.working import work_out

MOST_ROW_CHECKS = 50  # the universal check is the sum of all the rows
_WORK = "work"  # the name of the route in Clapeyron's check
_SHOWN_AS_ZERO = 1e-12  # a side this small beside its terms is rounding

# The terms of an equation's left side, and those of its right side.
_Sides = tuple[Sequence[Number], Sequence[Number]]


@dataclass(frozen=True)
class Check:
    """Two figures that must be equal, and whether they are."""

    kind: str  # equilibrium, joint, row, column, universal, deformation, energy or contact
    statement: str
    left: sp.Expr
    right: sp.Expr
    holds: bool
    about: tuple[str, ...] = ()  # the force and the joint, or the row

    def to_dict(self) -> dict[str, str | bool]:
        return {
            "kind": self.kind,
            "statement": self.statement,
            "holds": self.holds,
            "left": source(self.left),
            "right": source(self.right),
        }


def _check(field: Field, kind: str, statement: str, sides: _Sides, floor: float = 0.0) -> Check:
    """Floats are compared beside the size of their terms, plus `floor`."""
    left, right = (sum(side, field.zero) for side in sides)
    if field.exact:
        holds = field.is_zero(left - right)
        return Check(kind, statement, field.show(left), field.show(right), holds)
    size = field.total_size(term for side in sides for term in side) + floor

    def shown(value: Number) -> sp.Expr:
        return field.tidy(value if field.size(value) > _SHOWN_AS_ZERO * size else field.zero)

    holds = field.size(left - right) <= TOLERANCE * size
    return Check(kind, statement, shown(left), shown(right), holds)


def _about_origin(point: Sequence[Number], forces: Sequence[Number]) -> list[Number]:
    """Six components at a point, moved to the origin."""
    turning = cross(point, forces[:3])
    return [*forces[:3], *(a + b for a, b in zip(forces[3:], turning, strict=True))]


def _bare_members(solved: Solved) -> dict[str, Transfer]:
    """The members without stiffness: their loads and axes, worked out apart from the engine."""
    structure = solved.structure
    bare = {name: replace(member, stiffness={}) for name, member in structure.members.items()}
    forces = tuple(load for load in structure.loads if getattr(load, "key", "") not in STRAINS)
    return transfers(solved.field, replace(structure, members=bare, loads=forces))


class _Equilibrium:
    """The final forces against the loads, which are worked out apart from the engine."""

    def __init__(self, solved: Solved) -> None:
        self.solved = solved
        self.field = solved.field
        self.structure = solved.structure
        self.members = _bare_members(solved)
        self.on_nodes = node_forces(self.field, self.structure)
        final = solved.response.final
        self.reactions = {
            node: [final.reaction(node, n) for n in range(6)] for node in self.structure.supports
        }
        self._force = solved.method.primary.largest_force(final)

    def _floor(self, component: int) -> float:
        """In floats, the size of such forces or couples, beside which a zero is judged."""
        if is_rotation(component):
            return self._force * self.solved.method.primary.arm
        return self._force

    def _resultants(self) -> Iterator[tuple[str, Sequence[Number]]]:
        """The loads on each node, then those on each member as carried to its second node."""
        yield from self.on_nodes.items()
        nothing = [self.field.zero] * 6
        for transfer in self.members.values():
            end = transfer.run(Cut(nothing, nothing), loaded=True, compliances={}).end
            yield transfer.member.nodes[1], [-force for force in end.forces]

    def of_the_whole(self) -> Iterator[Check]:
        """The loads against the reactions, in each component."""
        points = self.solved.statics.points
        loads = [_about_origin(points[node], forces) for node, forces in self._resultants()]
        reactions = [_about_origin(points[node], forces) for node, forces in self.reactions.items()]
        for name, n in self.structure.space.forces.items():
            sides = [load[n] for load in loads], [-reaction[n] for reaction in reactions]
            where = " about the origin" if is_rotation(n) else ""
            statement = f"Σ{name}{where}: loads = −reactions"
            check = _check(self.field, "equilibrium", statement, sides, self._floor(n))
            yield replace(check, about=(name,))

    def of_joint(self, node: str) -> Iterator[Check]:
        """What acts on a node against its members' end forces. A truss has no moments."""
        final = self.solved.response.final
        ends = self.solved.statics.ends_at[node]
        pulls = [_end_force(final, self.members[element.name], end) for element, end in ends]
        outer = [self.on_nodes[node], self.reactions.get(node, [self.field.zero] * 6)]
        for name, n in self.structure.space.forces.items():
            if is_rotation(n) and self.structure.truss:
                continue
            sides = [load[n] for load in outer], [pull[n] for pull in pulls]
            statement = f"joint {node}, Σ{name}: loads and reactions = member ends"
            check = _check(self.field, "joint", statement, sides, self._floor(n))
            yield replace(check, about=(name, node))


def equilibrium(solved: Solved) -> Iterator[Check]:
    """Of the whole structure, and then of each joint."""
    checks = _Equilibrium(solved)
    yield from checks.of_the_whole()
    for node in solved.structure.nodes:
        yield from checks.of_joint(node)


def _end_force(state: State, transfer: Transfer, end: int) -> list[Number]:
    """What the node exerts on a member, read off the member's diagrams."""
    space = state.statics.space
    element = state.statics.elements[transfer.member.name]
    index = -1 if end else 0
    outward = 1 if end else -1  # the way that the end's face looks, along local x
    force = [-jump for jump in transfer.jumps[index]]
    for action, component in space.actions.items():
        if diagram := state.diagram(element, action):
            size = diagram[index].value.at(element.length * end) * space.sign(action) * outward
            axis = transfer.axis_at(end, component)
            force = [f + size * a for f, a in zip(force, axis, strict=True)]
    return force


def summing_weights(solved: Solved) -> list[Number]:
    """What each unit state counts for in their sum. Where unit couples are summed with unit
    forces, each force is over the first member's length."""
    primary = solved.method.primary
    one = solved.field.one
    forces = [first_force(primary.query(n)) for n in range(primary.degree)]
    couples = [is_rotation(force.component) for force in forces]
    if not any(couples):
        return [one for _ in forces]
    length = next(iter(solved.statics.elements.values())).length
    return [one if is_couple else 1 / length for is_couple in couples]


def _integrals(state: State, virtual: State) -> list[Number]:
    """The terms of their product, by direct integration."""
    return [row.contribution for row in work_rows(state, virtual, by_integration)]


def flexibility_checks(solved: Solved) -> Iterator[Check]:
    """Integrals with the summed unit diagram Ms, taken directly, against the table's sums."""
    units = solved.method.primary.units
    if not units:
        return
    weights = summing_weights(solved)
    summed = State(solved.statics, {}).plus(zip(weights, units, strict=True))
    yield from _of_the_matrix(solved, summed, weights)
    yield from _of_the_loads(solved, summed, weights)


def _of_the_matrix(solved: Solved, summed: State, weights: Sequence[Number]) -> Iterator[Check]:
    """A check of each row of δik, and the universal check of them all."""
    field = solved.field
    method = solved.method
    units = method.primary.units
    for i in progress(range(min(len(units), MOST_ROW_CHECKS)), "row checks"):
        direct = _integrals(summed, units[i])
        row = [delta * weights[k] for k, delta in method.flexibility[i].items()]
        check = _check(field, "row", f"row {i + 1}: ∫M{i + 1} Ms/EI = Σk δ{i + 1}k", (direct, row))
        yield replace(check, about=(str(i + 1),))
    deltas = [
        delta * weights[i] * weights[k]
        for i, column in enumerate(method.flexibility)
        for k, delta in column.items()
    ]
    sides = _integrals(summed, summed), deltas
    yield _check(field, "universal", "universal: ∫Ms²/EI = ΣΣδik", sides)


def _of_the_loads(solved: Solved, summed: State, weights: Sequence[Number]) -> Iterator[Check]:
    """The check of the column δi0, and that the final state closes every gap."""
    field = solved.field
    released, _, final = solved.response
    direct = _integrals(released, summed)
    terms = [w * term for w, term in zip(weights, solved.method.load_terms(released), strict=True)]
    yield _check(field, "column", "column: ∫Ms M0/EI = Σδi0", (direct, terms))
    statement = "deformation: ∫Ms M/EI = 0"
    if final.loading.strains or final.loading.settlements:
        statement = "deformation: ∫Ms M/EI + imposed terms = 0"
    sides: _Sides = _integrals(final, summed), []
    yield _check(field, "deformation", statement, sides, field.total_size(direct))


def clapeyron(routes: Routes) -> Check | None:
    """None where strains are imposed or a member is nonlinear, since the theorem needs neither."""
    solved = routes.solved
    loading = solved.response.final.loading
    if loading.strains or loading.settlements or not solved.structure.linear:
        return None
    query = read_query("U()", solved.structure)
    try:
        with solved.field.scope():
            working = work_out(*solved, query)
    except LimitError:  # the energy squares the redundants, and may be past the guard alone
        return None
    route = routes.by_displacements(_WORK, lambda solution, _: solution.work(), working)
    if route.value is None:
        return None
    energy = solved.field.show(working.value)
    statement = "Clapeyron: U = ½ Σ load × displacement"
    about: tuple[str, ...] = ()
    if route.value.is_Float and energy.free_symbols:
        energy = sp.Float(real(energy, routes.point()))
        statement += ", in numbers"
        about = ("in numbers",)
    return Check("energy", statement, energy, route.value, bool(route.agrees), about)


def energy_left_out(routes: Routes) -> str:
    """After the checks: why Clapeyron's is missing, if its route did not run."""
    if _WORK not in routes.stopped:
        return ""
    return say("Clapeyron's check was not made ({remark}).", remark=routes.stopped[_WORK].remark)


def contacts(routes: Routes) -> Check | None:
    """None without cables, gaps and lift-off, or where the displacement route does not run."""
    if not routes.structure.one_sided:
        return None
    try:
        wrong = wrong_signs(routes.in_floats(routes.point()), routes.tolerance)
    except ArithmeticError:  # each result's own row tells of it
        return None
    statement = "cables, gaps and supports with a wrong sign, by the displacement method"
    return Check("contact", statement, sp.Integer(len(wrong)), sp.S.Zero, not wrong)


def course_checks(routes: Routes) -> list[Check]:
    """All those that apply to this structure."""
    checks = [*equilibrium(routes.solved), *flexibility_checks(routes.solved)]
    return [*checks, *filter(None, [clapeyron(routes), contacts(routes)])]
