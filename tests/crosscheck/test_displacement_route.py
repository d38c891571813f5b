"""The displacement route on its own, against closed forms."""

import math

import pytest
from helpers import cantilever, chain, propped, simple
from scipy.integrate import quad

import mohr
from mohr.crosscheck import inverse, trials
from mohr.crosscheck.one_sided import wrong_signs
from mohr.crosscheck.routes import Route
from mohr.crosscheck.virtual_work import Beam
from mohr.model.special_queries import read_query


def displacements(model):
    routes = model.solve()._basis.routes
    return routes.in_floats(routes.point())


def by_displacements(model, *queries):
    solution = displacements(model)
    return [solution.float_value(read_query(query, solution.structure)) for query in queries]


@pytest.mark.parametrize(
    ("load", "tip"),
    [
        ({"node": "B", "Fy": 5}, 5 * 4**3 / 21),
        ({"member": "AB", "at": 3, "Fy": 5}, 5 * 3**2 * (12 - 3) / 42),
        ({"member": "AB", "qy": 5}, 5 * 4**4 / 56),
        ({"node": "A", "uy": 5, "phi": -2}, 5 - 2 * 4),
    ],
)
def test_each_kind_of_load_takes_the_factor_of_its_case(load, tip):
    model = cantilever(4, EI=7).load(**load, case="wind").options(factors={"wind": 1.5})
    assert by_displacements(model, "uy(B)") == pytest.approx([1.5 * tip])


@pytest.mark.parametrize(
    ("keys", "tip"),
    [
        ({"kind": "spring", "k": 3}, 6 / 3),
        ({"kind": "spring", "elongation": "N^2/5"}, 36 / 5),
        ({"kind": "bar", "strain": "N^2/5"}, 4 * 36 / 5),
    ],
)
def test_a_spring_gives_whatever_its_length_and_a_bar_by_it(keys, tip):
    model = mohr.Model().node("A", 1, 0).node("B", 5, 0).member("AB", "A", "B", **keys)
    model.support("A", "pin").support("B", "roller").load(node="B", Fx=6)
    assert by_displacements(model, "ux(B)") == pytest.approx([tip])


def test_energy_is_that_of_the_strain_unless_the_complementary_is_asked():
    model = chain(0, 4, kind="bar", strain="N^2").support("A", "pin").support("B", "roller")
    solution = displacements(model.load(node="B", Fx=3))
    assert solution.energy() == pytest.approx(4 * 2 * 3**3 / 3)
    assert solution.energy(complementary=True) == pytest.approx(4 * 3**3 / 3)


def test_a_distributed_couple_works_on_the_rotation():
    model = cantilever(4, EI=7).load(member="AB", m=3)
    assert displacements(model).work() == pytest.approx(3**2 * 4**3 / (6 * 7))


def test_a_load_on_a_parabola_acts_per_length_of_the_curve():
    model = chain(0, 6, EI=7, parabola={"rise": 2}).support("A", "fixed").load(member="AB", qy=-3)
    length, _ = quad(lambda x: math.hypot(1, 4 / 3 - 4 * x / 9), 0, 6)
    assert by_displacements(model, "Ry(A)") == pytest.approx([3 * length])


def test_wind_and_snow_on_one_parabola():
    model = chain(0, 6, EI=7, parabola={"rise": 2}).support("A", "fixed")
    model.load(member="AB", qx=5, per="projection").load(member="AB", qy=-3, per="projection")
    assert by_displacements(model, "Rx(A)", "Ry(A)") == pytest.approx([-5 * 2 * 2, 3 * 6])


def test_an_arc_that_rises_from_the_level_of_its_centre():
    model = chain((2, 0, 0), (0, 0, 2), centre=(0, 0, 0), EI=7, GIt=5).support("A", "fixed")
    tip = 3 * math.pi * 2**3 / (4 * 7)
    assert by_displacements(model.load(node="B", Fz=3), "uz(B)") == pytest.approx([tip])


@pytest.mark.parametrize("end", ["A", "B"])
def test_a_release_on_an_arc_lies_along_the_tangent_at_its_own_end(end):
    """The tangent is vertical at A and level at B."""
    model = mohr.Model(EI=7).node("A", -2, 0).node("B", 0, 2)
    model.member("AB", "A", "B", centre=(0, 0), turn="cw", release={end: ["N"]})
    model.support("A", "fixed").support("B", "fixed").load(member="AB", qx=3, qy=-5)
    [along] = by_displacements(model, "Ry(A)" if end == "A" else "Rx(B)")
    assert along == pytest.approx(0, abs=1e-9)
    assert model.find(u="ux(AB, 1)", v="uy(AB, 1)").solve().cross_check()


