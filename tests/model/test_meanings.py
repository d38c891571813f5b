"""Less usual ways to write a model mean what the manual says, by closed forms."""

import numpy as np
import pandas as pd
import pint
import pytest
import sympy as sp
from helpers import assert_equal, cantilever, chain, simple

import mohr

UNITS = pint.UnitRegistry()


def value(model, query):
    return model.solve().find(query).value


def properties(section):
    """A, Iz, Iy and the shear areas, each from the motion of a cantilever of length 1."""
    model = chain((0, 0, 0), (1, 0, 0), E=1, G="G", It=1, section=section).support("A", "fixed")
    solution = model.load(node="B", Fx=1, Fy=1, Fz=1).solve()
    found = {"A": 1 / solution.find("ux(B)").value}
    for axis, about in ("yz", "zy"):
        second = abs(1 / (2 * solution.find(f"phi{about}(B)").value))
        shear = sp.simplify(
            sp.Symbol("G") * (solution.find(f"u{axis}(B)").value - 1 / (3 * second))
        )
        found |= {f"I{about}": second, f"As{axis}": 1 / shear if shear else None}
    return found


def of_rectangles(*parts):
    """From the width, depth and centre of each; a hole has a negative width."""
    area = sum(b * h for b, h, _, _ in parts)
    middle = sp.Rational(sum(b * h * y for b, h, y, _ in parts), area)
    return {
        "A": area,
        "Iz": sum(sp.Rational(b * h**3, 12) + b * h * (y - middle) ** 2 for b, h, y, _ in parts),
        "Iy": sum(sp.Rational(h * b**3, 12) + b * h * z**2 for b, h, _, z in parts),
    }


@pytest.mark.parametrize(
    ("section", "parts"),
    [
        ({"shape": "rectangle", "b": 3, "h": 5}, [(3, 5, 0, 0)]),
        (
            {"shape": "I", "b": 7, "h": 14, "tw": 3, "tf": 2},
            [(7, 2, 6, 0), (7, 2, -6, 0), (3, 10, 0, 0)],
        ),
        (
            {"shape": "box", "b": 10, "h": 17, "tw": 2, "tf": 3},
            [(10, 3, 7, 0), (10, 3, -7, 0), (2, 11, 0, 4), (2, 11, 0, -4)],
        ),
        ({"shape": "box", "b": 9, "h": 12, "t": 2}, [(9, 12, 0, 0), (-5, 8, 0, 0)]),
        (
            {"shape": "rectangles", "parts": [[3, 6], {"h": 2, "width": 7}]},
            [(3, 6, 3, 0), (7, 2, 7, 0)],
        ),
    ],
)
def test_a_section_is_the_sum_of_its_rectangles(section, parts):
    assert properties(section).items() >= of_rectangles(*parts).items()


def test_round_sections():
    tube = properties({"shape": "tube", "r": 5, "t": 2})
    assert (tube["A"], tube["Iy"], tube["Iz"]) == (16 * sp.pi, 136 * sp.pi, 136 * sp.pi)
    assert properties({"shape": "circle", "d": 6, "shear_factor": "2/3"})["Asy"] == 6 * sp.pi


@pytest.mark.parametrize(("shape", "web", "flanges"), [("I", 30, 28), ("box", 60, 4)])
def test_the_web_carries_the_shear_along_y_and_the_flanges_that_along_z(shape, web, flanges):
    found = properties({"shape": shape, "b": 7, "h": 14, "tw": 3, "tf": 2})
    assert (found["Asy"], found["Asz"]) == (web, flanges)


def test_one_rectangle_in_layers_has_the_shear_factor_five_sixths():
    assert properties({"shape": "rectangles", "parts": [[3, 2], [3, 4]]})["Asy"] == 15


