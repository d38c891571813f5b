"""Checks the state of cables, gaps and supports by the displacement route's own signs."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.transfer import node_loads
from mohr.model.parts import OneSided, Settlement
from mohr.model.queries import Quantity

_AXIAL = Quantity("action", "N", 0)


def _motion(solution: Displacements, node: str) -> list[float]:
    return [solution.found.get(("motion", node, n), 0.0) for n in range(3)]


def _along(direction: Sequence[float], vector: Sequence[float]) -> float:
    size = sum(c * c for c in direction) ** 0.5
    return float(sum(c * v for c, v in zip(direction, vector, strict=False)) / size)


def _of_support(solution: Displacements, node: str) -> float:
    structure = solution.structure
    support = structure.supports[node]
    push = [solution.field.lift(c) for c in support.pushes or (sp.S.Zero,)]
    if support.given is not None:
        settled = node_loads(solution.field, structure, Settlement, "motions")[node]
        return _along(push, _motion(solution, node)) - _along(push, settled)
    if support.normal:  # its unknown is the last of the support's, and counts along the normal
        return float(solution.found["reaction", node, len(support.held) + len(support.springs)])
    return _along(push, [solution.reaction(node, n) for n in range(3)])


def _of_member(solution: Displacements, name: str) -> float:
    member = solution.structure.members[name]
    if not member.releases:
        return float(member.takes * solution.on_member(name, _AXIAL, 0.0))
    # The cut opens by what the nodes move apart beyond the member's own growth.
    return float(solution.field.lift(member.gap) - member.takes * solution.found["gap", name, 1, 0])


def wrong_signs(solution: Displacements, tolerance: float) -> list[OneSided]:
    """In floats: the acting parts with a force of the wrong sign, and the idle without play."""
    structure, wrong = solution.structure, []
    for part in structure.one_sided:
        margin = (_of_support if part.is_support else _of_member)(solution, part.name)
        if margin < -tolerance * solution.scale(not structure.acts(part)):
            wrong.append(part)
    return wrong
