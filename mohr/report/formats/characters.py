"""What the writers of figures share about the characters of users' names."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable

from mohr.errors import MohrWarning, listed, quoted

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_NO_CHARACTER = re.compile(r"[\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """On one line, and without what XML forbids."""
    return _NO_CHARACTER.sub("\N{REPLACEMENT CHARACTER}", _CONTROL.sub(" ", text))


def warn_of_missing_glyphs(texts: Iterable[str]) -> None:
    """Tells the user of texts that no font can draw, if there are any."""
    if names := sorted(set(texts)):
        warnings.warn(
            f"no installed font has all the characters of {listed(map(quoted, names))}, so they "
            "show as boxes or gaps; install a font for that script, such as one of the Noto "
            "family, or save as .html or .svg, which use the reader's fonts",
            MohrWarning,
            stacklevel=2,
        )
