"""A member's stiffnesses, from whichever of its own keys and the defaults give them.

The member's own keys go first, whether they give the product or one of its factors.
"""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from mohr.errors import InputError
from mohr.model.member_keys import RIGID, Given
from mohr.model.parts import Factors, Shear
from mohr.model.sections import Section
from mohr.model.spaces import PLANE, Space

_BENDING = ("M", "My", "Mz")


class Stiffness(NamedTuple):
    value: sp.Expr
    factors: Factors | None = None  # where it was not given whole


class _Keys(NamedTuple):
    """Those that can give the stiffness against one action. The last of each is the usual one."""

    whole: tuple[str, ...]
    modulus: str
    size: tuple[str, ...]
    in_section: str  # a section's name for that size


_KEYS = {
    "M": _Keys(("EI", "EIz"), "E", ("I", "Iz"), "Iz"),
    "Mz": _Keys(("EIz", "EI"), "E", ("Iz", "I"), "Iz"),
    "My": _Keys(("EIy", "EI"), "E", ("Iy", "I"), "Iy"),
    "N": _Keys(("EA",), "E", ("A",), "A"),
    "T": _Keys(("GIt",), "G", ("It",), "It"),
    "V": _Keys(("GAs",), "G", ("As",), "Asy"),
    "Vy": _Keys(("GAs",), "G", ("As",), "Asy"),
    "Vz": _Keys(("GAs",), "G", ("As",), "Asz"),
}


def stiffnesses(kind: str, space: Space, own: Given, defaults: Given) -> dict[str, Stiffness]:
    """By action. One that a member of this kind cannot do without is refused if it is missing."""
    if kind == "spring":
        rate = own.scalars.get("k", defaults.scalars.get("k"))
        if rate is None:
            raise _missing(kind, "k")
        return {"N": Stiffness(rate)}
    found = {}
    for action in space.stiffness_of if kind == "beam" else ["N"]:
        if stiffness := _against(action, own, defaults):
            found[action] = stiffness
    for action in _needed(kind, space):
        if action not in found:
            lacks_all_bending = action in _BENDING and not found.keys() & set(_BENDING)
            raise _missing(kind, "EI" if lacks_all_bending else space.stiffness_of[action])
    return found


def _needed(kind: str, space: Space) -> tuple[str, ...]:
    if kind != "beam":
        return ("N",)
    return ("M",) if space is PLANE else ("My", "Mz", "T")


def _missing(kind: str, key: str) -> InputError:
    return InputError(f'a {kind} needs {key}; give it here or in [defaults], or "rigid"')


def _without(given: str, lacking: str, whole: str) -> InputError:
    return InputError(f"{given} is given without {lacking}; add {lacking}, or give {whole}")


def _modulus(key: str, own: Given, defaults: Given) -> sp.Expr | Shear | None:
    """E, or G, which may be given by E and nu."""
    for given in (own, defaults):
        if key == "G" and "nu" in given.keys:
            young = _modulus("E", own, defaults)
            if "G" in given.keys or young is None:
                raise InputError("nu gives G from E; give E and nu, or G alone")
            return Shear(young, given.scalars["nu"])
        if key in given.keys:
            return given.scalars[key]
    return None


class _Stated(NamedTuple):
    """What one table says of the stiffness against one action."""

    whole: sp.Expr | None
    size: sp.Expr | Section | None
    size_key: str | None  # where the size is given by a key of its own


def _stated_in(given: Given, keys: _Keys) -> _Stated:
    whole = next((given.scalars[key] for key in keys.whole if key in given.keys), None)
    for key in keys.size:
        if key in given.keys:
            return _Stated(whole, given.scalars[key], key)
    if given.section and keys.in_section in given.section.properties:
        return _Stated(whole, given.section, None)
    return _Stated(whole, None, None)


def _against(action: str, own: Given, defaults: Given) -> Stiffness | None:
    """None where nothing gives it, and so the member does not deform by this action."""
    keys = _KEYS[action]
    modulus = _modulus(keys.modulus, own, defaults)
    for given in (own, defaults):
        stated = _stated_in(given, keys)
        if stated.whole is not None:
            if stated.size_key and modulus is not None:
                raise InputError(
                    f"both {keys.whole[-1]} and {keys.modulus} with {stated.size_key} are given; "
                    "keep one"
                )
            if given is defaults and stated.size is None:
                _refuse_idle_modulus(action, own)
            return Stiffness(stated.whole)
        if stated.size is None:
            continue
        if modulus is not None:
            return _multiplied(modulus, stated.size, keys.in_section)
        _refuse_idle_size(stated, keys, is_own=given is own)
    return None


def _refuse_idle_modulus(action: str, own: Given) -> None:
    """A member's own E must not be passed over for a default EI, or in a bar for a default EA."""
    keys = _KEYS[action]
    if keys.modulus in own.keys and (action in _BENDING or own.kind == "bar"):
        raise InputError(
            f"{keys.modulus} is given without {keys.size[-1]}; add it, or give {keys.whole[-1]}"
        )


def _refuse_idle_size(stated: _Stated, keys: _Keys, is_own: bool) -> None:
    """A size without its modulus. A section may have more sizes than the model has use for."""
    if stated.size_key:
        raise _without(stated.size_key, keys.modulus, keys.whole[-1])
    if is_own and keys.modulus == "E":
        raise _without("section", keys.modulus, keys.whole[-1])


def _multiplied(modulus: sp.Expr | Shear, size: sp.Expr | Section, key: str) -> Stiffness:
    first = modulus.young / (2 * (1 + modulus.poisson)) if isinstance(modulus, Shear) else modulus
    second = size.properties[key] if isinstance(size, Section) else size
    if RIGID in (first, second):
        return Stiffness(RIGID)
    return Stiffness(first * second, Factors(modulus, size, key))
