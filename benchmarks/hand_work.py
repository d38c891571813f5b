"""Textbook problems worked as a student works them, with mistakes that can be switched on.

The statics is written out for each problem and the integrals are NumPy's; mohr has no part in it.
The problems and their mistakes are model-made, after the kinds that course notes warn of.
"""

import math

import numpy as np

import mohr

NODES, WEIGHTS = np.polynomial.legendre.leggauss(6)


class Student:
    """Makes the named mistake, and rounds what is written down to so many digits, if any."""

    def __init__(self, mistake="", digits=None, cuts=False):
        self.mistake, self.digits, self.cuts, self.met = mistake, digits, cuts, {}

    def either(self, right, **wrong):
        """`wrong` holds a value for each mistake, named as kind_what or kind_or_kind_what."""
        self.met |= dict.fromkeys(wrong)
        return wrong.get(self.mistake, right)

    def writes(self, value, digits=None):
        digits = digits or self.digits
        if not (digits and value):
            return value
        unit = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
        return math.copysign(
            math.floor(abs(value) / unit + (1e-9 if self.cuts else 0.5)) * unit, value
        )

    def integral(self, real, unit, start, end):
        xs = start + (end - start) * (NODES + 1) / 2
        return self.writes(float(WEIGHTS @ (real(xs) * unit(xs) * np.ones(6))) * (end - start) / 2)

    def in_mm(self, metres):
        return metres * self.either(1000, factor_cm4=10, factor_gpa=1e6, sign_whole=-1000)


def kinds_of(mistake):
    return mistake.rsplit("_", 1)[0].replace("unit", "unit-load").split("_or_")


def frame(points, members, supports, **defaults):
    model = mohr.Model(**defaults).units(force="kN", length="m", deflection="mm")
    for name, point in points.items():
        model.node(name, *point)
    for name, keys in members.items():
        model.member(name, *name, **keys)
    for name, kind in supports.items():
        model.support(name, kind)
    return model


def overhang(chance):
    """A span under q with a load on its overhang; the tip's deflection."""
    l, a, q, p = (
        chance.randint(4, 9),
        chance.choice([1.5, 2, 2.5]),
        chance.randint(5, 24),
        chance.randint(10, 45),
    )
    second = chance.choice([3892, 5790, 8356, 11770, 16270])
    model = frame(
        {"A": (0, 0), "B": (l, 0), "C": (l + a, 0)},
        {"AB": {}, "BC": {}},
        {"A": "pin", "B": "roller"},
        E="210 GPa",
        I=f"{second} cm^4",
    )
    model.load(member="AB", qy=-q).load(node="C", Fy=-p).find(asked="-uy(C)")

    def work(s):
        tip, spread = s.either(p, omitted_tip=0), s.either(q, omitted_spread=0)
        left = spread * l / 2 - tip * a / l
        left = s.writes(
            s.either(
                left,
                statics_half=(q * l + p) / 2,
                statics_swapped=q * l + p - left,
                statics_or_sign_arm=q * l / 2 + p * a / l,
                statics_or_omitted_simple=q * l / 2,
            )
        )
        span = s.integral(lambda x: left * x - spread * x**2 / 2, lambda x: -a * x / l, 0, l)
        span = s.either(
            span,
            statics_resultant=p * a * a * l / 3 - q * l**3 * a / 16,
            coefficient_half=p * a * a * l / 3 - 5 * q * l**3 * a / 96,
            sign_parabola=p * a * a * l / 3 + q * l**3 * a / 24,
        )
        arm = s.integral(lambda x: tip * x, lambda x: x, 0, a)
        total = span + s.either(arm, omitted_arm=0, coefficient_rectangle=1.5 * arm, sign_arm=-arm)
        total = s.either(
            total,
            unit_middle=5 * q * l**4 / 384 - p * a * l * l / 16,
            unit_couple=p * a * l / 3 + p * a * a / 2 - q * l**3 / 24,
        )
        return s.in_mm(s.writes(total) / s.writes(2.1 * second)), "mm"

    return model, work


