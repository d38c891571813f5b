"""What the API needs of the steps and the sections, loaded on first use.

They are a third of the package, and a program that only solves should not wait for them.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mohr.report.figures.named import named_figure
    from mohr.report.formats.plots import plotted
    from mohr.report.method_tables import beam_frame, method_frame, steps_frame
    from mohr.report.page import Page
    from mohr.report.sections.asked import one_result
    from mohr.report.sections.checks import cross_check_document
    from mohr.report.sections.drawn import one_product, solved_equations, sum_of_rows
    from mohr.report.sections.lines import influence_document, influence_drawn
    from mohr.report.sections.marking import marking_document
    from mohr.report.sections.model import model_document, model_drawn
    from mohr.report.sections.problem import exercise
    from mohr.report.sections.theorems import first_theorem, least_work, second_theorem
    from mohr.report.sections.worked import worked_solution
    from mohr.steps.records import records

__all__ = [
    "Page",
    "beam_frame",
    "cross_check_document",
    "exercise",
    "first_theorem",
    "influence_document",
    "influence_drawn",
    "least_work",
    "marking_document",
    "method_frame",
    "model_document",
    "model_drawn",
    "named_figure",
    "one_product",
    "one_result",
    "plotted",
    "records",
    "second_theorem",
    "solved_equations",
    "steps_frame",
    "sum_of_rows",
    "worked_solution",
]

_HOMES = {
    "report.figures.named": ("named_figure",),
    "report.formats.plots": ("plotted",),
    "report.method_tables": ("beam_frame", "method_frame", "steps_frame"),
    "report.page": ("Page",),
    "report.sections.asked": ("one_result",),
    "report.sections.checks": ("cross_check_document",),
    "report.sections.drawn": ("one_product", "solved_equations", "sum_of_rows"),
    "report.sections.lines": ("influence_document", "influence_drawn"),
    "report.sections.marking": ("marking_document",),
    "report.sections.model": ("model_document", "model_drawn"),
    "report.sections.problem": ("exercise",),
    "report.sections.theorems": ("first_theorem", "least_work", "second_theorem"),
    "report.sections.worked": ("worked_solution",),
    "steps.records": ("records",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"mohr.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
