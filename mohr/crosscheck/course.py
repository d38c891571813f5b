"""The checks that courses demand, each as two figures that must be equal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from mohr.algebra.field import Field
from mohr.algebra.notation.printing import source
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.analysis.solved import Solved
from mohr.analysis.state import State
from mohr.analysis.work import work_rows
from mohr.common.progress import progress
from mohr.common.sentences import say
from mohr.crosscheck.one_sided import wrong_signs
from mohr.crosscheck.routes import TOLERANCE, Routes
from mohr.crosscheck.transfer import Transfer, cross, node_loads, transfers
from mohr.diagrams.products import Row, by_integration
from mohr.errors import LimitError
from mohr.model.parts import STRAINS, NodeLoad
from mohr.model.special_queries import read_query
from mohr.questions.working import work_out

MOST_ROW_CHECKS = 50  # the universal check is the sum of all the rows
_WORK = "work"  # the name of the route in Clapeyron's check


@dataclass(frozen=True)
class Check:
    kind: str  # equilibrium, joint, row, column, universal, deformation, energy or contact
    statement: str
    left: sp.Expr
    right: sp.Expr
    holds: bool
    about: tuple[str, ...] = ()  # the force and the joint, or the row

    def to_dict(self) -> dict[str, Any]:
        named = {"kind": self.kind, "statement": self.statement, "holds": self.holds}
        return named | {"left": source(self.left), "right": source(self.right)}


def _check(
    field: Field,
    kind: str,
    statement: str,
    sides: tuple[Sequence[Number], Sequence[Number]],
    floor: float = 0.0,
) -> Check:
    left, right = (sum(side, field.zero) for side in sides)
    if field.exact:
        return Check(
            kind, statement, field.show(left), field.show(right), field.is_zero(left - right)
        )
    size = sum(abs(part) for side in sides for part in side) + floor
    shown = [field.tidy(v if abs(v) > 1e-12 * size else 0.0) for v in (left, right)]
    return Check(kind, statement, shown[0], shown[1], abs(left - right) <= TOLERANCE * size)


def _about_origin(point: Sequence[Number], forces: Sequence[Number]) -> list[Number]:
    turning = cross(point, forces[:3])
    return [*forces[:3], *(a + b for a, b in zip(forces[3:], turning, strict=True))]


def _bare_members(solved: Solved) -> dict[str, Transfer]:
    """The members without stiffness: their loads and axes, worked out apart from the engine."""
    structure = solved.structure
    bare = {name: replace(member, stiffness={}) for name, member in structure.members.items()}
    forces = tuple(load for load in structure.loads if getattr(load, "key", "") not in STRAINS)
    return transfers(solved.field, replace(structure, members=bare, loads=forces))


def equilibrium(solved: Solved) -> Iterator[Check]:
    field, structure, final = solved.field, solved.structure, solved.response.final
    points, members = solved.statics.points, _bare_members(solved)
    nodal = node_loads(field, structure, NodeLoad, "forces")
    held = {node: [final.reaction(node, n) for n in range(6)] for node in structure.supports}
    loads = [_about_origin(points[node], forces) for node, forces in nodal.items()]
    for transfer in members.values():
        end = transfer.run([field.zero] * 12, True, {})[1]
        loads.append(_about_origin(points[transfer.member.nodes[1]], [-v for v in end[:6]]))
    reactions = [_about_origin(points[node], forces) for node, forces in held.items()]
    arm = solved.method.primary.arm
    sizes = solved.method.primary.sizes
    force = (
        0.0
        if field.exact
        else max((abs(v) / sizes[n] for n, v in final.values.items()), default=0.0)
    )
    for name, n in structure.space.forces.items():
        sides = [load[n] for load in loads], [-reaction[n] for reaction in reactions]
        statement = f"Σ{name}{' about the origin' * (n >= 3)}: loads = −reactions"
        check = _check(field, "equilibrium", statement, sides, force * (arm if n >= 3 else 1))
        yield replace(check, about=(name,))
    for node, ends in solved.statics.ends_at.items():
        pulls = [_end_force(final, members[element.name], end) for element, end in ends]
        outer = [nodal[node], held.get(node, [field.zero] * 6)]
        for name, n in structure.space.forces.items():
            if n < 3 or not structure.truss:
                sides = [load[n] for load in outer], [pull[n] for pull in pulls]
                statement = f"joint {node}, Σ{name}: loads and reactions = member ends"
                check = _check(field, "joint", statement, sides, force * (arm if n >= 3 else 1))
                yield replace(check, about=(name, node))


def _end_force(state: State, transfer: Transfer, end: int) -> list[Number]:
    """What the node exerts on a member, read off the member's diagrams."""
    space, element = state.statics.space, state.statics.elements[transfer.member.name]
    force = [-jump for jump in transfer.jumps[-end]]
    for action, component in space.actions.items():
        if diagram := state.diagram(element, action):
            size = diagram[-end].value.at(element.length * end) * space.sign(action) * (2 * end - 1)
            force = [
                f + size * a for f, a in zip(force, transfer.axis_at(end, component), strict=True)
            ]
    return force


