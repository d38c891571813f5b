"""Tables as books lay them out. The portal's rows, by hand: 192 on AC, and 432 + 1008 on CD."""

import io
from itertools import product

import pandas as pd
import pytest
from helpers import example, refused

import mohr


def frame(text):
    rows = [line.strip().split(";") for line in text.strip().splitlines()]
    return pd.DataFrame([[cell or None for cell in row] for row in rows[1:]], columns=rows[0])


@pytest.fixture(scope="module")
def portal():
    model = mohr.Model(EI=17000).units(force="kN", length="m", deflection="mm")
    model.node("A", 0, 0).node("C", 0, 4).node("D", 6, 4).node("B", 6, 0)
    model.member("AC", "A", "C").member("CD", "C", "D", EI=34000).member("DB", "D", "B")
    model.support("A", "pin").support("B", "roller").load(member="CD", qy=-14).load(node="C", Fx=9)
    return model.find(u="ux(B)").solve()


@pytest.fixture(scope="module")
def panel():
    model = mohr.Model(kind="bar", E="200 GPa", A="1200 mm^2").units(force="kN", length="m")
    model.node("A", 0, 0).node("B", 4, 0).node("C", 4, 3).node("D", 0, 3)
    for name in ("AB", "BC", "CD", "DA", "BD"):
        model.member(name, *name)
    return model.support("A", "pin").support("B", "roller").load(node="D", Fx=30).find(u="ux(D)")


# Each with a cell to spoil, and what must then be said.
PORTAL = {
    "member;coefficient;s;i;k;product\n"
    "AC;1/3;4;36;4;192\n"
    "CD;1/2;6;36;4;216\n"
    ";2/3;6;63;4;504\n"
    "sum;;;;;912": ("63;4;504", "42;4;336", "i of CD should be 63"),
    "Stab;Faktor;l [m];Mi [kNm];Mk [m];Ic/I;Produkt\n"
    "CA;0,33;4;36;4;1;190\n"
    "CD;0,5;6;36;4;0,5;216\n"
    "CD;0,67;6;63;4;0,5;506": (
        "0,33;4;36;4;1;190",
        "1/2;4;36;4;1;288",
        "uses 1/2 where 1/3 belongs",
    ),
    "Участок;Ω;yc;EJ\nAC;72;2,67;EJ\nCD;108;4;2EJ\nCD;252;4;2EJ": (
        "2,67",
        "2",
        "yc of AC should be 2.667",
    ),
    "TRAMO;ÁREA;ORDENADA;EI;RESULTADO\n"
    ";kN m^2;m;kN m^2;mm\n"
    "A-C;72;2.667;17000;11.3\n"
    "C-D;360;4;34000;42.4": ("360;4;34000;42.4", "360;4;17000;84.7", "EI of CD should be 34000"),
    "member;l;M left;M mid;M right;m left;m mid;m right\nAC;4;0;18;36;0;2;4\nCD;6;36;81;0;4;4;4": (
        "81",
        "63",
        "M mid of CD should be 81",
    ),
    "Portion;Origin;Limits;M(x);m(x);EI\n"
    "AC;A;0 ≤ x ≤ 4;9x;x;17000\n"
    "DC;D;0 to 6;48x - 7x^2;4;34000": ("9x", "7x", "M(x) of AC should be 9*x"),
    "member;Limits;M;m\nCA;0-4;36 - 9x;4 - x\nCD;0-2;36+36x-7x²;4\nCD;2-6;36+36x-7x²;4": (
        "4 - x",
        "x",
        "m of AC should be 4 - x",
    ),
}
PANEL = {
    "Bar;S;u;L;A;SuL/A\n"
    ";kN;-;m;cm^2;\n"
    "AB;30;1;4;12;10\n"
    "AD;22.5;0.75;3;12;4.22\n"
    "DB;-37.5;-1.25;5;12;19.5\n"
    "Σ;;;;;33.7": ("-37.5;-1.25;5;12;19.5", "-30;-1.25;5;12;15.6", "S of BD should be -37.5"),
    "MEMBER;N (kN);N' (kN);L (mm);AE;NN'L/AE\n"
    "ab;30;1;4000;240000;0.5\n"
    "da;22.5;.75;3000;240000;0.211\n"
    "bd;-37.5;-1.25;5000;240000;0.977": (
        "5000;240000;0.977",
        "4000;240000;0.781",
        "L of BD should be 5000",
    ),
}


