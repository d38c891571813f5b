"""How each method splits the product of two states into rows, and what each row must come to.

The values here are read from the solver's diagrams. The steps in `rows.py` are held against them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, definite
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.analysis.agreement import held_against
from mohr.analysis.components import MZ
from mohr.analysis.state import State
from mohr.analysis.work import work_rows
from mohr.diagrams.catalogue import SYMMETRIC, Part, decompose
from mohr.diagrams.products import Row, by_table, integral_row, table_row, total
from mohr.errors import InputError, OrderError
from mohr.steps.products.segments import LEEWAY, Segment, Span, same_function, segments, spans


class Remark(Enum):
    """Why a row is zero, or why it is not worked by the method that was asked for."""

    ANTIMETRIC = auto()  # zero, as one shape is symmetric and the other antimetric
    AT_CENTROID = auto()  # zero, as the straight diagram is zero under the other's centroid
    CANCELS = auto()  # zero, as its positive and negative parts are equal
    BOTH_CURVED = auto()  # Vereshchagin's rule does not hold, so the table gives it
    PAST_SIMPSON = auto()  # the product is past the cubic, so the table gives it


class Area(NamedTuple):
    """Vereshchagin: one figure's area times the straight diagram's ordinate at its centroid."""

    part: Part
    of_unit: bool  # the figure is the unit diagram's, since that is the curved one
    size: Number
    share: Number  # of the segment, at which the centroid lies
    ordinate: Number


@dataclass
class Product:
    """A row. Its own `row` has positions from the first node of `members[0]`, or from `origin`."""

    row: Row
    segment: Segment | None = None  # None for a spring, a settlement or an imposed strain
    members: tuple[str, ...] = ()
    area: Area | None = None
    ordinates: tuple[tuple[Number, ...], ...] = ()  # Simpson: start, middle and end of each diagram
    origin: str = ""
    remark: Remark | None = None


def _placed(segment: Segment, row: Row, remark: Remark | None, origin: str = "") -> Product:
    """The row with the members that it lies on. Without an `origin`, x is that of the first."""
    span = segment.span
    first = span.elements.index(span.ordinate(segment.start, 1).element)
    last = span.elements.index(span.ordinate(segment.end, -1).element)
    members = tuple(element.name for element in span.elements[first : last + 1])
    if not origin:
        row.start -= span.starts[first]
        row.end -= span.starts[first]
    row.member = members[0]
    return Product(row, segment, members, origin=origin, remark=remark)


def _if_zero(row: Row, remark: Remark) -> Remark | None:
    return None if row.contribution else remark


def shapes_on(segment: Segment, function: Function) -> list[Part] | None:
    """A function on the segment as shapes of the table; None if the table has none for it."""
    if not isinstance(function, Polynomial) or not segment.span.is_tabulated:
        return None
    return decompose(segment.span.field, function.on(segment.start, segment.end - segment.start))


def _multiplied(
    segment: Segment, real: Sequence[Part], unit: Sequence[Part], remark: Remark | None = None
) -> Iterator[Product]:
    """A row from the table for each shape of one diagram with each of the other."""
    span = segment.span
    stretch = segment.start, segment.end
    for pair in ((i, k) for i in real for k in unit):
        row = table_row(span.field, "", span.action, stretch, pair, span.stiffness)
        yield _placed(segment, row, remark if row.contribution else _why_zero(span.field, *pair))


def _why_zero(field: Field, *pair: Part) -> Remark:
    """The reason that a person would give why two shapes have no product."""
    trapezia = [part for part in pair if part.kind == "trapezium"]
    is_skew = any(field.same(part.ordinates[0], -part.ordinates[1]) for part in trapezia)
    if is_skew and any(_is_symmetric(field, part) for part in pair):
        return Remark.ANTIMETRIC
    return Remark.AT_CENTROID if trapezia else Remark.CANCELS


def _is_symmetric(field: Field, part: Part) -> bool:
    if part.kind in SYMMETRIC:
        return True
    return part.apex is not None and field.same(2 * part.apex, field.one)


def _by_table(segment: Segment, remark: Remark | None = None) -> Iterator[Product]:
    """The rows of a segment from the table, or its integral if the table lacks a shape."""
    real, unit = shapes_on(segment, segment.real), shapes_on(segment, segment.unit)
    if real is None or unit is None:
        return _by_integral(segment)
    return _multiplied(segment, real, unit, remark)


def _peaked(
    field: Field, pieces: Sequence[Segment], diagram: Sequence[Function]
) -> list[Part] | None:
    """A diagram, given on each piece, as its chord and curve and a peak for each kink.

    None if it does more than kink.
    """
    functions = [function for function in diagram if isinstance(function, Polynomial)]
    if len(functions) < len(diagram):
        return None
    length = pieces[-1].end
    peaks = []
    smooth = functions[0]
    for piece, (before, after) in zip(pieces, pairwise(functions), strict=False):
        if not same_function(field, before, after):
            kink = after - before
            if kink.degree != 1 or not field.is_zero(
                kink.at(piece.end), LEEWAY * kink.at(field.zero)
            ):
                return None
            height = -kink.coefficients[1] * piece.end * (length - piece.end) / length
            peaks.append(Part("peak", (height,), apex=piece.end / length))
            smooth = smooth - Polynomial([0, height / piece.end])
    parts = decompose(field, smooth.on(field.zero, length))
    return None if parts is None else parts + peaks


def _kinks_under_forces(span: Span, states: Sequence[State]) -> bool:
    """Whether each kink is that of a moment under a force, whose peak is F a b/s."""
    loads = (state.loading.on_members.get(e.name) for state in states for e in span.elements)
    has_couples = any(spread.components[MZ] for own in loads if own for spread in own.spreads)
    return span.action[0] == "M" and span.elements[0].uniform and not has_couples


def _table_rows(span: Span, pieces: Sequence[Segment], with_peaks: bool) -> list[Product]:
    """Cut at each kink, or with a peak laid over the chord if that is no longer."""
    cut = [product for piece in pieces if piece.real and piece.unit for product in _by_table(piece)]
    if with_peaks and len(pieces) > 1:
        with suppress(OrderError):
            peaked = _rows_with_peaks(span.field, pieces, cut)
            if peaked is not None:
                return peaked
    return cut


def _rows_with_peaks(
    field: Field, pieces: Sequence[Segment], cut: Sequence[Product]
) -> list[Product] | None:
    """The rows of the whole span at once; None if the rows that are `cut` read better."""
    real = _peaked(field, pieces, [piece.real for piece in pieces])
    unit = _peaked(field, pieces, [piece.unit for piece in pieces])
    if real is None or unit is None:
        return None
    count = len(real) * len(unit)
    lines = len(equal_rows(field, cut))
    # At a tie the peaks win, unless symmetry has folded some of the cut rows.
    if count > lines or (count == lines and lines < len(cut)):
        return None
    return list(_multiplied(pieces[0]._replace(end=pieces[-1].end), real, unit))


def _by_areas(segment: Segment) -> Iterator[Product]:
    """Vereshchagin's rule: a row for each figure of the curved diagram."""
    field = segment.span.field
    real = segment.real
    unit = segment.unit
    assert isinstance(real, Polynomial) and isinstance(unit, Polynomial)
    curved, straight = (unit, real) if unit.degree > 1 else (real, unit)
    parts = shapes_on(segment, curved)
    if straight.degree > 1 or parts is None:
        yield from _by_table(segment, Remark.BOTH_CURVED)
        return
    if parts and parts[0].kind == "trapezium":  # two triangles have centroids, whatever their signs
        left, right = parts[0].ordinates
        parts[:1] = [Part("triangle", (left,), True), Part("triangle", (right,))]
    length = segment.end - segment.start
    for part in parts:
        ((_, _, shape),) = part.pieces(field)
        mean = definite(shape, field.zero, field.one)
        share = definite(shape * Polynomial([0, field.one]), field.zero, field.one) / mean
        ordinate = straight.at(segment.start + share * length) + field.zero
        area = Area(part, curved is unit, mean * length, share, ordinate)
        row = _plain(segment, area.size * area.ordinate)
        yield replace(_placed(segment, row, _if_zero(row, Remark.AT_CENTROID)), area=area)


