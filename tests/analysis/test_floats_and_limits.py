"""When floats take over, how many digits they keep, and that units do not steer them."""

import math

import numpy as np
import pytest
import sympy as sp
from helpers import arc, chain, continuous, fan, propped, refused
from scipy.sparse import csc_array

from mohr.algebra.field import Symbols
from mohr.algebra.numeric.field import FloatField
from mohr.analysis import solving
from mohr.analysis.agreement import held_against
from mohr.analysis.factoring import factored
from mohr.analysis.floats import EPSILON
from mohr.analysis.state import State


def with_eigenvalue(size, least):
    """Of unit diagonal, with one eigenvalue `least` and all others near one."""
    return np.eye(size) + (least - 1) / (size - 1) * (1 - np.eye(size))


@pytest.mark.parametrize("size", [4, 120])
def test_a_factored_matrix_solves_and_knows_its_condition_in_any_units(size):
    units = 10.0 ** (np.arange(size) % 13 - 6)
    matrix = units[:, None] * with_eigenvalue(size, 1e-6) * units
    found = factored(csc_array(matrix))
    wanted = np.arange(1, size + 1) / units
    assert found.solve(matrix @ wanted) == pytest.approx(wanted, rel=1e-7, abs=0)
    assert found.error / EPSILON == pytest.approx(2e6, rel=1e-3)


@pytest.mark.parametrize(
    "matrix",
    [
        *([[1, 0], [0, 0]], [[1, 0], [0, -1]], [[1, 0], [0, math.inf]], [[1, 1], [1, 1]]),
        with_eigenvalue(2, 1e-15),
        with_eigenvalue(120, -0.5),
    ],
)
def test_a_singular_matrix_is_not_factored(matrix):
    with pytest.raises(ZeroDivisionError):
        factored(csc_array(np.array(matrix, float)))


def space_frame():
    model = chain((0, 0, 0), (0, 0, 3), (4, 0, 3), EI=1, GIt=1, EA=1).node("D", 4, 5, 0)
    model.member("CD", "C", "D", kind="bar").support("D", "pin")
    return model.support("A", "fixed").support("C", "pin")


@pytest.mark.parametrize(
    ("model", "degree"),
    [
        (propped(4).member("BA", "B", "A", release={"B": "M"}), 3),
        (fan(A=(1, 2), B=(0, 2), C=(-3, 2), D=(5, 1)), 2),
        (space_frame(), 4),
    ],
)
def test_the_degree_by_counting(model, degree):
    assert solving._counted_degree(model._structure) == degree


def test_a_sloping_support_and_a_spring_count_as_one_each():
    model = chain(0, 4).support("A", "fixed").support("B", normal=[1, 2], spring={"phi": 3})
    assert solving._counted_degree(model._structure) == 2


@pytest.mark.parametrize(
    ("limit", "enough", "too_little"),
    [("MOST_REDUNDANTS", 3, 2), ("MOST_MEMBERS", 3, 2), ("MOST_DIGITS", 20, 5)],
)
def test_floats_take_over_past_each_limit(monkeypatch, limit, enough, too_little):
    model = continuous([3, 4, 5], EI=7).load(member="m0", qy=-(10**9) - 7)
    for value, exact in [(enough, True), (too_little, False)]:
        monkeypatch.setattr(solving, limit, value)
        assert solving.solve(model._structure).field.exact is exact


@pytest.mark.parametrize("guard", [True, False])
def test_long_formulas_with_values_turn_to_floats_only_under_the_guard(monkeypatch, guard):
    monkeypatch.setattr(solving, "MOST_TERMS_WITH_SYMBOLS", 1)
    model = continuous(["a", "b"], EI=7).load(member="m0", qy=-1).values(a=2, b=3)
    assert solving.solve(model.options(guard=guard)._structure).field.exact is not guard


def test_digits_are_lost_to_flat_arcs_and_weak_pivots():
    def digits(model):
        return solving.solve(model.options(arithmetic="float")._structure).reliable_digits

    flat = arc((-1, 200), (1, 200), EI=1).support("A", "fixed")  # 100 (R/length)⁴ = 1e10
    assert digits(flat) == int(-math.log10(1e10 * EPSILON))
    assert digits(chain(0, 4, EI=1).support("A", "fixed")) == int(-math.log10(10 * EPSILON))
    weak = (
        chain((0, 0), (1, 0.5e-7), (2, 0), kind="bar", EA=1).support("A", "pin").support("C", "pin")
    )
    assert digits(weak) == int(-math.log10(10 * EPSILON / 1e-7))


def frame(scale):
    points = [(0, 0), (0, 3), (4, 5), (8, 3), (8, 0)]
    model = chain(*((scale * x, scale * y) for x, y in points), EI=7)
    return model.support("A", "fixed").support("E", "fixed").load(node="B", Fx=2)


@pytest.mark.parametrize("scale", [sp.Rational(1, 10**12), sp.Integer(10**12)])
@pytest.mark.parametrize(
    "options", [{}, {"symmetry": True}, {"redundants": ["Rx(A)", "M(BC, C)", "Ry(E)"]}]
)
def test_units_do_not_steer_the_choice_of_redundants(scale, options):
    usual = solving.solve(frame(1).options(**options)._structure)
    scaled = solving.solve(frame(scale).options(arithmetic="float", **options)._structure)
    first, second = (solved.method.primary for solved in (usual, scaled))
    assert [r.label for r in second.redundants] == [r.label for r in first.redundants]
    assert second.parities == first.parities
    assert scaled.reliable_digits >= 12
    assert second.arm / float(scale) == pytest.approx((3 * 3 * 20) ** 0.25)


@pytest.mark.parametrize("length", [1e-6, 1e6])
def test_noise_in_a_couple_is_judged_by_the_arm(length):
    primary = solving.solve(
        propped(length, EI=1).options(arithmetic="float")._structure
    ).method.primary
    force, couple = 0, 2  # Rx and M of the clamp
    for share, kept in [(1e-12, {force, couple}), (1e-16, {force})]:
        state = State(primary.statics, {force: -5e9, couple: -5e9 * share * length})
        primary.clean(state)
        assert state.values.keys() == kept
    assert primary.largest_force(State(primary.statics, {couple: -3 * length})) == pytest.approx(3)


@pytest.mark.parametrize(("true", "size"), [(-2e-9, 0), (2e9, 2e9), (0.0, 5e3)])
def test_a_working_that_departs_from_the_solver_is_a_fault(true, size):
    field = FloatField(Symbols())
    scale = abs(true) + size
    held_against(field, true + 1e-8 * scale, true, size, "X1")
    for off in (1e-4, -1e-4):
        with refused("for X1", "fault in mohr"):
            held_against(field, true + off * scale, true, size, "X1")


def test_equations_past_floats_are_refused(monkeypatch):
    monkeypatch.setattr("mohr.analysis.factoring._USELESS", 0)
    with refused("too ill-conditioned"):
        propped(4, EI=3).solve(arithmetic="float")
