"""A document as LaTeX, for pdflatex, xelatex or lualatex. Figures go to a folder beside it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from mohr.report.document import (
    Block,
    Document,
    Equation,
    Heading,
    Inline,
    Paragraph,
    Sketch,
    Strong,
    Table,
    Text,
)
from mohr.report.formats.pictures import SKETCH, pictures
from mohr.report.formats.terminal import flat
from mohr.report.maths.tex import tex, tex_text

_PREAMBLE = r"""\usepackage[a4paper,margin=20mm%s]{geometry}
\usepackage{iftex,amsmath,array,booktabs,graphicx,longtable}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
%s\else
  \usepackage{fontspec}
\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\tabcolsep}{4pt}
\setlength{\lineskiplimit}{2pt}
\setlength{\lineskip}{3pt}
\sloppy"""
_ALIGN = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


def _sketch(sketch: Sketch) -> str:
    """Drawn with the plain picture environment, which needs no package."""
    width, height = SKETCH
    points, axis = sketch.placed(width, height)
    flipped = [(x, round(height - y, 2)) for x, y in points]
    strokes = "".join(
        f"\\qbezier({a},{b})({(a + c) / 2:.2f},{(b + d) / 2:.2f})({c},{d})"
        for (a, b), (c, d) in pairwise(flipped)
        if (a, b) != (c, d)
    )
    return (
        f"\\raisebox{{-4pt}}{{\\begin{{picture}}({width},{height}){strokes}\\thicklines"
        f"\\put(0,{height - axis:.2f}){{\\line(1,0){{{width}}}}}\\end{{picture}}}}"
    )


def _inline(inline: Inline) -> str:
    if isinstance(inline, str):
        return tex_text(inline)
    if isinstance(inline, Strong):
        return f"\\textbf{{{tex_text(inline.text)}}}"
    return _sketch(inline) if isinstance(inline, Sketch) else f"$\\displaystyle {tex(inline)}$"


def _text(text: Text) -> str:
    return "".join(map(_inline, text))


def _table(table: Table, room: float) -> str:
    rows = [table.head, *table.rows]
    # Points that each column wants, judged from its plain text.
    wants = [
        max(
            38
            if any(isinstance(i, Sketch) for i in cell)
            else 4.6 * max(map(len, flat(cell).split("\n")))
            for cell in column
        )
        + 4
        for column in zip(*rows, strict=True)
    ]
    pairs = list(zip(wants, table.columns, strict=True))
    fixed = sum(want + 8 for want, kind in pairs if kind.islower())
    wide = sum(want + 8 for want, kind in pairs if kind.isupper())
    share = max(room - fixed, 60) / wide if wide and fixed + wide > room else None
    columns = "".join(
        f">{{{_ALIGN[kind.lower()]}\\arraybackslash}}m{{{(want + 8) * share - 8:.0f}pt}}"
        if share and kind.isupper()
        else kind.lower()
        for want, kind in pairs
    )

    def row(cells: Sequence[Text]) -> str:
        return " & ".join(map(_text, cells)) + r" \\ \addlinespace[3pt]"

    body = [row(cells) for cells in table.rows]
    if table.totals:
        body.insert(len(body) - table.totals, r"\midrule")
    size = r"\footnotesize" if table.small else r"\small"
    # A longtable lines up only on a second run, so it is kept for tables that need it.
    kind, repeat = ("longtable", r"\endhead") if len(table.rows) > 22 else ("tabular", "")
    opening = [f"{{\\centering{size}\\begin{{{kind}}}{{{columns}}}", r"\toprule", row(table.head)]
    closing = [r"\bottomrule", f"\\end{{{kind}}}\\par}}"]
    return "\n".join([*opening, rf"\midrule{repeat}", *body, *closing])


def as_latex(document: Document, folder: str) -> tuple[str, dict[str, bytes]]:
    files: dict[str, bytes] = {}

    def written(block: Block) -> str:
        if isinstance(block, Heading):
            return f"\\{'sub' * (block.level - 1)}section*{{{_text(block.text)}}}"
        if isinstance(block, Paragraph):
            return _text(block.text) + r"\nopagebreak" * block.leads
        if isinstance(block, Equation):
            return f"{{\\centering {_inline(block.math)}\\par}}"
        if isinstance(block, Table):
            return _table(block, 725 if document.landscape else 480)
        images = []
        for picture in pictures(block, "pdf"):
            files[picture.name] = picture.data
            images.append(
                f"\\raisebox{{-0.5\\height}}{{\\includegraphics{{{folder}/{picture.name}}}}}"
            )
        panels = "\\hspace{8pt}\n".join(images)
        return (
            f"{{\\centering\n{panels}\\par\\nopagebreak\n{{\\small {_text(block.caption)}}}\\par}}"
        )

    title = f"{{\\LARGE\\bfseries {tex_text(flat([document.title]))}\\par}}"
    body = "\n\n".join([title, *map(written, document.blocks)])
    # pdfTeX stops at a letter that it has no glyph for; it prints the code point instead.
    foreign = "".join(
        f"  \\expandafter\\ifx\\csname u8:\\detokenize{{{c}}}\\endcsname\\relax"
        f"\\DeclareUnicodeCharacter{{{ord(c):04X}}}{{[U+{ord(c):04X}]}}\\fi\n"
        for c in sorted(set(body))
        if not c.isascii()
    )
    preamble = _PREAMBLE % (",landscape" * document.landscape, foreign)
    opening = f"\\documentclass[10pt]{{article}}\n{preamble}\n\\begin{{document}}"
    return f"{opening}\n{body}\n\\end{{document}}\n", files
