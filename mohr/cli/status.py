"""How the command tells of its outcome."""

from __future__ import annotations

import sys
from enum import IntEnum


class Status(IntEnum):
    """The exit statuses, as docs/command-line.md lists them."""

    FINE = 0
    WRONG = 1  # a claim is wrong, a check disagrees, or a row has no answer
    REFUSED = 2
    UNFINISHED = 3  # rows are missing, since their processes were killed
    # As a shell reports these signals.
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def tell(text: str) -> None:
    """Says something beside the output, on standard error."""
    print(f"mohr: {text}", file=sys.stderr)
