"""Castigliano's first theorem: the forces that hold a pin 30 mm right and 40 mm down."""

import mohr

model = mohr.Model(kind="spring").units(force="N", length="mm")
model.node("A", 0, 400).node("B", 700, 400).node("C", 400, 0)
model.member("AC", "A", "C", k="2 N/mm").member("BC", "B", "C", k="3 N/mm")
model.support("A", "pin").support("B", "pin")
held = model.holding_forces({"C": (30, -40)})
print(held)
print(held.cross_check())
