"""Castigliano's second theorem and least work, by differentiating the internal forces.

Neither shapes nor table are used, and the unit load acts on the whole structure, not on the
primary system.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import sympy as sp

from mohr.algebra.number import Number
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.work import energy_rows
from mohr.diagrams.products import Cause, Row, total
from mohr.diagrams.terms import Term, published
from mohr.errors import InputError
from mohr.model.parts import LineLoad, Load, NodeLoad, PointLoad, Settlement, Structure
from mohr.model.queries import Quantity, Query
from mohr.questions.working import unit_loading, unit_state

_MOST_NAMES = 1000  # that are tried for a dummy load: more than a model has symbols


class Slope(NamedTuple):
    """One row of ∂U/∂F."""

    term: Term
    force: sp.Expr | None  # with any dummy load in it; None for an imposed strain or a settlement
    derivative: sp.Expr
    deformation: sp.Expr | None  # where it is not the force over a stiffness


class Derivation(NamedTuple):
    """A displacement as ∂U/∂F, where F is `load`."""

    load: sp.Symbol
    dummy: bool
    scale: Number  # the load's work on the displacement asked for, per unit of both
    value: Number
    rows: list[Row]
    slopes: list[Slope]


class Variable(NamedTuple):
    """The load by which the energy is differentiated."""

    symbol: sp.Symbol
    is_dummy: bool
    scale: Number  # as in `Derivation`


def unused_name(taken: Iterable[str], wishes: Iterable[str]) -> sp.Symbol:
    """The first of the wishes that is not taken."""
    names = set(taken)
    return sp.Symbol(next(wish for wish in wishes if wish not in names))


def _force_at(load: Load, quantity: Quantity) -> sp.Expr | None:
    """The part of a load that stands at a displacement's place and acts in its direction."""
    if isinstance(load, NodeLoad) and load.node == quantity.node:
        return load.forces.get(quantity.component)
    if isinstance(load, PointLoad) and load.member == quantity.member:
        if load.at == quantity.position:
            return load.forces.get(quantity.component)
    return None


def _acting_load(method: ForceMethod, query: Query) -> Variable | None:
    """A load symbol that acts just where the displacement is asked for, and nowhere else."""
    structure = method.statics.structure
    field = method.field
    if len(query.parts) > 1 or not field.exact or structure.factors:
        return None
    factor, quantity = query.parts[0]
    for load in structure.loads:
        force = _force_at(load, quantity)
        if force is None:
            continue
        size, symbol = force.as_coeff_Mul()
        if symbol.is_Symbol and symbol.name in structure.symbols.loads:
            if _is_used_once(structure, symbol):
                return Variable(symbol, False, field.lift(size / factor))
    return None


def _sizes_of(load: Load) -> Iterator[sp.Expr]:
    if isinstance(load, NodeLoad | PointLoad):
        yield from load.forces.values()
    elif isinstance(load, LineLoad):
        yield from load.intensity
    elif isinstance(load, Settlement):
        yield from load.motions.values()


def _is_used_once(structure: Structure, symbol: sp.Symbol) -> bool:
    uses = [size for load in structure.loads for size in _sizes_of(load) if size.has(symbol)]
    return len(uses) == 1


def load_for(method: ForceMethod, query: Query, all_act: bool = True) -> Variable:
    """What to differentiate by: a load of the model if one will do, or else a dummy.

    Unless `all_act`, the model's own loads may be absent, so it is a dummy.
    """
    if all_act and (acting := _acting_load(method, query)):
        return acting
    wishes = ["F", "Q", "P", *(f"Q{n}" for n in range(_MOST_NAMES))]
    symbol = unused_name(method.statics.structure.values.roles, wishes)
    return Variable(symbol, True, method.field.one)


def second_theorem(method: ForceMethod, response: Response, query: Query) -> Derivation:
    """`method` integrates directly. Forces are linear in the load: one solve is the slope."""
    if not query.is_displacement:
        raise InputError(
            f"{query.text} is no displacement at one place; ask for one such as -uy(C)"
        )
    unit_state(method, query)  # for its refusals
    derivative = method.respond(unit_loading(method.statics, query)).final
    rows = method.rows(response.final, derivative)
    field = method.field
    load, dummy, scale = load_for(method, query)

    def slope(row: Row) -> Slope:
        term = published(field, row)
        first, unit = term.functions or (term.inputs["i"], term.inputs["k"])
        force = deformation = None
        if row.cause in (None, Cause.SPRING):
            force = first
        else:
            deformation = first
        if row.cause is Cause.LAW:
            force = field.show(method.statics.elements[row.member].springs[0].force(response.final))
        if force is not None and dummy:
            force += field.owned(load) * unit
        return Slope(term, force, unit * field.show(scale), deformation)

    return Derivation(load, dummy, scale, total(field, rows), rows, [*map(slope, rows)])


def least_work(method: ForceMethod, response: Response) -> tuple[sp.Expr, list[sp.Symbol]]:
    """The complementary energy as a function of the redundants, which make it stationary."""
    field = method.field
    units = method.primary.units
    released = response.released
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
