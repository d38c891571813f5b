"""One exercise, with other numbers for each student."""

from pathlib import Path

import numpy as np

import mohr

here = Path(__file__).parent
model = mohr.load(here / "portal.toml")
print(model.sweep(here / "portal_variants.csv"))

sway = model.solve().find("sway")
print(sway.evaluate({"a": np.linspace(4, 8, 5), "h": 4, "q": 10, "EI": 17_000}))
