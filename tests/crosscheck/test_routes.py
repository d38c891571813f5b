"""Each route and each course check catches a planted fault."""

import pytest
from helpers import cantilever, chain, example, propped, simple

from mohr.analysis import loading, method, statics
from mohr.analysis.axes import straight
from mohr.crosscheck import displacement


def failing(solution):
    return {check.kind for check in solution.cross_check().checks if not check.holds}


def agreement(solution, query):
    return [route.agrees for route in solution.find(query).cross_check().routes[1:]]


def test_a_sound_solution_passes_every_kind_of_check():
    check = example("portal").solve().cross_check()
    kinds = {"equilibrium", "joint", "row", "column", "universal", "deformation", "energy"}
    assert {one.kind for one in check.checks if one.holds} == kinds
    assert {route.remark for route in check.routes} == {"", "exact"}
    assert list(check.table()["route"][:3]) == [
        "table",
        "direct integration",
        "displacement method",
    ]


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_wrong_flexibility(corrupt_table, arithmetic):
    corrupt_table("triangle", "triangle", "s*i*k/4")
    solution = propped(4, EI=9).load(member="AB", qy=-2).solve(arithmetic=arithmetic)
    assert {"row", "universal", "deformation"} <= failing(solution)
    assert "column" not in failing(solution)
    assert agreement(solution, "Ry(B)") == [False, False]


def test_a_wrong_load_term(corrupt_table):
    corrupt_table("parabola", "triangle", "s*i*k/4")
    assert failing(propped().load(member="AB", qy="-q").solve()) == {
        "column",
        "deformation",
        "energy",
    }


def test_the_large_float_path_reads_the_table_too(corrupt_table):
    model = chain(*range(14), EI=1).load(member="AB", qy=-1).support("A", "pin")
    for node in "BCDEFGHIJKLMN":
        model.support(node, "roller")
    corrupt_table("triangle", "triangle", "s*i*k/5", opposite=True)
    assert agreement(model.solve(arithmetic="float"), "Ry(B)") == [False, False]


def test_a_wrong_redundant(monkeypatch):
    sound = method.compatibility.ByRows.solve
    monkeypatch.setattr(
        method.compatibility.ByRows, "solve", lambda *a: {n: 2 * v for n, v in sound(*a).items()}
    )
    solution = propped().load(member="AB", qy="-q").solve()
    assert "deformation" in failing(solution)
    assert agreement(solution, "Ry(B)") == [True, False]


def test_a_fault_in_the_equilibrium_matrix(monkeypatch):
    sound = statics.Statics.on_node

    def doubled(self, node, forces):
        column = sound(self, node, forces)
        return (
            {row: 2 * value for row, value in column.items()}
            if forces is self.reactions[0].direction
            else column
        )

    monkeypatch.setattr(statics.Statics, "on_node", doubled)
    solution = cantilever().load(node="B", Fx="F").solve()
    assert failing(solution) == {"equilibrium", "joint"}
    assert agreement(solution, "Rx(A)") == [True, False]


def test_a_fault_in_a_load(monkeypatch):
    sound = loading._local
    monkeypatch.setattr(loading, "_local", lambda *a: [f.times(2) for f in sound(*a)])
    solution = simple().load(member="AB", qy="-q").solve()
    assert {"equilibrium", "energy"} <= failing(solution)
    assert agreement(solution, "uy(AB, l/2)") == [True, False]


def test_a_fault_in_the_axes(monkeypatch):
    sound = straight.level_axes
    monkeypatch.setattr(straight, "level_axes", lambda field, c, s: sound(field, s, c))
    solution = chain((0, 0), (4, 3)).support("A", "fixed").load(node="B", Fy="-F").solve()
    assert {"equilibrium", "joint"} <= failing(solution)


def test_a_fault_in_the_displacement_route_shows_too(monkeypatch):
    monkeypatch.setattr(displacement.Displacements, "reaction", lambda *_: 1)
    assert agreement(simple().load(member="AB", qy="-q").solve(), "Ry(A)") == [True, False]


def test_a_route_that_does_not_apply_says_so():
    model = chain(0, "l", EI="EI*x/l").support("B", "fixed").load(node="A", Fy="-F")
    check = model.solve().find("uy(A)").cross_check()
    assert check
    assert check.routes[2].agrees is None
    assert "does not apply" in str(check)
