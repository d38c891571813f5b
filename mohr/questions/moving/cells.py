"""A quantity over the plane of its place and a train's position, in floats.

While no axle passes a node or the section, it is one smooth function of both. So the plane is cut
into strips by the nodes, and each strip into cells by the axles. Places across a cell (u) and along
it (v) run from -1 to 1.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev as cheb

from mohr.algebra.number import Number
from mohr.algebra.numeric.columns import Array
from mohr.questions.moving.bays import Bay
from mohr.questions.moving.sheets import MANY, Flags, Indices, series_at
from mohr.questions.moving.survey import SAME_PLACE, TRAIN, Part

_SAME_GAP = 1e-13  # gaps between axles that differ by a smaller share are equal
_ON_THE_SIDE = 1e-9  # a section this near a cell counts as in it
_PAST_THE_BAY = 2.0  # a section that sorts after all real ones
GRID = cheb.chebpts2(MANY)  # the places across and along a cell that are looked at first
_AXLE, _PATCH = range(2)  # the kinds of terms
FIXED = -1  # in place of a term's number: the side of the cell is an end of the bay


class Cells(NamedTuple):
    """Arrays with one row for each cell."""

    way: Indices  # 0 where the train is off the structure
    heads: Indices  # at v = -1 and 1: the numbers of an edge, and of the term that stands on it
    sides: Indices  # at u = -1 and 1: the number of the term that stands at the section
    lines: Array  # the section of each side, at v = -1 and 1
    series: Array  # what the train gives, by the degree in the section and that in v

    def rows(self, rows: Indices | list[int]) -> Cells:
        """Some of the cells."""
        way, heads, sides, lines, series = self
        return Cells(way[rows], heads[rows], sides[rows], lines[rows], series[rows])

    def at(self, u: Array, v: Array) -> tuple[Array, Array]:
        """The sections and the train's effect, by cell, by u and by v."""
        first, last = self.lines[..., :1], self.lines[..., 1:]
        sides = first + (last - first) * (v[:, None] + 1) / 2
        low, high = sides[:, :1], sides[:, 1:]
        sections = low + (high - low) * (u[..., None] + 1) / 2
        by_section = cheb.chebvander(v, self.series.shape[2] - 1) @ self.series.swapaxes(1, 2)
        return sections, series_at(by_section[:, None], sections)


def _between_terms(
    way: int, heads: Indices, effects: Array, sections: Array, is_on: Flags
) -> Cells:
    """The terms on the bay cut each strip into cells; the section passes one after another."""
    strips = np.arange(len(heads))[:, None]
    order = np.argsort(
        np.where(is_on, sections.mean(axis=-1), _PAST_THE_BAY), axis=1, kind="stable"
    )
    order = order[:, : is_on.sum(axis=1).max()]
    before_all = effects[:, :, 0].sum(axis=1, keepdims=True)
    passing = (effects[:, :, 1] - effects[:, :, 0])[strips, order]
    series = np.concatenate([before_all, passing], axis=1).cumsum(axis=1)
    last = np.ones((len(heads), 1, 2))
    lines = np.concatenate([-last, sections[strips, order], last], axis=1)
    terms = np.where(is_on[strips, order], order, FIXED)
    terms = np.pad(terms, ((0, 0), (1, 1)), constant_values=FIXED)
    strip, low = np.nonzero(np.diff(lines, axis=1).sum(axis=-1) > 10 * SAME_PLACE)
    sides = strip[:, None], np.column_stack([low, low + 1])
    ways = np.full(len(strip), way)
    return Cells(ways, heads[strip], terms[sides], lines[sides], series[strip, low])


