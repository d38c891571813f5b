"""The work of a virtual state on the strains of a real one, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial, definite
from mohr.algebra.number import Number, from_float
from mohr.analysis.element import Element
from mohr.analysis.loading import Strain
from mohr.analysis.reactions import Reaction
from mohr.analysis.state import State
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
from mohr.model.spaces import is_rotation

_CAUSES = {
    "dT": Cause.WARMING,
    "dT_diff": Cause.GRADIENT,
    "dT_diff_z": Cause.GRADIENT,
    "misfit": Cause.MISFIT,
}


def work_rows(real: State, virtual: State, multiply: Multiply) -> list[Row]:
    """All the rows: those of the members, then those of the supports."""
    rows: list[Row] = []
    for element in virtual.elements():
        rows += member_rows(element, real, virtual, multiply)
    for reaction in real.statics.reactions:
        if reaction.number in virtual.values:
            rows += support_rows(reaction, real, virtual)
    return rows


def member_rows(element: Element, real: State, virtual: State, multiply: Multiply) -> list[Row]:
    """One member's products of diagrams, springs and imposed strains, but for zero rows."""
    rows = _products(element, real, virtual, multiply)
    rows += [spring.row(real, virtual) for spring in element.springs]
    for strain in real.loading.strains.get(element.name, ()):
        rows += strain_rows(element, strain, virtual)
    return [row for row in rows if row.contribution]


def _products(element: Element, real: State, virtual: State, multiply: Multiply) -> list[Row]:
    """The products of the two states' diagrams, in each action that deforms the member."""
    rows: list[Row] = []
    for action, stiffness in element.stiffness.items():
        if unit := virtual.diagram(element, action):
            with Place(f"member {element.name}"):
                loaded = real.diagram(element, action)
                rows += multiply(element.field, element.name, action, loaded, unit, stiffness)
    return rows


def strain_rows(element: Element, strain: Strain, virtual: State) -> Iterator[Row]:
    """A row for each piece of the unit diagram that the imposed strain lies on."""
    field = element.field
    unit = clipped(field, virtual.diagram(element, strain.action), strain.start, strain.end)
    if not (unit and strain.function):
        return
    whole = [Piece(strain.start, strain.end, strain.function)]
    for start, end, _, piece in overlay(field, whole, unit):
        yield _strain_row(element, strain, start, end, piece.value)


def _strain_row(
    element: Element, strain: Strain, start: Number, end: Number, unit: Function
) -> Row:
    field = element.field
    cause = _CAUSES[strain.cause]
    functions = strain.function, unit
    if strain.depth is not None:  # a depth that varies divides as a stiffness would
        depth = Stiffness(field.one, strain.depth)
        row = integral_row(field, element.name, strain.action, (start, end), functions, depth)
        return replace(row, source="strain", cause=cause)
    value = definite(strain.function * unit, start, end) + field.zero
    row = Row(element.name, strain.action, start, end, "strain", value, cause=cause)
    if isinstance(strain.function, Polynomial) and strain.function.degree == 0:
        # A constant strain times the area of the unit diagram: length times mean ordinate.
        size = strain.function.at(start)
        row.inputs = {"s": end - start, "i": size, "k": value / size / (end - start)}
        row.formula = sp.Symbol("s") * I * K
    else:
        row.functions = functions
    return row


def support_rows(reaction: Reaction, real: State, virtual: State) -> list[Row]:
    """The work of one reaction on its spring and on its settlement."""
    rows = []
    if reaction.spring:
        rows.append(reaction.spring.row(real, virtual))
    if moved := real.loading.settlements.get(reaction.number):
        zero = real.statics.field.zero
        unit = virtual.values[reaction.number]
        row = plain_row(reaction.node, reaction.name, zero, Cause.SETTLEMENT, moved, unit)
        rows.append(replace(row, formula=-I * K, contribution=-row.contribution))
    return [row for row in rows if row.contribution]


def with_idle_bars(rows: list[Row], real: State, virtual: State) -> list[Row]:
    """A truss table lists every bar, those that add nothing too."""
    statics = real.statics
    if not statics.structure.truss:
        return rows
    listed = {row.member for row in rows if row.source in ("table", "integral")}
    rows = [*rows, *_idle_bar_rows(real, virtual, listed)]
    place = {name: n for n, name in enumerate(statics.elements)}
    return sorted(rows, key=lambda row: place[row.member] if row.action == "N" else len(place))


def _idle_bar_rows(real: State, virtual: State, listed: set[str]) -> Iterator[Row]:
    """A zero row for each elastic bar that is not listed yet."""
    for name, element in real.statics.elements.items():
        if element.member.kind == "bar" and "N" in element.stiffness and name not in listed:
            row = _bar_row(element, real, virtual)
            if not row.contribution:
                yield row


def _bar_row(element: Element, real: State, virtual: State) -> Row:
    """The product of a bar's two axial forces, each taken as it is at the first end."""
    field = element.field

    def rectangle(state: State) -> Part:
        diagram = state.diagram(element, "N")
        force = diagram[0].value.at(field.zero) + field.zero if diagram else field.zero
        return Part("rectangle", (force,))

    span = field.zero, element.length
    parts = rectangle(real), rectangle(virtual)
    return table_row(field, element.name, "N", span, parts, element.stiffness["N"])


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
    rigid = {action for action in member.rigid if not action.startswith("V")}
    if "N" not in member.stiffness and not member.law:
        rigid.add("N")
    return [action for action in element.space.actions if action in rigid]


def rigid_rows(first: State, second: State, multiply: Multiply, arm: float) -> list[Row]:
    """The products in the actions that do not deform, as if their stiffness were one."""
    field = first.statics.field
    # In floats a moment counts as a force times the arm, so that units do not matter.
    of_moments = field.one if field.exact else from_float(arm**2)
    rows = []
    for element in second.elements():
        for action in rigid_actions(element):
            is_moment = is_rotation(element.space.actions[action])
            weight = Stiffness(of_moments if is_moment else field.one)
            diagrams = first.diagram(element, action), second.diagram(element, action)
            rows += multiply(field, element.name, action, *diagrams, weight)
    return rows
