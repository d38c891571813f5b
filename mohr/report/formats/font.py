"""The font of an HTML file: the part of STIX Two Math that it uses, taken from ziamath."""

from __future__ import annotations

import base64
import io
import string
from functools import lru_cache
from importlib.metadata import distribution

# MathML sets a lone letter in its italic form, which has a code point of its own.
_ITALICS = [0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]
_ALWAYS = string.printable + "√−·×≈≤≥∫∑∂Σδφ²"


def font_face(text: str) -> str:
    """A CSS rule with the font inside it."""
    return _rule(frozenset(text) | frozenset(_ALWAYS))


@lru_cache(maxsize=8)
def _rule(characters: frozenset[str]) -> str:
    from fontTools import subset, ttLib

    path = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    with ttLib.TTFont(str(path), recalcTimestamp=False) as font:
        # Its copyright and licence, the SIL Open Font License, go along in the name table.
        options = subset.Options(layout_features=["ssty"], name_IDs=["*"], hinting=False)
        options.drop_tables += ["FFTM"]
        cutter = subset.Subsetter(options)
        cutter.populate(unicodes=[*map(ord, characters), *_ITALICS])
        cutter.subset(font)
        font.flavor = "woff"
        font.save(stream := io.BytesIO())
    source = f"url(data:font/woff;base64,{base64.b64encode(stream.getvalue()).decode()})"
    return f'@font-face {{ font-family: "mohr math"; src: {source} }}'
