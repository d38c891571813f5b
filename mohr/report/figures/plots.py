"""A canvas as a matplotlib figure: a new one, or the user's own axes."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import style
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import TextToPath

from mohr.report.maths.tex import tex
from mohr.report.maths.tree import Math

if TYPE_CHECKING:
    from mohr.report.figures.canvas import Canvas

FONT = FontProperties(family=["STIXGeneral", "DejaVu Sans"], size=8, math_fontfamily="stix")
_MEASURER = TextToPath()


def own_style() -> AbstractContextManager[None]:
    """matplotlib's defaults, whatever style the user has set."""
    return style.context(["default", {"svg.hashsalt": "mohr", "svg.fonttype": "path"}])


def _upright(text: str) -> str:
    safe = "".join(
        c if c.isalnum() or c in "/=+−°," else r"\_" if c == "_" else r"\ " for c in text
    )
    return f"\\mathrm{{{safe}}}"


def _written(text: str | Math) -> tuple[str, bool]:
    """A string is a user's, and is never read as mathematics."""
    return (text, False) if isinstance(text, str) else (f"${tex(text, _upright, 'dfrac')}$", True)


@lru_cache(maxsize=4096)
def _extent(text: str, is_math: bool) -> tuple[float, float]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        width, height, _ = _MEASURER.get_text_width_height_descent(text, FONT, is_math)
    return float(width) * 1.04, max(float(height), 8.5)


def as_bytes(figure: Figure, ending: str) -> bytes:
    undated: Any = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(ending)
    stream = io.BytesIO()
    with own_style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format=ending, dpi=200, metadata=undated)
    return stream.getvalue()


class Drawing(Figure):
    """A figure that a notebook shows although pyplot has never been loaded."""

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        paper: dict[str, Any] = {} if keywords.get("transparent") else {"facecolor": "white"}
        super().savefig(*arguments, **paper | keywords)  # in a dark style too

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return as_bytes(self, "png"), {"width": round(self.get_figwidth() * 72 * 1.6)}


def plotted(draw: Callable[[Any], Any], ax: Any) -> Figure:
    return as_figure(draw(ax))


def as_figure(canvas: Canvas) -> Figure:
    with own_style():
        layout = canvas.laid_out(lambda text: _extent(*_written(text)))
        ax: Any = Drawing().add_axes((0, 0, 1, 1)) if canvas.ax is None else canvas.ax
        for mark in layout.marks:
            looks = {"linewidth": mark.width, "zorder": mark.zorder, "alpha": mark.alpha}
            if mark.fill:
                ax.fill(*mark.points.T, facecolor=mark.fill, edgecolor=mark.stroke or None, **looks)
            else:
                dashes = (0, mark.dashes) if mark.dashes else "-"
                ax.plot(
                    *mark.points.T,
                    color=mark.stroke,
                    solid_capstyle="round",
                    linestyle=dashes,
                    **looks,
                )
        for centre, text, colour in layout.words:
            written, is_math = _written(text)
            ax.text(
                *centre,
                written,
                fontproperties=FONT,
                parse_math=is_math,
                usetex=False,
                color=colour,
                ha="center",
                va="center",
                zorder=8,
            )
        if canvas.ax is None:
            ax.figure.set_size_inches(np.subtract(layout.high, layout.low) / canvas.pt / 72)
        xlim, ylim = zip(layout.low, layout.high, strict=True)
        ax.set(xlim=xlim, ylim=ylim, aspect="equal")
        ax.set_axis_off()
        *ground, opacity = to_rgba(ax.figure.get_facecolor())
        if opacity and sum(ground) < 1.5:  # the ink is dark, so it needs paper
            ax.add_artist(Rectangle((0, 0), 1, 1, transform=ax.transAxes, color="white", zorder=0))
        figure: Figure = ax.figure
        return figure
