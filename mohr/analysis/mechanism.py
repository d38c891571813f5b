"""Says what a mechanism can do, from a motion in which no force does work."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mohr.algebra.linear.elimination import Elimination
from mohr.analysis.statics import Release, Statics
from mohr.errors import MechanismError, listed
from mohr.model.spaces import is_rotation, name_of

# In floats, a node stands still within this many times the field's tolerance of the largest motion.
_LEEWAY = 1e3


class _Move(NamedTuple):
    node: str
    component: int


def mechanism(statics: Statics, equations: Elimination) -> MechanismError:
    """The refusal of a structure whose equations of equilibrium are not independent."""
    moves, opened = _first_motion(statics, equations)
    opening = "the structure is a mechanism"
    if len(equations.idle) > 1:
        opening += f" in {len(equations.idle)} ways; in one"
    if not moves:
        element, _, component = opened[0]
        return MechanismError(
            f"{opening}: member {element.name} can move by itself; keep "
            f"{name_of(statics.space.actions, component)} at one of its ends"
        )
    shown = [move for move in moves if not is_rotation(move.component)] or moves
    return MechanismError(
        f"{opening}: {_in_words(statics, shown)}, and nothing is strained. To stop it, "
        f"{_remedy(statics, shown, opened)}"
    )


def _first_motion(statics: Statics, equations: Elimination) -> tuple[list[_Move], list[Release]]:
    """The nodes that move and the releases that open in one of the mechanism's motions."""
    field = statics.field
    motion = equations.left_null_vector(equations.idle[0])
    size = _LEEWAY * field.largest_size(motion.values())
    rows = [row for row, v in motion.items() if field.usable(v) and not field.is_zero(v, size)]
    moves = []
    opened = []
    for row in sorted(rows):
        if row < len(statics.equations):
            moves.append(_Move(*statics.equations[row]))
        else:
            opened.append(statics.releases[row - len(statics.equations)])
    return moves, opened


def _in_words(statics: Statics, moves: Sequence[_Move]) -> str:
    by_way: dict[str, list[str]] = {}
    for node, component in moves:
        by_way.setdefault(name_of(statics.space.motions, component), []).append(node)
    return "; ".join(f"{listed(nodes)} can move in {way}" for way, nodes in by_way.items())


def _remedy(statics: Statics, moves: Sequence[_Move], opened: Sequence[Release]) -> str:
    """A motion to hold, at a support if one moves; and what else would stiffen the structure."""
    structure = statics.structure
    node, component = next((move for move in moves if move.node in structure.supports), moves[0])
    remedy = f"hold {name_of(statics.space.motions, component)} at {node} under [supports]"
    if opened:
        joints = dict.fromkeys(element.member.nodes[end] for element, end, _ in opened)
        return f"{remedy}, or remove a hinge or release at {listed(joints, last='or')}"
    if structure.truss:
        return f"{remedy}, or add a bar"
    return remedy


def loose_pin(statics: Statics, node: str) -> MechanismError:
    """The refusal of a couple on a node that nothing keeps from turning."""
    members = [element.name for element, _ in statics.ends_at[node]]
    return MechanismError(
        f"a couple acts on node {node}, where {listed(members)} are pinned, so the node is a "
        "mechanism; put the couple on one member's end (member and at), or hold the rotation"
    )
