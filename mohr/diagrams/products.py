"""Multiplies two diagrams into rows: by the table, or by direct integration to check it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from itertools import product
from typing import NamedTuple, TypeAlias

import sympy as sp

from mohr.algebra.calculus.functions import Function, Piece, Polynomial, definite
from mohr.algebra.calculus.integrals import over_stiffness
from mohr.algebra.field import Field
from mohr.algebra.number import Number, plus
from mohr.common.sentences import later
from mohr.diagrams import table
from mohr.diagrams.catalogue import NamedShapes, Part, decompose
from mohr.diagrams.diagram import Diagram, overlay


class Stiffness(NamedTuple):
    """A constant, or a constant times a law in x."""

    value: Number
    law: sp.Expr | None = None
    inverse: Function | None = None  # 1/law, where that can be integrated directly


class Cause(Enum):
    """What deforms in a row that is no product of two diagrams. The values are for readers."""

    SPRING = later("spring")
    SETTLEMENT = later("settlement")
    LAW = later("nonlinear law")
    WARMING = later("temperature")
    GRADIENT = later("temperature difference")
    MISFIT = later("misfit")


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
    cause: Cause | None = None
    by_quadrature: bool = False


Multiply: TypeAlias = Callable[[Field, str, str, Diagram, Diagram, Stiffness], list[Row]]
I, K = sp.symbols("i k")


def total(field: Field, rows: Iterable[Row]) -> Number:
    """The sum of the rows' contributions."""
    value = field.zero
    for row in rows:
        value = plus(value, row.contribution)
    return value


def plain_row(
    name: str,
    action: str,
    length: Number,
    cause: Cause,
    i: Number,
    k: Number | None = None,
    stiffness: Number | None = None,
) -> Row:
    """A row that needs no table: i, times k and over the stiffness where these are given."""
    source = "strain" if cause is Cause.LAW else "support"
    row = Row(name, action, length * 0, length, source, i, formula=I, inputs={"i": i}, cause=cause)
    if k is not None:
        row.contribution = i * k
        row.formula = I * K
        row.inputs = {"i": i, "k": k}
    if stiffness is not None:
        row.stiffness = Stiffness(stiffness)
        row.contribution = row.contribution / stiffness
    return row


def shapes_of(
    field: Field, piece: Piece[Function], start: Number, end: Number
) -> list[Part] | None:
    """The catalogued shapes of a piece between two positions; None where it has none."""
    if isinstance(piece.value, NamedShapes):
        return list(piece.value.parts)
    if not isinstance(piece.value, Polynomial):
        return None
    return decompose(field, piece.value.on(start, end - start))


def table_row(
    field: Field,
    member: str,
    action: str,
    span: tuple[Number, Number],
    parts: tuple[Part, Part],
    stiffness: Stiffness,
) -> Row:
    """The product of two catalogued shapes over a span of constant stiffness."""
    start, end = span
    formula = table.look_up(field, *parts)
    value = table.evaluate(field, formula, *parts, end - start) / stiffness.value
    return Row(member, action, start, end, "table", value, stiffness, parts, formula.expression)


def integral_row(
    field: Field,
    member: str,
    action: str,
    span: tuple[Number, Number],
    functions: tuple[Function, Function],
    stiffness: Stiffness,
) -> Row:
    """The product of two functions over a span, integrated directly."""
    integrand = functions[0] * functions[1]
    if stiffness.law is None:
        value = definite(integrand, *span)
        by_quadrature = False
    elif stiffness.inverse is not None:
        value = definite(stiffness.inverse * integrand, *span)
        by_quadrature = not field.exact
    else:
        value, by_quadrature = over_stiffness(field, integrand, stiffness.law, *span)
    value = (value + field.zero) / stiffness.value
    return Row(
        member,
        action,
        *span,
        "integral",
        value,
        stiffness,
        functions=functions,
        by_quadrature=by_quadrature,
    )


def by_table(
    field: Field, member: str, action: str, first: Diagram, second: Diagram, stiffness: Stiffness
) -> list[Row]:
    """A row for each pair of shapes. What the table lacks is integrated; zero rows are left out."""
    rows: list[Row] = []
    for start, end, a, b in overlay(field, first, second):
        if not (a.value and b.value):
            continue
        span = start, end
        real = shapes_of(field, a, start, end)
        unit = shapes_of(field, b, start, end)
        if real is None or unit is None or stiffness.law is not None:
            rows.append(integral_row(field, member, action, span, (a.value, b.value), stiffness))
            continue
        for parts in product(real, unit):
            rows.append(table_row(field, member, action, span, parts, stiffness))
    return [row for row in rows if row.contribution]


def by_integration(
    field: Field, member: str, action: str, first: Diagram, second: Diagram, stiffness: Stiffness
) -> list[Row]:
    """The same sum from the diagrams' functions, with neither shapes nor table."""
    return [
        integral_row(field, member, action, (start, end), (a.value, b.value), stiffness)
        for start, end, a, b in overlay(field, first, second)
        if a.value and b.value
    ]
