"""Reads a query such as "-uy(C)" or "phi(BC, B) - phi(AB, B)"."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.spelling import FUNCTIONS, spelt
from mohr.algebra.notation.tokens import tokenize
from mohr.common import limits
from mohr.errors import InputError, LimitError, MohrError, quoted, unknown
from mohr.model.demands import refuse_broken
from mohr.model.keys import Vocabulary, known_name
from mohr.model.parts import PLANE, SPACE, Structure
from mohr.model.positions import read_position
from mohr.model.units import FORCE, LENGTH, MOMENT, NUMBER, Dimension, dimension_of
from mohr.model.values import GEOMETRY, refuse_run_together

NAMES = {
    space is PLANE: Vocabulary(
        "quantity", [*space.motions, *space.reactions, *space.actions, "U", "Uc"]
    )
    for space in (PLANE, SPACE)
}
# The special queries whose value is one of the result that they ask about.
ABOUT_ONE_RESULT = ("max", "min", "case", "secondary", "ritz")
CALL = re.compile(r"([^\W\d]\w*)(\s*)\(")


@dataclass(frozen=True)
class Quantity:
    kind: str  # "motion", "reaction", "action" or "energy"
    name: str
    component: int = 0
    node: str | None = None
    member: str | None = None
    position: sp.Expr | None = None
    end: int | None = None  # 0 or 1, where an end node stands for the position

    @property
    def dimension(self) -> Dimension:
        if self.kind == "motion":
            return LENGTH if self.component < 3 else NUMBER
        return FORCE if self.component < 3 and self.kind != "energy" else MOMENT


@dataclass(frozen=True)
class Special:
    """A question about other queries, such as their extreme."""

    kind: str
    queries: tuple[Query, ...] = ()
    names: tuple[str, ...] = ()
    values: tuple[sp.Expr, ...] = ()
    by_size: bool = False  # of an extreme: max(abs(...))


@dataclass(frozen=True)
class Query:
    text: str = field(compare=False)
    parts: tuple[tuple[sp.Expr, Quantity], ...]
    runs: bool = False  # x is the position along a member, so the answer is a function
    # None where symbols or a mixture of quantities leave it open.
    dimension: Dimension | None = field(default=None, compare=False)
    special: Special | None = None  # such a query has no parts

    def within(self) -> Iterator[Query]:
        """Itself, and all that it asks about."""
        yield self
        for query in self.special.queries if self.special else ():
            yield from query.within()

    def of_kind(self, *kinds: str) -> list[tuple[sp.Expr, Quantity]]:
        return [part for part in self.parts if part[1].kind in kinds]

    @property
    def symbols(self) -> set[str]:
        """Those in its factors and positions."""
        values = [v for factor, q in self.parts for v in (factor, q.position) if v is not None]
        names = {symbol.name for value in values for symbol in value.free_symbols}
        if self.special is None:
            return names
        names = {symbol.name for value in self.special.values for symbol in value.free_symbols}
        names = names.union(*(query.symbols for query in self.special.queries)) - {X.name}
        return {name for name in names if not name.startswith("quantity_")}

    @property
    def is_displacement(self) -> bool:
        """Displacements alone, at fixed places."""
        return not (self.runs or self.special) and all(q.kind == "motion" for _, q in self.parts)

    @property
    def is_position(self) -> bool:
        return self.special is not None and self.special.kind == "places"

    @property
    def in_radians(self) -> bool:
        """A rotation, and not a ratio of lengths or a rotation turned into degrees."""
        rotations = all(q.dimension == NUMBER and factor.is_Rational for factor, q in self.parts)
        if self.special is not None and self.special.kind in ABOUT_ONE_RESULT:
            return self.special.queries[0].in_radians
        if self.special is not None and self.special.kind != "formula":
            return self.dimension == NUMBER
        return rotations and self.dimension == NUMBER and self.special is None


def read_linear(given: str, structure: Structure) -> Query | None:
    """None where it is another formula than a sum of scaled quantities."""
    if len(given) > limits.EXPRESSION_LENGTH:
        raise LimitError(f"the query is past the limit of {limits.EXPRESSION_LENGTH} characters")
    names = NAMES[structure.plane]
    found: dict[Quantity, sp.Symbol] = {}
    text, done = "", 0
    for match in CALL.finditer(given):
        word = spelt(match[1])
        if match.start() < done or word.lower() in FUNCTIONS or (match[2] and not names.find(word)):
            continue
        name, close = names.word(word), closing(given, match.end())
        quantity = _quantity(name, given[match.end() : close], structure)
        stand_in = found.setdefault(quantity, sp.Symbol(f"quantity_{len(found)}_"))
        text, done = f"{text}{given[done : match.start()]} {stand_in} ", close + 1
    if not found:
        raise InputError(f'{quoted(given)} asks for nothing; write a query such as "-uy(C)"')
    parts = _linear(text + given[done:], found, structure, given)
    if not parts:
        return None
    on_x = [q for _, q in parts if q.position is not None and q.position == X]
    runs = bool(on_x) and X.name not in structure.values.roles
    if runs and len({q.member for q in on_x}) > 1:
        raise InputError("x runs along two members here; ask for one member at a time")
    alone = len(parts) == 1 and parts[0][0] in (1, -1) and not structure.values.units
    dimension = (
        parts[0][1].dimension if alone else _dimension(text + given[done:], found, structure)
    )
    return Query(given.strip(), parts, runs, dimension)


def _dimension(
    text: str, found: dict[Quantity, sp.Symbol], structure: Structure
) -> Dimension | None:
    values = structure.values
    known = {X.name: LENGTH} if X.name not in values.roles else {}
    own = {stand_in.name: quantity.dimension for quantity, stand_in in found.items()}
    terms = sp.Add.make_args(sp.expand_mul(expression(text, bool(values.units))))
    dimensions = {dimension_of(term, known | values.dimensions | own) for term in terms}
    return dimensions.pop() if len(dimensions) == 1 else None


def closing(text: str, start: int) -> int:
    depth = 1
    for index in range(start, len(text)):
        depth += {"(": 1, ")": -1}.get(text[index], 0)
        if not depth:
            return index
    raise InputError(f"{quoted(text)} lacks a closing bracket; add it")


def _linear(
    text: str, found: dict[Quantity, sp.Symbol], structure: Structure, given: str
) -> tuple[tuple[sp.Expr, Quantity], ...]:
    stand_ins = set(found.values())
    tokens = tokenize(text) if len(found) == 1 else []
    if 1 < len(tokens) <= 3 and (len(tokens) == 2 or tokens[0].kind == "-"):
        return ((sp.Integer(1 if len(tokens) == 2 else -1), next(iter(found))),)
    try:
        whole = structure.values.plain(text, None)
    except MohrError as error:
        cause = re.sub(r'"[^"]*quantity_[^"]*"', lambda _: quoted(given), str(error))
        raise type(error)(cause) from None
    parts = [(sp.diff(whole, stand_in), quantity) for quantity, stand_in in found.items()]
    linear = all(stand_ins.isdisjoint(factor.free_symbols) for factor, _ in parts)
    if not linear or whole.xreplace(dict.fromkeys(stand_ins, sp.S.Zero)) != 0:
        return ()
    for symbol in whole.free_symbols - stand_ins - set(map(sp.Symbol, structure.values.roles)):
        refuse_run_together(symbol.name, structure.values.roles)
    return tuple(parts)


def _quantity(name: str, inside: str, structure: Structure) -> Quantity:
    space, inside = structure.space, inside.strip()
    if name in ("U", "Uc"):
        if inside:
            raise InputError(f"{name}() is the whole structure's; write it with empty brackets")
        return Quantity("energy", name)
    if name in space.reactions:
        node = known_name("node", inside, structure.nodes)
        if node not in structure.supports:
            raise InputError(f"{node} has no support, and so no reaction; name a supported node")
        return Quantity("reaction", name, space.reactions[name], node)
    kind, components = (
        ("motion", space.motions) if name in space.motions else ("action", space.actions)
    )
    if kind == "motion" and inside in structure.nodes:
        return Quantity(kind, name, components[name], inside)
    word, _, where = (inside, "", "") if inside in structure.members else inside.partition(",")
    if not where.strip() and kind == "motion":
        if inside in structure.members:
            raise InputError(f"{inside} is a member; add a position, as in {name}({inside}, l/2)")
        raise unknown("node", inside, structure.nodes)
    if word.strip() not in structure.members and word.strip() in structure.nodes:
        raise InputError(f"{word} is a node; name a member first, as in {name}(member, {word})")
    member = known_name("member", word, structure.members)
    if where.strip():
        position, end = _position(where.strip(), member, structure)
    else:
        position, end = structure.middles.get(member) if name == "N" else None, None
    return Quantity(kind, name, components[name], None, member, position, end)


def _position(text: str, member: str, structure: Structure) -> tuple[sp.Expr | None, int | None]:
    nodes, values = structure.members[member].nodes, structure.values
    node = text.removeprefix("node ").strip() if text not in nodes else text
    if node in nodes:
        if node == text and _could_be_distance(text, member, structure):
            distance = f"{text}.0" if text.isdigit() else f"1*{text}"
            raise InputError(
                f"{text} is ambiguous: it is an end node of {member} and a distance along it; "
                f'write "node {text}" or {distance}'
            )
        return None, nodes.index(node)
    if (
        text in structure.nodes
        and not text.isdigit()
        and text not in values.named(GEOMETRY) | {"x"}
    ):
        raise InputError(
            f"{text} is not an end of {member}; name {nodes[0]} or {nodes[1]}, or give a distance"
        )
    position, _, demands = read_position(text, structure.members[member], structure.nodes, values)
    refuse_broken(demands, structure.symbols.values)
    for symbol in position.free_symbols:
        if symbol.name not in values.roles:
            refuse_run_together(symbol.name, values.roles)
    return position, None


def _could_be_distance(node: str, member: str, structure: Structure) -> bool:
    """Whether a node's name also reads as another position on the member."""
    if not (node.isascii() and node.isdigit()) and node not in structure.values.named(GEOMETRY):
        return False
    nodes = structure.members[member].nodes
    first, second = (structure.nodes[name] for name in nodes)
    squared: sp.Expr = sum((b - a) ** 2 for a, b in zip(first, second, strict=True))
    distance = structure.values.plain(node, LENGTH)
    if sp.expand(distance**2 - squared * nodes.index(node)) == 0:
        return False
    if not distance.is_number:
        return True
    # Beside a length that is a symbol without a value, a bare number is no distance.
    squared = squared.xreplace({sp.Symbol(k): v for k, v in structure.symbols.values.items()})
    return bool(squared.is_number and (structure.members[member].curve or distance**2 <= squared))
