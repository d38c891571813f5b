"""Each public method is called as users call it, and held against a closed form."""

import json
import tomllib

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from helpers import assert_equal, cantilever, chain, propped, refused, simple

import mohr
from mohr import shapes
from mohr.cli import main


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def beam():
    """Two spans of a cantilever: 7 of the tip's 8 come from AB."""
    model = chain(0, 1, 2, EI=1).support("A", "fixed")
    return model.load(node="C", Fy=-3).find(w="-uy(C)")


def wire():
    """Stretched from 4 to 5, so N = 2."""
    return chain(0, 4, kind="bar", EA=8).support("A", "pin").holding_forces({"B": (0, 3)})


def two_diagrams():
    load = mohr.Diagram().add("l", q="q", EI="EI").add("l", q="q", EI="EI")
    return load, mohr.Diagram().add("2*l", shapes.Peak(1, at="1/2"))


def test_a_delta(here):
    delta = propped(3, EI=1).load(member="AB", qy=-8).solve(redundants="Ry(B)").delta(1, 0)
    assert (delta.value, delta.number, repr(delta)) == (-81, -81, "<δ10 = -81>")
    assert delta.totals().loc["AB", "contribution"] == delta.table()["contribution"].sum() == -81
    delta.save("d.json")
    delta.save("d.csv")
    assert json.loads((here / "d.json").read_text())["value"] == "-81"
    assert pd.read_csv("d.csv")["contribution"].sum() == -81


def test_a_result_is_saved_alone(here):
    result = beam().solve().find("w")
    result.save("w.json")
    result.save("w.csv", method="simpson")
    result.save("w.txt", language="de")
    assert json.loads((here / "w.json").read_text())["number"] == 8
    assert list(pd.read_csv("w.csv")["im"]) == ["(-9/2)", "(-3/2)"]
    assert "nach unten" in (here / "w.txt").read_text("utf-8")


def test_the_pieces_of_a_curve_in_json():
    pieces = simple(4).load(member="AB", at=1, Fy=-4).solve().find("M(AB, x)").to_dict()["pieces"]
    assert pieces == [
        {"start": "0", "end": "1", "value": "3*x"},
        {"start": "1", "end": "4", "value": "4 - x"},
    ]


def test_an_influence_line_is_saved(here):
    line = simple(4).solve().influence_line("Ry(B)", M=8)
    line.save("a.csv")
    line.save("a.svg")
    assert pd.read_csv("a.csv").values.tolist() == [["AB", 0, 4, -2]]
    assert (here / "a.svg").read_text("utf-8").startswith("<")


def test_extremes_compare_by_value_and_place():
    first, second = (beam().solve().largest("M") for _ in range(2))
    assert len({first, second, beam().solve().largest("M", "BC")}) == 2
    assert first != repr(first)
    assert first._repr_html_() == "&lt;-6 at 0 on AB&gt;"


def test_holding_forces(here):
    held = wire()
    assert (held.energy, held.numbers["B"]) == (1, (1.6, 1.2))
    assert held.table().loc["AB", ["stiffness", "elongation", "N"]].tolist() == [2, 1, 2]
    held.save("a.csv")
    assert pd.read_csv("a.csv")["N"].tolist() == [2]


def test_castigliano_and_least_work(here):
    solution = propped().load(member="AB", qy="-q").solve(redundants="Ry(B)")
    found = solution.castigliano("phi(B)")
    assert found.dummy
    assert found.load in found.table()["force"][0].free_symbols
    assert_equal(found.table()["contribution"].sum(), "q*l**3/(48*EI)")
    least = solution.least_work()
    assert sp.solve(least.equations[0], least.unknowns[0]) == least.values
    assert_equal(least.values[0], "3*q*l/8")


def test_products_of_shapes_and_diagrams():
    found = mohr.product(shapes.Triangle(2), shapes.Triangle(3), length=5)
    assert repr(found) == "<triangle × triangle: i*k*s/3 = 10>"
    assert found.inputs == {"s": 5, "i": 2, "k": 3}
    load, unit = two_diagrams()
    solved = mohr.compatibility(load, unit)
    assert_equal(solved.flexibility().loc["X1", "X1"], "2*l/(3*EI)")
    assert_equal(solved.redundants().loc["X1", "load term"], "q*l**3/(12*EI)")
    assert solved.cross_check()


