"""The method of joints, for a plane truss whose reactions or angles may be wrong."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.linear.elimination import Vector
from mohr.algebra.number import ZERO, as_float, from_float
from mohr.analysis.state import State
from mohr.analysis.statics import Statics
from mohr.diagrams.diagram import end_value
from mohr.errors import InputError
from mohr.marking.replay import Redrawn


def orders(statics: Statics) -> list[list[str]]:
    """The joints as people take them: the supports first, from the left, or from the right."""
    if not statics.structure.plane:
        return []
    nodes = sorted(statics.points, key=lambda node: statics.points[node])
    simplest = sorted(
        nodes, key=lambda node: (node not in statics.reactions_at, len(statics.ends_at[node]))
    )
    return [simplest, nodes, nodes[::-1]]


def by_joints(state: State, order: Sequence[str], swapped: Collection[str], wrong: Vector) -> State:
    """At the joints that are `swapped`, sine and cosine change places."""
    statics, reactions = state.statics, state.values | wrong
    known: dict[str, float] = {}  # at the first node of each bar
    true = {name: state.diagram(e, "N") or e.nothing for name, e in statics.elements.items()}
    first, last = (
        {n: as_float(end_value(statics.field, d, end)) for n, d in true.items()} for end in (0, 1)
    )

    def pulls(node: str) -> dict[str, tuple[float, float]]:
        found = {}
        for element, end in statics.ends_at[node]:
            x, y = (as_float(c) * (-1 if end else 1) for c in element.axis.axes[0][:2])
            found[element.name] = (
                (abs(y / x) * x, abs(x / y) * y) if node in swapped and x and y else (x, y)
            )
        return found

    while len(known) < len(statics.elements):
        for node in order:
            ways = pulls(node)
            unknown = [name for name in ways if name not in known]
            (a, b), (c, d) = ([ways[name] for name in unknown] + [(0, 0)] * 2)[:2]
            if len(unknown) == 1 or (len(unknown) == 2 and abs(a * d - b * c) > 1e-9):
                break
        else:  # a bar that is cut, or carries nothing, is known by inspection
            idle = [e for e in statics.elements.values() if e.name not in known]
            cut = [
                e
                for e in idle
                if any(q.member == e.name for r in statics.structure.redundants for _, q in r.parts)
            ]
            cut = cut or [e for e in idle if not state.diagram(e, "N")]
            if not cut:
                raise InputError("no joint has two unknown bars")
            known |= {e.name: first[e.name] for e in cut}
            continue
        # A load along a bar changes its force on the way to its last node.
        grown = {e.name: end * (last[e.name] - first[e.name]) for e, end in statics.ends_at[node]}
        x, y = (
            -as_float(state.loading.nodal.get(node, {}).get(n, ZERO))
            - sum(
                as_float(reactions.get(r.number, ZERO) * r.direction.get(n, ZERO))
                for r in statics.reactions_at.get(node, ())
            )
            - sum((known.get(name, 0) + grown[name]) * way[n] for name, way in ways.items())
            for n in (0, 1)
        )
        if len(unknown) == 1:
            known[unknown[0]] = x / a if abs(a) > abs(b) else y / b
        else:
            known |= dict(
                zip(
                    unknown,
                    ((x * d - y * c) / (a * d - b * c), (a * y - b * x) / (a * d - b * c)),
                    strict=True,
                )
            )
    drawn = {
        (name, "N"): [
            piece._replace(value=piece.value + Polynomial([from_float(force - first[name])]))
            for piece in true[name]
        ]
        for name, force in known.items()
    }
    return Redrawn(state, drawn, wrong)