def _plain(segment: Segment, integral: Number) -> Row:
    """The row for an integral that was found without the table."""
    action = segment.span.action
    stiffness = segment.span.stiffness
    return Row(
        "", action, segment.start, segment.end, "table", integral / stiffness.value, stiffness
    )


def _by_simpson(segment: Segment) -> Iterator[Product]:
    """Simpson's rule, which is exact up to a cubic product."""
    span, start, end, real, unit = segment
    assert isinstance(real, Polynomial) and isinstance(unit, Polynomial)
    if real.degree + unit.degree > 3:
        yield from _by_table(segment, Remark.PAST_SIMPSON)
        return
    places = start, (start + end) / 2, end
    i = tuple(real.at(x) + span.field.zero for x in places)
    k = tuple(unit.at(x) + span.field.zero for x in places)
    row = _plain(segment, (end - start) * (i[0] * k[0] + 4 * i[1] * k[1] + i[2] * k[2]) / 6)
    yield replace(_placed(segment, row, _if_zero(row, Remark.CANCELS)), ordinates=(i, k))


def runs_backward(span: Span, start: Number, end: Number) -> bool:
    """Whether x is best measured from the far end: a free end, or failing that a pinned one."""
    first, last = span.elements[0], span.elements[-1]
    if span.stiffness.law is not None or not first.axis.reversible:
        return False
    near, far = first.end_kinds[0], last.end_kinds[1]
    return far < near or (far == near and bool(start) and span.field.same(end, span.length))


