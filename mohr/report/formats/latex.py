"""A document as LaTeX, for pdflatex, xelatex or lualatex. Figures go to a folder beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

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
from mohr.report.figures.drawing import (
    SKETCH_BORDER,
    SKETCH_LIFT,
    Area,
    Dot,
    Drawing,
    Point,
    Stroke,
)
from mohr.report.formats.pictures import Folder, picture
from mohr.report.formats.terminal import flat
from mohr.report.maths.tex import tex, tex_text

_PREAMBLE = r"""\usepackage[a4paper,margin=20mm%s]{geometry}
\usepackage{iftex,amsmath,array,booktabs,graphicx,longtable}
\ifPDFTeX
%s\else
  \usepackage{fontspec}
%s\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\tabcolsep}{4pt}
\setlength{\lineskiplimit}{2pt}
\setlength{\lineskip}{3pt}
\sloppy"""
_ALIGN = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}
# Widths are in points.
_TEXT_WIDTH = 480
_LANDSCAPE_TEXT_WIDTH = 725
_CHARACTER_WIDTH = 4.6  # a mean, in a table's small type
_SKETCH_WIDTH = 34  # with the space beside it
_SLACK = 4  # in a column, lest a guess that is a little short break a line
_COLUMN_GAP = 8
_LEAST_FOR_WRAPPING = 60  # for all the columns that may wrap
_OUTLINE_WIDTH = 0.4
_MOST_ROWS_UNBROKEN = 22  # a longtable lines up only on a second run, so shorter ones do without


def _segments(points: Sequence[Point], width: float) -> list[str]:
    """A straight Bézier curve, unlike a picture's line, may have any slope."""
    rounded = [(round(x, 2), round(y, 2)) for x, y in points]
    return [
        f"\\linethickness{{{width}pt}}\\qbezier({a:.2f},{b:.2f})"
        f"({(a + c) / 2:.2f},{(b + d) / 2:.2f})({c:.2f},{d:.2f})"
        for (a, b), (c, d) in pairwise(rounded)
        if (a, b) != (c, d)
    ]


def _sketch(sketch: Drawing) -> str:
    """In outline, by the plain picture environment, so that a table needs no package or file."""
    marks = []
    for primitive in sketch.primitives:
        match primitive:
            case Area():
                marks += _segments(primitive.points, _OUTLINE_WIDTH)
            case Stroke():
                marks += _segments(primitive.points, primitive.width)
            case Dot(centre=(x, y)):
                marks.append(f"\\put({x:.2f},{y:.2f}){{\\circle*{{2}}}}")
    width, height = (side - 2 * SKETCH_BORDER for side in sketch.size)
    drawn = f"\\begin{{picture}}({width},{height}){''.join(marks)}\\end{{picture}}"
    return f"\\raisebox{{{SKETCH_LIFT - height / 2}pt}}{{{drawn}}}"


def _inline(inline: Inline) -> str:
    if isinstance(inline, str):
        return tex_text(inline)
    if isinstance(inline, Strong):
        return f"\\textbf{{{tex_text(inline.text)}}}"
    if isinstance(inline, Drawing):
        return _sketch(inline)
    return f"$\\displaystyle {tex(inline)}$"


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _cell_width(cell: Text) -> float:
    """A guess, from its sketches or else from its plain text."""
    if sketches := [inline for inline in cell if isinstance(inline, Drawing)]:
        return _SKETCH_WIDTH * len(sketches)
    return _CHARACTER_WIDTH * len(flat(cell))


def _columns(table: Table, room: float) -> str:
    """If the table is too wide, the columns that may wrap share what the others leave."""
    wants = [
        max(map(_cell_width, column)) + _SLACK + _COLUMN_GAP
        for column in zip(table.head, *table.rows, strict=True)
    ]
    columns = list(zip(wants, table.columns, strict=True))
    fixed = sum(want for want, kind in columns if kind.islower())
    wrapping = sum(want for want, kind in columns if kind.isupper())
    if not wrapping or fixed + wrapping <= room:
        return table.columns.lower()
    share = max(room - fixed, _LEAST_FOR_WRAPPING) / wrapping
    return "".join(_column(kind, want * share - _COLUMN_GAP) for want, kind in columns)


