"""The work of a virtual state on the strains of a real one, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from mohr.algebra.field import Number
from mohr.algebra.functions import definite
from mohr.analysis.element import Element
from mohr.analysis.frame import Reaction
from mohr.analysis.nonlinear import complementary_energy, elongation
from mohr.analysis.state import State
from mohr.diagrams.catalogue import Part
from mohr.diagrams.diagram import Piece, clipped, overlay
from mohr.diagrams.products import Multiply, Row, Stiffness, by_table, integral_row, table_row
from mohr.errors import Place

I, K = sp.symbols("i k")
_CAUSES = {"dT": "temperature", "dT_diff": "temperature difference", "misfit": "misfit"}


def work_rows(real: State, virtual: State, multiply: Multiply) -> list[Row]:
    rows: list[Row] = []
    for element in virtual.elements():
        rows += member_rows(element, real, virtual, multiply)
    for reaction in real.frame.reactions:
        if reaction.number in virtual.values:
            rows += support_rows(reaction, real, virtual.values[reaction.number])
    return rows


def _plain_row(
    name: str, action: str, end: Number, source: str, pair: tuple[Number, Number], note: str
) -> Row:
    inputs = {"i": pair[0], "k": pair[1]}
    value = pair[0] * pair[1]
    return Row(name, action, end * 0, end, source, value, formula=I * K, inputs=inputs, note=note)


def _over(row: Row, stiffness: Number) -> Row:
    row.stiffness, row.contribution = Stiffness(stiffness), row.contribution / stiffness
    return row


def _axial(element: Element, state: State) -> Number:
    return state.values.get(element.first, element.field.zero)


def member_rows(element: Element, real: State, virtual: State, multiply: Multiply) -> list[Row]:
    field, member = element.field, element.member
    rows: list[Row] = []
    if member.kind == "spring" or member.law is not None:
        # The strain is uniform, so the unit state counts by its mean.
        pieces = virtual.diagram(element, "N")
        mean = sum((definite(p.function, p.start, p.end) for p in pieces), field.zero)
        mean, force = mean / element.length, _axial(element, real)
        if member.law is not None:
            pair = elongation(element, force), mean
            rows.append(
                _plain_row(member.name, "N", element.length, "strain", pair, "nonlinear law")
            )
        elif "N" in element.stiffness:
            row = _plain_row(member.name, "N", element.length, "support", (force, mean), "spring")
            rows.append(_over(row, element.stiffness["N"].value))
    else:
        for action, stiffness in element.stiffness.items():
            if unit := virtual.diagram(element, action):
                with Place(f"member {member.name}"):
                    loaded = real.diagram(element, action)
                    rows += multiply(field, member.name, action, loaded, unit, stiffness)
    if member.name in real.loading.strains:
        rows += _strain_rows(element, real, virtual)
    return [row for row in rows if row.contribution]


def _strain_rows(element: Element, real: State, virtual: State) -> Iterator[Row]:
    field = element.field
    for strain in real.loading.strains[element.name]:
        unit = clipped(field, virtual.diagram(element, strain.action), strain.start, strain.end)
        whole = [Piece(strain.start, strain.end, strain.function)]
        for start, end, _, piece in overlay(field, whole, unit) if unit and strain.function else ():
            name, note = element.name, _CAUSES[strain.cause]
            if strain.depth is not None:
                pair, depth = (strain.function, piece.function), Stiffness(field.one, strain.depth)
                row = integral_row(field, name, strain.action, (start, end), pair, depth)
                yield replace(row, source="strain", note=note)
                continue
            value = definite(strain.function * piece.function, start, end) + field.zero
            row = Row(name, strain.action, start, end, "strain", value, note=note)
            if strain.function.degree:
                row.functions = strain.function, piece.function
            else:
                # A constant strain times the area of the unit diagram: length times mean ordinate.
                size = strain.function.at(start)
                row.inputs = {"s": end - start, "i": size, "k": value / size / (end - start)}
                row.formula = sp.Symbol("s") * I * K
            yield row


def support_rows(reaction: Reaction, real: State, unit: Number) -> list[Row]:
    zero, rows = real.frame.field.zero, []
    if reaction.spring is not None and (force := real.values.get(reaction.number)):
        row = _plain_row(reaction.node, reaction.name, zero, "support", (force, unit), "spring")
        rows.append(_over(row, reaction.spring))
    if moved := real.loading.settlements.get(reaction.number):
        row = _plain_row(reaction.node, reaction.name, zero, "support", (moved, unit), "settlement")
        row.formula, row.contribution = -I * K, -row.contribution
        rows.append(row)
    return rows


def with_idle_bars(rows: list[Row], real: State, virtual: State) -> list[Row]:
    """A truss table lists every bar, those that add nothing too."""
    frame = real.frame
    if not frame.structure.truss:
        return rows
    listed = {row.member for row in rows if row.source in ("table", "integral")}
    rows = list(rows)
    for element in frame.elements.values():
        stiffness = element.stiffness.get("N")
        pair = real.diagram(element, "N"), virtual.diagram(element, "N")
        if element.member.kind == "bar" and stiffness and element.name not in listed:
            first, second = (
                Part(
                    "rectangle",
                    (d[0].function.at(0) + frame.field.zero if d else frame.field.zero,),
                )
                for d in pair
            )
            span = frame.field.zero, element.length
            row = table_row(frame.field, element.name, "N", span, (first, second), stiffness)
            rows += [] if row.contribution else [row]
    place = {name: n for n, name in enumerate(frame.elements)}
    return sorted(rows, key=lambda r: place[r.member] if r.action == "N" else len(place))


def energy_rows(
    state: State, multiply: Multiply = by_table, complementary: bool = False
) -> list[Row]:
    """The strain energy: half of each diagram times itself, over the stiffness."""
    frame, rows = state.frame, []
    forces = State(frame, state.values, state.spans)  # imposed strains store no energy
    for element in state.elements():
        if element.member.law is None:
            rows += [_halved(row) for row in member_rows(element, forces, forces, multiply)]
            continue
        force = _axial(element, state)
        energy = complementary_energy(element, force)
        if not complementary:
            energy = force * elongation(element, force) - energy
        row = Row(element.name, "N", frame.field.zero, element.length, "strain", energy)
        row.formula, row.inputs, row.note = I, {"i": energy}, "nonlinear law"
        rows.append(row)
    for reaction in frame.reactions:
        if force := state.values.get(reaction.number):
            rows += [_halved(row) for row in support_rows(reaction, forces, force)]
    return rows


def _halved(row: Row) -> Row:
    assert row.stiffness is not None
    row.stiffness = row.stiffness._replace(value=2 * row.stiffness.value)
    row.contribution = row.contribution / 2
    return row


def rigid_rows(first: State, second: State, multiply: Multiply, arm: float) -> list[Row]:
    """The products in the actions that do not deform, as if their stiffness were one."""
    field, rows = first.frame.field, []
    for element in second.elements():
        for action, component in element.space.actions.items():
            stiff = action in element.member.rigid and action[0] != "V"
            if stiff or (action == "N" and "N" not in element.stiffness and not element.member.law):
                weight = Stiffness(field.one if field.exact or component < 3 else arm**2)
                diagrams = first.diagram(element, action), second.diagram(element, action)
                rows += multiply(field, element.name, action, *diagrams, weight)
    return rows
