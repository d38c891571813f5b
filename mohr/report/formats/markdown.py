"""A document as Markdown with $ mathematics. Figures go to a folder beside it."""

from __future__ import annotations

import re
from itertools import groupby

from mohr.report.document import (
    Block,
    Document,
    Equation,
    Figures,
    Heading,
    Inline,
    Lines,
    Paragraph,
    Strong,
    Table,
    Text,
    in_sequence,
)
from mohr.report.figures.drawing import Drawing
from mohr.report.formats.pictures import Folder, Picture, picture
from mohr.report.formats.svg import sketch_svg
from mohr.report.formats.terminal import flat
from mohr.report.maths.plain import plain
from mohr.report.maths.tex import tex
from mohr.report.maths.tree import Line, Math, leaves, line

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_RULES = {"l": ":--", "c": ":-:", "r": "--:"}


def _escaped(text: str) -> str:
    """On one line, with nothing that Markdown or HTML would act on."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return re.sub(r"[&<>\\`*_\[\]#|$~]", lambda m: _ENTITIES.get(m[0], f"\\{m[0]}"), text)


def _is_safe(math: Math) -> bool:
    """Whether its words are free of all that Markdown or TeX would act on."""
    return all(
        re.fullmatch(r"(?:[^\W_]|[ (),./=+:−°′″‴⁗⊥-])*", leaf.text)
        for leaf in leaves(math)
        if leaf.kind in ("word", "letters")
    )


def _runs(math: Math) -> list[Math]:
    """A name such as w_C stands apart from the formula, to be set as text."""
    items = math.items if isinstance(math, Line) else (math,)
    return [line(*run) for _, run in groupby(items, _is_safe)]


def _tex(math: Math) -> str:
    """CommonMark takes \\, for a comma and _ for italics, also between dollar signs."""
    written = tex(math, lambda text: f"\\text{{{text}}}")
    return written.replace("\\,", "\\thinspace ").replace("_", " _ ").strip()


def _inline_math(math: Math) -> str:
    """Between dollar signs if that is safe, and otherwise as plain text."""
    return f"${_tex(math)}$" if _is_safe(math) else f" {_escaped(plain(math))} "


def _strong(text: str) -> str:
    """CommonMark sees no emphasis that starts or ends in a space or in most marks."""

    def emphasised(words: re.Match[str]) -> str:
        return f"**{words[0]}**" if re.fullmatch(r"\w(.*[\w.:])?", words[0]) else words[0]

    return re.sub(r"\S.*\S|\S", emphasised, _escaped(text))


def _inline(inline: Inline, folder: Folder) -> str:
    if isinstance(inline, str):
        return _escaped(inline)
    if isinstance(inline, Strong):
        return _strong(inline.text)
    if isinstance(inline, Drawing):
        return f"![{inline.name}]({folder.add(Picture(sketch_svg(inline).encode(), 'svg'))})"
    return "".join(_inline_math(run) for run in _runs(inline))


def _text(text: Text, folder: Folder) -> str:
    return "".join(_inline(inline, folder) for inline in text)


def _paragraph(text: Text, folder: Folder) -> str:
    """A start such as "1." or "-" is escaped, lest it open a list."""
    return re.sub(r"^(\d*)([-+=.)])", r"\1\\\2", _text(text, folder).strip())


def _equation(math: Math, folder: Folder) -> str:
    """Displayed, unless a name in it must be set as text."""
    if not _is_safe(math):
        return _paragraph([math], folder)
    return f"$$\n{_tex(math)}\n$$"


def _table(table: Table, folder: Folder) -> str:
    rows = [[_text(cell, folder) for cell in cells] for cells in (table.head, *table.rows)]
    rows.insert(1, [_RULES[kind.lower()] for kind in table.columns])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)


def _figures(block: Figures, folder: Folder) -> str:
    description = _escaped(flat(block.description))
    paths = [folder.add(picture(draw(), "svg")) for draw in block.panels]
    return " ".join(f"![{description}]({path})" for path in paths)


def _block(block: Block, folder: Folder) -> str:
    match block:
        case Heading():
            return f"{'#' * (block.level + 1)} {_text(block.text, folder)}"
        case Paragraph():
            return _paragraph(block.text, folder)
        case Equation():
            return _equation(block.math, folder)
        case Lines():
            return "\n".join(f"- {_paragraph(text, folder)}" for text in block.lines)
        case Table():
            return _table(block, folder)
        case Figures():
            return _figures(block, folder)


def as_markdown(document: Document, folder_name: str) -> tuple[str, dict[str, bytes]]:
    """The text, and by name the files that it expects in that folder."""
    folder = Folder(folder_name)
    blocks = [_block(block, folder) for block in in_sequence(document.blocks)]
    return "\n\n".join([f"# {_escaped(document.title)}", *blocks]) + "\n", folder.files
