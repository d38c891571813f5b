"""Values, units and model files as engineers type and save them."""

import json
import subprocess
import sys
import tomllib

import pint
import pytest
import sympy as sp
from helpers import EXAMPLES, assert_equal, cantilever, chain, exact, example, refused, simple
from random_structures import random_tables

import mohr
from mohr.algebra.notation.parse import unitless


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("3a", "3*a"),
        ("q l^2/8", "q*l**2/8"),
        ("−q·l²/8", "-q*l**2/8"),
        ("2.1×10⁵", "210000"),
        ("1.2·10⁻⁵", "12/10**6"),
        ("½ q l", "q*l/2"),
        ("1½a", "3*a/2"),
        ("√2 a", "sqrt(2)*a"),
        ("√(a² + b²)", "sqrt(a**2 + b**2)"),
        ("2πR", "2*pi*R"),
        ("cos(30°)", "sqrt(3)/2"),
        ("SIN(45/2 deg)^2", "(2 - sqrt(2))/4"),
        ("sin(0.5 rad)", "sin(1/2)"),
        ("h/tan(α) + q₀", "h/tan(alpha) + q0"),
        ("-a^2", "-(a**2)"),
        ("2^3^2", "512"),
        ("P (l - a)", "P*(l - a)"),
        ("0.1", "1/10"),
        (0.1, "1/10"),
        ("2 a + 3 h + 2 l + 2 F", "2*a + 3*h + 2*l + 2*F"),
        ("3*m", "3*m"),
        ("2EI", "2*EI"),
    ],
)
def test_typed_forms(typed, meant):
    assert sp.simplify(unitless(typed) - exact(meant)) == 0


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,5*a", "decimal comma"),
        ("1/2a", "ambiguous"),
        ("q l^4/8 EI", "ambiguous"),
        ("sin(30)", "degrees or radians"),
        ("√2a", "ambiguous"),
        ("1 000", "no sign before"),
        ("2.1x10^5", "write * for times"),
        ("q(x)", "no known function"),
        ("3 m", "no [units]"),
        ("12kN", "no [units]"),
        ("q kN/m", "after a symbol"),
        ("5 kg", "mass"),
        ("1/0", "divides by zero"),
        ("sqrt(-1)", "not a real number"),
        ("(a", "closing bracket"),
        ("", "lacks a number"),
        (True, "no value"),
    ],
)
def test_ambiguous_and_broken_values(typed, cause):
    with refused(cause):
        unitless(typed)


def test_symbols_run_together():
    with refused("ql is ambiguous", "q*l"):
        simple().load(member="AB", qy="-q").load(node="B", M="ql^2").solve()
    model = chain((0, 0), ("l*cos(alpha)", "a + h")).support("A", "fixed").load(node="B", Fx="p")
    assert model.solve().find("Rx(A)").value == exact("-p")


def steel(length=2, **units):
    return cantilever(length, EI=1).units(**{"force": "kN", "length": "m"} | units)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"node": "B", "M": "5 kNm"}, "-5"),
        ({"node": "B", "M": "5 kN m"}, "-5"),
        ({"node": "B", "M": "5000 N·m + 2 kN*m"}, "-7"),
        ({"node": "B", "M": "1 kip-ft"}, "-4.4482216152605*0.3048"),
        ({"node": "B", "Fy": "1/2 MN"}, "-1000"),
        ({"node": "B", "Fy": "2.5e3 N"}, "-5"),
        ({"node": "B", "Fy": "3kN"}, "-6"),
        ({"node": "B", "Fy": "1 psi * 1 in²"}, "-2*0.0044482216152605"),
        ({"node": "B", "Fy": "2 F"}, "-4*F"),
        ({"member": "AB", "qy": "1.2 kip/ft"}, "-2*1.2*4.4482216152605/0.3048"),
        ({"member": "AB", "qy": "2 kN/m2 * 50 cm"}, "-2"),
        ({"member": "AB", "qy": "6 kN / 3 m"}, "-4"),
        ({"member": "AB", "qy": "3 kN/m^2 * x"}, "-8"),
        ({"member": "AB", "Fy": 1, "at": "1500 mm"}, "-3/2"),
    ],
)
def test_units_convert_exactly(load, expected):
    assert steel().load(**load).solve().find("RM(A)").value == exact(expected)


