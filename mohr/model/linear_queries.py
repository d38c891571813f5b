"""Reads a query that adds up quantities, such as "-uy(C)" or "phi(BC, B) - phi(AB, B)"."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.spelling import FUNCTIONS
from mohr.algebra.notation.tokens import tokenize
from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted, unknown
from mohr.model import calls
from mohr.model.calls import QUANTITIES, Call
from mohr.model.keys import known_name
from mohr.model.parts import Structure
from mohr.model.positions import AskedPosition, read_asked_position
from mohr.model.queries import Quantity, Query
from mohr.model.units import Dimension
from mohr.model.values import Values

TWO_MEMBERS_RUN = "x runs along two members here; ask for one member at a time"


def read_linear(given: str, structure: Structure) -> Query | None:
    """None where it is another formula than a sum of scaled quantities."""
    if len(given) > limits.EXPRESSION_LENGTH:
        raise LimitError(f"the query is past the limit of {limits.EXPRESSION_LENGTH} characters")
    formula, stand_ins = _as_formula(given, structure)
    factors = _factors(formula, given, stand_ins, structure.values)
    if factors is None:
        return None
    running = {quantity.member for quantity in factors if quantity.position == X}
    runs = bool(running) and X.name not in structure.values.roles
    if runs and len(running) > 1:
        raise InputError(TWO_MEMBERS_RUN)
    parts = tuple((factor, quantity) for quantity, factor in factors.items())
    dimension = _dimension(formula, factors, stand_ins, structure.values)
    return Query(given.strip(), parts, runs, dimension)


def _as_formula(given: str, structure: Structure) -> tuple[str, dict[Quantity, sp.Symbol]]:
    """The text with a symbol for each quantity, and those symbols."""
    names = QUANTITIES[structure.space]

    def is_quantity(call: Call) -> bool:
        """An unknown name counts too, and is refused, unless it may be a factor."""
        if call.word.lower() in FUNCTIONS:
            return False
        return not call.is_spaced or names.find(call.word) is not None

    stand_ins: dict[Quantity, sp.Symbol] = {}
    symbols = {}
    for call in calls.outer_calls(given, is_quantity):
        quantity = _quantity(names.word(call.word), call.inside.strip(), structure)
        symbols[call] = stand_ins.setdefault(quantity, calls.stand_in(len(stand_ins)))
    if not stand_ins:
        raise InputError(f'{quoted(given)} asks for nothing; write a query such as "-uy(C)"')
    return calls.with_stand_ins(given, symbols), stand_ins


def _bare_sign(formula: str) -> int | None:
    """1 or -1 for a single stand-in with no more than a minus: most queries, and no parse."""
    *kinds, _end = (token.kind for token in tokenize(formula))
    if len(kinds) == 1:
        return 1
    return -1 if len(kinds) == 2 and kinds[0] == "-" else None


def _factors(
    formula: str, given: str, stand_ins: Mapping[Quantity, sp.Symbol], values: Values
) -> dict[Quantity, sp.Expr] | None:
    """Each quantity's factor. None if the formula is not linear in them, or has a constant."""
    if len(stand_ins) == 1 and (sign := _bare_sign(formula)):
        return dict.fromkeys(stand_ins, sp.Integer(sign))
    whole = calls.read_formula(formula, given, values)
    symbols = set(stand_ins.values())
    factors = {quantity: sp.diff(whole, symbol) for quantity, symbol in stand_ins.items()}
    if any(symbols & factor.free_symbols for factor in factors.values()):
        return None
    if whole.xreplace(dict.fromkeys(symbols, sp.S.Zero)) != 0:
        return None
    values.refuse_run_together(whole.free_symbols - symbols)
    return factors


def _dimension(
    formula: str,
    factors: Mapping[Quantity, sp.Expr],
    stand_ins: Mapping[Quantity, sp.Symbol],
    values: Values,
) -> Dimension | None:
    """That of all its terms, if they share one."""
    if len(factors) == 1 and not values.units:
        [(quantity, factor)] = factors.items()
        if factor in (1, -1):
            return quantity.dimension
    terms = calls.terms_of(formula, values)
    dimensions = {calls.dimension_of_term(term, stand_ins, values) for term in terms}
    return dimensions.pop() if len(dimensions) == 1 else None


def _quantity(name: str, inside: str, structure: Structure) -> Quantity:
    """What a call means, by its name and what stands `inside` its brackets."""
    space = structure.space
    if name in space.reactions:
        node = known_name("node", inside, structure.nodes)
        if node not in structure.supports:
            raise InputError(f"{node} has no support, and so no reaction; name a supported node")
        return Quantity("reaction", name, space.reactions[name], node)
    if name in space.motions:
        return _motion(name, inside, structure)
    if name in space.actions:
        member, at = _on_member(name, inside, structure)
        return Quantity("action", name, space.actions[name], None, member, at.distance, at.end)
    if inside:
        raise InputError(f"{name}() is the whole structure's; write it with empty brackets")
    return Quantity("energy", name)


def _motion(name: str, inside: str, structure: Structure) -> Quantity:
    """Of a node, or of a member at a position."""
    component = structure.space.motions[name]
    if inside in structure.nodes:
        return Quantity("motion", name, component, inside)
    if inside in structure.members:
        raise InputError(f"{inside} is a member; add a position, as in {name}({inside}, l/2)")
    if not inside.partition(",")[2].strip():
        raise unknown("node", inside, structure.nodes)
    member, at = _on_member(name, inside, structure)
    return Quantity("motion", name, component, None, member, at.distance, at.end)


def _on_member(name: str, inside: str, structure: Structure) -> tuple[str, AskedPosition]:
    """Reads "AB, l/2", or "AB" alone. A member's own name may hold a comma."""
    word, _, where = inside.partition(",")
    if inside in structure.members:
        word = inside
        where = ""
    if word.strip() not in structure.members and word.strip() in structure.nodes:
        raise InputError(f"{word} is a node; name a member first, as in {name}(member, {word})")
    member = known_name("member", word, structure.members)
    if where.strip():
        return member, read_asked_position(where.strip(), member, structure)
    if name == "N":
        return member, AskedPosition(structure.middles.get(member))
    return member, AskedPosition()