HAND = pd.DataFrame({"member": "AB", "coefficient": "1/2", "s": ["1"], "i": "3", "k": "1.0"})


def test_a_marking_as_tables_and_as_json(here):
    marking = beam().solve().check({"w": 4}, table=HAND)
    assert not marking
    data = marking.to_dict()["table"]
    assert data["columns"] == {column: column for column in HAND}
    assert data["missing"] == [
        {"result": "w", "member": "BC", "action": "M", "from": "0", "to": "1", "value": "1"}
    ]
    assert marking.table()[["member", "verdict"]].values.tolist() == [
        ["AB", "wrong"],
        ["BC", "missing"],
    ]
    marking.save("m.xlsx")
    sheets = pd.read_excel("m.xlsx", sheet_name=None, dtype=object)
    assert sheets["table"].loc[0, ["coefficient", "s", "i"]].tolist() == ["1/2", 1, 3]
    assert sheets["claims"].loc[0, ["name", "verdict"]].tolist() == ["w", "wrong"]


def test_a_class_keeps_its_rows_whatever_is_wrong_with_them():
    model = simple().load(member="AB", at=2, Fy=-4).values(EI=1).find(R="Ry(B)")
    rows = [["a", 8, "1"], ["b", 1, "1"], ["c", 8, "1 +"], ["d", None, "1"], ["Total", 17, "3"]]
    marks = model.mark(pd.DataFrame(rows, columns=["name", "l", "R"]))
    assert list(marks["R verdict"]) == ["right", "", "", "", ""]
    for problem, words in zip(
        marks["problem"][1:], ["off the", "R: ", "l is empty", "total"], strict=True
    ):
        assert words in problem


def test_a_documents_warning_comes_back_from_a_sweep(here, corrupt_table):
    corrupt_table("triangle", "triangle", "s*i*k/2")
    with pytest.warns(mohr.MohrWarning, match="1.html: a cross-check disagrees"):
        model = cantilever(EI=1).load(node="B", Fy=1).find(w="uy(B)")
        model.sweep(pd.DataFrame({"l": [1]}), documents="{row}.html")


def test_a_load_is_added_to_a_files_single_one():
    text = 'nodes = { A = [0, 0], B = [2, 0] }\nmembers.AB = { nodes = ["A", "B"], EI = 1 }\n'
    text += 'supports.A = "fixed"\n[loads]\nnode = "B"\nFy = -1'
    model = mohr.Model.from_dict(tomllib.loads(text)).load(node="B", Fy=-2)
    assert model.solve().find("Ry(A)").value == 3
    assert model != "a model"


def in_symbols():
    return cantilever().load(node="B", Fy="-F").find(w="uy(B)")


def with_units():
    return in_symbols().units(force="kN", length="m").solve()


VALUES = pd.DataFrame({"l": [1], "F": 1, "EI": 1})
WRONG_CALLS = {
    "[nodes]: A is given twice": lambda: beam().node("A", 0, 0),
    "[supports] B: what it holds is given twice": lambda: beam().support("B", "pin", hold="pin"),
    "a model is saved as .toml or .json": lambda: beam().save("a.txt"),
    "is no model": lambda: mohr.Model.from_dict([]),
    "no member is named": lambda: beam().solve().largest("M", []),
    "there is no δ1,0": lambda: beam().solve().delta(1, 0),
    "there is no δ1,2": lambda: propped().solve().delta(1, 2),
    "there is no δ2,0": lambda: mohr.compatibility(*two_diagrams()).delta(2, 0),
    "there is no δ1,3": lambda: mohr.compatibility(*two_diagrams()).delta(1, 3),
    "is no shape": lambda: mohr.product(shapes.Triangle(1), "triangle"),
    "no linear combination": lambda: beam().solve().influence_line("uy(B)/uy(C)"),
    "needs an exact result": lambda: beam().solve(arithmetic="float").solve_for("a", "uy(B)"),
    "ask at a position": lambda: in_symbols().solve().solve_for("F", "uy(AB, x)"),
    "there is nothing to check": lambda: beam().solve().check(),
    "the tolerance 1 is no share": lambda: beam().solve().check({"w": 8}, tolerance=1),
    "the tolerance -0.1 is no share": lambda: beam().solve().check({"w": 8}, tolerance=-0.1),
    "give the table too": lambda: beam().solve().check({"w": 8}, result="w"),
    "the model has no [units]": lambda: beam().solve().find("w").to("mm"),
    "its symbols lack [values]": lambda: with_units().find("w").to("mm"),
    "it has no one dimension": lambda: with_units().find("uy(B) + phi(B)").to("mm"),
    "is no unit for a result in m": lambda: (
        beam().units(force="kN", length="m").solve().find("w").to("kN")
    ),
    "simpson has no rows": lambda: beam().solve().find("Ry(A)").table("simpson"),
    "integral has no rows": lambda: beam().solve().find("max(M())").table("integral"),
    "for its own values only": lambda: beam().solve(arithmetic="float").find("w").evaluate({}),
    "EI, F and l have no values": lambda: in_symbols().solve().find("w").evaluate({}),
    "differ in length": lambda: (
        in_symbols().solve().find("w").evaluate({"l": np.ones(2), "F": np.ones(3), "EI": 1})
    ),
    "l is given twice": lambda: (
        in_symbols().solve().find("w").evaluate({"l": 1, sp.Symbol("l"): 1})
    ),
    "l: it holds a symbol": lambda: in_symbols().solve().find("w").evaluate({"l": ["a"]}),
    "the model asks for nothing": lambda: cantilever().sweep(VALUES),
    "is no table; give a CSV": lambda: in_symbols().sweep([1, 2]),
    'unknown column "who"': lambda: in_symbols().sweep(VALUES, documents="{who}.txt"),
    "no column holds answers; name one w": lambda: in_symbols().mark(VALUES),
    "a linear structure under loads alone": lambda: beam().load(node="A", uy=1).solve().work(),
}


