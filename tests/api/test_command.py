"""The command line."""

import json
import shutil
import signal
import subprocess
import sys

import pypdf
import pytest
from helpers import EXAMPLES, continuous, exact

from mohr.cli import main
from mohr.common import progress


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return main(words), *capsys.readouterr()

    return run


def test_solve_as_json(run):
    status, out, _ = run(
        "solve", "cable_beam.toml", "--format", "json", "--find", "-phi(C)", "--cross-check"
    )
    data = json.loads(out)
    assert (status, data["format"], data["arithmetic"], data["degree"]) == (0, 1, "exact", 0)
    assert data["results"]["w_C"]["value"] == "64*a**4*p/EI + 2000*a**2*p/(9*EA)"
    term = data["results"]["w_C"]["terms"][0]
    assert term["inputs"] == {"s": "4*a", "i": "-8*a**2*p", "k": "-4*a"}
    assert (term["shapes"], exact(term["formula"])) == (["spandrel", "triangle"], exact("s*i*k/4"))
    assert "-phi(C)" in data["results"]
    assert data["cross_check"]["agrees"]


@pytest.mark.parametrize("words", [["--cross-check"], ["-o", "a.html"]])
def test_a_cross_check_that_disagrees(run, corrupt_table, words):
    corrupt_table("half parabola", "triangle", "s*i*k/3")
    status, _, err = run("solve", "simple_beam.toml", *words)
    assert status == 1
    assert "disagrees" in err


def test_check(run):
    status, out, _ = run("check", "cable_beam.toml", "--format", "json")
    cause = {"kind": "factor", "members": ["BD"], "text": "the term of BD is 10 times too small"}
    assert (status, json.loads(out)["claims"]["w_C"]["causes"][0]) == (1, cause)
    status, out, _ = run(
        "check", "hand_check.toml", "--table", "hand_table.csv", "--tolerance", "1%"
    )
    assert status == 1
    assert "Row 4: CD uses 1/3 where 2/3 belongs" in out
    assert run("check", "portal.toml", "--blank", "sheet.csv")[0] == 0


def test_table(run, tmp_path):
    status, out, _ = run("table")
    assert (status, max(map(len, out.splitlines())) <= 100) == (0, True)
    assert "5/12 s i k" in out
    assert len(json.loads(run("table", "--format", "json")[1])["table"]) == 100
    assert run("table", "-o", "table.pdf")[0] == 0
    assert "wide cubic spandrel" in pypdf.PdfReader(tmp_path / "table.pdf").pages[0].extract_text()


@pytest.mark.parametrize("kind", ["beam", "frame", "truss"])
def test_starters_solve_and_never_overwrite(run, tmp_path, kind):
    (tmp_path / "truss.toml").unlink()
    assert run("new", kind)[0] == 0
    assert run("solve", f"{kind}.toml", "--cross-check")[0] == 0
    (tmp_path / f"{kind}.toml").write_text("mine")
    assert run("new", kind)[0] == 2
    assert (tmp_path / f"{kind}.toml").read_text() == "mine"


def test_sweep(run):
    status, out, _ = run("sweep", "portal.toml", "portal_variants.csv")
    first = out.splitlines()[1].split(",")
    assert (status, first[0]) == (0, "S001")
    assert float(first[5]) == pytest.approx(-10 * 6**3 * (6 + 36) / (16 * (108 + 624 + 240)))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", "absent.toml"], "absent.toml: the file cannot be read"),
        (["solve", "portal.toml", "--find", "uy(Z)"], "unknown node"),
        (["solve", "portal.toml", "--digits", "0"], "1 to 15"),
        (["solve", "portal.toml", "-o", "absent/a.html"], "folder does not exist"),
        (["check", "portal.toml"], "nothing to check"),
        (
            ["check", "hand_check.toml", "--table", "hand_table.csv", "-o", "hand_table.csv"],
            "is an input",
        ),
    ],
)
def test_refusals_are_one_message(run, words, cause):
    status, out, err = run(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_long_work_shows_progress_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", -1)
    assert run("solve", "portal.toml")[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "equations" in run("solve", "portal.toml")[2]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_leaves_no_traceback(tmp_path):
    model = continuous([f"l{n}" for n in range(22)]).load(member="m0", qy="-q")
    model.find(M="M(m0, n1)").save(tmp_path / "long.toml")
    script = (
        "import signal, sys, mohr.cli.commands as c;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "solve = c._solve; c._solve = lambda a: print(flush=True) or solve(a);"
        "sys.exit(sys.modules['mohr.cli'].main(['solve', 'long.toml', '--no-guard']))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, **pipes) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"mohr: interrupted\n", 130)
