"""A quantity as a function of both its place and a load's place, in floats.

Between the breaks of the structure that function is smooth, but for a crease where the load passes
the section. It is kept as Chebyshev series, which for a plain beam are the polynomials themselves.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import chebyshev as cheb
from numpy.typing import NDArray

from mohr.algebra.number import Number
from mohr.algebra.numeric.columns import Array
from mohr.questions.moving.track import Leg

Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

MANY = 13  # places at which a function is sampled whose degree is not known
MOST_DEGREE = 8  # up to which a fit may turn out to be a polynomial
_EXACT = 1e-12  # of the values: a fit that misses by less is the function itself
_NO_TERM = 1e-8  # of the function's size: a smaller coefficient does not count for the degree
_SINGULAR = 1e-12  # of the largest singular value: a fit leaves out directions below this
_BISECTIONS = 12  # of a bracket round a zero, before the chord across it is taken
_SIGN_PLACES = (cheb.chebpts2(33) + 1) / 2  # shares of a block at which a slope's sign is read


class Block(NamedTuple):
    """A part of a leg, in the order of the track."""

    leg: Leg
    first: Number
    last: Number
    is_own: bool  # the sections lie on it too

    @property
    def crease(self) -> int:
        """The section at which a load at t stands is this times t; 0 where they never meet."""
        return self.leg.way if self.is_own else 0


@cache
def nodes(count: int) -> Array:
    """Chebyshev's places between -1 and 1, at which a function is sampled for a fit."""
    return cheb.chebpts1(count)


def series_at(series: Array, places: Array | float) -> Array:
    """The last axis of `series` holds the coefficients; the others go with those of `places`."""
    return np.asarray(cheb.chebval(places, np.moveaxis(series, -1, 0), tensor=False), float)


def degree_of(series: Array, size: float) -> int:
    """The degree in all its variables together."""
    return int(max(np.argwhere(abs(series) > _NO_TERM * size).sum(axis=1), default=0))


@cache
def _places(across: int, along: int, crease: int, side: int) -> Array:
    """Of the sections, for each place of the load: on a square, or on one side of the crease."""
    if not crease:
        return np.broadcast_to(nodes(across), (along, across))
    shares = (nodes(across)[None, :] + 1) / 2
    load = crease * nodes(along)[:, None]
    return load + (1 - load) * shares if side else (load + 1) * shares - 1


class _LeastSquares(NamedTuple):
    """What fits a series to values at the `_places`: its terms are expand @ project @ values."""

    kept: Flags  # the terms that are within the degree
    design: Array  # from those terms to the values
    project: Array
    expand: Array


@cache
def _least_squares(across: int, along: int, crease: int, side: int, degree: int) -> _LeastSquares:
    kept = np.add.outer(np.arange(across), np.arange(along)) <= degree
    loads = np.broadcast_to(nodes(along)[:, None], (along, across))
    sections = _places(across, along, crease, side)
    terms = cheb.chebvander2d(sections.ravel(), loads.ravel(), [across - 1, along - 1])
    design = np.asarray(terms[:, kept.ravel()], float)
    left, sizes, right = np.linalg.svd(design, full_matrices=False)
    inverses = np.where(sizes > _SINGULAR * sizes[0], 1 / sizes, 0.0)
    return _LeastSquares(kept, design, left.T, right.T * inverses)


def _fitted(values: Array, crease: int, side: int) -> tuple[Array, float]:
    """The series, and by how much it misses the values. A low degree is tried first."""
    along, across = values.shape
    for degree in (MOST_DEGREE, MANY - 1):
        kept, design, project, expand = _least_squares(across, along, crease, side, degree)
        found = expand @ (project @ values.ravel())
        if (error := abs(design @ found - values.ravel()).max()) <= _EXACT * abs(values).max():
            break
    series = np.zeros(kept.shape)
    series[kept] = found
    return series, float(error)


