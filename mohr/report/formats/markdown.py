"""A document as Markdown with $ mathematics. Figures go to a folder beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from mohr.report.document import (
    Block,
    Document,
    Equation,
    Heading,
    Inline,
    Lines,
    Paragraph,
    Sketch,
    Strong,
    Table,
    Text,
    in_sequence,
)
from mohr.report.formats.pictures import Picture, pictures, sketch_svg
from mohr.report.formats.terminal import flat
from mohr.report.maths.plain import plain
from mohr.report.maths.tex import tex
from mohr.report.maths.tree import Line, Math, leaves, line

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_RULES = {"l": ":--", "c": ":-:", "r": "--:"}


def _escaped(text: str) -> str:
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
    return f"${_tex(math)}$" if _is_safe(math) else f" {_escaped(plain(math))} "


def as_markdown(document: Document, folder: str) -> tuple[str, dict[str, bytes]]:
    files: dict[str, bytes] = {}

    def image(picture: Picture, label: str) -> str:
        files[picture.name] = picture.data
        return f"![{label}]({folder}/{picture.name})"

    def inline(item: Inline) -> str:
        if isinstance(item, str):
            return _escaped(item)
        if isinstance(item, Strong):
            return re.sub(
                r"\S.*\S|\S",
                lambda m: f"**{m[0]}**" if re.fullmatch(r"\w(.*[\w.:])?", m[0]) else m[0],
                _escaped(item.text),
            )
        if isinstance(item, Sketch):
            return image(Picture(sketch_svg(item).encode(), 0, "svg"), item.name)
        return "".join(_inline_math(run) for run in _runs(item))

    def text(items: Text) -> str:
        return "".join(map(inline, items))

    def row(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |"

    def written(block: Block) -> str:
        if isinstance(block, Heading):
            return f"{'#' * (block.level + 1)} {text(block.text)}"
        if isinstance(block, Paragraph):
            return re.sub(r"^(\d*)([-+=.)])", r"\1\\\2", text(block.text).strip())
        if isinstance(block, Equation):
            if len(_runs(block.math)) > 1 or not _is_safe(block.math):
                return written(Paragraph([block.math]))
            return f"$$\n{_tex(block.math)}\n$$"
        if isinstance(block, Lines):
            return "\n".join(f"- {written(Paragraph(each))}" for each in block.lines)
        if isinstance(block, Table):
            lines = [row([text(cell) for cell in cells]) for cells in (block.head, *block.rows)]
            lines.insert(1, row([_RULES[kind.lower()] for kind in block.columns]))
            return "\n".join(lines)
        return " ".join(image(p, _escaped(flat(block.description))) for p in pictures(block, "svg"))

    parts = [f"# {_escaped(document.title)}", *map(written, in_sequence(document.blocks))]
    return "\n\n".join(parts) + "\n", files
