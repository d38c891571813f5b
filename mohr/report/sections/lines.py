"""An influence line, as a figure and a document."""

from __future__ import annotations

from functools import partial

from mohr.common.sentences import say
from mohr.questions.influence import Influence
from mohr.report.document import Document, Figures, Table, Text
from mohr.report.figures.drawing import Drawing, Size
from mohr.report.maths.typeset import Typesetter
from mohr.report.sections.products import stretch
from mohr.report.style import DIGITS


def influence_drawn(line: Influence, room: Size | None = None, digits: int = DIGITS) -> Drawing:
    from mohr.report.figures.gallery import influence_figure  # it loads NumPy
    from mohr.report.figures.scene import Scene  # so does this

    scene = Scene.of(line.solved.statics, Typesetter(digits, line.field.symbols.loads), line.facts)
    title = say("influence line of {query}", query=line.query.text)
    return influence_figure(scene, line.pieces, line.variable, title, room)


def influence_document(
    line: Influence, illustrated: bool, setter: Typesetter | None = None
) -> Document:
    """The line's formula on each stretch, under its figure."""
    setter = setter or Typesetter()
    rows: list[list[Text]] = [
        [[member], stretch(setter, start, end), [setter.brief(formula, 0)]]
        for member, pieces in line.pieces.items()
        for start, end, formula in pieces
    ]
    table = Table([[say("load on")], [line.variable.name], [line.query.text]], rows, "llL")
    document = Document(say("Influence line of {query}", query=line.query.text), [table])
    if illustrated:
        document.blocks.insert(0, Figures([partial(influence_drawn, line)], []))
    return document
