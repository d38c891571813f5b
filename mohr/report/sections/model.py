"""A model that has not been solved."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from mohr.analysis.solving import unsolved
from mohr.errors import MohrError
from mohr.model.keys import several
from mohr.model.parts import Structure
from mohr.report.document import Document, Figures, Paragraph
from mohr.report.page import setter_for
from mohr.report.style import Style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from mohr.report.figures.canvas import Canvas


def model_drawn(structure: Structure, ax: Axes | None, digits: int) -> Canvas:
    from mohr.report.figures.gallery import structure_figure
    from mohr.report.figures.scene import Scene

    setter = setter_for(structure, Style.of(structure, digits=digits))
    return structure_figure(Scene(unsolved(structure), setter), ax)


def model_document(tables: Mapping[str, Any], draw: Callable[[], Canvas] | None) -> Document:
    sizes = {name: len(tables.get(name, ())) for name in ("nodes", "members", "supports")}
    sizes["loads"] = len(several(tables.get("loads", [])))
    counts = ", ".join(f"{name}: {size}" for name, size in sizes.items())
    document = Document(str(tables.get("title", "")), [Paragraph([counts])])
    if draw is not None:
        try:
            figure = draw()
            document.blocks.append(Figures([lambda: figure], []))
        except MohrError as error:  # a model under construction is shown, not refused
            document.blocks.append(Paragraph([f"It cannot be drawn yet: {error}"]))
    return document
