"""Works a query out: forces from the final state, displacements by a unit load, energy by rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from mohr.algebra.facts import Fact
from mohr.algebra.number import ZERO, Number, plus
from mohr.analysis.components import MZ
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading, loading_of
from mohr.analysis.method import ForceMethod, Response
from mohr.analysis.solved import Solved
from mohr.analysis.state import State, lifted_factor, position_of
from mohr.analysis.statics import Statics
from mohr.analysis.work import energy_rows
from mohr.diagrams.products import I, K, Row, total
from mohr.errors import InputError, MechanismError, listed
from mohr.model.parts import Load
from mohr.model.queries import Quantity, Query
from mohr.model.spaces import is_rotation


@dataclass
class Working:
    """A query's value at one place, with the rows and the unit state that give it."""

    query: Query
    value: Number
    facts: Sequence[Fact]  # what it rests on
    x: Number | None = None  # of a curve: the symbol x, or in floats the middle of the piece
    formula: sp.Expr = None  # of a curve: what holds on the piece
    until: Number | None = None  # of a curve: where it ends, if its formula holds further
    rows: list[Row] = field(default_factory=list)
    virtual: State | None = None


def under(solved: Solved, loads: Iterable[Load]) -> Solved:
    """The same structure under other loads."""
    return Solved(solved.method, solved.method.respond(loading_of(solved.statics, loads)))


def query_for(quantity: Quantity, text: str = "", runs: bool = False) -> Query:
    """The query that asks for this one quantity."""
    return Query(text, ((sp.S.One, quantity),), runs)


def _two_valued(statics: Statics, quantity: Quantity) -> InputError:
    """The refusal of a node's displacement that differs from member to member."""
    node = quantity.node or ""
    choices = [f"{quantity.name}({element.name}, {node})" for element, _ in statics.ends_at[node]]
    cause = "the members are pinned" if is_rotation(quantity.component) else "a member slides"
    return InputError(
        f"{quantity.name}({node}) has no one value, since {cause} at {node}; ask "
        f"for {listed(choices, last='or')}"
    )


def _beam_ends(statics: Statics, node: str) -> list[tuple[Element, int]]:
    """The beams that meet at a node, each with the end (0 or 1) that it has there."""
    return [(e, end) for e, end in statics.ends_at[node] if e.member.kind == "beam"]


def _is_released(statics: Statics, element: Element, end: int, component: int) -> bool:
    """Whether a release at this end of a member frees some of a global component."""
    field = statics.field
    for action, local in statics.space.actions.items():
        if (end, action) in element.member.releases:
            freed = element.axis.to_global({local: field.one}, end)
            if not field.is_zero(freed.get(component, field.zero), 1):
                return True
    return False


def _members_move_apart(statics: Statics, node: str, component: int) -> bool:
    """Whether a release lets the members at a node move apart in this component.

    A pin beside a rigid joint or a clamp does not count: the rotation meant is then the joint's.
    """
    beams = _beam_ends(statics, node)
    if not any(_is_released(statics, element, end, component) for element, end in beams):
        return False
    if not is_rotation(component):
        return True
    is_held = any(r.name and component in r.direction for r in statics.reactions_at.get(node, ()))
    return len(beams) == 2 and not is_held


class UnitLoad(NamedTuple):
    """It stands on a node, or else on a member at x."""

    factor: sp.Expr
    quantity: Quantity
    element: Element | None = None
    x: Number = ZERO


def _on_member(statics: Statics, factor: sp.Expr, quantity: Quantity, x: Number | None) -> UnitLoad:
    element = statics.elements[quantity.member or ""]
    turns_bar = element.member.kind != "beam" and is_rotation(quantity.component)
    if turns_bar and not statics.structure.plane and element.axis.axes[0][quantity.component - 3]:
        raise InputError(
            f"the {element.member.kind} {element.name} is free to spin about its axis, "
            f"so {quantity.name} has no value; ask for its nodes' displacements"
        )
    place = position_of(element, quantity, x)
    if turns_bar:
        place = element.length / 2  # it turns as a whole, and its pins take no couple
    return UnitLoad(factor, quantity, element, place)


