"""Reads [report]: how a worked solution is to be written."""

from __future__ import annotations

from typing import Any

from mohr.common.sentences import LANGUAGES
from mohr.errors import Place
from mohr.model.keys import Vocabulary, switch

METHODS = Vocabulary(
    "method",
    "table vereshchagin simpson integral castigliano beam-equation",
    beam_equation="beam-equation",
)
_CHOICES = {
    "method": METHODS,
    "language": Vocabulary("language", LANGUAGES),
    "moments": Vocabulary("side for moments", "tension compression"),
}
REPORT = Vocabulary("key", [*_CHOICES, "exact"])


def read_report(given: Any) -> dict[str, Any]:
    found = {}
    for key, value in REPORT.table(given).items():
        with Place(key):
            found[key] = _CHOICES[key].word(value) if key in _CHOICES else switch(value)
    return found
