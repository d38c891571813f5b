"""Runs Typst, with fonts that have the characters of the text."""

from __future__ import annotations

import re
import tempfile
from functools import cache
from pathlib import Path
from types import ModuleType

from mohr.errors import InputError
from mohr.report.formats.characters import warn_of_missing_glyphs

# Beyond Latin, Greek, Cyrillic and the signs of mathematics, which Typst's own fonts have.
_FOREIGN = re.compile(r"[^\x00-\u04ff\u1d00-\u22ff]")
_STRING = re.compile(r'"([^"]*)"')


def _typst() -> ModuleType:
    try:
        import typst
    except ImportError:
        raise InputError(
            'a PDF needs the typst package; in mohr\'s folder run: pip install ".[pdf]" '
            "(or pip install typst)"
        ) from None
    module: ModuleType = typst
    return module


@cache
def _fonts(of_the_system: bool) -> object:
    """A search of the system's fonts is slow, so it is made once and only when needed."""
    return _typst().Fonts(include_system_fonts=of_the_system)


def _run(source: str, of_the_system: bool, **options: object) -> bytes:
    """In an empty folder, so that Typst can read no other file."""
    with tempfile.TemporaryDirectory() as folder:
        main = Path(folder) / "main.typ"
        main.write_text(source, encoding="utf-8")
        pdf = _typst().compile(
            str(main),
            root=folder,
            font_paths=_fonts(of_the_system),
            ignore_system_fonts=not of_the_system,
            **options,
        )
    return bytes(pdf)


@cache
def _is_missing(character: str) -> bool:
    """Typst draws a box without a word, but PDF/A forbids that: so a trial in PDF/A tells."""
    dated = "#set document(date: datetime(year: 2000, month: 1, day: 1))"  # PDF/A needs a date
    try:
        _run(f'{dated}\n#"{character}"', of_the_system=True, pdf_standards=["a-2b"])
    except _typst().TypstError as error:
        return "could not be displayed" in str(error)
    return False


def compiled(source: str) -> bytes:
    """The PDF. It warns of any word that no installed font can draw."""
    foreign = set(_FOREIGN.findall(source))
    pdf = _run(source, of_the_system=bool(foreign))
    strings = (match[1] for match in _STRING.finditer(source))
    warn_of_missing_glyphs(set(filter(_is_missing, foreign)), strings)
    return pdf
