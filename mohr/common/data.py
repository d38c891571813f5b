"""Reads the CSV files of `tables/`."""

from __future__ import annotations

import csv
from importlib import resources
from pathlib import Path


def table_rows(name: str) -> list[dict[str, str]]:
    """Each row of a table, by the headers of its columns."""
    file = resources.files("mohr") / "tables" / name
    if not file.is_file():  # in a checkout the folder stands beside the package
        file = Path(__file__).parents[2] / "tables" / name
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
