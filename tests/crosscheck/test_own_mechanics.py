"""The checks' own geometry, series and equations, on models without round or level parts."""

import math

import numpy as np
import pytest
from flint import fmpq
from helpers import arc, assert_finds, chain, exact

import mohr
from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.algebra.numeric.field import FloatField
from mohr.crosscheck import failures, perturbed, trials
from mohr.crosscheck.perturbed import KNOWN, SingularError, System
from mohr.crosscheck.series import NotSmoothError, Series
from mohr.crosscheck.virtual_work import Beam


@pytest.mark.parametrize("size", [1e-20, -1e20])
def test_a_series_follows_its_function(size):
    series = Series.through(lambda x: size * np.sin(9 * x), 2.0, 5.0)
    line = Polynomial([size, -3 * size])
    for found, right in [
        (series, math.sin(27)),
        (-series, -math.sin(27)),
        (series - line, math.sin(27) + 8),
        (series.derivative(), 9 * math.cos(27)),
    ]:
        assert found.at(3.0) / size == pytest.approx(right, rel=1e-11)
    assert series.between(2.5, 4.0) / size == pytest.approx((math.cos(22.5) - math.cos(36)) / 9)
    with pytest.raises(NotSmoothError):
        Series.through(lambda x: size * abs(x - 3), 2.0, 5.0)
    with pytest.raises(FloatingPointError):
        Series.through(lambda x: x * math.nan, 2.0, 5.0)


def rigid_pair(one, misfit=0):
    """u + v = 7, and ε (2 u - 5 v + 7) = misfit. So u = 4 and v = 3."""
    system = System()
    first, second, u, v = ("fit", "", 0), ("fit", "", 1), ("force", "u", 0), ("force", "v", 0)
    for column, plain, small in [(u, 1, 2), (v, 1, -5), (KNOWN, -7, 7)]:
        system.add(first, column, one * plain)
        system.add(second, column, one * small / 100, small=True)
    system.add(second, KNOWN, one * misfit)
    return system


def test_the_limit_settles_what_rigid_parts_leave_open():
    field = ExactField(Symbols())
    assert list(rigid_pair(fmpq(1)).solve_exactly(field, {"force": 0}).values()) == [4, 3]
    assert list(rigid_pair(1.0).solve_in_floats().values()) == pytest.approx([4, 3], rel=1e-12)
    with pytest.raises(SingularError):
        rigid_pair(fmpq(1), misfit=1).solve_exactly(field, {"force": 0})


def test_scaling_brings_rows_and_columns_near_one():
    from scipy.sparse import csc_array

    matrix = np.array([[-1e12, 3e4, 0], [2e2, 0, -1e-9], [0, -5e-7, 1e-11]])
    rows, columns = perturbed._equilibrated(csc_array(matrix))
    scaled = abs(rows[:, None] * matrix * columns)
    assert [*scaled.max(axis=0), *scaled.max(axis=1)] == pytest.approx([1] * 6, abs=0.5)


def test_equations_without_one_solution_are_refused_in_floats():
    system = System()
    for row, column in np.ndindex(2, 2):
        system.add(("fit", "", row), ("force", "", column), 1.0)
    with pytest.raises(SingularError):
        system.solve_in_floats()


@pytest.mark.parametrize("size", [1e-9, -1e9])
@pytest.mark.parametrize("length", [0.003, 3000])
def test_a_function_has_energy_unless_it_jumps_or_its_strain_is_too_steep(size, length):
    def has_energy(*derivatives):
        def shape(order, x):
            return size * derivatives[order](x / length) / length**order

        return trials._has_energy(shape, 1, length)

    assert has_energy(lambda t: math.sin(5 * t), lambda t: 5 * math.cos(5 * t))
    assert not has_energy(math.sqrt, lambda t: 0.5 / math.sqrt(t))
    for place, jump in [(0.2, 1e-3), (0.8, -1e-3)]:
        assert not has_energy(lambda t, a=place, j=jump: t + j * (t > a), lambda t: 1)


@pytest.mark.parametrize(
    ("first", "second", "turn"), [((4, 6), (5, 5), "cw"), ((5, 5), (4, 6), "ccw")]
)
@pytest.mark.parametrize("key", ["qx", "qy"])
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_ramp_over_the_projection_of_an_arc(first, second, turn, key, arithmetic):
    """Either projection is 1 long, so the load is 7/2 in all."""
    model = arc(first, second, turn, (1, 2), EI=9).support("A", "fixed")
    model.load(member="AB", per="projection", **{key: [2, 5]})
    solution = model.solve(arithmetic=arithmetic)
    assert_finds(solution, f"R{key[1]}(A)", "-7/2", 1e-12)
    assert solution.find("phi(B)").cross_check()


@pytest.mark.parametrize(
    ("turn", "first", "second"), [("ccw", (4, -3), (3, -4)), ("cw", (4, 3), (3, 4))]
)
@pytest.mark.parametrize("key", ["qx", "qy"])
def test_an_arc_that_folds_at_every_quarter(turn, first, second, key):
    """It lacks 1 of going twice over the diameter, as seen either way."""
    model = arc(first, second, turn, EI=9).support("A", "fixed")
    model.load(member="AB", per="projection", **{key: 2})
    assert_finds(model.solve(arithmetic="float"), f"R{key[1]}(A)", -2 * 19, 1e-12)


