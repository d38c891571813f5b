"""Runs one job for each item on all cores, and leaves no process behind.

The workers are fresh interpreters, by loky. A fork would inherit Typst's threads half alive, and
multiprocessing's own spawning would run the user's script again.
"""

from __future__ import annotations

import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import TypeVar

from mohr.common.progress import progress

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
WORTH_IT = 4.0  # seconds of work left, below which starting workers would not pay


def _start(parent: int) -> None:
    """Ctrl-C is the parent's to handle. A worker finishes its file, and never outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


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


def each(
    job: Callable[[Item], Outcome], items: Sequence[Item], label: str, shown: bool
) -> list[Outcome]:
    """The outcomes, in order."""
    with closing(_outcomes(job, items)) as outcomes:
        return [next(outcomes) for _ in progress(items, label, shown and bool(items))]


def _outcomes(
    job: Callable[[Item], Outcome], items: Sequence[Item]
) -> Generator[Outcome, None, None]:
    spent = 0.0  # without the first item, which pays for the imports
    for done, item in enumerate(items):
        if done > 1 and spent / (done - 1) * (len(items) - done) > WORTH_IT:
            import multiprocessing

            import loky

            if loky.cpu_count() > 1 and not multiprocessing.current_process().daemon:
                yield from _in_workers(job, items[done:])
                return
        began = time.monotonic()
        outcome = job(item)
        spent += (time.monotonic() - began) * bool(done)
        yield outcome


def _in_workers(job: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Outcome]:
    import loky

    count = min(loky.cpu_count(), len(items))
    pool = loky.ProcessPoolExecutor(
        count,
        initializer=_start,
        initargs=(os.getpid(),),
        env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
    )
    waiting = []
    try:
        # Few are handed out ahead, so that an interrupt need not wait for many.
        for item in items:
            with _interrupts_held():
                waiting.append(pool.submit(job, item))
            if len(waiting) > 2 * count:
                yield waiting.pop(0).result()
        while waiting:
            yield waiting.pop(0).result()
    finally:
        with _interrupts_held():
            pool.shutdown()
