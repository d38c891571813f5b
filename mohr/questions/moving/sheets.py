"""A quantity as a function of both its place and a load's place, in floats.

Between the breaks of the structure that function is smooth, but for a crease where the load passes
the section. It is kept as Chebyshev series, which for a plain beam are the polynomials themselves.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev as cheb

from mohr.algebra.number import Number
from mohr.questions.moving.track import Leg

MANY = 13  # places at which a function is sampled whose degree is not known
MOST_DEGREE = 8  # up to which a fit may turn out to be a polynomial
_EXACT = 1e-12
_BISECTIONS = 12
_SIGN_PLACES = (cheb.chebpts2(33) + 1) / 2


class Block(NamedTuple):
    """A part of a leg, in the order of the track."""

    leg: Leg
    first: Number
    last: Number
    is_own: bool  # the sections lie on it too


@cache
def nodes(count: int) -> Any:
    return cheb.chebpts1(count)


def series_at(series: Any, places: Any) -> Any:
    """The last axis of `series` holds the coefficients; the others go with those of `places`."""
    return cheb.chebval(places, np.moveaxis(series, -1, 0), tensor=False)


def degree_of(series: Any, size: float) -> int:
    """In all its variables together."""
    return int(max(np.argwhere(abs(series) > 1e-8 * size).sum(axis=1), default=0))


@cache
def _places(across: int, along: int, crease: int, side: int) -> Any:
    """Of the sections, for each place of the load: on a square, or on one side of the crease."""
    shares, load = (nodes(across)[None, :] + 1) / 2, crease * nodes(along)[:, None]
    if not crease:
        return np.broadcast_to(nodes(across), (along, across))
    return load + (1 - load) * shares if side else (load + 1) * shares - 1


@cache
def _factors(across: int, along: int, crease: int, side: int, degree: int) -> tuple[Any, ...]:
    kept = np.add.outer(np.arange(across), np.arange(along)) <= degree
    loads = np.broadcast_to(nodes(along)[:, None], (along, across))
    sections = _places(across, along, crease, side)
    design = cheb.chebvander2d(sections.ravel(), loads.ravel(), [across - 1, along - 1])
    design = design[:, kept.ravel()]
    left, sizes, right = np.linalg.svd(design, full_matrices=False)
    return kept, design, left.T, right.T * np.where(sizes > 1e-12 * sizes[0], 1 / sizes, 0.0)


def _fitted(values: Any, crease: int, side: int) -> tuple[Any, float]:
    """The series, and by how much it misses the values."""
    along, across = values.shape
    for degree in (MOST_DEGREE, MANY - 1):
        kept, design, project, expand = _factors(across, along, crease, side, degree)
        found = expand @ (project @ values.ravel())
        if (error := abs(design @ found - values.ravel()).max()) <= _EXACT * abs(values).max():
            break
    series = np.zeros(kept.shape)
    series[kept] = found
    return series, float(error)


Sampler = Callable[[Block, float, Any], Sequence[float]]


class Sheet:
    """`series` goes by block, by side (1 where the section is past the load), by the degree in the
    section's place and by that in the load's. Both places run from -1 to 1.

    `sample` gives the quantity at some sections while the load is at one place of a block.
    """

    def __init__(
        self, blocks: Sequence[Block], sample: Sampler, across: int, counts: Sequence[int]
    ) -> None:
        self.blocks, self.error, samples = blocks, 0.0, []
        self.series = np.zeros((len(blocks), 2, across, max(counts)))
        for number, (block, along) in enumerate(zip(blocks, counts, strict=True)):
            crease = block.leg.way * block.is_own
            sides = range(1 + block.is_own)
            places = np.hstack([_places(across, along, crease, side) for side in sides])
            values = np.array(
                [
                    sample(block, t, row)
                    for t, row in zip(nodes(along).tolist(), places, strict=True)
                ]
            )
            samples.append(values.ravel())
            for side, own in enumerate(np.hsplit(values, len(sides))):
                series, error = _fitted(own, crease, side)
                self.series[number, side:, :, :along] = series
                self.error = max(self.error, error)
        self.samples = np.concatenate(samples)
        self.size = float(abs(self.samples).max())

    @property
    def degree(self) -> int:
        return degree_of(abs(self.series).max(axis=(0, 1)), self.size)

    def whole(self, number: int) -> Any:
        """The series in the section's place, with the load at the end of a block."""
        return self.series[number, int(self.blocks[number].leg.way < 0)].sum(axis=-1)


class Gains(NamedTuple):
    """By section and row: places of the load's front, and what it adds between each two."""

    blocks: list[int]  # of each row
    places: Any
    gains: Any


def gains_of(sheet: Sheet, sections: Any, weight: float) -> Gains:
    """For the sheet of a load that covers each block from its start. The places include those at
    which the load begins or ends to do harm."""
    rows, low, high = [], [], []
    ones = np.ones_like(sections)
    for number, block in enumerate(sheet.blocks):
        rows += [(number, 1), (number, 0)][: 1 + block.is_own]
        low += [-ones, sections][: 1 + block.is_own]
        high += [sections, ones][1 - block.is_own :]
    picked = weight * np.array([sheet.series[row] for row in rows])
    series = np.einsum("si,rij->srj", cheb.chebvander(sections, picked.shape[1] - 1), picked)
    first, last = (np.array(ends).T[..., None] for ends in (low, high))
    grid, slope = first + (last - first) * _SIGN_PLACES, cheb.chebder(series, axis=-1)
    rates = series_at(slope[:, :, None], grid)
    changes = np.nonzero(rates[..., :-1] * rates[..., 1:] < 0)
    turns = grid[..., :-1].copy()
    turns[changes] = _zeros(slope[changes[:2]], turns[changes], grid[..., 1:][changes])
    places = np.sort(np.concatenate([grid, turns], axis=-1))
    return Gains([row[0] for row in rows], places, np.diff(series_at(series[:, :, None], places)))


def _zeros(series: Any, low: Any, high: Any) -> Any:
    at_low, at_high = series_at(series, low), series_at(series, high)
    for _ in range(_BISECTIONS * bool(len(low))):
        middle = (low + high) / 2
        there = series_at(series, middle)
        is_past = there * at_low <= 0
        low, at_low = np.where(is_past, low, middle), np.where(is_past, at_low, there)
        high, at_high = np.where(is_past, middle, high), np.where(is_past, there, at_high)
    return low + (high - low) * at_low / (at_low - at_high)
