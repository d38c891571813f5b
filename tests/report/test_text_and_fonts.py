"""Lines of plain text keep to their width, and the fonts of a page are chosen and cut alike."""

import base64
import io
import re
from types import SimpleNamespace

import pytest
from fontTools.ttLib import TTFont
from matplotlib import font_manager

from mohr.report.document import Document, Lines, Table
from mohr.report.formats import font, plot_labels
from mohr.report.formats.terminal import WIDTH, as_text


def lines_of(block):
    return as_text(Document("", [block])).splitlines()


def table(columns, *rows):
    return Table([[""]] * len(columns), [[[cell] for cell in row] for row in rows], columns)


def test_a_pair_with_one_long_half_still_keeps_to_the_width():
    lines = lines_of(Lines([["peak × " + "word " * 30 + "end"]]))
    assert len(lines) == 2 and max(map(len, lines)) <= WIDTH


def test_one_long_term_among_short_ones_breaks_at_its_spaces():
    lines = lines_of(Lines([["a + " + "factor " * 30 + "end"]]))
    assert " ".join(lines).split() == ["a", "+", *["factor"] * 30, "end"]


@pytest.mark.parametrize("cells", [("peak × parabola", "2"), ("peak × 2 parabolas", "peak × peak")])
def test_a_column_with_a_number_in_it_is_no_column_of_shapes(cells):
    """The column beside it is the wider one, so it gives way."""
    lines = lines_of(table("LL", *([cell, "word " * 17 + "end"] for cell in cells)))
    assert lines[2].startswith(f"  {cells[0]}  ")


def test_a_product_of_letters_is_no_pair_of_shapes():
    lines = lines_of(table("LL", ["a b c d × e f g h", "word " * 17 + "end"]))
    assert lines[2].startswith("  a b c d × e f g h  word")


def test_no_line_of_a_crowded_table_is_too_long_and_no_word_is_lost():
    cells = [f"{'abcdefghijkl'[n] * (3 + n)} z" for n in range(12)]
    _, _, *lines = lines_of(table("lL" * 6, cells))
    assert max(map(len, lines)) <= WIDTH
    assert sorted("".join(lines).replace(" ", "")) == sorted("".join(cells).replace(" ", ""))


def test_the_font_of_a_page_is_not_dated_so_a_document_is_the_same_each_time():
    data = base64.b64decode(re.search(r"base64,([^)]+)", font.font_face("Я"))[1])
    cut = TTFont(io.BytesIO(data))
    assert cut["head"].modified == font._open()["head"].modified
    assert not {"fpgm", "prep", "GPOS"} & set(cut.keys())


def test_of_the_installed_fonts_regular_faces_come_first(monkeypatch):
    faces = [
        ("A", "italic", 400),
        ("B", "normal", 700),
        ("C", "normal", 400),
        ("Last Resort", "normal", 400),
    ]
    entries = [
        SimpleNamespace(name=n, fname=n, style=style, weight=weight) for n, style, weight in faces
    ]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", entries)
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    assert [entry.name for entry in plot_labels._installed.__wrapped__()] == ["C", "B", "A"]


def test_a_font_that_has_been_removed_has_no_characters(tmp_path):
    assert not plot_labels._has(str(tmp_path / "gone.ttf"), "a")
