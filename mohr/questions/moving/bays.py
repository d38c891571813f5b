"""A quantity on a part of a member where no fixed load breaks it, under each moving load."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy as sp
from numpy.polynomial import chebyshev as cheb

from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading, loading_of
from mohr.analysis.solved import Solved
from mohr.diagrams.diagram import in_order
from mohr.errors import InputError
from mohr.model.parts import LineLoad, Live, Load
from mohr.model.queries import Quantity
from mohr.questions.asked.composite import under
from mohr.questions.moving.lanes import span_of_lane
from mohr.questions.moving.sheets import MANY, Block, Sheet, degree_of, gains_of, nodes
from mohr.questions.moving.track import Leg, Stretch, Track
from mohr.questions.moving.traffic import InFloats, Traffic

# A load that is placed by itself: ("live", 2), ("lane", 0), ("train", 0) or ("permanent", 0).
Part: TypeAlias = tuple[str, int]
PERMANENT, TRAIN = ("permanent", 0), ("train", 0)
_ACCURACY = 1e-7  # of the fits. The peak itself is worked out from the loads, not from them.
_DIVISIONS = (1, 2, 4, 8, 16)
_TO_SERIES = np.linalg.inv(cheb.chebvander(nodes(MANY), MANY - 1))


class Term(NamedTuple):
    """An axle, or one end of a patch, whose size changes its sign with the train's direction."""

    distance: Number
    size: float
    is_patch: bool


class Survey:
    """What all bays share: where members are cut, and the structure under each trial load."""

    def __init__(self, traffic: Traffic, floats: InFloats, divisions: int) -> None:
        self.traffic, self.floats, self.divisions = traffic, floats, divisions
        self.field, self.number = traffic.field, floats.number
        self.track: Track | None = next(iter(traffic.tracks), None)
        structure = traffic.solved.structure
        self.resting = {PERMANENT: floats.solved} | {
            ("live", n): under(floats.solved, span.loads) for n, span in enumerate(traffic.spans)
        }
        loads: list[Load] = [*structure.loads, *(p for span in traffic.spans for p in span.loads)]
        self._loading = loading_of(traffic.solved.statics, loads)
        self._trials: dict[tuple[object, ...], Solved] = {}
        self.terms = list(self._terms(self.track)) if self.track else []

    def size_of(self, load: LineLoad) -> float:
        factor = self.traffic.solved.structure.factors.get(load.case, sp.S.One)
        return self.number(self.field.lift(factor * load.intensity[0]))

    def _terms(self, track: Track) -> Iterator[Term]:
        lift = self.field.lift
        for distance, force in zip(track.distances, track.forces, strict=True):
            yield Term(distance, self.number(lift(force)), False)
        for front, rear, size in track.train.patches:
            yield Term(lift(front), self.size_of(track.spread(size)), True)
            yield Term(lift(rear), -self.size_of(track.spread(size)), True)

    def distinct(self, element: Element, places: Sequence[Number]) -> list[tuple[Number, Number]]:
        """The parts between these places that have a length at the numbers in hand."""
        least = 1e-11 * self.number(element.length)
        pairs = pairwise(in_order(self.field, places))
        return [(a, b) for a, b in pairs if self.number(b - a) > least]

    def cuts(self, element: Element) -> list[Number]:
        """Where a result is not smooth in the place of a load."""
        count = 1 if element.uniform or element.member.kind != "beam" else self.divisions
        places = [element.length * n / count for n in range(count + 1)] + element.kinks()
        spreads = [load for load in self.traffic.lanes if load.member == element.name]
        if self.track and self.track.train.patches and element.name in self.track.train.members:
            spreads.append(self.track.spread(sp.S.One))
        for load in spreads:
            places += span_of_lane(element, load)
            if load.projected:
                seen = element.axis.projection(load.component, places[0], element.length)
                places += [piece.end for piece in seen]
        return places

    def bays_of(self, element: Element) -> list[tuple[Number, Number]]:
        places, loads = self.cuts(element), self._loading.on_members.get(element.name)
        if loads:
            places += [at for at, _ in loads.points]
            places += [x for spread in loads.spreads for x in spread[:2]]
        for strain in self._loading.strains.get(element.name, ()):
            count = 1 if strain.depth is None else self.divisions
            places += [
                strain.start + (strain.end - strain.start) * n / count for n in range(count + 1)
            ]
        return self.distinct(element, places)

    def under_axle(self, block: Block, t: float) -> Solved:
        assert self.track is not None
        key = (block.leg.element.name, x := self._place(block, t))
        if key not in self._trials:
            solved, loading = self.floats.solved, Loading()
            loading.on_track(solved.statics.elements[key[0]], x, {self.track.train.component: 1.0})
            self._trials[key] = Solved(solved.method, solved.method.respond(loading))
        return self._trials[key]

    def under_spread(self, load: LineLoad, block: Block, t: float) -> Solved:
        """A load of size one covers the block up to t."""
        start, end = sorted((self._place(block, -1.0), self._place(block, t)))
        key = block.leg.element.name, start, end, load.key, load.projected
        if key not in self._trials:
            solved, unit = self.floats.solved, replace(load, intensity=(sp.S.One,), case="")
            stretch = Stretch(unit, solved.statics.elements[key[0]], start, end)
            self._trials[key] = under(solved, stretch.loads(sp.S.One))
        return self._trials[key]

    def _place(self, block: Block, t: float) -> float:
        first, last = self.number(block.first), self.number(block.last)
        return first + (last - first) * (t + 1) / 2


