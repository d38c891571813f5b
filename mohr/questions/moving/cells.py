"""A train's worst position and the worst place together, in floats.

While no axle passes a node or the section, a result is one smooth function of both. The plane of
place and position is cut into such cells. A grid on each shows where the peak may lie, and each
such spot is followed uphill. Places across a cell (u) and along it (v) run from -1 to 1.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev as cheb

from mohr.algebra.field import Number
from mohr.questions.moving.bays import TRAIN, Bay, Part
from mohr.questions.moving.sheets import MANY, series_at

_SAME_PLACE = 1e-11  # of the track's length
_SAME_VALUE = 1e-12
_GRID = cheb.chebpts2(MANY)
_HIDDEN = 0.25  # of a cell's range: no peak stands so far above the grid
_WINDOW = np.array([0, -4, -3, -2, -1, 1, 2, 3, 4]) / 4
_ROUGH_ROUNDS = 3  # in which lanes are read from a table
_MOST_ROUNDS = 80
_TABLE = cheb.chebpts2(257)
FIXED = -1  # in place of a term's number: the side of the cell is an end of the bay


class Cells(NamedTuple):
    """Arrays with one row for each cell."""

    way: Any  # 0 where the train is off the structure
    heads: Any  # at v = -1 and 1: the numbers of an edge, and of the term that stands on it
    sides: Any  # at u = -1 and 1: the number of the term that stands at the section
    lines: Any  # the section of each side, at v = -1 and 1
    series: Any  # what the train gives, by the degree in the section and that in v

    def rows(self, rows: Any) -> Cells:
        return Cells(*(array[rows] for array in self))

    def at(self, u: Any, v: Any) -> tuple[Any, Any]:
        """The sections and the train's effect, by cell, by u and by v."""
        first, last = self.lines[..., :1], self.lines[..., 1:]
        sides = first + (last - first) * (v[:, None] + 1) / 2
        low, high = sides[:, :1], sides[:, 1:]
        sections = low + (high - low) * (u[..., None] + 1) / 2
        by_section = cheb.chebvander(v, self.series.shape[2] - 1) @ self.series.swapaxes(1, 2)
        return sections, series_at(by_section[:, None], sections)


class Spot(NamedTuple):
    value: float  # times the sign of the extreme
    plane: Plane
    cell: Cells  # of one row
    u: float
    v: float


