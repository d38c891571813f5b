"""Reads the queries that ask about other queries: max(M(AB)), influence(Ry(A)), M(AB, B)/phi(B)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted, unknown
from mohr.model import calls
from mohr.model.calls import QUANTITIES, Call
from mohr.model.equations import read_equation
from mohr.model.keys import known_name
from mohr.model.linear_queries import read_linear
from mohr.model.parts import Structure
from mohr.model.queries import Quantity, Query, Special
from mohr.model.units import LENGTH, MOMENT, Dimension, dimension_of

_X_IS_TAKEN = "x is a symbol of this model, and is needed as the position; rename it"
_NO_SINGLE_VALUE = ("influence", "coefficients", "admissible")
# Calls are sought in so much of a text, so that an endless one is refused at once.
_LONGEST = 5 * limits.EXPRESSION_LENGTH


def read_query(given: object, structure: Structure) -> Query:
    """Any query. A formula that is not linear has each of its results as an operand."""
    if not isinstance(given, str):
        raise InputError(f'{quoted(given)} is no query; write one such as "-uy(C)"')
    if len(given) > _LONGEST:
        raise LimitError(f"the query is past the limit of {limits.EXPRESSION_LENGTH} characters")

    def is_query(call: Call) -> bool:
        return bool(_kind(call) or QUANTITIES[structure.space].find(call.word))

    found = list(calls.outer_calls(given, is_query))
    if not any(map(_kind, found)) and (linear := read_linear(given, structure)):
        return linear
    if found and found[0].text == given.strip():
        return _called(found[0], structure)
    return _formula(given, found, structure)


def _kind(call: Call) -> str | None:
    """Which special query a call is, if any. U() stays the whole energy."""
    arguments = call.arguments
    if call.name == "U":
        return "U" if len(arguments) > 1 else None
    kind = call.name.lower()
    return kind if kind in _FORMS else None


def _called(call: Call, structure: Structure) -> Query:
    """The query that one call is."""
    kind = _kind(call)
    if kind is None:
        return read_query(call.text, structure)
    form = _FORMS[kind]
    query = form.read(call.arguments, structure)
    if query is None:
        raise InputError(f"{kind} has the wrong form; write {form.example}")
    return replace(query, text=call.text)


def _formula(given: str, found: Sequence[Call], structure: Structure) -> Query:
    """Any arithmetic on results, each of which is one value."""
    operands: dict[Query, sp.Symbol] = {}
    symbols = {}
    for call in found:
        operand = _called(call, structure)
        if operand.runs or _kind(call) in _NO_SINGLE_VALUE:
            raise InputError(
                f"{call.text} is no single value, so it has no place in this formula; ask for it "
                "alone"
            )
        symbols[call] = operands.setdefault(operand, calls.stand_in(len(operands)))
    text = calls.with_stand_ins(given, symbols)
    values = structure.values
    formula = calls.read_formula(text, given, values)
    values.refuse_run_together(formula.free_symbols - set(operands.values()))
    dimension = None
    if values.units:
        of_operands = {symbol.name: query.dimension for query, symbol in operands.items()}
        dimension = dimension_of(expression(text, True), values.dimensions | of_operands)
    special = Special("formula", tuple(operands), values=(formula, *operands.values()))
    return replace(_asking(special, dimension), text=given.strip())


def _asking(special: Special, dimension: Dimension | None = None) -> Query:
    return Query("", (), dimension=dimension, special=special)


def _plain(text: str, structure: Structure) -> Query:
    """A linear result at one place, or its name under [find]."""
    query = structure.find.get(text) or read_query(text, structure)
    if query.special or query.runs:
        raise InputError(
            f"{quoted(text)} is no plain result at one place; give one such as -uy(C) or M(AB, B)"
        )
    return query


def _load_case(text: str, structure: Structure) -> str:
    cases = [load.case for load in structure.loads if load.case]
    if text in cases:
        return text
    if any(load.case == text for load in structure.moving):
        raise InputError(
            f"the load case {text} has only moving loads, which count in max and min alone; ask "
            "for an extreme"
        )
    raise unknown("load case", text, dict.fromkeys(cases))


def _function_of_x(text: str, structure: Structure) -> sp.Expr:
    """A trial function. Its dimension is free, since a factor will scale it."""
    if X.name in structure.values.roles:
        raise InputError(_X_IS_TAKEN)
    values = replace(structure.values, dimensions=structure.values.dimensions | {X.name: None})
    return values.plain(text, None)


def _members_searched(call: Call, structure: Structure) -> tuple[str, ...]:
    """Those that M(AB, BC) names, or for M() all. Empty if the call asks at one place."""
    space = structure.space
    if QUANTITIES[space].find(call.word) not in (*space.motions, *space.actions):
        return ()
    names = tuple(word for word in call.arguments if word not in ("", X.name))
    if all(name in structure.members and name not in structure.nodes for name in names):
        return names or tuple(structure.members)
    return ()


def _along_members(kind: str, text: str, structure: Structure) -> Query | None:
    """The extreme of M(AB, BC)/W, by its curve on the first member. None for any other form."""
    found = [call for call in calls.all_calls(text) if QUANTITIES[structure.space].find(call.word)]
    members = _members_searched(found[0], structure) if len(found) == 1 else ()
    if not members:
        return None
    [call] = found
    curve = read_linear(f"{text[: call.opened]}{members[0]}, x){text[call.end :]}", structure)
    if curve is None or (curve.runs and curve.parts[0][0].has(X)):
        raise InputError(
            f"an extreme along a member is sought for a result times a constant, which {text} is "
            "not; put the rest outside, as in max(abs(M(AB)))/W, or ask at one place"
        )
    if curve.runs:
        return _asking(Special(kind, (curve,), members), curve.dimension)
    if _needs_no_position(curve, members, structure):
        return None
    raise InputError(_X_IS_TAKEN)


def _needs_no_position(curve: Query, members: Sequence[str], structure: Structure) -> bool:
    """Whether it may be a scaled force that is level along its one member, under moving loads."""
    is_level = len(members) == 1 and members[0] not in structure.middles
    [(factor, _)] = curve.parts
    return is_level and bool(structure.moving) and factor not in (1, -1)


def _varies_along_a_beam(quantity: Quantity, structure: Structure) -> bool:
    """Whether it is a beam's force that has no position and needs one."""
    if quantity.kind != "action" or quantity.position is not None or quantity.end is not None:
        return False
    is_in_beam = structure.members[quantity.member or ""].kind == "beam"
    return is_in_beam and (quantity.name.startswith("M") or not structure.moving)


