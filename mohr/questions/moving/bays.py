"""A quantity on a part of a member where no fixed load breaks it, under each moving load."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.polynomial import chebyshev as cheb

from mohr.algebra.number import Number
from mohr.algebra.numeric.columns import Array
from mohr.analysis.element import Element
from mohr.analysis.solved import Solved
from mohr.errors import InputError
from mohr.model.parts import LineLoad, Live
from mohr.model.queries import Quantity
from mohr.questions.moving.lanes import span_of_lane
from mohr.questions.moving.sheets import (
    MANY,
    Block,
    Sheet,
    degree_of,
    fitted_sheet,
    gains_of,
    nodes,
)
from mohr.questions.moving.survey import PERMANENT, TRAIN, Part, Survey, is_plain, survey_of
from mohr.questions.moving.track import Leg, Track
from mohr.questions.moving.traffic import InFloats, Traffic

_ACCURACY = 1e-7  # of the fits. The peak itself is worked out from the loads, not from them.
_DIVISIONS = (1, 2, 4, 8, 16)  # of a curved or tapered member, tried in turn to reach that
_ROUNDING = 1e-15  # of a bay's size: smaller terms of a series are not worth evaluating
_NOISE = 1e-10  # of a live span's largest term: an effect this small has no sign
_TO_SERIES = np.linalg.inv(cheb.chebvander(nodes(MANY), MANY - 1))
# The samples that fix a polynomial on a plain beam under one axle. A spread load needs one more.
_OF_A_LINE = 2
_OF_A_CUBIC = 4


class LaneSheet(NamedTuple):
    """The sheet of a lane of intensity one, and the lane's own intensity."""

    sheet: Sheet
    size: float


@dataclass(frozen=True, eq=False)
class Bay:
    """The fits of a quantity from `start` to `end` of a member. Its sections run from -1 to 1."""

    survey: Survey
    quantity: Quantity
    element: Element
    start: Number
    end: Number
    resting: dict[Part, Array]  # a series for the permanent loads, and one for each live span
    lanes: dict[Part, LaneSheet]
    sheets: dict[bool, Sheet]  # of the train, by whether they are for a patch or for an axle
    samples: dict[Part, Array]  # all values that were fitted, at the loads' true sizes
    error: float  # the most by which a fit may miss

    @cached_property
    def size(self) -> float:
        """The largest effect of any one load."""
        return float(max(abs(values).max() for values in self.samples.values()))

    @property
    def degree(self) -> int:
        """The highest of any fit."""
        sheets = [*self.sheets.values(), *(lane.sheet for lane in self.lanes.values())]
        resting = (degree_of(series, self.size) for series in self.resting.values())
        return max([*resting, *(sheet.degree for sheet in sheets)])

    def standing(self, sections: Array, sign: int, parts: Collection[Part]) -> Array:
        """`sign` times the worst that all but the train give there."""
        found = np.zeros(sections.shape)
        for part, series in self.resting.items():
            if part in parts:
                values = sign * cheb.chebval(sections, cheb.chebtrim(series, _ROUNDING * self.size))
                found += values if part == PERMANENT else np.maximum(values, 0)
        for part, (sheet, size) in self.lanes.items():
            if part in parts:
                distinct, back = np.unique(sections, return_inverse=True)
                gains = gains_of(sheet, distinct, sign * size).gains
                found += np.maximum(gains, 0).sum(axis=(1, 2))[back].reshape(sections.shape)
        return found

    def live_at(self, section: float, sign: int, parts: Collection[Part]) -> list[Live]:
        """The live spans among the `parts` that do harm at a section."""
        spans = []
        for part, series in self.resting.items():
            if part.kind == "live" and part in parts:
                if sign * cheb.chebval(section, series) > _NOISE * abs(series).max():
                    spans.append(self.survey.traffic.spans[part.number])
        return spans


