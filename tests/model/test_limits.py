"""The stated limits, the guard, conditioning, and a quick fuzz of the readers."""

import copy
import random
import re
import warnings

import pytest
from helpers import EXAMPLES, ROOT, cantilever, chain, continuous, example, fan, refused
from random_structures import random_tables

import mohr
from mohr.algebra.notation import bounds
from mohr.algebra.notation.parse import unitless
from mohr.common import limits


@pytest.mark.parametrize(
    "value",
    [
        "9^9^9^9",
        "(" * 900 + "1" + ")" * 900,
        "(" * 5000 + "1" + ")" * 5000,
        "(a+b+c+d)^500",
        "(a+b+c+d)^50",
        "((a^50)^50)^50",
        "(9^99)^99",
        "1e999999999",
        "9" * 400,
        "exp(exp(exp(9)))",
        "2^(a + 10^9)",
        10**400,
    ],
    ids=lambda value: str(value)[:20],
)
def test_values_past_a_limit(value):
    with refused("limit", kind=mohr.LimitError):
        unitless(value)


@pytest.mark.parametrize("value", [float("nan"), float("inf"), "nan", "-Infinity", "tan(90 deg)"])
def test_values_that_are_not_finite(value):
    with refused("finite"):
        unitless(value)


@pytest.mark.parametrize(
    "text",
    [
        "#" * (limits.FILE_BYTES + 1),
        "a = " + "[" * 5000 + "]" * 5000,
        "a = " + "9" * 5000,
        "a." * 5000 + "a = 1",
    ],
    ids=["size", "nesting", "integer", "key"],
)
def test_files_past_a_limit(tmp_path, text):
    (tmp_path / "big.toml").write_text(text)
    with refused("big.toml", kind=mohr.LimitError):
        mohr.load(tmp_path / "big.toml")


def test_sympys_failure_on_a_huge_root_is_a_refusal(monkeypatch):
    def failing(*_):
        raise ValueError("77902855139 is not a prime")

    monkeypatch.setattr(bounds, "power", failing)
    with refused("very long number", "float", kind=mohr.LimitError):
        unitless("sqrt(7)")


def test_too_many_members(monkeypatch):
    monkeypatch.setattr(limits, "MEMBERS", 2)
    with refused("limit of 2 members"):
        chain(0, 1, 2, 3).solve()


def test_the_manual_states_each_limit():
    stated = (ROOT / "docs" / "limits.md").read_text("utf-8")
    for name in filter(str.isupper, dir(limits)):
        assert re.search(rf"\b{getattr(limits, name):,}\b", stated), name


def unequal(count):
    return continuous([f"l{n}" for n in range(count)]).load(member="m0", qy="-q")


def test_the_guard_and_its_remedies(monkeypatch):
    with refused("[values]", "float", "guard = false", kind=mohr.LimitError):
        unequal(20).solve()
    numbers = unequal(20).values({f"l{n}": 2 for n in range(20)}, q=3, EI=1).solve()
    assert numbers.find("M(m0, n1)").number == pytest.approx(-(2 - 3**0.5) * 3 * 2**2 / 4)
    monkeypatch.setattr(limits, "POLYNOMIAL_TERMS", 5)
    with refused("guard"):
        unequal(4).solve()
    assert unequal(4).solve(guard=False).degree == 3


def test_floats_warn_when_digits_are_lost(tmp_path):
    flat = fan(-1, A=(-3, -4), B=(3, 4.000001)).values(EA=1)
    with pytest.warns(mohr.MohrWarning, match="ill-conditioned"):
        solution = (
            continuous([1, 1, 1], EI=1)
            .load(member="m0", qy=-1)
            .solve(arithmetic="float", redundants=["M(m1, 0.5)", "M(m1, 0.500001)"])
        )
    assert "ill-conditioned" in str(solution)
    flat.solve(arithmetic="float").save(tmp_path / "many digits.txt", digits=12)
    assert "ill-conditioned" in (tmp_path / "many digits.txt").read_text("utf-8")


