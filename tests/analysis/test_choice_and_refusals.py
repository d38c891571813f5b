"""Which forces are released, what a refusal names, and the parts that decide both."""

import math

import pytest
import sympy as sp
from helpers import arc, assert_finds, cantilever, chain, propped, refused, simple

import mohr
from mohr.analysis import axis_forces
from mohr.analysis.element import EndKind
from mohr.analysis.redundants import releasable
from mohr.model.special_queries import read_query


def statics_of(model):
    return model.solve()._solved.statics


def redundants_of(model, **options):
    primary = model.solve(**options)._solved.method.primary
    return [redundant.label for redundant in primary.redundants]


def force(statics, text):
    [(_, quantity)] = read_query(text, statics.structure).parts
    return quantity


@pytest.mark.parametrize(
    ("load", "tip"),
    [
        ({"node": "B", "Fy": 5}, "5*4**3/21"),
        ({"member": "AB", "at": 3, "Fy": 5}, "5*3**2*9/42"),
        ({"member": "AB", "qy": [0, 5]}, "11*5*4**4/(120*7)"),
        ({"node": "A", "phi": 5}, "5*4"),
    ],
)
def test_each_kind_of_load_is_multiplied_by_its_factor(load, tip):
    model = cantilever(4, EI=7).load(**load, case="wind")
    assert_finds(model.solve(factors={"wind": 1.5}), "uy(B)", f"1.5*{tip}")


def test_ends_without_a_moment_are_free_or_pinned():
    model = chain(0, 2, 5, 9, 11).node("F", 11, 3).support("B", "roller").support("D", "fixed")
    model.member("EF", "E", "F", kind="bar", EA=3).support("F", "pin").hinge("C")
    kinds = {name: element.end_kinds for name, element in statics_of(model).elements.items()}
    assert kinds["AB"] == [EndKind.FREE, EndKind.OTHER]
    assert kinds["BC"][0] == kinds["CD"][1] == kinds["DE"][0] == EndKind.OTHER
    assert kinds["BC"][1] == kinds["DE"][1] == EndKind.PINNED
    assert statics_of(propped()).elements["AB"].end_kinds == [EndKind.OTHER, EndKind.PINNED]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"EI": 3}, "move one of them"),
        ({"EI": 3, "centre": (0, 1), "turn": "cw"}, "make a ring of two arcs"),
    ],
)
def test_a_member_whose_nodes_coincide(keys, words):
    with refused(words):
        chain(0, 0, **keys).support("A", "fixed").solve()


@pytest.mark.parametrize(
    ("keys", "values", "words"),
    [
        ({"kind": "spring", "k": "a - b"}, {"a": 1, "b": 2}, "k = a - b"),
        ({"kind": "bar", "EA": "a - b"}, {"a": 1, "b": 2}, "EA = a - b"),
        ({"EI": "a - b"}, {"a": 2, "b": 2}, "EI = a - b"),
        ({"EI": "(x - 0.01)^2*(1 + x)/(3 + x)"}, {}, "reaches zero"),
        ({"EI": 3, "parabola": {"rise": "a - b"}}, {"a": 2, "b": 2}, "rise"),
    ],
)
def test_a_size_that_the_values_spoil(keys, values, words):
    with refused(words):
        simple(4, **keys).values(**values).solve()


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"at": 1, "Fy": 2}, "across a bar"),
        ({"at": 1, "Fx": 3, "Fy": 2}, "across a bar"),
        ({"at": 5, "Fx": 3}, "the position 5 is off"),
    ],
)
def test_a_force_that_a_bar_cannot_take(load, words):
    with refused(words) as caught:
        simple(4, kind="bar", EA=3).load(member="AB", **load).solve()
    assert (caught.value.place.key == "at") is (load["at"] > 4)


def test_a_stiffness_that_is_x_itself():
    assert_finds(simple(4, EI="x").load(node="B", M=3).solve(), "phi(B)", "3/2", 1e-12)


def test_a_kink_in_one_of_several_stiffnesses_cuts_the_member():
    model = cantilever(4, EI="1 + abs(x - 3)", EA=5).load(node="B", M=1)
    assert list(map(float, statics_of(model).elements["AB"].kinks())) == pytest.approx([3])