class _Sampling:
    """Makes one `Bay`, by putting each load at enough places."""

    def __init__(self, survey: Survey, quantity: Quantity, start: Number, end: Number) -> None:
        self.survey = survey
        self.quantity = quantity
        self.element = survey.traffic.solved.statics.elements[quantity.member or ""]
        self.start = start
        self.end = end
        self._ends = survey.number(start), survey.number(end)

    def bay(self) -> Bay:
        survey = self.survey
        samples = {
            part: np.array(self._along(loaded, nodes(MANY)))
            for part, loaded in survey.resting.items()
        }
        resting = {part: _TO_SERIES @ values for part, values in samples.items()}
        errors = [abs(series[-2:]).max() for series in resting.values()]

        def note(part: Part, sheet: Sheet, sizes: Sequence[float]) -> None:
            samples[part] = np.append(samples.get(part, []), np.outer(sizes, sheet.samples))
            errors.append(sheet.error * max(map(abs, sizes)))

        lanes = {Part("lane", n): self._lane(load) for n, load in enumerate(survey.traffic.lanes)}
        for part, (sheet, size) in lanes.items():
            note(part, sheet, [size])
        sheets = self._train(survey.track) if survey.track else {}
        for is_patch, sheet in sheets.items():
            note(TRAIN, sheet, [term.size for term in survey.terms if term.is_patch == is_patch])
        return Bay(
            survey,
            self.quantity,
            self.element,
            self.start,
            self.end,
            resting,
            lanes,
            sheets,
            samples,
            max(errors),
        )

    def _along(self, loaded: Solved, sections: Array) -> list[float]:
        start, end = self._ends
        places = start + (end - start) * (sections + 1) / 2
        return self.survey.floats.along(loaded, self.quantity, places.tolist())

    def _blocks(self, leg: Leg) -> list[Block]:
        """The parts of a leg on which a load's effect is smooth, in the order of the track."""
        survey = self.survey
        is_own = leg.element is self.element and leg.element.member.kind == "beam"
        cuts = survey.cuts(leg.element)
        if is_own:
            cuts += [self.start, self.end]
        start, end = self._ends
        blocks = []
        for ends in survey.distinct(leg.element, cuts)[:: leg.way]:
            first, last = ends[:: leg.way]
            is_on_bay = is_own and start < survey.number((first + last) / 2) < end
            blocks.append(Block(leg, first, last, is_on_bay))
        return blocks

    def _sections_needed(self) -> int:
        """For the quantity along the bay, under one axle."""
        if self.quantity.kind == "action":
            return MANY if self.element.axis.curved else _OF_A_LINE
        return _OF_A_CUBIC if self.element.uniform else MANY

    def _sheet(self, blocks: Sequence[Block], load: LineLoad | None) -> Sheet:
        """Of an axle, or of a load that covers the blocks; that is one degree higher."""
        across = self._sections_needed()
        along = _OF_A_CUBIC
        loaded: Callable[[Block, float], Solved] = self.survey.under_axle
        if load is not None:
            across = min(across + 1, MANY)
            along += 1
            loaded = partial(self.survey.under_spread, load)

        def sample(block: Block, t: float, sections: Array) -> list[float]:
            return self._along(loaded(block, t), sections)

        counts = [along if is_plain(block.leg.element) else MANY for block in blocks]
        return fitted_sheet(blocks, sample, across, counts)

    def _lane(self, load: LineLoad) -> LaneSheet:
        survey = self.survey
        element = survey.traffic.solved.statics.elements[load.member]
        low, high = map(survey.number, span_of_lane(element, load))
        blocks = self._blocks(Leg(element, 1, survey.field.zero))
        covered = [b for b in blocks if low < survey.number((b.first + b.last) / 2) < high]
        return LaneSheet(self._sheet(covered, load), survey.size_of(load))

    def _train(self, track: Track) -> dict[bool, Sheet]:
        blocks = [block for leg in track.legs for block in self._blocks(leg)]
        kinds = sorted({term.is_patch for term in self.survey.terms})
        return {
            is_patch: self._sheet(blocks, track.spread(sp.S.One) if is_patch else None)
            for is_patch in kinds
        }


def bays_at(
    traffic: Traffic, floats: InFloats, quantities: Sequence[Quantity], divisions: int
) -> list[Bay]:
    """All bays of the quantities' members, at one set of numbers."""
    survey = survey_of(traffic, floats, divisions)
    elements = traffic.solved.statics.elements
    return [
        _Sampling(survey, quantity, start, end).bay()
        for quantity in quantities
        for start, end in survey.bays_of(elements[quantity.member or ""])
    ]


def surveyed(traffic: Traffic, quantities: Sequence[Quantity]) -> list[Bay]:
    """Curved and tapered members are cut into ever more parts, until the fits are good."""
    for divisions in _DIVISIONS:
        bays = bays_at(traffic, traffic.floats, quantities, divisions)
        worst = max(bays, key=lambda bay: bay.error)
        if worst.error <= _ACCURACY * max(bay.size for bay in bays):
            return bays
    raise InputError(
        f"{worst.quantity.name} varies too sharply along {worst.element.name} for a search; cut "
        "the member into shorter ones, or ask at a place, as in max(M(AB, 3))"
    )
