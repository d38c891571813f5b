"""Runs one job for each item on all cores, and leaves no process behind.

The workers are fresh interpreters, by loky. A fork would inherit Typst's threads half alive, and
multiprocessing's own spawning would run the user's script again.
"""

from __future__ import annotations

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING, TypeVar

from mohr.common.garbage import collect_seldom
from mohr.common.progress import progress

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future
    from multiprocessing.connection import Connection

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
WORTH_IT = 4.0  # seconds of work left, below which starting workers would not pay
_AHEAD = 2  # items handed out for each worker; with more, an interrupt would wait long
_HOPELESS = 3  # items lost in a row, after which the fault is taken to be the machine's


def each(
    job: Callable[[Item], Outcome], items: Sequence[Item], label: str, shown: bool
) -> list[Outcome | None]:
    """The outcomes, in order. None stands for an item whose workers were killed.

    A job may be run twice for one item, so it must do no harm by that.
    """
    with closing(_outcomes(job, items)) as outcomes:
        return [next(outcomes) for _ in progress(items, label, shown and bool(items))]


def _outcomes(
    job: Callable[[Item], Outcome], items: Sequence[Item]
) -> Generator[Outcome | None, None, None]:
    """Begins in this process, and goes over to workers once the rest promises to take long."""
    spent = 0.0  # seconds, without the first item, which pays for the imports
    for done, item in enumerate(items):
        usual = spent / (done - 1) if done > 1 else 0.0
        if usual * (len(items) - done) > WORTH_IT and _cores() > 1:
            yield from _in_workers(job, items[done:])
            return
        began = time.monotonic()
        outcome = job(item)
        if done:
            spent += time.monotonic() - began
        yield outcome


def _cores() -> int:
    """Those that workers may use. A daemon, as in a user's own pool, may start none."""
    import multiprocessing

    import loky

    return 1 if multiprocessing.current_process().daemon else int(loky.cpu_count())


def _in_workers(job: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome | None]:
    """When a worker is killed, the first unfinished item is tried alone, and the rest go on."""
    done = 0
    lost_in_a_row = 0
    while done < len(items) and lost_in_a_row < _HOPELESS:
        for outcome in _until_one_is_killed(job, items[done:]):
            done += 1
            lost_in_a_row = 0
            yield outcome
        if done < len(items):
            alone = list(_until_one_is_killed(job, [items[done]]))
            done += 1
            lost_in_a_row = 0 if alone else lost_in_a_row + 1
            yield alone[0] if alone else None
    for _ in items[done:]:
        yield None


def _until_one_is_killed(
    job: Callable[[Item], Outcome], items: Sequence[Item]
) -> Iterator[Outcome]:
    """The outcomes in order, as far as they get before any worker dies."""
    from loky.process_executor import TerminatedWorkerError

    count = min(_cores(), len(items))
    waiting: deque[Future[Outcome]] = deque()
    with suppress(TerminatedWorkerError), _pool(count) as pool:
        for item in items:
            with _interrupts_held():
                waiting.append(pool.submit(job, item))
            if len(waiting) > _AHEAD * count:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


@contextmanager
def _pool(count: int) -> Iterator[Executor]:
    """Workers that hold one end of a pipe. Only this process has the other, and never writes."""
    import multiprocessing

    import loky

    lifeline, own_end = multiprocessing.Pipe(duplex=False)
    one_thread = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    pool = loky.ProcessPoolExecutor(count, initializer=_start, initargs=(lifeline,), env=one_thread)
    with lifeline, own_end:
        try:
            yield pool
        finally:
            with _interrupts_held():
                pool.shutdown()


def _start(lifeline: Connection) -> None:
    """In a worker. Ctrl-C is the parent's to handle, so that each file is finished."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    threading.Thread(target=_end_with_parent, args=(lifeline,), daemon=True).start()


def _end_with_parent(lifeline: Connection) -> None:
    """Every system closes a dead process's pipes, while on Windows its id would not change."""
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(1)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers inherit this, so that Ctrl-C cannot reach one that is still starting."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