@pytest.mark.parametrize(
    ("keys", "uniform", "tabled"),
    [
        ({"EA": 5}, True, {"M", "N"}),
        ({"EA": "5 + x"}, False, {"M"}),
        ({"EA": 5, "parabola": {"rise": 1}, "secant": True}, False, {"M"}),
        ({"EA": 5, "centre": (2, 0), "turn": "cw"}, False, set()),
    ],
)
def test_which_products_are_those_of_the_table(keys, uniform, tabled):
    element = statics_of(cantilever(4, EI=3, **keys)).elements["AB"]
    assert element.uniform is uniform
    assert {action for action in "MN" if element.tabulated(action)} == tabled


@pytest.mark.parametrize(
    ("keys", "deforming"),
    [
        ({"EI": 3}, [False, True, True]),
        ({"EI": "rigid", "GAs": 3}, [False, True, True]),
        ({"EI": "rigid", "release": {"B": {"M": 3}}}, [False, False, True]),
        ({"EI": "rigid", "release": {"A": {"N": 3}}}, [True, False, False]),
    ],
)
def test_which_end_forces_strain_a_beam(keys, deforming):
    """They are N, and M at each end."""
    model = mohr.Model().node("A", 0, 0).node("B", 4, 0).member("AB", "A", "B", **keys)
    element = statics_of(model.support("A", "fixed")).elements["AB"]
    assert [element.deforms(number) for number in range(3)] == deforming


def test_the_tangents_at_the_ends_of_an_arc():
    axis = statics_of(arc((-2, 0), (0, 2)).support("A", "fixed")).elements["AB"].axis
    assert [list(axis.tangent(end)) for end in (0, 1)] == [[0, 1, 0], [1, 0, 0]]
    assert [axis.to_global({0: 3}, end) for end in (0, 1)] == [{1: 3}, {0: 3}]


def test_a_load_across_a_member_in_space_bends_it_about_y():
    model = chain((0, 0, 0), (4, 0, 0), EI=7, GIt=5).support("A", "fixed")
    assert_finds(model.load(member="AB", qz=3).solve(), "uz(B)", "3*4**4/(8*7)")


def test_snow_on_a_short_part_of_an_arc_that_turns_back():
    """From 3 below the centre's level to 3 above it, the arc bulges by 1 and comes back."""
    model = arc((4, -3), (4, 3), "ccw", EI=7).support("A", "fixed")
    assert_finds(model.load(member="AB", qy=-3, per="projection").solve(), "Ry(A)", "6")


def test_wind_that_ends_just_past_the_crown_of_a_parabola():
    model = cantilever(4, EI=7, parabola={"rise": 4})
    model.load(member="AB", qx=8, per="projection", span=[1, 2.5])
    assert_finds(model.solve(), "Rx(A)", "-8*(1 + 1/4)")


@pytest.mark.parametrize(
    ("supports", "words"),
    [
        ({"B": ["uy", "phi"]}, ("mechanism: ", "hold ux at B")),
        ({"B": "roller"}, ("mechanism in 2 ways",)),
    ],
)
def test_a_mechanism_is_held_at_a_support_that_moves(supports, words):
    model = chain(0, 4)
    for node, kind in supports.items():
        model.support(node, kind)
    with refused(*words):
        model.solve()


def test_a_corner_is_released_before_a_place_in_a_span():
    model = chain(0, (0, 2), (0, 4), (3, 4), (6, 4)).support("A", "pin").support("E", "pin")
    [label] = redundants_of(model)
    assert label in ("M(BC, C)", "M(CD, C)")


def test_an_arch_loses_the_thrust_of_its_last_support():
    model = arc((-2, 0), (2, 0)).support("A", "pin").support("B", "pin")
    assert redundants_of(model) == ["Rx(B)"]
    model = arc((-2, 0), (2, 0)).support("A", "fixed").support("B", "fixed")
    assert sorted(redundants_of(model)) == ["M(AB, A)", "M(AB, B)", "Rx(B)"]


