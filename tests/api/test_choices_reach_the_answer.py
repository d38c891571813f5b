"""Each argument of a method or option of the command changes what it says, and nothing else."""

import gc
import inspect
import io
import json
import re
import sys
import warnings

import pandas as pd
import pytest
from helpers import cantilever, chain, exact, propped, refused

import mohr
from mohr.api import sweep
from mohr.api.lines import InfluenceLine
from mohr.api.marks import Marking
from mohr.api.result import Result
from mohr.api.solution import Solution
from mohr.cli import commands, main
from mohr.cli.arguments import parse
from mohr.common import limits
from mohr.errors import LimitError, MohrWarning, warn


def beam():
    """Its tip sinks by 4·27/6 = 18."""
    return cantilever(3, EI=2).load(node="B", Fy=-4).find(w="-uy(B)")


def test_all_methods_and_the_command_show_as_many_digits():
    methods = [mohr.Model.sweep, mohr.Model.figure, Solution.save, Solution.figure]
    methods += [Result.save, Marking.save, InfluenceLine.figure]
    defaults = {inspect.signature(method).parameters["digits"].default for method in methods}
    assert defaults == {parse(["solve", "m"]).digits}


def test_json_has_the_steps_only_when_asked(tmp_path):
    solution = propped(4, EI=2).load(member="AB", qy=-3).find(r="Ry(B)").solve()
    solution.save(tmp_path / "s.json")
    data = solution.to_dict()
    assert "steps" not in data and json.loads((tmp_path / "s.json").read_text()) == data
    assert "quadrature" not in data["results"]["r"]
    assert [redundant["name"] for redundant in data["redundants"]] == ["X1"]
    assert set(solution.least_work().cross_check().table()["result"]) == {"X1"}


def test_a_document_is_saved_in_the_language_asked_for(tmp_path):
    solution = beam().solve()
    for answer in (solution.check({"w": -18}), solution.castigliano("w")):
        texts = []
        for keys in ({}, {"language": "ru"}):
            answer.save(tmp_path / "a.txt", **keys)
            texts.append((tmp_path / "a.txt").read_text("utf-8"))
        assert [bool(re.search("[а-я]", text)) for text in texts] == [False, True]
    solution.check({"w": -18}).save(tmp_path / "a.json", language="ru")
    saved = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert saved == solution.check({"w": -18}, language="ru").to_dict()


def test_a_total_row_is_called_so():
    rows = [("AB", 0, 3, "1/3", -12, -3, 2, 18), ("total", *[None] * 6, 18)]
    hand = pd.DataFrame(
        rows, columns=["member", "from", "to", "coefficient", "i", "k", "EI", "contribution"]
    )
    marked = beam().solve().check({}, table=hand, result="w").table()
    assert list(marked["member"]) == ["AB", "total"] and marked["from"][1] == ""


def test_a_travelling_load_takes_the_unit_of_its_kind():
    solution = beam().units(force="kN", length="m").solve()
    assert solution.influence_line("RM(A)", Fy="-2000 N").at("AB", 3) == 6
    assert solution.influence_line("RM(A)", M="-2000 N*m").at("AB", 1) == 2


def test_a_held_bar_s_force_is_its_stiffness_times_its_elongation():
    held = chain(0, 3, kind="bar", EA=21).support("A", "pin").holding_forces({"B": [0, 4]})
    assert held.table().loc["AB", "N"] == 7 * (5 - 3)


def test_a_train_without_an_extreme_is_refused_in_every_whole_answer():
    solution = cantilever(3).load(member="AB", train=[0], Fy=-2).solve()
    for ask in (solution.to_dict, solution.__str__):
        with refused("no extreme is asked for"):
            ask()
    with refused("no linear combination"):
        beam().solve().castigliano("uy(B)^2")


def test_a_refusal_names_the_file_and_the_entry_or_else_the_query(tmp_path):
    beam().find(far="M(AB, 9)").save(tmp_path / "m.toml")
    solution = mohr.load(tmp_path / "m.toml").solve()
    with refused("[find] far"):
        solution.find("far")
    with refused('the query "M(AB, 8)"'):
        solution.find("M(AB, 8)")
    with refused("m.toml: [nodes] C"):
        mohr.load(tmp_path / "m.toml").node("C", [1, 1]).solve()


