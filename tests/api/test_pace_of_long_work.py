"""When bars appear, when workers start and when they are given up, by a clock of the test's own."""

import signal
import threading
from concurrent.futures import Future
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from mohr.common import progress, workers
from mohr.common.locking import ONE_AT_A_TIME


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=500.0)
    for module in (progress, workers):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def test_a_bar_appears_once_the_work_is_slow_and_only_where_bars_are_on(clock, capsys):
    def bar(each_takes, **keys):
        seen = []
        for item in progress.progress("abcde", "letters", **keys):
            seen.append(item)
            clock.now += each_takes * progress.PATIENCE
        assert seen == list("abcde")
        return capsys.readouterr().err

    with progress.showing():
        assert not bar(0.1)
        shown = bar(0.4)
        assert "letters" in shown and "3/5" in shown and "\n" not in shown  # it is wiped again
    assert not bar(9)
    assert "0/5" in bar(0, always=True)


@pytest.mark.parametrize(
    ("shares", "cores", "here"),
    [
        ([9, 0.1, 0.1, 0.1, 0.1, 0.1], 2, 6),  # the first pays for imports
        ([0, 0.26, 0, 0, 0, 0], 2, 2),
        ([0, 0.24, 0.42, 0, 0, 0], 2, 6),
        ([0, 0.24, 0.44, 0, 0, 0], 2, 3),
        ([9] * 6, 1, 6),
    ],
)
def test_workers_start_when_the_rest_at_the_pace_so_far_is_worth_it(
    shares, cores, here, clock, monkeypatch, capsys
):
    def job(share):
        clock.now += share * workers.WORTH_IT
        return "here"

    monkeypatch.setattr(workers, "_cores", lambda: cores)
    monkeypatch.setattr(workers, "_in_workers", lambda _, items: ["there"] * len(items))
    assert workers.each(job, shares, "", False) == ["here"] * here + ["there"] * (6 - here)
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("items", "outcomes"),
    [("xxaxxaxxa", "--a--a--a"), ("xxbxxa", "--b--a"), ("axxxaa", "a-----"), ("xxxa", "----")],
)
def test_only_three_losses_in_a_row_end_the_work(items, outcomes, monkeypatch):
    def until_one_is_killed(_, batch):
        """x always kills its worker, and b unless it runs alone."""
        for item in batch:
            if item == "x" or (item == "b" and len(batch) > 1):
                return
            yield item

    monkeypatch.setattr(workers, "_until_one_is_killed", until_one_is_killed)
    assert "".join(outcome or "-" for outcome in workers._in_workers(str, items)) == outcomes


def test_all_workers_are_kept_busy_and_few_items_wait(monkeypatch):
    handed_out = []

    def submit(job, item):
        handed_out.append(item)
        future = Future()
        future.set_result(job(item))
        return future

    monkeypatch.setattr(workers, "_cores", lambda: 4)
    monkeypatch.setattr(workers, "_pool", lambda _: nullcontext(SimpleNamespace(submit=submit)))
    outcomes = workers._until_one_is_killed(abs, range(0, -50, -1))
    assert next(outcomes) == 0 and 4 < len(handed_out) <= 12
    assert list(outcomes) == list(range(1, 50))


def test_the_lock_keeps_other_threads_out_until_it_is_left():
    def can_enter():
        def attempt():
            if found := ONE_AT_A_TIME._lock.acquire(blocking=False):
                ONE_AT_A_TIME._lock.release()
            entered.append(found)

        entered = []
        thread = threading.Thread(target=attempt)
        thread.start()
        thread.join()
        return entered == [True]

    with ONE_AT_A_TIME, ONE_AT_A_TIME:
        assert not can_enter()
    assert can_enter()


@pytest.mark.skipif(not hasattr(signal, "pthread_sigmask"), reason="no signal can be held")
def test_an_interrupt_is_held_only_while_workers_start():
    def is_held():
        return signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, ())

    before = is_held()
    with workers._interrupts_held():
        assert is_held()
    assert is_held() == before


def test_a_daemon_starts_no_workers(monkeypatch):
    monkeypatch.setattr("multiprocessing.current_process", lambda: SimpleNamespace(daemon=True))
    assert workers._cores() == 1
