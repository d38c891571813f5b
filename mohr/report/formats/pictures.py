"""Figures and sketches as the bytes of image files."""

from __future__ import annotations

import hashlib
import io
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from mohr.report.document import Figures, Sketch

SKETCH = 34.0, 14.0  # points
INK, SHADE = "#1f3a5f", "#c9dcf0"


class Picture(NamedTuple):
    data: bytes
    width: float  # points
    ending: str

    @property
    def name(self) -> str:
        """Named by its content, so that a new document never spoils an earlier one's figures."""
        return f"{hashlib.sha256(self.data).hexdigest()[:12]}.{self.ending}"


def own_style() -> AbstractContextManager[None]:
    """matplotlib's defaults, whatever style the user has set."""
    from matplotlib import style

    return style.context(["default", {"svg.hashsalt": "mohr", "svg.fonttype": "path"}])


def picture(figure: Any, ending: str) -> Picture:
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(ending)
    stream = io.BytesIO()
    with own_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format=ending, dpi=200, metadata=undated)
    return Picture(stream.getvalue(), round(float(figure.get_figwidth()) * 72, 1), ending)


def pictures(block: Figures, ending: str) -> Iterator[Picture]:
    return (picture(draw(), ending) for draw in block.panels)


def sketch_svg(sketch: Sketch) -> str:
    width, height = SKETCH
    points, axis = sketch.placed(width, height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="sketch" width="{width + 2}pt" '
        f'height="{height + 2}pt" viewBox="-1 -1 {width + 2} {height + 2}" role="img">'
        f'<title>{sketch.name}</title><polygon points="{" ".join(f"{x},{y}" for x, y in points)}" '
        f'fill="{SHADE}" stroke="{INK}" stroke-width="0.6"/>'
        f'<path d="M0 {axis}H{width}" stroke="black" stroke-width="1"/></svg>'
    )
