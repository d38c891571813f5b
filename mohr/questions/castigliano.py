"""Castigliano's second theorem and least work, by differentiating the internal forces.

Neither shapes nor table are used, and the unit load acts on the whole structure, not on the
primary system.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.work import energy_rows
from mohr.diagrams.products import Cause, Row, total
from mohr.diagrams.terms import Term, published
from mohr.errors import InputError
from mohr.model.parts import LineLoad, NodeLoad, PointLoad, Settlement, Structure
from mohr.model.queries import Query
from mohr.questions.working import unit_loading, unit_state


class Slope(NamedTuple):
    """One row of ∂U/∂F."""

    term: Term
    force: sp.Expr | None  # with any dummy load in it; None for an imposed strain or a settlement
    derivative: sp.Expr
    deformation: sp.Expr | None  # where it is not the force over a stiffness


class Derivation(NamedTuple):
    load: sp.Symbol
    dummy: bool
    scale: Number  # the load's work on the displacement asked for, per unit of both
    value: Number
    rows: list[Row]
    slopes: list[Slope]


def unused_name(taken: Iterable[str], wishes: Iterable[str]) -> sp.Symbol:
    names = set(taken)
    return sp.Symbol(next(wish for wish in wishes if wish not in names))


def _acting_load(method: ForceMethod, query: Query) -> tuple[sp.Symbol, Number] | None:
    """A load symbol that acts just where the displacement is asked for, and nowhere else."""
    structure, field = method.statics.structure, method.field
    if len(query.parts) > 1 or not field.exact or structure.factors:
        return None
    factor, quantity = query.parts[0]
    for load in structure.loads:
        here = isinstance(load, NodeLoad) and load.node == quantity.node
        here |= isinstance(load, PointLoad) and (load.member, load.at) == (
            quantity.member,
            quantity.position,
        )
        if here and isinstance(load, NodeLoad | PointLoad) and quantity.component in load.forces:
            size, symbol = load.forces[quantity.component].as_coeff_Mul()
            if symbol.is_Symbol and symbol.name in structure.symbols.loads:
                if _uses(structure, symbol) == 1:
                    return symbol, field.lift(size / factor)
    return None


def _uses(structure: Structure, symbol: sp.Symbol) -> int:
    values: list[sp.Expr] = []
    for load in structure.loads:
        if isinstance(load, NodeLoad | PointLoad):
            values += load.forces.values()
        elif isinstance(load, LineLoad | Settlement):
            values += load.intensity if isinstance(load, LineLoad) else load.motions.values()
    return sum(value.has(symbol) for value in values)


def load_for(
    method: ForceMethod, query: Query, all_act: bool = True
) -> tuple[sp.Symbol, bool, Number]:
    """What to differentiate by, whether it is a dummy, and its work on the displacement.

    Unless `all_act`, the model's own loads may be absent, so it is a dummy.
    """
    if all_act and (acting := _acting_load(method, query)):
        return acting[0], False, acting[1]
    wishes = ["F", "Q", "P", *(f"Q{n}" for n in range(1000))]
    return unused_name(method.statics.structure.values.roles, wishes), True, method.field.one


def second_theorem(method: ForceMethod, response: Response, query: Query) -> Derivation:
    """`method` integrates directly. Forces are linear in the load: one solve is the slope."""
    if not query.is_displacement:
        raise InputError(
            f"{query.text} is no displacement at one place; ask for one such as -uy(C)"
        )
    unit_state(method, query)  # for its refusals
    derivative = method.respond(unit_loading(method.statics, query)).final
    rows = method.rows(response.final, derivative)
    field, (load, dummy, scale) = method.field, load_for(method, query)

    def slope(row: Row) -> Slope:
        term = published(field, row)
        first, unit = term.functions or (term.inputs["i"], term.inputs["k"])
        force, deformation = (first, None) if row.cause in (None, Cause.SPRING) else (None, first)
        if row.cause is Cause.LAW:
            force = field.show(method.statics.elements[row.member].springs[0].force(response.final))
        if force is not None and dummy:
            force += field.owned(load) * unit
        return Slope(term, force, unit * field.show(scale), deformation)

    return Derivation(load, dummy, scale, total(field, rows), rows, [*map(slope, rows)])


def least_work(method: ForceMethod, response: Response) -> tuple[sp.Expr, list[sp.Symbol]]:
    """The complementary energy as a function of the redundants, which make it stationary."""
    field, units, released = method.field, method.primary.units, response.released
    taken = method.statics.structure.values.roles
    unknowns = [
        unused_name(taken, (f"X{n}" + "_" * m for m in range(9))) for n in range(1, len(units) + 1)
    ]
    terms = [field.tidy(total(field, energy_rows(released, method.multiply, True)))]
    for i, (unit, symbol) in enumerate(zip(units, unknowns, strict=True)):
        terms.append(field.tidy(total(field, method.rows(released, unit))) * symbol)
        for k in range(i + 1):
            delta = total(field, method.rows(units[k], unit)) / (2 if k == i else 1)
            terms.append(field.tidy(delta) * symbol * unknowns[k])
    return sp.Add(*terms), unknowns