class Bay:
    """Its sections run from -1 to 1."""

    def __init__(self, survey: Survey, quantity: Quantity, start: Number, end: Number) -> None:
        self.survey, self.quantity, self.start, self.end = survey, quantity, start, end
        self.element = element = survey.traffic.solved.statics.elements[quantity.member or ""]
        self._ends = survey.number(start), survey.number(end)
        is_force = quantity.kind == "action"
        is_plain = not element.axis.curved if is_force else element.uniform
        self._across = (2 if is_force else 4) if is_plain else MANY
        self.samples: dict[Part, Any] = {
            part: np.array(self._along(loaded, nodes(MANY)))
            for part, loaded in survey.resting.items()
        }
        self.resting = {part: _TO_SERIES @ values for part, values in self.samples.items()}
        self.error = max(abs(series[-2:]).max() for series in self.resting.values())
        self.lanes = {("lane", n): self._lane(load) for n, load in enumerate(survey.traffic.lanes)}
        for part, (sheet, size) in self.lanes.items():
            self._note(part, sheet, [size])
        self.sheets = self._train(survey.track) if survey.track else {}
        for is_patch, sheet in self.sheets.items():
            self._note(TRAIN, sheet, [t.size for t in survey.terms if t.is_patch == is_patch])

    def _note(self, part: Part, sheet: Sheet, sizes: Sequence[float]) -> None:
        self.samples[part] = np.append(self.samples.get(part, []), np.outer(sizes, sheet.samples))
        self.error = max(self.error, sheet.error * max(map(abs, sizes)))

    def _along(self, loaded: Solved, sections: Any) -> list[float]:
        start, end = self._ends
        places = start + (end - start) * (sections + 1) / 2
        return self.survey.floats.along(loaded, self.quantity, places.tolist())

    def _blocks(self, leg: Leg) -> list[Block]:
        survey, element = self.survey, leg.element
        is_own = element is self.element and element.member.kind == "beam"
        parts = survey.distinct(element, [*survey.cuts(element), *(self.start, self.end) * is_own])
        start, end = self._ends
        blocks = []
        for ends in parts[:: leg.way]:
            first, last = ends[:: leg.way]
            is_on_bay = is_own and start < survey.number((first + last) / 2) < end
            blocks.append(Block(leg, first, last, is_on_bay))
        return blocks

    def _sheet(self, blocks: Sequence[Block], load: LineLoad | None) -> Sheet:
        """Of an axle, or of a load that covers the blocks; that is one degree higher."""
        survey, more = self.survey, load is not None
        loaded = survey.under_axle if load is None else partial(survey.under_spread, load)

        def sample(block: Block, t: float, sections: Any) -> list[float]:
            return self._along(loaded(block, t), sections)

        elements = [block.leg.element for block in blocks]
        counts = [4 + more if e.uniform or e.member.kind != "beam" else MANY for e in elements]
        return Sheet(blocks, sample, min(self._across + more, MANY), counts)

    def _lane(self, load: LineLoad) -> tuple[Sheet, float]:
        survey = self.survey
        element = survey.traffic.solved.statics.elements[load.member]
        low, high = map(survey.number, span_of_lane(element, load))
        blocks = self._blocks(Leg(element, 1, survey.field.zero))
        covered = [b for b in blocks if low < survey.number((b.first + b.last) / 2) < high]
        return self._sheet(covered, load), survey.size_of(load)

    def _train(self, track: Track) -> dict[bool, Sheet]:
        blocks = [block for leg in track.legs for block in self._blocks(leg)]
        kinds = sorted({term.is_patch for term in self.survey.terms})
        return {
            is_patch: self._sheet(blocks, track.spread(sp.S.One) if is_patch else None)
            for is_patch in kinds
        }

    @property
    def size(self) -> float:
        return float(max(abs(values).max() for values in self.samples.values()))

    @property
    def degree(self) -> int:
        sheets = [*self.sheets.values(), *(sheet for sheet, _ in self.lanes.values())]
        resting = (degree_of(series, self.size) for series in self.resting.values())
        return max([*resting, *(sheet.degree for sheet in sheets)])

    def standing(self, sections: Any, sign: int, parts: Collection[Part]) -> Any:
        """`sign` times the worst that all but the train give there."""
        found = np.zeros(sections.shape)
        for part in self.resting.keys() & parts:
            values = sign * cheb.chebval(
                sections, cheb.chebtrim(self.resting[part], 1e-15 * self.size)
            )
            found += values if part == PERMANENT else np.maximum(values, 0)
        for part in self.lanes.keys() & parts:
            sheet, size = self.lanes[part]
            distinct, back = np.unique(sections, return_inverse=True)
            gains = gains_of(sheet, distinct, sign * size).gains
            found += np.maximum(gains, 0).sum(axis=(1, 2))[back].reshape(sections.shape)
        return found

    def live_at(self, section: float, sign: int, parts: Collection[Part]) -> list[Live]:
        return [
            span
            for n, span in enumerate(self.survey.traffic.spans)
            if ("live", n) in parts
            and sign * cheb.chebval(section, series := self.resting["live", n])
            > 1e-10 * abs(series).max()
        ]


def bays_at(
    traffic: Traffic, floats: InFloats, quantities: Sequence[Quantity], divisions: int
) -> list[Bay]:
    survey, elements = Survey(traffic, floats, divisions), traffic.solved.statics.elements
    return [
        Bay(survey, quantity, start, end)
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