@pytest.mark.parametrize("typed", ["8 kNm^2", "8 kNm²", "8 kNm2", "8 kN m^2", "8e9 Nmm²"])
def test_a_power_on_a_joined_unit_is_the_lengths(typed):
    model = cantilever(2, EI=typed).units(force="kN", length="m").load(node="B", Fy=3)
    assert model.solve().find("uy(B)").value == 1


@pytest.mark.parametrize("alpha", ["1.2e-5 1/K", "1.2e-5/K", "1.2e-5 /°C", 1.2e-5])
def test_temperatures_are_differences(alpha):
    solution = steel().load(member="AB", dT="30 °C", alpha=alpha).solve()
    assert solution.find("ux(B)").value == exact("0.00072")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (steel().load(node="B", M="5 kN"), ["M:", "kN m is needed"]),
        (steel().load(node="B", Fy="5 kN + 2 m"), ["different dimensions"]),
        (steel().load(node="B", Fy="5 KN"), ["did you mean kN"]),
        (steel().load(node="B", Fy="F").values(F="3 m"), ["Fy:", "dimension of m"]),
        (steel("3m"), ["ambiguous", "space"]),
        (steel().load(member="AB", dT="50 °F", alpha=1), ['temperature = "degF"']),
        (steel(length=2, force="m"), ["[units]", "force"]),
    ],
)
def test_units_that_are_refused(model, words):
    with refused(*words):
        model.solve()


def test_results_and_claims_carry_units():
    model = cantilever(3, E="200 GPa", I="4500 cm^4").units(force="kN", length="m", deflection="mm")
    solution = model.load(node="B", Fy="-10 kN").find(w="-uy(B)", M="RM(A)").solve()
    result = solution.find("w")
    assert (result.value, result.unit, result.to("mm")) == (sp.Rational(1, 100), "m", 10)
    assert "= 10 mm" in str(result)
    assert solution.find("phi(B)").to("mrad") == pytest.approx(-5)
    assert solution.check({"w": "10 mm", "M": "22.1 kip*ft"})
    with refused("[claims] w", "dimension of kN"):
        solution.check({"w": "10 kN"})


def test_pint_quantities():
    u = pint.UnitRegistry()
    model = cantilever(10 * u.ft, E=200 * u.GPa, I=4500 * u.cm**4).units(force="kN", length="m")
    solution = model.load(member="AB", qy=-2 * u.lbf / u.inch).solve()
    assert_equal(solution.find("Ry(A)").value, "240*0.0044482216152605")
    with refused("no unit of force"):
        model.load(node="B", Fy=3 * u.second)


