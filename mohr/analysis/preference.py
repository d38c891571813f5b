"""The order in which a person would keep forces; those left over become the redundants.

Rigid things are kept first, so a self-stress that strains nothing shows as a redundant of its own.
Moments are kept from the ground upward, which makes unit states local and the equations sparse.
"""

from __future__ import annotations

from collections import deque
from enum import IntEnum, auto

from mohr.analysis.reactions import Reaction
from mohr.analysis.statics import Statics, Unknown


class _Keep(IntEnum):
    """The kinds of unknown, from the first to be kept to the first to be released."""

    SUPPORT_FORCE = auto()
    AXIAL_FORCE = auto()  # of a beam or a rigid bar
    CLAMPING_MOMENT = auto()
    SHEAR = auto()  # only an arc has one among its unknowns
    MOMENT_IN_A_SPAN = auto()
    SUPPORT_SPRING = auto()
    MOMENT_AT_A_JOINT = auto()
    ELASTIC_BAR = auto()


def _depths(statics: Statics) -> dict[str, int]:
    """Each node's distance, in members, from the nearest support."""
    depths = dict.fromkeys(statics.structure.supports, 0)
    waiting = deque(depths)
    while waiting:
        node = waiting.popleft()
        for element, end in statics.ends_at[node]:
            if (other := element.member.nodes[1 - end]) not in depths:
                depths[other] = depths[node] + 1
                waiting.append(other)
    return depths


def _runs_through(statics: Statics, node: str) -> bool:
    """Whether a beam just passes this node, with no corner or support to invite a hinge."""
    beams = [(e, end) for e, end in statics.ends_at[node] if e.member.kind == "beam"]
    if node in statics.structure.supports or len(beams) > 2:
        return False
    if len(beams) < 2:
        return True
    a, b = (element.axis.tangent(end) for element, end in beams)
    return all(statics.field.same(a[m] * b[n], a[n] * b[m]) for m, n in ((0, 1), (1, 2), (0, 2)))


def _kind_of_reaction(reaction: Reaction) -> _Keep:
    if reaction.spring is not None:
        return _Keep.SUPPORT_SPRING
    return _Keep.CLAMPING_MOMENT if reaction.is_couple else _Keep.SUPPORT_FORCE


def _kind_in_beam(unknown: Unknown, is_couple: bool, passed_nodes: set[str]) -> _Keep:
    mode = unknown.element.modes[unknown.mode]
    if not is_couple:
        return _Keep.AXIAL_FORCE if mode.action == "N" else _Keep.SHEAR
    if unknown.element.member.nodes[mode.end] in passed_nodes:
        return _Keep.MOMENT_IN_A_SPAN
    return _Keep.MOMENT_AT_A_JOINT


def keeping_order(statics: Statics, rigid: list[bool]) -> list[int]:
    """The numbers of the unknowns: rigid ones first, then by kind, then from the ground upward."""
    depths = _depths(statics)
    passed_nodes = {node for node in statics.points if _runs_through(statics, node)}

    def rank(number: int) -> tuple[bool, _Keep, int]:
        unknown = statics.unknowns[number]
        deforms = not rigid[number]
        if isinstance(unknown, Reaction):
            return deforms, _kind_of_reaction(unknown), 0
        member = unknown.element.member
        if member.kind != "beam":
            return deforms, _Keep.ELASTIC_BAR if deforms else _Keep.AXIAL_FORCE, 0
        depth = depths.get(member.nodes[0], 0) + depths.get(member.nodes[1], 0)
        return deforms, _kind_in_beam(unknown, statics.is_couple(number), passed_nodes), depth

    return sorted(range(len(statics.unknowns)), key=rank)
