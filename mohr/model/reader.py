"""Turns a model's tables, as a file or the builder gives them, into a checked structure."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from mohr.algebra.field import Symbols, X
from mohr.algebra.notation.inequalities import Assumption, read_assumption
from mohr.algebra.notation.own_symbols import refuse_contradiction
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.printing import typed
from mohr.common import limits
from mohr.errors import NOWHERE, InputError, LimitError, Mistakes, Place, listed, quoted, unknown
from mohr.model.demands import broken_at, refuse_broken
from mohr.model.faults import Faults
from mohr.model.keys import Table, Vocabulary, is_list, known_name, named, several, sized, switch
from mohr.model.loads import KEYS, Loadable, read_loads
from mohr.model.members import MemberReader, read_defaults
from mohr.model.parts import (
    Lane,
    Live,
    Load,
    Member,
    Structure,
    Support,
    Tendon,
    Train,
    Triple,
    as_triple,
)
from mohr.model.queries import Query
from mohr.model.report_keys import read_report
from mohr.model.spaces import PLANE, SPACE, Space
from mohr.model.special_queries import read_query
from mohr.model.supports import read_support
from mohr.model.tables import known_tables
from mohr.model.units import NUMBER, Units
from mohr.model.values import LOAD, STIFFNESS, Values, refuse_run_together
from mohr.model.weights import middles

SOLVE = Vocabulary("key", "redundants assume factors arithmetic guard symmetry")
_ARITHMETIC = Vocabulary("arithmetic", "auto exact float")
_JOINTS = Vocabulary("joint", "hinge rigid", pin="hinge", pinned="hinge", hinged="hinge")


def read_structure(given: Mapping[str, object], own: Mapping[sp.Symbol, sp.Symbol]) -> Structure:
    """All mistakes that do not follow from each other are refused in one message.

    `own` has the user's own SymPy symbols, by the plain ones that stand for them.
    """
    mistakes = Mistakes()
    tables = known_tables(given, mistakes)
    with Place.of_table("units"):
        units = Units.read(tables["units"]) if "units" in tables else None
    return _Reader(tables, Values(units), own, mistakes).structure()


def with_values(structure: Structure, numbers: Mapping[str, sp.Expr]) -> Structure:
    """The same structure with these values, in its own units, in place of its own."""
    for name, number in numbers.items():
        with Place(name, table="values", entry=name):
            _check_value(structure.symbols, name, number)
    refuse_broken(structure.values.demands.values(), numbers)
    return replace(structure, symbols=replace(structure.symbols, values=dict(numbers)))


def symbol_named(given: object) -> str:
    """A symbol's name in mohr's own spelling, so that α is alpha."""
    symbol = expression(str(given))
    if not symbol.is_Symbol:
        raise InputError(f"{quoted(given)} is not the name of a symbol; use a plain name")
    return str(symbol.name)


def _check_value(symbols: Symbols, name: str, number: sp.Expr) -> None:
    """An angle must be acute, and any other symbol positive unless it only scales loads."""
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


def _space_of(node_entries: Table) -> Space:
    """That of most nodes, so that the odd ones out are the ones refused."""
    sizes = [len(several(point)) for point in node_entries.values() if is_list(point)]
    return SPACE if sizes.count(3) > sizes.count(2) else PLANE


def _redundant(query: Query) -> Query:
    if query.runs or query.special or query.of_kind("motion", "energy"):
        examples = listed(["Ry(B)", "M(AB, A)", "N(BD)"], last="or")
        raise InputError(f"{query.text} is no force at one place; name one such as {examples}")
    return query


@dataclass
class _Reader:
    """Reads table after table. An entry that is refused is left out, and the reading goes on."""

    tables: Table
    values: Values
    own: Mapping[sp.Symbol, sp.Symbol]
    mistakes: Mistakes
    faults: Faults = field(default_factory=Faults)

    def structure(self) -> Structure:
        numbers = self._numbers()
        node_entries = self._entries("nodes", example="A = [0, 0]")
        member_entries = self._entries("members", example='AB = { nodes = ["A", "B"], EI = "EI" }')
        if len(member_entries) > limits.MEMBERS:
            raise LimitError(f"the model is past the limit of {limits.MEMBERS} members; split it")
        if not (node_entries and member_entries):
            self.mistakes.raise_any()
        structure = self._parts(node_entries, member_entries)
        options = self._options()
        structure = self._with_settings(structure, options)
        structure = replace(structure, symbols=self._symbols(numbers))
        members_are_missing = len(structure.members) < len(member_entries)
        if members_are_missing or len(structure.nodes) < len(node_entries):
            self.mistakes.raise_any()  # a query about a faulty member would only add noise
        self._refuse_loose_nodes(structure)
        structure = self._with_queries(structure, options)
        self.mistakes.raise_any()
        return structure

    def _at(self, place: Place) -> Mistakes:
        """One entry, with its mistakes and its demands."""
        self.values.place = place
        return self.mistakes.at(place)

    def _entries(self, table: str, example: str = "") -> Table:
        """By name. A table that has an `example` entry must not be empty."""
        with self._at(Place.of_table(table)):
            if example and not self.tables.get(table):
                raise InputError(f"the model has none; add a line such as {example}")
            return named(self.tables.get(table, {}))
        return {}

    def _is_unreadable(self, table: str, entries: Table) -> bool:
        return not entries and self.tables.get(table, {}) != {}

    def _numbers(self) -> dict[str, sp.Expr]:
        """Reads [values]."""
        entries = self._entries("values")
        if self._is_unreadable("values", entries):
            self.mistakes.raise_any()  # any symbol may be meant to have a value
        numbers = {}
        for key, given in entries.items():
            with self._at(Place.of_entry("values", key)):
                name = symbol_named(key)
                if name in numbers:
                    raise InputError(f"{name} is given twice; keep one")
                numbers[name] = self.values.number(name, given)
        return numbers

    def _parts(self, node_entries: Table, member_entries: Table) -> Structure:
        """The structure and its loads, as yet without symbols, settings or queries."""
        space = _space_of(node_entries)
        nodes = self._nodes(node_entries, space)
        members = self._members(member_entries, node_entries, nodes, space)
        supports = self._supports(node_entries, space)
        placed = {
            name: member
            for name, member in members.items()
            if all(end in nodes for end in member.nodes)
        }
        read = self._loads(Loadable(space, node_entries, member_entries, nodes, placed))
        loads = tuple(load for load in read if not isinstance(load, Train | Lane | Live | Tendon))
        return Structure(
            self._title(),
            space,
            nodes,
            members,
            supports,
            loads,
            Symbols(),
            self.values,
            moving=tuple(load for load in read if isinstance(load, Train | Lane | Live)),
            tendons=tuple(load for load in read if isinstance(load, Tendon)),
            middles=middles(loads),
        )

    def _title(self) -> str:
        with self._at(Place.of_key("title")):
            title = self.tables.get("title", "")
            if not isinstance(title, str):
                raise InputError("it is no text; put it in quotes")
            return title
        return ""

    def _nodes(self, entries: Table, space: Space) -> dict[str, Triple]:
        form = "[x, y] for all nodes or [x, y, z] for all, with a point for decimals"
        nodes = {}
        for name, point in entries.items():
            with self._at(Place.of_entry("nodes", name)):
                coordinates = sized(point, (len(space.axes),), form)
                nodes[name] = as_triple([self.values.coordinate(part) for part in coordinates])
        return nodes

    def _hinges(self, node_names: Collection[str], space: Space) -> set[str]:
        """Reads [joints]."""
        hinges = set()
        for node, joint in self._entries("joints").items():
            with self._at(Place.of_entry("joints", node)):
                if space is not PLANE:
                    raise InputError("a hinge in space needs its axes; use release on the members")
                known_name("node", node, node_names)
                if _JOINTS.word(joint) == "hinge":
                    hinges.add(node)
        return hinges

    def _members(
        self, entries: Table, node_names: Collection[str], nodes: Mapping[str, Triple], space: Space
    ) -> dict[str, Member]:
        hinges = self._hinges(node_names, space)
        defaults = None
        with self._at(Place.of_table("defaults")):
            defaults = read_defaults(self.tables.get("defaults", {}), self.values)
        if defaults is None:
            return {}  # every member would be refused for lack of its stiffness
        reader = MemberReader(space, node_names, hinges, defaults, self.values)
        members = {}
        for name, given in entries.items():
            with self._at(Place.of_entry("members", name)):
                members[name] = reader.read(name, given, nodes)
        return members

    def _supports(self, node_names: Collection[str], space: Space) -> dict[str, Support]:
        entries = self._entries("supports")
        if self._is_unreadable("supports", entries):
            self.faults.support(None, node_names)
        supports = {}
        for node, given in entries.items():
            with self._at(Place.of_entry("supports", node)):
                known_name("node", node, node_names)
                supports[node] = read_support(node, given, space, self.values)
            if node not in supports:
                self.faults.support(node, node_names)
        return supports

    def _loads(self, model: Loadable) -> list[Load]:
        loads = []
        for number, given in enumerate(several(self.tables.get("loads", [])), 1):
            place = Place.of_entry("loads", number)
            of_entry: list[Load] = []
            with self._at(place):
                of_entry = read_loads(given, place, model, self.values)
            if not of_entry:
                self.faults.load(given, KEYS[model.space])
            loads += of_entry
        return loads

    def _options(self) -> Table:
        """The keys of [solve]."""
        with self._at(Place.of_table("solve")):
            return SOLVE.table(self.tables.get("solve", {}))
        return {}

    def _with_settings(self, structure: Structure, options: Table) -> Structure:
        """With [report], and all of [solve] but the redundants, which are queries."""
        with self._at(Place.of_key("arithmetic", "solve")):
            arithmetic = _ARITHMETIC.word(options.get("arithmetic", "auto"))
            structure = replace(structure, arithmetic=arithmetic)
        with self._at(Place.of_key("guard", "solve")):
            structure = replace(structure, guard=switch(options.get("guard", True)))
        with self._at(Place.of_key("symmetry", "solve")):
            structure = replace(structure, symmetry=switch(options.get("symmetry", False)))
        with self._at(Place.of_table("report")):
            structure = replace(structure, report=read_report(self.tables.get("report", {})))
        with self._at(Place.of_key("factors", "solve")):
            loads = [*structure.loads, *structure.moving, *structure.tendons]
            structure = replace(structure, factors=self._factors(options.get("factors", {}), loads))
        with self._at(Place.of_key("assume", "solve")):
            structure = replace(structure, assumptions=self._assumptions(options.get("assume", [])))
        return structure

    def _factors(self, given: object, loads: Sequence[Load]) -> dict[str, sp.Expr]:
        """By load case."""
        cases = sorted({load.case for load in loads}.union(self.faults.cases) - {""})
        factors = {}
        for case, factor in named(given).items():
            if case not in cases and not self.faults.any_case:
                raise unknown("load case", case, cases)
            factors[case] = self.values.read(factor, NUMBER, LOAD)
        return factors

    def _assumptions(self, given: object) -> tuple[Assumption, ...]:
        assumptions: list[Assumption] = []
        for text in several(given):
            assumptions += read_assumption(text, lambda side: self.values.plain(side, None))
        return tuple(assumptions)

    def _symbols(self, numbers: Mapping[str, sp.Expr]) -> Symbols:
        """What the values that were read say of their symbols."""
        values = self.values
        for name in values.roles:
            if name not in values.valued:  # a value of its own shows that it is one symbol
                with self._at(NOWHERE):
                    refuse_run_together(name, [*values.roles, *numbers])
        if values.runs and X.name in values.roles:
            with self._at(NOWHERE):
                raise InputError(
                    "x is the position in a distributed load or a stiffness, and a plain symbol "
                    "elsewhere; give that one another name"
                )
        symbols = Symbols(
            values=numbers,
            loads=values.named(LOAD, only=True),
            stiffnesses=values.named(STIFFNESS, only=True),
            angles=frozenset(values.angles),
            names=frozenset(values.roles),
            own=self.own,
        )
        self._judge(symbols)
        return symbols

    def _judge(self, symbols: Symbols) -> None:
        """Each value by itself, and then the demands on those that have passed."""
        passed = {}
        for name, number in symbols.values.items():
            with self._at(Place.of_entry("values", name)):
                _check_value(symbols, name, number)
                passed[name] = number
        faulty = {sp.Symbol(name) for name in self.values.valued - passed.keys()}
        demands = self.values.demands.values()
        to_judge = [demand for demand in demands if not demand.margin.free_symbols & faulty]
        self.mistakes.found += [demand.refusal() for demand in broken_at(to_judge, passed)]

    def _refuse_loose_nodes(self, structure: Structure) -> None:
        joined = {node for member in structure.members.values() for node in member.nodes}
        for node in structure.nodes:
            if node not in joined:
                with self._at(Place.of_entry("nodes", node)):
                    raise InputError("no member joins this node; add a member to it, or remove it")

    def _with_queries(self, structure: Structure, options: Table) -> Structure:
        """With [find], the redundants and [claims]. A query may use the names before it."""
        granted = self.faults.granted(structure)
        find: dict[str, Query] = {}
        for name, text in self._entries("find").items():
            if not self.faults.hides(text):
                with self._at(Place.of_entry("find", name)):
                    find[name] = read_query(text, replace(granted, find=find))
        redundants = []
        for text in several(options.get("redundants", [])):
            with self._at(Place.of_key("redundants", "solve")):
                redundants.append(_redundant(read_query(text, granted)))
        claims = self._entries("claims")
        return replace(structure, find=find, redundants=tuple(redundants), claims=claims)