def stepped(chance):
    """A cantilever of two stiffnesses under q and a force at the step."""
    a, b, q, p = (
        chance.randint(2, 4),
        chance.choice([1.5, 2.5, 3]),
        chance.randint(3, 14),
        chance.randint(8, 40),
    )
    outer = chance.randrange(60, 200) * 100
    inner = outer * chance.choice([1.5, 2, 3])
    model = frame(
        {"A": (0, 0), "B": (a, 0), "C": (a + b, 0)},
        {"AB": {"EI": inner}, "BC": {"EI": outer}},
        {"A": "fixed"},
    )
    model.load(member=["AB", "BC"], qy=-q).load(node="B", Fy=-p).find(asked="-uy(C)")

    def work(s):
        force, half = s.either(p, omitted_force=0), s.either(0.5, statics_or_factor_arm=1)
        start = s.either(b, statics_origin=0)
        near = s.integral(
            lambda x: half * q * x**2 + force * (x - start),
            lambda x: x - s.either(0, unit_step=b),
            s.either(b, arithmetic_limit=0),
            a + b,
        )
        far = s.integral(lambda x: half * q * x**2, lambda x: x * s.either(1, unit_step=0), 0, b)
        far *= s.either(1, coefficient_triangle=4 / 3, coefficient_centroid=8 / 9)
        ends = q * b * b / 2, q * (a + b) ** 2 / 2 + p * a
        near = s.either(
            near,
            omitted_or_coefficient_chord=near + q * a**3 / 12 * (b + a / 2),
            coefficient_mixed=a / 3 * (ends[0] * b + ends[1] * (a + b))
            - q * a**3 / 12 * (b + a / 2),
        )
        return s.in_mm(
            s.writes(near / s.either(inner, stiffness_one=outer))
            + s.writes(far / s.either(outer, stiffness_other=inner))
        ), "mm"

    return model, work


def rafter(chance):
    """A clamped, inclined leg with a level arm; the tip's deflection."""
    (run, rise), b, p, q = (
        chance.choice([(3, 4), (4, 3), (2, 3), (2.5, 4)]),
        chance.choice([1.5, 2, 3]),
        chance.randint(4, 18),
        chance.randint(2, 9),
    )
    stiffness, leg = chance.randrange(150, 400) * 100, math.hypot(run, rise)
    model = frame(
        {"A": (0, 0), "B": (run, rise), "C": (run + b, rise)},
        {"AB": {}, "BC": {}},
        {"A": "fixed"},
        EI=stiffness,
    )
    model.load(node="C", Fy=-p).load(member="BC", qy=-q).find(asked="-uy(C)")

    def work(s):
        length, centre = (
            s.writes(s.either(leg, length_run=run, length_rise=rise)),
            s.either(b / 2, statics_arm=b),
        )
        across = s.either(run, statics_sine=rise)
        post = length * s.integral(
            lambda t: p * (b + across * t) + q * b * (centre + across * t),
            lambda t: s.either(b + across * t, unit_sideways=rise * t),
            0,
            1,
        )
        arm = s.integral(
            lambda x: p * x + q * x * x / 2,
            lambda x: x * s.either(1, unit_sideways=0, omitted_arm=0),
            0,
            b,
        )
        return s.in_mm(s.writes(post + arm) / stiffness), "mm"

    return model, work


def portal(chance):
    """A two-hinged portal under q and a side load; its thrust, or its corner moment."""
    l, h, q, p = (
        chance.randint(5, 9),
        chance.choice([3, 3.5, 4, 5]),
        chance.randint(8, 25),
        chance.randint(5, 20),
    )
    ratio, corner = chance.choice([1.5, 2, 3]), chance.random() < 0.5
    members = {"AC": {"EI": 17000}, "CD": {"EI": 17000 * ratio}, "DB": {"EI": 17000}}
    model = frame(
        {"A": (0, 0), "C": (0, h), "D": (l, h), "B": (l, 0)}, members, {"A": "pin", "B": "pin"}
    )
    model.load(member="CD", qy=-q).load(node="C", Fx=p).options(redundants=["Rx(B)"])
    model.find(asked="M(CD, C)" if corner else "Rx(B)")

    def work(s):
        beam = s.either(ratio, stiffness_one=1, stiffness_inverse=1 / ratio)
        top, rise = (
            s.either(p * h, statics_or_omitted_corner=0),
            q * l * l / s.either(8, statics_or_coefficient_or_factor_rise=4),
        )
        load = (
            s.writes(p * h**3 / 3) * s.either(1, omitted_column=0, sign_column=-1)
            + s.writes(top * h * l / 2 / beam)
            + s.writes(rise * h * l * s.either(2 / 3, coefficient_third=1 / 3) / beam)
        )
        own = s.writes(h**3 / 3) * s.either(2, omitted_leg=1) + s.writes(
            h * h * l / beam
        ) * s.either(1, coefficient_beam=1 / 3)
        thrust = -s.writes(s.writes(load) / s.writes(own))
        if not corner:
            return s.either(thrust, arithmetic_inverted=1 / thrust, sign_whole=-thrust), "kN"
        return s.either(
            p * h + thrust * h,
            superposition_primary=p * h,
            superposition_alone=thrust * h,
            sign_or_superposition_x=p * h - thrust * h,
            superposition_ordinate=p * h + thrust,
        ), "kN m"

    return model, work


