"""A model's tables as plain data, and as the text of a file."""

from __future__ import annotations

import json
import numbers
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import sympy as sp

from mohr.algebra.notation.own_symbols import own_symbols
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.printing import rereadable, source
from mohr.model.reader import FORMAT, TABLES
from mohr.model.units import quantity_text


def gathered(value: Any, own: dict[sp.Symbol, sp.Symbol]) -> Any:
    """A copy of what the user passed: arrays as lists, quantities as text, symbols noted."""
    if type(value) in (int, str, float):
        return value
    if isinstance(value, list | tuple):
        return [gathered(item, own) for item in value]
    if isinstance(value, Mapping):
        for key in value:
            gathered(key, own)
        return {
            key.name if isinstance(key, sp.Symbol) else key: gathered(item, own)
            for key, item in value.items()
        }
    if isinstance(value, sp.Basic):
        own |= own_symbols(value)
    elif getattr(value, "ndim", 0):
        return [gathered(item, own) for item in value]
    elif hasattr(value, "unit_items"):
        return quantity_text(value)
    return value


def plain_data(value: Any) -> Any:
    """Only what TOML and JSON hold, with no digit lost."""
    if isinstance(value, str | bool):
        return str(value) if isinstance(value, str) else value
    if isinstance(value, list):
        return [plain_data(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): plain_data(item) for key, item in value.items()}
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**53:
        return int(value)
    if isinstance(value, sp.Basic) and not isinstance(value, sp.Expr):
        return source(value)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, numbers.Rational):
        # A claim's trailing zeros say how many digits it gives.
        return float(str(value)) if repr(float(str(value))) == str(value) else str(value)
    return rereadable(expression(value))


def model_text(tables: Mapping[str, Any], as_json: bool) -> str:
    given = TABLES.table(tables) | {"format": FORMAT}
    data = {key: plain_data(given[key]) for key in TABLES.words if given.get(key)}
    if as_json:
        return json.dumps(data, indent=2, ensure_ascii=False) + "\n"
    import tomli_w

    return tomli_w.dumps(data)
