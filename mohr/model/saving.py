"""A model's tables as plain data, and as the text of a file."""

from __future__ import annotations

import json
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeVar, cast

import sympy as sp

from mohr.algebra.notation.own_symbols import own_symbols
from mohr.algebra.notation.parse import expression
from mohr.algebra.notation.printing import rereadable, source
from mohr.model.keys import Table
from mohr.model.tables import FORMAT, TABLES
from mohr.model.units import is_quantity, quantity_text

_LARGEST_INTEGER = 2**53  # that every reader of JSON holds exactly
Key = TypeVar("Key")


def gathered(value: object, own: dict[sp.Symbol, sp.Symbol]) -> object:
    """A copy of what the user passed: arrays as lists, and quantities as text.

    The user's own SymPy symbols are noted in `own`.
    """
    if type(value) in (int, str, float):
        return value
    if isinstance(value, Mapping):
        return gathered_table(value, own)
    if isinstance(value, sp.Basic):
        own |= own_symbols(value)
        return value
    is_array = getattr(value, "ndim", 0) > 0
    if isinstance(value, Iterable) and (is_array or isinstance(value, list | tuple)):
        return [gathered(item, own) for item in value]
    return quantity_text(value) if is_quantity(value) else value


def gathered_table(table: Mapping[Key, object], own: dict[sp.Symbol, sp.Symbol]) -> Table:
    """As `gathered`, of a table whose keys may be symbols. The reader judges all other keys."""
    found: Table = {}
    for key, value in table.items():
        gathered(key, own)
        name = key.name if isinstance(key, sp.Symbol) else cast("str", key)
        found[name] = gathered(value, own)
    return found


def plain_data(value: object) -> object:
    """Only what TOML and JSON hold, with no digit lost."""
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list):
        return [plain_data(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): plain_data(item) for key, item in value.items()}
    return _plain_value(value)


def _plain_value(value: object) -> int | float | str:
    """A number or a formula. It is a text wherever a number of the file would change it."""
    if isinstance(value, numbers.Integral) and abs(int(value)) < _LARGEST_INTEGER:
        return int(value)
    if isinstance(value, sp.Basic) and not isinstance(value, sp.Expr):
        return source(value)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, numbers.Rational):
        text = str(value)  # a claim's trailing zeros say how many digits it gives
        return float(text) if repr(float(text)) == text else text
    return rereadable(expression(value))


def model_text(tables: Mapping[str, object], as_json: bool) -> str:
    """The model file, as JSON or TOML, with its tables in the usual order."""
    given = TABLES.table(tables) | {"format": FORMAT}
    data = {key: plain_data(given[key]) for key in TABLES.words if given.get(key)}
    if as_json:
        return json.dumps(data, indent=2, ensure_ascii=False) + "\n"
    import tomli_w

    return tomli_w.dumps(data)