def _column(kind: str, width: float) -> str:
    """Only one that may wrap takes the width."""
    if kind.islower():
        return kind
    return f">{{{_ALIGN[kind.lower()]}\\arraybackslash}}m{{{width:.0f}pt}}"


def _row(cells: Sequence[Text]) -> str:
    return " & ".join(map(_text, cells)) + r" \\ \addlinespace[3pt]"


def _table(table: Table, room: float) -> str:
    is_long = len(table.rows) > _MOST_ROWS_UNBROKEN
    kind = "longtable" if is_long else "tabular"
    size = r"\footnotesize" if table.small else r"\small"
    lines = [
        f"{{\\centering{size}\\begin{{{kind}}}{{{_columns(table, room)}}}",
        r"\toprule",
        _row(table.head),
        r"\midrule\endhead" if is_long else r"\midrule",
    ]
    for number, cells in enumerate(table.rows):
        rule = r"\midrule " if number in table.rules else ""
        lines.append(rule + _row(cells))
    return "\n".join([*lines, r"\bottomrule", f"\\end{{{kind}}}\\par}}"])


def _figures(block: Figures, folder: Folder) -> str:
    paths = [folder.add(picture(draw(), "pdf")) for draw in block.panels]
    panels = "\\hspace{8pt}\n".join(
        f"\\raisebox{{-0.5\\height}}{{\\includegraphics{{{path}}}}}" for path in paths
    )
    return f"{{\\centering\n{panels}\\par}}"


def _kept(written: str, leads: bool) -> str:
    """If it `leads`, it stays on the page of what follows."""
    return written + r"\nopagebreak" if leads else written


def _block(block: Block, folder: Folder, room: float) -> str:
    match block:
        case Heading():
            return f"\\{'sub' * (block.level - 1)}section*{{{_text(block.text)}}}"
        case Paragraph():
            return _kept(_text(block.text), block.leads)
        case Equation():
            return f"{{\\centering {_inline(block.math)}\\par}}"
        case Lines():
            lines = "\n".join(f"\\hangindent=3em\\quad {_text(text)}\\par" for text in block.lines)
            return f"{{\\raggedright\\setlength{{\\parskip}}{{2pt}}\n{lines}}}"
        case Table():
            return _table(block, room)
        case Figures():
            return _kept(_figures(block, folder), block.leads)


def _preamble(body: str, landscape: bool) -> str:
    """With fonts for the letters of the body: for pdfTeX, and for the engines that read Unicode."""
    if re.search("[А-я]", body):
        for_pdftex = "  \\usepackage[T2A]{fontenc}\n"
        for_others = (
            "  \\IfFontExistsTF{CMU Serif}{\\setmainfont{CMU Serif}}{\\setmainfont{DejaVu Serif}}\n"
        )
    else:
        for_pdftex = "  \\usepackage[T1]{fontenc}\n  \\usepackage{lmodern}\n"
        for_others = ""
    # pdfTeX stops at a letter that it has no glyph for; it prints the code point instead.
    for_pdftex += "".join(
        f"  \\expandafter\\ifx\\csname u8:\\detokenize{{{c}}}\\endcsname\\relax"
        f"\\DeclareUnicodeCharacter{{{ord(c):04X}}}{{[U+{ord(c):04X}]}}\\fi\n"
        for c in sorted(set(body))
        if not c.isascii()
    )
    return _PREAMBLE % (",landscape" if landscape else "", for_pdftex, for_others)


def as_latex(document: Document, folder_name: str) -> tuple[str, dict[str, bytes]]:
    """The text, and by name the files that it expects in that folder."""
    folder = Folder(folder_name)
    room = _LANDSCAPE_TEXT_WIDTH if document.landscape else _TEXT_WIDTH
    title = f"{{\\LARGE\\bfseries {tex_text(flat([document.title]))}\\par}}"
    blocks = [_block(block, folder, room) for block in in_sequence(document.blocks)]
    body = "\n\n".join([title, *blocks])
    opening = f"\\documentclass[10pt]{{article}}\n{_preamble(body, document.landscape)}"
    return f"{opening}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", folder.files
