"""Tables of values and of students: each row has its own answer, problem and file."""

import math

import numpy as np
import pandas as pd
import pytest
from helpers import cantilever, refused

from mohr.api import classes, sweep
from mohr.api.file_names import make_folder, paths_for
from mohr.api.rows import LOST, TOTAL_ROW, warn_of_lost
from mohr.errors import MohrWarning


def beam():
    """Its tip sinks by F l³/6."""
    return cantilever(EI=2).load(node="B", Fy="-F").find(w="-uy(B)", r="Ry(A)")


def test_each_row_has_its_answer_or_its_own_problem():
    table = pd.DataFrame(
        {"name": ["Sum Wong", "b", "c", "d", "Total"], "L": [3, "a", None, "1/2", 2], "F": 4}
    )
    found = beam().sweep(table)
    np.testing.assert_allclose(found["w"], [18, math.nan, math.nan, 1 / 12, math.nan])
    fine, symbol, empty, _, total = found["problem"]
    assert (fine, total) == ("", TOTAL_ROW) and "holds a symbol" in symbol and "empty" in empty
    assert beam().sweep(table[:0]).empty
    assert list(beam().sweep(table[4:])["problem"]) == [TOTAL_ROW]


def test_units_come_from_a_header_or_from_the_row_under_it():
    model = beam().units(force="kN", length="m")
    table = pd.DataFrame({"l (m)": ["cm", 300, "2 m"], "F (N)": [None, 4000, 3000]})
    found = model.sweep(table)
    assert found["w"].tolist() == pytest.approx([18, 4]) and list(found.index) == [0, 1]
    assert list(found.columns) == [*table.columns, "w", "r", "problem"]
    with refused("has a unit, and the model has none"):
        beam().sweep(table)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (["l"], "F has no value"),
        (["l", "F", "l (m)"], "stands twice"),
        (["l", "F", "w"], "name of a result"),
        (["l", "F", "problem"], "name of a result"),
        (["l (own)", "F"], "unknown symbol"),
    ],
)
def test_unclear_columns_are_refused(columns, words):
    with refused("the table of values", words):
        beam().sweep(pd.DataFrame(2, [0], columns))


def test_a_result_is_evaluated_in_the_shape_of_its_values():
    tip = beam().solve().find("w")
    assert tip.evaluate({"l": 3, "F": "1/3"}) == pytest.approx(1.5)
    np.testing.assert_allclose(
        tip.evaluate({"l": [[3], [6]], "F": ["2", "4"]}), [[9, 18], [72, 144]]
    )
    found = tip.evaluate(pd.DataFrame({"l": 3, "F": 2, "who": "a"}, ["p", "q"]))
    assert found.to_dict() == pytest.approx({"p": 9, "q": 9})
    with pytest.warns(MohrWarning, match="F is empty or no finite"):
        assert np.isnan(tip.evaluate({"l": 3, "F": math.inf}))
    for values, words in [
        ({}, "F and l have no values"),
        ({"l": 2}, "F has no values"),
        ({"l": [1, 2], "F": [1, 2, 3]}, "differ in length"),
        ({"l": 2, "F": ["a"]}, "holds a symbol"),
        ({"l": 2, "F": 2, "who": 3}, "unknown symbol"),
        (pd.DataFrame({"L": [2], "F": 2}), "unknown symbol"),
    ]:
        with refused(words):
            tip.evaluate(values)
    with refused("its own values only"):
        beam().values(l=3, F=2).solve(arithmetic="float").find("w").evaluate({"l": 2})


def test_a_class_is_marked_as_far_as_its_answers_can_be_read():
    rows = [
        ("a", 2, 4, 5.33, 4),
        ("b", 3, "1/2", "2.25", "*"),
        ("c", 3, 4, None, None),
        ("d", None, 4, 18, 4),
        ("e", 3, "a", 18, 4),
        ("f", 3, 4, "*", None),
        ("Total", 3, 4, 18, 4),
    ]
    marks = beam().mark(pd.DataFrame(rows, columns=["name", "l", "F", "w", "r"]))
    assert marks["w true"][:2].tolist() == pytest.approx([16 / 3, 9 / 4], rel=1e-9)
    assert [bool(verdict) for verdict in marks["w verdict"]] == [True] * 2 + [False] * 5
    assert [bool(verdict) for verdict in marks["r verdict"]] == [True] + [False] * 6
    assert "wrong" not in set(marks["w verdict"]) and not marks["problem"][0]
    words = ["r", "no answers", "l is empty", "holds a symbol", "w", TOTAL_ROW]
    assert all(word in problem for word, problem in zip(words, marks["problem"][1:], strict=True))
    with refused("no column holds answers; name one w or r"):
        beam().mark(pd.DataFrame({"l": [2], "F": 3}))


def test_rows_of_killed_workers_are_named_and_their_drafts_cleared(tmp_path, monkeypatch):
    monkeypatch.setattr(sweep, "each", lambda *_: [["a doubt"], None])
    monkeypatch.setattr(classes, "each", lambda *_: [{"problem": ""}, None])
    table, pattern = pd.DataFrame({"l": [2, 3], "F": 3}), str(tmp_path / "{row}.txt")
    for run in (
        lambda: beam().sweep(table, documents=pattern),
        lambda: beam().mark(table.assign(w=1), feedback=pattern),
    ):
        (tmp_path / ".2.txt.77.part").touch()
        with pytest.warns(MohrWarning) as caught:
            assert list(run()["problem"]) == ["", LOST]
        assert "for row 2:" in str(caught[-1].message) and not list(tmp_path.iterdir())
    with pytest.warns(MohrWarning, match="for rows 1 and 5:"):
        warn_of_lost([0, 4], "marks")


def test_each_row_gets_a_file_of_its_own_in_the_folder_named(tmp_path):
    table = pd.DataFrame({"who": ["../a  b", "?!", "con", 7.0, "कि-x", "𠀀" * 99, "Con"]})
    paths = paths_for("aux/{who}.{row}.txt", table, range(6))
    assert {str(path.parent) for path in paths} == {"aux"}
    assert [path.stem for path in paths[:5]] == ["_a_b.1", "row_2.2", "con_.3", "7.4", "कि-x.5"]
    assert 100 < len(paths[5].name.encode()) < 255
    with refused("for rows 3 and 7"):
        paths_for("{who}.txt", table, range(7))
    with refused("unknown column", "who"):
        paths_for("{name}.txt", table, [0])
    for _ in range(2):
        make_folder(tmp_path / "a" / "b" / "c.txt")
    (tmp_path / "a" / "b" / "file").touch()
    with refused("cannot be made"):
        make_folder(tmp_path / "a" / "b" / "file" / "c.txt")


def test_a_class_keeps_the_symbols_that_have_no_column():
    marks = beam().mark(pd.DataFrame({"l": [3, 3], "w": ["9*F/2", "9*F"]}))
    assert [verdict == "wrong" for verdict in marks["w verdict"]] == [False, True]
    assert not any(marks["problem"])
