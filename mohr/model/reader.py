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
from mohr.errors import InputError, LimitError, Mistakes, Place, listed, nearest, quoted, unknown
from mohr.model.demands import broken_at, refuse_broken
from mohr.model.faults import Faults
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
from mohr.model.units import NUMBER, Units
from mohr.model.values import LOAD, STIFFNESS, Values, refuse_run_together
from mohr.model.weights import middles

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
        if TABLES.find(key) == "format" and (stated := quoted(version).strip('"')) != str(FORMAT):
            raise InputError(
                f"this is a model of format {stated}, and this mohr reads format "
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
    refuse_broken(structure.values.demands.values(), numbers)
    return replace(structure, symbols=replace(structure.symbols, values=dict(numbers)))


class _Reader:
    def __init__(self, given: Mapping[str, Any], own: Mapping[sp.Symbol, sp.Symbol]) -> None:
        check_format(given)
        self.mistakes = Mistakes()
        self.faults = Faults()
        self.tables = self.known_tables(given)
        self.own = own
        with Place("[units]"):
            units = Units.read(self.tables["units"]) if "units" in self.tables else None
        self.values = Values(units)

    def known_tables(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """A misspelt table is refused, and read as the one that it stands for."""
        tables = TABLES.table({key: given[key] for key in given if TABLES.find(key)})
        for key in given:
            with self.mistakes.at(""):
                TABLES.word(key)
        for key in (key for key in given if not TABLES.find(key)):
            meant = nearest(key, TABLES.words)
            if meant is not None and meant not in tables:
                tables[meant] = given[key]
            elif isinstance(given[key], Mapping | list):
                self.mistakes.raise_any()  # it may hold whatever the other tables lack
        return tables

    def at(self, place: str) -> Mistakes:
        """One entry, with its mistakes and its demands."""
        self.values.place = place
        return self.mistakes.at(place)

    def entries(self, table: str, needed: str = "") -> dict[str, Any]:
        with self.at(f"[{table}]"):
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
        members = self.members(member_entries, node_entries, nodes)
        supports = self.supports(node_entries)
        read = self.loads(node_entries, member_entries, nodes, members)
        loads = tuple(load for load in read if not isinstance(load, Train | Lane | Live | Tendon))
        with self.at("title"):
            if not isinstance(title := self.tables.get("title", ""), str):
                raise InputError("it is no text; put it in quotes")
        options: dict[str, Any] = {}
        with self.at("[solve]"):
            options = SOLVE.table(self.tables.get("solve", {}))
        settings = self.settings(options, read)
        settings["moving"] = tuple(load for load in read if isinstance(load, Train | Lane | Live))
        settings["tendons"] = tuple(load for load in read if isinstance(load, Tendon))
        settings["middles"] = middles(loads)
        symbols = self.symbols(numbers)
        structure = Structure(
            title, self.space, nodes, members, supports, loads, symbols, self.values, **settings
        )
        if len(members) < len(member_entries) or len(nodes) < len(node_entries):
            self.mistakes.raise_any()  # a query about a faulty member would only add noise
        joined = {node for member in members.values() for node in member.nodes}
        for node in nodes.keys() - joined:
            with self.at(f"[nodes] {node}"):
                raise InputError("no member joins this node; add a member to it, or remove it")
        structure = self.with_queries(structure, options)
        self.mistakes.raise_any()
        return structure

    def numbers(self) -> dict[str, sp.Expr]:
        numbers, entries = {}, self.entries("values")
        if not entries and self.tables.get("values", {}) != {}:
            self.mistakes.raise_any()  # any symbol may be meant to have a value
        for key, given in entries.items():
            with self.at(f"[values] {key}"):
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
            with self.at(f"[nodes] {name}"):
                x, y, *z = map(self.values.coordinate, sized(point, (size,), form))
                nodes[name] = x, y, z[0] if z else sp.S.Zero
        return nodes

    def members(
        self, entries: Mapping[str, Any], names: Mapping[str, Any], nodes: Mapping[str, Triple]
    ) -> dict[str, Member]:
        reader, hinges = MemberReader(self.space, names, self.values), set()
        for node, joint in self.entries("joints").items():
            with self.at(f"[joints] {node}"):
                if self.space is not PLANE:
                    raise InputError("a hinge in space needs its axes; use release on the members")
                if known_name("node", node, names) and _JOINTS.word(joint) == "hinge":
                    hinges.add(node)
        reader.hinges, members, before = hinges, {}, len(self.mistakes.found)
        with self.at("[defaults]"):
            reader.read_defaults(self.tables.get("defaults", {}))
        if len(self.mistakes.found) == before:  # else every member would lack its stiffness
            for name, given in entries.items():
                with self.at(f"[members] {name}"):
                    members[name] = reader.read(name, given, nodes)
        return members

    def supports(self, nodes: Mapping[str, Any]) -> dict[str, Support]:
        supports = {}
        if not (entries := self.entries("supports")) and self.tables.get("supports", {}) != {}:
            self.faults.support(None, nodes)
        for node, given in entries.items():
            with self.at(f"[supports] {node}"):
                known_name("node", node, nodes)
                supports[node] = read_support(node, given, self.space, self.values)
            if node not in supports:
                self.faults.support(node, nodes)
        return supports

    def loads(
        self,
        nodes: Mapping[str, Any],
        members: Mapping[str, Any],
        points: Mapping[str, Triple],
        built: Mapping[str, Member],
    ) -> tuple[Load, ...]:
        reader, loads = LoadReader(self.space, nodes, members, self.values), []
        reader.points = points
        reader.built = {n: m for n, m in built.items() if all(end in points for end in m.nodes)}
        for number, given in enumerate(several(self.tables.get("loads", [])), 1):
            place = f"[[loads]] entry {number}"
            with self.at(place):
                loads += reader.read(given, place)
            if not loads or loads[-1].place != place:
                self.faults.load(given, reader.keys)
        return tuple(loads)

    def settings(self, options: Mapping[str, Any], loads: tuple[Load, ...]) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        with self.at("[solve] arithmetic"):
            settings["arithmetic"] = _ARITHMETIC.word(options.get("arithmetic", "auto"))
        for key, usual in (("guard", True), ("symmetry", False)):
            with self.at(f"[solve] {key}"):
                settings[key] = switch(options.get(key, usual))
        with self.at("[report]"):
            settings["report"] = read_report(self.tables.get("report", {}))
        with self.at("[solve] factors"):
            cases = sorted({load.case for load in loads}.union(self.faults.cases) - {""})
            factors = {}
            for case, factor in named(options.get("factors", {})).items():
                if case not in cases and not self.faults.any_case:
                    raise unknown("load case", case, cases)
                factors[case] = self.values.read(factor, NUMBER, LOAD)
            settings["factors"] = factors
        with self.at("[solve] assume"):
            assumptions: list[Assumption] = []
            for text in several(options.get("assume", [])):
                assumptions += read_assumption(text, lambda side: self.values.plain(side, None))
            settings["assumptions"] = tuple(assumptions)
        return settings

    def symbols(self, numbers: Mapping[str, sp.Expr]) -> Symbols:
        values = self.values
        loads = values.named(LOAD, only=True)
        for name in values.roles:
            with self.at(""):
                if name not in values.valued:  # a value of its own shows that it is one symbol
                    refuse_run_together(name, [*values.roles, *numbers])
        with self.at(""):
            if values.runs and X.name in values.roles:
                raise InputError(
                    "x is the position in a distributed load or a stiffness, and a plain symbol "
                    "elsewhere; give that one another name"
                )
        stiffnesses, angles = values.named(STIFFNESS, only=True), frozenset(values.angles)
        symbols = Symbols(numbers, loads, stiffnesses, angles, frozenset(values.roles), self.own)
        self.judge(symbols)
        return symbols

    def judge(self, symbols: Symbols) -> None:
        """Each value by itself, and then the demands on those that have passed."""
        passed = {}
        for name, number in symbols.values.items():
            with self.at(f"[values] {name}"):
                _check_value(symbols, name, number)
                passed[name] = number
        faulty = {sp.Symbol(name) for name in self.values.valued - passed.keys()}
        demands = (d for d in self.values.demands.values() if not d.margin.free_symbols & faulty)
        self.mistakes.found += [demand.refusal() for demand in broken_at(demands, passed)]

    def with_queries(self, structure: Structure, options: Mapping[str, Any]) -> Structure:
        find: dict[str, Query] = {}
        redundants, granted = [], self.faults.granted(structure)
        for name, text in self.entries("find").items():
            with self.at(f"[find] {name}"):
                if not self.faults.hides(text):
                    find[name] = read_query(text, replace(granted, find=find))
        for text in several(options.get("redundants", [])):
            with self.at("[solve] redundants"):
                redundants.append(_redundant(read_query(text, granted)))
        claims = self.entries("claims")
        return replace(structure, find=find, redundants=tuple(redundants), claims=claims)


def _redundant(query: Query) -> Query:
    if query.runs or query.special or query.of_kind("motion", "energy"):
        examples = listed(["Ry(B)", "M(AB, A)", "N(BD)"], last="or")
        raise InputError(f"{query.text} is no force at one place; name one such as {examples}")
    return query
