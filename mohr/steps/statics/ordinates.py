"""The places at which a hand calculation needs the value of a diagram."""

from __future__ import annotations

from typing import NamedTuple

from mohr.algebra.number import Number
from mohr.analysis.element import Element
from mohr.diagrams.catalogue import Part


class Ordinate(NamedTuple):
    """A place on one diagram of a member."""

    element: Element
    action: str
    x: Number
    side: int  # -1 just before x, 1 just after


class Rise(NamedTuple):
    """How far a curve or a peak hangs from its chord."""

    place: Ordinate  # the middle of the curve, or the apex
    part: Part