class Plane:
    """The cells of one bay."""

    def __init__(self, bay: Bay) -> None:
        self.bay, self.number, self.terms = bay, bay.survey.number, bay.survey.terms
        self.blocks = next(iter(bay.sheets.values())).blocks if bay.sheets else []
        self.edges: list[Number] = [block.leg.along(block.first) for block in self.blocks]
        self.edges += [block.leg.along(block.last) for block in self.blocks[-1:]]

    @cached_property
    def _series(self) -> Any:
        """By kind of term and by block, with one more before the track and one after it."""
        shape = np.max([sheet.series.shape[2:] for sheet in self.bay.sheets.values()], axis=0)
        series = np.zeros((2, len(self.blocks) + 2, 2, *shape))
        for is_patch, sheet in self.bay.sheets.items():
            across, along = sheet.series.shape[2:]
            series[int(is_patch), 1:-1, :, :across, :along] = sheet.series
            for number in range(len(self.blocks) * is_patch):  # it covers those before, too
                series[1, number + 2 :, :, :across, 0] += sheet.whole(number)
        return series

    def _strips(self, edges: Any, shifts: Any) -> tuple[Any, Any]:
        """The heads between which no term meets an edge; and those with both ends occupied."""
        events, close = np.add.outer(edges, shifts), _SAME_PLACE * edges[-1]
        order = np.argsort(events.ravel(), kind="stable")
        order = order[np.diff(events.ravel()[order], prepend=-np.inf) > close]
        both = np.flatnonzero((abs(np.subtract.outer(events[0], events[-1])) <= close).any(axis=1))
        numbers = np.vstack(
            [np.column_stack([order[:-1], order[1:]]), np.column_stack([both, both])]
        )
        return np.stack(np.unravel_index(numbers, events.shape), axis=-1), events.ravel()[numbers]

    def _cells(self, way: int) -> Cells:
        edges = np.array([*map(self.number, self.edges)])
        shifts = way * np.array([self.number(term.distance) for term in self.terms])
        names, heads = self._strips(edges, shifts)
        places = heads[:, None, :] - shifts[:, None]  # by strip, term and end of the strip
        close = _SAME_PLACE * edges[-1]
        blocks = np.searchsorted([edges[0] - close, *edges[1:] + close], places.mean(axis=-1))
        starts, widths = np.array([0, *edges]), np.array([np.inf, *np.diff(edges), np.inf])
        ends = 2 * (places - starts[blocks, None]) / widths[blocks, None] - 1
        count = self._series.shape[-1]
        shares = (cheb.chebpts1(count) + 1) / 2
        powers = cheb.chebvander(ends[..., :1] + np.diff(ends) * shares, count - 1)
        powers = np.linalg.inv(cheb.chebvander(cheb.chebpts1(count), count - 1)) @ powers
        kinds = np.array([term.is_patch for term in self.terms], int)
        sizes = np.array([term.size * (way if term.is_patch else 1) for term in self.terms])
        effects = self._series[kinds, blocks] @ powers[:, :, None].swapaxes(-1, -2)
        effects *= sizes[:, None, None, None]
        creases = np.array([0, *(block.leg.way * block.is_own for block in self.blocks), 0])[blocks]
        return self._between_terms(
            way,
            names,
            effects,
            np.where(creases[..., None], creases[..., None] * ends, 1.0),
            creases != 0,
        )

    @staticmethod
    def _between_terms(way: int, names: Any, effects: Any, lines: Any, is_on: Any) -> Cells:
        """The terms on the bay cut each strip into cells; the section passes one after another."""
        strips = np.arange(len(names))[:, None]
        order = np.argsort(np.where(is_on, lines.mean(axis=-1), 2.0), axis=1, kind="stable")
        order = order[:, : is_on.sum(axis=1).max()]
        passed = (effects[:, :, 1] - effects[:, :, 0])[strips, order]
        series = np.concatenate([effects[:, :, 0].sum(axis=1)[:, None], passed], axis=1).cumsum(1)
        lines = np.pad(
            lines[strips, order],
            ((0, 0), (1, 1), (0, 0)),
            constant_values=((0, 0), (-1, 1), (0, 0)),
        )
        terms = np.pad(
            np.where(is_on[strips, order], order, FIXED), ((0, 0), (1, 1)), constant_values=FIXED
        )
        strip, low = np.nonzero(np.diff(lines, axis=1).sum(axis=-1) > 10 * _SAME_PLACE)
        sides = strip[:, None], np.column_stack([low, low + 1])
        return Cells(
            np.full(len(strip), way), names[strip], terms[sides], lines[sides], series[strip, low]
        )

    def cells(self, parts: Collection[Part]) -> Cells:
        shape = self._series.shape[-2:] if self.terms else (1, 1)
        off = Cells(
            np.zeros(1, int),
            np.zeros((1, 2, 2), int),
            np.full((1, 2), FIXED),
            np.array([[[-1.0, -1.0], [1.0, 1.0]]]),
            np.zeros((1, *shape)),
        )
        if not (self.terms and TRAIN in parts):
            return off
        found = [off, self._cells(1), *map(self._cells, [-1] * self._has_a_front)]
        return Cells(*map(np.concatenate, zip(*found, strict=True)))

    @property
    def _has_a_front(self) -> bool:
        """Whether it matters in which direction the train runs."""
        distances = np.array([self.number(term.distance) for term in self.terms])
        sizes, gaps = [term.size for term in self.terms], np.diff(distances)
        is_mirrored = sizes == sizes[::-1] and np.allclose(gaps, gaps[::-1], 1e-13, 0)
        return not is_mirrored or any(term.is_patch for term in self.terms)


