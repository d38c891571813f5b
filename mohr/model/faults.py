"""What entries that could not be read may have meant, so that one mistake gives one message."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace

from mohr.errors import InputError
from mohr.model.keys import Vocabulary, name
from mohr.model.parts import Live, NodeLoad, Structure, Support

_NAMES_A_CASE = re.compile(r"\b(case|betti)\s*\(", re.IGNORECASE)


@dataclass
class Faults:
    """What the refused entries may have been meant to give. Queries are granted all of it."""

    supported: set[str] = field(default_factory=set)  # the nodes that may have a support
    cases: set[str] = field(default_factory=set)
    any_case: bool = False  # a load of any case may be among them
    may_move: bool = False  # so may a train or a live load

    def support(self, node: str | None, nodes: Collection[str]) -> None:
        """One that names no known node may be meant for any."""
        if node is not None and node in nodes:
            self.supported.add(node)
        else:
            self.supported.update(nodes)

    def load(self, given: object, keys: Vocabulary) -> None:
        """One with a key that cannot be read may be of any case, and may move."""
        try:
            table = keys.table(given)
            if "case" in table:
                self.cases.add(name(table["case"]))
        except InputError:
            self.any_case = True
            self.may_move = True
        else:
            self.may_move |= bool(table.keys() & {"train", "patch", "live"})

    def hides(self, query: object) -> bool:
        """Whether a query cannot be judged until the faults are mended."""
        return self.any_case and bool(_NAMES_A_CASE.search(str(query)))

    def granted(self, structure: Structure) -> Structure:
        """With an empty part for each fault. It serves to read queries, and is never solved."""
        supports = {node: Support(node) for node in self.supported}
        loads = [NodeLoad("", {}, case=case) for case in sorted(self.cases)]
        moving = [Live((), "")] if self.may_move else []
        return replace(
            structure,
            supports=supports | dict(structure.supports),
            loads=(*structure.loads, *loads),
            moving=(*structure.moving, *moving),
        )