def _at_one_place(kind: str, text: str, structure: Structure) -> Query:
    """The extreme of one value, over the places of the moving loads."""
    query = _plain(text, structure)
    if any(_varies_along_a_beam(quantity, structure) for _, quantity in query.parts):
        raise InputError(
            f"{text} mixes results, and the extreme along a member is sought for one alone; ask "
            f"for one, as in {kind}(M(AB)), or at a place"
        )
    if not structure.moving:
        raise InputError(
            f"{text} is one value, and no load moves; name a member alone, as in {kind}(M(AB)), "
            "or add a train or a live load"
        )
    return _asking(Special(kind, (query,)), query.dimension)


def _extreme(kind: str, text: str, structure: Structure) -> Query:
    inner = list(calls.all_calls(text))
    if inner and inner[0].name.lower() == "abs" and inner[0].text == text:
        return _largest_in_size(kind, inner[0].inside.strip(), structure)
    for call in inner:
        if call.name.lower() in _FORMS:
            raise InputError(
                f"{kind} takes a plain result, and no {call.name}(...); ask for that by itself"
            )
    return _along_members(kind, text, structure) or _at_one_place(kind, text, structure)


def _largest_in_size(kind: str, text: str, structure: Structure) -> Query:
    if kind == "min":
        raise InputError(
            "the least size is not sought; ask for max(abs(...)), or for the places of a zero "
            "with solve(x, M(AB, x) = 0)"
        )
    signed = _extreme(kind, text, structure)
    assert signed.special is not None
    return replace(signed, special=replace(signed.special, by_size=True))


def _sides(equation: str) -> list[str]:
    return [side.strip() for side in equation.split("=")]


# Each of these reads the arguments of one kind of query, and gives None if their form is wrong.


def _max(words: Sequence[str], structure: Structure) -> Query | None:
    return _extreme("max", words[0], structure) if len(words) == 1 and words[0] else None


