"""A beam and its deflection."""

import mohr

model = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).member("AB", "A", "B")
model.support("A", "pin").support("B", "roller").load(member="AB", qy="-q")
result = model.solve().find("-uy(AB, l/2)")
print(result)
print(result.cross_check())
