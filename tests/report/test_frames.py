"""DataFrames of a solution, and the files that they and its documents are saved to."""

import json

import pandas as pd
import pytest
from helpers import assert_equal, cantilever, chain, continuous, exact, propped, refused, simple

from mohr.algebra.number import from_float
from mohr.common.sentences import language
from mohr.report.dataframes import acting, product_table_frame, shares_frame, solution_frames
from mohr.report.document import Document, Equation, Figures, Heading, Paragraph, Table, sentence
from mohr.report.maths.tree import letters
from mohr.report.output import Contents, Displayed, as_json, save
from mohr.report.style import Style


def three_spans():
    """Over spans of 3, 6 and 9: EI δ11 = 3, δ12 = 1, δ22 = 5 and δ10 = q l³/24 = 14."""
    model = continuous([3, 6, 9], EI=1).load(member="m0", qy="-112/9")
    return model.solve(redundants=["M(m0, n1)", "M(m1, n2)"])


def test_a_workbook_has_the_terms_of_each_coefficient_once():
    frames = solution_frames(three_spans()._solved, [], with_deltas=True)
    sums = frames["terms"].groupby("result", sort=False)["number"].sum()
    assert list(sums.items()) == [("δ10", 14), ("δ11", 3), ("δ12", 1), ("δ22", 5)]
    assert frames["flexibility"].values.tolist() == [["X1", 3, 1], ["X2", 1, 5]]
    assert frames["redundants"].values.tolist() == [
        ["X1", "M(m0, n1)", 14, -5, -5],
        ["X2", "M(m1, n2)", 0, 1, 1],
    ]
    assert frames["about"].values.tolist() == [["title", ""], ["arithmetic", "exact"]]


def test_a_workbook_without_the_coefficients_says_so():
    frames = solution_frames(three_spans()._solved, [], with_deltas=False)
    assert "flexibility" not in frames and frames["terms"].empty
    assert "left out" in set(frames["about"]["name"])


def test_a_term_names_its_shapes_their_way_and_their_ordinates():
    model = simple(6, EI=1).load(node="A", M=-2).load(node="B", M=5)
    (row,) = model.solve().find("phi(A)").table().to_dict("records")
    assert (row["s"], row["i"], row["k"], row["number"]) == (6, (2, 5), -1, -9)
    assert row["shapes"] == "trapezium × triangle (mirrored)"


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_shares_add_up_to_one_and_a_result_of_zero_has_none(arithmetic):
    """The outer half of a cantilever gives an eighth of the deflection of its tip."""
    model = chain(0, 3, 6, EI=1).support("A", "fixed").load(node="C", Fy=-1)
    totals = model.solve(arithmetic=arithmetic).find("uy(C)").totals()
    assert list(totals["share"]) == pytest.approx([7 / 8, 1 / 8])
    model = chain(0, 0.3, 0.6, EI=1).support("A", "pin").support("C", "roller")
    totals = model.load(node="B", Fy=-1).solve(arithmetic=arithmetic).find("phi(B)").totals()
    assert totals["share"].isna().all() and totals["number"].all()


def test_a_share_is_a_float_and_a_total_that_is_only_noise_has_none():
    model = chain(0, 3, 6, EI=1).support("A", "fixed").load(node="C", Fy=-1)
    assert model.solve().find("uy(C)").totals()["share"].dtype == float
    field = model.solve(arithmetic="float")._field
    sums = {(name,): from_float(size) for name, size in zip("abc", (0.1, 0.2, -0.3), strict=True)}
    assert shares_frame(field, "member", sums)["share"].isna().all()


def test_a_share_that_depends_on_symbols_is_a_formula():
    model = chain(0, "a", "a + b").support("A", "fixed").load(node="C", M=1)
    assert_equal(model.solve().find("phi(C)").totals().loc["AB", "share"], "a/(a + b)")


def test_what_acts_and_what_touches_are_told_apart():
    model = cantilever(4, EI=1).support("B", "roller", lift_off=True).load(node="B", Fy=1)
    model.node("C", 4, -3).support("C", "pin").member("c", "B", "C", kind="cable", EA=1)
    assert acting(model.solve()._structure) == {"acting": {"c": True}, "touching": {"B": False}}


def test_the_product_table_has_each_pair_both_ways():
    row = product_table_frame().loc["triangle", "triangle"]
    assert list(row) == [exact("s*i*k/3"), exact("s*i*k/6")]


def test_the_rows_of_a_method_lie_on_their_own_stretch():
    """Beyond the force, M falls from 12 and the unit moment from 4/3, both over a length of 4."""
    result = simple(6, EI=2).load(member="AB", at=2, Fy=-9).solve().find("-uy(AB, 2)")
    row = result.table("simpson").to_dict("records")[-1]
    assert [row[key] for key in ("start", "end", "s", "i1", "im", "i2")] == [2, 6, 4, 12, 6, 0]
    assert [row[key] for key in ("k1", "km", "k2", "stiffness", "note")] == [
        exact("4/3"),
        exact("2/3"),
        0,
        2,
        "",
    ]
    result = simple(6, EI=2).load(member="AB", qy=-2, span=[2, 6]).solve().find("-uy(AB, 2)")
    assert set(result.table("vereshchagin")["centroid"]) == {exact("4/3"), exact("10/3"), 4}