def test_a_model_is_saved_as_it_was_given_and_within_the_limit(tmp_path, monkeypatch):
    model = mohr.Model("Träger", EI=2).node("A", [0, 0]).node("B", 3, 0).member("AB", "A", "B")
    model.support("A", "pin", spring={"phi": 5}).load(node="B", Fy=-4).save(tmp_path / "m.json")
    assert "Träger" in (tmp_path / "m.json").read_text("utf-8")
    assert mohr.load(tmp_path / "m.json").solve().find("phi(A)").value == exact("-12/5")
    monkeypatch.setattr(limits, "FILE_BYTES", 50)
    with refused("would not load again", kind=LimitError):
        model.save(tmp_path / "m.json")


def test_windows_text_is_doubted_only_for_its_letters(tmp_path):
    path = tmp_path / "m.toml"
    beam().save(path)
    text = path.read_text()
    path.write_text('title = "30°"\n' + text, "cp1252")
    with warnings.catch_warnings(action="error"):
        mohr.load(path)
    path.write_text('title = "Träger"\n' + text, "cp1252")
    with pytest.warns(MohrWarning, match="Windows-1252"):
        mohr.load(path)


def test_each_document_of_a_sweep_tells_its_doubts_and_no_bar_shows(tmp_path, capsys, monkeypatch):
    model = cantilever(EI=2).load(node="B", Fy=-4).find(w="-uy(B)")
    model.mark(pd.DataFrame({"l": [3], "w": 18}))
    monkeypatch.setattr(Solution, "save", lambda *_, **__: warn("a doubt"))
    told = []
    monkeypatch.setattr(sweep, "warn", told.append)
    with warnings.catch_warnings(action="ignore"):
        model.sweep(pd.DataFrame({"l": [2, 3]}), documents=str(tmp_path / "{row}.txt"))
    assert told == [f"{tmp_path / name}: a doubt" for name in ("1.txt", "2.txt")]
    assert not capsys.readouterr().err


def test_options_are_read_as_typed(capsys):
    shares = [parse(["check", "m", "--tolerance", text]).tolerance for text in ("25%", "0.25")]
    assert shares == [0.25, 0.25]
    assert parse(["solve", "m", "--exact"]).exact and parse(["table"]).format == "text"
    for words, status in [([], 2), (["--version"], 0)]:
        with pytest.raises(SystemExit) as caught:
            parse(words)
        assert caught.value.code == status
    assert capsys.readouterr().out == f"mohr {mohr.__version__}\n"


def test_options_take_the_place_of_the_file_s_settings(tmp_path):
    path = str(tmp_path / "m.toml")
    beam().units(force="kN", length="m").save(path)
    words = ["solve", path, "--no-guard", "--arithmetic", "float", "--deflection-unit", "mm"]
    structure = commands._model_to_solve(parse(words))._structure
    assert (structure.guard, structure.arithmetic) == (False, "float")
    assert structure.values.units.deflection == "mm"


def test_commands_write_what_they_are_asked_for(tmp_path, capsys, monkeypatch, corrupt_table):
    monkeypatch.chdir(tmp_path)
    assert main(["new", "beam"]) == 0 and "mohr solve beam.toml" in capsys.readouterr().out
    beam().save("m.toml")
    assert main(["check", "m.toml", "--blank", "blank.csv", "--method", "simpson"]) == 0
    columns = beam().solve().blank_sheet(method="simpson").columns
    assert list(pd.read_csv("blank.csv").columns) == list(columns)
    assert main(["solve", "m.toml", "-o", "blank.csv"]) == 0  # an output may be written again
    corrupt_table("triangle", "triangle", "s*i*k/2")
    assert main(["solve", "m.toml", "--cross-check", "-o", "out.csv"]) == 1


def test_the_command_reads_the_words_of_its_process_and_writes_utf_8(monkeypatch):
    output = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr(sys, "stdout", output)
    monkeypatch.setattr(sys, "argv", ["mohr", "table"])
    usual = gc.get_threshold()
    try:
        gc.set_threshold(700)
        assert main() == 0 and gc.get_threshold()[0] > 700
    finally:
        gc.set_threshold(*usual)
    assert not output.buffer.getvalue().decode("utf-8").isascii()


def test_the_work_is_refused_with_the_reason_why_it_is_not_found(monkeypatch):
    monkeypatch.setattr("mohr.api.solution.clapeyron", lambda _: None)
    with refused("needs a linear structure"):
        beam().solve().work()
    monkeypatch.setattr("mohr.api.solution.energy_left_out", lambda _: "Too long.")
    with refused("Too long; ask for U()"):
        beam().solve().work()


def test_the_notes_tell_an_order_that_a_result_took_from_the_values():
    solution = cantilever(9).load(member="AB", at="a", Fy=-4).values(a=5, c=2).solve()
    before = solution.notes
    solution.find("M(AB, c)")
    assert any("a - c > 0" in note for note in set(solution.notes) - set(before))
