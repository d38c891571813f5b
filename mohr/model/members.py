"""Reads a member: its kind, its stiffnesses from whichever keys give them, and its releases."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.printing import typed
from mohr.errors import InputError, Place, listed
from mohr.model.keys import Vocabulary, known_name, named, several, sized
from mohr.model.parts import PLANE, Arc, Demand, Member, Space, Triple
from mohr.model.sections import read_section
from mohr.model.units import FORCE, LENGTH, NUMBER, PER_LENGTH, STRESS, Dimension
from mohr.model.values import GEOMETRY, STIFFNESS, Values

N = sp.Symbol("N")
_DIMENSIONS: dict[str, Dimension] = {
    **dict.fromkeys(("EI", "EIy", "EIz", "GIt"), (1, 2, 0)),
    **dict.fromkeys(("EA", "GAs"), FORCE),
    **dict.fromkeys(("E", "G"), STRESS),
    **dict.fromkeys(("I", "Iy", "Iz", "It"), (0, 4, 0)),
    **dict.fromkeys(("A", "As"), (0, 2, 0)),
    "k": PER_LENGTH,
}
KEYS = Vocabulary(
    "key",
    ["nodes", "kind", *_DIMENSIONS, "section", "release", "centre", "turn", "z_axis"]  # noqa: RUF005
    + ["strain", "elongation"],
    GJ="GIt",
    J="It",
    center="centre",
    releases="release",
)
_KINDS = Vocabulary("kind", "beam bar spring", truss="bar")
_TURNS = Vocabulary("turn", "ccw cw", clockwise="cw", anticlockwise="ccw", counterclockwise="ccw")
# For each action: its stiffness keys, its modulus, its section's keys, and a section's own value.
_SOURCES = {
    "M": (("EI", "EIz"), "E", ("I", "Iz"), "Iz"),
    "Mz": (("EIz", "EI"), "E", ("Iz", "I"), "Iz"),
    "My": (("EIy", "EI"), "E", ("Iy", "I"), "Iy"),
    "N": (("EA",), "E", ("A",), "A"),
    "T": (("GIt",), "G", ("It",), "It"),
    "V": (("GAs",), "G", ("As",), "Asy"),
    "Vy": (("GAs",), "G", ("As",), "Asy"),
    "Vz": (("GAs",), "G", ("As",), "Asz"),
}
_TAKES = {
    "bar": {"nodes", "kind", "EA", "E", "A", "section", "strain"},
    "spring": {"nodes", "kind", "k", "elongation"},
    "beam": set(KEYS.words) - {"k", "strain", "elongation"},
}
RIGID = sp.oo


class MemberReader:
    def __init__(
        self,
        space: Space,
        nodes: Collection[str],
        values: Values,
        numbers: Mapping[sp.Symbol, sp.Expr],
    ) -> None:
        self.space, self.nodes, self.values, self.numbers = space, nodes, values, numbers
        self.defaults: dict[str, Any] = {}
        self.hinges: Collection[str] = ()
        self._actions = Vocabulary("internal force", space.actions)
        self._shared: dict[str, dict[str, sp.Expr]] = {}

    def read_defaults(self, given: Any) -> None:
        table = KEYS.table(given)
        if own := sorted({"nodes", "release"} & set(table)):
            raise InputError(f"{own[0]} belongs to one member; move it there")
        self.defaults = self._parsed(table)

    def _parsed(self, table: Mapping[str, Any]) -> dict[str, Any]:
        parsed = {}
        for key, value in table.items():
            if key not in ("nodes", "release"):
                with Place(key):
                    parsed[key] = self._value(key, value)
        return parsed

    def _value(self, key: str, given: Any) -> Any:
        if key in _DIMENSIONS:
            if isinstance(given, str) and given.strip().lower() == "rigid":
                return RIGID
            value = self.values.read(given, _DIMENSIONS[key], STIFFNESS, along=key != "k")
            if key == "k" and value.has(X):
                raise InputError("a spring's k does not vary with x; give one value")
            if value.is_Rational and value.p <= 0:
                raise InputError(
                    f'the stiffness {typed(value)} is not positive; give a positive one, or "rigid"'
                )
            return value
        if key in ("kind", "turn"):
            return (_KINDS if key == "kind" else _TURNS).word(given)
        if key == "section":
            return read_section(given, self.values, self.numbers)
        if key in ("strain", "elongation"):
            law = self.values.plain(given, NUMBER if key == "strain" else LENGTH)
            if not law.has(N):
                raise InputError("the law does not hold N; write it in the axial force N")
            if law.has(X):
                raise InputError("a law does not vary with x; cut the bar into several")
            self.values.note(law, STIFFNESS, {N})
            return law
        sizes, form = ((2, 3), "[x, y]") if key == "centre" else ((3,), "[x, y, z]")
        wanted = LENGTH if key == "centre" else None
        return tuple(self.values.read(v, wanted, GEOMETRY) for v in sized(given, sizes, form))

    def read(self, name: str, given: Any, points: Mapping[str, Triple]) -> Member:
        table = KEYS.table({"nodes": given} if isinstance(given, list | tuple) else given)
        if "nodes" not in table:
            raise InputError('nodes is missing; write nodes = ["A", "B"]')
        with Place("nodes"):
            pair = sized(table["nodes"], (2,), '["A", "B"]')
            first, second = (known_name("node", node, self.nodes) for node in pair)
        own = self._parsed(table)
        kind = own.get("kind") or self.defaults.get("kind", "beam")
        if stray := [key for key in table if key not in _TAKES[kind]]:
            raise InputError(f"a {kind} has no use for {listed(stray)}; remove it, or change kind")
        if self.space is PLANE and (stray := sorted({"EIy", "Iy", "z_axis"} & set(table))):
            raise InputError(f"{stray[0]} is for space models; remove it, or give nodes a z")
        law = self._law(kind, own)
        found = {} if law is not None else self._stiffnesses(kind, own)
        stiffness = {action: value for action, value in found.items() if value is not RIGID}
        rigid = frozenset(found.keys() - stiffness.keys())
        demands, section = (
            self._demands(own, stiffness),
            own.get("section") or self.defaults.get("section"),
        )
        if {"EI", "I", "EA", "A"} & own.keys() and "section" not in own:
            section = None
        if kind != "beam":
            return Member(
                name,
                (first, second),
                kind,
                stiffness,
                rigid,
                law=law,
                demands=demands,
                section=section if stiffness and kind == "bar" else None,
            )
        keys = own.keys() | self.defaults.keys()
        twists = "T" in found and bool(keys & {"It", "section"})
        idle = "G" in keys and not (twists or {"V", "Vy"} & found.keys())
        releases = self._releases(table.get("release", {}), (first, second))
        curve = self._arc(own, points.get(first))
        z_axis = own.get("z_axis") or (None if curve else self.defaults.get("z_axis"))
        if z_axis and (curve or self.space is PLANE):
            raise InputError("z_axis is for straight members in space; remove it")
        return Member(
            name,
            (first, second),
            kind,
            stiffness,
            rigid,
            releases,
            curve,
            z_axis,
            None,
            demands,
            section,
            idle,
        )

    def _demands(
        self, own: Mapping[str, Any], stiffness: Mapping[str, sp.Expr]
    ) -> tuple[Demand, ...]:
        """Those of its section, as far as its stiffnesses rest on them."""
        section = own.get("section") or self.defaults.get("section")
        if section is None:
            return ()
        used = {symbol for value in stiffness.values() for symbol in value.free_symbols}
        return tuple(demand for demand in section.demands if demand.size.free_symbols <= used)

    def _law(self, kind: str, own: Mapping[str, Any]) -> sp.Expr | None:
        if kind == "beam":
            return None
        key, linear = ("strain", {"EA", "E", "A"}) if kind == "bar" else ("elongation", {"k"})
        if key in own and linear & set(own):
            raise InputError(f"{key} takes the place of {min(linear & set(own))}; give only one")
        return None if linear & set(own) else own.get(key, self.defaults.get(key))

    def _stiffnesses(self, kind: str, own: Mapping[str, Any]) -> dict[str, sp.Expr]:
        if not own.keys() - {"kind"} and kind in self._shared:
            return self._shared[kind]
        if kind == "spring":
            found = {"N": own.get("k", self.defaults.get("k"))}
        else:
            actions = self.space.stiffness_of if kind == "beam" else ["N"]
            found = {action: self._stiffness(action, own) for action in actions}
        needed = ("N",) if kind != "beam" else ("M",) if self.space is PLANE else ("My", "Mz", "T")
        for action in needed:
            if found[action] is None:
                key = "k" if kind == "spring" else self.space.stiffness_of[action]
                key = "EI" if key[:2] == "EI" and found.get("My") is found.get("Mz") else key
                raise InputError(f'a {kind} needs {key}; give it here or in [defaults], or "rigid"')
        found = {action: value for action, value in found.items() if value is not None}
        if not own.keys() - {"kind"}:
            self._shared[kind] = found
        return found

    def _stiffness(self, action: str, own: Mapping[str, Any]) -> sp.Expr | None:
        """The member's own keys go first, whether they give the product or one of its factors."""
        keys, modulus_key, section_keys, from_section = _SOURCES[action]

        def sources(table: Mapping[str, Any]) -> tuple[Any, Any]:
            whole = next((table[key] for key in keys if key in table), None)
            part = next((table[key] for key in section_keys if key in table), None)
            return whole, part if part is not None or "section" not in table else table[
                "section"
            ].properties.get(from_section)

        modulus = own.get(modulus_key, self.defaults.get(modulus_key))
        for table in (own, self.defaults):
            whole, part = sources(table)
            stated = [key for key in section_keys if key in table]
            if whole is not None:
                if stated and modulus is not None:
                    raise InputError(
                        f"both {keys[-1]} and {modulus_key} with {stated[0]} are given; keep one"
                    )
                if table is own or modulus_key not in own or part is not None:
                    return whole
                if action in ("M", "Mz", "My") or own.get("kind") == "bar":
                    raise InputError(
                        f"{modulus_key} is given without {section_keys[-1]}; add it, or give "
                        f"{keys[-1]}"
                    )
                return whole
            if part is not None and modulus is not None:
                return RIGID if RIGID in (modulus, part) else modulus * part
            if stated or (part is not None and table is own and modulus_key == "E"):
                raise InputError(
                    f"{(stated or ['section'])[0]} is given without {modulus_key}; add "
                    f"{modulus_key}, or give {keys[-1]}"
                )
        return None

    def _releases(self, given: Any, nodes: tuple[str, str]) -> frozenset[tuple[int, str]]:
        releases = {(end, "M") for end in (0, 1) if nodes[end] in self.hinges}
        if given != {}:
            with Place("release"):
                for node, actions in named(given).items():
                    end = nodes.index(known_name("end node", node, nodes))
                    releases |= {(end, self._actions.word(action)) for action in several(actions)}
        return frozenset(releases)

    def _arc(self, own: Mapping[str, Any], start: Triple | None) -> Arc | None:
        centre, turn = (own.get(key, self.defaults.get(key)) for key in ("centre", "turn"))
        if centre is None and "turn" not in own:
            return None
        if centre is None or turn is None:
            raise InputError('an arc needs centre = [x, y] and turn = "ccw" or "cw"; give both')
        height = centre[2] if len(centre) == 3 else start[2] if start else sp.S.Zero
        return Arc((centre[0], centre[1], height), 1 if turn == "ccw" else -1)