@pytest.mark.parametrize(
    ("section", "constant"),
    [
        ({"shape": "rectangle", "b": 2, "h": 4}, 0.229 * 4 * 2**3),  # Saint-Venant's β for 2 : 1
        ({"shape": "rectangle", "b": 6, "h": 2}, 0.263 * 6 * 2**3),
        ({"shape": "rectangle", "b": "b", "h": 2}, 0.263 * 6 * 2**3),
        ({"shape": "I", "b": 7, "h": 14, "tw": 3, "tf": 2}, (2 * 7 * 8 + 10 * 27) / 3),
        ({"shape": "box", "b": 10, "h": 17, "tw": 2, "tf": 3}, 4 * 112**2 / (16 / 3 + 28 / 2)),
    ],
)
def test_the_torsion_constant(section, constant):
    model = chain((0, 0, 0), (1, 0, 0), E=1, G=1, section=section).support("A", "fixed")
    twist = model.load(node="B", Mx=1).values(b=6).solve().find("phix(B)").number
    assert 1 / twist == pytest.approx(constant, rel=0.003)


def test_a_built_up_section_gives_a_temperature_its_depth():
    section = {"shape": "rectangles", "parts": [[3, 6], [7, 2]]}
    model = chain((0, 0, 0), (1, 0, 0), E=1, GIt=1, section=section).support("A", "fixed")
    solution = model.load(member="AB", dT_diff=1, dT_diff_z=1, alpha=1).solve()
    assert [1 / abs(solution.find(f"phi{axis}(B)").value) for axis in "zy"] == [8, 7]


def test_a_depth_beside_a_plain_warming_does_no_harm():
    assert value(cantilever(4).load(member="AB", dT=3, alpha=2, depth=1), "ux(B)") == 24


@pytest.mark.parametrize(("rate", "prop"), [(0, "1/2"), ("rigid", "3/8"), ("3*EI/l", "7/16")])
def test_a_joints_spring_lies_between_a_hinge_and_a_clamp(rate, prop):
    model = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0)
    model.member("AB", "A", "B", release={"A": {"M": rate}}).support("A", "fixed")
    assert_equal(value(model.support("B", "roller").load(member="AB", qy=-1), "Ry(B)/l"), prop)


def test_rigid_as_a_spring_and_as_a_factor():
    model = cantilever(8).support("B", spring={"uy": "Rigid"}).load(member="AB", qy=-1)
    assert value(model, "Ry(B)") == 3
    assert value(cantilever(2, E=1, I=1, A="rigid").load(node="B", Fx=1, Fy=3), "ux(B)") == 0


def numbered(length, first, second):
    model = mohr.Model(EI=1).node(first, 0, 0).node(second, length, 0).member("a", first, second)
    return model.support(first, "fixed").load(node=second, Fy=-1)


def test_a_nodes_number_as_a_position():
    assert value(numbered(2, 0, 2), "M(a, 2) + M(a, 0)") == -2  # either reading gives it
    assert value(numbered(3, 4, 5), "M(a, 4)") == -3  # no distance on so short a member
    assert str(value(numbered("l", 1, 2), "M(a, 1)")) == "-l"
    assert value(numbered(3, 1, 2), "M(a, node 2) + 10*M(a, 2.0)") == -10
    for model, query in ((numbered(3, 1, 2), "M(a, 2)"), (numbered("l", "l", "B"), "M(a, l)")):
        with pytest.raises(mohr.InputError, match="is ambiguous"):
            value(model, query)


def test_an_influence_line_reads_positions_as_a_query_does():
    line = simple(4).solve().influence_line("Ry(B)")
    assert [line.at("AB", at) for at in ("A", 1, "B")] == [0, sp.Rational(1, 4), 1]
    model = mohr.Model(EI=1).node("A", -2, 0).node("B", 2, 0).support("A", "pin")
    model.member("AB", "A", "B", centre=(0, 0), turn="cw").support("B", "roller")
    assert model.solve().influence_line("Ry(B)").at("AB", "60 deg") == sp.Rational(1, 4)