def _min(words: Sequence[str], structure: Structure) -> Query | None:
    return _extreme("min", words[0], structure) if len(words) == 1 and words[0] else None


def _case(words: Sequence[str], structure: Structure) -> Query | None:
    if len(words) != 2:
        return None
    query = _plain(words[0], structure)
    return _asking(Special("case", (query,), (_load_case(words[1], structure),)), query.dimension)


def _secondary(words: Sequence[str], structure: Structure) -> Query | None:
    if len(words) != 1:
        return None
    query = _plain(words[0], structure)
    return _asking(Special("secondary", (query,)), query.dimension)


def _solve(words: Sequence[str], structure: Structure) -> Query | None:
    sides = _sides(words[-1])
    if len(words) != 2 or len(sides) != 2:
        return None
    symbol = expression(words[0])
    if not symbol.is_Symbol:
        return None
    query, target = read_equation(sides[0], sides[1], structure)
    if not query.runs:
        dimension = structure.values.dimensions.get(symbol.name)
        return _asking(Special("solve", (query,), values=(symbol, target)), dimension)
    if symbol != X:
        raise InputError(
            f"{quoted(query.text)} is no plain result at one place; give its position, or ask for "
            "the place with solve(x, ...)"
        )
    return _asking(Special("places", (query,), values=(target,)), LENGTH)


def _influence(words: Sequence[str], structure: Structure) -> Query | None:
    first, *members = words
    if not first:
        return None
    query = _plain(first, structure)
    names = (known_name("member", word, structure.members) for word in members or structure.members)
    return _asking(Special("influence", (query,), tuple(names)))


def _coefficients(words: Sequence[str], structure: Structure) -> Query | None:
    if not words[0]:
        return None
    return _asking(Special("coefficients", tuple(_plain(word, structure) for word in words)))


def _betti(words: Sequence[str], structure: Structure) -> Query | None:
    if len(words) != 2:
        return None
    cases = tuple(_load_case(word, structure) for word in words)
    return _asking(Special("betti", names=cases), MOMENT)


def _ritz(words: Sequence[str], structure: Structure) -> Query | None:
    first, *trials = words
    if not trials:
        return None
    query = _plain(first, structure)
    functions = tuple(_function_of_x(trial, structure) for trial in trials)
    return _asking(Special("ritz", (query,), values=functions), query.dimension)


def _admissible(words: Sequence[str], structure: Structure) -> Query | None:
    sides = _sides(words[0])
    if len(words) != 1 or len(sides) != 2 or sides[0] not in ("w", "u", "M", "N"):
        return None
    function = _function_of_x(sides[1], structure)
    return _asking(Special("admissible", names=(sides[0],), values=(function,)))


def _spring_energy(words: Sequence[str], structure: Structure) -> Query | None:
    if len(words) != 2:
        return None
    member = known_name("member", words[0], structure.members)
    elongation = structure.values.plain(words[1], LENGTH)
    return _asking(Special("U", names=(member,), values=(elongation,)), MOMENT)


class _Form(NamedTuple):
    read: Callable[[Sequence[str], Structure], Query | None]
    example: str


_FORMS = {
    "max": _Form(_max, "max(M(AB)), or max(M(AB, BC)) for several members"),
    "min": _Form(_min, "min(uy(AB)), or min(uy(AB, BC)) for several members"),
    "case": _Form(_case, "case(-uy(C), wind)"),
    "secondary": _Form(_secondary, "secondary(M(AB, B))"),
    "solve": _Form(
        _solve, "solve(P, uy(C) = 0), solve(a, Ry(A) = Ry(B)) or solve(x, M(AB, x) = 0)"
    ),
    "influence": _Form(_influence, "influence(Ry(A)) or influence(Ry(A), AB, BC)"),
    "coefficients": _Form(_coefficients, "coefficients(uy(B), uy(C))"),
    "betti": _Form(_betti, "betti(dead, wind), with two load cases"),
    "ritz": _Form(_ritz, "ritz(-uy(B), x^2, x^3), or ritz(-uy(B), 2) for two terms of mohr's own"),
    "admissible": _Form(_admissible, "admissible(w = x^2), or the same with u, M or N"),
    "U": _Form(_spring_energy, "U(AB, e), with a spring and its elongation"),
}
