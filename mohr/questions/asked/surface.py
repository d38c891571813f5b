"""A train's worst position and the worst place together.

While no axle passes a node or the section, a result is a polynomial in both. The plane of place and
position is cut into such cells. Each is searched on its edges and inside, in floats; the winner is
then worked out again in the model's own arithmetic.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev as cheb
from numpy.polynomial import polynomial as poly

from mohr.algebra.calculus.functions import Function, Polynomial
from mohr.algebra.field import Number
from mohr.analysis.loading import Loading
from mohr.analysis.solving import Solved
from mohr.errors import InputError
from mohr.model.queries import Quantity
from mohr.questions.asked.track import Leg, Track
from mohr.questions.elastic import diagram_of, integrable

_SHARES = np.array([0.1, 0.37, 0.63, 0.9])  # an influence line is a cubic, so four loads fix it
_GRID = cheb.chebpts2(13)
_TO_SERIES = np.linalg.inv(cheb.chebvander(_GRID, 12))


class Bound(NamedTuple):
    """A place on the member: fixed, or under an axle."""

    fixed: Number = None
    axle: int = -1


class Cell(NamedTuple):
    way: int
    heads: tuple[Number, Number]
    sides: tuple[Bound, Bound]
    at: Callable[[Any, Any], Any]  # of the shares across it and along it, from -1 to 1
    place: Callable[[float, float], tuple[float, float]]  # x and the train's head


def _powers(function: Function, number: Callable[[Number], float]) -> Any:
    if not isinstance(function, Polynomial):
        raise InputError("the member is curved; ask at a place on it, as in max(M(AB, 3))")
    return np.array([*map(number, function), *[0.0] * 12][:12])


class Surface:
    """One quantity along one member. `number` makes floats, and `floats` is the bare structure."""

    def __init__(
        self,
        solved: Solved,
        floats: Solved,
        track: Track,
        quantity: Quantity,
        number: Callable[[Number], float],
    ) -> None:
        self.track, self.number, self.quantity = track, number, quantity
        self.element = element = solved.statics.elements[quantity.member or ""]
        if not all(leg.element.uniform for leg in track.legs) or (
            quantity.kind == "motion" and not integrable(solved, element)
        ):
            raise InputError(
                "the worst place under a train is sought on straight beams of constant stiffness; "
                "ask at a place, as in max(M(AB, 3))"
            )
        self.own = next(
            (leg for leg in track.legs if leg.element is element and element.member.kind == "beam"),
            None,
        )
        self.static = [
            (piece.start, piece.end, _powers(piece.value, number))
            for piece in diagram_of(solved, quantity)
        ]
        self.distances = [solved.field.lift(d) for d in track.train.distances]
        self.forces = [number(solved.field.lift(force)) for force in track.forces]
        self.unit = [self._under_a_unit(floats, leg) for leg in track.legs]

    def _under_a_unit(self, floats: Solved, leg: Leg) -> Any:
        """By the side of the load, the power of x, and the power of the load's share of its leg."""
        element, found = floats.statics.elements[leg.element.name], []
        for share in _SHARES.tolist():
            loading, force = Loading(), self.track.train.component
            if element.member.kind == "beam":
                loading.on_member(element, share * element.length, {force: 1.0})
            for node, part in zip(element.member.nodes, (1 - share, share), strict=True):
                loading.on_node(node, {force: part * (element.member.kind != "beam")})
            pieces = diagram_of(
                Solved(floats.method, floats.method.respond(loading)), self.quantity
            )
            found.append([_powers(pieces[n].value, float) for n in (0, -1)])
        return np.linalg.solve(poly.polyvander(_SHARES, 3), np.reshape(found, (4, -1))).T.reshape(
            2, 12, 4
        )

    def _function(self, way: int, head: float, x: float) -> Callable[[Any, Any], Any]:
        """The result as it runs in the cell that holds this point."""
        number, terms = self.number, []
        static = next((c for _, end, c in self.static if x < number(end)), self.static[-1][2])
        for distance, force in zip(map(number, self.distances), self.forces, strict=True):
            for leg, unit in zip(self.track.legs, self.unit, strict=True):
                start, length = number(leg.start) + way * distance, number(leg.element.length)
                if 0 <= head - start < length:
                    zero, scale = start + length * (leg.way < 0), leg.way / length
                    terms.append((force * unit[int(x > (head - zero) * leg.way)], zero, scale))
        return lambda xs, heads: (
            poly.polyval(xs, static)
            + sum(poly.polyval2d(xs, (heads - zero) * scale, c) for c, zero, scale in terms)
        )

    def cells(self) -> Iterator[Cell]:
        number, legs, own = self.number, self.track.legs, self.own
        marks = [
            *(leg.start for leg in legs),
            self.track.length,
            *(own.along(x) for x, *_ in self.static if own),
        ]
        fixed = [Bound(x) for x in (*(start for start, *_ in self.static), self.element.length)]
        for way in (1, -1):
            breaks = {
                round(number(x + way * d) / number(self.track.length), 12): x + way * d
                for x in marks
                for d in self.distances
            }
            for heads in pairwise(breaks[key] for key in sorted(breaks)):
                first, last = map(number, heads)
                lines = [((number(bound.fixed),) * 2, bound) for bound in fixed]
                for axle, distance in enumerate(self.distances if own else ()):
                    assert own is not None
                    xs = (
                        number(own.local(heads[0] - way * distance)),
                        number(own.local(heads[1] - way * distance)),
                    )
                    lines += [(xs, Bound(axle=axle))] * (
                        0 < sum(xs) / 2 < number(self.element.length)
                    )
                lines.sort(key=lambda pair: sum(pair[0]))
                for (low, a), (high, b) in pairwise(lines):
                    yield self._cell(way, heads, (a, b), (first, last), low, high)

    def _cell(
        self,
        way: int,
        heads: tuple[Number, Number],
        sides: tuple[Bound, Bound],
        ends: tuple[float, float],
        low: tuple[float, ...],
        high: tuple[float, ...],
    ) -> Cell:
        def place(u: Any, v: Any) -> tuple[Any, Any]:
            left, right, head = (a + (b - a) * (v + 1) / 2 for a, b in (low, high, ends))
            return left + (right - left) * (u + 1) / 2, head

        function = self._function(way, *place(0, 0)[::-1])
        return Cell(way, heads, sides, lambda u, v: function(*place(u, v)), place)

    def envelope(self, xs: Any) -> tuple[Any, Any]:
        """The least and the largest value at these places, for drawing."""
        low, high = np.full(len(xs), np.inf), np.full(len(xs), -np.inf)
        for cell in self.cells():
            for v in np.linspace(-1, 1, 9):
                (left, _), (right, _) = cell.place(-1, v), cell.place(1, v)
                inside = (left - 1e-9 <= xs) & (xs <= right + 1e-9)
                if right > left and inside.any():
                    values = cell.at(
                        2 * (xs[inside] - left) / (right - left) - 1, np.full(inside.sum(), v)
                    )
                    low[inside], high[inside] = (
                        np.minimum(low[inside], values),
                        np.maximum(high[inside], values),
                    )
        return low, high


