"""Progress bars for long work. Off unless the command line or a sweep turns them on."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
PATIENCE = 1.0  # seconds of silence before a bar appears
_shown = ContextVar("shown", default=False)


@contextmanager
def showing(on: bool = True) -> Iterator[None]:
    """Turns the bars on or off for the work inside."""
    token = _shown.set(on)
    try:
        yield
    finally:
        _shown.reset(token)


def progress(items: Sequence[Item], label: str, always: bool = False) -> Iterator[Item]:
    """The items, with a bar on standard error once they have taken a while."""
    return _with_bar(items, label, always) if always or _shown.get() else iter(items)


def _with_bar(items: Sequence[Item], label: str, at_once: bool) -> Iterator[Item]:
    began = time.monotonic()
    for done, item in enumerate(items):
        if at_once or time.monotonic() - began > PATIENCE:
            from tqdm import tqdm

            rest = items[done:]
            yield from tqdm(rest, label, len(items), leave=False, file=sys.stderr, initial=done)
            return
        yield item
