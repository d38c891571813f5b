"""Reads one entry of [[loads]]."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, listed
from mohr.model.geometry import distance, radius_for
from mohr.model.keys import Vocabulary, is_list, known_name, name, several, sized
from mohr.model.members import RIGID
from mohr.model.moving import lane_of, liveness, read_train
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
    Weight,
)
from mohr.model.sections import Section
from mohr.model.tendons import equivalent_loads
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, PER_LENGTH, TEMPERATURE, Dimension
from mohr.model.values import GEOMETRY, LOAD, Values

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
        # Those that could be read; the others have their own errors.
        self.built: Mapping[str, Member] = {}
        self.points: Mapping[str, Triple] = {}

    def read(self, given: Any, place: str) -> list[Load]:
        if self.space is SPACE and isinstance(given, Mapping) and "M" in given:
            raise InputError("a couple in space needs its axis; write Mx, My or Mz for M")
        table = _KEYS[self.space is PLANE].table(given)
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
        loads = list(read(table, targets, labels))
        if table:
            other = "a member" if what == "node" else "a node, or with other keys"
            raise InputError(
                f"{listed(table)} has no use in this load; remove it, or use it on {other}"
            )
        if not loads:
            raise InputError("it gives no force; add one, such as Fy = -10 or qy = -5")
        if live == "anywhere":
            return [lane_of(load) for load in loads]
        if live:
            on = {t: tuple(p for p in loads if getattr(p, what, t) == t) for t in targets}
            if what == "member" and any(isinstance(load, NodeLoad) for load in loads):
                raise InputError("the weight of a bar is no live load; remove live")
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
        if member in self.built and (
            radius := radius_for(given, self.built[member], self.points, self.values)
        ):
            return radius * self.values.read(given, NUMBER, GEOMETRY)
        position = self.values.plain(given, LENGTH)
        if position.is_Symbol and position.name in self.nodes:
            if position.name not in self.values.named(GEOMETRY):
                raise InputError(
                    f"{position} is a node, and would be read as a new symbol; give the distance "
                    "from the member's first node"
                )
        return self.values.read(given, LENGTH, GEOMETRY)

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
                sizes = tuple(self._intensity(key, table.pop(key)))
            for member, depth in self._depths(table, key, members).items():
                load = LineLoad(member, key, sizes, spans[member], projected, **labels)
                yield _as_strain(load, Warming(alpha, sizes, depth)) if key[:2] == "dT" else load
        if alpha is not None and "depth" in table:  # it does no harm beside a plain dT
            self._take(table, "depth", LENGTH, GEOMETRY, along=True)

    def _weight(
        self, table: dict[str, Any], spans: Mapping[str, Any], labels: dict[str, Any]
    ) -> list[Load]:
        weight, loads = self._take(table, "weight", (1, -3, 0), LOAD), list[Load]()
        for member in (self.built[key] for key in spans if key in self.built):
            if member.area is None or member.area is RIGID or not member.area.is_polynomial(X):
                raise InputError(
                    f"weight needs the area of {member.name}; give it A or a section, or give the "
                    "load as qy"
                )
            own: dict[str, Any] = labels | {"origin": Weight(member.name, weight)}
            if member.kind == "beam":
                size = -weight * member.area
                loads.append(LineLoad(member.name, "qy", (size,), spans[member.name], **own))
            elif spans[member.name] or member.area.has(X):
                raise InputError(
                    f"the weight of the bar {member.name} goes to its nodes by halves, so it must "
                    "be even; give nodal loads"
                )
            elif all(node in self.points for node in member.nodes):
                half = (
                    weight
                    * member.area
                    * distance(*(self.points[node] for node in member.nodes))
                    / 2
                )
                loads += [NodeLoad(node, {1: -half}, **own) for node in member.nodes]
        return loads

    def _tendons(
        self, table: dict[str, Any], spans: Mapping[str, Any], labels: dict[str, Any]
    ) -> Iterator[Load]:
        force = self._take(table, "prestress", FORCE, LOAD)
        table.setdefault("eccentricity", 0)
        eccentricity = self._take(table, "eccentricity", LENGTH, LOAD, along=True)
        if force.is_negative or not eccentricity.is_polynomial(X):
            raise InputError(
                "a tendon has a positive force, and an eccentricity that is a polynomial in x; "
                "give it so"
            )
        for member in (self.built[key] for key in spans if key in self.built):
            if member.kind != "beam" or member.curve or self.space is not PLANE:
                raise InputError(
                    f"prestress is for straight beams in the plane; give {member.name} a misfit, "
                    "or the tendon's forces as loads"
                )
            yield (tendon := Tendon(member.name, force, eccentricity, spans[member.name], **labels))
            if all(node in self.points for node in member.nodes):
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
            if depth.is_nonpositive or (depth.could_extract_minus_sign() and not depth.is_Add):
                raise InputError(f"{own} is not positive; give the section's depth")
            return dict.fromkeys(members, depth)
        sections: dict[str, sp.Expr | Section | None] = {
            name: member.section
            for name in members
            if (member := self.built.get(name)) and member.section
        }
        if len(sections) < len(members):
            raise InputError(f"this temperature needs {own}, the section's depth; add it")
        return sections

    def _intensity(self, key: str, given: Any) -> list[sp.Expr]:
        ends = is_list(given) and key != "misfit"
        parts = sized(given, (2,), "one value, or [first, last]") if ends else [given]
        values = [self.values.read(part, _SPREAD[key], LOAD, along=True) for part in parts]
        for value in values:
            if not value.is_Rational and value.has(X):
                if ends or key == "misfit":
                    raise InputError("x has no meaning here; give constants, or one polynomial")
                if not value.is_polynomial(X):
                    raise InputError("it is no polynomial in x; give one, or several with span")
        return values
