"""The highest point of all cells. A grid on each shows where a peak may lie, and each such spot
is followed uphill."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev as cheb

from mohr.questions.moving.bays import Bay, Part
from mohr.questions.moving.cells import GRID, Cells, Plane

_SAME_VALUE = 1e-12
_HIDDEN = 0.25  # of a cell's range: no peak stands so far above the grid
_WINDOW = np.array([0, -4, -3, -2, -1, 1, 2, 3, 4]) / 4  # the middle is first, and wins a tie
_ROUGH_ROUNDS = 3  # in which lanes are read from a table
_MOST_ROUNDS = 80
_MOST_TIES = 8  # that are tried for one on a corner or an edge
_TABLE = cheb.chebpts2(257)


class Spot(NamedTuple):
    value: float  # times the sign of the extreme
    plane: Plane
    cell: Cells  # of one row
    u: float
    v: float


def _tops(values: Any, noise: float) -> Any:
    """The points of each grid that top their neighbours; of a level row, the first."""
    around = np.pad(values, ((0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
    is_top = (values > around[:, :-2, 1:-1] + noise) & (values >= around[:, 2:, 1:-1] - noise)
    is_top &= (values > around[:, 1:-1, :-2] + noise) & (values >= around[:, 1:-1, 2:] - noise)
    highest = values.reshape(-1, GRID.size**2).argmax(axis=1)
    is_top[np.arange(len(values)), highest // GRID.size, highest % GRID.size] = True
    return is_top


class _Climb:
    """On one plane. Values within `slack` of each other may be in the wrong order on the grid."""

    def __init__(self, plane: Plane, sign: int, parts: Collection[Part]) -> None:
        self.plane, self.sign, self.parts = plane, sign, parts
        self.cells, self._table, self.slack = plane.cells(parts), None, 0.0
        if plane.bay.lanes:
            self._table = plane.bay.standing(_TABLE, sign, parts)
            self.slack = float(abs(np.diff(self._table, 2)).max())
        grid = np.broadcast_to(GRID, (len(self.cells.way), GRID.size))
        self.values = self.at(self.cells, grid, grid, True)

    def at(self, cells: Cells, u: Any, v: Any, is_rough: bool = False) -> Any:
        sections, effect = cells.at(u, v)
        if is_rough and self._table is not None:
            return self.sign * effect + np.interp(sections, _TABLE, self._table)
        return self.sign * effect + self.plane.bay.standing(sections, self.sign, self.parts)

    def _starts(self, least: float, noise: float) -> tuple[Any, Any, Any]:
        hidden = _HIDDEN * np.ptp(self.values, axis=(1, 2)) + 2 * self.slack
        may_win = self.values + hidden[:, None, None] >= least
        (rows,) = np.nonzero(may_win.any(axis=(1, 2)))
        row, u, v = np.nonzero(may_win[rows] & _tops(self.values[rows], noise))
        return rows[row], GRID[u], GRID[v]

    def best(self, least: float, noise: float) -> Spot | None:
        """`least` is a value that is reached somewhere. A window moves to its highest point, and
        shrinks unless that is on its rim."""
        rows, u, v = self._starts(least, noise)
        reach, level = np.full(len(rows), 0.3), 1e-3 * noise
        for turn in range(_MOST_ROUNDS):
            if not len(rows):
                return None
            us, vs = (np.clip(w[:, None] + reach[:, None] * _WINDOW, -1, 1) for w in (u, v))
            is_rough, each = turn < _ROUGH_ROUNDS, np.arange(len(rows))
            values = self.at(self.cells.rows(rows), us, vs, is_rough).reshape(len(rows), -1)
            tops, spreads = values.max(axis=1), np.ptp(values, axis=1)
            i, k = np.divmod((values >= tops[:, None] - level).argmax(axis=1), _WINDOW.size)
            u, v = us[each, i], vs[each, k]
            on_rim = (abs(_WINDOW[i]) == 1) & (abs(u) < 1)
            on_rim |= (abs(_WINDOW[k]) == 1) & (abs(v) < 1)
            reach *= np.where(on_rim, 1.5, 1 / 3)
            slack = self.slack * is_rough
            least = max(least, tops.max() - slack - noise)
            kept = (tops + spreads + slack >= least) | on_rim
            rows, u, v, reach, tops = (array[kept] for array in (rows, u, v, reach, tops))
            if not is_rough and ((reach < 1e-8) | (spreads[kept] <= level)).all():
                break
        if not len(rows):
            return None
        ties = np.flatnonzero(tops >= tops.max() - noise)[:_MOST_TIES]
        spots = [self._snapped(rows[n], u[n], v[n], tops[n], noise) for n in ties]
        return max(spots, key=lambda spot: (abs(spot.u) == 1) + (abs(spot.v) == 1))

    def _snapped(self, row: int, u: float, v: float, value: float, noise: float) -> Spot:
        """On a corner or an edge if the value is the same there, since that can be exact."""
        cell, us, vs = self.cells.rows([row]), np.array([[-1, 1, u]]), np.array([[-1, 1, v]])
        (values,) = self.at(cell, us, vs)
        ties = np.argwhere(values >= min(value, values[2, 2]) - noise)
        i, k = min(ties.tolist(), key=lambda tie: tie.count(2))
        return Spot(float(value), self.plane, cell, float(us[0, i]), float(vs[0, k]))


def best_spot(bays: Sequence[Bay], sign: int, parts: Collection[Part]) -> Spot:
    """Of spots that tie, as by symmetry, the first."""
    climbs = [_Climb(Plane(bay), sign, parts) for bay in bays]
    noise = _SAME_VALUE * max(abs(climb.values).max() for climb in climbs)
    least = max(climb.values.max() - climb.slack for climb in climbs) - 2 * noise
    best = None
    for climb in climbs:
        spot = climb.best(least, noise)
        if spot is not None and (best is None or spot.value > best.value + 10 * noise):
            best, least = spot, max(least, spot.value + 8 * noise)
    assert best is not None
    return best
