"""Works a query out: forces from the final state, displacements by a unit load, energy by rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from mohr.algebra.facts import Fact
from mohr.algebra.number import Number, plus
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.state import State, lifted_factor, position_of
from mohr.analysis.statics import Statics
from mohr.analysis.work import energy_rows
from mohr.diagrams.products import I, K, Row, total
from mohr.errors import InputError, MechanismError, listed
from mohr.model.queries import Quantity, Query


@dataclass
class Working:
    """A query's value at one place, with the rows and the unit state that give it."""

    query: Query
    value: Number
    facts: Sequence[Fact]  # what it rests on
    x: Number = None  # of a curve: the symbol x, or in floats the middle of the piece
    formula: sp.Expr = None  # of a curve: what holds on the piece
    until: Number = None  # of a curve: where this working ends, if its formula holds further
    rows: list[Row] = field(default_factory=list)
    virtual: State | None = None


def _two_valued(statics: Statics, quantity: Quantity) -> InputError:
    node = quantity.node or ""
    choices = [f"{quantity.name}({element.name}, {node})" for element, _ in statics.ends_at[node]]
    cause = "the members are pinned" if quantity.component >= 3 else "a member slides"
    return InputError(
        f"{quantity.name}({node}) has no one value, since {cause} at {node}; ask "
        f"for {listed(choices, last='or')}"
    )


def _parts_ways(statics: Statics, node: str, component: int) -> bool:
    """Whether a release lets the members at a node move apart in this component.

    A pin beside a rigid joint or a clamp does not count: the rotation meant is then the joint's.
    """
    beams = [(e, end) for e, end in statics.ends_at[node] if e.member.kind == "beam"]
    loose = any(
        not statics.field.is_zero(
            element.axis.to_global({n: statics.field.one}, end).get(component, 0), 1
        )
        for element, end in beams
        for action, n in statics.space.actions.items()
        if (end, action) in element.member.releases
    )
    held = any(r.name and component in r.direction for r in statics.reactions_at.get(node, ()))
    return loose and (component < 3 or (len(beams) == 2 and not held))


class UnitLoad(NamedTuple):
    """It stands on a node, or else on a member at x."""

    factor: sp.Expr
    quantity: Quantity
    element: Element | None = None
    x: Number = None


def _on_member(statics: Statics, factor: sp.Expr, quantity: Quantity, x: Number) -> UnitLoad:
    element = statics.elements[quantity.member or ""]
    turns_bar = element.member.kind != "beam" and quantity.component >= 3
    if turns_bar and not statics.structure.plane and element.axis.axes[0][quantity.component - 3]:
        raise InputError(
            f"the {element.member.kind} {element.name} is free to spin about its axis, "
            f"so {quantity.name} has no value; ask for its nodes' displacements"
        )
    place = position_of(element, quantity, x)
    if turns_bar:
        place = element.length / 2  # it turns as a whole, and its pins take no couple
    return UnitLoad(factor, quantity, element, place)


def unit_loads(statics: Statics, query: Query, x: Number = None) -> Iterator[UnitLoad]:
    """The loads that work on a query's displacements."""
    for factor, quantity in query.of_kind("motion"):
        node = quantity.node
        if node is None:
            yield _on_member(statics, factor, quantity, x)
            continue
        beams = [(e, end) for e, end in statics.ends_at[node] if e.member.kind == "beam"]
        if quantity.name == "phi" and all((end, "M") in e.member.releases for e, end in beams):
            if len(beams) != 1 or any(5 in r.direction for r in statics.reactions_at.get(node, ())):
                raise _two_valued(statics, quantity)
            element, end = beams[0]
            yield UnitLoad(factor, quantity, element, element.length * end)
        elif _parts_ways(statics, node, quantity.component):
            raise _two_valued(statics, quantity)
        else:
            yield UnitLoad(factor, quantity)


def unit_loading(statics: Statics, query: Query, x: Number = None) -> Loading:
    loading = Loading()
    for factor, quantity, element, place in unit_loads(statics, query, x):
        size = lifted_factor(statics, factor, x)
        forces = {quantity.component: size} if size else {}
        if element is None:
            loading.on_node(quantity.node or "", forces)
        else:
            loading.on_member(element, place, forces)
    return loading


def unit_state(method: ForceMethod, query: Query, x: Number = None) -> State:
    """By the reduction theorem the unit load needs the primary system only."""
    try:
        return method.primary.state(unit_loading(method.statics, query, x))
    except MechanismError:
        turned = (q for _, q in query.of_kind("motion") if q.node and q.component >= 3)
        raise _two_valued(method.statics, next(turned)) from None


def work_out(
    method: ForceMethod, response: Response, query: Query, x: Number | None = None
) -> Working:
    found = Working(query, response.final.forces(query, x), method.field.facts, x)
    if query.of_kind("motion"):
        found.virtual = unit_state(method, query, x)
        found.rows = method.rows(response.final, found.virtual)
    for factor, quantity in query.of_kind("energy"):
        scale = lifted_factor(method.statics, factor, x)
        for row in (
            energy_rows(response.final, method.multiply, quantity.name == "Uc") if scale else ()
        ):
            row.contribution = row.contribution * scale
            if row.stiffness:
                row.stiffness = row.stiffness._replace(value=row.stiffness.value / scale)
            else:
                row.inputs = {"i": row.contribution}
            found.rows.append(row)
    found.value = plus(found.value, total(method.field, found.rows))
    return found


def superposition(
    method: ForceMethod, response: Response, query: Query, x: Number = None
) -> list[Row]:
    """A force as its value on the primary system, plus each redundant's share."""
    if not query.of_kind("reaction", "action"):
        return []
    zero, loaded = method.field.zero, response.released.forces(query, x)

    def row(name: str, value: Number, formula: sp.Expr, **inputs: Number) -> Row:
        return Row(name, query.text, zero, zero, "statics", value, formula=formula, inputs=inputs)

    rows = [row("loads", loaded, I, i=loaded)]
    pairs = zip(response.redundants, method.primary.units, strict=True)
    for n, (redundant, unit) in enumerate(pairs, 1):
        if share := unit.forces(query, x):
            rows.append(row(f"X{n}", redundant * share, I * K, i=redundant, k=share))
    return rows