@pytest.mark.parametrize("nodes", ["AB", "BA"])
def test_wind_on_a_parabola(nodes):
    """y = x (6 - x)/2 from x = 1 to 6: it climbs 2 and falls 9/2."""
    model = mohr.Model(EI=9).node("A", 1, 2.5).node("B", 6, 0).support("A", "fixed")
    model.member("AB", *nodes, parabola={"crown": [3, 4.5]})
    even = model.copy().load(member="AB", qx=2, per="projection")
    assert_finds(even.solve(arithmetic="float"), "Rx(A)", -13, 1e-12)
    span = [3, 4] if nodes == "AB" else [1, 2]
    ramp = model.load(member="AB", qx=[2, 6], per="projection", span=span).solve(arithmetic="float")
    assert_finds(ramp, "Rx(A)", -4 * 1.5, 1e-12)
    assert ramp.find("uy(B)").cross_check()


@pytest.mark.parametrize("query", ["uy(B)", "phi(C)", "3*uy(BC, 2)", "phi(AB, B)", "ux(BC, C)"])
def test_the_least_energy_has_the_terms_of_every_load(query):
    model = chain((1, 2), (4, 6), (10, 14), EI=70).support("A", "fixed")
    model.support("B", spring={"uy": 3, "phi": 5}).load(node="C", Fx=2, Fy=-3, M=7)
    model.load(member="BC", at=3, Fx=1, Fy=2, M=-4).load(member="AB", m=3, qx=2, qy=[1, 4])
    assert model.solve(arithmetic="float").find(f"ritz({query}, 3)").cross_check()


def test_a_drawn_shape_has_the_true_ordinates_and_no_noise():
    model = chain(0, 4, EI=8).support("A", "fixed")
    routes = model.copy().load(node="B", Fy=-3e-15).solve()._basis.routes
    (bay,) = routes.deflected({}, 3)
    assert bay.moved[:, 1] == pytest.approx([0, -2.5e-15, -8e-15], rel=1e-9, abs=1e-30)
    strut = chain((0, 0), (0.3, 0.7), EI=8).support("A", "fixed").load(node="B", Fx=3e9, Fy=7e9)
    (bay,) = strut.solve()._basis.routes.deflected({}, 3)
    assert not bay.moved.any()


@pytest.mark.parametrize(("depth", "named"), [("x - 1", True), ("3 - x", True), ("x", False)])
def test_a_depth_runs_out_at_an_end_of_its_own_span(depth, named):
    assert failures._vanishes(exact(depth), (1.0, 3.0), {}) is named
    assert (
        failures._vanishes(exact(f"({depth})/(10**9*(x - 1)*(x - 3) - 1)"), (1.0, 3.0), {}) is named
    )


def test_a_pole_at_one_end_does_not_hide_a_zero_at_the_other():
    assert failures._vanishes(exact("(1/3 - x)/x"), (0.0, 1 / 3), {})
    assert not failures._vanishes(exact("(1/3 - x)/x + 1/10**9"), (0.0, 1 / 3), {})


def test_a_rigid_member_keeps_its_imposed_curvature():
    """With w downward, w = -3 x² has the curvature 6 throughout."""
    model = chain(0, 4, EI="rigid").support("A", "fixed")
    structure = model.load(member="AB", dT_diff=3, alpha=1, depth=0.5)._structure
    shape = trials._shape(exact("-3*x**2"), {})
    beam = Beam(FloatField(Symbols()), structure, "w", [shape], {})
    mean, moment = beam.rigid_members("w")
    assert [mean.row[0], mean.value] == pytest.approx([6 * 4 * 4] * 2)
    assert [moment.row[0], moment.value] == pytest.approx([6 * 4 * 2] * 2)


@pytest.mark.parametrize("normal", [[3, 4], [-12e6, 5e6]])
def test_a_sloping_support_is_a_unit_row_with_its_settlement(normal):
    model = chain(0, 4, EI=7).support("A", "fixed").support("B", normal=normal)
    structure = model.load(node="B", ux=2, uy=-5)._structure
    *_, sloping = Beam(FloatField(Symbols()), structure, "w", [], {}).supports()
    unit = np.array(normal) / math.hypot(*normal)
    assert sloping.row == pytest.approx([0, 0, 0, *unit, 0])
    assert sloping.value == pytest.approx(unit @ [2, -5])


def test_imposed_strains_load_the_least_energy():
    model = chain(0, 4, EI=70).support("A", "fixed").support("B", spring={"uy": 3})
    model.load(member="AB", dT_diff=3, alpha=1, depth=0.5)
    beam = Beam(
        FloatField(Symbols()), model._structure, "w", [trials._shape(exact("x**2"), {})], {}
    )
    stiffness, loads = beam.energy()
    assert (stiffness[0, 0], loads[0]) == pytest.approx((70 * 2**2 * 4, -70 * 6 * 2 * 4))
