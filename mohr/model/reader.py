"""Turns a model's tables, as a file or the builder gives them, into a checked structure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from mohr.algebra.field import Symbols, X
from mohr.algebra.notation.inequalities import Assumption, read_assumption
from mohr.algebra.notation.own_symbols import refuse_contradiction
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.printing import typed
from mohr.common import limits
from mohr.common.garbage import uncollected
from mohr.errors import InputError, LimitError, Mistakes, Place, listed, quoted, unknown
from mohr.model.keys import Vocabulary, known_name, named, several, sized, switch
from mohr.model.loads import LoadReader
from mohr.model.members import MemberReader
from mohr.model.parts import (
    PLANE,
    SPACE,
    Lane,
    Live,
    Load,
    Member,
    Structure,
    Support,
    Tendon,
    Train,
    Triple,
)
from mohr.model.queries import Query
from mohr.model.report_keys import read_report
from mohr.model.special_queries import read_query
from mohr.model.supports import read_support
from mohr.model.units import LENGTH, NUMBER, Units
from mohr.model.values import GEOMETRY, LOAD, STIFFNESS, Values, refuse_run_together

FORMAT = 1
TABLES = Vocabulary(
    "table",
    "format title units nodes defaults members joints supports loads find values solve report "
    "claims",
    load="loads",
)
SOLVE = Vocabulary("key", "redundants assume factors arithmetic guard symmetry")
_ARITHMETIC = Vocabulary("arithmetic", "auto exact float")
_JOINTS = Vocabulary("joint", "hinge rigid", pin="hinge", pinned="hinge", hinged="hinge")


def check_format(given: Mapping[Any, Any]) -> None:
    """Before all else, since a later format may have keys that this one would stumble on."""
    for key, version in given.items():
        if TABLES.find(key) == "format" and quoted(version) != quoted(FORMAT):
            raise InputError(
                f"this is a model of format {quoted(version)[1:-1]}, and this mohr reads format "
                f"{FORMAT}; upgrade mohr"
            )


def symbol_named(given: Any) -> str:
    symbol = expression(str(given))
    if not symbol.is_Symbol:
        raise InputError(f"{quoted(given)} is not the name of a symbol; use a plain name")
    return str(symbol.name)


@uncollected()
def read_structure(given: Mapping[str, Any], own: Mapping[sp.Symbol, sp.Symbol]) -> Structure:
    return _Reader(given, own).read()


def _check_value(symbols: Symbols, name: str, number: sp.Expr) -> None:
    if name in symbols.angles and not 0 < number < sp.pi / 2:
        raise InputError(
            f"{typed(number)} is no acute angle in radians; for degrees write "
            '"30 deg", and for other angles put the number in the model'
        )
    if name in symbols.names - symbols.loads and number <= 0:
        raise InputError(
            f"{typed(number)} is not positive, and only a symbol that scales a load "
            "may be so; give a positive value, or put the number in the model"
        )
    refuse_contradiction(symbols.own, name, number)


def with_values(structure: Structure, numbers: Mapping[str, sp.Expr]) -> Structure:
    """The same structure with these values, in its own units, in place of its own."""
    for name, number in numbers.items():
        with Place(name):
            _check_value(structure.symbols, name, number)
    return replace(structure, symbols=replace(structure.symbols, values=dict(numbers)))


class _Reader:
    def __init__(self, given: Mapping[str, Any], own: Mapping[sp.Symbol, sp.Symbol]) -> None:
        check_format(given)
        self.mistakes = Mistakes()
        for key in given:
            with self.mistakes.at(""):
                TABLES.word(key)
        self.tables = TABLES.table({key: given[key] for key in given if TABLES.find(key)})
        self.own = own
        with Place("[units]"):
            units = Units.read(self.tables["units"]) if "units" in self.tables else None
        self.values = Values(units)

    def entries(self, table: str, needed: str = "") -> dict[str, Any]:
        with self.mistakes.at(f"[{table}]"):
            if needed and not self.tables.get(table):
                raise InputError(f"the model has none; add a line such as {needed}")
            return named(self.tables.get(table, {}))
        return {}

    def read(self) -> Structure:
        numbers = self.numbers()
        node_entries = self.entries("nodes", "A = [0, 0]")
        member_entries = self.entries("members", 'AB = { nodes = ["A", "B"], EI = "EI" }')
        if len(member_entries) > limits.MEMBERS:
            raise LimitError(f"the model is past the limit of {limits.MEMBERS} members; split it")
        if not (node_entries and member_entries):
            self.mistakes.raise_any()
        nodes = self.nodes(node_entries)
        members = self.members(member_entries, node_entries, nodes, numbers)
        supports = self.supports(node_entries)
        read = self.loads(node_entries, member_entries, nodes, members)
        loads = tuple(load for load in read if not isinstance(load, Train | Lane | Live | Tendon))
        with self.mistakes.at("title"):
            if not isinstance(title := self.tables.get("title", ""), str):
                raise InputError("it is no text; put it in quotes")
        options: dict[str, Any] = {}
        with self.mistakes.at("[solve]"):
            options = SOLVE.table(self.tables.get("solve", {}))
        settings = self.settings(options, read)
        settings["moving"] = tuple(load for load in read if isinstance(load, Train | Lane | Live))
        settings["tendons"] = tuple(load for load in read if isinstance(load, Tendon))
        symbols = self.symbols(numbers)
        structure = Structure(
            title, self.space, nodes, members, supports, loads, symbols, self.values, **settings
        )
        if len(members) < len(member_entries) or len(nodes) < len(node_entries):
            self.mistakes.raise_any()  # a query about a faulty member would only add noise
        joined = {node for member in members.values() for node in member.nodes}
        for node in nodes.keys() - joined:
            with self.mistakes.at(f"[nodes] {node}"):
                raise InputError("no member joins this node; add a member to it, or remove it")
        structure = self.with_queries(structure, options)
        self.mistakes.raise_any()
        return structure

    def numbers(self) -> dict[str, sp.Expr]:
        numbers = {}
        for key, given in self.entries("values").items():
            with self.mistakes.at(f"[values] {key}"):
                if (name := symbol_named(key)) in numbers:
                    raise InputError(f"{name} is given twice; keep one")
                numbers[name] = self.values.number(name, given)
        return numbers

    def nodes(self, entries: Mapping[str, Any]) -> dict[str, Triple]:
        sizes = [len(point) for point in entries.values() if isinstance(point, list | tuple)]
        size = 3 if sizes.count(3) > sizes.count(2) else 2
        self.space = PLANE if size == 2 else SPACE
        form = "[x, y] for all nodes or [x, y, z] for all, with a point for decimals"
        nodes = {}
        for name, point in entries.items():
            with self.mistakes.at(f"[nodes] {name}"):
                x, y, *z = (
                    self.values.read(v, LENGTH, GEOMETRY) for v in sized(point, (size,), form)
                )
                nodes[name] = x, y, z[0] if z else sp.S.Zero
        return nodes

    def members(
        self,
        entries: Mapping[str, Any],
        names: Mapping[str, Any],
        nodes: Mapping[str, Triple],
        numbers: Mapping[str, sp.Expr],
    ) -> dict[str, Member]:
        by_symbol = {sp.Symbol(name): value for name, value in numbers.items()}
        reader, hinges = MemberReader(self.space, names, self.values, by_symbol), set()
        for node, joint in self.entries("joints").items():
            with self.mistakes.at(f"[joints] {node}"):
                if self.space is not PLANE:
                    raise InputError("a hinge in space needs its axes; use release on the members")
                if known_name("node", node, names) and _JOINTS.word(joint) == "hinge":
                    hinges.add(node)
        reader.hinges, members, before = hinges, {}, len(self.mistakes.found)
        with self.mistakes.at("[defaults]"):
            reader.read_defaults(self.tables.get("defaults", {}))
        if len(self.mistakes.found) == before:  # else every member would lack its stiffness
            for name, given in entries.items():
                with self.mistakes.at(f"[members] {name}"):
                    members[name] = reader.read(name, given, nodes)
        return members

    def supports(self, nodes: Mapping[str, Any]) -> dict[str, Support]:
        supports = {}
        for node, given in self.entries("supports").items():
            with self.mistakes.at(f"[supports] {node}"):
                known_name("node", node, nodes)
                supports[node] = read_support(node, given, self.space, self.values)
        return supports

    def loads(
        self,
        nodes: Mapping[str, Any],
        members: Mapping[str, Any],
        points: Mapping[str, Triple],
        built: Mapping[str, Member],
    ) -> tuple[Load, ...]:
        reader, loads = LoadReader(self.space, nodes, members, self.values), []
        reader.points, reader.built = points, built
        for number, given in enumerate(several(self.tables.get("loads", [])), 1):
            place = f"[[loads]] entry {number}"
            with self.mistakes.at(place):
                loads += reader.read(given, place)
        self.loads_whole = not any("[[loads]]" in str(error) for error in self.mistakes.found)
        return tuple(loads)

    def settings(self, options: Mapping[str, Any], loads: tuple[Load, ...]) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        with self.mistakes.at("[solve] arithmetic"):
            settings["arithmetic"] = _ARITHMETIC.word(options.get("arithmetic", "auto"))
        for key, usual in (("guard", True), ("symmetry", False)):
            with self.mistakes.at(f"[solve] {key}"):
                settings[key] = switch(options.get(key, usual))
        with self.mistakes.at("[report]"):
            settings["report"] = read_report(self.tables.get("report", {}))
        with self.mistakes.at("[solve] factors"):
            cases, factors = sorted({load.case for load in loads} - {""}), {}
            for case, factor in named(options.get("factors", {})).items():
                if case not in cases and self.loads_whole:
                    raise unknown("load case", case, cases)
                factors[case] = self.values.read(factor, NUMBER, LOAD)
            settings["factors"] = factors
        with self.mistakes.at("[solve] assume"):
            assumptions: list[Assumption] = []
            for text in several(options.get("assume", [])):
                assumptions += read_assumption(text, lambda side: self.values.plain(side, None))
            settings["assumptions"] = tuple(assumptions)
        return settings

    def symbols(self, numbers: Mapping[str, sp.Expr]) -> Symbols:
        values = self.values
        loads = values.named(LOAD, only=True)
        for name in values.roles:
            with self.mistakes.at(""):
                if name not in numbers:  # a value of its own shows that it is one symbol
                    refuse_run_together(name, [*values.roles, *numbers])
        with self.mistakes.at(""):
            if values.runs and X.name in values.roles:
                raise InputError(
                    "x is the position in a distributed load or a stiffness, and a plain symbol "
                    "elsewhere; give that one another name"
                )
        stiffnesses, angles = values.named(STIFFNESS, only=True), frozenset(values.angles)
        symbols = Symbols(numbers, loads, stiffnesses, angles, frozenset(values.roles), self.own)
        for name, number in numbers.items():
            with self.mistakes.at(f"[values] {name}"):
                _check_value(symbols, name, number)
        return symbols

    def with_queries(self, structure: Structure, options: Mapping[str, Any]) -> Structure:
        find, redundants = {}, []
        for name, text in self.entries("find").items():
            with self.mistakes.at(f"[find] {name}"):
                find[name] = read_query(text, structure)
        for text in several(options.get("redundants", [])):
            with self.mistakes.at("[solve] redundants"):
                redundants.append(_redundant(read_query(text, structure)))
        claims = self.entries("claims")
        return replace(structure, find=find, redundants=tuple(redundants), claims=claims)


def _redundant(query: Query) -> Query:
    if query.runs or query.special or query.of_kind("motion", "energy"):
        examples = listed(["Ry(B)", "M(AB, A)", "N(BD)"], last="or")
        raise InputError(f"{query.text} is no force at one place; name one such as {examples}")
    return query
