"""Exact deflections and redundants by product-integral tables, with every step shown."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mohr.errors import InputError, LimitError, MechanismError, MohrError, MohrWarning, OrderError

if TYPE_CHECKING:
    from mohr import shapes
    from mohr.api.model import Model, load
    from mohr.api.result import Result
    from mohr.api.solution import Solution
    from mohr.api.tables import compatibility, multiply, product, table
    from mohr.diagrams.drawn import Diagram

__version__ = "0.1.0"
__all__ = [
    "Diagram",
    "InputError",
    "LimitError",
    "MechanismError",
    "Model",
    "MohrError",
    "MohrWarning",
    "OrderError",
    "Result",
    "Solution",
    "compatibility",
    "load",
    "multiply",
    "product",
    "shapes",
    "table",
]

# Loaded on first use, so that the command answers --help and Ctrl-C before SymPy is imported.
_HOMES = {
    "Diagram": "diagrams.drawn",
    "Result": "api.result",
    "Solution": "api.solution",
    **dict.fromkeys(("Model", "load"), "api.model"),
    **dict.fromkeys(("compatibility", "multiply", "product", "table"), "api.tables"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "shapes":
            return import_module("mohr.shapes")
        if name not in _HOMES:
            raise AttributeError(f"module 'mohr' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"mohr.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