@pytest.mark.parametrize("text", [*PORTAL, *PANEL])
def test_layouts(portal, panel, text):
    solution, (right, wrong, said) = (
        portal if text in PORTAL else panel.solve(),
        (PORTAL | PANEL)[text],
    )
    marking = solution.check(table=frame(text))
    assert marking, str(marking)
    marking = solution.check(table=frame(text.replace(right, wrong)))
    assert any(said in remark for remark in marking.table()["remark"]), str(marking)


def test_the_force_methods_table(panel):
    solution = panel.copy().member("AC", "A", "C").solve(redundants=["N(AC)"])
    text = """Member;L;N0;n1;N0 n1 L;n1² L;N
    AB;4;30;-0.8;-96;2.56;15\nBC;3;0;-0.6;0;1.08;-11.25\nCD;4;0;-0.8;0;2.56;-15
    DA;3;22.5;-0.6;-40.5;1.08;11.25\nBD;5;-37.5;1;-187.5;5;-18.75\nAC;5;0;1;0;5;18.75\nΣ;;;;-324;17.28;"""
    assert solution.check(table=frame(text))
    assert "N of AC should be 18.75" in str(
        solution.check(table=frame(text.replace(";18.75", ";17")))
    )


def test_products_of_different_stiffnesses_cannot_be_added(portal):
    text = "member;coefficient;s;i;k;product\nAC;1/3;4;36;4;192\nCD;1;6;60;4;1440"
    assert portal.check(table=frame(text))
    assert "divide each before adding" in str(portal.check(table=frame(f"{text}\nsum;;;;;1632")))


def test_an_unclear_column_is_refused_and_can_be_named(portal):
    table = frame("member;Zahl;s;i;k\nAC;1/3;4;36;4\nCD;1;6;60;4")
    with refused("Zahl", "--column"):
        portal.check(table=table)
    assert "Zahl: the table's coefficient" in str(
        portal.check(table=table, columns={"Zahl": "coefficient"})
    )


# Each example that asks for a displacement at one place, and the name of the first.
DISPLACEMENTS = {
    "arch": "crown",
    "balcony": "w",
    "braced_bay": "sway",
    "cable_beam": "w_C",
    "continuous_beam": "w",
    "hand_check": "u_B",
    "imposed_strains": "w_C",
    "lift_off": "w",
    "nonlinear_springs": "drop",
    "pipe_elbow": "u",
    "portal": "sway",
    "simple_beam": "w",
    "space_frame": "w_B",
    "tapered_beam": "w",
    "truss": "w",
}
CURVED_OR_TAPERED = ["arch", "balcony", "pipe_elbow", "tapered_beam"]
UNSUITED = list(product(CURVED_OR_TAPERED, ["vereshchagin", "simpson"]))
METHODS = ["table", "vereshchagin", "simpson", "integral", "castigliano"]


@pytest.mark.parametrize(("name", "method"), UNSUITED)
def test_a_method_for_straight_prisms_refuses_other_members(name, method):
    with refused(f"{method} does not suit member", "use integral or table"):
        example(name).solve().results[DISPLACEMENTS[name]].table(method=method)


@pytest.mark.parametrize(
    ("name", "method"), [pair for pair in product(DISPLACEMENTS, METHODS) if pair not in UNSUITED]
)
def test_mohr_can_mark_its_own_tables(name, method):
    result = DISPLACEMENTS[name]
    solution = example(name).solve()
    table = solution.results[result].table(method=method)
    table = pd.read_csv(io.StringIO(table.to_csv(index=False)), dtype=str)
    marking = solution.check({}, table=table, result=result)
    assert marking, str(marking)
    spoilt = table.assign(contribution="2*(" + table["contribution"] + ") + 1")
    assert not solution.check({}, table=spoilt, result=result)


def test_a_blank_sheet_for_each_method(portal):
    sheet = portal.blank_sheet(method="integral")
    assert list(sheet["origin"]) == ["A", "C"]
    assert portal.check(
        table=sheet.assign(
            **{"M(x)": ["9x", "36+36x-7x^2"], "m(x)": ["x", 4], "stiffness": [17000, 34000]}
        )
    )
    assert "im" in portal.blank_sheet(method="simpson")
    assert "area" in portal.blank_sheet(method="vereshchagin")
