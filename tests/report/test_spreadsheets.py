"""Tables as xlsx and CSV lose nothing and run nothing; text survives a narrow code page."""

import csv
import io
from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas as pd
import pytest
import sympy as sp
from helpers import refused

import mohr
from mohr.report.dataframes import with_own_words, with_typed_numbers
from mohr.report.formats import spreadsheet
from mohr.report.formats.code_pages import for_standard_output
from mohr.report.formats.spreadsheet import as_csv, as_xlsx, typed_number

EXCEL_CELL = 32_767  # characters


def book_of(**frames):
    return openpyxl.load_workbook(io.BytesIO(as_xlsx(frames)))


def column(*cells):
    return pd.DataFrame({"a": pd.Series(cells, dtype=object)})


def rows_of(**frames):
    return list(csv.reader(io.StringIO(as_csv(frames))))


@pytest.mark.parametrize(
    ("text", "comma", "number"),
    [
        ("−1.50", False, "-1.50"),
        ("1,50", True, "1.50"),
        ("1.2e-3", False, "0.0012"),
        ("9" * 15, False, "9" * 15),
        ("9" * 16, False, None),
        ("007", False, None),
        ("12E3", False, None),
        ("5/12", False, None),
        (3, False, None),
    ],
)
def test_a_text_is_a_number_only_if_a_spreadsheet_keeps_all_of_it(text, comma, number):
    found = typed_number(text, comma)
    assert (found if found is None else str(found)) == number


@pytest.mark.parametrize(
    ("value", "stored"),
    [
        (sp.Integer(10**15 - 1), 10**15 - 1),
        (sp.Integer(2 * 10**15), "2" + "0" * 15),
        (sp.Integer(-2 * 10**15), "-2" + "0" * 15),
        (sp.Rational(5, 12), "5/12"),
        (sp.Float(0.25), 0.25),
        (np.int64(7), 7),
        (float("nan"), None),
        ("=1+1", "=1+1"),
        ("a\x07b\ufffe", "a b\ufffd"),
    ],
)
def test_a_cell_is_a_number_only_where_that_loses_nothing(value, stored):
    cell = book_of(t=column(value))["t"]["A2"]
    assert (cell.value, type(cell.value)) == (stored, type(stored))
    assert cell.data_type != "f"
    assert cell.number_format == ("General" if isinstance(stored, int | float) else "@")


def test_typed_numbers_keep_their_decimals_in_the_columns_that_are_marked():
    texts = ["1.50", "12", "5/12", "0." + "0" * 14 + "1", "0." + "0" * 15 + "1"]
    frame = with_typed_numbers(pd.DataFrame({"name": texts, "value": texts}), ["value"])
    names, values = book_of(t=frame)["t"].iter_cols(min_row=2)
    assert [cell.value for cell in names] == texts
    assert [cell.value for cell in values] == [1.5, 12, "5/12", 1e-15, 1e-16]
    assert [cell.number_format for cell in values] == [
        "0.00",
        "General",
        "@",
        "0." + "0" * 15,
        "General",
    ]


def test_a_mark_before_three_digits_is_read_only_as_the_tables_own_decimal_mark():
    def stored(*comma):
        page = book_of(t=with_typed_numbers(column("1,250", "1.250"), ["a"], *comma))["t"]
        return [cell.value for cell in page["A"][1:]]

    assert stored() == ["1,250", 1.25]
    assert stored(True) == [1.25, "1.250"]


def test_a_sheet_has_a_bold_head_that_stays_and_columns_that_fit_their_text():
    frame = pd.DataFrame({"a": [1, 2], "b": ["w" * 30, "w"], "c": ["w", "w" * 500]})
    book = book_of(first=frame, second=frame)
    assert book.sheetnames == ["first", "second"]
    page = book["second"]
    assert [[cell.font.bold for cell in row] for row in page] == [
        [True] * 3,
        [False] * 3,
        [False] * 3,
    ]
    assert page.freeze_panes == "A2"
    narrow, fitted, capped = (page.column_dimensions[letter].width for letter in "ABC")
    assert 8 < narrow < 15 and 30 < fitted < 35 and 40 < capped < 100


