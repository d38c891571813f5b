"""Castigliano's second theorem and least work, by differentiating the internal forces.

Neither shapes nor table are used, and the unit load acts on the whole structure, not on the
primary system.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import Number
from mohr.analysis.answers import unit_loading, unit_state
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.work import energy_rows
from mohr.diagrams.products import Row, total
from mohr.errors import InputError
from mohr.model.parts import LineLoad, NodeLoad, PointLoad, Settlement, Structure
from mohr.model.queries import Query


class Derivation(NamedTuple):
    load: sp.Symbol
    dummy: bool
    scale: Number  # the load's work on the displacement asked for, per unit of both
    rows: list[Row]  # each holds the force and its derivative, over `scale`


def unused_name(taken: Iterable[str], wishes: Iterable[str]) -> sp.Symbol:
    names = set(taken)
    return sp.Symbol(next(wish for wish in wishes if wish not in names))


def _acting_load(method: ForceMethod, query: Query) -> tuple[sp.Symbol, Number] | None:
    """A load symbol that acts just where the displacement is asked for, and nowhere else."""
    structure, field = method.frame.structure, method.field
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


def second_theorem(method: ForceMethod, response: Response, query: Query) -> Derivation:
    """`method` integrates directly. Forces are linear in the load: one solve is the slope."""
    if not query.is_displacement:
        raise InputError(
            f"{query.text} is no displacement at one place; ask for one such as -uy(C)"
        )
    unit_state(method, query)  # for its refusals
    derivative = method.respond(unit_loading(method.frame, query)).final
    rows = method.rows(response.final, derivative)
    if acting := _acting_load(method, query):
        return Derivation(acting[0], False, acting[1], rows)
    wishes = ["F", "Q", "P", *(f"Q{n}" for n in range(1000))]
    return Derivation(
        unused_name(method.frame.structure.values.roles, wishes), True, method.field.one, rows
    )


def least_work(method: ForceMethod, response: Response) -> tuple[sp.Expr, list[sp.Symbol]]:
    """The complementary energy as a function of the redundants, which make it stationary."""
    field, units, released = method.field, method.primary.units, response.released
    taken = method.frame.structure.values.roles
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
