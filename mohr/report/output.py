"""Writes a document, or its tables, in the format that the file's ending names."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mohr.common.sentences import speaking
from mohr.errors import InputError, listed
from mohr.model.files import FilePath, write_whole
from mohr.report.document import Document

ENDINGS = ("pdf", "html", "tex", "md", "txt", "xlsx", "csv", "json", "svg", "png")


@dataclass
class Contents:
    """Each is made only if the format needs it. `document` is told whether figures will show."""

    document: Callable[[bool], Document] | None = None
    frames: Callable[[], Mapping[str, Any]] | None = None
    data: Callable[[], Any] | None = None
    figure: Callable[[], Any] | None = None
    language: str = "en"

    def endings(self) -> list[str]:
        makers = [self.document] * 5 + [self.frames] * 2 + [self.data] + [self.figure] * 2
        return [ending for ending, maker in zip(ENDINGS, makers, strict=True) if maker]


def as_json(data: Any) -> str:
    return json.dumps(data, indent=2) + "\n"


def save(path: FilePath, contents: Contents, overwrite: bool = True) -> None:
    ending = re.sub("^htm$", "html", Path(path).suffix.lower()[1:])
    if ending not in contents.endings():
        choices = listed((f".{e}" for e in contents.endings()), 12, "or")
        raise InputError(f"{path}: the ending picks the format; use {choices}")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path} cannot be written: its folder does not exist; make it first")
    # Tables and JSON are for programs, and the same in every language.
    with speaking("en" if ending in ("xlsx", "csv", "json") else contents.language):
        write_whole(path, _rendered(Path(path), ending, contents), overwrite)


def _rendered(path: Path, ending: str, contents: Contents) -> str | bytes:
    if ending in ("xlsx", "csv") and contents.frames:
        from mohr.report.formats.spreadsheet import as_csv, as_xlsx

        return as_xlsx(contents.frames()) if ending == "xlsx" else as_csv(contents.frames())
    if ending in ("svg", "png") and contents.figure:
        from mohr.report.formats.pictures import picture

        return picture(contents.figure().figure(), ending).data
    if ending == "json" and contents.data:
        return as_json(contents.data())
    assert contents.document is not None
    from mohr.report.formats import html, latex, markdown, pdf, terminal

    document = contents.document(ending != "txt")
    if ending == "pdf":
        return pdf.as_pdf(document)
    if ending in ("html", "txt"):
        return html.as_html(document) if ending == "html" else terminal.as_text(document)
    folder = path.with_name(re.sub(r"[^A-Za-z0-9-]", "-", path.stem) + "-figures")
    text, files = (latex.as_latex if ending == "tex" else markdown.as_markdown)(
        document, folder.name
    )
    try:
        if files:
            folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder} cannot be made ({error.strerror}); choose another name"
        ) from None
    for name, data in files.items():
        write_whole(folder / name, data)
    return text


class Displayed:
    """Prints as text, and shows typeset in a notebook."""

    def _document(self, illustrated: bool) -> Document:
        raise NotImplementedError

    def _language(self) -> str:
        return "en"

    def __str__(self) -> str:
        from mohr.report.formats.terminal import as_text

        with speaking(self._language()):
            return as_text(self._document(False)).rstrip("\n")

    def _repr_html_(self) -> str:
        from mohr.report.formats.html import as_fragment

        with speaking(self._language()):
            return as_fragment(self._document(True))