class _Climb:
    """The search on one plane."""

    def __init__(self, plane: Plane, sign: int, parts: Collection[Part]) -> None:
        self.plane, self.sign, self.parts = plane, sign, parts
        self.cells, self._table, self._slack = plane.cells(parts), None, 0.0
        if plane.bay.lanes:
            self._table = plane.bay.standing(_TABLE, sign, parts)
            self._slack = float(abs(np.diff(self._table, 2)).max())
        grid = np.broadcast_to(_GRID, (len(self.cells.way), MANY))
        self.values = self.at(self.cells, grid, grid, True)

    def at(self, cells: Cells, u: Any, v: Any, is_rough: bool = False) -> Any:
        sections, effect = cells.at(u, v)
        if is_rough and self._table is not None:
            return self.sign * effect + np.interp(sections, _TABLE, self._table)
        return self.sign * effect + self.plane.bay.standing(sections, self.sign, self.parts)

    def _starts(self, least: float, noise: float) -> tuple[Any, Any, Any]:
        """The points of the grid that top their neighbours; of a level row, the first."""
        hidden = _HIDDEN * np.ptp(self.values, axis=(1, 2)) + 2 * self._slack
        (rows,) = np.nonzero(self.values.max(axis=(1, 2)) + hidden >= least)
        values = self.values[rows]
        around = np.pad(values, ((0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
        is_top = values + hidden[rows, None, None] >= least
        for before, after in (
            (around[:, :-2, 1:-1], around[:, 2:, 1:-1]),
            (around[:, 1:-1, :-2], around[:, 1:-1, 2:]),
        ):
            is_top &= (values > before + noise) & (values >= after - noise)
        is_top |= (np.arange(MANY**2) == values.reshape(-1, MANY**2).argmax(1)[:, None]).reshape(
            is_top.shape
        )
        row, u, v = np.nonzero(is_top)
        return rows[row], _GRID[u], _GRID[v]

    def best(self, least: float, noise: float) -> Spot | None:
        """`least` is a value that is reached somewhere. A window moves to its highest point, and
        shrinks unless that is on its rim."""
        rows, u, v = self._starts(least, noise)
        reach = np.full(len(rows), 0.3)
        for turn in range(_MOST_ROUNDS):
            if not len(rows):
                return None
            us, vs = (np.clip(w[:, None] + reach[:, None] * _WINDOW, -1, 1) for w in (u, v))
            is_rough = turn < _ROUGH_ROUNDS
            values = self.at(self.cells.rows(rows), us, vs, is_rough).reshape(len(rows), -1)
            tops, spreads = values.max(axis=1), np.ptp(values, axis=1)
            i, k = np.divmod((values >= tops[:, None] - 1e-3 * noise).argmax(axis=1), len(_WINDOW))
            u, v = us[np.arange(len(rows)), i], vs[np.arange(len(rows)), k]
            on_rim = ((abs(_WINDOW[i]) == 1) & (abs(u) < 1)) | (
                (abs(_WINDOW[k]) == 1) & (abs(v) < 1)
            )
            reach *= np.where(on_rim, 1.5, 1 / 3)
            slack = self._slack * is_rough
            least = max(least, tops.max() - slack - noise)
            kept = (tops + spreads + slack >= least) | on_rim
            rows, u, v, reach, tops = (array[kept] for array in (rows, u, v, reach, tops))
            if not is_rough and ((reach < 1e-8) | (spreads[kept] <= 1e-3 * noise)).all():
                break
        if not len(rows):
            return None
        spots = [
            self._snapped(rows[n], u[n], v[n], tops[n], noise)
            for n in np.flatnonzero(tops >= tops.max() - noise)[:8]
        ]
        return max(spots, key=lambda spot: (abs(spot.u) == 1) + (abs(spot.v) == 1))

    def _snapped(self, row: int, u: float, v: float, value: float, noise: float) -> Spot:
        """On a corner or an edge if the value is the same there, since that can be exact."""
        cell = self.cells.rows([row])
        us, vs = np.array([[-1, 1, u]]), np.array([[-1, 1, v]])
        (values,) = self.at(cell, us, vs)
        ties = np.argwhere(values >= min(value, values[2, 2]) - noise)
        i, k = min(ties.tolist(), key=lambda tie: tie.count(2))
        return Spot(float(value), self.plane, cell, float(us[0, i]), float(vs[0, k]))


def best_spot(bays: Sequence[Bay], sign: int, parts: Collection[Part]) -> Spot:
    """Of spots that tie, as by symmetry, the first."""
    climbs = [_Climb(Plane(bay), sign, parts) for bay in bays]
    noise = _SAME_VALUE * max(abs(climb.values).max() for climb in climbs)
    least = max(climb.values.max() - climb._slack for climb in climbs) - 2 * noise
    best = None
    for climb in climbs:
        spot = climb.best(least, noise)
        if spot is not None and (best is None or spot.value > best.value + 10 * noise):
            best, least = spot, max(least, spot.value + 8 * noise)
    assert best is not None
    return best


def envelope(bay: Bay, sections: Any, sign: int) -> Any:
    """The worst value at these sections, for drawing."""
    cells, found = Plane(bay).cells([TRAIN]), np.zeros(len(sections))
    (low, low_end), (high, high_end) = cells.lines.transpose(1, 2, 0)[..., None]
    is_met = (np.minimum(low, low_end) <= sections + 1e-9) & (
        sections - 1e-9 <= np.maximum(high, high_end)
    )
    row, place = np.nonzero(is_met)
    lines, section = cells.lines[row], sections[place, None]
    rise = np.diff(lines)[..., 0]
    crossing = 2 * (section - lines[..., 0]) / np.where(rise == 0, np.inf, rise) - 1
    v = np.clip(np.hstack([crossing, np.broadcast_to(_GRID, (len(row), MANY))]), -1, 1)
    sides = lines[..., :1] + rise[..., None] * (v[:, None] + 1) / 2
    is_inside = (sides[:, 0] <= section + 1e-9) & (section - 1e-9 <= sides[:, 1])
    by_v = series_at(cells.series[row].swapaxes(1, 2), section)
    np.maximum.at(found, place, (sign * series_at(by_v[:, None], v) * is_inside).max(axis=1))
    return sign * (found + bay.standing(sections, sign, bay.samples))
