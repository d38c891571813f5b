"""The stretches over which a person multiplies two states: cut only where something breaks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from mohr.algebra.calculus.functions import Function, Polynomial
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.analysis.work import rigid_actions
from mohr.diagrams.diagram import overlay
from mohr.diagrams.products import Stiffness
from mohr.errors import OrderError
from mohr.steps.statics.ordinates import Ordinate

# In floats, the coefficients of a function carry about this many times the rounding of one number.
LEEWAY = 100


class Span(NamedTuple):
    """Members in one straight line, with x running on from the first one's first node."""

    elements: tuple[Element, ...]
    starts: tuple[Number, ...]
    action: str
    is_rigid: bool = False  # it does not deform, and counts as if its stiffness were one

    @property
    def field(self) -> Field:
        return self.elements[0].field

    @property
    def stiffness(self) -> Stiffness:
        if self.is_rigid:
            return Stiffness(self.field.one)
        return self.elements[0].stiffness[self.action]

    @property
    def is_tabulated(self) -> bool:
        """Whether the table holds on it: it is straight, and its stiffness is constant."""
        first = self.elements[0]
        return not first.axis.curved if self.is_rigid else first.tabulated(self.action)

    @property
    def length(self) -> Number:
        return self.starts[-1] + self.elements[-1].length

    def apart(self) -> list[Span]:
        """Each of its members as a span of its own."""
        return [Span((element,), (self.field.zero,), self.action) for element in self.elements]

    def ordinate(self, x: Number, side: int) -> Ordinate:
        """The place on its own member. At a node, the side decides which member that is."""
        inner = enumerate(self.starts[1:])
        n = next((n for n, start in inner if (self.field.order(x, start) or side) < 0), -1)
        element = self.elements[n]
        along = x - self.starts[n]
        if self.field.same(element.length, along):
            along = element.length
        return Ordinate(element, self.action, along, side)


class Segment(NamedTuple):
    """A stretch of a span on which each of the two diagrams has one formula."""

    span: Span
    start: Number
    end: Number
    real: Function
    unit: Function


def _runs_on(element: Element, action: str, state: State) -> Element | None:
    """The member that carries straight on, where no support, hinge or other stiffness is met."""
    node = element.member.nodes[1]
    ends = state.statics.ends_at[node]
    if len(ends) != 2 or node in state.statics.structure.supports:
        return None
    other, end = next(pair for pair in ends if pair[0] is not element)
    if end or not (_can_join(element, 1, action) and _can_join(other, 0, action)):
        return None
    return other if _are_alike(element, other, action) else None


def _can_join(element: Element, end: int, action: str) -> bool:
    """Whether it is a uniform beam that this force deforms, with no release at that end."""
    member = element.member
    is_released = any(at == end for at, _ in member.releases)
    is_plain = element.uniform and member.kind == "beam" and action in element.stiffness
    return is_plain and not is_released


def _are_alike(first: Element, second: Element, action: str) -> bool:
    """Whether two members have the same stiffness and the same local axes."""
    field = first.field
    if not field.same(first.stiffness[action].value, second.stiffness[action].value):
        return False
    cosines = zip(chain(*first.axis.axes), chain(*second.axis.axes), strict=True)
    return all(field.is_zero(a - b, 1) for a, b in cosines)


def spans(real: State, virtual: State, joined: bool) -> Iterator[Span]:
    """The spans on which both states have a force that deforms.

    Unless `joined`, each member is a span of its own.
    """
    following = _following(virtual) if joined else {}
    later = {(other, action) for (_, action), other in following.items()}
    for element in virtual.statics.elements.values():
        for action in element.stiffness:
            if (element, action) in later:
                continue
            span = _span_from(element, action, following)
            if _acts_on(span, virtual) and _acts_on(span, real):
                yield span


def _following(state: State) -> dict[tuple[Element, str], Element]:
    """For a member and an internal force, the member that carries straight on."""
    found = {}
    for element in state.statics.elements.values():
        for action in element.stiffness:
            if other := _runs_on(element, action, state):
                found[element, action] = other
    return found


def _span_from(
    first: Element, action: str, following: Mapping[tuple[Element, str], Element]
) -> Span:
    """The span that starts with this member, as far as others carry it on."""
    run = [first]
    starts = [first.field.zero]
    while other := following.get((run[-1], action)):
        starts.append(starts[-1] + run[-1].length)
        run.append(other)
    return Span(tuple(run), tuple(starts), action)


def _acts_on(span: Span, state: State) -> bool:
    return any(state.diagram(element, span.action) for element in span.elements)


def rigid_spans(real: State, virtual: State) -> Iterator[Span]:
    """The members on which both states have a force that does not deform them."""
    for element in virtual.elements():
        for action in rigid_actions(element):
            if real.diagram(element, action) and virtual.diagram(element, action):
                yield Span((element,), (element.field.zero,), action, is_rigid=True)


def same_function(field: Field, a: Function, b: Function) -> bool:
    """Whether two functions are equal; in floats, but for rounding."""
    if field.exact or not (isinstance(a, Polynomial) and isinstance(b, Polynomial)):
        return all(map(field.is_zero, a - b))
    return a.degree == b.degree and all(
        field.is_zero(c - d, LEEWAY * c) for c, d in zip(a, b, strict=True)
    )


def segments(span: Span, real: State, virtual: State) -> Sequence[Segment]:
    """The span, cut where either diagram changes its formula. Where one is zero is included."""
    field = span.field
    found: list[Segment] = []
    for element, offset in zip(span.elements, span.starts, strict=True):
        first = real.diagram(element, span.action) or element.nothing
        second = virtual.diagram(element, span.action) or element.nothing
        for start, end, *pieces in overlay(field, first, second):
            i, k = (_shifted(field, piece.value, offset) for piece in pieces)
            if found and _holds_on(found[-1], i, k):
                found[-1] = found[-1]._replace(end=end + offset)
            else:
                found.append(Segment(span, start + offset, end + offset, i, k))
    return found


def _shifted(field: Field, function: Function, offset: Number) -> Function:
    """A member's function in the x of its span, in which the member starts at `offset`."""
    if offset and isinstance(function, Polynomial):
        return function.on(-offset, field.one)
    return function


def _holds_on(segment: Segment, real: Function, unit: Function) -> bool:
    """Whether the segment has these two formulas too."""
    field = segment.span.field
    return same_function(field, segment.real, real) and same_function(field, segment.unit, unit)


def has_known_middles(span: Span, real: State, virtual: State, always_needed: bool) -> bool:
    """Whether it is known on which member each inner ordinate of a row stands.

    With lengths a and b, the middle of two members may lie on either. Curved diagrams need the
    middle, and cubic ones the thirds too; Simpson's rule has it `always_needed`.
    """
    if len(span.elements) == 1:
        return True
    for segment in segments(span, real, virtual):
        functions = segment.real, segment.unit
        degree = max((each.degree for each in functions if isinstance(each, Polynomial)), default=0)
        if not always_needed and degree < 2:
            continue
        length = segment.end - segment.start
        thirds = [length / 3, 2 * length / 3] if degree > 2 else []
        try:
            for along in (length / 2, *thirds):
                span.ordinate(segment.start + along, 1)
        except OrderError:
            return False
    return True
