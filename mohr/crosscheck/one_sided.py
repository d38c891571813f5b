"""Checks the state of cables, gaps and supports by the displacement route's own signs."""

from __future__ import annotations

from collections.abc import Sequence

from mohr.algebra.number import Number, as_float
from mohr.crosscheck.displacement import Displacements
from mohr.crosscheck.transfer import settlements
from mohr.crosscheck.triads import ALONG_X, inner
from mohr.model.parts import OneSided
from mohr.model.queries import Quantity

_AXIAL = Quantity("action", "N", ALONG_X)


def _of_support(solution: Displacements, node: str) -> float:
    """How hard it pushes; or, where it has lifted off, by how much."""
    field = solution.field
    support = solution.structure.supports[node]
    assert support.pushes is not None
    push = [field.lift(c) for c in support.pushes]

    def along_the_push(vector: Sequence[Number]) -> float:
        return as_float(inner(field, push, vector) / field.sqrt(inner(field, push, push)))

    if support.given is not None:
        motion = [solution.found.get(("motion", node, n), field.zero) for n in range(3)]
        settled = settlements(field, solution.structure)[node]
        return along_the_push(motion) - along_the_push(settled[:3])
    if support.normal:  # its unknown is the last of the support's, and counts along the normal
        return as_float(solution.found["reaction", node, len(support.held) + len(support.springs)])
    return along_the_push([solution.reaction(node, n) for n in range(3)])


def _of_member(solution: Displacements, name: str) -> float:
    """Its force in the sense that it can take; or, where it is idle, its play."""
    field = solution.field
    member = solution.structure.members[name]
    if not member.releases:
        return as_float(member.takes * solution.on_member(name, _AXIAL, field.zero))
    # The cut opens by what the nodes move apart beyond the member's own growth.
    return as_float(field.lift(member.gap) - member.takes * solution.found["gap", name, 1, ALONG_X])


def wrong_signs(solution: Displacements, tolerance: float) -> list[OneSided]:
    """In floats: the acting parts with a force of the wrong sign, and the idle without play."""
    structure = solution.structure
    wrong = []
    for part in structure.one_sided:
        margin_of = _of_support if part.is_support else _of_member
        scale = solution.force_scale() if structure.acts(part) else solution.motion_scale()
        if margin_of(solution, part.name) < -tolerance * scale:
            wrong.append(part)
    return wrong
