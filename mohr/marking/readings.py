"""The ways to read a claim: with an arrow, over an EI that the model gives as a number, in mm."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.notation.angles import is_angle
from mohr.algebra.notation.parse import expression, units_in
from mohr.algebra.notation.printing import typed
from mohr.analysis.solved import Solved
from mohr.common.sentences import say
from mohr.errors import InputError, quoted
from mohr.marking.stated import Stated, read_stated
from mohr.marking.subjects import Subject, known_symbols
from mohr.model.queries import ABOUT_ONE_RESULT, Quantity, Query
from mohr.model.units import LENGTH

# By component and sign; None stands for an axial force.
_DIRECTIONS = {
    (1, -1): "↓|⬇|down(?:wards?)?|nach unten|вниз|(?:hacia )?abajo",
    (1, 1): "↑|⬆|up(?:wards?)?|nach oben|вверх|(?:hacia )?arriba",
    (0, -1): "←|(?:to the )?left(?:wards?)?|(?:nach )?links|влево|(?:(?:a|hacia) la )?izquierda",
    (0, 1): "→|(?:to the )?right(?:wards?)?|(?:nach )?rechts|вправо|(?:(?:a|hacia) la )?derecha",
    (5, 1): "↺|⟲|↶|ccw|(?:anti|counter)-?clockwise|gegen den uhrzeigersinn|antihorario|"
    "против часовой(?: стрелки)?",
    (5, -1): "↻|⟳|↷|cw|clockwise|im uhrzeigersinn|по часовой(?: стрелке)?|horario",
    (None, 1): r"\(t\)|(?:in )?tension|tensile|zug|растяжение|tracción",
    (None, -1): r"\(c\)|(?:in )?compression|compressive|druck|сжатие|compresión",
}
_STIFFNESS = re.compile(r"(EI|EJ|EA|AE|GI[tp]?|GJ|GAs?)(?:_?[c0])?")
_ACTIONS = {"EI": "M", "EJ": "M", "EA": "N", "AE": "N", "GI": "T", "GJ": "T", "GA": "V"}


class Reading(NamedTuple):
    stated: Stated
    remark: str = ""
    unit: str = ""  # the claim's own, where that is not the model's
    per: float = 1.0  # how many of it make one of the model's
    fold: sp.Expr | None = None  # the stiffness that the claim's name holds as a factor


def _parts_of(query: Query | None) -> Sequence[tuple[sp.Expr, Quantity]]:
    """An extreme, or a share of a result, points as that result does."""
    special = query.special if query else None
    if special and special.kind in ABOUT_ONE_RESULT and not special.by_size:
        return special.queries[0].parts
    return query.parts if query else ()


def _points(quantity: Quantity, component: int | None) -> bool:
    if component is None:
        return quantity.name == "N"
    return quantity.kind != "action" and quantity.component == component


def _without_direction(given: str, subject: Subject) -> tuple[str, int]:
    """The size, and the sign that its direction has in the query."""
    for (component, sign), words in _DIRECTIONS.items():
        arrows = "".join(word for word in words.split("|") if len(word) == 1)
        pattern = rf"\s*,?\s*\(?(?<![^\W\d_])(?:{words})\)?\.?\s*$|\s*[{arrows}]\s*"
        if component is None:
            pattern = rf"\s+\(?(?:{words})\)?\s*$"
        size, count = re.subn(pattern, "", given, count=1, flags=re.IGNORECASE)
        if not count or not size:
            continue
        parts = _parts_of(subject.query)
        if len(parts) != 1 or not (parts[0][0].is_number and _points(parts[0][1], component)):
            raise InputError(
                f"the direction in {quoted(given)} does not fit {subject.name}; give the value "
                "with its sign"
            )
        return size, sign * (1 if parts[0][0] > 0 else -1)
    return given, 1


def stiffnesses(solved: Solved, letters: str = "") -> list[sp.Expr]:
    """The model's constant stiffnesses of one action, or of its main one."""
    action = _ACTIONS[letters[:2]] if letters else "N" if solved.structure.truss else "M"
    members = solved.structure.members.values()
    found = (s for m in members for a, s in m.stiffness.items() if a[0] == action and not s.has(X))
    return list(dict.fromkeys(found))[:6]


def stiffness_names(text: Any, known: set[str]) -> list[str]:
    """EI and its kin, where the model has no such symbol."""
    words = re.findall(r"[^\W\d]\w*", text if isinstance(text, str) else str(text))
    return [w for w in dict.fromkeys(words) if w not in known and _STIFFNESS.fullmatch(w)]


def _own_unit(solved: Solved, subject: Subject, given: Any) -> tuple[str, float]:
    units = solved.structure.values.units
    match = re.fullmatch(r"\s*[-+−]?[\d.]+(?:[eE][-+]?\d+)?\s*([^\d\s.*/^+-].*)", str(given))
    if match and (is_angle(given, bool(units)) or (units and subject.dimension)):
        one = solved.structure.values.plain(f"1 {match[1]}", None)
        if one.is_number:
            return match[1].strip(), 1 / float(one)
    return "", 1.0


def readings(solved: Solved, subject: Subject, given: Any) -> Iterator[Reading]:
    """The plain reading first."""
    values, known = solved.structure.values, known_symbols(solved, subject)
    size, sign = _without_direction(given, subject) if isinstance(given, str) else (given, 1)
    names = [n for n in stiffness_names(size, known) if stiffnesses(solved, n)]
    stated = read_stated(size, values, known | set(names), None if names else subject.dimension)
    stated = stated.changed(lambda value: sign * value)._replace(
        text=given if size is not given else stated.text
    )
    if names:
        first, *others = (sp.Symbol(name) for name in names)
        rest = {symbol: stiffnesses(solved, symbol.name)[0] for symbol in others}
        for each in stiffnesses(solved, first.name):
            remark = say("{name} is read as {value}", name=first, value=typed(each))
            yield Reading(stated.with_symbols(rest | {first: each}), remark)
        return
    folded, has_unit = subject.is_folded, bool(values.units and units_in(expression(size, True)))
    if not folded:
        is_unchecked = has_unit and subject.query is not None and subject.dimension is None
        remark = say("its unit is converted but not checked, since the model does not give one")
        yield Reading(stated, remark * is_unchecked, *_own_unit(solved, subject, size))
    bare = stated.value.is_number and not has_unit
    is_length = subject.dimension == LENGTH and not folded
    is_position = subject.query is not None and subject.query.is_position
    if bare and values.units and values.units.deflection and is_length and not is_position:
        unit = values.units.deflection
        per = values.units.per(unit, LENGTH)
        yield Reading(
            stated.times(1 / per), say("it is read in {unit}", unit=unit), unit, float(per)
        )
    if subject.pair is not None or subject.is_share:
        for each in stiffnesses(solved, subject.name.upper() * folded):
            if folded or not each.free_symbols & stated.value.free_symbols:
                remark = say("it is read as δ times the stiffness {value}", value=typed(each))
                yield Reading(stated.times(1 / each), remark, fold=each if folded else None)
