"""A prestressing tendon, as the loads that it puts on its member."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from mohr.algebra.field import X
from mohr.model.geometry import distance
from mohr.model.parts import LineLoad, Load, Member, PointLoad, Tendon, Triple
from mohr.model.spaces import ABOUT_Z, ALONG_X, ALONG_Y


def straight_between(eccentricities: Sequence[sp.Expr], span: Sequence[sp.Expr]) -> sp.Expr:
    """The eccentricity in x of a straight tendon, from those at the two ends of its span."""
    first, last = eccentricities
    start, end = span
    return first + (last - first) * (X - start) / (end - start)


def equivalent_loads(tendon: Tendon, member: Member, nodes: Mapping[str, Triple]) -> Iterator[Load]:
    """They balance each other, and give N = −P and M = −P e. The tendon's slope is small."""
    first, second = (nodes[node] for node in member.nodes)
    length = distance(first, second)
    cosine = (second[0] - first[0]) / length
    sine = (second[1] - first[1]) / length
    slope = sp.diff(tendon.eccentricity, X)
    start, end = tendon.span or (sp.S.Zero, length)
    for at, inward in ((start, 1), (end, -1)):
        slope_here = slope.xreplace({X: at})
        per_unit_force = {
            ALONG_X: cosine + slope_here * sine,
            ALONG_Y: sine - slope_here * cosine,
            ABOUT_Z: tendon.eccentricity.xreplace({X: at}),
        }
        forces = {
            component: inward * tendon.force * share
            for component, share in per_unit_force.items()
            if share != 0
        }
        yield PointLoad(member.name, at, forces, origin=tendon, **tendon.labels)
    curvature = sp.expand(sp.diff(slope, X))
    if curvature != 0:
        deviation = (-tendon.force * curvature,)
        yield LineLoad(member.name, "qn", deviation, tendon.span, origin=tendon, **tendon.labels)
