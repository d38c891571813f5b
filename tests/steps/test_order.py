"""The steps come in one order, whatever order Python gives to its sets in that run."""

import os
import subprocess
import sys

# A closed frame under symmetry has redundants that pair two forces, and many bodies to choose from.
CLOSED_FRAMES = """
import json
import mohr

for width in (2, 4, 6, 8):
    model = mohr.Model()
    for name, (x, y) in zip("ABCD", [(0, 0), (width, 0), (width, 1), (0, 1)]):
        model.node(name, x, y)
    for name in ("AB", "BC", "DC", "AD"):
        model.member(name, *name, EI=1)
    model.support("A", "pin").support("B", "roller").load(member="DC", qy=-1)
    print(json.dumps(model.solve(symmetry=True).to_dict(steps=True)["steps"]))
"""


def steps_under(seed):
    environment = os.environ | {"PYTHONHASHSEED": str(seed)}
    command = [sys.executable, "-c", CLOSED_FRAMES]
    return subprocess.run(command, env=environment, capture_output=True, check=True).stdout


def test_the_steps_do_not_depend_on_the_hash_seed():
    first, *others = map(steps_under, range(3))
    assert b'"X1"' in first
    assert all(other == first for other in others)
