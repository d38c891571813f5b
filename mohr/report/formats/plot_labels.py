"""A label as matplotlib takes it: its notation, its fonts and its size."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from typing import NamedTuple

from matplotlib import font_manager
from matplotlib.font_manager import FontEntry, FontProperties
from matplotlib.textpath import TextToPath

from mohr.report.figures.drawing import Size, Wording
from mohr.report.formats.characters import printable, warn_of_missing_glyphs
from mohr.report.formats.lettering import TYPE_SIZE
from mohr.report.maths.plain import plain
from mohr.report.maths.tex import tex
from mohr.report.maths.tree import leaves

_MATHS_FAMILY = "STIXGeneral"
_OWN_FAMILIES = (_MATHS_FAMILY, "DejaVu Sans")  # both come with matplotlib
_LEAST_HEIGHT = 8.5  # points
_HINTED_WIDER = 1.04  # on a screen, glyphs are widened to whole pixels
_SIGNS_IN_WORDS = "/=+−°,"


class PlotLabel(NamedTuple):
    text: str
    is_math: bool
    families: tuple[str, ...] = _OWN_FAMILIES

    @property
    def font(self) -> FontProperties:
        return FontProperties(family=list(self.families), size=TYPE_SIZE, math_fontfamily="stix")


@contextmanager
def unwarned() -> Iterator[None]:
    """mohr warns of a missing glyph once, by the name that holds it; matplotlib need not too."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _has(path: str, character: str) -> bool:
    with suppress(OSError, RuntimeError):  # a font that has been removed, or cannot be read
        return font_manager.get_font(path).get_char_index(ord(character)) != 0
    return False


def _is_in(family: str, character: str) -> bool:
    return _has(font_manager.findfont(FontProperties(family=[family])), character)


@cache
def _installed() -> list[FontEntry]:
    """Regular faces first. matplotlib's own list lacks what was installed since its first run."""
    manager = font_manager.fontManager
    known = {entry.fname for entry in manager.ttflist}
    for path in sorted(set(font_manager.findSystemFonts()) - known):
        with suppress(OSError, RuntimeError):  # such as a font of bitmaps
            manager.addfont(path)
    # A font of last resort has a box for every character.
    entries = [e for e in manager.ttflist if "LastResort" not in e.name.replace(" ", "")]
    return sorted(entries, key=lambda e: (e.style != "normal", e.weight != 400, e.name))


@cache
def _family_with(character: str) -> str | None:
    """One of our own if it can be, else any that is installed; None if no font has it."""
    for family in _OWN_FAMILIES:
        if _is_in(family, character):
            return family
    return next((entry.name for entry in _installed() if _has(entry.fname, character)), None)


def _upright(text: str) -> str:
    """For mathtext, which has no way to quote: any other mark becomes a space."""
    safe = "".join(c if c.isalnum() or c in _SIGNS_IN_WORDS + "_" else r"\ " for c in text)
    return r"\mathrm{" + safe.replace("_", r"\_") + "}"


@lru_cache(maxsize=4096)
def plot_label(text: Wording) -> PlotLabel:
    """mathtext keeps to one font, so a formula with a name in another script is set as text."""
    if not isinstance(text, str):
        characters = printable("".join(leaf.text for leaf in leaves(text)))
        if all(_family_with(c) == _MATHS_FAMILY for c in characters):
            return PlotLabel(f"${tex(text, _upright, 'dfrac')}$", is_math=True)
        text = plain(text)
    text = printable(text)
    needed = [_family_with(character) for character in text]
    families = dict.fromkeys([*_OWN_FAMILIES, *filter(None, needed)])
    return PlotLabel(text, False, tuple(families))


def warn_if_undrawable(labels: Sequence[PlotLabel]) -> None:
    """Of the names that hold a character which no font has."""
    texts = [label.text for label in labels if not label.is_math]
    warn_of_missing_glyphs({c for c in "".join(texts) if _family_with(c) is None}, texts)


@lru_cache(maxsize=4096)
def measure(text: Wording) -> Size:
    """The room that a label takes, in points."""
    label = plot_label(text)
    with unwarned():
        size = TextToPath().get_text_width_height_descent(label.text, label.font, label.is_math)
    width, height, _ = size
    return Size(float(width) * _HINTED_WIDER, max(float(height), _LEAST_HEIGHT))
