"""The order in which a person would keep forces; those left over become the redundants.

Rigid things are kept first, so a self-stress that strains nothing shows as a redundant of its own.
Moments are kept from the ground upward, which makes unit states local and the equations sparse.
"""

from __future__ import annotations

from collections import deque

from mohr.analysis.statics import Reaction, Statics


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
    a, b = ((e.axis.end_axes if end else e.axis.axes)[0] for e, end in beams)
    return all(statics.field.same(a[m] * b[n], a[n] * b[m]) for m, n in ((0, 1), (1, 2), (0, 2)))


def keeping_order(statics: Statics, rigid: list[bool]) -> list[int]:
    depths = _depths(statics)
    through = {node for node in statics.points if _runs_through(statics, node)}

    def rank(number: int) -> tuple[bool, int, int]:
        unknown = statics.unknowns[number]
        if isinstance(unknown, Reaction):
            place = 4 if unknown.spring is not None else 1 if statics.is_couple(number) else -1
            return not rigid[number], place, 0
        member, mode = unknown.element.member, unknown.element.modes[unknown.mode]
        depth = depths.get(member.nodes[0], 0) + depths.get(member.nodes[1], 0)
        if member.kind != "beam":
            return not rigid[number], 0 if rigid[number] else 7, 0
        if not statics.is_couple(number):
            place = 0 if mode.action == "N" else 2
        else:
            place = 3 if member.nodes[mode.end] in through else 5
        return not rigid[number], place, depth

    return sorted(range(len(statics.unknowns)), key=rank)
