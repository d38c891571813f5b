"""A prestressing tendon, as the loads that it puts on its member."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.model.geometry import distance
from mohr.model.parts import LineLoad, Load, Member, PointLoad, Tendon, Triple


def straight_between(eccentricities: Sequence[sp.Expr], span: Sequence[sp.Expr]) -> sp.Expr:
    (first, last), (start, end) = eccentricities, span
    return first + (last - first) * (X - start) / (end - start)


def equivalent_loads(tendon: Tendon, member: Member, nodes: Mapping[str, Triple]) -> Iterator[Load]:
    """They balance each other, and give N = −P and M = −P e. The tendon's slope is small."""
    first, second = (nodes[node] for node in member.nodes)
    length = distance(first, second)
    cosine, sine = ((second[n] - first[n]) / length for n in (0, 1))
    labels: dict[str, Any] = {"place": tendon.place, "case": tendon.case, "origin": tendon}
    force, slope = tendon.force, sp.diff(tendon.eccentricity, X)
    for at, way in zip(tendon.span or (sp.S.Zero, length), (1, -1), strict=True):
        e, rise = (value.xreplace({X: at}) for value in (tendon.eccentricity, slope))
        anchor = {0: cosine + rise * sine, 1: sine - rise * cosine, 5: e}
        yield PointLoad(
            member.name, at, {n: way * force * v for n, v in anchor.items() if v != 0}, **labels
        )
    if (curvature := sp.expand(sp.diff(slope, X))) != 0:
        yield LineLoad(member.name, "qn", (-force * curvature,), tendon.span, False, None, **labels)
