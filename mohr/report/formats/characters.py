"""What the writers share about the characters of users' names."""

from __future__ import annotations

import re
from collections.abc import Iterable

from mohr.errors import listed, quoted, warn

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_NO_CHARACTER = re.compile(r"[\ud800-\udfff\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    """With U+FFFD for each code that is no character. Controls are the caller's to replace."""
    return _NO_CHARACTER.sub("\N{REPLACEMENT CHARACTER}", text)


def printable(text: str) -> str:
    """On one line, and without what XML forbids."""
    return fit_for_xml(_CONTROL.sub(" ", text))


def warn_of_missing_glyphs(missing: set[str], texts: Iterable[str]) -> None:
    """Tells the user which words of the texts hold characters that no font has, if any do."""
    if not missing:
        return
    words = {word for text in texts for word in re.split(r"[\s(),|]", text)}
    names = sorted(word for word in words if not missing.isdisjoint(word))
    warn(
        f"no installed font has all the characters of {listed(map(quoted, names))}, so they show "
        "as boxes or gaps; install a font for that script, such as one of the Noto family, or "
        "save as .html or .svg, which use the reader's fonts"
    )
