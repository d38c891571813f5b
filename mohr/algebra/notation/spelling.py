"""The words that expressions may hold: Greek letters, functions and the names of units."""

from __future__ import annotations

import re

_NAMES = (  # noqa: SIM905
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
).split()
GREEK = dict(zip(_NAMES, "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()}
_SPELT = str.maketrans(
    {letter: name for name, letter in GREEK.items()}
    | {"µ": "mu", "ϕ": "phi", "ϑ": "theta", "ϵ": "epsilon", "∆": "Delta", "ℓ": "l"}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)

FUNCTIONS = frozenset(
    {"sqrt", "sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh", "exp", "log"}
    | {"ln", "abs"}
)

# Only these count as units, so that `2 a`, `3 h`, `2 l` and `2 F` stay symbols.
_LENGTHS = {name: name for name in ("um", "mm", "cm", "dm", "m", "km", "ft", "yd", "inch")} | {
    "mum": "um",
    "in": "inch",
    "inches": "inch",
    "foot": "ft",
    "feet": "ft",
    **{
        prefix + ending: prefix + "meter"
        for prefix in ("", "milli", "centi")
        for ending in ("metre", "metres", "meter", "meters")
    },
}
_FORCES = {name: name for name in ("N", "daN", "kN", "MN", "GN", "lbf", "kip", "kgf", "tf")} | {
    "lb": "lbf",
    "lbs": "lbf",
    "kips": "kip",
    "kp": "kgf",
    **{p + ending: p + "newton" for p in ("", "kilo") for ending in ("newton", "newtons")},
}
# In kNm² the power belongs to the length alone.
JOINED = {f + m: (f, m) for f in ("N", "kN", "MN") for m in ("m", "cm", "mm")} | {
    f + m: (f, m) for f in ("kip", "lbf", "lb") for m in ("ft", "in")
}
UNITS: dict[str, str] = {
    **_LENGTHS,
    **_FORCES,
    **{name: name for name in ("Pa", "kPa", "MPa", "GPa", "psi", "ksi", "kJ")},
    **{name: f"{_FORCES[f]}*{_LENGTHS[m]}" for name, (f, m) in JOINED.items()},
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "K": "kelvin",
    "degC": "delta_degC",
    "degF": "delta_degF",
}
MASSES = frozenset({"kg", "ton", "tons", "tonne", "tonnes"})
_BY_CASE = {name.lower(): name for name in UNITS if len(name) > 1}
_ALSO_SYMBOLS = frozenset({"PA", "pa", "Mm", "Mn", "mN", "Cm", "Ft", "FT", "In", "Tf", "Lb", "Kp"})


def spelt(name: str) -> str:
    """A name with its Greek letters spelt out, so that α and alpha are one symbol."""
    return name.translate(_SPELT)


def unit_power(name: str) -> tuple[str, int] | None:
    """The unit that a word names and its power: cm4 is cm to the fourth."""
    if name in UNITS:
        return name, 1
    match = re.fullmatch(r"(\D+)([234])", name)
    return (match[1], int(match[2])) if match and match[1] in (*_LENGTHS, *JOINED) else None


def miscased_unit(name: str) -> str | None:
    """The unit that a word names but for its capitals, as kn does kN; None for likely symbols."""
    return None if name in _ALSO_SYMBOLS else _BY_CASE.get(name.lower())
