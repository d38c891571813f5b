"""Where the releases of a symmetric primary system are drawn, so that they mirror each other."""

from __future__ import annotations

from dataclasses import replace

from mohr.analysis.axis_forces import crosses
from mohr.analysis.primary import Primary
from mohr.model.queries import Quantity

OFF_CENTRE = 0.36  # of a bar's length; it keeps the cut clear of a crossing diagonal


def axial_cuts(primary: Primary) -> dict[str, float]:
    """By member, the share of its length at which a cut for N is drawn. Empty without symmetry."""
    shares: dict[str, float] = {}
    for name, element in primary.statics.elements.items() if primary.parities else ():
        on_axis = any(crosses(mirror, element) for mirror in primary.mirrors)
        share = shares.setdefault(name, 0.5 if on_axis else OFF_CENTRE)
        for mirror in primary.mirrors:
            image, turned = mirror.members[name]
            shares.setdefault(image.name, 1 - share if turned else share)
    return shares


def severed_moments(primary: Primary) -> set[Quantity]:
    """Moments released between a member's ends together with N and V: a cut, and no hinge."""
    released = {force for n in range(primary.degree) for _, force in primary.query(n).parts}
    return {
        force
        for force in released
        if force.name == "M"
        and force.position is not None
        and replace(force, name="N", component=0) in released
        and replace(force, name="V", component=1) in released
    }
