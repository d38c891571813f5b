"""Models with no two sizes alike, which between them reach each formula of the steps.

Each takes the size of its metre and of its kilonewton, so that it can be solved at two scales.
"""

from helpers import chain

import mohr

MODELS = []  # each with a method that suits it


def worked_by(*methods):
    def listed(model):
        MODELS.extend((model, method) for method in methods)
        return model

    return listed


def points(m, *places):
    return [tuple(c * m for c in p) if isinstance(p, tuple) else p * m for p in places]


@worked_by("simpson", "beam-equation")
def springs_and_settlements(m, kN):
    model = chain(*points(m, 1, 4, 9, 11), EI=700 * kN * m**2)
    model.support("A", hold=["ux", "uy"], spring={"phi": 900 * kN * m})
    model.support("B", "roller").support("C", spring={"uy": 60 * kN / m})
    model.load(node="A", uy=0.03 * m, phi=0.004).load(node="C", uy=-0.07 * m)
    model.load(member="AB", at=1 * m, M=7 * kN * m).load(node="D", Fy=-3 * kN)
    model.load(member="BC", dT_diff=20, alpha=1e-4, depth=0.4 * m, span=points(m, 1, 3))
    return model.find(w=f"uy(BC, {2 * m})", turn="phi(B) - 2*phi(D)")


@worked_by("beam-equation")
def a_hinge_between_two_stiffnesses(m, kN):
    model = chain(*points(m, 2, 5, 7), EI=300 * kN * m**2).node("D", 11 * m, 0).hinge("B")
    model.member("CD", "C", "D", EI=500 * kN * m**2).support("A", "fixed").support("D", "fixed")
    model.load(member="CD", qy=[-2 * kN / m, -5 * kN / m]).load(node="B", Fx=4 * kN)
    return model.find(kink="phi(BC, B) - phi(AB, B)", w="uy(C)")


@worked_by("table", "simpson", "integral")
def a_span_of_three_members(m, kN):
    model = chain(*points(m, 1, 3, 6, 10), EI=400 * kN * m**2)
    model.support("A", "pin").support("D", "roller").load(node="B", Fy=-7 * kN, Fx=2 * kN)
    model.load(member=["AB", "BC", "CD"], qy=-3 * kN / m).load(member="CD", at=m, Fy=5 * kN)
    return model.find(w=f"uy(BC, {2 * m})", turn="phi(D)")


@worked_by("vereshchagin")
def curves_that_no_load_gives_at_once(m, kN):
    """A shear force under a growing load, and a moment under growing couples."""
    model = chain(*points(m, 1, 6, 9), EI=400 * kN * m**2, GAs=90 * kN, EA=800 * kN)
    model.support("B", "fixed").load(member="AB", m=[2 * kN, 7 * kN], qy=[3 * kN / m, -4 * kN / m])
    model.load(member="BC", qt=f"{5 * kN / m}*(x/{m})^2", qn=[-6 * kN / m, 0])
    return model.find(w="uy(A) + 2*ux(C) - 3*uy(C)", energy="U()")


@worked_by("castigliano")
def a_sloping_frame(m, kN):
    model = chain(*points(m, (1, 2), (4, 6), (16, 1)), EI=600 * kN * m**2)
    model.support("A", "fixed").support("C", normal=[-2, 3]).load(node="C", ux=0.02 * m)
    model.load(member="AB", qx=2 * kN / m, per="projection").load(member="AB", misfit=0.03 * m)
    model.load(member="BC", qy=[-kN / m, -3 * kN / m], per="projection", span=points(m, 2, 9))
    model.load(member="BC", dT=[10, 40], alpha=1e-4)
    return model.find(u=f"ux(AB, {2 * m})", V=f"V(BC, {4 * m})")


@worked_by("table")
def a_three_hinged_frame_with_a_tie(m, kN):
    model = chain(*points(m, (0, 0), (0, 4), (4, 7), (8, 4), (8, 1)), EI=600 * kN * m**2)
    model.hinge("C").member("BD", "B", "D", kind="bar", EA=900 * kN)
    model.support("A", "pin").support("E", "pin").load(member="CD", qn=-3 * kN / m)
    return model.load(node="B", Fx=5 * kN, M=2 * kN * m).find(turn="phi(BD, B) - phi(A)")


@worked_by("table")
def a_closed_frame_with_soft_joints(m, kN):
    model = chain(*points(m, (0, 0), (5, 0), (5, 3)), EI=600 * kN * m**2).node("D", 0, 3 * m)
    model.member("DC", "D", "C", release={"C": {"M": 70 * kN * m}, "D": {"V": 40 * kN / m}})
    model.member("DA", "D", "A", release={"A": ["M"]}).support("A", "pin").support("B", "roller")
    model.load(member="DC", at=0, Fy=-4 * kN).load(member="DC", at=5 * m, M=3 * kN * m)
    return model.find(u="ux(C)", energy="2*U()")


@worked_by("table")
def a_slope_that_cannot_stretch(m, kN):
    model = chain(*points(m, (0, 0), (4, 3), (12, 9)), EI=600 * kN * m**2)
    model.support("A", "fixed").support("C", "pin").load(node="B", Fy=-7 * kN)
    return model.options(redundants=["Rx(C)", "Ry(C)"]).find(N="N(AB, A)")


