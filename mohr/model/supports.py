"""Reads a support."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

import sympy as sp

from mohr.errors import InputError, Place
from mohr.model.keys import Table, Vocabulary, is_list, says, several, sized, switch
from mohr.model.parts import Support, Triple, as_triple
from mohr.model.spaces import ALONG_Y, PLANE, SPACE, TRANSLATIONS, Space, is_rotation, name_of
from mohr.model.units import spring_rate
from mohr.model.values import GEOMETRY, STIFFNESS, Values

_KINDS = Vocabulary(
    "support", "fixed pin roller", pinned="pin", hinged="pin", clamped="fixed", clamp="fixed"
)
KEYS = Vocabulary("key", "hold spring normal lift_off", springs="spring")
_UP: Triple = sp.S.Zero, sp.S.One, sp.S.Zero
_MOTIONS = {space: Vocabulary("direction", space.motions) for space in (PLANE, SPACE)}


def read_support(node: str, given: object, space: Space, values: Values) -> Support:
    """From a kind such as "pin", a list of directions, or a table of `KEYS`."""
    table: Table = KEYS.table(given) if isinstance(given, Mapping) else {"hold": given}
    with Place(key="hold" if isinstance(given, Mapping) else None):
        held = _held(table.get("hold", []), space)
    springs = {}
    with Place.of_key("spring"):
        for word, rate in _MOTIONS[space].table(table.get("spring", {})).items():
            component = space.motions[word]
            if component in held:
                raise InputError(f"{word} is both held and on a spring; keep one")
            if says("rigid", rate):
                held.add(component)
            else:
                springs[component] = values.read(rate, spring_rate(component), STIFFNESS)
    normal = None
    if "normal" in table:
        with Place.of_key("normal"):
            normal = _normal(table["normal"], held, space, values)
    if not (held or springs or normal):
        raise InputError('it holds nothing; give "fixed", "pin", "roller" or a list such as ["ux"]')
    support = Support(node, tuple(sorted(held)), springs, normal)
    with Place.of_key("lift_off"):
        return _one_sided(support) if switch(table.get("lift_off", False)) else support


def _held(given: object, space: Space) -> set[int]:
    """The components that a kind of support, or a list of directions, holds."""
    motions = _MOTIONS[space]
    if is_list(given) or motions.find(given):
        return {space.motions[motions.word(word)] for word in several(given)}
    kind = _KINDS.word(given)
    if kind == "roller":
        return {ALONG_Y}
    if kind == "pin":
        return {component for component in space.motions.values() if not is_rotation(component)}
    return set(space.motions.values())


def _axes_of(direction: Triple) -> list[int]:
    """Those along which it has a part."""
    return [axis for axis in TRANSLATIONS if direction[axis]]


def _normal(given: object, held: Collection[int], space: Space, values: Values) -> Triple:
    """The direction in which an inclined roller holds."""
    parts = sized(given, (len(space.axes),), f"[{', '.join(space.axes)}]")
    normal = as_triple([values.read(part, None, GEOMETRY) for part in parts])
    axes = _axes_of(normal)
    if not axes:
        raise InputError("it has no direction; give one such as [-3, 4]")
    if all(axis in held for axis in axes):
        word = name_of(space.motions, axes[0])
        raise InputError(f"hold already holds {word} and this direction; remove one")
    return normal


def _one_sided(support: Support) -> Support:
    """The same support, able only to push: along +y, or along its normal."""
    if support.normal is None:
        if ALONG_Y not in (*support.held, *support.springs):
            raise InputError(
                "the support pushes along +y, and does not hold uy; hold it, or give the direction "
                "of its push as normal"
            )
        return replace(support, pushes=_UP)
    axes = _axes_of(support.normal)
    has_spring = any(axis in support.springs for axis in axes)
    if len(axes) == 1:  # then normal only says which way it acts
        held = support.held if has_spring else tuple(sorted({*support.held, *axes}))
        return replace(support, held=held, normal=None, pushes=support.normal)
    if has_spring:
        raise InputError(
            "a spring acts along one axis, and normal is sloping; give normal along that axis, or "
            "remove the spring"
        )
    return replace(support, pushes=support.normal)