@dataclass(frozen=True, eq=False)
class Sheet:
    """`series` goes by block, by side (1 where the section is past the load), by the degree in the
    section's place and by that in the load's. Both places run from -1 to 1."""

    blocks: Sequence[Block]
    series: Array
    samples: Array  # all values that it was fitted to
    error: float  # the most by which it misses one

    @property
    def size(self) -> float:
        return float(abs(self.samples).max())

    @property
    def degree(self) -> int:
        return degree_of(abs(self.series).max(axis=(0, 1)), self.size)

    def whole(self, number: int) -> Array:
        """The series in the section's place, with the load at the end of a block."""
        side = 1 if self.blocks[number].leg.way < 0 else 0
        series: Array = self.series[number, side].sum(axis=-1)
        return series


# The quantity at some sections, while the load is at one place of a block.
Sampler: TypeAlias = Callable[[Block, float, Array], Sequence[float]]


def fitted_sheet(
    blocks: Sequence[Block], sample: Sampler, across: int, counts: Sequence[int]
) -> Sheet:
    """From samples at so many sections `across`, and at `counts` places of the load by block."""
    series = np.zeros((len(blocks), 2, across, max(counts)))
    samples = []
    worst = 0.0
    for number, (block, along) in enumerate(zip(blocks, counts, strict=True)):
        sides = (0, 1) if block.is_own else (0,)
        sections = np.hstack([_places(across, along, block.crease, side) for side in sides])
        rows = zip(nodes(along).tolist(), sections, strict=True)
        values = np.array([sample(block, t, row) for t, row in rows])
        samples.append(values.ravel())
        for side, own in enumerate(np.hsplit(values, len(sides))):
            found, error = _fitted(own, block.crease, side)
            series[number, side:, :, :along] = found
            worst = max(worst, error)
    return Sheet(blocks, series, np.concatenate(samples), worst)


class Gains(NamedTuple):
    """By section and row: places of the load's front, and what it adds between each two."""

    blocks: list[int]  # of each row
    places: Array
    gains: Array


class _Row(NamedTuple):
    """A block, or its part on one side of the section, from `low` to `high` for each section."""

    block: int
    side: int
    low: Array
    high: Array


def _rows(sheet: Sheet, sections: Array) -> list[_Row]:
    ones = np.ones_like(sections)
    rows = []
    for number, block in enumerate(sheet.blocks):
        if block.is_own:
            rows += [_Row(number, 1, -ones, sections), _Row(number, 0, sections, ones)]
        else:
            rows.append(_Row(number, 1, -ones, ones))
    return rows


def gains_of(sheet: Sheet, sections: Array, weight: float) -> Gains:
    """For the sheet of a load that covers each block from its start. The places include those at
    which the load begins or ends to do harm."""
    rows = _rows(sheet, sections)
    picked = weight * np.array([sheet.series[row.block, row.side] for row in rows])
    series = np.einsum("si,rij->srj", cheb.chebvander(sections, picked.shape[1] - 1), picked)
    first = np.array([row.low for row in rows]).T[..., None]
    last = np.array([row.high for row in rows]).T[..., None]
    grid = first + (last - first) * _SIGN_PLACES
    slope = cheb.chebder(series, axis=-1)
    rates = series_at(slope[:, :, None], grid)
    changes = np.nonzero(rates[..., :-1] * rates[..., 1:] < 0)
    turns = grid[..., :-1].copy()
    turns[changes] = _zeros(slope[changes[:2]], turns[changes], grid[..., 1:][changes])
    places = np.sort(np.concatenate([grid, turns], axis=-1))
    gains = np.diff(series_at(series[:, :, None], places))
    return Gains([row.block for row in rows], places, gains)


def _zeros(series: Array, low: Array, high: Array) -> Array:
    """One zero of each series, between two places at which its signs differ."""
    if not len(low):
        return low
    at_low, at_high = series_at(series, low), series_at(series, high)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        there = series_at(series, middle)
        is_past = there * at_low <= 0
        low = np.where(is_past, low, middle)
        at_low = np.where(is_past, at_low, there)
        high = np.where(is_past, middle, high)
        at_high = np.where(is_past, there, at_high)
    return low + (high - low) * at_low / (at_low - at_high)
