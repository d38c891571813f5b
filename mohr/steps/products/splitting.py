"""How each method splits the product of two states into rows, and what each row must come to.

The values here are read from the solver's diagrams. The steps in `rows.py` are held against them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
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
from mohr.steps.products.segments import Segment, Span, same_function, segments, spans


class Remark(Enum):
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


def _placed(segment: Segment, row: Row, **more: object) -> Product:
    span = segment.span
    first, last = (
        span.elements.index(span.ordinate(*at).element)
        for at in ((segment.start, 1), (segment.end, -1))
    )
    members = tuple(element.name for element in span.elements[first : last + 1])
    if "origin" not in more:
        row.start, row.end = row.start - span.starts[first], row.end - span.starts[first]
    row.member = members[0]
    return Product(row, segment, members, **more)  # type: ignore[arg-type]


def shapes_on(segment: Segment, function: Function) -> list[Part] | None:
    if not isinstance(function, Polynomial) or not segment.span.is_tabulated:
        return None
    return decompose(segment.span.field, function.on(segment.start, segment.end - segment.start))


def _multiplied(
    segment: Segment, real: Sequence[Part], unit: Sequence[Part], remark: Remark | None = None
) -> Iterator[Product]:
    span, stretch = segment.span, (segment.start, segment.end)
    for pair in ((i, k) for i in real for k in unit):
        row = table_row(span.field, "", span.action, stretch, pair, span.stiffness)
        yield _placed(
            segment, row, remark=remark if row.contribution else _why_zero(span.field, *pair)
        )


def _why_zero(field: Field, *pair: Part) -> Remark:
    skew = any(p.kind == "trapezium" and field.same(p.ordinates[0], -p.ordinates[1]) for p in pair)
    if skew and any(
        p.kind in SYMMETRIC or (p.apex and field.same(2 * p.apex, field.one)) for p in pair
    ):
        return Remark.ANTIMETRIC
    return Remark.AT_CENTROID if any(p.kind == "trapezium" for p in pair) else Remark.CANCELS


def _by_table(segment: Segment, remark: Remark | None = None) -> Iterator[Product]:
    real, unit = shapes_on(segment, segment.real), shapes_on(segment, segment.unit)
    if real is None or unit is None:
        return _by_integral(segment)
    return _multiplied(segment, real, unit, remark)


def _peaked(field: Field, pieces: Sequence[Segment], which: str) -> list[Part] | None:
    """A diagram that only kinks: its chord and curve, and a peak for each kink."""
    functions, length = [getattr(piece, which) for piece in pieces], pieces[-1].end
    if not all(isinstance(function, Polynomial) for function in functions):
        return None
    peaks, smooth = [], functions[0]
    for piece, (before, after) in zip(pieces, pairwise(functions), strict=False):
        if not same_function(field, before, after):
            kink = after - before
            if kink.degree != 1 or not field.is_zero(kink.at(piece.end), 100 * kink.at(0)):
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
            real, unit = (_peaked(span.field, pieces, which) for which in ("real", "unit"))
            if real is not None and unit is not None:
                shorter = equal_rows(span.field, cut)
                if len(real) * len(unit) < len(shorter) + (len(shorter) == len(cut)):
                    return list(_multiplied(pieces[0]._replace(end=pieces[-1].end), real, unit))
    return cut


def _by_areas(segment: Segment) -> Iterator[Product]:
    field, real, unit = segment.span.field, segment.real, segment.unit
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
        area = Area(
            part,
            curved is unit,
            mean * length,
            share,
            straight.at(segment.start + share * length) + field.zero,
        )
        row = _plain(segment, area.size * area.ordinate)
        yield _placed(
            segment, row, area=area, remark=None if row.contribution else Remark.AT_CENTROID
        )


def _plain(segment: Segment, integral: Number) -> Row:
    action, stiffness = segment.span.action, segment.span.stiffness
    return Row(
        "", action, segment.start, segment.end, "table", integral / stiffness.value, stiffness
    )


def _by_simpson(segment: Segment) -> Iterator[Product]:
    span, start, end, real, unit = segment
    assert isinstance(real, Polynomial) and isinstance(unit, Polynomial)
    if real.degree + unit.degree > 3:
        yield from _by_table(segment, Remark.PAST_SIMPSON)
        return
    i, k = (
        tuple(f.at(x) + span.field.zero for x in (start, (start + end) / 2, end))
        for f in (real, unit)
    )
    row = _plain(segment, (end - start) * (i[0] * k[0] + 4 * i[1] * k[1] + i[2] * k[2]) / 6)
    yield _placed(
        segment, row, ordinates=(i, k), remark=None if row.contribution else Remark.CANCELS
    )


def runs_backward(span: Span, start: Number, end: Number) -> bool:
    """Whether x is best measured from the far end: a free end, or failing that a pinned one."""
    first, last = span.elements[0], span.elements[-1]
    if span.stiffness.law is not None or not first.axis.reversible:
        return False
    near, far = first.end_kinds[0], last.end_kinds[1]
    return far < near or (far == near and bool(start) and span.field.same(end, span.length))


def _by_integral(segment: Segment) -> Iterator[Product]:
    span, start, end, *functions = segment
    origin = span.elements[0].member.nodes[0]
    if runs_backward(span, start, end):
        origin, start, end = (
            span.elements[-1].member.nodes[1],
            span.length - end,
            span.length - start,
        )
        functions = [function.mirrored(span.length) for function in functions]
    row = integral_row(
        span.field, "", span.action, (start, end), (functions[0], functions[1]), span.stiffness
    )
    yield _placed(segment, row, origin=origin, remark=None if row.contribution else Remark.CANCELS)


def _alike(field: Field, a: Product, b: Product) -> bool:
    """Equal but for mirroring, and for the sign of both diagrams."""

    def sizes(product: Product) -> list[Number]:
        row, area = product.row, product.area
        found = [
            row.contribution,
            row.end - row.start,
            row.stiffness.value if row.stiffness else field.one,
        ]
        ordinates = [*(part.ordinates for part in row.parts or ()), *product.ordinates]
        ordinates += [(area.size, area.ordinate)] if area else []
        found += [sum(v * v for v in own) for own in ordinates]
        return [*found, row.start] if row.functions else found

    def kind(product: Product) -> object:
        row, area = product.row, product.area
        law = row.stiffness and row.stiffness.law
        return (
            row.action,
            row.cause,
            law,
            [p.kind for p in row.parts or ()],
            area and area.part.kind,
            product.remark,
        )

    first, second = sizes(a), sizes(b)
    if kind(a) != kind(b) or len(first) != len(second) or not all(map(field.same, first, second)):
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
    """If `tidy`, the table takes peaks, and a truss takes the table in every method."""
    pieces = segments(span, real, virtual)
    if method == "table" or (tidy and real.statics.structure.truss):
        return _table_rows(span, pieces, tidy and _kinks_under_forces(span, (real, virtual)))
    _refuse_unsuited(span, pieces, method)
    view = {"vereshchagin": _by_areas, "simpson": _by_simpson}.get(method, _by_integral)
    return [product for piece in pieces if piece.real and piece.unit for product in view(piece)]


def hand_products(real: State, virtual: State, method: str) -> list[Product]:
    """Member by member, with no row folded; then springs, settlements and imposed strains."""
    field, found = real.statics.field, list[Product]()
    for span in spans(real, virtual, joined=False):
        found += products_on(span, real, virtual, method, tidy=False)
    rows = work_rows(real, virtual, by_table)
    found += [Product(row, members=(row.member,)) for row in rows if row.cause]
    size = 0 if field.exact else sum(abs(row.contribution) for row in rows)
    held_against(
        field, total(field, (p.row for p in found)), total(field, rows), size, f"a sum by {method}"
    )
    return found
