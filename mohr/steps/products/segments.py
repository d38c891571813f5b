"""The stretches over which a person multiplies two states: cut only where something breaks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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
        first = self.elements[0]
        return not first.axis.curved if self.is_rigid else first.tabulated(self.action)

    @property
    def length(self) -> Number:
        return self.starts[-1] + self.elements[-1].length

    def apart(self) -> list[Span]:
        return [Span((element,), (self.field.zero,), self.action) for element in self.elements]

    def ordinate(self, x: Number, side: int) -> Ordinate:
        """The place on its own member."""
        inner = enumerate(self.starts[1:])
        n = next((n for n, start in inner if (self.field.order(x, start) or side) < 0), -1)
        element, along = self.elements[n], x - self.starts[n]
        return Ordinate(
            element,
            self.action,
            element.length if self.field.same(element.length, along) else along,
            side,
        )


class Segment(NamedTuple):
    span: Span
    start: Number
    end: Number
    real: Function
    unit: Function


def _runs_on(element: Element, action: str, state: State) -> Element | None:
    """The member that carries straight on, where no support, hinge or other stiffness is met."""
    statics, field, node = state.statics, element.field, element.member.nodes[1]
    ends = statics.ends_at[node]
    if len(ends) != 2 or node in statics.structure.supports:
        return None
    other, end = next(pair for pair in ends if pair[0] is not element)
    pair = element, other
    if end or not all(
        e.uniform and e.member.kind == "beam" and action in e.stiffness for e in pair
    ):
        return None
    if any(n == at for e, at in zip(pair, (1, 0), strict=True) for n, _ in e.member.releases):
        return None
    axes = zip(*(chain(*e.axis.axes) for e in pair), strict=True)
    same = field.same(element.stiffness[action].value, other.stiffness[action].value)
    return other if same and all(field.is_zero(a - b, 1) for a, b in axes) else None


def spans(real: State, virtual: State, joined: bool) -> Iterator[Span]:
    """For each action that deforms. Unless `joined`, each member is a span of its own."""
    elements = virtual.statics.elements.values()
    following = {
        (e, action): other
        for e in (elements if joined else ())
        for action in e.stiffness
        if (other := _runs_on(e, action, virtual))
    }
    later = {(other, action) for (_, action), other in following.items()}
    for element in elements:
        for action in element.stiffness:
            if (element, action) not in later:
                run, starts = [element], [element.field.zero]
                while other := following.get((run[-1], action)):
                    starts.append(starts[-1] + run[-1].length)
                    run.append(other)
                if all(any(s.diagram(e, action) for e in run) for s in (virtual, real)):
                    yield Span(tuple(run), tuple(starts), action)


def rigid_spans(real: State, virtual: State) -> Iterator[Span]:
    for element in virtual.elements():
        for action in rigid_actions(element):
            if real.diagram(element, action) and virtual.diagram(element, action):
                yield Span((element,), (element.field.zero,), action, is_rigid=True)


def same_function(field: Field, a: Function, b: Function) -> bool:
    if field.exact or not (isinstance(a, Polynomial) and isinstance(b, Polynomial)):
        return all(map(field.is_zero, a - b))
    return a.degree == b.degree and all(
        field.is_zero(c - d, 1e2 * c) for c, d in zip(a, b, strict=True)
    )


def segments(span: Span, real: State, virtual: State) -> Sequence[Segment]:
    """They cover the whole span, where a diagram is zero too."""
    field, found = span.field, list[Segment]()
    for element, offset in zip(span.elements, span.starts, strict=True):
        first, second = (
            state.diagram(element, span.action) or element.nothing for state in (real, virtual)
        )
        for start, end, *pieces in overlay(field, first, second):
            i, k = (
                p.value.on(-offset, field.one)
                if offset and isinstance(p.value, Polynomial)
                else p.value
                for p in pieces
            )
            if (
                found
                and same_function(field, found[-1].real, i)
                and same_function(field, found[-1].unit, k)
            ):
                found[-1] = found[-1]._replace(end=end + offset)
            else:
                found.append(Segment(span, start + offset, end + offset, i, k))
    return found


def has_known_middles(span: Span, real: State, virtual: State, always_needed: bool) -> bool:
    """With lengths a and b, the middle of two members may lie on either. Curves need it."""
    if len(span.elements) == 1:
        return True
    for segment in segments(span, real, virtual):
        degree = max(getattr(function, "degree", 0) for function in (segment.real, segment.unit))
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
