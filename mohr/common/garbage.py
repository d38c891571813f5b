"""Tunes the garbage collector in the processes that are mohr's own: the command and its workers.

As a library, mohr leaves the collector alone, since its settings hold for all of a user's threads.
"""

from __future__ import annotations

import gc

# New objects between two collections; Python's own setting is about a thousand. Solving makes many
# objects and frees few, and each full collection walks all of SymPy.
_OBJECTS = 200_000


def collect_seldom() -> None:
    """For the rest of this process."""
    gc.set_threshold(_OBJECTS)
