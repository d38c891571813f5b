"""The work of a virtual state on the strains of a real one, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from mohr.algebra.calculus.functions import Piece, Polynomial, definite
from mohr.analysis.element import Element
from mohr.analysis.loading import Strain
from mohr.analysis.state import State
from mohr.analysis.statics import Reaction
from mohr.diagrams.catalogue import Part
from mohr.diagrams.diagram import clipped, overlay
from mohr.diagrams.products import (
    Cause,
    I,
    K,
    Multiply,
    Row,
    Stiffness,
    by_table,
    integral_row,
    plain_row,
    table_row,
)
from mohr.errors import Place

_CAUSES = {
    "dT": Cause.WARMING,
    "dT_diff": Cause.GRADIENT,
    "dT_diff_z": Cause.GRADIENT,
    "misfit": Cause.MISFIT,
}


def work_rows(real: State, virtual: State, multiply: Multiply) -> list[Row]:
    rows: list[Row] = []
    for element in virtual.elements():
        rows += member_rows(element, real, virtual, multiply)
    for reaction in real.statics.reactions:
        if reaction.number in virtual.values:
            rows += support_rows(reaction, real, virtual)
    return rows


def member_rows(element: Element, real: State, virtual: State, multiply: Multiply) -> list[Row]:
    rows = _products(element, real, virtual, multiply)
    rows += [spring.row(real, virtual) for spring in element.springs]
    for strain in real.loading.strains.get(element.name, ()):
        rows += strain_rows(element, strain, virtual)
    return [row for row in rows if row.contribution]


def _products(element: Element, real: State, virtual: State, multiply: Multiply) -> list[Row]:
    rows: list[Row] = []
    for action, stiffness in element.stiffness.items():
        if unit := virtual.diagram(element, action):
            with Place(f"member {element.name}"):
                loaded = real.diagram(element, action)
                rows += multiply(element.field, element.name, action, loaded, unit, stiffness)
    return rows


def strain_rows(element: Element, strain: Strain, virtual: State) -> Iterator[Row]:
    """A row for each piece of the unit diagram that the imposed strain lies on."""
    field, name, cause = element.field, element.name, _CAUSES[strain.cause]
    unit = clipped(field, virtual.diagram(element, strain.action), strain.start, strain.end)
    whole = [Piece(strain.start, strain.end, strain.function)]
    for start, end, _, piece in overlay(field, whole, unit) if unit and strain.function else ():
        if strain.depth is not None:
            pair, depth = (strain.function, piece.value), Stiffness(field.one, strain.depth)
            row = integral_row(field, name, strain.action, (start, end), pair, depth)
            yield replace(row, source="strain", cause=cause)
            continue
        value = definite(strain.function * piece.value, start, end) + field.zero
        row = Row(name, strain.action, start, end, "strain", value, cause=cause)
        if not isinstance(strain.function, Polynomial) or strain.function.degree:
            row.functions = strain.function, piece.value
        else:
            # A constant strain times the area of the unit diagram: length times mean ordinate.
            size = strain.function.at(start)
            row.inputs = {"s": end - start, "i": size, "k": value / size / (end - start)}
            row.formula = sp.Symbol("s") * I * K
        yield row


def support_rows(reaction: Reaction, real: State, virtual: State) -> list[Row]:
    rows = [reaction.spring.row(real, virtual)] if reaction.spring else []
    if moved := real.loading.settlements.get(reaction.number):
        zero, unit = real.statics.field.zero, virtual.values[reaction.number]
        row = plain_row(reaction.node, reaction.name, zero, Cause.SETTLEMENT, moved, unit)
        rows.append(replace(row, formula=-I * K, contribution=-row.contribution))
    return [row for row in rows if row.contribution]


def with_idle_bars(rows: list[Row], real: State, virtual: State) -> list[Row]:
    """A truss table lists every bar, those that add nothing too."""
    statics = real.statics
    if not statics.structure.truss:
        return rows
    listed = {row.member for row in rows if row.source in ("table", "integral")}
    rows = list(rows)
    for element in statics.elements.values():
        stiffness = element.stiffness.get("N")
        pair = real.diagram(element, "N"), virtual.diagram(element, "N")
        if element.member.kind == "bar" and stiffness and element.name not in listed:
            first, second = (
                Part(
                    "rectangle",
                    (d[0].value.at(0) + statics.field.zero if d else statics.field.zero,),
                )
                for d in pair
            )
            span = statics.field.zero, element.length
            row = table_row(statics.field, element.name, "N", span, (first, second), stiffness)
            rows += [] if row.contribution else [row]
    place = {name: n for n, name in enumerate(statics.elements)}
    return sorted(rows, key=lambda r: place[r.member] if r.action == "N" else len(place))


def energy_rows(
    state: State, multiply: Multiply = by_table, complementary: bool = False
) -> list[Row]:
    """The strain energy: half of each diagram times itself, over the stiffness."""
    rows = []
    for element in state.elements():
        rows += [_halved(row) for row in _products(element, state, state, multiply)]
        rows += [spring.energy_row(state, complementary) for spring in element.springs]
    springs = (reaction.spring for reaction in state.statics.reactions if reaction.spring)
    rows += [spring.energy_row(state, complementary) for spring in springs]
    return [row for row in rows if row.contribution]


def _halved(row: Row) -> Row:
    assert row.stiffness is not None
    row.stiffness = row.stiffness._replace(value=2 * row.stiffness.value)
    row.contribution = row.contribution / 2
    return row


def rigid_actions(element: Element) -> list[str]:
    """Those that do not deform it, and get one large stiffness where they leave forces open."""
    member = element.member
    keeps_length = "N" not in member.stiffness and not member.law
    return [
        action
        for action in element.space.actions
        if (action in member.rigid and action[0] != "V") or (action == "N" and keeps_length)
    ]


def rigid_rows(first: State, second: State, multiply: Multiply, arm: float) -> list[Row]:
    """The products in the actions that do not deform, as if their stiffness were one."""
    field, rows = first.statics.field, []
    for element in second.elements():
        for action in rigid_actions(element):
            is_force = element.space.actions[action] < 3
            weight = Stiffness(field.one if field.exact or is_force else arm**2)
            diagrams = first.diagram(element, action), second.diagram(element, action)
            rows += multiply(field, element.name, action, *diagrams, weight)
    return rows
