"""Reads the equation of an inverse question, such as Ry(A) = Ry(B)/2 + 5."""

from __future__ import annotations

import re
from typing import Any

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.printing import typed
from mohr.algebra.notation.spelling import FUNCTIONS, spelt
from mohr.errors import InputError, MohrError, quoted
from mohr.model.parts import Structure
from mohr.model.queries import CALL, NAMES, Quantity, Query, closing, read_linear
from mohr.model.units import LENGTH, Dimension, dimension_of
from mohr.model.values import refuse_run_together

_NAME = re.compile(r"(?<![^\W\d])[^\W\d]\w*\b(?!\()")


def read_equation(left: str, right: Any, structure: Structure) -> tuple[Query, sp.Expr]:
    """The results, gathered on the left, and the value that they are to have."""
    first = structure.find[left].text if left in structure.find else left
    sides = [_spelt_out(side, structure) for side in (first, right)]
    asking = [side for side in sides if isinstance(side, str) and _calls(side, structure)]
    asking = asking or sides[:1]  # which is then refused, with its own cause
    if len(asking) == 1 and (query := read_linear(asking[0], structure)):
        value = sides[1] if asking[0] is sides[0] else sides[0]
        return query, structure.values.plain(value, query.dimension)
    return _gathered(f"({sides[0]}) - ({sides[1]})", f"{left} = {right}", structure)


def _calls(text: str, structure: Structure) -> list[tuple[int, int]]:
    """Where each query stands in the text."""
    found: list[tuple[int, int]] = []
    for match in CALL.finditer(text):
        word = spelt(match[1])
        if found and match.start() < found[-1][1]:
            continue
        end = closing(text, match.end()) + 1
        if NAMES[structure.plane].find(word):
            found.append((match.start(), end))
        elif not match[2] and _is_special(word.lower(), text[match.end() : end]):
            raise InputError(
                f"{quoted(text[match.start() : end])} is no plain result at one place; give one "
                "such as -uy(C) or M(AB, B)"
            )
    return found


def _is_special(word: str, inside: str) -> bool:
    """Whether a call asks about other queries."""
    if word in ("max", "min"):
        return True
    return word not in FUNCTIONS and len(word) > 3 and ("(" in inside or "," in inside)


def _spelt_out(side: Any, structure: Structure) -> Any:
    """With each name under [find] as its query. A symbol of the model keeps its meaning."""
    if not isinstance(side, str):
        return side
    calls, symbols = _calls(side, structure), {*structure.values.roles, X.name}

    def spelling(match: re.Match[str]) -> str:
        name = match[0]
        is_in_a_call = any(start <= match.start() < end for start, end in calls)
        is_unit = bool(structure.values.units and re.search(r"\d\s+$", side[: match.start()]))
        if name not in structure.find or name in symbols or is_in_a_call or is_unit:
            return name
        text = structure.find[name].text
        return text if name == side.strip() else f"({text})"

    return _NAME.sub(spelling, side)


def _gathered(difference: str, given: str, structure: Structure) -> tuple[Query, sp.Expr]:
    stand_ins: dict[Quantity, sp.Symbol] = {}
    queries: dict[Quantity, Query] = {}
    text, done = "", 0
    for start, end in _calls(difference, structure):
        query = read_linear(difference[start:end], structure)
        assert query is not None
        ((_, quantity),) = query.parts
        queries.setdefault(quantity, query)
        stand_in = stand_ins.setdefault(quantity, sp.Symbol(f"quantity_{len(stand_ins)}_"))
        text, done = f"{text}{difference[done:start]} {stand_in} ", end
    text += difference[done:]
    try:
        whole = structure.values.plain(text, None)
    except MohrError as error:
        cause = re.sub(r'"[^"]*quantity_[^"]*"', lambda _: quoted(given), str(error))
        raise type(error)(cause) from None
    for symbol in whole.free_symbols - set(stand_ins.values()):
        if symbol.name not in structure.values.roles:
            refuse_run_together(symbol.name, structure.values.roles)
    factors = {quantity: whole.diff(stand_in) for quantity, stand_in in stand_ins.items()}
    if any(factor.has(*stand_ins.values()) for factor in factors.values()):
        raise InputError(f"{given} is not linear in its results; only add them and scale them")
    parts = tuple((factor, quantity) for quantity, factor in factors.items() if factor != 0)
    if not parts:
        raise InputError(f"the results in {given} cancel; put different ones on the two sides")
    running = {quantity.member for _, quantity in parts if queries[quantity].runs}
    if len(running) > 1:
        raise InputError("x runs along two members here; ask for one member at a time")
    terms = (typed(factor * sp.Symbol(queries[quantity].text)) for factor, quantity in parts)
    query = Query(
        " + ".join(terms).replace("+ -", "- "),
        parts,
        bool(running),
        _dimension(text, stand_ins, given, structure),
    )
    return query, -whole.xreplace(dict.fromkeys(stand_ins.values(), sp.S.Zero))


def _dimension(
    text: str, stand_ins: dict[Quantity, sp.Symbol], given: str, structure: Structure
) -> Dimension | None:
    """That of all terms. A plain number is in the model's units, whatever the others are."""
    values = structure.values
    known = {X.name: LENGTH} if X.name not in values.roles else {}
    own = {stand_in.name: quantity.dimension for quantity, stand_in in stand_ins.items()}
    terms = sp.Add.make_args(sp.expand_mul(expression(text, bool(values.units))))
    asked = (term for term in terms if term.free_symbols - {X})
    found = {dimension_of(term, known | values.dimensions | own) for term in asked} - {None}
    if values.units and len(found) > 1:
        labels = sorted(values.units.label(each) or "no unit" for each in found if each)
        raise InputError(
            f"{given} has terms in {' and in '.join(labels)}; give each factor its unit, so that "
            "all terms have one dimension"
        )
    return found.pop() if len(found) == 1 else None