def test_heavy_libraries_wait_until_they_are_needed():
    script = (
        f"import sys, mohr.cli; mohr.cli.main(['solve', {str(EXAMPLES / 'portal.toml')!r}]);"
        "print({'pint', 'pandas', 'numpy', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).endswith(b"set()\n")


def test_solving_alone_does_not_load_the_steps():
    script = (
        f"import sys, mohr; mohr.load({str(EXAMPLES / 'portal.toml')!r}).solve().to_dict();"
        "print('mohr.steps' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


BEAM = """title = "Träger"
[nodes]
A = [0, 0]
B = ["l", 0]
[members]
AB = { nodes = ["A", "B"], EI = "EI" }
[supports]
A = "fixed"
B = "pin"
[[loads]]
member = "AB"
qy = "-q*cos(60°)*2"
[find]
M = "M(AB, A)"
"""
SLOPPY = {
    "[nodes]": "[ Nodes ]",
    "qy": '" QY "',
    '"fixed"': '" Clamped"',
    '"pin"': '"PINNED"',
    "EI =": "ei =",
}


def loaded(tmp_path, data, name="model.toml", **options):
    (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return mohr.load(tmp_path / name, **options)


@pytest.mark.parametrize(
    "data",
    [
        *(BEAM.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be")),
        BEAM.replace("\n", "\r\n"),
        f"format = 1\n{BEAM}",
        BEAM.replace(" = ", "\xa0= "),
        *(BEAM.replace(*pair) for pair in SLOPPY.items()),
        BEAM.replace('"M(AB, A)"', '" m( AB , A ) "'),
        json.dumps(tomllib.loads(BEAM)),
    ],
)
def test_files_as_people_save_them(tmp_path, data):
    found = loaded(tmp_path, data).solve().to_dict()
    assert (found["title"], found["results"]["M"]["value"]) == ("Träger", "-l**2*q/8")


def test_a_windows_file_is_read_with_a_word_about_its_letters(tmp_path):
    with pytest.warns(mohr.MohrWarning, match="Windows-1252"):
        found = loaded(tmp_path, BEAM.encode("cp1252")).solve().to_dict()
    assert (found["title"], found["results"]["M"]["value"]) == ("Träger", "-l**2*q/8")


def test_a_code_page_is_never_guessed_where_it_matters(tmp_path):
    data = BEAM.replace("Träger", "Beam").replace("60°", "α").encode("cp1253")
    with refused("code page", "--encoding"):
        loaded(tmp_path, data)
    found = loaded(tmp_path, data, encoding="cp1253").solve().find("M")
    assert found.value == exact("-q*l**2*cos(alpha)/4")


def test_numbered_nodes_and_members():
    model = (
        mohr.Model(EI=1).node(1, 0, 0).node(2, 4, 0).node(7, 6, 0).member(1, 1, 2).member(2, 2, 7)
    )
    solution = model.support(1, "fixed").load(node=7, Fy=-1).solve()
    assert solution.find("uy(7)").value == -72
    assert [solution.find(q).value for q in ("M(2, 7)", "M(1, node 2)", "M(1, 2.0)")] == [0, -2, -4]
    with refused("2 is ambiguous", "node 2"):
        solution.find("M(1, 2)")


def test_gj_is_git():
    model = chain((0, 0, 0), ("l", 0, 0), GJ="GJ").support("A", "fixed").load(node="B", Mx="T")
    assert model.solve().find("phix(B)").value == exact("T*l/GJ")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BEAM.replace('B = ["l", 0]', "B = [l, 0]"), ["line 4", "quotes"]),
        (BEAM.replace('"pin"', "“pin”"), ["line 9", "straight quotes"]),
        (BEAM.replace('"-q*cos(60°)*2"', "-1,5"), ["line 12", "decimal comma"]),
        (BEAM.replace('["l", 0]', "[4,5, 0]"), ["[nodes] B", "point for decimals"]),
        (f"format = 2\nnew_table = 1\n{BEAM}", ["format 2", "upgrade"]),
        (BEAM.replace("[supports]", "[suports]"), ["did you mean supports"]),
        (BEAM.replace('"pin"', '"pn"').replace("qy", "qq"), ["2 mistakes", "[supports] B", "qq"]),
        ('{"nodes": {"A": [0, 0], "A": [1, 0]}}', ["twice"]),
        ("", ["[nodes]", "has none"]),
    ],
)
def test_errors_name_the_file_and_the_place(tmp_path, text, words):
    with refused("model.toml", *words):
        loaded(tmp_path, text)


@pytest.mark.parametrize("ending", ["toml", "json"])
def test_models_save_and_load_back_equal(tmp_path, ending):
    u, l = pint.UnitRegistry(), sp.Symbol("l", positive=True)
    built = cantilever(sp.sqrt(2) * l, EI=3 * u.kN * u.m**2).units(force="N", length="mm")
    built.load(node="B", Fy=sp.Rational(1, 3), Fx=0.1).values({l: 2.5}).find(w="uy(B)").claims(
        w="0.10"
    )
    models = [built, mohr.Model.from_dict(random_tables(3, True, True))]
    for model in [*models, *(example(path.stem) for path in EXAMPLES.glob("*.toml"))]:
        model.save(tmp_path / f"saved.{ending}")
        assert mohr.load(tmp_path / f"saved.{ending}") == model
    assert built != built.copy().load(node="B", M=1)
