"""Space, arcs, taper, imposed strains, springs, sections and nonlinear laws."""

import mpmath
import pytest
import sympy as sp
from helpers import (
    arc,
    assert_equal,
    assert_finds,
    cantilever,
    chain,
    exact,
    example,
    propped,
    refused,
    simple,
)


def test_two_bending_axes_and_their_signs():
    model = chain((0, 0, 0), ("l", 0, 0), EIy="EIy", EIz="EIz", GIt="GIt", GAs="GAs")
    solution = model.support("A", "fixed").load(node="B", Fy="P", Fz="Q", Mx="T0").solve()
    assert_finds(solution, "uy(B)", "P*l**3/(3*EIz) + P*l/GAs")
    assert_finds(solution, "uz(B)", "Q*l**3/(3*EIy) + Q*l/GAs")
    assert_finds(solution, "phix(B)", "T0*l/GIt")
    forces = solution.end_forces().loc[("AB", "A")]
    assert list(forces) == [exact(text) for text in ("0", "P", "Q", "T0", "-Q*l", "P*l")]


@pytest.mark.parametrize(("given", "bends"), [({}, "EIz"), ({"z_axis": [0, 1, 0]}, "EIy")])
def test_local_axes_of_a_column(given, bends):
    model = chain((0, 0, 0), (0, 0, "h"), EIy="EIy", EIz="EIz", GIt="GIt", **given)
    solution = model.support("A", "fixed").load(node="B", Fy="P").solve()
    assert_finds(solution, "uy(B)", f"P*h**3/(3*{bends})")


def test_a_beam_that_can_spin_is_a_mechanism():
    with refused("mechanism", "phix"):
        chain((0, 0, 0), (4, 0, 0), GIt=1).support("A", "pin").support("B", "pin").solve()


def test_quarter_ring_in_and_out_of_its_plane():
    hook = arc((0, "R"), ("R", 0), EA="EA", GAs="GAs").support("B", "fixed").load(node="A", Fy="-P")
    solution = hook.solve()
    assert_finds(solution, "-uy(A)", "pi*P*R*(R**2/EI + 1/EA + 1/GAs)/4")
    assert_finds(solution, "M(AB, x)", "-P*R*sin(x/R)")
    rows = solution.find("-uy(A)").to_dict()["terms"]
    assert rows[0]["source"] == "integral"
    assert exact(rows[0]["integrand"]) == exact("P*R**2*sin(x/R)**2/EI")
    bow = arc((0, "R", 0), ("R", 0, 0), GIt="GIt").support("B", "fixed").load(node="A", Fz="-P")
    assert_finds(bow.solve(), "-uz(A)", "P*R**3*(pi/(4*EI) + (3*pi/4 - 2)/GIt)")


def test_balcony_beam():
    model = arc(("-R", 0, 0), ("R", 0, 0), GIt="GIt").support("A", "fixed").support("B", "fixed")
    assert_finds(model.load(member="AB", qz="-q").solve(), "My(AB, pi*R/2)", "-q*R**2*(4/pi - 1)")


def test_arch_with_a_symbolic_angle():
    model = arc(("-R*sin(alpha)", "R*cos(alpha)"), ("R*sin(alpha)", "R*cos(alpha)"))
    model.support("A", "pin").support("B", "pin").load(member="AB", at="R*alpha", Fy="-P")
    top = "sin(alpha)**2/2 - cos(alpha)*(alpha*sin(alpha) + cos(alpha) - 1)"
    bottom = "alpha - 3*sin(alpha)*cos(alpha) + 2*alpha*cos(alpha)**2"
    assert_finds(model.solve(), "Rx(A)", f"P*({top})/({bottom})")


def test_a_projected_load_on_an_arc_that_folds_back():
    model = arc(("R", 0), (0, "-R"), "ccw").support("A", "fixed")
    assert_finds(model.load(member="AB", qx="w", per="projection").solve(), "Rx(A)", "-3*w*R")


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ("1 + x/l", "log(2) - 1/2"),
        ("(3 + 2*x/l)^2", "1/4 - 3*log(5/3)/4 + 3/20"),
        ("x/l", "1/2"),
        ("(x/l)^(3/2)", "2/3"),
        ("sqrt(1 + x/l)", "(14*sqrt(2) - 16)/15"),
        ("1 + (x/l)^2", "1 - pi/4"),
        ("2 - (x/l)^2", "sqrt(2)*log(1 + sqrt(2)) - 1"),
        ("exp(x/l)", "2 - 5*exp(-1)"),
    ],
)
def test_taper_in_closed_form(shape, expected):
    model = chain(0, "l", EI=f"EI*({shape})").support("B", "fixed").load(node="A", Fy="-F")
    assert_finds(model.solve(), "-uy(A)", f"({expected})*F*l**3/EI")
    numbers = model.values(l=1, F=1, EI=1).solve(arithmetic="float")
    assert numbers.find("-uy(A)").number == pytest.approx(float(exact(expected)), rel=1e-9)