def _on_node(statics: Statics, factor: sp.Expr, quantity: Quantity, node: str) -> UnitLoad:
    """On the node itself, or for the rotation of a lone pinned beam, on that beam's end."""
    beams = _beam_ends(statics, node)
    if quantity.name == "phi" and all((end, "M") in e.member.releases for e, end in beams):
        if len(beams) != 1 or any(MZ in r.direction for r in statics.reactions_at.get(node, ())):
            raise _two_valued(statics, quantity)
        element, end = beams[0]
        return UnitLoad(factor, quantity, element, element.length * end)
    if _members_move_apart(statics, node, quantity.component):
        raise _two_valued(statics, quantity)
    return UnitLoad(factor, quantity)


def unit_loads(statics: Statics, query: Query, x: Number | None = None) -> Iterator[UnitLoad]:
    """The loads that work on a query's displacements."""
    for factor, quantity in query.of_kind("motion"):
        if quantity.node is None:
            yield _on_member(statics, factor, quantity, x)
        else:
            yield _on_node(statics, factor, quantity, quantity.node)


def unit_loading(statics: Statics, query: Query, x: Number | None = None) -> Loading:
    """The `unit_loads` together, each times its factor in the query."""
    loading = Loading()
    for factor, quantity, element, place in unit_loads(statics, query, x):
        size = lifted_factor(statics, factor, x)
        forces = {quantity.component: size} if size else {}
        if element is None:
            loading.on_node(quantity.node or "", forces)
        else:
            loading.on_member(element, place, forces)
    return loading


def unit_state(method: ForceMethod, query: Query, x: Number | None = None) -> State:
    """By the reduction theorem the unit load needs the primary system only."""
    try:
        return method.primary.state(unit_loading(method.statics, query, x))
    except MechanismError:
        turned = (q for _, q in query.of_kind("motion") if q.node and is_rotation(q.component))
        raise _two_valued(method.statics, next(turned)) from None


def _scale_energy(row: Row, scale: Number) -> None:
    """Puts a query's factor into a row, so that its inputs still give its contribution."""
    row.contribution = row.contribution * scale
    if row.stiffness:
        row.stiffness = row.stiffness._replace(value=row.stiffness.value / scale)
    else:
        row.inputs = {"i": row.contribution}


def work_out(
    method: ForceMethod, response: Response, query: Query, x: Number | None = None
) -> Working:
    """The value of a plain query; of one that runs along a member, its value at `x`."""
    found = Working(query, response.final.forces(query, x), method.field.facts, x)
    if query.of_kind("motion"):
        found.virtual = unit_state(method, query, x)
        found.rows = method.rows(response.final, found.virtual)
    for factor, quantity in query.of_kind("energy"):
        scale = lifted_factor(method.statics, factor, x)
        if not scale:
            continue
        for row in energy_rows(response.final, method.multiply, quantity.name == "Uc"):
            _scale_energy(row, scale)
            found.rows.append(row)
    found.value = plus(found.value, total(method.field, found.rows))
    return found


def superposition(
    method: ForceMethod, response: Response, query: Query, x: Number | None = None
) -> list[Row]:
    """A force as its value on the primary system, plus each redundant's share."""
    if not query.of_kind("reaction", "action"):
        return []
    zero = method.field.zero
    loaded = response.released.forces(query, x)

    def row(name: str, value: Number, formula: sp.Expr, **inputs: Number) -> Row:
        return Row(name, query.text, zero, zero, "statics", value, formula=formula, inputs=inputs)

    rows = [row("loads", loaded, I, i=loaded)]
    pairs = zip(response.redundants, method.primary.units, strict=True)
    for n, (redundant, unit) in enumerate(pairs, 1):
        if share := unit.forces(query, x):
            rows.append(row(f"X{n}", redundant * share, I * K, i=redundant, k=share))
    return rows
