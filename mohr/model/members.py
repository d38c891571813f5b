"""Reads a member: its kind, its stiffnesses from whichever keys give them, and its releases."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.errors import InputError, Place, listed
from mohr.model.demands import Demand, Must
from mohr.model.keys import Vocabulary, known_name, named, several, sized, switch
from mohr.model.parts import PLANE, Arc, Arch, Factors, Member, Shear, Space, Triple
from mohr.model.sections import Section, read_section
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, PER_LENGTH, STRESS, Dimension
from mohr.model.values import GEOMETRY, LOAD, STIFFNESS, Values

N = sp.Symbol("N")
_DIMENSIONS: dict[str, Dimension] = {
    **dict.fromkeys(("EI", "EIy", "EIz", "GIt"), (1, 2, 0)),
    **dict.fromkeys(("EA", "GAs"), FORCE),
    **dict.fromkeys(("E", "G"), STRESS),
    **dict.fromkeys(("I", "Iy", "Iz", "It"), (0, 4, 0)),
    **dict.fromkeys(("A", "As"), (0, 2, 0)),
    "k": PER_LENGTH,
}
_FACTORS = ("E", "G", "I", "Iy", "Iz", "It", "A", "As")
KEYS = Vocabulary(
    "key",
    ["nodes", "kind", *_DIMENSIONS, "section", "release", "centre", "turn", "z_axis"]  # noqa: RUF005
    + ["strain", "elongation", "parabola", "secant", "gap", "nu"],
    GJ="GIt",
    J="It",
    center="centre",
    releases="release",
)
_KINDS = Vocabulary("kind", "beam bar spring cable", truss="bar")
_PARABOLA = Vocabulary("key", "rise crown", f="rise", vertex="crown")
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
    "bar": {"nodes", "kind", "EA", "E", "A", "section", "strain", "gap"},
    "cable": {"nodes", "kind", "EA", "E", "A", "section", "strain"},
    "spring": {"nodes", "kind", "k", "elongation"},
    "beam": set(KEYS.words) - {"k", "strain", "elongation", "gap"},
}
RIGID = sp.oo


class _Stiffness(NamedTuple):
    value: sp.Expr
    factors: Factors | None = None


def _multiplied(modulus: sp.Expr | Shear, size: sp.Expr | Section, key: str) -> _Stiffness:
    first = modulus.young / (2 * (1 + modulus.poisson)) if isinstance(modulus, Shear) else modulus
    second = size.properties[key] if isinstance(size, Section) else size
    if RIGID in (first, second):
        return _Stiffness(RIGID)
    return _Stiffness(first * second, Factors(modulus, size, key))


class MemberReader:
    def __init__(self, space: Space, nodes: Collection[str], values: Values) -> None:
        self.space, self.nodes, self.values = space, nodes, values
        self.defaults: dict[str, Any] = {}
        self.hinges: Collection[str] = ()
        self._actions = Vocabulary("internal force", space.actions)
        self._shared: dict[str, dict[str, _Stiffness]] = {}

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
            # Each member judges a whole stiffness in symbols, and whatever varies along it.
            if value.is_number or (key in _FACTORS and not value.has(X)):
                broken = f"the stiffness {key} is not positive"
                self.values.require(value, broken, 'give a positive one, or "rigid"')
            return value
        if key == "gap":
            gap = self.values.read(given, LENGTH, LOAD)  # like a misfit, it may be zero
            self.values.require(
                gap, "the gap is negative", "give zero or more", Must.NOT_BE_NEGATIVE
            )
            return gap
        if key == "nu":
            nu = self.values.read(given, NUMBER, LOAD)  # like a load, it may be negative
            broken, remedy = "Poisson's ratio is not above -1 and up to 0.5", "give one such as 0.3"
            self.values.require(1 + nu, broken, remedy)
            self.values.require(sp.S.Half - nu, broken, remedy, Must.NOT_BE_NEGATIVE)
            return nu
        if key == "secant":
            return switch(given)
        if key == "parabola":
            table = _PARABOLA.table(given)
            if len(table) != 1:
                raise InputError(
                    "give its rise or its crown, as { rise = 2 } or { crown = [5, 2] }"
                )
            sizes = [table["rise"]] if "rise" in table else sized(table["crown"], (2,), "[x, y]")
            return [self.values.read(size, LENGTH, GEOMETRY) for size in sizes]
        if key in ("kind", "turn"):
            return (_KINDS if key == "kind" else _TURNS).word(given)
        if key == "section":
            return read_section(given, self.values)
        if key in ("strain", "elongation"):
            law = self.values.plain(given, NUMBER if key == "strain" else LENGTH)
            if not law.has(N):
                raise InputError("the law does not hold N; write it in the axial force N")
            if law.has(X):
                raise InputError("a law does not vary with x; cut the bar into several")
            self.values.note(law, STIFFNESS, {N})
            return law
        if key == "centre":
            return tuple(map(self.values.coordinate, sized(given, (2, 3), "[x, y]")))
        return tuple(self.values.read(v, None, GEOMETRY) for v in sized(given, (3,), "[x, y, z]"))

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
        gap = own.get("gap", self.defaults.get("gap")) if kind == "bar" else None
        takes = 1 if kind == "cable" else -(gap is not None)
        kind = "bar" if takes else kind
        law = self._law(kind, own)
        found = {} if law is not None else self._stiffnesses(kind, own)
        stiffness = {action: s.value for action, s in found.items() if s.value is not RIGID}
        factors = {action: s.factors for action, s in found.items() if s.factors}
        rigid = frozenset(found.keys() - stiffness.keys())
        demands, section = (
            self._demands(own, stiffness),
            own.get("section") or self.defaults.get("section"),
        )
        area = own.get("A", own.get("section", self.defaults.get("A", section)))
        area_of = area if isinstance(area, Section) else None
        if area_of is not None:
            area = area_of.properties["A"]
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
                area=area,
                takes=takes,
                gap=gap or sp.S.Zero,
                factors=factors,
                area_of=area_of,
            )
        keys = own.keys() | self.defaults.keys()
        twists = "T" in found and bool(keys & {"It", "section"})
        idle = bool(keys & {"G", "nu"}) and not (twists or {"V", "Vy"} & found.keys())
        releases, joints = self._releases(table.get("release", {}), (first, second))
        curve = self._arch(own, points.get(first), points.get(second)) or self._arc(
            own, points.get(first)
        )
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
            joints,
            area,
            factors=factors,
            area_of=area_of,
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

    def _stiffnesses(self, kind: str, own: Mapping[str, Any]) -> dict[str, _Stiffness]:
        if not own.keys() - {"kind"} and kind in self._shared:
            return self._shared[kind]
        if kind == "spring":
            rate = own.get("k", self.defaults.get("k"))
            found = {} if rate is None else {"N": _Stiffness(rate)}
        else:
            actions = self.space.stiffness_of if kind == "beam" else ["N"]
            found = {action: s for action in actions if (s := self._stiffness(action, own))}
        needed = ("N",) if kind != "beam" else ("M",) if self.space is PLANE else ("My", "Mz", "T")
        for action in needed:
            if action not in found:
                key = "k" if kind == "spring" else self.space.stiffness_of[action]
                key = "EI" if key[:2] == "EI" and not found.keys() & {"My", "Mz"} else key
                raise InputError(f'a {kind} needs {key}; give it here or in [defaults], or "rigid"')
        if not own.keys() - {"kind"}:
            self._shared[kind] = found
        return found

    def _modulus(self, key: str, own: Mapping[str, Any]) -> sp.Expr | Shear | None:
        for table in (own, self.defaults):
            if key == "G" and "nu" in table:
                young = self._modulus("E", own)
                if "G" in table or young is None:
                    raise InputError("nu gives G from E; give E and nu, or G alone")
                return Shear(young, table["nu"])
            if key in table:
                return table[key]
        return None

    def _stiffness(self, action: str, own: Mapping[str, Any]) -> _Stiffness | None:
        """The member's own keys go first, whether they give the product or one of its factors."""
        keys, modulus_key, section_keys, from_section = _SOURCES[action]
        modulus = self._modulus(modulus_key, own)
        for table in (own, self.defaults):
            whole = next((table[key] for key in keys if key in table), None)
            stated = [key for key in section_keys if key in table]
            part = table[stated[0]] if stated else table.get("section")
            if isinstance(part, Section) and from_section not in part.properties:
                part = None
            if whole is not None:
                if stated and modulus is not None:
                    raise InputError(
                        f"both {keys[-1]} and {modulus_key} with {stated[0]} are given; keep one"
                    )
                if table is own or modulus_key not in own or part is not None:
                    return _Stiffness(whole)
                if action in ("M", "Mz", "My") or own.get("kind") == "bar":
                    raise InputError(
                        f"{modulus_key} is given without {section_keys[-1]}; add it, or give "
                        f"{keys[-1]}"
                    )
                return _Stiffness(whole)
            if part is not None and modulus is not None:
                return _multiplied(modulus, part, from_section)
            if stated or (part is not None and table is own and modulus_key == "E"):
                raise InputError(
                    f"{(stated or ['section'])[0]} is given without {modulus_key}; add "
                    f"{modulus_key}, or give {keys[-1]}"
                )
        return None

    def _releases(
        self, given: Any, nodes: tuple[str, str]
    ) -> tuple[frozenset[tuple[int, str]], dict[tuple[int, str], sp.Expr]]:
        """The forces that are zero at an end, and those that pass through a spring there."""
        releases, joints = (
            {(end, "M") for end in (0, 1) if nodes[end] in self.hinges},
            dict[tuple[int, str], sp.Expr](),
        )
        if given == {}:
            return frozenset(releases), {}
        with Place("release"):
            for node, actions in named(given).items():
                end = nodes.index(known_name("end node", node, nodes))
                if not isinstance(actions, Mapping):
                    releases |= {(end, self._actions.word(action)) for action in several(actions)}
                    continue
                for action, value in self._actions.table(actions).items():
                    releases.discard((end, action))
                    if str(value).strip().lower() != "rigid":
                        wanted = MOMENT if self.space.actions[action] >= 3 else PER_LENGTH
                        joints[end, action] = self.values.read(value, wanted, STIFFNESS)
        releases |= {key for key, rate in joints.items() if rate == 0}
        return frozenset(releases), {key: rate for key, rate in joints.items() if rate != 0}

    def _arch(
        self, own: Mapping[str, Any], start: Triple | None, end: Triple | None
    ) -> Arch | None:
        sizes = (
            None
            if "centre" in own and "parabola" not in own
            else own.get("parabola", self.defaults.get("parabola"))
        )
        if sizes is None:
            if own.get("secant"):
                raise InputError(
                    "secant is for a parabola; add parabola = { rise = ... }, or remove it"
                )
            return None
        if own.keys() & {"centre", "turn"} or self.space is not PLANE:
            raise InputError(
                "a parabola is for a plane model, and has no centre or turn; remove one of them"
            )
        rise = sizes[0]
        if len(sizes) == 2 and start and end:
            # y = crown - c (x - its x)² must pass through both nodes.
            drops, runs = zip(
                *((sizes[1] - y, (x - sizes[0]) ** 2) for x, y, _ in (start, end)), strict=True
            )
            misfit = sp.expand(drops[0] * runs[1] - drops[1] * runs[0])
            if misfit != 0:
                self.values.require(
                    misfit,
                    "no parabola through both nodes has its crown there",
                    "move the crown, or give the rise",
                    Must.BE_ZERO,
                    sum(drops) * sum(runs),
                )
            rise = (
                sp.factor(sum(drops) / sum(runs) * (end[0] - start[0]) ** 2 / 4)
                if sum(runs) != 0
                else rise
            )
        secant = own.get("secant", self.defaults.get("secant", False))
        return Arch(rise, secant, tuple(sizes) if len(sizes) == 2 else ())

    def _arc(self, own: Mapping[str, Any], start: Triple | None) -> Arc | None:
        centre, turn = (own.get(key, self.defaults.get(key)) for key in ("centre", "turn"))
        if centre is None and "turn" not in own:
            return None
        if centre is None:
            raise InputError("an arc needs centre = [x, y]; give it beside turn")
        height = centre[2] if len(centre) == 3 else start[2] if start else sp.S.Zero
        return Arc((centre[0], centre[1], height), {"ccw": 1, "cw": -1, None: 0}[turn])
