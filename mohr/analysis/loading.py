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
from mohr.algebra.field import Field, X
from mohr.algebra.linear.elimination import Vector, add_to
from mohr.algebra.number import Number
from mohr.analysis.axes.axis import Axis
from mohr.analysis.components import MZ, VY, VZ, N
from mohr.analysis.element import UNLOADED, Element
from mohr.analysis.statics import Statics
from mohr.analysis.tapers import positive_along
from mohr.errors import InputError, Mistakes, Place
from mohr.model.parts import STRAINS, LineLoad, Load, NodeLoad, PointLoad, Settlement, Structure
from mohr.model.spaces import name_of

# The loads that are given in local axes, and the component of each.
_LOCAL_LOADS = {"qt": N, "qn": VY, "qn_z": VZ, "m": MZ}


class Concentrated(NamedTuple):
    """Forces and couples at one position on a member, in the local axes there."""

    at: Number
    forces: Vector


class Spread(NamedTuple):
    """A distributed load, as its six local components per unit of x."""

    start: Number
    end: Number
    components: Sequence[Function]


class Strain(NamedTuple):
    """A stretch or a curvature that is imposed on part of a member."""

    cause: str  # the key of its load
    action: str  # what works on it: N on a stretch, M on a curvature
    start: Number
    end: Number
    function: Function  # per unit of x
    depth: sp.Expr | None = None  # a divisor that varies with x


@dataclass
class MemberLoads:
    """The forces that stand on one member."""

    points: list[Concentrated] = field(default_factory=list)
    spreads: list[Spread] = field(default_factory=list)


@dataclass
class Loading:
    """All that acts on the structure in one state, by node or member."""

    nodal: dict[str, Vector] = field(default_factory=dict)
    on_members: dict[str, MemberLoads] = field(default_factory=dict)
    strains: dict[str, list[Strain]] = field(default_factory=dict)
    settlements: dict[int, Number] = field(default_factory=dict)  # by the reaction's number

    def on_node(self, node: str, forces: Mapping[int, Number]) -> None:
        """Adds global forces at a node."""
        add_to(self.nodal.setdefault(node, {}), forces, 1)

    def on_member(self, element: Element, at: Number, forces: Mapping[int, Number]) -> None:
        """Adds global forces at a position on a member."""
        loads = self.on_members.setdefault(element.name, MemberLoads())
        loads.points.append(Concentrated(at, element.axis.to_local(forces, at)))

    def on_track(self, element: Element, at: Number, forces: Mapping[int, Number]) -> None:
        """A moving load. On a bar it reaches the nodes by the lever rule."""
        if element.member.kind == "beam":
            self.on_member(element, at, forces)
            return
        for node, share in zip(element.member.nodes, (element.length - at, at), strict=True):
            self.on_node(node, {n: size * share / element.length for n, size in forces.items()})


def case_factor(structure: Structure, load: Load) -> sp.Expr:
    """What a load is multiplied by: the factor of its case, or else one."""
    return structure.factors.get(load.case, sp.S.One)


def loading_of(statics: Statics, loads: Iterable[Load]) -> Loading:
    """The model's loads, each times the factor of its case."""
    loading = Loading()
    mistakes = Mistakes()
    lift = statics.field.lift
    for load in loads:
        scale = lift(case_factor(statics.structure, load))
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
    """Moves each reaction that holds the node in a direction of the settlement."""
    pushed = _pushed_components(statics.structure, load.node)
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


def _pushed_components(structure: Structure, node: str) -> list[int]:
    """Those of a support that can lift off. It may settle in them while it holds nothing."""
    support = structure.supports.get(node)
    if support is None or support.pushes is None:
        return []
    return [n for n, share in enumerate(support.pushes) if share]


def _on_member(
    element: Element, loading: Loading, load: PointLoad | LineLoad, scale: Number
) -> None:
    if isinstance(load, PointLoad):
        _add_point_load(element, loading, load, scale)
        return
    with Place(key="span"):
        start, end = _extent(element, load)
    piece = Piece(start, end, _intensity(element.field, load, start, end, scale))
    if load.key in STRAINS:
        loading.strains.setdefault(element.name, []).append(_strain(element, load, piece))
    else:
        loads = loading.on_members.setdefault(element.name, MemberLoads())
        loads.spreads += _spreads(element, load, piece)


def _add_point_load(element: Element, loading: Loading, load: PointLoad, scale: Number) -> None:
    field = element.field
    forces = {n: field.lift(value) * scale for n, value in load.forces.items()}
    with Place(key="at" if load.origin is None else "span"):  # a tendon's ends are its span
        at = element.axis.position(field.lift(load.at))
    loading.on_member(element, at, forces)
    local = loading.on_members[element.name].points[-1].forces
    _check_it_can_carry(element, [n for n, value in local.items() if not field.is_zero(value)])


