"""What entries that could not be read may have meant, so that one mistake gives one message."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mohr.errors import InputError
from mohr.model.keys import Vocabulary, name
from mohr.model.parts import Live, NodeLoad, Structure, Support

_NAMES_A_CASE = re.compile(r"\b(case|betti)\s*\(", re.IGNORECASE)


@dataclass
class Faults:
    supported: set[str] = field(default_factory=set)  # the nodes that may have a support
    cases: set[str] = field(default_factory=set)
    any_case: bool = False
    may_move: bool = False

    def support(self, node: str | None, nodes: Collection[str]) -> None:
        """One that names no known node may be meant for any."""
        self.supported.update([node] if node is not None and node in nodes else nodes)

    def load(self, given: Any, keys: Vocabulary) -> None:
        """One with a key that cannot be read may be of any case, and may move."""
        try:
            table: Mapping[str, Any] = keys.table(given)
            self.cases.update([name(table["case"])] if "case" in table else [])
        except InputError:
            self.any_case = self.may_move = True
        else:
            self.may_move |= bool(table.keys() & {"train", "patch", "live"})

    def hides(self, query: Any) -> bool:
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
