"""Multiplies two diagrams into rows: by the table, or by direct integration to check it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.field import Field, Number, plus
from mohr.algebra.functions import Function, Polynomial, definite
from mohr.algebra.integrals import over_stiffness
from mohr.diagrams import table
from mohr.diagrams.catalogue import Part, decompose
from mohr.diagrams.diagram import Diagram, Piece, overlay


class Stiffness(NamedTuple):
    """A constant, or a constant times a law in x."""

    value: Number
    law: sp.Expr | None = None


@dataclass(slots=True)
class Row:
    """One line of the hand calculation, in the arithmetic's own numbers."""

    member: str
    action: str
    start: Number
    end: Number
    source: str  # "table", "integral", "strain", "support" or "statics"
    contribution: Number
    stiffness: Stiffness | None = None
    parts: tuple[Part, Part] | None = None
    formula: sp.Expr | None = None
    inputs: dict[str, Number] | None = None  # where `parts` do not give them
    functions: tuple[Function, Function] | None = None
    note: str = ""


Multiply: TypeAlias = Callable[[Field, str, str, Diagram, Diagram, Stiffness], list[Row]]
BY_QUADRATURE = "no closed form found: by quadrature"


def total(field: Field, rows: Iterable[Row]) -> Number:
    value = field.zero
    for row in rows:
        value = plus(value, row.contribution)
    return value


def shapes_of(field: Field, piece: Piece, start: Number, end: Number) -> list[Part] | None:
    """The catalogued shapes of a piece between two positions; None where it has none."""
    if piece.parts and field.same(piece.start, start) and field.same(piece.end, end):
        return list(piece.parts)
    if not isinstance(piece.function, Polynomial):
        return None
    return decompose(field, piece.function.on(start, end - start))


def table_row(
    field: Field,
    member: str,
    action: str,
    span: tuple[Number, Number],
    parts: tuple[Part, Part],
    stiffness: Stiffness,
) -> Row:
    formula = table.look_up(field, *parts)
    value = table.evaluate(field, formula, *parts, span[1] - span[0]) / stiffness.value
    return Row(member, action, *span, "table", value, stiffness, parts, formula.expression)


def integral_row(
    field: Field,
    member: str,
    action: str,
    span: tuple[Number, Number],
    functions: tuple[Function, Function],
    stiffness: Stiffness,
) -> Row:
    integrand, numeric = functions[0] * functions[1], False
    if stiffness.law is None:
        value = definite(integrand, *span)
    else:
        value, numeric = over_stiffness(field, integrand, stiffness.law, *span)
    value = (value + field.zero) / stiffness.value
    note = BY_QUADRATURE if numeric else ""
    return Row(member, action, *span, "integral", value, stiffness, functions=functions, note=note)


def by_table(
    field: Field, member: str, action: str, first: Diagram, second: Diagram, stiffness: Stiffness
) -> list[Row]:
    rows: list[Row] = []
    for start, end, a, b in overlay(field, first, second) if first and second else ():
        if not ((a.function or a.parts) and (b.function or b.parts)):
            continue
        real, unit = shapes_of(field, a, start, end), shapes_of(field, b, start, end)
        if real is None or unit is None or stiffness.law is not None:
            pair = a.function, b.function
            rows.append(integral_row(field, member, action, (start, end), pair, stiffness))
        else:
            rows += [
                table_row(field, member, action, (start, end), (i, k), stiffness)
                for i in real
                for k in unit
            ]
    return [row for row in rows if row.contribution]


def by_integration(
    field: Field, member: str, action: str, first: Diagram, second: Diagram, stiffness: Stiffness
) -> list[Row]:
    """The same sum from the diagrams' functions, with neither shapes nor table."""
    return [
        integral_row(field, member, action, (start, end), (a.function, b.function), stiffness)
        for start, end, a, b in (overlay(field, first, second) if first and second else ())
        if a.function and b.function
    ]