def test_forces_that_may_be_released_are_named_as_queries():
    model = mohr.Model(EI=3).node(1, 0, 0).node("B", 4, 0).node("C", 4, 3).node("D", 8, 3)
    model.member("a", 1, "B").member("b", "B", "C", kind="bar", EA=2)
    model.member("c", "B", "D", kind="bar", EA=2).load(member="b", qt=2).load(node="B", Fy=1)
    statics = statics_of(model.support(1, "fixed").support("C", "pin").support("D", "pin"))
    labels = releasable(statics)
    inner = {label for label in labels.values() if label[0] != "R"}
    ends = {f"{action}(a, {end})" for action in "MN" for end in ("node 1", "B")}
    assert inner == ends | {"N(b, B)", "N(b, C)", "N(c)"}
    assert all(force(statics, label) == quantity for quantity, label in labels.items())


def frame_with_a_middle_column():
    model = chain(0, (0, 3), (4, 3), (8, 3), (8, 0), EI=3).node("F", 4, 0).member("FC", "F", "C")
    return model.support("A", "fixed").support("E", "fixed").support("F", "fixed")


@pytest.mark.parametrize(
    ("text", "cuts", "is_on"),
    [
        ("M(BC, C)", True, True),
        ("M(FC, C)", False, True),
        ("Ry(F)", False, True),
        ("M(BC, B)", False, False),
    ],
)
def test_forces_on_an_axis_of_symmetry(text, cuts, is_on):
    primary = frame_with_a_middle_column().solve()._solved.method.primary
    [mirror] = primary.mirrors
    quantity = force(primary.statics, text)
    assert axis_forces.cuts_the_axis(primary.statics, mirror, quantity) is cuts
    assert axis_forces.on_the_axis(primary.statics, mirror, quantity) is is_on
    assert not axis_forces.jumps(primary.statics, quantity)


def box(**options):
    model = chain(0, (0, 3), (5, 3), (5, 0), EI=3).member("DA", "D", "A")
    model.support("A", "pin").support("D", "roller").load(member="BC", qy=-2)
    return model.solve(**options)._solved.method.primary


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_box_can_be_cut_at_the_middle_of_each_side(arithmetic):
    primary = box(arithmetic=arithmetic)
    labels = axis_forces.middle_forces(primary.statics, primary.mirrors)
    middles = {(q.member, q.position) for q in labels}
    assert middles == {(m, sp.Rational(5, 2)) for m in ("BC", "DA")} | {
        (m, sp.Rational(3, 2)) for m in ("AB", "CD")
    }


@pytest.mark.parametrize(("at", "is_cut"), [("l/4", True), ("a", False)])
def test_the_middle_is_cut_only_if_loads_lie_on_one_side_for_any_values(at, is_cut):
    model = cantilever().support("B", "fixed").load(member="AB", at=at, Fy="F")
    primary = model.values(l=4, a=1, F=1, EI=1).solve()._solved.method.primary
    assert bool(axis_forces.middle_forces(primary.statics, primary.mirrors)) is is_cut


def test_springs_that_differ_spoil_a_mirror():
    def mirrors(first, last):
        model = chain(0, 4, 8, EI=3).support("B", "pin")
        model.support("A", **first).support("C", **last)
        return len(model.solve()._solved.method.primary.mirrors)

    soft, stiff = {"spring": {"uy": 2}}, {"spring": {"uy": 3}}
    assert mirrors(soft, stiff) == mirrors(soft, soft) - 1


def test_a_position_that_is_plainly_on_its_member_needs_no_condition():
    solution = simple("a + b").load(member="AB", at="a", Fy="F").solve()
    assert not any("assum" in note.lower() for note in solution.notes)


def test_one_flat_arc_costs_digits():
    def digits(radius):
        model = chain(-1, 0, EI=3).node("C", 2, 0).support("A", "fixed").load(node="C", Fy=1)
        model.member("BC", "B", "C", centre=(1, -radius), turn="cw")
        return model.solve(arithmetic="float")._solved.reliable_digits

    assert digits(1) >= digits(50) + math.log10(50)