def test_taper_by_quadrature_says_so():
    model = chain(0, "l", EI="EI*(2 + sin(pi*x/l))").support("B", "fixed").load(node="A", Fy="-F")
    expected = mpmath.quad(lambda t: t**2 / (2 + mpmath.sin(mpmath.pi * t)), [0, 1])
    assert_finds(model.solve(), "-uy(A)", f"{expected}*F*l**3/EI", 1e-13)
    result = model.solve().find("-uy(A)")
    assert result.to_dict()["quadrature"]
    assert "quadrature" in str(result)


def test_a_load_of_high_degree_is_an_integral():
    result = cantilever().load(member="AB", qy="-q*(x/l)^5").solve().find("-uy(B)")
    assert_equal(result.value, "q*l**4*(3/8 - 1/9)/(6*EI)")
    assert [term.source for term in result.terms] == ["integral"]


def test_imposed_strains():
    held = chain(0, "l", EA="EA").support("A", "fixed").support("B", "fixed")
    warm = held.copy().load(member="AB", dT="T0", dT_diff="T1", alpha="c", depth="h").solve()
    assert_finds(warm, "N(AB)", "-EA*c*T0")
    assert_finds(warm, "M(AB)", "-EI*c*T1/h")
    assert_finds(held.copy().load(member="AB", misfit="d").solve(), "N(AB)", "-EA*d/l")
    assert_finds(held.copy().load(node="A", phi="theta").solve(), "RM(A)", "4*EI*theta/l")
    free = (
        simple()
        .load(member="AB", dT_diff="T1", alpha="c", depth="h")
        .load(node="B", uy="-d")
        .solve()
    )
    assert_finds(free, "-uy(AB, l/2)", "c*T1*l**2/(8*h) + d/2")
    assert {term.source for term in free.find("uy(AB, l/2)").terms} == {"strain", "support"}


def test_a_rotational_spring():
    model = chain(0, "l").support("A", "pin", spring={"phi": "c"}).load(node="B", Fy="-F")
    assert_finds(model.solve(), "-uy(B)", "F*l**3/(3*EI) + F*l**2/c")


def test_each_cases_share():
    model = propped().load(member="AB", qy="-g", case="dead").load(node="B", uy="-d", case="soil")
    shares = model.solve(factors={"dead": 1.35}).find("Ry(B)").totals("case")["contribution"]
    assert dict(shares) == {"dead": exact("81*g*l/160"), "soil": exact("-3*EI*d/l**3")}


def flexibilities(**section):
    """1/A, 1/Iz, 1/Iy, 1/It and 1/As, read back from a cantilever."""
    model = chain((0, 0, 0), (1, 0, 0), E=1, G=1, section=section).support("A", "fixed")
    matrix = model.solve(assume=["b < h"]).influence_coefficients(
        ["ux(B)", "phiz(B)", "phiy(B)", "phix(B)", "uy(B)"]
    )
    found = [matrix.iloc[n, n] for n in range(5)]
    return [*found[:4], found[4] - found[1] / 3]


def test_the_shear_factor_of_a_rectangle_from_its_energy():
    y, b, h = sp.symbols("y b h")
    stress = 6 * (h**2 / 4 - y**2) / (b * h**3)  # V S/(I b), for V = 1
    area, bending, _, _, shear = flexibilities(shape="rectangle", b="b", h="h")
    assert sp.cancel(shear - sp.integrate(stress**2 * b, (y, -h / 2, h / 2))) == 0
    assert sp.cancel(area / shear) == sp.Rational(5, 6)
    assert bending == 12 / (b * h**3)


