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
    """On one stretch that a redundant strains."""

    member: str
    action: str
    origin: str
    variable: Variable
    limits: tuple[Tree, Tree]
    force: Tree
    slopes: Sequence[Tree]  # by each redundant


def in_redundants(released: Forces, units: Mapping[Step, Forces]) -> Iterator[InRedundants]:
    field, geometry = released.field, released.data.geometry
    for element in released.statics.elements.values():
        for action in element.stiffness:
            diagrams = [each.state.diagram(element, action) for each in units.values()]
            if not any(diagrams):
                continue
            diagrams.append(released.state.diagram(element, action))
            cuts = in_order(field, [field.zero, *(piece.end for d in diagrams for piece in d)])
            span = Span((element,), (field.zero,), action)
            for start, end in pairwise(cuts):
                stretch, is_backward = (
                    Stretch(geometry, span, start, end),
                    runs_backward(span, start, end),
                )
                loaded, first, last = stretch.function(released, is_backward)
                slopes = [stretch.function(unit, is_backward)[0] for unit in units.values()]
                force = total(
                    [loaded, *(x * slope for x, slope in zip(units, slopes, strict=True))]
                )
                origin, variable = element.member.nodes[is_backward], stretch.start.line.variable()
                yield InRedundants(
                    element.name, action, origin, variable, (first, last), force, slopes
                )
