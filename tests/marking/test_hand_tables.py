"""A person's whole table: marked row by row, however it was saved."""

import datetime
import io

import openpyxl
import pandas as pd
import pytest
from helpers import EXAMPLES, example, propped, refused, simple

HEAD = "member,from,to,coefficient,s,i,k,stiffness,product"
LEFT, RIGHT = "AB,0,3,5/12,3,45,1.5,1000,0.084375", "AB,3,6,5/12,3,45,1.5,1000,0.084375"


@pytest.fixture(scope="module")
def beam():
    return simple(6, EI=1000).load(member="AB", qy=-10).find(w="-uy(AB, 3)").solve()


def frame(*rows, head=HEAD):
    return pd.read_csv(io.StringIO("\n".join([head, *rows])), dtype=str)


def verdicts(marking):
    return list(marking.table()["verdict"])


def test_the_example_has_one_slip():
    marking = example("hand_check").solve().check(table=EXAMPLES / "hand_table.csv")
    assert verdicts(marking) == ["right", "right", "wrong", "right"]
    assert "uses 1/3 where 2/3 belongs" in marking.table()["remark"][2]
    assert not marking


@pytest.mark.parametrize(
    "rows",
    [
        [LEFT, RIGHT],
        ["AB,0,6,5/12,6,45,1.5,1000,0.16875"],
        ["AB,A,B,5/12,6,-45,-1.5,1000,0.16875"],
        ["AB,0,3,1/3,3,45,1.5,1000,0.0675", "AB,0,3,1/3,3,11.25,1.5,1000,0.016875", RIGHT],
        ["AB,0,3,0.4167,3,45,1.5,1000,0.0844", "AB,6,3,0.42,3,45,1.5,1000,0.085"],
    ],
)
def test_any_valid_decomposition_is_right(beam, rows):
    assert beam.check(table=frame(*rows))


def test_arithmetic_and_stretches_are_marked_apart(beam):
    rows = "AB,0,3,5/12,3,45,1.5,1000,0.84375", "AB,3,6,1/3,3,45,1.5,1000,0.0675", "sum,,,,,,,,0.9"
    table = beam.check(table=frame(*rows)).table()
    assert list(table["arithmetic"]) == ["wrong", "right", "rounded"]
    assert list(table["stretch"][:2]) == ["right", "wrong"]
    assert verdicts(beam.check(table=frame(LEFT, RIGHT, "Total,,,,,,,,0.20")))[2] == "wrong"


def test_missing_stretches(beam):
    marking = beam.check(table=frame(LEFT))
    assert [(gap.start, gap.end, float(gap.value)) for gap in marking.missing] == [(3, 6, 0.084375)]
    assert not marking


def test_flexibilities_and_either_state_on_the_primary_system():
    model = propped().load(member="AB", qy="-q").find(turn="phi(B)")
    solution, head = model.solve(redundants=["Ry(B)"]), f"result,{HEAD}"
    deltas = ["d11,AB,0,l,1/3,l,l,l,EI,l^3/(3 EI)", "d10,AB,0,l,1/4,l,-q l^2/2,l,EI,-q l^4/(8 EI)"]
    turn = [
        "turn,AB,0,l,1/2,l,-q l^2/8,1,EI,-q l^3/(16 EI)",
        ",AB,0,l,2/3,l,q l^2/8,1,EI,q l^3/(12 EI)",
    ]
    assert solution.check(table=frame(*deltas, *turn, head=head))
    assert solution.check(
        table=frame("turn,AB,0,l,1/12,l,-q l^2/2,3*(-1/2) + 1,EI,q l^3/(48 EI)", head=head)
    )
    slipped = deltas[1].replace("1/4", "1/3").replace("(8", "(6")
    assert verdicts(solution.check(table=frame(deltas[0], slipped, head=head))) == [
        "right",
        "wrong",
    ]


