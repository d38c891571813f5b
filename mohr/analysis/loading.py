"""A set of loads in the arithmetic's own numbers, with those on members in local components."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import (
    NOTHING,
    Function,
    Piece,
    Polynomial,
    definite,
    integral_from,
    polynomial_in,
)
from mohr.algebra.field import X
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.number import Number
from mohr.analysis.element import MZ, Element
from mohr.analysis.statics import Statics
from mohr.analysis.tapers import positive_along
from mohr.errors import InputError, Mistakes, Place
from mohr.model.parts import STRAINS, LineLoad, Load, NodeLoad, PointLoad, Settlement, name_of


class Spread(NamedTuple):
    start: Number
    end: Number
    components: Sequence[Function]


class Strain(NamedTuple):
    cause: str
    action: str  # what works on it: N on a stretch, M on a curvature
    start: Number
    end: Number
    function: Function  # per unit of x
    depth: sp.Expr | None = None  # a divisor that varies with x


@dataclass
class MemberLoads:
    points: list[tuple[Number, Vector]] = field(default_factory=list)
    spreads: list[Spread] = field(default_factory=list)


@dataclass
class Loading:
    nodal: dict[str, Vector] = field(default_factory=dict)
    on_members: dict[str, MemberLoads] = field(default_factory=dict)
    strains: dict[str, list[Strain]] = field(default_factory=dict)
    settlements: dict[int, Number] = field(default_factory=dict)  # by the reaction's number

    def on_node(self, node: str, forces: Mapping[int, Number]) -> None:
        add_to(self.nodal.setdefault(node, {}), forces, 1)

    def on_member(self, element: Element, at: Number, forces: Mapping[int, Number]) -> None:
        loads = self.on_members.setdefault(element.name, MemberLoads())
        loads.points.append((at, element.axis.to_local(forces, at)))

    def on_track(self, element: Element, at: Number, forces: Mapping[int, Number]) -> None:
        """A moving load. On a bar it reaches the nodes by the lever rule."""
        if element.member.kind == "beam":
            self.on_member(element, at, forces)
            return
        for node, share in zip(element.member.nodes, (element.length - at, at), strict=True):
            self.on_node(node, {n: size * share / element.length for n, size in forces.items()})


def loading_of(statics: Statics, loads: Iterable[Load]) -> Loading:
    """The model's loads, each times the factor of its case."""
    loading, mistakes, lift = Loading(), Mistakes(), statics.field.lift
    for load in loads:
        factor = statics.structure.factors.get(load.case, sp.S.One)
        scale = lift(factor)
        with mistakes.at(load.place):
            if isinstance(load, NodeLoad):
                loading.on_node(load.node, {n: lift(v) * scale for n, v in load.forces.items()})
            elif isinstance(load, Settlement):
                _settle(statics, loading, load, scale)
            elif isinstance(load, PointLoad | LineLoad):
                with Place(f"member {load.member}"):
                    _on_member(statics.elements[load.member], loading, load, scale)
    mistakes.raise_any()
    return loading


def _settle(statics: Statics, loading: Loading, load: Settlement, scale: Number) -> None:
    support = statics.structure.supports.get(load.node)
    # A support that has lifted off may settle too.
    pushed = [n for n, share in enumerate(support.pushes or ()) if share] if support else []
    for component, value in load.motions.items():
        holding = [r for r in statics.reactions_at.get(load.node, ()) if component in r.direction]
        if not (holding or component in pushed):
            motion = name_of(statics.structure.space.motions, component)
            raise InputError(
                f"{motion} is not held at {load.node}, so no support can settle that way; hold "
                f"{motion} under [supports], or remove the settlement"
            )
        for reaction in holding:
            moved = {reaction.number: reaction.direction[component]}
            add_to(loading.settlements, moved, statics.field.lift(value) * scale)