def _by_integral(segment: Segment) -> Iterator[Product]:
    """The one row of the segment's integral, with x from the end that suits it."""
    span, start, end, real, unit = segment
    origin = span.elements[0].member.nodes[0]
    if runs_backward(span, start, end):
        origin = span.elements[-1].member.nodes[1]
        start, end = span.length - end, span.length - start
        real, unit = real.mirrored(span.length), unit.mirrored(span.length)
    row = integral_row(span.field, "", span.action, (start, end), (real, unit), span.stiffness)
    yield _placed(segment, row, _if_zero(row, Remark.CANCELS), origin)


def _sizes(field: Field, product: Product) -> list[Number]:
    """The numbers of a row that stay as they are if it is mirrored, or its signs are turned."""
    row = product.row
    area = product.area
    stiffness = row.stiffness.value if row.stiffness else field.one
    found = [row.contribution, row.end - row.start, stiffness]
    ordinates = [*(part.ordinates for part in row.parts or ()), *product.ordinates]
    if area:
        ordinates.append((area.size, area.ordinate))
    found += [sum((v * v for v in own), field.zero) for own in ordinates]
    if row.functions:
        found.append(row.start)
    return found


def _kind(product: Product) -> object:
    """All but the numbers that two rows must share to be written as one."""
    row = product.row
    area = product.area
    law = row.stiffness and row.stiffness.law
    shapes = [part.kind for part in row.parts or ()]
    return row.action, row.cause, law, shapes, area and area.part.kind, product.remark


def _alike(field: Field, a: Product, b: Product) -> bool:
    """Whether two rows are equal but for mirroring, and for the sign of both diagrams."""
    if _kind(a) != _kind(b):
        return False
    first, second = _sizes(field, a), _sizes(field, b)
    if len(first) != len(second) or not all(map(field.same, first, second)):
        return False
    pairs = zip(a.row.functions or (), b.row.functions or (), strict=True)
    return all(_same_but_for_sign(field, *pair) for pair in pairs)


def _same_but_for_sign(field: Field, a: Function, b: Function) -> bool:
    if isinstance(a, Polynomial) and isinstance(b, Polynomial):
        return same_function(field, a, b) or same_function(field, a, -b)
    first, second = (sp.expand(function.expression(field, X)) for function in (a, b))
    return bool(first in (second, -second))


def equal_rows(field: Field, products: Sequence[Product]) -> list[list[int]]:
    """The numbers of the rows, in groups that can be written once."""
    groups: list[list[int]] = []
    for number, product in enumerate(products):
        twins = (group for group in groups if _alike(field, products[group[0]], product))
        group = next(twins, None) if product.segment else None
        if group is None:
            groups.append([number])
        else:
            group.append(number)
    return groups


def _refuse_unsuited(span: Span, pieces: Sequence[Segment], method: str) -> None:
    """Vereshchagin's and Simpson's rules need polynomials and a constant stiffness."""
    element = span.elements[0]
    functions = (function for piece in pieces for function in (piece.real, piece.unit))
    is_plain = span.is_tabulated and all(isinstance(f, Polynomial) for f in functions)
    if method in ("vereshchagin", "simpson") and not is_plain:
        cause = "it is curved" if element.axis.curved else "its stiffness varies"
        raise InputError(
            f"the method {method} does not suit member {element.name}, since {cause}; use "
            "integral or table"
        )


def products_on(span: Span, real: State, virtual: State, method: str, tidy: bool) -> list[Product]:
    """The rows of one span.

    If `tidy`, the table takes peaks, and a truss always takes the table.
    """
    pieces = segments(span, real, virtual)
    if method == "table" or (tidy and real.statics.structure.truss):
        return _table_rows(span, pieces, tidy and _kinks_under_forces(span, (real, virtual)))
    _refuse_unsuited(span, pieces, method)
    view = {"vereshchagin": _by_areas, "simpson": _by_simpson}.get(method, _by_integral)
    return [product for piece in pieces if piece.real and piece.unit for product in view(piece)]


def hand_products(real: State, virtual: State, method: str) -> list[Product]:
    """Member by member, with no row folded; then springs, settlements and imposed strains."""
    field = real.statics.field
    found: list[Product] = []
    for span in spans(real, virtual, joined=False):
        found += products_on(span, real, virtual, method, tidy=False)
    rows = work_rows(real, virtual, by_table)
    found += [Product(row, members=(row.member,)) for row in rows if row.cause]
    size = field.total_size(row.contribution for row in rows)
    held_against(
        field, total(field, (p.row for p in found)), total(field, rows), size, f"a sum by {method}"
    )
    return found
