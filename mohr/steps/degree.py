"""The degree of indeterminacy, counted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from mohr.analysis.statics import Statics
from mohr.common.sentences import say
from mohr.model.parts import Member
from mohr.steps.book import Passage
from mohr.steps.formulas.tree import given
from mohr.steps.step import Step, Title


class Count(NamedTuple):
    """The unknowns and the equations whose difference is the degree."""

    reactions: int
    bars: int
    in_rings: int  # the forces of one cut through each closed ring of beams
    equations: int  # of each body of joined beams, and of each joint of bars alone
    releases: int
    slack: int  # cables and gaps that do not act


def degree_step(passage: Passage, count: Count, true: int) -> Step:
    """The degree from its count, held against the solver's."""
    reactions, bars, in_rings, equations, releases, slack = (given(sp.Integer(n)) for n in count)
    title = Title("degree", say("the degree of indeterminacy"))
    formula = reactions + bars + in_rings - equations - releases - slack
    return passage.add(title, formula, passage.book.field.one * true)


def counted(statics: Statics) -> Count:
    """Counts as a person does: by rigid bodies, the bars between them, and their closed rings."""
    members = statics.structure.members.values()
    size = len(statics.space.motions)
    beams = [member for member in members if member.kind == "beam"]
    body_of, rings = _joined(beams)
    bodies = len(set(map(id, body_of.values()))) + len(statics.points) - len(body_of)
    # Where a pin can spin freely, its equation of moments is idle, and so is one release.
    idle = [reaction.node for reaction in statics.reactions if not reaction.name]
    at_beams = len([node for node in idle if node in body_of])
    slack = len([member for member in members if member.takes and member.releases])
    return Count(
        reactions=len(statics.reactions) - len(idle),
        bars=len(members) - len(beams),
        in_rings=size * rings,
        equations=size * bodies - (len(idle) - at_beams),
        releases=len(statics.releases) - at_beams - slack,
        slack=slack,
    )


def _joined(beams: Sequence[Member]) -> tuple[dict[str, set[str]], int]:
    """For each node of a beam, the nodes of its body; and how many rings the beams close."""
    body_of = {node: {node} for beam in beams for node in beam.nodes}
    rings = 0
    for first, second in (beam.nodes for beam in beams):
        if body_of[first] is body_of[second]:
            rings += 1
            continue
        small, large = sorted((body_of[first], body_of[second]), key=len)
        large |= small
        body_of |= dict.fromkeys(small, large)
    return body_of, rings