def test_a_text_too_long_for_a_cell_can_be_joined_again_from_its_parts():
    fits = "a" * (EXCEL_CELL - 1)
    texts = ["ab" * (EXCEL_CELL // 2 + 1), "\N{MATHEMATICAL ITALIC SMALL X}" * 40_000]
    book = book_of(t=column(fits, *texts))
    kept, *notes = (cell.value for cell in book["t"]["A"][1:])
    assert kept == fits
    _, *parts = book["long texts"].values
    for number, (text, note) in enumerate(zip(texts, notes, strict=True), 1):
        assert f"parts of text {number} on" in note
        own = [(part, content) for count, part, content in parts if count == number]
        assert [part for part, _ in own] == [1, 2, 3]
        assert "".join(content for _, content in own) == text
    assert all(len(content.encode("utf-16-le")) <= 2 * EXCEL_CELL for *_, content in parts)


@pytest.mark.parametrize(("rows", "columns"), [(2**20, 1), (1, 2**14 + 1)])
def test_a_table_larger_than_a_worksheet_is_refused(rows, columns, monkeypatch):
    """A worksheet has 2²⁰ rows, of which the head takes one, and 2¹⁴ columns."""
    monkeypatch.setattr(spreadsheet, "_xlsx_rows", lambda _: [["a"]])
    with refused("save it as CSV", kind=mohr.LimitError):
        as_xlsx({"t": pd.DataFrame(np.zeros((rows, columns)))})
    assert (
        book_of(t=pd.DataFrame(np.zeros((max(rows - 1, 1), max(columns - 1, 1)))))["t"]["A1"].value
        == "a"
    )


def test_nothing_in_a_csv_starts_a_formula():
    cells = ["=1+1", " @a", "-1.5e3", "+2", -3, -sp.Symbol("q"), "a-b", None]
    _, *rows = rows_of(t=column(*cells))
    assert [row[0] for row in rows] == ["'=1+1", "' @a", "-1.5e3", "+2", "-3", "(-q)", "a-b", ""]


def test_a_csv_spells_out_only_mohrs_own_signs():
    texts = ["δ10", "δ1,12", "peak × peak", 3]
    frame = with_own_words(pd.DataFrame({"own": texts, "users": texts}), "own", "absent")
    own, users = zip(*rows_of(t=frame)[1:], strict=True)
    assert own == ("delta_10", "delta_1_12", "peak x peak", "3")
    assert users == tuple(map(str, texts))


def test_several_tables_in_one_csv_say_where_each_row_belongs():
    assert rows_of(first=column(1), second=pd.DataFrame({"b": [2]})) == [
        ["table", "a", "b"],
        ["first", "1", ""],
        ["second", "", "2"],
    ]


@pytest.mark.parametrize(
    ("encoding", "text", "spelt"),
    [
        ("ascii", "δ10 Δl φ, δé", "delta_10 Delta_l phi, delta\\xe9"),
        ("ascii", "√2 √1.5 √(a) x² 10⁻¹²", "sqrt(2) sqrt(1.5) sqrt(a) x^2 10^-12"),
        ("cp1252", "é x² x⁴ − 1", "é x² x^4 - 1"),
        ("cp437", "√2 ⇒", "√2 =>"),
        ("ascii", "  δ      a\n  δ10  b", "  delta  a\n  delta_10  b"),
        ("utf-8", "δ  \n", "δ  \n"),
        (None, "δ", "δ"),
    ],
)
def test_what_the_output_cannot_encode_is_spelt_out(monkeypatch, encoding, text, spelt):
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", SimpleNamespace(encoding=encoding))
        found = for_standard_output(text)
    assert found == spelt


def test_a_table_without_rows_is_its_head_alone():
    assert list(book_of(t=column())["t"].values) == [("a",)]
