"""Large models are summed member by member. Here small ones are, against the other routes."""

import numpy as np
import pytest
from helpers import chain, continuous, refused
from random_structures import random_tables
from scipy.sparse import csc_array

import mohr
from mohr.analysis import compatibility, flexibility
from mohr.analysis.factoring import factored


def everything():
    """Uniform and sprung members, with and without shear, under each kind of load."""
    model = mohr.Model(EI=7, EA=90)
    for name, point in zip("ABCDE", [(1, 0), (1, 3), (5, 6), (10, 6), (10, 2)], strict=True):
        model.node(name, *point)
    model.member("AB", "A", "B", GAs=40).member("BC", "B", "C").member("DC", "D", "C")
    model.member("DE", "D", "E", release={"D": {"M": 11}})
    model.member("CE", "A", "E", kind="spring", k=3)
    model.support("A", "fixed").support("C", spring={"uy": 5}).support("E", "fixed")
    model.load(member="AB", qx=[2, 5]).load(member="BC", qn=[-3, 1]).load(member="BC", qt=2)
    model.load(member="DC", qy="x^4/100").load(member="DE", at=1, Fx=4, M=3)
    return model.load(member="DC", dT=3, alpha=0.1).load(node="E", ux=0.5)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("dense_degree", [0, 100])
def test_summing_by_members_passes_the_checks(monkeypatch, arithmetic, dense_degree):
    monkeypatch.setattr(compatibility, "BY_ROWS_UP_TO", 0)
    monkeypatch.setattr(flexibility, "_DENSE_DEGREE", dense_degree)
    model = everything().find(a="M(AB, A)", b="Ry(C)", c="ux(D)")
    check = model.solve(arithmetic=arithmetic).cross_check()
    assert {"row", "column", "deformation"} <= {each.kind for each in check.checks}
    assert check


@pytest.mark.parametrize("seed", range(4))
def test_summing_by_members_in_space(monkeypatch, seed):
    monkeypatch.setattr(compatibility, "BY_ROWS_UP_TO", 0)
    solution = mohr.Model.from_dict(random_tables(seed, space=True)).solve(arithmetic="float")
    assert solution.cross_check()


def test_symbols_among_many_redundants():
    """The three-moment equations of 24 equal spans under a couple at the end."""
    solution = continuous([1] * 24).load(node="n24", M="C").solve()
    ratios = [0, 1]
    while len(ratios) < 25:
        ratios.append(-4 * ratios[-1] - ratios[-2])
    assert (solution.find("M(m0, n1)").value * ratios[24]).name == "C"


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("size", [1e-9, 1e9])
def test_forces_that_cancel_are_clean_zeros(sign, size):
    """Antimetric loads leave no moment over the middle support."""
    model = continuous([0.7] * 12, EI=3)
    for n in range(6):
        model.load(member=f"m{n}", qy=sign * size * (n + 1) / 7)
        model.load(member=f"m{11 - n}", qy=-sign * size * (n + 1) / 7)
    solution = model.solve(arithmetic="float")
    assert solution.find("M(m5, n6)").number == 0
    assert solution.find("M(m4, n5)").number == pytest.approx(-solution.find("M(m6, n7)").number)
    assert solution.find("M(m4, n5)").number * sign > size / 100


@pytest.mark.parametrize("size", [5, 120])
def test_factoring_solves_and_knows_its_error(size):
    chance = np.random.default_rng(size)
    turn, _ = np.linalg.qr(chance.normal(size=(size, size)))
    matrix = turn @ np.diag(np.geomspace(1e-8, 1, size)) @ turn.T
    units = np.geomspace(1e-6, 1e6, size)
    found = factored(csc_array(matrix * np.outer(units, units)))
    wanted = chance.normal(size=size)
    assert found.solve(units * (matrix @ wanted)) * units == pytest.approx(wanted, abs=1e-6)
    scale = matrix.diagonal() ** -0.5
    error = np.finfo(float).eps * np.linalg.cond(matrix * np.outer(scale, scale))
    assert 0.2 * error < found.error < 20 * error


@pytest.mark.parametrize("corner", [0, -1, np.inf, 1])
def test_a_matrix_without_an_inverse_is_not_factored(corner):
    with pytest.raises(ZeroDivisionError):
        factored(csc_array([[1.0, 1.0], [1.0, corner]]))


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_only_the_rigid_members_that_hold_each_other_are_named(arithmetic):
    model = chain(0, 4, 9, EI="rigid").node("D", 12, 0).member("CD", "C", "D", EI=3)
    model.support("A", "fixed").support("C", "fixed").load(member="BC", qy=-2)
    with refused("forces in AB and BC are undetermined"):
        model.solve(arithmetic=arithmetic)
