"""Classes and sweeps, with tables and names as people really have them."""

import contextlib
import io
import unicodedata
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pint
import pytest
from helpers import cantilever, example, refused, workbook

from mohr.cli import main
from mohr.report.formats.code_pages import for_standard_output


def tip():
    """w = F l³/3, since EI = 1."""
    return cantilever(EI=1).load(node="B", Fy="-F").find(w="-uy(B)")


CLASS = {"student": ["Ann", "Bob", "Cy"], "l": [1, 2, 3], "F": [3, 3, 1], "w": [1, -8, 9]}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(CLASS),
        pd.DataFrame(CLASS).convert_dtypes(),
        pd.DataFrame(CLASS).astype(str),
        pd.DataFrame(CLASS).astype(object),
        pd.DataFrame(CLASS).astype({"l": np.float32, "F": np.uint8, "w": np.float32}),
        pd.DataFrame(CLASS).astype({"student": "category", "l": "category"}),
        pd.DataFrame(CLASS).set_index("student"),
        pd.DataFrame(CLASS, index=[7, 7, 0]),
        pd.DataFrame(CLASS).assign(sent=pd.Timestamp("2020-01-01"), late=False),
        pd.DataFrame(CLASS).rename(columns={"student": 0}),
    ],
)
def test_a_class_as_a_dataframe(frame):
    marks = tip().mark(frame)
    assert list(marks["w verdict"]) == ["right", "wrong", "right"]
    assert list(marks["w true"]) == [1, 8, 9]
    assert list(marks["problem"]) == ["", "", ""]
    assert marks[frame.columns].equals(frame)
    assert list(tip().sweep(frame.drop(columns="w"))["w"]) == pytest.approx([1, 8, 9])


def files_for(names, folder, pattern="{student}.txt"):
    frame = pd.DataFrame({"student": names, "l": 1, "F": 3})
    tip().sweep(frame, documents=str(folder / pattern))
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*.txt")}


def test_names_that_differ_only_in_their_marks_stay_apart(tmp_path):
    names = ["किरण", "कोरण", "ศิริ", "ศุรุ"]
    assert files_for(names, tmp_path) == {f"{name}.txt" for name in names}


def test_one_name_in_two_encodings_is_one_file(tmp_path):
    with refused("two rows one file, JOSÉ.txt for rows 1 and 2"):
        files_for(["José", unicodedata.normalize("NFD", "JOSÉ")], tmp_path)


def test_names_that_windows_reserves(tmp_path):
    found = files_for(["Con", "AUX", "com1", "Conrad"], tmp_path, "{student}/{student}.txt")
    assert found == {"Con_/Con_.txt", "AUX_/AUX_.txt", "com1_/com1_.txt", "Conrad/Conrad.txt"}


def test_a_row_without_a_name_goes_by_its_number(tmp_path):
    found = files_for(["../Ann Lee", None, np.nan, " ", "?"], tmp_path)
    assert found == {"_Ann_Lee.txt", "row_2.txt", "row_3.txt", "row_4.txt", "row_5.txt"}


def test_student_numbers_beside_a_gap_get_no_decimals(tmp_path):
    assert files_for([1234, None], tmp_path) == {"1234.txt", "row_2.txt"}


def test_a_long_name_in_a_wide_script(tmp_path):
    assert files_for(["長" * 300], tmp_path) == {"長" * 66 + ".txt"}


def swept_to_xlsx(tmp_path, csv):
    tip().save(tmp_path / "m.toml")
    (tmp_path / "v.csv").write_text(csv, "utf-8")
    main(["sweep", *(str(tmp_path / name) for name in ("m.toml", "v.csv")), "-o", "a.xlsx"])
    return list(openpyxl.load_workbook("a.xlsx").active.iter_rows(min_row=2))