def test_a_row_of_a_settlement_names_its_cause_and_has_no_functions():
    model = simple(6, EI=2).load(node="B", uy=-3).load(node="B", M=1)
    *_, row = model.solve().find("phi(A)").table("integral").to_dict("records")
    assert "settlement" in row["note"] and pd.isna(row["M(x)"]) and pd.isna(row["origin"])
    assert (row["stiffness"], row["contribution"]) == (1, exact("-1/2"))


def test_the_beam_equation_has_a_curve_and_its_derivatives_on_each_stretch():
    model = chain(0, 4, EI=3).node("C", 6, 0).member("BC", "B", "C", EI=5).support("A", "fixed")
    table = model.load(node="C", M=-15).solve().find("uy(C)").table("beam-equation")
    _, row = table.values.tolist()
    assert row[:4] == [4, 6, 5, 15]
    assert_equal(row[4], "100 + 15*x")
    assert_equal(row[5], "200 + 100*x + 15*x**2/2")


def test_the_steps_hold_each_state_and_no_released_force():
    model = propped(6, EI=2).load(member="AB", qy=-3).find(p="phi(B)", top="max(M(AB))", R="Ry(A)")
    model.find(ratio="uy(AB, 2)/uy(AB, 3)", both="coefficients(phi(B))")
    steps = model.solve(redundants="Ry(B)").steps()
    assert list(dict.fromkeys(steps["state"])) == ["0", "1", "p"]
    unit = steps[steps["state"] == "1"].set_index("name")["value"]
    assert "Ry(B)" not in unit and (unit["Ry(A)"], unit["M(AB, A)"]) == (-1, 6)
    corners = chain(0, 2, 5, EI=1).support("A", "fixed").load(node="C", Fy="-F").find(R="Ry(A)")
    assert corners.solve().steps().set_index("name").loc["M(AB, B)", "value"] == exact("-3*F")


def test_blocks_lead_to_nothing_unless_they_are_told_to():
    blocks = [Paragraph([]), Equation(letters("x")), Table([], [], ""), Figures([], [])]
    assert not any(block.leads for block in blocks)
    assert not blocks[2].small and not Document("").landscape and Heading([]).level == 1


def test_a_sentence_takes_numbers_lists_and_mathematics_in_its_fields():
    x = letters("x")
    assert sentence("{a} and {b}{c}", a=0, b=[x, "y"], c=x) == ["0", " and ", x, "y", x]


def test_asking_for_nothing_gives_the_plain_style():
    assert Style.of(None) == Style()
    assert not Style().exact


def spoken(log):
    def document(illustrated):
        log.append((illustrated, language()))
        return Document("t", [])

    def data():
        log.append(language())
        return {"a": 1}

    return Contents(document, data=data, language="de")


def test_a_document_is_in_the_readers_language_and_data_in_english(tmp_path):
    log = []
    for name in ("a.txt", "a.md", "a.tex", "a.json"):
        save(tmp_path / name, spoken(log))
    assert log == [(False, "de"), (True, "de"), (True, "de"), "en"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "a.md", "a.tex", "a.txt"]
    assert (tmp_path / "a.md").read_text().startswith("# t")
    assert (tmp_path / "a.tex").read_text().startswith("\\documentclass")
    assert json.loads(as_json({"a": [1]})) == {"a": [1]}


def test_a_file_is_replaced_unless_that_is_forbidden(tmp_path):
    (tmp_path / "a.txt").write_text("old")
    with refused("a.txt"):
        save(tmp_path / "a.txt", spoken([]), overwrite=False)
    save(tmp_path / "a.txt", spoken([]))
    assert (tmp_path / "a.txt").read_text("utf-8").startswith("t\n")


def test_a_wrong_ending_or_folder_is_refused_with_the_choices(tmp_path):
    with refused("use .pdf, .html, .tex, .md, .txt or .json"):
        save(tmp_path / "a.svg", spoken([]))
    with refused("its folder does not exist"):
        save(tmp_path / "none" / "a.txt", spoken([]))


def test_a_second_document_may_share_the_folder_of_figures(tmp_path):
    solution = simple(4, EI=1).solve()
    solution.save(tmp_path / "a b.md")
    first = set((tmp_path / "a-b-figures").iterdir())
    simple(5, EI=1).solve().save(tmp_path / "a b.md")
    assert first and first < set((tmp_path / "a-b-figures").iterdir())


def test_figures_are_asked_for_in_a_notebook_and_not_in_print():
    class Shown(Displayed):
        def _document(self, illustrated):
            return Document("", [Paragraph(["drawn" if illustrated else "plain"])])

    assert str(Shown()) == "plain" and "<p>drawn</p>" in Shown()._repr_html_()
    with pytest.raises(NotImplementedError):
        str(Displayed())


def test_the_steps_have_the_moment_at_a_corner_that_no_product_needs():
    model = chain(0, (0, 3), (4, 3), (4, 1), EI=1).support("A", "fixed").load(node="D", Fx="F")
    steps = model.find(R="Rx(A)").solve().steps().set_index("name")["value"]
    assert steps["M(AB, B)"] == steps["M(CD, C)"] == exact("2*F")
