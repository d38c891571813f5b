"""For Castigliano's least work: each internal force as a function of the redundants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from mohr.diagrams.diagram import in_order
from mohr.steps.formulas.tree import Tree, Variable, total
from mohr.steps.products.segments import Span
from mohr.steps.products.splitting import runs_backward
from mohr.steps.products.stretches import Stretch
from mohr.steps.statics.forces import Forces
from mohr.steps.step import Step


class InRedundants(NamedTuple):
    """An internal force on one stretch that a redundant strains."""

    member: str
    action: str
    origin: str
    variable: Variable
    limits: tuple[Tree, Tree]
    force: Tree
    slopes: Sequence[Tree]  # by each redundant


def in_redundants(released: Forces, units: Mapping[Step, Forces]) -> Iterator[InRedundants]:
    """The internal forces that a redundant changes, on each stretch between two breaks."""
    field = released.field
    for element in released.statics.elements.values():
        for action in element.stiffness:
            diagrams = [each.state.diagram(element, action) for each in units.values()]
            if not any(diagrams):
                continue
            diagrams.append(released.state.diagram(element, action))
            breaks = [piece.end for diagram in diagrams for piece in diagram]
            span = Span((element,), (field.zero,), action)
            for start, end in pairwise(in_order(field, [field.zero, *breaks])):
                stretch = Stretch(released.data.geometry, span, start, end)
                yield _on_stretch(stretch, released, units)


def _on_stretch(stretch: Stretch, released: Forces, units: Mapping[Step, Forces]) -> InRedundants:
    """S0 + Σ Xk S̄k, whose slope by each redundant is that redundant's unit diagram."""
    line = stretch.start.line
    is_backward = runs_backward(stretch.span, *stretch.bounds)
    loaded, first, last = stretch.function(released, is_backward)
    slopes = [stretch.function(unit, is_backward)[0] for unit in units.values()]
    force = total([loaded, *(x * slope for x, slope in zip(units, slopes, strict=True))])
    origin = line.ends[1] if is_backward else line.ends[0]
    limits = first, last
    return InRedundants(line.name, stretch.action, origin, line.variable(), limits, force, slopes)
