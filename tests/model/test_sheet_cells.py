"""Users' tables, cell by cell: decimal marks, units, headers and empty rows."""

import math
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from helpers import cantilever, refused, workbook

from mohr.common import limits
from mohr.errors import LimitError
from mohr.model import grids, sheets
from mohr.model.columns import ColumnReader, near_miss


def sheet_of(source):
    return sheets.read_sheet(source, lambda row: len({"a", "b"} & set(row)), "a or b")


@pytest.fixture
def csv(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_text(text, encoding)
        return sheet_of(tmp_path / "t.csv")

    return read


def test_numbers_are_read_in_each_country_s_writing():
    for comma in (True, False, None):
        for text in ("1,234,567.5", "1.234.567,5", "1 234 567,5", "1'234'567.5", "1234567,5"):
            assert sheets.with_decimal_point(text, comma) == "1234567.5"
        for text in ("-1,234,567", "-1.234.567", "-1 234 567"):
            assert sheets.with_decimal_point(text, comma) == "-1234567"
        assert sheets.with_decimal_point("0,250", comma) == "0.250"
    assert sheets.with_decimal_point("1,250", True) == "1.250"
    assert sheets.with_decimal_point("1.250", False) == "1.250"
    for text, comma in [("1,250", False), ("1,250", None), ("1.250", True), ("1.250", None)]:
        with refused("ambiguous", "comma" if "," in text else "point"):
            sheets.with_decimal_point(text, comma)


@pytest.mark.parametrize(
    ("text", "comma"),
    [
        ("a;b\n1,5;2", True),
        ("a;b\n1.5;2", False),
        ("a;b\n1.5;2,5", None),
        ("a;b\n1,250;2", None),
        ("a;b\n1.250;2,5", True),
        ("a,b\n1,2", False),
        ('a,b\n"1,5",2', True),
        ('a,b\n"1,5", "2.5"', None),
    ],
)
def test_a_table_shows_its_decimal_mark(csv, text, comma):
    sheet = csv(text)
    assert sheet.decimal_comma is comma and sheet.is_csv


def test_rows_keep_the_numbers_that_the_user_sees(csv):
    sheet = csv("title;a\n\na;b;c\n1;2;3;;\n;;\na;b;c\n'-4\n")
    assert sheet.header == ["a", "b", "c"]
    assert sheet.rows == [(4, ["1", "2", "3"]), (7, ["-4", None, None])]
    with refused("row 3 has more cells"):
        csv("a,b\n1,2\n1,5,2")
    with refused("no header row", "a or b"):
        csv("c,d\n1,2")
    assert csv("a\n1").rows == [(2, ["1"])]
    with refused("no readable CSV"):
        csv("a,b\n" + "1" * 200_000)
    with refused("depends on the code page"):
        csv("a;b\n2*á;1", "cp1252")
    with refused("no stored value"):
        sheet.number_text("=A1")


def test_a_workbook_has_points_and_shows_a_formula_that_has_no_value(tmp_path):
    sheet = sheet_of(workbook(tmp_path / "t.xlsx", ["a", "b"], [4.0, "=1+1"], [2.5, None]))
    assert [(n, cells[:2]) for n, cells in sheet.rows] == [(2, [4, "=1+1"]), (3, [2.5, None])]
    assert sheet.decimal_comma is False and not sheet.is_csv


def test_a_table_past_the_limit_is_not_cut_short(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 3)
    top = [["title"]] * (grids.HEADER_WITHIN - 1) + [["a", "b"]]
    assert len(sheet_of(workbook(tmp_path / "t.xlsx", *top, *[[1, 2]] * 3)).rows) == 3
    with refused("3 rows", kind=LimitError):
        sheet_of(workbook(tmp_path / "t.xlsx", *top, *[[1, 2]] * 4))
    monkeypatch.setattr(grids, "_MOST_UNPACKED", 100)
    with refused("once unpacked", kind=LimitError):
        sheet_of(tmp_path / "t.xlsx")


def test_what_is_no_table_is_refused_as_what_it_is(tmp_path):
    for start, words in [(b"PK\x03\x04", "no readable xlsx"), (b"\xd0\xcf\x11\xe0", "old xls")]:
        (tmp_path / "t").write_bytes(start + b"rest")
        with refused(words):
            sheet_of(tmp_path / "t")
    with refused("[1] is no table"):
        sheet_of([1])


def test_units_are_told_from_other_words():
    units = {"[kN m]": "kN m", "m": "m", "(кН)": "kN", "°": "°", "-": "", "[1]": "", "[–]": ""}
    assert {cell: sheets.unit_in(cell) for cell in units} == units
    for cell in ("1", 1, "2 m", "*m", "left", "m^", "", "m*q"):
        assert sheets.unit_in(cell) is None, cell
    for header in ("L (m)", "L [m]", "L, m", " L in m"):
        assert sheets.without_unit(header) == ("L", "m")
    assert sheets.without_unit("Ry(Z)") == ("Ry(Z)", "")
    assert sheets.is_row_of_units(["-", None, "kN", " "])
    assert not sheets.is_row_of_units(["-", "-"]) and not sheets.is_row_of_units(["m", "3"])
    assert near_miss("L in m", ["l"]) and not near_miss("load (l)", ["l"])


@pytest.fixture
def reader():
    model = cantilever().units(force="kN", length="m").load(node="B", Fy="-F")
    return ColumnReader(model._structure, [])


def test_each_cell_has_its_number_or_its_problem(reader):
    column = reader.read("l", ["250 cm", None, "2 kN", "3 kN", "a", "1/3"])
    np.testing.assert_allclose(column.numbers, [2.5, *[math.nan] * 4, 1 / 3])
    assert column.exact[5] == sp.Rational(1, 3)
    assert list(column.problems) == [2, 3, 4]
    assert "dimension of kN" in column.problems[3] and "holds a symbol" in column.problems[4]
    for cells in ([1, 2], pd.Series([1, 2]), np.array([1.0, 2.0])):
        column = reader.read("l", cells)
        assert column.exact is None and column.numbers.tolist() == [1, 2]


def test_quantities_are_converted_however_many_they_are(reader):
    from mohr.model.units import _registry

    class Centimetres:
        """As much of a quantity as is read; a second registry would take long to load."""

        units = _registry().cm
        unit_items = None

        def __init__(self, magnitude):
            self.magnitude = magnitude

    few = reader.read("l", Centimetres(np.array([[30.0, math.inf]])))
    assert few.exact.tolist() == [[sp.Rational(3, 10), None]]
    many = np.arange(20_000.0)
    np.testing.assert_allclose(reader.read("l", Centimetres(many)).numbers, many / 100)
    mixed = [30 * _registry().cm, 2 * _registry().m]
    assert reader.read("l", mixed).numbers.tolist() == [0.3, 2]


def test_a_workbook_that_states_a_wrong_size_is_read_whole(tmp_path):
    sound = zipfile.ZipFile(workbook(tmp_path / "t.xlsx", ["a", "b"], [1, 2], [3, 4]))
    with sound, zipfile.ZipFile(tmp_path / "u.xlsx", "w") as wrong:
        for name in sound.namelist():
            wrong.writestr(name, re.sub(b'ref="A1:B3"', b'ref="A1:A1"', sound.read(name)))
    assert [cells[:2] for _, cells in sheet_of(tmp_path / "u.xlsx").rows] == [[1, 2], [3, 4]]


def test_a_quoted_cell_may_follow_a_space(csv):
    assert csv('a, b\n1, "2,5"').rows == [(2, ["1", "2,5"])]
