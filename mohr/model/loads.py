"""Reads one entry of [[loads]]."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, listed
from mohr.model.demands import Must
from mohr.model.geometry import distance
from mohr.model.keys import Vocabulary, is_list, known_name, name, several, sized
from mohr.model.moving import NO_LANE, lane_of, liveness, read_train
from mohr.model.parts import (
    PLANE,
    SPACE,
    LineLoad,
    Live,
    Load,
    Member,
    NodeLoad,
    PointLoad,
    Settlement,
    Space,
    Tendon,
    Triple,
    Warming,
)
from mohr.model.positions import read_position
from mohr.model.sections import Section
from mohr.model.tendons import equivalent_loads, straight_between
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, PER_LENGTH, TEMPERATURE, Dimension
from mohr.model.values import GEOMETRY, LOAD, Values
from mohr.model.weights import weight_loads

_SPREAD: dict[str, Dimension] = {
    **dict.fromkeys(("qx", "qy", "qz", "qt", "qn", "qn_z"), PER_LENGTH),
    "m": FORCE,
    "dT": TEMPERATURE,
    "dT_diff": TEMPERATURE,
    "dT_diff_z": TEMPERATURE,
    "misfit": LENGTH,
}
_COMMON = ["node", "member", "case", "at", "span", "per", "alpha", "depth"]
_COMMON += ["weight", "prestress", "eccentricity", "train", "patch", "live"]
_KEYS = {
    space is PLANE: Vocabulary(
        "key",
        [*_COMMON, *space.forces, *space.motions]
        + [key for key in (*_SPREAD, "depth_z") if key[-1] != "z" or space is SPACE],
        nodes="node",
        members="member",
        e="eccentricity",
        axles="train",
    )
    for space in (PLANE, SPACE)
}
_PER = Vocabulary("value of per", "length projection", projected="projection")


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


class LoadReader:
    def __init__(
        self, space: Space, nodes: Collection[str], members: Collection[str], values: Values
    ) -> None:
        self.space, self.nodes, self.members, self.values = space, nodes, members, values
        # Those that could be read, with their nodes; the others have their own errors.
        self.built: Mapping[str, Member] = {}
        self.points: Mapping[str, Triple] = {}
        self.keys = _KEYS[space is PLANE]

    def read(self, given: Any, place: str) -> list[Load]:
        if self.space is SPACE and isinstance(given, Mapping) and "M" in given:
            raise InputError("a couple in space needs its axis; write Mx, My or Mz for M")
        table = self.keys.table(given)
        case = name(table.pop("case")) if "case" in table else ""
        if ("node" in table) == ("member" in table):
            raise InputError("a load acts on a node or on a member; give just one of the two keys")
        what = "node" if "node" in table else "member"
        known = self.nodes if what == "node" else self.members
        targets = [known_name(what, target, known) for target in several(table.pop(what))]
        if not targets or len(set(targets)) < len(targets):
            raise InputError(f"{what} names none, or one twice; name each loaded {what} once")
        labels = {"place": place, "case": case}
        read = self._on_nodes if what == "node" else self._on_members
        live = liveness(table.pop("live", False))
        if live and table.keys() & {"train", "patch", "prestress"}:
            raise InputError("a train, a patch or a tendon is no live load; remove live")
        if live == "anywhere" and table.keys() & self.space.forces.keys():
            raise InputError(NO_LANE)
        if live and "weight" in table and what == "member":
            if any(self.built[m].kind != "beam" for m in targets if m in self.built):
                raise InputError("the weight of a bar is no live load; remove live")
        loads = list(read(table, targets, labels))
        if table:
            remedy = "use it on a member"
            if what == "member":
                is_for_nodes = table.keys() <= self.space.motions.keys()
                remedy = "use it on a node" if is_for_nodes else "give it with the load it is for"
            raise InputError(f"{listed(table)} has no use in this load; remove it, or {remedy}")
        if not loads and (what == "node" or self.built.keys() >= set(targets)):
            raise InputError("it gives no force; add one, such as Fy = -10 or qy = -5")
        if live == "anywhere":
            return [lane_of(load) for load in loads]
        if live:
            on = {t: tuple(p for p in loads if getattr(p, what, t) == t) for t in targets}
            return [
                Live(on[target], target, place=labels["place"], case=labels["case"])
                for target in targets
            ]
        return loads

    def _take(
        self, table: dict[str, Any], key: str, wanted: Dimension, role: str, along: bool = False
    ) -> sp.Expr:
        with Place(key):
            return self.values.read(table.pop(key), wanted, role, along)

    def _position(self, given: Any, member: str) -> sp.Expr:
        if member not in self.built:
            return self.values.plain(given, None)  # it may be an arc or not
        position = read_position(given, self.built[member], self.points, self.values)
        at = position.distance
        if at.is_Symbol and at.name in self.nodes and at.name not in self.values.named(GEOMETRY):
            raise InputError(
                f"{at} is a node, and would be read as a new symbol; give the distance from the "
                "member's first node"
            )
        for demand in position.demands:
            self.values.register(demand)
        self.values.keep(given, at, position.given_as, GEOMETRY)
        return at

    def _vector(
        self, table: dict[str, Any], names: Mapping[str, int], wanted: tuple[Dimension, Dimension]
    ) -> dict[int, sp.Expr]:
        present = [(key, n) for key, n in names.items() if key in table]
        return {n: self._take(table, key, wanted[n >= 3], LOAD) for key, n in present}

    def _on_nodes(
        self, table: dict[str, Any], nodes: list[str], labels: dict[str, Any]
    ) -> Iterator[Load]:
        if forces := self._vector(table, self.space.forces, (FORCE, MOMENT)):
            yield from (NodeLoad(node, forces, **labels) for node in nodes)
        if motions := self._vector(table, self.space.motions, (LENGTH, NUMBER)):
            yield from (Settlement(node, motions, **labels) for node in nodes)

    def _on_members(
        self, table: dict[str, Any], members: list[str], labels: dict[str, Any]
    ) -> Iterator[Load]:
        if table.keys() & {"train", "patch"}:
            projected = "patch" in table and _PER.word(table.pop("per", "length")) == "projection"
            yield read_train(table, members, self.space, self.values, projected, labels)
            return
        if forces := self._vector(table, self.space.forces, (FORCE, MOMENT)):
            if "at" not in table:
                raise InputError("a point load on a member needs its position; add at = ...")
            with Place("at"):
                at = table.pop("at")
                yield from [PointLoad(m, self._position(at, m), forces, **labels) for m in members]
        keys = [key for key in _SPREAD if key in table]
        if not (keys or table.keys() & {"weight", "prestress"}):
            return
        spans: dict[str, Any] = dict.fromkeys(members)
        if "span" in table:
            with Place("span"):
                ends = sized(table.pop("span"), (2,), "[from, to]")
                spans = {m: tuple(self._position(end, m) for end in ends) for m in members}
        projected = bool(keys) and _PER.word(table.pop("per", "length")) == "projection"
        if projected and (stray := [key for key in keys if key not in ("qx", "qy", "qz")]):
            raise InputError(f"a projection is for qx and qy; put {stray[0]} in its own load")
        yield from self._weight(table, spans, labels) if "weight" in table else ()
        yield from self._tendons(table, spans, labels) if "prestress" in table else ()
        alpha = self._alpha(table, keys)
        for key in keys:
            with Place(key):
                sizes = self._intensity(table.pop(key), _SPREAD[key], key != "misfit")
            for member, depth in self._depths(table, key, members).items():
                load = LineLoad(member, key, sizes, spans[member], projected, **labels)
                yield _as_strain(load, Warming(alpha, sizes, depth)) if key[:2] == "dT" else load
        if alpha is not None and "depth" in table:  # it does no harm beside a plain dT
            self._take(table, "depth", LENGTH, GEOMETRY, along=True)

    def _weight(
        self, table: dict[str, Any], spans: Mapping[str, Any], labels: dict[str, Any]
    ) -> Iterator[Load]:
        weight = self._take(table, "weight", (1, -3, 0), LOAD)
        for member in (self.built[key] for key in spans if key in self.built):
            yield from weight_loads(member, weight, spans[member.name], self.points, labels)

    def _tendons(
        self, table: dict[str, Any], spans: Mapping[str, Any], labels: dict[str, Any]
    ) -> Iterator[Load]:
        force = self._take(table, "prestress", FORCE, LOAD)
        remedy = "a tendon has a positive force, so give it so"
        self.values.require(force, "prestress is negative", remedy, Must.NOT_BE_NEGATIVE)
        with Place("eccentricity"):
            sizes = self._intensity(table.pop("eccentricity", 0), LENGTH)
        for member in (self.built[key] for key in spans if key in self.built):
            if member.kind != "beam" or member.curve or self.space is not PLANE:
                raise InputError(
                    f"prestress is for straight beams in the plane; give {member.name} a misfit, "
                    "or the tendon's forces as loads"
                )
            if span := spans[member.name]:
                remedy = "write [from, to] with from before to"
                self.values.require(span[1] - span[0], "span does not run forward", remedy)
            tendon = Tendon(member.name, force, sizes[0], span, **labels)
            if len(set(sizes)) == 2:
                length = distance(*(self.points[node] for node in member.nodes))
                eccentricity = straight_between(sizes, span or (sp.S.Zero, length))
                tendon = replace(tendon, eccentricity=eccentricity, ends=sizes)
            yield tendon
            yield from equivalent_loads(tendon, member, self.points)

    def _alpha(self, table: dict[str, Any], keys: list[str]) -> sp.Expr | None:
        if not any(key[:2] == "dT" for key in keys):
            return None
        if "alpha" not in table:
            raise InputError("this temperature needs alpha, the expansion per degree; add it")
        alpha = self._take(table, "alpha", (0, 0, -1), LOAD, along=True)
        if not alpha.is_polynomial(X):
            raise InputError("alpha is no polynomial in x; give one, or several loads with span")
        return alpha

    def _depths(
        self, table: dict[str, Any], key: str, members: list[str]
    ) -> dict[str, sp.Expr | Section | None]:
        """What gives a temperature difference its depth on each member; None for other loads."""
        if not key.startswith("dT_diff"):
            return dict.fromkeys(members)
        if (own := key.replace("dT_diff", "depth")) in table:
            depth = self._take(table, own, LENGTH, GEOMETRY, along=True)
            if not depth.has(X):  # else it is judged along each member
                self.values.require(depth, f"{own} is not positive", "give the section's depth")
            return dict.fromkeys(members, depth)
        sections: dict[str, sp.Expr | Section | None] = {
            name: member.section
            for name in members
            if (member := self.built.get(name)) and member.section
        }
        if any(name in self.built and name not in sections for name in members):
            raise InputError(f"this temperature needs {own}, the section's depth; add it")
        return sections

    def _intensity(self, given: Any, wanted: Dimension, varies: bool = True) -> tuple[sp.Expr, ...]:
        """One polynomial in x, or the values at the two ends."""
        ends = is_list(given) and varies
        parts = sized(given, (2,), "one value, or [first, last]") if ends else [given]
        values = tuple(self.values.read(part, wanted, LOAD, along=True) for part in parts)
        for value in values:
            if not value.is_Rational and value.has(X):
                if ends or not varies:
                    raise InputError("x has no meaning here; give constants, or one polynomial")
                if not value.is_polynomial(X):
                    raise InputError("it is no polynomial in x; give one, or several with span")
        return values
