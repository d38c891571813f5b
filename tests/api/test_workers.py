"""Sweeps on several cores."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import loky
import pandas as pd
import pytest
from helpers import EXAMPLES

from mohr.api import classes
from mohr.cli import main
from mohr.common import workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they signal and list processes")


@pytest.fixture
def in_workers(monkeypatch):
    """All items but the first two go to two workers, however quick they are."""
    monkeypatch.setattr(workers, "WORTH_IT", 0)
    monkeypatch.setattr(loky, "cpu_count", lambda: 2)


def test_outcomes_keep_their_order_and_errors_come_through(in_workers):
    assert workers.each(abs, range(0, -9, -1), "", False) == list(range(9))
    with pytest.raises(ValueError, match="x"):
        workers.each(int, "1234x6", "", False)


def test_quick_work_stays_in_this_process():
    assert set(workers.each(lambda _: os.getpid(), range(50), "", False)) == {os.getpid()}


def test_a_worker_that_is_killed_once_loses_nothing(in_workers, tmp_path):
    def square(number):
        if number == 4 and not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return number**2

    assert workers.each(square, range(8), "", False) == [n**2 for n in range(8)]
    assert (tmp_path / "killed").exists()


def test_when_all_workers_die_it_gives_up(in_workers, tmp_path):
    def die(number):
        if number > 1:
            (tmp_path / str(number)).touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return number

    assert workers.each(die, range(40), "", False) == [0, 1, *[None] * 38]
    assert len(list(tmp_path.iterdir())) < 10


def test_a_student_whose_worker_is_killed_is_named(in_workers, monkeypatch, tmp_path, capsys):
    def mark(student):
        if student.claims["H"] == "4":
            os.kill(os.getpid(), signal.SIGKILL)
        return {"H verdict": "wrong"}

    monkeypatch.setattr(classes, "_mark_student", mark)
    rows = (f"6,4,10,1000,{answer}" for answer in range(1, 7))
    (tmp_path / "c.csv").write_text("\n".join(["a,h,q,EI,H", *rows]))
    monkeypatch.chdir(tmp_path)
    assert main(["check", str(EXAMPLES / "portal.toml"), "--class", "c.csv", "-o", "m.csv"]) == 3
    [told] = capsys.readouterr().err.splitlines()
    assert told.startswith("mohr: warning: no marks for row 4: the process was killed")
    marks = pd.read_csv("m.csv", keep_default_na=False)
    assert list(marks["H verdict"]) == ["wrong", "wrong", "wrong", "", "wrong", "wrong"]
    assert ["killed" in problem for problem in marks["problem"]] == [n == 3 for n in range(6)]


def test_a_sweep_keeps_the_answers_of_rows_without_a_document(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr("mohr.api.sweep.each", lambda *_: [None, [], None])
    (tmp_path / "v.csv").write_text("a,h,q,EI\n1,1,-1,1\n-1,1,1,1\n1,1,1,1\n1,1,2,1\n")
    monkeypatch.chdir(tmp_path)
    model = str(EXAMPLES / "portal.toml")
    assert main(["sweep", model, "v.csv", "--documents", "{row}.txt", "-o", "a.csv"]) == 3
    assert "no document for rows 1 and 4" in capsys.readouterr().err
    # H = -q a³ (a + 9 h)/(4 h (3 a² + 26 a h + 15 h²))
    assert list(pd.read_csv("a.csv")["H"].dropna()) == pytest.approx([5 / 88, -5 / 88, -10 / 88])


def in_group(leader):
    """The living processes of a process group."""
    found = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            state, _, group = status.read_text().rpartition(")")[2].split()[:3]
            if int(group) == leader and state != "Z":
                found.append(status.parent.name)
    return found


def assert_all_end(leader):
    deadline = time.monotonic() + 20
    while in_group(leader) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert in_group(leader) == []


ORPHANS = """
import os, pathlib, time, loky
from mohr.common import workers
workers.WORTH_IT, loky.cpu_count = 0, lambda: 2
def job(number):
    if number > 1:
        os.getppid = lambda parent=os.getppid(): parent  # as on Windows
        pathlib.Path("busy").touch()
        time.sleep(60)
workers.each(job, range(9), "", False)
"""


def test_workers_end_with_a_killed_parent(tmp_path):
    words = [sys.executable, "-c", ORPHANS]
    child = subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.DEVNULL, start_new_session=True)
    while not (tmp_path / "busy").exists():
        assert child.poll() is None
        time.sleep(0.05)
    child.kill()
    child.wait()
    assert_all_end(child.pid)


def test_ctrl_c_leaves_whole_files_and_no_process(tmp_path):
    rows = (f"s{n},{4 + n / 100},3,10,1000" for n in range(400))
    (tmp_path / "v.csv").write_text("\n".join(["student,a,h,q,EI", *rows]))
    words = ["sweep", EXAMPLES / "portal.toml", "v.csv", "--documents", "out/{student}.pdf"]
    child = subprocess.Popen(
        [sys.executable, "-m", "mohr", *words],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # even in a background job
    )
    while len(list(tmp_path.glob("out/*.pdf"))) < 5 and child.poll() is None:
        time.sleep(0.05)
    os.killpg(child.pid, signal.SIGINT)
    assert (child.communicate(timeout=60)[1], child.returncode) == (b"mohr: interrupted\n", 130)
    assert all(path.read_bytes().rstrip().endswith(b"%%EOF") for path in tmp_path.glob("out/*"))
    assert not list(tmp_path.glob("out/.*"))
    assert_all_end(child.pid)
