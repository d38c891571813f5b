"""A canvas for Typst: its lines as SVG, and its labels in the document's own type.

This spares a PDF the import and the drawing of matplotlib, which took most of its time.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from mohr.report.maths.tree import GAP, Enclosed, Fraction, Leaf, Line, Math
from mohr.report.maths.typst import typst_math, typst_string

if TYPE_CHECKING:
    from mohr.report.figures.canvas import Canvas

_SIZE = 7.5  # points
_NARROW, _WIDE = set("iljtfrI.,;:'′()/ "), set("mwMWшщжмыюШЩЖМ")


def _width(text: str) -> float:
    """In ems, and a little on the wide side."""
    return sum(
        0.37
        if c in _NARROW
        else 0.95
        if c in _WIDE
        else 0.78
        if c.isupper()
        else 0.52
        if c.isascii()
        else 0.6
        for c in text
    )


@lru_cache(maxsize=4096)
def _box(math: Math) -> tuple[float, float]:
    if isinstance(math, Leaf):
        spaced = {"sign": 1.25, "prefix": 0.8}.get(math.kind)
        return 0.12 if math == GAP else spaced or _width(math.text), 0.85
    if isinstance(math, Line):
        boxes = [_box(item) for item in math.items]
        return sum(w for w, _ in boxes), max((h for _, h in boxes), default=0)
    if isinstance(math, Fraction):
        (a, b), (c, d) = _box(math.top), _box(math.bottom)
        return max(a, c) + 0.25, b + d + 0.45
    if isinstance(math, Enclosed):
        width, height = _box(math.inner)
        return width + 0.85 * (math.kind != "bar"), height + 0.2
    width, height = _box(math.base)
    scripts = [_box(part)[0] for part in (math.below, math.above) if part is not None]
    return width + 0.75 * max(scripts, default=0), height + 0.15 * len(scripts)


def _extent(text: str | Math) -> tuple[float, float]:
    width, height = (_width(text), 1.0) if isinstance(text, str) else _box(text)
    return width * _SIZE, max(height * _SIZE, 8.0)


def drawn(canvas: Canvas) -> tuple[str, float]:
    """The box in Typst's notation, and its width in points."""
    layout = canvas.laid_out(_extent)
    corner, scale = (layout.low[0], layout.high[1]), (canvas.pt, -canvas.pt)
    width, height = ((layout.high - layout.low) / canvas.pt).round(1)
    marks = []
    for mark in sorted(layout.marks, key=lambda mark: mark.zorder):
        points = " ".join(map(str, ((mark.points - corner) / scale).round(2).ravel().tolist()))
        stroke = f"stroke='{mark.stroke}' stroke-width='{mark.width}'" if mark.stroke else ""
        dashes = f" stroke-dasharray='{' '.join(str(d * mark.width) for d in mark.dashes)}'" * bool(
            mark.dashes
        )
        shape = (
            f"polygon fill='{mark.fill}' fill-opacity='{mark.alpha}'"
            if mark.fill
            else "polyline fill='none'"
        )
        marks.append(f"<{shape} {stroke}{dashes} points='{points}'/>")
    svg = f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' "
    svg += f"stroke-linecap='round' stroke-linejoin='round'>{''.join(marks)}</svg>"
    placed = [f'place(top + left, image(bytes("{svg}"), format: "svg", width: {width}pt))']
    for centre, text, colour in layout.words:
        x, y = (centre - corner) / scale
        body = typst_string(text) if isinstance(text, str) else f"$display({typst_math(text)})$"
        ink = "black" if colour == "black" else f'rgb("{colour}")'
        placed.append(f"tag({x:.1f}pt, {y:.1f}pt, text({_SIZE}pt, {ink}, {body}))")
    return (
        f"#box(baseline: 50%, width: {width}pt, height: {height}pt, {{{'; '.join(placed)}}})",
        float(width),
    )
