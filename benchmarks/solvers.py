"""Each program builds the model, solves it and gives one deflection."""

from itertools import accumulate

import sympy as sp
from problems import EA, EI, LINE_LOAD, SIDE_FORCE, tower

import mohr


def mohr_beam(places, numeric=False):
    model = mohr.Model(EI=EI if numeric else "EI")
    for n, x in enumerate(places):
        model.node(n, 6 * x if numeric else f"{x}*l", 0).support(n, "roller" if n else "pin")
    names = [f"m{n}" for n in range(1, len(places))]
    for n, name in enumerate(names):
        model.member(name, n, n + 1)
    model.load(member=names, qy=-LINE_LOAD if numeric else "-q")
    model.options(arithmetic="float" if numeric else "exact")
    return model.solve().find("-uy(m1, 3.0)" if numeric else "-uy(m1, l/2)").value


def sympy_beam(places):
    from sympy.physics.continuum_mechanics.beam import Beam

    l, q, stiffness = sp.symbols("l q EI", positive=True)
    beam = Beam(places[-1] * l, stiffness, 1)
    reactions = sp.symbols(f"R:{len(places)}")
    for reaction, x in zip(reactions, places, strict=True):
        beam.apply_load(reaction, x * l, -1)
    beam.apply_load(q, 0, 0)
    beam.bc_deflection = [(x * l, 0) for x in places]
    beam.solve_for_reaction_loads(*reactions)
    return beam.deflection().subs(beam.variable, l / 2)


def mohr_frame(frame, arithmetic="float"):
    model = mohr.Model(EI=EI, EA=EA)
    for name, point in frame.nodes.items():
        model.node(name, *point)
    for n, (first, second, _) in enumerate(frame.members):
        model.member(f"m{n}", first, second)
    for node in frame.feet:
        model.support(node, "fixed")
    loaded = [f"m{n}" for n, member in enumerate(frame.members) if member[2]]
    model.load(member=loaded, qn=-LINE_LOAD).load(node=frame.pushed, Fx=SIDE_FORCE)
    return model.options(arithmetic=arithmetic).solve().find(f"ux({frame.top})").number


def anastruct_frame(frame, bare=False):
    from anastruct import SystemElements

    system, numbers = SystemElements(EA=EA, EI=EI), {}
    for first, second, loaded in frame.members:
        number = system.add_element([frame.nodes[first], frame.nodes[second]])
        element = system.element_map[number]
        numbers |= {first: element.node_id1, second: element.node_id2}
        if loaded:
            system.q_load(-LINE_LOAD, number)
    system.add_support_fixed([numbers[node] for node in frame.feet])
    for node in frame.pushed:
        system.point_load(numbers[node], Fx=SIDE_FORCE)
    # Bare, it skips its stability check, its reactions and its member forces.
    return abs(float(system.solve(naked=bare)[3 * (numbers[frame.top] - 1)]))


def pynite_frame(frame):
    from Pynite import FEModel3D

    model, feet = FEModel3D(), set(frame.feet)
    model.add_material("material", 1, 1, 0.3, 0)
    model.add_section("section", EA, EI, EI, EI)
    for name, (x, y) in frame.nodes.items():
        model.add_node(name, x, y, 0)
        held = name in feet
        model.def_support(name, held, held, True, True, True, held)
    for n, (first, second, loaded) in enumerate(frame.members):
        model.add_member(f"m{n}", first, second, "material", "section")
        if loaded:
            model.add_member_dist_load(f"m{n}", "Fy", -LINE_LOAD, -LINE_LOAD)
    for node in frame.pushed:
        model.add_node_load(node, "FX", SIDE_FORCE)
    model.analyze_linear(check_stability=False)
    return float(model.nodes[frame.top].DX["Combo 1"])


def opensees_frame(frame):
    from openseespy import opensees as ops

    numbers = {name: number for number, name in enumerate(frame.nodes, 1)}
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for name, (x, y) in frame.nodes.items():
        ops.node(numbers[name], float(x), float(y))
    for node in frame.feet:
        ops.fix(numbers[node], 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for n, (first, second, loaded) in enumerate(frame.members, 1):
        ops.element(
            "elasticBeamColumn", n, numbers[first], numbers[second], float(EA), 1.0, float(EI), 1
        )
        if loaded:
            ops.eleLoad("-ele", n, "-type", "-beamUniform", -float(LINE_LOAD))
    for node in frame.pushed:
        ops.load(numbers[node], float(SIDE_FORCE), 0.0, 0.0)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return ops.nodeDisp(numbers[frame.top], 1)


def mohr_train(lengths, spacings, weights):
    """The largest moment under a train of axles."""
    model = mohr.Model(EI=1)
    for n, x in enumerate(accumulate(lengths, initial=0)):
        model.node(f"n{n}", x, 0).support(f"n{n}", "roller" if n else "pin")
    members = [f"m{n}" for n in range(len(lengths))]
    for n, name in enumerate(members):
        model.member(name, f"n{n}", f"n{n + 1}")
    distances = [round(distance, 6) for distance in accumulate(spacings, initial=0)]
    model.load(member=members, train=distances, Fy=[-weight for weight in weights])
    return model.solve().find("max(M())").number


def pycba_train(lengths, spacings, weights):
    """In one direction, by steps of 0.1."""
    import numpy as np
    import pycba

    beam = pycba.BeamAnalysis(list(lengths), 1.0, [-1, 0] * (len(lengths) + 1), [])
    vehicle = pycba.Vehicle(np.array(spacings), np.array(weights))
    return float(pycba.BridgeAnalysis(beam, vehicle).run_vehicle(0.1).Mmax.max())


def mohr_tower(storeys, kind):
    """Pin-jointed, with crossed diagonals of this kind: the sway under weight and wind."""
    model = tower(mohr.Model(kind="bar", EA=1000), storeys, wind=1, kind=kind, EA=100)
    return model.solve().find("N(a0)").number
