"""The numbers of the six components of a force or a motion: three along axes, three about them."""

from __future__ import annotations

# A section's forces, on the face whose normal is local +x. A plane structure has N, VY and MZ.
N, VY, VZ, T, MY, MZ = range(6)