def test_a_formula_of_results_has_its_unit():
    model = cantilever(2, EI=8).units(force="kN", length="m").load(node="B", Fy=-3)
    stiffness = model.solve().find("Ry(A)/uy(B)")
    assert (stiffness.value, stiffness.unit, stiffness.to("N/mm")) == (-3, "kN/m", -3)


@pytest.mark.parametrize(
    ("load", "per_metre"),
    [
        (3 * UNITS.mN / UNITS.nm, 3000),
        (2 * UNITS.bar * UNITS.cm, 2),
        (5 * UNITS.J / UNITS.mm**2, 5000),
        ("abs(2 kN/m - 5000 N/m)", 3),
        ("2 kN/m * exp(0*(1 m)/(2 m))", 2),
    ],
)
def test_other_units(load, per_metre):
    model = cantilever(1).units(force="kN", length="m").load(member="AB", qy=load)
    assert value(model, "-Ry(A)") == per_metre


def test_a_long_array_with_a_unit():
    result = cantilever().units(force="kN", length="m").load(node="B", Fy=-2).solve().find("RM(A)")
    lengths = np.linspace(1, 2, 10_001)
    assert np.allclose(result.evaluate({"l": 1000 * lengths * UNITS.mm}), 2 * lengths)


@pytest.mark.parametrize(
    ("cells", "lengths"),
    [
        (["1 250,5", "1.250.000", "1.250,5", "1,250"], [1250.5, 1250000, 1250.5, 1.25]),
        (["1'250.5", "1,250,000", "1,250.5", "1.250", "0.5"], [1250.5, 1250000, 1250.5, 1.25, 0.5]),
    ],
)
def test_thousands_marks(tmp_path, cells, lengths):
    (tmp_path / "v.csv").write_text("\n".join(["l;EI", *(f"{cell};1" for cell in cells)]))
    found = cantilever().load(node="B", Fy=-1).find(M="RM(A)").sweep(tmp_path / "v.csv")
    assert list(found["M"]) == lengths


def test_units_in_a_header_or_in_a_row_below_it():
    model = cantilever(EI=1).units(force="kN", length="m").load(node="B", Fy="-F").find(M="RM(A)")
    in_header = pd.DataFrame({"l (mm)": [500], "F in N": [4000]})
    in_a_row = pd.DataFrame({"l": ["[mm]", 500], "F": ["N", 4000], "name": ["-", "Ann"]})
    assert list(model.sweep(in_header)["M"]) == list(model.sweep(in_a_row)["M"]) == [2]


def test_a_members_own_curve_goes_before_the_default_one():
    def sag(defaults, own):
        model = mohr.Model(EI=1, **defaults).node("A", -1, 0).node("B", 1, 0)
        model.member("AB", "A", "B", **own).support("A", "fixed")
        return value(model.load(node="B", M=1), "phi(B)")  # the length of the axis, over EI

    parabola = {"parabola": {"rise": 1}, "secant": True}
    assert sag(parabola, {}) == 2
    assert sag(parabola, {"centre": (0, 0), "turn": "cw"}) == sp.pi


def test_an_own_modulus_leaves_a_beams_default_axial_stiffness_alone():
    model = mohr.Model(EA=5).node("A", 0, 0).node("B", 1, 0).member("AB", "A", "B", E=2, I=3)
    assert value(model.support("A", "fixed").load(node="B", Fx=10), "ux(B)") == 2


def test_an_extreme_plus_a_plain_result():
    assert value(simple(4).load(member="AB", qy=-3), "max(M(AB)) + Ry(A)") == 12


@pytest.mark.parametrize(("delimiter", "is_read"), [(",", True), (";", False)])
def test_three_decimals_are_ambiguous_unless_commas_part_the_cells(tmp_path, delimiter, is_read):
    (tmp_path / "v.csv").write_text(f"l{delimiter}EI\n1.250{delimiter}1")
    found = cantilever().load(node="B", Fy=-1).find(M="RM(A)").sweep(tmp_path / "v.csv")
    assert (found["M"][0] == 1.25, "ambiguous" in found["problem"][0]) == (is_read, not is_read)
