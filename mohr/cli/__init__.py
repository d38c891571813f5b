"""The command line: arguments in, exit status out."""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Sequence

from mohr.cli.arguments import Arguments, parse
from mohr.cli.status import Status, tell
from mohr.common.garbage import collect_seldom
from mohr.common.progress import showing
from mohr.errors import MohrError, MohrWarning


def main(words: Sequence[str] | None = None) -> int:
    """Runs a command: that of these words, or that which the process was started with."""
    if words is None:
        collect_seldom()  # the process is mohr's own
        words = sys.argv[1:]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = parse(words)
    try:
        return int(_run(arguments))
    except MohrError as error:
        tell(str(error))
        return int(Status.REFUSED)
    except MemoryError:
        tell('out of memory; use arithmetic = "float" or a smaller model')
        return int(Status.REFUSED)
    except KeyboardInterrupt:
        tell("interrupted")
        return int(Status.INTERRUPTED)
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return int(Status.BROKEN_PIPE)


def _run(arguments: Arguments) -> Status:
    """Runs it, and then gives each of its warnings once."""
    from mohr.cli.commands import run  # it loads SymPy, which --help must not wait for

    with showing(sys.stderr.isatty()), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MohrWarning)
        status = run(arguments)
        sys.stdout.flush()
    texts = [str(warning.message) for warning in caught if warning.category is MohrWarning]
    for text in dict.fromkeys(texts):
        tell(f"warning: {text}")
    return status
