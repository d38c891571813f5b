"""The soak of moving loads, cables, gaps and supports that lift off, against brute force.

`python benchmarks/soak_structures.py SEED > model.json` gives a seed's model, for `mohr solve`.
"""

import argparse
import json
import signal
import warnings
from collections import Counter

from soak_moving import Moving
from soak_one_sided import OneSided

import mohr

_PATIENCE = 60  # seconds of processor time for one seed


class _TooSlow(BaseException):
    """Not an Exception, so that nothing on its way takes it for a refusal."""


def _give_up(*_):
    raise _TooSlow


def case_of(seed):
    return (OneSided if seed % 3 == 2 else Moving)(seed)


def soak_structure(seed):
    """What was found for one seed, and how many numbers of each kind were compared."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", mohr.MohrWarning)
            case = case_of(seed)
            case.run()
    except Exception as error:
        return [f"seed {seed} raises {error!r}"[:300]], Counter()
    return [f"seed {seed}, {case.family}, {case.mode}: {f}" for f in case.faults], case.counts


def soak_in_time(seed):
    """For the long run, which one seed must not hold up."""
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, _PATIENCE)
    try:
        return soak_structure(seed)
    except _TooSlow:
        return [f"seed {seed} takes more than {_PATIENCE} s"], Counter()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def model_of(seed):
    case = case_of(seed)
    queries = {f"result{number}": str(query) for number, query in enumerate(case.queries, 1)}
    return case.written() | {"find": queries}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", type=int)
    tables = model_of(parser.parse_args().seed)
    lines = [f" {json.dumps(name)}: {json.dumps(table)}" for name, table in tables.items()]
    print("{", ",\n".join(lines), "}", sep="\n")
