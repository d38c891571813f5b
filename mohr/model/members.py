"""Reads a member: its kind, its stiffnesses, its axis and its releases."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

import sympy as sp

from mohr.errors import InputError, Place, listed
from mohr.model.curves import curve_of
from mohr.model.demands import Demand
from mohr.model.keys import Table, Vocabulary, is_list, known_name, named, says, several, sized
from mohr.model.member_keys import KEYS, RIGID, Given, read_given
from mohr.model.parts import Factors, Member, Triple
from mohr.model.sections import Section
from mohr.model.spaces import PLANE, Space
from mohr.model.stiffnesses import Stiffness, stiffnesses
from mohr.model.units import spring_rate
from mohr.model.values import STIFFNESS, Values

_KEYS_OF_KIND = {
    "bar": {"nodes", "kind", "EA", "E", "A", "section", "strain", "gap"},
    "cable": {"nodes", "kind", "EA", "E", "A", "section", "strain"},
    "spring": {"nodes", "kind", "k", "elongation"},
    "beam": set(KEYS.words) - {"k", "strain", "elongation", "gap"},
}
# The key of a kind's nonlinear law, and the keys whose place it takes.
_LAWS = {"bar": ("strain", {"EA", "E", "A"}), "spring": ("elongation", {"k"})}
_TENSION_ONLY = 1
_COMPRESSION_ONLY = -1


def read_defaults(given: object, values: Values) -> Given:
    """Reads [defaults]."""
    table = KEYS.table(given)
    if own := sorted({"nodes", "release"} & set(table)):
        with Place(key=own[0]):
            raise InputError(f"{own[0]} belongs to one member; move it there")
    return read_given(table, values)


class _Body(NamedTuple):
    """How a member deforms, and what it is made of. The fields are those of `Member`."""

    stiffness: dict[str, sp.Expr]
    rigid: frozenset[str]
    factors: dict[str, Factors]
    demands: tuple[Demand, ...]
    section: Section | None
    area: sp.Expr | None
    area_of: Section | None


class _Ends(NamedTuple):
    """By end and action: the forces that are zero there, and those that pass through a spring."""

    releases: frozenset[tuple[int, str]]
    joints: dict[tuple[int, str], sp.Expr]


class MemberReader:
    """Reads the entries of [members], once the nodes, hinges and defaults have been read."""

    def __init__(
        self,
        space: Space,
        node_names: Collection[str],
        hinges: Collection[str],
        defaults: Given,
        values: Values,
    ) -> None:
        self._space = space
        self._node_names = node_names
        self._hinges = hinges
        self._defaults = defaults
        self._values = values
        self._actions = Vocabulary("internal force", space.actions)
        self._usual: dict[str, dict[str, Stiffness]] = {}  # by kind, from the defaults alone

    def read(self, name: str, given: object, points: Mapping[str, Triple]) -> Member:
        """From a table of keys, or from just its two nodes."""
        table = KEYS.table({"nodes": given} if is_list(given) else given)
        if "nodes" not in table:
            raise InputError('nodes is missing; write nodes = ["A", "B"]')
        with Place.of_key("nodes"):
            pair = sized(table["nodes"], (2,), '["A", "B"]')
            first, second = (known_name("node", node, self._node_names) for node in pair)
        own = read_given(table, self._values)
        kind = own.kind or self._defaults.kind or "beam"
        self._refuse_stray_keys(table, kind)
        if kind == "beam":
            return self._beam(name, (first, second), own, table.get("release", {}), points)
        return self._axial(name, (first, second), kind, own)

    def _refuse_stray_keys(self, table: Table, kind: str) -> None:
        if stray := [key for key in table if key not in _KEYS_OF_KIND[kind]]:
            with Place(key=stray[0]):
                raise InputError(
                    f"a {kind} has no use for {listed(stray)}; remove it, or change kind"
                )
        if self._space is PLANE and (stray := sorted({"EIy", "Iy", "z_axis"} & set(table))):
            with Place(key=stray[0]):
                raise InputError(f"{stray[0]} is for space models; remove it, or give nodes a z")

    def _scalar(self, key: str, own: Given) -> sp.Expr | None:
        return own.scalars.get(key, self._defaults.scalars.get(key))

    def _axial(self, name: str, nodes: tuple[str, str], kind: str, own: Given) -> Member:
        """A bar or a spring. A cable is a bar that takes tension only."""
        gap = self._scalar("gap", own) if kind == "bar" else None
        takes = 0 if gap is None else _COMPRESSION_ONLY
        if kind == "cable":
            kind = "bar"
            takes = _TENSION_ONLY
        law = self._law(kind, own)
        body = self._body(own, self._stiffnesses(kind, own) if law is None else {})
        if kind != "bar" or not body.stiffness:
            body = body._replace(section=None)
        return Member(
            name, nodes, kind, law=law, takes=takes, gap=gap or sp.S.Zero, **body._asdict()
        )

    def _beam(
        self,
        name: str,
        nodes: tuple[str, str],
        own: Given,
        release: object,
        points: Mapping[str, Triple],
    ) -> Member:
        found = self._stiffnesses("beam", own)
        with Place.of_key("release"):
            ends = self._ends(release, nodes)
        places = [points.get(node) for node in nodes]
        curve = curve_of(own, self._defaults, places, self._space, self._values)
        z_axis = own.z_axis if curve else own.z_axis or self._defaults.z_axis
        if z_axis and (curve or self._space is PLANE):
            raise InputError("z_axis is for straight members in space; remove it")
        return Member(
            name,
            nodes,
            "beam",
            releases=ends.releases,
            joints=ends.joints,
            curve=curve,
            z_axis=z_axis,
            idle_shear_modulus=self._is_shear_modulus_idle(own, found),
            **self._body(own, found)._asdict(),
        )

    def _is_shear_modulus_idle(self, own: Given, actions: Collection[str]) -> bool:
        """Whether G is given, and nothing that it could multiply."""
        keys = own.keys | self._defaults.keys
        twists = "T" in actions and bool(keys & {"It", "section"})
        shears = "V" in actions or "Vy" in actions
        return bool(keys & {"G", "nu"}) and not (twists or shears)

    def _law(self, kind: str, own: Given) -> sp.Expr | None:
        """A member's own stiffness goes before a default law."""
        key, replaced = _LAWS[kind]
        linear = replaced & own.keys
        if not linear:
            return self._scalar(key, own)
        if key in own.keys:
            raise InputError(f"{key} takes the place of {min(linear)}; give only one")
        return None

    def _stiffnesses(self, kind: str, own: Given) -> dict[str, Stiffness]:
        """Worked out once for all the members that give none of their own."""
        if own.keys - {"kind"}:
            return stiffnesses(kind, self._space, own, self._defaults)
        if kind not in self._usual:
            self._usual[kind] = stiffnesses(kind, self._space, own, self._defaults)
        return self._usual[kind]

    def _body(self, own: Given, found: Mapping[str, Stiffness]) -> _Body:
        stiffness = {}
        factors = {}
        for action, (value, of_value) in found.items():
            if value is not RIGID:
                stiffness[action] = value
            if of_value:
                factors[action] = of_value
        rigid = frozenset(found.keys() - stiffness.keys())
        section = own.section or self._defaults.section
        demands = _demands_of(section, stiffness.values())
        if own.keys & {"EI", "I", "EA", "A"}:  # then a default section is not this member's
            section = own.section
        return _Body(stiffness, rigid, factors, demands, section, *self._area(own))

    def _area(self, own: Given) -> tuple[sp.Expr | None, Section | None]:
        """The area, for the member's weight, and the section that it comes from."""
        for given in (own, self._defaults):
            if "A" in given.keys:
                return given.scalars["A"], None
            if given.section:
                return given.section.properties["A"], given.section
        return None, None

    def _ends(self, given: object, nodes: tuple[str, str]) -> _Ends:
        """A hinge at a node releases M, unless the member's own `release` says otherwise."""
        releases = {(end, "M") for end, node in enumerate(nodes) if node in self._hinges}
        rates = {}
        for node, actions in named(given).items():
            end = nodes.index(known_name("end node", node, nodes))
            if isinstance(actions, Mapping):
                for action, rate in self._actions.table(actions).items():
                    rates[end, action] = self._joint_rate(action, rate)
            else:
                releases |= {(end, self._actions.word(action)) for action in several(actions)}
        joints = {}
        for joint, rate in rates.items():
            releases.discard(joint)
            if rate == 0:
                releases.add(joint)
            elif rate is not RIGID:
                joints[joint] = rate
        return _Ends(frozenset(releases), joints)

    def _joint_rate(self, action: str, given: object) -> sp.Expr:
        if says("rigid", given):
            return RIGID
        return self._values.read(given, spring_rate(self._space.actions[action]), STIFFNESS)


def _demands_of(section: Section | None, stiffnesses: Collection[sp.Expr]) -> tuple[Demand, ...]:
    """Those of a section, as far as a member's stiffnesses rest on them."""
    if section is None:
        return ()
    used = {symbol for value in stiffnesses for symbol in value.free_symbols}
    return tuple(demand for demand in section.demands if demand.size.free_symbols <= used)
