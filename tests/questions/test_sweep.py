"""Many sets of values: as arrays, and as a lecturer's table."""

import numpy as np
import pandas as pd
import pytest
from helpers import cantilever, fan, refused, simple

import mohr


def point_load():
    return simple().load(member="AB", at="a", Fy="-P").find(w="-uy(AB, b)").values(EI=1, P=1)


def deflection(l, a, b):
    near, far = np.minimum(a, b), l - np.maximum(a, b)
    return near * far * (l**2 - near**2 - far**2) / (6 * l)


def test_a_formula_on_arrays():
    result = cantilever().load(node="B", Fy="-F").values(EI=2).solve().find("-uy(B)")
    l = np.linspace(1, 2, 40_001)
    assert np.allclose(result.evaluate({"l": l, "F": -3}), -(l**3) / 2)
    frame = pd.DataFrame({"l": [1, 2], "F": 6, "student": "x"}, index=[7, 9])
    assert result.evaluate(frame).to_dict() == pytest.approx({7: 1, 9: 8})
    with pytest.warns(mohr.MohrWarning, match="l is not positive"):
        assert np.isnan(result.evaluate({"l": [1, -1], "F": 6})).tolist() == [False, True]
    with refused("F has no values"):
        result.evaluate({"l": l})
    with refused("did you mean EI"):
        result.evaluate({"l": l, "F": 1, "Ei": 3})


def test_a_curve_on_arrays():
    curve = point_load().values(l=6, a=2).solve().find("-uy(AB, x)")
    x = np.linspace(0, 6, 13)
    assert np.allclose(curve.evaluate({"x": x}), deflection(6, 2, x))


def test_rows_in_another_order_get_their_own_formula():
    values = pd.DataFrame({"l": 6, "a": [1, 4, 2, 5, 1.5], "b": 2})
    found = point_load().sweep(values)
    assert np.allclose(found["w"], deflection(6, values["a"], 2))
    assert not found["problem"].any()


def test_broken_rows_are_reported_and_the_others_kept():
    values = pd.DataFrame(
        {"l": [6, 6, -1, 6, 6, 6], "a": [1, 3, 1, 1, None, 1.5], "b": [2, 2, 2, 7, 2, 2]}
    )
    found = point_load().options(assume=["a < b"]).sweep(values)
    assert found["w"].notna().tolist() == [True, False, False, False, False, True]
    for row, words in ((1, "a < b"), (2, "l is not positive"), (3, "off the member"), (4, "empty")):
        assert words in found["problem"][row]


def test_a_row_that_is_a_mechanism():
    model = fan(A=(-1, "-a"), B=(1, "b")).values(F=1, EA=1).find(R="Ry(A) + Ry(B)")
    found = model.sweep(pd.DataFrame({"a": [1, 2, 3], "b": 2}))
    assert ["mechanism" in text for text in found["problem"]] == [False, True, False]


def test_files_units_and_a_document_for_each_row(tmp_path, capsys):
    model = cantilever().units(force="kN", length="m").load(node="B", Fy="-F").find(M="RM(A)")
    (tmp_path / "v.csv").write_text("Class\nname;l;F\n../a;2,5;4\nb;3000 mm;1 kN\nc;3 kN;1\n")
    found = model.values(EI=1).sweep(
        tmp_path / "v.csv", documents=f"{tmp_path}/out/{{name}}.txt", progress=True
    )
    assert found["M"].tolist()[:2] == pytest.approx([10, 3])
    assert "dimension" in found["problem"][2]
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["_a.txt", "b.txt"]
    assert "= 10 kN m" in (tmp_path / "out" / "_a.txt").read_text("utf-8")
    assert "documents" in capsys.readouterr().err
    with refused("two rows one file"):
        model.sweep(tmp_path / "v.csv", documents=f"{tmp_path}/same.txt")


def test_a_column_that_nearly_names_a_symbol():
    found = point_load().sweep(pd.DataFrame({"l": [6], "a": 1, "b": 2, "p": 5}))
    assert (
        found["w"][0]
        == point_load().sweep(pd.DataFrame({"l": [6], "a": 1, "b": 2, "P": 5}))["w"][0]
    )
    with refused("did you mean l"):
        point_load().sweep(pd.DataFrame({"l": [6], "a": 1, "b": 2, "L": 5}))


def test_no_row_is_dropped_for_reading_like_a_total(tmp_path):
    (tmp_path / "v.csv").write_text("name,l,a,b\nSum Wong,6,1,2\nB,6,4,2\nTotal,12,5,4\n")
    found = point_load().sweep(tmp_path / "v.csv")
    assert list(found["name"]) == ["Sum Wong", "B", "Total"]
    assert np.allclose(found["w"][:2], deflection(6, np.array([1, 4]), 2))
    assert np.isnan(found["w"][2])
    assert "total row" in found["problem"][2]
