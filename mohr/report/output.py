"""Writes a document, or its tables, in the format that the file's ending names."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from mohr.common.sentences import speaking
from mohr.errors import InputError, listed
from mohr.model.files import FilePath, write_whole
from mohr.report.document import Document
from mohr.report.figures.drawing import Drawing
from mohr.report.formats.spreadsheet import as_csv, as_xlsx
from mohr.report.formats.terminal import as_text

if TYPE_CHECKING:
    import pandas as pd

_OF_DOCUMENTS = ("pdf", "html", "tex", "md", "txt")
_OF_TABLES = ("xlsx", "csv")
_OF_DATA = ("json",)
_OF_FIGURES = ("svg", "png")
ENDINGS = (*_OF_DOCUMENTS, *_OF_TABLES, *_OF_DATA, *_OF_FIGURES)


@dataclass
class Contents:
    """Each is made only if the format needs it. `document` is told whether figures will show."""

    document: Callable[[bool], Document] | None = None
    frames: Callable[[], Mapping[str, pd.DataFrame]] | None = None
    data: Callable[[], object] | None = None
    figure: Callable[[], Drawing] | None = None
    language: str = "en"

    def endings(self) -> list[str]:
        """Those that it can be saved with."""
        makers = {
            _OF_DOCUMENTS: self.document,
            _OF_TABLES: self.frames,
            _OF_DATA: self.data,
            _OF_FIGURES: self.figure,
        }
        return [ending for endings, maker in makers.items() if maker for ending in endings]


def as_json(data: object) -> str:
    return json.dumps(data, indent=2) + "\n"


def save(path: FilePath, contents: Contents, overwrite: bool = True) -> None:
    """Writes the file whole or not at all."""
    ending = re.sub("^htm$", "html", Path(path).suffix.lower()[1:])
    if ending not in contents.endings():
        choices = listed((f".{e}" for e in contents.endings()), len(ENDINGS), "or")
        raise InputError(f"{path}: the ending picks the format; use {choices}")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path} cannot be written: its folder does not exist; make it first")
    # Tables and JSON are for programs, and the same in every language.
    with speaking("en" if ending in _OF_TABLES + _OF_DATA else contents.language):
        write_whole(path, _rendered(Path(path), ending, contents), overwrite)


def _rendered(path: Path, ending: str, contents: Contents) -> str | bytes:
    """What goes into the file, from the one maker that its ending needs."""
    if ending in _OF_TABLES and contents.frames:
        return as_xlsx(contents.frames()) if ending == "xlsx" else as_csv(contents.frames())
    if ending in _OF_FIGURES and contents.figure:
        from mohr.report.formats.pictures import picture  # it loads NumPy

        return picture(contents.figure(), ending).data
    if ending in _OF_DATA and contents.data:
        return as_json(contents.data())
    assert contents.document is not None
    if ending == "txt":
        return as_text(contents.document(False))
    return _illustrated(path, ending, contents.document(True))


def _illustrated(path: Path, ending: str, document: Document) -> str | bytes:
    """The document with its figures; LaTeX and Markdown get theirs in a folder beside `path`."""
    from mohr.report.formats import html, latex, markdown, pdf  # they load NumPy

    if ending == "pdf":
        return pdf.as_pdf(document)
    if ending == "html":
        return html.as_html(document)
    folder = path.with_name(re.sub(r"[^A-Za-z0-9-]", "-", path.stem) + "-figures")
    write = latex.as_latex if ending == "tex" else markdown.as_markdown
    text, files = write(document, folder.name)
    if files:
        _write_folder(folder, files)
    return text


def _write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder} cannot be made ({error.strerror}); choose another name"
        ) from None
    for name, data in files.items():
        write_whole(folder / name, data)


class Displayed:
    """Prints as text, and shows typeset in a notebook."""

    def _document(self, illustrated: bool) -> Document:
        raise NotImplementedError

    def _language(self) -> str:
        return "en"

    def __str__(self) -> str:
        with speaking(self._language()):
            return as_text(self._document(False)).rstrip("\n")

    def _repr_html_(self) -> str:
        from mohr.report.formats.html import as_fragment  # it loads NumPy

        with speaking(self._language()):
            return as_fragment(self._document(True))