def test_the_shear_factor_of_a_thin_tube_from_its_energy():
    angle, r, t = sp.symbols("angle r t")
    stress = sp.sin(angle) / (sp.pi * r * t)
    *_, shear = flexibilities(shape="tube", d="2*r + t", t="t")
    assert sp.cancel(shear - sp.integrate(stress**2 * t * r, (angle, 0, 2 * sp.pi))) == 0


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        ({"shape": "circle", "r": 1}, [3.14159, 0.785398, 0.785398, 1.570796, 2.82743]),
        ({"shape": "rectangle", "b": 1, "h": 2}, [2, 2 / 3, 1 / 6, 0.4574, 5 / 3]),
        ({"shape": "I", "b": 10, "h": 22, "tw": 1, "tf": 1}, [40, 2873.33, 168.333, 13.3333, 20]),
        ({"shape": "box", "b": 11, "h": 21, "t": 1}, [60, 3345, 1175, 2666.67, 38]),
        (
            {"shape": "circle", "d": 2, "shear_factor": 0.5},
            [3.14159, 0.7854, 0.7854, 1.5708, 1.5708],
        ),
    ],
)
def test_sections(section, expected):
    assert [1 / float(value) for value in flexibilities(**section)] == pytest.approx(expected, 1e-3)


def bar(**law):
    return chain(0, "l", **law).support("A", "pin").support("B", "roller")


def test_nonlinear_energies():
    solution = bar(kind="spring", elongation="c*N^2").load(node="B", Fx="F").solve()
    assert_finds(solution, "ux(B)", "c*F**2")
    assert_finds(solution, "U()", "2*c*F**3/3")
    assert_finds(solution, "Uc()", "c*F**3/3")
    pushed = bar(kind="bar", strain="c*N*abs(N)").load(node="B", Fx="-F").solve()
    assert_finds(pushed, "ux(B)", "-c*F**2*l")
    assert_finds(pushed, "Uc()", "c*F**3*l/3")
    assert_finds(example("nonlinear_springs").solve(), "Uc()", "2*W*sqrt(W/k)/3")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (arc((-1, 0), (2, 0)), ["AB", "not on one circle"]),
        (cantilever(EI="EI*x/l").load(node="B", Fy=1), ["AB", "diverges"]),
        (cantilever(EI="EI*sin(x/l)").load(node="B", Fy=1), ["AB", "diverges"]),
        (cantilever(2, EI="x").load(node="B", Fy=1).options(arithmetic="float"), ["diverges"]),
        (cantilever(EI="EI*(1 - 2*x/l)"), ["AB", "reaches zero"]),
        (simple().load(node="B", ux=1), ["ux is not held at B"]),
        (
            chain(0, 1).support("A", "pin").support("B", "pin").load(member="AB", misfit=1),
            ["AB", "EA"],
        ),
        (simple().load(member="AB", dT=1), ["needs alpha"]),
        (simple().load(member="AB", qy="sin(x)"), ["no polynomial"]),
        (
            simple().load(node="B", Fx=1, case="wind").options(factors={"wnd": 2}),
            ["did you mean wind"],
        ),
        (
            bar(kind="spring", elongation="sqrt(N)").load(node="B", Fx=-1),
            ["AB", "no value at N = -1"],
        ),
        (
            chain(0, 1, kind="bar", strain="N^3").support("A", "pin").support("B", "pin"),
            ["AB", "nonlinear", "indeterminate"],
        ),
        (simple(E=1, section={"shape": "tube", "d": 1, "t": 1}), ["walls are thicker"]),
        (simple(E=1, section={"shape": "circle", "d": 1, "shear_factor": 1.2}), ["5/6"]),
        (simple(E=1), ["needs EI"]),
    ],
)
def test_refused(model, words):
    with refused(*words):
        model.solve().find("uy(B) + ux(B)")


def test_a_quadrature_with_symbols_inside_holds_for_their_values_only():
    model = chain(0, 1, EI="1 + c*x^4").support("B", "fixed").load(node="A", Fy="-F")
    assert model.solve().find("uy(A)").value.has(sp.Integral)
    solution = model.values(c=2, F=1).solve()
    result = solution.find("-uy(A)")
    assert_equal(result.value, f"F*{mpmath.quad(lambda t: t**2 / (1 + 2 * t**4), [0, 1])}", 1e-13)
    assert "only for the given c" in solution.notes[-1]
    right = [float(mpmath.quad(lambda t, c=c: t**2 / (1 + c * t**4), [0, 1])) for c in (2, 3)]
    assert result.evaluate({"c": [2, 3]}) == pytest.approx(right, rel=1e-13)
