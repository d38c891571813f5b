"""Finds the slips that reproduce a wrong figure, and keeps quiet where chance would do as well."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from mohr.analysis.statics import Statics
from mohr.marking.ledger import Ledger
from mohr.marking.slips import Slips
from mohr.marking.stated import NOISE

MOST_CAUSES = 5
# The chance of a coincidence above which the likeliest kind of slip is not named; rarer
# kinds must do better. benchmarks/diagnosis.py measures what it costs and gains.
DOUBT = 0.25


@dataclass(frozen=True)
class Cause:
    kind: str  # "sign", "omitted", "coefficient", "stiffness", "length" or "factor"
    members: tuple[str, ...]  # empty where the slip is in the whole answer
    text: str

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "members": list(self.members), "text": self.text}


def causes(ledger: Ledger, statics: Statics, stated: Any, slack: Any, whole: str) -> list[Cause]:
    """`stated` is the claim at the ledger's points, and `slack` how far its rounding may be off.

    `whole` is what to call the claim itself.
    """
    slips = sorted(Slips(ledger, statics), key=lambda slip: -slip.likelihood)
    with np.errstate(all="ignore"):
        outcomes = np.array([ledger.replay(slip.factors) * slip.whole for slip in slips])
        noise = 10 * NOISE * np.maximum(abs(stated), 1e-3 * abs(ledger.value))
        # Distances from the claim, in units of its rounding.
        distances = np.nan_to_num(abs(outcomes - stated) / (slack + noise), nan=np.inf).max(axis=1)
        exact = (abs(outcomes - stated) <= noise).all(axis=1)
        window = (abs(ledger.value - stated) / (slack + noise)).max() / 2
    found: list[Cause] = []
    for number in sorted(np.flatnonzero(distances <= 1), key=lambda n: not exact[n]):
        slip = slips[number]
        # How many other numbers, from slips at least as likely, lie about as near as this one?
        near = outcomes[: number + 1][distances[: number + 1] <= window, 0]
        crowd = len(np.unique(np.round(near / (slack + noise)[0])))
        if exact[number] or 0 < crowd <= DOUBT * min(slip.likelihood, 1) ** 2 * window:
            cause = Cause(
                slip.kind, slip.members, slip.words(slip.subject() if slip.subject else whole)
            )
            found += [] if cause in found else [cause]
        if len(found) == MOST_CAUSES:
            break
    return found
