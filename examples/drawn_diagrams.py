"""The table without a structure, for diagrams that are already drawn."""

import mohr
from mohr import Diagram, shapes

print(mohr.product(shapes.HalfParabola("i"), shapes.Triangle("k"), length="s"))

# A simple span under q, and the unit diagram of a force at its third point.
moment = Diagram().add("l", q="q", EI="EI")
unit = Diagram().add("l/3", ends=(0, "2*l/9")).add("2*l/3", ends=("2*l/9", 0))
print(mohr.multiply(moment, unit))

# Two spans, hinged over the middle support; the second is twice as stiff.
loads = Diagram().add("l", shapes.Parabola("q*l^2/8"), EI="EI")
loads.add("l", polynomial="q*x*(l - x)/2", EI="2*EI")
hinge = Diagram().add("l", shapes.Triangle(1)).add("l", shapes.Triangle(1).mirrored())
print(mohr.compatibility(loads, [hinge]))