def test_floats_do_not_depend_on_the_units():
    def frame(force, length):
        model = mohr.Model(EI=4e4 * force * length**2, EA=2e6 * force)
        for i in range(4):
            for j in range(5):
                model.node(f"n{i}{j}", 6.5 * i * length, 4 * j * length + (i == 1) * j * length / 3)
                if j:
                    model.member(f"c{i}{j}", f"n{i}{j - 1}", f"n{i}{j}")
                if i and j:
                    model.member(f"b{i}{j}", f"n{i - 1}{j}", f"n{i}{j}")
                    model.load(member=f"b{i}{j}", qy=-10 * force / length)
            model.support(f"n{i}0", "fixed")
        return model.load(node="n04", Fx=5 * force).solve(arithmetic="float")

    metres, millimetres = frame(1, 1), frame(1000, 1000)
    assert list(metres.redundants()["redundant"]) == list(millimetres.redundants()["redundant"])
    sway = metres.find("ux(n04)").number
    assert millimetres.find("ux(n04)").number == pytest.approx(1000 * sway, rel=1e-11)


SCRAPS = r"""0 1 2.5 1e5 .5 a l x q EI pi deg m kN N ( ( ) ) + - * / ^ ** , . √ ² ½ ° − _ ' " [ ]
= < ; \ { sin( sqrt( log( exp( tan( abs( acos( uy( M( Ry( U( AB A B lambda: ٣ ⁻ e"""
WORDS = [*SCRAPS.split(), "__import__('os').system('exit 1')", " ", " ", "\0", "\n"]


def scribble(chance):
    return "".join(chance.choices(WORDS, k=chance.randint(1, 7)))


def survives(action):
    """Whether it was accepted; any error but mohr's own fails the test."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", mohr.MohrWarning)
            action()
    except mohr.MohrError:
        return False
    return True


@pytest.fixture
def nothing_runs(monkeypatch):
    for target in ("os.system", "sympy.parsing.sympy_parser.parse_expr"):
        monkeypatch.setattr(target, lambda *a, **k: pytest.fail("text was evaluated"))


def test_fuzzed_values_queries_and_claims(nothing_runs, seed=0):
    chance, solution = (
        random.Random(seed),
        cantilever().load(node="B", Fy="-q").find(w="uy(B)").solve(),
    )
    outcomes = []
    for _ in range(500):
        text = scribble(chance)
        outcomes += [
            survives(
                lambda t=text: (
                    cantilever(t).units(force="kN", length="m").load(member="AB", qy=t).solve()
                )
            ),
            survives(lambda t=text: solution.find(t).to_dict()),
            survives(lambda t=text: solution.find(f"uy(AB, {t})").to_dict()),
            survives(lambda t=text: solution.check({"w": t})),
        ]
    assert set(outcomes) == {True, False}


def mutated(chance, value):
    if isinstance(value, dict | list) and value and chance.random() < 0.88:
        key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if chance.random() < 0.15:
            del value[key]
        else:
            value[key] = mutated(chance, value[key])
        return value
    odd = [None, True, -1, 0, 1e90, [], {}, [[]], [1], {"a": 1}, "A", "rigid", "x", "a", [1, 2, 3]]
    return chance.choice([*odd, scribble(chance)])


def test_fuzzed_models(nothing_runs, seed=0):
    chance, outcomes = random.Random(seed), []
    bases = [random_tables(n, n % 3 == 0, True) for n in range(4)]
    bases += [example(name)._tables for name in ("portal", "imposed_strains", "tapered_beam")]
    for _ in range(300):
        tables = mutated(chance, copy.deepcopy(chance.choice(bases)))
        outcomes.append(survives(lambda t=tables: mohr.Model.from_dict(t).solve().to_dict()))
    assert set(outcomes) == {True, False}


def test_fuzzed_files(nothing_runs, tmp_path, seed=0):
    chance, outcomes = random.Random(seed), []
    solution = example("hand_check").solve()
    readers = {"cable_beam.toml": mohr.load, "hand_table.csv": lambda p: solution.check(table=p)}
    for _ in range(300):
        name = chance.choice(list(readers))
        data = bytearray((EXAMPLES / name).read_bytes())
        start = chance.randrange(len(data))
        data[start : start + chance.randint(0, 6)] = chance.choice(
            [chance.randbytes(2), scribble(chance).encode(), b""]
        )
        (tmp_path / name).write_bytes(data)
        outcomes.append(survives(lambda name=name: readers[name](tmp_path / name)))
    assert set(outcomes) == {True, False}
