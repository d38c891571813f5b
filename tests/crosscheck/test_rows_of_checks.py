"""What the checks of places and of holding forces compare."""

import pytest
import sympy as sp
from helpers import chain, simple

from mohr.crosscheck.special import of_special


def rows_of(model, query):
    solution = model.solve()
    return list(of_special(solution._basis.routes, solution.find(query)._answer))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("value", [7, 1])
def test_a_place_at_a_jump_may_have_the_value_on_one_side_only(sign, value):
    """From 13 at A the shear falls to 7, and then jumps to 1."""
    model = simple(9, EI=7).load(member="AB", at=3, Fy=-6 * sign).load(member="AB", qy=-2 * sign)
    rows = rows_of(model, f"solve(x, V(AB, x) = {sign * value})")
    assert float(rows[0].name.rpartition("=")[2]) == 3
    assert all(route.agrees for row in rows for route in row.routes)


def test_a_stretch_is_checked_at_its_middle():
    model = simple(9, EI=7).load(member="AB", at=3, Fy=-9)
    row, _ = rows_of(model, "solve(x, M(AB, x) = 27 - 3*x)")
    assert [float(route.value) for route in row.routes] == pytest.approx([9, 9])


def test_the_sought_symbol_is_no_stand_in():
    [row] = rows_of(simple(9, EI=7).load(member="AB", qy="-q"), "solve(q, Ry(A) = 18)")
    assert row.name.endswith("q = 4")
    assert row.routes[1].remark == "to 1e-08"


@pytest.mark.parametrize(
    ("load", "growth"),
    [({"dT": "x^2", "alpha": 0.01}, 0.01 * 4**3 / 3), ({"misfit": 0.2, "span": [1, 3]}, 0.2)],
)
def test_holding_forces_with_factored_strains_and_a_spring_off_the_origin(load, growth):
    """The bar of 4 becomes 5."""
    model = chain((1, 2), (5, 2), kind="bar", EA="EA").support("A", "pin")
    model.support("B", spring={"uy": 2}).load(member="AB", **load, case="warm")
    held = model.options(factors={"warm": 1.5}).holding_forces({"B": (0, 3)})
    pull = 10 * (1 - 1.5 * growth)
    forces = [sp.sympify(force).subs("EA", 40) for force in held.forces["B"]]
    assert forces == pytest.approx([0.8 * pull, 0.6 * pull + 6])
    check = held.cross_check()
    assert check
    assert "stand-ins" in check.table()["remark"].iloc[-1]
