"""The highest point of all cells. A grid on each shows where a peak may lie, and each such spot
is followed uphill."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev as cheb

from mohr.algebra.numeric.columns import Array
from mohr.questions.moving.bays import Bay
from mohr.questions.moving.cells import GRID, Cells, Plane
from mohr.questions.moving.sheets import Flags, Indices
from mohr.questions.moving.survey import Part

_SAME_VALUE = 1e-12  # of the largest value: the noise within which two are equal
_LEVEL = 1e-3  # of that noise: a window whose values differ by less is level
_HIDDEN = 0.25  # of a cell's range: no peak stands so far above the grid
_WINDOW = np.array([0, -4, -3, -2, -1, 1, 2, 3, 4]) / 4  # the middle is first, and wins a tie
_ROUGH_ROUNDS = 3  # in which lanes are read from a table
_FIRST_REACH = 0.3  # of a window from its middle: more than a step of the grid
_GROWTH = 1.5  # of a window whose highest point is on its rim
_SHRINKAGE = 1 / 3  # of any other; it still reaches the neighbours of that point
_LEAST_REACH = 1e-8  # floats place a smooth peak no better than this
_MOST_ROUNDS = 80  # about five times what the shrinking alone needs
_MOST_TIES = 8  # that are tried for one on a corner or an edge
_TABLE = cheb.chebpts2(257)  # the sections of that table


class Spot(NamedTuple):
    """A place in a cell, and the value there."""

    value: float  # times the sign of the extreme
    plane: Plane
    cell: Cells  # of one row
    u: float
    v: float

    @property
    def edges(self) -> int:
        """On how many edges of its cell it lies: two at a corner."""
        return [abs(self.u), abs(self.v)].count(1)


def _tops(values: Array, noise: float) -> Flags:
    """The points of each grid that top their neighbours; of a level row, the first."""
    around = np.pad(values, ((0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
    is_top = np.ones(values.shape, bool)
    is_top &= (values > around[:, :-2, 1:-1] + noise) & (values >= around[:, 2:, 1:-1] - noise)
    is_top &= (values > around[:, 1:-1, :-2] + noise) & (values >= around[:, 1:-1, 2:] - noise)
    highest = values.reshape(-1, GRID.size**2).argmax(axis=1)
    is_top[np.arange(len(values)), highest // GRID.size, highest % GRID.size] = True
    return is_top


class _Climb:
    """On one plane. Values within `slack` of each other may be in the wrong order on the grid."""

    def __init__(self, plane: Plane, sign: int, parts: Collection[Part]) -> None:
        self.plane = plane
        self.sign = sign
        self.parts = parts

    @cached_property
    def cells(self) -> Cells:
        return self.plane.cells(self.parts)

    @cached_property
    def _table(self) -> Array | None:
        """What all but the train give along the bay. It is kept for lanes, which are slow."""
        bay = self.plane.bay
        return bay.standing(_TABLE, self.sign, self.parts) if bay.lanes else None

    @cached_property
    def slack(self) -> float:
        """By how much a value that is read from the table may be off."""
        return 0.0 if self._table is None else float(abs(np.diff(self._table, 2)).max())

    @cached_property
    def values(self) -> Array:
        """On the grid of each cell."""
        grid = np.broadcast_to(GRID, (len(self.cells.way), GRID.size))
        return self.at(self.cells, grid, grid, True)

    def at(self, cells: Cells, u: Array, v: Array, is_rough: bool = False) -> Array:
        """The value times the sign of the extreme, by cell, by u and by v."""
        sections, effect = cells.at(u, v)
        if is_rough and self._table is not None:
            return self.sign * effect + np.interp(sections, _TABLE, self._table)
        return self.sign * effect + self.plane.bay.standing(sections, self.sign, self.parts)

    def _starts(self, least: float, noise: float) -> tuple[Indices, Array, Array]:
        """The cell, u and v of each top of the grids that may hide a value above `least`."""
        hidden = _HIDDEN * np.ptp(self.values, axis=(1, 2)) + 2 * self.slack
        may_win = self.values + hidden[:, None, None] >= least
        (rows,) = np.nonzero(may_win.any(axis=(1, 2)))
        row, u, v = np.nonzero(may_win[rows] & _tops(self.values[rows], noise))
        return rows[row], GRID[u], GRID[v]

    def best(self, least: float, noise: float) -> Spot | None:
        """`least` is a value that is reached somewhere. A window moves to its highest point, and
        shrinks unless that is on its rim."""
        rows, u, v = self._starts(least, noise)
        reach = np.full(len(rows), _FIRST_REACH)
        level = _LEVEL * noise
        for turn in range(_MOST_ROUNDS):
            if not len(rows):
                return None
            us, vs = (np.clip(w[:, None] + reach[:, None] * _WINDOW, -1, 1) for w in (u, v))
            is_rough = turn < _ROUGH_ROUNDS
            each = np.arange(len(rows))
            values = self.at(self.cells.rows(rows), us, vs, is_rough).reshape(len(rows), -1)
            tops = values.max(axis=1)
            spreads = np.ptp(values, axis=1)
            i, k = np.divmod((values >= tops[:, None] - level).argmax(axis=1), _WINDOW.size)
            u, v = us[each, i], vs[each, k]
            on_rim = (abs(_WINDOW[i]) == 1) & (abs(u) < 1)
            on_rim |= (abs(_WINDOW[k]) == 1) & (abs(v) < 1)
            reach *= np.where(on_rim, _GROWTH, _SHRINKAGE)
            slack = self.slack if is_rough else 0.0
            least = max(least, tops.max() - slack - noise)
            kept = (tops + spreads + slack >= least) | on_rim
            rows, u, v, reach, tops = (array[kept] for array in (rows, u, v, reach, tops))
            if not is_rough and ((reach < _LEAST_REACH) | (spreads[kept] <= level)).all():
                break
        if not len(rows):
            return None
        ties = np.flatnonzero(tops >= tops.max() - noise)[:_MOST_TIES]
        spots = [self._snapped(rows[n], u[n], v[n], tops[n], noise) for n in ties]
        return max(spots, key=lambda spot: spot.edges)

    def _snapped(self, row: int, u: float, v: float, value: float, noise: float) -> Spot:
        """On a corner or an edge if the value is the same there, since that can be exact."""
        cell = self.cells.rows([row])
        us, vs = np.array([[-1, 1, u]]), np.array([[-1, 1, v]])
        (values,) = self.at(cell, us, vs)
        ties = np.argwhere(values >= min(value, values[2, 2]) - noise)
        i, k = min(ties.tolist(), key=lambda tie: tie.count(2))
        return Spot(float(value), self.plane, cell, float(us[0, i]), float(vs[0, k]))


def best_spot(bays: Sequence[Bay], sign: int, parts: Collection[Part]) -> Spot:
    """The highest spot of all bays. Of those that tie, as by symmetry, the first."""
    climbs = [_Climb(Plane(bay), sign, parts) for bay in bays]
    noise = _SAME_VALUE * max(abs(climb.values).max() for climb in climbs)
    least = max(climb.values.max() - climb.slack for climb in climbs) - 2 * noise
    best = None
    for climb in climbs:
        spot = climb.best(least, noise)
        if spot is not None and (best is None or spot.value > best.value + 10 * noise):
            best = spot
            least = max(least, spot.value + 8 * noise)
    assert best is not None
    return best
