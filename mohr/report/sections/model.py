"""A model that has not been solved."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sized

from mohr.analysis.solving import unsolved
from mohr.errors import MohrError
from mohr.model.keys import several
from mohr.model.parts import Structure
from mohr.report.document import Document, Figures, Paragraph
from mohr.report.figures.drawing import Drawing, Size
from mohr.report.page import setter_for
from mohr.report.style import Style


def model_drawn(structure: Structure, room: Size | None, digits: int) -> Drawing:
    from mohr.report.figures.gallery import structure_figure  # it loads NumPy
    from mohr.report.figures.scene import Scene  # so does this  # it loads NumPy

    setter = setter_for(structure, Style.of(structure, digits=digits))
    return structure_figure(Scene.of(unsolved(structure), setter), room)


def _count(table: object) -> int:
    return len(table) if isinstance(table, Sized) else 0


def model_document(tables: Mapping[str, object], draw: Callable[[], Drawing] | None) -> Document:
    """How many parts the model has so far, and its figure if it can be drawn."""
    sizes = {name: _count(tables.get(name)) for name in ("nodes", "members", "supports")}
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
