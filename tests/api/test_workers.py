"""Sweeps on several cores."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import pytest
from helpers import EXAMPLES

from mohr.common import workers


def test_outcomes_keep_their_order_and_errors_come_through(monkeypatch):
    monkeypatch.setattr(workers, "WORTH_IT", 0)
    assert workers.each(abs, range(0, -9, -1), "", False) == list(range(9))
    with pytest.raises(ValueError, match="x"):
        workers.each(int, "1234x6", "", False)


@pytest.mark.skipif(sys.platform != "linux", reason="it signals a process group")
def test_ctrl_c_leaves_whole_files_and_no_process(tmp_path):
    rows = (f"s{n},{4 + n / 100},3,10,1000" for n in range(400))
    (tmp_path / "v.csv").write_text("\n".join(["student,a,h,q,EI", *rows]))
    words = ["sweep", EXAMPLES / "portal.toml", "v.csv", "--documents", "out/{student}.pdf"]
    child = subprocess.Popen(
        [sys.executable, "-m", "mohr", *words],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )
    while len(list(tmp_path.glob("out/*.pdf"))) < 5 and child.poll() is None:
        time.sleep(0.05)
    os.killpg(child.pid, signal.SIGINT)
    assert (child.communicate(timeout=60)[1], child.returncode) == (b"mohr: interrupted\n", 130)
    assert all(path.read_bytes().rstrip().endswith(b"%%EOF") for path in tmp_path.glob("out/*"))
    assert not list(tmp_path.glob("out/.*"))

    def running():
        for name in filter(str.isdigit, os.listdir("/proc")):
            with contextlib.suppress(OSError), open(f"/proc/{name}/stat") as file:
                state, _, group = file.read().rpartition(")")[2].split()[:3]
                yield from [name] * (int(group) == child.pid and state != "Z")

    deadline = time.monotonic() + 20
    while list(running()) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert list(running()) == []
