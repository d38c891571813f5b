"""Reads a support."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from mohr.errors import InputError, Place
from mohr.model.keys import Vocabulary, is_list, several, sized, switch
from mohr.model.parts import PLANE, SPACE, Space, Support, Triple, name_of
from mohr.model.units import MOMENT, PER_LENGTH
from mohr.model.values import GEOMETRY, STIFFNESS, Values

_KINDS = Vocabulary(
    "support", "fixed pin roller", pinned="pin", hinged="pin", clamped="fixed", clamp="fixed"
)
_KEYS = Vocabulary("key", "hold spring normal lift_off", springs="spring")
_UP: Triple = sp.S.Zero, sp.S.One, sp.S.Zero
_MOTIONS = {
    True: Vocabulary("direction", PLANE.motions),
    False: Vocabulary("direction", SPACE.motions),
}


def _held(given: Any, space: Space) -> set[int]:
    motions = _MOTIONS[space is PLANE]
    if is_list(given) or motions.find(given):
        return {space.motions[motions.word(word)] for word in several(given)}
    kind = _KINDS.word(given)
    return {
        n for n in space.motions.values() if kind == "fixed" or n == 1 or (kind == "pin" and n < 3)
    }


def read_support(node: str, given: Any, space: Space, values: Values) -> Support:
    table = _KEYS.table(given) if isinstance(given, Mapping) else {"hold": given}
    held, springs, normal = _held(table.get("hold", []), space), {}, None
    with Place("spring"):
        for word, value in _MOTIONS[space is PLANE].table(table.get("spring", {})).items():
            component = space.motions[word]
            if component in held:
                raise InputError(f"{word} is both held and on a spring; keep one")
            if isinstance(value, str) and value.strip().lower() == "rigid":
                held.add(component)
            else:
                wanted = PER_LENGTH if component < 3 else MOMENT
                springs[component] = values.read(value, wanted, STIFFNESS)
    if "normal" in table:
        with Place("normal"):
            size, form = (2, "[x, y]") if space is PLANE else (3, "[x, y, z]")
            parts = [values.read(v, None, GEOMETRY) for v in sized(table["normal"], (size,), form)]
            normal = parts[0], parts[1], parts[2] if size == 3 else sp.S.Zero
            if not any(normal):
                raise InputError("it has no direction; give one such as [-3, 4]")
            if all(n in held for n in range(3) if normal[n]):
                word = name_of(space.motions, next(n for n in range(3) if normal[n]))
                raise InputError(f"hold already holds {word} and this direction; remove one")
    if not (held or springs or normal):
        raise InputError('it holds nothing; give "fixed", "pin", "roller" or a list such as ["ux"]')
    support = Support(node, tuple(sorted(held)), springs, normal)
    with Place("lift_off"):
        return _one_sided(support) if switch(table.get("lift_off", False)) else support


def _one_sided(support: Support) -> Support:
    if support.normal is None:
        if 1 not in (*support.held, *support.springs):
            raise InputError(
                "the support pushes along +y, and does not hold uy; hold it, or give the direction "
                "of its push as normal"
            )
        return replace(support, pushes=_UP)
    axes = [n for n in range(3) if support.normal[n]]
    has_spring = bool(support.springs.keys() & set(axes))
    if len(axes) == 1:  # then normal only says which way it acts
        held = support.held if has_spring else tuple(sorted({*support.held, *axes}))
        return replace(support, held=held, normal=None, pushes=support.normal)
    if has_spring:
        raise InputError(
            "a spring acts along one axis, and normal is sloping; give normal along that axis, or "
            "remove the spring"
        )
    return replace(support, pushes=support.normal)
