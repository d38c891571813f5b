"""Rare turns of the code, each reached by a small structure with a closed form."""

import pytest
from helpers import cantilever, chain, refused, simple
from written import written


@pytest.mark.parametrize(("shape", "web"), [("I", 5), ("box", 3)])
def test_webs_that_are_wider_than_their_section(shape, web):
    with refused("the walls are thicker"):
        cantilever(1, E=1, section={"shape": shape, "b": 4, "h": 9, "tw": web, "tf": 1}).solve()


def test_lengths_and_cosines_are_announced():
    beam = chain(0, 1, 3, EI=1).support("A", "fixed").load(node="C", Fy=-1).find(w="uy(C)")
    assert "Lengths and distances:\nl(BC) = 3 - 1 = 2" in written(beam).text
    rafter = chain(0, (3, 4), EI=1).support("A", "fixed").load(node="B", Fy=-1).find(N="N(AB)")
    assert "and the cosines c with the axes" in written(rafter).text


@pytest.mark.parametrize("span", [{}, {"span": [1, 3]}])
def test_holding_forces_take_off_what_a_bar_has_grown(span):
    model = chain(0, 4, kind="bar", EA=8).support("A", "pin")
    held = model.load(member="AB", dT=1, alpha="1/8", **span).holding_forces({"B": (1, 0)})
    grown = 2 / 8 if span else 4 / 8
    assert held.numbers["B"] == (2 * (1 - grown), 0)
    assert held.cross_check()


def test_a_hinge_over_a_support_has_two_rotations():
    model = chain(0, 2, 6, EI=1).hinge("B").load(member="AB", qy=-3)
    model.support("A", "pin").support("B", "roller").support("C", "roller")
    with refused("phi(B) has no one value"):
        model.solve().find("phi(B)")
    assert model.solve().find("phi(AB, B)").value == 1  # q l³/24


@pytest.mark.parametrize("order", [1, -1])
def test_two_cuts_in_one_member(order):
    """A clamped beam with hinges released at a quarter and at a half: M is q l²/96 and q l²/24."""
    model = cantilever(8, EI=1).support("B", ["uy", "phi"]).load(member="AB", qy=-3)
    solution = model.solve(redundants=["M(AB, 2)", "M(AB, 4)"][::order])
    steps = {step["name"]: step["number"] for step in solution.to_dict(steps=True)["steps"]}
    assert [steps["X1"], steps["X2"]] == [2, 8][::order]
    assert solution.cross_check()


def test_the_words_of_an_ordinate_name_its_side_only_at_a_jump():
    model = simple(4, EI=1).load(member="AB", at=1, M=8).find(w="uy(AB, 2)", M="M(AB, 3)")
    steps = model.solve().to_dict(steps=True)["steps"]
    words = {step["name"]: step["words"] for step in steps}
    assert not any(side in words["M(AB, 3)"] for side in ("before", "after"))
    at_the_couple = {
        side: step["number"]
        for step in steps
        for side in ("just before 1", "just after 1")
        if side in step["words"] and step["name"].startswith("M(")
    }
    assert at_the_couple == {"just before 1": 2, "just after 1": -6}