def test_the_stiffness_tells_the_action():
    solution = simple(GAs="GAs").load(member="AB", qy="-q").find(w="-uy(AB, l/2)").solve()
    bending = "AB,0,l,5/12,l,q l^2/8,l/4,EI,5 q l^4/(384 EI)"
    assert {gap.action for gap in solution.check(table=frame(bending)).missing} == {"V"}
    assert solution.check(table=frame(bending, "AB,0,l,1/2,l,q l/2,1/2,GAs,q l^2/(8 GAs)"))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_blank_sheet_can_be_filled_in(beam, tmp_path, ending):
    path = tmp_path / f"sheet.{ending}"
    beam.blank_sheet(path)
    sheet = (pd.read_csv if ending == "csv" else pd.read_excel)(path)
    assert list(sheet["to"]) == [3, 6]
    assert beam.check(
        table=sheet.assign(coefficient="5/12", s=3, i=45, k=1.5, stiffness=1000, product=0.0844)
    )
    with refused("exists already"):
        beam.blank_sheet(path)


CLEAN = f"{HEAD}\n{LEFT}\n{RIGHT}\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        GERMAN.encode(),
        GERMAN.replace(";1000;", ";1.000,0;").encode(),
        f"{CLEAN}Total,3,9,,6,90,3,2000,0.16875".encode(),
        f"Übung 3;;\n\n{GERMAN};;;\nSumme;;;;;;;;0,16875\n".encode("cp1252"),
        f"sep=;\n{GERMAN}".encode(),
        CLEAN.replace(",", "\t").encode(),
        CLEAN.replace(",", " , ").replace(HEAD[:6], " MEMBER").encode(),
        CLEAN.replace("1.5", '"1,5"').encode(),
        "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.split()).encode(),
        *(
            CLEAN.replace("5/12", date).encode()
            for date in ("12-May", "05. Dez", "2026-05-12", "5/12/2026", "46154")
        ),
    ],
)
def test_files_as_people_save_them(beam, tmp_path, data):
    (tmp_path / "hand.csv").write_bytes(data)
    marking = beam.check(table=tmp_path / "hand.csv")
    assert set(verdicts(marking)) == {"right"}
    assert list(marking.table()["stretch"][:2]) == ["right", "right"]


def test_a_workbook_with_a_title_and_dates(beam, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Exercise 3"], [], HEAD.split(",")):
        book.active.append(row)
    book.active.append(["AB", 0, 3, datetime.datetime(2026, 12, 5), 3, 45, 1.5, 1000, 0.084375])
    book.active.append(["AB", 3, 6, 5 / 12, 3, 45, 1.5, 1000, 0.084375])
    book.save(tmp_path / "hand.xlsx")
    marking = beam.check(table=tmp_path / "hand.xlsx")
    assert verdicts(marking) == ["right", "right"]
    assert "was read as 5/12" in marking.table()["remark"][0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("5/12", "2026-07-09"), ["row 2", "is a date"]),
        (CLEAN.replace(",45,", ",12-May,"), ["row 2", "i:", "is a date"]),
        (CLEAN.replace("1.5", "1,5"), ["row 2", "more cells", "decimal comma"]),
        (CLEAN.replace(",", ";").replace(";1000;", ";1,000;"), ["ambiguous", "thousands"]),
        (CLEAN.replace("AB,3", "BC,3"), ["row 3", "unknown member"]),
        (CLEAN.replace("AB,3,6", "AB,3,7"), ["row 3", "off the member"]),
        (CLEAN.replace("stiffness", "rigidity"), ["stiffness is missing"]),
        (CLEAN.replace("0.084375", "=D2*E2"), ["formula"]),
        ("a,b\n1,2", ["no header row"]),
        (HEAD, ["no filled rows"]),
    ],
)
def test_tables_that_are_refused(beam, tmp_path, text, words):
    (tmp_path / "hand.csv").write_text(text)
    with refused("hand.csv", *words):
        beam.check(table=tmp_path / "hand.csv")
