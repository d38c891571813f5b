"""Reads the queries that ask about other queries: max(M(AB)), influence(Ry(A)), M(AB, B)/phi(B)."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.spelling import spelt
from mohr.errors import InputError, quoted, unknown
from mohr.model.equations import read_equation
from mohr.model.keys import known_name
from mohr.model.parts import Structure
from mohr.model.queries import CALL, NAMES, Quantity, Query, Special, closing, read_linear
from mohr.model.units import LENGTH, MOMENT, dimension_of
from mohr.model.values import refuse_run_together

_FORMS = {
    "max": "max(M(AB)), or max(M(AB, BC)) for several members",
    "min": "min(uy(AB)), or min(uy(AB, BC)) for several members",
    "case": "case(-uy(C), wind)",
    "secondary": "secondary(M(AB, B))",
    "solve": "solve(P, uy(C) = 0), solve(a, Ry(A) = Ry(B)) or solve(x, M(AB, x) = 0)",
    "influence": "influence(Ry(A)) or influence(Ry(A), AB, BC)",
    "coefficients": "coefficients(uy(B), uy(C))",
    "betti": "betti(dead, wind), with two load cases",
    "ritz": "ritz(-uy(B), x^2, x^3), or ritz(-uy(B), 2) for two terms of mohr's own",
    "admissible": "admissible(w = x^2), or the same with u, M or N",
    "U": "U(AB, e), with a spring and its elongation",
}


def _arguments(text: str) -> list[str]:
    found, depth = [""], 0
    for letter in text:
        depth += {"(": 1, ")": -1}.get(letter, 0)
        found += [""] if letter == "," and not depth else []
        found[-1] += "" if letter == "," and not depth else letter
    return [argument.strip() for argument in found]


def _kind(word: str, arguments: list[str]) -> str | None:
    """U() stays the whole energy."""
    kind = word if word == "U" else word.lower()
    if kind not in _FORMS:
        return None
    return None if kind == "U" and len(arguments) < 2 else kind


def _plain(text: str, structure: Structure) -> Query:
    query = structure.find.get(text) or read_query(text, structure)
    if query.special or query.runs:
        raise InputError(
            f"{quoted(text)} is no plain result at one place; give one such as -uy(C) or M(AB, B)"
        )
    return query


def _lacks_a_place(quantity: Quantity) -> bool:
    return quantity.kind == "action" and quantity.position is None and quantity.end is None


def _along_members(text: str, structure: Structure) -> tuple[Query | None, tuple[str, ...]]:
    """M(AB, BC)/W as its curve on the first member, and the members; None for any other form."""
    names, space = NAMES[structure.plane], structure.space
    calls = [call for call in CALL.finditer(text) if names.find(spelt(call[1]))]
    if len(calls) != 1 or names.find(spelt(calls[0][1])) not in (*space.motions, *space.actions):
        return None, ()
    start, end = calls[0].end(), closing(text, calls[0].end())
    members = tuple(word for word in _arguments(text[start:end]) if word and word != "x")
    if not all(name in structure.members and name not in structure.nodes for name in members):
        return None, ()
    members = members or tuple(structure.members)
    curve = read_linear(f"{text[:start]}{members[0]}, x{text[end:]}", structure)
    if curve is None or (curve.runs and curve.parts[0][0].has(X)):
        raise InputError(
            f"an extreme along a member is sought for a result times a constant, which {text} is "
            "not; put the rest outside, as in max(abs(M(AB)))/W, or ask at one place"
        )
    if curve.runs:
        return curve, members
    is_level = len(members) == 1 and members[0] not in structure.middles
    if is_level and structure.moving and curve.parts[0][0] not in (1, -1):
        return None, ()  # it needs no position
    raise InputError("x is a symbol of this model, and is needed as the position; rename it")


def _extreme(kind: str, text: str, structure: Structure) -> Query:
    size = re.match(r"abs\s*\(", text, re.IGNORECASE)
    if size and closing(text, size.end()) == len(text) - 1:
        if kind == "min":
            raise InputError(
                "the least size is not sought; ask for max(abs(...)), or for the places of a zero "
                "with solve(x, M(AB, x) = 0)"
            )
        signed = _extreme(kind, text[size.end() : -1].strip(), structure)
        assert signed.special is not None
        return replace(signed, special=replace(signed.special, by_size=True))
    if inner := [call[1] for call in CALL.finditer(text) if _kind(call[1], [])]:
        raise InputError(
            f"{kind} takes a plain result, and no {inner[0]}(...); ask for that by itself"
        )
    curve, members = _along_members(text, structure)
    if curve is not None:
        return Query("", (), False, curve.dimension, Special(kind, (curve,), members))
    query = _plain(text, structure)
    unplaced = [q for _, q in query.parts if _lacks_a_place(q)]
    in_beams = [q for q in unplaced if structure.members[q.member or ""].kind == "beam"]
    if any(q.name[0] == "M" or not structure.moving for q in in_beams):
        raise InputError(
            f"{text} mixes results, and the extreme along a member is sought for one alone; ask "
            f"for one, as in {kind}(M(AB)), or at a place"
        )
    if not structure.moving:
        raise InputError(
            f"{text} is one value, and no load moves; name a member alone, as in {kind}(M(AB)), "
            "or add a train or a live load"
        )
    return Query("", (), False, query.dimension, Special(kind, (query,)))


def _case(text: str, structure: Structure) -> str:
    cases = [load.case for load in structure.loads if load.case]
    if text not in cases and any(load.case == text for load in structure.moving):
        raise InputError(
            f"the load case {text} has only moving loads, which count in max and min alone; ask "
            "for an extreme"
        )
    if text not in cases:
        raise unknown("load case", text, dict.fromkeys(cases))
    return text


def _function(text: str, structure: Structure) -> sp.Expr:
    if X.name in structure.values.roles:
        raise InputError("x is a symbol of this model, and is needed as the position; rename it")
    values = replace(structure.values, dimensions=structure.values.dimensions | {X.name: None})
    return values.plain(text, None)


def _inverse(symbol: sp.Symbol, left: str, right: str, structure: Structure) -> Query:
    query, target = read_equation(left, right, structure)
    if not query.runs:
        dimension = structure.values.dimensions.get(symbol.name)
        return Query("", (), False, dimension, Special("solve", (query,), (), (symbol, target)))
    if symbol != X:
        raise InputError(
            f"{quoted(query.text)} is no plain result at one place; give its position, or ask for "
            "the place with solve(x, ...)"
        )
    return Query("", (), False, LENGTH, Special("places", (query,), (), (target,)))


def _special(kind: str, words: list[str], structure: Structure) -> Query:
    first, *rest = words
    sides = [side.strip() for side in words[-1].split("=")]
    plain: Callable[[str], Query] = lambda text: _plain(text, structure)  # noqa: E731

    def asked(
        dimension: object,
        queries: tuple[Query, ...] = (),
        names: tuple[str, ...] = (),
        values: tuple[sp.Expr, ...] = (),
    ) -> Query:
        return Query(
            "",
            (),
            False,
            dimension if isinstance(dimension, tuple) else None,
            Special(kind, queries, names, values),
        )

    if kind in ("max", "min") and first and not rest:
        return _extreme(kind, first, structure)
    if (kind, len(rest)) in (("case", 1), ("secondary", 0)):
        query = plain(first)
        return asked(query.dimension, (query,), tuple(_case(word, structure) for word in rest))
    if kind == "solve" and len(rest) == 1 and len(sides) == 2 and expression(first).is_Symbol:
        return _inverse(expression(first), sides[0], sides[1], structure)
    if kind == "influence" and first:
        return asked(
            None,
            (plain(first),),
            tuple(known_name("member", m, structure.members) for m in rest or structure.members),
        )
    if kind == "coefficients" and first:
        return asked(None, tuple(map(plain, words)))
    if kind == "betti" and len(rest) == 1:
        return asked(MOMENT, (), tuple(_case(word, structure) for word in words))
    if kind == "ritz" and rest:
        query = plain(first)
        return asked(
            query.dimension, (query,), (), tuple(_function(word, structure) for word in rest)
        )
    if kind == "admissible" and not rest and len(sides) == 2 and sides[0] in ("w", "u", "M", "N"):
        return asked(None, (), (sides[0],), (_function(sides[1], structure),))
    if kind == "U" and len(rest) == 1:
        return asked(
            MOMENT,
            (),
            (known_name("member", first, structure.members),),
            (structure.values.plain(rest[0], LENGTH),),
        )
    raise InputError(f"{kind} has the wrong form; write {_FORMS[kind]}")


def read_query(given: object, structure: Structure) -> Query:
    """Any query. A formula that is not linear has each of its results as an operand."""
    if not isinstance(given, str):
        raise InputError(f'{quoted(given)} is no query; write one such as "-uy(C)"')
    calls, done = list[tuple[int, int, str | None, list[str]]](), 0
    for match in CALL.finditer(given[:10_000]):
        if match.start() >= done:
            end = closing(given, match.end())
            words = _arguments(given[match.end() : end])
            if (kind := _kind(match[1], words)) or NAMES[structure.plane].find(spelt(match[1])):
                calls.append((match.start(), done := end + 1, kind, words))
    if not any(kind for _, _, kind, _ in calls) and (linear := read_linear(given, structure)):
        return linear
    operands, text, done = dict[Query, sp.Symbol](), "", 0
    for start, end, kind, words in calls:
        own = given[start:end]
        operand = (
            replace(_special(kind, words, structure), text=own)
            if kind
            else read_query(own, structure)
        )
        if own == given.strip():
            return operand
        if operand.runs or kind in ("influence", "coefficients", "admissible"):
            raise InputError(
                f"{own} is no single value, so it has no place in this formula; ask for it alone"
            )
        symbol = operands.setdefault(operand, sp.Symbol(f"quantity_{len(operands)}_"))
        text, done = f"{text}{given[done:start]} {symbol} ", end
    text += given[done:]
    values = structure.values
    formula = values.plain(text, None)
    for symbol in formula.free_symbols - set(operands.values()):
        if symbol.name not in values.roles:
            refuse_run_together(symbol.name, values.roles)
    known = values.dimensions | {symbol.name: query.dimension for query, symbol in operands.items()}
    dimension = dimension_of(expression(text, bool(values.units)), known) if values.units else None
    return Query(
        given.strip(),
        (),
        False,
        dimension,
        Special("formula", tuple(operands), (), (formula, *operands.values())),
    )