@pytest.mark.parametrize("nodes", [("A", "B"), ("B", "A")])
def test_a_node_with_one_beam_turns_with_it_even_at_a_hinge(nodes):
    model = mohr.Model(EI=7).node("A", 0, 0).node("B", 4, 0).node("C", 4, 3).node("D", 9, 3)
    model.member("AB", *nodes, release={"B": ["M"]}).member("CD", "C", "D")
    model.member("BC", "B", "C", kind="bar", EA="rigid")
    model.support("A", "pin").support("C", "fixed").load(member="AB", qy=-3)
    assert by_displacements(model, "phi(B)") == pytest.approx([3 * 4**3 / (24 * 7)])


def test_a_node_with_two_beams_turns_with_the_one_that_is_not_hinged():
    model = mohr.Model(EI=7).node("A", 0, 0).node("B", 4, 0).node("C", 9, 0)
    model.member("AB", "A", "B", release={"B": ["M"]}).member("BC", "B", "C")
    model.support("A", "pin").support("C", "fixed").load(node="B", Fy=-3)
    solution = displacements(model)
    query = read_query("phi(A)", solution.structure)
    [(_, at_a)] = query.parts
    assert solution._at_node("B", at_a) == pytest.approx(3 * 5**2 / (2 * 7))


@pytest.mark.parametrize(("length", "stiffness"), [(4e3, 7e12), (4e-3, 7e-12), (4e3, 7e-6)])
def test_rigid_parts_are_rigid_in_any_units(length, stiffness):
    """A rigid arm holds the end of a beam as a wall does."""
    model = mohr.Model(EI=stiffness).node("A", 0, 0).node("B", length, 0).node("C", 2 * length, 0)
    model.member("AB", "A", "B", EI="rigid").member("BC", "B", "C", release={"C": ["M"]})
    model.support("A", "fixed").support("C", "roller")
    model.load(member="AB", at=length / 4, Fx=8, Fy=-64).load(member="BC", qy=-8 / length)
    found = by_displacements(model, "Rx(A)", "Ry(A)", "Ry(C)")
    assert found == pytest.approx([-8, 69, 3], rel=1e-10)


@pytest.mark.parametrize("length", [0.25, 4])
def test_a_rigid_part_yields_alike_by_stretching_and_by_bending(length):
    frame = displacements(cantilever(length, EI=7).load(node="B", Fy=1)).frame
    assert frame._faint(0) * length == pytest.approx(frame.yielding)
    assert frame._faint(5) * length**3 == pytest.approx(frame.yielding)


def test_a_taper_is_as_flexible_as_the_middle_of_its_bay():
    model = cantilever(4, EI="3 + x").load(member="AB", at=1, Fy=1)
    transfer = displacements(model).transfers["AB"]
    assert transfer.flexibilities(transfer.bays[1]) == pytest.approx([4**3 / 5.5])


def test_just_before_a_load_is_the_bay_before_it():
    model = simple(9, EI=7).load(member="AB", at=3, Fy=-6)
    assert by_displacements(model, "V(AB, 2.9)", "V(AB, 3)") == pytest.approx([4, -2])


@pytest.mark.parametrize("length", [0.25, 4])
@pytest.mark.parametrize(
    ("query", "power"), [("3*Ry(A)", 0), ("3*M(AB, A)", 1), ("3*x*V(AB, x)", 0)]
)
def test_free_strains_give_forces_a_size_to_be_judged_by(length, query, power):
    """Warming moves the tip, and causes no force. Stretching is the stiffer way to undo that."""
    model = cantilever(length, EI=7, EA=9000).load(member="AB", dT=5, alpha=2)
    solution = displacements(model)
    query = read_query(query, solution.structure)
    size = inverse._size(solution, query, 1.0 if query.runs else None)
    assert size == pytest.approx(3 * inverse._CANCELLED * 9000 * 10 * length**power)


@pytest.mark.parametrize(("force", "stiffness"), [(3e9, 1e18), (3e-9, 1e-18)])
@pytest.mark.parametrize(("share", "is_wrong"), [(1e-12, False), (1e-5, True)])
def test_a_support_may_pull_by_rounding_only(force, stiffness, share, is_wrong):
    model = chain(0, 4, EI=stiffness).support("A", "pin")
    model.support("B", normal=[3e3, 4e3], spring={"phi": stiffness}, lift_off=True)
    solution = displacements(model.load(member="AB", qy=-force))
    solution.found["reaction", "B", 1] = -share * solution.force_scale()
    assert bool(wrong_signs(solution, 1e-8)) is is_wrong


@pytest.mark.parametrize(("force", "stiffness"), [(3e9, 1e18), (3e-9, 1e-18)])
@pytest.mark.parametrize(("share", "is_wrong"), [(1e-12, False), (1e-5, True)])
def test_a_support_that_has_lifted_may_be_passed_by_rounding_only(
    force, stiffness, share, is_wrong
):
    model = cantilever(4, EI=stiffness).support("B", normal=[0, 4e3], lift_off=True)
    solution = displacements(model.load(member="AB", qy=force))
    solution.found["motion", "B", 1] = -share * solution.motion_scale()
    assert bool(wrong_signs(solution, 1e-8)) is is_wrong


