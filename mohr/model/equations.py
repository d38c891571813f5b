"""Reads the equation of an inverse question, such as Ry(A) = Ry(B)/2 + 5."""

from __future__ import annotations

import re
from collections.abc import Mapping

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.printing import typed
from mohr.algebra.notation.spelling import FUNCTIONS
from mohr.errors import InputError, quoted
from mohr.model import calls
from mohr.model.calls import QUANTITIES, Call
from mohr.model.linear_queries import TWO_MEMBERS_RUN, read_linear
from mohr.model.parts import Structure
from mohr.model.queries import Quantity, Query
from mohr.model.units import Dimension
from mohr.model.values import Values

_NAME = re.compile(r"(?<![^\W\d])[^\W\d]\w*\b(?!\()")
_LONGEST_SYMBOL = 3  # letters; a longer name before a bracket is taken for a special query


def read_equation(left: str, right: object, structure: Structure) -> tuple[Query, sp.Expr]:
    """The results, gathered on the left, and the value that they are to have."""
    first = _spelt_out(structure.find[left].text if left in structure.find else left, structure)
    second = _spelt_out(right, structure) if isinstance(right, str) else right
    if not (isinstance(second, str) and _results_in(second, structure)):
        one_sided = _against_value(first, second, structure)
    elif not _results_in(first, structure):
        one_sided = _against_value(second, first, structure)
    else:
        one_sided = None
    return one_sided or _gathered(f"({first}) - ({second})", f"{left} = {right}", structure)


def _against_value(text: str, value: object, structure: Structure) -> tuple[Query, sp.Expr] | None:
    """For an equation with results on one side only. None if that side has a constant term."""
    query = read_linear(text, structure)
    if query is None:
        return None
    return query, structure.values.plain(value, query.dimension)


def _results_in(text: str, structure: Structure) -> list[Call]:
    """The calls of quantities. That of a special query is refused."""

    def is_result(call: Call) -> bool:
        whole_call = call.text  # an open bracket is refused first
        if QUANTITIES[structure.space].find(call.word):
            return True
        if _is_special(call):
            raise InputError(
                f"{quoted(whole_call)} is no plain result at one place; give one "
                "such as -uy(C) or M(AB, B)"
            )
        return False

    return list(calls.outer_calls(text, is_result))


def _is_special(call: Call) -> bool:
    """Whether a call asks about other queries."""
    word = call.word.lower()
    if call.is_spaced:
        return False
    if word in ("max", "min"):
        return True
    if word in FUNCTIONS or len(word) <= _LONGEST_SYMBOL:
        return False
    return "(" in call.inside or "," in call.inside


def _spelt_out(side: str, structure: Structure) -> str:
    """With each name under [find] as its query. A symbol of the model keeps its meaning."""
    results = _results_in(side, structure)
    symbols = {*structure.values.roles, X.name}

    def spelling(match: re.Match[str]) -> str:
        name = match[0]
        is_in_a_call = any(call.start <= match.start() < call.end for call in results)
        is_unit = bool(structure.values.units and re.search(r"\d\s+$", side[: match.start()]))
        if name not in structure.find or name in symbols or is_in_a_call or is_unit:
            return name
        text = structure.find[name].text
        return text if name == side.strip() else f"({text})"

    return _NAME.sub(spelling, side)


def _gathered(difference: str, given: str, structure: Structure) -> tuple[Query, sp.Expr]:
    """Splits the difference of the two sides into its results and its constant."""
    stand_ins: dict[Quantity, sp.Symbol] = {}
    queries: dict[Quantity, Query] = {}
    symbols = {}
    for call in _results_in(difference, structure):
        query = read_linear(call.text, structure)
        assert query is not None
        [(_, quantity)] = query.parts
        queries.setdefault(quantity, query)
        symbols[call] = stand_ins.setdefault(quantity, calls.stand_in(len(stand_ins)))
    formula = calls.with_stand_ins(difference, symbols)
    whole = calls.read_formula(formula, given, structure.values)
    structure.values.refuse_run_together(whole.free_symbols - set(stand_ins.values()))
    parts = _parts(whole, stand_ins, given)
    running = {quantity.member for _, quantity in parts if queries[quantity].runs}
    if len(running) > 1:
        raise InputError(TWO_MEMBERS_RUN)
    terms = (typed(factor * sp.Symbol(queries[quantity].text)) for factor, quantity in parts)
    text = " + ".join(terms).replace("+ -", "- ")
    dimension = _dimension(formula, stand_ins, given, structure.values)
    constant = whole.xreplace(dict.fromkeys(stand_ins.values(), sp.S.Zero))
    return Query(text, parts, bool(running), dimension), -constant


def _parts(
    whole: sp.Expr, stand_ins: Mapping[Quantity, sp.Symbol], given: str
) -> tuple[tuple[sp.Expr, Quantity], ...]:
    """The quantities that do not cancel, each with its factor."""
    factors = {quantity: whole.diff(symbol) for quantity, symbol in stand_ins.items()}
    if any(factor.has(*stand_ins.values()) for factor in factors.values()):
        raise InputError(f"{given} is not linear in its results; only add them and scale them")
    parts = tuple((factor, quantity) for quantity, factor in factors.items() if factor != 0)
    if not parts:
        raise InputError(f"the results in {given} cancel; put different ones on the two sides")
    return parts


def _dimension(
    formula: str, stand_ins: Mapping[Quantity, sp.Symbol], given: str, values: Values
) -> Dimension | None:
    """That of all terms. A plain number is in the model's units, whatever the others are."""
    found = set()
    for term in calls.terms_of(formula, values):
        if term.free_symbols - {X}:
            if dimension := calls.dimension_of_term(term, stand_ins, values):
                found.add(dimension)
    if values.units and len(found) > 1:
        labels = sorted(values.units.label(dimension) or "no unit" for dimension in found)
        raise InputError(
            f"{given} has terms in {' and in '.join(labels)}; give each factor its unit, so that "
            "all terms have one dimension"
        )
    return found.pop() if len(found) == 1 else None