class Plane:
    """The cells of one bay. `edges` are the ends of the track's blocks."""

    def __init__(self, bay: Bay) -> None:
        self.bay = bay
        self.number = bay.survey.number
        self.terms = bay.survey.terms
        self.blocks = next(iter(bay.sheets.values())).blocks if bay.sheets else []
        self.edges: list[Number] = [block.leg.along(block.first) for block in self.blocks]
        self.edges += [block.leg.along(block.last) for block in self.blocks[-1:]]

    @cached_property
    def _series(self) -> Array:
        """By kind of term and by block, with one more before the track and one after it."""
        shape = np.max([sheet.series.shape[2:] for sheet in self.bay.sheets.values()], axis=0)
        series = np.zeros((2, len(self.blocks) + 2, 2, *shape))
        for is_patch, sheet in self.bay.sheets.items():
            across, along = sheet.series.shape[2:]
            kind = _PATCH if is_patch else _AXLE
            series[kind, 1:-1, :, :across, :along] = sheet.series
            if is_patch:  # it covers the blocks before, too
                for number in range(len(self.blocks)):
                    series[kind, number + 2 :, :, :across, 0] += sheet.whole(number)
        return series

    def _strips(self, edges: Array, shifts: Array) -> tuple[Indices, Array]:
        """The strips, by the heads at their two ends: as in `Cells.heads`, and as places.

        On a strip no term meets an edge. One of no width is added wherever terms stand on both
        ends of the track at once.
        """
        events = np.add.outer(edges, shifts)
        close = SAME_PLACE * edges[-1]
        order = np.argsort(events.ravel(), kind="stable")
        order = order[np.diff(events.ravel()[order], prepend=-np.inf) > close]
        both = np.flatnonzero((abs(np.subtract.outer(events[0], events[-1])) <= close).any(axis=1))
        numbers = np.vstack(
            [np.column_stack([order[:-1], order[1:]]), np.column_stack([both, both])]
        )
        return np.stack(np.unravel_index(numbers, events.shape), axis=-1), events.ravel()[numbers]

    def _effects(self, way: int, blocks: Indices, ends: Array) -> Array:
        """By strip, term and side: the series in the section and in v. `ends` are the term's
        places on its block at v = -1 and 1."""
        degree = self._series.shape[-1] - 1
        along = cheb.chebpts1(degree + 1)
        at_nodes = cheb.chebvander(ends[..., :1] + np.diff(ends) * (along + 1) / 2, degree)
        in_v = np.linalg.inv(cheb.chebvander(along, degree)) @ at_nodes
        kinds = np.array([_PATCH if term.is_patch else _AXLE for term in self.terms])
        sizes = np.array([term.size * (way if term.is_patch else 1) for term in self.terms])
        series = self._series[kinds, blocks] * sizes[:, None, None, None]
        effects: Array = series @ in_v[:, :, None].swapaxes(-1, -2)
        return effects

    def _cells(self, way: int) -> Cells:
        """Those of the train in one direction."""
        edges = np.array([*map(self.number, self.edges)])
        shifts = way * np.array([self.number(term.distance) for term in self.terms])
        names, heads = self._strips(edges, shifts)
        places = heads[:, None, :] - shifts[:, None]  # by strip, term and end of the strip
        close = SAME_PLACE * edges[-1]
        blocks = np.searchsorted([edges[0] - close, *edges[1:] + close], places.mean(axis=-1))
        starts = np.array([0, *edges])
        widths = np.array([np.inf, *np.diff(edges), np.inf])
        ends = 2 * (places - starts[blocks, None]) / widths[blocks, None] - 1
        creases = np.array([0, *(block.crease for block in self.blocks), 0])[blocks]
        sections = np.where(creases[..., None], creases[..., None] * ends, 1.0)
        return _between_terms(way, names, self._effects(way, blocks, ends), sections, creases != 0)

    def cells(self, parts: Collection[Part]) -> Cells:
        """One with the train off the structure, and if it is among the `parts`, all others."""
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
        found = [off, *map(self._cells, (1, -1) if self._has_a_front else (1,))]
        return Cells(*map(np.concatenate, zip(*found, strict=True)))

    @property
    def _has_a_front(self) -> bool:
        """Whether it matters in which direction the train runs."""
        distances = np.array([self.number(term.distance) for term in self.terms])
        sizes = [term.size for term in self.terms]
        gaps = np.diff(distances)
        is_mirrored = sizes == sizes[::-1] and np.allclose(gaps, gaps[::-1], _SAME_GAP, 0)
        return not is_mirrored or any(term.is_patch for term in self.terms)


def envelope(bay: Bay, sections: Array, sign: int) -> Array:
    """The worst value at these sections, for drawing."""
    cells = Plane(bay).cells([TRAIN])
    # Each pair of a cell and a section that runs through it.
    (low, low_end), (high, high_end) = cells.lines.transpose(1, 2, 0)[..., None]
    is_met = np.minimum(low, low_end) <= sections + _ON_THE_SIDE
    is_met &= sections - _ON_THE_SIDE <= np.maximum(high, high_end)
    row, place = np.nonzero(is_met)
    lines = cells.lines[row]
    section = sections[place, None]
    # The train is tried where the section meets the cell's sides, and on the grid.
    rise = np.diff(lines)[..., 0]
    crossing = 2 * (section - lines[..., 0]) / np.where(rise == 0, np.inf, rise) - 1
    v = np.clip(np.hstack([crossing, np.broadcast_to(GRID, (len(row), MANY))]), -1, 1)
    sides = lines[..., :1] + rise[..., None] * (v[:, None] + 1) / 2
    is_inside = (sides[:, 0] <= section + _ON_THE_SIDE) & (section - _ON_THE_SIDE <= sides[:, 1])
    by_v = series_at(cells.series[row].swapaxes(1, 2), section)
    found = np.zeros(len(sections))
    np.maximum.at(found, place, (sign * series_at(by_v[:, None], v) * is_inside).max(axis=1))
    return sign * (found + bay.standing(sections, sign, bay.samples))
