"""The places at which a hand calculation needs the value of a diagram."""

from __future__ import annotations

from typing import NamedTuple

from mohr.algebra.field import Number
from mohr.analysis.element import Element
from mohr.analysis.state import State
from mohr.diagrams.catalogue import Part


class Ordinate(NamedTuple):
    element: Element
    action: str
    x: Number
    side: int  # -1 just before x, 1 just after


class Rise(NamedTuple):
    """How far a curve or a peak hangs from its chord."""

    place: Ordinate  # the middle of the curve, or the apex
    part: Part


def ordinate_of(state: State, place: Ordinate) -> Number:
    """What the solver's diagram has there."""
    element, action, x, side = place
    field, diagram = element.field, state.diagram(element, action)
    for piece in diagram[:-1]:
        if (field.order(x, piece.end) or side) < 0:
            return piece.value.at(x) + field.zero
    return diagram[-1].value.at(x) + field.zero if diagram else field.zero
