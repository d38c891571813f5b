"""No question changes another's answer, and everything can be pickled, copied and saved."""

import copy
import gc
import pickle
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
import sympy as sp
from helpers import cantilever, chain, example, propped, refused, simple

import mohr
from mohr import shapes
from mohr.common.locking import ONE_AT_A_TIME
from mohr.errors import ExplosionError


def test_a_question_leaves_no_trace_on_another():
    def solved():
        return simple(4).load(member="AB", at="a", Fy=-8).values(a=1, b=3).find(R="Ry(B)").solve()

    fresh, used = solved(), solved()
    used.find("uy(AB, b)"), used.largest("M"), used.figure("M"), used.find("M(AB, x)").table()
    assert used.to_dict() == fresh.to_dict()
    assert str(used) == str(fresh)
    assert "provisos" not in used.find("R").to_dict()
    assert "b - a > 0" in used.find("uy(AB, b)").to_dict()["provisos"][0].replace("-a + b", "b - a")


def test_an_angle_in_one_query_is_a_length_in_the_next():
    solution = simple(4, EI=1).load(node="B", M=4).solve()
    solution.find("sin(b)*Ry(A)")
    with pytest.warns(mohr.MohrWarning, match="off the member"):
        assert solution.find("M(AB, b)").evaluate({"b": [3, 5]})[0] == 3


def test_questions_from_several_threads():
    queries, before = (
        ["uy(AB, x)", "M(AB, x)", "phi(AB, x)", "V(AB, x)"] * 3,
        sys.getswitchinterval(),
    )
    model = propped().load(member="AB", qy="-q").load(member="AB", at="l/3", Fy="-P")
    alone, shared = [model.solve().find(query).value for query in queries], model.solve()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda query: shared.find(query).value, queries)) == alone
    finally:
        sys.setswitchinterval(before)


def test_a_question_waits_for_its_turn():
    result = cantilever().solve().find("uy(B)")
    asking = threading.Thread(target=result.to_dict)
    with ONE_AT_A_TIME:
        asking.start()
        asking.join(0.2)
        assert asking.is_alive()
    asking.join()


def test_the_garbage_collector_is_left_alone(tmp_path):
    """Each call of a function, deep in the work, is a moment at which another thread may run."""
    before, seen = gc.get_threshold(), set()
    sys.setprofile(lambda *_: seen.add((gc.isenabled(), gc.get_threshold())))
    try:
        solution = cantilever(2, EI=1).load(node="B", Fy=3).find(w="uy(B)").solve()
        solution.check({"w": 8}).save(tmp_path / "a.txt")
    finally:
        sys.setprofile(None)
    assert seen == {(True, before)}


def test_a_warning_points_at_the_users_line():
    result = simple(4, EI=1).load(node="B", M=4).solve().find("M(AB, b)")
    with pytest.warns(mohr.MohrWarning) as caught:
        result.evaluate({"b": [5]})
    assert [warning.filename for warning in caught] == [__file__]


def test_a_pickle_brings_the_number_along(monkeypatch):
    solution = cantilever(2, EI=1).load(node="B", Fy=3).solve()
    sent = pickle.dumps((solution, solution.find("uy(B)"), solution.largest("M")))
    monkeypatch.setattr("mohr.api.basis.solve", None)
    solution, result, peak = pickle.loads(sent)
    assert (solution.degree, solution.arithmetic) == (0, "exact")
    assert (result.name, result.number, peak.member, peak.number) == ("uy(B)", 8, "AB", 6)


def answers():
    model = example("portal")
    solution, load = model.solve(), mohr.Diagram().add("l", q="q")
    unit = mohr.Diagram().add("l", shapes.Triangle(1))
    wire = chain(0, 4, kind="bar", EA=1).support("A", "pin")
    return [
        *(model, solution, solution.find("sway"), solution.delta(1, 0), solution.cross_check()),
        *(solution.castigliano("sway"), solution.least_work(), solution.influence_line("Ry(A)")),
        *(solution.check({"sway": "q*a^4/EI"}), simple().load(node="B", M=1).solve().largest("uy")),
        *(
            wire.holding_forces({"B": (0, 3)}),
            mohr.multiply(load, unit),
            mohr.compatibility(load, [unit]),
        ),
        mohr.product(shapes.Triangle("i"), shapes.Parabola("k")),
    ]


@pytest.mark.parametrize(
    "again", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_every_answer_can_be_copied(again):
    for answer in answers():
        assert str(again(again(answer))) == str(answer)


def test_a_copy_of_a_model_is_its_own():
    model = cantilever()
    copy.copy(model).load(node="B", Fy=1)
    assert model == cantilever()


@pytest.mark.parametrize(
    "kind", [mohr.InputError, mohr.MechanismError, mohr.OrderError, ExplosionError]
)
def test_errors_keep_their_messages(kind):
    error = pickle.loads(pickle.dumps(kind("here: what")))
    assert (type(error), str(error)) == (kind, "here: what")


def tip(model):
    return model.solve().find("uy(B)")


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_process_pool():
    models = [cantilever(length, EI=1).load(node="B", Fy=-3) for length in (1, 2)]
    with ProcessPoolExecutor(2) as pool:
        first, second = pool.map(tip, models)
        with refused("mechanism"):
            pool.submit(tip, chain(0, 1)).result()
    assert (first.number, second.value) == (-1, -8)
    assert second.cross_check()


@pytest.mark.parametrize("ending", ["toml", "json"])
@pytest.mark.parametrize(
    "force",
    [sp.sin(1), sp.cos(sp.Symbol("b") + sp.S.Half), 3 / sp.Symbol("m"), sp.Symbol("α"), sp.E],
)
def test_what_is_saved_loads(tmp_path, force, ending):
    model = cantilever(2, EI=1).units(force="kN", length="m").load(node="B", Fy=force)
    model.save(tmp_path / f"a.{ending}")
    assert mohr.load(tmp_path / f"a.{ending}") == model


@pytest.mark.parametrize("name", ["M_{0}", "a b"])
def test_what_would_not_load_is_not_saved(tmp_path, name):
    with refused("would not load again"):
        cantilever().load(node="B", M=sp.Symbol(name)).save(tmp_path / "a.toml")
    assert not list(tmp_path.iterdir())