def _extent(element: Element, load: LineLoad) -> tuple[Number, Number]:
    """Where the load begins and ends."""
    field = element.field
    if not load.span:
        return field.zero, element.length
    start, end = (element.axis.position(field.lift(value)) for value in load.span)
    broken = "span does not run forward"
    length = end - start
    if field.same(start, end) or not (field.usable(length) and field.assume(length, broken)):
        raise InputError(f"{broken}; write [from, to] with from before to")
    return start, end


def _intensity(
    field: Field, load: LineLoad, start: Number, end: Number, scale: Number
) -> Polynomial:
    """As a polynomial in x: the one given, or the straight line between two end values."""
    if len(load.intensity) == 1:
        return polynomial_in(field, load.intensity[0], X).times(scale)
    first, last = (field.lift(value) * scale for value in load.intensity)
    slope = (last - first) / (end - start)
    return Polynomial([first - slope * start, slope])


def _strain(element: Element, load: LineLoad, piece: Piece[Polynomial]) -> Strain:
    """What a change of temperature or a misfit imposes."""
    field = element.field
    axis = element.axis
    start, end, intensity = piece
    if load.key.startswith("dT_diff") and element.member.kind != "beam":
        raise InputError(f'a {element.member.kind} does not bend; make it kind = "beam"')
    action = "N"
    if load.key == "dT_diff":
        action = name_of(element.space.actions, MZ)
    elif load.key == "dT_diff_z":
        action = "My"
        intensity = -intensity
    function = axis.per_x(intensity)
    if load.key == "misfit":  # it is given as a whole, and spreads evenly over the length
        length = definite(axis.per_x(Polynomial([field.one])), start, end)
        function = function.times(1 / length)
    if load.depth is not None and not positive_along(field, load.depth, element.length):
        raise InputError("depth reaches zero inside the member; keep it positive along it")
    return Strain(load.key, action, start, end, function, load.depth)


def _spreads(element: Element, load: LineLoad, piece: Piece[Polynomial]) -> list[Spread]:
    """A distributed force or couple in local components, cut where its projection folds."""
    spreads = []
    for start, end, per_x in _per_x(element.axis, load, piece):
        components = _local(element, load.key, per_x)
        _check_it_can_carry(element, [n for n, function in enumerate(components) if function])
        spreads.append(Spread(start, end, components))
    return spreads


def _per_x(axis: Axis, load: LineLoad, piece: Piece[Polynomial]) -> list[Piece[Function]]:
    """An intensity per length, or per projected length, as one per unit of x."""
    start, end, intensity = piece
    if not load.projected:
        return [Piece(start, end, axis.per_x(intensity))]
    seen = axis.projection(load.component, start, end)
    size: Function = intensity
    if len(load.intensity) == 2 and intensity.degree > 0 and axis.curved:
        size = _over_projection(seen, intensity.at(start), intensity.at(end))
    return [Piece(a, b, size * weight) for a, b, weight in seen]


def _over_projection(seen: Sequence[Piece[Function]], first: Number, last: Number) -> Function:
    """A load on an arc that runs straight from `first` to `last` over the projected length."""
    if len(seen) > 1:
        raise InputError(
            "the arc folds back over its projection, so [first, last] has no one meaning; give a "
            "load with span for each side of the fold"
        )
    start, end, weight = seen[0]
    covered = integral_from(weight, start)
    return covered.times((last - first) / covered.at(end)) + Polynomial([first])


def _check_it_can_carry(element: Element, components: list[int]) -> None:
    """Refuses a load with these local components on a member that cannot take them."""
    member = element.member
    if components and member.takes:
        raise InputError("a cable or a bar with a gap takes loads at its ends; put it on the nodes")
    if member.kind != "beam" and any(component != N for component in components):
        raise InputError(
            f"the load acts across a {member.kind}, which carries only N; put it on the nodes, or "
            'make the member kind = "beam" with its ends released'
        )
    if components and (member.kind == "spring" or member.law is not None):
        raise InputError("a spring or a nonlinear bar takes loads at its ends; put it on the nodes")


def _local(element: Element, key: str, intensity: Function) -> Sequence[Function]:
    """The six local components of a distributed load."""
    if key in _LOCAL_LOADS:
        components: list[Function] = list(UNLOADED)
        components[_LOCAL_LOADS[key]] = intensity
        return components
    direction = "xyz".index(key[1])
    at_start = [
        intensity.times(a[direction]) if a[direction] else NOTHING for a in element.axis.axes
    ]
    return [*element.axis.turned(at_start, -1), NOTHING, NOTHING, NOTHING]
