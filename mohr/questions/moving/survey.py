"""What a search along members shares: where they are cut, and the states under trial loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

import sympy as sp

from mohr.algebra.number import Number, from_float
from mohr.analysis.element import Element
from mohr.analysis.loading import Loading, case_factor, loading_of
from mohr.analysis.solved import Solved
from mohr.diagrams.diagram import in_order
from mohr.model.parts import LineLoad
from mohr.questions.moving.lanes import span_of_lane
from mohr.questions.moving.sheets import Block
from mohr.questions.moving.track import Stretch, Track
from mohr.questions.moving.traffic import InFloats, Traffic
from mohr.questions.working import under

SAME_PLACE = 1e-11  # of a member's or a track's length: places this near each other are one


class Part(NamedTuple):
    """A load that is placed by itself."""

    kind: Literal["permanent", "live", "lane", "train"]
    number: int = 0  # among the traffic's spans or lanes


PERMANENT = Part("permanent")
TRAIN = Part("train")


class Term(NamedTuple):
    """An axle, or one end of a patch, whose size changes its sign with the train's direction."""

    distance: Number
    size: float
    is_patch: bool


class Survey:
    """A structure and its traffic at one set of numbers. `survey_of` makes one.

    A curved or a tapered member is cut into so many `divisions`.
    """

    def __init__(
        self,
        traffic: Traffic,
        floats: InFloats,
        divisions: int,
        resting: dict[Part, Solved],
        loading: Loading,
    ) -> None:
        self.traffic = traffic
        self.floats = floats
        self.divisions = divisions
        self.resting = resting  # under the permanent loads, and under each live span
        self._loading = loading  # of all those together
        self.field = traffic.field
        self.number = floats.number
        self.track: Track | None = next(iter(traffic.tracks), None)
        self.terms = list(self._terms(self.track)) if self.track else []
        self._trials: dict[tuple[object, ...], Solved] = {}

    def size_of(self, load: LineLoad) -> float:
        """Its intensity, times the factor of its case."""
        factor = case_factor(self.traffic.solved.structure, load)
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
        least = SAME_PLACE * self.number(element.length)
        pairs = pairwise(in_order(self.field, places))
        return [(a, b) for a, b in pairs if self.number(b - a) > least]

    def _spreads_on(self, element: Element) -> list[LineLoad]:
        """The lanes and the patches that may stand on a member."""
        spreads = [load for load in self.traffic.lanes if load.member == element.name]
        if self.track and self.track.train.patches and element.name in self.track.train.members:
            spreads.append(self.track.spread(sp.S.One))
        return spreads

    def cuts(self, element: Element) -> list[Number]:
        """Where a result is not smooth in the place of a load."""
        count = 1 if is_plain(element) else self.divisions
        places = [element.length * n / count for n in range(count + 1)] + element.kinks()
        for load in self._spreads_on(element):
            places += span_of_lane(element, load)
            if load.projected:
                seen = element.axis.projection(load.component, places[0], element.length)
                places += [piece.end for piece in seen]
        return places

    def bays_of(self, element: Element) -> list[tuple[Number, Number]]:
        """The parts of a member between its `cuts` and the places of its resting loads."""
        places = self.cuts(element)
        if loads := self._loading.on_members.get(element.name):
            places += [at for at, _ in loads.points]
            places += [x for spread in loads.spreads for x in (spread.start, spread.end)]
        for strain in self._loading.strains.get(element.name, ()):
            count = 1 if strain.depth is None else self.divisions
            length = strain.end - strain.start
            places += [strain.start + length * n / count for n in range(count + 1)]
        return self.distinct(element, places)

    def under_axle(self, block: Block, t: float) -> Solved:
        """In floats, under an axle of size one at the place t of a block."""
        assert self.track is not None
        name = block.leg.element.name
        x = self._place(block, t)
        if (name, x) not in self._trials:
            solved = self.floats.solved
            unit = {self.track.train.component: solved.field.one}
            loading = Loading()
            loading.on_track(solved.statics.elements[name], from_float(x), unit)
            self._trials[name, x] = Solved(solved.method, solved.method.respond(loading))
        return self._trials[name, x]

    def under_spread(self, load: LineLoad, block: Block, t: float) -> Solved:
        """In floats, under a load of size one that covers the block up to t."""
        name = block.leg.element.name
        start, end = sorted((self._place(block, -1.0), self._place(block, t)))
        key = name, start, end, load.key, load.projected
        if key not in self._trials:
            solved = self.floats.solved
            unit = replace(load, intensity=(sp.S.One,), case="")
            element = solved.statics.elements[name]
            stretch = Stretch(unit, element, from_float(start), from_float(end))
            self._trials[key] = under(solved, stretch.loads(sp.S.One))
        return self._trials[key]

    def _place(self, block: Block, t: float) -> float:
        """The x on its member of a place that runs from -1 to 1 over the block."""
        first, last = self.number(block.first), self.number(block.last)
        return first + (last - first) * (t + 1) / 2


def is_plain(element: Element) -> bool:
    """Whether each result is a polynomial in the place of a load on this member."""
    return element.uniform or element.member.kind != "beam"


def survey_of(traffic: Traffic, floats: InFloats, divisions: int) -> Survey:
    """Solves the structure in floats under each load whose place is known."""
    resting = {PERMANENT: floats.solved}
    loads = list(traffic.solved.structure.loads)
    for number, span in enumerate(traffic.spans):
        resting[Part("live", number)] = under(floats.solved, span.loads)
        loads += span.loads
    return Survey(traffic, floats, divisions, resting, loading_of(traffic.solved.statics, loads))
