"""The stretches of a level beam on which the moment has one formula."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.statics import Statics
from mohr.diagrams.diagram import in_order
from mohr.errors import InputError
from mohr.steps.formulas.combination import Combination
from mohr.steps.given.loads import Imposed
from mohr.steps.given.members import START, Line, Place
from mohr.steps.products.segments import same_function
from mohr.steps.statics.forces import Forces


class Region(NamedTuple):
    """It starts on one member, and may run on into the next. Its x runs from its own left end."""

    line: Line
    start: Place
    length: Combination
    left: Number  # the global x of its start
    span: Number  # its length, as a number
    warmed: Sequence[Imposed]

    @property
    def stiffness(self) -> Number:
        return self.line.element.stiffness["M"].value


def refusal(cause: str) -> InputError:
    return InputError(
        f"the method beam-equation does not suit this structure, since {cause}; use table or "
        "integral"
    )


def left_of(statics: Statics, element: Element) -> Number:
    return statics.points[element.member.nodes[0]][0]


def in_a_row(statics: Statics) -> list[Element]:
    """The members from left to right, or the reason why the beam equation does not suit them."""
    field, structure = statics.field, statics.structure
    for element in statics.elements.values():
        member = element.member
        is_level = element.uniform and field.same(element.axis.axes[0][0], field.one)
        if not (structure.plane and member.kind == "beam" and is_level):
            raise refusal(
                f"{element.name} is no level beam of constant stiffness, drawn from left to right"
            )
        slides = any(action != "M" for _, action in member.releases)
        if "V" in element.stiffness or "M" not in element.stiffness or element.springs or slides:
            raise refusal(f"{element.name} does not deform by bending alone")
    if sloping := [node for node, support in structure.supports.items() if support.normal]:
        raise refusal(f"the support {sloping[0]} is inclined")
    order = cmp_to_key(field.order)
    elements = sorted(statics.elements.values(), key=lambda e: order(left_of(statics, e)))
    if any(a.member.nodes[1] != b.member.nodes[0] for a, b in pairwise(elements)):
        raise refusal("its members do not form one beam")
    return elements


def regions_of(released: Forces, units: Sequence[Forces]) -> list[Region]:
    statics, field, states = released.statics, released.field, [released, *units]
    regions: list[Region] = []
    for element in in_a_row(statics):
        line = released.data.geometry.line(element)
        imposed = released.loads.imposed
        warmed = [
            each for each in imposed if each.strain.line is line and each.load.key == "dT_diff"
        ]
        if any(each.depth is not None for each in warmed):
            raise refusal(f"the depth of {element.name} varies")
        places = [piece.end for each in states for piece in each.state.diagram(element, "M")]
        places += [place.x for each in warmed for place in (each.strain.start, each.strain.end)]
        for a, b in pairwise(in_order(field, [field.zero, element.length, *places])):
            start, end = line.place(a), line.place(b)
            own = [
                each
                for each in warmed
                if field.order(each.strain.start.x, a) <= 0 <= field.order(each.strain.end.x, b)
            ]
            left = left_of(statics, element) + a
            region = Region(line, start, end.along - start.along, left, b - a, own)
            if start.along == START and regions and _carries_on(regions[-1], region, states):
                before = regions.pop()
                region = before._replace(length=before.length + region.length, span=before.span + b)
            regions.append(region)
    return regions


def _carries_on(before: Region, after: Region, states: Sequence[Forces]) -> bool:
    statics, node = states[0].statics, after.line.ends[0]
    field = statics.field
    is_hinged = any((end, "M") in e.member.releases for e, end in statics.ends_at[node])
    if node in statics.reactions_at or is_hinged or before.warmed or after.warmed:
        return False
    for state in states:
        first = state.piece_at(before.line, "M", before.start).value
        assert isinstance(first, Polynomial)
        carried = first.on(before.start.x + before.span, field.one)
        if not same_function(field, carried, state.piece_at(after.line, "M", after.start).value):
            return False
    return field.same(before.stiffness, after.stiffness)