def summing_weights(solved: Solved) -> list[Number]:
    """Where unit couples are summed with unit forces, each force is over the first member's
    length."""
    primary, field = solved.method.primary, solved.field
    couples = [primary.query(n).parts[0][1].component >= 3 for n in range(primary.degree)]
    length = next(iter(solved.statics.elements.values())).length
    return [field.one if couple or not any(couples) else 1 / length for couple in couples]


def flexibility_checks(solved: Solved) -> Iterator[Check]:
    """Integrals with the summed unit diagram Ms, taken directly, against the table's sums."""
    field, method, response = solved.field, solved.method, solved.response
    units = method.primary.units
    if not units:
        return
    weights = summing_weights(solved)
    summed = State(solved.statics, {}).plus(zip(weights, units, strict=True))

    def direct(state: State, virtual: State = summed) -> list[Number]:
        rows: list[Row] = work_rows(state, virtual, by_integration)
        return [row.contribution for row in rows]

    for i in progress(range(min(len(units), MOST_ROW_CHECKS)), "row checks"):
        sides = direct(summed, units[i]), [v * weights[k] for k, v in method.flexibility[i].items()]
        check = _check(field, "row", f"row {i + 1}: ∫M{i + 1} Ms/EI = Σk δ{i + 1}k", sides)
        yield replace(check, about=(str(i + 1),))
    deltas = [
        v * weights[i] * weights[k]
        for i, column in enumerate(method.flexibility)
        for k, v in column.items()
    ]
    yield _check(field, "universal", "universal: ∫Ms²/EI = ΣΣδik", (direct(summed), deltas))
    loaded = direct(response.released)
    sides = (
        loaded,
        [w * v for w, v in zip(weights, method.load_terms(response.released), strict=True)],
    )
    yield _check(field, "column", "column: ∫Ms M0/EI = Σδi0", sides)
    imposed = response.final.loading.strains or response.final.loading.settlements
    statement = f"deformation: ∫Ms M/EI{' + imposed terms' * bool(imposed)} = 0"
    floor = 0.0 if field.exact else sum(map(abs, loaded))
    yield _check(field, "deformation", statement, (direct(response.final), []), floor)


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
    energy, statement = (solved.field.show(working.value), "Clapeyron: U = ½ Σ load × displacement")
    about: tuple[str, ...] = ()
    if route.value.is_Float and energy.free_symbols:
        energy = sp.Float(real(energy, routes.point()))
        statement, about = f"{statement}, in numbers", ("in numbers",)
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
    checks = [*equilibrium(routes.solved), *flexibility_checks(routes.solved)]
    return [*checks, *filter(None, [clapeyron(routes), contacts(routes)])]