def test_a_still_member_leaves_the_others_deflected():
    model = chain(0, 4, 9, EI=7).support("A", "fixed").support("B", "fixed").load(node="C", Fy=3)
    still, bent = model.solve()._basis.routes.deflected({}, 3)
    assert abs(still.moved).max() == pytest.approx(0, abs=1e-12)
    assert bent.moved[-1, 1] == pytest.approx(3 * 5**3 / 21)


def test_a_route_that_did_not_run_has_no_value_in_the_json():
    assert Route("table", None, None).to_dict()["value"] is None


def test_the_remark_names_the_stand_ins_and_not_the_given_values():
    model = propped("l", EI="EI*(1 + x)").load(member="AB", qy="-q").values(l=4, EI=7, q=3)
    routes = model.solve()._basis.routes
    assert routes.point() == {"l": 4, "EI": 7, "q": 3}
    remark = routes.remark({"l": 4, "a": 2}, 0.5)
    assert remark == "to 1e-08; with a = 2 the table gives 0.5"


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_curve_is_checked_on_each_of_its_pieces(arithmetic):
    model = simple(9, EI=7).load(member="AB", at=3, Fy=-6)
    check = model.find(w="uy(AB, x)").solve(arithmetic=arithmetic).cross_check()
    table = check.table()
    rows = table[table["route"] == "displacement method"]
    assert len(rows) >= 2
    assert all(rows["agrees"])


def test_a_linear_structure_is_checked_exactly_and_so_is_a_nonlinear_ones_motion():
    linear = cantilever().load(node="B", Fy="F").solve()
    model = chain(0, "l", kind="bar", strain="N^2").support("A", "pin").support("B", "roller")
    nonlinear = model.load(node="B", Fx="F").solve()
    for result in (linear.find("U()"), nonlinear.find("ux(B)")):
        last = result.cross_check().to_dict()["routes"][-1]
        assert (last["remark"], last["agrees"]) == ("exact", True)
        assert "F**2" in last["value"]


def test_a_truss_has_no_moments_at_its_joints():
    model = chain(0, 4, kind="bar", EA=7).support("A", "pin").support("B", "roller")
    checks = model.load(node="B", Fx=3).solve().cross_check().checks
    assert {check.about[0] for check in checks if check.kind == "joint"} == {"Fx", "Fy"}


@pytest.mark.parametrize("length", [0.25, 4])
@pytest.mark.parametrize(
    ("power", "order", "has_energy"),
    [(0.75, 1, True), (0.5, 1, False), (1.75, 2, True), (1.25, 2, False)],
)
def test_a_root_has_energy_if_its_derivative_can_be_squared(length, power, order, has_energy):
    def shape(n, x):
        assert 0 <= x <= length
        return math.prod(power - k for k in range(n)) * x ** (power - n)

    assert trials._has_energy(shape, order, length) is has_energy


@pytest.mark.parametrize("length", [0.25, 4])
def test_trial_functions_are_brought_to_a_size_of_about_one(length):
    def shape(_, x):
        assert 0 <= x <= length
        return -300 * (x / length) ** 2

    assert -1.5 < trials._of_size_one(shape, length)(0, length) <= -1


@pytest.mark.parametrize(
    ("trial", "route", "verdict"),
    [
        ("w = x^(5/4)", trials.FITTING, False),
        ("u = x^(3/4)", trials.FITTING, True),
        ("M = 3*(x - 4)", trials.VIRTUAL_WORK, True),
    ],
)
def test_the_route_that_judges_a_trial_function(trial, route, verdict):
    solution = cantilever(4, EI=7, EA=9).load(node="B", Fy=-3).solve()
    answer = solution.find(f"admissible({trial})")._answer
    found = trials.of_admissible(solution._basis.routes, answer).routes[1]
    assert (found.name, bool(found.value)) == (route, verdict)


@pytest.mark.parametrize(
    ("query", "expected"),
    [("phi(C)", -2 * 7), ("phi(A)", 0), ("uy(BC, B)", -(4**2)), ("uy(BC, C)", -(7**2))],
)
def test_virtual_work_reads_a_trial_function_at_the_ends(query, expected):
    solution = displacements(chain(0, 4, 7, EI=7).support("A", "fixed").load(node="C", Fy=1))
    square = [lambda order, x: (x * x, 2 * x, 2)[order]]
    beam = Beam(solution.field, solution.structure, "w", square, {})
    assert beam.total(beam.asked(read_query(query, solution.structure)))[0] == expected
    for shared in ("phi(B)", "uy(C)"):
        row = beam.total(beam.asked(read_query(shared, solution.structure)))
        assert row[0] == 0
        assert row.any()