@worked_by("table")
def a_symmetric_portal(m, kN):
    model = chain(*points(m, (0, 0), (0, 3), (8, 3), (8, 0)), EI=600 * kN * m**2)
    model.support("A", "fixed").support("D", "fixed").load(member="BC", qy=-3 * kN / m)
    return model.options(symmetry=True).find(turn="phi(B)")


def bars(m, names, **keys):
    model = mohr.Model(kind="bar", **keys)
    for node, place in zip("ABCD", points(m, (1, 1), (5, 1), (9, 1), (5, 4)), strict=True):
        model.node(node, *place)
    for name in names.split():
        model.member(name, *name)
    return model


@worked_by("table")
def a_heavy_truss(m, kN):
    model = bars(m, "AB CB AD DC BD", E=7000 * kN / m**2, A=0.3 * m**2)
    model.support("A", "pin").support("C", "pin").load(member=["AD", "BD"], weight=5 * kN / m**3)
    model.load(member="CB", misfit=0.01 * m, case="fit").options(factors={"fit": 1.5})
    return model.find(w="uy(B)", turn="phi(DC, D)")


@worked_by("table")
def nonlinear_members(m, kN):
    model = bars(m, "AB CB DC", EA=700 * kN).support("A", "pin").support("C", "roller")
    model.member("AD", "A", "D", strain=f"(N/{40 * kN})^3")
    model.member("BD", "B", "D", kind="spring", k=30 * kN / m).load(node="B", Fy=-6 * kN)
    model.find(w="uy(B)", energy="U()", other="Uc()", spring=f"U(BD, {0.3 * m})")
    return model.find(bar=f"U(AD, {0.04 * m})")


@worked_by("table")
def slack_and_lift(m, kN):
    model = chain(*points(m, 0, 4, 7), EI=900 * kN * m**2).support("A", "fixed")
    model.node("D", 0, -3 * m).support("D", "pin").node("E", 4 * m, 2 * m).support("E", "pin")
    model.member("DB", "D", "B", kind="cable", EA=500 * kN).load(member="DB", misfit=0.02 * m)
    model.member("BE", "B", "E", kind="bar", EA=800 * kN, gap=0.05 * m)
    model.load(member="BE", dT=[10, 30], alpha=1e-4).load(node="C", Fy=-5 * kN)
    model.support("C", normal=[3, -4], lift_off=True)
    return model.load(node="C", uy=0.01 * m)


@worked_by("table")
def tendons(m, kN):
    model = chain(*points(m, 1, 7, 11), EI=900 * kN * m**2).options(factors={"P": 0.9})
    model.support("A", "pin").support("B", "roller").support("C", "roller")
    curve = f"{0.1 * m} + x/5 - x^2/{25 * m}"
    model.load(member="AB", prestress=70 * kN, eccentricity=curve, case="P")
    sloping = {"eccentricity": points(m, -0.2, 0.3), "span": points(m, 1, 3)}
    model.load(member="BC", prestress=30 * kN, **sloping)
    model.load(member="BC", prestress=20 * kN, eccentricity=f"x^3/{200 * m**2}")
    return model.find(M=f"secondary(-M(BC, {2 * m}))", V=f"secondary(V(BC, {3.5 * m}))")


@worked_by("table")
def a_built_up_beam(m, kN):
    section = {"shape": "rectangles", "parts": points(m, (0.5, 0.2), (0.1, 0.6), (0.9, 0.3))}
    model = chain(*points(m, 1, 6), E=7000 * kN / m**2, nu=0.25, section=section)
    model.support("B", "fixed").load(member="AB", weight=25 * kN / m**3)
    return model.load(member="AB", dT_diff=30, alpha=1e-4).find(w="uy(A)")


@worked_by("table")
def a_taper(m, kN):
    section = {"shape": "rectangle", "b": 0.3 * m, "h": f"{0.5 * m} + x/10"}
    model = chain(*points(m, 1, 6), E=7000 * kN / m**2, section=section).support("B", "fixed")
    model.load(member="AB", weight=25 * kN / m**3).load(member="AB", dT_diff=30, alpha=1e-4)
    return model.find(w="uy(A)")


@worked_by("table")
def a_crank_in_space(m, kN):
    section = {"shape": "box", "b": 0.3 * m, "h": 0.5 * m, "tw": 0.02 * m, "tf": 0.05 * m}
    places = points(m, (1, 0, 2), (1, 0, 5), (3, 3, 11))
    model = chain(*places, E=7000 * kN / m**2, G=3000 * kN / m**2, section=section)
    model.node("D", 3 * m, 3 * m, 16 * m).member("CD", "C", "D", z_axis=[3, 4, 1])
    model.support("A", "fixed").load(member="CD", qn_z=[kN / m, 3 * kN / m], qx=2 * kN / m)
    model.load(member="CD", dT_diff_z=30, alpha=1e-4).load(member="CD", at=2 * m, Fy=-3 * kN)
    return model.load(node="C", My=5 * kN * m).find(w="uy(D)")


