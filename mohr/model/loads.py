"""Reads one entry of [[loads]]."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, listed
from mohr.model.keys import Vocabulary, is_list, known_name, name, several, sized
from mohr.model.parts import PLANE, SPACE, LineLoad, Load, NodeLoad, PointLoad, Settlement, Space
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, PER_LENGTH, TEMPERATURE, Dimension
from mohr.model.values import GEOMETRY, LOAD, Values

_SPREAD: dict[str, Dimension] = {
    **dict.fromkeys(("qx", "qy", "qz", "qt", "qn"), PER_LENGTH),
    "m": FORCE,
    "dT": TEMPERATURE,
    "dT_diff": TEMPERATURE,
    "misfit": LENGTH,
}
_COMMON = ["node", "member", "case", "at", "span", "per", "alpha", "depth"]
_KEYS = {
    space is PLANE: Vocabulary(
        "key",
        [*_COMMON, *space.forces, *space.motions]
        + [key for key in _SPREAD if key != "qz" or space is SPACE],
        nodes="node",
        members="member",
    )
    for space in (PLANE, SPACE)
}
_PER = Vocabulary("value of per", "length projection", projected="projection")


class LoadReader:
    def __init__(
        self, space: Space, nodes: Collection[str], members: Collection[str], values: Values
    ) -> None:
        self.space, self.nodes, self.members, self.values = space, nodes, members, values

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
        loads = list(read(table, targets, labels))
        if table:
            other = "a member" if what == "node" else "a node, or with other keys"
            raise InputError(
                f"{listed(table)} has no use in this load; remove it, or use it on {other}"
            )
        if not loads:
            raise InputError("it gives no force; add one, such as Fy = -10 or qy = -5")
        return loads

    def _take(
        self, table: dict[str, Any], key: str, wanted: Dimension, role: str, along: bool = False
    ) -> sp.Expr:
        with Place(key):
            return self.values.read(table.pop(key), wanted, role, along)

    def _position(self, given: Any) -> sp.Expr:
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
        self, table: dict[str, Any], nodes: list[str], labels: dict[str, str]
    ) -> Iterator[Load]:
        if forces := self._vector(table, self.space.forces, (FORCE, MOMENT)):
            yield from (NodeLoad(node, forces, **labels) for node in nodes)
        if motions := self._vector(table, self.space.motions, (LENGTH, NUMBER)):
            yield from (Settlement(node, motions, **labels) for node in nodes)

    def _on_members(
        self, table: dict[str, Any], members: list[str], labels: dict[str, str]
    ) -> Iterator[Load]:
        if forces := self._vector(table, self.space.forces, (FORCE, MOMENT)):
            if "at" not in table:
                raise InputError("a point load on a member needs its position; add at = ...")
            with Place("at"):
                at = self._position(table.pop("at"))
            yield from (PointLoad(member, at, forces, **labels) for member in members)
        keys = [key for key in _SPREAD if key in table]
        if not keys:
            return
        span, projected = None, False
        if "span" in table:
            with Place("span"):
                ends = sized(table.pop("span"), (2,), "[from, to]")
                start, end = map(self._position, ends)
                span = start, end
        if "per" in table:
            projected = _PER.word(table.pop("per")) == "projection"
            if projected and (stray := [key for key in keys if key not in ("qx", "qy", "qz")]):
                raise InputError(f"a projection is for qx and qy; put {stray[0]} in its own load")
        scales, depth = self._thermal(table, keys)
        for key in keys:
            with Place(key):
                intensity = tuple(
                    v * scales.get(key, 1) for v in self._intensity(key, table.pop(key))
                )
            if len(intensity) == 2 and any(value.has(X) for value in intensity):
                raise InputError(f"alpha holds x, so give {key} as one value or one polynomial")
            divisor = depth if key == "dT_diff" else None
            for member in members:
                yield LineLoad(member, key, intensity, span, projected, divisor, **labels)

    def _thermal(
        self, table: dict[str, Any], keys: list[str]
    ) -> tuple[dict[str, sp.Expr], sp.Expr | None]:
        """What turns each temperature into a strain or a curvature, and a depth that holds x."""
        if not {"dT", "dT_diff"} & set(keys):
            return {}, None
        for key in ("alpha", "depth") if "dT_diff" in keys else ("alpha",):
            if key not in table:
                meaning = "the expansion per degree" if key == "alpha" else "the section's depth"
                raise InputError(f"this temperature needs {key}, {meaning}; add it")
        alpha = self._take(table, "alpha", (0, 0, -1), LOAD, along=True)
        if not alpha.is_polynomial(X):
            raise InputError("alpha is no polynomial in x; give one, or several loads with span")
        if "depth" not in table:
            return {"dT": alpha}, None
        depth = self._take(table, "depth", LENGTH, GEOMETRY, along=True)
        if depth.is_nonpositive or (depth.could_extract_minus_sign() and not depth.is_Add):
            raise InputError("depth is not positive; give the section's depth")
        if depth.has(X):
            return {"dT": alpha, "dT_diff": alpha}, depth
        return {"dT": alpha, "dT_diff": alpha / depth}, None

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