@pytest.mark.parametrize("words", WRONG_CALLS)
def test_a_wrong_call_is_refused(words):
    with refused(words):
        WRONG_CALLS[words]()


def test_where_a_file_cannot_be_written(here):
    (here / "taken.toml").mkdir()
    (here / "file").touch()
    with refused("is not a plain file"):
        beam().save("taken.toml")
    with refused("cannot be written", "check that its folder exists"):
        beam().save("nowhere/a.toml")
    with refused("cannot be made"):
        in_symbols().sweep(VALUES, documents="file/{row}.txt")


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("solve m.toml --exercise --format json", "an exercise has no JSON"),
        ("sweep m.toml v.csv -o a.pdf", "use .csv or .xlsx"),
        ("check m.toml --class v.csv -o a.pdf", "use .csv or .xlsx"),
        ("check m.toml --feedback a.pdf", "--feedback is for a class"),
        ("check m.toml --blank a.csv --table b.csv", "--blank writes a sheet"),
        ("check m.toml --blank a.csv -o b.csv", "--blank writes a sheet"),
        ("check m.toml --class v.csv --table b.csv", "--class gives a table of verdicts"),
        ("check m.toml --class v.csv --format json", "--class gives a table of verdicts"),
    ],
)
def test_options_that_do_not_go_together(here, capsys, words, told):
    beam().save("m.toml")
    assert main(words.split()) == 2
    assert told in capsys.readouterr().err


def test_options_take_the_place_of_the_models_settings(here, capsys):
    beam().units(force="kN", length="m").save("m.toml")
    main(
        [
            "solve",
            "m.toml",
            "--format",
            "json",
            "--arithmetic",
            "float",
            "--no-guard",
            "--deflection-unit",
            "cm",
        ]
    )
    result = json.loads(capsys.readouterr().out)["results"]["w"]
    assert result["arithmetic"] == "float"
    assert result["deflection"] == {"number": pytest.approx(800), "unit": "cm"}


def test_a_column_and_a_tolerance_on_the_command_line(here, capsys):
    cantilever(2, EI=1).load(node="B", Fy=3).find(w="uy(B)").claims(w=8.3).save("m.toml")
    (here / "t.csv").write_text("member,a=b,s,i,k\nAB,1/3,2,6,2")
    words = ["check", "m.toml", "--table", "t.csv", "--column", "a=b=coefficient", "--tolerance"]
    assert [main([*words, share]) for share in ("4%", "0.04", "3%")] == [0, 0, 1]
    with pytest.raises(SystemExit):
        main([*words, "a little"])
    assert "give a share such as 0.01 or 1%" in capsys.readouterr().err


def test_out_of_memory(here, capsys, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr("mohr.cli.commands.load", exhaust)
    assert main(["solve", "m.toml"]) == 2
    assert "out of memory" in capsys.readouterr().err
