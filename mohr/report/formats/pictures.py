"""Figures and sketches as the bytes of image files."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from mohr.report.document import Figures, Sketch

INK, SHADE = "#1f3a5f", "#c9dcf0"


class Picture(NamedTuple):
    data: bytes
    width: float  # points
    ending: str

    @property
    def name(self) -> str:
        """Named by its content, so that a new document never spoils an earlier one's figures."""
        return f"{hashlib.sha256(self.data).hexdigest()[:12]}.{self.ending}"


def picture(figure: Any, ending: str) -> Picture:
    from mohr.report.figures.plots import as_bytes

    return Picture(as_bytes(figure, ending), round(float(figure.get_figwidth()) * 72, 1), ending)


def pictures(block: Figures, ending: str) -> Iterator[Picture]:
    return (picture(draw().figure(), ending) for draw in block.panels)


def sketch_svg(sketch: Sketch) -> str:
    width, height = sketch.width + 2, sketch.height + 2
    outlines = (" ".join(f"{x},{y}" for x, y in points) for points in sketch.polygons)
    marks = [
        f'<polygon points="{o}" fill="{SHADE}" stroke="{INK}" stroke-width="0.6"/>'
        for o in outlines
    ]
    marks += [
        f'<path d="M{a} {b}L{c} {d}" stroke="black" stroke-width="{w}"/>'
        for a, b, c, d, w in sketch.lines
    ]
    marks += [f'<circle cx="{x}" cy="{y}" r="1.2"/>' for x, y in sketch.dots]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="sketch" width="{1.2 * width:.0f}pt" '
        f'height="{1.2 * height:.0f}pt" viewBox="-1 -1 {width} {height}" role="img">'
        f"<title>{sketch.name} </title>{''.join(marks)}</svg>"
    )