def _on_member(
    element: Element, loading: Loading, load: PointLoad | LineLoad, scale: Number
) -> None:
    field, axis = element.field, element.axis
    if isinstance(load, PointLoad):
        forces = {n: field.lift(value) * scale for n, value in load.forces.items()}
        loading.on_member(element, axis.position(field.lift(load.at)), forces)
        local = loading.on_members[element.name].points[-1][1]
        _refuse_across(element, [n for n, value in local.items() if not field.is_zero(value)])
        return
    start, end = field.zero, element.length
    if load.span:
        start, end = (axis.position(field.lift(value)) for value in load.span)
        broken = "span does not run forward"
        if field.same(start, end) or not (
            field.usable(end - start) and field.assume(end - start, broken)
        ):
            raise InputError(f"{broken}; write [from, to] with from before to")
    intensity = polynomial_in(field, load.intensity[0], X).times(scale)
    if len(load.intensity) == 2:
        first, last = (field.lift(value) * scale for value in load.intensity)
        slope = (last - first) / (end - start)
        intensity = Polynomial([first - slope * start, slope])
    if load.key in STRAINS:
        if load.key.startswith("dT_diff") and element.member.kind != "beam":
            raise InputError(f'a {element.member.kind} does not bend; make it kind = "beam"')
        action = {"dT_diff": name_of(element.space.actions, MZ), "dT_diff_z": "My"}.get(
            load.key, "N"
        )
        function = axis.per_x(-intensity if action == "My" else intensity)
        if load.key == "misfit":
            function = function.times(1 / definite(axis.per_x(Polynomial([field.one])), start, end))
        if load.depth is not None and not positive_along(field, load.depth, element.length):
            raise InputError("depth reaches zero inside the member; keep it positive along it")
        strain = Strain(load.key, action, start, end, function, load.depth)
        loading.strains.setdefault(element.name, []).append(strain)
        return
    spreads = loading.on_members.setdefault(element.name, MemberLoads()).spreads
    size: Function = intensity
    seen: list[Piece[Function]] = [Piece(start, end, Polynomial([field.one]))]
    if load.projected:
        seen = axis.projection(load.component, start, end)
        if len(load.intensity) == 2 and intensity.degree > 0 and axis.curved:
            size = _over_projection(seen, intensity.at(start), intensity.at(end))
    for a, b, weight in seen:
        components = _local(
            element, load.key, size * weight if load.projected else axis.per_x(size)
        )
        _refuse_across(element, [n for n, function in enumerate(components) if function])
        spreads.append(Spread(a, b, components))


def _over_projection(seen: Sequence[Piece[Function]], first: Number, last: Number) -> Function:
    """A load on an arc that runs straight from `first` to `last` over the projected length."""
    (start, end, weight), *others = seen
    if others:
        raise InputError(
            "the arc folds back over its projection, so [first, last] has no one meaning; give a "
            "load with span for each side of the fold"
        )
    covered = integral_from(weight, start)
    return covered.times((last - first) / covered.at(end)) + Polynomial([first])


def _refuse_across(element: Element, components: list[int]) -> None:
    member = element.member
    if components and member.takes:
        raise InputError("a cable or a bar with a gap takes loads at its ends; put it on the nodes")
    if member.kind != "beam" and any(components):
        raise InputError(
            f"the load acts across a {member.kind}, which carries only N; put it on the nodes, or "
            'make the member kind = "beam" with its ends released'
        )
    if components and (member.kind == "spring" or member.law is not None):
        raise InputError("a spring or a nonlinear bar takes loads at its ends; put it on the nodes")


def _local(element: Element, key: str, intensity: Function) -> Sequence[Function]:
    if key in ("qt", "qn", "qn_z", "m"):
        loaded = {"qt": 0, "qn": 1, "qn_z": 2, "m": MZ}[key]
        return [intensity if n == loaded else NOTHING for n in range(6)]
    direction = "xyz".index(key[1])
    at_start = [
        intensity.times(a[direction]) if a[direction] else NOTHING for a in element.axis.axes
    ]
    return [*element.axis.turned(at_start, -1), NOTHING, NOTHING, NOTHING]