def test_numbers_from_a_csv_are_numbers_in_the_xlsx(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    csv = "id;group;card;l;F\n007;1;1234567890123456;2;1,50\n12;2;5;1/2;−2,4e1\n"
    first, second = swept_to_xlsx(tmp_path, csv)
    assert [cell.value for cell in first[:6]] == ["007", 1, "1234567890123456", 2, 1.5, 4]
    assert [cell.value for cell in second[:6]] == ["12", 2, "5", "1/2", -24, -1]
    assert [cell.number_format for cell in first[2:5]] == ["@", "General", "0.00"]


def test_a_word_among_numbers_leaves_them_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = swept_to_xlsx(tmp_path, "points,l,F\n0,1,1\n10.5,1,1\nabsent,1,1\n")
    assert [row[0].value for row in rows] == [0, 10.5, "absent"]


def test_what_a_killed_worker_left_of_a_file_is_cleared_away(tmp_path):
    for name in (".Ann.txt.123.part", ".Bob.txt.123.part"):
        (tmp_path / name).touch()
    files_for(["Ann"], tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"Ann.txt", ".Bob.txt.123.part"}


def test_a_class_in_xlsx_has_its_answers_as_numbers(tmp_path):
    tip().save(tmp_path / "m.toml")
    (tmp_path / "c.csv").write_text("l,F,w\n2,3,8.00\n2,3,F*l^3/3\n")
    model, students, marks = (str(tmp_path / name) for name in ("m.toml", "c.csv", "a.xlsx"))
    assert main(["check", model, "--class", students, "-o", marks]) == 0
    assert [cell.value for cell in openpyxl.load_workbook(marks).active["C"]] == ["w", 8, "F*l^3/3"]


def test_characters_that_xml_forbids(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [row] = swept_to_xlsx(tmp_path, "na\uffffme,l,F\nA\ufffeB\x01C,1,3\n")
    assert row[0].value == "A\ufffdB C"


def test_a_formula_with_no_stored_value_is_called_that(tmp_path):
    found = tip().sweep(workbook(tmp_path / "v.xlsx", ["l", "F"], [1, 3], ["=A2*2", 3]))
    assert found["w"][0] == 1
    assert found["problem"][1].startswith('l: "=A2*2" is a formula with no stored value')


def test_such_an_answer_leaves_the_others_marked(tmp_path):
    rows = ["l", "F", "w", "Ry(A)"], [1, 3, "=A2", 3]
    [marks] = tip().mark(workbook(tmp_path / "c.xlsx", *rows)).to_dict("records")
    assert (marks["w verdict"], marks["Ry(A) verdict"]) == ("", "right")
    assert marks["problem"].startswith('w: "=A2" is a formula with no stored value')


def test_a_formula_that_gave_an_empty_text_is_an_empty_cell(tmp_path):
    path = workbook(tmp_path / "c.xlsx", ["l", "F", "w"], [1, 3, '=IF(A2>5,A2,"")'])
    saved = zipfile.ZipFile(io.BytesIO(path.read_bytes()))
    with zipfile.ZipFile(path, "w") as as_excel_saves_it:
        for name in saved.namelist():
            as_excel_saves_it.writestr(name, saved.read(name).replace(b'"C2"', b'"C2" t="str"'))
    assert list(tip().mark(path)["problem"]) == ["it has no answers"]


def test_pints_pound_is_a_mass_and_that_of_a_text_a_force():
    units = pint.UnitRegistry()

    def reaction(**load):
        model = cantilever(2, EI=1).units(force="kip", length="ft").load(**load)
        return model.solve().find("Ry(A)").value

    assert reaction(node="B", Fy=-3000 * units.lbf) == reaction(node="B", Fy="-3000 lb") == 3
    with refused("pound is a mass", "lbf"):
        reaction(node="B", Fy=-3000 * units.lb)
    with refused("pound is a mass"):
        reaction(member="AB", qy=-3000 * units.lb / units.ft)
    with refused("pound is a mass"):
        result = tip().units(force="kip", length="ft").solve().find("w")
        result.evaluate({"l": 1, "F": np.array([1.0, 2.0]) * units.lb})


def printed(thing, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with contextlib.redirect_stdout(stream):
        print(thing, flush=True)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp1251", "cp437", "ascii"])
@pytest.mark.parametrize("name", ["portal", "arch", "truss"])
def test_a_solution_prints_into_a_file_on_windows(name, encoding):
    solution = example(name).solve()
    text = printed(solution, encoding)
    assert "\\" not in text
    assert len(text.splitlines()) == len(str(solution).splitlines())
    assert printed(solution, "utf-8") == f"{solution}\n"


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ("δ10 = -q l⁴/(8 EI) ≈ 2.5×10⁻³", "delta_10 = -q l^4/(8 EI) ~ 2.5×10^-3"),
        ("√2 F a² + √(a² + b²), √1,5.", "sqrt(2) F a² + sqrt(a² + b²), sqrt(1,5)."),
        ("ΔT α π² ∫ M M̄1 ⇒ Zürich 梁", "Delta_T alpha pi² integral M Mbar1 => Zürich \\u6881"),
        ("  φ      a  b\n  ───", "  phi    a  b\n  ---"),
        ("  φ  a", "  phi  a"),
        ("λ Λ", "lambda Lambda"),
    ],
)
def test_what_a_code_page_lacks_is_spelt_out(text, spelt):
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252")):
        assert for_standard_output(text) == spelt


def test_in_ascii_a_product_cannot_be_taken_for_the_position_x():
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "ascii")):
        assert for_standard_output("2 × x² · 1×10⁻⁵") == "2 * x^2 * 1*10^-5"