def arc(m, kN, first, second, centre, **keys):
    model = mohr.Model(EI=900 * kN * m**2).node("A", *points(m, *first))
    model.node("B", *points(m, *second))
    return model.member("AB", "A", "B", centre=points(m, *centre), **keys)


@worked_by("table")
def most_of_a_ring(m, kN):
    model = arc(m, kN, (4, 6), (5, -1), (1, 2), turn="ccw").support("B", "fixed")
    return model.load(node="A", Fx=3 * kN, Fy=-2 * kN).find(w="uy(A)", N="N(AB, 90 deg)")


@worked_by("table")
def wind_on_a_vault(m, kN):
    model = arc(m, kN, (-2, 2), (4, 2), (1, 2), turn="cw").support("A", "fixed")
    model.load(member="AB", qx=2 * kN / m, per="projection").load(member="AB", misfit=0.02 * m)
    return model.load(member="AB", qn=-3 * kN / m).find(u="ux(B)")


@worked_by("table")
def a_crest_on_an_arc(m, kN):
    model = arc(m, kN, (-2, 2), (4, 2), (1, 2), turn="cw").support("A", "fixed")
    return model.load(node="B", Fx=4 * kN, Fy=3 * kN).find(top="max(M(AB))")


@worked_by("table")
def an_arc_in_a_sloping_plane(m, kN):
    model = arc(m, kN, (2, 3, 4), (3, 3, 3), (1, 1, 2), GIt=500 * kN * m**2)
    return model.support("B", "fixed").load(node="A", Fz=-3 * kN, Mx=2 * kN * m).find(w="uy(A)")


@worked_by("table")
def a_lopsided_parabola(m, kN):
    model = mohr.Model(EI=900 * kN * m**2).node("A", 9 * m, 1 * m).node("B", 0, 4 * m)
    model.member("AB", "A", "B", parabola={"crown": points(m, 3, 5)}, secant=True)
    model.support("A", "pin").support("B", "pin").load(member="AB", qx=kN / m, per="projection")
    model.load(member="AB", qy=[-2 * kN / m, -5 * kN / m], per="projection")
    return model.find(V=f"V(AB, {2 * m})")


def two_spans(m, kN):
    """The second is drawn backward."""
    model = chain(*points(m, 1, 6), EI=900 * kN * m**2).node("C", 9 * m, 0).member("CB", "C", "B")
    return model.support("A", "pin").support("B", "roller")


@worked_by("table")
def load_cases(m, kN):
    model = two_spans(m, kN).support("C", "roller").load(member="AB", qy=-3 * kN / m, case="dead")
    model.load(member="CB", at=m, Fy=5 * kN, case="wind").load(node="A", M=2 * kN * m, case="wind")
    model.find(both="betti(dead, wind)", alone="case(phi(C), wind)", line="influence(M(AB, B), CB)")
    return model.find(matrix=f"coefficients(uy(AB, {2 * m}), phi(C))", ratio="Ry(A)/phi(C)")


@worked_by("table")
def places_and_curves(m, kN):
    model = two_spans(m, kN).load(member="AB", at=2 * m, Fy=-7 * kN).load(node="C", Fy=-2 * kN)
    model.find(level="solve(x, V(AB, x) = 0)", zero=f"solve(x, M(AB, x) = {-kN * m})")
    return model.find(deepest="min(uy(AB))", curve="phi(CB, x)")


@worked_by("table")
def a_train_with_a_patch(m, kN):
    model = two_spans(m, kN).load(member="AB", qy=-kN / m).options(factors={"L": 1.5})
    train = {"train": points(m, 0, 1.5), "Fy": [-7 * kN, -4 * kN], "patch": points(m, 2, 4)}
    model.load(member=["CB", "AB"], qy=-2 * kN / m, case="L", **train)
    return model.find(V=f"min(V(AB, {2 * m}))", R="min(Ry(A))", M="min(M(AB))")


@worked_by("table")
def lanes_on_a_roof(m, kN):
    model = bars(m, "AB CB AD DC BD", EA=700 * kN).support("A", "pin").support("C", "roller")
    model.load(member=["AD", "DC"], qy=-2 * kN / m, live="anywhere", per="projection")
    model.load(member=["AB", "CB"], train=points(m, 0, 3), Fy=[-7 * kN, -4 * kN])
    return model.load(node="D", Fx=3 * kN, live=True).find(N="max(N(AB))")


@worked_by("table")
def trial_functions(m, kN):
    model = chain(*points(m, (1, 1), (5, 4), (13, 10)), EI=900 * kN * m**2, EA=70 * kN)
    model.support("A", hold=["ux", "uy"], spring={"phi": 50 * kN * m}).support("C", "roller")
    model.load(member="BC", qy=[-kN / m, -3 * kN / m], m=2 * kN).load(node="B", M=5 * kN * m)
    model.load(member="BC", at=3 * m, Fx=4 * kN).load(member="AB", dT=30, alpha=1e-4)
    model.load(member="BC", dT_diff=20, alpha=1e-4, depth=0.4 * m)
    return model.find(w="ritz(uy(B), x, x^2)")
