"""The lock under which mohr works.

FLINT's precision, mpmath's and matplotlib's settings belong to the whole process, so threads take
turns. `api/` takes the lock in each method that is marked `@locked`, `@question` or `@kept`.
Python runs one of them at a time anyway; for parallel work use processes.
"""

from __future__ import annotations

import os
import threading


class _Turns:
    """A re-entrant lock that a forked process gets free, whichever thread held it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(
                before=self.__enter__, after_in_parent=self.__exit__, after_in_child=self._renew
            )

    def _renew(self) -> None:
        self._lock = threading.RLock()

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()


ONE_AT_A_TIME = _Turns()
