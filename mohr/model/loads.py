"""Reads one entry of [[loads]]."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, listed
from mohr.model.demands import Must
from mohr.model.geometry import distance
from mohr.model.keys import Table, Vocabulary, is_list, known_name, name, several, sized
from mohr.model.moving import NO_LANE, lane_of, liveness, read_train
from mohr.model.parts import (
    Labels,
    LineLoad,
    Live,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Settlement,
    Span,
    Tendon,
    Triple,
    Warming,
)
from mohr.model.positions import read_position
from mohr.model.sections import Section
from mohr.model.spaces import PLANE, SPACE, Space, is_rotation
from mohr.model.tendons import equivalent_loads, straight_between
from mohr.model.units import (
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    PER_DEGREE,
    PER_LENGTH,
    PER_VOLUME,
    TEMPERATURE,
    Dimension,
)
from mohr.model.values import GEOMETRY, LOAD, Values
from mohr.model.weights import weight_loads

_TEMPERATURES = ("dT", "dT_diff", "dT_diff_z")
# What is spread along a member, and its dimension.
_SPREAD: dict[str, Dimension] = {
    **dict.fromkeys(("qx", "qy", "qz", "qt", "qn", "qn_z"), PER_LENGTH),
    "m": FORCE,
    **dict.fromkeys(_TEMPERATURES, TEMPERATURE),
    "misfit": LENGTH,
}
_COMMON = ["node", "member", "case", "at", "span", "per", "alpha", "depth"]
_COMMON += ["weight", "prestress", "eccentricity", "train", "patch", "live"]
_PER = Vocabulary("value of per", "length projection", projected="projection")


def _keys_in(space: Space) -> Vocabulary:
    spread = [key for key in (*_SPREAD, "depth_z") if space is SPACE or not key.endswith("z")]
    words = [*_COMMON, *space.forces, *space.motions, *spread]
    return Vocabulary("key", words, nodes="node", members="member", e="eccentricity", axles="train")


KEYS = {space: _keys_in(space) for space in (PLANE, SPACE)}


@dataclass(frozen=True)
class Loadable:
    """What there is to put loads on."""

    space: Space
    node_names: Collection[str]
    member_names: Collection[str]
    # Those that could be read; the others have their own errors.
    nodes: Mapping[str, Triple]
    members: Mapping[str, Member]


def read_loads(given: object, place: Place, model: Loadable, values: Values) -> list[Load]:
    """All the loads of one entry, which may name several nodes or members."""
    if model.space is SPACE and isinstance(given, Mapping) and "M" in given:
        raise InputError("a couple in space needs its axis; write Mx, My or Mz for M")
    table = KEYS[model.space].table(given)
    case = name(table.pop("case")) if "case" in table else ""
    if ("node" in table) == ("member" in table):
        raise InputError("a load acts on a node or on a member; give just one of the two keys")
    what = "node" if "node" in table else "member"
    with Place(key=what):
        targets = _targets(what, table.pop(what), model)
    return _Entry(table, what, targets, Labels(place=place, case=case), model, values).loads()


def _targets(what: str, given: object, model: Loadable) -> list[str]:
    """The names of the loaded nodes or members."""
    known = model.node_names if what == "node" else model.member_names
    targets = [known_name(what, target, known) for target in several(given)]
    if not targets or len(set(targets)) < len(targets):
        raise InputError(f"{what} names none, or one twice; name each loaded {what} once")
    return targets


def _as_strain(load: LineLoad, warming: Warming) -> LineLoad:
    """A temperature times alpha, and over the depth unless that varies."""
    sizes = [change * warming.alpha for change in warming.change]
    if len(sizes) == 2 and any(size.has(X) for size in sizes):
        raise InputError(f"alpha holds x, so give {load.key} as one value or one polynomial")
    depth = sp.S.One if warming.depth is None else warming.depth
    if isinstance(depth, Section):
        depth = depth.depth("z" if load.key == "dT_diff_z" else "y")
    if depth.has(X):
        return replace(load, intensity=tuple(sizes), depth=depth, origin=warming)
    return replace(load, intensity=tuple(size / depth for size in sizes), origin=warming)


@dataclass(frozen=True)
class _Entry:
    """An entry that is being read. A key leaves `table` when it is used, and none may stay."""

    table: Table
    what: str  # "node" or "member"
    targets: Sequence[str]
    labels: Labels
    model: Loadable
    values: Values

    def loads(self) -> list[Load]:
        with Place(key="live"):
            live = liveness(self.table.pop("live", False))
            if live:
                self._refuse_unfit_for_live(as_lane=live == "anywhere")
        loads = list(self._on_nodes() if self.what == "node" else self._on_members())
        self._refuse_unused_keys()
        if not loads and (self.what == "node" or len(self._members) == len(self.targets)):
            raise InputError("it gives no force; add one, such as Fy = -10 or qy = -5")
        if live == "anywhere":
            return [lane_of(load) for load in loads]
        if live:
            return [self._live_on(target, loads) for target in self.targets]
        return loads

    @property
    def _members(self) -> list[Member]:
        """Those of the loaded members that could be read."""
        return [self.model.members[name] for name in self.targets if name in self.model.members]

    def _live_on(self, target: str, loads: Sequence[Load]) -> Live:
        own = tuple(load for load in loads if getattr(load, self.what, target) == target)
        return Live(own, target, **self.labels)

    def _refuse_unfit_for_live(self, as_lane: bool) -> None:
        keys = self.table.keys()
        if keys & {"train", "patch", "prestress"}:
            raise InputError("a train, a patch or a tendon is no live load; remove live")
        if as_lane and keys & self.model.space.forces.keys():
            raise InputError(NO_LANE)
        if "weight" in keys and self.what == "member":
            if any(member.kind != "beam" for member in self._members):
                raise InputError("the weight of a bar is no live load; remove live")

    def _refuse_unused_keys(self) -> None:
        if not self.table:
            return
        if self.what == "node":
            remedy = "use it on a member"
        elif self.table.keys() <= self.model.space.motions.keys():
            remedy = "use it on a node"
        else:
            remedy = "give it with the load it is for"
        with Place(key=next(iter(self.table))):
            raise InputError(
                f"{listed(self.table)} has no use in this load; remove it, or {remedy}"
            )

    def _take(self, key: str, wanted: Dimension, role: str, along: bool = False) -> sp.Expr:
        with Place.of_key(key):
            return self.values.read(self.table.pop(key), wanted, role, along)

    def _take_vector(
        self, names: Mapping[str, int], along_axis: Dimension, about_axis: Dimension
    ) -> dict[int, sp.Expr]:
        """By component, those of these forces or motions that are given."""
        vector = {}
        for key, component in names.items():
            if key in self.table:
                wanted = about_axis if is_rotation(component) else along_axis
                vector[component] = self._take(key, wanted, LOAD)
        return vector

    def _take_projected(self) -> bool:
        with Place(key="per"):
            return _PER.word(self.table.pop("per", "length")) == "projection"

    def _position(self, given: object, member: str) -> sp.Expr:
        """A distance along the member, whose symbols become the model's."""
        if member not in self.model.members:
            return self.values.plain(given, None)  # it may be an arc or not
        position = read_position(given, self.model.members[member], self.model.nodes, self.values)
        at = position.distance
        is_node = at.is_Symbol and at.name in self.model.node_names
        if is_node and at.name not in self.values.named(GEOMETRY):
            raise InputError(
                f"{at} is a node, and would be read as a new symbol; give the distance from the "
                "member's first node"
            )
        for demand in position.demands:
            self.values.register(demand)
        self.values.keep(given, at, position.given_as, GEOMETRY)
        return at

    def _on_nodes(self) -> Iterator[Load]:
        space = self.model.space
        if forces := self._take_vector(space.forces, FORCE, MOMENT):
            yield from (NodeLoad(node, forces, **self.labels) for node in self.targets)
        if motions := self._take_vector(space.motions, LENGTH, NUMBER):
            yield from (Settlement(node, motions, **self.labels) for node in self.targets)

    def _on_members(self) -> Iterator[Load]:
        if self.table.keys() & {"train", "patch"}:
            projected = "patch" in self.table and self._take_projected()
            space = self.model.space
            yield read_train(self.table, self.targets, space, self.values, projected, self.labels)
            return
        yield from self._point_loads()
        if self.table.keys() & {*_SPREAD, "weight", "prestress"}:
            yield from self._spread_loads()

    def _point_loads(self) -> list[PointLoad]:
        forces = self._take_vector(self.model.space.forces, FORCE, MOMENT)
        if not forces:
            return []
        if "at" not in self.table:
            raise InputError("a point load on a member needs its position; add at = ...")
        at = self.table.pop("at")
        with Place.of_key("at"):
            return [
                PointLoad(member, self._position(at, member), forces, **self.labels)
                for member in self.targets
            ]

    def _spans(self) -> dict[str, Span]:
        """The loaded part of each member; empty where the load covers them whole."""
        if "span" not in self.table:
            return {}
        with Place.of_key("span"):
            start, end = sized(self.table.pop("span"), (2,), "[from, to]")
            return {
                member: (self._position(start, member), self._position(end, member))
                for member in self.targets
            }

    def _spread_loads(self) -> Iterator[Load]:
        keys = [key for key in _SPREAD if key in self.table]
        spans = self._spans()
        projected = bool(keys) and self._take_projected()
        if projected and (stray := [key for key in keys if key not in ("qx", "qy", "qz")]):
            raise InputError(f"a projection is for qx and qy; put {stray[0]} in its own load")
        if "weight" in self.table:
            yield from self._weights(spans)
        if "prestress" in self.table:
            yield from self._tendons(spans)
        yield from self._line_loads(keys, spans, projected)

    def _line_loads(
        self, keys: Sequence[str], spans: Mapping[str, Span], projected: bool
    ) -> Iterator[Load]:
        alpha = self._alpha() if set(keys) & set(_TEMPERATURES) else None
        for key in keys:
            with Place.of_key(key):
                sizes = self._intensity(self.table.pop(key), _SPREAD[key], key != "misfit")
            for member, depth in self._depths(key).items():
                load = LineLoad(member, key, sizes, spans.get(member), projected, **self.labels)
                if key in _TEMPERATURES:
                    load = _as_strain(load, Warming(alpha, sizes, depth))
                yield load
        if alpha is not None and "depth" in self.table:  # it does no harm beside a plain dT
            self._take("depth", LENGTH, GEOMETRY, along=True)

    def _weights(self, spans: Mapping[str, Span]) -> Iterator[Load]:
        per_volume = self._take("weight", PER_VOLUME, LOAD)
        for member in self._members:
            span = spans.get(member.name)
            yield from weight_loads(member, per_volume, span, self.model.nodes, self.labels)

    def _tendons(self, spans: Mapping[str, Span]) -> Iterator[Load]:
        """Each tendon, and after it the loads that it puts on its member."""
        force = self._take("prestress", FORCE, LOAD)
        remedy = "a tendon has a positive force, so give it so"
        self.values.require(force, "prestress is negative", remedy, Must.NOT_BE_NEGATIVE)
        with Place.of_key("eccentricity"):
            eccentricity = self._intensity(self.table.pop("eccentricity", 0), LENGTH)
        for member in self._members:
            tendon = self._tendon(member, force, eccentricity, spans.get(member.name))
            yield tendon
            yield from equivalent_loads(tendon, member, self.model.nodes)

    def _tendon(
        self, member: Member, force: sp.Expr, eccentricity: tuple[sp.Expr, ...], span: Span | None
    ) -> Tendon:
        if member.kind != "beam" or member.curve or self.model.space is not PLANE:
            raise InputError(
                f"prestress is for straight beams in the plane; give {member.name} a misfit, "
                "or the tendon's forces as loads"
            )
        if span:
            remedy = "write [from, to] with from before to"
            self.values.require(span[1] - span[0], "span does not run forward", remedy)
        if len(set(eccentricity)) == 1:
            return Tendon(member.name, force, eccentricity[0], span, **self.labels)
        length = distance(*(self.model.nodes[node] for node in member.nodes))
        sloping = straight_between(eccentricity, span or (sp.S.Zero, length))
        return Tendon(member.name, force, sloping, span, eccentricity, **self.labels)

    def _alpha(self) -> sp.Expr:
        if "alpha" not in self.table:
            raise InputError("this temperature needs alpha, the expansion per degree; add it")
        alpha = self._take("alpha", PER_DEGREE, LOAD, along=True)
        if not alpha.is_polynomial(X):
            raise InputError("alpha is no polynomial in x; give one, or several loads with span")
        return alpha

    def _depths(self, key: str) -> Mapping[str, sp.Expr | Section | None]:
        """What gives a temperature difference its depth on each member; None for other loads."""
        if not key.startswith("dT_diff"):
            return dict.fromkeys(self.targets)
        depth_key = key.replace("dT_diff", "depth")
        if depth_key in self.table:
            depth = self._take(depth_key, LENGTH, GEOMETRY, along=True)
            if not depth.has(X):  # else it is judged along each member
                broken = f"{depth_key} is not positive"
                self.values.require(depth, broken, "give the section's depth")
            return dict.fromkeys(self.targets, depth)
        if any(member.section is None for member in self._members):
            raise InputError(f"this temperature needs {depth_key}, the section's depth; add it")
        return {member.name: member.section for member in self._members}

    def _intensity(
        self, given: object, wanted: Dimension, may_vary: bool = True
    ) -> tuple[sp.Expr, ...]:
        """One polynomial in x, or the values at the two ends."""
        has_ends = is_list(given) and may_vary
        parts = sized(given, (2,), "one value, or [first, last]") if has_ends else [given]
        sizes = tuple(self.values.read(part, wanted, LOAD, along=True) for part in parts)
        for size in sizes:
            if size.is_Rational or not size.has(X):
                continue
            if has_ends or not may_vary:
                raise InputError("x has no meaning here; give constants, or one polynomial")
            if not size.is_polynomial(X):
                raise InputError("it is no polynomial in x; give one, or several with span")
        return sizes
