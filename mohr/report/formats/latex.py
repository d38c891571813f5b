"""A document as LaTeX, for pdflatex, xelatex or lualatex. Figures go to a folder beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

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
from mohr.report.formats.pictures import pictures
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


def _sketch(sketch: Sketch) -> str:
    """Drawn with the plain picture environment, which needs no package."""
    height = sketch.height
    edges = [(*a, *b, 0.4) for points in sketch.polygons for a, b in pairwise(points) if a != b]
    marks = [
        f"\\linethickness{{{w}pt}}\\qbezier({a},{height - b:.2f})"
        f"({(a + c) / 2:.2f},{height - (b + d) / 2:.2f})({c},{height - d:.2f})"
        for a, b, c, d, w in (*edges, *sketch.lines)
        if (a, b) != (c, d)
    ]
    marks += [f"\\put({x},{height - y:.2f}){{\\circle*{{2}}}}" for x, y in sketch.dots]
    picture = f"\\begin{{picture}}({sketch.width},{height}){''.join(marks)}\\end{{picture}}"
    return f"\\raisebox{{{3 - height / 2}pt}}{{{picture}}}"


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
            34 * sum(isinstance(i, Sketch) for i in cell)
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

    body = [r"\midrule " * (n in table.rules) + row(cells) for n, cells in enumerate(table.rows)]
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
        if isinstance(block, Lines):
            lines = "\n".join(f"\\hangindent=3em\\quad {_text(text)}\\par" for text in block.lines)
            return f"{{\\raggedright\\setlength{{\\parskip}}{{2pt}}\n{lines}}}"
        if isinstance(block, Table):
            return _table(block, 725 if document.landscape else 480)
        images = []
        for picture in pictures(block, "pdf"):
            files[picture.name] = picture.data
            images.append(
                f"\\raisebox{{-0.5\\height}}{{\\includegraphics{{{folder}/{picture.name}}}}}"
            )
        panels = "\\hspace{8pt}\n".join(images)
        return f"{{\\centering\n{panels}\\par}}" + r"\nopagebreak" * block.leads

    title = f"{{\\LARGE\\bfseries {tex_text(flat([document.title]))}\\par}}"
    body = "\n\n".join([title, *map(written, in_sequence(document.blocks))])
    # pdfTeX stops at a letter that it has no glyph for; it prints the code point instead.
    foreign = "".join(
        f"  \\expandafter\\ifx\\csname u8:\\detokenize{{{c}}}\\endcsname\\relax"
        f"\\DeclareUnicodeCharacter{{{ord(c):04X}}}{{[U+{ord(c):04X}]}}\\fi\n"
        for c in sorted(set(body))
        if not c.isascii()
    )
    cyrillic = bool(re.search("[А-я]", body))
    fonts = (
        "  \\usepackage[T2A]{fontenc}\n"
        if cyrillic
        else "  \\usepackage[T1]{fontenc}\n  \\usepackage{lmodern}\n"
    )
    wide = (
        "  \\IfFontExistsTF{CMU Serif}{\\setmainfont{CMU Serif}}{\\setmainfont{DejaVu Serif}}\n"
        * cyrillic
    )
    preamble = _PREAMBLE % (",landscape" * document.landscape, fonts + foreign, wide)
    opening = f"\\documentclass[10pt]{{article}}\n{preamble}\n\\begin{{document}}"
    return f"{opening}\n{body}\n\\end{{document}}\n", files
