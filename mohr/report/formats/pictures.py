"""A drawing as the bytes of an image file."""

from __future__ import annotations

import hashlib
from typing import NamedTuple

from mohr.report.figures.drawing import Drawing
from mohr.report.formats.svg import figure_svg


class Picture(NamedTuple):
    data: bytes
    ending: str

    @property
    def name(self) -> str:
        """Named by its content, so that a new document never spoils an earlier one's figures."""
        return f"{hashlib.sha256(self.data).hexdigest()[:12]}.{self.ending}"


class Folder:
    """The pictures that a document links to, in a folder beside it."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.files: dict[str, bytes] = {}

    def add(self, picture: Picture) -> str:
        """Returns the path from the document to it."""
        self.files[picture.name] = picture.data
        return f"{self.name}/{picture.name}"


def picture(drawing: Drawing, ending: str) -> Picture:
    """As "svg" by our own writer; as "png" or "pdf" by matplotlib."""
    if ending == "svg":
        svg, _ = figure_svg(drawing)
        return Picture(svg.encode(), ending)
    from mohr.report.formats.plots import as_bytes, as_figure  # it loads matplotlib

    return Picture(as_bytes(as_figure(drawing), ending), ending)
