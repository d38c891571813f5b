"""What is written is read back, and each line is evaluated. `benchmarks/soak.py` does more."""

import pytest
from helpers import EXAMPLES, chain, example, simple
from readback import FALSE, READERS, UNREADABLE, check
from readback_models import FAMILIES
from readback_run import METHODS, read_back, run_file, run_seed

from mohr.report.formats import terminal

POINT = {"F": 7.3, "q": 2.3, "a": 1.9, "b": 2.6, "EI": 310}


@pytest.mark.parametrize("seed", range(4 * len(FAMILIES)))
def test_a_random_structure(seed):
    outcome = run_seed(seed)
    assert outcome.faults() == []
    assert outcome.counts()["chains"] > 0


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_an_example(path):
    assert run_file(path).faults() == []


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("method", METHODS)
def test_each_method_with_either_decimal_mark(method, language):
    model = chain(0, 4.7, 8.5, 10.3, EI=21300)
    model.support("A", "fixed").support("B", "roller").support("C", "roller")
    model.load(member="AB", qy=[-3.1, -5.7]).load(member="BC", qy=-2.9).load(node="D", Fy=-13)
    given = [4.7, 8.5, 10.3, 21300, 3.1, 5.7, 2.9, 13]
    outcome = read_back(model.find(w="-uy(D)").solve(), [method], language, {}, given)
    assert outcome.faults() == []
    assert outcome.counts()["integrations" if method == "beam-equation" else "product rows"] > 0


@pytest.mark.parametrize("method", METHODS)
def test_members_whose_common_middle_may_lie_on_either(method):
    model = chain(0, "a", "a + b").support("A", "fixed").load(member=["AB", "BC"], qy="-q")
    solution = model.find(w="-uy(C)").solve()
    assert read_back(solution, [method], "en", POINT, []).faults() == []


def test_given_fractions_keep_their_brackets():
    model = chain(0, "10/3", EI="20000/3").support("A", "fixed").support("B", "roller")
    solution = model.load(member="AB", qy="-7/3").find(turn="phi(B)").solve()
    given = [7, 10, 20000, 10 / 3, 7 / 3, 20000 / 3]
    assert read_back(solution, ["table"], "en", {}, given).faults() == []


@pytest.mark.parametrize("name", ["portal", "bridge", "prestressed_beam"])
@pytest.mark.parametrize("width", [72, 100])
def test_wrapping_in_the_terminal_loses_no_sign(name, width, monkeypatch):
    def characters(columns):
        monkeypatch.setattr(terminal, "WIDTH", columns)
        return sorted("".join(str(example(name).solve()).replace("─", "").split()))

    assert characters(width) == characters(10**6)


def test_a_flipped_sign_on_a_real_page_is_found():
    text = run_file(EXAMPLES / "simple_beam.toml").texts["terminal"]
    point = {"q": 2.3, "l": 4.3, "EI": 310}

    def faults(page):
        return check(READERS["terminal"](page), point, ()).of_kind(FALSE, UNREADABLE)

    assert faults(text) == []
    assert faults(text.replace(" - ", " + ", 1))


@pytest.mark.parametrize("search", ["max(abs(V(AB)))", "max(M(AB))", "min(uy(AB))"])
@pytest.mark.parametrize(
    "later", ["M(AB, 4)", "uy(AB, 4)", "V(AB, 5)", "max(M(AB, 4))", "max(uy(AB, 3))"]
)
@pytest.mark.parametrize("moving", [{"train": [0, 4], "Fy": [-13, -7]}, {"train": [0], "Fy": -7}])
def test_a_named_place_does_not_cite_a_search_that_found_the_same_one(search, later, moving):
    model = simple(8, EI=310).load(member="AB", qy=-3).load(member="AB", **moving)
    solution = model.find(first=search, second=later).solve()
    outcome = read_back(solution, ["table"], "en", {}, [8, 310, 3, 4, 5, 13, 7])
    assert outcome.faults((FALSE, UNREADABLE)) == []