def spans(chance):
    """A clamped beam over two supports, by its two support moments; the clamp's moment."""
    a, b, q, p = (
        chance.randint(4, 7),
        chance.choice([3, 4.5, 5.5]),
        chance.randint(6, 22),
        chance.randint(15, 60),
    )
    model = frame(
        {"A": (0, 0), "B": (a, 0), "C": (a + b, 0)},
        {"AB": {}, "BC": {}},
        {"A": "fixed", "B": "roller", "C": "roller"},
        EI=20000,
    )
    model.load(member="AB", qy=-q).load(member="BC", at=b / 3, Fy=-p)
    model.options(redundants=["M(AB, A)", "M(AB, B)"]).find(asked="M(AB, B)")

    def work(s):
        bow = s.writes(q * a**3 / s.either(24, statics_resultant=16))
        peak = (
            p
            * b
            * b
            * s.either(
                5 / 81, statics_or_coefficient_end=4 / 81, statics_middle=1 / 16, omitted_force=0
            )
        )
        mixed = s.writes(a / 6 * s.either(1, omitted_mixed=0, coefficient_mixed=2, sign_mixed=-1))
        matrix = [
            [s.writes(a / 3), mixed],
            [mixed, s.writes((a + s.either(b, omitted_span=0, length_other=a)) / 3)],
        ]
        if s.either(False, coefficient_mixed=True) and abs(np.linalg.det(matrix)) < 1e-9:
            return 0, "kN m"
        found = np.linalg.solve(matrix, [-bow, -s.writes(bow + s.writes(peak))])
        return s.either(
            found[1], statics_pinned=-(bow + peak) / ((a + b) / 3), superposition_swapped=found[0]
        ), "kN m"

    return model, work


def truss(chance):
    """A king-post truss with a side load at its apex; the deflection of its foot."""
    a, h, p, w = (
        chance.choice([3, 4, 5]),
        chance.choice([2, 2.5, 3.5]),
        chance.randint(20, 90),
        chance.randint(8, 30),
    )
    chord, web = chance.randrange(20, 40) * 1e4, chance.randrange(8, 18) * 1e4
    members = {
        name: {"EA": web if name == "CD" else chord} for name in ("AC", "CB", "AD", "DB", "CD")
    }
    model = frame(
        {"A": (0, 0), "C": (a, 0), "B": (2 * a, 0), "D": (a, h)},
        members,
        {"A": "pin", "B": "roller"},
        kind="bar",
    )
    model.load(node="C", Fy=-p).load(node="D", Fx=w).find(asked="-uy(C)")

    def work(s):
        slope, side = s.writes(math.hypot(a, h)), s.either(w, omitted_side=0)
        sine, cosine = (s.writes(v / slope) for v in s.either((h, a), statics_sine=(a, h)))
        left, right = (
            s.writes(p / 2 + way * side * h / (2 * a))
            for way in s.either((-1, 1), statics_swapped=(1, -1), statics_half=(0, 0))
        )
        real = [side + left * cosine / sine, right * cosine / sine, -left / sine, -right / sine, p]
        unit = s.either(
            [a / (2 * h)] * 2 + [-slope / (2 * h)] * 2 + [1],
            unit_or_omitted_apex=[a / (2 * h)] * 2 + [-slope / (2 * h)] * 2 + [0],
            unit_sideways=[1, 0, 0, 0, 0],
        )
        real[3] *= s.either(1, sign_bar=-1, statics_component=h / slope)
        lengths = s.either(
            [a, a, slope, slope, h], length_panel=[a, a, a, a, h], length_lost=[1] * 5
        )
        areas = [chord] * 4 + [s.either(web, stiffness_one=chord)]
        terms = zip(real, unit, lengths, areas, strict=True)
        return s.in_mm(
            sum(s.writes(s.writes(f) * s.writes(n) * l / ea) for f, n, l, ea in terms)
        ), "mm"

    return model, work


PROBLEMS = (overhang, stepped, rafter, portal, spans, truss)
