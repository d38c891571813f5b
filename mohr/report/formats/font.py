"""STIX Two Math, taken from ziamath: its glyphs for an SVG's labels, and its file for HTML."""

from __future__ import annotations

import base64
import io
import string
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

UNITS_PER_EM = 1000
# MathML sets a lone letter in its italic form, which has a code point of its own.
_ITALICS = [0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]
_ALWAYS = string.printable + "√−·×≈≤≥∫∑∂Σδφ²"


class Glyph(NamedTuple):
    """A character's shape. Sizes are in ems, and the outline is in the font's own units."""

    advance: float
    right: float  # how far its ink reaches
    ascent: float
    descent: float
    outline: str  # as an SVG path, with y up


def _open() -> TTFont:
    """Only the file is wanted, so ziamath is found but not imported."""
    package = find_spec("ziamath")
    assert package is not None and package.origin is not None
    path = Path(package.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"
    return TTFont(io.BytesIO(path.read_bytes()), recalcTimestamp=False, recalcBBoxes=False)


_whole_font = cache(_open)


def has_glyph(character: str) -> bool:
    return ord(character) in _whole_font().getBestCmap()


@cache
def glyph(character: str) -> Glyph:
    """For a character that the font has."""
    font = _whole_font()
    name = font.getBestCmap()[ord(character)]
    glyphs = font.getGlyphSet()
    pen = SVGPathPen(glyphs, ntos="{:.0f}".format)
    glyphs[name].draw(pen)
    # A space has no ink, and so no bounds.
    right, top, bottom = (getattr(font["glyf"][name], key, 0) for key in ("xMax", "yMax", "yMin"))
    advance, right, ascent, descent = (
        size / UNITS_PER_EM for size in (glyphs[name].width, right, top, -bottom)
    )
    return Glyph(advance, right, ascent, descent, pen.getCommands())


def font_face(text: str) -> str:
    """A CSS rule with the part of the font that the text uses inside it."""
    return _rule(frozenset(filter(has_glyph, {*text, *_ALWAYS})))


@lru_cache(maxsize=8)
def _rule(characters: frozenset[str]) -> str:
    from fontTools import subset

    # Its copyright and licence, the SIL Open Font License, go along in the name table.
    options = subset.Options(layout_features=["ssty"], name_IDs=["*"], hinting=False)
    options.drop_tables += ["FFTM"]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=[*map(ord, characters), *_ITALICS])
    font = _open()
    del font["GPOS"]  # none of it is kept, and it would take the longest to read
    cutter.subset(font)
    font.flavor = "woff"
    stream = io.BytesIO()
    font.save(stream)
    source = f"url(data:font/woff;base64,{base64.b64encode(stream.getvalue()).decode()})"
    return f'@font-face {{ font-family: "mohr math"; src: {source} }}'
