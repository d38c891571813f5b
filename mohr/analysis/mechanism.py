"""Says what a mechanism can do, from a motion in which no force does work."""

from __future__ import annotations

from mohr.algebra.linear.elimination import Elimination
from mohr.analysis.statics import Statics
from mohr.errors import MechanismError, listed
from mohr.model.parts import name_of


def mechanism(statics: Statics, equations: Elimination) -> MechanismError:
    field, names = statics.field, statics.space.motions
    motion = equations.left_null_vector(equations.idle[0])
    largest = 0 if field.exact else 1e3 * max(map(abs, motion.values()))
    rows = sorted(r for r, v in motion.items() if field.usable(v) and not field.is_zero(v, largest))
    moved = [statics.equations[row] for row in rows if row < len(statics.equations)]
    opened = [
        statics.releases[row - len(statics.equations)]
        for row in rows
        if row >= len(statics.equations)
    ]
    ways = len(equations.idle)
    opening = "the structure is a mechanism" + (f" in {ways} ways; in one" if ways > 1 else "")
    joints = list(dict.fromkeys(element.member.nodes[end] for element, end, _ in opened))
    if not moved:
        element, _, component = opened[0]
        return MechanismError(
            f"{opening}: member {element.name} can move by itself; keep "
            f"{name_of(statics.space.actions, component)} at one of its ends"
        )
    shown = [(node, n) for node, n in moved if n < 3] or moved
    by_way: dict[str, list[str]] = {}
    for node, component in shown:
        by_way.setdefault(name_of(names, component), []).append(node)
    moves = "; ".join(f"{listed(nodes)} can move in {way}" for way, nodes in by_way.items())
    node, component = next((m for m in shown if m[0] in statics.structure.supports), shown[0])
    remedy = f"hold {name_of(names, component)} at {node} under [supports]"
    if joints:
        remedy += f", or remove a hinge or release at {listed(joints, last='or')}"
    elif statics.structure.truss:
        remedy += ", or add a bar"
    return MechanismError(f"{opening}: {moves}, and nothing is strained. To stop it, {remedy}")


def loose_pin(statics: Statics, node: str) -> MechanismError:
    members = [element.name for element, _ in statics.ends_at[node]]
    return MechanismError(
        f"a couple acts on node {node}, where {listed(members)} are pinned, so the node is a "
        "mechanism; put the couple on one member's end (member and at), or hold the rotation"
    )