def _on_a_line(series: Any) -> list[float]:
    slope = cheb.chebtrim(cheb.chebder(series), 1e-11 * abs(series).max())
    return [
        -1.0,
        1.0,
        *(
            float(r.real)
            for r in cheb.chebroots(slope)
            if abs(r.imag) < 1e-7 and abs(r.real) < 1 - 1e-9
        ),
    ]


def _candidates(values: Any) -> Iterator[tuple[float, float]]:
    """On the four edges, and by Newton's method from the best point inside."""
    series = _TO_SERIES @ values @ _TO_SERIES.T
    for edge in (-1.0, 1.0):
        yield from ((edge, v) for v in _on_a_line(cheb.chebval(edge, series)))
        yield from ((u, edge) for u in _on_a_line(cheb.chebval(edge, series.T)))
    point: Any = _GRID[1:-1][list(np.unravel_index(values[1:-1, 1:-1].argmax(), (11, 11)))]
    slopes = [cheb.chebder(series, axis=axis) for axis in (0, 1)]
    for _ in range(20):
        curvature = [
            [cheb.chebval2d(point[0], point[1], cheb.chebder(slope, axis=axis)) for axis in (0, 1)]
            for slope in slopes
        ]
        point = np.clip(
            point
            - np.linalg.lstsq(
                curvature, [cheb.chebval2d(point[0], point[1], slope) for slope in slopes]
            )[0],
            -1,
            1,
        )
    yield float(point[0]), float(point[1])


def best_cell(surface: Surface, sign: int) -> tuple[float, Cell, float, float]:
    """The largest of `sign` times the result, its cell, and the shares across and along it."""
    grids = [
        (sign * cell.at(*np.meshgrid(_GRID, _GRID, indexing="ij")), cell)
        for cell in surface.cells()
    ]
    top, size = (
        max(values.max() for values, _ in grids),
        max(abs(values).max() for values, _ in grids),
    )
    best = -np.inf, grids[0][1], -1.0, -1.0
    for values, cell in grids:
        # On this grid no polynomial of these degrees hides a peak of a fifth of its range.
        for u, v in (
            _candidates(values) if values.max() + 0.2 * np.ptp(values) >= top - 1e-9 * size else ()
        ):
            if (value := sign * float(cell.at(u, v))) > best[0] + 1e-11 * size:
                best = value, cell, u, v
    return best
